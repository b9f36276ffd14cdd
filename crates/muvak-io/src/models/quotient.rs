//! From a group or a saved Cox ring to the report on its models.

use muvak_budget::{Budget, Outcome};
use muvak_cox::{CoxRing, MatrixGroup};
use muvak_models::{ModelsError, PartsError, Shard};

use super::findings::Findings;
use super::options::{At, ModelsOptions, Question, Trust};
use super::part;
use super::ring::{Ring, damaged};
use super::survey::{DRAWN_RANK, survey};
use crate::error::{Error, Result};
use crate::input::{Node, group_at, read_tree};
use crate::report::Shortfall;
use crate::{GroupOptions, Reading, Report, ResultKind, Saved, Source};

/// V/G, given by its group, and perhaps with a saved Cox ring.
#[derive(Debug)]
pub struct Quotient {
    group: MatrixGroup,
    ring: Option<Saved>,
}

/// A Cox ring as a result, which is turned into JSON only if it has to be kept.
enum Origin {
    Saved(Saved),
    Computed(Box<Outcome<CoxRing>>),
}

impl Quotient {
    /// The quotient by a subgroup of SL(V), whose Cox ring is yet to be computed.
    pub fn of(group: MatrixGroup) -> Self {
        Self { group, ring: None }
    }

    /// Reads a saved Cox ring, or else a group as [`read_group`](crate::read_group) does.
    ///
    /// # Errors
    /// As that function. Also for a partial ring, a ring with options that would change its group, and a
    /// part of a count, which is more likely meant to be resumed or added up.
    pub fn read(source: &Source, options: &GroupOptions, budget: &Budget) -> Result<Self> {
        Ok(Self::read_with_reading(source, options, budget)?.0)
    }

    /// The same, with how the group was understood.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn read_with_reading(
        source: &Source,
        options: &GroupOptions,
        budget: &Budget,
    ) -> Result<(Self, Reading)> {
        let root = read_tree(source)?;
        let key = |key| root.as_table().and_then(|table| table.get(key));
        let is = |kind: ResultKind| key("format").and_then(Node::as_text) == Some(kind.format_name());
        if let Some(part) = key("part").filter(|_| is(ResultKind::Models)) {
            let error = part.error("this is a part of a count, and neither a group nor a Cox ring");
            return Err(error.advise("`--sum` adds up shards, and `--resume` goes on with a stopped count"));
        }
        if !is(ResultKind::Cox) {
            return group_at(&root, options, budget).map(|(group, reading)| (Self::of(group), reading));
        }
        let ring = Saved::at(root, &[ResultKind::Cox])?;
        if !ring.is_complete()? {
            let error = ring
                .table()
                .require("complete")?
                .error("this Cox ring is not complete, so it gives no models");
            return Err(error.advise("finish it with `muvak cox GROUP --resume FILE`"));
        }
        if options.transpose || options.double == Some(true) {
            return Err(Error::new(
                "`--double` and `--transpose` would change the group of this saved Cox ring",
            ));
        }
        let (group, reading) = group_at(ring.root(), options, budget)?;
        Ok((Self { group, ring: Some(ring) }, reading))
    }

    /// The group.
    pub fn group(&self) -> &MatrixGroup {
        &self.group
    }

    /// Answers a question about the minimal models. A stop gives a partial report, which can be saved
    /// and then be the `earlier` result, for the same group, of another call.
    ///
    /// # Errors
    /// If the question does not fit the group or has too large an answer, or if a saved ring or the
    /// earlier result is damaged or does not fit.
    pub fn models(self, options: &ModelsOptions, earlier: Option<&Saved>, budget: &Budget) -> Result<Report> {
        self.check_lengths(&options.question)?;
        let (mut findings, mut origin) = (Findings::new(&self.group), None);
        if let Some(earlier) = earlier {
            take_over_count(earlier, &options.question, &mut findings)?;
        }
        let needs_ring_to_resume = self.ring.is_none();
        let Self { group, ring } = self;
        let checkpoint = options.snapshots.begin(earlier, || findings.interim_json())?;
        let computing = muvak_cox::Options::default().with_checkpoint(&checkpoint);
        let end = find_ring(&group, ring, earlier, (options.trust, computing), &mut origin, budget).and_then(
            |ring| {
                let end = survey(&group, ring, options, &mut findings, &budget.without_max_degree());
                end.map_err(|error| explain(error, origin.as_ref(), earlier, &options.question))
            },
        );
        let stop = end.err().map(|error| error.stop().ok_or(error)).transpose()?;
        findings.is_complete = stop.is_none();
        if findings.model.is_some() || stop.is_some() && needs_ring_to_resume {
            findings.ring_as_saved = origin.map(|origin| match origin {
                Origin::Saved(saved) => saved.root().to_json(),
                Origin::Computed(outcome) => {
                    findings.set_valuations(outcome.found().field(), outcome.found().divisors());
                    Report::of_cox(&group, &outcome).json()
                }
            });
        }
        let shortfall = stop.map(|stop| Shortfall { stop, whole_to_degree: None });
        let report = Report::new(ResultKind::Models, Box::new(findings), shortfall);
        Ok(if needs_ring_to_resume { options.snapshots.attach(report) } else { report })
    }

    /// A mistyped class is refused before hours go into the Cox ring.
    fn check_lengths(&self, question: &Question) -> Result<()> {
        let expected = self.group.junior_classes().count();
        let classes = match question {
            Question::At(At::Class(class)) => std::slice::from_ref(class),
            Question::Slice(basis) if basis.len() != DRAWN_RANK => {
                return Err(Error::new(format!(
                    "a slice is spanned by {DRAWN_RANK} classes, and not by {}",
                    basis.len()
                )));
            }
            Question::Slice(basis) => basis,
            _ => &[],
        };
        match classes.iter().map(Vec::len).find(|&found| found != expected) {
            Some(found) => Err(Error::new(ModelsError::Length { expected, found })),
            None => Ok(()),
        }
    }
}

