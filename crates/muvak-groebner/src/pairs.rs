//! The criteria of Gebauer and Möller, which say what pairs need no reduction.
//!
//! Both are functions of the list of leading monomials alone. So they can run on several threads,
//! and as late as possible: a computation that a Hilbert series ends never pays for its last pairs.

use crate::packing::{Packing, Words};

/// Leading monomials, in the order in which they were found.
pub(crate) trait LeadingMonomials {
    fn packing(&self) -> &Packing;

    fn leading(&self, element: u32) -> &[u64];

    /// The divisibility mask of each leading monomial.
    fn masks(&self) -> &[u64];

    /// Whether a later leading monomial may divide this one.
    fn may_be_retired(&self, element: u32) -> bool;

    /// Whether the pair's S-polynomial reduces to zero by Buchberger's first criterion.
    #[inline]
    fn are_coprime(&self, [old, new]: [u32; 2]) -> bool {
        self.masks()[old as usize] & self.masks()[new as usize] == 0
            || self.packing().are_coprime(self.leading(old), self.leading(new))
    }

    /// The `candidates` whose pairs with `new` are needed: among those that share a variable with
    /// it, one for each minimal generator of the ideal (candidates) : new.
    fn partners(&self, new: u32, candidates: impl Iterator<Item = u32>) -> Vec<u32> {
        let (packing, leading) = (self.packing(), self.leading(new));
        // Most quotients are multiples of a variable that is itself a quotient.
        let mut variables = packing.one();
        let mut quotient = packing.one();
        let (mut quotients, mut kept) = (Vec::new(), Vec::new());
        for old in candidates.filter(|&old| !self.are_coprime([old, new])) {
            quotient
                .iter_mut()
                .zip(packing.excess(self.leading(old), leading))
                .for_each(|(q, word)| *q = word);
            let is_variable = packing.is_variable(&quotient);
            if is_variable || packing.are_coprime(&quotient, &variables) {
                if is_variable {
                    variables.iter_mut().zip(&quotient).for_each(|(all, word)| *all |= word);
                }
                kept.push((old, quotients.len(), is_variable));
                quotients.extend_from_slice(&quotient);
            }
        }
        minimal_quotients(packing, kept, &quotients, &variables)
    }

    /// Whether a later element splits the pair into two with smaller least common multiples.
    fn is_chained(&self, [old, new]: [u32; 2]) -> bool {
        let (packing, masks) = (self.packing(), self.masks());
        // Nothing lies strictly between a monomial and its product with a variable.
        let is_next_to = |end: u32, other: u32| {
            !self.may_be_retired(end)
                && packing
                    .is_variable(&packing.excess(self.leading(other), self.leading(end)).collect::<Words>())
        };
        if is_next_to(new, old) || is_next_to(old, new) {
            return false;
        }
        let (a, b) = (self.leading(old), self.leading(new));
        let (lcm, absent) = (packing.lcm(a, b), !(masks[old as usize] | masks[new as usize]));
        (new + 1..).zip(&masks[new as usize + 1..]).filter(|(_, mask)| *mask & absent == 0).any(
            |(middle, _)| {
                let c = self.leading(middle);
                let is_smaller = |end| !packing.excess(c, end).eq(packing.excess(&lcm, end));
                packing.divides(c, &lcm) && is_smaller(a) && is_smaller(b)
            },
        )
    }
}

/// The elements whose quotients are minimal. Each is `kept` with the start of its quotient among the
/// `quotients`, and whether that is one of the `variables`.
fn minimal_quotients(
    packing: &Packing,
    mut kept: Vec<(u32, usize, bool)>,
    quotients: &[u64],
    variables: &[u64],
) -> Vec<u32> {
    let quotient = |start: usize| &quotients[start..][..variables.len()];
    kept.retain(|&(_, start, is_variable)| is_variable || packing.are_coprime(quotient(start), variables));
    // As numbers, a divisor's fields come before those of its multiples.
    kept.sort_by_key(|&(_, start, _)| quotient(start));
    kept.dedup_by_key(|&mut (_, start, _)| quotient(start));
    let mut minimal: Vec<(u64, usize)> = Vec::new();
    kept.retain(|&(_, start, is_variable)| {
        if is_variable {
            return true;
        }
        let mask = packing.mask(quotient(start));
        let divides =
            |&(m, other): &(u64, usize)| m & !mask == 0 && packing.divides(quotient(other), quotient(start));
        let is_minimal = !minimal.iter().any(divides);
        minimal.extend(is_minimal.then_some((mask, start)));
        is_minimal
    });
    kept.into_iter().map(|(old, ..)| old).collect()
}
