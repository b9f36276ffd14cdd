//! Finite subgroups of GL(V), and what their classes say about V/G.

mod abelianization;
mod cayley;
mod characters;
mod classes;
mod finiteness;
mod matrix_group;
pub(crate) mod molien;
mod singularities;
pub(crate) mod subgroups;

pub use classes::ConjugacyClass;
pub use matrix_group::MatrixGroup;
pub use singularities::Singularities;
