//! A ring of invariants.

use muvak_budget::{Outcome, Stop};
use muvak_field::{Cyclotomic, CyclotomicField};
use muvak_invariants::{InvariantRing, MatrixGroup};
use muvak_poly::{AbelianGroup, Grading, Polynomial, PolynomialRing};
use serde_json::{Value, json};

use super::Report;
use super::body::{Body, Shortfall};
use super::group::{GroupSummary, Series};
use crate::ResultKind;
use crate::error::{Error, Result};
use crate::output::{Cell, Page, Presentation, PrintedRing, Script, json, printed};

/// Which of a group's rings of invariants is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RingOfInvariants {
    /// That of [`MatrixGroup::invariants`].
    OfGroup,
    /// That of [`MatrixGroup::derived_invariants`].
    OfDerivedSubgroup,
    /// That of [`MatrixGroup::quotient_cox_ring`].
    CoxRingOfQuotient,
}

struct InvariantsReport {
    group: MatrixGroup,
    ring: InvariantRing,
    /// The ring with a variable for each generator.
    ambient: PolynomialRing<CyclotomicField>,
    /// By the total degree and then the character, if there is one.
    grading: Grading,
    relations: Option<Vec<String>>,
    which: RingOfInvariants,
    has_all_generators: bool,
    assumptions: Vec<String>,
}

impl Report {
    /// A ring of invariants of `group` and, if they were asked for, what
    /// [`invariant_relations`](muvak_cox::invariant_relations) gave for it, with its
    /// [`invariant_assumptions`](muvak_cox::invariant_assumptions).
    ///
    /// # Errors
    /// If a degree is too large for a grading.
    pub fn invariants(
        group: MatrixGroup,
        which: RingOfInvariants,
        outcome: Outcome<InvariantRing>,
        relations: Option<Result<Vec<Polynomial<Cyclotomic>>, Stop>>,
        assumptions: Vec<String>,
    ) -> Result<Self> {
        let (ring, mut shortfall) = Shortfall::split(outcome);
        let ambient = PolynomialRing::numbered(ring.ring().field().clone(), 'X', ring.generators().len());
        let has_all_generators = shortfall.is_none();
        if let (Some(&Err(stop)), true) = (relations.as_ref(), has_all_generators) {
            let top = ring.generators().iter().map(|f| f.degree()).max();
            shortfall = Some(Shortfall { stop, whole_to_degree: top.and_then(|top| top.try_into().ok()) });
        }
        let print = |found: Vec<_>| found.iter().map(|h| ambient.format(&ambient.normalize(h))).collect();
        let (relations, grading) = (relations.and_then(Result::ok).map(print), coarse_grading(&ring)?);
        let body = InvariantsReport {
            group,
            ring,
            ambient,
            grading,
            relations,
            which,
            has_all_generators,
            assumptions,
        };
        Ok(Self::new(ResultKind::Invariants, Box::new(body), shortfall))
    }
}

/// The library's grading begins with a degree for each block of variables, and these add up to the total one.
fn coarse_grading(ring: &InvariantRing) -> Result<Grading> {
    let (blocks, fine) = (ring.blocks().len(), ring.grading());
    let moduli = [0].into_iter().chain(fine.group().moduli()[blocks..].iter().copied());
    let degrees =
        fine.degrees().iter().map(|degree| [&[degree[..blocks].iter().sum()], &degree[blocks..]].concat());
    AbelianGroup::new(moduli).and_then(|group| Grading::new(group, degrees)).map_err(Error::new)
}

impl InvariantsReport {
    fn is_derived(&self) -> bool {
        self.which == RingOfInvariants::OfDerivedSubgroup
    }

    fn title(&self) -> &'static str {
        match self.which {
            RingOfInvariants::OfGroup => "Invariants of $G$",
            RingOfInvariants::OfDerivedSubgroup => "Invariants of $[G,G]$, graded by the characters of $G$",
            RingOfInvariants::CoxRingOfQuotient => "Cox ring of $V/G$",
        }
    }

    /// The group of the characters that grade the Cox ring.
    fn class_group(&self) -> Option<AbelianGroup> {
        (self.which == RingOfInvariants::CoxRingOfQuotient).then(|| self.group.quotient_class_group())
    }

    fn polynomials(&self) -> Vec<String> {
        printed(self.ring.ring(), self.ring.generators())
    }

    /// The name, the degree, the character and the polynomial of each.
    fn generators(&self) -> impl Iterator<Item = (&String, i64, &[i64], String)> {
        let rows = self.ambient.names().iter().zip(self.grading.degrees()).zip(self.polynomials());
        rows.map(|((name, degree), text)| (name, degree[0], &degree[1..], text))
    }
}

impl Body for InvariantsReport {
    fn json(&self) -> Value {
        let generators = self.generators().map(|(name, degree, character, text)| {
            let generator = json!({"name": name, "polynomial": text, "degree": degree});
            if self.is_derived() {
                json::merge(generator, json!({"character": character}))
            } else {
                generator
            }
        });
        let classes: Vec<&[i64]> = self.grading.degrees().iter().map(|degree| &degree[1..]).collect();
        json!({
            "field": self.ambient.field().to_string(),
            "variables": self.ring.ring().names(),
            "group": GroupSummary(&self.group).json(),
            "derived": self.is_derived(),
            "cox": self.which == RingOfInvariants::CoxRingOfQuotient,
            "class_group": self.class_group().map(|group| json!({"moduli": group.moduli(), "degrees": classes})),
            "character_group": {"moduli": self.group.character_group().moduli()},
            "molien_series": Series::new(self.ring.hilbert_series()).json(),
            "generators": generators.collect::<Value>(),
            "relations": self.relations,
        })
    }

    fn assumptions(&self) -> Vec<String> {
        self.assumptions.clone()
    }

    fn page(&self) -> Page {
        let mut page = Page::new(self.title());
        GroupSummary(&self.group).introduce(&mut page, self.ring.ring());
        if self.is_derived() {
            page.fact("Characters", Cell::group(self.group.character_group()));
        }
        if let Some(group) = self.class_group() {
            page.fact("Class group", Cell::group(&group));
        }
        page.fact("Molien series", Series::new(self.ring.hilbert_series()).cell());
        GroupSummary(&self.group).list_generators(&mut page);
        let generators = self.generators().map(|(name, degree, character, text)| {
            vec![Cell::formula(name), Cell::words(degree), Cell::tuple(character), Cell::Formula(text)]
        });
        let graded_by = if self.is_derived() { "character" } else { "class" };
        page.table("Generators", &["name", "degree", graded_by, "polynomial"], generators.collect());
        if let Some(relations) = &self.relations {
            page.list("Relations", relations.iter().map(Cell::formula));
        }
        if self.has_all_generators {
            let relations = if self.relations.is_some() {
                ", and the relations hold and generate all others"
            } else {
                ""
            };
            page.paragraph(format!(
                "Proved, exactly and in characteristic 0: the $X$ generate the ring{relations}."
            ));
        }
        page
    }

    fn script(&self) -> Option<Script> {
        let mut script = Script::new(self.title(), &PrintedRing::of(self.ring.ring()))?;
        script.matrices = GroupSummary(&self.group).matrices();
        script.polynomials = Some(self.polynomials());
        script.presentation = Some(Presentation {
            variables: self.ambient.names().to_vec(),
            grading: self.grading.clone(),
            relations: self.relations.clone(),
            elements: Vec::new(),
        });
        Some(script)
    }
}
