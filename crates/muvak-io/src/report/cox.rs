//! The Cox ring of a minimal model.

use muvak_budget::Outcome;
use muvak_cox::{CoxRing, MatrixGroup};
use muvak_field::{Field, Matrix};
use serde_json::{Value, json};

use super::Report;
use super::body::{Body, Shortfall};
use super::group::{self, GroupSummary};
use crate::ResultKind;
use crate::output::{Cell, Page, Presentation, PrintedRing, Script, json, printed};

const TITLE: &str = "Cox ring of a minimal model of $V/G$";

struct CoxReport {
    group: MatrixGroup,
    ring: CoxRing,
    is_complete: bool,
}

impl Report {
    /// The Cox ring that was computed for `group`.
    pub fn cox(group: MatrixGroup, outcome: Outcome<CoxRing>) -> Self {
        let (ring, shortfall) = Shortfall::split(outcome);
        let body = CoxReport { group, ring, is_complete: shortfall.is_none() };
        Self::new(ResultKind::Cox, Box::new(body), shortfall)
    }
}

impl CoxReport {
    fn names(&self) -> (&[String], &[String]) {
        self.ring.ambient_ring().names().split_at(self.ring.generators().len())
    }

    fn polynomials(&self) -> Vec<String> {
        self.ring.generators().iter().map(|f| self.ring.coordinate_ring().format(&f.polynomial)).collect()
    }

    fn relations(&self) -> Vec<String> {
        printed(self.ring.ambient_ring(), self.ring.relations())
    }

    fn junior_elements(&self) -> impl Iterator<Item = (u32, Matrix<String>)> {
        let format = |a: &_| self.ring.field().format(a);
        self.ring.divisors().iter().map(move |divisor| (divisor.order, divisor.element.map(format)))
    }

    /// The class of a variable. The classes in a partial result need not generate the class group, so
    /// they have no coordinates in it yet.
    fn class(&self, variable: usize) -> Cell {
        Cell::tuple(if self.is_complete { &self.ring.grading().degrees()[variable] } else { &[] })
    }
}

impl Body for CoxReport {
    fn json(&self) -> Value {
        let (names, exceptional) = self.names();
        let valuations =
            self.junior_elements().map(|(order, g)| json!({"order": order, "element": json::matrix(&g)}));
        let generators = names.iter().zip(self.polynomials()).zip(self.ring.generators()).map(
            |((name, text), f)| json!({"name": name, "polynomial": text, "degree": f.degree, "values": f.values}),
        );
        let class_group = match self.is_complete {
            true => json::grading(self.ring.grading()),
            false => json!({"moduli": group::minimal_model_class_group(&self.group).moduli()}),
        };
        json!({
            "field": self.ring.field().to_string(),
            "variables": self.ring.coordinate_ring().names(),
            "group": GroupSummary(&self.group).json(),
            "valuations": valuations.collect::<Value>(),
            "generators": generators.collect::<Value>(),
            "exceptional": exceptional,
            "class_group": class_group,
            "relations": self.relations(),
        })
    }

    fn elements(&self) -> usize {
        self.ring.generators().len()
    }

    fn assumptions(&self) -> Vec<String> {
        self.ring.assumptions().to_vec()
    }

    fn page(&self) -> Page {
        let (mut page, (names, exceptional)) = (Page::new(TITLE), self.names());
        GroupSummary(&self.group).introduce(&mut page, self.ring.coordinate_ring());
        let partial = group::minimal_model_class_group(&self.group);
        page.fact(
            "Class group",
            Cell::group(if self.is_complete { self.ring.grading().group() } else { &partial }),
        );
        GroupSummary(&self.group).list_generators(&mut page);
        let divisors =
            exceptional.iter().zip(self.junior_elements()).enumerate().map(|(i, (name, (order, g)))| {
                vec![Cell::formula(name), Cell::words(order), self.class(names.len() + i), Cell::Matrix(g)]
            });
        page.table("Exceptional divisors", &["name", "order", "class", "junior element"], divisors.collect());
        let generators =
            self.ring.generators().iter().zip(self.polynomials()).enumerate().map(|(j, (f, text))| {
                vec![
                    Cell::formula(&names[j]),
                    Cell::words(f.degree),
                    Cell::tuple(&f.values),
                    self.class(j),
                    Cell::Formula(text),
                ]
            });
        page.table("Generators", &["name", "degree", "values", "class", "polynomial"], generators.collect());
        if self.is_complete {
            page.list("Relations", self.relations().into_iter().map(Cell::Formula));
            page.paragraph(
                "Proved, exactly and in characteristic 0: the $X$ and the $S$ generate the Cox ring, and the \
                 relations hold and generate all others.",
            );
        }
        page
    }

    fn script(&self) -> Option<Script> {
        let mut script = Script::new(TITLE, &PrintedRing::of(self.ring.coordinate_ring()))?;
        script.matrices = GroupSummary(&self.group).matrices();
        script.polynomials = Some(self.polynomials());
        script.presentation = Some(Presentation {
            variables: self.ring.ambient_ring().names().to_vec(),
            grading: self.ring.grading().clone(),
            relations: self.is_complete.then(|| self.relations()),
            elements: Vec::new(),
        });
        Some(script)
    }
}
