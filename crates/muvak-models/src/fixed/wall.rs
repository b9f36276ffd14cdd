//! Walls, and what is noted about each to save work.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use muvak_cones::{Cone, side};
use muvak_field::Random;

/// The two sides of a hyperplane have the numbers 2i and 2i + 1.
pub(crate) type WallId = u32;

/// A wall remembers so many pairs, and forgets the oldest.
const PAIRS: usize = 24;

pub(crate) struct Wall {
    /// Primitive, and positive on the wall's side.
    pub(crate) normal: Vec<i64>,
    /// Whether this is a facet of the movable cone.
    pub(crate) is_boundary: bool,
    /// Whether the anchor is on the other side.
    pub(crate) hides_anchor: bool,
    pub(crate) sketch: Sketch,
    /// Pairs of other walls of which this one is a positive combination.
    pub(crate) summands: Pairs,
}

impl Wall {
    pub(super) fn new(normal: Vec<i64>, movable: &Cone, anchor: &[i64]) -> Self {
        Self {
            is_boundary: movable.facets().binary_search(&normal).is_ok(),
            hides_anchor: is_negative_near(&normal, &[anchor]),
            sketch: Sketch::of(&normal),
            summands: Pairs::default(),
            normal,
        }
    }
}

/// Whether `normal` is negative on p₀ + ε·p₁ + ε²·p₂ + …, where the unit vectors follow the `points`.
pub(crate) fn is_negative_near(normal: &[i64], points: &[&[i64]]) -> bool {
    let mut signs = points.iter().map(|point| side(normal, point)).chain(normal.iter().map(|a| a.cmp(&0)));
    signs.find(|sign| sign.is_ne()).is_some_and(|sign| sign.is_lt())
}

/// A fixed linear image of a vector in (Z/2⁶⁴)³. Three dependent vectors have sketches with the
/// determinant 0, and others hardly ever do.
#[derive(Clone, Copy)]
pub(crate) struct Sketch([u64; 3]);

impl Sketch {
    fn of(vector: &[i64]) -> Self {
        let mut random = Random::new(7);
        let mut image = || {
            vector.iter().fold(0u64, |sum, a| sum.wrapping_add(random.word().wrapping_mul(a.cast_unsigned())))
        };
        Self([image(), image(), image()])
    }

    pub(crate) fn cross(self, other: Self) -> Self {
        let minor = |i: usize, j: usize| {
            self.0[i].wrapping_mul(other.0[j]).wrapping_sub(self.0[j].wrapping_mul(other.0[i]))
        };
        Self([minor(1, 2), minor(2, 0), minor(0, 1)])
    }

    pub(crate) fn dot(self, other: Self) -> u64 {
        (0..3).fold(0, |sum, i| sum.wrapping_add(self.0[i].wrapping_mul(other.0[i])))
    }
}

/// The latest pairs of distinct walls that any thread has inserted. Each is one word, and so is read whole.
#[derive(Default)]
pub(crate) struct Pairs {
    slots: [AtomicU64; PAIRS],
    inserted: AtomicUsize,
}

impl Pairs {
    pub(crate) fn insert(&self, [a, b]: [WallId; 2]) {
        debug_assert_ne!(a, b, "the word 0 marks an empty slot");
        self.slots[self.inserted.fetch_add(1, Relaxed) % PAIRS]
            .store(u64::from(a) << 32 | u64::from(b), Relaxed);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = [WallId; 2]> {
        let words = self.slots.iter().map(|slot| slot.load(Relaxed)).take_while(|&word| word != 0);
        words.map(|word| [(word >> 32) as u32, word as u32])
    }
}
