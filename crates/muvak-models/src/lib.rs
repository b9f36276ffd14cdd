#![doc = include_str!("../README.md")]

mod chambers;
mod count;
mod cox;
mod error;
mod facets;
mod fan;
mod fixed;
mod locus;
mod mask;
mod model;
mod models;
mod movable;
mod namikawa;
mod resolution;
mod ring;
mod shared;
mod slice;
mod symplectic;

pub use chambers::{Chamber, Chambers, Flop};
pub use count::{Count, CountOptions, Progress, Shard};
pub use error::{ModelsError, PartsError};
pub use fixed::Singularity;
pub use model::{FixedPoints, Model};
pub use models::MinimalModels;
pub use muvak_budget::{Budget, Outcome, Stop};
pub use muvak_cones::Cone;
pub use muvak_cox::MatrixGroup;
pub use namikawa::{CartanType, Namikawa, WeylGroup};
pub use resolution::{Obstruction, Resolution};
pub use ring::GradedRing;
pub use symplectic::preserves_symplectic_form;
