//! Sets of variables.

use smallvec::SmallVec;

/// A bit for each variable of a ring.
#[derive(Clone, Default)]
pub(crate) struct Mask(SmallVec<[u64; 2]>);

impl Mask {
    pub(crate) fn of(variables: usize, members: impl Iterator<Item = usize>) -> Self {
        let mut words = SmallVec::from_elem(0, variables.div_ceil(64));
        members.for_each(|j| words[j / 64] |= 1 << (j % 64));
        Self(words)
    }

    pub(crate) fn with(&self, variable: usize) -> Self {
        let mut mask = self.clone();
        mask.0[variable / 64] |= 1 << (variable % 64);
        mask
    }

    #[inline]
    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, others)| own & !others == 0)
    }
}
