//! The axioms of a valuation, tried on samples.

use std::cmp::Ordering;

use muvak_budget::Budget;
use muvak_field::{Field, Random};
use muvak_poly::{AbelianGroup, Grading, LinearSubstitution, Polynomial, PolynomialRing};

use crate::valuation::reduced_initial_form;
use crate::{BasisError, InitialForm, Poly, Valuation};

/// Tries the axioms of [`Valuation`] on `samples`, on the variables and on some fixed polynomials,
/// and on their pairwise sums and products. The error names the first axiom that fails, and where.
///
/// Passing proves nothing. Good samples are elements of high value, and pairs whose initial forms cancel.
///
/// # Errors
/// If an axiom fails, a sample has another number of variables, or the budget runs out.
#[inline(never)]
pub fn check_axioms<F: Field>(
    valuation: &dyn Valuation<F>,
    samples: &[Polynomial<F::Element>],
    budget: &Budget,
) -> Result<(), BasisError> {
    let (ambient, suite) = (valuation.ambient(), Suite { valuation, budget });
    samples.iter().try_for_each(|f| ambient.expect_element(f))?;
    let all = [samples, ambient.relations(), &own_samples(ambient.ring())].concat();
    for (index, f) in all.iter().enumerate() {
        suite.check_element(f)?;
        all[..=index].iter().try_for_each(|g| suite.check_pair(f, g))?;
    }
    Ok(())
}

fn own_samples<F: Field>(ring: &PolynomialRing<F>) -> Vec<Poly<F>> {
    let (mut random, n) = (Random::new(0), ring.variable_count());
    let mut term = || {
        let mut exponents = vec![0; n];
        (0..random.below(4) * n.min(1)).for_each(|_| exponents[random.below(n)] += 1);
        (exponents, ring.field().integer(random.below(7) as i64 - 3))
    };
    let others = (0..8).map(|_| ring.sum_of_terms([term(), term(), term()]));
    [ring.zero(), ring.one()].into_iter().chain((0..n).map(|j| ring.variable(j))).chain(others).collect()
}

struct Suite<'a, F: Field> {
    valuation: &'a dyn Valuation<F>,
    budget: &'a Budget,
}

impl<F: Field> Suite<'_, F> {
    fn initial(&self, f: &Poly<F>) -> Result<Option<InitialForm<F::Element>>, BasisError> {
        reduced_initial_form(self.valuation, f, self.budget)
    }

    fn require(&self, holds: bool, axiom: &str, elements: &[&Poly<F>]) -> Result<(), BasisError> {
        if holds {
            return Ok(());
        }
        let elements: Vec<_> = elements.iter().map(|f| self.valuation.ambient().ring().format(f)).collect();
        Err(BasisError::NotAValuation(format!("{axiom}, but not for {}", elements.join(" and "))))
    }

    fn check_element(&self, f: &Poly<F>) -> Result<(), BasisError> {
        let (valuation, ambient, initial) = (self.valuation, self.valuation.ambient(), self.initial(f)?);
        let reduced = ambient.reduce(f.clone(), self.budget)?;
        self.require(initial.is_none() == reduced.is_zero(), "only 0 may have no value", &[f])?;
        self.require(
            self.initial(&reduced)? == initial,
            "the relations must not change an initial form",
            &[f],
        )?;
        let value = initial.map(|initial| initial.value);
        if let Some(parts) = valuation.expansion(f, self.budget)? {
            let is_right = parts.is_sorted_by(|a, b| a.value < b.value)
                && parts.first().map(|part| &part.value) == value.as_ref();
            self.require(is_right, "an expansion must rise from the value", &[f])?;
        }
        let n = f.variable_count();
        if valuation.respects_degree() {
            let by_degree = Grading::new(AbelianGroup::free(1), vec![[1]; n]).expect("1 is small");
            let parts = by_degree.homogeneous_parts(&reduced);
            let values = parts.iter().map(|(_, part)| self.initial(part)).collect::<Result<Vec<_>, _>>()?;
            let least = values.into_iter().flatten().map(|initial| initial.value).min();
            self.require(ambient.is_graded() && least == value, "the total degree must be respected", &[f])?;
        }
        if let Some((matrix, weights)) = valuation.linear_weights() {
            let change = LinearSubstitution::new(ambient.ring(), &matrix);
            let image = change.map(|change| change.apply(f, self.budget)).transpose()?;
            let weight =
                |e: &[u32]| vec![e.iter().zip(&weights).map(|(&e, &w)| i64::from(e) * i64::from(w)).sum()];
            let lowest = image.and_then(|image| image.terms().map(|(e, _)| weight(e)).min());
            self.require(lowest == value, "the linear weights must give the value", &[f])?;
        }
        Ok(())
    }

    fn check_pair(&self, f: &Poly<F>, g: &Poly<F>) -> Result<(), BasisError> {
        let (ring, graded) = (self.valuation.ambient().ring(), self.valuation.associated_graded());
        let (Some(a), Some(b)) = (self.initial(f)?, self.initial(g)?) else { return Ok(()) };
        let value = a.value.iter().zip(&b.value).map(|(x, y)| x.saturating_add(*y)).collect();
        let product = InitialForm { value, form: graded.mul(&a.form, &b.form, self.budget)? };
        let found = self.initial(&ring.mul_within(f, g, self.budget)?)?;
        self.require(found == Some(product), "values must add and initial forms multiply", &[f, g])?;
        for factor in [1, -1, 2].map(|c| ring.field().integer(c)).iter().filter(|c| !ring.field().is_zero(c))
        {
            let scaled = graded.ring().scale(&b.form, factor);
            let expected = match a.value.cmp(&b.value) {
                Ordering::Less => a.clone(),
                Ordering::Equal => InitialForm::new(a.value.clone(), graded.ring().add(&a.form, &scaled)),
                Ordering::Greater => InitialForm::new(b.value.clone(), scaled),
            };
            let sum = self.initial(&ring.add_multiple(f, factor, g))?;
            let holds = match expected.form.is_zero() {
                true => sum.is_none_or(|sum| sum.value > expected.value),
                false => sum == Some(expected),
            };
            self.require(holds, "the lowest initial forms of a sum must add", &[f, g])?;
        }
        Ok(())
    }
}
