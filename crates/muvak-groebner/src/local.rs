//! The choice of an algorithm for inhomogeneous ideals under orderings that are not global.

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::modular::Reduction;
use muvak_field::{Family, Field, View};

use crate::ideal::Polynomials;
use crate::mora::Mora;
use crate::weights::{dehomogenize, total_degree};
use crate::{Ideal, MonomialIdeal, MonomialOrder};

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
        // I + m^(c+1), and by Nakayama's lemma in I. So a wrong guess is found out.
        if let Some(guess) = self.corner_modulo_a_prime(order, budget)? {
            let mut mora = Mora::new(self.ring(), order)?;
            mora.corner = guess + 1;
            match mora.standard_basis(self.generators(), budget) {
                Some(outcome) if !outcome.is_complete() || mora.corner <= guess => return Ok(outcome),
                _ => tracing::debug!(guess, "unlucky prime"),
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
        let image = Reduction::all(exact.ring().field()).find_map(|reduction| {
            let generators =
                exact.generators().iter().map(|f| f.reduce(&reduction)).collect::<Option<_>>()?;
            Some(Ideal::new(&exact.ring().over(*reduction.field()), generators))
        });
        let Some(image) = image else { return Ok(None) };
        let Outcome::Complete(basis) = image.basis_elements(order, budget) else { return Ok(None) };
        let corner = Mora::with_basis(image.ring(), order, &basis, budget)?.corner;
        Ok((corner < u64::MAX).then_some(corner))
    }

    /// Lazard's method: a basis of the homogenized generators, with the new variable set to 1, is a
    /// standard basis for any ordering.
    fn lazard_basis(&self, order: &MonomialOrder, budget: &Budget) -> Result<Outcome<Polynomials<F>>, Stop> {
        let ones = vec![1; self.ring().variable_count()];
        let forms = self.homogenized_generators(&ones)?.basis_elements(&order.homogenized(&ones), budget);
        let affine = forms.found().iter().map(|f| dehomogenize(self.ring(), f));
        let mut keyed: Vec<_> =
            affine.filter_map(|f| Some((order.leading_term(&f)?.0.to_vec(), f))).collect();
        keyed.sort_by_key(|(exponents, _)| total_degree(exponents));
        let mut leading = MonomialIdeal::new(ones.len());
        let minimal =
            keyed.into_iter().filter(|(exponents, _)| leading.insert(exponents)).map(|(_, f)| f).collect();
        Ok(match forms {
            Outcome::Complete(_) => Outcome::Complete(minimal),
            Outcome::Partial(part) => Outcome::partial(minimal, part.stop, None),
        })
    }
}
