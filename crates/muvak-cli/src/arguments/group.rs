//! The options of every command that reads a group.

use clap::Args;
use muvak_invariants::Limits;

#[derive(Debug, Args)]
#[command(next_help_heading = "The group")]
pub(crate) struct GroupOptions {
    /// Act on V + V*: each matrix h becomes diag(h, inverse transpose of h)
    #[arg(long, overrides_with = "no_double")]
    pub(crate) double: bool,
    /// Take the matrices as they are, even for a reflection group's name or `symplectic_double`
    #[arg(long)]
    pub(crate) no_double: bool,
    /// Transpose the matrices, for those that are meant to act on row vectors
    #[arg(long)]
    pub(crate) transpose: bool,
    #[command(flatten)]
    pub(crate) limits: GroupLimits,
}

impl GroupOptions {
    pub(crate) fn for_reading(&self) -> muvak_io::GroupOptions {
        let mut options = muvak_io::GroupOptions::default();
        options.double = (self.double || self.no_double).then_some(self.double);
        (options.transpose, options.limits) = (self.transpose, self.limits.to_limits());
        options
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct GroupLimits {
    /// Refuse a group with more elements
    #[arg(long, value_name = "N", default_value_t = Limits::default().order)]
    max_order: usize,
    /// Refuse larger matrices
    #[arg(long, value_name = "N", default_value_t = Limits::default().dimension)]
    max_dimension: usize,
    /// Refuse entries that need E(n) for a larger n
    #[arg(long, value_name = "N", default_value_t = Limits::default().conductor)]
    max_conductor: u32,
}

impl GroupLimits {
    pub(crate) fn to_limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.order, limits.dimension, limits.conductor) =
            (self.max_order, self.max_dimension, self.max_conductor);
        limits
    }
}
