//! Negative homogenization: a new variable tᵢ of degree −1 for each row of weights.
//!
//! A term whose weight exceeds the least one in its polynomial by d is multiplied by tᵢᵈ. Doing so to
//! generators gives an ideal whose saturation by the tᵢ is the homogenized ideal.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};
use muvak_poly::{Polynomial, PolynomialRing};

use crate::ideal::Polynomials;
use crate::weights::positive_grading;
use crate::{Ideal, MonomialOrder};

/// How [`Ideal::homogenize`] saturates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Homogenization {
    /// One basis for each row, in an ordering where t divides a form if it divides its leading monomial.
    #[default]
    Bayer,
    /// Inverts each t by one more variable, and eliminates that. Slower.
    Saturation,
}

impl<F: Field> Ideal<F> {
    /// The negative homogenization, in a ring with one more variable for each row of `weights`.
    ///
    /// The new variables t1, t2, … come last, with `_` appended while a name is taken. Weights may be
    /// 0 or negative. The generators need not be minimal. Ignores the degree limit.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    ///
    /// # Panics
    /// Unless there is one column of weights for each variable.
    #[inline(never)]
    pub fn homogenize(
        &self,
        weights: &Matrix<i64>,
        method: Homogenization,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let n = self.ring().variable_count();
        assert_eq!(weights.width(), n, "each variable has one column of weights");
        let _span = tracing::debug_span!("homogenize", rows = weights.height(), ?method).entered();
        let budget = &budget.without_max_degree();
        let generators = match method {
            Homogenization::Bayer => self.by_bayer(weights, budget)?,
            Homogenization::Saturation => {
                let mut ideal = self.clone();
                for row in weights.rows() {
                    let naive = ideal.naive_homogenization(row)?;
                    ideal = naive
                        .saturate_by_element(&naive.ring().variable(ideal.ring().variable_count()), budget)?;
                }
                ideal.generators().to_vec()
            }
        };
        let mut names = self.ring().names().to_vec();
        for i in 1..=weights.height() {
            let mut candidates =
                std::iter::successors(Some(format!("t{i}")), |name| Some(format!("{name}_")));
            names.extend(candidates.find(|name| !names.contains(name)));
        }
        let ring = PolynomialRing::new(self.ring().field().clone(), names)
            .expect("the names are distinct identifiers");
        Ok(Self::new(&ring, generators))
    }

    /// An ideal with no positive grading is first given one, by a variable of weight 0 in each row.
    /// A standard basis for an ordering with t < 1 would not do: there 1 + t·x is a unit, so it need
    /// not generate the ideal.
    fn by_bayer(&self, weights: &Matrix<i64>, budget: &Budget) -> Result<Polynomials<F>, Stop> {
        let n = self.ring().variable_count();
        if let Some(degrees) = positive_grading(n, self.generators()) {
            return self.graded_bayer(weights, &degrees, budget);
        }
        let basis = self.basis_elements(&MonomialOrder::degrevlex(n), budget).complete()?;
        let forms = Self::new(self.ring(), basis).homogenized_generators(&vec![1; n])?;
        let padded = weights.beside(&Matrix::from_fn(weights.height(), 1, |_, _| 0));
        let ring = self.with_more_variables(weights.height());
        let affine = |f: &Polynomial<_>| {
            ring.sum_of_terms(f.terms().map(|(e, c)| ([&e[..n], &e[n + 1..]].concat(), F::Element::clone(c))))
        };
        Ok(forms.graded_bayer(&padded, &vec![1; n + 1], budget)?.iter().map(affine).collect())
    }

    /// For large c, the grading c·degree − Σ weights is positive, and gives each t the degree 1.
    /// So the ordering can be the reverse lexicographic one, which is global.
    fn graded_bayer(
        &self,
        weights: &Matrix<i64>,
        degrees: &[u32],
        budget: &Budget,
    ) -> Result<Polynomials<F>, Stop> {
        let (mut ideal, mut sums) = (self.clone(), vec![0i128; degrees.len()]);
        for (i, row) in weights.rows().enumerate() {
            sums.iter_mut().zip(row).for_each(|(sum, &w)| *sum += i128::from(w));
            let scale =
                sums.iter().zip(degrees).map(|(sum, &d)| sum.div_euclid(d.into()) + 1).max().unwrap_or(1);
            let shifted =
                sums.iter().zip(degrees).map(|(sum, &d)| u32::try_from(scale * i128::from(d) - sum));
            let mut positive = shifted.collect::<Result<Vec<_>, _>>().map_err(|_| Stop::Overflow)?;
            positive.resize(degrees.len() + i + 1, 1);
            let naive = ideal.naive_homogenization(row)?;
            let basis = naive
                .graded_basis(&MonomialOrder::revlex_after(&[&positive]), &positive, budget)
                .complete()?;
            ideal = Self::new(
                naive.ring(),
                basis.iter().map(|f| without_last_variable(naive.ring(), f)).collect(),
            );
        }
        Ok(ideal.generators().to_vec())
    }

    /// The ideal of the homogenized generators. Variables beyond the row have weight 0.
    fn naive_homogenization(&self, row: &[i64]) -> Result<Self, Stop> {
        let ring = self.with_more_variables(1);
        let weight = |exponents: &[u32]| {
            exponents.iter().zip(row).map(|(&e, &w)| i128::from(e) * i128::from(w)).sum::<i128>()
        };
        let homogenize = |f: &Polynomial<F::Element>| {
            let least = f.terms().map(|(exponents, _)| weight(exponents)).min().unwrap_or(0);
            let term = |(exponents, c): (&[u32], &F::Element)| {
                let excess = u32::try_from(weight(exponents) - least).map_err(|_| Stop::Overflow)?;
                Ok(([exponents, &[excess]].concat(), c.clone()))
            };
            Ok(ring.sum_of_terms(f.terms().map(term).collect::<Result<Vec<_>, Stop>>()?))
        };
        Ok(Self::new(&ring, self.generators().iter().map(homogenize).collect::<Result<_, Stop>>()?))
    }
}

/// `f` divided by the largest power of the last variable that divides it.
fn without_last_variable<F: Field>(
    ring: &PolynomialRing<F>,
    f: &Polynomial<F::Element>,
) -> Polynomial<F::Element> {
    let last = ring.variable_count() - 1;
    match f.terms().map(|(exponents, _)| exponents[last]).min() {
        None | Some(0) => f.clone(),
        Some(power) => {
            ring.sum_of_terms(f.terms().map(|(e, c)| ([&e[..last], &[e[last] - power]].concat(), c.clone())))
        }
    }
}
