//! The Cox ring with its cones, for other systems.

use std::collections::BTreeSet;

use muvak_poly::PolynomialRing;

use super::findings::Findings;
use super::ring::Ring;
use crate::output::{Geometry, Presentation, PrintedRing, Script, printed};
use crate::report::Body;

const NO_RING: &str = "The saved result has no Cox ring. `muvak models` writes one with these cones, given the ring or the group.";

pub(super) fn script(findings: &Findings) -> Option<Script> {
    let title = if findings.model.is_some() { "A minimal model of V/G" } else { "The minimal models of V/G" };
    let (mut script, degrees) = match (&findings.ring, &findings.printed_ring) {
        (Some(ring), _) => (of_ring(title, ring)?, ring.value_degrees()),
        (_, Some(ring)) => (Script { title: title.into(), ..ring.script()? }, ring.values()),
        _ => {
            let ring = PolynomialRing::numbered(findings.field.clone()?, 'x', findings.group.dimension());
            (
                Script { remarks: vec![NO_RING.into()], ..Script::new(title, &PrintedRing::of(&ring))? },
                Vec::new(),
            )
        }
    };
    script.matrices.clone_from(&findings.group.matrices);
    script.geometry = Some(Geometry { degrees, ..geometry(findings) });
    Some(script)
}

fn of_ring(title: &str, ring: &Ring) -> Option<Script> {
    let mut script = Script::new(title, &PrintedRing::of(&ring.coordinates))?;
    script.polynomials =
        Some(ring.claim.generators.iter().map(|x| ring.coordinates.format(&x.polynomial)).collect());
    let mut presentation = Presentation::new(ring.ambient.names().to_vec(), ring.grading().clone());
    presentation.relations = Some(printed(&ring.ambient, &ring.relations));
    presentation.set_weights(ring.claim.generators.iter().map(|x| x.degree));
    script.presentation = Some(presentation);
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
    if let Some(model) = &findings.model {
        geometry.nef.clone_from(&model.facets);
        geometry.irrelevant.clone_from(&model.irrelevant_ideal);
    }
    geometry
}
