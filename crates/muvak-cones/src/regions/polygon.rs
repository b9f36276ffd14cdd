//! Sections of dimension 3, where nearly all the time goes.
//!
//! Projectively these are polygons cut by chords. Each chord adds one region, and one more for each
//! distinct point in which the earlier chords cross it.

use super::distinct::Distinct;
use super::section::Section;
use crate::number::{Combination, Number, entry};

pub(super) struct Polygons<N> {
    /// For each chord that crosses the present one, the absolute values at the latter's two ends.
    crossings: Vec<(N, N)>,
    distinct: Distinct,
    /// For each chord, the two corners around each of its ends, a spare place, and the number of ends found.
    ends: Vec<([(usize, usize); 3], usize)>,
}

impl<N: Number> Polygons<N> {
    pub(super) fn new() -> Self {
        Self { crossings: Vec::new(), distinct: Distinct::default(), ends: Vec::new() }
    }

    pub(super) fn regions(&mut self, polygon: &Section<N>) -> u64 {
        if self.crossings.len() < polygon.hyperplanes {
            self.crossings.resize(polygon.hyperplanes, (N::zero(), N::zero()));
        }
        self.find_ends(polygon);
        let crossings = (1..polygon.hyperplanes).map(|chord| self.crossings_of(polygon, chord));
        (1 + polygon.hyperplanes + crossings.sum::<usize>()) as u64
    }

    /// A chord ends at each corner at which it vanishes, and on each side along which it changes sign.
    fn find_ends(&mut self, polygon: &Section<N>) {
        self.ends.clear();
        self.ends.resize(polygon.hyperplanes, Default::default());
        let corners = (0..polygon.rays).map(|ray| (ray, ray));
        for (a, b) in corners.chain(polygon.edges.iter().copied()) {
            for ((ends, count), (x, y)) in
                self.ends.iter_mut().zip(polygon.values_at(a).iter().zip(polygon.values_at(b)))
            {
                ends[*count] = (a, b);
                *count +=
                    usize::from(if a == b { x.is_zero() } else { (x.clone() * y.clone()).is_negative() });
            }
        }
        debug_assert!(self.ends.iter().all(|&(_, count)| count == 2), "a chord has two ends");
    }

    fn crossings_of(&mut self, polygon: &Section<N>, chord: usize) -> usize {
        let [start, end] = [0, 1].map(|end| values_at_end(polygon, chord, self.ends[chord].0[end]));
        let mut count = 0;
        for first in (0..chord).step_by(64) {
            let mut crossing = N::opposite_signs(&start, &end, first..chord.min(first + 64));
            while crossing != 0 {
                let other = first + crossing.trailing_zeros() as usize;
                self.crossings[count] = (entry(&start, other).abs(), entry(&end, other).abs());
                count += 1;
                crossing &= crossing - 1;
            }
        }
        if count < 2 {
            return count;
        }
        self.distinct.start(count);
        let crossings = &self.crossings[..count];
        let is_new = |(place, (x, y)): &(usize, &(N, N))| {
            let same_point = |other: usize| N::products_agree(x, &crossings[other].1, y, &crossings[other].0);
            self.distinct.insert(N::share(x, y), *place, same_point)
        };
        crossings.iter().enumerate().filter(is_new).count()
    }
}

/// The values of all chords at the end of one, which lies between these two corners.
#[inline]
fn values_at_end<N: Number>(
    polygon: &Section<N>,
    chord: usize,
    (a, b): (usize, usize),
) -> Combination<'_, N> {
    let (at_a, at_b) = (polygon.values_at(a), polygon.values_at(b));
    let weight = if a == b { N::one() } else { at_b[chord].abs() };
    [(weight, at_a), (at_a[chord].abs(), at_b)]
}
