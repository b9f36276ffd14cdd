//! Work shared among threads, through one copy of `rayon`'s machinery.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// The results of `job`, in order, for the pieces of `range` that have `size` indices each but the last.
pub(crate) fn map<T: Send>(
    range: Range<usize>,
    size: usize,
    job: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    let size = size.max(1);
    let slots: Vec<_> = range.clone().step_by(size).map(|_| Mutex::new(None)).collect();
    for_each(slots.len(), &|k| {
        let start = range.start + k * size;
        let result = job(start..range.end.min(start + size));
        *slots[k].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().unwrap_or_else(PoisonError::into_inner)).collect()
}

/// The lists that [`map`] gives, one after another, or the first error.
pub(crate) fn try_flat_map<T: Send, E: Send>(
    range: Range<usize>,
    size: usize,
    job: impl Fn(Range<usize>) -> Result<Vec<T>, E> + Sync,
) -> Result<Vec<T>, E> {
    let mut all = Vec::new();
    for part in map(range, size, job) {
        all.append(&mut part?);
    }
    Ok(all)
}

/// A size of pieces that gives each thread several, but is at least `least`.
pub(crate) fn share(count: usize, least: usize) -> usize {
    count.div_ceil(8 * rayon::current_num_threads()).max(least)
}

fn for_each(count: usize, job: &(dyn Fn(usize) + Sync)) {
    if count > 1 {
        (0..count).into_par_iter().with_max_len(1).for_each(job)
    } else {
        (0..count).for_each(job)
    }
}
