//! Standard bases of inhomogeneous ideals under orderings that are not global.
//!
//! Each of three methods is a thousand times faster than the others on some small ideals, and nothing
//! tells in advance which. So they take turns: Mora's algorithm as it is, the same guided by a guess, and
//! Lazard's. Their shares are counted in work and not in time, so the result is always the same.

mod closure;
mod dividend;
mod division;
mod dropping;
mod guess;
mod guided;
mod lazard;
mod monomials;
mod mora;
mod normal_form;
mod paced;

use muvak_budget::{Budget, Outcome, Proof, Stop};
use muvak_field::Field;

use self::guided::Guided;
use self::lazard::Lazard;
use self::mora::{Mora, State};
pub(crate) use self::normal_form::weak_normal_forms;
use crate::ideal::Polynomials;
use crate::{Ideal, MonomialOrder};

/// The work of the first and of the longest turns. A unit takes about 10 ns.
const TURNS: [u64; 2] = [1 << 15, 1 << 40];
/// Lazard's method gets a turn divided by this. It is the fastest on about one ideal in twenty.
const LAZARD_DIVISOR: u64 = 4;

type Finished<F> = Option<(Polynomials<F>, Proof)>;

impl<F: Field> Ideal<F> {
    /// A minimal standard basis. If it is stopped, the elements are those of the unguided algorithm.
    pub(crate) fn local_basis(
        &self,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<Outcome<Polynomials<F>>, Stop> {
        let mut plain = Mora::new(self, order)?;
        Ok(match self.take_turns(&mut plain, order, budget) {
            Ok((basis, proof)) => Outcome::new(basis, Ok(proof), None),
            Err(stop) => Outcome::partial(plain.division.minimal_basis(), stop, None),
        })
    }

    fn take_turns(
        &self,
        plain: &mut Mora<F>,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<(Polynomials<F>, Proof), Stop> {
        let mut run_plain = |work| match plain.run(work, budget)? {
            State::Complete(proof) => Ok::<Finished<F>, Stop>(Some((plain.division.minimal_basis(), proof))),
            State::Paused | State::Refuted => Ok(None),
        };
        let [mut work, longest] = TURNS;
        if let Some(basis) = run_plain(work)? {
            return Ok(basis);
        }
        // The others give nothing before their end, so the degree limit is left to the unguided algorithm.
        let unbounded = &budget.without_max_degree();
        let (mut guided, mut lazard) =
            (Some(Guided::new(self, order, unbounded)?), Some(Lazard::new(self, order)));
        loop {
            let (first, second) = rayon::join(
                || match run_plain(work)? {
                    None => {
                        unless_overflowed(&mut lazard, |lazard| lazard.run(work / LAZARD_DIVISOR, unbounded))
                    }
                    basis => Ok(basis),
                },
                || unless_overflowed(&mut guided, |guided| guided.run(work, unbounded)),
            );
            if let Some(basis) = first.transpose().or(second.transpose()) {
                return basis;
            }
            work = longest.min(work + work / 8);
        }
    }
}

/// Gives a method its turn. One whose exponents overflow drops out.
fn unless_overflowed<M, T>(
    method: &mut Option<M>,
    turn: impl FnOnce(&mut M) -> Result<Option<T>, Stop>,
) -> Result<Option<T>, Stop> {
    match method.as_mut().map_or(Ok(None), turn) {
        Err(Stop::Overflow) => {
            *method = None;
            Ok(None)
        }
        result => result,
    }
}

#[cfg(test)]
mod tests;
