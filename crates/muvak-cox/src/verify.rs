//! Proving a saved result again, from its polynomials alone.

use muvak_budget::Budget;
use muvak_field::{Cyclotomic, CyclotomicField, Matrix, lattice};
use muvak_invariants::{InvariantRing, MatrixGroup};
use muvak_poly::{AbelianGroup, Degree, Grading, Polynomial, PolynomialRing};
use muvak_rees::{Flaw, Generator, KnownAlgebra};
use rayon::prelude::*;

use crate::adapted::{SemiInvariant, linear_valuation};
use crate::class_group::{ambient_grading, class_grading};
use crate::invariant_ring::known_algebra;
use crate::{Claim, CoxError, CoxGenerator, Defect};

/// Proves a claim, with no search and with other primes than [`CoxRing::compute`](crate::CoxRing::compute) starts with.
///
/// `None` means that the valuations are those of the junior classes, that the generators have the
/// stated degrees and values and generate the Cox ring, and that the relations hold and suffice.
/// Minimality is left to [`Claim::redundancy`].
///
/// # Errors
/// If the group is not in SL(V), if a coefficient lies outside the field of the group and its
/// characters, or if the budget runs out.
pub fn verify(group: &MatrixGroup, claim: &Claim, budget: &Budget) -> Result<Option<Defect>, CoxError> {
    group.check_special_linear()?;
    let classes = match junior_classes(group, claim) {
        Ok(classes) => classes,
        Err(defect) => return Ok(Some(defect)),
    };
    let is_misstated =
        |g: &CoxGenerator| g.polynomial.degree() != g.degree || g.values.len() != classes.len();
    if let Some(index) = claim.generators.iter().position(is_misstated) {
        return Ok(Some(Defect::Degree(index)));
    }
    let invariants = group.semi_invariants(&budget.without_max_degree())?.complete()?;
    let polynomials: Vec<_> = claim.generators.iter().map(|generator| &generator.polynomial).collect();
    check_field(invariants.ring().field(), claim)?;
    let forms = match SemiInvariant::all(group, &invariants, &claim.field, &polynomials, budget)? {
        Ok(forms) => forms,
        Err(index) => return Ok(Some(Defect::NotSemiInvariant(index))),
    };
    if let Some(flaw) = find_flaw(&invariants, claim, true, &classes, &forms, budget)? {
        return Ok(Some(flaw.into()));
    }
    let characters: Vec<_> = forms.iter().map(|form| form.character.to_vec()).collect();
    let values: Vec<_> = claim.generators.iter().map(|generator| &generator.values[..]).collect();
    let orders: Vec<_> = claim.divisors.iter().map(|divisor| divisor.order).collect();
    let grading = class_grading(&ambient_grading(group, &characters, &values, &orders)?)?;
    Ok(claim.grading.as_ref().filter(|stated| !is_same_grading(stated, &grading)).map(|_| Defect::Grading))
}

/// Refuses a claim with a coefficient outside `field`.
pub(crate) fn check_field(field: &CyclotomicField, claim: &Claim) -> Result<(), CoxError> {
    let polynomials = claim.generators.iter().map(|generator| &generator.polynomial).chain(&claim.relations);
    match polynomials.flat_map(Polynomial::coefficients).all(|a| field.convert(a, &claim.field).is_some()) {
        true => Ok(()),
        false => Err(CoxError::Field { field: field.clone() }),
    }
}

/// For each stated valuation, the index of its junior class.
fn junior_classes(group: &MatrixGroup, claim: &Claim) -> Result<Vec<usize>, Defect> {
    if claim.order != group.order() {
        return Err(Defect::Order(group.order()));
    }
    let orders: Vec<u32> = group.junior_classes().map(|class| class.order()).collect();
    let mut classes = Vec::new();
    for (index, divisor) in claim.divisors.iter().enumerate() {
        let class = group
            .junior_class_of(&claim.field, &divisor.element)
            .filter(|&class| orders[class] == divisor.order);
        let class = class.ok_or(Defect::NotJunior(index))?;
        if classes.contains(&class) {
            return Err(Defect::RepeatedValuation(index));
        }
        classes.push(class);
    }
    if classes.len() == orders.len() { Ok(classes) } else { Err(Defect::MissingValuation(orders.len())) }
}

