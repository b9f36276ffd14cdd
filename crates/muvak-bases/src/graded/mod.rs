//! The `graded` algorithm, for algebras whose graded pieces have finite dimension.
//!
//! Write Fₐ for the elements whose values are at least a, and R = ⊕ Fₐ·tᵃ. Elements fⱼ are a MUVAK
//! basis exactly when the fⱼ·t^v(fⱼ) and the sᵢ = 1/tᵢ generate R. So the basis is found by linear
//! algebra in one piece after the other, and then proved to be whole. [`muvak_rees`] does both modulo a
//! prime where it can ([`modular`]); elsewhere its search runs on exact polynomials ([`exact`]).

mod exact;
mod known;
mod modular;

pub(crate) use exact::basis;
pub use known::rees_algebra_by;
pub(crate) use modular::modular_basis;
