//! `muvak basis`.

use std::path::Path;

use muvak_bases::Element;
use muvak_budget::Budget;
use muvak_field::Field;
use muvak_poly::{Grading, Polynomial};
use serde_json::{Value, json};

use super::{Task, check, printed};
use crate::arguments::{Basis, Options};
use crate::failure::Result;
use crate::input::algebra::{self, AnyField};
use crate::input::problem::{self, Kind, Statement};
use crate::input::saved::Reach;
use crate::input::{Node, Source, Table, saved};
use crate::output::{Answer, Cell, Page, Presentation, Report, Script, Shortfall, json};
use crate::watch;

const FORMAT: &str = "muvak-basis/1";

struct BasisReport<F: Field> {
    statement: Statement<F>,
    basis: muvak_bases::Basis<F>,
    is_complete: bool,
}

impl Task for Basis {
    fn format(&self) -> &'static str {
        if self.check { check::FORMAT } else { FORMAT }
    }

    fn input(&self) -> &Path {
        &self.problem
    }

    fn resumed(&self) -> Option<&Path> {
        self.resume.as_deref()
    }

    fn is_question(&self) -> bool {
        self.check
    }

    fn run(&self, options: &Options) -> Result<Answer> {
        let source = Source::read(&self.problem, options.max_file_size)?;
        let earlier =
            self.resume.as_ref().map(|path| Source::read(path, options.max_file_size)).transpose()?;
        let budget = watch::start(options)?;
        let (root, earlier) = (source.tree()?, earlier.as_ref().map(Source::tree).transpose()?);
        let table = problem::open(&root)?;
        match algebra::field(table)? {
            AnyField::Cyclotomic(field) => self.compute(field, table, earlier.as_ref(), &budget),
            AnyField::Prime(field) => self.compute(field, table, earlier.as_ref(), &budget),
        }
    }
}

impl Basis {
    fn compute<F: Field>(
        &self,
        field: F,
        table: Table,
        earlier: Option<&Node>,
        budget: &Budget,
    ) -> Result<Answer> {
        let statement = Statement::read(algebra::ring(field, table)?, table, budget)?;
        let problem = statement.problem(table, budget)?;
        if self.check {
            let witness = problem.check(budget).map_err(|error| problem::explain(error, table))?;
            return Ok(Answer::new(check::CheckReport { statement, witness }, None));
        }
        let statement = statement.without_idle_generators();
        let start = earlier.map_or(Ok(Vec::new()), |root| saved_elements(root, &statement, budget))?;
        let reach = |root| Reach::of(saved::open(root, &[FORMAT])?, start.len());
        let earlier = earlier.map_or(Ok(Reach::default()), reach)?;
        watch::input_is_read();
        let outcome =
            problem.basis(&self.options(start), budget).map_err(|error| problem::explain(error, table))?;
        let (basis, shortfall) = Shortfall::split(outcome);
        let (is_complete, is_setback) =
            (shortfall.is_none(), Reach::new(basis.elements.len(), shortfall).is_behind(earlier));
        let report = BasisReport { statement, basis, is_complete };
        Ok(Answer::new(report, shortfall).setback(is_setback))
    }

    fn options<F: Field>(&self, start: Vec<Polynomial<F::Element>>) -> muvak_bases::Options<F> {
        let mut options = muvak_bases::Options::default().resuming_from(start);
        if let Some(algorithm) = self.algorithm {
            options = options.with_algorithm(algorithm.into());
        }
        if self.keep_generators {
            options = options.keeping_generators();
        }
        if self.relations { options.with_relations() } else { options }
    }
}

/// The elements of a saved result, which must be one for the same problem.
fn saved_elements<F: Field>(
    root: &Node,
    statement: &Statement<F>,
    budget: &Budget,
) -> Result<Vec<Polynomial<F::Element>>> {
    let (table, ring) = (saved::open(root, &[FORMAT])?, &statement.ring);
    let Some(problem) = table.get("problem") else { return Ok(Vec::new()) };
    let is_same = table.require("field")?.as_text() == Some(&ring.field().to_string())
        && algebra::ring(ring.field().clone(), table)?.names() == ring.names()
        && Statement::read(ring.clone(), problem.table("a table")?, budget)?.json() == statement.json();
    if !is_same {
        return Err(problem.error("this result is for another problem"));
    }
    let read =
        |element: &Node| algebra::polynomial(ring, element.table("a table")?.require("polynomial")?, budget);
    table.require("basis")?.list("a list")?.iter().map(read).collect()
}

