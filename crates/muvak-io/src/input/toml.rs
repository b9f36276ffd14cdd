//! TOML, with places.

use muvak_field::BigInt;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Source;
use super::tree::{Kind, Node};
use crate::error::{Error, Result};

pub(super) fn read(source: &Source) -> Result<Node> {
    let table = DeTable::parse(source.text()).map_err(|error| explain(source, &error))?;
    Ok(Node { source: source.clone(), span: 0..0, kind: entries(source, table.get_ref()) })
}

fn explain(source: &Source, error: &toml::de::Error) -> Error {
    let span = error.span().unwrap_or(0..0);
    let word = source.text().get(span.clone()).unwrap_or_default();
    let hint = if word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false") {
        Some("write `true` and `false` in small letters")
    } else if ["quoted", "invalid integer", "invalid float"].iter().any(|s| error.message().contains(s)) {
        Some(r#"in TOML, all but plain numbers need quotes: "1/2", "E(3)", "x + y""#)
    } else {
        None
    };
    source.error(span, error.message()).hint(hint.map(str::to_owned))
}

fn entries(source: &Source, table: &DeTable) -> Kind {
    let key = |key: &Spanned<_>| Node {
        source: source.clone(),
        span: key.span(),
        kind: Kind::Text(format!("{key}")),
    };
    let mut entries: Vec<_> = table.iter().map(|(name, value)| (key(name), node(source, value))).collect();
    entries.sort_by_key(|(name, _)| name.span.start);
    Kind::Table(entries)
}

fn node(source: &Source, value: &Spanned<DeValue>) -> Node {
    let kind = match value.get_ref() {
        DeValue::String(text) => Kind::Text(text.to_string()),
        DeValue::Integer(integer) if integer.radix() != 10 => {
            let value = BigInt::parse_bytes(integer.as_str().as_bytes(), integer.radix());
            Kind::Text(value.map_or_else(|| integer.to_string(), |value| value.to_string()))
        }
        DeValue::Integer(integer) => Kind::Text(integer.as_str().into()),
        DeValue::Float(decimal) => Kind::Text(decimal.as_str().into()),
        DeValue::Boolean(value) => Kind::Boolean(*value),
        // As text, 2024-01-02 would be taken for a difference.
        DeValue::Datetime(date) => Kind::Text(format!("date {date}")),
        DeValue::Array(items) => Kind::List(items.iter().map(|item| node(source, item)).collect()),
        DeValue::Table(table) => entries(source, table),
    };
    Node { source: source.clone(), span: value.span(), kind }
}
