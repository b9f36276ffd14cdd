//! Points and polygons in the plane of the paper.

use crate::output::picture::Point;

pub(super) fn plus(a: Point, factor: f64, b: Point) -> Point {
    [a[0] + factor * b[0], a[1] + factor * b[1]]
}

pub(super) fn direction(angle: f64) -> Point {
    [angle.cos(), angle.sin()]
}

pub(super) fn angle(from: Point, to: Point) -> f64 {
    (to[1] - from[1]).atan2(to[0] - from[0])
}

pub(super) fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

pub(super) fn mean(points: &[Point]) -> Point {
    points.iter().fold([0.0; 2], |sum, &point| plus(sum, 1.0 / points.len() as f64, point))
}

/// The corners of a convex polygon, counterclockwise.
pub(super) fn in_order(mut corners: Vec<Point>) -> Vec<Point> {
    let centre = mean(&corners);
    corners.sort_by(|&a, &b| angle(centre, a).total_cmp(&angle(centre, b)));
    corners
}

pub(super) fn edges(corners: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    (0..corners.len()).map(|i| [corners[i], corners[(i + 1) % corners.len()]])
}

/// The mean of the corners, each weighted so that a triangle gets the centre of its incircle.
pub(super) fn roomy_point(corners: &[Point]) -> Point {
    let count = corners.len();
    let weights: Vec<f64> =
        (0..count).map(|i| distance(corners[(i + count - 1) % count], corners[(i + 1) % count])).collect();
    let total: f64 = weights.iter().sum();
    corners.iter().zip(weights).fold([0.0; 2], |sum, (&corner, weight)| plus(sum, weight / total, corner))
}
