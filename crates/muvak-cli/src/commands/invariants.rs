//! `muvak invariants`.

use std::path::Path;

use muvak_field::CyclotomicField;
use muvak_invariants::{InvariantRing, MatrixGroup};
use muvak_poly::{AbelianGroup, Grading, PolynomialRing};
use serde_json::{Value, json};

use super::group::{GroupSummary, Series};
use super::{Task, printed};
use crate::arguments::{Invariants, Options};
use crate::failure::{Failure, Result};
use crate::input::group::{GroupInput, Purpose};
use crate::output::{Answer, Cell, Page, Presentation, Report, Script, Shortfall, json};
use crate::watch;

struct InvariantsReport {
    group: MatrixGroup,
    ring: InvariantRing,
    /// The ring with a variable for each generator.
    ambient: PolynomialRing<CyclotomicField>,
    /// By the total degree and then, for \[G,G\], the character.
    grading: Grading,
    relations: Option<Vec<String>>,
    is_derived: bool,
    has_all_generators: bool,
}

impl Task for Invariants {
    fn format(&self) -> &'static str {
        "muvak-invariants/1"
    }

    fn input(&self) -> &Path {
        &self.input
    }

    fn run(&self, options: &Options) -> Result<Answer> {
        let input = GroupInput::open(&self.input, options.max_file_size)?;
        let budget = watch::start(options)?;
        let group = input.group(&self.group, Purpose::Invariants, &budget)?;
        watch::input_is_read();
        let outcome =
            if self.derived { group.derived_invariants(&budget) } else { group.invariants(&budget) };
        let outcome = outcome?;
        let wants_relations = self.relations && outcome.is_complete();
        let found =
            wants_relations.then(|| muvak_cox::invariant_relations(&outcome, &budget.without_max_degree()));
        let (ring, mut shortfall) = Shortfall::split(outcome);
        let ambient = PolynomialRing::numbered(ring.ring().field().clone(), 'X', ring.generators().len());
        let (has_all_generators, mut relations) = (shortfall.is_none(), None);
        if let Some(found) = found {
            match found {
                Ok(found) => {
                    relations = Some(found.iter().map(|h| ambient.format(&ambient.normalize(h))).collect())
                }
                Err(stop) => {
                    let top = ring.generators().iter().map(|f| f.degree()).max();
                    shortfall =
                        Some(Shortfall { stop, whole_to_degree: top.and_then(|top| top.try_into().ok()) });
                }
            }
        }
        let (grading, is_derived) = (coarse_grading(&ring)?, self.derived);
        let report =
            InvariantsReport { group, ring, ambient, grading, relations, is_derived, has_all_generators };
        Ok(Answer::new(report, shortfall))
    }
}

/// The library's grading begins with a degree for each block of variables, and these add up to the total one.
fn coarse_grading(ring: &InvariantRing) -> Result<Grading> {
    let (blocks, fine) = (ring.blocks().len(), ring.grading());
    let moduli = [0].into_iter().chain(fine.group().moduli()[blocks..].iter().copied());
    let degrees =
        fine.degrees().iter().map(|degree| [&[degree[..blocks].iter().sum()], &degree[blocks..]].concat());
    AbelianGroup::new(moduli).and_then(|group| Grading::new(group, degrees)).map_err(Failure::new)
}

impl InvariantsReport {
    fn title(&self) -> &'static str {
        if self.is_derived {
            "Invariants of $[G,G]$, graded by the characters of $G$"
        } else {
            "Invariants of $G$"
        }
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

impl Report for InvariantsReport {
    fn json(&self) -> Value {
        let generators = self.generators().map(|(name, degree, character, text)| {
            let generator = json!({"name": name, "polynomial": text, "degree": degree});
            if self.is_derived { json::merge(generator, json!({"character": character})) } else { generator }
        });
        json!({
            "field": self.ambient.field().to_string(),
            "variables": self.ring.ring().names(),
            "group": GroupSummary(&self.group).json(),
            "derived": self.is_derived,
            "character_group": {"moduli": self.group.character_group().moduli()},
            "molien_series": Series::new(self.ring.hilbert_series()).json(),
            "generators": generators.collect::<Value>(),
            "relations": self.relations,
        })
    }

    fn page(&self) -> Page {
        let mut page = Page::new(self.title());
        GroupSummary(&self.group).introduce(&mut page, self.ring.ring());
        if self.is_derived {
            page.fact("Characters", Cell::group(self.group.character_group()));
        }
        page.fact("Molien series", Series::new(self.ring.hilbert_series()).cell());
        GroupSummary(&self.group).list_generators(&mut page);
        let generators = self.generators().map(|(name, degree, character, text)| {
            vec![Cell::formula(name), Cell::words(degree), Cell::tuple(character), Cell::Formula(text)]
        });
        page.table("Generators", &["name", "degree", "character", "polynomial"], generators.collect());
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
                "Proved, exactly and in characteristic 0: the $X$ generate the ring{relations}. \
                 That none can be left out is proved modulo a prime."
            ));
        }
        page
    }

    fn script(&self) -> Option<Script> {
        let mut script = Script::new(self.title(), self.ring.ring());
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
