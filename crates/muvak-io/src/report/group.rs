//! The description of a group, and what other results say about theirs.

use muvak_budget::Stop;
use muvak_field::{CyclotomicField, Field, Matrix};
use muvak_groebner::HilbertSeries;
use muvak_invariants::{ConjugacyClass, MatrixGroup, Singularities};
use muvak_poly::{AbelianGroup, PolynomialRing};
use serde_json::{Value, json};

use super::Report;
use super::body::{Body, Shortfall};
use crate::ResultKind;
use crate::output::{Cell, Page, PrintedRing, Script, json};

const TITLE: &str = "A finite subgroup $G$ of $GL(V)$";

struct GroupReport {
    group: MatrixGroup,
    molien_series: Option<Series>,
    singularities: Option<Singularities>,
}

/// The order and the generators, with which every result about a group begins.
pub(crate) struct GroupSummary<'a>(pub(crate) &'a MatrixGroup);

/// A series N(t)/∏(1 − tᵈ).
pub(super) struct Series {
    numerator: String,
    degrees: Vec<i64>,
}

impl Report {
    /// A group, with what [`MatrixGroup::molien_series`] and [`MatrixGroup::singularities`] gave for it.
    pub fn group(
        group: MatrixGroup,
        series: Result<HilbertSeries, Stop>,
        singularities: Result<Singularities, Stop>,
    ) -> Self {
        let stop = series.as_ref().err().copied().or(singularities.err());
        let (molien_series, singularities) = (series.as_ref().ok().map(Series::new), singularities.ok());
        let shortfall = stop.map(|stop| Shortfall { stop, whole_to_degree: None });
        Self::new(ResultKind::Group, Box::new(GroupReport { group, molien_series, singularities }), shortfall)
    }
}

/// For a subgroup of SL(V).
pub(super) fn minimal_model_class_group(group: &MatrixGroup) -> AbelianGroup {
    AbelianGroup::free(group.junior_classes().count()).times(&group.minimal_model_torsion())
}

impl GroupSummary<'_> {
    pub(crate) fn matrices(&self) -> Vec<Matrix<String>> {
        self.0.generators().iter().map(|g| g.map(|a| self.0.field().format(a))).collect()
    }

    pub(crate) fn json(&self) -> Value {
        json!({"order": self.0.order(), "generators": self.matrices().iter().map(json::matrix).collect::<Value>()})
    }

    pub(super) fn introduce(&self, page: &mut Page, ring: &PolynomialRing<CyclotomicField>) {
        page.fact("Order of $G$", Cell::words(self.0.order()));
        page.fact("Coordinates", Cell::formula(ring.names().join(", ")));
        page.fact("Field", Cell::field(&PrintedRing::of(ring)));
    }

    pub(super) fn list_generators(&self, page: &mut Page) {
        page.list("Generators of $G$", self.matrices().into_iter().map(Cell::Matrix));
    }
}

impl Series {
    /// The numerator is written from the lowest degree up, as is the custom for series.
    pub(super) fn new(series: &HilbertSeries) -> Self {
        let ring = PolynomialRing::rational(["t"]).expect("the name is an identifier");
        let term = |degree: i64, a| ring.sum_of_terms([([degree as u32], ring.field().big_integer(a))]);
        let terms: Vec<String> =
            series.numerator().map(|(degree, a)| ring.format(&term(degree[0], a))).collect();
        let degrees = series.denominator().iter().map(|degree| degree[0]).collect();
        Self { numerator: terms.join(" + ").replace("+ -", "- "), degrees }
    }

    pub(super) fn json(&self) -> Value {
        json!({"numerator": self.numerator, "denominator_degrees": self.degrees})
    }

    pub(super) fn cell(&self) -> Cell {
        let power = |base: &str, k: i64| if k == 1 { base.into() } else { format!("{base}^{k}") };
        let factor = |run: &[i64]| power(&format!("(1 - {})", power("t", run[0])), run.len() as i64);
        let factors: Vec<String> = self.degrees.chunk_by(|a, b| a == b).map(factor).collect();
        Cell::Quotient(self.numerator.clone(), factors.join("*"))
    }
}

