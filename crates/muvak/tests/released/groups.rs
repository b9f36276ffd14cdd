//! `muvak-invariants` and `muvak-cox`.

use muvak::cox::{
    self, Algorithm, Claim, CoxError, CoxGenerator, CoxRing, Defect, Divisor, Flaw, Options,
    invariant_relations,
};
use muvak::invariants::{
    Budget, ConjugacyClass, Generators, GroupError, InvariantRing, Limits, MatrixGroup, McKayValuation,
    Outcome, Singularities, Stop,
};

use crate::Checked;

#[test]
fn groups_and_their_classes() -> Checked {
    let (mut limits, budget) = (Limits::default(), Budget::unlimited());
    (limits.order, limits.dimension, limits.conductor) = (100usize, 8usize, 50u32);
    let permutations = Generators::from_permutations(&["(1,2,3)", "(1,2)"], Some(3), &limits)?.transpose();
    let given = Generators::new(permutations.field(), permutations.matrices().to_vec(), &limits)?;
    let plain = MatrixGroup::new(given.field(), given.matrices().to_vec())?;
    assert!(matches!(
        plain.check_special_linear(),
        Err(GroupError::NotSpecialLinear { generator: 1, determinant: _ })
    ));
    assert_eq!(plain.singularities(&budget)?, Singularities::Smooth);
    assert_eq!(plain.classes().iter().filter(|class| class.is_reflection()).count(), 1);

    let doubled = given.double();
    let group = MatrixGroup::with_limits(doubled.field(), doubled.matrices().to_vec(), &limits, &budget)?;
    assert_eq!((group.order(), group.dimension(), group.derived_order(), group.exponent()), (6, 6, 3, 6u32));
    assert_eq!((group.character_group(), group.generators().len()), (&group.quotient_class_group(), 2));
    assert!(group.minimal_model_torsion().moduli().is_empty());
    let junior: &ConjugacyClass = group.junior_classes().clone().next().ok_or("no junior class")?;
    assert_eq!((junior.size(), junior.order(), junior.weights().iter().sum::<u32>()), (3, 2, 2));
    assert!(junior.is_junior() && junior.age().is_integer());
    let element = group.representative(junior);
    assert_eq!(group.class_of(group.field(), &element).map(ConjugacyClass::size), Some(3));
    assert_eq!(group.junior_class_of(group.field(), &element), Some(0));
    assert_eq!(group.molien_series(&budget)?.coefficients(2), [1.into(), 2.into()]);

    assert!(Generators::named("G(2,1,2)", &limits)?.is_named_reflection_group());
    assert_eq!(Generators::named("G(9,1,4)", &limits), Err(GroupError::OrderLimit { limit: 100 }));
    let unknown = MatrixGroup::named("nothing").err().ok_or("it has no name")?;
    assert!(
        unknown.generator().is_none()
            && matches!(unknown, GroupError::UnknownName { name: _, suggestion: _ })
    );
    Ok(())
}

#[test]
fn rings_of_invariants() -> Checked {
    let (group, budget) = (MatrixGroup::named("D4")?, Budget::unlimited());
    let invariants: Outcome<InvariantRing> = group.invariants(&budget)?;
    assert_eq!(invariant_relations(&invariants, &budget)?.len(), 1);
    assert_eq!(invariants.found().hilbert_series(), &group.molien_series(&budget)?);
    assert_eq!(group.derived_invariants(&budget)?.complete()?.generators().len(), 3);
    let algebra = group.semi_invariants(&budget)?.complete()?;
    assert_eq!((algebra.blocks().len(), algebra.dimension(&algebra.grading().degrees()[0])), (1, 1));
    let own = algebra.to_user_coordinates(algebra.generators(), &budget)?;
    assert_eq!(algebra.from_user_coordinates(&own, &budget)?, algebra.generators());
    assert!(group.character_of(algebra.ring(), &own[0], &budget)?.is_some());
    let valuation: &McKayValuation = &algebra.valuations()[0];
    assert_eq!((valuation.order(), valuation.weights()), (2, &[1, 1][..]));
    assert_eq!(valuation.element().height(), valuation.eigenbasis().height());
    Ok(())
}

#[test]
fn cox_rings_and_claims() -> Checked {
    let (group, budget) = (cox::MatrixGroup::named("D4")?, cox::Budget::unlimited());
    let ring = CoxRing::of(&group)?;
    assert_eq!((ring.coordinate_ring().variable_count(), ring.ambient_ring().variable_count()), (2, 7));
    assert_eq!((ring.relations().len(), ring.grading().group().to_string()), (1, "Z^4".into()));
    let start = ring.generators().iter().map(|f| f.polynomial.clone()).collect();
    let options = Options::default().with_algorithm(Algorithm::Muvak).resuming_from(ring.field(), start);
    assert_eq!(CoxRing::compute(&group, &options, &budget)?.complete()?.generators().len(), 3);
    let partial = CoxRing::compute(&group, &Options::default(), &budget.clone().with_max_degree(1))?;
    assert!(matches!(partial, cox::Outcome::Partial(partial) if partial.stop == Stop::Degree));
    let refusal =
        CoxRing::compute(&group, &Options::default().with_algorithm(Algorithm::Khovanskii), &budget);
    assert!(matches!(refusal, Err(CoxError::NotApplicable { classes: 4, algorithm: _ })));

    assert_eq!(cox::verify(&group, &Claim::of(&group, &ring), &budget)?, None);
    let mut claim = Claim::new(ring.field(), 9);
    assert_eq!(cox::verify(&group, &claim, &budget)?, Some(Defect::Order(8)));
    claim.order = 8;
    claim.divisors = ring.divisors().iter().map(|d| Divisor::new(d.order, d.element.clone())).collect();
    let copy = |f: &CoxGenerator| CoxGenerator::new(f.polynomial.clone(), f.degree, f.values.clone());
    claim.generators = ring.generators().iter().map(copy).collect();
    let defect = cox::verify(&group, &claim, &budget)?;
    assert!(matches!(defect, Some(Defect::Basis(Flaw::MissingRelation { degree: 4 }))));
    (claim.relations, claim.grading) = (ring.relations().to_vec(), None);
    assert_eq!((cox::verify(&group, &claim, &budget)?, &claim.field), (None, ring.field()));
    Ok(())
}
