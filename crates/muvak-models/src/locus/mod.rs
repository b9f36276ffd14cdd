//! Locally closed sets over Q(ζ), for equations in which most unknowns are polynomials in a few.
//!
//! A [`Locus`] solves for every unknown that it can, and keeps a Gröbner basis in the remaining
//! *parameters*: mostly none, or one equation of a plane curve. Functions that must not vanish are
//! only listed. The usual equation w·f = 1 is added as a last resort, because the inverse of f has
//! far longer coefficients than anything else here.

mod buchberger;
mod evaluator;
mod function;
mod monomial;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;

use evaluator::Evaluator;
pub(crate) use function::{Arithmetic, Function, Sum};
pub(crate) use monomial::Monomial;

/// An equation that a substitution would raise above this degree waits until the others are solved.
/// By then it is mostly 0, and is far cheaper to evaluate.
const LOW_DEGREE: u32 = 4;

/// The points at which some equations hold, and some functions are not 0.
#[derive(Clone)]
pub(crate) struct Locus<'a> {
    pub(crate) arithmetic: Arithmetic<'a>,
    /// The increasing unknowns that are not solved for.
    parameters: Vec<u32>,
    /// The other unknowns, in terms of the parameters.
    solved: BTreeMap<u32, Function>,
    basis: Vec<Function>,
    /// The functions that are not 0 at any point, but for constants.
    units: Vec<Function>,
}

impl<'a> Locus<'a> {
    /// All points, with these increasing unknowns as coordinates.
    pub(crate) fn space(arithmetic: Arithmetic<'a>, unknowns: Vec<u32>) -> Self {
        Self {
            arithmetic,
            parameters: unknowns,
            solved: BTreeMap::new(),
            basis: Vec::new(),
            units: Vec::new(),
        }
    }

    /// An unknown, in normal form.
    pub(crate) fn coordinate(&self, unknown: u32) -> Function {
        let parameter = || self.arithmetic.term(Monomial::variable(unknown), self.arithmetic.field.one());
        self.solved.get(&unknown).cloned().unwrap_or_else(parameter)
    }