impl GroupReport {
    fn ring(&self) -> PolynomialRing<CyclotomicField> {
        PolynomialRing::numbered(self.group.field().clone(), 'x', self.group.dimension())
    }

    fn minimal_model_class_group(&self) -> Option<AbelianGroup> {
        self.group.check_special_linear().ok().map(|()| minimal_model_class_group(&self.group))
    }

    fn junior_elements(&self) -> impl Iterator<Item = (&ConjugacyClass, Matrix<String>)> {
        let matrix = |class| self.group.representative(class).map(|a| self.group.field().format(a));
        self.group.junior_classes().map(move |class| (class, matrix(class)))
    }

    /// One word, and more for people.
    fn singularities(&self) -> Option<(&'static str, &'static str)> {
        self.singularities.map(|kind| match kind {
            Singularities::Smooth => ("smooth", "none"),
            Singularities::Terminal => ("terminal", "terminal"),
            Singularities::Canonical => ("canonical", "canonical, not terminal"),
            _ => ("not-canonical", "not canonical"),
        })
    }
}

impl Body for GroupReport {
    fn json(&self) -> Value {
        let group = &self.group;
        let classes = group.classes().iter().map(|class| {
            json!({"order": class.order(), "size": class.size(), "weights": class.weights(), "age": class.age().to_string()})
        });
        let juniors = self
            .junior_elements()
            .map(|(class, g)| json!({"order": class.order(), "element": json::matrix(&g)}));
        let moduli = |group: AbelianGroup| json!({"moduli": group.moduli()});
        json!({
            "field": group.field().to_string(),
            "variables": self.ring().names(),
            "group": GroupSummary(group).json(),
            "special_linear": group.check_special_linear().is_ok(),
            "derived_order": group.derived_order(),
            "character_group": moduli(group.character_group().clone()),
            "quotient_class_group": moduli(group.quotient_class_group()),
            "class_group": self.minimal_model_class_group().map(moduli),
            "singularities": self.singularities().map(|(word, _)| word),
            "molien_series": self.molien_series.as_ref().map(Series::json),
            "classes": classes.collect::<Value>(),
            "junior_classes": juniors.collect::<Value>(),
        })
    }

    fn page(&self) -> Page {
        let (mut page, group) = (Page::new(TITLE), &self.group);
        GroupSummary(group).introduce(&mut page, &self.ring());
        page.fact("In $SL(V)$", Cell::words(if group.check_special_linear().is_ok() { "yes" } else { "no" }));
        page.fact("Order of $[G,G]$", Cell::words(group.derived_order()));
        page.fact("Characters", Cell::group(group.character_group()));
        page.fact("Class group of $V/G$", Cell::group(&group.quotient_class_group()));
        if let Some(class_group) = self.minimal_model_class_group() {
            page.fact("Class group of a minimal model", Cell::group(&class_group));
        }
        if let Some((_, words)) = self.singularities() {
            page.fact("Singularities of $V/G$", Cell::words(words));
        }
        if let Some(series) = &self.molien_series {
            page.fact("Molien series", series.cell());
        }
        GroupSummary(group).list_generators(&mut page);
        let classes = group.classes().iter().map(|class| {
            vec![
                Cell::words(class.order()),
                Cell::words(class.size()),
                Cell::formula(class.age()),
                Cell::tuple(&class.weights()),
            ]
        });
        page.table("Conjugacy classes", &["order", "size", "age", "weights"], classes.collect());
        let juniors = self.junior_elements().map(|(class, g)| {
            vec![Cell::words(class.order()), Cell::tuple(&class.weights()), Cell::Matrix(g)]
        });
        page.table("Junior classes", &["order", "weights", "element"], juniors.collect());
        page
    }

    fn script(&self) -> Option<Script> {
        let mut script = Script::new(TITLE, &PrintedRing::of(&self.ring()))?;
        script.matrices = GroupSummary(&self.group).matrices();
        Some(script)
    }
}
