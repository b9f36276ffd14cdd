//! Bad classes, limits and damaged rings.

use muvak_cox::{CoxRing, Options};
use muvak_field::{Cyclotomic, Field};
use muvak_models::{CountOptions, GradedRing, MatrixGroup, MinimalModels, ModelsError, Stop};
use muvak_poly::{Grading, Polynomial};
use quickcheck::Gen;

use crate::support::{Case, below, unlimited};

#[test]
fn a_class_in_no_chamber_is_refused_with_the_wall() {
    let models = Case::named("G4").models;
    let refusal = |class: &[i64]| models.model_at(class, &unlimited()).unwrap_err().to_string();
    assert_eq!(refusal(&[1]), "a class needs one coordinate for each valuation: that is 2, and not 1");
    assert_eq!(refusal(&[5, 5]), "the class lies on the wall v1 - v2 = 0, and so inside no chamber");
    assert_eq!(refusal(&[2, 1]), "the class lies on the wall -v1 + 2*v2 = 0, and so inside no chamber");
    assert_eq!(refusal(&[1, 3]), "the class is outside the movable cone, on which 2*v1 - v2 >= 0");
    assert!(refusal(&[0, 0]).contains("wall") && refusal(&[i64::MIN, i64::MAX]).contains("outside"));
    let model = models.model_at(&[i64::MAX, i64::MAX - 1], &unlimited()).unwrap();
    assert_eq!(model.chamber.rays(&unlimited()).unwrap(), [[1, 1], [2, 1]]);
}

#[test]
fn a_list_keeps_to_its_limit() {
    let case = Case::named("G5");
    for models in [case.afresh(true), case.afresh(false)] {
        assert_eq!(models.chambers(91, &unlimited()), Err(ModelsError::TooManyChambers { limit: 91 }));
        assert_eq!(models.chambers(92, &unlimited()).unwrap().chambers.len(), 92);
    }
}

#[test]
fn a_spent_budget_stops_every_question_and_spoils_nothing() {
    let (models, spent) = (Case::named("G6").models, unlimited());
    spent.interrupt(Stop::Interrupted);
    let stopped = Some(ModelsError::Stopped(Stop::Interrupted));
    assert_eq!(models.namikawa(&spent).err(), stopped);
    assert_eq!(models.chambers(99, &spent).err(), stopped);
    assert_eq!(models.any_model(&spent).err(), stopped);
    assert_eq!(models.crepant_resolution(&spent).err(), stopped);
    assert_eq!(
        models
            .count(&CountOptions::default(), &unlimited().with_max_degree(0))
            .unwrap()
            .complete()
            .unwrap()
            .models,
        12
    );
}

#[test]
fn a_partial_ring_or_that_of_another_group_is_refused() {
    let (group, other) = (MatrixGroup::named("G4").unwrap(), Case::named("G6").cox);
    let partial = CoxRing::compute(&group, &Options::default(), &unlimited().with_max_degree(4)).unwrap();
    for cox in [partial.found(), &other] {
        assert!(matches!(MinimalModels::from_cox(&group, cox, &unlimited()), Err(ModelsError::Damaged(_))));
    }
}

/// The arguments of [`GradedRing::new`].
struct Data {
    relations: Vec<Polynomial<Cyclotomic>>,
    generators: Vec<(u64, Vec<i64>)>,
    orders: Vec<u32>,
    classes: Vec<Vec<i64>>,
    dimension: usize,
    is_symplectic: bool,
}

impl Data {
    fn of(case: &Case) -> Self {
        Self {
            relations: case.cox.relations().to_vec(),
            generators: case.cox.generators().iter().map(|x| (x.degree, x.values.clone())).collect(),
            orders: case.cox.divisors().iter().map(|divisor| divisor.order).collect(),
            classes: case.cox.grading().degrees().iter().map(|class| class.to_vec()).collect(),
            dimension: case.group.dimension(),
            is_symplectic: case.models.is_symplectic(),
        }
    }

