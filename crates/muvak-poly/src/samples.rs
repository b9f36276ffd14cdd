//! Products of fixed polynomials, seen through their values at points.

use std::sync::{PoisonError, RwLock};

use muvak_field::{Matrix, PrimeField};

use crate::{Monomial, Points, Polynomial};

/// Polynomials f₁, …, fₖ modulo a prime, with their powers' values at as many points as were asked for.
///
/// Products that are independent at some points are independent; the converse holds for nearly all points.
#[derive(Debug)]
pub struct Samples {
    points: Points,
    polynomials: Vec<Polynomial<u32>>,
    /// For each polynomial, row e − 1 holds the values of its e-th power.
    powers: RwLock<Vec<Vec<Vec<u32>>>>,
}

impl Samples {
    /// Nothing is evaluated until it is needed.
    pub fn new(points: Points, polynomials: Vec<Polynomial<u32>>) -> Self {
        Self { points, powers: RwLock::new(vec![vec![Vec::new()]; polynomials.len()]), polynomials }
    }

    /// Appends a polynomial.
    pub fn push(&mut self, polynomial: Polynomial<u32>) {
        self.polynomials.push(polynomial);
        self.powers.get_mut().unwrap_or_else(PoisonError::into_inner).push(vec![Vec::new()]);
    }

    /// The points.
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// The field of the values.
    pub fn field(&self) -> &PrimeField {
        self.points.field()
    }

    /// The polynomials.
    pub fn polynomials(&self) -> &[Polynomial<u32>] {
        &self.polynomials
    }

    /// For each monomial in the fⱼ, a row with its values at the first `count` points.
    ///
    /// # Panics
    /// If a monomial has a variable for which there is no polynomial.
    pub fn evaluate<'a>(
        &self,
        monomials: impl IntoIterator<Item = &'a Monomial>,
        count: usize,
    ) -> Matrix<u32> {
        let field = *self.field();
        let mut values = Matrix::with_width(count);
        let mut row = vec![1; count];
        let mut powers = self.powers.read().unwrap_or_else(PoisonError::into_inner);
        for monomial in monomials {
            row.fill(1);
            for (index, (variable, exponent)) in monomial.factors().enumerate() {
                if powers[variable].get(exponent as usize - 1).is_none_or(|power| power.len() < count) {
                    drop(powers);
                    self.extend(variable, exponent as usize, count);
                    powers = self.powers.read().unwrap_or_else(PoisonError::into_inner);
                }
                let power = &powers[variable][exponent as usize - 1][..count];
                if index == 0 {
                    row.copy_from_slice(power);
                } else {
                    field.multiply_entries(&mut row, power);
                }
            }
            values.push_row(&row);
        }
        values
    }

    fn extend(&self, variable: usize, exponent: usize, count: usize) {
        let mut all = self.powers.write().unwrap_or_else(PoisonError::into_inner);
        let powers = &mut all[variable];
        let known = powers[0].len();
        if known < count {
            // Doubling keeps the number of passes over the polynomial small.
            let end = count.max(2 * known).next_multiple_of(PrimeField::LANES);
            powers[0].extend(self.points.evaluate(&self.polynomials[variable], known..end));
        }
        powers.resize(powers.len().max(exponent), Vec::new());
        for e in 1..exponent {
            let mut more = powers[e - 1][powers[e].len()..].to_vec();
            self.field().multiply_entries(&mut more, &powers[0][powers[e].len()..]);
            powers[e].extend(more);
        }
    }
}