/// Refuses to drop the work in the earlier result, or to take it for other work.
fn take_over_count(earlier: &Saved, question: &Question, findings: &mut Findings) -> Result<()> {
    let Some(count) = part::read(earlier)? else { return Ok(()) };
    let shard = match question {
        Question::Count => Some(Shard::WHOLE),
        Question::Shard(shard) => Some(*shard),
        _ => None,
    };
    if shard != Some(count.shard) {
        let held = match count.shard {
            Shard::WHOLE => "a stopped count of all models".into(),
            shard => format!("shard {shard} of a count"),
        };
        let error = earlier
            .table()
            .require("part")?
            .error(format!("this result holds {held}, which is not what is asked now"));
        return Err(error.advise("give the same options as before"));
    }
    findings.is_on_trust = earlier.count("assumes").is_some_and(|count| count > 0);
    findings.part = Some(count);
    Ok(())
}

/// Takes the given ring, or else goes on from the one in the earlier result, or else computes one.
fn find_ring(
    group: &MatrixGroup,
    given: Option<Saved>,
    earlier: Option<&Saved>,
    (mut trust, mut options): (Trust, muvak_cox::Options),
    origin: &mut Option<Origin>,
    budget: &Budget,
) -> Result<Ring> {
    let mut saved = given;
    if saved.is_none()
        && !options.resumes_from_checkpoint()
        && let Some(node) = earlier.and_then(|earlier| earlier.table().get("cox_ring"))
    {
        let kept = Saved::at(node.clone(), &[ResultKind::Cox])?;
        if !kept.is_complete()? {
            options = kept.resume_cox(options, budget)?;
        } else {
            // Whoever gave a group expects a proved answer, however often the run was stopped.
            trust = if trust == Trust::Always { trust } else { Trust::Never };
            saved = Some(kept);
        }
    }
    if let Some(saved) = saved {
        let ring = Ring::saved(group, &saved, trust, &budget.without_max_degree());
        let ring = ring.and_then(|ring| ring.map_err(|defect| damaged(&saved, &defect)));
        *origin = Some(Origin::Saved(saved));
        return ring;
    }
    let outcome = Box::new(CoxRing::compute(group, &options, budget)?);
    let ring = Ring::computed(group, &outcome).map_err(Error::from);
    *origin = Some(Origin::Computed(outcome));
    ring
}

fn explain(
    error: ModelsError,
    origin: Option<&Origin>,
    earlier: Option<&Saved>,
    question: &Question,
) -> Error {
    match (&error, origin, earlier) {
        (ModelsError::Damaged(defect), Some(Origin::Saved(saved)), _) => damaged(saved, defect),
        (ModelsError::Parts(PartsError::OtherProblem), _, Some(earlier)) => earlier
            .error("this count was begun with another Cox ring, or by a version that divides the work differently")
            .advise("give the same input as before"),
        (ModelsError::Parts(_), _, Some(earlier)) => earlier.error(error),
        (ModelsError::TooManyChambers { limit }, ..) => {
            let (what, instead) = match question {
                Question::List => ("there are", "a count, as text or JSON without `--list`, has no limit"),
                _ => ("the picture would show", "`--at` describes one model"),
            };
            Error::new(format!("{what} more than {limit} chambers")).advise("`--max-chambers` raises the limit").advise(instead)
        }
        (ModelsError::OnWall { .. } | ModelsError::NotMovable { .. }, ..) => Error::new(error).advise("`--at any` picks a class inside a chamber"),
        _ => error.into(),
    }
}
