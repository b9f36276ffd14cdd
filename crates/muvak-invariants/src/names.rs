//! The groups that have names.

use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix};
use muvak_poly::Expression;
use num_integer::Integer;

use crate::{GroupError, Limits};

const TABLES: [&str; 2] =
    [include_str!("../data/reflection-groups.txt"), include_str!("../data/polyhedral-groups.txt")];

/// A name that has been read and checked.
pub(crate) enum Family {
    /// G(m, p, n).
    Imprimitive { m: u64, p: u64, n: u64 },
    /// 1/r(a, b, …), which includes the Kleinian groups of type A.
    Cyclic { order: u64, weights: Vec<u64> },
    /// The Kleinian group of type D with a rotation of this order.
    BinaryDihedral { rotation: u64 },
    /// A group from [`TABLES`].
    Listed(String),
}

impl Family {
    pub(crate) fn parse(name: &str) -> Result<Self, GroupError> {
        let plain = plain(name);
        match Self::recognize(&plain) {
            Some(Ok(family)) => Ok(family),
            Some(Err(reason)) => Err(GroupError::BadParameters { name: name.into(), reason: reason.into() }),
            None => Err(GroupError::UnknownName { name: name.into(), suggestion: suggest(&plain) }),
        }
    }

    /// `None` if the name has no known form, and an error if only its numbers are wrong.
    fn recognize(name: &str) -> Option<Result<Self, &'static str>> {
        if let Some((head, list)) = name.strip_suffix(')').and_then(|name| name.split_once('(')) {
            let numbers = match numbers(list)? {
                Ok(numbers) => numbers,
                Err(reason) => return Some(Err(reason)),
            };
            if head == "G" {
                return Some(Self::imprimitive(&numbers));
            }
            let order = head.strip_prefix("1/")?.parse().ok()?;
            // In print, 1/7(124) often stands for 1/7(1,2,4).
            let is_run = list.len() > 1 && list.bytes().all(|c| c.is_ascii_digit());
            if is_run && (numbers[0] >= order || list.starts_with('0')) {
                return Some(Err(
                    "these digits could be one weight or several: put commas between the weights",
                ));
            }
            return Some(Self::cyclic(order, &numbers));
        }
        let (letter, digits) = name.split_at_checked(1)?;
        let index: i64 = digits.parse().ok().filter(|_| digits.bytes().all(|c| c.is_ascii_digit()))?;
        Some(match (letter, index) {
            ("A", _) => Self::cyclic(index.saturating_add(1), &[1, -1]),
            ("D", 4..) => Ok(Self::BinaryDihedral { rotation: 2 * (index as u64 - 2) }),
            ("D", _) => Err("the Kleinian groups of type D begin with D4"),
            ("E", 6..=8) | ("G", 4..=27) => Ok(Self::Listed(format!("{letter}{index}"))),
            ("E", _) => Err("the Kleinian groups of type E are E6, E7 and E8"),
            ("G", 28..=37) => Err("only G4 to G27 are built in, so give its matrices instead"),
            ("G", _) => Err("the exceptional reflection groups here are G4 to G27; the others are G(m,p,n)"),
            _ => return None,
        })
    }

    fn imprimitive(numbers: &[i64]) -> Result<Self, &'static str> {
        match *numbers {
            [m @ (1..), p @ (1..), n @ (1..)] if m % p == 0 => {
                Ok(Self::Imprimitive { m: m as u64, p: p as u64, n: n as u64 })
            }
            [(1..), (1..), (1..)] => Err("in G(m,p,n), p must divide m"),
            _ => Err("G(m,p,n) takes three positive numbers"),
        }
    }

    fn cyclic(order: i64, weights: &[i64]) -> Result<Self, &'static str> {
        if order < 1 {
            return Err("in 1/r(a,b,...), r must be positive");
        }
        let weights = weights.iter().map(|a| a.rem_euclid(order) as u64).collect();
        Ok(Self::Cyclic { order: order as u64, weights })
    }

    pub(crate) fn is_reflection_group(&self) -> bool {
        match self {
            Self::Imprimitive { .. } => true,
            Self::Listed(name) => name.starts_with('G'),
            Self::Cyclic { .. } | Self::BinaryDihedral { .. } => false,
        }
    }

    pub(crate) fn matrices(
        &self,
        limits: &Limits,
    ) -> Result<(CyclotomicField, Vec<Matrix<Cyclotomic>>), GroupError> {
        match self {
            Self::Imprimitive { m, p, n } => {
                let (field, n) = (limits.field(*m)?, limits.check_dimension(*n)?);
                let order = (2..=n as u64).fold(m / p, |order, k| order.saturating_mul(k * m));
                if order > limits.order as u64 {
                    return Err(GroupError::OrderLimit { limit: limits.order });
                }
                Ok((field.clone(), imprimitive(&field, *m, *p, n)))
            }
            Self::Cyclic { order, weights } => {
                limits.check_dimension(weights.len() as u64)?;
                let field = limits.field(*order)?;
                Ok((field.clone(), vec![diagonal(&field, *order, weights)]))
            }
            Self::BinaryDihedral { rotation } => {
                let field = limits.field(*rotation)?;
                let quarter_turn = Matrix::from_rows(2, [[0, 1], [-1, 0]]).map(|&a| field.integer(a));
                Ok((field.clone(), vec![diagonal(&field, *rotation, &[1, rotation - 1]), quarter_turn]))
            }
            Self::Listed(name) => listed(name, limits),
        }
    }
}

