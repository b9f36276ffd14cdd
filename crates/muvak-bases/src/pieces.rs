//! Linear algebra in the graded pieces of a positively graded algebra.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_groebner::sort;
use muvak_poly::{Degree, Grading, Monomial, PolynomialRing};

use crate::{Poly, QuotientRing};

/// The span of the independent polynomials that were inserted.
pub(crate) struct PolynomialSpan<F: Field> {
    ring: PolynomialRing<F>,
    /// By first term: a monic element, and its coordinates.
    rows: HashMap<Vec<u32>, WithCoordinates<F>>,
}

type WithCoordinates<F> = (Poly<F>, Vec<<F as Field>::Element>);

impl<F: Field> PolynomialSpan<F> {
    pub(crate) fn new(ring: &PolynomialRing<F>) -> Self {
        Self { ring: ring.clone(), rows: HashMap::new() }
    }

    /// A remainder that is 0 or has a new first term, and the coordinates of what was taken away.
    fn divide(&self, f: &Poly<F>, budget: &Budget) -> Result<WithCoordinates<F>, Stop> {
        let field = self.ring.field();
        let (mut rest, mut taken) = (f.clone(), vec![field.zero(); self.rows.len()]);
        while let Some((row, coordinates)) =
            (!rest.is_zero()).then(|| self.rows.get(rest.exponents(0))).flatten()
        {
            budget.check()?;
            let factor = rest.coefficients()[0].clone();
            field.add_multiple(&mut taken[..coordinates.len()], &factor, coordinates);
            rest = self.ring.add_multiple(&rest, &field.neg(&factor), row);
        }
        Ok((rest, taken))
    }

    /// Adds `f`, and says whether that enlarged the span.
    pub(crate) fn insert(&mut self, f: &Poly<F>, budget: &Budget) -> Result<bool, Stop> {
        let (field, (rest, taken)) = (self.ring.field(), self.divide(f, budget)?);
        let Some(inverse) = rest.coefficients().first().and_then(|c| field.inverse(c)) else {
            return Ok(false);
        };
        let coordinates = taken.iter().map(|c| field.neg(&field.mul(c, &inverse))).chain([inverse.clone()]);
        self.rows
            .insert(rest.exponents(0).to_vec(), (self.ring.scale(&rest, &inverse), coordinates.collect()));
        Ok(true)
    }

    /// The coefficients of `f`, if it lies in the span.
    pub(crate) fn coordinates(&self, f: &Poly<F>, budget: &Budget) -> Result<Option<Vec<F::Element>>, Stop> {
        let (rest, taken) = self.divide(f, budget)?;
        Ok(rest.is_zero().then_some(taken))
    }
}

/// A basis of one piece: each monomial in the generators that is independent of the smaller ones.
pub(crate) struct Piece<F: Field> {
    monomials: Vec<Monomial>,
    pub(crate) products: Vec<Poly<F>>,
    pub(crate) span: PolynomialSpan<F>,
}

/// The pieces that have been asked for, and those below them.
pub(crate) struct Pieces<F: Field> {
    quotient: QuotientRing<F>,
    generators: Vec<Poly<F>>,
    /// Its first coordinate, the weight, is positive.
    grading: Grading,
    pieces: HashMap<Degree, Piece<F>>,
    /// The degrees of monomials, by weight. Each weight below `multiplied` has passed its multiples on.
    degrees: BTreeMap<i64, BTreeSet<Degree>>,
    multiplied: i64,
}

impl<F: Field> Pieces<F> {
    pub(crate) fn new(quotient: &QuotientRing<F>, generators: Vec<Poly<F>>, grading: Grading) -> Self {
        debug_assert!(grading.degrees().iter().all(|degree| degree[0] > 0), "pieces have finite dimension");
        let degrees = [(0, [grading.group().zero()].into())].into();
        Self {
            quotient: quotient.clone(),
            generators,
            grading,
            pieces: HashMap::new(),
            degrees,
            multiplied: 0,
        }
    }

