//! Bases of general algebras: the reference cases, the paper's examples, properties, limits and refusals.

mod assumptions;
mod fixtures;
mod large_numbers;
mod limits;
mod paper;
mod properties;
mod refusals;
mod sagbi;
mod stops;
mod support;
mod valuations;
