//! What a valuation is.

use std::fmt::Debug;

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};
use muvak_groebner::MonomialOrder;
use muvak_poly::Polynomial;

use crate::error::expect_count;
use crate::{BasisError, Poly, QuotientRing};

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
/// [`StandardValuation`](crate::StandardValuation) has the usual kinds. Every answer rests on the axioms, so run
/// [`check_axioms`](crate::check_axioms) on an implementation of your own. The methods with defaults only open faster paths.
pub trait Valuation<F: Field>: Debug + Send + Sync {
    /// B.
    fn ambient(&self) -> &QuotientRing<F>;

    /// gr(B), or a ring that holds it and in which forms of different values are independent.
    fn associated_graded(&self) -> &QuotientRing<F>;

    /// The value and the initial form of `f`, unless it is 0 in B.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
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
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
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
    fn linear_weights(&self) -> Option<(Matrix<F::Element>, Vec<i32>)> {
        None
    }

    /// The ordering, if initial forms are leading terms. The value is then minus the ordering's
    /// matrix times the leading exponents, and a basis reports those exponents in its place.
    fn ordering(&self) -> Option<&MonomialOrder> {
        None
    }
}

/// The initial form in normal form, with what a valuation from outside could get wrong checked.
pub(crate) fn reduced_initial_form<F: Field>(
    valuation: &dyn Valuation<F>,
    f: &Poly<F>,
    budget: &Budget,
) -> Result<Option<InitialForm<F::Element>>, BasisError> {
    let Some(InitialForm { value, form }) = valuation.initial_form(f, budget)? else { return Ok(None) };
    let graded = valuation.associated_graded();
    expect_count("entries in a value", valuation.rank(), value.len())?;
    graded.expect_element(&form)?;
    let form = graded.reduce(form, budget)?;
    if form.is_zero() {
        let f = valuation.ambient().ring().format(f);
        return Err(BasisError::NotAValuation(format!("the initial form of {f} is 0")));
    }
    Ok(Some(InitialForm { value, form }))
}

/// Whether this is an ordering whose leading ideal has zero divisors.
pub(crate) fn is_ordering_on_quotient<F: Field>(valuation: &dyn Valuation<F>) -> bool {
    valuation.ordering().is_some() && valuation.associated_graded().relations().iter().any(|f| f.degree() > 1)
}
