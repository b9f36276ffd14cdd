//! The polynomials that are still to be reduced, by degree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use muvak_budget::{Budget, Stop};
use muvak_poly::Monomial;
use rayon::prelude::*;

use super::piece::Stock;
use super::rules::{Colon, Form, Rules};
use crate::interpolation::layout::degree_in;

/// No degree is higher.
pub(super) const LAST_DEGREE: usize = 1 << 22;
/// In a smaller basis, an element is not worth a second thread.
const LARGE_BASIS: usize = 2000;
const ELEMENTS_AT_ONCE: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Pending {
    Form(u32),
    /// An earlier element and a later one.
    Pair(u32, u32),
}

pub(super) struct Agenda<'a> {
    /// Those of the variables.
    degrees: Vec<u64>,
    /// The weights of the variables, and the most that a pair may have.
    bound: Option<(&'a [u64], u64)>,
    tasks: Vec<Vec<Pending>>,
    /// The degrees below this one are done.
    next: u64,
    /// The elements whose pairs are not entered yet, with their degrees. Most trials end before they need them.
    postponed: BinaryHeap<Reverse<(u64, usize)>>,
    /// Whether a task was dropped, as its degree was too high.
    has_overflowed: bool,
}

impl<'a> Agenda<'a> {
    pub(super) fn new(degrees: Vec<u64>, forms: &[Form]) -> Self {
        let mut agenda = Self {
            degrees,
            bound: None,
            tasks: Vec::new(),
            next: 0,
            postponed: BinaryHeap::new(),
            has_overflowed: false,
        };
        for (index, form) in (0..).zip(forms) {
            agenda.push(degree_in(&agenda.degrees, &form.monomial), Pending::Form(index));
        }
        agenda
    }

    /// Leaves out the pairs that weigh more than `most`, if the variables have these `weights`.
    pub(super) fn up_to_weight(self, weights: &'a [u64], most: u64) -> Self {
        Self { bound: Some((weights, most)), ..self }
    }

    pub(super) fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    /// Sorts what is left by other degrees of the variables, of which none is done.
    pub(super) fn regrade(&mut self, degrees: Vec<u64>, stock: Stock) {
        (self.degrees, self.next) = (degrees, 0);
        for task in std::mem::take(&mut self.tasks).into_iter().flatten() {
            self.push(degree_in(&self.degrees, &stock.monomial(task)), task);
        }
        let postponed = std::mem::take(&mut self.postponed);
        self.postpone(stock.basis, postponed.into_iter().map(|Reverse((_, element))| element));
    }

    /// Drops the tasks below this degree, and those that are entered there later.
    pub(super) fn skip_to(&mut self, degree: u64) {
        let skipped = self.tasks.iter_mut().take(degree as usize).skip(self.next as usize);
        skipped.for_each(|tasks| *tasks = Vec::new());
        self.next = degree;
    }

    /// The tasks of the lowest degree that is not done, unless none are left at all.
    pub(super) fn take_next(&mut self) -> Option<Vec<Pending>> {
        self.next += 1;
        self.tasks.get_mut(self.next as usize - 1).map(std::mem::take)
    }

    /// Notes elements whose pairs are to be entered before their degree is reached.
    pub(super) fn postpone(&mut self, basis: &Rules, elements: impl Iterator<Item = usize>) {
        let degree = |element: usize| degree_in(&self.degrees, &basis.elements[element].leading);
        self.postponed.extend(elements.map(|element| Reverse((degree(element), element))));
    }

    /// Enters the postponed pairs that may have the next degree.
    pub(super) fn catch_up(&mut self, basis: &Rules, budget: &Budget) -> Result<(), Stop> {
        let is_due = |agenda: &Self| agenda.postponed.peek().is_some_and(|lowest| lowest.0.0 < agenda.next);
        while is_due(self) {
            budget.check()?;
            let lowest = std::iter::from_fn(|| self.postponed.pop()).take(ELEMENTS_AT_ONCE);
            let elements: Vec<usize> = lowest.map(|Reverse((_, element))| element).collect();
            colons(basis, &elements, false).iter().for_each(|colon| self.pair(basis, colon));
        }
        Ok(())
    }

    /// Enters the pairs of an element with earlier ones. Two monomials need no S-polynomial,
    /// and neither do coprime leading monomials.
    pub(super) fn pair(&mut self, basis: &Rules, colon: &Colon) {
        let (new, element) = (colon.element as u32, &basis.elements[colon.element]);
        let own = degree_in(&self.degrees, &element.leading);
        let room = self.bound.map(|(weights, most)| (weights, most - degree_in(weights, &element.leading)));
        let linear = colon.linear.iter().map(|&(old, j)| (old, Monomial::from_factors([(j as usize, 1)])));
        for (old, quotient) in linear.chain(colon.others.iter().cloned()) {
            let degree = own.saturating_add(degree_in(&self.degrees, &quotient));
            let is_trivial = || {
                let other = &basis.elements[old as usize];
                (element.is_monomial() && other.is_monomial()) || other.leading == quotient
            };
            if degree >= self.next
                && room.is_none_or(|(weights, room)| degree_in(weights, &quotient) <= room)
                && !is_trivial()
            {
                self.push(degree, Pending::Pair(old, new));
            }
        }
    }

    #[inline]
    fn push(&mut self, degree: u64, task: Pending) {
        if degree < LAST_DEGREE as u64 {
            self.tasks.resize_with(self.tasks.len().max(degree as usize + 1), Vec::new);
            self.tasks[degree as usize].push(task);
        } else {
            self.has_overflowed = true;
        }
    }
}

/// The [`Rules::colon`] of each of these elements.
pub(super) fn colons(basis: &Rules, elements: &[usize], whole: bool) -> Vec<Colon> {
    let elements = elements.par_iter().with_min_len(least_per_thread(basis));
    elements.map(|&element| basis.colon(element, whole)).collect()
}

/// The work for one element grows with the basis.
pub(super) fn least_per_thread(basis: &Rules) -> usize {
    if basis.elements.len() < LARGE_BASIS { usize::MAX } else { 1 }
}
