//! Facts that need no reference answer.

use muvak_field::{CyclotomicField, Field, Matrix};
use muvak_models::{
    CountOptions, MatrixGroup, Model, Obstruction, Resolution, Singularity, preserves_symplectic_form,
};

use crate::support::{Case, centre, count, random_groups, unlimited};

/// Each model with its singularities worked out, which listing them may leave to a theorem.
fn each_model(case: &Case) -> Vec<Model> {
    let model = |chamber| {
        let model = case.models.model_at(&centre(chamber), &unlimited()).unwrap();
        assert_eq!((model.chamber.facets(), model.smooth), (&chamber.facets[..], chamber.smooth));
        model
    };
    case.chambers().chambers.iter().map(model).collect()
}

#[test]
fn every_model_is_smooth_up_to_dimension_3() {
    let random = random_groups(1, &[2, 3], false).take(8).chain(random_groups(1, &[3], true).take(6));
    for case in random.map(Case::new).chain(["groups/icosahedral", "groups/trihedral_21"].map(Case::fixture))
    {
        assert!(each_model(&case).iter().all(|model| model.smooth));
    }
    let with_surfaces = Case::fixture("models/type_E").models.any_model(&unlimited()).unwrap();
    assert!(with_surfaces.smooth && with_surfaces.fixed_points.iter().any(|points| points.dimension == 2));
}

#[test]
fn a_kleinian_group_has_one_model_and_its_root_system() {
    let types = [
        ("A1", 1, 2u32),
        ("A5", 15, 720),
        ("D4", 12, 192),
        ("D6", 30, 23040),
        ("E6", 36, 51840),
        ("E7", 63, 2903040),
    ];
    for (name, positive_roots, order) in types {
        let models = Case::named(name).models;
        let namikawa = models.namikawa(&unlimited()).unwrap().unwrap();
        assert_eq!((models.number(), namikawa.hyperplanes.len()), (Ok(1), positive_roots));
        assert_eq!(
            (namikawa.weyl_group.to_string(), namikawa.weyl_group.order()),
            (name.into(), order.into())
        );
    }
}

#[test]
fn wreath_products_have_catalan_many_models() {
    for (m, catalan) in (2..).zip([2, 5, 14, 42, 132]) {
        let count = count(&Case::named(&format!("G({m},1,2)")).models, &CountOptions::default());
        assert_eq!((count.models, count.smooth_models), (catalan, catalan));
    }
}

/// A stratum with m variables and no local class group is one point.
#[test]
fn a_smooth_model_has_as_many_isolated_fixed_points_as_the_group_has_classes() {
    let random = random_groups(2, &[3, 4], false).take(10).chain(random_groups(2, &[3, 4], true).take(10));
    let mut checked = 0;
    for case in random
        .map(Case::new)
        .chain(["table1/G4", "table1/G3_1_2", "table1/G4_4_2", "models/abelian_2x2x2"].map(Case::fixture))
    {
        for model in each_model(&case).iter().filter(|model| model.smooth) {
            let strata = &model.fixed_points;
            if strata.iter().all(|points| points.support.len() == model.class.len()) {
                assert_eq!(strata.len(), case.group.classes().len());
                checked += 1;
            } else if strata.iter().all(|points| points.dimension == 0) {
                assert!(strata.len() <= case.group.classes().len());
            }
        }
    }
    assert!(checked > 200, "{checked}");
}

#[test]
fn walking_the_chambers_and_counting_regions_agree() {
    let random =
        random_groups(3, &[4], false).map(Case::new).filter(|case| case.models.is_symplectic()).take(4);
    for case in random.chain(["G5", "G6", "G(6,2,2)", "G(4,1,2)"].map(Case::named)) {
        let [walked, regions] =
            [false, true].map(|is_symplectic| count(&case.afresh(is_symplectic), &CountOptions::default()));
        assert_eq!((walked.models, walked.smooth_models), (regions.models, regions.smooth_models));
        let (listed, namikawa) = (case.chambers(), case.models.namikawa(&unlimited()).unwrap().unwrap());
        assert_eq!(listed.chambers.len() as u64, regions.models);
        for wall in listed.flops.iter().map(|flop| &flop.wall) {
            let opposite: Vec<i64> = wall.iter().map(|a| -a).collect();
            assert!(namikawa.hyperplanes.contains(wall.max(&opposite)));
        }
    }
}

