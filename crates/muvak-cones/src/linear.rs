//! Integer vectors and linear equations.

use std::cmp::Ordering;

use muvak_budget::{Budget, Stop};
use num_bigint::BigInt;
use num_integer::Integer;

use crate::number::{Number, eliminate, exactly, narrow, negate, require_moderate, sum_of_products};
use crate::tableau::Tableau;

#[inline]
fn wide_dot(a: &[i64], b: &[i64]) -> Option<i128> {
    a.iter().zip(b).try_fold(0i128, |sum, (&a, &b)| sum.checked_add(i128::from(a) * i128::from(b)))
}

fn big_dot(a: &[i64], b: &[i64]) -> BigInt {
    a.iter().zip(b).map(|(&a, &b)| BigInt::from(a) * b).sum()
}

/// The scalar product.
///
/// # Errors
///
/// [`Stop::Overflow`] if it does not fit a word.
#[inline]
pub fn dot(a: &[i64], b: &[i64]) -> Result<i64, Stop> {
    wide_dot(a, b).map_or_else(|| big_dot(a, b).try_into().ok(), |n| n.try_into().ok()).ok_or(Stop::Overflow)
}

/// How the scalar product compares with 0, however large it is.
#[inline]
pub fn side(normal: &[i64], point: &[i64]) -> Ordering {
    wide_dot(normal, point).map_or_else(|| big_dot(normal, point).cmp(&BigInt::ZERO), |n| n.cmp(&0))
}

/// Divides a vector by the greatest common divisor of its entries.
pub fn make_primitive(vector: &mut [i64]) {
    let content = vector.iter().fold(0u64, |g, n| if g == 1 { 1 } else { g.gcd(&n.unsigned_abs()) });
    match i64::try_from(content) {
        Ok(0 | 1) => {}
        Ok(content) => vector.iter_mut().for_each(|n| *n /= content),
        Err(_) => vector.iter_mut().for_each(|n| *n = n.signum()),
    }
}

/// The places of the vectors that are not in the span of those before them.
///
/// # Errors
///
/// If the budget runs out.
///
/// # Panics
///
/// If a vector is shorter than `dimension`.
pub fn independent(dimension: usize, vectors: &[&[i64]], budget: &Budget) -> Result<Vec<usize>, Stop> {
    let count = vectors.len();
    let mut places: Vec<usize> = exactly!(N => Tableau::<N>::new((dimension, count), count, |i, j| vectors[j][i], budget)
        .map(|tableau| tableau.basic().iter().flatten().copied().collect::<Vec<_>>()))?;
    places.sort_unstable();
    Ok(places)
}

/// A basis, of primitive vectors, of the rational solutions of homogeneous linear equations.
///
/// An equation lists pairs of an unknown and its coefficient, in which an unknown may repeat.
///
/// # Errors
///
/// If the budget runs out, or an entry of the basis does not fit a word.
///
/// # Panics
///
/// If an unknown is not below `unknowns`.
pub fn kernel<E: IntoIterator<Item = (usize, i64)>>(
    unknowns: usize,
    equations: impl Iterator<Item = E> + Clone,
    budget: &Budget,
) -> Result<Vec<Vec<i64>>, Stop> {
    exactly!(N => kernel_in::<N, E>(unknowns, equations.clone(), budget))
}

fn kernel_in<N: Number, E: IntoIterator<Item = (usize, i64)>>(
    unknowns: usize,
    equations: impl Iterator<Item = E>,
    budget: &Budget,
) -> Result<Vec<Vec<i64>>, Stop> {
    let mut subspace = Subspace::<N>::whole(unknowns);
    let (mut places, mut coefficients) = (Vec::new(), Vec::new());
    for (index, equation) in equations.enumerate() {
        if index % 64 == 63 {
            budget.check()?;
        }
        places.clear();
        coefficients.clear();
        for (place, coefficient) in equation {
            places.push(place);
            coefficients.push(N::from(coefficient));
        }
        require_moderate(&coefficients)?;
        subspace.restrict(|x| sum_of_products(places.iter().map(|&j| &x[j]).zip(&coefficients)))?;
    }
    subspace.basis.into_iter().map(narrow).collect()
}

/// A subspace that is cut down by one equation after another.
pub(crate) struct Subspace<N> {
    pub(crate) basis: Vec<Vec<N>>,
}

impl<N: Number> Subspace<N> {
    pub(crate) fn whole(dimension: usize) -> Self {
        let unit = |i| (0..dimension).map(|j| N::from(i64::from(i == j))).collect();
        Self { basis: (0..dimension).map(unit).collect() }
    }

    /// Passes to the kernel of a linear form. If that is smaller, returns a vector that was lost,
    /// with the form's positive value on it.
    pub(crate) fn restrict(
        &mut self,
        form: impl Fn(&[N]) -> Result<N, Stop>,
    ) -> Result<Option<(Vec<N>, N)>, Stop> {
        for place in 0..self.basis.len() {
            let value = form(&self.basis[place])?;
            if value.is_zero() {
                continue;
            }
            let mut lost = self.basis.remove(place);
            if value.is_negative() {
                negate(&mut lost);
            }
            let value = value.abs();
            for vector in &mut self.basis[place..] {
                let excess = form(vector)?;
                if !excess.is_zero() {
                    eliminate(vector, &value, &lost, &excess)?;
                }
            }
            return Ok(Some((lost, value)));
        }
        Ok(None)
    }
}