    fn ask_everything(&self, case: &Case) -> Result<(), ModelsError> {
        let (grading, budget) =
            (Grading::new(case.cox.grading().group().clone(), &self.classes).unwrap(), unlimited());
        let ambient = case.cox.ambient_ring();
        let ring = GradedRing::new(
            ambient,
            self.relations.clone().into(),
            &self.generators,
            &self.orders,
            &grading,
            self.dimension,
            &budget,
        )?;
        let models = MinimalModels::new(ring, self.is_symplectic, &budget)?;
        let slice = models.central_plane(&budget).and_then(|plane| models.slice(&plane, 1000, &budget));
        let answers = [
            models.number().err(),
            models.chambers(1000, &budget).err(),
            models.any_model(&budget).err(),
            models.crepant_resolution(&budget).err(),
            slice.err(),
        ];
        answers.into_iter().flatten().next().map_or(Ok(()), Err)
    }
}

#[test]
fn data_that_do_not_fit_together_are_named() {
    let case = Case::named("G4");
    let ring = case.cox.ambient_ring();
    let fault = |damage: &dyn Fn(&mut Data)| {
        let mut data = Data::of(&case);
        damage(&mut data);
        match data.ask_everything(&case) {
            Err(ModelsError::Damaged(fault)) => fault,
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(fault(&|data| data.relations.clear()), "relations are missing");
    assert_eq!(fault(&|data| data.relations[2] = ring.variable(0)), "relation 3 has fewer than two terms");
    assert_eq!(
        fault(&|data| data.relations[0] = ring.add(&data.relations[0], &ring.one())),
        "relation 1 is not homogeneous"
    );
    assert_eq!(fault(&|data| data.generators[1].0 = 0), "X2 has degree 0");
    assert_eq!(fault(&|data| data.generators[1].1[0] = -1), "X2 has a negative value");
    assert_eq!(fault(&|data| data.generators[1].1.clear()), "X2 has not one value for each valuation");
    assert_eq!(
        fault(&|data| data.generators[1].1[0] = i64::MAX),
        "the classes of the variables disagree with their values"
    );
    assert_eq!(fault(&|data| data.orders[0] = 0), "a valuation has the order 0");
    assert_eq!(
        fault(&|data| data.orders.clear()),
        "there is not one variable for each generator and valuation"
    );
    assert_eq!(fault(&|data| data.classes.truncate(3)), "there is not one class for each variable");
    assert_eq!(fault(&|data| data.dimension = usize::MAX), "it has fewer generators than V has dimensions");
    assert_eq!(fault(&|data| data.dimension += 1), "its dimension is too small");
}

/// Damage that leaves the relations homogeneous may go unseen, but must end in an answer or an error.
#[test]
fn no_damage_causes_a_panic_or_a_hang() {
    let (mut random, mut refused) = (Gen::from_size_and_seed(8, 9), 0);
    for name in ["groups/tetrahedral", "groups/octahedral", "groups/Q8oD8", "table1/G3_1_2", "groups/D5"] {
        let case = Case::fixture(name);
        let (ring, field) = (case.cox.ambient_ring(), case.cox.field());
        for _ in 0..30 {
            let mut data = Data::of(&case);
            for _ in 0..=below(&mut random, 6) {
                let place = below(&mut random, data.relations.len());
                let f = data.relations[place].clone();
                let term = ring.monomial(f.exponents(below(&mut random, f.term_count())));
                match below(&mut random, 5) {
                    0 | 1 if data.relations.len() > 1 => _ = data.relations.remove(place),
                    2 if f.term_count() > 2 => {
                        data.relations[place] = f.filter_terms(|e| e != term.exponents(0))
                    }
                    3 => data.is_symplectic ^= true,
                    _ => data.relations[place] = ring.add_multiple(&f, &field.integer(1009), &term),
                }
            }
            refused += usize::from(data.ask_everything(&case).is_err());
        }
    }
    assert!(refused > 50, "{refused}");
}
