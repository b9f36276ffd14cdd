//! Table 1 of Johannes Schmitt, *Homogeneous Khovanskii bases and MUVAK bases*, and the targets that
//! muvak sets itself against it.

use std::fmt;

use clap::ValueEnum;
use serde::Serialize;

use Figure::{NotApplicable, Over, Seconds};

/// A column of our table.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(super) enum Algorithm {
    Graded,
    Yamagishi,
    Khovanskii,
    Muvak,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Figure {
    Seconds(f64),
    /// It had not ended after so many seconds.
    Over(f64),
    NotApplicable,
}

/// Each group's case, with the times for Yamagishi's, the Khovanskii and the MUVAK algorithm.
pub(super) const ROWS: [(&str, [Figure; 3]); 24] = [
    ("G2_1_2", [Seconds(0.13), NotApplicable, Seconds(0.1)]),
    ("G3_1_2", [Seconds(1.3), NotApplicable, Seconds(0.87)]),
    ("G3_3_2", [Seconds(0.15), Seconds(0.14), Seconds(0.18)]),
    ("G4_1_2", [Seconds(10.9), NotApplicable, Seconds(5.0)]),
    ("G4_2_2", [Seconds(0.28), NotApplicable, Seconds(0.23)]),
    ("G4_4_2", [Seconds(0.15), NotApplicable, Seconds(0.11)]),
    ("G5_1_2", [Seconds(180.0), NotApplicable, Seconds(21.0)]),
    ("G5_5_2", [Seconds(5.37), Seconds(1.68), Seconds(4.12)]),
    ("G6_1_2", [Seconds(1165.0), NotApplicable, Seconds(107.0)]),
    ("G6_2_2", [Seconds(2.62), NotApplicable, Seconds(2.1)]),
    ("G6_3_2", [Seconds(106.0), NotApplicable, Seconds(4.39)]),
    ("G6_6_2", [Seconds(0.53), NotApplicable, Seconds(0.34)]),
    ("G7_1_2", [Seconds(29253.0), NotApplicable, Seconds(2322.0)]),
    ("G7_7_2", [Seconds(145.0), Seconds(4.89), Seconds(153.0)]),
    ("G8_2_2", [Seconds(31.7), NotApplicable, Seconds(16.9)]),
    ("G8_4_2", [Seconds(13.4), NotApplicable, Seconds(5.11)]),
    ("G8_8_2", [Seconds(2.94), NotApplicable, Seconds(1.34)]),
    ("G9_9_2", [Seconds(4748.0), Seconds(14.9), Seconds(5978.0)]),
    ("G10_10_2", [Seconds(18.4), NotApplicable, Seconds(3.51)]),
    ("G4", [Seconds(50.0), NotApplicable, Seconds(12.5)]),
    ("G5", [Seconds(287.0), NotApplicable, Seconds(109.0)]),
    ("G6", [Seconds(492.0), NotApplicable, Seconds(42.9)]),
    ("G7", [Seconds(970.0), NotApplicable, Seconds(495.0)]),
    ("G12", [Over(36000.0), Seconds(415.0), Over(36000.0)]),
];

/// The targets for `graded` on the whole table: the one to keep, and the one to reach.
pub(super) const TOTAL_SECONDS: [f64; 2] = [3.5, 1.0];
/// The target for `graded` on each row.
pub(super) const PEAK_BYTES: u64 = 200_000_000;

pub(super) const TARGETS: &str = "`graded` is to be 10 times faster than the paper's best entry for the group, \
    within 200 MB. Each other algorithm is to be faster than the paper's entry for it, and 10 times faster where \
    that is over 10 s. G12 and G(9,9,2) are to end within 20 s in every column.";

impl Algorithm {
    pub(super) fn name(self) -> &'static str {
        ["graded", "yamagishi", "khovanskii", "muvak"][self as usize]
    }

    /// The figure to compare with. The paper has no `graded`, which is held against its best.
    pub(super) fn figure(self, row: [Figure; 3]) -> Figure {
        let time = |figure: &Figure| figure.seconds().unwrap_or(f64::INFINITY);
        match self {
            Self::Graded => {
                row.into_iter().min_by(|a, b| time(a).total_cmp(&time(b))).unwrap_or(NotApplicable)
            }
            _ => row[self as usize - 1],
        }
    }

    /// The longest time that meets the target, where the paper took `published` seconds.
    pub(super) fn allowed_seconds(self, case: &str, published: f64) -> f64 {
        let speed_up = if self == Self::Graded || published > 10.0 { 10.0 } else { 1.0 };
        (published / speed_up).min(if ["G12", "G9_9_2"].contains(&case) { 20.0 } else { f64::INFINITY })
    }
}

impl Figure {
    /// The time, or a lower bound for it.
    pub(super) fn seconds(self) -> Option<f64> {
        match self {
            Seconds(seconds) | Over(seconds) => Some(seconds),
            NotApplicable => None,
        }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Seconds(seconds) => write!(formatter, "{seconds}"),
            Over(seconds) => write!(formatter, "> {seconds}"),
            NotApplicable => write!(formatter, "n/a"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cases::Case;

    #[test]
    fn the_rows_are_the_fixtures_and_their_best_times_add_up() {
        let cases = Case::all("table1").unwrap();
        assert_eq!(cases.len(), ROWS.len());
        assert!(cases.iter().all(|case| ROWS.iter().any(|(name, _)| *name == case.name)));
        let total: f64 = ROWS.iter().filter_map(|&(_, row)| Algorithm::Graded.figure(row).seconds()).sum();
        assert_eq!(total.round(), 3586.0);
    }

    #[test]
    fn targets_depend_on_the_algorithm_and_the_published_time() {
        assert_eq!(Algorithm::Graded.allowed_seconds("G4_1_2", 5.0), 0.5);
        assert_eq!(Algorithm::Muvak.allowed_seconds("G4_1_2", 5.0), 5.0);
        assert_eq!(Algorithm::Yamagishi.allowed_seconds("G4", 50.0), 5.0);
        assert_eq!(Algorithm::Khovanskii.allowed_seconds("G12", 415.0), 20.0);
    }
}
