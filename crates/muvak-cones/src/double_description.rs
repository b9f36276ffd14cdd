//! From inequalities to rays, by the double description method of Motzkin, Raiffa, Thompson and Thrall.
//!
//! The cone starts as the whole space, and is cut by one inequality after another. Each edge from a
//! ray that stays to one that goes gives a new ray. Two rays span an edge exactly if no third one
//! lies on all the hyperplanes that hold both.

use muvak_budget::{Budget, Stop};

use crate::linear::Subspace;
use crate::number::{Number, eliminate, exactly, narrow, negate, sum_of_products, widen};

/// Sorted primitive generators of the cone on which all `normals` are non-negative: its rays, and
/// both directions of a basis of its lines. `None` if more than `limit` rays occur on the way.
pub(crate) fn generators(
    dimension: usize,
    normals: &[&[i64]],
    limit: usize,
    budget: &Budget,
) -> Result<Option<Vec<Vec<i64>>>, Stop> {
    exactly!(N => Description::<N>::whole(dimension, normals.len()).cut_by_all(normals, limit, budget))
}

struct Description<N> {
    dimension: usize,
    lines: Subspace<N>,
    rays: Vec<Vec<N>>,
    /// For each ray, `words` words with a bit for each hyperplane so far that holds it.
    incidence: Vec<u64>,
    words: usize,
}

impl<N: Number> Description<N> {
    fn whole(dimension: usize, inequalities: usize) -> Self {
        let (lines, words) = (Subspace::whole(dimension), inequalities / 64 + 1);
        Self { dimension, lines, rays: Vec::new(), incidence: Vec::new(), words }
    }

    fn cut_by_all(
        mut self,
        normals: &[&[i64]],
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Vec<i64>>>, Stop> {
        for (index, normal) in normals.iter().enumerate() {
            let normal: Vec<N> = widen(normal.iter().copied())?;
            let form = |x: &[N]| sum_of_products(normal.iter().zip(x));
            let values = self.rays.iter().map(|ray| form(ray)).collect::<Result<Vec<_>, _>>()?;
            match self.lines.restrict(form)? {
                Some((ray, value)) => self.halve_line(index, &values, ray, &value)?,
                None => self.cut(index, &values, budget)?,
            }
            if self.rays.len() > limit {
                return Ok(None);
            }
        }
        for mut line in self.lines.basis {
            self.rays.push(line.clone());
            negate(&mut line);
            self.rays.push(line);
        }
        let mut rays = self.rays.into_iter().map(narrow).collect::<Result<Vec<_>, _>>()?;
        rays.sort_unstable();
        Ok(Some(rays))
    }

    /// A line of the cone leaves the hyperplane: half of it becomes a ray, and the others slide along it.
    fn halve_line(&mut self, index: usize, values: &[N], new: Vec<N>, value: &N) -> Result<(), Stop> {
        for (r, (ray, excess)) in self.rays.iter_mut().zip(values).enumerate() {
            if !excess.is_zero() {
                eliminate(ray, value, &new, excess)?;
            }
            self.incidence[r * self.words + index / 64] |= 1 << (index % 64);
        }
        self.rays.push(new);
        let earlier = |word: usize| match index.saturating_sub(64 * word) {
            bits @ ..64 => (1 << bits) - 1,
            _ => u64::MAX,
        };
        self.incidence.extend((0..self.words).map(earlier));
        Ok(())
    }

    fn cut(&mut self, index: usize, values: &[N], budget: &Budget) -> Result<(), Stop> {
        if !values.iter().any(N::is_negative) {
            return Ok(());
        }
        let (mut rays, mut incidence, mut near) = (Vec::new(), Vec::new(), Vec::new());
        let least_shared = (self.dimension - self.lines.basis.len()).saturating_sub(2);
        for going in (0..values.len()).filter(|&r| values[r].is_negative()) {
            budget.check()?;
            let own = self.hyperplanes(going);
            let shared =
                |other: &[u64]| own.iter().zip(other).map(|(a, b)| (a & b).count_ones()).sum::<u32>();
            let all = self.incidence.chunks_exact(self.words).enumerate();
            near.clear();
            near.extend(
                all.filter(|&(r, other)| shared(other) as usize >= least_shared && r != going).map(|x| x.0),
            );
            for &staying in near.iter().filter(|&&r| values[r].is_positive()) {
                let common = own.iter().zip(self.hyperplanes(staying)).map(|(a, b)| a & b);
                let holds_edge = |r: usize| common.clone().zip(self.hyperplanes(r)).all(|(a, b)| a & !b == 0);
                if !near.iter().any(|&r| r != staying && holds_edge(r)) {
                    let mut ray = self.rays[going].clone();
                    eliminate(&mut ray, &values[staying], &self.rays[staying], &values[going])?;
                    incidence.extend(common);
                    incidence[rays.len() * self.words + index / 64] |= 1 << (index % 64);
                    rays.push(ray);
                }
            }
        }
        for (r, ray) in std::mem::take(&mut self.rays).into_iter().enumerate() {
            if !values[r].is_negative() {
                incidence.extend(self.hyperplanes(r));
                incidence[rays.len() * self.words + index / 64] |=
                    u64::from(values[r].is_zero()) << (index % 64);
                rays.push(ray);
            }
        }
        (self.rays, self.incidence) = (rays, incidence);
        Ok(())
    }

    fn hyperplanes(&self, ray: usize) -> &[u64] {
        &self.incidence[ray * self.words..][..self.words]
    }
}
