//! Bases by F4: of forms under any ordering, and of any polynomials under a global one.

use muvak_budget::{Budget, Outcome, Proof, Stop};
use muvak_field::Field;

use crate::f4::{F4, PackedBasis};
use crate::hilbert::integer_grading;
use crate::ideal::Polynomials;
use crate::weights::dehomogenize;
use crate::{Ideal, MonomialOrder, StandardBasis, fglm};

impl<F: Field> Ideal<F> {
    /// The basis, if the generators or the ordering give F4 degrees to go by.
    pub(crate) fn basis_by_degrees(
        &self,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Option<Outcome<Polynomials<F>>> {
        match self.grading_weights(order) {
            Some(weights) => Some(self.graded_basis(order, &weights, budget)),
            None => Some(self.affine_basis(order, order.degree_weights()?, budget)),
        }
    }

    pub(crate) fn f4(&self, order: &MonomialOrder, weights: Vec<u32>) -> F4<F> {
        let mut f4 = F4::new(&self.ring, order, weights);
        self.generators.iter().for_each(|f| f4.insert(f.clone()));
        f4
    }

    /// For forms, F4 serves every ordering, and each degree comes out reduced.
    pub(crate) fn graded_basis(
        &self,
        order: &MonomialOrder,
        weights: &[u32],
        budget: &Budget,
    ) -> Outcome<Polynomials<F>> {
        let mut f4 = self.f4(order, weights.to_vec());
        self.series.iter().for_each(|(grading, series)| f4.expect(grading, series));
        let mut reached = 0;
        let end = f4.finish(weighted_limit(weights, budget), &mut reached, budget);
        if end.is_ok() && f4.is_misled() {
            return Self::new(&self.ring, self.generators.clone()).graded_basis(order, weights, budget);
        }
        let whole = reached
            .checked_sub(1)
            .map(|degree| u32::try_from(degree / heaviest(weights)).unwrap_or(u32::MAX));
        Outcome::new(f4.basis().polynomials(), end, whole)
    }

    /// For an ordering that compares the degrees for `weights` first.
    fn affine_basis(
        &self,
        order: &MonomialOrder,
        weights: Vec<u32>,
        budget: &Budget,
    ) -> Outcome<Polynomials<F>> {
        let limit = weighted_limit(&weights, budget);
        let mut f4 = self.f4(order, weights);
        let end = f4.finish(limit, &mut 0, budget);
        interreduced(f4.into_basis(), end, budget)
    }

    /// Without degrees to go by, F4 strays. So it starts from the basis for `degrevlex`, whose
    /// homogenization generates the homogenized ideal and tells its Hilbert series.
    pub(crate) fn converted_basis(
        &self,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<Outcome<Polynomials<F>>, Stop> {
        if self.has_coprime_leading_monomials(order) {
            let proof = Proof::by("the leading monomials are coprime");
            return Ok(interreduced(
                PackedBasis::of(&self.ring, order, &self.generators)?,
                Ok(proof),
                budget,
            ));
        }
        let ones = vec![1; self.ring.variable_count()];
        let degrevlex = MonomialOrder::degrevlex(ones.len());
        let first = self.basis_by_degrees(&degrevlex, budget).expect("degrevlex compares degrees first");
        let (first, end, _) = first.into_parts();
        if end.is_err() {
            return Ok(interreduced(PackedBasis::of(&self.ring, order, &first)?, end, budget));
        }
        let first = StandardBasis::new(&self.ring, &degrevlex, first);
        if let Some(outcome) = fglm::convert(&first, order, budget)? {
            return Ok(outcome);
        }
        let forms = Self::new(&self.ring, first.into_elements()).homogenized_generators(&ones)?;
        let grading = integer_grading(&[&ones[..], &[1]].concat())?;
        let leading =
            StandardBasis::new(&forms.ring, &degrevlex.homogenized(&ones), forms.generators.clone());
        let series = leading.hilbert_series(&grading, budget)?;
        let weights = vec![1; ones.len() + 1];
        let forms = forms.with_hilbert_series(grading, series).graded_basis(
            &order.homogenized(&ones),
            &weights,
            budget,
        );
        let (forms, end, _) = forms.into_parts();
        let elements: Vec<_> = forms.iter().map(|f| dehomogenize(&self.ring, f)).collect();
        Ok(interreduced(PackedBasis::of(&self.ring, order, &elements)?, end, budget))
    }

    fn has_coprime_leading_monomials(&self, order: &MonomialOrder) -> bool {
        let mut is_free = vec![true; self.ring.variable_count()];
        self.generators.iter().filter_map(|f| order.leading_term(f)).all(|(exponents, _)| {
            exponents.iter().zip(&mut is_free).all(|(&e, is_free)| e == 0 || std::mem::take(is_free))
        })
    }
}

fn heaviest(weights: &[u32]) -> u64 {
    weights.iter().copied().max().unwrap_or(1).into()
}

/// The weighted degree that no monomial within the budget's total degree exceeds.
fn weighted_limit(weights: &[u32], budget: &Budget) -> u64 {
    budget.max_degree().map_or(u64::MAX, |degree| u64::from(degree) * heaviest(weights))
}

fn interreduced<F: Field>(
    mut basis: PackedBasis<F>,
    end: Result<Proof, Stop>,
    budget: &Budget,
) -> Outcome<Polynomials<F>> {
    match end.and_then(|proof| Ok((basis.reduced_polynomials(budget)?, proof))) {
        Ok((elements, proof)) => Outcome::new(elements, Ok(proof), None),
        Err(stop) => Outcome::partial(basis.polynomials(), stop, None),
    }
}
