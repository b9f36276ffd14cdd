//! Looking for the missing elements of one degree, in the likeliest pieces first.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use rayon::prelude::*;

use super::agenda::{Pending, least_per_thread};
use super::marks::{Marks, most_summands, summands};
use super::odds::Odds;
use super::piece::{Piece, Stock};
use super::rules::Rule;
use crate::interpolation::layout::hash_in;

/// Among pieces with one mark, each gets so many times the work of the next.
const HEAD_START: usize = 4;
/// Nearly always, the first task of a piece shows whether it has something new. So the others wait until all pieces
/// are begun, unless it took more work than this: that would have to be kept, and makes the others cheap.
const MOST_KEPT_WORK: usize = 4000;

struct MarkedPiece<'a> {
    piece: Piece<'a>,
    mark: u32,
    /// The number of its new elements.
    found: usize,
}

struct Hunt<'a> {
    stock: Stock<'a>,
    pieces: Vec<MarkedPiece<'a>>,
    missing: usize,
    budget: &'a Budget,
}

/// Reduces tasks until so many new elements are found, and gives them with the time spent on pieces that had none.
/// The `marks` come with the sum of those of the missing elements. They change only the time.
pub(super) fn hunt(
    stock: Stock,
    tasks: Vec<Pending>,
    missing: usize,
    marks: Option<(&Marks, u32)>,
    odds: &mut Odds,
    budget: &Budget,
) -> Result<(Vec<Rule>, Duration), Stop> {
    let with_hash = |task| (hash_in(&stock.setting.piece_hashes, &stock.monomial(task)), task);
    let mut tasks: Vec<_> = tasks.into_iter().map(with_hash).collect();
    tasks.sort_by_key(|&(piece, task)| (piece, rank(task)));
    let marked = |piece| {
        let mark = marks
            .zip(Piece::next_task(&piece))
            .map_or(0, |((marks, _), task)| marks.of(&stock.monomial(task)));
        MarkedPiece { piece, mark, found: 0 }
    };
    let mut pieces: Vec<_> = Piece::all(&tasks).map(marked).collect();
    // The bits of a float that is not negative increase with it.
    pieces.sort_by_cached_key(|marked| {
        Reverse(marked.piece.tasks().map(|task| odds.of(task)).sum::<f32>().to_bits())
    });
    let mut hunt = Hunt { stock, pieces, missing, budget };
    match marks {
        Some((_, sum)) => hunt.follow_marks(sum)?,
        None => hunt.sweep(0)?,
    }
    for marked in &hunt.pieces {
        marked.piece.tasks().for_each(|task| odds.note(task, marked.found > 0));
    }
    let wasted = hunt.pieces.iter().filter(|marked| marked.found == 0).map(|marked| marked.piece.time).sum();
    Ok((hunt.pieces.into_iter().flat_map(|marked| marked.piece.into_elements()).collect(), wasted))
}

impl Hunt<'_> {
    /// Sweeps until so few elements are missing that their marks can be told from their sum.
    fn follow_marks(&mut self, sum: u32) -> Result<(), Stop> {
        let field = self.stock.setting.field;
        let left = |hunt: &Self| {
            let own = |marked: &MarkedPiece| field.mul(&marked.mark, &field.integer(marked.found as i64));
            hunt.pieces.iter().filter(|marked| marked.found > 0).fold(sum, |sum, m| field.sub(&sum, &own(m)))
        };
        while self.missing > 0 {
            let open = self.pieces.iter().filter(|marked| marked.piece.next_task().is_some());
            let mut marks: Vec<u32> = open.map(|marked| marked.mark).collect();
            if marks.is_empty() {
                return Ok(());
            }
            marks.sort_unstable();
            marks.dedup();
            let most = most_summands(marks.len());
            match (self.missing <= most).then(|| summands(&field, &marks, self.missing, left(self))).flatten()
            {
                Some(suspects) => self.find_each(&suspects)?,
                None => self.sweep(most.min(self.missing - 1))?,
            }
        }
        debug_assert_eq!(left(self), 0, "the marks are those of what was found");
        Ok(())
    }

    /// Goes through the pieces until no more than `enough` elements are missing.
    fn sweep(&mut self, enough: usize) -> Result<(), Stop> {
        for is_thorough in [false, true] {
            if self.missing > enough {
                self.pass(self.missing - enough, is_thorough)?;
            }
        }
        Ok(())
    }

    /// Gives each thread one piece after the other, until as many elements are found as are `wanted`.
    fn pass(&mut self, wanted: usize, is_thorough: bool) -> Result<(), Stop> {
        let (stock, budget, found) = (self.stock, self.budget, AtomicUsize::new(0));
        let threads = rayon::current_num_threads().min(self.pieces.len());
        let queue =
            Mutex::new(self.pieces.iter_mut().filter(|marked| is_thorough || !marked.piece.is_begun()));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = |_| {
            while let Some(marked) = next().filter(|_| found.load(Relaxed) < wanted) {
                budget.check()?;
                while found.load(Relaxed) < wanted
                    && let Some(is_new) = marked.piece.step(stock, budget)?
                {
                    if is_new {
                        marked.found += 1;
                        found.fetch_add(1, Relaxed);
                    } else if !is_thorough && marked.found == 0 && marked.piece.work() <= MOST_KEPT_WORK {
                        break;
                    }
                }
            }
            Ok::<_, Stop>(())
        };
        (0..threads).into_par_iter().with_min_len(least_per_thread(stock.basis)).try_for_each(work)?;
        self.missing = self.missing.saturating_sub(found.into_inner());
        Ok(())
    }

    /// Looks for one new element for each of these marks, of which equal ones stand together.
    fn find_each(&mut self, marks: &[u32]) -> Result<(), Stop> {
        let (stock, budget) = (self.stock, self.budget);
        let mut groups: Vec<_> = marks.chunk_by(u32::eq).map(|run| (run, Vec::new())).collect();
        for marked in &mut self.pieces {
            if let Some((_, pieces)) = groups.iter_mut().find(|(run, _)| run[0] == marked.mark) {
                pieces.push(marked);
            }
        }
        let groups = groups.into_par_iter().with_min_len(least_per_thread(stock.basis));
        let found = groups.map(|(run, mut pieces)| {
            run.iter()
                .map(|_| find_one(stock, &mut pieces, budget).map(usize::from))
                .sum::<Result<usize, _>>()
        });
        self.missing -= found.sum::<Result<usize, _>>()?;
        Ok(())
    }
}

/// Lets the pieces take turns until one has a new element, or none has a task left.
fn find_one<'a>(
    stock: Stock<'a>,
    pieces: &mut [&mut MarkedPiece<'a>],
    budget: &Budget,
) -> Result<bool, Stop> {
    loop {
        budget.check()?;
        let open = pieces.iter_mut().filter(|marked| marked.piece.next_task().is_some()).zip(0..);
        let share = |(marked, place): &(&mut &mut MarkedPiece, u32)| {
            marked.piece.work().saturating_mul(HEAD_START.saturating_pow(*place))
        };
        let Some((marked, _)) = open.min_by_key(share) else { return Ok(false) };
        if marked.piece.step(stock, budget)? == Some(true) {
            marked.found += 1;
            return Ok(true);
        }
    }
}

/// Within a piece, forms and the pairs of late elements are the most likely to give something.
fn rank(task: Pending) -> u32 {
    if let Pending::Pair(_, new) = task { u32::MAX - new } else { 0 }
}
