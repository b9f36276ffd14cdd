//! A drawing as TikZ, to be read into a paper with `\input`.

use super::drawing::{DOT_RADIUS, Drawing, Fill, Point, Shape, Stroke, length};

/// The names of the styles, which an author can change in one place.
const FILLS: [(Fill, &str); 2] = [(Fill::Smooth, "smoothmodel"), (Fill::Singular, "singularmodel")];
const STROKES: [(Stroke, &str); 3] =
    [(Stroke::Boundary, "boundary"), (Stroke::Wall, "wall"), (Stroke::Guide, "guide")];

/// The `caveats` become comments.
pub(crate) fn tikz(drawing: &Drawing, caveats: &[String]) -> String {
    let mut text = format!("% {}\n% Needs \\usepackage{{tikz}}.\n", drawing.title);
    text.extend(caveats.iter().map(|caveat| format!("% {caveat}\n")));
    text += "\\begin{tikzpicture}[x=1pt, y=1pt, line cap=round, inner sep=0pt";
    text.extend(FILLS.map(|(fill, name)| format!(",\n  {name}/.style={{fill={}}}", colour(fill.colour()))));
    text.extend(STROKES.map(|(stroke, name)| {
        format!(",\n  {name}/.style={{draw={}, line width={}pt}}", colour(stroke.colour()), stroke.width())
    }));
    text += "]\n";
    for shape in &drawing.shapes {
        text += &match shape {
            Shape::Area(corners, fill) => {
                format!("\\path[{}] {} -- cycle;\n", FILLS[*fill as usize].1, path(corners))
            }
            Shape::Line(ends, stroke) => format!("\\path[{}] {};\n", STROKES[*stroke as usize].1, path(ends)),
            Shape::Dot(point) => format!("\\fill {} circle[radius={DOT_RADIUS}pt];\n", path(&[*point])),
            Shape::Label(label) => format!(
                "\\node[anchor={}, font=\\fontsize{{{size}}}{{{size}}}\\selectfont] at {} {{{}}};\n",
                if label.is_centred { "mid" } else { "mid west" },
                path(&[label.at]),
                label.text,
                size = label.size,
            ),
        };
    }
    text + "\\end{tikzpicture}\n"
}

fn path(points: &[Point]) -> String {
    points.iter().map(|point| format!("({})", point.map(length).join(","))).collect::<Vec<_>>().join(" -- ")
}

fn colour(hexadecimal: &str) -> String {
    let [_, red, green, blue] =
        u32::from_str_radix(hexadecimal, 16).expect("colours are hexadecimal").to_be_bytes();
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}
