//! The Cox ring with its cones, for other systems.

use std::collections::BTreeSet;

use muvak_field::Matrix;

use super::findings::Findings;
use crate::output::{Geometry, Presentation, PrintedRing, Script, printed};

pub(super) fn script(findings: &Findings) -> Option<Script> {
    let ring = findings.ring.as_ref()?;
    let title = if findings.model.is_some() { "A minimal model of V/G" } else { "The minimal models of V/G" };
    let mut script = Script::new(title, &PrintedRing::of(&ring.coordinates))?;
    let matrices: Vec<Vec<Vec<String>>> =
        serde_json::from_value(findings.group["generators"].clone()).ok()?;
    script.matrices = matrices.into_iter().map(|rows| Matrix::from_rows(rows.len(), rows)).collect();
    script.polynomials =
        Some(ring.claim.generators.iter().map(|x| ring.coordinates.format(&x.polynomial)).collect());
    script.presentation = Some(Presentation {
        variables: ring.ambient.names().to_vec(),
        grading: ring.grading().clone(),
        relations: Some(printed(&ring.ambient, &ring.claim.relations)),
        elements: Vec::new(),
    });
    script.geometry = Some(Geometry { degrees: ring.value_degrees(), ..geometry(findings) });
    Some(script)
}

fn geometry(findings: &Findings) -> Geometry {
    let mut geometry =
        Geometry { movable: findings.facets.clone().unwrap_or_default(), ..Geometry::default() };
    if let Some(arrangement) = &findings.arrangement {
        geometry.hyperplanes.clone_from(&arrangement.hyperplanes);
    }
    if let Some(listed) = &findings.chambers {
        let rays: BTreeSet<&Vec<i64>> = listed.chambers.iter().flat_map(|chamber| &chamber.rays).collect();
        geometry.rays = rays.into_iter().cloned().collect();
        let place = |ray| geometry.rays.binary_search(ray).expect("each ray was collected");
        geometry.chambers =
            listed.chambers.iter().map(|chamber| chamber.rays.iter().map(place).collect()).collect();
        geometry.smooth = listed.chambers.iter().map(|chamber| chamber.smooth.into()).collect();
    }
    if let Some((model, _)) = &findings.model {
        geometry.nef = model.chamber.facets().to_vec();
        geometry.irrelevant = findings.irrelevant_ideal(model);
    }
    geometry
}
