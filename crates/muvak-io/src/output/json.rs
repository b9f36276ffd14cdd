//! JSON that people can read too: one line for each generator, relation or matrix.

use muvak_field::Matrix;
use muvak_groebner::MonomialOrder;
use muvak_poly::Grading;
use serde_json::{Value, json};

use super::ring::ordering_name;

/// A value that is longer than this is broken up, unless it is an item of a list.
const WIDTH: usize = 90;

/// The keys of `first`, and then those of `second`.
pub(crate) fn merge(mut first: Value, second: Value) -> Value {
    if let (Value::Object(keys), Value::Object(more)) = (&mut first, second) {
        keys.extend(more);
    }
    first
}

pub(crate) fn matrix<T: Clone + Into<Value>>(matrix: &Matrix<T>) -> Value {
    matrix.rows().collect()
}

/// In the form of a PROBLEM's `[grading]`.
pub(crate) fn grading(grading: &Grading) -> Value {
    let degrees: Vec<&[i64]> = grading.degrees().iter().map(AsRef::as_ref).collect();
    json!({"moduli": grading.group().moduli(), "degrees": degrees})
}

/// A name or a matrix, as in the input.
pub(crate) fn ordering(order: &MonomialOrder) -> Value {
    ordering_name(order).map_or_else(|| matrix(order.matrix()), Value::from)
}

pub(crate) fn render(value: &Value) -> String {
    let mut text = String::new();
    spread(value, "", &mut text);
    text + "\n"
}

/// Appends the value with a line for each entry, and joins the lines again if they are short. A result can fill
/// gigabytes, so nothing else is copied.
fn spread(value: &Value, indent: &str, text: &mut String) {
    let (open, entries, close): (_, Vec<_>, _) = match value {
        Value::Array(items) => ('[', items.iter().map(|item| (None, item)).collect(), ']'),
        Value::Object(entries) => ('{', entries.iter().map(|(key, value)| (Some(key), value)).collect(), '}'),
        _ => return text.push_str(&value.to_string()),
    };
    text.push(open);
    let (start, inner, mut places) = (text.len(), format!("{indent}  "), Vec::new());
    for (key, value) in entries {
        text.extend([if places.is_empty() { "\n" } else { ",\n" }, &inner]);
        let line = text.len();
        match key {
            Some(key) => {
                text.extend(["\"", key, "\": "]);
                spread(value, &inner, text);
            }
            None => text.push_str(&one_line(value)),
        }
        places.push(line..text.len());
    }
    let lines: Vec<&str> = places.into_iter().map(|place| &text[place]).collect();
    let is_short = lines.iter().map(|line| line.len() + 2).sum::<usize>() <= WIDTH;
    let is_words = value.is_array() && lines.iter().all(|line| !line.contains([' ', '*']));
    if (is_short || is_words) && !indent.is_empty() {
        let joined = lines.join(", ");
        text.replace_range(start.., &joined);
    } else {
        text.extend(["\n", indent]);
    }
    text.push(close);
}

fn one_line(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", items.iter().map(one_line).collect::<Vec<_>>().join(", ")),
        Value::Object(entries) => {
            let entries: Vec<_> =
                entries.iter().map(|(key, value)| format!("\"{key}\": {}", one_line(value))).collect();
            format!("{{{}}}", entries.join(", "))
        }
        _ => value.to_string(),
    }
}
