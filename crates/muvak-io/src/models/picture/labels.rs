//! Finding room for labels.

use std::f64::consts::TAU;

use super::plane::{direction, plus};
use crate::output::Drawing;
use crate::output::picture::{Label, Point, Rectangle, Shape, Stroke};

/// The sizes of text in points.
pub(super) const TEXT: f64 = 9.0;
pub(super) const SMALL_TEXT: f64 = 7.0;
/// So many directions are tried around a point.
const DIRECTIONS: i32 = 48;
/// The gaps between a point and its label that are tried. Beyond the first two, a line joins them.
const GAPS: [f64; 5] = [3.5, 7.0, 14.0, 24.0, 36.0];
const NEAR: usize = 2;

/// What labels must not cover.
pub(super) struct Obstacles {
    lines: Vec<[Point; 2]>,
    boxes: Vec<Rectangle>,
}

impl Obstacles {
    pub(super) fn of(drawing: &Drawing) -> Self {
        let mut obstacles = Self { lines: Vec::new(), boxes: Vec::new() };
        drawing.shapes().iter().for_each(|shape| obstacles.add(shape));
        obstacles
    }

    fn add(&mut self, shape: &Shape) {
        match shape {
            Shape::Area(..) => {}
            Shape::Line(ends, _) => self.lines.push(*ends),
            Shape::Dot(point) => self.boxes.push(Rectangle::around([*point]).widened(1.5)),
            Shape::Label(label) => self.boxes.push(label.bounds().widened(1.0)),
        }
    }

    pub(super) fn leave_room_for(&self, label: &Label) -> bool {
        let bounds = label.bounds();
        !self.boxes.iter().any(|other| bounds.meets(other))
            && !self.lines.iter().any(|&line| bounds.meets_line(line))
    }

    /// A label beside a point, as near to the `wanted` angle as there is room, and from then on an obstacle.
    /// If it `may_stray`, it comes with a line to the point.
    pub(super) fn place(
        &mut self,
        text: &str,
        size: f64,
        point: Point,
        wanted: f64,
        may_stray: bool,
    ) -> Option<Vec<Shape>> {
        let half = [Label::centred(text, point, size).width() / 2.0, 0.55 * size];
        let turns = (0..DIRECTIONS)
            .map(|k| f64::from(if k % 2 == 0 { k / 2 } else { -(k + 1) / 2 }) * TAU / f64::from(DIRECTIONS));
        let gaps = &GAPS[..if may_stray { GAPS.len() } else { NEAR }];
        let mut places =
            gaps.iter().flat_map(|&gap| turns.clone().map(move |turn| (gap, direction(wanted + turn))));
        let (label, end, gap) = places.find_map(|(gap, way)| {
            let to_edge = (half[0] / way[0].abs()).min(half[1] / way[1].abs());
            let (label, end) =
                (Label::centred(text, plus(point, gap + to_edge, way), size), plus(point, gap - 1.0, way));
            let is_reachable = !self.boxes.iter().any(|other| other.meets_line([plus(point, 2.4, way), end]));
            (self.leave_room_for(&label) && is_reachable).then_some((label, end, gap))
        })?;
        let line = (gap > GAPS[NEAR - 1]).then_some(Shape::Line([point, end], Stroke::Guide));
        let shapes: Vec<Shape> = line.into_iter().chain([Shape::Label(label)]).collect();
        shapes.iter().for_each(|shape| self.add(shape));
        Some(shapes)
    }

    /// Writes a chamber's number at the first of these points that has room for it.
    pub(super) fn number(&mut self, number: usize, points: &[Point], drawing: &mut Drawing) {
        let mut labels = [TEXT, SMALL_TEXT].into_iter().flat_map(|size| {
            points.iter().map(move |&point| Label::centred(format!("$C_{{{number}}}$"), point, size))
        });
        if let Some(label) = labels.find(|label| self.leave_room_for(label)).map(Shape::Label) {
            self.add(&label);
            drawing.add(label);
        }
    }
}