impl<F: Field> BasisReport<F> {
    fn title(&self) -> String {
        let kind = self.statement.kind_of_basis();
        match (self.is_complete, self.basis.is_minimal) {
            (false, _) => format!("Part of a {kind}"),
            (true, true) => format!("A minimal {kind}"),
            (true, false) => format!("A {kind}, which may not be minimal"),
        }
    }

    fn names(&self) -> Vec<String> {
        self.statement.symbols(self.basis.elements.len()).names().to_vec()
    }

    fn relations(&self) -> Option<Vec<String>> {
        let symbols = self.statement.symbols(self.basis.elements.len());
        self.basis.relations.as_ref().map(|relations| printed(&symbols, relations))
    }

    /// A value in Z is a plain integer. Leading exponents are a list even for one variable.
    fn values_json(&self, element: &Element<F::Element>) -> Value {
        if self.statement.ordering().is_some() {
            return json!({"leading_exponents": element.values[0]});
        }
        let values =
            self.statement.valuations.iter().zip(&element.values).map(|(kind, value)| match &value[..] {
                [only] if !matches!(kind, Kind::Ordering(_)) => json!(only),
                _ => json!(value),
            });
        json!({"values": values.collect::<Value>()})
    }

    fn values_cell(&self, element: &Element<F::Element>) -> Cell {
        let ring = &self.statement.ring;
        let values = self.statement.valuations.iter().zip(&element.values).map(|(kind, value)| match kind {
            Kind::Ordering(_) => {
                ring.format(&ring.monomial(&value.iter().map(|&e| e as u32).collect::<Vec<_>>()))
            }
            _ => Cell::parenthesize(value),
        });
        Cell::tuple(&values.collect::<Vec<_>>())
    }

    fn proof(&self) -> String {
        let relations = if self.basis.relations.is_some() {
            ", and the relations hold and generate all others"
        } else {
            ""
        };
        let minimality = match (self.basis.is_minimal, self.statement.ring.field().characteristic()) {
            (false, _) => "",
            (true, 0) => " That no element can be left out is proved at least modulo a prime.",
            (true, _) => " No element can be left out.",
        };
        let (kind, assumptions) = (self.statement.kind_of_basis(), self.statement.assumptions());
        format!("Proved, exactly: this is a {kind}{relations}.{minimality}{assumptions}")
    }
}

impl<F: Field> Report for BasisReport<F> {
    fn json(&self) -> Value {
        let elements = self.basis.elements.iter().zip(self.names()).map(|(element, name)| {
            let (text, degree) = (self.statement.ring.format(&element.polynomial), element.polynomial.degree());
            let known = json!({"name": name, "polynomial": text, "degree": degree, "grading_degree": element.grading_degree[..]});
            json::merge(known, self.values_json(element))
        });
        json::merge(
            self.statement.json(),
            json!({"minimal": self.basis.is_minimal, "basis": elements.collect::<Value>(), "relations": self.relations()}),
        )
    }

    fn page(&self) -> Page {
        let mut page = self.statement.page(self.title());
        let rows = self.basis.elements.iter().zip(self.names()).map(|(element, name)| {
            let (text, degree) =
                (self.statement.ring.format(&element.polynomial), element.polynomial.degree());
            vec![
                Cell::Formula(name),
                Cell::words(degree),
                Cell::tuple(&element.grading_degree),
                self.values_cell(element),
                Cell::Formula(text),
            ]
        });
        let values = if self.statement.ordering().is_some() { "leading monomial" } else { "values" };
        page.table("Elements", &["name", "degree", "grading", values, "polynomial"], rows.collect());
        if let Some(relations) = self.relations() {
            page.list("Relations", relations.into_iter().map(Cell::Formula));
        }
        if self.is_complete {
            page.paragraph(self.proof());
        }
        page
    }

    fn script(&self) -> Option<Script> {
        let (mut script, elements) = (self.statement.script(&self.title()), &self.basis.elements);
        script.polynomials =
            Some(elements.iter().map(|element| self.statement.ring.format(&element.polynomial)).collect());
        let grading = Grading::new(
            self.statement.grading.group().clone(),
            elements.iter().map(|element| &element.grading_degree),
        );
        script.presentation = grading.ok().map(|grading| Presentation {
            variables: self.names(),
            grading,
            relations: self.relations(),
            elements: Vec::new(),
        });
        Some(script)
    }
}
