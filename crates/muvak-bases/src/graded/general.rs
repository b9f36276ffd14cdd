//! The search on exact polynomials, over any field and for any valuations, proved by the paper's criteria.

use std::collections::BTreeMap;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::{Field, Matrix};
use muvak_poly::Degree;

use crate::algebra::{Algebra, Weight};
use crate::classical::{khovanskii, muvak, stop_of};
use crate::ideals::{self, Ideals};
use crate::pieces::Pieces;
use crate::valuation::reduced_initial_form;
use crate::{BasisError, Poly, Valuation};
use muvak_rees::search::{Element, Flag, Origin, Products, search_piece};

/// For so few generators a proof is cheap enough to try at the degree limit, even while they keep coming.
pub(super) const FEW_GENERATORS: usize = 6;

struct Search<'a, F: Field> {
    /// Its generators are taken where they will do.
    given: &'a Algebra<F>,
    pieces: Pieces<F>,
    products: Products,
    found: Algebra<F>,
    /// All generators up to this weight have been found.
    weight: i64,
    ideals: Option<Box<dyn Ideals<F>>>,
    budget: &'a Budget,
}

/// A minimal basis of a positively graded algebra.
pub(crate) fn basis<F: Field>(
    given: &Algebra<F>,
    budget: &Budget,
) -> Result<Outcome<Algebra<F>>, BasisError> {
    let pieces = Pieces::new(&given.ambient, given.polynomials(), given.grading()?);
    let (products, found) = (Products::new(&given.group), given.with_members(Vec::new()));
    let mut search = Search { given, pieces, products, found, weight: 0, ideals: None, budget };
    let Some(stop) = stop_of(search.complete())? else { return Ok(Outcome::Complete(search.found)) };
    let whole = u32::try_from(search.weight).ok().filter(|_| given.weight == Some(Weight::TotalDegree));
    Ok(Outcome::partial(search.found, stop, whole))
}

impl<F: Field> Search<'_, F> {
    /// A proof is tried only after a weight that gave nothing new, so none is spent on a basis that is still growing.
    fn complete(&mut self) -> Result<(), BasisError> {
        let heaviest = self.given.members.iter().map(|member| member.degree[0]).max().unwrap_or(0);
        let (limit, mut goal, mut is_growing) =
            (self.weight_limit(), heaviest, !self.given.members.is_empty());
        loop {
            let span = tracing::info_span!("search").entered();
            while self.weight < limit && (self.weight < goal || is_growing) {
                is_growing = self.next_weight()?.unwrap_or(is_growing);
            }
            drop(span);
            let is_cheap = self.found.members.len() <= FEW_GENERATORS || self.weight == heaviest;
            if self.weight < goal || (is_growing && !is_cheap) {
                return Err(Stop::Degree.into());
            }
            let Some(missing) = tracing::info_span!("prove").in_scope(|| self.missing_weight())? else {
                return Ok(());
            };
            if missing <= self.weight {
                return Err(BasisError::NotAValuation(
                    "its values and its initial forms contradict each other".into(),
                ));
            }
            tracing::info!(weight = missing, "a generator is missing");
            goal = missing;
        }
    }

    /// The weight that no product of the given generators within the degree limit exceeds.
    fn weight_limit(&self) -> i64 {
        let Some(limit) = self.budget.max_degree().map(i64::from) else { return i64::MAX };
        let reach = self.given.members.iter().map(|m| limit * m.degree[0] / m.polynomial.degree() as i64);
        reach.max().unwrap_or(limit)
    }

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

    /// Searches the pieces of the next weight and, if there are any, says whether they had a new generator.
    fn next_weight(&mut self) -> Result<Option<bool>, BasisError> {
        let count = self.found.members.len();
        let next = self.pieces.weight_after(self.weight, self.budget)?;
        self.weight = next.unwrap_or(i64::MAX).min(self.weight_limit()) - 1;
        let degrees = self.pieces.degrees_of_weight(self.weight + 1, self.budget)?;
        degrees.iter().try_for_each(|degree| self.search(degree))?;
        self.weight += 1;
        tracing::debug!(weight = self.weight, pieces = degrees.len(), "searched");
        Ok((!degrees.is_empty()).then_some(self.found.members.len() > count))
    }

    fn search(&mut self, degree: &Degree) -> Result<(), BasisError> {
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
        let (candidates, mut products) = (self.products.candidates(degree), Vec::new());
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
            products.push(Element { vector: coordinates(&product)?, levels });
        }
        let favourites: Vec<_> = given.members.iter().filter(|member| member.degree == *degree).collect();
        let rows =
            favourites.iter().map(|member| coordinates(&member.polynomial)).collect::<Result<Vec<_>, _>>()?;
        let findings = search_piece(
            ring.field(),
            &flags,
            &products,
            &Matrix::from_rows(piece.products.len(), rows),
            budget,
        )?;
        let needed =
            candidates.into_iter().zip(findings.needed).filter_map(|(m, is_needed)| is_needed.then_some(m));
        self.products.record(degree, needed.collect(), findings.generators.len());
        for (element, origin) in findings.generators {
            let member = if let Origin::Favourite(index) = origin {
                favourites[index].clone()
            } else {
                let terms = element.vector.iter().zip(&piece.products);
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
