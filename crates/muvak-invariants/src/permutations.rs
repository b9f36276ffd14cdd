//! Permutations in cycle notation.

use hashbrown::HashSet;
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix};

use crate::{GroupError, Limits};

pub(crate) fn matrices(
    permutations: &[impl AsRef<str>],
    dimension: Option<usize>,
    limits: &Limits,
) -> Result<Vec<Matrix<Cyclotomic>>, GroupError> {
    let read = |(generator, text): (usize, &str)| {
        moves(text, dimension).map_err(|reason| GroupError::BadPermutation { generator, reason })
    };
    let all: Vec<_> =
        permutations.iter().map(AsRef::as_ref).enumerate().map(read).collect::<Result<_, _>>()?;
    let largest = all.iter().flatten().map(|&(point, _)| point + 1).max().unwrap_or(1);
    let n = limits.check_dimension(dimension.unwrap_or(largest) as u64)?;
    Ok(all.iter().map(|moves| matrix(n, moves)).collect())
}

/// The matrix that sends eᵢ to eⱼ for each move (i, j), and fixes the other basis vectors.
fn matrix(n: usize, moves: &[(usize, usize)]) -> Matrix<Cyclotomic> {
    let mut images: Vec<usize> = (0..n).collect();
    moves.iter().for_each(|&(point, image)| images[point] = image);
    let field = CyclotomicField::rationals();
    Matrix::from_fn(n, n, |i, j| field.integer(i64::from(images[j] == i)))
}

/// Each point that is written, with its image, counted from 0.
fn moves(text: &str, dimension: Option<usize>) -> Result<Vec<(usize, usize)>, String> {
    let mut moves = Vec::new();
    let mut seen = HashSet::new();
    let mut rest = text.trim();
    check_commas(text)?;
    loop {
        let opened = rest.strip_prefix('(').ok_or("write it as cycles, such as (1,2,3)(4,5)")?;
        let (inside, after) = opened.split_once(')').ok_or("a `(` is not closed")?;
        let cycle = cycle(inside, dimension)?;
        if let Some(point) = cycle.iter().find(|&&point| !seen.insert(point)) {
            return Err(format!("the point {} occurs twice, but cycles must be disjoint", point + 1));
        }
        moves.extend(cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)));
        rest = after.trim_start();
        if rest.is_empty() {
            return Ok(moves);
        }
    }
}

/// Refuses a cycle such as (12), which in print is a transposition, and here would be a fixed point.
///
/// It can only be the point if its digits make no cycle that is disjoint from the others.
fn check_commas(text: &str) -> Result<(), String> {
    let is_run = |cycle: &&str| cycle.len() > 1 && cycle.bytes().all(|c| c.is_ascii_digit());
    let (runs, others): (Vec<&str>, Vec<&str>) = text.split(['(', ')']).map(str::trim).partition(is_run);
    let points = others.iter().flat_map(|cycle| cycle.split(|c: char| !c.is_ascii_digit()));
    let taken: HashSet<&str> = points.chain(["0"]).collect();
    let is_cycle = |run: &str| {
        let digits = || (0..run.len()).map(|k| &run[k..=k]);
        digits().all(|digit| !taken.contains(digit)) && digits().collect::<HashSet<_>>().len() == run.len()
    };
    match runs.into_iter().find(|run| run.starts_with('0') || is_cycle(run)) {
        Some(run) => {
            let points: Vec<String> = run.chars().map(String::from).collect();
            Err(format!(
                "({run}) could be one point or the cycle ({}): put commas between the points",
                points.join(",")
            ))
        }
        None => Ok(()),
    }
}

fn cycle(text: &str, dimension: Option<usize>) -> Result<Vec<usize>, String> {
    let point = |word: &str| match (word.parse::<usize>(), dimension) {
        (Ok(point), Some(n)) if point > n => Err(format!("the point {point} is above the dimension {n}")),
        (Ok(point @ 1..), _) => Ok(point - 1),
        _ => Err(format!("`{word}` is not a point: points are whole numbers from 1 on")),
    };
    text.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty()).map(point).collect()
}
