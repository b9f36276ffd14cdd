//! The inner loops modulo p < 2^31.
//!
//! They are plain loops over fixed-size arrays. `pulp` compiles each once for every instruction set
//! (AVX2, AVX-512) and picks one at run time, so all that they call must be `inline(always)`.

use pulp::{Arch, Simd, WithSimd};
use rayon::prelude::*;

use crate::field::sub_product_by_rows;
use crate::{Field, Matrix, PrimeField};

/// Columns in a tile of the product.
pub(super) const LANES: usize = 16;
/// Rows in a tile of the product.
const ROWS: usize = 4;
/// Products that share a word: 4·(2^31)² = 2^64.
pub(super) const DEPTH: usize = 4;
/// Rows that one thread takes at a time.
const BAND: usize = 64;

/// A factor with Shoup's precomputed quotient, to multiply without a wide division.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    value: u32,
    quotient: u32,
}

impl Factor {
    fn new(field: &PrimeField, value: u32) -> Self {
        Self { value, quotient: ((u64::from(value) << 32) / u64::from(field.prime())) as u32 }
    }

    /// The product with any 32-bit `x`, modulo p.
    #[inline(always)]
    fn times(self, field: &PrimeField, x: u32) -> u32 {
        let quotient = ((u64::from(x) * u64::from(self.quotient)) >> 32) as u32;
        field.reduce_once(x.wrapping_mul(self.value).wrapping_sub(quotient.wrapping_mul(field.prime())))
    }
}

/// target += factor · source.
#[inline]
pub(crate) fn add_multiple(field: &PrimeField, target: &mut [u32], factor: u32, source: &[u32]) {
    if target.len() < 8 {
        target.iter_mut().zip(source).for_each(|(sum, x)| field.add_product(sum, &factor, x));
    } else {
        Arch::new().dispatch(AddMultiple {
            field: *field,
            target,
            factor: Factor::new(field, factor),
            source,
        });
    }
}

struct AddMultiple<'a> {
    field: PrimeField,
    target: &'a mut [u32],
    factor: Factor,
    source: &'a [u32],
}

impl WithSimd for AddMultiple<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        for (sum, &x) in self.target.iter_mut().zip(self.source) {
            *sum = self.field.reduce_once(sum.wrapping_add(self.factor.times(&self.field, x)));
        }
    }
}

/// target −= left · right.
pub(crate) fn sub_product(
    field: &PrimeField,
    target: &mut Matrix<u32>,
    left: &Matrix<u32>,
    right: &Matrix<u32>,
) {
    sub_product_on(Arch::new(), field, target, left, right);
}

fn sub_product_on(
    arch: Arch,
    field: &PrimeField,
    target: &mut Matrix<u32>,
    left: &Matrix<u32>,
    right: &Matrix<u32>,
) {
    let (height, depth, width) = (left.height(), left.width(), right.width());
    if height < ROWS || depth < DEPTH || width < LANES / 2 {
        return sub_product_by_rows(field, target, left, right);
    }
    assert_eq!((target.height(), target.width(), depth), (height, width, right.height()));
    assert!(depth < 1 << 30, "the accumulators hold 2^30 products");
    let panels = pack_columns(right);
    let band = |(index, target): (usize, &mut [u32])| {
        let left = pack_rows(left, index * BAND, target.len() / width);
        arch.dispatch(Band {
            field: *field,
            target,
            width,
            left: &left,
            panels: &panels,
            steps: depth.div_ceil(DEPTH),
        });
    };
    if height * depth * width < 1 << 24 {
        target.entries_mut().chunks_mut(BAND * width).enumerate().for_each(band);
    } else {
        target.entries_mut().par_chunks_mut(BAND * width).enumerate().for_each(band);
    }
}

/// Panels of `LANES` columns, each from top to bottom, padded with zeros.
fn pack_columns(matrix: &Matrix<u32>) -> Vec<[[u32; LANES]; DEPTH]> {
    let steps = matrix.height().div_ceil(DEPTH);
    let mut packed = vec![[[0; LANES]; DEPTH]; steps * matrix.width().div_ceil(LANES)];
    for (k, row) in matrix.rows().enumerate() {
        for (panel, entries) in row.chunks(LANES).enumerate() {
            packed[panel * steps + k / DEPTH][k % DEPTH][..entries.len()].copy_from_slice(entries);
        }
    }
    packed
}

/// Strips of `ROWS` rows, each from left to right, padded with zeros.
fn pack_rows(matrix: &Matrix<u32>, first: usize, count: usize) -> Vec<[[u32; DEPTH]; ROWS]> {
    let steps = matrix.width().div_ceil(DEPTH);
    let mut packed = vec![[[0; DEPTH]; ROWS]; steps * count.div_ceil(ROWS)];
    for i in 0..count {
        let strip = &mut packed[i / ROWS * steps..][..steps];
        let (whole, rest) = matrix.row(first + i).as_chunks::<DEPTH>();
        strip.iter_mut().zip(whole).for_each(|(step, entries)| step[i % ROWS] = *entries);
        strip[steps - 1][i % ROWS][..rest.len()].copy_from_slice(rest);
    }
    packed
}

