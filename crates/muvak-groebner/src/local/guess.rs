//! Guesses at the monomials in an ideal I of the localization, from bases of larger ideals modulo a prime.
//!
//! In a local ordering these are I + mᶜ, and in a mixed one I plus the c-th powers of the variables below 1.
//! They have few monomials to wander among. If the same ideal comes out for c − 1, the search is over.
//! Otherwise c grows, and in a local ordering the guess is what two values of c agree on.

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Setback, first_lucky};
use muvak_field::{Family, Field, PrimeField, View};
use muvak_poly::Polynomial;

use super::closure::Staircase;
use super::mora::{Mora, State};
use crate::weights::total_degree;
use crate::{Ideal, MonomialOrder};

/// The work of setting up a basis.
const SET_UP: u64 = 1 << 11;
/// No larger c is tried.
const MAX_DEGREE: u64 = 1 << 20;

struct Ideals;

impl Family for Ideals {
    type Over<F: Field> = Ideal<F>;
}

pub(super) struct Guesser {
    image: Ideal<PrimeField>,
    order: MonomialOrder,
    degree: u64,
    mora: Mora<PrimeField>,
    /// The monomials found for the previous degree.
    previous: Staircase,
    /// Whether the last guess is right modulo the prime.
    pub(super) is_sure: bool,
}

impl Guesser {
    /// For the fields that have primes to offer.
    pub(super) fn new<F: Field>(
        ideal: &Ideal<F>,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let field = ideal.ring().field();
        let image = match (field.as_prime(), field.as_cyclotomic()) {
            (Some(modular), _) => modular.cast_ref::<Ideals>(ideal).clone(),
            (_, Some(exact)) => {
                let exact = exact.cast_ref::<Ideals>(ideal);
                first_lucky(Reduction::all(exact.ring().field()), budget, |reduction| {
                    let whole = |f: &Polynomial<_>| {
                        f.reduce(&reduction).filter(|image| image.term_count() == f.term_count())
                    };
                    let generators: Option<_> = exact.generators().iter().map(whole).collect();
                    let ring = exact.ring().over(*reduction.field());
                    Ok(Ideal::new(&ring, generators.ok_or(Setback::Unlucky)?))
                })?
            }
            _ => return Ok(None),
        };
        let orders = image.generators().iter().filter_map(|f| f.terms().map(|(e, _)| total_degree(e)).min());
        let degree = 2 * orders.max().unwrap_or(0) + 2;
        if degree > MAX_DEGREE {
            return Ok(None);
        }
        let n = order.variable_count();
        let order = if order.is_local() { MonomialOrder::negdegrevlex(n) } else { order.clone() };
        let mora = truncated(&image, &order, degree)?;
        Ok(Some(Self { image, order, degree, mora, previous: Staircase::new(n), is_sure: false }))
    }

    /// Goes on for about so much work, and gives the last guess that it made on the way.
    pub(super) fn run(&mut self, mut work: u64, budget: &Budget) -> Result<Option<Staircase>, Stop> {
        let (mut guess, limit) = (None, work.saturating_mul(4));
        while work > 0 && !self.is_sure && self.degree <= MAX_DEGREE {
            let before = self.mora.division.work;
            let State::Complete(_) = self.mora.run(work, budget)? else { break };
            let Some(mut found) = self.mora.division.closed_ideal(limit, budget)? else { break };
            self.is_sure = match self.order.is_local() {
                true => self.mora.division.monomials.corner() < self.degree,
                false => self.add_lower_powers(&mut found, budget)?,
            };
            if self.is_sure {
                return Ok(Some(found));
            }
            work = work.saturating_sub(self.mora.division.work - before + SET_UP);
            let mut agreed = std::mem::replace(&mut self.previous, found);
            agreed.retain(&mut |monomial| self.previous.contains(monomial));
            guess = Some(agreed).filter(|agreed| agreed.generators().len() > 0 && self.order.is_local());
            self.degree += self.degree / 2;
            self.mora = truncated(&self.image, &self.order, self.degree)?;
        }
        Ok(guess)
    }

    /// Adds the least power in the ideal of each variable below 1, and says whether all are below the c-th.
    fn add_lower_powers(&mut self, found: &mut Staircase, budget: &Budget) -> Result<bool, Stop> {
        for variable in self.order.local_variables() {
            let (mut power, mut least) = (vec![0; self.order.variable_count()], self.degree);
            while least > 0 {
                power[variable] = least - 1;
                if !self.mora.contains(&power, budget)? {
                    break;
                }
                least -= 1;
            }
            if least == self.degree {
                return Ok(false);
            }
            found.insert_power(variable, least);
        }
        Ok(true)
    }
}

fn truncated(
    ideal: &Ideal<PrimeField>,
    order: &MonomialOrder,
    degree: u64,
) -> Result<Mora<PrimeField>, Stop> {
    let mora = Mora::new(ideal, order)?;
    if order.is_local() {
        return Ok(mora.truncated(degree));
    }
    let mut powers = Staircase::new(order.variable_count());
    order.local_variables().into_iter().for_each(|variable| powers.insert_power(variable, degree));
    mora.modulo(powers)
}
