//! The choice of seeds and denominators for test (a). A poor choice costs only time.

use std::collections::BTreeSet;

use muvak_field::Span;
use muvak_poly::{Degree, Monomial, PolynomialRing};

use super::Failure;
use super::single::Single;
use crate::graded::spans::Spans;

/// A homogeneous element of Q that is to be inverted.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Denominator {
    pub(super) terms: Vec<(Monomial, u32)>,
}

impl Denominator {
    fn of_variable(j: usize) -> Self {
        Self { terms: vec![(Monomial::default().times_variable(j), 1)] }
    }

    pub(super) fn variable(&self) -> Option<usize> {
        let [(monomial, _)] = &self.terms[..] else { return None };
        monomial.factors().next().map(|(j, _)| j).filter(|_| monomial.degree() == 1)
    }
}

/// Variables of Q from which all others follow, once the denominators are inverted.
#[derive(Default)]
pub(super) struct Chart {
    pub(super) seeds: Vec<usize>,
    /// The rank of the Jacobian of the seeds' images at a point. In any characteristic, that many are independent.
    pub(super) rank: usize,
    pub(super) denominators: Vec<Denominator>,
}

struct Builder<'a, D> {
    single: &'a Single<'a>,
    spans: Spans<'a, D>,
    /// The variables that are known to be regular.
    regular: &'a [bool],
    chart: Chart,
    known: Vec<usize>,
}

impl Chart {
    /// Goes through the variables from the lightest up, and makes a seed of each that does not follow.
    pub(super) fn find(single: &Single, regular: &[bool]) -> Result<Self, Failure> {
        let forms = single.forms();
        let spans = Spans::new(
            forms,
            &single.grading,
            |degree| single.injective_dimension(degree),
            single.claim.budget,
        );
        let mut builder = Builder { single, spans, regular, chart: Self::default(), known: Vec::new() };
        let weight = |j: usize| single.grading.degrees()[j][0];
        let linear: Vec<Monomial> = single.basis.leading_monomials().filter(|m| m.degree() == 1).collect();
        let mut unknown: Vec<usize> =
            (0..regular.len()).filter(|&j| linear.iter().all(|m| m.exponent(j) == 0)).collect();
        unknown.sort_by_key(|&j| weight(j));
        let heaviest = unknown.last().map_or(0, |&j| weight(j));
        let ring = PolynomialRing::numbered(
            *forms.field(),
            'x',
            forms.polynomials().first().map_or(0, |f| f.variable_count()),
        );
        let partial =
            |j: usize, i| forms.points().evaluate(&ring.derivative(&forms.polynomials()[j], i), 0..1)[0];
        let gradient = |j| (0..ring.variable_count()).map(|i| partial(j, i)).collect::<Vec<_>>();
        let mut tangents = Span::new(ring.variable_count());
        while let Some(&lightest) = unknown.first() {
            let class = &unknown[..unknown.partition_point(|&j| weight(j) == weight(lightest))];
            let mut next = builder.follow_cheaply(class)?;
            if next.is_none()
                && !(tangents.dimension() < ring.variable_count()
                    && tangents.insert(forms.field(), &gradient(lightest)))
            {
                // One relation among the seeds is cheap, and a second one is worth a longer search.
                let limit = if builder.chart.seeds.len() == tangents.dimension() { 0 } else { 3 * heaviest };
                next = builder.follow_with_new_denominator(class, limit)?;
            }
            builder.chart.seeds.extend(next.is_none().then_some(lightest));
            let next = next.unwrap_or(lightest);
            unknown.retain(|&j| j != next);
            builder.known.push(next);
            builder.spans.activate(next);
        }
        let Self { mut seeds, denominators, .. } = builder.chart;
        if seeds.len() > tangents.dimension() + 1 {
            // The relations among all light variables have lower degrees than those among a few of them.
            let top = seeds.iter().map(|&j| weight(j)).max();
            seeds = builder.known.into_iter().filter(|&j| Some(weight(j)) <= top).collect();
        }
        let weights: Vec<i64> =
            denominators.iter().map(|u| single.grading.degree_of_product(&u.terms[0].0)[0]).collect();
        tracing::debug!(?seeds, denominators = ?weights, "found a chart");
        Ok(Self { seeds, rank: tangents.dimension(), denominators })
    }
}

impl<D: FnMut(&Degree) -> Result<usize, Failure>> Builder<'_, D> {
    /// One of the `candidates` that follows with a denominator that is in use or is a variable.
    fn follow_cheaply(&mut self, candidates: &[usize]) -> Result<Option<usize>, Failure> {
        let mut variables = self.known.clone();
        variables.sort_by_key(|&j| !self.regular[j]);
        let fresh = variables
            .into_iter()
            .map(Denominator::of_variable)
            .filter(|u| !self.chart.denominators.contains(u));
        let all: Vec<Denominator> = self.chart.denominators.iter().cloned().chain(fresh).collect();
        for (index, denominator) in all.into_iter().enumerate() {
            for &j in candidates {
                let product: Vec<_> =
                    denominator.terms.iter().map(|(m, c)| (m.times_variable(j), *c)).collect();
                if self.spans.contains(&product)? {
                    self.chart
                        .denominators
                        .extend((index >= self.chart.denominators.len()).then_some(denominator));
                    return Ok(Some(j));
                }
            }
        }
        Ok(None)
    }

    /// One of the `candidates` that is a fraction of known elements, with a denominator of least weight up to `limit`.
    fn follow_with_new_denominator(
        &mut self,
        candidates: &[usize],
        limit: i64,
    ) -> Result<Option<usize>, Failure> {
        let grading = &self.single.grading;
        let steps: BTreeSet<Degree> = self.known.iter().map(|&j| grading.degrees()[j].clone()).collect();
        let mut degrees = steps.clone();
        while let Some(degree) = degrees.pop_first().filter(|degree| degree[0] <= limit) {
            for &j in candidates {
                if let Some(terms) = self.spans.denominator(&degree, j)? {
                    self.adopt(terms);
                    return Ok(Some(j));
                }
            }
            degrees.extend(steps.iter().map(|step| grading.group().add(&degree, step)));
        }
        Ok(None)
    }

    /// A monomial is regular if its variables are, and they serve later steps too.
    fn adopt(&mut self, terms: Vec<(Monomial, u32)>) {
        let parts = match &terms[..] {
            [(monomial, _)] => monomial.factors().map(|(j, _)| Denominator::of_variable(j)).collect(),
            _ => vec![Denominator { terms }],
        };
        for part in parts {
            if !self.chart.denominators.contains(&part) {
                self.chart.denominators.push(part);
            }
        }
    }
}
