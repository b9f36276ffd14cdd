//! Valuations and initial forms.

mod axioms;
mod definition;
mod domain;
mod filtration;
mod irreducible;
mod standard;

pub use axioms::check_axioms;
pub use definition::{InitialForm, Valuation};
pub(crate) use definition::{is_ordering_on_quotient, reduced_initial_form};
pub use standard::StandardValuation;
