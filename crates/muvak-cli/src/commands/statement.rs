//! What `basis` and `subduce` say about their problem.

use muvak_field::Field;
use muvak_poly::PolynomialRing;
use serde_json::{Value, json};

use super::printed;
use crate::input::problem::{Kind, Statement};
use crate::output::{Cell, Page, Script, json};

impl<F: Field> Statement<F> {
    /// The ring of X1, X2, …, or of another letter if the user has taken that one.
    pub(super) fn symbols(&self, count: usize) -> PolynomialRing<F> {
        let is_free = |stem: &String| {
            self.ring.names().iter().all(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()) != stem)
        };
        let stem =
            (1..).flat_map(|length| ["X", "Y", "Z", "T"].map(|letter| letter.repeat(length))).find(is_free);
        let stem = stem.expect("the stems never end");
        PolynomialRing::new(self.ring.field().clone(), (1..=count).map(|j| format!("{stem}{j}")))
            .expect("the names are distinct")
    }

    /// The keys `field`, `variables` and `problem`. The last holds the other keys of a PROBLEM.
    pub(super) fn json(&self) -> Value {
        let valuation = |kind: &Kind<F::Element>| match kind {
            Kind::Weights(weights, coordinates) => {
                let rows = if weights.height() == 1 { weights.row(0).into() } else { json::matrix(weights) };
                let coordinates =
                    coordinates.as_ref().map(|list| json!({"coordinates": printed(&self.ring, list)}));
                json::merge(json!({"weights": rows}), coordinates.unwrap_or_default())
            }
            Kind::OrderOf(prime) => json!({"order_of": self.ring.format(prime)}),
            Kind::Ordering(order) => json!({"ordering": json::ordering(order)}),
        };
        json!({
            "field": self.ring.field().to_string(),
            "variables": self.ring.names(),
            "problem": {
                "relations": printed(&self.ring, &self.relations),
                "generators": printed(&self.ring, &self.generators),
                "grading": json::grading(&self.grading),
                "valuations": self.valuations.iter().map(valuation).collect::<Value>(),
            },
        })
    }

    pub(super) fn page(&self, title: impl Into<String>) -> Page {
        let (mut page, ring) = (Page::new(title), &self.ring);
        page.fact("Field", Cell::field(ring.field()));
        page.fact("Variables", Cell::formula(ring.names().join(", ")));
        if !self.relations.is_empty() {
            page.fact("Modulo", Cell::formula(printed(ring, &self.relations).join(", ")));
        }
        if !self.grading.group().moduli().is_empty() {
            page.fact("Graded by", Cell::group(self.grading.group()));
        }
        for kind in &self.valuations {
            match kind {
                Kind::Weights(weights, coordinates) => {
                    let rows: Vec<String> = weights.rows().map(Cell::parenthesize).collect();
                    page.fact("Lowest weight for", Cell::formula(rows.join(", ")));
                    if let Some(coordinates) = coordinates {
                        page.fact("  in the coordinates", Cell::tuple(&printed(ring, coordinates)));
                    }
                }
                Kind::OrderOf(prime) => page.fact("Divisibility by", Cell::Formula(ring.format(prime))),
                Kind::Ordering(order) => page.fact("Leading term for", Cell::ordering(order)),
            }
        }
        page
    }

    /// What a proof takes on trust, as a sentence to follow it.
    pub(super) fn assumptions(&self) -> &'static str {
        let is_curved = |kind: &Kind<F::Element>| matches!(kind, Kind::OrderOf(prime) if prime.degree() > 1);
        if !self.relations.is_empty() && self.ordering().is_none() {
            " This assumes that what was given as a valuation is one on the quotient ring."
        } else if self.valuations.iter().any(is_curved) {
            " This assumes that each polynomial that is divided by is irreducible."
        } else {
            ""
        }
    }

    pub(super) fn script(&self, title: &str) -> Script {
        let mut script = Script::new(title, &self.ring);
        script.ordering = self.ordering().cloned();
        script.quotient = printed(&self.ring, &self.relations);
        script
    }

    /// What a basis for these valuations is called.
    pub(super) fn kind_of_basis(&self) -> &'static str {
        let is_graded = !self.grading.group().moduli().is_empty();
        match (self.valuations.len(), self.ordering(), is_graded) {
            (0, ..) => "generating set",
            (1, Some(_), false) => "SAGBI basis",
            (1, None, false) => "Khovanskii basis",
            (1, _, true) => "homogeneous Khovanskii basis",
            _ => "MUVAK basis",
        }
    }

    /// The given generators, with the names that polynomials in them use.
    pub(super) fn list_generators(&self, page: &mut Page) {
        let symbols = self.symbols(self.generators.len());
        let rows = symbols.names().iter().zip(printed(&self.ring, &self.generators));
        page.table(
            "Generators",
            &["name", "polynomial"],
            rows.map(|(name, f)| vec![Cell::formula(name), Cell::Formula(f)]).collect(),
        );
    }
}
