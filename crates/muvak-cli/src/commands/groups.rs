//! The commands that are about a group.

use std::path::Path;

use muvak_budget::Budget;
use muvak_cox::{CoxRing, MatrixGroup};
use muvak_io::{Report, Result, ResultKind, RingOfInvariants, Saved};

use super::task::{Answer, Task};
use crate::arguments::{Cox, Group, Invariants, Options, Verify};
use crate::inputs::{self, GroupInput};
use crate::watch;

impl Task for Cox {
    fn kind(&self) -> ResultKind {
        ResultKind::Cox
    }

    fn input(&self) -> &Path {
        &self.inputs[0]
    }

    fn resumed(&self) -> Option<&Path> {
        self.resume.as_deref()
    }

    fn run(&self, options: &Options) -> Result<Answer> {
        let input = GroupInput::open(&self.inputs[0], options.max_file_size)?;
        let source =
            self.resume.as_ref().map(|path| inputs::read(path, options.max_file_size)).transpose()?;
        let budget = watch::start(options)?;
        let saved = source.map(|source| Saved::open(&source, ResultKind::Cox)).transpose()?;
        let group = self.read_group(&input, &budget)?;
        if let Some(saved) = &saved
            && !saved.is_empty()
            && !saved.belongs_to(&group, &self.group.limits.to_limits(), &budget)?
        {
            let error = saved.error("this result is for another group, or for other coordinates");
            return Err(error.advise("give the same GROUP, `--double` and `--transpose` as before"));
        }
        self.compute(group, saved.as_ref(), &budget)
    }
}

impl Cox {
    pub(crate) fn read_group(&self, input: &GroupInput, budget: &Budget) -> Result<MatrixGroup> {
        let mut options = self.group.for_reading();
        options.special_linear = true;
        input.group(&options, budget)
    }

    /// `saved` belongs to `group`, or is empty.
    pub(crate) fn compute(
        &self,
        group: MatrixGroup,
        saved: Option<&Saved>,
        budget: &Budget,
    ) -> Result<Answer> {
        let mut options = muvak_cox::Options::default();
        if let Some(algorithm) = self.algorithm {
            options = options.with_algorithm(algorithm.into());
        }
        if let Some(saved) = saved {
            options = saved.resume_cox(options, budget)?;
        }
        watch::input_is_read();
        let outcome = CoxRing::compute(&group, &options, budget)?;
        Ok(Answer::after(saved, Report::cox(group, outcome)))
    }
}

impl Task for Group {
    fn kind(&self) -> ResultKind {
        ResultKind::Group
    }

    fn input(&self) -> &Path {
        &self.input
    }

    fn run(&self, options: &Options) -> Result<Answer> {
        let input = GroupInput::open(&self.input, options.max_file_size)?;
        let budget = watch::start(options)?;
        let group = input.group(&self.group.for_reading(), &budget)?;
        let (series, singularities) = (group.molien_series(&budget), group.singularities(&budget));
        Ok(Report::group(group, series, singularities).into())
    }
}

impl Task for Invariants {
    fn kind(&self) -> ResultKind {
        ResultKind::Invariants
    }

    fn input(&self) -> &Path {
        &self.input
    }

    fn run(&self, options: &Options) -> Result<Answer> {
        let input = GroupInput::open(&self.input, options.max_file_size)?;
        let (budget, mut reading) = (watch::start(options)?, self.group.for_reading());
        if let GroupInput::Name(_) = input {
            reading.double = Some(self.group.double);
        }
        let group = input.group(&reading, &budget)?;
        watch::input_is_read();
        let (which, outcome) = if self.cox {
            (RingOfInvariants::CoxRingOfQuotient, group.quotient_cox_ring(&budget)?)
        } else if self.derived {
            (RingOfInvariants::OfDerivedSubgroup, group.derived_invariants(&budget)?)
        } else {
            (RingOfInvariants::OfGroup, group.invariants(&budget)?)
        };
        let relations =
            self.relations.then(|| muvak_cox::invariant_relations(&outcome, &budget.without_max_degree()));
        let found = relations.as_ref().and_then(|relations| relations.as_deref().ok());
        let assumptions = match outcome.is_complete() {
            true => muvak_cox::invariant_assumptions(outcome.found(), found, &budget),
            false => Vec::new(),
        };
        Ok(Report::invariants(group, which, outcome, relations, assumptions)?.into())
    }
}

impl Task for Verify {
    fn kind(&self) -> ResultKind {
        ResultKind::Verdict
    }

    fn input(&self) -> &Path {
        &self.result
    }

    fn run(&self, options: &Options) -> Result<Answer> {
        let source = inputs::read(&self.result, options.max_file_size)?;
        let budget = watch::start(options)?.without_max_degree();
        let defect =
            Saved::open(&source, ResultKind::Cox)?.first_defect(&self.limits.to_limits(), &budget)?;
        Ok(Report::verdict(defect).into())
    }
}