/// The name in capitals, without spacing or TeX's subscript marks. Where these part two numbers, one space stays.
fn plain(name: &str) -> String {
    let (mut text, name) = (String::new(), name.to_ascii_uppercase().replace('−', "-"));
    for word in name.split(|c: char| c.is_whitespace() || "_{}".contains(c)) {
        let is_digit = |c: char| c.is_ascii_digit();
        if text.ends_with(is_digit) && word.trim_start_matches(['+', '-']).starts_with(is_digit) {
            text.push(' ');
        }
        text += word;
    }
    text
}

/// Integers between commas or between spaces. `None` if the list holds something else.
fn numbers(list: &str) -> Option<Result<Vec<i64>, &'static str>> {
    let numbers = list.split([',', ' ']).map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let may_group_digits =
        list.contains(" 0") && list.split(' ').any(|word| word.len() > 1 && word.starts_with('0'));
    Some(if list.contains(' ') && (list.contains(',') || may_group_digits) {
        Err("a space between digits could part two numbers or none: put commas between all of them")
    } else {
        Ok(numbers)
    })
}

/// A valid name with the same numbers, and with letters and punctuation that differ little.
fn suggest(name: &str) -> Option<String> {
    let numbers: Vec<&str> = name.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty()).collect();
    let candidates = match numbers[..] {
        [] => Vec::new(),
        [index] => ["G", "A", "D", "E"].map(|letter| format!("{letter}{index}")).into(),
        [one, order, ref weights @ ..] => {
            vec![format!("G({})", numbers.join(",")), format!("{one}/{order}({})", weights.join(","))]
        }
    };
    let valid = candidates.into_iter().filter(|other| matches!(Family::recognize(other), Some(Ok(_))));
    let close = valid.filter(|other| other.len().abs_diff(name.len()) <= 3 && name.len() < 200);
    let (distance, nearest) = close
        .map(|other| (strsim::damerau_levenshtein(name, &other), other))
        .min_by_key(|(distance, _)| *distance)?;
    // S4 or B3 is another group, not a misspelling.
    let is_other_group = numbers.len() == 1 && distance == 1 && name.chars().count() == nearest.len();
    (distance <= 2.max(numbers.len() + 1) && !is_other_group).then_some(nearest)
}

fn diagonal(field: &CyclotomicField, order: u64, weights: &[u64]) -> Matrix<Cyclotomic> {
    let root = |i: usize| field.power_of_root(order, weights[i]).expect("the field has these roots");
    Matrix::from_fn(weights.len(), weights.len(), |i, j| if i == j { root(i) } else { field.zero() })
}

/// The usual reflections: a diagonal one if p < m, a twisted swap if p > 1, and the adjacent swaps.
fn imprimitive(field: &CyclotomicField, m: u64, p: u64, n: usize) -> Vec<Matrix<Cyclotomic>> {
    let scaling = |first: &[u64]| diagonal(field, m, &[first, &vec![0; n - first.len()]].concat());
    let swapped = |matrix: Matrix<Cyclotomic>, i: usize| {
        let mut columns: Vec<usize> = (0..n).collect();
        columns.swap(i - 1, i);
        matrix.select_columns(&columns)
    };
    let diagonal = (p < m || n == 1).then(|| scaling(&[p]));
    let twisted = (p > 1 && n > 1).then(|| swapped(scaling(&[m - 1, 1]), 1));
    diagonal.into_iter().chain(twisted).chain((1..n).map(|i| swapped(scaling(&[]), i))).collect()
}

fn listed(name: &str, limits: &Limits) -> Result<(CyclotomicField, Vec<Matrix<Cyclotomic>>), GroupError> {
    let read = |text: &str| {
        let entry = |text| Expression::parse(text, &[]).expect("the tables are well formed");
        let rows: Vec<Vec<_>> = text.split(';').map(|row| row.split(',').map(entry).collect()).collect();
        Matrix::from_rows(rows.len(), rows)
    };
    let lines = TABLES.iter().flat_map(|table| table.lines());
    let written: Vec<_> =
        lines.filter_map(|line| line.strip_prefix(name)?.strip_prefix(':')).map(read).collect();
    let field =
        limits.field(written.iter().flat_map(Matrix::entries).fold(1, |n, a| n.lcm(&a.conductor())))?;
    let evaluate = |entry: &Expression| entry.evaluate_number(&field).expect("the field holds the entries");
    let matrices = written.iter().map(|matrix| matrix.map(evaluate)).collect();
    Ok((field, matrices))
}
