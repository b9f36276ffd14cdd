//! Lazard's method: a basis of the homogenized generators, with the new variable set to 1, is a
//! standard basis for any ordering.

use muvak_budget::{Budget, Proof, Stop};
use muvak_field::Field;

use super::paced::PacedF4;
use crate::ideal::Polynomials;
use crate::weights::{dehomogenize, total_degree};
use crate::{Ideal, MonomialIdeal, MonomialOrder, sort};

pub(super) struct Lazard<'a, F: Field> {
    ideal: &'a Ideal<F>,
    order: &'a MonomialOrder,
    forms: Option<PacedF4<F>>,
}

impl<'a, F: Field> Lazard<'a, F> {
    pub(super) fn new(ideal: &'a Ideal<F>, order: &'a MonomialOrder) -> Self {
        Self { ideal, order, forms: None }
    }

    /// Goes on for about so much work, and gives a minimal standard basis if that was enough.
    pub(super) fn run(
        &mut self,
        work: u64,
        budget: &Budget,
    ) -> Result<Option<(Polynomials<F>, Proof)>, Stop> {
        let (ring, order) = (self.ideal.ring(), self.order);
        let forms = match &mut self.forms {
            Some(forms) => forms,
            none => {
                let ones = vec![1; ring.variable_count()];
                let forms = self.ideal.homogenized_generators(&ones)?;
                none.insert(PacedF4::new(forms.f4(&order.homogenized(&ones), vec![1; ones.len() + 1])))
            }
        };
        if !forms.run(ring.field(), work, budget)? {
            return Ok(None);
        }
        let affine = forms.f4.basis().polynomials().into_iter().map(|f| dehomogenize(ring, &f));
        let mut keyed: Vec<_> =
            affine.filter_map(|f| Some((order.leading_term(&f)?.0.to_vec(), f))).collect();
        sort::by_key(&mut keyed, |(exponents, _)| total_degree(exponents));
        let mut leading = MonomialIdeal::new(ring.variable_count());
        let minimal = keyed.into_iter().filter(|(exponents, _)| leading.insert(exponents)).map(|(_, f)| f);
        Ok(Some((minimal.collect(), Proof::by("the homogenized generators have a complete basis"))))
    }
}
