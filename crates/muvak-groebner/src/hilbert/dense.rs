//! Numerators for a positive grading by Z as lists of machine integers, as long as they fit.

use muvak_budget::{Budget, Stop};
use muvak_poly::{AbelianGroup, Grading, Monomial};

use super::HilbertSeries;
use super::pivot::{Numerators, numerator};

/// Longer numerators are taken to be sparse.
const MAX_LENGTH: usize = 1 << 12;

struct Dense {
    weights: Vec<i64>,
}

impl Numerators for Dense {
    /// `None` once it does not fit.
    type Value = Option<Vec<i128>>;

    fn one(&self) -> Self::Value {
        Some(vec![1])
    }

    fn add_shifted(
        &self,
        sum: Self::Value,
        negated: bool,
        monomial: &Monomial,
        term: &Self::Value,
    ) -> Self::Value {
        let (mut sum, term) = (sum?, term.as_ref()?);
        let shift = usize::try_from(monomial.weight(&self.weights)).ok()?;
        let length = Some(shift.saturating_add(term.len()));
        sum.resize(sum.len().max(length.filter(|&length| length <= MAX_LENGTH)?), 0);
        for (a, &b) in sum[shift..].iter_mut().zip(term) {
            *a = if negated { a.checked_sub(b) } else { a.checked_add(b) }?;
        }
        Some(sum)
    }
}

/// The series of the quotient by the ideal with these minimal generators.
pub(crate) fn series_of_quotient(
    grading: &Grading,
    generators: Vec<Monomial>,
    budget: &Budget,
) -> Result<HilbertSeries, Stop> {
    if grading.group().moduli() == [0]
        && grading.degrees().iter().all(|d| d[0] > 0 && d[0] as usize <= MAX_LENGTH)
    {
        let ring = Dense { weights: grading.degrees().iter().map(|d| d[0]).collect() };
        if let Some(dense) = numerator(&ring, generators.clone(), budget)? {
            let denominator = ring.weights.iter().map(|&w| w as u32).collect();
            return Ok(HilbertSeries::univariate(dense.into_iter().map(Into::into).collect(), denominator));
        }
    }
    Ok(HilbertSeries::over_variables(grading, numerator(grading, generators, budget)?))
}

/// The grading by Z with these degrees.
pub(crate) fn integer_grading(weights: &[u32]) -> Result<Grading, Stop> {
    Grading::new(AbelianGroup::free(1), weights.iter().map(|&w| [i64::from(w)])).map_err(|_| Stop::Overflow)
}
