//! The paper's algorithms on a known algebra.
//!
//! They run modulo one prime, and decide the degrees and values of the generators. For each of those,
//! rows of the echelon basis of that Fₐ are lifted, and the usual proof certifies the lifts.

use std::cmp::Reverse;
use std::sync::Arc;
use std::time::Duration;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::modular::Reduction;
use muvak_field::{Matrix, PrimeField, Span};
use muvak_poly::{Degree, LinearSubstitution, Monomial, Polynomial, Samples};

use super::curves::Curves;
use super::lift::{Lifter, Recipe};
use super::reduced::Reduced;
use super::{Generator, KnownAlgebra, LinearValuation, ReesAlgebra, WRONG_INPUT};
use crate::algebra::{Algebra, Weight};
use crate::graded::proof::Failure;
use crate::graded::spans::{SPARE_POINTS, Spans};
use crate::ideals::{self, Interpolation};
use crate::pieces::monomials_of_degree;
use crate::{Algorithm, BasisError, InitialForm, QuotientRing, Valuation, classical};

/// After a stop, lifting what was found may take this long.
const GRACE: Duration = Duration::from_millis(400);

/// A [`LinearValuation`] modulo a prime.
#[derive(Debug)]
struct Modular {
    ring: QuotientRing<PrimeField>,
    chart: LinearSubstitution<PrimeField>,
    exact: LinearValuation,
}

impl Valuation<PrimeField> for Modular {
    fn ambient(&self) -> &QuotientRing<PrimeField> {
        &self.ring
    }

    fn associated_graded(&self) -> &QuotientRing<PrimeField> {
        &self.ring
    }

    fn initial_form(&self, f: &Polynomial<u32>, budget: &Budget) -> Result<Option<InitialForm<u32>>, Stop> {
        let expansion = self.chart.apply(f, budget)?;
        let part =
            |value| InitialForm::new(vec![value], expansion.filter_terms(|e| self.exact.weight(e) == value));
        Ok(self.exact.lowest_weight(&expansion).map(part))
    }

    fn respects_degree(&self) -> bool {
        true
    }
}

/// The degree and the values of a generator.
type Place = (Degree, Vec<i64>);

