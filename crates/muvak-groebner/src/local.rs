//! The choice of an algorithm for inhomogeneous ideals under orderings that are not global.

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::modular::{Reduction, Setback, first_lucky};
use muvak_field::{Family, Field, View};
use muvak_poly::Polynomial;

use crate::ideal::Polynomials;
use crate::mora::Mora;
use crate::weights::{dehomogenize, total_degree};
use crate::{Ideal, MonomialIdeal, MonomialOrder, sort};

struct Ideals;

impl Family for Ideals {
    type Over<F: Field> = Ideal<F>;
}

impl<F: Field> Ideal<F> {
    /// Mora's algorithm, and Lazard's where its divisions wander.
    pub(crate) fn local_basis(
        &self,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<Outcome<Polynomials<F>>, Stop> {
        // If the basis of I + m^(c+1) leaves no monomial of degree c standard, then m^c lies in
        // I + m^(c+1), and by Nakayama's lemma in I. So a wrong guess is found out. Until
        // then, the elements found are not even known to lie in I.
        if let Some(guess) = self.corner_modulo_a_prime(order, budget)? {
            let mut mora = Mora::new(self.ring(), order)?;
            mora.corner = guess + 1;
            match mora.standard_basis(self.generators(), budget) {
                Some(outcome) if mora.corner <= guess => return Ok(outcome),
                _ => tracing::debug!(guess, "the corner is not confirmed"),
            }
        }
        match Mora::new(self.ring(), order)?.standard_basis(self.generators(), budget) {
            Some(outcome) => Ok(outcome),
            None => self.lazard_basis(order, budget),
        }
    }

    /// The degree from which all monomials probably lie in the ideal. Dropping the terms beyond it
    /// from the start spares the divisions in which rational coefficients swell most.
    fn corner_modulo_a_prime(&self, order: &MonomialOrder, budget: &Budget) -> Result<Option<u64>, Stop> {
        let exact = self.ring().field().as_cyclotomic().map(|exact| exact.cast_ref::<Ideals>(self));
        let Some(exact) = exact.filter(|_| order.prefers_low_degree()) else { return Ok(None) };
        let image = first_lucky(Reduction::all(exact.ring().field()), budget, |reduction| {
            let whole =
                |f: &Polynomial<_>| f.reduce(&reduction).filter(|image| image.term_count() == f.term_count());
            let generators: Option<_> = exact.generators().iter().map(whole).collect();
            Ok(Ideal::new(&exact.ring().over(*reduction.field()), generators.ok_or(Setback::Unlucky)?))
        })?;
        let Outcome::Complete(basis) = image.local_basis(order, budget)? else { return Ok(None) };
        let corner = Mora::with_basis(image.ring(), order, &basis, budget)?.corner;
        Ok((corner < u64::MAX).then_some(corner))
    }

    /// Lazard's method: a basis of the homogenized generators, with the new variable set to 1, is a
    /// standard basis for any ordering.
    fn lazard_basis(&self, order: &MonomialOrder, budget: &Budget) -> Result<Outcome<Polynomials<F>>, Stop> {
        let ones = vec![1; self.ring().variable_count()];
        let (forms, weights) = (self.homogenized_generators(&ones)?, vec![1; ones.len() + 1]);
        let (forms, end, _) = forms.graded_basis(&order.homogenized(&ones), &weights, budget).into_parts();
        let affine = forms.iter().map(|f| dehomogenize(self.ring(), f));
        let mut keyed: Vec<_> =
            affine.filter_map(|f| Some((order.leading_term(&f)?.0.to_vec(), f))).collect();
        sort::by_key(&mut keyed, |(exponents, _)| total_degree(exponents));
        let mut leading = MonomialIdeal::new(ones.len());
        let minimal =
            keyed.into_iter().filter(|(exponents, _)| leading.insert(exponents)).map(|(_, f)| f).collect();
        Ok(Outcome::new(minimal, end, None))
    }
}
