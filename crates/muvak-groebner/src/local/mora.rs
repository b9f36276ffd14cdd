//! Mora's tangent cone algorithm: Buchberger's, with Mora's division. It can pause and go on.

use std::collections::BTreeMap;

use muvak_budget::{Budget, Proof, Stop};
use muvak_field::Field;

use super::closure::Staircase;
use super::dividend::Terms;
use super::division::Division;
use super::dropping::Schedule;
use crate::pairs::LeadingMonomials;
use crate::{Ideal, MonomialOrder};

enum Task<E> {
    Pair([u32; 2]),
    Reduce(Terms<E>),
}

/// A task's turn: a bound on its degree, and then its écart. Among finitely many monomials, the degree
/// of its leading monomial comes first.
type Turn = (u64, u64);

/// Where a run stands.
pub(super) enum State {
    Paused,
    Complete(Proof),
    /// A monomial that was guessed to lie in the ideal does not.
    Refuted,
}

/// A standard basis under construction.
pub(super) struct Mora<F: Field> {
    pub(super) division: Division<F>,
    agenda: BTreeMap<Turn, Vec<Task<F::Element>>>,
    /// The generators of the guessed ideal, until they are put on the agenda.
    guessed: Vec<Terms<F::Element>>,
    is_checking_guess: bool,
    searches: Schedule,
}

impl<F: Field> Mora<F> {
    pub(super) fn new(ideal: &Ideal<F>, order: &MonomialOrder) -> Result<Self, Stop> {
        let division = Division::new(ideal.ring(), order)?;
        let mut mora = Self {
            division,
            agenda: BTreeMap::new(),
            guessed: Vec::new(),
            is_checking_guess: false,
            searches: Schedule::new(),
        };
        for f in ideal.generators().iter().rev() {
            let mut terms = mora.division.terms(f)?;
            if mora.division.monomials.degree(terms[0].0) == 0 {
                terms.truncate(1);
            }
            mora.division.normalize(&mut terms);
            mora.schedule(Task::Reduce(terms));
        }
        Ok(mora)
    }

    /// For the ideal plus all monomials of this degree. The ordering prefers low degrees.
    pub(super) fn truncated(mut self, degree: u64) -> Self {
        self.division.drop_terms(self.division.monomials.dropped().clone(), degree);
        self.reschedule();
        self
    }

    /// For the ideal plus these monomials.
    pub(super) fn modulo(mut self, monomials: Staircase) -> Result<Self, Stop> {
        for exponents in monomials.generators() {
            let monomial = self.monomial(exponents)?;
            self.division.add_element(monomial);
        }
        self.division.drop_terms(monomials, u64::MAX);
        self.reschedule();
        Ok(self)
    }

    /// With the guess that the ideal I holds N. The ideal J of the variables below 1 must lie in
    /// every maximal ideal over I.
    ///
    /// Terms in J·N are dropped from the start. If in the end the generators of N reduce to 0, then
    /// N lies in I + J·N, and by Nakayama's lemma in I; and what was dropped has a standard
    /// representation. Until then, the elements found are not even known to lie in I.
    pub(super) fn guessing(mut self, guess: &Staircase) -> Result<Self, Stop> {
        for exponents in guess.generators() {
            let monomial = self.monomial(exponents)?;
            self.guessed.push(monomial);
        }
        let order = self.division.packing().order();
        let dropped = guess.times(&order.local_variables());
        // Only in a local ordering is a right guess sure to be confirmed without the pairs of J·N.
        if !order.is_local() {
            return self.modulo(dropped);
        }
        self.division.drop_terms(dropped, u64::MAX);
        self.reschedule();
        Ok(self)
    }

    fn monomial(&mut self, exponents: &[u64]) -> Result<Terms<F::Element>, Stop> {
        let exponents: Result<Vec<_>, _> = exponents.iter().map(|&e| u32::try_from(e)).collect();
        let monomial = self.division.monomials.insert(&exponents.map_err(|_| Stop::Overflow)?)?;
        Ok(vec![(monomial, self.division.ring.field().one())])
    }

    /// Whether a monomial lies in the ideal. The basis is complete, and plain division ends.
    pub(super) fn contains(&mut self, exponents: &[u64], budget: &Budget) -> Result<bool, Stop> {
        debug_assert!(self.division.monomials.is_well_ordered(), "no dividend becomes a divisor");
        let monomial = self.monomial(exponents)?;
        self.division.dividend.load(monomial, &mut self.division.monomials);
        self.divide(u64::MAX, u64::MAX, budget)?;
        Ok(self.division.dividend.take().is_empty())
    }

