//! The ring Q = K\[X\]/in(I) of one valuation, and its map φ to the initial forms.

use muvak_budget::Stop;
use muvak_poly::spanning::SPARE_POINTS;
use muvak_poly::{AbelianGroup, Degree, Grading, Monomial, Samples};

use super::claim::ModularClaim;
use crate::failure::{Failure, Flaw};
use crate::interpolation::{Inspection, InterpolatedBasis, PieceOrder};

/// An element of Q, as a sum of monomials in its variables.
pub(super) type Terms = Vec<(Monomial, u32)>;

pub(super) struct InitialRing<'a> {
    pub(super) claim: &'a ModularClaim<'a>,
    valuation: usize,
    /// A basis of I whose standard monomials are a basis of Q.
    pub(super) basis: InterpolatedBasis,
    /// The degrees of the generators, with the value as one more coordinate.
    pub(super) grading: Grading,
}

impl<'a> InitialRing<'a> {
    pub(super) fn new(claim: &'a ModularClaim<'a>, valuation: usize) -> Result<Self, Failure> {
        let values = &claim.values[valuation];
        let by_value = Grading::new(AbelianGroup::free(1), values.iter().map(|&value| [value]));
        let grading = claim.generators.grading().times(&by_value.map_err(|_| Stop::Overflow)?);
        // A missing generator mostly weighs little more than the last, and shows as a piece on which φ is not injective.
        let heaviest = grading.degrees().iter().map(|degree| degree[0]).max().unwrap_or(0);
        let passes = |monomials: &[&Monomial]| {
            let mut monomials = monomials.to_vec();
            monomials.sort_by_cached_key(|monomial| monomial.weight(values));
            let mut pieces = monomials.chunk_by(|a, b| a.weight(values) == b.weight(values));
            pieces.try_fold(true, |all, piece| Ok(all && are_independent(claim, valuation, piece, 0)?))
        };
        let inspection = Inspection { weights: [heaviest + 1, heaviest + heaviest / 2], passes: &passes };
        let order = PieceOrder::default().then_lowest(values.clone()).for_series_only();
        let basis = claim.generators.inspected_kernel(
            claim.dimension,
            claim.series,
            &order,
            Some(inspection),
            claim.budget,
        );
        let basis =
            basis.map_err(|error| Failure::of(error, |degree| Flaw::InitialForms { valuation, degree }))?;
        Ok(Self { claim, valuation, basis, grading })
    }

    /// The images of the variables under φ.
    pub(super) fn forms(&self) -> &Samples {
        &self.claim.initial_forms[self.valuation]
    }

    pub(super) fn weight(&self, variable: usize) -> i64 {
        self.grading.degrees()[variable][0]
    }

    /// The variables that are not leading monomials, by increasing weight. They generate Q.
    pub(super) fn variables(&self) -> Vec<usize> {
        let linear: Vec<Monomial> = self.basis.leading_monomials().filter(|m| m.degree() == 1).collect();
        let mut variables: Vec<usize> =
            (0..self.values().len()).filter(|&j| linear.iter().all(|m| m.exponent(j) == 0)).collect();
        variables.sort_by_key(|&j| self.weight(j));
        variables
    }

    pub(super) fn values(&self) -> &[i64] {
        &self.claim.values[self.valuation]
    }

    pub(super) fn flaw(&self, degree: i64) -> Flaw {
        Flaw::InitialForms { valuation: self.valuation, degree }
    }

    /// The dimension of a piece of Q, after checking that φ followed by the points is injective on it.
    pub(super) fn injective_dimension(&self, degree: &Degree) -> Result<usize, Failure> {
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
    pub(super) fn are_independent(&self, monomials: &[Monomial], points: usize) -> Result<bool, Stop> {
        are_independent(self.claim, self.valuation, &Vec::from_iter(monomials), points)
    }
}

fn are_independent(
    claim: &ModularClaim,
    valuation: usize,
    monomials: &[&Monomial],
    points: usize,
) -> Result<bool, Stop> {
    let forms = &claim.initial_forms[valuation];
    let values = forms.evaluate(monomials.iter().copied(), monomials.len().max(points) + SPARE_POINTS);
    Ok(values.echelon_within(forms.field(), claim.budget)?.rank() == monomials.len())
}
