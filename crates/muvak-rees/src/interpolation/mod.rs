//! Gröbner bases of kernels of graded ring maps modulo a large prime, by interpolation.
//!
//! Let K\[X\] → A send Xⱼ to fⱼ, and let the dimension of each graded piece of A be known. Degree
//! by degree, list the monomials outside the leading ideal found so far. Where a piece has too many,
//! evaluate them at points, in increasing order, and eliminate:
//!
//! ```text
//!              monomials of one piece, increasing →
//!   point 1  [ 1  ·  a  ·  b ]      a column that depends on those before it is a new
//!   point 2  [ ·  1  c  ·  d ]      leading monomial, and the dependency is its polynomial
//!   point 3  [ ·  ·  ·  1  e ]
//! ```
//!
//! Points can only lose rank, so a dependency is trusted only once the rank has reached the known
//! dimension. The leading ideal found is then inside the true one, and it is all of it as soon as
//! the two Hilbert series agree as rational functions. No answer depends on the points being lucky.
//!
//! The same loop homogenizes. Give each Xⱼ integer values vᵢ(Xⱼ), and let a new variable sᵢ have the
//! value −1. The piece of values a of the homogenized ring is spanned by the Xᵉ·s^(v(e) − a) with
//! v(e) ≥ a, which are evaluated with s = 1. Its dimension is read off the basis before.

mod basis;
mod engine;
mod graph;
mod lift;
mod mass;
mod minimal;
mod order;
mod slack;
mod staircase;
mod tail;
mod target;
#[cfg(test)]
mod tests;

use muvak_budget::{Budget, Stop};
use muvak_poly::{Degree, Grading, Samples};

pub use basis::InterpolatedBasis;
use basis::Relation;
use engine::Engine;
pub(crate) use lift::{Dependency, lift_dependencies};
use muvak_groebner::HilbertSeries;
pub use order::PieceOrder;
use staircase::Layout;
use target::{Earlier, Known};

/// Listing this many monomials takes less time than setting up F4.
const SHORT_LIST: usize = 2000;

/// Why an interpolation ended without a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InterpolationError {
    /// The budget ran out. Its degree limit is not looked at.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The products do not fill a piece of this weight, or the field has too few points to show it.
    #[error("the products do not fill a piece of weight {0}")]
    Deficient(i64),
    /// The variable that was to be regular kills an element of this weight.
    #[error("a variable that should be regular kills an element of weight {0}")]
    ZeroDivisor(i64),
}

/// A graded map Xⱼ ↦ fⱼ into a polynomial ring modulo a prime.
///
/// The first coordinate of a degree is its *weight*, a positive grading by Z.
#[derive(Debug)]
pub struct Parametrization {
    samples: Samples,
    grading: Grading,
}

impl Parametrization {
    /// The map onto the sampled polynomials, with these degrees for the Xⱼ.
    ///
    /// # Panics
    /// If the weights are not positive, or a polynomial has no degree.
    pub fn new(samples: Samples, grading: Grading) -> Self {
        assert_eq!(samples.polynomials().len(), grading.degrees().len(), "each polynomial has one degree");
        assert!(grading.group().moduli().first() == Some(&0) && grading.degrees().iter().all(|d| d[0] > 0));
        Self { samples, grading }
    }

    /// The fⱼ.
    pub fn samples(&self) -> &Samples {
        &self.samples
    }

    /// The degrees of the Xⱼ.
    pub fn grading(&self) -> &Grading {
        &self.grading
    }

    /// The kernel, when the fⱼ generate an algebra with these dimensions and this series by weight.
    pub fn kernel_onto(
        &self,
        dimension: &(dyn Fn(&Degree) -> usize + Sync),
        series: &HilbertSeries,
        order: &PieceOrder,
        budget: &Budget,
    ) -> Result<InterpolatedBasis, InterpolationError> {
        let layout = Layout::new(self.grading.clone(), Vec::new());
        Engine::new(&self.samples, layout, order, budget)
            .with_shortcut_after(SHORT_LIST)
            .run(&Known { dimension, series })
    }

    /// The ideal of `earlier`, which is this map's kernel or a homogenization of it, under another ordering.
    pub fn reorder(
        &self,
        earlier: &InterpolatedBasis,
        order: &PieceOrder,
        budget: &Budget,
    ) -> Result<InterpolatedBasis, InterpolationError> {
        let layout = Layout::new(self.grading.clone(), earlier.layout.values.clone());
        if earlier.leading.is_empty() {
            return Ok(InterpolatedBasis::new(layout, order, Vec::new(), Vec::new()));
        }
        if let ([relation], 1) = (&earlier.relations[..], earlier.leading.len()) {
            let relation = relation.reordered(self.samples.field(), order);
            let leading = layout.with_slack(&relation.leading, &relation.threshold);
            order.check_regular(&layout, &leading)?;
            return Ok(InterpolatedBasis::new(layout, order, vec![relation], vec![leading]));
        }
        Engine::new(&self.samples, layout, order, budget)
            .with_shortcut_after(SHORT_LIST)
            .run(&Earlier(earlier))
    }

    /// The largest homogeneous ideal in the kernel, when nothing is known about the image.
    ///
    /// # Panics
    /// If an fⱼ is not a form of positive degree.
    pub fn kernel(&self, budget: &Budget) -> Result<InterpolatedBasis, InterpolationError> {
        graph::kernel(&self.samples, &self.grading, budget)
    }
}
