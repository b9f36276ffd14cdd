//! Monomials interned as 32-bit indices.

use muvak_budget::Stop;

use crate::packing::Packing;

const EMPTY: u64 = u64::MAX;

/// A set of packed monomials, numbered in the order of their arrival.
#[derive(Clone, Debug)]
pub struct Table {
    stride: usize,
    words: Vec<u64>,
    count: usize,
    /// Open addressing by the top bits of the hash. A slot holds the hash's upper half and the index.
    slots: Vec<u64>,
}

impl Table {
    /// The empty table.
    pub fn new(packing: &Packing) -> Self {
        Self { stride: packing.stride(), words: Vec::new(), count: 0, slots: vec![EMPTY; 64] }
    }

    pub(crate) fn len(&self) -> usize {
        self.count
    }

    /// The monomial with this index.
    #[inline]
    pub fn get(&self, index: u32) -> &[u64] {
        &self.words[index as usize * self.stride..][..self.stride]
    }

    /// The index of a monomial, which is added if it is new.
    ///
    /// # Errors
    /// [`Stop::Overflow`] if the table has 2^31 monomials.
    pub fn insert(&mut self, monomial: &[u64]) -> Result<u32, Stop> {
        match self.find(monomial[self.stride - 1], |known| known == monomial) {
            Ok(index) => Ok(index),
            Err(slot) => {
                self.words.extend_from_slice(monomial);
                self.occupy(slot)
            }
        }
    }

    /// The index of a·b, which is added if it is new.
    ///
    /// # Errors
    /// [`Stop::Overflow`] if an exponent does not fit its field, or the table has 2^31 monomials.
    #[inline]
    pub fn insert_product(&mut self, packing: &Packing, a: &[u64], b: &[u64]) -> Result<u32, Stop> {
        let product = || a.iter().zip(b).map(|(x, y)| x.wrapping_add(*y));
        match self.find_product(a, b) {
            Ok(index) => Ok(index),
            Err(_) if product().zip(packing.guards()).any(|(word, guards)| word & guards != 0) => {
                Err(Stop::Overflow)
            }
            Err(slot) => {
                self.words.extend(product());
                self.occupy(slot)
            }
        }
    }

    /// The index of a·b, or else the free slot for it.
    #[inline]
    pub(crate) fn find_product(&self, a: &[u64], b: &[u64]) -> Result<u32, usize> {
        let hash = a[self.stride - 1].wrapping_add(b[self.stride - 1]);
        self.find(hash, |known| known.iter().zip(a).zip(b).all(|((&word, x), y)| word == x.wrapping_add(*y)))
    }

    /// The index of the monomial that passes the test, or else the free slot for it.
    #[inline]
    fn find(&self, hash: u64, is_wanted: impl Fn(&[u64]) -> bool) -> Result<u32, usize> {
        let mut slot = (hash >> (64 - self.slots.len().trailing_zeros())) as usize;
        loop {
            match self.slots[slot] {
                EMPTY => return Err(slot),
                entry if (entry ^ hash) >> 32 == 0 && is_wanted(self.get(entry as u32)) => {
                    return Ok(entry as u32);
                }
                _ => slot = (slot + 1) & (self.slots.len() - 1),
            }
        }
    }

    /// Gives a slot to the monomial whose words were appended last.
    fn occupy(&mut self, slot: usize) -> Result<u32, Stop> {
        let index = self.count as u32;
        self.slots[slot] = self.entry(index).1;
        self.count += 1;
        if 3 * self.count > self.slots.len() {
            self.slots = vec![EMPTY; 4 * self.slots.len()];
            for known in 0..=index {
                let (hash, entry) = self.entry(known);
                if let Err(slot) = self.find(hash, |_| false) {
                    self.slots[slot] = entry;
                }
            }
        }
        if index < 1 << 31 { Ok(index) } else { Err(Stop::Overflow) }
    }

    fn entry(&self, index: u32) -> (u64, u64) {
        let hash = self.get(index)[self.stride - 1];
        (hash, hash >> 32 << 32 | u64::from(index))
    }

    /// The indices, from the largest monomial down.
    pub(crate) fn descending(&self, packing: &Packing) -> Vec<u32> {
        let mut keyed: Vec<_> = (0..self.count as u32).map(|k| (packing.prefix(self.get(k)), k)).collect();
        keyed.sort_unstable_by(|a, b| {
            b.0.cmp(&a.0).then_with(|| packing.compare(self.get(b.1), self.get(a.1)))
        });
        keyed.into_iter().map(|(_, index)| index).collect()
    }

    /// The same monomials, with the same indices, in a wider layout.
    pub(crate) fn repacked(&self, old: &Packing, new: &Packing) -> Result<Self, Stop> {
        let mut table = Self::new(new);
        for index in 0..self.count as u32 {
            table.insert(&new.pack(&old.unpack(self.get(index)))?)?;
        }
        Ok(table)
    }
}
