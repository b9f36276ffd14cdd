//! `muvak groebner`.

use std::path::Path;

use muvak_budget::Budget;
use muvak_field::Field;
use muvak_groebner::{Ideal, StandardBasis};
use serde_json::{Value, json};

use super::{Task, printed};
use crate::arguments::{Groebner, Options};
use crate::failure::Result;
use crate::input::algebra::{self, AnyField};
use crate::input::{Source, Table};
use crate::output::{Answer, Cell, Page, Report, Script, Shortfall, json};
use crate::watch;

struct GroebnerReport<F: Field> {
    basis: StandardBasis<F>,
    is_complete: bool,
}

impl Task for Groebner {
    fn format(&self) -> &'static str {
        "muvak-groebner/1"
    }

    fn input(&self) -> &Path {
        &self.ideal
    }

    fn run(&self, options: &Options) -> Result<Answer> {
        let source = Source::read(&self.ideal, options.max_file_size)?;
        let budget = watch::start(options)?;
        let root = source.tree()?;
        let table = root.table("an IDEAL, in TOML or JSON")?.with_keys(&algebra::IDEAL_KEYS)?;
        match algebra::field(table)? {
            AnyField::Cyclotomic(field) => compute(field, table, &budget),
            AnyField::Prime(field) => compute(field, table, &budget),
        }
    }
}

fn compute<F: Field>(field: F, table: Table, budget: &Budget) -> Result<Answer> {
    let (ideal, order): (Ideal<F>, _) = algebra::ideal(field, table, budget)?;
    watch::input_is_read();
    let _span = tracing::info_span!("basis", generators = ideal.generators().len()).entered();
    let (basis, shortfall) = Shortfall::split(ideal.standard_basis(&order, budget));
    Ok(Answer::new(GroebnerReport { basis, is_complete: shortfall.is_none() }, shortfall))
}

impl<F: Field> GroebnerReport<F> {
    fn title(&self) -> &'static str {
        match (self.is_complete, self.basis.order().is_global()) {
            (false, _) => "Elements of an ideal",
            (true, true) => "Reduced Groebner basis",
            (true, false) => "Minimal standard basis",
        }
    }
}

impl<F: Field> Report for GroebnerReport<F> {
    fn json(&self) -> Value {
        let ring = self.basis.ring();
        let elements = self.basis.elements().iter().zip(self.basis.leading_exponents()).map(
            |(f, leading)| json!({"polynomial": ring.format(f), "degree": f.degree(), "leading_exponents": leading}),
        );
        json!({
            "field": ring.field().to_string(),
            "variables": ring.names(),
            "ordering": json::ordering(self.basis.order()),
            "basis": elements.collect::<Value>(),
        })
    }

    fn page(&self) -> Page {
        let (mut page, ring) = (Page::new(self.title()), self.basis.ring());
        page.fact("Field", Cell::field(ring.field()));
        page.fact("Variables", Cell::formula(ring.names().join(", ")));
        page.fact("Ordering", Cell::ordering(self.basis.order()));
        let elements =
            self.basis.elements().iter().zip(self.basis.leading_exponents()).map(|(f, leading)| {
                vec![
                    Cell::words(f.degree()),
                    Cell::Formula(ring.format(&ring.monomial(leading))),
                    Cell::Formula(ring.format(f)),
                ]
            });
        page.table("Elements", &["degree", "leading monomial", "polynomial"], elements.collect());
        page
    }

    fn script(&self) -> Option<Script> {
        let mut script = Script::new(self.title(), self.basis.ring());
        script.ordering = Some(self.basis.order().clone());
        script.polynomials = Some(printed(self.basis.ring(), self.basis.elements()));
        script.is_ideal = true;
        Some(script)
    }
}
