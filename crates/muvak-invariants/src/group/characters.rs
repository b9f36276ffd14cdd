//! The exact test that a polynomial is semi-invariant.

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Setback, Subfield, first_lucky, vanishes};
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix};
use muvak_poly::{Degree, LinearSubstitution, Polynomial, PolynomialRing};
use num_integer::Integer;

use super::matrix_group::MatrixGroup;
use crate::matrices;
use crate::roots::Roots;

impl MatrixGroup {
    /// The χ in [`character_group`](Self::character_group) with f(gx) = χ(g)·f(x) for all g, if there
    /// is exactly one. The answer is proved, and `ring` may be over any cyclotomic field.
    ///
    /// # Errors
    /// If the budget runs out, or the common field of `ring` and the characters is too large.
    #[expect(clippy::missing_panics_doc, reason = "a field holds the numbers of its subfields")]
    pub fn character_of(
        &self,
        ring: &PolynomialRing<CyclotomicField>,
        f: &Polynomial<Cyclotomic>,
        budget: &Budget,
    ) -> Result<Option<Degree>, Stop> {
        if f.is_zero() || ring.variable_count() != self.dimension() {
            return Ok(None);
        }
        let exponent = self.abelianization().exponent();
        let conductor =
            u64::from(ring.field().conductor()).lcm(&self.field().conductor().into()).lcm(&exponent);
        let field = CyclotomicField::new(conductor).map_err(|_| Stop::Overflow)?;
        let common = ring.over(field.clone());
        let f = common.convert(f, |a| field.convert(a, ring.field())).expect("the field is larger");
        let mut values = Vec::new();
        for generator in self.essential_generators() {
            let matrix = matrices::convert(generator, self.field(), &field);
            match (Substitution { ring: &common, f: &f, matrix }).eigenvalue(exponent as u32, budget)? {
                Some(value) => values.push(value),
                None => return Ok(None),
            }
        }
        Ok(Some(self.abelianization().character_with(&values)))
    }
}

/// The pair f(x) and f(gx).
struct Substitution<'a> {
    ring: &'a PolynomialRing<CyclotomicField>,
    f: &'a Polynomial<Cyclotomic>,
    matrix: Matrix<Cyclotomic>,
}

impl Substitution<'_> {
    /// The k with f(gx) = E(`order`)ᵏ·f(x). One prime names the only candidate, and enough of them prove it.
    fn eigenvalue(&self, order: u32, budget: &Budget) -> Result<Option<u64>, Stop> {
        let field = self.ring.field();
        let Some(k) = self.candidate(order, budget)? else { return Ok(None) };
        let root = field.power_of_root(order.into(), k).expect("the field holds the characters");
        let numbers = self.f.coefficients().iter().chain(self.matrix.entries()).chain([&root]);
        let height = self.f.height_after(&self.matrix).add(&self.f.height());
        vanishes(&Subfield::generated_by(field, numbers), &height, budget, |reduction| {
            let (before, after) = self.reduce(reduction, budget)?;
            Some(after == self.ring.over(*reduction.field()).scale(&before, &reduction.apply(&root)?))
        })
        .map(|holds| holds.then_some(k))
    }

    fn candidate(&self, order: u32, budget: &Budget) -> Result<Option<u64>, Stop> {
        first_lucky(Roots::all(self.ring.field(), order), budget, |roots| {
            let (before, after) = self.reduce(roots.reduction(), budget).ok_or(Setback::Unlucky)?;
            let (monomial, coefficient) = before.terms().next().ok_or(Setback::Unlucky)?;
            let ratio = after.coefficient(monomial).and_then(|c| roots.field().div(c, coefficient));
            Ok(ratio.and_then(|ratio| roots.logarithm(ratio)).map(u64::from))
        })
    }

    fn reduce(&self, reduction: &Reduction, budget: &Budget) -> Option<(Polynomial<u32>, Polynomial<u32>)> {
        let ring = self.ring.over(*reduction.field());
        let before = self.f.reduce(reduction)?;
        let substitution = LinearSubstitution::new(&ring, &reduction.apply_to_matrix(&self.matrix)?)?;
        let after = substitution.apply(&before, budget).ok()?;
        Some((before, after))
    }
}
