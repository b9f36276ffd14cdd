//! The monomials of one piece, each as a product of two halves.
//!
//! There are far fewer halves than monomials. With the halves tabulated at some points, the sum of
//! a monomial over these points is one dot product.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix, PrimeField};

/// The distinct restrictions of the monomials to some variables.
struct Halves {
    variables: Vec<usize>,
    exponents: Matrix<u32>,
    /// The row of `exponents` that each monomial has.
    rows: Vec<u32>,
}

pub(super) struct Monomials {
    exponents: Matrix<u32>,
    degree: usize,
    left: Halves,
    right: Halves,
}

impl Monomials {
    /// The monomials with these degrees in the blocks, from the lexicographically largest down.
    pub(super) fn new(blocks: &[Vec<usize>], degrees: &[i64], budget: &Budget) -> Result<Self, Stop> {
        let variables = blocks.concat();
        let mut exponents = Matrix::from_rows(variables.len(), [vec![0; variables.len()]]);
        for (block, &degree) in blocks.iter().zip(degrees) {
            for k in 0..block.len() {
                exponents = branch(&exponents, &block[..=k], degree as u32, k + 1 == block.len(), budget)?;
            }
        }
        let (left, right) = variables.split_at(variables.len() / 2);
        let (left, right) = (Halves::new(&exponents, left), Halves::new(&exponents, right));
        Ok(Self { exponents, degree: degrees.iter().copied().max().unwrap_or(0) as usize, left, right })
    }

    /// A row for each monomial.
    pub(super) fn exponents(&self) -> &Matrix<u32> {
        &self.exponents
    }

    /// Adds Σ weight · xᵃ/a! over the points to the entry of each monomial xᵃ.
    pub(super) fn add_sums(&self, field: &PrimeField, sums: &mut [u32], points: &[&[u32]], weights: &[u32]) {
        let inverse = |k: usize| field.inverse(&(k as u32)).expect("the prime is above the degree");
        let inverses: Vec<u32> = (1..=self.degree).map(inverse).collect();
        let powers: Vec<_> =
            (0..self.exponents.width()).map(|i| divided_powers(field, points, i, &inverses)).collect();
        let left = self.left.values(field, &powers, weights);
        let right = self.right.values(field, &powers, &vec![1; points.len()]);
        for (sum, (&i, &j)) in sums.iter_mut().zip(self.left.rows.iter().zip(&self.right.rows)) {
            *sum = field.add(sum, &field.dot(left.row(i as usize), right.row(j as usize)));
        }
    }
}

/// Gives the last of `variables` each exponent that `degree` leaves for it, or all of that if it `ends` the block.
fn branch(
    starts: &Matrix<u32>,
    variables: &[usize],
    degree: u32,
    ends: bool,
    budget: &Budget,
) -> Result<Matrix<u32>, Stop> {
    let mut longer = Matrix::with_width(starts.width());
    for (index, start) in starts.rows().enumerate() {
        if index % 1024 == 0 {
            budget.check()?;
        }
        let rest = degree - variables.iter().map(|&i| start[i]).sum::<u32>();
        for exponent in (if ends { rest } else { 0 }..=rest).rev() {
            longer.push_row(start);
            let row = longer.height() - 1;
            longer[(row, variables[variables.len() - 1])] = exponent;
        }
    }
    Ok(longer)
}

/// Row k holds xᵏ/k! for one coordinate x of each point.
fn divided_powers(field: &PrimeField, points: &[&[u32]], variable: usize, inverses: &[u32]) -> Matrix<u32> {
    let mut row = vec![1; points.len()];
    let mut powers = Matrix::from_rows(points.len(), [&row]);
    for inverse in inverses {
        row.iter_mut()
            .zip(points)
            .for_each(|(a, point)| *a = field.mul(a, &field.mul(&point[variable], inverse)));
        powers.push_row(&row);
    }
    powers
}

impl Halves {
    fn new(monomials: &Matrix<u32>, variables: &[usize]) -> Self {
        let halves = monomials.select_columns(variables);
        let (mut exponents, mut index) = (Matrix::with_width(variables.len()), HashMap::new());
        let mut row_of = |half| {
            *index.entry(half).or_insert_with(|| {
                exponents.push_row(half);
                exponents.height() as u32 - 1
            })
        };
        let rows = halves.rows().map(&mut row_of).collect();
        Self { variables: variables.to_vec(), exponents, rows }
    }

    /// A row for each half, with its values times `weights`.
    fn values(&self, field: &PrimeField, powers: &[Matrix<u32>], weights: &[u32]) -> Matrix<u32> {
        let mut values = Matrix::from_rows(weights.len(), self.exponents.rows().map(|_| weights));
        for (k, half) in self.exponents.rows().enumerate() {
            for (&variable, &exponent) in self.variables.iter().zip(half).filter(|(_, e)| **e > 0) {
                let factors = powers[variable].row(exponent as usize);
                values.row_mut(k).iter_mut().zip(factors).for_each(|(value, a)| *value = field.mul(value, a));
            }
        }
        values
    }
}
