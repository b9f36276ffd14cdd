//! What is known about the models, and its JSON.

use muvak_cox::{Claim, MatrixGroup};
use muvak_field::Field;
use muvak_models::{Chambers, Count, FixedPoints, Model, Resolution, Singularity};
use serde_json::{Value, json};

use super::part;
use super::ring::Ring;
use crate::output::json;
use crate::report::GroupSummary;

pub(super) type Vectors = Vec<Vec<i64>>;

pub(super) const RING_ON_TRUST: &str = "The saved Cox ring is right. It passed some quick checks, but was taken on trust: \
    `muvak verify` proves it, and so does `--prove`.";

/// `None` stands for what was not asked, or not reached.
#[derive(Default)]
pub(super) struct Findings {
    /// The keys `group` and `valuations`.
    pub(super) group: Value,
    pub(super) valuations: Value,
    pub(super) is_complete: bool,
    pub(super) is_on_trust: bool,
    pub(super) ring: Option<Ring>,
    /// The result of `cox`, where a model names its variables or a later run needs it.
    pub(super) ring_as_saved: Option<Value>,
    pub(super) is_symplectic: Option<bool>,
    /// Of the movable cone.
    pub(super) facets: Option<Vectors>,
    pub(super) rays: Option<Vectors>,
    pub(super) arrangement: Option<Arrangement>,
    pub(super) has_resolution: Option<bool>,
    /// The reason for that, which depends on the ring's generators and so stays out of the JSON.
    pub(super) resolution: Option<Resolution>,
    pub(super) totals: Option<Numbers>,
    pub(super) part: Option<Count>,
    pub(super) chambers: Option<Chambers>,
    /// A basis, and the chambers in its coordinates.
    pub(super) slice: Option<(Vectors, Chambers)>,
    pub(super) model: Option<(Model, Vectors)>,
}

pub(super) struct Arrangement {
    pub(super) weyl_group: String,
    pub(super) hyperplanes: Vectors,
}

#[derive(Clone, Copy)]
pub(super) struct Numbers {
    pub(super) models: u64,
    pub(super) smooth: u64,
}

impl Findings {
    pub(super) fn new(group: &MatrixGroup) -> Self {
        Self { group: GroupSummary(group).json(), ..Self::default() }
    }

    pub(super) fn set_valuations(&mut self, claim: &Claim) {
        let valuations = claim.divisors.iter().map(|divisor| {
            json!({"order": divisor.order, "element": json::matrix(&divisor.element.map(|a| claim.field.format(a)))})
        });
        self.valuations = valuations.collect();
    }

    pub(super) fn set_totals(&mut self, models: u64, smooth: u64) {
        (self.totals, self.has_resolution) = (Some(Numbers { models, smooth }), Some(smooth > 0));
    }

    pub(super) fn rank(&self) -> usize {
        self.valuations.as_array().map_or(0, Vec::len)
    }

    pub(super) fn dimension(&self) -> usize {
        self.group["generators"][0].as_array().map_or(0, Vec::len)
    }

    pub(super) fn names(&self, variables: &[usize]) -> Vec<&str> {
        self.ring
            .iter()
            .flat_map(|ring| variables.iter().map(|&j| ring.ambient.names()[j].as_str()))
            .collect()
    }

    /// The generators of a model's irrelevant ideal.
    pub(super) fn irrelevant_ideal(&self, model: &Model) -> Vec<String> {
        let monomial = |variables: &Vec<usize>| {
            if variables.is_empty() { "1".into() } else { self.names(variables).join("*") }
        };
        model.irrelevant_ideal().iter().map(monomial).collect()
    }

    /// What a stopped count or a shard shows. There is always a model.
    pub(super) fn lower_bound(&self) -> Option<Numbers> {
        let (models, smooth) = self.part.as_ref().map_or((0, 0), |part| (part.models, part.smooth_models));
        let bound =
            Numbers { models: models.max(1), smooth: smooth.max((self.has_resolution == Some(true)).into()) };
        (self.totals.is_none() && (self.part.is_some() || !self.is_complete)).then_some(bound)
    }

    pub(super) fn json(&self) -> Value {
        let mut object = json!({
            "group": self.group,
            "valuations": self.valuations,
            "symplectic": self.is_symplectic,
            "movable_cone": self.facets.as_ref().map(|facets| json!({"rays": self.rays, "facets": facets})),
            "models": self.totals.map(|totals| totals.models),
            "smooth_models": self.totals.map(|totals| totals.smooth),
            "crepant_resolution": self.has_resolution,
        });
        if let Some(Numbers { models, smooth }) = self.lower_bound() {
            object["lower_bound"] = json!({"models": models, "smooth_models": smooth});
        }
        if let Some(Arrangement { weyl_group, hyperplanes }) = &self.arrangement {
            object["namikawa"] = json!({"weyl_group": weyl_group, "hyperplanes": hyperplanes});
        } else if self.is_symplectic == Some(false) {
            object["namikawa"] = Value::Null;
        }
        if let Some(Chambers { chambers, flops, .. }) = &self.chambers {
            object["flops"] = flops.len().into();
            object["chambers"] = chambers
                .iter()
                .map(|c| json!({"rays": c.rays, "neighbours": c.neighbours, "smooth": c.smooth}))
                .collect();
        }
        if let Some((model, rays)) = &self.model {
            object["model"] = json!({
                "class": model.class,
                "rays": rays,
                "facets": model.chamber.facets(),
                "smooth": model.smooth,
                "fixed_points": model.fixed_points.iter().map(|points| self.stratum(points)).collect::<Value>(),
                "irrelevant_ideal": self.irrelevant_ideal(model),
            });
        }
        if let Some(count) = &self.part {
            object["part"] = part::json(count);
        }
        if let Some(ring) = &self.ring_as_saved {
            object["cox_ring"] = ring.clone();
        }
        object
    }

    fn stratum(&self, points: &FixedPoints) -> Value {
        let mut object = json!({
            "support": self.names(&points.support),
            "dimension": points.dimension,
            "local_class_group": points.local_class_group,
            "smooth": points.is_smooth(),
        });
        if let Some(Singularity::Embedding { tangent_dimension }) = points.singularity {
            object["tangent_dimension"] = tangent_dimension.into();
        }
        object
    }
}
