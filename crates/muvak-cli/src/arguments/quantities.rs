//! Times and sizes, with their units.

use std::fmt;
use std::time::Duration;

/// A number of bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Size(u64);

impl Size {
    pub(crate) fn bytes(self) -> u64 {
        self.0
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
        let (shift, unit) =
            units.into_iter().find(|(shift, _)| self.0.trailing_zeros() >= *shift).unwrap_or((0, "bytes"));
        write!(formatter, "{} {unit}", self.0 >> shift)
    }
}

/// A number that is not negative, and the unit after it in small letters.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse::<f64>().ok().filter(|value| *value >= 0.0)?;
    Some((value, text.trim()[number.len()..].to_lowercase()))
}

pub(super) fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = quantity(text).and_then(|(value, unit)| match &unit[..] {
        "" | "s" => Some(value),
        "m" | "min" => Some(value * 60.0),
        "h" => Some(value * 3600.0),
        _ => None,
    });
    let seconds = seconds.ok_or("expected a time such as 90, 2.5, 10m or 3h")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(super) fn size(text: &str) -> Result<Size, &'static str> {
    let bytes = quantity(text).and_then(|(value, unit)| match &unit[..] {
        "b" => Some(value),
        "k" | "kb" | "kib" => Some(value * 1024f64),
        "" | "m" | "mb" | "mib" => Some(value * 1024f64.powi(2)),
        "g" | "gb" | "gib" => Some(value * 1024f64.powi(3)),
        "t" | "tb" | "tib" => Some(value * 1024f64.powi(4)),
        _ => None,
    });
    bytes.map(|bytes| Size(bytes as u64)).ok_or("expected a size such as 500M or 4G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_and_sizes_take_units() {
        assert_eq!(["90", "1.5m", " 0.025 h"].map(duration), [Ok(Duration::from_secs(90)); 3]);
        assert_eq!(["512", "512M", "0.5 GiB"].map(size), [Ok(Size(512 << 20)); 3]);
        for bad in ["", "-1", "NaN", "inf", "3x", "1,5"] {
            assert!(duration(bad).is_err() && size(bad).is_err(), "{bad}");
        }
    }
}
