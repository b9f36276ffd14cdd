//! The paper's algorithms on an algebra whose Hilbert function is known.
//!
//! They run modulo one prime, and decide the degrees and values of the generators. [`muvak_rees`]
//! lifts generators with those, and proves them.

use std::cmp::Reverse;
use std::sync::Arc;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::PrimeField;
use muvak_field::modular::Reduction;
use muvak_poly::{Degree, Polynomial};
use muvak_rees::{Generator, KnownAlgebra, LinearValuation, Place, ReducedValuation, ReesAlgebra};

use crate::algebra::{Algebra, Member, Weight};
use crate::ideals::{self, Interpolation};
use crate::{Algorithm, BasisError, InitialForm, QuotientRing, Valuation, classical};

/// The Rees algebra of [`KnownAlgebra::rees_algebra`], with its generators found by `algorithm`.
///
/// Like the types that it takes, this function is not yet promised.
///
/// # Errors
/// If the algorithm is [`Algorithm::Khovanskii`], and there is not exactly one valuation.
pub fn rees_algebra_by(
    algorithm: Algorithm,
    algebra: &KnownAlgebra,
    valuations: &[LinearValuation],
    start: &[Generator],
    budget: &Budget,
) -> Result<Outcome<ReesAlgebra>, BasisError> {
    if algorithm == Algorithm::Graded {
        return Ok(algebra.rees_algebra(valuations, start, budget));
    }
    if algorithm == Algorithm::Khovanskii && valuations.len() != 1 {
        return Err(BasisError::NeedsOneValuation {
            task: "the khovanskii algorithm",
            count: valuations.len(),
        });
    }
    let find = |reduction: &Reduction| {
        let reduced = reduce(algebra, valuations, start, reduction, budget);
        let places = |reduced| places(algorithm, algebra, reduced, budget);
        match reduced.and_then(|reduced| reduced.map(places).transpose()) {
            Err(BasisError::Stopped(stop)) => Err(stop),
            // Modulo a prime, a hypothesis that holds exactly can fail.
            other => Ok(other.ok().flatten()),
        }
    };
    Ok(algebra.rees_algebra_at(&find, valuations, budget))
}

/// Runs the algorithm. The places come by degree, and high values come before those that they dominate.
fn places(
    algorithm: Algorithm,
    known: &KnownAlgebra,
    algebra: Algebra<PrimeField>,
    budget: &Budget,
) -> Result<Outcome<Vec<Place>>, BasisError> {
    let found = match known.whole_to_degree() {
        None => {
            let ideals =
                Interpolation::new(|degree: &Degree| known.dimension(degree), known.series().clone());
            classical::basis(algebra, &ideals, (algorithm, false), budget)?.0
        }
        Some(whole) => {
            let whole = budget.max_degree().map_or(whole, |limit| limit.min(whole));
            let (ideals, budget) =
                (ideals::for_algebra(&algebra, budget)?, budget.clone().with_max_degree(whole));
            match classical::basis(algebra, &*ideals, (algorithm, false), &budget)?.0 {
                Outcome::Complete(found) => Outcome::partial(found, Stop::Degree, Some(whole)),
                partial => partial,
            }
        }
    };
    Ok(found.map(|algebra| {
        let place =
            |member: Member<_>| (member.degree, member.initial.iter().map(|form| form.value[0]).collect());
        let mut places: Vec<Place> = algebra.members.into_iter().map(place).collect();
        places.sort_by_cached_key(|(degree, values)| {
            (degree[0], Reverse(degree.clone()), Reverse(values.clone()))
        });
        places.dedup();
        places
    }))
}

/// The algebra modulo a prime, unless that divides a denominator.
fn reduce(
    known: &KnownAlgebra,
    valuations: &[LinearValuation],
    start: &[Generator],
    reduction: &Reduction,
    budget: &Budget,
) -> Result<Option<Algebra<PrimeField>>, BasisError> {
    let ring = QuotientRing::from(&known.ring().over(*reduction.field()));
    let modular = |exact: &LinearValuation| {
        Some(Arc::new(Modular { ring: ring.clone(), valuation: exact.reduce(reduction)? })
            as Arc<dyn Valuation<_>>)
    };
    let Some(valuations) = valuations.iter().map(modular).collect() else { return Ok(None) };
    let (grading, weight) = (known.weighted_grading(), Some(Weight::TotalDegree));
    let mut algebra =
        Algebra { ambient: ring, valuations, group: grading.group().clone(), weight, members: Vec::new() };
    let own = known.generators().iter().zip(grading.degrees().iter().cloned().map(Ok));
    for (f, degree) in own.chain(start.iter().map(|g| (&g.polynomial, known.weighted_degree(g)))) {
        let Some(reduced) = f.reduce(reduction) else { return Ok(None) };
        let member = algebra.member(reduced, degree?, budget)?;
        if !algebra.is_combination(&member, budget)? {
            algebra.push(member, budget)?;
        }
    }
    Ok(Some(algebra))
}

/// A [`LinearValuation`] modulo a prime.
#[derive(Debug)]
struct Modular {
    ring: QuotientRing<PrimeField>,
    valuation: ReducedValuation,
}

impl Valuation<PrimeField> for Modular {
    fn ambient(&self) -> &QuotientRing<PrimeField> {
        &self.ring
    }

    fn associated_graded(&self) -> &QuotientRing<PrimeField> {
        &self.ring
    }

    fn initial_form(&self, f: &Polynomial<u32>, budget: &Budget) -> Result<Option<InitialForm<u32>>, Stop> {
        Ok(self.valuation.initial_form(f, budget)?.map(|(value, form)| InitialForm::new(vec![value], form)))
    }

    fn respects_degree(&self) -> bool {
        true
    }
}