impl KnownAlgebra<'_> {
    /// Like [`rees_algebra`](Self::rees_algebra), with the generators found by `algorithm`. That fails
    /// only if it is [`Algorithm::Khovanskii`] and there is not exactly one valuation.
    ///
    /// # Panics
    /// If the Hilbert function is found to be wrong.
    pub fn rees_algebra_by(
        &self,
        algorithm: Algorithm,
        valuations: &[LinearValuation],
        start: &[Generator],
        budget: &Budget,
    ) -> Result<Outcome<ReesAlgebra>, BasisError> {
        if algorithm == Algorithm::Graded {
            return Ok(self.rees_algebra(valuations, start, budget));
        }
        if algorithm == Algorithm::Khovanskii && valuations.len() != 1 {
            return Err(BasisError::NeedsOneValuation {
                task: "the khovanskii algorithm",
                count: valuations.len(),
            });
        }
        for reduction in self.primes() {
            let places = self.places(algorithm, valuations, start, &reduction, budget);
            match places.and_then(|places| self.certify(places, valuations, &reduction, budget)) {
                Ok(outcome) => return Ok(outcome),
                Err(Failure::Stopped(stop)) => {
                    return Ok(Outcome::partial(ReesAlgebra::default(), stop, Some(0)));
                }
                Err(failure) => tracing::info!(prime = reduction.field().prime(), ?failure, "unlucky prime"),
            }
        }
        panic!("{WRONG_INPUT}");
    }

    /// Runs the algorithm. The places come by degree, and high values come before those that they dominate.
    fn places(
        &self,
        algorithm: Algorithm,
        valuations: &[LinearValuation],
        start: &[Generator],
        reduction: &Reduction,
        budget: &Budget,
    ) -> Result<Outcome<Vec<Place>>, Failure> {
        let algebra = self.modulo(valuations, start, reduction, budget)?;
        let found = match self.whole_to {
            None => {
                let ideals =
                    Interpolation::new(|degree: &Degree| self.dimension(degree), self.series.clone());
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
            let place = |member: crate::algebra::Member<_>| {
                (member.degree, member.initial.iter().map(|form| form.value[0]).collect())
            };
            let mut places: Vec<Place> = algebra.members.into_iter().map(place).collect();
            places.sort_by_cached_key(|(degree, values)| {
                (degree[0], Reverse(degree.clone()), Reverse(values.clone()))
            });
            places.dedup();
            places
        }))
    }

    fn modulo(
        &self,
        valuations: &[LinearValuation],
        start: &[Generator],
        reduction: &Reduction,
        budget: &Budget,
    ) -> Result<Algebra<PrimeField>, Failure> {
        let ring = QuotientRing::from(&self.ring.over(*reduction.field()));
        let modular = |exact: &LinearValuation| {
            let valuation =
                Modular { ring: ring.clone(), chart: exact.chart(reduction)?, exact: exact.clone() };
            Some(Arc::new(valuation) as Arc<dyn Valuation<_>>)
        };
        let valuations = valuations.iter().map(modular).collect::<Option<_>>().ok_or(Failure::Unlucky)?;
        let (group, weight) = (self.grading.group().clone(), Some(Weight::TotalDegree));
        let mut algebra = Algebra { ambient: ring, valuations, group, weight, members: Vec::new() };
        for generator in self.own_generators()?.iter().chain(start) {
            let reduced = generator.polynomial.reduce(reduction).ok_or(Failure::Unlucky)?;
            let member = algebra.member(reduced, self.weighted_degree(generator)?, budget)?;
            if !algebra.is_combination(&member, budget)? {
                algebra.push(member, budget)?;
            }
        }
        Ok(algebra)
    }

    /// Exact generators at the places and, if those are all, the proof and the relations.
    fn certify(
        &self,
        places: Outcome<Vec<Place>>,
        valuations: &[LinearValuation],
        reduction: &Reduction,
        budget: &Budget,
    ) -> Result<Outcome<ReesAlgebra>, Failure> {
        let (is_cut_short, grace) = (budget.check().is_err(), Budget::unlimited().with_time_limit(GRACE));
        let mut lift = Lift::new(self, valuations, reduction, if is_cut_short { &grace } else { budget })
            .ok_or(Failure::Unlucky)?;
        let mut whole = 0;
        let lifted = tracing::info_span!("lift generators").in_scope(|| {
            places.found().chunk_by(|a, b| a.0[0] == b.0[0]).try_for_each(|places| {
                whole = places[0].0[0] as u32 - 1;
                lift.extend(places)
            })
        });
        let (stop, whole) = match (places, lifted) {
            (Outcome::Partial(part), Ok(())) => (part.stop, part.whole_to_degree),
            (Outcome::Partial(part), Err(_)) if is_cut_short => (part.stop, None),
            (Outcome::Complete(_), Ok(())) => {
                let basis = lift.reduced.prove(self, budget);
                match basis
                    .and_then(|basis| lift.reduced.exact_relations(self, &basis, &lift.generators, budget))
                {
                    Ok(relations) => {
                        return Ok(Outcome::Complete(ReesAlgebra { generators: lift.generators, relations }));
                    }
                    Err(Failure::Stopped(stop)) => (stop, Some(whole + 1)),
                    Err(failure) => return Err(failure),
                }
            }
            (_, Err(Failure::Stopped(stop))) => (budget.check().err().unwrap_or(stop), Some(whole)),
            (_, Err(failure)) => return Err(failure),
        };
        Ok(Outcome::partial(ReesAlgebra { generators: lift.generators, relations: Vec::new() }, stop, whole))
    }
}

/// The exact generators so far.
struct Lift<'a> {
    algebra: &'a KnownAlgebra<'a>,
    curves: Curves,
    /// The algebra's own generators.
    samples: Samples,
    lifter: Lifter<'a>,
    reduced: Reduced<'a>,
    generators: Vec<Generator>,
    budget: &'a Budget,
}

