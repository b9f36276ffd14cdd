#![doc = include_str!("../README.md")]

mod cone;
mod double_description;
mod feasibility;
mod linear;
mod number;
mod redundancy;
mod regions;
mod tableau;

pub use cone::Cone;
pub use feasibility::{has_interior, is_combination, positive_solution};
pub use linear::{dot, independent, kernel, make_primitive, side};
pub use muvak_budget::{Budget, Stop};
pub use redundancy::irredundant;
pub use regions::Arrangement;
