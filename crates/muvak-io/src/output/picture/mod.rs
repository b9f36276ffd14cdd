//! Pictures: one [`Drawing`] that becomes SVG or TikZ, and a [`Graph`] that becomes dot.

mod dot;
mod drawing;
mod svg;
mod tikz;

pub(crate) use dot::{Graph, dot};
pub(crate) use drawing::{Drawing, Fill, Label, Point, Rectangle, Shape, Stroke};
pub(crate) use svg::svg;
pub(crate) use tikz::tikz;
