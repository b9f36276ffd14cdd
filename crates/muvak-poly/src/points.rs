//! Evaluating polynomials at many points modulo a prime.
//!
//! A monomial is a *head* in the first half of the variables times a *tail* in the others. A long polynomial has
//! far fewer of either than it has terms. With the tails tabulated, each term costs one multiplication at a point.

use std::ops::Range;

use hashbrown::HashMap;
use muvak_field::{Matrix, PrimeField, Random};

use crate::Polynomial;

/// So many points are taken at once, which keeps the table of tails in the cache.
const BATCH: usize = 8 * PrimeField::LANES;

/// An endless, reproducible sequence of pseudo-random points with non-zero coordinates.
#[derive(Clone, Debug)]
pub struct Points {
    field: PrimeField,
    seed: u64,
}

impl Points {
    /// The sequence that belongs to `seed`.
    pub fn new(field: PrimeField, seed: u64) -> Self {
        Self { field, seed: Random::new(seed).word() }
    }

    /// The field of the coordinates.
    pub fn field(&self) -> &PrimeField {
        &self.field
    }

    /// One coordinate of the point with this index.
    pub fn coordinate(&self, point: usize, variable: usize) -> u32 {
        Random::new(self.seed ^ ((point as u64) << 24) ^ variable as u64).unit(&self.field)
    }

    /// The values of `f` at the points with these indices.
    pub fn evaluate(&self, f: &Polynomial<u32>, points: Range<usize>) -> Vec<u32> {
        let (halves, mut values) = (Halves::new(f), Vec::with_capacity(points.len()));
        for start in points.clone().step_by(BATCH) {
            let count = BATCH.min(points.end - start);
            let batch = start..start + count.next_multiple_of(PrimeField::LANES);
            let powers: Vec<_> = halves
                .degrees
                .iter()
                .enumerate()
                .map(|(i, &top)| self.powers(i, top, batch.clone()))
                .collect();
            values.extend_from_slice(&halves.evaluate(&self.field, &powers, batch.len())[..count]);
        }
        values
    }

    /// Row e − 1 holds the e-th powers of one coordinate, for e up to `top`.
    fn powers(&self, variable: usize, top: u32, points: Range<usize>) -> Matrix<u32> {
        let mut powers = Matrix::with_width(points.len());
        if top > 0 {
            let coordinates: Vec<u32> = points.map(|point| self.coordinate(point, variable)).collect();
            powers.push_row(&coordinates);
            let mut power = coordinates.clone();
            for _ in 1..top {
                self.field.multiply_entries(&mut power, &coordinates);
                powers.push_row(&power);
            }
        }
        powers
    }
}

/// A polynomial as a sum of heads, each times a combination of tails.
struct Halves<'a> {
    /// The degree in each variable.
    degrees: Vec<u32>,
    /// Each with its range of the `terms`.
    heads: Vec<(&'a [u32], Range<usize>)>,
    tails: Vec<&'a [u32]>,
    /// The index of the tail, and the coefficient.
    terms: Vec<(usize, u32)>,
}

impl<'a> Halves<'a> {
    fn new(f: &'a Polynomial<u32>) -> Self {
        let (degrees, terms) = (vec![0; f.variable_count()], Vec::with_capacity(f.term_count()));
        let mut halves = Self { degrees, heads: Vec::new(), tails: Vec::new(), terms };
        let mut index = HashMap::new();
        for (k, (exponents, &coefficient)) in f.terms().enumerate() {
            halves.degrees.iter_mut().zip(exponents).for_each(|(top, &e)| *top = e.max(*top));
            let (head, tail) = exponents.split_at(exponents.len() / 2);
            match halves.heads.last_mut() {
                Some((last, terms)) if last.iter().eq(head) => terms.end += 1,
                _ => halves.heads.push((head, k..k + 1)),
            }
            let tail = *index.entry(tail).or_insert_with(|| {
                halves.tails.push(tail);
                halves.tails.len() - 1
            });
            halves.terms.push((tail, coefficient));
        }
        halves
    }

    /// The values at `count` points, given the `powers` of each of their coordinates.
    fn evaluate(&self, field: &PrimeField, powers: &[Matrix<u32>], count: usize) -> Vec<u32> {
        let monomial = |values: &mut [u32], exponents: &[u32], powers: &[Matrix<u32>]| {
            let factors = exponents.iter().zip(powers).filter(|(e, _)| **e > 0);
            let mut factors = factors.map(|(&e, powers)| powers.row(e as usize - 1));
            match factors.next() {
                Some(first) => values.copy_from_slice(first),
                None => values.fill(1),
            }
            factors.for_each(|factor| field.multiply_entries(values, factor));
        };
        let mut tails = Matrix::zero(field, self.tails.len(), count);
        for (k, tail) in self.tails.iter().enumerate() {
            monomial(tails.row_mut(k), tail, &powers[powers.len() / 2..]);
        }
        let [mut values, mut head, mut cofactor] = [(); 3].map(|()| vec![0; count]);
        for (exponents, terms) in &self.heads {
            monomial(&mut head, exponents, powers);
            field.combine_sparsely(&mut cofactor, &tails, &self.terms[terms.clone()]);
            field.add_entry_products(&mut values, &head, &cofactor);
        }
        values
    }
}
