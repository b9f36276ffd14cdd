//! The search on exact polynomials, over any field and for any valuations, proved by the paper's criteria.

use std::collections::BTreeMap;

use muvak_budget::{Budget, Outcome, Proof, Stop};
use muvak_field::{Field, Matrix};
use muvak_poly::Degree;

use crate::algebra::{Algebra, Weight};
use crate::classical::{khovanskii, muvak};
use crate::ideals::{self, Ideals};
use crate::pieces::Pieces;
use crate::valuation::reduced_initial_form;
use crate::{BasisError, Poly, Valuation};
use muvak_rees::search::{BasisSearch, Cofactors, Driver, Flag, Origin, Vector, Verdict, search_piece};

struct ExactSearch<'a, F: Field> {
    /// Its generators are taken where they will do.
    given: &'a Algebra<F>,
    pieces: Pieces<F>,
    cofactors: Cofactors,
    found: Algebra<F>,
    ideals: Option<Box<dyn Ideals<F>>>,
    budget: &'a Budget,
}

/// A minimal basis of a positively graded algebra.
pub(crate) fn basis<F: Field>(
    given: &Algebra<F>,
    budget: &Budget,
) -> Result<Outcome<Algebra<F>>, BasisError> {
    let mut driver = Driver::new(&given.grading()?, weight_limit(given, budget));
    let pieces = Pieces::new(&given.ambient, given.polynomials(), given.grading()?);
    let (cofactors, found) = (Cofactors::new(&given.group), given.with_members(Vec::new()));
    let mut search = ExactSearch { given, pieces, cofactors, found, ideals: None, budget };
    let end = match driver.complete(&mut search, budget) {
        Err(BasisError::Stopped(stop)) => Err(stop),
        other => Ok(other?),
    };
    let whole = u32::try_from(driver.searched()).ok().filter(|_| given.weight == Some(Weight::TotalDegree));
    Ok(Outcome::new(search.found, end, whole))
}

/// The weight that no product of the given generators within the degree limit exceeds.
fn weight_limit<F: Field>(given: &Algebra<F>, budget: &Budget) -> Option<i64> {
    let limit = i64::from(budget.max_degree()?);
    given.members.iter().map(|m| limit * m.degree[0] / m.polynomial.degree() as i64).max().or(Some(limit))
}

impl<F: Field> BasisSearch for ExactSearch<'_, F> {
    type Proof = Proof;
    type Error = BasisError;

    fn search(&mut self, degrees: &[Degree]) -> Result<usize, BasisError> {
        degrees.iter().try_for_each(|degree| self.search_piece(degree))?;
        Ok(self.found.members.len())
    }

    fn prove(&mut self, searched: i64) -> Result<Verdict<Proof>, BasisError> {
        match tracing::info_span!("prove").in_scope(|| self.missing_weight())? {
            None => Ok(Verdict::Proved(Proof::by("each relation of initial forms lifts"))),
            Some(missing) if missing > searched => Ok(Verdict::Missing(missing)),
            Some(_) => Err(BasisError::NotAValuation(
                "its values and its initial forms contradict each other".into(),
            )),
        }
    }
}

impl<F: Field> ExactSearch<'_, F> {
    /// The weight of a missing generator, or `None` as a proof that the basis is whole.
    fn missing_weight(&mut self) -> Result<Option<i64>, BasisError> {
        let (found, budget, count) = (&self.found, self.budget, self.found.valuations.len());
        let has_integer_values = found.valuations.iter().all(|valuation| valuation.rank() == 1);
        if !has_integer_values && count > 1 {
            // There is no criterion, so the search goes on to the limit.
            return Ok(Some(i64::MAX));
        }
        let ideals = match &mut self.ideals {
            Some(ideals) => ideals,
            none => none.insert(ideals::for_algebra(self.given, budget)?),
        };
        for i in 0..count {
            let obstructions = match has_integer_values {
                true => muvak::obstructions(found, i, &**ideals, budget)?,
                false => khovanskii::obstructions(found, i, &**ideals, budget)?,
            };
            if let Some(first) = obstructions.first() {
                return Ok(Some(ideals::weight(found, first.relation.exponents(0))));
            }
        }
        Ok(None)
    }

    fn search_piece(&mut self, degree: &Degree) -> Result<(), BasisError> {
        let (given, budget, generators) = (self.given, self.budget, self.found.polynomials());
        let (ring, piece) = (given.ambient.ring(), self.pieces.piece(degree, budget)?);
        if piece.products.is_empty() {
            return Ok(());
        }
        let flags = given.valuations.iter().map(|valuation| flag(&**valuation, &piece.products, budget));
        let flags: Vec<_> = flags.collect::<Result<_, _>>()?;
        let coordinates = |f: &Poly<F>| {
            Ok::<_, Stop>(piece.span.coordinates(f, budget)?.expect("the products span the piece"))
        };
        let (candidates, mut products) = (self.cofactors.candidates(degree), Vec::new());
        let gradings = (0..flags.len()).map(|i| self.found.grading_with(i)).collect::<Result<Vec<_>, _>>()?;
        for monomial in &candidates {
            let product = given.ambient.reduce(ring.product(monomial, &generators, budget)?, budget)?;
            let level = |(flag, grading): (&Flag<_, _>, &muvak_poly::Grading)| {
                flag.level(&grading.degree_of_product(monomial)[degree.len()..].to_vec())
            };
            let levels = flags.iter().zip(&gradings).map(level).collect::<Option<_>>().ok_or_else(|| {
                BasisError::NotAValuation(format!(
                    "the values of the factors of {} do not add",
                    ring.format(&product)
                ))
            })?;
            products.push(Vector { coordinates: coordinates(&product)?, levels });
        }
        let preferred: Vec<_> = given.members.iter().filter(|member| member.degree == *degree).collect();
        let rows =
            preferred.iter().map(|member| coordinates(&member.polynomial)).collect::<Result<Vec<_>, _>>()?;
        let findings = search_piece(
            ring.field(),
            &Matrix::identity(ring.field(), piece.products.len()),
            &flags,
            &products,
            &Matrix::from_rows(piece.products.len(), rows),
            budget,
        )?;
        let needed =
            candidates.into_iter().zip(findings.needed).filter_map(|(m, is_needed)| is_needed.then_some(m));
        self.cofactors.record(degree, needed.collect(), findings.generators.len());
        for (element, origin) in findings.generators {
            let member = if let Origin::Preferred(index) = origin {
                preferred[index].clone()
            } else {
                let terms = element.coordinates.iter().zip(&piece.products);
                let sum = terms.fold(ring.zero(), |sum, (c, product)| ring.add_multiple(&sum, c, product));
                given.member(ring.normalize(&sum), degree.clone(), budget)?
            };
            budget.check_degree(member.polynomial.degree())?;
            self.found.push_found(member, budget)?;
        }
        Ok(())
    }
}

