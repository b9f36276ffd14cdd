//! `dense-rank PRIME SIZE FILE` prints the rank of a square matrix, and the seconds that the call took.
//!
//! This is muvak's side of `cargo xtask bench-peers`. FILE holds the entries row by row, each in four
//! bytes of the machine's own order.

use std::time::Instant;

use muvak_field::{Matrix, PrimeField};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [prime, size, file] = &arguments[..] else { return Err("usage: dense-rank PRIME SIZE FILE".into()) };
    let (field, size): (_, usize) = (PrimeField::new(prime.parse()?)?, size.parse()?);
    let bytes = std::fs::read(file)?;
    let (words, rest) = bytes.as_chunks();
    if size.checked_mul(size) != Some(words.len()) || !rest.is_empty() {
        return Err(format!("{file} does not hold {size} × {size} entries").into());
    }
    let matrix =
        Matrix::from_fn(size, size, |i, j| field.reduce(u32::from_ne_bytes(words[i * size + j]).into()));
    let start = Instant::now();
    let rank = matrix.rank(&field);
    println!("{rank} {}", start.elapsed().as_secs_f64());
    Ok(())
}
