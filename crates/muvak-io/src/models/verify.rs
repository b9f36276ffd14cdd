//! Whether a saved result about the models is right: its question is asked again, of a proved ring.

use muvak_budget::Budget;
use muvak_cox::{CoxError, CoxRing, Divisor, MatrixGroup};
use muvak_invariants::{GroupError, Limits};
use muvak_models::{ModelsError, Shard};
use serde_json::{Value, json};

use super::findings::{Findings, RING_ON_TRUST};
use super::options::{At, ModelsOptions, Question, Trust};
use super::reason::Reason;
use super::ring::{Ring, junior_classes};
use super::survey::survey;
use crate::error::Result;
use crate::input::matrix_over;
use crate::verify::finding::difference;
use crate::{ResultKind, Saved};

/// The keys that are computed again. Any other is checked by itself, or is of a later version.
const KEYS: [&str; 11] = [
    "symplectic",
    "movable_cone",
    "models",
    "smooth_models",
    "crepant_resolution",
    "namikawa",
    "flops",
    "chambers",
    "model",
    "part",
    "lower_bound",
];

const OTHER_STRATUM: &str = "The stratum under `reason` is as stated. No model is smooth, but the Cox ring that was found \
    now shows that by another stratum, and the result does not hold its own ring.";

/// A value, or the fault in the result that prevents it.
type Checked<T> = Result<Result<T, String>>;

impl Saved {
    /// Computes a result about the minimal models again, with a proved Cox ring, and gives the first thing
    /// that is wrong with it. What cannot be checked is added to the `assumptions`.
    ///
    /// # Errors
    /// If a part cannot be read or is above a limit, if a shard's ring cannot be found again, or if the
    /// budget runs out.
    pub(crate) fn first_defect_of_models(
        &self,
        assumptions: &mut Vec<String>,
        limits: &Limits,
        budget: &Budget,
    ) -> Result<Option<String>> {
        if let Some(defect) = self.defect_of_header()? {
            return Ok(Some(defect));
        }
        let stated = self.root().to_json();
        if ![json!([]), json!([RING_ON_TRUST])].contains(&stated["assumes"]) {
            return Ok(Some("`assumes` is not what this command can assume".into()));
        }
        let generators = self.group_generators(limits, budget)?;
        let group =
            MatrixGroup::with_limits(generators.field(), generators.matrices().to_vec(), limits, budget);
        let group = match group.and_then(|group| group.check_special_linear().map(|()| group)) {
            Err(error @ (GroupError::Infinite { .. } | GroupError::NotSpecialLinear { .. })) => {
                return Ok(Some(error.to_string()));
            }
            group => group.map_err(CoxError::from)?,
        };
        if self.group_order()? != group.order() {
            return Ok(Some(muvak_cox::Defect::Order(group.order()).to_string()));
        }
        let (options, ring) = match options_behind(&stated) {
            Err(defect) => return Ok(Some(defect)),
            Ok(options) => match self.proved_ring(&group, limits, budget)? {
                Err(defect) => return Ok(Some(defect)),
                Ok(ring) => (options, ring),
            },
        };
        let mut findings = Findings { is_complete: true, ..Findings::new(&group) };
        match survey(&group, ring, &options, &mut findings, budget) {
            Err(ModelsError::Stopped(stop)) => return Err(stop.into()),
            Err(error) => return Ok(Some(error.to_string())),
            Ok(()) => {}
        }
        let actual = findings.json();
        if let (Some(own), Some(other)) =
            (actual["part"]["problem"].as_str(), stated["part"]["problem"].as_str())
            && own != other
        {
            let error = self.error("this shard is of another Cox ring than the one that its group gives now");
            return Err(error.advise("add up the shards with `muvak models --sum`, and verify the sum"));
        }
        if let Some(defect) = KEYS.into_iter().find_map(|key| difference(key, &stated[key], &actual[key])) {
            return Ok(Some(defect));
        }
        let Some(reason) = super::saved::reason(self.table(), findings.rank())? else { return Ok(None) };
        let holds = is_reason(&reason, &group, &findings, budget)?;
        assumptions.extend(holds.is_none().then(|| OTHER_STRATUM.into()));
        Ok((holds == Some(false)).then(|| "`reason` does not hold".into()))
    }

