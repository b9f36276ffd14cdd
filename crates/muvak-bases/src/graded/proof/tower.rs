//! A subring of Q as a tower of simple extensions, and irreducibility over it.
//!
//! Each variable is free, or a root of a polynomial in the earlier ones. Random values for the free
//! variables and simple roots for the others give a smooth point. The local ring there is normal, so a
//! factorization over the field of fractions gives one of the same degrees at the point. Hence a
//! polynomial is irreducible if no proper degree is that of a factor at every point tried.

use muvak_budget::Budget;
use muvak_field::{Field, PrimeField, Random};

use crate::graded::spans::Terms;
use crate::univariate::Univariate;

/// Points to try before a polynomial is given up. That costs time, and never a wrong answer.
const ATTEMPTS: usize = 400;

/// Σ aₖ·X^(k·step) = 0, for one variable X and elements aₖ of the subring below it.
pub(super) struct Equation {
    pub(super) step: u32,
    pub(super) coefficients: Vec<Terms>,
}

pub(super) struct Tower {
    field: PrimeField,
    variable_count: usize,
    floors: Vec<(usize, Option<Equation>)>,
}

impl Tower {
    pub(super) fn new(field: &PrimeField, variable_count: usize) -> Self {
        Self { field: *field, variable_count, floors: Vec::new() }
    }

    /// Adds a variable that is free, or has this minimal equation.
    pub(super) fn push(&mut self, variable: usize, equation: Option<Equation>) {
        self.floors.push((variable, equation));
    }

    /// Whether the equation, as a polynomial in X^step, is proved irreducible over the tower.
    pub(super) fn proves_irreducible(&self, equation: &Equation) -> bool {
        let degree = equation.coefficients.len() - 1;
        let mut random = Random::new(self.floors.len() as u64);
        let mut possible: Vec<usize> = (1..degree).collect();
        for _ in 0..ATTEMPTS {
            if possible.is_empty() {
                break;
            }
            let Some(f) = self.point(&mut random).and_then(|point| self.specialize(equation, &point, 1))
            else {
                continue;
            };
            let mut is_sum = vec![false; degree + 1];
            is_sum[0] = true;
            for d in f.factor_degrees() {
                (d..=degree).rev().for_each(|total| is_sum[total] |= is_sum[total - d]);
            }
            possible.retain(|&d| is_sum[d]);
        }
        possible.is_empty()
    }

    fn point(&self, random: &mut Random) -> Option<Vec<u32>> {
        let mut point = vec![0; self.variable_count];
        for (variable, equation) in &self.floors {
            point[*variable] = match equation {
                Some(equation) => {
                    let f = self.specialize(equation, &point, equation.step as usize)?;
                    let roots = f.roots(&Budget::unlimited()).ok()?;
                    *roots.get(random.below(roots.len()))?
                }
                None => random.unit(&self.field),
            };
        }
        Some(point)
    }

    /// The equation at a point, unless its degree drops or a root is repeated.
    fn specialize(&self, equation: &Equation, point: &[u32], step: usize) -> Option<Univariate> {
        let field = &self.field;
        let mut coefficients = vec![0; (equation.coefficients.len() - 1) * step + 1];
        for (sum, terms) in coefficients.iter_mut().step_by(step).zip(&equation.coefficients) {
            for (monomial, c) in terms {
                let value = monomial
                    .factors()
                    .fold(1, |product, (j, e)| field.mul(&product, &field.pow(&point[j], e.into())));
                field.add_product(sum, c, &value);
            }
        }
        (coefficients.last() != Some(&0))
            .then(|| Univariate::new(field, coefficients))
            .filter(Univariate::is_separable)
    }
}

#[cfg(test)]
mod tests {
    use muvak_poly::Monomial;

    use super::*;

    #[test]
    fn a_square_root_is_new_only_once() {
        let field = PrimeField::new(32003).unwrap();
        let root_of = |exponents: [u32; 2]| Equation {
            step: 1,
            coefficients: vec![
                vec![(Monomial::from_exponents(&exponents), 32002)],
                vec![],
                vec![(Monomial::default(), 1)],
            ],
        };
        let mut tower = Tower::new(&field, 2);
        tower.push(0, None);
        assert!(tower.proves_irreducible(&root_of([1, 0])));
        tower.push(1, Some(root_of([1, 0])));
        assert!(!tower.proves_irreducible(&root_of([3, 0])));
        assert!(tower.proves_irreducible(&root_of([0, 1])));
    }
}
