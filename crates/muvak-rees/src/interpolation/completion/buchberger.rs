//! Buchberger's algorithm modulo one cut, only in the degrees where the series says that something is missing.

use std::time::Instant;

use muvak_budget::{Budget, Stop};
use muvak_poly::Monomial;

use super::agenda::{Agenda, colons};
use super::deficit::SeriesDeficit;
use super::hunt::hunt;
use super::odds::Odds;
use super::pace::Pace;
use super::piece::Stock;
use super::rules::{Form, Rule, Rules};
use super::setting::{CompletionSetting, Cut, Terms};
use crate::checkpoint::Journal;

/// Counting afresh is cheaper than accounting for new elements one by one, if they are this part of all.
const LARGE_SHARE: usize = 16;

pub(super) struct Buchberger<'a> {
    setting: &'a CompletionSetting<'a>,
    basis: Rules,
    forms: Vec<Form>,
    agenda: Agenda<'a>,
    deficit: SeriesDeficit<'a>,
    pace: Pace<'a>,
    odds: Odds,
    /// So many elements were given.
    given: usize,
    /// The new elements of each degree.
    journal: Journal,
}

impl<'a> Buchberger<'a> {
    /// Starts from these elements, with the cut set to 0, and from those that the `journal` has.
    pub(super) fn new(
        setting: &'a CompletionSetting<'a>,
        pace: Pace<'a>,
        elements: &[Rule],
        cut: &Cut,
        journal: &Journal,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let survives = |m: &Monomial| m.factors().all(|(j, _)| !cut.variables.contains(&j));
        let reduced =
            |terms: &Terms| -> Terms { terms.iter().filter(|(m, _)| survives(m)).cloned().collect() };
        let mut basis = Rules::new(setting.layout);
        let mut forms: Vec<Terms> = cut.form.iter().map(reduced).collect();
        for Rule { leading, rest } in elements {
            match survives(leading) {
                true => basis.push(setting, Rule { leading: leading.clone(), rest: reduced(rest) }),
                false => forms.push(reduced(rest)),
            }
        }
        let forms: Vec<_> = forms.iter().filter_map(|terms| basis.shelve_form(setting, terms)).collect();
        let (agenda, given) = (Agenda::new(pace.degrees().to_vec(), &forms), basis.elements.len());
        let deficit = SeriesDeficit::new(setting, pace.goal, cut);
        let mut new = Self {
            setting,
            basis,
            forms,
            agenda,
            deficit,
            pace,
            odds: Odds::default(),
            given,
            journal: journal.clone(),
        };
        new.agenda.postpone(&new.basis, 0..given);
        new.deficit.start_from(&new.basis, budget)?;
        for found in journal.all::<Vec<Rule>>() {
            new.extend(found, budget)?;
        }
        new.count(false, budget)?;
        Ok(new)
    }

    /// All leading monomials, if the series can be reached. Those that were given come first.
    pub(super) fn finish(mut self, budget: &Budget) -> Result<Option<Vec<Monomial>>, Stop> {
        while self.advance(budget)? {
            if self.pace.is_quiet() && self.deficit.is_zero(budget)? {
                let mut leading: Vec<_> =
                    self.basis.elements.into_iter().map(|element| element.leading).collect();
                leading[self.given..].sort_unstable();
                return Ok(Some(leading));
            }
            let Some(further) = self.pace.further() else { return Ok(None) };
            self.change_pace(further, false, budget)?;
        }
        Ok(None)
    }

    /// Finds what is missing as far as the series is known. `false` if something cannot be found.
    pub(super) fn advance(&mut self, budget: &Budget) -> Result<bool, Stop> {
        while let Some((degree, missing)) = self.deficit.lowest() {
            self.agenda.skip_to(degree);
            self.agenda.catch_up(&self.basis, budget)?;
            let stock = Stock { setting: self.setting, basis: &self.basis, forms: &self.forms };
            let tasks = self.agenda.take_next().unwrap_or_default();
            let (found, wasted) =
                hunt(stock, tasks, missing, self.deficit.marks(degree), &mut self.odds, budget)?;
            self.pace.note(degree, found.len(), wasted);
            tracing::trace!(degree, missing, found = found.len(), "reduced S-polynomials");
            if found.len() < missing {
                return Ok(false);
            }
            self.journal.append(&found);
            let (count, is_large) = (found.len(), self.extend(found, budget)?);
            if is_large {
                self.count(self.deficit.has_marks(), budget)?;
            } else {
                self.timed(|deficit, _| deficit.count_added(count, budget))?;
            }
            if self.pace.is_wasteful() {
                self.refine(budget)?;
            }
        }
        Ok(true)
    }

    /// Makes the series say more: by marks, and if it has those by a wider spread.
    fn refine(&mut self, budget: &Budget) -> Result<(), Stop> {
        match self.deficit.has_marks().then(|| self.pace.finer()) {
            None => self.timed(|deficit, _| deficit.begin_marks(budget)),
            Some(finer) => finer.map_or(Ok(()), |finer| self.change_pace(finer, true, budget)),
        }
    }

    fn change_pace(&mut self, pace: Pace<'a>, with_marks: bool, budget: &Budget) -> Result<(), Stop> {
        let stock = Stock { setting: self.setting, basis: &self.basis, forms: &self.forms };
        self.agenda.regrade(pace.degrees().to_vec(), stock);
        self.pace = pace;
        self.count(with_marks, budget)
    }

    fn count(&mut self, with_marks: bool, budget: &Budget) -> Result<(), Stop> {
        self.timed(|deficit, pace| {
            deficit.count(pace.degrees(), pace.end(), budget)?;
            if with_marks { deficit.begin_marks(budget) } else { Ok(()) }
        })
    }

    fn timed(
        &mut self,
        work: impl FnOnce(&mut SeriesDeficit, &Pace) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let began = Instant::now();
        work(&mut self.deficit, &self.pace)?;
        self.pace.counting += began.elapsed();
        Ok(())
    }

    /// Takes new elements, but does not count them. `true` if they are so many that all must be counted afresh.
    fn extend(&mut self, found: Vec<Rule>, budget: &Budget) -> Result<bool, Stop> {
        let (first, is_large) =
            (self.basis.elements.len(), found.len() * LARGE_SHARE > self.basis.elements.len());
        found.into_iter().for_each(|element| self.basis.push(self.setting, element));
        if is_large {
            self.agenda.postpone(&self.basis, first..self.basis.elements.len());
            return self.deficit.start_from(&self.basis, budget).map(|()| true);
        }
        let colons = colons(&self.basis, &Vec::from_iter(first..self.basis.elements.len()), true);
        colons.iter().for_each(|colon| self.agenda.pair(&self.basis, colon));
        self.deficit.add(&self.basis, &colons, budget)?;
        Ok(false)
    }
}
