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

    /// Whether the pair's S-polynomial reduces to zero by Buchberger's first criterion.
    fn are_coprime(&self, [old, new]: [u32; 2]) -> bool {
        self.packing().are_coprime(self.leading(old), self.leading(new))
    }

    /// One of the `candidates` for each minimal generator of the ideal (candidates) : new, coprime
    /// to `new` if possible. No pair of `new` with another candidate is needed.
    fn partners(&self, new: u32, candidates: impl Iterator<Item = u32>) -> Vec<u32> {
        let (packing, leading) = (self.packing(), self.leading(new));
        // Most quotients are multiples of a variable that is itself a quotient.
        let mut variables = packing.one();
        let mut quotient = packing.one();
        let (mut quotients, mut kept) = (Vec::new(), Vec::new());
        for old in candidates {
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
        let quotient = |start: usize| &quotients[start..][..leading.len()];
        kept.retain(|&(_, start, is_variable)| {
            is_variable || packing.are_coprime(quotient(start), &variables)
        });
        let shares_a_variable = |old: u32| !self.are_coprime([old, new]);
        // As numbers, a divisor's fields come before those of its multiples.
        kept.sort_by(|a, b| {
            quotient(a.1).cmp(quotient(b.1)).then_with(|| shares_a_variable(a.0).cmp(&shares_a_variable(b.0)))
        });
        let mut minimal: Vec<(u64, usize)> = Vec::new();
        kept.retain(|&(_, start, _)| {
            let mask = packing.mask(quotient(start));
            let divides = |&(m, other): &(u64, usize)| {
                m & !mask == 0 && packing.divides(quotient(other), quotient(start))
            };
            let is_minimal = !minimal.iter().any(divides);
            minimal.extend(is_minimal.then_some((mask, start)));
            is_minimal
        });
        kept.into_iter().map(|(old, ..)| old).collect()
    }

    /// Whether a later element splits the pair into two with smaller least common multiples.
    fn is_chained(&self, [old, new]: [u32; 2]) -> bool {
        let (packing, masks) = (self.packing(), self.masks());
        let absent = !(masks[old as usize] | masks[new as usize]);
        let mut later =
            (new + 1..).zip(&masks[new as usize + 1..]).filter(|(_, mask)| *mask & absent == 0).peekable();
        if later.peek().is_none() {
            return false;
        }
        let (a, b) = (self.leading(old), self.leading(new));
        let lcm: Words = packing.lcm(a, b);
        later.any(|(middle, _)| {
            let c = self.leading(middle);
            let is_smaller = |end| !packing.excess(c, end).eq(packing.excess(&lcm, end));
            packing.divides(c, &lcm) && is_smaller(a) && is_smaller(b)
        })
    }
}
