//! Normal forms of many polynomials on one locus.

use std::collections::BTreeMap;

use muvak_budget::Stop;
use muvak_field::Field;

use super::function::{Arithmetic, Function, Sum};
use super::monomial::Monomial;

/// Builds each monomial from smaller ones that are reduced already, so that nothing long is expanded.
pub(crate) struct Evaluator<'a> {
    arithmetic: Arithmetic<'a>,
    solved: &'a BTreeMap<u32, Function>,
    basis: &'a [Function],
    monomials: BTreeMap<Monomial, Function>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(
        arithmetic: Arithmetic<'a>,
        solved: &'a BTreeMap<u32, Function>,
        basis: &'a [Function],
    ) -> Self {
        Self { arithmetic, solved, basis, monomials: BTreeMap::new() }
    }

    pub(crate) fn normal_form(&mut self, f: &Function) -> Result<Function, Stop> {
        let (arithmetic, mut sum) = (self.arithmetic, Sum::default());
        for (monomial, coefficient) in &f.terms {
            self.evaluate(monomial)?;
            arithmetic.add_multiple(
                &mut sum,
                (&Monomial::default(), coefficient),
                &self.monomials[monomial].terms,
            )?;
        }
        arithmetic.reduce(sum, &[])
    }

    fn evaluate(&mut self, monomial: &Monomial) -> Result<(), Stop> {
        if self.monomials.contains_key(monomial) {
            return Ok(());
        }
        let value = match monomial.factors() {
            factors
                if factors.iter().all(|x| !self.solved.contains_key(&x.variable))
                    && !self.basis.iter().any(|g| g.leading().divides(monomial)) =>
            {
                self.arithmetic.term(monomial.clone(), self.arithmetic.field.one())
            }
            [x] if x.exponent == 1 => self.solved[&x.variable].clone(),
            factors => {
                // One variable is split off, or half of a high power, which keeps the recursion shallow.
                let last = factors[factors.len() - 1];
                let share = if last.exponent > 16 { last.exponent / 2 } else { 1 };
                let small = monomial.lowered(|x| if x.variable == last.variable { share } else { 0 });
                let rest = monomial.over(&small);
                self.evaluate(&small)?;
                self.evaluate(&rest)?;
                self.arithmetic.product(&self.monomials[&small], &self.monomials[&rest], self.basis)?
            }
        };
        self.monomials.insert(monomial.clone(), value);
        Ok(())
    }
}
