//! Each algorithm against a plain one, on seeded random cones.

use muvak_cones::{Arrangement, Budget, Cone, Stop, dot, has_interior, kernel, positive_solution, side};
use quickcheck::Gen;

type Vectors = Vec<Vec<i64>>;

fn vectors(random: &mut Gen, count: usize, dimension: usize, entries: &[i64]) -> Vectors {
    (0..count).map(|_| (0..dimension).map(|_| *random.choose(entries).unwrap()).collect()).collect()
}

/// Generators of a pointed cone with an interior, with many coincidences.
fn generators(random: &mut Gen, dimension: usize) -> Vectors {
    let units =
        (0..dimension).map(|i| (0..dimension).map(|j| i64::from(j == 0) + i64::from(i == j)).collect());
    let mut all = vectors(random, 5, dimension, &[-1, 0, 0, 1, 2]);
    all.iter_mut().for_each(|vector| vector[0] = 1);
    all.extend(units);
    all
}

fn each_case(check: impl Fn(&mut Gen, usize, &Budget) -> Result<(), Stop>) {
    for seed in 0..120 {
        check(&mut Gen::from_size_and_seed(8, seed), 1 + seed as usize % 6, &Budget::unlimited()).unwrap();
    }
}

fn negated(vector: &[i64]) -> Vec<i64> {
    vector.iter().map(|a| -a).collect()
}

/// Tries the hyperplane through each subset.
fn plain_facets(dimension: usize, generators: &Vectors, budget: &Budget) -> Result<Vectors, Stop> {
    let mut facets = Vec::new();
    for subset in (0u32..1 << generators.len()).filter(|subset| subset.count_ones() as usize == dimension - 1)
    {
        let chosen = generators.iter().enumerate().filter(|(j, _)| subset >> j & 1 == 1);
        if let [normal] = &kernel(dimension, chosen.map(|(_, v)| v.iter().copied().enumerate()), budget)?[..]
        {
            facets.extend([normal.clone(), negated(normal)]);
        }
    }
    facets.retain(|normal| generators.iter().all(|v| side(normal, v).is_ge()));
    facets.sort();
    facets.dedup();
    Ok(facets)
}

/// Tries both sides of each hyperplane.
fn plain_regions(dimension: usize, inside: Vectors, normals: &[Vec<i64>], budget: &Budget) -> u64 {
    match normals.split_first() {
        _ if !has_interior(dimension, &inside, budget).unwrap() => 0,
        None => 1,
        Some((h, rest)) if h.iter().all(|&a| a == 0) => plain_regions(dimension, inside, rest, budget),
        Some((h, rest)) => [h.clone(), negated(h)]
            .map(|h| plain_regions(dimension, [&inside[..], &[h]].concat(), rest, budget))
            .iter()
            .sum(),
    }
}

#[test]
fn facets_and_rays_agree_with_all_subsets() {
    each_case(|random, dimension, budget| {
        let generators = generators(random, dimension);
        let cone = Cone::from_generators(dimension, &generators, budget)?;
        assert_eq!(cone.facets(), plain_facets(dimension, &generators, budget)?);
        let dual = Cone::from_inequalities(dimension, &generators, budget)?;
        assert_eq!(dual.facets(), cone.rays(budget)?);
        let point = cone.interior_point(budget)?.unwrap();
        assert!(cone.facets().iter().all(|h| side(h, &point).is_gt()));
        Ok(())
    });
}

#[test]
fn any_inequalities_and_their_generators_give_the_same_points() {
    each_case(|random, dimension, budget| {
        let count = *random.choose(&[0, 1, 3, 6, 9]).unwrap();
        let normals = vectors(random, count, dimension, &[-1, 0, 1, 1]);
        let cone = Cone::from_inequalities(dimension, &normals, budget)?;
        let again = Cone::from_generators(dimension, &cone.rays(budget)?, budget)?;
        assert!(cone.contains_cone(&again, budget)? && again.contains_cone(&cone, budget)?);
        let other = Cone::from_generators(dimension, &generators(random, dimension), budget)?;
        let both = cone.intersection(&other, budget)?;
        assert_eq!(cone.contains_cone(&other, budget)?, other.rays(budget)?.iter().all(|r| cone.contains(r)));
        for point in vectors(random, 50, dimension, &[-1, 0, 1, 2]) {
            let inside = normals.iter().all(|h| side(h, &point).is_ge());
            assert_eq!((cone.contains(&point), again.contains(&point)), (inside, inside));
            assert_eq!(both.contains(&point), inside && other.contains(&point));
        }
        Ok(())
    });
}

