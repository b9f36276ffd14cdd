//! The plain method, which tests every subset of the variables with a Gröbner basis.

use std::collections::BTreeSet;

use muvak_cones::{Cone, independent, kernel, side};
use muvak_field::{Cyclotomic, CyclotomicField};
use muvak_groebner::{Ideal, MonomialOrder};
use muvak_poly::{Polynomial, PolynomialRing};

use crate::support::{Case, centre, random_groups, unlimited};

/// Whether these polynomials have a common zero with just this support.
fn has_zero(case: &Case, polynomials: &[Polynomial<Cyclotomic>], support: &[usize]) -> bool {
    let variables = case.cox.ambient_ring().variable_count();
    let survives = |e: &[u32]| (0..variables).all(|j| e[j] == 0 || support.contains(&j));
    let mut equations: Vec<_> = polynomials.iter().map(|f| f.filter_terms(survives).pad(0, 1)).collect();
    if equations.iter().any(|f| f.term_count() == 1) {
        return false;
    }
    let ring: PolynomialRing<CyclotomicField> =
        PolynomialRing::numbered(case.cox.field().clone(), 'y', variables + 1);
    let product: Vec<u32> =
        (0..=variables).map(|j| u32::from(j == variables || support.contains(&j))).collect();
    equations.push(ring.sub(&ring.monomial(&product), &ring.one()));
    let basis =
        Ideal::new(&ring, equations).standard_basis(&MonomialOrder::degrevlex(variables + 1), &unlimited());
    !basis.complete().unwrap().elements()[0].is_constant()
}

/// The degrees of each variable under a basis of all gradings.
fn fine_degrees(case: &Case) -> Vec<Vec<i64>> {
    let variables = case.cox.ambient_ring().variable_count();
    let differences = case.cox.relations().iter().flat_map(|f| {
        f.terms().map(|(e, _)| {
            e.iter().zip(f.exponents(0)).map(|(&a, &b)| i64::from(a) - i64::from(b)).enumerate()
        })
    });
    let gradings = kernel(variables, differences, &unlimited()).unwrap();
    (0..variables).map(|j| gradings.iter().map(|grading| grading[j]).collect()).collect()
}

fn rank<'a>(vectors: impl Iterator<Item = &'a [i64]>) -> usize {
    let vectors: Vec<_> = vectors.collect();
    independent(vectors.first().map_or(0, |vector| vector.len()), &vectors, &unlimited()).unwrap().len()
}

fn check(case: &Case) {
    let (ring, budget, listed, fine) = (case.models.ring(), unlimited(), case.chambers(), fine_degrees(case));
    let (variables, m) = (ring.names().len(), case.cox.divisors().len());
    let cone = |support: &[usize]| {
        Cone::from_generators(m, &support.iter().map(|&j| ring.class_of(j)).collect::<Vec<_>>(), &budget)
            .unwrap()
    };
    let intersect = |cones: Vec<&Cone>| {
        Cone::from_inequalities(m, &cones.iter().flat_map(|cone| cone.facets()).collect::<Vec<_>>(), &budget)
            .unwrap()
    };
    let all_but: Vec<_> =
        (0..variables).map(|j| cone(&(0..variables).filter(|&l| l != j).collect::<Vec<_>>())).collect();
    assert_eq!(intersect(all_but.iter().collect()), listed.cone);

    let subsets =
        (0u32..1 << variables).map(|set| (0..variables).filter(|j| set >> j & 1 == 1).collect::<Vec<_>>());
    let spans = |support: &Vec<usize>| rank(support.iter().map(|&j| ring.class_of(j))) == m;
    let supports = subsets.filter(|support| spans(support) && has_zero(case, case.cox.relations(), support));
    let orbits: Vec<(Cone, Vec<usize>)> = supports.map(|support| (cone(&support), support)).collect();
    for (number, chamber) in listed.chambers.iter().enumerate() {
        let class = centre(chamber);
        let stable: Vec<_> = orbits.iter().filter(|(cone, _)| cone.contains(&class)).collect();
        assert_eq!(intersect(stable.iter().map(|(cone, _)| cone).collect()).facets(), chamber.facets);
        // Every inner facet has a chamber beyond it, so none is missing.
        let inner = chamber.facets.iter().filter(|facet| !listed.cone.facets().contains(facet));
        assert_eq!(inner.count(), chamber.neighbours.len());
        for flop in listed.flops.iter().filter(|flop| flop.chambers[0] == number) {
            let on_wall =
                |i: usize| listed.chambers[i].rays.iter().filter(|ray| side(&flop.wall, ray).is_eq());
            assert!(on_wall(number).eq(on_wall(flop.chambers[1])) && side(&flop.wall, &class).is_gt());
        }

        let model = case.models.model_at(&class, &budget).unwrap();
        let stable = || stable.iter().map(|(_, support)| support);
        let fixed: BTreeSet<_> =
            stable().filter(|support| rank(support.iter().map(|&j| &fine[j][..])) == m).collect();
        assert!(model.fixed_points.iter().map(|points| &points.support).eq(fixed));
        let ideal = model.irrelevant_ideal();
        assert!(
            stable().all(|support| ideal.iter().any(|monomial| monomial.iter().all(|j| support.contains(j))))
        );
        if let [f] = case.cox.relations() {
            let derivatives = (0..variables).map(|j| case.cox.ambient_ring().derivative(f, j));
            let singular: Vec<_> = derivatives.chain([f.clone()]).collect();
            for points in model.fixed_points.iter().filter(|points| points.local_class_group.is_empty()) {
                assert_eq!(points.is_smooth(), !has_zero(case, &singular, &points.support));
            }
        }
    }
}

#[test]
fn all_subsets_give_the_same_chambers_and_fixed_points() {
    let is_small = |case: &Case| case.models.ring().names().len() <= 11;
    random_groups(6, &[3, 4], false).map(Case::new).filter(is_small).take(10).for_each(|case| check(&case));
    random_groups(6, &[3, 4], true).take(6).for_each(|group| check(&Case::new(group)));
    for name in ["groups/tetrahedral", "groups/torsion_4", "groups/D5", "table1/G2_1_2"] {
        check(&Case::fixture(name));
    }
}