/// Conjugate elements give the same valuation on semi-invariants, so the ring's own representatives serve.
pub(crate) fn find_flaw(
    invariants: &InvariantRing,
    claim: &Claim,
    has_relations: bool,
    classes: &[usize],
    forms: &[SemiInvariant],
    budget: &Budget,
) -> Result<Option<Flaw>, CoxError> {
    let valuations: Vec<_> =
        classes.iter().map(|&class| linear_valuation(&invariants.valuations()[class])).collect();
    let variables = claim.generators.len() + claim.divisors.len();
    let ambient = PolynomialRing::numbered(invariants.ring().field().clone(), 'X', variables);
    let relations: Vec<_> = claim.relations.par_iter().map(|h| in_rees_algebra(&ambient, claim, h)).collect();
    if let Some(relation) = relations.iter().position(Option::is_none) {
        return Ok(Some(Flaw::FalseRelation { relation }));
    }
    let relations: Vec<_> = relations.into_iter().flatten().collect();
    let check = |algebra: KnownAlgebra, degrees: Vec<Degree>| {
        let stated = forms.iter().zip(degrees).zip(&claim.generators);
        let generators: Vec<_> = stated
            .map(|((form, d), g)| Generator::new(form.polynomial.clone(), d, g.values.clone()))
            .collect();
        algebra.find_flaw(&valuations, &generators, has_relations.then_some(&relations), budget)
    };
    if let Some(degrees) = forms.iter().map(|form| form.fine_degree(invariants)).collect() {
        match check(known_algebra(invariants, &|degree| invariants.dimension(degree)), degrees)? {
            Some(Flaw::InhomogeneousRelation { .. }) => {}
            flaw => return Ok(flaw),
        }
    }
    // The claim does not respect the splitting of V, so only the total degree and the character are left.
    let blocks = invariants.blocks().len();
    let coarse = AbelianGroup::new(invariants.grading().group().moduli()[blocks - 1..].iter().copied());
    let coarse = coarse.map_err(|_| muvak_budget::Stop::Overflow)?;
    let coarsen = |degree: &Degree| [&[degree[..blocks].iter().sum()], &degree[blocks..]].concat();
    let grading = Grading::new(coarse.clone(), invariants.grading().degrees().iter().map(coarsen));
    let degrees = Grading::new(
        coarse,
        forms.iter().map(|form| [&[form.polynomial.degree() as i64], &form.character[..]].concat()),
    );
    let (Ok(grading), Ok(degrees)) = (grading, degrees) else {
        return Err(muvak_budget::Stop::Overflow.into());
    };
    let dimension = |degree: &Degree| coarse_dimension(invariants, &[], degree[0], &degree[1..]);
    let algebra = KnownAlgebra::new(
        invariants.ring(),
        invariants.generators(),
        &grading,
        &dimension,
        invariants.hilbert_series(),
    );
    Ok(check(algebra, degrees.degrees().to_vec())?)
}

/// The sum of the dimensions over all ways to share `rest` among the blocks after the `first`.
fn coarse_dimension(invariants: &InvariantRing, first: &[i64], rest: i64, character: &[i64]) -> usize {
    if first.len() + 1 == invariants.blocks().len() {
        let degree = invariants.grading().group().element(&[first, &[rest], character].concat());
        return degree.map_or(0, |degree| invariants.dimension(&degree));
    }
    let share = |next| coarse_dimension(invariants, &[first, &[next]].concat(), rest - next, character);
    (0..=rest).map(share).fold(0, usize::saturating_add)
}

/// The relation in the ring `ambient`, with sᵢ^rᵢ for Sᵢ.
fn in_rees_algebra(
    ambient: &PolynomialRing<CyclotomicField>,
    claim: &Claim,
    h: &Polynomial<Cyclotomic>,
) -> Option<Polynomial<Cyclotomic>> {
    let orders: Vec<u32> =
        claim.generators.iter().map(|_| 1).chain(claim.divisors.iter().map(|d| d.order)).collect();
    let term = |(exponents, c): (&[u32], &Cyclotomic)| {
        let exponents = exponents
            .iter()
            .zip(&orders)
            .map(|(e, &order)| e.checked_mul(order))
            .collect::<Option<Vec<_>>>()?;
        Some((exponents, ambient.field().convert(c, &claim.field)?))
    };
    let terms = h
        .unpacked()
        .terms()
        .map(term)
        .collect::<Option<Vec<_>>>()
        .filter(|_| h.variable_count() == orders.len())?;
    Some(ambient.sum_of_terms(terms).packed())
}

/// Whether the degrees generate the stated group, and satisfy the same relations as the true ones.
fn is_same_grading(stated: &Grading, actual: &Grading) -> bool {
    let moduli = stated.group().moduli();
    let unit =
        |i: usize, scale: i64| (0..moduli.len()).map(|j| scale * i64::from(i == j)).collect::<Vec<_>>();
    let rows = stated
        .degrees()
        .iter()
        .map(|degree| degree.to_vec())
        .chain((0..moduli.len()).map(|i| unit(i, moduli[i] as i64)));
    let everything = Matrix::from_rows(moduli.len(), (0..moduli.len()).map(|i| unit(i, 1)));
    let relations = |grading: &Grading| lattice::hermite(&grading.relations().ok()?).ok();
    lattice::hermite(&Matrix::from_rows(moduli.len(), rows)) == Ok(everything)
        && relations(stated).is_some_and(|stated| Some(stated) == relations(actual))
}
