//! Dropping the generators that are faithfully representable in the others.

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::{Field, Matrix};
use muvak_groebner::{Ideal, MonomialOrder};

use crate::algebra::Algebra;
use crate::ideals::Ideals;
use crate::quotient::whole_basis;
use crate::subduction::Subducer;
use crate::{BasisError, Poly};

pub(super) fn minimalise<F: Field>(
    algebra: &mut Algebra<F>,
    ideals: &dyn Ideals<F>,
    budget: &Budget,
) -> Result<(), BasisError> {
    let count = algebra.valuations.len();
    let redundant = if algebra.valuations.iter().any(|valuation| valuation.rank() > 1)
        || algebra.has_ordering_on_quotient()
    {
        by_subduction(algebra, budget)?
    } else {
        let relations = ideals.homogenized(algebra, &(0..count).collect::<Vec<_>>(), budget)?;
        match algebra.weight {
            Some(_) => by_linear_terms(algebra, &relations, budget)?,
            None => by_elimination(algebra, Ideal::new(&algebra.symbols(count), relations), budget)?,
        }
    };
    tracing::info!(count = redundant.len(), "redundant generators");
    *algebra = without(algebra, &redundant);
    Ok(())
}

fn without<F: Field>(algebra: &Algebra<F>, dropped: &[usize]) -> Algebra<F> {
    let kept = algebra.members.iter().enumerate().filter(|(j, _)| !dropped.contains(j));
    algebra.with_members(kept.map(|(_, member)| member.clone()).collect())
}

/// The order in which to try dropping generators: high degrees, many terms and late ones first.
fn least_wanted<F: Field>(algebra: &Algebra<F>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..algebra.members.len()).collect();
    order.sort_by_key(|&j| {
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
        for (exponents, c) in relation.terms().filter(|(exponents, _)| exponents.iter().sum::<u32>() == 1) {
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

/// Xⱼ is redundant when it leads a relation under an ordering that eliminates it.
fn by_elimination<F: Field>(
    algebra: &Algebra<F>,
    mut ideal: Ideal<F>,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let (ring, mut redundant) = (ideal.ring().clone(), Vec::new());
    for j in least_wanted(algebra) {
        let order =
            MonomialOrder::weighted(&Matrix::from_fn(1, ring.variable_count(), |_, k| i64::from(k == j)));
        let basis = whole_basis(&ideal, &order, budget)?;
        if let Some(index) = basis.leading_exponents().iter().position(|e| e == ring.variable(j).exponents(0))
        {
            let mut rest = basis.into_elements();
            rest.remove(index);
            ideal = Ideal::new(&ring, rest);
            redundant.push(j);
        }
    }
    Ok(redundant)
}

/// For one valuation. A generator whose subduction rises above all their total degrees is kept, since it may not end.
fn by_subduction<F: Field>(algebra: &Algebra<F>, budget: &Budget) -> Result<Vec<usize>, BasisError> {
    let top = algebra.members.iter().map(|member| member.polynomial.degree()).max().unwrap_or(0);
    let budget = budget.clone().with_max_degree(u32::try_from(top).map_err(|_| Stop::Overflow)?);
    let mut redundant = Vec::new();
    for j in least_wanted(algebra) {
        let (others, member) = (without(algebra, &[&redundant[..], &[j]].concat()), &algebra.members[j]);
        match Subducer::new(&others, 0, &budget)?
            .subduce(vec![(member.degree.clone(), member.polynomial.clone())])?
        {
            Outcome::Complete(end) => redundant.extend(end.remainder.is_zero().then_some(j)),
            Outcome::Partial(part) if part.stop == Stop::Degree => {}
            Outcome::Partial(part) => return Err(part.stop.into()),
        }
    }
    Ok(redundant)
}
