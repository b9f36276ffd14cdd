//! The ideals by interpolation, for forms modulo a large prime.
//!
//! Under one ordering, an ideal inside another is all of it exactly when the leading monomials
//! agree, so no division is needed. Where the points fail, elimination takes over.

use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::{Field, PrimeField};
use muvak_groebner::{HilbertSeries, MonomialIdeal};
use muvak_poly::{AbelianGroup, Degree, Grading, Monomial, Points, Polynomial, Samples};
use muvak_rees::interpolation::{InterpolatedBasis, InterpolationError, Parametrization, PieceOrder};

use super::elimination::Elimination;
use super::interface::{Ideals, dehomogenize, lightest};
use crate::algebra::{Algebra, Weight};
use crate::error::overflow;

/// Smaller fields have too few points.
const LEAST_PRIME: u32 = 1 << 14;
/// With more variables the pieces are large and sparse, which suits elimination better.
const MOST_VARIABLES: usize = 6;
/// Interpolation takes as many points as a dense form has terms, so no higher degree is left to it.
const HIGHEST_DEGREE: u64 = 1 << 10;
/// Its series have a term for every value, so larger ones are left to elimination too.
const LARGEST_VALUE: u64 = 1 << 12;

/// Whether the pieces are dense and few enough to be interpolated.
pub(crate) fn suits_interpolation<F: Field>(algebra: &Algebra<F>) -> bool {
    algebra.ambient.ring().variable_count() <= MOST_VARIABLES
        && algebra.members.iter().all(|member| member.polynomial.degree() <= HIGHEST_DEGREE)
}

/// Fails, as at unlucky points, if a value is too large.
fn check_values(algebra: &Modular) -> Result<(), InterpolationError> {
    let mut values = algebra.members.iter().flat_map(|member| &member.initial).flat_map(|form| &form.value);
    if values.all(|value| value.unsigned_abs() <= LARGEST_VALUE) {
        Ok(())
    } else {
        Err(InterpolationError::Deficient(0))
    }
}

type Modular = Algebra<PrimeField>;
type Relations = Result<Vec<Polynomial<u32>>, Stop>;

pub(crate) struct Interpolation<D> {
    dimension: D,
    series: HilbertSeries,
    known: Mutex<Known>,
}

/// For the latest generators, I homogenized at each list of valuations that was asked for.
#[derive(Default)]
struct Known {
    generators: Vec<Polynomial<u32>>,
    bases: HashMap<Vec<usize>, Arc<InterpolatedBasis>>,
}

fn parametrization(field: &PrimeField, images: Vec<Polynomial<u32>>, grading: Grading) -> Parametrization {
    Parametrization::new(Samples::new(Points::new(*field, field.prime().into()), images), grading)
}

/// The Hilbert function, and the series by weight, of the quotient by a kernel.
pub(crate) fn hilbert_function(
    basis: InterpolatedBasis,
    grading: &Grading,
    budget: &Budget,
) -> Result<(impl Fn(&Degree) -> usize + Sync + use<>, HilbertSeries), Stop> {
    let count = grading.degrees().len();
    let mut leading = MonomialIdeal::new(count);
    for monomial in basis.leading_monomials() {
        leading.insert(&monomial.to_exponents(count));
    }
    let by_weight = Grading::new(AbelianGroup::free(1), grading.degrees().iter().map(|degree| [degree[0]]));
    let series = leading.hilbert_series(&by_weight.map_err(overflow)?, budget)?;
    // Whoever asks is listing as many monomials, and polls the budget.
    let dimension =
        move |degree: &Degree| basis.standard_monomials(degree, &Budget::unlimited()).map_or(0, |m| m.len());
    Ok((dimension, series))
}

pub(super) fn for_algebra(
    algebra: &Modular,
    budget: &Budget,
) -> Result<Option<Box<dyn Ideals<PrimeField>>>, Stop> {
    let is_free = |ring: &crate::QuotientRing<_>| ring.relations().is_empty();
    let applies = algebra.field().prime() >= LEAST_PRIME
        && algebra.weight == Some(Weight::TotalDegree)
        && suits_interpolation(algebra)
        && !algebra.members.is_empty()
        && is_free(&algebra.ambient)
        && algebra.valuations.iter().all(|v| v.respects_degree() && is_free(v.associated_graded()));
    if !applies {
        return Ok(None);
    }
    let map = parametrization(algebra.field(), algebra.polynomials(), algebra.grading()?);
    let Some(basis) = unless_unlucky(map.kernel(budget))? else { return Ok(None) };
    let (dimension, series) = hilbert_function(basis, map.grading(), budget)?;
    Ok(Some(Box::new(Interpolation::new(dimension, series))))
}

fn unless_unlucky<T>(result: Result<T, InterpolationError>) -> Result<Option<T>, Stop> {
    match result {
        Err(InterpolationError::Stopped(stop)) => Err(stop),
        other => Ok(other.ok()),
    }
}

/// The lowest value under the first of these valuations leads, then that under the second.
fn lowest_first(algebra: &Modular, valuations: impl IntoIterator<Item = usize>) -> PieceOrder {
    valuations.into_iter().fold(PieceOrder::default(), |order, i| order.then_lowest(algebra.values(i)))
}

/// Jᵢ homogenized at these valuations.
fn initial_basis(
    algebra: &Modular,
    i: usize,
    at: &[usize],
    budget: &Budget,
) -> Result<InterpolatedBasis, InterpolationError> {
    check_values(algebra)?;
    let forms = algebra.forms(i);
    if forms.iter().any(|form| form.is_constant() || !form.is_homogeneous()) {
        return Err(InterpolationError::Deficient(0));
    }
    let map = parametrization(algebra.field(), forms, algebra.grading_with(i)?);
    let homogenize =
        |basis, &l: &usize| Ok(map.reorder(&basis, &lowest_first(algebra, [l]), budget)?.homogenize());
    at.iter().try_fold(map.kernel(budget)?, homogenize)
}

