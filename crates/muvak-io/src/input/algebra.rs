//! Fields, rings, polynomials and orderings, as PROBLEM and IDEAL files and saved results give them.

use muvak_budget::Budget;
use muvak_field::{CyclotomicField, Field, Matrix, PrimeField};
use muvak_groebner::{Ideal, MonomialOrder};
use muvak_poly::{Polynomial, PolynomialRing};

use super::tree::{Node, Table, suggest};
use super::{Source, syntax};
use crate::error::Result;

const IDEAL_KEYS: [&str; 4] = ["field", "variables", "generators", "ordering"];
/// Orderings are square matrices and exponent vectors are dense, so that far more would not fit.
const MAX_VARIABLES: usize = 2_000;

/// A value whose type depends on the field, which is known only once a file has been read.
#[derive(Clone, Debug)]
pub enum ByField<C, P> {
    /// Over Q or Q(ζ).
    Cyclotomic(C),
    /// Over GF(p).
    Prime(P),
}

type Ordered<F> = (Ideal<F>, MonomialOrder);

/// Reads an IDEAL, with its monomial ordering, from TOML or JSON.
///
/// # Errors
/// If the text is no IDEAL, or the budget runs out.
pub fn read_ideal(
    source: &Source,
    budget: &Budget,
) -> Result<ByField<Ordered<CyclotomicField>, Ordered<PrimeField>>> {
    let root = syntax::read(source)?;
    let table = root.table("an IDEAL, in TOML or JSON")?.with_keys(&IDEAL_KEYS)?;
    match field(table)? {
        ByField::Cyclotomic(field) => ideal(field, table, budget).map(ByField::Cyclotomic),
        ByField::Prime(field) => ideal(field, table, budget).map(ByField::Prime),
    }
}

/// The key `field`. Without it, the field is Q.
pub(crate) fn field(table: Table) -> Result<ByField<CyclotomicField, PrimeField>> {
    let Some(node) = table.get("field") else {
        return Ok(ByField::Cyclotomic(CyclotomicField::rationals()));
    };
    let words: Vec<&str> = node.text("the name of a field")?.split_whitespace().collect();
    // Digits may be grouped in threes, as in GF(32 003).
    let leading_digits = |word: &str| word.bytes().take_while(u8::is_ascii_digit).count();
    if words.windows(2).any(|pair| {
        pair[0].ends_with(|c: char| c.is_ascii_digit()) && !matches!(leading_digits(pair[1]), 0 | 3)
    }) {
        return Err(node.error("this could be one number or two: leave out the space between the digits"));
    }
    let name = words.concat().to_uppercase();
    let number =
        |before: &str, after: &str| name.strip_prefix(before)?.strip_suffix(after)?.parse::<u64>().ok();
    let conductor = match &name[..] {
        "QQ" | "Q" => Some(1),
        "QQ(I)" | "Q(I)" => Some(4),
        _ => number("QQ(E(", "))").or(number("Q(E(", "))")).or(number("CF(", ")")),
    };
    let field = match (conductor, number("GF(", ")").or(number("ZZ/", ""))) {
        (Some(conductor), _) => CyclotomicField::new(conductor).map(ByField::Cyclotomic),
        (_, Some(prime)) => PrimeField::new(prime).map(ByField::Prime),
        _ => {
            let hint = r#"the fields are "QQ", "GF(p)" for a prime p < 2^31, and "QQ(E(n))""#;
            return Err(node.error("unknown field").advise(hint));
        }
    };
    field.map_err(|error| node.error(error))
}

/// The ring of the key `variables`.
pub(crate) fn ring<F: Field>(field: F, table: Table) -> Result<PolynomialRing<F>> {
    let list = table.require("variables")?;
    let nodes = list.list("a list of names")?;
    if nodes.is_empty() {
        return Err(list.error("there must be at least one variable"));
    }
    named_ring(field, &nodes.iter().collect::<Vec<_>>(), list)
}

/// The ring whose variables these nodes name. A fault that is not one node's is put on `whole`.
pub(crate) fn named_ring<F: Field>(field: F, nodes: &[&Node], whole: &Node) -> Result<PolynomialRing<F>> {
    if nodes.len() > MAX_VARIABLES {
        return Err(whole.error(format!("the number of variables is above the limit of {MAX_VARIABLES}")));
    }
    let names = nodes.iter().map(|node| node.text("a name").map(str::trim)).collect::<Result<Vec<_>>>()?;
    PolynomialRing::new(field, names.iter().copied()).map_err(|error| {
        let message = error.to_string();
        let culprit = names.iter().rposition(|name| message.contains(&format!("`{name}`")));
        culprit.map_or(whole, |index| nodes[index]).error(message)
    })
}

pub(crate) fn polynomial<F: Field>(
    ring: &PolynomialRing<F>,
    node: &Node,
    budget: &Budget,
) -> Result<Polynomial<F::Element>> {
    budget.check()?;
    ring.parse(node.text("a polynomial, as a string")?).map_err(|error| node.error_inside(error))
}

pub(crate) fn polynomials<F: Field>(
    ring: &PolynomialRing<F>,
    list: &Node,
    budget: &Budget,
) -> Result<Vec<Polynomial<F::Element>>> {
    list.list("a list of polynomials")?.iter().map(|node| polynomial(ring, node, budget)).collect()
}

/// Rows with one integer for each variable. A flat list is one row.
pub(crate) fn weight_matrix(node: &Node, variables: usize) -> Result<Matrix<i64>> {
    let rows = if node.depth() == 1 { std::slice::from_ref(node) } else { node.list("a list of integers")? };
    let read = |row: &Node| row.one_for_each(variables, "variable")?.iter().map(Node::integer).collect();
    Ok(Matrix::from_rows(variables, rows.iter().map(read).collect::<Result<Vec<Vec<i64>>>>()?))
}

pub(crate) fn ordering(node: &Node, variables: usize) -> Result<MonomialOrder> {
    match node.as_text().map(|name| name.trim().to_lowercase()) {
        Some(name) => MonomialOrder::named(&name, variables).map_err(|_| {
            let hint = match &name[..] {
                "dp" if node.as_text().is_some_and(|text| text.contains("Dp")) => {
                    "did you mean `deglex`?".into()
                }
                "grevlex" | "dp" => "did you mean `degrevlex`?".into(),
                _ => suggest(&name, MonomialOrder::NAMES),
            };
            node.error(format!("unknown ordering `{name}`")).hint(hint)
        }),
        None => {
            MonomialOrder::from_matrix(weight_matrix(node, variables)?).map_err(|error| node.error(error))
        }
    }
}

fn ideal<F: Field>(field: F, table: Table, budget: &Budget) -> Result<Ordered<F>> {
    let ring = ring(field, table)?;
    let order = ordering(table.require("ordering")?, ring.variable_count())?;
    Ok((Ideal::new(&ring, polynomials(&ring, table.require("generators")?, budget)?), order))
}
