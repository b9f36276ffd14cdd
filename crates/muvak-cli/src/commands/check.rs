//! The answer of `muvak basis --check`.

use muvak_bases::Witness;
use muvak_field::Field;
use serde_json::{Value, json};

use crate::input::problem::Statement;
use crate::output::{Cell, Page, Report, Script, json};

pub(super) const FORMAT: &str = "muvak-check/1";

pub(super) struct CheckReport<F: Field> {
    pub(super) statement: Statement<F>,
    pub(super) witness: Option<Witness<F::Element>>,
}

impl<F: Field> CheckReport<F> {
    /// The number of the valuation, from 1, the relation, and the element that it leaves.
    fn witness(&self) -> Option<(usize, String, String)> {
        let (witness, statement) = (self.witness.as_ref()?, &self.statement);
        let relation = statement.symbols(statement.generators.len()).format(&witness.relation);
        Some((witness.valuation + 1, relation, statement.ring.format(&witness.element)))
    }
}

impl<F: Field> Report for CheckReport<F> {
    fn json(&self) -> Value {
        let witness = self.witness().map(|(valuation, relation, element)| {
            json!({"valuation": valuation, "relation": relation, "element": element})
        });
        let symbols = self.statement.symbols(self.statement.generators.len());
        json::merge(
            self.statement.json(),
            json!({"names": symbols.names(), "is_basis": witness.is_none(), "witness": witness}),
        )
    }

    fn page(&self) -> Page {
        let not = if self.witness.is_some() { "not " } else { "" };
        let mut page =
            self.statement.page(format!("The generators are {not}a {}", self.statement.kind_of_basis()));
        self.statement.list_generators(&mut page);
        if let Some((valuation, relation, element)) = self.witness() {
            page.fact("Under valuation", Cell::words(valuation));
            page.fact("the initial forms satisfy", Cell::Formula(relation));
            page.fact("which leaves the element", Cell::Formula(element));
            page.paragraph("This element is not faithfully representable by the generators.");
        } else {
            page.paragraph(format!("Proved, exactly.{}", self.statement.assumptions()));
        }
        page
    }

    fn script(&self) -> Option<Script> {
        None
    }

    fn is_negative(&self) -> bool {
        self.witness.is_some()
    }
}
