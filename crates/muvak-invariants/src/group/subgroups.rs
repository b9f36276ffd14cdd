//! Subgroups, cosets and conjugates, from the Cayley graph alone. Each costs a few passes over the group.

use muvak_budget::{Budget, Stop};
use muvak_field::{Matrix, PrimeField};

use super::cayley::Cayley;

/// A subgroup H.
#[derive(Clone, Debug)]
pub(crate) struct Subgroup {
    pub(crate) generators: Vec<usize>,
    /// For each generator g, the map x ↦ g·x.
    maps: Vec<Vec<u32>>,
    /// The index of each element's coset H·x. H itself has index 0.
    pub(crate) cosets: Vec<u32>,
}

impl Subgroup {
    /// Its generators are those of the `members` that are not products of earlier ones.
    pub(crate) fn generated_by(cayley: &Cayley, members: impl IntoIterator<Item = usize>) -> Self {
        let mut subgroup =
            Self { generators: Vec::new(), maps: Vec::new(), cosets: cayley.orbits_under(&[]) };
        members.into_iter().for_each(|g| subgroup.extend(cayley, g));
        subgroup
    }

    pub(crate) fn extend(&mut self, cayley: &Cayley, g: usize) {
        if !self.contains(g) {
            self.generators.push(g);
            self.maps.push(cayley.left_multiplication(g));
            self.cosets = cayley.orbits_under(&self.maps);
        }
    }

    pub(crate) fn contains(&self, g: usize) -> bool {
        self.cosets[g] == 0
    }

    pub(crate) fn order(&self) -> usize {
        self.cosets.iter().filter(|&&coset| coset == 0).count()
    }

    /// The first element of each coset x·H.
    pub(crate) fn left_transversal(&self, cayley: &Cayley) -> Vec<usize> {
        let maps: Vec<_> = self.generators.iter().map(|&g| cayley.right_multiplication(g)).collect();
        let mut transversal = Vec::new();
        for (x, coset) in cayley.orbits_under(&maps).into_iter().enumerate() {
            if coset as usize == transversal.len() {
                transversal.push(x);
            }
        }
        transversal
    }

    /// The elements x with x⁻¹·H·x = H.
    pub(crate) fn normalizer(&self, conjugation: &Conjugation) -> Vec<usize> {
        let mut elements: Vec<usize> = (0..self.cosets.len()).collect();
        for conjugates in self.generators.iter().map(|&g| conjugation.conjugates(g)) {
            elements.retain(|&x| self.contains(conjugates[x] as usize));
        }
        elements
    }
}

/// The action of the group on itself.
pub(crate) struct Conjugation<'a> {
    cayley: &'a Cayley,
    by_generator: Vec<Vec<u32>>,
}

impl<'a> Conjugation<'a> {
    pub(crate) fn new(cayley: &'a Cayley) -> Self {
        Self { cayley, by_generator: cayley.conjugations() }
    }

    /// x⁻¹·g·x, for each x.
    pub(crate) fn conjugates(&self, g: usize) -> Vec<u32> {
        let mut conjugates = vec![g as u32];
        for (x, s) in (1..self.cayley.order()).map(|element| self.cayley.parent(element)) {
            conjugates.push(self.by_generator[s][conjugates[x] as usize]);
        }
        conjugates
    }
}

/// Row x holds `start`·x, where the generators act by these `matrices`.
pub(crate) fn orbit(
    cayley: &Cayley,
    field: &PrimeField,
    matrices: &[Matrix<u32>],
    start: &[u32],
    budget: &Budget,
) -> Result<Matrix<u32>, Stop> {
    let transposes: Vec<_> = matrices.iter().map(Matrix::transpose).collect();
    let (mut orbit, mut image) = (Matrix::from_rows(start.len(), [start]), start.to_vec());
    for element in 1..cayley.order() {
        if element % 1024 == 0 {
            budget.check()?;
        }
        let (x, s) = cayley.parent(element);
        image
            .iter_mut()
            .zip(transposes[s].rows())
            .for_each(|(a, column)| *a = field.dot(orbit.row(x), column));
        orbit.push_row(&image);
    }
    Ok(orbit)
}
