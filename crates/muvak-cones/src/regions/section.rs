//! The part of the cone in an intersection of hyperplanes.
//!
//! A section has no coordinates. It holds only the value of each hyperplane on each of its rays: a
//! hyperplane cuts it if these have both signs, and two agree on it if theirs are proportional.

use muvak_budget::Stop;

use super::distinct::Distinct;
use crate::number::{Number, remove_content, require_moderate, sum_of_products, widen};

pub(super) struct Section<N> {
    pub(super) dimension: usize,
    pub(super) rays: usize,
    pub(super) hyperplanes: usize,
    /// For each ray, the moderate values of all hyperplanes.
    values: Vec<N>,
    /// For each ray, `words` words with a bit for each facet of the whole cone that holds it.
    incidence: Vec<u64>,
    words: usize,
    /// The pairs of rays that span a face, once [`find_edges`](Self::find_edges) has been called.
    pub(super) edges: Vec<(usize, usize)>,
}

pub(super) struct Scratch<N> {
    /// For each hyperplane, weighted sums of its values and of their absolute values.
    sums: Vec<(N, N)>,
    /// The hyperplanes that the latest section kept.
    pub(super) kept: Vec<usize>,
    distinct: Distinct,
}

impl<N> Scratch<N> {
    pub(super) fn new() -> Self {
        Self { sums: Vec::new(), kept: Vec::new(), distinct: Distinct::default() }
    }
}

impl<N: Number> Section<N> {
    pub(super) fn empty() -> Self {
        let (values, incidence, edges) = (Vec::new(), Vec::new(), Vec::new());
        Self { dimension: 0, rays: 0, hyperplanes: 0, values, incidence, words: 1, edges }
    }

    pub(super) fn new(
        dimension: usize,
        rays: &[Vec<i64>],
        facets_at: &[Vec<usize>],
        normals: &[Vec<i64>],
        scratch: &mut Scratch<N>,
    ) -> Result<Self, Stop> {
        let words = facets_at.iter().flatten().max().map_or(1, |facet| facet / 64 + 1);
        let mut section =
            Self { dimension, rays: rays.len(), hyperplanes: normals.len(), words, ..Self::empty() };
        let normals: Vec<N> = widen(normals.iter().flatten().copied())?;
        section.incidence.resize(rays.len() * words, 0);
        for (r, ray) in rays.iter().enumerate() {
            let ray: Vec<N> = widen(ray.iter().copied())?;
            for normal in normals.chunks_exact(dimension) {
                section.values.push(sum_of_products(normal.iter().zip(&ray))?);
            }
            facets_at[r].iter().for_each(|f| section.incidence[r * words + f / 64] |= 1 << (f % 64));
        }
        section.keep_distinct_cuts(scratch)?;
        Ok(section)
    }

    /// Whether no two hyperplanes can cross, so that each adds one region.
    pub(super) fn is_plain(&self) -> bool {
        self.hyperplanes <= 1 || self.dimension <= 2
    }

    #[inline]
    pub(super) fn values_at(&self, ray: usize) -> &[N] {
        &self.values[ray * self.hyperplanes..][..self.hyperplanes]
    }

    #[inline]
    fn facets_at(&self, ray: usize) -> &[u64] {
        &self.incidence[ray * self.words..][..self.words]
    }

    /// Two rays span a face exactly if no third one lies on all facets that hold both.
    pub(super) fn find_edges(&mut self) {
        let mut edges = std::mem::take(&mut self.edges);
        edges.clear();
        for a in 0..self.rays {
            for b in 0..a {
                let common = self.facets_at(a).iter().zip(self.facets_at(b)).map(|(x, y)| x & y);
                let holds_both = |r: usize| common.clone().zip(self.facets_at(r)).all(|(x, y)| x & !y == 0);
                if common.clone().map(u64::count_ones).sum::<u32>() as usize + 2 >= self.dimension
                    && !(0..self.rays).any(|r| r != a && r != b && holds_both(r))
                {
                    edges.push((a, b));
                }
            }
        }
        self.edges = edges;
    }

