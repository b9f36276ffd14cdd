//! Advice for those who typed 0.866 and meant √3/2.
//!
//! Floating point serves only to word the advice: what is computed with is the exact decimal.

use std::f64::consts::PI;

use super::tree::Node;

/// Advice on the first entry that looks like a rounded number.
pub(super) fn advice<'a>(entries: impl Iterator<Item = &'a Node>) -> Option<String> {
    let words = entries.filter_map(Node::as_text).flat_map(|text| text.split(|c| !is_part_of_decimal(c)));
    let decimals: Vec<&str> = words.filter(|word| word.contains('.')).take(200).collect();
    let guess = decimals.iter().find_map(|decimal| Some((decimal, exact_form(decimal)?)));
    match (guess, decimals.first()) {
        (Some((decimal, (pretty, typed))), _) => Some(format!(
            "decimals mean exactly what they say, and {decimal} is not {pretty}: write \"{typed}\""
        )),
        (None, Some(_)) => {
            Some("decimals mean exactly what they say: replace rounded ones by exact numbers".into())
        }
        (None, None) => None,
    }
}

fn is_part_of_decimal(c: char) -> bool {
    c.is_ascii_digit() || c == '.'
}

/// The simplest number that rounds to `decimal` without being equal to it: for reading and for typing.
fn exact_form(decimal: &str) -> Option<(String, String)> {
    let (value, places) = (decimal.parse::<f64>().ok()?, decimal.split_once('.')?.1.len());
    let tolerance = 10f64.powi(-(places.min(14) as i32));
    let is_close = |x: f64| places >= 2 && (x - value).abs() < tolerance;
    let fraction =
        (1..=12u32).map(|b| ((value * f64::from(b)).round(), b)).find(|&(a, b)| is_close(a / f64::from(b)));
    if fraction.is_some_and(|(_, b)| 1000 % b == 0) {
        return None;
    }
    let roots = (1..=6u32).flat_map(|b| [2, 3, 5, 6, 7].map(|a: u32| (a, b))).map(|(a, b)| {
        let over = if b == 1 { String::new() } else { format!("/{b}") };
        (f64::from(a).sqrt() / f64::from(b), format!("√{a}{over}"), format!("sqrt({a}){over}"))
    });
    let fractions = fraction.map(|(a, b)| (a / f64::from(b), format!("{a}/{b}"), format!("{a}/{b}")));
    let cosines = (5..=30u32).flat_map(|n| (1..n.div_ceil(2)).map(move |k| (k, n))).map(|(k, n)| {
        let typed = if k == 1 { format!("cos(pi/{n})") } else { format!("cos({k}*pi/{n})") };
        ((f64::from(k) * PI / f64::from(n)).cos(), typed.clone(), typed)
    });
    roots
        .chain(fractions)
        .chain(cosines)
        .find(|(x, ..)| is_close(*x))
        .map(|(_, pretty, typed)| (pretty, typed))
}