/// The elements whose leading monomials pass the test.
fn select(
    algebra: &Modular,
    basis: &InterpolatedBasis,
    more: usize,
    test: impl Fn(&Monomial) -> bool,
) -> Vec<Polynomial<u32>> {
    let passed: Vec<bool> = basis.leading_monomials().map(|monomial| test(&monomial)).collect();
    if !passed.contains(&true) {
        return Vec::new();
    }
    let chosen =
        basis.polynomials(&algebra.symbols(more)).into_iter().zip(passed).filter(|(_, passed)| *passed);
    lightest(algebra, chosen.map(|(f, _)| f).collect()).iter().map(|f| dehomogenize(algebra, f)).collect()
}

impl<D: Fn(&Degree) -> usize + Sync> Interpolation<D> {
    /// For an algebra with this Hilbert function and this series by total degree.
    pub(crate) fn new(dimension: D, series: HilbertSeries) -> Self {
        Self { dimension, series, known: Mutex::default() }
    }

    /// I homogenized at these valuations, under `order`.
    fn basis(
        &self,
        algebra: &Modular,
        at: &[usize],
        order: &PieceOrder,
        budget: &Budget,
    ) -> Result<InterpolatedBasis, InterpolationError> {
        check_values(algebra)?;
        let generators = algebra.polynomials();
        let map = parametrization(algebra.field(), generators.clone(), algebra.grading()?);
        let under = |earlier: &Option<Arc<InterpolatedBasis>>, order: &PieceOrder| match earlier {
            Some(earlier) => map.reorder(earlier, order, budget),
            None => map.kernel_onto(&self.dimension, &self.series, order, budget),
        };
        let mut known = std::mem::take(&mut *self.known.lock().unwrap_or_else(PoisonError::into_inner));
        if known.generators != generators {
            known = Known { generators, bases: HashMap::new() };
        }
        let mut earlier = None;
        for (index, &l) in at.iter().enumerate() {
            if !known.bases.contains_key(&at[..=index]) {
                let basis = under(&earlier, &lowest_first(algebra, [l]))?.homogenize();
                known.bases.insert(at[..=index].to_vec(), Arc::new(basis));
            }
            earlier = known.bases.get(&at[..=index]).cloned();
        }
        *self.known.lock().unwrap_or_else(PoisonError::into_inner) = known;
        under(&earlier, order)
    }
}

impl<D: Fn(&Degree) -> usize + Sync> Ideals<PrimeField> for Interpolation<D> {
    fn initial_relations(&self, algebra: &Modular, i: usize, budget: &Budget) -> Relations {
        match unless_unlucky(initial_basis(algebra, i, &[], budget))? {
            Some(basis) => Ok(basis.polynomials(&algebra.symbols(0))),
            None => Elimination.initial_relations(algebra, i, budget),
        }
    }

    fn homogenized(&self, algebra: &Modular, at: &[usize], budget: &Budget) -> Relations {
        let basis = match at.split_last() {
            Some((&last, rest)) => self
                .basis(algebra, rest, &lowest_first(algebra, [last]), budget)
                .map(InterpolatedBasis::homogenize),
            None => self.basis(algebra, at, &PieceOrder::default(), budget),
        };
        match unless_unlucky(basis)? {
            Some(basis) => Ok(basis.polynomials(&algebra.symbols(at.len()))),
            None => Elimination.homogenized(algebra, at, budget),
        }
    }

    /// With the lowest value for i leading, the leading monomials of I are those of I + (tᵢ).
    fn unlifted(&self, algebra: &Modular, i: usize, others: &[usize], budget: &Budget) -> Relations {
        let order = lowest_first(algebra, std::iter::once(i).chain(others.last().copied()));
        let (larger, smaller) = rayon::join(
            || initial_basis(algebra, i, others, budget),
            || self.basis(algebra, others, &order, budget),
        );
        let (Some(larger), Some(smaller)) = (unless_unlucky(larger)?, unless_unlucky(smaller)?) else {
            return Elimination.unlifted(algebra, i, others, budget);
        };
        // A minimal generator of the larger leading ideal is in the smaller one only as a minimal generator.
        let known: hashbrown::HashSet<Monomial> = smaller.leading_monomials().collect();
        Ok(select(algebra, &larger, others.len(), |monomial| !known.contains(monomial)))
    }

    /// With tᵢ last and t_earlier next to last, these are the elements whose leading monomial t_earlier divides.
    fn torsion(&self, algebra: &Modular, earlier: usize, i: usize, budget: &Budget) -> Relations {
        let basis =
            self.basis(algebra, &(0..i).collect::<Vec<_>>(), &lowest_first(algebra, [i, earlier]), budget);
        let Some(basis) = unless_unlucky(basis)? else {
            return Elimination.torsion(algebra, earlier, i, budget);
        };
        let values = algebra.values(i);
        let value = |exponents: &[u32]| Monomial::from_exponents(exponents).weight(&values);
        let lowest_part = |f: &Polynomial<u32>| {
            let least = f.terms().map(|(exponents, _)| value(exponents)).min();
            f.filter_terms(|exponents| Some(value(exponents)) == least)
        };
        let t = algebra.members.len() + earlier;
        Ok(select(algebra, &basis, i, |monomial| monomial.exponent(t) > 0).iter().map(lowest_part).collect())
    }
}
