//! From dependencies modulo one prime to exact ones.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Height, Reduction, Setback, Subfield, lift};
use muvak_field::{BigUint, Cyclotomic, CyclotomicField, Field, PrimeField};
use muvak_poly::{Degree, Monomial, Points, Polynomial, PolynomialRing, Samples};
use rayon::prelude::*;

use super::basis::{InterpolatedBasis, Relation};
use crate::checkpoint::{Journal, Number};

/// The eliminations of a batch take at least so many steps for each prime, and so many times those of the evaluations.
const LEAST_BATCH: f64 = 5e8;
const EVALUATIONS_PER_BATCH: f64 = 32.0;

/// A monomial in the fⱼ, and independent monomials of which it is a combination.
#[derive(Clone, Copy, Hash)]
pub(crate) struct Dependency<'a> {
    pub(crate) monomial: &'a Monomial,
    /// Neighbours that share this very slice are solved for together.
    pub(crate) basis: &'a [Monomial],
    /// A basis of a space that holds them all, unless `basis` is known to be one. Neighbours may share it too.
    pub(crate) space: Option<&'a [Monomial]>,
}

impl InterpolatedBasis {
    /// Generators of the ideal that are minimal modulo the prime, over the field of the exact `images`
    /// whose reductions to `field` were interpolated. `ring` has the Xⱼ and then the sᵢ as its variables.
    ///
    /// The result is exact, provided that no piece has a larger dimension in characteristic 0 than it
    /// had modulo the prime. Then the standard monomials are a basis there too.
    ///
    /// # Errors
    /// If the budget runs out, or other primes disagree with this one.
    pub fn lift_minimal_relations(
        &self,
        field: &PrimeField,
        images: &[Polynomial<Cyclotomic>],
        ring: &PolynomialRing<CyclotomicField>,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Setback> {
        self.lift_in_batches(field, images, ring, &Journal::default(), budget)
    }

    /// [`lift_minimal_relations`](Self::lift_minimal_relations), with each finished batch kept in the `journal`.
    pub(crate) fn lift_in_batches(
        &self,
        field: &PrimeField,
        images: &[Polynomial<Cyclotomic>],
        ring: &PolynomialRing<CyclotomicField>,
        journal: &Journal,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Setback> {
        let minimal =
            tracing::info_span!("minimal relations").in_scope(|| self.minimal_relations(field, budget))?;
        let _span = tracing::info_span!("lift relations", count = minimal.len()).entered();
        let relations: Vec<&Relation> = minimal.into_iter().map(|index| &self.relations[index]).collect();
        let (lifter, mut polynomials) = (DependencyLifter::new(ring.field(), images), Vec::new());
        let spaces = if self.is_walked { self.whole_pieces(&relations, budget)? } else { HashMap::new() };
        for batch in batches(&relations, images) {
            let dependencies: Vec<_> = batch
                .iter()
                .map(|Relation { leading, basis, .. }| {
                    let space = spaces.get(&self.layout.grading.degree_of_product(leading));
                    Dependency { monomial: leading, basis, space: space.map(Vec::as_slice) }
                })
                .collect();
            let place = journal.within(&("relations", &dependencies));
            let restore = |row: Vec<Number>| row.into_iter().map(|a| a.into_element(ring.field())).collect();
            let lifted = match place.get::<Vec<_>>() {
                Some(rows) => rows.into_par_iter().map(restore).collect(),
                None => {
                    let lifted = lifter.lift(&dependencies, field, budget)?;
                    // After the last batch, nothing is left that a stop could cut short.
                    if polynomials.len() + batch.len() < relations.len() {
                        place.put_with(|| {
                            lifted
                                .iter()
                                .map(|row| row.iter().map(Number::of).collect())
                                .collect::<Vec<Vec<_>>>()
                        });
                    }
                    lifted
                }
            };
            let polynomial = |(relation, row): (&&Relation, Vec<_>)| {
                ring.normalize(&self.polynomial(ring, relation, &row)).packed()
            };
            polynomials.par_extend(batch.par_iter().zip(lifted).map(polynomial));
            tracing::info!("{} of {} relations lifted", polynomials.len(), relations.len());
        }
        Ok(polynomials)
    }

    /// For the degree of each of these relations, a basis of the algebra's piece: the standard monomials at s = 1.
    fn whole_pieces(
        &self,
        relations: &[&Relation],
        budget: &Budget,
    ) -> Result<HashMap<Degree, Vec<Monomial>>, Stop> {
        let (grading, algebra) = (&self.layout.grading, self.dehomogenized());
        let degrees: HashSet<Degree> =
            relations.iter().map(|r| grading.degree_of_product(&r.leading)).collect();
        degrees
            .into_iter()
            .map(|degree| Ok((degree.clone(), algebra.standard_monomials(&degree, budget)?)))
            .collect()
    }
}

/// Runs of relations whose eliminations cost far more than evaluating the `images`, which each run does anew.
fn batches<'a>(
    relations: &'a [&'a Relation],
    images: &[Polynomial<Cyclotomic>],
) -> impl Iterator<Item = &'a [&'a Relation]> {
    let (terms, mut work) = (images.iter().map(Polynomial::term_count).sum::<usize>() as f64, 0.0);
    relations.chunk_by(move |a, b| {
        if Arc::ptr_eq(&a.basis, &b.basis) {
            return true;
        }
        let size = a.basis.len() as f64;
        work += size.powi(3);
        let is_full = work > LEAST_BATCH.max(EVALUATIONS_PER_BATCH * terms * size);
        work = if is_full { 0.0 } else { work };
        !is_full
    })
}

