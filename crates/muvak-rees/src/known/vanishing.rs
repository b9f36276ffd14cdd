//! Checking exactly that given relations vanish on the generators.
//!
//! An element of a piece is 0 modulo a prime if it vanishes at points where a basis of the piece is independent.

use std::cell::Cell;
use std::collections::BTreeMap;

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Height, Reduction, Subfield, vanishes};
use muvak_field::{Cyclotomic, Field, Matrix};
use muvak_poly::spanning::{AtPoints, SPARE_POINTS, SampledBases};
use muvak_poly::{Degree, Grading, Monomial, Points, Polynomial, Samples};
use rayon::prelude::*;

use super::algebra::{Generator, KnownAlgebra};
use super::reduced::Reduced;
use crate::failure::{Failure, Flaw};
use crate::interpolation::InterpolatedBasis;

/// The pieces are checked in so many groups by the size of their numbers, each with only the primes that it needs.
const TIERS: u64 = 4;

/// The relations of one degree, with s = 1.
#[derive(Default)]
struct Piece<'a> {
    /// Those that occur in the relations, each with its number.
    monomials: HashMap<Monomial, usize>,
    /// Each relation's index, the numbers of its monomials, and its coefficients.
    relations: Vec<(usize, Vec<usize>, &'a [Cyclotomic])>,
    /// A basis of the algebra in this degree.
    basis: Vec<Monomial>,
}

/// `kernel` is the ideal of all relations, modulo the prime of `reduced`.
pub(super) fn check_vanishing(
    algebra: &KnownAlgebra,
    reduced: &Reduced,
    kernel: &InterpolatedBasis,
    generators: &[Generator],
    relations: &[Polynomial<Cyclotomic>],
    budget: &Budget,
) -> Result<(), Failure> {
    let grading = reduced.grading(algebra)?;
    let mut pieces = sort_into_pieces(reduced, &grading, relations, budget)?;
    let dimension = |degree: &Degree| Ok::<_, Stop>(algebra.dimension(degree));
    let (mut test, mut products) = (AtPoints::new(&reduced.samples, dimension), SampledBases::over(&grading));
    let standard = kernel.dehomogenized();
    for (degree, piece) in &mut pieces {
        // Only a relation above the top weight of the kernel needs the elimination in all lower pieces.
        piece.basis = if kernel.top_weight() >= Some(degree[0]) {
            standard.standard_monomials(degree, budget)?
        } else {
            let found = products.piece(&mut test, degree, budget)?.filter(|found| found.is_full());
            found.ok_or(Failure::Unlucky)?.monomials().to_vec()
        };
    }
    let heights: Vec<Height> = generators.iter().map(|generator| generator.polynomial.height()).collect();
    let mut pieces: Vec<_> = pieces.par_iter().map(|(_, piece)| (piece.height(&heights), piece)).collect();
    let step = pieces.iter().map(|(height, _)| height.bits()).max().unwrap_or(0) / TIERS + 1;
    pieces.sort_by_key(|(height, _)| height.bits() / step);
    let polynomials = generators.iter().map(|generator| &generator.polynomial).chain(relations);
    let subfield =
        Subfield::generated_by(algebra.ring.field(), polynomials.flat_map(Polynomial::coefficients));
    let mut tiers = pieces.chunk_by(|a, b| a.0.bits() / step == b.0.bits() / step);
    tiers.try_for_each(|tier| check_tier(&subfield, generators, tier, budget))
}

fn sort_into_pieces<'a>(
    reduced: &Reduced,
    grading: &Grading,
    relations: &'a [Polynomial<Cyclotomic>],
    budget: &Budget,
) -> Result<BTreeMap<Degree, Piece<'a>>, Failure> {
    let mut pieces: BTreeMap<Degree, Piece> = BTreeMap::new();
    for (index, relation) in relations.iter().enumerate().filter(|(_, h)| !h.is_zero()) {
        budget.check()?;
        let (monomials, degree) = dehomogenize(relation, grading, &reduced.values);
        // One point refutes a relation whose piece is too large to list.
        let coefficients = reduce(&reduced.reduction, relation.coefficients()).ok_or(Failure::Unlucky)?;
        let values = reduced.samples.evaluate(&monomials, 1);
        if values.combine_rows(reduced.reduction.field(), &coefficients) != [0] {
            return Err(Failure::Flawed(Flaw::FalseRelation { relation: index }));
        }
        let degree = degree.ok_or(Failure::Flawed(Flaw::InhomogeneousRelation { relation: index }))?;
        let piece = pieces.entry(degree).or_default();
        let numbers = monomials.into_iter().map(|monomial| {
            let next = piece.monomials.len();
            *piece.monomials.entry(monomial).or_insert(next)
        });
        piece.relations.push((index, numbers.collect(), relation.coefficients()));
    }
    Ok(pieces)
}

