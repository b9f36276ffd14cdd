//! Test (a): the generators are a Khovanskii basis for one valuation.
//!
//! Let Q = K\[X\]/in(I), which has the Hilbert series of the algebra, and let φ send Xⱼ to the initial
//! form of fⱼ. The claim is that φ is injective. Eliminating for all the Xⱼ would prove it, but in
//! degrees several times theirs. Most can be spared:
//!
//! > Let φ be injective on the subring that the variables in W generate. If u ∈ W is regular on Q and
//! > u·Xⱼ lies in that subring, then φ is injective with Xⱼ added, since inverting u adds Xⱼ anyway.
//!
//! So a few *seeds* are chosen from which all variables follow in this way. The seeds are mostly
//! algebraically independent; otherwise their relations are computed and checked in Q.

use muvak_field::Matrix;
use muvak_groebner::interpolation::{InterpolatedBasis, InterpolationError, Parametrization, PieceOrder};
use muvak_poly::{AbelianGroup, Degree, Grading, Monomial, PolynomialRing, Samples};

use super::{Claim, Failure, Flaw};
use crate::graded::spans::{SPARE_POINTS, Spans};

struct Single<'a> {
    claim: &'a Claim<'a>,
    valuation: usize,
    /// A basis of I whose leading ideal is that of in(I).
    basis: InterpolatedBasis,
    /// The degrees of the generators, with the value as one more coordinate.
    grading: Grading,
}

/// Variables of Q that all others follow from, once the `units` are inverted.
#[derive(Default)]
struct Chart {
    seeds: Vec<usize>,
    units: Vec<usize>,
}

/// Proves test (a), and returns the basis of I for this valuation.
pub(super) fn prove(claim: &Claim, valuation: usize) -> Result<InterpolatedBasis, Failure> {
    let values = &claim.values[valuation];
    let fail = |error| Failure::of(error, |degree| Flaw::InitialForms { valuation, degree });
    let order = PieceOrder::default().then_lowest(values.clone());
    let by_value = Grading::new(AbelianGroup::free(1), values.iter().map(|&value| [value]));
    let grading = claim.generators.grading().times(&by_value.map_err(|_| muvak_budget::Stop::Overflow)?);
    let single = Single { claim, valuation, basis: (claim.kernel)(&order).map_err(fail)?, grading };
    let mut regular = single.basis.free_variables();
    let chart = single.chart(&regular)?;
    tracing::debug!(valuation = valuation + 1, seeds = ?chart.seeds, units = ?chart.units, "found a chart");
    for &unit in &chart.units {
        if !regular[unit] {
            let last = order.clone().then_lowest((0..values.len()).map(|j| i64::from(j == unit)).collect());
            let free = (claim.kernel)(&last.expecting_regular(unit)).map_err(fail)?.free_variables();
            regular.iter_mut().zip(free).for_each(|(known, is_free)| *known |= is_free);
        }
    }
    single.prove_on(&chart.seeds)?;
    Ok(single.basis)
}

impl Single<'_> {
    fn forms(&self) -> &Samples {
        &self.claim.initial_forms[self.valuation]
    }

    /// The dimension of a piece of Q, after checking that φ followed by the points is injective on it.
    fn injective_dimension(&self, degree: &Degree) -> Result<usize, Failure> {
        let (&value, coarse) = degree.split_last().expect("the value is a coordinate");
        let coarse = self
            .claim
            .generators
            .grading()
            .group()
            .element(coarse)
            .map_err(|_| muvak_budget::Stop::Overflow)?;
        let mut monomials = self.basis.standard_monomials(&coarse, self.claim.budget)?;
        monomials.retain(|monomial| monomial.weight(&self.claim.values[self.valuation]) == value);
        let values = self.forms().evaluate(&monomials, monomials.len() + SPARE_POINTS);
        if values.echelon_within(self.forms().field(), self.claim.budget)?.rank() < monomials.len() {
            return Err(Failure::Flawed(Flaw::InitialForms { valuation: self.valuation, degree: degree[0] }));
        }
        Ok(monomials.len())
    }

    /// Chooses seeds greedily, from the lightest variable up. It inverts those that are known to be `regular` for free.
    fn chart(&self, regular: &[bool]) -> Result<Chart, Failure> {
        let mut spans = Spans::new(
            self.forms(),
            &self.grading,
            |degree| self.injective_dimension(degree),
            self.claim.budget,
        );
        let weight = |j: usize| self.grading.degrees()[j][0];
        let variable = |j| Monomial::default().times_variable(j);
        let linear: Vec<Monomial> = self.basis.leading_monomials().filter(|m| m.degree() == 1).collect();
        let mut unknown: Vec<usize> =
            (0..regular.len()).filter(|&j| !linear.contains(&variable(j))).collect();
        unknown.sort_by_key(|&j| weight(j));
        let (mut chart, mut known) = (Chart::default(), Vec::<usize>::new());
        while let Some(&lightest) = unknown.first() {
            let class = &unknown[..unknown.partition_point(|&j| weight(j) == weight(lightest))];
            let mut units = known.clone();
            units.sort_by_key(|&u| (!chart.units.contains(&u), !regular[u]));
            let mut step = None;
            for (unit, j) in units.iter().flat_map(|&unit| class.iter().map(move |&j| (unit, j))) {
                if spans.contains(&variable(unit).times_variable(j))? {
                    step = Some((unit, j));
                    break;
                }
            }
            match step {
                Some((unit, _)) => chart.units.extend(Some(unit).filter(|unit| !chart.units.contains(unit))),
                None => chart.seeds.push(lightest),
            }
            let next = step.map_or(lightest, |(_, j)| j);
            unknown.retain(|&j| j != next);
            known.push(next);
            spans.activate(next);
        }
        Ok(chart)
    }

    /// Proves that φ is injective on the subring of the seeds: its kernel there is 0 in Q.
    fn prove_on(&self, seeds: &[usize]) -> Result<(), Failure> {
        let forms = seeds.iter().map(|&j| self.forms().polynomials()[j].clone()).collect();
        let forms = Samples::new(self.forms().points().clone(), forms);
        if are_independent(&forms) {
            return Ok(());
        }
        let grading = self.grading.select(seeds.iter().copied());
        let kernel =
            Parametrization::new(forms, grading.clone()).kernel(self.claim.budget).map_err(|error| {
                match error {
                    InterpolationError::Stopped(stop) => Failure::Stopped(stop),
                    _ => Failure::Unlucky,
                }
            })?;
        kernel
            .leading_monomials()
            .try_for_each(|m| self.injective_dimension(&grading.degree_of_product(&m)).map(drop))
    }
}

/// A Jacobian of full rank at a point proves algebraic independence, in any characteristic.
fn are_independent(forms: &Samples) -> bool {
    let polynomials = forms.polynomials();
    let ring =
        PolynomialRing::numbered(*forms.field(), 'x', polynomials.first().map_or(0, |f| f.variable_count()));
    let entry = |j: usize, i: usize| forms.points().evaluate(&ring.derivative(&polynomials[j], i), 0..1)[0];
    polynomials.len() <= ring.variable_count()
        && Matrix::from_fn(polynomials.len(), ring.variable_count(), entry).rank(forms.field())
            == polynomials.len()
}
