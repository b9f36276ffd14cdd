//! Proving a given presentation again, with no search.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Height, Reduction, Setback, Subfield, first_lucky, vanishes};
use muvak_field::{Cyclotomic, Field, Matrix, PrimeField};
use muvak_poly::spanning::{AtPoints, SPARE_POINTS, SampledBases};
use muvak_poly::{Degree, Grading, Monomial, Points, Polynomial, Samples};
use rayon::prelude::*;

use super::algebra::{Generator, KnownAlgebra};
use super::reduced::Reduced;
use crate::failure::{Failure, Flaw};
use crate::interpolation::InterpolatedBasis;
use crate::valuation::LinearValuation;

/// A flaw that one prime shows may be that prime's alone. One that this many show is reported.
const WITNESSES: usize = 3;

/// A relation with s = 1.
type Terms<'a> = Vec<(Monomial, &'a Cyclotomic)>;

impl KnownAlgebra<'_> {
    /// Proves that `generators` are a MUVAK basis with the stated values and, if `relations` are
    /// given, that these hold and generate all. Its primes depend on the generators,
    /// so they are not those of [`rees_algebra`](Self::rees_algebra), and no input is built to meet them.
    ///
    /// The generators must be non-constant elements of the algebra with the stated degrees, and the
    /// relations are in the Xⱼ and then the sᵢ. `None` is a proof. A [`Flaw`] in a value that is
    /// stated too high or in a false relation is proved too; any other was seen modulo three primes.
    ///
    /// # Errors
    /// If the budget runs out, or generators of the algebra may be missing.
    pub fn find_flaw(
        &self,
        valuations: &[LinearValuation],
        generators: &[Generator],
        relations: Option<&[Polynomial<Cyclotomic>]>,
        budget: &Budget,
    ) -> Result<Option<Flaw>, Stop> {
        if self.whole_to.is_some() {
            return Err(Stop::Degree);
        }
        let pairs: Vec<_> =
            (0..generators.len()).flat_map(|j| (0..valuations.len()).map(move |i| (j, i))).collect();
        let is_high_enough = |&(j, i): &(usize, usize)| match generators[j].values.get(i) {
            Some(&least) => {
                valuations[i].is_at_least(self.ring.field(), &generators[j].polynomial, least, budget)
            }
            None => Ok(false),
        };
        let answers = tracing::info_span!("check the values")
            .in_scope(|| pairs.par_iter().map(is_high_enough).collect::<Result<Vec<_>, _>>())?;
        if let Some((&(generator, valuation), _)) = pairs.iter().zip(answers).find(|(_, is_right)| !is_right)
        {
            return Ok(Some(Flaw::Value { generator, valuation }));
        }
        let mut witnesses = 0;
        first_lucky(Reduction::after(self.ring.field(), &prime_for(generators)), budget, |reduction| {
            match self.verify_modulo(&reduction, valuations, generators, relations, budget) {
                Ok(()) => Ok(None),
                Err(Failure::Flawed(flaw)) => {
                    witnesses += 1;
                    let is_proved =
                        matches!(flaw, Flaw::FalseRelation { .. } | Flaw::InhomogeneousRelation { .. });
                    if is_proved || witnesses == WITNESSES { Ok(Some(flaw)) } else { Err(Setback::Unlucky) }
                }
                Err(failure) => Err(failure.into()),
            }
        })
    }

    fn verify_modulo(
        &self,
        reduction: &Reduction,
        valuations: &[LinearValuation],
        generators: &[Generator],
        relations: Option<&[Polynomial<Cyclotomic>]>,
        budget: &Budget,
    ) -> Result<(), Failure> {
        let mut reduced = Reduced::new(valuations, reduction).ok_or(Failure::Unlucky)?;
        reduced.extend(self, generators, budget)?;
        let basis = reduced.prove(self, budget)?;
        let Some(relations) = relations else { return Ok(()) };
        let _span = tracing::info_span!("check the relations").entered();
        self.check_vanishing(&reduced, &basis, generators, relations, budget)?;
        let reduce = |h: &Polynomial<_>| Some(h.unpacked().reduce(reduction)?.packed());
        let modular: Vec<_> =
            relations.par_iter().map(reduce).collect::<Option<_>>().ok_or(Failure::Unlucky)?;
        match basis.weight_not_generated_by(reduction.field(), &modular, budget)? {
            Some(degree) => Err(Failure::Flawed(Flaw::MissingRelation { degree })),
            None => Ok(()),
        }
    }

    /// Checks exactly that the relations vanish. An element of a piece is 0 modulo a prime if it
    /// vanishes at points where a basis of the piece is independent.
    fn check_vanishing(
        &self,
        reduced: &Reduced,
        basis: &InterpolatedBasis,
        generators: &[Generator],
        relations: &[Polynomial<Cyclotomic>],
        budget: &Budget,
    ) -> Result<(), Failure> {
        let grading = reduced.grading(self)?;
        let flaw = |relation| Failure::Flawed(Flaw::FalseRelation { relation });
        let mut pieces: BTreeMap<Degree, Vec<(usize, Terms)>> = BTreeMap::new();
        for (index, relation) in relations.iter().enumerate().filter(|(_, h)| !h.is_zero()) {
            // One point refutes a relation whose piece is too large to list.
            if value_at_a_point(reduced, relation).ok_or(Failure::Unlucky)? != 0 {
                return Err(flaw(index));
            }
            let (degree, terms) = dehomogenize(relation, &grading, &reduced.values)
                .ok_or(Failure::Flawed(Flaw::InhomogeneousRelation { relation: index }))?;
            pieces.entry(degree).or_default().push((index, terms));
        }
        let dimension = |degree: &Degree| Ok::<_, Stop>(self.dimension(degree));
        let (mut test, mut products) =
            (AtPoints::new(&reduced.samples, dimension), SampledBases::over(&grading));
        let (standard, mut bases) = (basis.dehomogenized(), Vec::new());
        for degree in pieces.keys() {
            // Only a relation above the top weight of the basis needs the elimination in all lower pieces.
            if basis.top_weight() >= Some(degree[0]) {
                bases.push(standard.standard_monomials(degree, budget)?);
                continue;
            }
            let piece = products.piece(&mut test, degree, budget)?.filter(|piece| piece.is_full());
            bases.push(piece.ok_or(Failure::Unlucky)?.monomials().to_vec());
        }
        let heights: Vec<Height> = generators.iter().map(|generator| generator.polynomial.height()).collect();
        let bound = |terms: &Terms| {
            let term = |(m, c): &(Monomial, _)| {
                m.factors().fold(Height::of([*c]), |product, (j, e)| product.mul(&heights[j].pow(e)))
            };
            terms.iter().fold(Height::of([]), |sum, t| sum.add(&term(t)))
        };
        let all = || pieces.values().flatten().map(|(_, terms)| terms);
        let height = all().fold(Height::of([]), |largest, terms| largest.max(&bound(terms)));
        let polynomials = || generators.iter().map(|generator| &generator.polynomial).chain(relations);
        let subfield =
            Subfield::generated_by(self.ring.field(), polynomials().flat_map(Polynomial::coefficients));
        let first_false = std::cell::Cell::new(0);
        let are_zero = |reduction: &Reduction| {
            let images = generators
                .iter()
                .map(|generator| generator.polynomial.reduce(reduction))
                .collect::<Option<_>>()?;
            let samples =
                Samples::new(Points::new(*reduction.field(), reduction.field().prime().into()), images);
            let work: Vec<_> = pieces.values().zip(&bases).collect();
            let answers =
                work.par_iter().map(|(piece, basis)| false_relation(&samples, reduction, basis, piece));
            let first = answers.collect::<Option<Vec<_>>>()?.into_iter().flatten().min();
            Some(first.map(|index| first_false.set(index)).is_none())
        };
        if vanishes(&subfield, &height, budget, are_zero)? { Ok(()) } else { Err(flaw(first_false.get())) }
    }
}

