//! For an abelian group the models are the regular triangulations of the junior simplex that use all
//! of its lattice points, and smooth means unimodular.

use std::collections::BTreeSet;

use muvak_cones::{dot, kernel, side};
use muvak_field::{Matrix, lattice};
use muvak_models::ModelsError;
use quickcheck::Gen;

use crate::support::{Case, below, centre, random_groups, unlimited};

/// The corners and the junior points, times the order of the group, in the order of the variables.
fn lattice_points(case: &Case) -> Vec<Vec<i64>> {
    let (size, order) = (case.group.dimension(), case.group.order() as i64);
    let corners = (0..size).map(|j| (0..size).map(|k| order * i64::from(j == k)).collect());
    let junior = case.cox.divisors().iter().enumerate().map(|(i, divisor)| {
        case.cox.generators().iter().map(|x| x.values[i] * order / i64::from(divisor.order)).collect()
    });
    corners.chain(junior).collect()
}

/// The cells of the lower hull, by trying every simplex. The corners have height 0, and the junior
/// points the depths of `class`. `None` if some cell is no simplex.
fn triangulation(points: &[Vec<i64>], case: &Case, class: &[i64]) -> Option<BTreeSet<Vec<usize>>> {
    let (size, order) = (case.group.dimension(), case.group.order() as i64);
    let height = |j: usize| {
        j.checked_sub(size).map_or(0, |i| -class[i] * order / i64::from(case.cox.divisors()[i].order))
    };
    let lifted: Vec<Vec<i64>> = (0..points.len()).map(|j| [&points[j][..], &[height(j)]].concat()).collect();
    let mut cells = BTreeSet::new();
    for subset in (0u32..1 << points.len()).filter(|subset| subset.count_ones() as usize == size) {
        let cell: Vec<usize> = (0..points.len()).filter(|j| subset >> j & 1 == 1).collect();
        let forms =
            kernel(size + 1, cell.iter().map(|&j| lifted[j].iter().copied().enumerate()), &unlimited())
                .unwrap();
        let [form] = &forms[..] else { continue };
        if form[size] != 0 && lifted.iter().all(|point| dot(form, point).unwrap() * form[size].signum() >= 0)
        {
            (lifted.iter().filter(|point| side(form, point).is_eq()).count() == size).then_some(())?;
            cells.insert(cell);
        }
    }
    Some(cells)
}

/// The volume of a cell, in which the lattice has the covolume 1.
fn volume(points: &[Vec<i64>], cell: &[usize], order: i64) -> u64 {
    let diagonal =
        lattice::smith(&Matrix::from_rows(cell.len(), cell.iter().map(|&j| &points[j]))).unwrap().diagonal;
    (diagonal.iter().product::<i64>() / order.pow(cell.len() as u32 - 1)) as u64
}

#[test]
fn models_are_the_regular_triangulations_with_all_points() {
    let (mut random, mut inside, mut outside) = (Gen::from_size_and_seed(8, 0), 0, 0);
    for case in random_groups(5, &[3, 4], true).take(25).map(Case::new) {
        let (points, chambers) = (lattice_points(&case), case.chambers().chambers);
        let mut seen = BTreeSet::new();
        for chamber in &chambers {
            let cells = triangulation(&points, &case, &centre(chamber)).unwrap();
            let model = case.models.model_at(&centre(chamber), &unlimited()).unwrap();
            assert_eq!(model.fixed_points.len(), cells.len());
            for stratum in &model.fixed_points {
                let cell: Vec<usize> = (0..points.len()).filter(|j| !stratum.support.contains(j)).collect();
                let volume = volume(&points, &cell, case.group.order() as i64);
                assert!(cells.contains(&cell));
                assert_eq!(
                    (stratum.local_class_group.iter().product::<u64>(), stratum.is_smooth()),
                    (volume, volume == 1)
                );
            }
            assert_eq!(chamber.smooth, cells.len() == case.group.order());
            assert!(seen.insert(cells));
        }
        for _ in 0..20 {
            let near = centre(&chambers[below(&mut random, chambers.len())]);
            let class: Vec<i64> = near.iter().map(|a| a * (70 + below(&mut random, 60) as i64)).collect();
            let Some(cells) = triangulation(&points, &case, &class) else { continue };
            let model = case.models.model_at(&class, &unlimited());
            if cells.iter().flatten().collect::<BTreeSet<_>>().len() == points.len() {
                assert!(model.is_ok() && seen.contains(&cells));
                inside += 1;
            } else {
                assert!(matches!(model, Err(ModelsError::NotMovable { .. })));
                outside += 1;
            }
        }
    }
    assert!(inside > 50 && outside > 50, "{inside} {outside}");
}
