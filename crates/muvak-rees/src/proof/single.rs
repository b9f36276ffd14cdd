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
//! Mostly e = 1. So a [`Chart`] is sought: a few seeds from which all variables follow in this way. Each
//! of its denominators u is proved regular by a Gröbner basis in which it comes last. The seeds are
//! independent, or bound by one relation that is checked in Q.

use std::collections::BTreeMap;

use crate::interpolation::{InterpolatedBasis, Parametrization, PieceOrder};
use muvak_budget::Stop;
use muvak_poly::{AbelianGroup, Degree, Grading, Monomial, PolynomialRing, Samples};

use super::chart::{Chart, Denominator};
use super::{Claim, Failure, Flaw};
use crate::spans::SPARE_POINTS;

/// The ring Q for one valuation.
pub(crate) struct Single<'a> {
    pub(crate) claim: &'a Claim<'a>,
    valuation: usize,
    /// A basis of I whose leading ideal is that of in(I).
    pub(crate) basis: InterpolatedBasis,
    /// The degrees of the generators, with the value as one more coordinate.
    pub(crate) grading: Grading,
}

/// Proves test (a), and returns the basis of I for this valuation.
pub(crate) fn prove(claim: &Claim, valuation: usize) -> Result<InterpolatedBasis, Failure> {
    let values = &claim.values[valuation];
    let by_value = Grading::new(AbelianGroup::free(1), values.iter().map(|&value| [value]))
        .map_err(|_| Stop::Overflow)?;
    let basis = claim.kernel(claim.generators, &PieceOrder::default().then_lowest(values.clone()));
    let basis =
        basis.map_err(|error| Failure::of(error, |degree| Flaw::InitialForms { valuation, degree }))?;
    let single = Single { claim, valuation, basis, grading: claim.generators.grading().times(&by_value) };
    let mut regular = single.basis.free_variables();
    let chart = Chart::find(&single, &regular)?;
    for denominator in &chart.denominators {
        if !denominator.variable().is_some_and(|j| regular[j]) {
            let free = single.prove_regular(denominator)?;
            regular.iter_mut().zip(free).for_each(|(known, is_free)| *known |= is_free);
        }
    }
    if chart.seeds.len() > chart.rank {
        single.prove_on_hypersurface(&chart.seeds)?;
    }
    Ok(single.basis)
}

impl Single<'_> {
    /// The images of the variables under φ.
    pub(crate) fn forms(&self) -> &Samples {
        &self.claim.initial_forms[self.valuation]
    }

    pub(crate) fn weight(&self, variable: usize) -> i64 {
        self.grading.degrees()[variable][0]
    }

    /// The variables that are not leading monomials, by increasing weight. They generate Q.
    pub(crate) fn variables(&self) -> Vec<usize> {
        let linear: Vec<Monomial> = self.basis.leading_monomials().filter(|m| m.degree() == 1).collect();
        let mut variables: Vec<usize> =
            (0..self.values().len()).filter(|&j| linear.iter().all(|m| m.exponent(j) == 0)).collect();
        variables.sort_by_key(|&j| self.weight(j));
        variables
    }

    fn values(&self) -> &[i64] {
        &self.claim.values[self.valuation]
    }

    fn flaw(&self, degree: i64) -> Flaw {
        Flaw::InitialForms { valuation: self.valuation, degree }
    }

    /// The dimension of a piece of Q, after checking that φ followed by the points is injective on it.
    pub(crate) fn injective_dimension(&self, degree: &Degree) -> Result<usize, Failure> {
        let (&value, coarse) = degree.split_last().expect("the value is a coordinate");
        let coarse = self.claim.generators.grading().group().element(coarse).map_err(|_| Stop::Overflow)?;
        let mut monomials = self.basis.standard_monomials(&coarse, self.claim.budget)?;
        monomials.retain(|monomial| monomial.weight(self.values()) == value);
        if self.are_independent(&monomials, 0)? {
            Ok(monomials.len())
        } else {
            Err(Failure::Flawed(self.flaw(degree[0])))
        }
    }

    /// Whether the monomials' images are independent at the points, of which there are more than `points`.
    fn are_independent(&self, monomials: &[Monomial], points: usize) -> Result<bool, Stop> {
        let values = self.forms().evaluate(monomials, monomials.len().max(points) + SPARE_POINTS);
        Ok(values.echelon_within(self.forms().field(), self.claim.budget)?.rank() == monomials.len())
    }

    /// Proves that an element is regular on Q, and returns which variables that shows to be regular too.
    fn prove_regular(&self, denominator: &Denominator) -> Result<Vec<bool>, Failure> {
        let (generators, mut values) = (self.claim.generators, self.values().to_vec());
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
    fn prove_on_hypersurface(&self, seeds: &[usize]) -> Result<(), Failure> {
        let mut pieces: BTreeMap<Degree, Vec<Monomial>> =
            [(self.grading.group().zero(), vec![Monomial::default()])].into();
        while let Some((degree, monomials)) = pieces.pop_first() {
            // Dependence at points on which the piece of Q is injective is dependence in Q.
            if !self.are_independent(&monomials, 0)?
                && !self.are_independent(&monomials, self.injective_dimension(&degree)?)?
            {
                tracing::debug!(weight = degree[0], "the seeds' relation holds");
                break;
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
        Ok(())
    }
}
