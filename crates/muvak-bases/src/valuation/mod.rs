//! Valuations and initial forms.

mod axioms;
mod factor;
mod filtration;
mod standard;
mod univariate;

use std::fmt::Debug;

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};
use muvak_groebner::MonomialOrder;
use muvak_poly::Polynomial;

use crate::QuotientRing;
pub use axioms::check_axioms;
pub use standard::StandardValuation;

/// An element's value, and its class in that degree of the associated graded ring.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InitialForm<E> {
    /// The value in Zʳ, which is ordered lexicographically.
    pub value: Vec<i64>,
    /// The class, as a polynomial in the variables of [`Valuation::associated_graded`].
    pub form: Polynomial<E>,
}

impl<E> InitialForm<E> {
    /// The initial form `form`, of this value.
    pub fn new(value: Vec<i64>, form: Polynomial<E>) -> Self {
        Self { value, form }
    }
}

/// A valuation v: B ∖ {0} → Zʳ over the field, together with a presentation of gr(B).
///
/// [`StandardValuation`] has the usual kinds. Every answer rests on the axioms, so run
/// [`check_axioms`] on an implementation of your own. The methods with defaults only open faster paths.
pub trait Valuation<F: Field>: Debug + Send + Sync {
    /// B.
    fn ambient(&self) -> &QuotientRing<F>;

    /// gr(B), or a ring that holds it and in which forms of different values are independent.
    fn associated_graded(&self) -> &QuotientRing<F>;

    /// The value and the initial form of `f`, unless it is 0 in B.
    fn initial_form(
        &self,
        f: &Polynomial<F::Element>,
        budget: &Budget,
    ) -> Result<Option<InitialForm<F::Element>>, Stop>;

    /// The r in Zʳ.
    fn rank(&self) -> usize {
        1
    }

    /// Whether B is graded by total degree, and each value is the least among the homogeneous parts.
    fn respects_degree(&self) -> bool {
        false
    }

    /// All parts of `f` by increasing value, if a linear map gives them. The first is the initial form.
    fn expansion(
        &self,
        _f: &Polynomial<F::Element>,
        _budget: &Budget,
    ) -> Result<Option<Vec<InitialForm<F::Element>>>, Stop> {
        Ok(None)
    }

    /// What is taken on trust for this to be a valuation, as clauses that have no full stop.
    ///
    /// By default that is the axioms themselves. An implementation that proves them returns none.
    fn assumptions(&self) -> Vec<String> {
        vec!["it obeys the axioms of a valuation".into()]
    }

    /// An invertible M and weights of the zᵢ, if B is a polynomial ring and v(f) is the lowest weight in f(M·z).
    #[doc(hidden)]
    fn linear_weights(&self) -> Option<(Matrix<F::Element>, Vec<i32>)> {
        None
    }

    /// The ordering, if initial forms are leading terms. The value is then minus the ordering's
    /// matrix times the leading exponents, and a basis reports those exponents in its place.
    fn ordering(&self) -> Option<&MonomialOrder> {
        None
    }
}
