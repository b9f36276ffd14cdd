//! A picture in no format's syntax. Lengths are printer's points, and y grows upward.

pub(crate) type Point = [f64; 2];

/// Shapes, of which the later cover the earlier.
pub(crate) struct Drawing {
    /// In no markup.
    pub(super) title: String,
    pub(super) shapes: Vec<Shape>,
}

pub(crate) enum Shape {
    Area(Vec<Point>, Fill),
    Line([Point; 2], Stroke),
    Dot(Point),
    Label(Label),
}

#[derive(Clone, Copy)]
pub(crate) enum Fill {
    Smooth,
    Singular,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stroke {
    Boundary,
    Wall,
    /// An axis, or the line from a label to its point.
    Guide,
}

/// One line of text, in which `$` encloses mathematics, with `_{…}` for an index.
#[derive(Clone)]
pub(crate) struct Label {
    pub(crate) text: String,
    /// The middle of the text, or of its left edge.
    pub(crate) at: Point,
    pub(crate) is_centred: bool,
    pub(crate) size: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Rectangle {
    pub(crate) low: Point,
    pub(crate) high: Point,
}

pub(super) const DOT_RADIUS: f64 = 1.6;

impl Fill {
    /// Red, green and blue. The two also differ when printed in grey.
    pub(super) fn colour(self) -> &'static str {
        ["A9CCE8", "F3F0E9"][self as usize]
    }

    pub(crate) fn of(is_smooth: bool) -> Self {
        if is_smooth { Self::Smooth } else { Self::Singular }
    }
}

impl Stroke {
    pub(super) fn colour(self) -> &'static str {
        ["000000", "404040", "909090"][self as usize]
    }

    pub(super) fn width(self) -> f64 {
        [1.0, 0.45, 0.35][self as usize]
    }
}

impl Label {
    pub(crate) fn centred(text: impl Into<String>, at: Point, size: f64) -> Self {
        Self { text: text.into(), at, is_centred: true, size }
    }

    pub(crate) fn starting(text: impl Into<String>, at: Point, size: f64) -> Self {
        Self { is_centred: false, ..Self::centred(text, at, size) }
    }

    /// An estimate that holds for TeX's fonts, which are wider than Times, and more so in small sizes.
    pub(crate) fn width(&self) -> f64 {
        let ems = |c: char| match c {
            '$' | '_' | '{' | '}' => 0.0,
            ' ' | '.' => 0.3,
            '(' | ')' | ',' => 0.42,
            '=' | '-' | '+' => 0.85,
            _ => 0.52,
        };
        (0.7 * self.size + 2.7) * self.text.chars().map(ems).sum::<f64>()
    }

    pub(crate) fn bounds(&self) -> Rectangle {
        let (width, [x, y]) = (self.width(), self.at);
        let left = if self.is_centred { x - width / 2.0 } else { x };
        Rectangle { low: [left, y - 0.55 * self.size], high: [left + width, y + 0.55 * self.size] }
    }
}

impl Rectangle {
    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let nothing = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };
        points.into_iter().fold(nothing, |Self { low, high }, point| Self {
            low: [0, 1].map(|i| low[i].min(point[i])),
            high: [0, 1].map(|i| high[i].max(point[i])),
        })
    }

    pub(crate) fn widened(self, margin: f64) -> Self {
        Self { low: self.low.map(|a| a - margin), high: self.high.map(|a| a + margin) }
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        (0..2).all(|i| self.low[i] < other.high[i] && other.low[i] < self.high[i])
    }

    pub(crate) fn meets_line(&self, [from, to]: [Point; 2]) -> bool {
        let side = |x: f64, y: f64| (to[0] - from[0]) * (y - from[1]) > (to[1] - from[1]) * (x - from[0]);
        let (low, high) = (self.low, self.high);
        let sides =
            [side(low[0], low[1]), side(low[0], high[1]), side(high[0], low[1]), side(high[0], high[1])];
        self.meets(&Self::around([from, to])) && sides.contains(&true) && sides.contains(&false)
    }
}

impl Drawing {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), shapes: Vec::new() }
    }

    /// A sentence in place of a picture.
    pub(crate) fn notice(sentence: &str) -> Self {
        let mut drawing = Self::new(sentence);
        drawing.add(Shape::Label(Label::starting(sentence, [0.0; 2], 10.0)));
        drawing
    }

    pub(crate) fn add(&mut self, shape: Shape) {
        self.shapes.push(shape);
    }

    pub(crate) fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    pub(crate) fn bounds(&self) -> Rectangle {
        Rectangle::around(self.shapes.iter().flat_map(|shape| match shape {
            Shape::Area(corners, _) => corners.clone(),
            Shape::Line(ends, _) => ends.to_vec(),
            Shape::Dot(point) => vec![*point],
            Shape::Label(label) => vec![label.bounds().low, label.bounds().high],
        }))
    }
}

/// Two decimals, with no sign on a zero.
pub(super) fn length(value: f64) -> String {
    ((value * 100.0).round() / 100.0 + 0.0).to_string()
}
