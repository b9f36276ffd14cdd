//! The inner loops on vectors of values at points, modulo p < 2^31.

use pulp::{Arch, Simd, WithSimd};

use super::kernels::{DEPTH, LANES, Sums};
use crate::{Field, Matrix, PrimeField};

impl PrimeField {
    /// The loops here are fastest on a multiple of so many points.
    #[doc(hidden)]
    pub const LANES: usize = LANES;

    /// Multiplies each value by the factor in its place.
    #[doc(hidden)]
    #[inline]
    pub fn multiply_entries(&self, values: &mut [u32], factors: &[u32]) {
        if values.len() < 8 {
            values.iter_mut().zip(factors).for_each(|(value, factor)| *value = self.mul(value, factor));
        } else {
            Arch::new().dispatch(Entrywise { field: *self, values, factors });
        }
    }

    /// Adds to each sum the product of the two numbers in its place.
    #[doc(hidden)]
    #[inline]
    pub fn add_entry_products(&self, sums: &mut [u32], left: &[u32], right: &[u32]) {
        if sums.len() < 8 {
            sums.iter_mut().zip(left.iter().zip(right)).for_each(|(sum, (a, b))| self.add_product(sum, a, b));
        } else {
            Arch::new().dispatch(AddProducts { field: *self, sums, left, right });
        }
    }

    /// Sets `target` to Σ c · (row i of `table`) over the `terms` (i, c). The width is a multiple of [`Self::LANES`].
    #[doc(hidden)]
    pub fn combine_sparsely(&self, target: &mut [u32], table: &Matrix<u32>, terms: &[(usize, u32)]) {
        assert!(target.len() == table.width() && target.len().is_multiple_of(LANES) && terms.len() < 1 << 30);
        if terms.len() < DEPTH {
            target.fill(0);
            terms.iter().for_each(|(row, factor)| self.add_multiple(target, factor, table.row(*row)));
        } else {
            Arch::new().dispatch(Combination { field: *self, target, table, terms });
        }
    }
}

/// a·b modulo p, where `inverse` is 1/p.
///
/// The quotient is below 2^31, so doubles give it to within 2^−20, and adding 2^52 rounds it to the nearest
/// integer in the low bits. That leaves a remainder between −p and p, which its low 32 bits determine.
#[inline(always)]
fn product(prime: u32, inverse: f64, a: u32, b: u32) -> u32 {
    let quotient =
        (f64::from(a as i32) * f64::from(b as i32) * inverse + (1u64 << 52) as f64).to_bits() as u32;
    let remainder = a.wrapping_mul(b).wrapping_sub(quotient.wrapping_mul(prime));
    remainder.min(remainder.wrapping_add(prime))
}

struct Entrywise<'a> {
    field: PrimeField,
    values: &'a mut [u32],
    factors: &'a [u32],
}

impl WithSimd for Entrywise<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let (prime, inverse) = (self.field.prime(), 1.0 / f64::from(self.field.prime()));
        for (value, &factor) in self.values.iter_mut().zip(self.factors) {
            *value = product(prime, inverse, *value, factor);
        }
    }
}

struct AddProducts<'a> {
    field: PrimeField,
    sums: &'a mut [u32],
    left: &'a [u32],
    right: &'a [u32],
}

impl WithSimd for AddProducts<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let (prime, inverse) = (self.field.prime(), 1.0 / f64::from(self.field.prime()));
        for ((sum, &a), &b) in self.sums.iter_mut().zip(self.left).zip(self.right) {
            *sum = self.field.reduce_once(sum.wrapping_add(product(prime, inverse, a, b)));
        }
    }
}

struct Combination<'a> {
    field: PrimeField,
    target: &'a mut [u32],
    table: &'a Matrix<u32>,
    terms: &'a [(usize, u32)],
}

impl WithSimd for Combination<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let (tiles, width) = (self.table.entries().as_chunks::<LANES>().0, self.table.width() / LANES);
        let (whole, rest) = self.terms.as_chunks::<DEPTH>();
        let mut last = [(0, 0); DEPTH];
        last[..rest.len()].copy_from_slice(rest);
        let radix = Sums::radix(&self.field);
        for (column, target) in self.target.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let mut sums = Sums::ZERO;
            for [a, b, c, d] in whole.iter().chain([&last]) {
                let at = |row: usize| tiles[row * width + column];
                sums.add(&[a.1, b.1, c.1, d.1], &[at(a.0), at(b.0), at(c.0), at(d.0)]);
            }
            *target = sums.reduce(&self.field, radix);
        }
    }
}

#[cfg(test)]
mod tests {
    use quickcheck::{Gen, QuickCheck};

    use super::*;
    use crate::Random;

    fn loops_agree(seed: u64) -> bool {
        let mut random = Random::new(seed);
        let field = PrimeField::new([2, 3, 32003, 1073741827, 2147483647][random.below(5)]).unwrap();
        let (width, count) = (LANES * random.below(4), random.below(12));
        // Half of the runs take numbers near p, the worst case for overflow.
        let spread = if seed.is_multiple_of(2) { 2 } else { field.prime() as usize };
        let mut number = || field.prime() - 1 - random.below(spread) as u32;
        let table = Matrix::from_fn(3, width, |_, _| number());
        let terms: Vec<_> = (0..count).map(|k| (k % 3, number())).collect();
        let [mut products, mut sums, mut combination] = [0, 2, 0].map(|i| table.row(i).to_vec());
        field.multiply_entries(&mut products, table.row(1));
        field.add_entry_products(&mut sums, table.row(0), table.row(1));
        field.combine_sparsely(&mut combination, &table, &terms);
        (0..width).all(|j| {
            let plain = terms.iter().fold(0, |sum, (i, c)| field.add(&sum, &field.mul(c, &table[(*i, j)])));
            products[j] == field.mul(&table[(0, j)], &table[(1, j)])
                && sums[j] == field.add(&products[j], &table[(2, j)])
                && combination[j] == plain
        })
    }

    #[test]
    fn the_loops_agree_with_scalar_arithmetic() {
        let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(500);
        check.quickcheck(loops_agree as fn(u64) -> bool);
    }
}
