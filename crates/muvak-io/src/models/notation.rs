//! How people write vectors, walls and numbers.

/// Such as `(2, -1)`, with this between the entries.
pub(super) fn vector(entries: &[i64], separator: &str) -> String {
    format!("({})", entries.iter().map(i64::to_string).collect::<Vec<_>>().join(separator))
}

pub(super) fn vectors(rows: &[Vec<i64>]) -> String {
    rows.iter().map(|row| vector(row, ", ")).collect::<Vec<_>>().join(", ")
}

/// Such as `2*v1 - v3`.
pub(super) fn linear_form(normal: &[i64]) -> String {
    let term = |(a, i): (&i64, usize)| match a {
        0 => None,
        1 => Some(format!("v{i}")),
        -1 => Some(format!("-v{i}")),
        _ => Some(format!("{a}*v{i}")),
    };
    normal.iter().zip(1..).filter_map(term).collect::<Vec<_>>().join(" + ").replace("+ -", "- ")
}

/// Such as `1 flop` or `2,851,133 flops`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub(super) fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_and_thousands() {
        assert_eq!(linear_form(&[-1, 0, 2, -3, 1]), "-v1 + 2*v3 - 3*v4 + v5");
        assert_eq!(
            [1, 999, 2_001_033].map(|n| counted(n, "flop")),
            ["1 flop", "999 flops", "2,001,033 flops"]
        );
    }
}
