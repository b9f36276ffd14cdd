//! Saving the work of a long run now and then, so that a killed one loses little.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use muvak_budget::Stop;
use muvak_io::{Reading, Result, Snapshots, write_atomically};

use crate::inputs::modified;
use crate::log;

/// The pause between two savings is a part of the time so far, within these bounds,
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
const PAUSES_SO_FAR: u32 = 20;
/// and at least so many times what the last one took.
const PAUSE_PER_SAVING: u32 = 30;

/// Writes snapshots to one file. The default has none, and writes nothing.
#[derive(Clone, Default)]
pub(crate) struct Keeper {
    snapshots: Snapshots,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    file: Option<PathBuf>,
    is_finished: bool,
    reading: Reading,
    /// The changes that the file holds.
    saved: u64,
    /// Of the file, when it was last seen. If another process writes it, it is left alone.
    time: Option<SystemTime>,
}

impl Keeper {
    pub(crate) fn new(file: PathBuf) -> Self {
        let state = State { time: modified(&file), file: Some(file), ..State::default() };
        Self { snapshots: Snapshots::default(), state: Arc::new(Mutex::new(state)) }
    }

    /// Starts to save the run that is given these snapshots.
    pub(crate) fn start(&self, reading: &Reading) -> Snapshots {
        self.state().reading = reading.clone();
        if self.state().file.is_some() {
            let keeper = self.clone();
            thread::spawn(move || keeper.save_now_and_then());
        }
        self.snapshots.clone()
    }

    /// Ends the savings. After a `stop`, the file gets all work so far, and is named if there was some.
    pub(crate) fn finish(&self, stop: Option<Stop>) -> Result<Option<PathBuf>> {
        let mut state = self.state();
        let holds_all = stop.map_or(Ok(false), |stop| self.save(&mut state, stop));
        state.is_finished = true;
        holds_all.map(|holds_all| state.file.clone().filter(|_| holds_all))
    }

    pub(crate) fn has_saved_to(&self, file: &Path) -> bool {
        let state = self.state();
        state.saved > 0 && state.file.as_deref() == Some(file)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn save_now_and_then(&self) {
        let (start, mut cost) = (Instant::now(), Duration::ZERO);
        loop {
            let pause = (start.elapsed() / PAUSES_SO_FAR).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
            thread::sleep(pause.max(cost * PAUSE_PER_SAVING));
            let (mut state, began) = (self.state(), Instant::now());
            if state.is_finished {
                return;
            }
            if self.snapshots.changes() > state.saved
                && let Err(error) = self.save(&mut state, Stop::Interrupted)
            {
                return log::say(&format!("No more checkpoints are written: {}.", error.message()));
            }
            cost = began.elapsed();
        }
    }

    /// Writes if there is any work, and says whether the file now holds work of this run.
    fn save(&self, state: &mut State, stop: Stop) -> Result<bool> {
        let is_untouched = |file: &&PathBuf| modified(file).is_none_or(|now| Some(now) == state.time);
        let Some(file) = state.file.as_ref().filter(|_| !state.is_finished).filter(is_untouched) else {
            return Ok(false);
        };
        let changes = self.snapshots.changes();
        if let Some(text) = (changes > 0).then(|| self.snapshots.latest(&state.reading, stop)).flatten() {
            write_atomically(file, text.as_bytes())?;
            (state.time, state.saved) = (modified(file), changes);
            tracing::debug!("wrote a checkpoint");
        }
        Ok(state.saved > 0)
    }
}