/// A prime between 2^29 and 2^30 that depends on all the coefficients.
fn prime_for(generators: &[Generator]) -> PrimeField {
    let mut hasher = DefaultHasher::new();
    generators.iter().for_each(|generator| generator.polynomial.coefficients().hash(&mut hasher));
    let start = (1 << 29) + (hasher.finish() >> 35);
    (start..).find_map(|n| PrimeField::new(n).ok()).expect("there is a prime below twice the start")
}

/// The part of a monomial in the first `count` variables.
fn in_generators(monomial: &Monomial, count: usize) -> Monomial {
    Monomial::from_factors(monomial.factors().filter(|&(j, _)| j < count))
}

/// The value at s = 1 and at the first point.
fn value_at_a_point(reduced: &Reduced, relation: &Polynomial<Cyclotomic>) -> Option<u32> {
    let (field, count) = (reduced.reduction.field(), reduced.samples.polynomials().len());
    relation.sparse_terms().try_fold(0, |sum, (monomial, c)| {
        let value = reduced.samples.evaluate([&in_generators(&monomial, count)], 1)[(0, 0)];
        Some(field.add(&sum, &field.mul(&reduced.reduction.apply(c)?, &value)))
    })
}

/// A relation's degree and its terms at s = 1, if it is homogeneous for the grading and all values, and not constant.
fn dehomogenize<'a>(
    relation: &'a Polynomial<Cyclotomic>,
    grading: &Grading,
    values: &[Vec<i64>],
) -> Option<(Degree, Terms<'a>)> {
    let k = grading.degrees().len();
    let term = |(whole, c): (Monomial, &'a Cyclotomic)| {
        let monomial = in_generators(&whole, k);
        let threshold: Vec<i64> = values
            .iter()
            .zip(k..)
            .map(|(row, s)| monomial.weight(row) - i64::from(whole.exponent(s)))
            .collect();
        ((grading.degree_of_product(&monomial), threshold), (monomial, c))
    };
    let (pieces, terms): (Vec<_>, Terms) = relation.sparse_terms().map(term).unzip();
    let first = pieces.first()?;
    (first.0[0] > 0 && pieces.iter().all(|piece| piece == first)).then(|| (first.0.clone(), terms))
}

/// The first relation of a piece that does not vanish under the reduction. `None` if the points or the prime are bad.
fn false_relation(
    samples: &Samples,
    reduction: &Reduction,
    basis: &[Monomial],
    piece: &[(usize, Terms)],
) -> Option<Option<usize>> {
    let (field, points) = (reduction.field(), basis.len() + SPARE_POINTS);
    if samples.evaluate(basis, points).rank(field) < basis.len() {
        return None;
    }
    for (index, terms) in piece {
        let coefficients: Vec<u32> = terms.iter().map(|(_, c)| reduction.apply(c)).collect::<Option<_>>()?;
        let values: Matrix<u32> = samples.evaluate(terms.iter().map(|(monomial, _)| monomial), points);
        if values.combine_rows(field, &coefficients).iter().any(|&value| value != 0) {
            return Some(Some(*index));
        }
    }
    Some(None)
}
