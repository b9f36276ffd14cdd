//! The order in which test (a) adds the variables, and what it inverts. A poor choice costs only time.

use std::collections::BTreeSet;

use muvak_budget::Stop;
use muvak_field::{Field, Matrix, Span};

use muvak_poly::{Degree, Monomial, Polynomial, PolynomialRing};
use num_integer::Integer;

use super::fibre::{Equation, Fibre};
use super::initial_ring::{InitialRing, Terms};
use super::subring::Subring;
use crate::failure::Failure;

/// More variables than this are rarely a regular sequence.
const SMALL_BASE: usize = 2;

/// A homogeneous element of Q that is to be inverted.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Denominator {
    pub(super) terms: Terms,
    /// Independent variables over which it is algebraic, if they are few, and together lighter than it.
    pub(super) base: Option<BTreeSet<usize>>,
    /// The weight of that base, or else its own. The time to show it regular grows steeply with this. 0 for a variable.
    cost: i64,
}

impl Denominator {
    fn of_variable(j: usize) -> Self {
        Self { terms: vec![(Monomial::default().times_variable(j), 1)], base: None, cost: 0 }
    }

    pub(super) fn variable(&self) -> Option<usize> {
        let [(monomial, _)] = &self.terms[..] else { return None };
        monomial.factors().next().map(|(j, _)| j).filter(|_| monomial.degree() == 1)
    }
}

/// What is left to prove for φ to be injective.
#[derive(Default)]
pub(super) struct Localization {
    /// φ must be injective on the subring of these variables.
    pub(super) seeds: Vec<usize>,
    /// The rank of the Jacobian of their tagged images at a point. In any characteristic, that many are independent.
    pub(super) rank: usize,
    /// These must be regular.
    pub(super) denominators: Vec<Denominator>,
    /// The highest weight of an equation.
    reach: i64,
}

struct Builder<'a, 'b> {
    ring: &'a InitialRing<'a>,
    subring: &'b mut Subring<'a>,
    /// The variables that are known to be regular.
    regular: &'b [bool],
    found: Localization,
    known: Vec<usize>,
    /// The variables that Q needs and that have not been added, by layer and then by weight.
    unknown: Vec<usize>,
    /// For each variable, the differential of its tagged image at a point.
    jacobian: &'b Matrix<u32>,
    tangents: Span<u32>,
    /// A coordinate of the degree by which the variables are taken first, and which is 0 on all polynomial denominators.
    layers: Option<usize>,
    /// For each known variable, the free ones over which it is algebraic.
    bases: Vec<BTreeSet<usize>>,
}

impl Localization {
    /// Seeds with at most one relation or else, with no seeds, an equation for each variable that is not free.
    /// `None` if an equation is not found up to the weight `reach`, guided by the point with this index.
    pub(super) fn find(ring: &InitialRing, point: usize, reach: i64) -> Result<Option<Self>, Failure> {
        let (jacobian, regular) = (jacobian(ring, point), ring.basis.free_variables());
        let mut subring = Subring::new(ring);
        let mut found = Builder::new(ring, &mut subring, &regular, &jacobian, None).with_seeds()?;
        if found.seeds.len() > found.rank + 1 {
            let mut tower = |layers, reach| {
                subring.clear();
                Builder::new(ring, &mut subring, &regular, &jacobian, layers).with_equations(point, reach)
            };
            let Some(plain) = tower(None, reach)? else { return Ok(None) };
            found = plain;
            // Denominators in the lowest layer are algebraic over few variables, which may be a regular sequence.
            // Those exclude the lightest variables from the cut, so they must be clearly lighter.
            for coordinate in layerings(ring) {
                if found.cost() > 0 {
                    let layered = tower(Some(coordinate), found.reach)?;
                    found = layered.filter(|other| 2 * other.cost() <= found.cost()).unwrap_or(found);
                }
            }
        }
        let weights: Vec<i64> =
            found.denominators.iter().map(|u| ring.grading.degree_of_product(&u.terms[0].0)[0]).collect();
        tracing::debug!(seeds = ?found.seeds, denominators = ?weights, "found a localization");
        Ok(Some(found))
    }

    fn cost(&self) -> i64 {
        self.denominators.iter().map(|u| u.cost).max().unwrap_or(0)
    }
}

