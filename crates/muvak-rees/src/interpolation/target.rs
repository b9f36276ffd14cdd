//! What is known in advance about the quotient whose leading ideal is sought.

use std::sync::OnceLock;

use muvak_budget::{Budget, Stop};
use muvak_poly::{AbelianGroup, Degree, Grading};

use super::InterpolatedBasis;
use super::mass::Mass;
use super::slack::{Numerator, Values};
use super::staircase::Layout;
use muvak_groebner::HilbertSeries;
use muvak_groebner::numerators::{MAX_LENGTH, series_below};

pub(super) trait Target {
    /// Subtracts the true series of one piece from `total`.
    fn subtract_series(
        &self,
        total: &mut Numerator,
        degree: &Degree,
        layout: &Layout,
        budget: &Budget,
    ) -> Result<(), Stop>;

    /// The fingerprint of the true series of one piece, where that is cheaper than the series.
    fn fingerprint(&self, _degree: &Degree, _hashes: &[u64], _budget: &Budget) -> Result<Option<u64>, Stop> {
        Ok(None)
    }

    /// The true mass, under the [`positive_weights`] of the layout.
    fn mass(&self, layout: &Layout, budget: &Budget) -> Result<Mass, Stop>;

    /// The true series under those weights, below the layout's [`horizon`], if it is that of a ring.
    fn series(&self, _layout: &Layout, _budget: &Budget) -> Result<Option<HilbertSeries>, Stop> {
        Ok(None)
    }
}

/// A degree for the [`positive_weights`] that few elements of a basis reach, or 0 if the series would be too long.
pub(super) fn horizon(layout: &Layout) -> usize {
    let heaviest = positive_weights(layout).into_iter().max().unwrap_or(1);
    if heaviest as usize > MAX_LENGTH / 2 { 0 } else { MAX_LENGTH.min(8 * heaviest as usize) }
}

pub(super) fn positive_grading(weights: impl Iterator<Item = i64>) -> Result<Grading, Stop> {
    Grading::new(AbelianGroup::free(1), weights.map(|weight| [weight])).map_err(|_| Stop::Overflow)
}

/// The least c for which c·weight − Σ values is positive on the Xⱼ. It is 1 on the sᵢ.
fn stretch(layout: &Layout) -> i64 {
    let value = |j: usize| layout.values.iter().map(|row| row[j]).sum::<i64>();
    layout.weights().iter().enumerate().map(|(j, weight)| value(j).div_euclid(*weight) + 1).fold(1, i64::max)
}

/// c·weight − Σ values, for the Xⱼ and then the sᵢ.
pub(super) fn positive_weights(layout: &Layout) -> Vec<i64> {
    let c = stretch(layout);
    let of_generator =
        |(j, weight): (usize, i64)| c * weight - layout.values.iter().map(|row| row[j]).sum::<i64>();
    layout
        .weights()
        .into_iter()
        .enumerate()
        .map(of_generator)
        .chain(layout.values.iter().map(|_| 1))
        .collect()
}

/// Dimensions that the caller knows.
pub(super) struct Known<'a> {
    pub(super) dimension: &'a (dyn Fn(&Degree) -> usize + Sync),
    pub(super) series: &'a HilbertSeries,
}

impl Target for Known<'_> {
    fn subtract_series(
        &self,
        total: &mut Numerator,
        degree: &Degree,
        _: &Layout,
        _: &Budget,
    ) -> Result<(), Stop> {
        *total.entry(Values::new()).or_default() -=
            i64::try_from((self.dimension)(degree)).map_err(|_| Stop::Overflow)?;
        Ok(())
    }

    fn mass(&self, _: &Layout, _: &Budget) -> Result<Mass, Stop> {
        Ok(Mass::of_series(self.series))
    }

    fn series(&self, _: &Layout, _: &Budget) -> Result<Option<HilbertSeries>, Stop> {
        Ok(Some(self.series.clone()))
    }
}

/// The leading ideal of the same ideal under another ordering.
pub(super) struct Earlier<'a>(pub(super) &'a InterpolatedBasis);

impl Target for Earlier<'_> {
    fn fingerprint(&self, degree: &Degree, hashes: &[u64], budget: &Budget) -> Result<Option<u64>, Stop> {
        self.0.listed_to(degree[0], budget)?.fingerprint(degree, hashes, budget).map(Some)
    }

    fn subtract_series(
        &self,
        total: &mut Numerator,
        degree: &Degree,
        layout: &Layout,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.0.listed_to(degree[0], budget)?.add_series(total, -1, degree, &layout.values, budget)
    }

    fn mass(&self, layout: &Layout, budget: &Budget) -> Result<Mass, Stop> {
        cached(&self.0.mass, || Mass::of_quotient(self.0.leading.clone(), &positive_weights(layout), budget))
    }

    fn series(&self, layout: &Layout, budget: &Budget) -> Result<Option<HilbertSeries>, Stop> {
        let grading = positive_grading(positive_weights(layout).into_iter())?;
        cached(&self.0.series, || series_below(horizon(layout), &grading, self.0.leading.clone(), budget))
            .map(Some)
    }
}

fn cached<T: Clone>(place: &OnceLock<T>, compute: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
    let value = place.get().cloned().map_or_else(compute, Ok)?;
    Ok(place.get_or_init(|| value).clone())
}

/// A module that has, in each degree, the dimension of `base` in the degree's first coordinates.
/// It is a sum of one copy of `base` for each component.
pub(super) struct Copies<'a>(pub(super) &'a InterpolatedBasis);

impl Target for Copies<'_> {
    fn subtract_series(
        &self,
        total: &mut Numerator,
        degree: &Degree,
        _: &Layout,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let group = self.0.layout.grading.group();
        let coarse = group.element(&degree[..group.moduli().len()]).map_err(|_| Stop::Overflow)?;
        self.0.listed_to(degree[0], budget)?.add_series(total, -1, &coarse, &[], budget)
    }

    fn mass(&self, layout: &Layout, budget: &Budget) -> Result<Mass, Stop> {
        Ok(Earlier(self.0).mass(&self.0.layout, budget)?.times(layout.components.len()))
    }
}