    /// What brings polynomials in all unknowns to normal form.
    pub(crate) fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(self.arithmetic, &self.solved, &self.basis)
    }

    /// The normal form of a polynomial in the parameters.
    pub(crate) fn reduce(&self, sum: Sum) -> Result<Function, Stop> {
        self.arithmetic.reduce(sum, &self.basis)
    }

    /// Removes the zeros of a normal form other than 0.
    pub(crate) fn invert(&mut self, f: &Function) {
        if f.degree() > 0 {
            let f = self.arithmetic.scaled(f, &self.arithmetic.leading_inverse(f));
            if !self.units.contains(&f) {
                self.units.push(f);
            }
        }
    }

    /// The common zeros of normal forms, unless it is plain that there are none. Only the
    /// [`dimension`](Self::dimension) tells for sure.
    pub(crate) fn cut(&self, mut equations: Vec<Function>) -> Result<Option<Self>, Stop> {
        let (mut locus, mut waiting) = (self.clone(), Vec::new());
        while !equations.is_empty() {
            let Some(postponed) = locus.impose(equations)? else { return Ok(None) };
            waiting.extend(postponed);
            equations = locus.simplest_remainders(&mut waiting)?;
        }
        Ok(Some(locus))
    }

    /// Takes the `waiting` equations by their degree in the parameters, until some have normal forms other than 0, and
    /// returns those. They make the locus smaller, and so the later ones far cheaper.
    fn simplest_remainders(&self, waiting: &mut Vec<Function>) -> Result<Vec<Function>, Stop> {
        let degree_of = |f: &Function| f.degree_with(|x| self.solved.get(&x).map_or(1, Function::degree));
        waiting.sort_by_cached_key(|f| Reverse(degree_of(f)));
        let (mut evaluator, mut remainders, mut degree) = (self.evaluator(), Vec::new(), 0);
        while let Some(f) = waiting.pop_if(|f| remainders.is_empty() || degree_of(f) == degree) {
            degree = degree_of(&f);
            remainders.extend(Some(evaluator.normal_form(&f)?).filter(|f| !f.is_zero()));
        }
        Ok(remainders)
    }

    /// The dimension, or `None` if there is no point.
    ///
    /// It is that of the equations' solutions, unless a unit vanishes on one of their largest components.
    pub(crate) fn dimension(&self) -> Result<Option<usize>, Stop> {
        let closed = Self { solved: BTreeMap::new(), units: Vec::new(), ..self.clone() };
        let dimension = closed.dimension_of_solutions()?;
        if self.basis.is_empty() {
            return Ok(Some(dimension));
        }
        if dimension == 0 {
            return Ok((!self.units_are_nilpotent()?).then_some(0));
        }
        for (place, unit) in self.units.iter().enumerate() {
            if let Some(zeros) = closed.cut(vec![unit.clone()])?
                && zeros.dimension_of_solutions()? == dimension
            {
                return self.with_inverse(place)?.map_or(Ok(None), |locus| locus.dimension());
            }
        }
        Ok(Some(dimension))
    }

    /// Adds equations, and returns those that are left for later, unless there is plainly no point.
    fn impose(&mut self, new: Vec<Function>) -> Result<Option<Vec<Function>>, Stop> {
        let (arithmetic, mut postponed) = (self.arithmetic, Vec::new());
        // Each equation, with the form in which it came.
        let with_origins =
            |all: Vec<Function>| -> Vec<_> { all.into_iter().map(|f| (f.clone(), f)).collect() };
        let mut equations = with_origins([new, std::mem::take(&mut self.basis)].concat());
        let mut is_basis = false;
        loop {
            arithmetic.budget.check()?;
            equations.retain(|(f, _)| !f.is_zero());
            equations.iter_mut().for_each(|(f, _)| is_basis &= !self.cancel_units(f));
            if equations.iter().any(|(f, _)| f.is_invertible()) || self.units.iter().any(Function::is_zero) {
                return Ok(None);
            }
            if let Some((place, unknown)) = simplest_solvable(equations.iter().map(|(f, _)| f)) {
                let value = solve_for(arithmetic, equations.swap_remove(place).0, unknown);
                let swells = |(f, _): &mut (Function, _)| {
                    f.degree_with(|x| if x == unknown { value.degree() } else { 1 })
                        > f.degree().max(LOW_DEGREE).into()
                };
                postponed.extend(equations.extract_if(.., swells).map(|(_, origin)| origin));
                let functions = equations
                    .iter_mut()
                    .map(|(f, _)| f)
                    .chain(self.solved.values_mut())
                    .chain(&mut self.units);
                functions.into_iter().try_for_each(|f| arithmetic.substitute(f, unknown, &value))?;
                self.parameters.retain(|&parameter| parameter != unknown);
                self.solved.insert(unknown, value);
                is_basis = false;
                continue;
            }
            let unsolvable: Vec<_> = equations.into_iter().map(|(f, _)| f).collect();
            if is_basis || unsolvable.is_empty() {
                return Ok(self.take_basis(unsolvable)?.then_some(postponed));
            }
            equations =
                with_origins(buchberger::basis(arithmetic, unsolvable, &|f| _ = self.cancel_units(f))?);
            is_basis = true;
        }
    }

    /// Takes a Gröbner basis as the equations, and brings all functions to normal form. Returns false
    /// if a unit becomes 0.
    fn take_basis(&mut self, basis: Vec<Function>) -> Result<bool, Stop> {
        self.basis = basis;
        if !self.basis.is_empty() {
            let nothing_solved = BTreeMap::new();
            let mut evaluator = Evaluator::new(self.arithmetic, &nothing_solved, &self.basis);
            for f in self.solved.values_mut().chain(&mut self.units) {
                *f = evaluator.normal_form(f)?;
            }
        }
        let units = std::mem::take(&mut self.units);
        units.iter().for_each(|unit| self.invert(unit));
        Ok(!units.iter().any(Function::is_zero))
    }

    /// Divides by the parameters that divide a unit, and tells whether there were any.
    fn cancel_units(&self, f: &mut Function) -> bool {
        let least =
            |f: &Function, variable| f.terms.iter().map(|(m, _)| m.exponent(variable)).min().unwrap_or(0);
        let Some((last, _)) = f.terms.last() else { return false };
        let common = last.lowered(|x| match least(f, x.variable) {
            exponent if exponent > 0 && self.units.iter().any(|unit| least(unit, x.variable) > 0) => exponent,
            _ => 0,
        });
        if common.degree() > 0 {
            f.terms.iter_mut().for_each(|(monomial, _)| *monomial = monomial.over(&common));
        }
        common.degree() > 0
    }

    /// The same points, with the inverse of a unit as a further coordinate.
    fn with_inverse(&self, place: usize) -> Result<Option<Self>, Stop> {
        let (arithmetic, mut locus) = (self.arithmetic, Self { solved: BTreeMap::new(), ..self.clone() });
        let inverse = self.parameters.last().map_or(0, |last| last + 1);
        locus.parameters.push(inverse);
        let mut equation = Sum::default();
        arithmetic.add_product(&mut equation, &locus.coordinate(inverse), &locus.units.swap_remove(place))?;
        arithmetic.add_term(&mut equation, Monomial::default(), &arithmetic.field.integer(-1));
        locus.cut(vec![locus.reduce(equation)?])
    }

    /// Whether the product of the units vanishes at each of finitely many solutions.
    fn units_are_nilpotent(&self) -> Result<bool, Stop> {
        let multiply = |f: Function, g: &Function| self.arithmetic.product(&f, g, &self.basis);
        let mut power = self.units.iter().try_fold(self.arithmetic.one(), multiply)?;
        // A nilpotent element lies in the maximal ideal of each solution, whose power by the
        // dimension of the algebra is 0.
        let (mut exponent, enough) = (1, self.standard_monomials(&Monomial::default(), 0)?);
        while exponent < enough && power.degree() > 0 {
            power = self.arithmetic.product(&power, &power, &self.basis)?;
            exponent *= 2;
        }
        Ok(power.is_zero())
    }

    /// The number of monomials outside the leading ideal that are `start` times parameters from `first` on.
    fn standard_monomials(&self, start: &Monomial, first: usize) -> Result<u64, Stop> {
        let Some(&parameter) = self.parameters.get(first) else { return Ok(1) };
        let (mut monomial, mut count) = (start.clone(), 0);
        while !self.basis.iter().any(|g| g.leading().divides(&monomial)) {
            self.arithmetic.budget.check()?;
            count += self.standard_monomials(&monomial, first + 1)?;
            monomial = monomial.times(&Monomial::variable(parameter))?;
        }
        Ok(count)
    }

    /// The dimension of the leading ideal.
    fn dimension_of_solutions(&self) -> Result<usize, Stop> {
        let mut codimension = self.parameters.len();
        least_cover(&self.basis, &mut Vec::new(), &mut codimension, self.arithmetic.budget)?;
        Ok(self.parameters.len() - codimension)
    }
}

