//! `muvak cox`, for one group.

use std::path::Path;

use muvak_budget::Budget;
use muvak_cox::{CoxRing, MatrixGroup};
use muvak_field::{Field, Matrix};
use serde_json::{Value, json};

use super::group::{self, GroupSummary};
use super::{Task, printed};
use crate::arguments::{Cox, Options};
use crate::failure::Result;
use crate::input::Source;
use crate::input::group::{GroupInput, Purpose};
use crate::input::saved::{COX_FORMAT, Reach, SavedCox};
use crate::output::{Answer, Cell, Page, Presentation, Report, Script, Shortfall, json};
use crate::watch;

const TITLE: &str = "Cox ring of a minimal model of $V/G$";

struct CoxReport {
    group: MatrixGroup,
    ring: CoxRing,
    is_complete: bool,
}

impl Task for Cox {
    fn format(&self) -> &'static str {
        COX_FORMAT
    }

    fn input(&self) -> &Path {
        &self.inputs[0]
    }

    fn resumed(&self) -> Option<&Path> {
        self.resume.as_deref()
    }

    fn run(&self, options: &Options) -> Result<Answer> {
        let input = GroupInput::open(&self.inputs[0], options.max_file_size)?;
        let source =
            self.resume.as_ref().map(|path| Source::read(path, options.max_file_size)).transpose()?;
        let budget = watch::start(options)?;
        let root = source.as_ref().map(Source::tree).transpose()?;
        let saved = root.as_ref().map(SavedCox::open).transpose()?;
        let group = input.group(&self.group, Purpose::Cox, &budget)?;
        if let (Some(root), Some(saved)) = (&root, saved)
            && !saved.is_empty()?
            && !saved.belongs_to(&group, &self.group.limits.to_limits(), &budget)?
        {
            let failure = root.error("this result is for another group, or for other coordinates");
            return Err(failure.advise("give the same GROUP, `--double` and `--transpose` as before"));
        }
        compute(group, saved, self, &budget)
    }
}

/// `saved` belongs to `group`, or is empty.
pub(crate) fn compute(
    group: MatrixGroup,
    saved: Option<SavedCox>,
    arguments: &Cox,
    budget: &Budget,
) -> Result<Answer> {
    let mut options = muvak_cox::Options::default();
    if let Some(algorithm) = arguments.algorithm {
        options = options.with_algorithm(algorithm.into());
    }
    let earlier = saved.map_or(Ok(Reach::default()), SavedCox::reach)?;
    if let Some(saved) = saved
        && !saved.is_empty()?
    {
        let ring = saved.ring()?;
        let generators = saved.polynomials(&ring, budget)?;

        options = options.resuming_from(ring.field(), generators);
    }
    watch::input_is_read();
    let (ring, shortfall) = Shortfall::split(CoxRing::compute(&group, &options, budget)?);
    let is_setback = Reach::new(ring.generators().len(), shortfall).is_behind(earlier);
    Ok(Answer::new(CoxReport { group, ring, is_complete: shortfall.is_none() }, shortfall)
        .setback(is_setback))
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

    fn elements(&self) -> impl Iterator<Item = (u32, Matrix<String>)> {
        let format = |a: &_| self.ring.field().format(a);
        self.ring.divisors().iter().map(move |divisor| (divisor.order, divisor.element.map(format)))
    }

    /// The class of a variable. The classes in a partial result need not generate the class group, so
    /// they have no coordinates in it yet.
    fn class(&self, variable: usize) -> Cell {
        Cell::tuple(if self.is_complete { &self.ring.grading().degrees()[variable] } else { &[] })
    }
}

impl Report for CoxReport {
    fn json(&self) -> Value {
        let (names, exceptional) = self.names();
        let valuations =
            self.elements().map(|(order, g)| json!({"order": order, "element": json::matrix(&g)}));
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

    fn page(&self) -> Page {
        let (mut page, (names, exceptional)) = (Page::new(TITLE), self.names());
        GroupSummary(&self.group).introduce(&mut page, self.ring.coordinate_ring());
        let partial = group::minimal_model_class_group(&self.group);
        page.fact(
            "Class group",
            Cell::group(if self.is_complete { self.ring.grading().group() } else { &partial }),
        );
        GroupSummary(&self.group).list_generators(&mut page);
        let divisors = exceptional.iter().zip(self.elements()).enumerate().map(|(i, (name, (order, g)))| {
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
                 relations hold and generate all others. That no generator or relation can be left out is \
                 proved modulo a prime.",
            );
        }
        page
    }

    fn script(&self) -> Option<Script> {
        let mut script = Script::new(TITLE, self.ring.coordinate_ring());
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
