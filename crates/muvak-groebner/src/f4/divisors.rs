//! Finding the first of many divisibility masks that lies inside a given one.

/// A shorter list is scanned whole.
const LONG: usize = 128;

/// The masks of a list with their places, by their lowest bits. A divisor's lowest bit is one of its
/// multiple's, which in many variables has few.
#[derive(Clone, Debug, Default)]
pub(super) struct MaskIndex {
    /// For each bit and for none. All are empty for a short list.
    buckets: Vec<Vec<(u64, u32)>>,
}

impl MaskIndex {
    pub(super) fn rebuild(&mut self, list: &[(u64, u32)]) {
        self.buckets.resize(if list.len() < LONG { 0 } else { 65 }, Vec::new());
        self.buckets.iter_mut().for_each(Vec::clear);
        for (place, &(mask, _)) in (0..).zip(list).filter(|_| list.len() >= LONG) {
            self.buckets[mask.trailing_zeros() as usize].push((mask, place));
        }
    }

    /// The first item of the `list` that was indexed whose mask lies inside `mask`, and that `is_divisor`.
    #[inline]
    pub(super) fn first(
        &self,
        list: &[(u64, u32)],
        mask: u64,
        is_divisor: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        // With many bits there are many divisors, and the first comes early.
        if self.buckets.is_empty() || mask.count_ones() > 12 {
            return list
                .iter()
                .find(|&&(own, item)| own & !mask == 0 && is_divisor(item))
                .map(|&(_, item)| item);
        }
        let (mut best, mut bits) = (u32::MAX, mask);
        loop {
            let earlier =
                self.buckets[bits.trailing_zeros() as usize].iter().take_while(|(_, place)| *place < best);
            let mut divisors =
                earlier.filter(|&&(own, place)| own & !mask == 0 && is_divisor(list[place as usize].1));
            best = divisors.next().map_or(best, |&(_, place)| place);
            if bits == 0 {
                return list.get(best as usize).map(|&(_, item)| item);
            }
            bits &= bits - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use muvak_field::Random;

    use super::*;

    #[test]
    fn the_index_agrees_with_a_scan() {
        let mut random = Random::new(3);
        let mut mask = |bits: u32| (0..bits).fold(0u64, |mask, _| mask | 1 << random.below(64));
        let list: Vec<(u64, u32)> =
            (0..500).map(|item| (mask(if item == 400 { 0 } else { 2 }), item)).collect();
        let mut index = MaskIndex::default();
        index.rebuild(&list);
        for wanted in (0..400).map(|k| mask(k % 16)) {
            let first = |index: &MaskIndex| index.first(&list, wanted, |item| item % 3 > 0);
            assert_eq!(first(&index), first(&MaskIndex::default()));
        }
    }
}
