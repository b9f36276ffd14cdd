//! The table as an SVG chart: a line for each group, with the times as dots on a logarithmic axis.

use super::paper::{Algorithm, Figure};
use super::{CAVEAT, Entry, Row};
use crate::program::Verdict;

const WIDTH: f64 = 860.0;
const LEFT: f64 = 100.0;
const RIGHT: f64 = WIDTH - 48.0;
const TOP: f64 = 72.0;
const LANE: f64 = 10.0;
/// One for each algorithm. These stay apart under the common kinds of colour blindness.
const COLOURS: [&str; 4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];

/// From 10^low to 10^high seconds.
#[derive(Debug, PartialEq)]
struct Axis {
    low: i32,
    high: i32,
}

impl Axis {
    fn around(times: impl Iterator<Item = f64> + Clone) -> Self {
        let low = times.clone().fold(1.0, f64::min).log10().floor() as i32;
        Self { low, high: times.fold(10.0, f64::max).log10().ceil() as i32 }
    }

    fn x(&self, seconds: f64) -> f64 {
        LEFT + (RIGHT - LEFT) * (seconds.log10() - f64::from(self.low)) / f64::from(self.high - self.low)
    }

    fn draw(&self, bottom: f64) -> String {
        let tick = |power: i32| {
            let (seconds, decimals) = (10f64.powi(power), (-power).max(0) as usize);
            let x = self.x(seconds);
            line([x, TOP], [x, bottom], "#d0d0d0")
                + &text(x, bottom + 16.0, "middle", &format!("{seconds:.decimals$} s"))
        };
        (self.low..=self.high).map(tick).collect()
    }
}

pub(super) fn draw(rows: &[Row], columns: &[Algorithm]) -> String {
    let entries = rows.iter().flat_map(|row| &row.entries);
    let axis = Axis::around(
        entries.flat_map(|entry| entry.paper.seconds().into_iter().chain([entry.timing.seconds])),
    );
    let step = LANE * (columns.len() + 1) as f64;
    let bottom = TOP + step * rows.len() as f64;
    let (mut stripes, mut marks) = (String::new(), String::new());
    for (index, row) in rows.iter().enumerate() {
        let top = TOP + step * index as f64;
        if index % 2 == 0 {
            stripes += &format!(
                "<rect x='12' y='{top}' width='{}' height='{step}' fill='#f4f4f4'/>\n",
                WIDTH - 24.0
            );
        }
        marks += &text(LEFT - 12.0, top + step / 2.0 + 4.0, "end", &row.group);
        for (lane, &column) in (1..).zip(columns) {
            marks.extend(row.entry(column).map(|entry| pair(entry, &axis, top + LANE * f64::from(lane))));
        }
    }
    let height = bottom + 54.0;
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' viewBox='0 0 {WIDTH} {height}' \
         font-family='sans-serif' font-size='12' fill='#222'>\n<rect width='100%' height='100%' fill='white'/>\n\
         <text x='12' y='26' font-size='16' font-weight='bold'>Table 1: time for each group, on a log scale</text>\n\
         {}{stripes}{}{marks}{}</svg>\n",
        legend(columns),
        axis.draw(bottom),
        text(12.0, bottom + 42.0, "start", CAVEAT),
    )
}

/// The paper's time and ours, joined by a line. A run that went wrong has no time to show.
fn pair(entry: &Entry, axis: &Axis, y: f64) -> String {
    let colour = COLOURS[entry.algorithm as usize];
    let Some(theirs) = entry.paper.seconds().map(|seconds| axis.x(seconds)) else { return String::new() };
    let paper = mark(theirs, y, colour, "white", matches!(entry.paper, Figure::Over(_)));
    let is_bound = entry.timing.verdict == Verdict::OutOfTime;
    if !(entry.timing.is_done() || is_bound) {
        return paper;
    }
    let ours = axis.x(entry.timing.seconds);
    line([ours, y], [theirs, y], colour) + &paper + &mark(ours, y, colour, colour, is_bound)
}

fn legend(columns: &[Algorithm]) -> String {
    let paper = match columns {
        [Algorithm::Graded] => "the paper's best",
        [Algorithm::Graded, ..] => "the paper (for graded, its best)",
        _ => "the paper",
    };
    let ours = columns.iter().map(|&column| (column.name(), [COLOURS[column as usize]; 2], false));
    let others = [(paper, ["#555", "white"], false), ("did not end by then", ["#555", "white"], true)];
    let (mut x, mut legend) = (18.0, String::new());
    for (name, [stroke, fill], is_bound) in ours.chain(others) {
        legend += &(mark(x, 50.0, stroke, fill, is_bound) + &text(x + 10.0, 54.0, "start", name));
        x += 34.0 + 6.2 * name.len() as f64;
    }
    legend
}

/// A dot, or an arrowhead for a lower bound.
fn mark(x: f64, y: f64, stroke: &str, fill: &str, is_bound: bool) -> String {
    let shape = match is_bound {
        true => format!("path d='M{:.1} {:.1}l9 4.5l-9 4.5z'", x - 3.0, y - 4.5),
        false => format!("circle cx='{x:.1}' cy='{y:.1}' r='3.8'"),
    };
    format!("<{shape} fill='{fill}' stroke='{stroke}' stroke-width='1.5'/>\n")
}

fn line([x1, y1]: [f64; 2], [x2, y2]: [f64; 2], stroke: &str) -> String {
    format!("<path d='M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}' stroke='{stroke}'/>\n")
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{words}</text>\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::table::tests::entry;

    #[test]
    fn the_axis_is_logarithmic_and_holds_every_time() {
        let axis = Axis::around([0.03, 415.0].into_iter());
        assert_eq!(axis, Axis { low: -2, high: 3 });
        assert_eq!(
            [0.01, 1.0, 1000.0].map(|seconds| axis.x(seconds)),
            [LEFT, LEFT + 0.4 * (RIGHT - LEFT), RIGHT]
        );
    }

    #[test]
    fn only_a_time_that_was_measured_is_a_dot() {
        let dots = |verdict| {
            let entry = entry(Algorithm::Graded, Figure::Seconds(12.5), verdict, 0.5);
            pair(&entry, &Axis { low: -1, high: 2 }, 0.0).matches("<circle").count()
        };
        assert_eq!([Verdict::Done, Verdict::OutOfTime, Verdict::wrong("x")].map(dots), [2, 1, 1]);
    }
}