/// The flag of a valuation on the span of `basis`.
fn flag<F: Field>(
    valuation: &dyn Valuation<F>,
    basis: &[Poly<F>],
    budget: &Budget,
) -> Result<Flag<F::Element, Vec<i64>>, BasisError> {
    let field = valuation.ambient().ring().field();
    let expansions: Option<Vec<_>> =
        basis.iter().map(|f| valuation.expansion(f, budget)).collect::<Result<_, _>>()?;
    let (functionals, values) = match expansions {
        Some(expansions) => {
            let mut columns = BTreeMap::new();
            for (row, part) in expansions
                .iter()
                .enumerate()
                .flat_map(|(row, parts)| parts.iter().map(move |part| (row, part)))
            {
                for (exponents, c) in part.form.terms() {
                    columns
                        .entry((&part.value, exponents))
                        .or_insert_with(|| vec![field.zero(); basis.len()])[row] = c.clone();
                }
            }
            let values = columns.keys().map(|(value, _)| value.to_vec()).collect();
            (Matrix::from_rows(basis.len(), columns.values()).transpose(), values)
        }
        None => dual_of_adapted_basis(valuation, basis, budget)?,
    };
    Flag::from_expansion(field, &functionals, &values, budget)?
        .ok_or_else(|| BasisError::NotAValuation("a non-zero element has no value".into()))
}

/// Functionals in columns, and their increasing values.
type Functionals<E> = (Matrix<E>, Vec<Vec<i64>>);

/// With initial forms alone: cancels their first terms against each other until all differ.
fn dual_of_adapted_basis<F: Field>(
    valuation: &dyn Valuation<F>,
    basis: &[Poly<F>],
    budget: &Budget,
) -> Result<Functionals<F::Element>, BasisError> {
    let (ring, n) = (valuation.ambient().ring(), basis.len());
    let (field, mut adapted) = (ring.field(), BTreeMap::<_, (Poly<F>, F::Element, Vec<F::Element>)>::new());
    let no_value = || BasisError::NotAValuation("a non-zero element has no value".into());
    for (f, unit) in basis.iter().zip(Matrix::identity(field, n).rows()) {
        let (mut f, mut vector) = (f.clone(), unit.to_vec());
        loop {
            budget.check()?;
            let initial = reduced_initial_form(valuation, &f, budget)?.ok_or_else(no_value)?;
            let (key, c) =
                ((initial.value, initial.form.exponents(0).to_vec()), &initial.form.coefficients()[0]);
            let Some((g, d, other)) = adapted.get(&key) else {
                adapted.insert(key, (f, c.clone(), vector));
                break;
            };
            let factor = field.neg(&field.div(c, d).expect("a coefficient is not 0"));
            f = ring.add_multiple(&f, &factor, g);
            field.add_multiple(&mut vector, &factor, other);
        }
    }
    let matrix = Matrix::from_rows(n, adapted.values().map(|(.., vector)| vector));
    let echelon = matrix.beside(&Matrix::identity(field, n)).echelon_within(field, budget)?;
    Ok((echelon.dependencies().clone(), adapted.into_keys().map(|(value, _)| value).collect()))
}
