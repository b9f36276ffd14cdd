//! From generators modulo one prime to exact ones.
//!
//! A generator is a row of the echelon basis of its Fₐ, which means the same under every reduction.
//! Its coefficients are lifted, and the polynomial that they give lies in the algebra by construction.
//! Its values are then checked exactly, unless no cancellation among its terms is needed for them.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Subfield, lift};
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix};
use muvak_poly::{Degree, Monomial, PolynomialRing, RingMap};
use rayon::prelude::*;

use super::algebra::{Generator, KnownAlgebra};
use super::curves::Curves;
use crate::failure::Failure;
use crate::valuation::LinearValuation;

/// How to find one generator again modulo another prime.
pub(super) struct Recipe {
    pub(super) degree: Degree,
    /// The basis of the piece, as monomials in the algebra's generators.
    pub(super) basis: Vec<Monomial>,
    /// For each valuation, the number of curves to take.
    pub(super) curves: Vec<usize>,
    pub(super) values: Vec<i64>,
    /// Where the rows of the echelon basis end, and which row this is.
    pub(super) ends: Vec<usize>,
    pub(super) row: usize,
    /// Its coefficients modulo the prime of the search.
    pub(super) vector: Vec<u32>,
}

pub(super) struct Lifter<'a> {
    algebra: &'a KnownAlgebra<'a>,
    valuations: &'a [LinearValuation],
    /// From polynomials in the algebra's generators to its elements.
    evaluation: RingMap<CyclotomicField>,
    base: Reduction,
    budget: &'a Budget,
    /// By prime and image of ζ, since each degree asks for the same reductions.
    curves: Mutex<HashMap<[u32; 2], Arc<Curves>>>,
    /// For each valuation and each of the algebra's generators, whether its value modulo the prime is exact.
    is_exact: Vec<Vec<OnceLock<bool>>>,
}

impl<'a> Lifter<'a> {
    pub(super) fn new(
        algebra: &'a KnownAlgebra<'a>,
        valuations: &'a [LinearValuation],
        base: &Reduction,
        budget: &'a Budget,
    ) -> Self {
        let evaluation = RingMap::new(&algebra.ring, algebra.generators.clone());
        let is_exact = vec![vec![OnceLock::new(); algebra.generators.len()]; valuations.len()];
        Self {
            algebra,
            valuations,
            evaluation,
            base: base.clone(),
            budget,
            curves: Mutex::default(),
            is_exact,
        }
    }

    /// The exact generators. Recipes for one piece are neighbours.
    pub(super) fn lift(&self, recipes: &[&Recipe]) -> Result<Vec<Generator>, Failure> {
        let field = self.algebra.ring.field();
        // Most generators are one monomial, which needs no other prime.
        let guess = |recipe: &&Recipe| {
            let is_monomial = recipe.vector.iter().filter(|&&c| c != 0).count() == 1;
            let vector: Vec<_> = recipe.vector.iter().map(|&c| field.integer(c.into())).collect();
            if is_monomial { self.exact(recipe, &vector) } else { Ok(None) }
        };
        let lifted: Vec<Option<Generator>> = recipes.par_iter().map(guess).collect::<Result<_, _>>()?;
        let open: Vec<usize> = (0..recipes.len()).filter(|&index| lifted[index].is_none()).collect();
        let lifted = Mutex::new(lifted);
        if !open.is_empty() {
            let all: Vec<&Recipe> = open.iter().map(|&index| recipes[index]).collect();
            let solve = |reduction: &Reduction, indices: &[usize]| {
                self.solve(reduction, &indices.iter().map(|&i| all[i]).collect::<Vec<_>>())
            };
            let is_fixed = |k| {
                self.solve(&self.base.conjugate(k), &all)
                    .is_some_and(|x| x.iter().eq(all.iter().map(|r| &r.vector)))
            };
            let accept = |index: usize, vector: &[Cyclotomic], _: &_| {
                let Ok(Some(generator)) = self.exact(all[index], vector) else { return false };
                lifted.lock().unwrap_or_else(PoisonError::into_inner)[open[index]] = Some(generator);
                true
            };
            lift(
                &Subfield::guess(field, is_fixed),
                self.base.field(),
                all.len(),
                self.budget,
                solve,
                accept,
            )?;
        }
        Ok(lifted.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().flatten().collect())
    }

