//! From a general problem to a [`KnownAlgebra`], by finding its Hilbert function.
//!
//! The relations are found modulo a prime and lifted. Products can only lose rank modulo the prime.
//! So if the lifts vanish exactly and generate the ideal modulo the prime, the dimensions agree.

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::modular::{Reduction, Setback};
use muvak_field::{CyclotomicField, Family, Field, View};
use muvak_poly::{Points, Samples};
use muvak_rees::interpolation::{InterpolatedBasis, InterpolationError, Parametrization};

use crate::algebra::{Algebra, Weight};
use crate::ideals::{hilbert_function, suits_interpolation};
use crate::{Element, Poly};
use muvak_rees::{Generator, KnownAlgebra, LinearValuation};

type Exact = Algebra<CyclotomicField>;
type Elements<E> = Outcome<Vec<Element<E>>>;

struct Algebras;

impl Family for Algebras {
    type Over<F: Field> = Algebra<F>;
}

struct Bases;

impl Family for Bases {
    type Over<F: Field> = Elements<F::Element>;
}

/// A minimal basis by the modular search, if the problem is of its kind. The first `count` generators generate.
pub(crate) fn modular_basis<F: Field>(
    algebra: &Algebra<F>,
    count: usize,
    budget: &Budget,
) -> Result<Option<Elements<F::Element>>, Stop> {
    let Some(view) = algebra.field().as_cyclotomic() else { return Ok(None) };
    Ok(basis(view.cast_ref::<Algebras>(algebra), count, budget)?.map(|found| view.cast_back::<Bases>(found)))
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
    let applies = algebra.weight == Some(Weight::TotalDegree) && suits_interpolation(algebra) && count > 0;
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
    let known = KnownAlgebra::new(ring, &given.polynomials(), &grading, &dimension, &series);
    let start =
        algebra.members.iter().map(|m| Generator::new(m.polynomial.clone(), m.degree.clone(), Vec::new()));
    let element = |generator: Generator| Element {
        polynomial: generator.polynomial,
        grading_degree: algebra.own_degree(&generator.degree),
        values: generator.values.into_iter().map(|value| vec![value]).collect(),
    };
    let rees = known.rees_algebra(&valuations, &start.collect::<Vec<_>>(), budget);
    Ok(Some(rees.map(|rees| rees.generators.into_iter().map(element).collect())))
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