/// The coordinates of the algebra's own degree that are 0 on some variables, and positive on the others.
fn layerings(ring: &InitialRing) -> Vec<usize> {
    let grading = ring.claim.generators.grading();
    let is_layering = |&c: &usize| {
        grading.group().moduli()[c] == 0 && grading.degrees().iter().map(|degree| degree[c]).min() == Some(0)
    };
    (1..grading.group().moduli().len()).filter(is_layering).collect()
}

/// For each variable, the derivatives of its image at a point: by the ambient variables, and then by
/// the logarithm of a tag for each coordinate of the degree, which is 0 for a finite one.
fn jacobian(ring: &InitialRing, point: usize) -> Matrix<u32> {
    let (forms, field, moduli) = (ring.forms(), ring.forms().field(), ring.grading.group().moduli());
    let count = forms.polynomials().first().map_or(0, |f| f.variable_count());
    let ambient = PolynomialRing::numbered(*field, 'x', count);
    let at_point = |f: &Polynomial<u32>| forms.points().evaluate(f, point..point + 1)[0];
    let row = |(form, degree): (&Polynomial<u32>, &Degree)| {
        let value = at_point(form);
        let tags = degree
            .iter()
            .zip(moduli)
            .map(|(&d, &n)| field.mul(&value, &field.integer(d * i64::from(n == 0))));
        (0..count).map(|i| at_point(&ambient.derivative(form, i))).chain(tags).collect::<Vec<_>>()
    };
    Matrix::from_rows(count + moduli.len(), forms.polynomials().iter().zip(ring.grading.degrees()).map(row))
}

impl<'a, 'b> Builder<'a, 'b> {
    fn new(
        ring: &'a InitialRing,
        subring: &'b mut Subring<'a>,
        regular: &'b [bool],
        jacobian: &'b Matrix<u32>,
        layers: Option<usize>,
    ) -> Self {
        let mut unknown = ring.variables();
        unknown.sort_by_key(|&j| layers.map(|c| ring.grading.degrees()[j][c]));
        Self {
            ring,
            subring,
            regular,
            found: Localization::default(),
            known: Vec::new(),
            unknown,
            layers,
            bases: vec![BTreeSet::new(); ring.values().len()],
            jacobian,
            tangents: Span::new(jacobian.width()),
        }
    }

    /// Makes a seed of each variable that does not follow cheaply.
    fn with_seeds(mut self) -> Result<Localization, Failure> {
        while let Some(&lightest) = self.unknown.first() {
            let next = self.follow_cheaply()?.map(|(j, _)| j);
            if next.is_none() {
                self.is_transcendental(lightest);
                self.found.seeds.push(lightest);
            }
            self.add(next.unwrap_or(lightest));
        }
        Ok(Localization { rank: self.tangents.dimension(), ..self.found })
    }

    /// Adds each variable freely or by its minimal equation, which leaves no seeds.
    fn with_equations(mut self, point: usize, reach: i64) -> Result<Option<Localization>, Failure> {
        let (ring, echelon) = (self.ring, self.jacobian.echelon(self.ring.forms().field()));
        let count = self.jacobian.width() - ring.grading.group().moduli().len();
        let essential: Vec<usize> =
            echelon.pivots().iter().filter_map(|column| column.checked_sub(count)).collect();
        let mut fibre = Fibre::new(ring.forms(), &ring.grading, &essential, point, ring.claim.budget);
        while !self.unknown.is_empty() {
            let (next, equation) = if let Some((j, degree)) = self.follow_cheaply()? {
                let coefficients = self.subring.equation(&degree, j, 1, 1)?.ok_or(Failure::Unlucky)?;
                (j, Some(Equation { step: 1, coefficients }))
            } else if let Some(j) = self.class().into_iter().find(|&j| self.is_transcendental(j)) {
                (j, None)
            } else {
                let Some((j, equation)) = self.minimal_equation(&mut fibre, reach)? else { return Ok(None) };
                self.invert(equation.coefficients[equation.degree() as usize].clone());
                (j, Some(equation))
            };
            fibre.push(next, equation.as_ref())?;
            self.bases[next] = equation.map_or([next].into(), |e| self.base_of(&e.coefficients.concat()));
            self.add(next);
        }
        Ok(Some(self.found))
    }

    fn layer(&self, variable: usize) -> i64 {
        self.layers.map_or(0, |c| self.ring.grading.degrees()[variable][c])
    }

