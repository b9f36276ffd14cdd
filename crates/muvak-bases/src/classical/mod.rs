//! The three algorithms of the paper. Each extends the generators in place, so a stop loses nothing.

pub(crate) mod khovanskii;
mod minimal;
pub(crate) mod muvak;
mod yamagishi;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::Field;

use crate::algebra::{Algebra, Weight};
use crate::ideals::Ideals;
use crate::{Algorithm, BasisError};

/// Runs one of the paper's algorithms, and minimalises unless the generators are to be kept. Also
/// says whether the result is proved minimal.
pub(crate) fn basis<F: Field>(
    mut algebra: Algebra<F>,
    ideals: &dyn Ideals<F>,
    (algorithm, keep_generators): (Algorithm, bool),
    budget: &Budget,
) -> Result<(Outcome<Algebra<F>>, bool), BasisError> {
    let ended = tracing::info_span!("complete", %algorithm).in_scope(|| {
        if !keep_generators && algorithm != Algorithm::Khovanskii {
            minimal::thin_out(&mut algebra, ideals, budget)?;
        }
        match algorithm {
            Algorithm::Khovanskii => khovanskii::complete(&mut algebra, ideals, budget),
            Algorithm::Yamagishi => yamagishi::complete(&mut algebra, ideals, budget),
            _ => muvak::complete(&mut algebra, ideals, budget),
        }
    });
    let (mut stop, mut is_minimal) = (stop_of(ended)?, false);
    // The lightest missing element is always found first, and it was above the limit.
    let is_whole = stop == Some(Stop::Degree) && algebra.weight == Some(Weight::TotalDegree);
    let whole = budget.max_degree().filter(|_| is_whole);
    if !keep_generators && stop.is_none_or(|stop| stop == Stop::Degree) {
        let minimalised =
            tracing::info_span!("minimalise").in_scope(|| minimal::minimalise(&mut algebra, ideals, budget));
        stop = stop_of(minimalised.map(|is_proved| is_minimal = is_proved))?.or(stop);
        algebra.members.retain(|member| whole.is_none_or(|limit| member.polynomial.degree() <= limit.into()));
    }
    let outcome = match stop {
        Some(stop) => Outcome::partial(algebra, stop, whole),
        None => Outcome::Complete(algebra),
    };
    Ok((outcome, is_minimal))
}

/// Tells a stop, after which there is a partial result, from an error.
pub(crate) fn stop_of(result: Result<(), BasisError>) -> Result<Option<Stop>, BasisError> {
    match result {
        Ok(()) => Ok(None),
        Err(BasisError::Stopped(stop)) => Ok(Some(stop)),
        Err(error) => Err(error),
    }
}
