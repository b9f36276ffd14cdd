//! From a general problem to a [`KnownAlgebra`], by finding its Hilbert function.
//!
//! The relations are found modulo a prime and lifted. Products can only lose rank modulo the prime.
//! So if the lifts vanish exactly and generate the ideal modulo the prime, the dimensions agree.

use std::any::Any;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::modular::{Reduction, Setback};
use muvak_field::{CyclotomicField, Field};
use muvak_poly::{Points, Samples};
use muvak_rees::interpolation::{InterpolatedBasis, InterpolationError, Parametrization};

use super::general::FEW_GENERATORS;
use crate::algebra::{Algebra, Weight};
use crate::ideals::{MOST_VARIABLES, hilbert_function};
use crate::{Element, Poly};
use muvak_rees::{Generator, KnownAlgebra, LinearValuation, ReesAlgebra};

type Exact = Algebra<CyclotomicField>;
type Elements<E> = Outcome<Vec<Element<E>>>;

/// A minimal basis by the modular search, if the problem is of its kind. The first `count` generators generate.
pub(crate) fn modular_basis<F: Field>(
    algebra: &Algebra<F>,
    count: usize,
    budget: &Budget,
) -> Result<Option<Elements<F::Element>>, Stop> {
    let Some(exact) = (algebra as &dyn Any).downcast_ref::<Exact>() else { return Ok(None) };
    let outcome = basis(exact, count, budget)?.map(|outcome| Box::new(outcome) as Box<dyn Any>);
    Ok(outcome.and_then(|outcome| Some(*outcome.downcast().ok()?)))
}

fn basis(
    algebra: &Exact,
    count: usize,
    budget: &Budget,
) -> Result<Option<Elements<muvak_field::Cyclotomic>>, Stop> {
    let ring = algebra.ambient.ring();
    let linear = |valuation: &std::sync::Arc<dyn crate::Valuation<_>>| {
        let (matrix, weights) = valuation.linear_weights().filter(|_| valuation.ordering().is_none())?;
        weights.iter().all(|w| w.unsigned_abs() <= HEAVIEST).then(|| LinearValuation::new(matrix, weights))
    };
    let valuations: Option<Vec<_>> = algebra.valuations.iter().map(linear).collect();
    let applies =
        algebra.weight == Some(Weight::TotalDegree) && ring.variable_count() <= MOST_VARIABLES && count > 0;
    let Some(valuations) = valuations.filter(|valuations| applies && !valuations.is_empty()) else {
        return Ok(None);
    };
    let given = algebra.with_members(algebra.members[..count].to_vec());
    let Some(kernel) = tracing::info_span!("Hilbert function").in_scope(|| exact_kernel(&given, budget))?
    else {
        return Ok(None);
    };
    let grading = given.grading()?;
    let (dimension, series) = hilbert_function(kernel, &grading, budget)?;
    let known = || KnownAlgebra::new(ring, &given.polynomials(), &grading, &dimension, &series);
    let start =
        algebra.members.iter().map(|m| Generator::new(m.polynomial.clone(), m.degree.clone(), Vec::new()));
    let element = |generator: Generator| Element {
        polynomial: generator.polynomial,
        grading_degree: algebra.own_degree(&generator.degree),
        values: generator.values.into_iter().map(|value| vec![value]).collect(),
    };
    let rees = search_then_prove(known, &given, &valuations, &start.collect::<Vec<_>>(), budget);
    Ok(Some(rees.map(|rees| rees.generators.into_iter().map(element).collect())))
}

/// Under a degree limit, a search with no proof goes first, so that none is spent on a basis that is still growing.
fn search_then_prove<'a>(
    known: impl Fn() -> KnownAlgebra<'a>,
    given: &Exact,
    valuations: &[LinearValuation],
    start: &[Generator],
    budget: &Budget,
) -> Outcome<ReesAlgebra> {
    let degrees = || given.members.iter().map(|member| member.polynomial.degree());
    let (heaviest, step) = (degrees().max().unwrap_or(0), degrees().fold(0, num_integer::gcd));
    let mut reach = 4 * heaviest;
    while let Some(limit) = budget.max_degree().map(u64::from).filter(|&limit| limit > heaviest) {
        reach = reach.min(limit);
        let found = known().known_only_to_degree(reach as u32).rees_algebra(valuations, start, budget);
        let generators = &found.found().generators;
        let is_growing = generators.last().is_some_and(|last| last.polynomial.degree() + step > reach);
        if budget.check().is_err() || (is_growing && reach == limit && generators.len() > FEW_GENERATORS) {
            return found;
        }
        if !is_growing || reach == limit {
            break;
        }
        reach *= 2;
    }
    known().rees_algebra(valuations, start, budget)
}

/// The modular search expands in dense series, whose length grows with the weights.
const HEAVIEST: u32 = 64;

/// A kernel modulo a prime that has the exact Hilbert function, unless the prime is unlucky.
fn exact_kernel(algebra: &Exact, budget: &Budget) -> Result<Option<InterpolatedBasis>, Stop> {
    let (images, Some(reduction)) = (algebra.polynomials(), Reduction::all(algebra.field()).next()) else {
        return Ok(None);
    };
    let reduce = |polynomials: &[Poly<CyclotomicField>]| -> Option<Vec<_>> {
        polynomials.iter().map(|f| f.reduce(&reduction).filter(|f| !f.is_zero())).collect()
    };
    let (field, Some(reduced)) = (reduction.field(), reduce(&images)) else { return Ok(None) };
    let map = Parametrization::new(
        Samples::new(Points::new(*field, field.prime().into()), reduced),
        algebra.grading()?,
    );
    let kernel = match map.kernel(budget) {
        Ok(kernel) => kernel,
        Err(InterpolationError::Stopped(stop)) => return Err(stop),
        Err(_) => return Ok(None),
    };
    let relations = match kernel.lift_minimal_relations(field, &images, &algebra.symbols(0), budget) {
        Ok(relations) => relations,
        Err(Setback::Stopped(stop)) => return Err(stop),
        Err(_) => return Ok(None),
    };
    for relation in &relations {
        if !algebra.evaluate(relation, budget)?.is_zero() {
            return Ok(None);
        }
    }
    let Some(modular) = reduce(&relations) else { return Ok(None) };
    Ok(kernel.weight_not_generated_by(field, &modular, budget)?.is_none().then_some(kernel))
}
