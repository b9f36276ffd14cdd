//! Dropping the generators that are faithfully representable in the others.

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::{Field, Matrix};
use muvak_groebner::{Ideal, MonomialOrder, sort};
use muvak_poly::RingMap;

use crate::algebra::{Algebra, Member};
use crate::ideals::Ideals;
use crate::quotient::whole_basis;
use crate::subduction::Subducer;
use crate::{BasisError, InitialForm, Poly};

/// Says whether what is left is proved minimal.
pub(super) fn minimalise<F: Field>(
    algebra: &mut Algebra<F>,
    ideals: &dyn Ideals<F>,
    budget: &Budget,
) -> Result<bool, BasisError> {
    let (count, mut is_minimal) = (algebra.valuations.len(), true);
    let has_high_rank = algebra.valuations.iter().any(|valuation| valuation.rank() > 1);
    let redundant = if has_high_rank
        || (algebra.weight.is_none() && values_cannot_rise_for_ever(algebra))
        || algebra.has_ordering_on_quotient()
    {
        by_subduction(algebra, &mut is_minimal, budget)?
    } else {
        let relations = ideals.homogenized(algebra, &(0..count).collect::<Vec<_>>(), budget)?;
        match algebra.weight {
            Some(_) => by_linear_terms(algebra, &relations, budget)?,
            None => by_substitution(algebra, relations, true, budget)?,
        }
    };
    tracing::info!(count = redundant.len(), "redundant generators");
    *algebra = without(algebra, &redundant);
    Ok(is_minimal)
}

/// With no positive grading, a redundant generator passes its needless terms on to the elements found
/// from it. So those that a relation gives outright are dropped first.
pub(super) fn thin_out<F: Field>(
    algebra: &mut Algebra<F>,
    ideals: &dyn Ideals<F>,
    budget: &Budget,
) -> Result<(), Stop> {
    if algebra.weight.is_none() {
        let relations =
            ideals.homogenized(algebra, &(0..algebra.valuations.len()).collect::<Vec<_>>(), budget)?;
        *algebra = without(algebra, &by_substitution(algebra, relations, false, budget)?);
    }
    Ok(())
}

/// Whether there is one valuation, and no value is above 0. Then subduction ends, by Dickson's lemma.
fn values_cannot_rise_for_ever<F: Field>(algebra: &Algebra<F>) -> bool {
    let is_low = |value: &[i64]| value.iter().find(|&&entry| entry != 0).is_none_or(|&first| first < 0);
    algebra.valuations.len() == 1 && algebra.members.iter().all(|member| is_low(&member.initial[0].value))
}

/// Whether each initial form of `member` is a polynomial in those of the `others`, as it must be for a redundant one.
fn has_redundant_forms<F: Field>(
    others: &Algebra<F>,
    member: &Member<F::Element>,
    budget: &Budget,
) -> Result<bool, Stop> {
    for (i, InitialForm { value, form }) in member.initial.iter().enumerate() {
        if Subducer::new(others, i, budget)?.preimage(form, &member.degree, value)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn without<F: Field>(algebra: &Algebra<F>, dropped: &[usize]) -> Algebra<F> {
    let kept = algebra.members.iter().enumerate().filter(|(j, _)| !dropped.contains(j));
    algebra.with_members(kept.map(|(_, member)| member.clone()).collect())
}

/// The order in which to try dropping generators: high degrees, many terms and late ones first.
fn least_wanted<F: Field>(algebra: &Algebra<F>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..algebra.members.len()).collect();
    sort::by_key(&mut order, |&j| {
        (algebra.members[j].polynomial.degree(), algebra.members[j].polynomial.term_count())
    });
    order.into_iter().rev().collect()
}

/// In a positive grading, Xⱼ is redundant exactly when a relation in I^hom has the term Xⱼ.
fn by_linear_terms<F: Field>(
    algebra: &Algebra<F>,
    relations: &[Poly<F>],
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let (field, count) = (algebra.field(), algebra.members.len());
    let mut linear = Matrix::with_width(count);
    for relation in relations {
        let mut row = vec![field.zero(); count];
        for (exponents, c) in relation
            .terms()
            .filter(|(exponents, _)| exponents.iter().map(|&e| u64::from(e)).sum::<u64>() == 1)
        {
            exponents[..count]
                .iter()
                .position(|&e| e == 1)
                .into_iter()
                .for_each(|j| row[count - 1 - j] = c.clone());
        }
        linear.push_row(&row);
    }
    Ok(linear.echelon_within(field, budget)?.pivots().iter().map(|column| count - 1 - column).collect())
}

/// Xⱼ is redundant when a relation in I^hom writes it in the other variables. If no generator of
/// that ideal does, an ordering that eliminates Xⱼ decides, if this `is_thorough`.
fn by_substitution<F: Field>(
    algebra: &Algebra<F>,
    mut relations: Vec<Poly<F>>,
    is_thorough: bool,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let (ring, mut redundant) = (algebra.symbols(algebra.valuations.len()), Vec::new());
    for j in least_wanted(algebra) {
        let variable = ring.variable(j);
        let solve = |relation: &Poly<F>| {
            let factor = ring.field().inverse(relation.coefficient(variable.exponents(0))?)?;
            Some(ring.sub(&variable, &ring.scale(relation, &factor)))
                .filter(|h| h.terms().all(|(e, _)| e[j] == 0))
        };
        let mut solution = relations.iter().find_map(solve);
        let others = without(algebra, &[&redundant[..], &[j]].concat());
        if solution.is_none() && is_thorough && has_redundant_forms(&others, &algebra.members[j], budget)? {
            let weights = Matrix::from_fn(1, ring.variable_count(), |_, k| i64::from(k == j));
            let ideal = Ideal::new(&ring, relations);
            relations = whole_basis(&ideal, &MonomialOrder::weighted(&weights), budget)?.into_elements();
            solution = relations.iter().find_map(solve);
        }
        if let Some(solution) = solution {
            let mut images: Vec<_> = (0..ring.variable_count()).map(|k| ring.variable(k)).collect();
            images[j] = solution;
            let map = RingMap::new(&ring, images);
            relations =
                relations.iter().map(|relation| map.apply(relation, budget)).collect::<Result<_, _>>()?;
            redundant.push(j);
        }
    }
    Ok(redundant)
}

/// For one valuation. A subduction that may not end is given up at twice the top degree, and then nothing `is_decided`.
fn by_subduction<F: Field>(
    algebra: &Algebra<F>,
    is_decided: &mut bool,
    budget: &Budget,
) -> Result<Vec<usize>, BasisError> {
    let top = algebra.members.iter().map(|member| member.polynomial.degree()).max().unwrap_or(0);
    let budget = match values_cannot_rise_for_ever(algebra) {
        true => budget.without_max_degree(),
        false => budget.clone().with_max_degree(u32::try_from(2 * top).map_err(|_| Stop::Overflow)?),
    };
    let mut redundant = Vec::new();
    for j in least_wanted(algebra) {
        let (others, member) = (without(algebra, &[&redundant[..], &[j]].concat()), &algebra.members[j]);
        match Subducer::new(&others, 0, &budget)?
            .subduce(vec![(member.degree.clone(), member.polynomial.clone())])?
        {
            Outcome::Complete(end) => redundant.extend(end.remainder.is_zero().then_some(j)),
            Outcome::Partial(part) if part.stop == Stop::Degree => *is_decided = false,
            Outcome::Partial(part) => return Err(part.stop.into()),
        }
    }
    Ok(redundant)
}
