//! The order in which test (a) adds the variables, and what it inverts. A poor choice costs only time.

use std::collections::BTreeSet;

use muvak_budget::Stop;
use muvak_field::Span;

use muvak_poly::{Degree, Monomial, PolynomialRing};
use num_integer::Integer;

use super::Failure;
use super::single::Single;
use super::tower::{Equation, Tower};
use crate::graded::spans::{Spans, Terms};

/// A homogeneous element of Q that is to be inverted.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Denominator {
    pub(super) terms: Terms,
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

/// What is left to prove for φ to be injective.
#[derive(Default)]
pub(super) struct Chart {
    /// φ must be injective on the subring of these variables.
    pub(super) seeds: Vec<usize>,
    /// The rank of the Jacobian of their images at a point. In any characteristic, that many are independent.
    pub(super) rank: usize,
    /// These must be regular.
    pub(super) denominators: Vec<Denominator>,
}

struct Builder<'a, D> {
    single: &'a Single<'a>,
    spans: &'a mut Spans<'a, D>,
    /// The variables that are known to be regular.
    regular: &'a [bool],
    chart: Chart,
    known: Vec<usize>,
    /// The variables that Q needs and that have not been added, by increasing weight.
    unknown: Vec<usize>,
    tangents: Span<u32>,
}

impl Chart {
    /// Tries for seeds with at most one relation, then for a tower, and settles for any seeds.
    pub(super) fn find(single: &Single, regular: &[bool]) -> Result<Self, Failure> {
        let spans = || {
            Spans::new(
                single.forms(),
                &single.grading,
                |degree| single.injective_dimension(degree),
                single.claim.budget,
            )
        };
        let mut chart = Builder::new(single, &mut spans(), regular).with_seeds()?;
        if chart.seeds.len() > chart.rank + 1 {
            if let Some(tower) = Builder::new(single, &mut spans(), regular).with_tower()? {
                chart = tower;
            } else {
                // The relations among all light variables have lower degrees than those among a few of them.
                let top = chart.seeds.iter().map(|&j| single.weight(j)).max();
                chart.seeds =
                    single.variables().into_iter().filter(|&j| Some(single.weight(j)) <= top).collect();
            }
        }
        let weights: Vec<i64> =
            chart.denominators.iter().map(|u| single.grading.degree_of_product(&u.terms[0].0)[0]).collect();
        tracing::debug!(seeds = ?chart.seeds, denominators = ?weights, "found a chart");
        Ok(chart)
    }
}

impl<'a, D: FnMut(&Degree) -> Result<usize, Failure>> Builder<'a, D> {
    fn new(single: &'a Single, spans: &'a mut Spans<'a, D>, regular: &'a [bool]) -> Self {
        let tangents = Span::new(single.forms().polynomials().first().map_or(0, |f| f.variable_count()));
        Self {
            single,
            spans,
            regular,
            chart: Chart::default(),
            known: Vec::new(),
            unknown: single.variables(),
            tangents,
        }
    }

    /// Makes a seed of each variable that does not follow cheaply.
    fn with_seeds(mut self) -> Result<Chart, Failure> {
        while let Some(&lightest) = self.unknown.first() {
            let next = self.follow_cheaply()?.map(|(j, _)| j);
            if next.is_none() {
                self.is_transcendental(lightest);
                self.chart.seeds.push(lightest);
            }
            self.add(next.unwrap_or(lightest));
        }
        Ok(Chart { rank: self.tangents.dimension(), ..self.chart })
    }

    /// Adds each variable freely or by its minimal equation, which leaves no seeds. `None` if a
    /// variable is transcendental by its degree alone.
    fn with_tower(mut self) -> Result<Option<Chart>, Failure> {
        let mut tower = Tower::new(self.single.forms(), &self.single.grading, self.single.claim.budget);
        while let Some(&lightest) = self.unknown.first() {
            let (next, equation) = if let Some((j, degree)) = self.follow_cheaply()? {
                let coefficients = self.spans.equation(&degree, j, 1, 1)?.ok_or(Failure::Unlucky)?;
                (j, Some(Equation { step: 1, coefficients }))
            } else if let Some(j) = self.class().into_iter().find(|&j| self.is_transcendental(j)) {
                (j, None)
            } else if self.step(lightest)? == 0 {
                return Ok(None);
            } else {
                let (j, equation) = self.minimal_equation(&mut tower)?;
                self.invert(equation.coefficients[equation.degree() as usize].clone());
                (j, Some(equation))
            };
            tower.push(next, equation.as_ref())?;
            self.add(next);
        }
        Ok(Some(self.chart))
    }