    /// Writes the intersection with one hyperplane, cut by those before it, to `result`.
    pub(super) fn restrict(
        &self,
        cut: usize,
        result: &mut Self,
        scratch: &mut Scratch<N>,
    ) -> Result<(), Stop> {
        (result.dimension, result.hyperplanes, result.words) = (self.dimension - 1, cut, self.words);
        result.values.clear();
        result.incidence.clear();
        for ray in (0..self.rays).filter(|&ray| self.values_at(ray)[cut].is_zero()) {
            result.values.extend_from_slice(&self.values_at(ray)[..cut]);
            result.incidence.extend_from_slice(self.facets_at(ray));
        }
        for &(a, b) in &self.edges {
            let (at_a, at_b) = (self.values_at(a), self.values_at(b));
            if !(at_a[cut].clone() * at_b[cut].clone()).is_negative() {
                continue;
            }
            let (common, start) = (at_a[cut].gcd(&at_b[cut]), result.values.len());
            let (weight_a, weight_b) = (at_b[cut].abs() / common.clone(), at_a[cut].abs() / common);
            let mix = |(x, y): (&N, &N)| weight_a.clone() * x.clone() + weight_b.clone() * y.clone();
            result.values.extend(at_a[..cut].iter().zip(&at_b[..cut]).map(mix));
            let values = &mut result.values[start..];
            if !N::are_moderate(values) {
                remove_content(values);
                require_moderate(values)?;
            }
            result.incidence.extend(self.facets_at(a).iter().zip(self.facets_at(b)).map(|(x, y)| x & y));
        }
        result.rays = result.incidence.len() / self.words;
        result.keep_distinct_cuts(scratch)
    }

    /// Drops the hyperplanes that miss the interior, and those that agree with an earlier one.
    fn keep_distinct_cuts(&mut self, scratch: &mut Scratch<N>) -> Result<(), Stop> {
        if self.rays > 1 << 20 {
            return Err(Stop::Overflow);
        }
        let Scratch { sums, kept, distinct } = scratch;
        sums.clear();
        sums.resize(self.hyperplanes, (N::zero(), N::zero()));
        for ray in 0..self.rays {
            // With weights up to 2^10, the sums have room for 2^20 rays.
            let weight =
                N::from(1 + ((ray as u64 + 3).pow(3).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54) as i64);
            for (value, (signed, absolute)) in self.values_at(ray).iter().zip(&mut *sums) {
                let summand = weight.clone() * value.clone();
                *absolute = absolute.clone() + summand.abs();
                *signed = signed.clone() + summand;
            }
        }
        // The two sums differ in size exactly if both signs occur, and their ratio is a hash.
        kept.clear();
        kept.resize(self.hyperplanes, 0);
        let mut cuts = 0;
        for (h, (signed, absolute)) in sums.iter().enumerate() {
            kept[cuts] = h;
            cuts += usize::from(signed.abs() < *absolute);
        }
        kept.truncate(cuts);
        distinct.start(cuts);
        kept.retain(|&h| {
            let key = N::share(&sums[h].0.abs(), &sums[h].1);
            distinct.insert(key, h, |earlier| self.are_proportional(earlier, h))
        });
        for ray in 0..self.rays {
            for (place, &h) in kept.iter().enumerate() {
                self.values[ray * kept.len() + place] = self.values[ray * self.hyperplanes + h].clone();
            }
        }
        self.hyperplanes = kept.len();
        Ok(())
    }

    fn are_proportional(&self, g: usize, h: usize) -> bool {
        let values = &self.values[..self.rays * self.hyperplanes];
        let (mut a, mut b) = (N::zero(), N::zero());
        for at in values.chunks_exact(self.hyperplanes) {
            if a.clone() * at[h].clone() != b.clone() * at[g].clone() {
                return false;
            }
            if a.is_zero() && b.is_zero() {
                (a, b) = (at[g].clone(), at[h].clone());
            }
        }
        true
    }
}
