//! The tasks of one piece, reduced one after the other.

use std::time::{Duration, Instant};

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::Monomial;

use super::agenda::Pending;
use super::rewriting::Rewriting;
use super::rules::{Form, Rule, Rules};
use super::setting::CompletionSetting;

/// What the tasks refer to.
#[derive(Clone, Copy)]
pub(super) struct Stock<'a> {
    pub(super) setting: &'a CompletionSetting<'a>,
    pub(super) basis: &'a Rules,
    pub(super) forms: &'a [Form],
}

impl Stock<'_> {
    /// One in the task's piece.
    pub(super) fn monomial(&self, task: Pending) -> Monomial {
        let leading = |index: u32| &self.basis.elements[index as usize].leading;
        match task {
            Pending::Form(index) => self.forms[index as usize].monomial.clone(),
            Pending::Pair(old, new) => leading(old).lcm(leading(new)),
        }
    }
}

pub(super) struct Piece<'a> {
    /// Each with a number for the piece.
    tasks: &'a [(u64, Pending)],
    done: usize,
    rewriting: Option<Box<Rewriting<'a>>>,
    found: Vec<Rule>,
    pub(super) time: Duration,
}

impl<'a> Piece<'a> {
    /// One for each run of tasks with the same number.
    pub(super) fn all(tasks: &'a [(u64, Pending)]) -> impl Iterator<Item = Self> {
        let piece = |tasks| Self { tasks, done: 0, rewriting: None, found: Vec::new(), time: Duration::ZERO };
        tasks.chunk_by(|a, b| a.0 == b.0).map(piece)
    }

    pub(super) fn next_task(&self) -> Option<Pending> {
        self.tasks.get(self.done).map(|&(_, task)| task)
    }

    /// Those that are done too.
    pub(super) fn tasks(&self) -> impl Iterator<Item = Pending> {
        self.tasks.iter().map(|&(_, task)| task)
    }

    pub(super) fn is_begun(&self) -> bool {
        self.done > 0
    }

    /// A measure of the work so far.
    pub(super) fn work(&self) -> usize {
        self.rewriting.as_ref().map_or(1, |rewriting| rewriting.work())
    }

    /// Reduces the next task, and says whether that gave a new element. `None` if there is no task.
    pub(super) fn step(&mut self, stock: Stock<'a>, budget: &Budget) -> Result<Option<bool>, Stop> {
        let Some(task) = self.next_task() else { return Ok(None) };
        let began = Instant::now();
        let is_new = self.reduce(stock, task, budget)?;
        self.done += 1;
        if self.done == self.tasks.len() {
            self.close();
        }
        self.time += began.elapsed();
        Ok(Some(is_new))
    }

    pub(super) fn into_elements(mut self) -> Vec<Rule> {
        self.close();
        self.found
    }

    fn reduce(&mut self, stock: Stock<'a>, task: Pending, budget: &Budget) -> Result<bool, Stop> {
        let (Stock { setting, basis, forms }, whole) = (stock, stock.monomial(task));
        let threshold = setting.layout.threshold(&whole);
        let rewriting =
            self.rewriting.get_or_insert_with(|| Box::new(Rewriting::new(setting, basis, threshold.clone())));
        let multiple = |factor, index: u32| {
            let element = &basis.elements[index as usize];
            (
                setting.field.integer(factor),
                setting.layout.split(&whole.colon(&element.leading)).0,
                &element.rest,
            )
        };
        match task {
            // The number is a hash, and two pieces have it.
            _ if threshold != *rewriting.threshold() => Ok(false),
            Pending::Form(index) => {
                rewriting.reduce(&[(1, Monomial::default(), &forms[index as usize].row)], budget)
            }
            Pending::Pair(old, new) => rewriting.reduce(&[multiple(1, old), multiple(-1, new)], budget),
        }
    }

    fn close(&mut self) {
        self.found.extend(self.rewriting.take().into_iter().flat_map(|rewriting| rewriting.into_elements()));
    }
}
