//! Solutions of strict linear inequalities.

use muvak_budget::{Budget, Stop};
use num_bigint::BigInt;
use num_integer::Integer;

use crate::number::{Number, exactly, narrow};
use crate::tableau::Tableau;

/// A primitive vector with positive entries on which all `equations` vanish, if there is one.
///
/// # Errors
///
/// If the budget runs out, or an entry of the solution does not fit a word.
///
/// # Panics
///
/// If an equation has fewer coefficients than there are unknowns.
pub fn positive_solution(
    unknowns: usize,
    equations: &[Vec<i64>],
    budget: &Budget,
) -> Result<Option<Vec<i64>>, Stop> {
    exactly!(N => positive_solution_in::<N>(unknowns, equations, budget))
}

/// With w = 1 + x this asks for x ≥ 0 with A·x = −A·1.
fn positive_solution_in<N: Number>(
    unknowns: usize,
    equations: &[Vec<i64>],
    budget: &Budget,
) -> Result<Option<Vec<i64>>, Stop> {
    let negated_sum = |row: &Vec<i64>| i64::try_from(-row.iter().map(|&a| i128::from(a)).sum::<i128>());
    let right: Vec<i64> =
        equations.iter().map(negated_sum).collect::<Result<_, _>>().or(Err(Stop::Overflow))?;
    let entry = |i: usize, j: usize| if j < unknowns { equations[i][j] } else { right[i] };
    let mut tableau = Tableau::<N>::new((equations.len(), unknowns + 1), unknowns, entry, budget)?;
    if tableau.separate(unknowns, unknowns)?.is_some() {
        return Ok(None);
    }
    let basic = || tableau.basic().iter().enumerate().filter_map(|(i, &j)| Some((tableau.row(i), j?)));
    let big = |n: &N| -> BigInt { n.clone().into() };
    let scale = basic().fold(BigInt::from(1), |scale, (row, j)| scale.lcm(&big(&row[j])));
    let mut solution = vec![scale.clone(); unknowns];
    basic().for_each(|(row, j)| solution[j] += &scale / big(&row[j]) * big(&row[unknowns]));
    narrow(solution).map(Some)
}

/// Whether some point is positive on all `normals`.
///
/// # Errors
///
/// If the budget runs out.
///
/// # Panics
///
/// If a normal is shorter than `dimension`.
pub fn has_interior(dimension: usize, normals: &[Vec<i64>], budget: &Budget) -> Result<bool, Stop> {
    exactly!(N => positive_form::<N>(dimension, normals, 0, budget).map(|form| form.is_some()))
}

/// A primitive point that is positive on all `normals`.
pub(crate) fn interior_point(
    dimension: usize,
    normals: &[Vec<i64>],
    budget: &Budget,
) -> Result<Option<Vec<i64>>, Stop> {
    exactly!(N => positive_form::<N>(dimension, normals, dimension, budget).and_then(|x| x.map(narrow).transpose()))
}

/// The first `wanted` coordinates of a point x that is positive on all `normals`.
///
/// A form (x, t) that separates (0, 1) from the vectors (h, 1) has h·x ≥ −t > 0. Unit vectors, carried
/// along as further columns, show its coordinates.
fn positive_form<N: Number>(
    dimension: usize,
    normals: &[Vec<i64>],
    wanted: usize,
    budget: &Budget,
) -> Result<Option<Vec<N>>, Stop> {
    let count = normals.len();
    let entry = |i: usize, j: usize| match j.checked_sub(count + 1) {
        Some(unit) => i64::from(i == unit),
        None if i == dimension => 1,
        None => normals.get(j).map_or(0, |normal| normal[i]),
    };
    let mut tableau = Tableau::<N>::new((dimension + 1, count + 1 + wanted), count, entry, budget)?;
    Ok(tableau.separate(count, count)?.map(|i| tableau.row(i)[count + 1..].to_vec()))
}

/// Whether `target` is a non-negative combination of `generators`.
///
/// # Errors
///
/// If the budget runs out.
///
/// # Panics
///
/// If a generator is shorter than `target`.
pub fn is_combination(generators: &[&[i64]], target: &[i64], budget: &Budget) -> Result<bool, Stop> {
    let count = generators.len();
    let entry = |i: usize, j: usize| generators.get(j).map_or(target[i], |generator| generator[i]);
    exactly!(N => Tableau::<N>::new((target.len(), count + 1), count, entry, budget)
        .and_then(|mut tableau| Ok(tableau.separate(count, count)?.is_none())))
}