    /// The generator with these coefficients, if it reduces to the modular one and has at least its values.
    fn exact(&self, recipe: &Recipe, vector: &[Cyclotomic]) -> Result<Option<Generator>, Stop> {
        if !vector.iter().map(|c| self.base.apply(c)).eq(recipe.vector.iter().copied().map(Some)) {
            return Ok(None);
        }
        let (algebra, ring) = (self.algebra, &self.algebra.ring);
        let integral = ring.field().normalizer(&vector.iter().rev().cloned().collect::<Vec<_>>());
        let symbols = PolynomialRing::numbered(ring.field().clone(), 'X', algebra.generators.len());
        let monomials = recipe.basis.iter().map(|monomial| monomial.to_exponents(symbols.variable_count()));
        let expression =
            symbols.sum_of_terms(monomials.zip(vector.iter().map(|c| ring.field().mul(c, &integral))));
        let sum = self.evaluation.apply(&expression, self.budget)?;
        let degree = algebra.own_degree(&recipe.degree)?;
        let generator = Generator { polynomial: ring.normalize(&sum), degree, values: recipe.values.clone() };
        let terms = recipe.basis.iter().zip(vector).filter(|(_, c)| !ring.field().is_zero(c));
        let terms: Vec<&Monomial> = terms.map(|(monomial, _)| monomial).collect();
        let has_value = |(i, &least): (usize, &i64)| {
            let check =
                || self.valuations[i].is_at_least(ring.field(), &generator.polynomial, least, self.budget);
            let is_evident = self.all_reach(&terms, i, least)?;
            debug_assert!(
                !is_evident || check() != Ok(false),
                "a sum has at least the least value of its terms"
            );
            if is_evident { Ok(true) } else { check() }
        };
        let answers = generator.values.par_iter().enumerate().map(has_value);
        let has_values: Result<_, Stop> = answers.try_reduce(|| true, |a, b| Ok(a && b));
        Ok(has_values?.then_some(generator))
    }

    /// Whether the exact values of the algebra's generators show that each of these monomials in them reaches `least`.
    fn all_reach(&self, monomials: &[&Monomial], valuation: usize, least: i64) -> Result<bool, Stop> {
        let Some(curves) = self.curves(&self.base) else { return Ok(false) };
        let mut values = vec![0; self.algebra.generators.len()];
        let used: BTreeSet<usize> = monomials.iter().flat_map(|m| m.factors().map(|(j, _)| j)).collect();
        for &j in &used {
            values[j] = curves.value(valuation, j, self.budget)?;
        }
        if monomials.iter().any(|monomial| monomial.weight(&values) < least) {
            return Ok(false);
        }
        for j in used {
            let (known, f) = (&self.is_exact[valuation][j], &self.algebra.generators[j]);
            let check = || {
                self.valuations[valuation].is_at_least(self.algebra.ring.field(), f, values[j], self.budget)
            };
            let is_exact = known.get().copied().map_or_else(check, Ok)?;
            if !known.get_or_init(|| is_exact) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the values are at least the stated ones, exactly.
    pub(super) fn has_values(&self, generator: &Generator) -> Result<bool, Stop> {
        let field = self.algebra.ring.field();
        let pairs = self.valuations.par_iter().zip(&generator.values);
        let answers = pairs.map(|(valuation, &least)| {
            valuation.is_at_least(field, &generator.polynomial, least, self.budget)
        });
        answers.try_reduce(|| true, |a, b| Ok(a && b))
    }

    /// `None` if the prime divides a denominator.
    pub(super) fn curves(&self, reduction: &Reduction) -> Option<Arc<Curves>> {
        let field = self.algebra.ring.field();
        let key =
            [reduction.field().prime(), reduction.apply(&field.root_of_unity(field.conductor().into())?)?];
        let cache = || self.curves.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(curves) = cache().get(&key) {
            return Some(curves.clone());
        }
        let curves = Arc::new(Curves::new(self.algebra, self.valuations, reduction)?);
        Some(cache().entry(key).or_insert(curves).clone())
    }

    /// The generators' coefficients under another reduction, if their Fₐ have the same shape there.
    fn solve(&self, reduction: &Reduction, recipes: &[&Recipe]) -> Option<Vec<Vec<u32>>> {
        let curves = self.curves(reduction)?;
        let mut vectors = Vec::with_capacity(recipes.len());
        for piece in recipes.chunk_by(|a, b| a.degree == b.degree) {
            let expand = |i: usize| {
                let limit = piece.iter().map(|recipe| recipe.values[i]).max()?;
                let (expansion, weights) =
                    curves.expand(i, &piece[0].basis, (piece[0].curves[i], limit), self.budget).ok()?;
                Some((expansion.transpose(), weights))
            };
            let expansions: Vec<_> = (0..self.valuations.len()).map(expand).collect::<Option<_>>()?;
            for recipe in piece {
                let conditions =
                    expansions.iter().zip(&recipe.values).flat_map(|((functionals, weights), least)| {
                        functionals.rows().take(weights.partition_point(|weight| weight < least))
                    });
                let echelon = Matrix::from_rows(recipe.basis.len(), conditions)
                    .echelon_within(curves.field(), self.budget)
                    .ok()?;
                if echelon.free_columns() != recipe.ends {
                    return None;
                }
                vectors.push(echelon.kernel(curves.field()).row(recipe.row).to_vec());
            }
        }
        Some(vectors)
    }
}