/// Lifts dependencies among monomials in some polynomials fⱼ.
pub(crate) struct DependencyLifter<'a> {
    images: &'a [Polynomial<Cyclotomic>],
    subfield: Subfield,
    heights: Vec<Height>,
}

impl<'a> DependencyLifter<'a> {
    pub(crate) fn new(exact: &CyclotomicField, images: &'a [Polynomial<Cyclotomic>]) -> Self {
        let subfield = Subfield::generated_by(exact, images.iter().flat_map(Polynomial::coefficients));
        Self { images, subfield, heights: images.iter().map(Polynomial::height).collect() }
    }

    /// The exact coefficients of each monomial in its basis.
    ///
    /// Each solution modulo a prime after `first` is the reduction of the true one, and primes are taken
    /// until their product exceeds a bound on what the candidate could evaluate to.
    pub(crate) fn lift(
        &self,
        dependencies: &[Dependency],
        first: &PrimeField,
        budget: &Budget,
    ) -> Result<Vec<Vec<Cyclotomic>>, Setback> {
        let (Self { images, subfield, heights }, exact) = (self, self.subfield.ambient());
        let height =
            |m: &Monomial| m.factors().fold(Height::one(), |product, (j, e)| product.mul(&heights[j].pow(e)));
        let accept = |index: usize, coefficients: &[Cyclotomic], modulus: &BigUint| {
            let Dependency { monomial, basis, .. } = dependencies[index];
            let denominator = exact.normalizer(&[&[exact.one()], coefficients].concat());
            let terms = basis.iter().zip(coefficients).filter(|(_, c)| !exact.is_zero(c));
            let bounds = terms.map(|(m, c)| height(m).mul(&Height::of([&exact.mul(c, &denominator)])));
            let own = height(monomial).mul(&Height::of([&denominator]));
            bounds.fold(own, |sum, bound| sum.add(&bound)).is_below(modulus)
        };
        let solve = |reduction: &Reduction, indices: &[usize]| {
            solve(
                reduction,
                images,
                &indices.iter().map(|&index| dependencies[index]).collect::<Vec<_>>(),
                budget,
            )
        };
        lift(subfield, first, dependencies.len(), budget, solve, accept)
    }
}

/// The coefficients modulo another prime, from points that are injective on a space that holds the dependency.
/// One spare point exposes a false one.
fn solve(
    reduction: &Reduction,
    images: &[Polynomial<Cyclotomic>],
    dependencies: &[Dependency],
    budget: &Budget,
) -> Option<Vec<Vec<u32>>> {
    let field = reduction.field();
    let reduced = images.iter().map(|f| f.reduce(reduction)).collect::<Option<_>>()?;
    let samples = Samples::new(Points::new(*field, field.prime().into()), reduced);
    let mut solutions = Vec::with_capacity(dependencies.len());
    let mut injective = None;
    for block in dependencies.chunk_by(|a, b| std::ptr::eq(a.basis, b.basis) && a.space == b.space) {
        let Dependency { basis, space, .. } = block[0];
        let points = space.unwrap_or(basis).len() + 1;
        if let Some(space) = space.filter(|&space| injective.is_none_or(|known| !std::ptr::eq(known, space)))
        {
            let rank = samples.evaluate(space, points).echelon_within(field, budget).ok()?.rank();
            injective = Some((rank == space.len()).then_some(space)?);
        }
        let values = samples.evaluate(basis.iter().chain(block.iter().map(|own| own.monomial)), points);
        let echelon = values.transpose().echelon_within(field, budget).ok()?;
        if !echelon.pivots().iter().copied().eq(0..basis.len()) {
            return None;
        }
        solutions.extend((0..block.len()).map(|k| echelon.dependencies().rows().map(|row| row[k]).collect()));
    }
    Some(solutions)
}
