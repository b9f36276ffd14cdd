//! The products of generators that each piece needed, which are all that higher pieces multiply.

use std::collections::{BTreeMap, BTreeSet};

use muvak_poly::{AbelianGroup, Degree, Grading, Monomial};

pub struct Products {
    group: AbelianGroup,
    generators: Vec<Degree>,
    /// The first coordinate of a degree is its weight, so the map is sorted by weight.
    needed: BTreeMap<Degree, Vec<Monomial>>,
}

impl Products {
    pub fn new(group: &AbelianGroup) -> Self {
        Self {
            group: group.clone(),
            generators: Vec::new(),
            needed: [(group.zero(), vec![Monomial::default()])].into(),
        }
    }

    /// For generators that are all known in advance.
    pub fn over(grading: &Grading) -> Self {
        Self { generators: grading.degrees().to_vec(), ..Self::new(grading.group()) }
    }

    /// The degrees of this weight that products have. All lower weights have been recorded.
    pub fn degrees(&self, weight: i64) -> Vec<Degree> {
        let steps: BTreeSet<&Degree> = self.generators.iter().collect();
        let heaviest = steps.last().map_or(0, |degree| degree[0]);
        let recent = self.needed.keys().rev().take_while(|lower| lower[0] + heaviest >= weight);
        let sums = recent.flat_map(|lower| {
            steps
                .iter()
                .filter(move |step| lower[0] + step[0] == weight)
                .map(move |step| self.group.add(lower, step))
        });
        sums.collect::<BTreeSet<_>>().into_iter().rev().collect()
    }

    /// A generator times a needed product, in all ways that give this degree.
    pub fn candidates(&self, degree: &Degree) -> Vec<Monomial> {
        let mut candidates = Vec::new();
        for (j, own) in self.generators.iter().enumerate() {
            let cofactors = self.needed.get(&self.group.sub(degree, own)).into_iter().flatten();
            candidates.extend(cofactors.map(|cofactor| cofactor.times_variable(j)));
        }
        candidates.sort_unstable();
        candidates.dedup();
        candidates
    }

    /// Records the candidates that a piece needed, and how many new generators it has.
    pub fn record(&mut self, degree: &Degree, mut needed: Vec<Monomial>, generators: usize) {
        for _ in 0..generators {
            needed.push(Monomial::default().times_variable(self.generators.len()));
            self.generators.push(degree.clone());
        }
        self.needed.insert(degree.clone(), needed);
    }
}
