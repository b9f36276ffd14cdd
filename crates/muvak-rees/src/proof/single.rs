//! Test (a): the generators are a Khovanskii basis for one valuation.
//!
//! Let Q = K\[X\]/in(I), which has the Hilbert series of the algebra, and let φ send Xⱼ to the initial
//! form of fⱼ. The claim is that φ is injective. Eliminating for all the Xⱼ would prove it, but in
//! degrees several times theirs. Most can be spared:
//!
//! > Let φ be injective on a subring P of Q, and let u·Xⱼᵉ + … = 0 be an equation over P that is
//! > irreducible over its fractions. If u is regular on Q, then φ is injective on P\[Xⱼ\], since
//! > after inverting u that ring is free of rank e, and so is its image.
//!
//! Mostly e = 1. So a [`Localization`] is sought: a few seeds from which all variables follow in this way. Each
//! of its denominators u is proved regular by a Gröbner basis in which it comes last. The seeds are
//! independent, or bound by one relation that is checked in Q.
//!
//! That is dear for a long u, which is better handled by variables Y of P over which it is algebraic. P is a domain, so u divides a
//! polynomial in Y that is not 0. If Y is a regular sequence, then Q is free over K\[Y\], and so u is regular.

use std::collections::{BTreeMap, BTreeSet};

use muvak_budget::Stop;
use muvak_poly::{Degree, Grading, Monomial, PolynomialRing, Samples};
use rayon::prelude::*;

use super::claim::ModularClaim;
use super::initial_ring::InitialRing;
use super::localization::{Denominator, Localization};
use crate::failure::Failure;
use crate::interpolation::{InterpolatedBasis, Parametrization, PieceOrder};

/// Equations mostly weigh less than this many of the heaviest variable.
const USUAL_FACTORS: i64 = 8;

/// Proves test (a), and returns the basis of I for this valuation.
///
/// A point guides the search for equations. A special one can send it after an equation that does
/// not exist, so the search is cut off at some weight, and repeated with the next point and twice the weight.
pub(super) fn prove(claim: &ModularClaim, valuation: usize) -> Result<InterpolatedBasis, Failure> {
    let ring = InitialRing::new(claim, valuation)?;
    let heaviest = ring.grading.degrees().iter().map(|degree| degree[0]).max().unwrap_or(1);
    let mut reach = USUAL_FACTORS * heaviest;
    for point in 0.. {
        if let Some(localization) = Localization::find(&ring, point, reach)? {
            ring.prove_denominators_regular(&localization.denominators)?;
            if localization.seeds.len() == localization.rank
                || ring.prove_on_hypersurface(&localization.seeds, reach)?
            {
                break;
            }
        }
        reach = reach.checked_mul(2).ok_or(Stop::Overflow)?;
    }
    Ok(ring.basis)
}

