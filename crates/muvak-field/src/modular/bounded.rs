//! Exact numbers whose size and denominator are bounded in advance.
//!
//! They need no rational reconstruction, and the number of primes is known from the start.

use num_bigint::BigInt;
use rayon::prelude::*;

use super::height::Height;
use super::reconstruction::ChineseRemainder;
use super::reduction::{Reduction, Subfield};
use crate::integer::Integer;
use crate::{Cyclotomic, Field, Matrix};

/// So many numbers are recovered at a time.
const CHUNK: usize = 1024;

/// The numbers of `subfield`, bounded by `height`, that have these images. `None` if the primes are too few to prove it.
///
/// For each prime, `images` has one of its reductions and a matrix, with a row for each of that one's
/// [conjugates](Subfield::reductions) and a column for each number.
#[doc(hidden)]
pub fn recover(
    subfield: &Subfield,
    height: &Height,
    images: &[(Reduction, Matrix<u32>)],
) -> Option<Vec<Cyclotomic>> {
    let (count, denominator) = (images.first()?.1.width(), BigInt::from(height.denominator().clone()));
    let mut remainder = ChineseRemainder::default();
    images.iter().for_each(|(base, _)| remainder.push(*base.field()));
    // A candidate and the true numerator differ by a multiple of the modulus, so they agree if both are below half of it.
    if !height.add(height).is_below(remainder.modulus()) {
        return None;
    }
    let room = remainder.modulus().bits().checked_sub(3 + u64::from(subfield.ambient().degree().ilog2()))?;
    let numerators = |(base, values): &(Reduction, Matrix<u32>)| {
        let (field, scale) = (base.field(), base.field().big_integer(&denominator));
        subfield.interpolation(base).transpose().map(|a| field.mul(a, &scale)).mul(field, values)
    };
    let residues: Vec<Matrix<u32>> = images.iter().map(numerators).collect();
    let number = |index: usize| {
        let coefficient = |k: usize| {
            let residues = residues.iter().map(|matrix| matrix[(k, index)]);
            if residues.clone().all(|a| a == 0) {
                return Some(Integer::ZERO);
            }
            Some(Integer::from(remainder.combine(residues))).filter(|a| a.bits() <= room)
        };
        let numerator = (0..residues[0].height()).map(coefficient).collect::<Option<_>>()?;
        Some(Cyclotomic::new(numerator, denominator.clone().into()))
    };
    (0..count).into_par_iter().with_min_len(CHUNK).map(number).collect()
}
