//! The points that the torus of the finest grading fixes, on all models at once.
//!
//! | Word | Meaning |
//! |---|---|
//! | support | the variables that are not 0 at a point. Their classes span its *cone* |
//! | stratum | the fixed points with one support, whose cone has full dimension |
//! | wall | the hyperplane of a facet of such a cone, with the side on which the cone lies |
//! | face | the variables of a stratum that lie on one of its walls |

mod atlas;
mod chart;
mod jacobian;
mod supports;
mod terms;

pub use atlas::Singularity;
pub(crate) use atlas::{Atlas, FaceId, IsolatedFace, StratumId, WallId, is_negative_near};
