//! The three algorithms of the paper. Each extends the generators in place, so a stop loses nothing.

mod driver;
pub(crate) mod khovanskii;
mod minimal;
pub(crate) mod muvak;
mod yamagishi;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::Field;

use self::driver::End;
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
    let (mut end, whole) = match ended {
        Ok(End::Passed(proof)) => (Ok(proof), None),
        // The lightest missing element is always found first, and it was above the limit.
        Ok(End::AboveLimit) => {
            (Err(Stop::Degree), budget.max_degree().filter(|_| algebra.weight == Some(Weight::TotalDegree)))
        }
        Err(BasisError::Stopped(stop)) => (Err(stop), None),
        Err(error) => return Err(error),
    };
    let mut is_minimal = false;
    if !keep_generators && matches!(end, Ok(_) | Err(Stop::Degree)) {
        let minimalised =
            tracing::info_span!("minimalise").in_scope(|| minimal::minimalise(&mut algebra, ideals, budget));
        end = stop_of(minimalised.map(|is_proved| is_minimal = is_proved))?.map_or(end, Err);
        algebra.members.retain(|member| whole.is_none_or(|limit| member.polynomial.degree() <= limit.into()));
    }
    Ok((Outcome::new(algebra, end, whole), is_minimal))
}

/// Tells a stop, after which there is a partial result, from an error.
pub(crate) fn stop_of(result: Result<(), BasisError>) -> Result<Option<Stop>, BasisError> {
    match result {
        Ok(()) => Ok(None),
        Err(BasisError::Stopped(stop)) => Ok(Some(stop)),
        Err(error) => Err(error),
    }
}
