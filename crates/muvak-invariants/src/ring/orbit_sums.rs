//! Semi-invariants of a group of monomial matrices, exactly, as sums over orbits of monomials.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::{Cyclotomic, Field, Matrix};
use muvak_poly::Polynomial;

use super::action::Action;
use crate::matrices::is_monomial;

/// The substitution xᵢ ↦ c·xⱼ, with the powers of c found so far.
struct Move {
    target: usize,
    /// c, c², c³, …
    powers: Vec<Cyclotomic>,
}

pub(super) struct OrbitSums<'a> {
    action: &'a Action<'a>,
    /// By generator and variable.
    moves: Vec<Vec<Move>>,
}

impl<'a> OrbitSums<'a> {
    /// `None` unless all matrices are monomial.
    pub(super) fn new(action: &'a Action) -> Option<Self> {
        let field = action.field();
        let read = |row: &[Cyclotomic]| {
            let target = row.iter().position(|a| !field.is_zero(a))?;
            Some(Move { target, powers: vec![row[target].clone()] })
        };
        let moves = |matrix: &Matrix<Cyclotomic>| {
            is_monomial(field, matrix).then(|| matrix.rows().map(read).collect())?
        };
        Some(Self { action, moves: action.matrices.iter().map(moves).collect::<Option<_>>()? })
    }

    /// The semi-invariant on the orbit of `monomial`, if there is one. Each edge of the orbit is checked.
    pub(super) fn sum(
        &mut self,
        monomial: &[u32],
        inverse_values: &[Cyclotomic],
        budget: &Budget,
    ) -> Result<Option<Polynomial<Cyclotomic>>, Stop> {
        let field = self.action.field();
        let mut open = vec![(monomial.to_vec(), field.one())];
        let mut terms: HashMap<_, _> = open.iter().cloned().collect();
        while let Some((exponents, coefficient)) = open.pop() {
            budget.check()?;
            for (s, inverse_value) in inverse_values.iter().enumerate() {
                let (image, factor) = self.apply(s, &exponents);
                let value = field.mul(&field.mul(&coefficient, inverse_value), &factor);
                match terms.get(&image) {
                    Some(known) if *known == value => {}
                    Some(_) => return Ok(None),
                    None => {
                        terms.insert(image.clone(), value.clone());
                        open.push((image, value));
                    }
                }
            }
        }
        Ok(Some(self.action.ring.sum_of_terms(terms)))
    }

    /// The image of a monomial under generator `s`, as exponents and coefficient.
    fn apply(&mut self, s: usize, exponents: &[u32]) -> (Vec<u32>, Cyclotomic) {
        let field = self.action.field();
        let (mut image, mut factor) = (vec![0; exponents.len()], field.one());
        for (Move { target, powers }, &exponent) in self.moves[s].iter_mut().zip(exponents) {
            image[*target] = exponent;
            if exponent > 0 && !field.is_one(&powers[0]) {
                while powers.len() < exponent as usize {
                    powers.push(field.mul(&powers[powers.len() - 1], &powers[0]));
                }
                factor = field.mul(&factor, &powers[exponent as usize - 1]);
            }
        }
        (image, factor)
    }
}
