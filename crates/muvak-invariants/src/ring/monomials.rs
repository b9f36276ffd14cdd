//! Monomials of one piece, each as a product of two halves.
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
    left: Halves,
    right: Halves,
}

/// A row for each monomial with these degrees in the blocks, from the lexicographically largest down.
pub(super) fn monomials_of_degrees(
    blocks: &[Vec<usize>],
    degrees: &[i64],
    budget: &Budget,
) -> Result<Matrix<u32>, Stop> {
    let n = blocks.iter().map(Vec::len).sum();
    let mut exponents = Matrix::from_rows(n, [vec![0; n]]);
    for (block, &degree) in blocks.iter().zip(degrees) {
        for k in 0..block.len() {
            exponents = branch(&exponents, &block[..=k], degree as u32, k + 1 == block.len(), budget)?;
        }
    }
    Ok(exponents)
}

impl Monomials {
    /// The rows of `exponents`.
    pub(super) fn new(exponents: Matrix<u32>, blocks: &[Vec<usize>]) -> Self {
        let variables = blocks.concat();
        let (left, right) = variables.split_at(variables.len() / 2);
        let (left, right) = (Halves::new(&exponents, left), Halves::new(&exponents, right));
        Self { exponents, left, right }
    }

    /// Adds Σ weight · xᵃ over the points x to the entry of each monomial xᵃ.
    pub(super) fn add_sums(&self, field: &PrimeField, sums: &mut [u32], points: &[&[u32]], weights: &[u32]) {
        let left = self.left.values(field, points, weights);
        let right = self.right.values(field, points, &vec![1; points.len()]);
        for (sum, (&i, &j)) in sums.iter_mut().zip(self.left.rows.iter().zip(&self.right.rows)) {
            *sum = field.add(sum, &field.dot(left.row(i as usize), right.row(j as usize)));
        }
    }

    /// 1/a! for each monomial xᵃ: its multinomial coefficient, up to a common factor.
    pub(super) fn multinomials(&self, field: &PrimeField) -> Vec<u32> {
        let mut inverses = vec![1];
        for k in 1..=self.exponents.entries().iter().copied().max().unwrap_or(0) {
            inverses.push(field.div(&inverses[k as usize - 1], &k).expect("the prime is above the degree"));
        }
        let product = |a: &[u32]| a.iter().fold(1, |product, &e| field.mul(&product, &inverses[e as usize]));
        self.exponents.rows().map(product).collect()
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

/// Row k holds the k-th powers of the `bases`, for k up to `top`.
fn powers(field: &PrimeField, bases: &[u32], top: u32) -> Matrix<u32> {
    let mut row = vec![1; bases.len()];
    let mut powers = Matrix::from_rows(bases.len(), [&row]);
    for _ in 0..top {
        field.multiply_entries(&mut row, bases);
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

    /// A row for each half, with its values at the `points` times `weights`.
    fn values(&self, field: &PrimeField, points: &[&[u32]], weights: &[u32]) -> Matrix<u32> {
        let mut values = Matrix::from_rows(weights.len(), self.exponents.rows().map(|_| weights));
        for (column, &variable) in self.variables.iter().enumerate() {
            let exponents = self.exponents.rows().map(|half| half[column]);
            let coordinates: Vec<u32> = points.iter().map(|point| point[variable]).collect();
            let powers = powers(field, &coordinates, exponents.clone().max().unwrap_or(0));
            for (k, exponent) in exponents.enumerate().filter(|(_, e)| *e > 0) {
                field.multiply_entries(values.row_mut(k), powers.row(exponent as usize));
            }
        }
        values
    }
}
