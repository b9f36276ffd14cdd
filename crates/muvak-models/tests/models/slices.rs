//! Slices against the list of all chambers.

use std::collections::BTreeSet;

use muvak_cones::{Cone, dot, has_interior};
use muvak_models::ModelsError;

use crate::support::{Case, centre, unlimited};

#[test]
fn a_slice_holds_the_chambers_that_meet_it() {
    for name in ["table1/G5", "models/abelian_2x2x2", "groups/icosahedral", "groups/tetrahedral", "groups/A1"]
    {
        let (case, budget) = (Case::fixture(name), unlimited());
        let plane = case.models.central_plane(&budget).unwrap();
        for basis in [&plane[..], &plane[..plane.len().min(2)]]
            .into_iter()
            .filter(|basis| basis.len() == plane.len() || plane[0].len() > 3)
        {
            let mut expected = BTreeSet::new();
            for chamber in case.chambers().chambers {
                let restrict =
                    |facet: &Vec<i64>| basis.iter().map(|vector| dot(facet, vector).unwrap()).collect();
                let normals: Vec<Vec<i64>> = chamber.facets.iter().map(restrict).collect();
                if has_interior(basis.len(), &normals, &budget).unwrap() {
                    let rays = Cone::from_inequalities(basis.len(), &normals, &budget)
                        .unwrap()
                        .rays(&budget)
                        .unwrap();
                    expected.insert((rays, chamber.smooth));
                }
            }
            let slice = case.models.slice(basis, 1000, &budget).unwrap();
            assert!(
                slice.chambers.into_iter().map(|chamber| (chamber.rays, chamber.smooth)).eq(expected),
                "{name}"
            );
        }
    }
}

#[test]
fn a_slice_inside_a_wall_is_tiled_by_the_facets_on_it() {
    let (case, budget) = (Case::named("G5"), unlimited());
    let listed = case.chambers();
    let wall = &listed.flops[0].wall;
    let basis = muvak_cones::kernel(4, [wall.iter().copied().enumerate()].into_iter(), &budget).unwrap();
    let opposite: Vec<i64> = wall.iter().map(|a| -a).collect();
    let facets = listed.flops.iter().filter(|flop| flop.wall == *wall || flop.wall == opposite);
    assert_eq!(case.models.slice(&basis, 1000, &budget).unwrap().chambers.len(), facets.count());
}

#[test]
fn a_slice_that_shows_nothing_or_too_much_is_refused() {
    let (case, budget) = (Case::named("G5"), unlimited());
    let inside = centre(&case.chambers().chambers[0]);
    let slice = |basis: &[Vec<i64>], limit| {
        case.models.slice(basis, limit, &budget).map(|slice| slice.chambers.len())
    };
    assert_eq!(slice(std::slice::from_ref(&inside), 1), Ok(1));
    assert_eq!(slice(&[inside.clone(), inside], 9), Err(ModelsError::EmptySlice));
    assert_eq!(slice(&[vec![1, -1, 0, 0]], 9), Err(ModelsError::EmptySlice));
    assert_eq!(slice(&[], 9), Err(ModelsError::EmptySlice));
    assert_eq!(slice(&[vec![1, 1]], 9), Err(ModelsError::Length { expected: 4, found: 2 }));
    assert_eq!(
        slice(&case.models.central_plane(&budget).unwrap(), 3),
        Err(ModelsError::TooManyChambers { limit: 3 })
    );
}