    /// The lightest of the unknown variables.
    fn class(&self) -> Vec<usize> {
        self.unknown
            .iter()
            .copied()
            .take_while(|&j| self.single.weight(j) == self.single.weight(self.unknown[0]))
            .collect()
    }

    fn add(&mut self, variable: usize) {
        self.unknown.retain(|&j| j != variable);
        self.known.push(variable);
        self.spans.activate(variable);
    }

    /// Whether the variable's differential is independent of those that were accepted before.
    fn is_transcendental(&mut self, variable: usize) -> bool {
        let (forms, form) = (self.single.forms(), &self.single.forms().polynomials()[variable]);
        let ring = PolynomialRing::numbered(*forms.field(), 'x', form.variable_count());
        let partial = |i| forms.points().evaluate(&ring.derivative(form, i), 0..1)[0];
        self.tangents.insert(forms.field(), &(0..form.variable_count()).map(partial).collect::<Vec<_>>())
    }

    /// The order of the variable's degree modulo those of the known ones, or 0. It divides each exponent in an equation.
    fn step(&self, variable: usize) -> Result<u32, Stop> {
        let relations =
            self.single.grading.select([variable].into_iter().chain(self.known.iter().copied())).relations();
        let order = relations.map_err(|_| Stop::Overflow)?.rows().fold(0, |order, row| row[0].gcd(&order));
        order.try_into().map_err(|_| Stop::Overflow)
    }

    /// A lightest variable that follows with a denominator that is in use or is a variable, and the degree of their product.
    fn follow_cheaply(&mut self) -> Result<Option<(usize, Degree)>, Failure> {
        let mut variables = self.known.clone();
        variables.sort_by_key(|&j| !self.regular[j]);
        let fresh = variables
            .into_iter()
            .map(Denominator::of_variable)
            .filter(|u| !self.chart.denominators.contains(u));
        let (all, class): (Vec<_>, _) =
            (self.chart.denominators.iter().cloned().chain(fresh).collect(), self.class());
        for (denominator, &j) in all.iter().flat_map(|u| class.iter().map(move |j| (u, j))) {
            let product: Terms = denominator.terms.iter().map(|(m, c)| (m.times_variable(j), *c)).collect();
            if self.spans.contains(&product)? {
                self.invert(denominator.terms.clone());
                return Ok(Some((j, self.single.grading.degree_of_product(&product[0].0))));
            }
        }
        Ok(None)
    }

    /// The minimal equation of least weight that any unknown variable has over the known ones.
    fn minimal_equation(&mut self, tower: &mut Tower) -> Result<(usize, Equation), Failure> {
        let (group, degrees) = (self.single.grading.group(), self.single.grading.degrees());
        let mut queue = BTreeSet::new();
        for &j in &self.unknown {
            let step = self.step(j)?;
            queue.extend(
                (step > 0).then(|| (group.add_multiple(&group.zero(), step.into(), &degrees[j]), j, step)),
            );
        }
        let mut most = vec![u32::MAX; degrees.len()];
        while let Some((degree, j, step)) = queue.pop_first() {
            if let Some(coefficients) = self.spans.equation(&degree, j, step, most[j])? {
                let equation = Equation { step, coefficients };
                most[j] = tower.least_degree(j, &equation)?;
                let (weight, least) = (degree[0], most[j]);
                tracing::debug!(variable = j, step, degree = equation.degree(), least, weight, "an equation");
                if least == equation.degree() {
                    return Ok((j, equation));
                }
            }
            let multiples = self.known.iter().map(|&other| (other, 1)).chain([(j, step.into())]);
            queue.extend(
                multiples
                    .map(|(other, factor)| (group.add_multiple(&degree, factor, &degrees[other]), j, step)),
            );
        }
        Err(Failure::Unlucky)
    }

    /// A monomial is regular if its variables are, and they serve later steps too.
    fn invert(&mut self, terms: Terms) {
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
