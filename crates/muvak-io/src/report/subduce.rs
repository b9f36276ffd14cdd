//! A subduction.

use muvak_bases::{Problem, Subduction};
use muvak_budget::Outcome;
use muvak_field::Field;
use muvak_poly::Polynomial;
use serde_json::{Value, json};

use super::Report;
use super::body::{Body, Shortfall};
use super::statement::PrintedProblem;
use crate::output::{Cell, Page, Presentation, Script, json};
use crate::{ResultKind, Statement};

const TITLE: &str = "Subduction";

struct SubductionReport {
    statement: PrintedProblem,
    assumptions: Vec<String>,
    /// f, h and r.
    printed: [String; 3],
    /// Whether it has ended, with a remainder.
    is_stuck: bool,
}

impl Report {
    /// The answer of [`Problem::subduce`] for `f`, in the `problem` of this `statement`.
    pub fn subduction<F: Field>(
        statement: &Statement<F>,
        problem: &Problem<F>,
        f: &Polynomial<F::Element>,
        outcome: Outcome<Subduction<F::Element>>,
    ) -> Self {
        let (Subduction { expression, remainder, .. }, shortfall) = Shortfall::split(outcome);
        let (ring, statement) = (&statement.ring, PrintedProblem::of(statement));
        let h = statement.in_symbols(ring.field(), statement.generators.len(), &[expression]).remove(0);
        let (printed, is_stuck) =
            ([ring.format(f), h, ring.format(&remainder)], shortfall.is_none() && !remainder.is_zero());
        SubductionReport { statement, assumptions: problem.assumptions(), printed, is_stuck }
            .into_report(shortfall)
    }
}

impl SubductionReport {
    fn into_report(self, shortfall: Option<Shortfall>) -> Report {
        Report::new(ResultKind::Subduction, Box::new(self), shortfall)
    }
}

impl Body for SubductionReport {
    fn json(&self) -> Value {
        let [f, h, r] = self.printed.clone();
        json::merge(
            self.statement.json(),
            json!({"names": self.statement.names(), "polynomial": f, "h": h, "remainder": r}),
        )
    }

    fn assumptions(&self) -> Vec<String> {
        self.assumptions.clone()
    }

    fn page(&self) -> Page {
        let mut page = self.statement.page(TITLE);
        self.statement.list_generators(&mut page);
        for (label, text) in ["$f$", "$h$", "$r$"].into_iter().zip(self.printed.clone()) {
            page.fact(label, Cell::Formula(text));
        }
        let end = if self.is_stuck {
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
        let (mut script, [f, h, r]) = (self.statement.script(TITLE)?, self.printed.clone());
        script.polynomials = Some(self.statement.generators.clone());
        script.elements = vec![("fPoly", f), ("rPoly", r)];
        script.presentation = Some(Presentation {
            variables: self.statement.names(),
            grading: self.statement.grading.clone(),
            relations: None,
            elements: vec![("hPoly", h)],
        });
        Some(script)
    }
}
