//! Telling new items from repeated ones.

/// A hash set of item numbers, which is emptied without being wiped.
#[derive(Default)]
pub(super) struct Distinct {
    slots: Vec<Slot>,
    round: u64,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    round: u64,
    key: u64,
    item: usize,
}

impl Distinct {
    /// Empties the set, and makes room for so many items.
    #[inline]
    pub(super) fn start(&mut self, items: usize) {
        self.round += 1;
        if self.slots.len() < 4 * items {
            self.slots.resize((4 * items).next_power_of_two().max(256), Slot::default());
        }
    }

    /// Adds an item unless an equal one is there. Equal items must have the same key.
    #[inline]
    pub(super) fn insert(&mut self, key: u64, item: usize, equals: impl Fn(usize) -> bool) -> bool {
        let mut place = ((key ^ (key >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
        let mask = self.slots.len() - 1;
        loop {
            let slot = &mut self.slots[place & mask];
            if slot.round != self.round {
                *slot = Slot { round: self.round, key, item };
                return true;
            }
            if slot.key == key && equals(slot.item) {
                return false;
            }
            place += 1;
        }
    }
}