struct Band<'a> {
    field: PrimeField,
    target: &'a mut [u32],
    width: usize,
    left: &'a [[[u32; DEPTH]; ROWS]],
    panels: &'a [[[u32; LANES]; DEPTH]],
    steps: usize,
}

impl WithSimd for Band<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let field = &self.field;
        let radix = Sums::radix(field);
        for (index, panel) in self.panels.chunks(self.steps).enumerate() {
            for (strip, rows) in self.left.chunks(self.steps).zip(self.target.chunks_mut(ROWS * self.width)) {
                let sums = tile(strip, panel);
                for (row, sum) in rows.chunks_mut(self.width).zip(&sums) {
                    for (entry, product) in row[index * LANES..].iter_mut().zip(sum.reduce(field, radix)) {
                        *entry = field.reduce_once(entry.wrapping_add(field.prime()).wrapping_sub(product));
                    }
                }
            }
        }
    }
}

/// Sums of 64-bit words, kept as the sum modulo 2^64 and the exact sum of the upper halves.
#[derive(Clone, Copy)]
pub(super) struct Sums {
    wrapped: [u64; LANES],
    upper: [u64; LANES],
}

impl Sums {
    pub(super) const ZERO: Self = Self { wrapped: [0; LANES], upper: [0; LANES] };

    /// 1, 2^32 and 2^64 modulo p.
    #[inline(always)]
    pub(super) fn radix(field: &PrimeField) -> [Factor; 3] {
        let word = field.reduce(1 << 32);
        [1, word, field.mul(&word, &word)].map(|power| Factor::new(field, power))
    }

    #[inline(always)]
    pub(super) fn add(&mut self, factors: &[u32; DEPTH], rows: &[[u32; LANES]; DEPTH]) {
        for lane in 0..LANES {
            let mut word = 0u64;
            for (&factor, row) in factors.iter().zip(rows) {
                word = word.wrapping_add(u64::from(factor).wrapping_mul(u64::from(row[lane])));
            }
            self.wrapped[lane] = self.wrapped[lane].wrapping_add(word);
            self.upper[lane] = self.upper[lane].wrapping_add(word >> 32);
        }
    }

    #[inline(always)]
    pub(super) fn reduce(&self, field: &PrimeField, radix: [Factor; 3]) -> [u32; LANES] {
        let mut residues = [0; LANES];
        for (lane, residue) in residues.iter_mut().enumerate() {
            let lower = self.wrapped[lane].wrapping_sub(self.upper[lane] << 32);
            let upper = self.upper[lane].wrapping_add(lower >> 32);
            let low = radix[0].times(field, lower as u32).wrapping_add(radix[1].times(field, upper as u32));
            *residue = field.reduce_once(
                field.reduce_once(low).wrapping_add(radix[2].times(field, (upper >> 32) as u32)),
            );
        }
        residues
    }
}

#[inline(always)]
fn tile(strip: &[[[u32; DEPTH]; ROWS]], panel: &[[[u32; LANES]; DEPTH]]) -> [Sums; ROWS] {
    let [mut a, mut b, mut c, mut d] = [Sums::ZERO; ROWS];
    for (factors, rows) in strip.iter().zip(panel) {
        a.add(&factors[0], rows);
        b.add(&factors[1], rows);
        c.add(&factors[2], rows);
        d.add(&factors[3], rows);
    }
    [a, b, c, d]
}

#[cfg(test)]
mod tests {
    use quickcheck::{Gen, QuickCheck};

    use super::*;
    use crate::Random;

    fn instruction_sets() -> Vec<Arch> {
        let mut sets = vec![Arch::Scalar, Arch::new()];
        #[cfg(target_arch = "x86_64")]
        sets.extend(pulp::x86::V3::try_new().map(Arch::V3));
        sets.dedup_by_key(|arch| std::mem::discriminant(arch));
        sets
    }

    fn products_agree(seed: u64) -> bool {
        let mut random = Random::new(seed);
        let field = PrimeField::new([2, 3, 32003, 1073741827, 2147483647][random.below(5)]).unwrap();
        let [height, depth, width] = [(); 3].map(|()| random.below(80));
        // Half of the runs take p − 1 everywhere, the worst case for overflow.
        let spread = if seed.is_multiple_of(2) { 1 } else { field.prime() as usize };
        let mut matrix = |h, w| Matrix::from_fn(h, w, |_, _| field.prime() - 1 - random.below(spread) as u32);
        let (start, left, right) = (matrix(height, width), matrix(height, depth), matrix(depth, width));
        let plain = Matrix::from_fn(height, width, |i, j| {
            (0..depth)
                .fold(start[(i, j)], |sum, k| field.sub(&sum, &field.mul(&left[(i, k)], &right[(k, j)])))
        });
        let mut by_rows = start.clone();
        sub_product_by_rows(&field, &mut by_rows, &left, &right);
        by_rows == plain
            && instruction_sets().into_iter().all(|arch| {
                let mut fast = start.clone();
                sub_product_on(arch, &field, &mut fast, &left, &right);
                fast == plain
            })
    }

    #[test]
    fn every_instruction_set_agrees_with_scalar_arithmetic() {
        QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).quickcheck(products_agree as fn(u64) -> bool);
    }
}
