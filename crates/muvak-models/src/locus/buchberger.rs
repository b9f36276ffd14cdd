//! Buchberger's algorithm, for the few short equations that are left after substitution.
//!
//! Unlike a general routine it cancels factors that are known not to vanish, and stops at the first
//! linear equation, since one unknown less is worth more than the work that is lost.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use muvak_budget::Stop;
use muvak_field::Field;

use super::function::{Arithmetic, Function, Sum};
use super::monomial::Monomial;

/// Equations with the same solutions as the given ones, where `cancel` removes only factors that are
/// not 0. They are a reduced Gröbner basis, unless one of them has a degree below 2.
pub(super) fn basis(
    arithmetic: Arithmetic,
    mut equations: Vec<Function>,
    cancel: &dyn Fn(&mut Function),
) -> Result<Vec<Function>, Stop> {
    equations.sort_by_key(|f| Reverse(f.size()));
    let (mut basis, mut pairs) = (Vec::<Function>::new(), Pairs::default());
    loop {
        arithmetic.budget.check()?;
        let is_due = |f: &mut Function| pairs.queue.peek().is_none_or(|pair| f.degree() <= pair.0.0.degree());
        let sum = match equations.pop_if(is_due) {
            Some(f) => Sum::from(f),
            None => match pairs.queue.pop() {
                None => return interreduced(arithmetic, basis),
                Some(Reverse((lcm, i, j))) if pairs.is_needless(&basis, &lcm, i, j) => continue,
                Some(Reverse((lcm, i, j))) => s_polynomial(arithmetic, &lcm, &basis[i], &basis[j])?,
            },
        };
        let mut remainder = arithmetic.reduce(sum, &basis)?;
        if remainder.is_zero() {
            continue;
        }
        cancel(&mut remainder);
        basis.push(arithmetic.scaled(&remainder, &arithmetic.leading_inverse(&remainder)));
        if remainder.degree() < 2 {
            basis.append(&mut equations);
            return Ok(basis);
        }
        pairs.add_last(&basis)?;
    }
}

#[derive(Default)]
struct Pairs {
    /// By the least common multiple of the leading monomials, least first.
    queue: BinaryHeap<Reverse<(Monomial, usize, usize)>>,
    /// The pairs in the queue.
    waiting: BTreeSet<(usize, usize)>,
}

impl Pairs {
    /// Queues the pairs of the last element, but for those with coprime leading monomials.
    fn add_last(&mut self, basis: &[Function]) -> Result<(), Stop> {
        let j = basis.len() - 1;
        for (i, g) in basis[..j].iter().enumerate() {
            if g.leading().over(basis[j].leading()) != *g.leading() {
                self.queue.push(Reverse((g.leading().lcm(basis[j].leading())?, i, j)));
                self.waiting.insert((i, j));
            }
        }
        Ok(())
    }

    /// The chain criterion, for a pair that has just left the queue.
    fn is_needless(&mut self, basis: &[Function], lcm: &Monomial, i: usize, j: usize) -> bool {
        self.waiting.remove(&(i, j));
        let is_treated = |a: usize, b: usize| a != b && !self.waiting.contains(&(a.min(b), a.max(b)));
        (0..basis.len()).any(|k| basis[k].leading().divides(lcm) && is_treated(i, k) && is_treated(j, k))
    }
}

fn s_polynomial(arithmetic: Arithmetic, lcm: &Monomial, f: &Function, g: &Function) -> Result<Sum, Stop> {
    let mut sum = Sum::default();
    for (h, sign) in [(f, 1), (g, -1)] {
        arithmetic.add_multiple(
            &mut sum,
            (&lcm.over(h.leading()), &arithmetic.field.integer(sign)),
            &h.terms[1..],
        )?;
    }
    Ok(sum)
}

fn interreduced(arithmetic: Arithmetic, mut basis: Vec<Function>) -> Result<Vec<Function>, Stop> {
    basis.sort_by(|f, g| f.leading().cmp(g.leading()));
    let mut reduced: Vec<Function> = Vec::new();
    for f in basis {
        if !reduced.iter().any(|g| g.leading().divides(f.leading())) {
            reduced.push(arithmetic.reduce(f.into(), &reduced)?);
        }
    }
    Ok(reduced)
}