    /// Goes on for about so much work. It takes tasks by degree. One whose degree grows waits for its
    /// turn, so that no long division is carried through that a later element would have cut short.
    pub(super) fn run(&mut self, work: u64, budget: &Budget) -> Result<State, Stop> {
        let pause = self.division.work.saturating_add(work);
        while self.division.work < pause {
            budget.check()?;
            if self.searches.poll(&mut self.division, budget)? {
                self.reschedule();
            }
            let Some((degree, task)) = self.next_task() else {
                return Ok(State::Complete(Proof::by("every pair has the weak normal form 0")));
            };
            match task {
                Task::Pair(pair) if self.division.is_chained(pair) => continue,
                Task::Pair(pair) => self.division.load_pair(pair)?,
                Task::Reduce(terms) => self.division.dividend.load(terms, &mut self.division.monomials),
            }
            if !self.divide(degree, pause, budget)? {
                let mut rest = self.division.dividend.take();
                self.division.work += rest.len() as u64 / 2;
                if self.division.is_exact() {
                    self.division.normalize(&mut rest);
                }
                self.schedule(Task::Reduce(rest));
            } else if let Some(leading) = self.division.dividend.leading() {
                if self.is_checking_guess {
                    return Ok(State::Refuted);
                }
                let degree = self.division.monomials.exponents(leading).iter().sum();
                self.add_element(degree, budget)?;
                if degree == 0 {
                    return Ok(State::Complete(Proof::by("the ideal holds a unit")));
                }
            }
        }
        Ok(State::Paused)
    }

    fn next_task(&mut self) -> Option<(u64, Task<F::Element>)> {
        if self.agenda.is_empty() {
            self.is_checking_guess = true;
            std::mem::take(&mut self.guessed).into_iter().for_each(|f| self.schedule(Task::Reduce(f)));
        }
        let mut entry = self.agenda.first_entry()?;
        let (degree, task) = (entry.key().0, entry.get_mut().pop()?);
        if entry.get().is_empty() {
            entry.remove();
        }
        Some((degree, task))
    }

    /// Divides until the dividend's degree exceeds `degree`, or the pause. Says whether it came to the end.
    fn divide(&mut self, degree: u64, pause: u64, budget: &Budget) -> Result<bool, Stop> {
        let division = &mut self.division;
        let reach =
            |Division { monomials, dividend, .. }: &mut Division<F>| match monomials.are_finitely_many() {
                true => dividend.leading().map_or(0, |leading| monomials.degree(leading)),
                false => dividend.top_degree(monomials),
            };
        while reach(division) <= degree {
            let Some(divisor) = division.next_divisor() else { return Ok(true) };
            budget.check()?;
            division.reduce(divisor)?;
            if division.work >= pause {
                break;
            }
        }
        Ok(false)
    }

    /// Makes the dividend, whose leading monomial has this total degree, an element of the basis.
    fn add_element(&mut self, degree: u64, budget: &Budget) -> Result<(), Stop> {
        budget.check_degree(degree)?;
        let terms = self.division.dividend.take();
        tracing::debug!(degree, terms = terms.len(), "standard basis element");
        self.division.add_element(terms);
        let new = self.division.masks().len() as u32 - 1;
        for old in self.division.partners(new, 0..new) {
            self.schedule(Task::Pair([old, new]));
        }
        if self.division.find_corner(budget)? {
            self.reschedule();
        }
        Ok(())
    }

    fn schedule(&mut self, mut task: Task<F::Element>) {
        let division = &mut self.division;
        let (leading, top) = match &mut task {
            &mut Task::Pair([old, new]) => {
                let lcm = division.packing().lcm(division.leading(old), division.leading(new));
                let degree = division.packing().degree(&lcm, &division.monomials.weights);
                (degree, degree.saturating_add(division.ecart(old).max(division.ecart(new))))
            }
            Task::Reduce(terms) => {
                terms.retain(|term| !division.monomials.is_dropped(term.0));
                let Some(&(leading, _)) = terms.first() else { return };
                (division.monomials.degree(leading), division.top_degree(terms))
            }
        };
        let turn = if division.monomials.are_finitely_many() {
            (leading, top.min(division.monomials.corner()))
        } else {
            (top, top - leading)
        };
        self.agenda.entry(turn).or_default().push(task);
    }

    /// Gives each task its turn anew, when more terms are dropped.
    fn reschedule(&mut self) {
        std::mem::take(&mut self.agenda).into_values().flatten().for_each(|task| self.schedule(task));
    }
}
