//! The answers in `fixtures/`.

use std::collections::BTreeSet;

use muvak_models::CountOptions;
use serde_json::Value;

use crate::support::{Case, count, fixture, unlimited};

/// Whether some order of the coordinates, which begins with `chosen`, makes the two sets equal.
fn agree_in_some_order(found: &[Vec<i64>], expected: &[Vec<i64>], chosen: &[usize]) -> bool {
    let project = |rays: &[Vec<i64>], order: &[usize]| {
        let mut images: Vec<Vec<i64>> =
            rays.iter().map(|ray| order.iter().map(|&i| ray[i]).collect()).collect();
        images.sort();
        images
    };
    let rank = found.first().map_or(0, Vec::len);
    let mut unused = (0..rank).filter(|i| !chosen.contains(i));
    project(found, chosen) == project(expected, &(0..chosen.len()).collect::<Vec<_>>())
        && (chosen.len() == rank
            || unused.any(|i| agree_in_some_order(found, expected, &[chosen, &[i]].concat())))
}

fn check(name: &str) {
    let text = std::fs::read_to_string(fixture(&format!("{name}.models.json"))).unwrap();
    let (expected, case): (Value, _) = (serde_json::from_str(&text).unwrap(), Case::fixture(name));
    let same = |key: &str, found: usize| {
        assert!(expected.get(key).is_none_or(|value| *value == found), "{name}: {key} is {found}");
    };
    let (models, budget) = (&case.models, unlimited());
    same("rank", models.movable_cone().ambient_dimension());
    assert_eq!(expected["symplectic"], models.is_symplectic(), "{name}");
    if let Some(rays) = expected.get("movable_rays") {
        let rays: Vec<Vec<i64>> = serde_json::from_value(rays.clone()).unwrap();
        assert!(agree_in_some_order(&models.movable_cone().rays(&budget).unwrap(), &rays, &[]), "{name}");
    }
    same("hyperplanes", models.namikawa(&budget).unwrap().map_or(0, |namikawa| namikawa.hyperplanes.len()));
    if let Some(smooth) = expected["smooth_models"].as_u64() {
        let count = count(models, &CountOptions::default());
        same("models", count.models as usize);
        assert_eq!(count.smooth_models, smooth, "{name}");
        assert_eq!(models.crepant_resolution(&budget).unwrap().exists(), Some(smooth > 0), "{name}");
    }
    if expected.get("flops").is_some() {
        let listed = case.chambers();
        same("models", listed.chambers.len());
        same("flops", listed.flops.len());
        same("smooth_models", listed.chambers.iter().filter(|chamber| chamber.smooth).count());
        same(
            "fan_rays",
            listed.chambers.iter().flat_map(|chamber| &chamber.rays).collect::<BTreeSet<_>>().len(),
        );
    }
}

fn check_folder(folder: &str) {
    let files = std::fs::read_dir(fixture(folder)).unwrap().map(|file| file.unwrap().file_name());
    let names: BTreeSet<_> =
        files.filter_map(|file| Some(file.to_str()?.strip_suffix(".models.json")?.to_owned())).collect();
    assert!(names.len() > 5);
    names.iter().for_each(|name| check(&format!("{folder}/{name}")));
}

#[test]
fn table_1() {
    check_folder("table1");
}

#[test]
fn small_groups() {
    check_folder("groups");
}

#[test]
fn abelian_and_quaternionic_groups() {
    check_folder("models");
}

#[test]
fn larger_groups() {
    for name in ["G8", "G9", "G10", "G11", "G2_2_3", "Z4_31_03", "Z4_33_11", "klein_168"] {
        check(&format!("frontier/{name}"));
    }
}