/// The simplest equation c·x + g = 0 in which g is free of the unknown x, by its place, and x.
fn simplest_solvable<'f>(equations: impl Iterator<Item = &'f Function>) -> Option<(usize, u32)> {
    let unknown = |f: &Function| {
        let linear =
            f.terms.iter().rev().filter(|(m, _)| m.degree() == 1).map(|(m, _)| m.factors()[0].variable);
        linear.into_iter().find(|&x| f.terms.iter().filter(|(m, _)| m.exponent(x) > 0).count() == 1)
    };
    let solvable = equations.enumerate().filter_map(|(place, f)| Some((f.size(), place, unknown(f)?)));
    solvable.min().map(|(_, place, unknown)| (place, unknown))
}

fn solve_for(arithmetic: Arithmetic, mut equation: Function, unknown: u32) -> Function {
    let place = equation.terms.iter().position(|(m, _)| m.exponent(unknown) > 0).expect("the unknown occurs");
    let own = Function { terms: vec![equation.terms.remove(place)] };
    arithmetic.scaled(&equation, &arithmetic.field.neg(&arithmetic.leading_inverse(&own)))
}

/// Lowers `best` to the least size of a set of variables that extends `chosen` and meets all leading monomials.
fn least_cover(
    basis: &[Function],
    chosen: &mut Vec<u32>,
    best: &mut usize,
    budget: &Budget,
) -> Result<(), Stop> {
    let missed = basis.iter().map(Function::leading).filter(|m| chosen.iter().all(|&x| m.exponent(x) == 0));
    let Some(monomial) = missed.min_by_key(|m| m.factors().len()) else {
        *best = chosen.len().min(*best);
        return Ok(());
    };
    budget.check()?;
    for x in monomial.factors() {
        if chosen.len() + 1 < *best {
            chosen.push(x.variable);
            least_cover(basis, chosen, best, budget)?;
            chosen.pop();
        }
    }
    Ok(())
}
