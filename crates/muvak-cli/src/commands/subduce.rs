//! `muvak subduce`.

use std::path::Path;

use muvak_bases::{BasisError, Subduction};
use muvak_budget::Budget;
use muvak_field::Field;
use muvak_poly::Polynomial;
use serde_json::{Value, json};

use super::{Task, printed};
use crate::arguments::{Options, Subduce};
use crate::failure::Result;
use crate::input::algebra::{self, AnyField};
use crate::input::problem::{self, Statement};
use crate::input::{Node, Source, Table};
use crate::output::{Answer, Cell, Page, Presentation, Report, Script, Shortfall, json};
use crate::watch;

const TITLE: &str = "Subduction";

struct SubductionReport<F: Field> {
    statement: Statement<F>,
    polynomial: Polynomial<F::Element>,
    subduction: Subduction<F::Element>,
    has_ended: bool,
}

impl Task for Subduce {
    fn format(&self) -> &'static str {
        "muvak-subduce/1"
    }

    fn input(&self) -> &Path {
        &self.problem
    }

    fn run(&self, options: &Options) -> Result<Answer> {
        let source = Source::read(&self.problem, options.max_file_size)?;
        let budget = watch::start(options)?;
        let (root, polynomial) = (source.tree()?, Source::new("POLYNOMIAL", &self.polynomial));
        let (table, polynomial) = (problem::open(&root)?, Node::verbatim(&polynomial));
        match algebra::field(table)? {
            AnyField::Cyclotomic(field) => compute(field, table, &polynomial, &budget),
            AnyField::Prime(field) => compute(field, table, &polynomial, &budget),
        }
    }
}

fn compute<F: Field>(field: F, table: Table, node: &Node, budget: &Budget) -> Result<Answer> {
    let statement = Statement::read(algebra::ring(field, table)?, table, budget)?;
    let polynomial = algebra::polynomial(&statement.ring, node, budget)?;
    let problem = statement.problem(table, budget)?;
    watch::input_is_read();
    let span = tracing::info_span!("subduction").entered();
    let outcome = problem.subduce(&polynomial, budget).map_err(|error| match error {
        BasisError::NotInAlgebra(_) | BasisError::NotHomogeneous(_) => node.error(error),
        _ => problem::explain(error, table),
    })?;
    drop(span);
    let (subduction, shortfall) = Shortfall::split(outcome);
    Ok(Answer::new(
        SubductionReport { statement, polynomial, subduction, has_ended: shortfall.is_none() },
        shortfall,
    ))
}

impl<F: Field> SubductionReport<F> {
    fn names(&self) -> Vec<String> {
        self.statement.symbols(self.statement.generators.len()).names().to_vec()
    }

    /// f, h and r.
    fn printed(&self) -> [String; 3] {
        let (ring, symbols) = (&self.statement.ring, self.statement.symbols(self.statement.generators.len()));
        [
            ring.format(&self.polynomial),
            symbols.format(&self.subduction.expression),
            ring.format(&self.subduction.remainder),
        ]
    }
}

impl<F: Field> Report for SubductionReport<F> {
    fn json(&self) -> Value {
        let [f, h, r] = self.printed();
        json::merge(
            self.statement.json(),
            json!({"names": self.names(), "polynomial": f, "h": h, "remainder": r}),
        )
    }

    fn page(&self) -> Page {
        let mut page = self.statement.page(TITLE);
        self.statement.list_generators(&mut page);
        for (label, text) in ["$f$", "$h$", "$r$"].into_iter().zip(self.printed()) {
            page.fact(label, Cell::Formula(text));
        }
        let is_stuck = self.has_ended && !self.subduction.remainder.is_zero();
        let end = if is_stuck {
            " The initial form of $r$ is no polynomial in those of the generators."
        } else {
            ""
        };
        page.paragraph(format!(
            "$f$ is $h$ at the generators, plus $r$. No term of $h$ has a lower value than $f$.{end}"
        ));
        page
    }

    fn script(&self) -> Option<Script> {
        let (mut script, [f, h, r]) = (self.statement.script(TITLE), self.printed());
        script.polynomials = Some(printed(&self.statement.ring, &self.statement.generators));
        script.elements = vec![("fPoly", f), ("rPoly", r)];
        script.presentation = Some(Presentation {
            variables: self.names(),
            grading: self.statement.grading.clone(),
            relations: None,
            elements: vec![("hPoly", h)],
        });
        Some(script)
    }
}
