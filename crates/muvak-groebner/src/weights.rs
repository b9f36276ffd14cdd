//! Gradings for which given polynomials are homogeneous.

use muvak_budget::Budget;
use muvak_cones::positive_solution;
use muvak_field::{Field, PrimeField, Random};
use muvak_poly::{Polynomial, PolynomialRing};

use crate::packing::Packing;

/// Weights stay below this, so that a weighted degree fits a signed word.
const MAX_WEIGHT: u32 = 1 << 20;

pub(crate) fn total_degree(exponents: &[u32]) -> u64 {
    exponents.iter().map(|&e| u64::from(e)).sum()
}

/// The degree for these weights, or the largest number if it is beyond that.
pub(crate) fn weighted_degree(exponents: &[u32], weights: &[u32]) -> u64 {
    exponents.iter().zip(weights).fold(0, |sum, (&e, &w)| sum.saturating_add(u64::from(e) * u64::from(w)))
}

/// The largest degree of a term.
pub(crate) fn top_degree<E: Clone>(f: &Polynomial<E>, weights: &[u32]) -> u64 {
    f.terms().map(|(exponents, _)| weighted_degree(exponents, weights)).max().unwrap_or(0)
}

pub(crate) fn is_form<E: Clone>(f: &Polynomial<E>, weights: &[u32]) -> bool {
    let mut degrees = f.terms().map(|(exponents, _)| weighted_degree(exponents, weights));
    degrees.next().is_none_or(|first| degrees.all(|degree| degree == first))
}

/// `f` with its last variables dropped, which sets them to 1.
pub(crate) fn dehomogenize<F: Field>(
    ring: &PolynomialRing<F>,
    f: &Polynomial<F::Element>,
) -> Polynomial<F::Element> {
    ring.sum_of_terms(f.terms().map(|(exponents, c)| (&exponents[..ring.variable_count()], c.clone())))
}

/// Positive weights of the variables for which each polynomial is homogeneous: all 1 if possible.
///
/// `None` means that there are none, or that those found are above a million.
pub fn positive_grading<E: Clone>(variables: usize, polynomials: &[Polynomial<E>]) -> Option<Vec<u32>> {
    if polynomials.iter().all(Polynomial::is_homogeneous) {
        return Some(vec![1; variables]);
    }
    let mut gradings = Gradings::new(variables);
    polynomials.iter().for_each(|f| gradings.restrict_to(f));
    let solution = positive_solution(variables, &gradings.conditions, &Budget::unlimited()).ok()??;
    let narrow = |w: i64| u32::try_from(w).ok().filter(|&w| w < MAX_WEIGHT);
    let weights: Vec<u32> = solution.into_iter().map(narrow).collect::<Option<_>>()?;
    polynomials.iter().all(|f| is_form(f, &weights)).then_some(weights)
}

/// All gradings by Z/p, for one large prime p, under which some polynomials are homogeneous.
#[derive(Clone, Debug)]
pub(crate) struct Gradings {
    field: PrimeField,
    basis: Vec<Vec<u32>>,
    /// Independent differences of exponents, on which exactly these gradings vanish.
    conditions: Vec<Vec<i64>>,
}

impl Gradings {
    pub(crate) fn new(variables: usize) -> Self {
        let basis = (0..variables).map(|i| (0..variables).map(|j| u32::from(i == j)).collect()).collect();
        Self {
            field: PrimeField::new((1 << 31) - 1).expect("a Mersenne prime"),
            basis,
            conditions: Vec::new(),
        }
    }

    pub(crate) fn restrict_to<E: Clone>(&mut self, f: &Polynomial<E>) {
        let field = self.field;
        let mut difference = Vec::new();
        for index in 1..f.term_count() {
            let exponents = || {
                f.exponents(index)
                    .iter()
                    .zip(f.exponents(index - 1))
                    .map(|(&a, &b)| i64::from(a) - i64::from(b))
            };
            difference.clear();
            difference
                .extend(exponents().enumerate().filter(|&(_, e)| e != 0).map(|(j, e)| (j, field.integer(e))));
            let value = |grading: &Vec<u32>| {
                field.dot(difference.iter().map(|(j, _)| &grading[*j]), difference.iter().map(|(_, e)| e))
            };
            if let Some(violated) = self.basis.iter().position(|grading| value(grading) != 0) {
                let pivot = self.basis.swap_remove(violated);
                let scale = field.neg(&field.inverse(&value(&pivot)).expect("the value is not 0"));
                for grading in &mut self.basis {
                    match value(grading) {
                        0 => {}
                        excess => field.add_multiple(grading, &field.mul(&excess, &scale), &pivot),
                    }
                }
                self.conditions.push(exponents().collect());
            }
        }
    }

    /// One grading that is, but for rare accidents, as fine as all of them together.
    pub(crate) fn generic(&self, variables: usize) -> Classes {
        let (field, mut random) = (self.field, Random::new(2));
        let mut weights = vec![0; variables];
        self.basis.iter().for_each(|grading| field.add_multiple(&mut weights, &random.unit(&field), grading));
        Classes { field, weights }
    }
}

/// A grading by Z/p.
pub(crate) struct Classes {
    field: PrimeField,
    weights: Vec<u32>,
}

impl Classes {
    pub(crate) fn of(&self, exponents: &[u32]) -> u32 {
        self.field.dot(&self.weights, exponents)
    }

    /// The class of a product of packed monomials.
    pub(crate) fn of_product(&self, packing: &Packing, factors: [&[u64]; 2]) -> u32 {
        let mut class = 0;
        for words in factors {
            packing.for_each_factor(words, |j, e| self.field.add_product(&mut class, &self.weights[j], &e));
        }
        class
    }
}
