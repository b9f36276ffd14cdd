//! Bases of general algebras: the reference cases, the paper's examples, properties, limits and refusals.

mod fixtures;
mod limits;
mod paper;
mod properties;
mod refusals;
mod sagbi;
mod support;
mod valuations;