impl InitialRing<'_> {
    /// The variables go in turn, since each may vouch for others, and the polynomials beside them.
    fn prove_denominators_regular(&self, denominators: &[Denominator]) -> Result<(), Failure> {
        let variables = || {
            let mut regular = self.basis.free_variables();
            for denominator in denominators {
                if denominator.variable().is_some_and(|j| !regular[j]) {
                    let free = self.prove_regular(denominator)?;
                    regular.iter_mut().zip(free).for_each(|(known, is_free)| *known |= is_free);
                }
            }
            Ok(())
        };
        let sequences = self.regular_bases(denominators)?;
        let is_open = |u: &&Denominator| {
            u.variable().is_none() && u.base.as_ref().is_none_or(|y| !sequences.contains(&y))
        };
        let polynomials = denominators.par_iter().with_max_len(1).filter(is_open);
        let (first, others) = rayon::join(variables, || {
            polynomials.map(|u| self.prove_regular(u).map(drop)).collect::<Vec<_>>()
        });
        [first].into_iter().chain(others).collect()
    }

    /// Those bases of the denominators that can be proved to be regular sequences.
    fn regular_bases<'d>(&self, denominators: &'d [Denominator]) -> Result<Vec<&'d BTreeSet<usize>>, Stop> {
        let mut regular = Vec::new();
        for base in denominators.iter().flat_map(|u| &u.base).collect::<BTreeSet<_>>() {
            let variables = base.iter().copied().collect();
            let is_regular =
                self.claim.generators.is_regular_sequence(&self.basis, variables, self.claim.budget)?;
            regular.extend(is_regular.then_some(base));
        }
        Ok(regular)
    }

    /// Proves that an element is regular on Q, and returns which variables that shows to be regular too.
    fn prove_regular(&self, denominator: &Denominator) -> Result<Vec<bool>, Failure> {
        let (generators, mut values) = (self.claim.generators, self.values().to_vec());
        if let Some(regular) = generators.prove_regular(&self.basis, &denominator.terms, self.claim.budget)? {
            return Ok(regular);
        }
        // Only a listing with the element last tells at which weight it fails.
        let extended;
        let (map, last) = match denominator.variable() {
            Some(variable) => (generators, variable),
            None => {
                values.push(denominator.terms[0].0.weight(self.values()));
                extended = self.with_generator(denominator)?;
                (&extended, values.len() - 1)
            }
        };
        let is_last = (0..values.len()).map(|j| i64::from(j == last)).collect();
        let order = PieceOrder::default().then_lowest(values).then_lowest(is_last).expecting_regular(last);
        Ok(self
            .claim
            .kernel(map, &order)
            .map_err(|error| Failure::of(error, |degree| self.flaw(degree)))?
            .free_variables())
    }

    /// The generators, and one more: the denominator evaluated at them.
    fn with_generator(&self, denominator: &Denominator) -> Result<Parametrization, Stop> {
        let (samples, grading) = (self.claim.generators.samples(), self.claim.generators.grading());
        let mut polynomials = samples.polynomials().to_vec();
        let ring = PolynomialRing::numbered(*samples.field(), 'x', polynomials[0].variable_count());
        let mut sum = ring.zero();
        for (monomial, c) in &denominator.terms {
            sum = ring.add_multiple(&sum, c, &ring.product(monomial, &polynomials, self.claim.budget)?);
        }
        polynomials.push(sum);
        let degrees =
            grading.degrees().iter().cloned().chain([grading.degree_of_product(&denominator.terms[0].0)]);
        let grading = Grading::new(grading.group().clone(), degrees).map_err(|_| Stop::Overflow)?;
        Ok(Parametrization::new(Samples::new(samples.points().clone(), polynomials), grading))
    }

    /// Proves that φ is injective on the subring of seeds of which all but one are independent. The
    /// relations of their images are the multiples of the first dependency among monomials.
    /// `false` if there is none up to the weight `reach`.
    fn prove_on_hypersurface(&self, seeds: &[usize], reach: i64) -> Result<bool, Failure> {
        let mut pieces: BTreeMap<Degree, Vec<Monomial>> =
            [(self.grading.group().zero(), vec![Monomial::default()])].into();
        while let Some((degree, monomials)) = pieces.pop_first().filter(|(degree, _)| degree[0] <= reach) {
            // Dependence at points on which the piece of Q is injective is dependence in Q.
            if !self.are_independent(&monomials, 0)?
                && !self.are_independent(&monomials, self.injective_dimension(&degree)?)?
            {
                tracing::debug!(weight = degree[0], "the seeds' relation holds");
                return Ok(true);
            }
            for &j in seeds {
                let lower = monomials.iter().filter(|m| m.factors().all(|(other, _)| other <= j));
                let products: Vec<_> = lower.map(|m| m.times_variable(j)).collect();
                if !products.is_empty() {
                    pieces
                        .entry(self.grading.group().add(&degree, &self.grading.degrees()[j]))
                        .or_default()
                        .extend(products);
                }
            }
        }
        Ok(false)
    }
}
