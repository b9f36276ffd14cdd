//! A drawing as SVG.

use super::drawing::{DOT_RADIUS, Drawing, Label, Point, Shape, length};

const MARGIN: f64 = 6.0;

/// The `caveats` become the picture's description.
pub(crate) fn svg(drawing: &Drawing, caveats: &[String]) -> String {
    let bounds = drawing.bounds().widened(MARGIN);
    let [width, height] = [0, 1].map(|i| (bounds.high[i] - bounds.low[i]).ceil());
    let place = |[x, y]: Point| [length(x - bounds.low[0]), length(bounds.high[1] - y)];
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}pt\" height=\"{height}pt\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'Times New Roman', Times, serif\" stroke-linecap=\"round\">\n<title>{}</title>\n",
        escape(&drawing.title),
    );
    if !caveats.is_empty() {
        text += &format!("<desc>{}</desc>\n", escape(&caveats.join(" ")));
    }
    text += &format!("<rect width=\"{width}\" height=\"{height}\" fill=\"#FFFFFF\"/>\n");
    for shape in &drawing.shapes {
        text += &match shape {
            Shape::Area(corners, fill) => {
                let corners: Vec<_> = corners.iter().map(|&corner| place(corner).join(",")).collect();
                format!("<polygon points=\"{}\" fill=\"#{}\"/>\n", corners.join(" "), fill.colour())
            }
            Shape::Line(ends, stroke) => {
                let [from, to] = ends.map(|end| place(end).join(" "));
                format!(
                    "<path d=\"M{from}L{to}\" stroke=\"#{}\" stroke-width=\"{}\"/>\n",
                    stroke.colour(),
                    stroke.width()
                )
            }
            Shape::Dot(point) => {
                let [x, y] = place(*point);
                format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{DOT_RADIUS}\"/>\n")
            }
            Shape::Label(label) => {
                // Renderers agree on the baseline, and not on the middle of a line.
                let [x, y] = place([label.at[0], label.at[1] - 0.3 * label.size]);
                let anchor = if label.is_centred { " text-anchor=\"middle\"" } else { "" };
                format!(
                    "<text x=\"{x}\" y=\"{y}\" font-size=\"{}\"{anchor}>{}</text>\n",
                    label.size,
                    typeset(label)
                )
            }
        };
    }
    text + "</svg>\n"
}

fn typeset(label: &Label) -> String {
    let mathematics = |c: char| match c {
        '_' => String::new(),
        '{' => format!("<tspan baseline-shift=\"-20%\" font-size=\"{}\">", length(0.72 * label.size)),
        '}' => "</tspan>".into(),
        '-' => "\u{2212}".into(),
        ',' => ",\u{2009}".into(),
        _ if c.is_alphabetic() => format!("<tspan font-style=\"italic\">{c}</tspan>"),
        _ => c.into(),
    };
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 0 { escape(part) } else { part.chars().map(mathematics).collect() }
    };
    label.text.split('$').enumerate().map(part).collect()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
