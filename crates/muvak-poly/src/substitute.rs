//! Exact linear changes of coordinates, from their images modulo primes.
//!
//! Exact shears would spend their time on numbers far longer than the result's.

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Subfield, recover};
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix};
use rayon::prelude::*;

use crate::linear::{LinearSubstitution, linear_map};
use crate::polynomial::{Polynomial, compare};
use crate::ring::PolynomialRing;

/// Up to this degree, multiplying out is cheaper than setting up the shears for each reduction.
const LOW_DEGREE: u64 = 2;
/// The integers in a number can be a little larger than its conjugates. This many more bits nearly always suffice.
const SPARE_BITS: u64 = 10;

impl PolynomialRing<CyclotomicField> {
    /// Each f(Mx), for an invertible `matrix` M.
    ///
    /// # Errors
    /// If the budget runs out.
    #[doc(hidden)]
    pub fn substitute_linearly(
        &self,
        matrix: &Matrix<Cyclotomic>,
        polynomials: &[Polynomial<Cyclotomic>],
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Stop> {
        let plain = linear_map(self, matrix);
        let substitute = |f: &Polynomial<Cyclotomic>| match f.degree() <= LOW_DEGREE {
            true => plain.apply(f, budget),
            false => self.substitute_by_primes(matrix, f, budget),
        };
        polynomials.par_iter().with_max_len(1).map(substitute).collect()
    }

    fn substitute_by_primes(
        &self,
        matrix: &Matrix<Cyclotomic>,
        f: &Polynomial<Cyclotomic>,
        budget: &Budget,
    ) -> Result<Polynomial<Cyclotomic>, Stop> {
        let subfield = Subfield::generated_by(self.field(), matrix.entries().iter().chain(f.coefficients()));
        let (height, mut primes) = (f.height_after(matrix), Reduction::all(self.field()));
        let (mut images, mut bits) =
            (Images { monomials: Matrix::with_width(f.variable_count()), tables: Vec::new() }, 0.0);
        for wanted in (1..).map(|round| (height.bits() + round * SPARE_BITS) as f64) {
            while bits < wanted {
                let base = primes.next().ok_or(Stop::Overflow)?;
                let image = |reduction: &Reduction| {
                    let ring = self.over(*reduction.field());
                    let map = LinearSubstitution::new(&ring, &reduction.apply_to_matrix(matrix)?)?;
                    map.apply(&f.reduce(reduction)?, budget).ok()
                };
                let conjugates: Option<Vec<_>> = subfield.reductions(&base).par_iter().map(image).collect();
                budget.check()?;
                if let Some(conjugates) = conjugates {
                    bits += f64::from(base.field().prime()).log2();
                    images.push(base, &conjugates);
                }
            }
            if let Some(coefficients) = recover(&subfield, &height, &images.tables) {
                let mut image = self.zero();
                for (exponents, c) in images.monomials.rows().zip(coefficients) {
                    debug_assert!(!self.field().is_zero(&c), "some image of the coefficient is not 0");
                    image.push(exponents.iter().copied(), c);
                }
                return Ok(image);
            }
        }
        Err(Stop::Overflow)
    }
}

/// The images of one polynomial under many reductions.
struct Images {
    /// Those that occur in any of them, in the order of storage.
    monomials: Matrix<u32>,
    /// For each prime, a row of coefficients for each conjugate of its reduction.
    tables: Vec<(Reduction, Matrix<u32>)>,
}

impl Images {
    fn push(&mut self, base: Reduction, conjugates: &[Polynomial<u32>]) {
        conjugates.iter().for_each(|f| self.cover(f));
        let rows = conjugates.iter().map(|f| spread(&self.monomials, f.terms()));
        self.tables.push((base, Matrix::from_rows(self.monomials.height(), rows)));
    }

    /// Makes room for the monomials of `f`. They are new only at first, or if earlier primes hid a term.
    fn cover(&mut self, f: &Polynomial<u32>) {
        let is_among = |mut known: std::slice::Chunks<u32>| {
            f.terms().all(|(e, _)| known.any(|other| other.iter().eq(e)))
        };
        if is_among(self.monomials.entries().chunks(f.variable_count())) {
            return;
        }
        let mut all: Vec<&[u32]> =
            self.monomials.rows().chain(f.terms().map(|(exponents, _)| exponents)).collect();
        all.sort_by(|a, b| compare(b, a));
        all.dedup();
        let all = Matrix::from_rows(f.variable_count(), all);
        for (_, table) in &mut self.tables {
            let rows = table.rows().map(|row| spread(&all, self.monomials.rows().zip(row)));
            *table = Matrix::from_rows(all.height(), rows);
        }
        self.monomials = all;
    }
}

/// The coefficient of each monomial among the `terms`, which come in the same order.
fn spread<'a>(monomials: &Matrix<u32>, terms: impl Iterator<Item = (&'a [u32], &'a u32)>) -> Vec<u32> {
    let mut terms = terms.peekable();
    monomials.rows().map(|m| terms.next_if(|(e, _)| e.iter().eq(m)).map_or(0, |(_, &c)| c)).collect()
}