    /// The least weight above this one that a monomial has.
    pub(crate) fn weight_after(&mut self, weight: i64, budget: &Budget) -> Result<Option<i64>, Stop> {
        while let Some((&lowest, lower)) =
            self.degrees.range(self.multiplied..).next().filter(|(w, _)| **w <= weight)
        {
            budget.check()?;
            for lower in lower.clone() {
                for sum in self.grading.degrees().iter().map(|step| self.grading.group().add(&lower, step)) {
                    self.degrees.entry(sum[0]).or_default().insert(sum);
                }
            }
            self.multiplied = lowest + 1;
        }
        Ok(self.degrees.range(weight + 1..).next().map(|(&next, _)| next))
    }

    /// The degrees of this weight that monomials have, from the largest down.
    pub(crate) fn degrees_of_weight(&mut self, weight: i64, budget: &Budget) -> Result<Vec<Degree>, Stop> {
        self.weight_after(weight - 1, budget)?;
        Ok(self.degrees.get(&weight).into_iter().flatten().rev().cloned().collect())
    }

    /// Works with a stack of its own, since the chain of pieces below can be as long as the weight.
    pub(crate) fn piece(&mut self, degree: &Degree, budget: &Budget) -> Result<&Piece<F>, Stop> {
        let mut stack = vec![degree.clone()];
        while let Some(top) = stack.pop() {
            budget.check()?;
            if self.pieces.contains_key(&top) {
                continue;
            }
            let lower: Vec<_> =
                self.grading.degrees().iter().map(|step| self.grading.group().sub(&top, step)).collect();
            let is_open = |degree: &&Degree| degree[0] >= 0 && !self.pieces.contains_key(*degree);
            let open: Vec<Degree> = lower.iter().filter(is_open).cloned().collect();
            if open.is_empty() {
                let piece = self.build(&top, &lower, budget)?;
                self.pieces.insert(top, piece);
            } else {
                stack.extend(std::iter::once(top).chain(open));
            }
        }
        Ok(&self.pieces[degree])
    }

    /// Each divisor of a basis monomial is one too, which leaves few products to try.
    fn build(&self, degree: &Degree, lower: &[Degree], budget: &Budget) -> Result<Piece<F>, Stop> {
        let (ring, lower) =
            (self.quotient.ring(), lower.iter().map(|d| self.pieces.get(d)).collect::<Vec<_>>());
        let has_basis_divisors = |m: &Monomial| {
            let is_basis =
                |j: usize, m| lower[j].is_some_and(|piece| piece.monomials.binary_search(&m).is_ok());
            m.factors().all(|(j, e)| is_basis(j, m.with_exponent(j, e - 1)))
        };
        let one = ring.one();
        let mut candidates = Vec::new();
        candidates.extend((*degree == self.grading.group().zero()).then_some((
            Monomial::default(),
            &one,
            &one,
        )));
        for (j, piece) in lower.iter().enumerate().filter_map(|(j, piece)| Some((j, (*piece)?))) {
            let cofactors = piece.monomials.iter().zip(&piece.products);
            let cofactors = cofactors.filter(|(m, _)| m.factors().all(|(other, _)| other >= j));
            candidates.extend(cofactors.map(|(m, f)| (m.times_variable(j), f, &self.generators[j])));
        }
        candidates.retain(|(monomial, ..)| has_basis_divisors(monomial));
        sort::by(&mut candidates, |a, b| a.0.cmp(&b.0));
        let mut piece =
            Piece { monomials: Vec::new(), products: Vec::new(), span: PolynomialSpan::new(ring) };
        for (monomial, f, g) in candidates {
            let product = self.quotient.mul(f, g, budget)?;
            if piece.span.insert(&product, budget)? {
                piece.monomials.push(monomial);
                piece.products.push(product);
            }
        }
        Ok(piece)
    }

    /// A polynomial of this degree in the generators that gives `f`, which is in normal form.
    pub(crate) fn preimage(
        &mut self,
        f: &Poly<F>,
        degree: &Degree,
        budget: &Budget,
    ) -> Result<Option<Poly<F>>, Stop> {
        let count = self.generators.len();
        let symbols = PolynomialRing::numbered(self.quotient.ring().field().clone(), 'X', count);
        let piece = self.piece(degree, budget)?;
        let exponents = piece.monomials.iter().map(|monomial| monomial.to_exponents(count));
        Ok(piece
            .span
            .coordinates(f, budget)?
            .map(|coordinates| symbols.sum_of_terms(exponents.zip(coordinates))))
    }
}
