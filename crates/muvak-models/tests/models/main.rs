//! The minimal models against reference answers, theorems and plain methods.

mod abelian;
mod counts;
mod references;
mod refusals;
mod slices;
mod subsets;
mod support;
mod theorems;
