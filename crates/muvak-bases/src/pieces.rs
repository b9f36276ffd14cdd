//! Linear algebra in the graded pieces of a positively graded algebra.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::spanning::{Factors, Independence, ProductBases, ProductBasis};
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

/// The products that are a basis of one piece, and their span.
pub(crate) struct Piece<F: Field> {
    pub(crate) products: Vec<Poly<F>>,
    pub(crate) span: PolynomialSpan<F>,
}

/// Tells products apart by multiplying them out.
struct Expanding<'a, F: Field> {
    quotient: &'a QuotientRing<F>,
    generators: &'a [Poly<F>],
    budget: &'a Budget,
}

impl<F: Field> Independence for Expanding<'_, F> {
    type Span = Piece<F>;
    type Error = Stop;

    fn start(&mut self, _: &Degree) -> Result<(Piece<F>, usize), Stop> {
        Ok((Piece { products: Vec::new(), span: PolynomialSpan::new(self.quotient.ring()) }, usize::MAX))
    }

    fn insert(
        &mut self,
        piece: &mut Piece<F>,
        _: &Monomial,
        factors: Option<Factors<'_, Piece<F>>>,
    ) -> Result<bool, Stop> {
        let one = self.quotient.ring().one();
        let (f, g) =
            factors.map_or((&one, &one), |f| (&f.lower.products[f.cofactor], &self.generators[f.generator]));
        let product = self.quotient.mul(f, g, self.budget)?;
        let is_new = piece.span.insert(&product, self.budget)?;
        piece.products.extend(is_new.then_some(product));
        Ok(is_new)
    }
}

/// The pieces that have been asked for, and those below them.
pub(crate) struct Pieces<F: Field> {
    quotient: QuotientRing<F>,
    generators: Vec<Poly<F>>,
    /// Its first coordinate, the weight, is positive.
    grading: Grading,
    bases: ProductBases<Piece<F>>,
    zero: Piece<F>,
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
            bases: ProductBases::over(&grading),
            zero: Piece { products: Vec::new(), span: PolynomialSpan::new(quotient.ring()) },
            grading,
            degrees,
            multiplied: 0,
        }
    }

    /// The least weight above this one that a monomial has.
    fn weight_after(&mut self, weight: i64, budget: &Budget) -> Result<Option<i64>, Stop> {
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

    pub(crate) fn piece(&mut self, degree: &Degree, budget: &Budget) -> Result<&Piece<F>, Stop> {
        let mut test = Expanding { quotient: &self.quotient, generators: &self.generators, budget };
        Ok(self.bases.piece(&mut test, degree, budget)?.map_or(&self.zero, ProductBasis::span))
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
        let mut test = Expanding { quotient: &self.quotient, generators: &self.generators, budget };
        let basis = self.bases.piece(&mut test, degree, budget)?;
        let exponents = basis.into_iter().flat_map(ProductBasis::monomials).map(|m| m.to_exponents(count));
        let coordinates = basis.map_or(&self.zero, ProductBasis::span).span.coordinates(f, budget)?;
        Ok(coordinates.map(|coordinates| symbols.sum_of_terms(exponents.zip(coordinates))))
    }
}