    /// The lightest of the unknown variables in the lowest layer that has any.
    fn class(&self) -> Vec<usize> {
        let place = |j: usize| (self.layer(j), self.ring.weight(j));
        self.unknown.iter().copied().take_while(|&j| place(j) == place(self.unknown[0])).collect()
    }

    /// Free variables over which an element of the subring is algebraic.
    fn base_of(&self, terms: &Terms) -> BTreeSet<usize> {
        terms.iter().flat_map(|(m, _)| m.factors()).flat_map(|(j, _)| &self.bases[j]).copied().collect()
    }

    fn add(&mut self, variable: usize) {
        self.unknown.retain(|&j| j != variable);
        self.known.push(variable);
        self.subring.adjoin(variable);
    }

    /// Whether the variable's differential is independent of those that were accepted before.
    fn is_transcendental(&mut self, variable: usize) -> bool {
        self.tangents.insert(self.ring.forms().field(), self.jacobian.row(variable))
    }

    /// The order of the variable's degree modulo those of the known ones, or 0. It divides each exponent in an equation.
    fn step(&self, variable: usize) -> Result<u32, Stop> {
        let relations =
            self.ring.grading.select([variable].into_iter().chain(self.known.iter().copied())).relations();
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
            .filter(|u| !self.found.denominators.contains(u));
        let (all, class): (Vec<_>, _) =
            (self.found.denominators.iter().cloned().chain(fresh).collect(), self.class());
        for (denominator, &j) in all.iter().flat_map(|u| class.iter().map(move |j| (u, j))) {
            let product: Terms = denominator.terms.iter().map(|(m, c)| (m.times_variable(j), *c)).collect();
            if self.subring.contains(&product)? {
                self.invert(denominator.terms.clone());
                return Ok(Some((j, self.ring.grading.degree_of_product(&product[0].0))));
            }
        }
        Ok(None)
    }

    /// The minimal equation of least weight that any unknown variable has over the known ones.
    fn minimal_equation(
        &mut self,
        fibre: &mut Fibre,
        reach: i64,
    ) -> Result<Option<(usize, Equation)>, Failure> {
        let (group, degrees) = (self.ring.grading.group(), self.ring.grading.degrees());
        let mut queue = BTreeSet::new();
        for &j in self.unknown.iter().filter(|&&j| self.layer(j) == self.layer(self.unknown[0])) {
            let step = self.step(j)?;
            queue.extend(
                (step > 0).then(|| (group.add_multiple(&group.zero(), step.into(), &degrees[j]), j, step)),
            );
        }
        let mut most = vec![u32::MAX; degrees.len()];
        while let Some((degree, j, step)) = queue.pop_first().filter(|(degree, ..)| degree[0] <= reach) {
            if let Some(coefficients) = self.subring.equation(&degree, j, step, most[j])? {
                let equation = Equation { step, coefficients };
                most[j] = fibre.least_degree(j, &equation)?;
                let (weight, least) = (degree[0], most[j]);
                tracing::debug!(variable = j, step, degree = equation.degree(), least, weight, "an equation");
                if least == equation.degree() {
                    self.found.reach = self.found.reach.max(weight);
                    return Ok(Some((j, equation)));
                }
            }
            let multiples = self.known.iter().map(|&other| (other, 1)).chain([(j, step.into())]);
            queue.extend(
                multiples
                    .filter(|&(other, _)| self.layer(other) == 0)
                    .map(|(other, factor)| (group.add_multiple(&degree, factor, &degrees[other]), j, step)),
            );
        }
        Ok(None)
    }

    /// A monomial is regular if its variables are, and they serve later steps too.
    fn invert(&mut self, terms: Terms) {
        let parts = match &terms[..] {
            [(monomial, _)] => monomial.factors().map(|(j, _)| Denominator::of_variable(j)).collect(),
            _ => {
                let (base, own) = (self.base_of(&terms), self.ring.grading.degree_of_product(&terms[0].0)[0]);
                let weight = base.iter().map(|&j| self.ring.weight(j)).sum();
                match base.len() <= SMALL_BASE && weight < own {
                    true => vec![Denominator { terms, base: Some(base), cost: weight }],
                    false => vec![Denominator { terms, base: None, cost: own }],
                }
            }
        };
        for part in parts {
            if !self.found.denominators.contains(&part) {
                self.found.denominators.push(part);
            }
        }
    }
}
