//! Choosing the cut. The longer it is, the less is left to complete; but it must be a regular sequence.

use muvak_budget::{Budget, Stop};
use muvak_field::PrimeField;
use muvak_poly::Monomial;

use super::buchberger::Buchberger;
use super::pace::Pace;
use super::rules::Rule;
use super::setting::{CompletionSetting, Cut};
use crate::checkpoint::Journal;
use crate::interpolation::basis::Relation;
use crate::interpolation::goal::Goal;
use crate::interpolation::layout::Layout;
use crate::interpolation::order::PieceOrder;

/// At first the series is known up to so many times the highest degree of a variable.
const FIRST_REACH: u64 = 4;
/// A variable is cut if it is regular up to so many times the highest degree of one.
const TRIAL_REACH: u64 = 2;
/// No more variables are tried after so many in a row were not.
const MOST_FAILED_TRIALS: usize = 6;
/// With fewer terms than this, a trial costs more than a longer cut saves.
const FEW_TERMS: usize = 1500;

/// The initial forms of some relations, for an ordering's first weights.
pub(crate) struct InitialIdeal<'a> {
    setting: CompletionSetting<'a>,
    goal: Goal<'a>,
    elements: Vec<Rule>,
    terms: usize,
}

impl<'a> InitialIdeal<'a> {
    /// The `relations` are a Gröbner basis up to some weight, of an ideal whose quotient has the series `goal`.
    pub(crate) fn new(
        field: &PrimeField,
        layout: &'a Layout,
        order: &'a PieceOrder,
        relations: &[Relation],
        goal: Goal<'a>,
    ) -> Self {
        let initial_form = |relation: &Relation| {
            let weight = |m: &Monomial| order.rows.first().map(|row| m.weight(row));
            let lowest = weight(&relation.leading);
            Rule::of(layout, relation, |m| weight(m) == lowest)
        };
        let elements: Vec<Rule> = relations.iter().map(initial_form).collect();
        let terms = elements.iter().map(|element| 1 + element.rest.len()).sum();
        Self { setting: CompletionSetting::for_initial_forms(*field, layout, order), goal, elements, terms }
    }

    /// Makes the series finer at each chance, however small the ideal is.
    #[cfg(test)]
    pub(crate) fn impatient(mut self) -> Self {
        self.setting.patience = 0;
        self
    }

    /// The leading monomials modulo some cut that holds `required`, if the series is reached. That proves it regular.
    pub(crate) fn leading_monomials(
        &self,
        required: Cut,
        journal: &Journal,
        budget: &Budget,
    ) -> Result<Option<Vec<Monomial>>, Stop> {
        let CompletionSetting { layout, order, .. } = &self.setting;
        let problem = (&self.elements, &required, &layout.values, &order.rows, order.is_binding);
        let journal = if self.terms < FEW_TERMS { Journal::default() } else { journal.within(&problem) };
        if let Some(known) = journal.get() {
            return Ok(known);
        }
        let leading = self.complete(required, &journal, budget)?;
        journal.put(&leading);
        Ok(leading)
    }

    fn complete(
        &self,
        required: Cut,
        journal: &Journal,
        budget: &Budget,
    ) -> Result<Option<Vec<Monomial>>, Stop> {
        let least = required.variables.len();
        let mut cut = if self.setting.order.is_binding {
            self.last_variables()
        } else {
            self.long_cut(required, budget)?
        };
        loop {
            let found = journal.within(&cut);
            let leading = self.begin(&cut, FIRST_REACH, &found, budget)?.finish(budget)?;
            found.clear();
            tracing::debug!(cut = ?cut.variables, leading = leading.as_ref().map(Vec::len), "completed");
            if leading.is_some() || cut.variables.len() <= least {
                return Ok(leading);
            }
            cut.variables.pop();
        }
    }

    /// With the series up to `reach` times the highest degree of a variable.
    fn begin(&self, cut: &Cut, reach: u64, found: &Journal, budget: &Budget) -> Result<Buchberger<'_>, Stop> {
        let pace = Pace::new(&self.setting, self.goal, self.terms, reach);
        Buchberger::new(&self.setting, pace, &self.elements, cut, found, budget)
    }

    fn free_variables(&self) -> Vec<bool> {
        self.setting.layout.variables_outside(self.elements.iter().map(|element| &element.leading))
    }

    /// The variables that the ordering puts last, as long as they are in no leading monomial.
    fn last_variables(&self) -> Cut {
        let (layout, is_free) = (self.setting.layout, self.free_variables());
        let k = layout.generator_count();
        let s_of = |row: &Vec<i64>| layout.values.iter().position(|values| values == row).map(|i| k + i);
        let from_last = self.setting.order.rows.iter().skip(1).map(s_of).chain((0..k).map(Some));
        Cut {
            variables: from_last.map_while(|variable| variable.filter(|&j| is_free[j])).collect(),
            form: None,
        }
    }

    /// Adds each variable that seems regular modulo the cut so far: first those in no leading monomial, then the lightest.
    fn long_cut(&self, mut cut: Cut, budget: &Budget) -> Result<Cut, Stop> {
        let is_free = self.free_variables();
        let mut candidates: Vec<usize> = (0..is_free.len()).filter(|j| !cut.variables.contains(j)).collect();
        candidates.sort_by_key(|&j| !is_free[j]);
        if self.terms < FEW_TERMS {
            candidates
                .retain(|&j| is_free[j] && cut.form.is_none() && cut.variables.iter().all(|&j| is_free[j]));
            cut.variables.extend(candidates);
            return Ok(cut);
        }
        let (mut failures, mut kills) = (0, self.zero_divisors(&cut));
        for j in candidates {
            let is_plain = cut.form.is_none() && cut.variables.iter().chain([&j]).all(|&j| is_free[j]);
            if !is_plain && (kills[j] || failures == MOST_FAILED_TRIALS) {
                continue;
            }
            cut.variables.push(j);
            if is_plain || self.passes_trial(&cut, budget)? {
                (failures, kills) = (0, self.zero_divisors(&cut));
            } else {
                cut.variables.pop();
                failures += 1;
            }
        }
        Ok(cut)
    }

    /// The variables that divide all that is left of some element modulo the cut. Hardly any of them is regular.
    fn zero_divisors(&self, cut: &Cut) -> Vec<bool> {
        let mut kills = vec![false; self.setting.layout.variable_count()];
        for element in &self.elements {
            let monomials = [&element.leading].into_iter().chain(element.rest.iter().map(|(m, _)| m));
            let mut left = monomials.filter(|m| m.factors().all(|(j, _)| !cut.variables.contains(&j)));
            for (j, _) in left.next().into_iter().flat_map(Monomial::factors) {
                kills[j] = kills[j] || left.clone().all(|m| m.exponent(j) > 0);
            }
        }
        kills
    }

    fn passes_trial(&self, cut: &Cut, budget: &Budget) -> Result<bool, Stop> {
        let passes = self.begin(cut, TRIAL_REACH, &Journal::default(), budget)?.advance(budget)?;
        tracing::trace!(cut = ?cut.variables, passes, "tried a cut");
        Ok(passes)
    }
}
