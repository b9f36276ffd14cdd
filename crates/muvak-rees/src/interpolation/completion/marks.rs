//! Telling in which pieces of a degree something is missing.
//!
//! Each piece gets a *mark* modulo p, which is multiplicative. A series that counts each monomial with the mark of its
//! piece then gives the sum of the marks of what is missing, and a few pieces are found from their sum.

use muvak_field::{Field, PrimeField, Random};
use muvak_poly::Monomial;

use crate::interpolation::series::{SeriesImage, overlap};

/// For each piece, no more sums of marks are tried. They cost about half as much as a small piece.
const SUMS_PER_PIECE: usize = 200;
/// Longer sums would too often agree by chance.
const MOST_SUMMANDS: usize = 6;

/// The degree and the mark of each variable.
pub(super) struct Marks {
    field: PrimeField,
    pub(super) steps: Vec<(u64, u32)>,
}

impl Marks {
    /// They tell apart what these `gradings` of the variables do.
    pub(super) fn new(field: PrimeField, degrees: &[u64], gradings: &[Vec<i64>]) -> Self {
        let (mut random, mut steps) =
            (Random::new(2), Vec::from_iter(degrees.iter().map(|&degree| (degree, 1))));
        for grading in gradings {
            let base = random.unit(&field);
            for ((_, mark), exponent) in steps.iter_mut().zip(grading) {
                let exponent = exponent.rem_euclid(i64::from(field.prime()) - 1).unsigned_abs();
                *mark = field.mul(mark, &field.pow(&base, exponent));
            }
        }
        Self { field, steps }
    }

    pub(super) fn of(&self, monomial: &Monomial) -> u32 {
        let power = |(j, e): (usize, u32)| self.field.pow(&self.steps[j].1, e.into());
        monomial.factors().map(power).fold(1, |product, power| self.field.mul(&product, &power))
    }

    /// 1, up to the degree `end`.
    pub(super) fn one(&self, end: usize) -> MarkedTerms {
        let coefficients = (0..end).map(|k| u32::from(k == 0)).collect();
        MarkedTerms { field: self.field, end, coefficients }
    }
}

/// The most [`summands`] that are worth seeking among so many marks.
pub(super) fn most_summands(marks: usize) -> usize {
    let (mut count, mut sums) = (1, marks);
    while count < MOST_SUMMANDS && sums <= SUMS_PER_PIECE * marks {
        count += 1;
        sums = sums * (marks + count - 1) / count;
    }
    count
}

/// So many of the sorted `marks`, not all different, with this sum. The count is positive.
pub(super) fn summands(field: &PrimeField, marks: &[u32], count: usize, sum: u32) -> Option<Vec<u32>> {
    if count == 1 {
        return marks.binary_search(&sum).ok().map(|_| vec![sum]);
    }
    (0..marks.len()).find_map(|first| {
        let mut rest = summands(field, &marks[first..], count - 1, field.sub(&sum, &marks[first]))?;
        rest.push(marks[first]);
        Some(rest)
    })
}

/// The coefficients of a marked series just below the degree `end`. Lower ones are 0.
#[derive(Clone)]
pub(super) struct MarkedTerms {
    field: PrimeField,
    end: usize,
    coefficients: Vec<u32>,
}

impl MarkedTerms {
    pub(super) fn coefficient(&self, degree: u64) -> u32 {
        let place = (degree as usize + self.coefficients.len()).checked_sub(self.end);
        place.map_or(0, |place| self.coefficients[place])
    }
}

impl SeriesImage for MarkedTerms {
    type Step = (u64, u32);
    const ONE: Self::Step = (0, 1);

    fn zero(&self) -> Self {
        Self { coefficients: Vec::new(), ..*self }
    }

    fn is_void(&self) -> bool {
        self.coefficients.is_empty()
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.coefficients[..])
    }

    fn geometric(&self, (degree, mark): Self::Step) -> Self {
        let mut quotient = self.clone();
        let mut blocks = quotient.coefficients.chunks_mut(usize::try_from(degree).unwrap_or(usize::MAX));
        let mut before = blocks.next().unwrap_or_default();
        for block in blocks {
            self.field.add_multiple(block, &mark, &before[..block.len()]);
            before = block;
        }
        quotient
    }

    fn add_shifted(&mut self, other: &Self, (degree, mark): Self::Step, power: u32, negated: bool) {
        let (own, other) = overlap(&mut self.coefficients, &other.coefficients, degree * u64::from(power));
        if !own.is_empty() {
            let factor = self.field.pow(&mark, power.into());
            self.field.add_multiple(own, &if negated { self.field.neg(&factor) } else { factor }, other);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_marks_are_found_from_their_sum() {
        let (field, mut random) = (PrimeField::new(2_147_483_647).unwrap(), Random::new(5));
        for count in [1, 2, 3, 4].repeat(10) {
            let mut marks: Vec<u32> = (0..12).map(|_| random.unit(&field)).collect();
            marks.sort_unstable();
            let mut chosen: Vec<u32> = (0..count).map(|_| marks[random.below(marks.len())]).collect();
            chosen.sort_unstable_by(|a, b| b.cmp(a));
            let sum = chosen.iter().fold(0, |sum, mark| field.add(&sum, mark));
            assert_eq!(summands(&field, &marks, count, sum), Some(chosen));
        }
    }
}
