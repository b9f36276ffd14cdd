//! The graph of flops, for Graphviz.

use super::drawing::{Fill, Stroke};

/// Beyond so many nodes, only Graphviz's multilevel layout ends soon.
const SMALL: usize = 200;

#[derive(Default)]
pub(crate) struct Graph {
    /// Whether each model is smooth, and its rays.
    pub(crate) models: Vec<(bool, String)>,
    /// Two models, counted from 0, and the wall between them.
    pub(crate) flops: Vec<([usize; 2], String)>,
}

/// The `caveats` become comments.
pub(crate) fn dot(graph: &Graph, caveats: &[String]) -> String {
    let mut text = String::from(
        "// Minimal models and their flops, from muvak. The smooth ones are blue, with a bold outline.\n",
    );
    text.extend(caveats.iter().map(|caveat| format!("// {caveat}\n")));
    let layout = if graph.models.len() <= SMALL { "neato" } else { "sfdp" };
    text += &format!(
        "graph flops {{\n  layout={layout}; overlap=scale; outputorder=edgesfirst;\n  \
         node [shape=circle, style=filled, fixedsize=true, width=0.32, fontsize=10, fontname=\"Times-Roman\"];\n  \
         edge [color=\"#{}\", penwidth=0.7];\n",
        Stroke::Wall.colour(),
    );
    for ((is_smooth, rays), number) in graph.models.iter().zip(1..) {
        let (colour, width) = (Fill::of(*is_smooth).colour(), if *is_smooth { 1.5 } else { 0.6 });
        text += &format!(
            "  {number} [smooth={is_smooth}, fillcolor=\"#{colour}\", penwidth={width}, tooltip=\"{rays}\"];\n"
        );
    }
    for ([first, second], wall) in &graph.flops {
        text += &format!("  {} -- {} [tooltip=\"{wall} = 0\"];\n", first + 1, second + 1);
    }
    text + "}\n"
}
