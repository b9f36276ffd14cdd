//! Traverso's use of a known series: it says in which degree leading monomials are missing, and how many.

use muvak_budget::{Budget, Stop};
use muvak_poly::Monomial;
use rayon::prelude::*;

use super::marks::{MarkedTerms, Marks};
use super::rules::{Colon, Rules};
use super::setting::{CompletionSetting, Cut};
use crate::interpolation::diagram::{Diagram, Set};
use crate::interpolation::goal::Goal;
use crate::interpolation::layout::degree_in;
use crate::interpolation::series::{LowTerms, SeriesImage, ValueAtHalf};

/// The series of so many sets are summed in one pass, since they share many nodes.
const SETS_PER_PASS: usize = 64;

/// The series outside the leading monomials found so far, less that of Q/(Y) if Y is regular.
pub(super) struct SeriesDeficit<'a> {
    setting: &'a CompletionSetting<'a>,
    goal: Goal<'a>,
    is_cut: Vec<bool>,
    /// A monomial in the piece of each element of Y.
    cut: Vec<Monomial>,
    diagram: Diagram,
    /// The monomials outside the first leading monomials.
    start: Set,
    /// Each later one takes away its products with what is outside its colon ideal. One diagram for
    /// all leading monomials would be many times larger.
    lost: Vec<(Monomial, Set)>,
    /// Those of the variables, by which the terms are counted.
    degrees: Vec<u64>,
    terms: LowTerms,
    /// The same with marks, once those are worth their time.
    marked: Option<(Marks, MarkedTerms)>,
}

impl<'a> SeriesDeficit<'a> {
    /// It knows no terms until it has [started](Self::start_from) and [counted](Self::count).
    pub(super) fn new(setting: &'a CompletionSetting<'a>, goal: Goal<'a>, cut: &Cut) -> Self {
        let is_cut = (0..setting.layout.variable_count()).map(|j| cut.variables.contains(&j)).collect();
        let variables = cut.variables.iter().map(|&j| Monomial::from_factors([(j, 1)]));
        let cut = variables.chain(cut.form.iter().map(|terms| terms[0].0.clone())).collect();
        Self {
            setting,
            goal,
            is_cut,
            cut,
            diagram: Diagram::new(setting.layout),
            start: Set::EMPTY,
            lost: Vec::new(),
            degrees: vec![1; setting.layout.variable_count()],
            terms: LowTerms::power(0, 0),
            marked: None,
        }
    }

    /// The degree from which on nothing is known.
    fn end(&self) -> usize {
        self.terms.end()
    }

    /// The lowest degree in which leading monomials are missing, and their number.
    pub(super) fn lowest(&self) -> Option<(u64, usize)> {
        self.terms.lowest().map(|(degree, count)| (degree as u64, count))
    }

    /// The marks, if they are kept, and the sum of those of the leading monomials that are missing in the lowest degree.
    pub(super) fn marks(&self, degree: u64) -> Option<(&Marks, u32)> {
        self.marked.as_ref().map(|(marks, terms)| (marks, terms.coefficient(degree)))
    }

    pub(super) fn has_marks(&self) -> bool {
        self.marked.is_some()
    }

    /// Keeps marks, if the goal is known for more gradings than one.
    pub(super) fn begin_marks(&mut self, budget: &Budget) -> Result<(), Stop> {
        let CompletionSetting { field, layout, order, .. } = self.setting;
        let mut gradings = layout.gradings();
        gradings.extend(order.rows.first().filter(|_| matches!(self.goal, Goal::Same(_))).cloned());
        let marks = Marks::new(*field, &self.degrees, &gradings);
        self.marked = self.marked_terms(&marks, self.end(), budget)?.map(|terms| (marks, terms));
        Ok(())
    }

    /// Takes all leading monomials anew. The terms must then be [counted](Self::count).
    pub(super) fn start_from(&mut self, basis: &Rules, budget: &Budget) -> Result<(), Stop> {
        self.lost.clear();
        self.start = self.diagram.outside(basis.leading(), |j| !self.is_cut[j], budget)?;
        Ok(())
    }

    /// Finds the terms below the degree `end`, for variables with these degrees. It keeps no marks.
    pub(super) fn count(&mut self, degrees: &[u64], end: usize, budget: &Budget) -> Result<(), Stop> {
        let step = |m: &Monomial| degree_in(degrees, m);
        let goal = || Ok(self.goal.low_terms(degrees, end, budget)?.modulo_regular(&self.of_cut(&step)));
        let terms = difference(|| self.standard(&LowTerms::power(0, end), degrees, &step, budget), goal)?;
        (self.degrees, self.terms, self.marked) = (degrees.to_vec(), terms, None);
        Ok(())
    }

