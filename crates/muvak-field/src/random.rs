//! Reproducible pseudo-random numbers.

use crate::PrimeField;

/// The SplitMix64 sequence of Steele, Lea and Flood.
///
/// The same input must give the same bytes on every platform and with any dependencies, which the
/// general-purpose generators do not promise.
#[derive(Clone, Debug)]
pub struct Random(u64);

impl Random {
    /// The sequence that belongs to `seed`.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// The next 64 bits.
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// A number in `0..bound`, or 0 if that is empty.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    /// A non-zero element of `field`.
    pub fn unit(&mut self, field: &PrimeField) -> u32 {
        1 + self.below(field.prime() as usize - 1) as u32
    }
}
