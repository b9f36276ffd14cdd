//! Sections of dimension 3, where nearly all the time goes.
//!
//! Projectively these are polygons cut by chords. Each chord adds one region, and one more for each
//! distinct point in which the earlier chords cross it.

use super::distinct::Distinct;
use super::section::Section;
use crate::number::Number;

pub(super) struct Polygons<N> {
    /// For each chord that crosses the present one, the absolute values at the latter's two ends.
    crossings: Vec<(N, N)>,
    distinct: Distinct,
}

/// A point of the boundary, as two corners with their weights.
type End<'a, N> = [(N, &'a [N]); 2];

impl<N: Number> Polygons<N> {
    pub(super) fn new() -> Self {
        Self { crossings: Vec::new(), distinct: Distinct::default() }
    }

    pub(super) fn regions(&mut self, polygon: &Section<N>) -> u64 {
        if self.crossings.len() < polygon.hyperplanes {
            self.crossings.resize(polygon.hyperplanes, (N::zero(), N::zero()));
        }
        let crossings = (1..polygon.hyperplanes).map(|chord| self.crossings_of(polygon, chord));
        (1 + polygon.hyperplanes + crossings.sum::<usize>()) as u64
    }

    fn crossings_of(&mut self, polygon: &Section<N>, chord: usize) -> usize {
        let [start, end] = ends(polygon, chord);
        let mut count = 0;
        for (x, y) in values(&start, chord).zip(values(&end, chord)) {
            let crosses = (x.is_positive() & y.is_negative()) | (x.is_negative() & y.is_positive());
            self.crossings[count] = (x.abs(), y.abs());
            count += usize::from(crosses);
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

/// The values at a point of the first so many chords.
#[inline]
fn values<'a, N: Number>([(a, at_a), (b, at_b)]: &'a End<N>, chords: usize) -> impl Iterator<Item = N> + 'a {
    at_a[..chords]
        .iter()
        .zip(&at_b[..chords])
        .map(move |(x, y)| a.clone() * x.clone() + b.clone() * y.clone())
}

fn ends<N: Number>(polygon: &Section<N>, chord: usize) -> [End<'_, N>; 2] {
    let corners = (0..polygon.rays).map(|ray| polygon.values_at(ray));
    let at_corners = corners.filter(|at| at[chord].is_zero()).map(|at| [(N::one(), at), (N::zero(), at)]);
    let sides = polygon.edges.iter().map(|&(a, b)| (polygon.values_at(a), polygon.values_at(b)));
    let crossed = sides.filter(|(a, b)| (a[chord].clone() * b[chord].clone()).is_negative());
    let mut ends = crossed.map(|(a, b)| [(b[chord].abs(), a), (a[chord].abs(), b)]).chain(at_corners);
    [(); 2].map(|()| ends.next().expect("a chord has two ends"))
}
