//! F4 modulo a prime, told by a guess at the Hilbert series which degrees to work on.

use muvak_budget::{Budget, Stop};
use muvak_field::PrimeField;
use muvak_poly::{Grading, Polynomial, PolynomialRing};

use crate::f4::F4;
use crate::{HilbertSeries, MonomialOrder};

/// Leading monomials of a homogeneous ideal, for a caller who can tell when they are all there.
///
/// Nearly no S-polynomial is reduced in vain. What is found lies in the leading ideal even if the
/// guess is wrong, but need not be all of it then. The API of this type is not yet promised.
#[derive(Debug)]
pub struct GuidedBasis(F4<PrimeField>);

impl GuidedBasis {
    /// Starts from forms whose leading monomials do not divide each other, in a positive grading by Z.
    /// `series` is the guess for the quotient, and is looked at only below the degree `known_below`.
    ///
    /// # Errors
    /// [`Stop::Overflow`] if an exponent is too large.
    pub fn new(
        ring: &PolynomialRing<PrimeField>,
        order: &MonomialOrder,
        grading: &Grading,
        forms: &[Polynomial<u32>],
        (series, known_below): (&HilbertSeries, usize),
    ) -> Result<Self, Stop> {
        F4::guided(ring, order, grading, forms, (series, known_below)).map(Self)
    }

    /// The leading exponents once the guess is met, or `None` if it cannot be. A second call goes on
    /// without the guess, to the end.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<Vec<Vec<u32>>>, Stop> {
        self.0.run(u64::MAX, &mut 0, budget)?;
        if self.0.is_misled() {
            return Ok(None);
        }
        self.0.forget_series();
        Ok(Some(self.0.basis().leading_exponents()))
    }
}
