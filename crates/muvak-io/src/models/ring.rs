//! The Cox ring from which the models are read, and how far it can be relied on.

use std::sync::Arc;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_cox::{Claim, CoxRing, Defect, Divisor, MatrixGroup};
use muvak_field::modular::Reduction;
use muvak_field::{Cyclotomic, CyclotomicField, Field, Random};
use muvak_models::{GradedRing, MinimalModels, ModelsError, preserves_symplectic_form};
use muvak_poly::{Grading, Polynomial, PolynomialRing};

use super::options::Trust;
use crate::Saved;
use crate::error::{Error, Result};
use crate::input::SavedClaim;

/// A saved ring within both bounds is proved again unasked. Over the reference groups, that takes
/// from a millisecond to about a second.
const RELATIONS_TO_PROVE: usize = 500;
const TERMS_TO_PROVE: usize = 20_000;

pub(super) struct Ring {
    /// It lacks the relations, which can fill gigabytes and so are shared.
    pub(super) claim: Claim,
    pub(super) relations: Arc<[Polynomial<Cyclotomic>]>,
    pub(super) coordinates: PolynomialRing<CyclotomicField>,
    pub(super) ambient: PolynomialRing<CyclotomicField>,
    pub(super) is_proved: bool,
}

impl Ring {
    /// Fails with the stop of a partial `outcome`.
    pub(super) fn computed(group: &MatrixGroup, outcome: &Outcome<CoxRing>) -> Result<Self, Stop> {
        if let Outcome::Partial(partial) = outcome {
            return Err(partial.stop);
        }
        let cox = outcome.found();
        let mut claim = Claim::new(cox.field(), group.order());
        (claim.divisors, claim.generators) = (cox.divisors().to_vec(), cox.generators().to_vec());
        claim.grading = Some(cox.grading().clone());
        let (coordinates, ambient) = (cox.coordinate_ring().clone(), cox.ambient_ring().clone());
        Ok(Self { claim, relations: cox.shared_relations(), coordinates, ambient, is_proved: true })
    }

    /// The saved ring, or the first fault that was found in it.
    pub(super) fn saved(
        group: &MatrixGroup,
        saved: &Saved,
        trust: Trust,
        budget: &Budget,
    ) -> Result<Result<Self, String>> {
        let _span = tracing::info_span!("check the saved ring").entered();
        if let Some(defect) = saved.defect_of_header()? {
            return Ok(Err(defect));
        }
        let mut read = saved.read_claim(group.field(), group.dimension(), budget)?;
        let is_proved = trust == Trust::Never || trust == Trust::IfLarge && is_small(&read.claim);
        let defect =
            if is_proved { read.first_defect(group, budget)? } else { plain_defect(group, &read, budget)? };
        Ok(defect.map_or(Ok(()), Err).map(|()| Self {
            relations: std::mem::take(&mut read.claim.relations).into(),
            claim: read.claim,
            coordinates: read.coordinates,
            ambient: read.ambient.expect("only a misfit leaves it out"),
            is_proved,
        }))
    }

    pub(super) fn grading(&self) -> &Grading {
        self.claim.grading.as_ref().expect("only a misfit leaves it out")
    }

    pub(super) fn models(&self, group: &MatrixGroup, budget: &Budget) -> Result<MinimalModels, ModelsError> {
        let generators: Vec<_> = self.claim.generators.iter().map(|x| (x.degree, x.values.clone())).collect();
        let orders: Vec<_> = self.claim.divisors.iter().map(|divisor| divisor.order).collect();
        let (relations, dimension) = (self.relations.clone(), group.dimension());
        let ring = GradedRing::new(
            &self.ambient,
            relations,
            &generators,
            &orders,
            self.grading(),
            dimension,
            budget,
        )?;
        MinimalModels::new(
            ring,
            preserves_symplectic_form(group.field(), group.generators(), budget)?,
            budget,
        )
    }

    /// The class of each variable, in value coordinates.
    pub(super) fn value_degrees(&self) -> Vec<Vec<i64>> {
        let rank = self.claim.divisors.len();
        let exceptional = self.claim.divisors.iter().enumerate().map(|(i, divisor)| {
            (0..rank).map(|l| if i == l { -i64::from(divisor.order) } else { 0 }).collect()
        });
        self.claim.generators.iter().map(|x| x.values.clone()).chain(exceptional).collect()
    }

