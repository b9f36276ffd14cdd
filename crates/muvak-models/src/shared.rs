//! What threads share. Numbers depend on which thread came first, so no result may depend on their order.

use std::hash::Hash;
use std::ops::Index;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use hashbrown::HashMap;
use muvak_budget::Stop;

use crate::error::Result;

/// A list to which any thread may add, with one item for each key. Reading takes no lock.
pub(crate) struct Numbering<K, T> {
    items: boxcar::Vec<T>,
    numbers: Mutex<HashMap<K, u32>>,
}

impl<K: Eq + Hash, T> Numbering<K, T> {
    pub(crate) fn new() -> Self {
        Self { items: boxcar::Vec::new(), numbers: Mutex::default() }
    }

    pub(crate) fn find(&self, key: &K) -> Option<u32> {
        lock(&self.numbers).get(key).copied()
    }

    /// The number of the item with this key, which is made if there is none.
    pub(crate) fn number(&self, key: K, make: impl FnOnce(&K) -> T) -> Result<u32, Stop> {
        let mut numbers = lock(&self.numbers);
        if let Some(&number) = numbers.get(&key) {
            return Ok(number);
        }
        let number = u32::try_from(self.items.push(make(&key))).or(Err(Stop::Overflow))?;
        numbers.insert(key, number);
        Ok(number)
    }
}

impl<K, T> Index<u32> for Numbering<K, T> {
    type Output = T;

    #[inline]
    fn index(&self, number: u32) -> &T {
        &self.items[number as usize]
    }
}

/// What is behind a lock here stays valid if another thread panics.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// No lock is held during `compute`, which may itself run on the pool. Two threads may both compute.
#[inline]
pub(crate) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
