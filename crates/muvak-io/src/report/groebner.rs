//! A Gröbner or standard basis.

use muvak_budget::Outcome;
use muvak_field::Field;
use muvak_groebner::{MonomialOrder, StandardBasis};
use serde_json::{Value, json};

use super::Report;
use super::body::{Body, Shortfall};
use crate::ResultKind;
use crate::output::{Cell, Page, PrintedRing, Script, json, printed};

struct GroebnerReport {
    ring: PrintedRing,
    order: MonomialOrder,
    polynomials: Vec<String>,
    degrees: Vec<u64>,
    leading_exponents: Vec<Vec<u32>>,
    is_complete: bool,
}

impl Report {
    /// The answer of [`Ideal::standard_basis`](muvak_groebner::Ideal::standard_basis).
    pub fn groebner<F: Field>(outcome: Outcome<StandardBasis<F>>) -> Self {
        let (basis, shortfall) = Shortfall::split(outcome);
        let body = GroebnerReport {
            ring: PrintedRing::of(basis.ring()),
            order: basis.order().clone(),
            polynomials: printed(basis.ring(), basis.elements()),
            degrees: basis.elements().iter().map(|f| f.degree()).collect(),
            leading_exponents: basis.leading_exponents().to_vec(),
            is_complete: shortfall.is_none(),
        };
        body.into_report(shortfall)
    }
}

impl GroebnerReport {
    fn into_report(self, shortfall: Option<Shortfall>) -> Report {
        Report::new(ResultKind::Groebner, Box::new(self), shortfall)
    }

    fn title(&self) -> &'static str {
        match (self.is_complete, self.order.is_global()) {
            (false, _) => "Elements of an ideal",
            (true, true) => "Reduced Groebner basis",
            (true, false) => "Minimal standard basis",
        }
    }

    fn rows(&self) -> impl Iterator<Item = ((&String, &u64), &Vec<u32>)> {
        self.polynomials.iter().zip(&self.degrees).zip(&self.leading_exponents)
    }
}

impl Body for GroebnerReport {
    fn json(&self) -> Value {
        let elements = self.rows().map(
            |((f, degree), leading)| json!({"polynomial": f, "degree": degree, "leading_exponents": leading}),
        );
        json!({
            "field": self.ring.field,
            "variables": self.ring.variables,
            "ordering": json::ordering(&self.order),
            "basis": elements.collect::<Value>(),
        })
    }

    fn page(&self) -> Page {
        let mut page = Page::new(self.title());
        page.fact("Field", Cell::field(&self.ring));
        page.fact("Variables", Cell::formula(self.ring.variables.join(", ")));
        page.fact("Ordering", Cell::ordering(&self.order));
        let elements = self.rows().map(|((f, degree), leading)| {
            vec![Cell::words(degree), Cell::Formula(self.ring.monomial(leading)), Cell::formula(f)]
        });
        page.table("Elements", &["degree", "leading monomial", "polynomial"], elements.collect());
        page
    }

    fn script(&self) -> Option<Script> {
        let mut script = Script::new(self.title(), &self.ring)?;
        script.ordering = Some(self.order.clone());
        script.polynomials = Some(self.polynomials.clone());
        script.is_ideal = true;
        Some(script)
    }
}