    /// The same ring, with the valuation that was at `places[i]` as the i-th.
    pub(super) fn reorder(&mut self, places: &[usize]) {
        let generators = self.claim.generators.len();
        let variables: Vec<usize> = (0..generators).chain(places.iter().map(|i| generators + i)).collect();
        self.claim.grading = Some(self.grading().select(variables.iter().copied()));
        self.claim.divisors = places.iter().map(|&i| self.claim.divisors[i].clone()).collect();
        for generator in &mut self.claim.generators {
            generator.values = places.iter().map(|&i| generator.values[i]).collect();
        }
        let moved = |exponents: &[u32]| variables.iter().map(|&j| exponents[j]).collect::<Vec<_>>();
        let relation = |h: &Polynomial<Cyclotomic>| {
            self.ambient.sum_of_terms(h.unpacked().terms().map(|(e, c)| (moved(e), c.clone()))).packed()
        };
        if !places.is_sorted() {
            self.relations = self.relations.iter().map(relation).collect();
        }
    }
}

pub(super) fn damaged(saved: &Saved, defect: &str) -> Error {
    saved
        .error(format!("this Cox ring is damaged: {defect}"))
        .advise("`muvak cox` computes it again from this file's group")
}

fn is_small(claim: &Claim) -> bool {
    let polynomials = claim.generators.iter().map(|x| &x.polynomial).chain(&claim.relations);
    claim.relations.len() <= RELATIONS_TO_PROVE
        && polynomials.map(Polynomial::term_count).sum::<usize>() <= TERMS_TO_PROVE
}

/// The number of the junior class of each divisor, if there is one divisor for each such class.
pub(super) fn junior_classes(
    group: &MatrixGroup,
    field: &CyclotomicField,
    divisors: &[Divisor],
) -> Result<Vec<usize>, Defect> {
    let (orders, mut classes) =
        (group.junior_classes().map(|class| class.order()).collect::<Vec<_>>(), Vec::new());
    for (index, divisor) in divisors.iter().enumerate() {
        match group.junior_class_of(field, &divisor.element).filter(|&class| orders[class] == divisor.order) {
            None => return Err(Defect::NotJunior(index)),
            Some(class) if classes.contains(&class) => return Err(Defect::RepeatedValuation(index)),
            Some(class) => classes.push(class),
        }
    }
    if classes.len() == orders.len() { Ok(classes) } else { Err(Defect::MissingValuation(orders.len())) }
}

/// A fault that shows without a proof. [`GradedRing::new`] adds that the relations are homogeneous, which a
/// changed value spoils. A lost relation can pass.
fn plain_defect(group: &MatrixGroup, read: &SavedClaim, budget: &Budget) -> Result<Option<String>, Stop> {
    let claim = &read.claim;
    let defect = (claim.order != group.order())
        .then(|| Defect::Order(group.order()))
        .or_else(|| junior_classes(group, &claim.field, &claim.divisors).err())
        .or_else(|| {
            let is_misstated = |x: &muvak_cox::CoxGenerator| {
                x.polynomial.degree() != x.degree || x.values.len() != claim.divisors.len()
            };
            claim.generators.iter().position(is_misstated).map(Defect::Degree)
        });
    if let Some(defect) = read.misfit.clone().or(defect.map(|defect| defect.to_string())) {
        return Ok(Some(defect));
    }
    if let Some(index) = false_relation(claim, group.dimension(), budget)? {
        return Ok(Some(format!("relation {} does not vanish on the generators", index + 1)));
    }
    Ok(claim.redundancy(budget)?.map(|defect| defect.to_string()))
}

/// A relation that is not 0 at the image of one point of V, modulo a prime that divides no denominator.
fn false_relation(claim: &Claim, dimension: usize, budget: &Budget) -> Result<Option<usize>, Stop> {
    let mut random = Random::new(1);
    for reduction in Reduction::all(&claim.field) {
        budget.check()?;
        let point: Vec<u32> = (0..dimension).map(|_| random.unit(reduction.field())).collect();
        let generators = claim.generators.iter().map(|x| value(&x.polynomial, &point, &reduction));
        let image: Option<Vec<u32>> =
            generators.chain(claim.divisors.iter().map(|_| Some(reduction.field().one()))).collect();
        let values = image.and_then(|image| {
            claim.relations.iter().map(|h| value(h, &image, &reduction)).collect::<Option<Vec<_>>>()
        });
        if let Some(values) = values {
            return Ok(values.iter().position(|value| !reduction.field().is_zero(value)));
        }
    }
    Ok(None)
}

fn value(f: &Polynomial<Cyclotomic>, point: &[u32], reduction: &Reduction) -> Option<u32> {
    let field = reduction.field();
    f.sparse_terms().try_fold(field.zero(), |sum, (monomial, coefficient)| {
        let powers = monomial.factors().filter_map(|(j, e)| Some(field.pow(point.get(j)?, e.into())));
        Some(field.add(
            &sum,
            &powers.fold(reduction.apply(coefficient)?, |product, power| field.mul(&product, &power)),
        ))
    })
}
