//! The products of generators that each piece needed, which are all that higher pieces multiply.

use hashbrown::HashMap;
use muvak_poly::{AbelianGroup, Degree, Monomial};

/// For each piece that has been searched, the products that span all its Fₐ.
#[derive(Debug)]
pub struct Cofactors {
    group: AbelianGroup,
    generators: Vec<Degree>,
    needed: HashMap<Degree, Vec<Monomial>>,
}

impl Cofactors {
    /// With no generators.
    pub fn new(group: &AbelianGroup) -> Self {
        Self {
            group: group.clone(),
            generators: Vec::new(),
            needed: [(group.zero(), vec![Monomial::default()])].into(),
        }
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
