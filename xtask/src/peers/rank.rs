//! The rank of a dense matrix modulo a prime. Both sides read one file, and time only the rank call.

use std::path::PathBuf;

use muvak_field::{Field, PrimeField, Random};
use tempfile::NamedTempFile;

use super::installed;
use crate::process::Job;
use crate::program::{Muvak, Timing};
use crate::{Result, workspace};

const PRIME: u64 = (1 << 31) - 1;

const FLINT: &str = "
import array, sys, time, flint
prime, size, file = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
flint.ctx.threads = 1
matrix = flint.nmod_mat(size, size, array.array('I', open(file, 'rb').read()).tolist(), prime)
start = time.perf_counter()
print(matrix.rank(), time.perf_counter() - start)
";

/// A random matrix whose last row is the sum of the others, so that "full rank" is the wrong answer.
/// The other rows are dependent only with a probability of about 1/p².
pub(super) struct DenseMatrix {
    size: usize,
    file: NamedTempFile,
}

impl DenseMatrix {
    pub(super) fn new(size: usize) -> Result<Self> {
        let (field, mut random) = (PrimeField::new(PRIME)?, Random::new(1));
        let mut entries: Vec<u32> = (0..size * (size - 1)).map(|_| random.unit(&field)).collect();
        let sum = |j| entries.chunks(size).fold(0, |sum, row: &[u32]| field.add(&sum, &row[j]));
        entries.extend((0..size).map(sum).collect::<Vec<_>>());
        let file = NamedTempFile::new()?;
        workspace::write(file.path(), entries.into_iter().flat_map(u32::to_ne_bytes).collect::<Vec<_>>())?;
        Ok(Self { size, file })
    }

    /// Runs a program that takes the prime, the size and the file, and prints the rank and its time.
    pub(super) fn time(&self, job: &Job, time_limit: f64) -> Result<Timing> {
        let job = job.clone().args([PRIME.to_string(), self.size.to_string()]).args([self.file.path()]);
        let run = job.run(time_limit)?;
        let reply = run.stdout.trim().split_once(' ').and_then(|(rank, seconds)| {
            let is_right = rank.parse() == Ok(self.size - 1);
            Some((
                is_right.then_some(()).ok_or_else(|| format!("rank {rank}").into()),
                Some(seconds.parse().ok()?),
            ))
        });
        Ok(installed::timing(&run, reply))
    }
}

/// muvak has no command for a rank, so a small program calls the library.
pub(super) fn our_job(muvak: &Muvak) -> Result<Job> {
    let beside: Option<PathBuf> = muvak.given_path().map(|path| path.with_file_name("dense-rank"));
    let path =
        beside.filter(|path| path.is_file()).map_or_else(|| workspace::build_release("muvak-benches"), Ok)?;
    Ok(Job::new(&path).env("RAYON_NUM_THREADS", "1"))
}

pub(super) fn flint_job(python: &Job) -> Job {
    python.clone().args(["-c", FLINT])
}