    /// The ring that the result holds, or else a new one, with the valuations in the stated order.
    fn proved_ring(&self, group: &MatrixGroup, limits: &Limits, budget: &Budget) -> Checked<Ring> {
        let mut ring = match self.table().get("cox_ring") {
            Some(node) => {
                let saved = Saved::at(node.clone(), &[ResultKind::Cox])?;
                if !saved.belongs_to(group, limits, budget)? {
                    return Ok(Err("`cox_ring` is of another group".into()));
                }
                match Ring::saved(group, &saved, Trust::Never, budget)? {
                    Ok(ring) => ring,
                    Err(defect) => return Ok(Err(format!("in `cox_ring`, {defect}"))),
                }
            }
            None => Ring::computed(group, &CoxRing::compute(group, &Default::default(), budget)?)?,
        };
        let (field, mut divisors) = (ring.claim.field.clone(), Vec::new());
        for valuation in self.tables("valuations")? {
            let element = matrix_over(&field, valuation.require("element")?, budget)?;
            divisors.push(Divisor::new(valuation.require("order")?.integer()?, element));
        }
        let own = junior_classes(group, &field, &ring.claim.divisors).expect("the ring is proved");
        let stated = match junior_classes(group, &field, &divisors) {
            Ok(classes) => classes,
            Err(defect) => return Ok(Err(defect.to_string())),
        };
        if stated != own {
            if self.table().get("cox_ring").is_some() {
                return Ok(Err("the valuations are not in the order of those in `cox_ring`".into()));
            }
            let place =
                |class| own.iter().position(|other| other == class).expect("each class has a valuation");
            ring.reorder(&stated.iter().map(place).collect::<Vec<_>>());
        }
        Ok(Ok(ring))
    }
}

/// Whether a reason holds, given the proved `findings`. Another ring can lead to another reason, and then its stratum
/// cannot be told.
fn is_reason(
    reason: &Reason,
    group: &MatrixGroup,
    findings: &Findings,
    budget: &Budget,
) -> Result<Option<bool>> {
    let has_no_resolution = findings.has_resolution == Some(false);
    Ok(match reason {
        _ if findings.reason.as_ref() == Some(reason) => Some(true),
        Reason::SmoothModel(class) => {
            let ring = findings.ring.as_ref().expect("a survey keeps its ring");
            match ring.models(group, budget).and_then(|models| models.model_at(class, budget)) {
                Err(ModelsError::Stopped(stop)) => return Err(stop.into()),
                model => Some(model.is_ok_and(|model| model.smooth)),
            }
        }
        Reason::Torsion(factors) => {
            Some(!factors.is_empty() && factors == group.minimal_model_torsion().moduli())
        }
        Reason::InOneModel(_) if findings.is_symplectic != Some(true) => Some(false),
        Reason::InOneModel(points) | Reason::InEveryModel(points) => {
            (!has_no_resolution || points.smooth).then_some(false)
        }
        Reason::EachModel => Some(has_no_resolution),
    })
}

/// The question that a result with these keys answers.
fn options_behind(stated: &Value) -> Result<ModelsOptions, String> {
    let has = |key: &str| !stated[key].is_null();
    let question = if has("model") {
        if !has("cox_ring") {
            return Err("the key `cox_ring`, whose variables `model` names, is missing".into());
        }
        let class = serde_json::from_value(stated["model"]["class"].clone());
        Question::At(At::Class(class.map_err(|_| "`model.class` is not a list of integers")?))
    } else if has("part") {
        let number = |key| stated["part"][key].as_u64().unwrap_or(0);
        Question::Shard(Shard::new(number("shard"), number("of")).map_err(|error| error.to_string())?)
    } else if has("chambers") {
        Question::List
    } else if has("models") || has("smooth_models") {
        Question::Count
    } else {
        Question::Outline
    };
    let max_chambers = stated["chambers"].as_array().map_or(0, Vec::len);
    let all_rays = !stated["movable_cone"]["rays"].is_null();
    Ok(ModelsOptions { question, max_chambers, all_rays, ..ModelsOptions::default() })
}