/// A relation's monomials at s = 1, and its degree if it is homogeneous for the grading and all values, and not constant.
fn dehomogenize(
    relation: &Polynomial<Cyclotomic>,
    grading: &Grading,
    values: &[Vec<i64>],
) -> (Vec<Monomial>, Option<Degree>) {
    let k = grading.degrees().len();
    let term = |(whole, _): (Monomial, _)| {
        let monomial = Monomial::from_factors(whole.factors().filter(|&(j, _)| j < k));
        let threshold =
            values.iter().zip(k..).map(|(row, s)| monomial.weight(row) - i64::from(whole.exponent(s)));
        ((grading.degree_of_product(&monomial), threshold.collect::<Vec<_>>()), monomial)
    };
    let (pieces, monomials): (Vec<_>, _) = relation.sparse_terms().map(term).unzip();
    let common = pieces.first().filter(|&first| first.0[0] > 0 && pieces.iter().all(|piece| piece == first));
    (monomials, common.map(|(degree, _)| degree.clone()))
}

fn reduce(reduction: &Reduction, numbers: &[Cyclotomic]) -> Option<Vec<u32>> {
    numbers.iter().map(|number| reduction.apply(number)).collect()
}

fn check_tier(
    subfield: &Subfield,
    generators: &[Generator],
    pieces: &[(Height, &Piece)],
    budget: &Budget,
) -> Result<(), Failure> {
    let height = pieces.iter().fold(Height::of([]), |largest, (own, _)| largest.max(own));
    let first_false = Cell::new(0);
    let are_zero = |reduction: &Reduction| {
        let images = generators.iter().map(|x| x.polynomial.reduce(reduction)).collect::<Option<_>>()?;
        let samples = Samples::new(Points::new(*reduction.field(), reduction.field().prime().into()), images);
        let answers = pieces.par_iter().map(|(_, piece)| piece.false_relation(&samples, reduction, budget));
        let first = answers.collect::<Option<Vec<_>>>()?.into_iter().flatten().min();
        Some(first.map(|index| first_false.set(index)).is_none())
    };
    match vanishes(subfield, &height, budget, are_zero)? {
        true => Ok(()),
        false => Err(Failure::Flawed(Flaw::FalseRelation { relation: first_false.get() })),
    }
}

impl Piece<'_> {
    /// The monomials, by their numbers.
    fn numbered(&self) -> Vec<&Monomial> {
        let mut all: Vec<_> = self.monomials.iter().collect();
        all.sort_unstable_by_key(|&(_, number)| number);
        all.into_iter().map(|(monomial, _)| monomial).collect()
    }

    /// A bound for the value of each relation at generators with these `heights`.
    fn height(&self, heights: &[Height]) -> Height {
        let of_monomial =
            |m: &Monomial| m.factors().fold(Height::one(), |product, (j, e)| product.mul(&heights[j].pow(e)));
        let heights: Vec<Height> = self.numbered().into_iter().map(of_monomial).collect();
        self.relations.iter().fold(Height::of([]), |largest, (_, numbers, coefficients)| {
            let terms = numbers.iter().zip(*coefficients).map(|(&k, c)| heights[k].mul(&Height::of([c])));
            largest.max(&terms.fold(Height::of([]), |sum, term| sum.add(&term)))
        })
    }

    /// The first relation that does not vanish under the reduction. `None` if the points or the prime are bad, or the budget runs out.
    fn false_relation(
        &self,
        samples: &Samples,
        reduction: &Reduction,
        budget: &Budget,
    ) -> Option<Option<usize>> {
        let (field, points) = (reduction.field(), self.basis.len() + SPARE_POINTS);
        if samples.evaluate(&self.basis, points).echelon_within(field, budget).ok()?.rank() < self.basis.len()
        {
            return None;
        }
        let values: Matrix<u32> = samples.evaluate(self.numbered(), points);
        for (index, numbers, coefficients) in &self.relations {
            let mut sum = vec![0; points];
            for (&number, c) in numbers.iter().zip(reduce(reduction, coefficients)?) {
                field.add_multiple(&mut sum, &c, values.row(number));
            }
            if sum.iter().any(|&value| value != 0) {
                return Some(Some(*index));
            }
        }
        Some(None)
    }
}
