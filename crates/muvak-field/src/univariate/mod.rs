//! Polynomials in one variable, and their factors.

mod cyclotomic;
mod factors;
mod integral;
mod modular;
mod polynomial;

use muvak_budget::{Budget, Stop};

pub use self::factors::Factors;
pub use self::polynomial::Univariate;
use crate::{Family, Field, View};

impl<F: Field> Univariate<F> {
    /// The monic factors. A constant has none.
    ///
    /// Over GF(p) they are irreducible. Over Q and Q(ζ) they are too, unless the degree of the norm or the
    /// number of factors modulo primes is too large, which [`Factors::are_irreducible`] tells.
    ///
    /// ```
    /// use muvak_field::{Budget, CyclotomicField, Field, Univariate};
    ///
    /// let field = CyclotomicField::new(8)?;
    /// let f = Univariate::new(&field, [-2, 0, 1].map(|c| field.integer(c)).to_vec());
    /// assert_eq!(f.factors(&Budget::unlimited())?.factors.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn factors(&self, budget: &Budget) -> Result<Factors<F>, Stop> {
        if self.degree() == 0 {
            Ok(Factors::irreducible(Vec::new()))
        } else if let Some(view) = self.field().as_prime() {
            let factors = modular::factors(view.cast_ref::<Polynomials>(self), budget)?;
            Ok(view.cast_back::<Factorizations>(Factors::irreducible(factors)))
        } else if let Some(view) = self.field().as_cyclotomic() {
            Ok(view.cast_back::<Factorizations>(cyclotomic::factors(
                view.cast_ref::<Polynomials>(self),
                budget,
            )?))
        } else {
            Ok(Factors { factors: vec![self.monic()], are_irreducible: self.degree() == 1 })
        }
    }
}

struct Polynomials;

impl Family for Polynomials {
    type Over<F: Field> = Univariate<F>;
}

struct Factorizations;

impl Family for Factorizations {
    type Over<F: Field> = Factors<F>;
}
