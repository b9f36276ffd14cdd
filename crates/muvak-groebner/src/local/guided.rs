//! Mora's algorithm, guided by a guess at the monomials in the ideal.
//!
//! The check of a guess needs the variables below 1 to lie in every maximal ideal over the ideal. They
//! do if the ordering puts them first. They also do if the ideal has finitely many zeros, for then it
//! holds a polynomial in each variable alone, which is a power of that variable times a unit.

use muvak_budget::{Budget, Proof, Stop};
use muvak_field::Field;

use super::closure::Staircase;
use super::guess::Guesser;
use super::mora::{Mora, State};
use super::paced::PacedF4;
use crate::ideal::Polynomials;
use crate::{Ideal, MonomialOrder};

/// A guess that is right modulo a prime gets so many times the work.
const SURE_SHARE: u64 = 4;

/// Whether a guess can be checked.
enum Checkable<F: Field> {
    Yes,
    No,
    /// If this basis for `degrevlex` comes to have a power of each variable as a leading monomial.
    IfFinite(Box<PacedF4<F>>),
}

pub(super) struct Guided<'a, F: Field> {
    ideal: &'a Ideal<F>,
    order: &'a MonomialOrder,
    checkable: Checkable<F>,
    guesser: Option<Guesser>,
    guess: Option<Staircase>,
    mora: Option<Mora<F>>,
}

impl<'a, F: Field> Guided<'a, F> {
    pub(super) fn new(ideal: &'a Ideal<F>, order: &'a MonomialOrder, budget: &Budget) -> Result<Self, Stop> {
        let n = order.variable_count();
        let checkable = match order.puts_local_variables_first() {
            true => Checkable::Yes,
            false => Checkable::IfFinite(Box::new(PacedF4::new(
                ideal.f4(&MonomialOrder::degrevlex(n), vec![1; n]),
            ))),
        };
        Ok(Self {
            ideal,
            order,
            checkable,
            guesser: Guesser::new(ideal, order, budget)?,
            guess: None,
            mora: None,
        })
    }

    /// Goes on for about so much work, and gives a minimal standard basis if that was enough.
    pub(super) fn run(
        &mut self,
        work: u64,
        budget: &Budget,
    ) -> Result<Option<(Polynomials<F>, Proof)>, Stop> {
        if !self.is_checkable(work, budget)? {
            return Ok(None);
        }
        let Some(guesser) = &mut self.guesser else { return Ok(None) };
        let share = if self.mora.is_some() { work / 2 } else { work };
        if let Some(guess) = guesser.run(share, budget)?.filter(|guess| self.guess.as_ref() != Some(guess)) {
            self.mora = Some(Mora::new(self.ideal, self.order)?.guessing(&guess)?);
            self.guess = Some(guess);
        }
        let Some(mora) = &mut self.mora else { return Ok(None) };
        match mora.run(if guesser.is_sure { SURE_SHARE * work } else { work / 2 }, budget)? {
            State::Complete(proof) => return Ok(Some((mora.division.minimal_basis(), proof))),
            State::Refuted => self.mora = None,
            State::Paused => {}
        }
        Ok(None)
    }

    fn is_checkable(&mut self, work: u64, budget: &Budget) -> Result<bool, Stop> {
        if let Checkable::IfFinite(global) = &mut self.checkable {
            let is_complete = global.run(self.ideal.ring().field(), work, budget)?;
            let leading = global.f4.basis().leading_exponents();
            let is_power =
                |exponents: &[u32], j| exponents.iter().enumerate().all(|(k, &e)| k == j || e == 0);
            if (0..self.order.variable_count())
                .all(|j| leading.iter().any(|exponents| is_power(exponents, j)))
            {
                self.checkable = Checkable::Yes;
            } else if is_complete {
                self.checkable = Checkable::No;
            }
        }
        Ok(matches!(self.checkable, Checkable::Yes))
    }
}