impl<'a> Lift<'a> {
    fn new(
        algebra: &'a KnownAlgebra<'a>,
        valuations: &'a [LinearValuation],
        reduction: &Reduction,
        budget: &'a Budget,
    ) -> Option<Self> {
        let (curves, reduced) =
            (Curves::new(algebra, valuations, reduction)?, Reduced::new(valuations, reduction)?);
        let samples = Samples::new(reduced.samples.points().clone(), curves.generators().to_vec());
        let lifter = Lifter::new(algebra, valuations, reduction, budget);
        Some(Self { algebra, curves, samples, lifter, reduced, generators: Vec::new(), budget })
    }

    /// Lifts the generators of one total degree.
    fn extend(&mut self, places: &[Place]) -> Result<(), Failure> {
        let dimension = |degree: &Degree| Ok::<_, Stop>(self.algebra.dimension(degree));
        let mut spans =
            Spans::new(&self.samples, &self.algebra.grading, dimension, self.budget).with_all_generators();
        let mut recipes = Vec::new();
        for piece in places.chunk_by(|a, b| a.0 == b.0) {
            let mut basis = spans.full_basis(&piece[0].0)?.ok_or(Failure::Unlucky)?.to_vec();
            basis.sort();
            recipes.extend(self.recipes(piece, &basis)?);
        }
        let generators = self.lifter.lift(&recipes.iter().collect::<Vec<_>>())?;
        self.reduced.extend(self.algebra, &generators, self.budget)?;
        self.generators.extend(generators);
        Ok(())
    }

    /// At each place of one piece, the rows that complement the other generators' products.
    fn recipes(&self, places: &[Place], basis: &[Monomial]) -> Result<Vec<Recipe>, Failure> {
        let (field, degree, points) = (self.curves.field(), &places[0].0, basis.len() + SPARE_POINTS);
        let curves = vec![points; self.reduced.values.len()];
        let expand = |i: usize| {
            let limit = places.iter().map(|(_, values)| values[i]).max().unwrap_or(0);
            let (expansion, weights) = self.curves.expand(i, basis, (points, limit), self.budget)?;
            Ok((expansion.transpose(), weights))
        };
        let expansions: Vec<_> = (0..curves.len()).map(expand).collect::<Result<_, Stop>>()?;
        let products = monomials_of_degree(&self.reduced.grading(self.algebra)?, degree, self.budget)?;
        let (axes, mut recipes) = (self.samples.evaluate(basis, points), Vec::<Recipe>::new());
        for (_, values) in places {
            let is_inside = |own: Vec<i64>| own.iter().zip(values).all(|(own, least)| own >= least);
            let products = products
                .iter()
                .filter(|m| is_inside(self.reduced.values.iter().map(|row| m.weight(row)).collect()));
            let mut span = Span::new(points);
            for product in products {
                self.budget.check()?;
                span.insert(field, self.reduced.samples.evaluate([product], points).row(0));
            }
            for higher in recipes.iter().filter(|recipe| is_inside(recipe.values.clone())) {
                span.insert(field, &axes.combine_rows(field, &higher.vector));
            }
            let conditions = expansions.iter().zip(values).flat_map(|((functionals, weights), least)| {
                functionals.rows().take(weights.partition_point(|weight| weight < least))
            });
            let echelon = Matrix::from_rows(basis.len(), conditions).echelon_within(field, self.budget)?;
            for (row, vector) in echelon.kernel(field).rows().enumerate() {
                if span.insert(field, &axes.combine_rows(field, vector)) {
                    let (degree, basis, ends) =
                        (degree.clone(), basis.to_vec(), echelon.free_columns().to_vec());
                    recipes.push(Recipe {
                        degree,
                        basis,
                        curves: curves.clone(),
                        values: values.clone(),
                        ends,
                        row,
                        vector: vector.to_vec(),
                    });
                }
            }
        }
        Ok(recipes)
    }
}

/// Modulo a prime, a hypothesis that holds exactly can fail.
impl From<BasisError> for Failure {
    fn from(error: BasisError) -> Self {
        if let BasisError::Stopped(stop) = error { Self::Stopped(stop) } else { Self::Unlucky }
    }
}
