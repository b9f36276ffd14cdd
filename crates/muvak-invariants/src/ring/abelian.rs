//! Large abelian subgroups that can be made diagonal over the ring's field, and their common eigenvectors.

use std::cmp::Reverse;

use muvak_budget::{Budget, Stop};
use muvak_field::{Cyclotomic, Matrix};
use num_integer::Integer;

use super::action::Action;
use super::subspaces::refine;
use crate::group::subgroups::{Conjugation, Subgroup};

/// So many conjugacy classes are each grown into a subgroup.
const STARTS: usize = 12;

pub(super) struct AbelianSubgroups<'a> {
    action: &'a Action<'a>,
    conjugation: Conjugation<'a>,
    /// The index of each element's class.
    classes: Vec<u32>,
    /// The elements that are scalar on each block.
    scalars: Subgroup,
}

impl<'a> AbelianSubgroups<'a> {
    pub(super) fn new(action: &'a Action<'a>) -> Self {
        let (group, cayley) = (action.group, action.group.cayley());
        let mut classes = vec![0; group.order()];
        for (index, class) in (0..).zip(group.classes()) {
            class.members.iter().for_each(|&x| classes[x as usize] = index);
        }
        let is_scalar =
            |weights: &[u32]| action.blocks().iter().all(|b| b.iter().all(|&i| weights[i] == weights[b[0]]));
        let spectra = group.classes().iter().zip(&action.splitting.spectra);
        let scalars = spectra.filter(|(_, weights)| is_scalar(weights)).map(|(class, _)| class.first());
        let scalars = Subgroup::generated_by(cayley, scalars);
        Self { action, conjugation: Conjugation::new(cayley), classes, scalars }
    }

    /// Some that are not conjugate, by decreasing order.
    ///
    /// Each is grown greedily from one element. Those of small classes go first, as they commute with the most.
    pub(super) fn large(&self, budget: &Budget) -> Result<Vec<Subgroup>, Stop> {
        let roots = self.action.field().conductor().lcm(&2);
        let mut classes: Vec<_> = self.action.group.classes().iter().collect();
        classes.retain(|class| roots.is_multiple_of(class.order()) && !self.scalars.contains(class.first()));
        classes.sort_by_key(|class| (class.size(), Reverse(class.order())));
        let usable: Vec<usize> =
            classes.iter().flat_map(|class| &class.members).map(|&x| x as usize).collect();
        let (mut started, mut found) = (Vec::new(), Vec::new());
        for class in classes {
            let is_new = class.members.iter().all(|&x| !started.contains(&self.scalars.cosets[x as usize]));
            if is_new && started.len() < STARTS {
                budget.check()?;
                started.push(self.scalars.cosets[class.first()]);
                found.push(self.grow(class.first(), usable.clone()));
            }
        }
        let mut found: Vec<_> =
            found.into_iter().map(|subgroup| (self.census(&subgroup), subgroup)).collect();
        found.sort_by(|(a, _), (b, _)| (b.len(), a).cmp(&(a.len(), b)));
        found.dedup_by(|(a, _), (b, _)| a == b);
        Ok(found.into_iter().map(|(_, subgroup)| subgroup).collect())
    }

    fn grow(&self, start: usize, mut commuting: Vec<usize>) -> Subgroup {
        let (mut subgroup, mut next) = (self.scalars.clone(), Some(start));
        while let Some(g) = next {
            subgroup.extend(self.action.group.cayley(), g);
            let conjugates = self.conjugation.conjugates(g);
            commuting.retain(|&x| conjugates[x] as usize == g && !subgroup.contains(x));
            next = commuting.first().copied();
        }
        subgroup
    }

    /// The class of each element of a subgroup, in increasing order.
    fn census(&self, subgroup: &Subgroup) -> Vec<u32> {
        let members = (0..self.classes.len()).filter(|&x| subgroup.contains(x));
        let mut census: Vec<u32> = members.map(|x| self.classes[x]).collect();
        census.sort_unstable();
        census
    }

    /// In each coset of a subgroup in its normalizer, but for the subgroup itself, the elements of least order.
    pub(super) fn plain_normalizers(&self, subgroup: &Subgroup) -> Vec<usize> {
        let order = |x: usize| self.action.group.classes()[self.classes[x] as usize].order();
        let (mut elements, mut least) =
            (subgroup.normalizer(&self.conjugation), vec![u32::MAX; self.classes.len()]);
        let coset = |x: usize| subgroup.cosets[x] as usize;
        elements.iter().for_each(|&x| least[coset(x)] = order(x).min(least[coset(x)]));
        elements.retain(|&x| coset(x) != 0 && order(x) == least[coset(x)]);
        elements
    }

    /// Bases of the common eigenspaces among the linear forms of one block, in the user's coordinates.
    pub(super) fn eigenspaces(
        &self,
        subgroup: &Subgroup,
        block: &[usize],
        budget: &Budget,
    ) -> Result<Vec<Matrix<Cyclotomic>>, Stop> {
        let (action, field) = (self.action, self.action.field());
        let mut spaces = vec![action.linear_forms(block)];
        for &g in &subgroup.generators[self.scalars.generators.len()..] {
            let (class, element) = (self.classes[g] as usize, action.element(g));
            let order = action.group.classes()[class].order();
            let weights = block.iter().map(|&i| action.splitting.spectra[class][i]).collect();
            spaces = refine(field, spaces, &element, order, weights, budget)?;
        }
        Ok(spaces)
    }
}