    /// Takes new leading monomials, by their whole colon ideals. They must then be [counted](Self::count_added).
    pub(super) fn add(&mut self, basis: &Rules, colons: &[Colon], budget: &Budget) -> Result<(), Stop> {
        for Colon { element, linear, others } in colons {
            let mut is_present: Vec<bool> = self.is_cut.iter().map(|is_cut| !is_cut).collect();
            linear.iter().for_each(|&(_, j)| is_present[j as usize] = false);
            let set = self.diagram.outside(others.iter().map(|(_, m)| m), |j| is_present[j], budget)?;
            self.lost.push((basis.elements[*element].leading.clone(), set));
        }
        Ok(())
    }

    /// Brings the terms up to date with so many monomials that were added last.
    pub(super) fn count_added(&mut self, count: usize, budget: &Budget) -> Result<(), Stop> {
        let (degrees, end, new) = (&self.degrees, self.end(), &self.lost[self.lost.len() - count..]);
        let plain =
            self.sum_of(new, &LowTerms::power(0, end), degrees, &|m| degree_in(degrees, m), budget)?;
        let marked = self.marked.as_ref().map(|(marks, _)| {
            self.sum_of(new, &marks.one(end), &marks.steps, &|m| (degree_in(degrees, m), marks.of(m)), budget)
        });
        if let (Some(lost), Some((_, terms))) = (marked.transpose()?, &mut self.marked) {
            terms.add(&lost, true);
        }
        self.terms.add(&plain, true);
        Ok(())
    }

    /// Whether nothing is missing in any degree, exactly.
    pub(super) fn is_zero(&self, budget: &Budget) -> Result<bool, Stop> {
        let (layout, degrees) = (self.setting.layout, self.setting.layout.positive_degrees());
        let step = |m: &Monomial| degree_in(&degrees, m);
        let own = || {
            ValueAtHalf::compute(degrees.iter().copied(), |one| self.standard(&one, &degrees, &step, budget))
        };
        let (own, goal) = rayon::join(own, || self.goal.value_at_half(layout, budget));
        Ok(own? == goal?.modulo_regular(&self.of_cut(&step)))
    }

    fn marked_terms(&self, marks: &Marks, end: usize, budget: &Budget) -> Result<Option<MarkedTerms>, Stop> {
        let (Goal::Like(goal) | Goal::Same(goal)) = self.goal else { return Ok(None) };
        let step = |m: &Monomial| (degree_in(&self.degrees, m), marks.of(m));
        let goal = || Ok(goal.sum(marks.one(end), &marks.steps, budget)?.modulo_regular(&self.of_cut(&step)));
        difference(|| self.standard(&marks.one(end), &marks.steps, &step, budget), goal).map(Some)
    }

    fn of_cut<T>(&self, step: &dyn Fn(&Monomial) -> T) -> Vec<T> {
        self.cut.iter().map(step).collect()
    }

    /// The series outside all leading monomials, times `one`.
    fn standard<S: SeriesImage>(
        &self,
        one: &S,
        steps: &[S::Step],
        step: &(dyn Fn(&Monomial) -> S::Step + Sync),
        budget: &Budget,
    ) -> Result<S, Stop> {
        let start = || self.diagram.sum(self.start, one.clone(), steps, budget);
        match self.lost.is_empty() {
            true => start(),
            false => difference(start, || self.sum_of(&self.lost, one, steps, step, budget)),
        }
    }

    fn sum_of<S: SeriesImage>(
        &self,
        lost: &[(Monomial, Set)],
        one: &S,
        steps: &[S::Step],
        step: &(dyn Fn(&Monomial) -> S::Step + Sync),
        budget: &Budget,
    ) -> Result<S, Stop> {
        let pass = |lost: &[(Monomial, Set)]| {
            budget.check()?;
            let sets = lost.iter().map(|(leading, set)| (*set, one.shifted(step(leading))));
            self.diagram.sum_of_all(&one.zero(), sets, steps, budget)
        };
        let plus = |mut sum: S, more: S| {
            sum.add(&more, false);
            Ok(sum)
        };
        lost.par_chunks(SETS_PER_PASS).map(pass).try_reduce(|| one.zero(), plus)
    }
}

/// The two are computed side by side.
fn difference<S: SeriesImage>(
    first: impl FnOnce() -> Result<S, Stop> + Send,
    second: impl FnOnce() -> Result<S, Stop> + Send,
) -> Result<S, Stop> {
    let (first, second) = rayon::join(first, second);
    let mut difference = first?;
    difference.add(&second?, true);
    Ok(difference)
}
