//! Exponents without their zeros. With hundreds of variables, these take a tenth of the memory or less.

use std::sync::OnceLock;

#[derive(Clone, Debug)]
pub(crate) struct PackedExponents {
    /// For each term, its variables and their exponents.
    factors: Box<[(u32, u32)]>,
    /// Where those of each term end.
    ends: Box<[usize]>,
    /// All exponents, once they were asked for.
    cache: OnceLock<Vec<u32>>,
}

impl PackedExponents {
    pub(crate) fn new<'a>(terms: impl Iterator<Item = &'a [u32]>) -> Self {
        let mut factors = Vec::new();
        let ends = terms.map(|exponents| {
            factors.extend((0..).zip(exponents.iter().copied()).filter(|&(_, e)| e > 0));
            factors.len()
        });
        Self { ends: ends.collect(), factors: factors.into(), cache: OnceLock::new() }
    }

    /// Those of one term.
    pub(crate) fn factors(&self, term: usize) -> &[(u32, u32)] {
        &self.factors[term.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[term]]
    }

    /// So many exponents for each term.
    pub(crate) fn unpack(&self, variables: usize) -> Vec<u32> {
        let mut exponents = vec![0; self.ends.len() * variables];
        for term in 0..self.ends.len() {
            self.factors(term).iter().for_each(|&(j, e)| exponents[term * variables + j as usize] = e);
        }
        exponents
    }

    /// [`unpack`](Self::unpack), kept for later calls.
    #[cold]
    pub(crate) fn cached(&self, variables: usize) -> &[u32] {
        self.cache.get_or_init(|| self.unpack(variables))
    }
}