#[test]
fn regions_agree_with_all_signs_in_every_width() {
    each_case(|random, dimension, budget| {
        let cone = Cone::from_generators(dimension, &generators(random, dimension), budget)?;
        let large = *random.choose(&[2, 2, 1 << 20, i64::MAX]).unwrap();
        let normals = vectors(random, 8, dimension, &[-1, -1, 0, 0, 1, 1, large, 1 - large]);
        let arrangement = Arrangement::new(&cone, &normals, budget)?;
        let regions = arrangement.regions(&[], budget)?;
        assert_eq!(regions, plain_regions(dimension, cone.facets().to_vec(), &normals, budget));
        let branches = arrangement.branches(&[], budget)?.unwrap() as u32;
        let parts = (0..branches).map(|branch| arrangement.regions(&[branch], budget));
        assert_eq!(1 + parts.sum::<Result<u64, _>>()?, regions);
        assert_eq!(arrangement.branches(&[branches], budget)?, None);
        Ok(())
    });
}

#[test]
fn a_positive_solution_is_found_exactly_if_there_is_one() {
    each_case(|random, count, budget| {
        let equations = vectors(random, count, 6, &[-3, -1, 0, 0, 1, 2]);
        let basis = kernel(6, equations.iter().map(|row| row.iter().copied().enumerate()), budget)?;
        let coordinates: Vectors = (0..6).map(|j| basis.iter().map(|vector| vector[j]).collect()).collect();
        let solution = positive_solution(6, &equations, budget)?;
        assert_eq!(solution.is_some(), has_interior(basis.len(), &coordinates, budget)?);
        if let Some(solution) = solution {
            assert!(
                solution.iter().all(|&w| w > 0) && equations.iter().all(|row| dot(row, &solution) == Ok(0))
            );
        }
        Ok(())
    });
}

#[test]
fn only_an_answer_beyond_a_word_overflows() {
    let (budget, large) = (Budget::unlimited(), 1 << 40);
    let thin = [[large + 1, large, 0], [large, large - 1, 0], [i64::MAX, i64::MIN, 1]];
    assert_eq!(Cone::from_inequalities(3, &thin, &budget).unwrap().facets().len(), 3);
    assert_eq!(Cone::from_generators(3, &thin, &budget), Err(Stop::Overflow));
    let cone = Cone::from_generators(3, &[thin[0], thin[1], [0, 0, 1]], &budget).unwrap();
    assert_eq!(cone.facets(), [[1 - large, large, 0], [0, 0, 1], [large, -large - 1, 0]]);
    assert!(side(&[i64::MIN; 3], &[i64::MIN; 3]).is_gt());
    assert_eq!(dot(&[i64::MIN; 3], &[i64::MIN; 3]), Err(Stop::Overflow));
}

#[test]
fn limits_stop_the_work() {
    let budget = Budget::unlimited();
    let bound = |i: usize, sign| (0..7).map(|j| if j == 0 { 1 } else { sign * i64::from(i == j) }).collect();
    let normals: Vectors = (1..7).flat_map(|i| [bound(i, 1), bound(i, -1)]).collect();
    let cube = Cone::from_inequalities(7, &normals, &budget).unwrap();
    assert_eq!(cube.rays_up_to(64, &budget).unwrap().map(|rays| rays.len()), Some(64));
    assert_eq!(cube.rays_up_to(63, &budget), Ok(None));
    budget.interrupt(Stop::Interrupted);
    assert_eq!(cube.rays(&budget), Err(Stop::Interrupted));
}