#[test]
fn a_resolution_or_an_obstruction_agrees_with_all_models() {
    let random = random_groups(4, &[4], false).take(10).chain(random_groups(4, &[4, 5], true).take(25));
    let mut kinds = [0; 4];
    for case in random.map(Case::new).chain([Case::named("G6")]) {
        let models = each_model(&case);
        let holding = |points| models.iter().filter(|model| model.fixed_points.contains(points)).count();
        match case.models.crepant_resolution(&unlimited()).unwrap() {
            Resolution::Exists(class) => assert!(case.models.model_at(&class, &unlimited()).unwrap().smooth),
            Resolution::Impossible(obstruction) => {
                assert!(models.iter().all(|model| !model.smooth));
                let (kind, is_right) = match &obstruction {
                    Obstruction::InEveryModel(points) => {
                        (0, !points.is_smooth() && holding(points) == models.len())
                    }
                    Obstruction::Torsion(factors) => {
                        (1, factors == case.group.minimal_model_torsion().moduli())
                    }
                    Obstruction::Symplectic(points) => (2, !points.is_smooth() && holding(points) > 0),
                    other => (3, *other == Obstruction::EachModel(models.len())),
                };
                assert!(is_right, "{obstruction:?}");
                kinds[kind] += 1;
            }
            Resolution::Undecided => panic!("there are only {} models", models.len()),
        }
    }
    assert!(kinds.iter().filter(|&&seen| seen > 0).count() >= 3, "{kinds:?}");
}

#[test]
fn a_terminal_quotient_is_its_own_model() {
    let case = Case::fixture("groups/terminal_minus_one");
    let [vertex] = &case.models.model_at(&[], &unlimited()).unwrap().fixed_points[..] else { panic!() };
    assert_eq!((&vertex.support[..], &vertex.local_class_group[..]), (&[][..], &[2][..]));
    assert_eq!(vertex.singularity, Some(Singularity::NotFactorial));

    let other = Case::fixture("groups/Z4_30_01");
    assert_eq!(other.models.any_model(&unlimited()).unwrap().irrelevant_ideal(), [[0; 0]]);
}

/// V is symplectic if it is self-dual and each summand of real type occurs an even number of times.
#[test]
fn symplectic_forms_are_found_in_any_coordinates() {
    let field = CyclotomicField::new(12).unwrap();
    let cases: [(&[u64], bool); 7] = [
        (&[1, 11], true),
        (&[6, 6, 0, 0], true),
        (&[6, 0, 1, 11], false),
        (&[1, 1, 11, 11, 4, 8], true),
        (&[1, 1, 1, 11, 5, 5], false),
        (&[3, 3, 3, 3], false),
        (&[0, 1, 11], false),
    ];
    for (weights, expected) in cases {
        let size = weights.len();
        let entry =
            |i: usize, j| if i == j { field.power_of_root(12, weights[i]).unwrap() } else { field.zero() };
        let change = Matrix::from_fn(size, size, |i, j| field.integer((i as i64 + 1).pow(j as u32)));
        let skew = change
            .mul(&field, &Matrix::from_fn(size, size, entry))
            .mul(&field, &change.inverse(&field).unwrap());
        assert_eq!(preserves_symplectic_form(&field, &[skew], &unlimited()), Ok(expected), "{weights:?}");
    }
    let group = MatrixGroup::named("G12").unwrap();
    assert_eq!(preserves_symplectic_form(group.field(), group.generators(), &unlimited()), Ok(true));
}
