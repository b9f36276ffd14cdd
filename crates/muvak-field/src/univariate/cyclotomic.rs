//! Factoring over Q(ζ), after Trager: if the norm of f has no repeated factor, each of its factors over Q
//! shares one irreducible factor with f.

use muvak_budget::{Budget, Stop};

use super::factors::Factors;
use super::integral;
use super::modular::{Patterns, squarefree_image};
use super::polynomial::Univariate;
use crate::modular::{Reduction, Setback, first_lucky};
use crate::{CyclotomicField, Field};

/// A norm of higher degree is not factored.
const LONGEST_NORM: usize = 192;

type Exact = Univariate<CyclotomicField>;

pub(super) fn factors(f: &Exact, budget: &Budget) -> Result<Factors<CyclotomicField>, Stop> {
    let mut rest = f.monic();
    let is_shown_squarefree = |reduction| squarefree_image(&rest, &reduction, budget).is_ok();
    if Reduction::all(f.field()).take(2).any(is_shown_squarefree) {
        return distinct_factors(&rest, budget);
    }
    let distinct = distinct_factors(&rest.div_rem(&rest.gcd(&rest.derivative(), budget)?).0, budget)?;
    let mut all = Factors { factors: Vec::new(), ..distinct };
    for factor in distinct.factors {
        while let Some(quotient) = rest.exact_quotient(&factor) {
            rest = quotient;
            all.factors.push(factor.clone());
        }
    }
    // Something is left only if a factor is reducible, and its parts are repeated unequally.
    all.factors.extend((rest.degree() > 0).then_some(rest));
    Ok(all)
}

/// For a monic polynomial with no repeated factor.
fn distinct_factors(f: &Exact, budget: &Budget) -> Result<Factors<CyclotomicField>, Stop> {
    let (field, patterns) = (f.field(), Patterns::of(f, budget)?);
    if patterns.prove_irreducible() {
        return Ok(Factors::irreducible(vec![f.clone()]));
    } else if field.degree() == 1 {
        return integral::factors(f, &patterns, budget);
    }
    // The factors over the field of the coefficients come cheaper.
    let smaller = field.smallest_holding(f.coefficients());
    if smaller != *field
        && let parts = distinct_factors(&converted(f, &smaller), budget)?.factors
        && parts.len() > 1
    {
        let mut all = Factors::irreducible(Vec::new());
        for part in &parts {
            all.append(distinct_factors(&converted(part, field), budget)?);
        }
        return Ok(all);
    }
    if f.degree() * field.degree() > LONGEST_NORM {
        return Ok(Factors { factors: vec![f.clone()], are_irreducible: false });
    }
    by_norm(f, budget)
}

fn by_norm(f: &Exact, budget: &Budget) -> Result<Factors<CyclotomicField>, Stop> {
    let (field, rationals) = (f.field(), CyclotomicField::rationals());
    let root = field.root_of_unity(field.conductor().into()).expect("a field holds its own root of unity");
    // All but finitely many multiples of ζ shift the conjugates' roots apart.
    let (shift, shifted, norm) =
        first_lucky((0..).zip(Reduction::all(&rationals)), budget, |(k, reduction)| {
            let shift = field.mul(&root, &field.integer(k));
            let shifted = f.shifted(&shift);
            let conjugate =
                |k| Exact::new(field, shifted.coefficients().iter().map(|c| field.conjugate(c, k)).collect());
            let norm = field
                .units()
                .try_fold(Exact::one(field), |norm, k| budget.check().map(|()| norm.mul(&conjugate(k))))?;
            let norm = converted(&norm, &rationals);
            squarefree_image(&norm, &reduction, budget)?;
            Ok::<_, Setback>((shift, shifted, norm))
        })?;
    let mut patterns = Patterns::of(&norm, budget)?;
    for (degree, is_possible) in patterns.is_possible.iter_mut().enumerate() {
        *is_possible &= degree.is_multiple_of(field.degree());
    }
    let Factors { factors, are_irreducible } = integral::factors(&norm, &patterns, budget)?;
    let shared = |g: &Exact| Ok(converted(g, field).gcd(&shifted, budget)?.shifted(&field.neg(&shift)));
    Ok(Factors { factors: factors.iter().map(shared).collect::<Result<_, Stop>>()?, are_irreducible })
}

/// The same polynomial over another field that holds its coefficients.
fn converted(f: &Exact, target: &CyclotomicField) -> Exact {
    let convert = |c| target.convert(c, f.field()).expect("the field holds the coefficient");
    Exact::new(target, f.coefficients().iter().map(convert).collect())
}
