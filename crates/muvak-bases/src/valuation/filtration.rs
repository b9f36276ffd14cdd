//! The filtration of K\[y\]/I by weights on the y.
//!
//! A class has the highest value that the lowest weight of a representative can have. Division by a
//! standard basis in which the lowest weight leads finds it, and the lowest parts of that basis
//! present the associated graded ring.

use std::collections::BTreeMap;

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};
use muvak_groebner::{Ideal, MonomialOrder, StandardBasis, positive_grading};
use muvak_poly::PolynomialRing;

use crate::quotient::whole_basis;
use crate::{InitialForm, Poly};

#[derive(Clone, Debug)]
pub(super) struct Filtration<F: Field> {
    ring: PolynomialRing<F>,
    /// Each entry is below 2^31 in size and degrees are below 2^32, so weights fit a word.
    weights: Matrix<i64>,
    division: Division<F>,
}

#[derive(Clone, Debug)]
enum Division<F: Field> {
    Needless,
    /// The lowest weight leads under a global ordering, so that there are normal forms.
    Finite(Box<StandardBasis<F>>),
    /// A normal form may be a power series, so only its lowest part is computed.
    Endless(MonomialOrder, Vec<Poly<F>>),
}

impl<F: Field> Filtration<F> {
    pub(super) fn new(ideal: &Ideal<F>, weights: Matrix<i64>, budget: &Budget) -> Result<Self, Stop> {
        let (ring, lowest_first) = (ideal.ring(), weights.map(|w| -w));
        let order = MonomialOrder::weighted(&lowest_first);
        let division = if ideal.generators().is_empty() {
            Division::Needless
        } else if order.is_global() {
            Division::Finite(Box::new(whole_basis(ideal, &order, budget)?))
        } else if let Some(degrees) = positive_grading(ring.variable_count(), ideal.generators()) {
            let order = after_degree(degrees.into_iter().map(i64::from).collect(), &lowest_first);
            Division::Finite(Box::new(whole_basis(ideal, &order, budget)?))
        } else {
            Division::Endless(order, by_homogenizing(ideal, &lowest_first, budget)?)
        };
        Ok(Self { ring: ring.clone(), weights, division })
    }

    pub(super) fn weights(&self) -> &Matrix<i64> {
        &self.weights
    }

    pub(super) fn has_normal_forms(&self) -> bool {
        !matches!(self.division, Division::Endless(..))
    }

    fn weight(&self, exponents: &[u32]) -> impl Iterator<Item = i64> {
        self.weights.rows().map(move |row| row.iter().zip(exponents).map(|(w, &e)| w * i64::from(e)).sum())
    }

    fn lowest_part(&self, f: &Poly<F>) -> Option<InitialForm<F::Element>> {
        let (lowest, _) = f.terms().min_by(|(a, _), (b, _)| self.weight(a).cmp(self.weight(b)))?;
        let value: Vec<i64> = self.weight(lowest).collect();
        let form = f.filter_terms(|exponents| self.weight(exponents).eq(value.iter().copied()));
        Some(InitialForm { value, form })
    }

    /// Generators of the ideal of the associated graded ring.
    pub(super) fn initial_ideal(&self) -> Vec<Poly<F>> {
        let basis = match &self.division {
            Division::Needless => &[],
            Division::Finite(basis) => basis.elements(),
            Division::Endless(_, basis) => basis,
        };
        basis.iter().filter_map(|f| Some(self.lowest_part(f)?.form)).collect()
    }

    /// The parts of the normal form, if there is one.
    pub(super) fn parts(
        &self,
        f: Poly<F>,
        budget: &Budget,
    ) -> Result<Option<Vec<InitialForm<F::Element>>>, Stop> {
        let f = match &self.division {
            Division::Needless => f,
            Division::Finite(basis) => basis.normal_form(&f, budget)?,
            Division::Endless(..) => return Ok(None),
        };
        let mut parts: BTreeMap<Vec<i64>, Vec<_>> = BTreeMap::new();
        f.terms().for_each(|(e, c)| parts.entry(self.weight(e).collect()).or_default().push((e, c.clone())));
        let part = |(value, terms)| InitialForm { value, form: self.ring.sum_of_terms(terms) };
        Ok(Some(parts.into_iter().map(part).collect()))
    }

    /// `f` is 0 or outside the ideal, since the division of an element of the ideal need not end.
    pub(super) fn initial_form(
        &self,
        f: Poly<F>,
        budget: &Budget,
    ) -> Result<Option<InitialForm<F::Element>>, Stop> {
        match &self.division {
            Division::Needless => Ok(self.lowest_part(&f)),
            Division::Finite(basis) => Ok(self.lowest_part(&basis.normal_form(&f, budget)?)),
            Division::Endless(order, basis) => {
                Ok(self.lowest_part(&self.top_reduce(f, order, basis, budget)?))
            }
        }
    }

    fn top_reduce(
        &self,
        mut f: Poly<F>,
        order: &MonomialOrder,
        basis: &[Poly<F>],
        budget: &Budget,
    ) -> Result<Poly<F>, Stop> {
        let (ring, field) = (&self.ring, self.ring.field());
        while let Some((leading, c)) = order.leading_term(&f) {
            budget.check()?;
            let step = basis.iter().find_map(|g| {
                let (divisor, d) = order.leading_term(g)?;
                let cofactor = leading.iter().zip(divisor).map(|(a, b)| a.checked_sub(*b));
                Some((g, cofactor.collect::<Option<Vec<_>>>()?, field.div(c, d)?))
            });
            let Some((g, cofactor, factor)) = step else { break };
            f = ring.add_multiple(
                &f,
                &field.neg(&factor),
                &ring.mul_within(g, &ring.monomial(&cofactor), budget)?,
            );
        }
        Ok(f)
    }
}

fn after_degree(degrees: Vec<i64>, rows: &Matrix<i64>) -> MonomialOrder {
    MonomialOrder::weighted(&Matrix::from_rows(
        degrees.len(),
        std::iter::once(&degrees[..]).chain(rows.rows()),
    ))
}

/// A standard basis by Lazard's method, under which the lowest parts are a Gröbner basis too.
fn by_homogenizing<F: Field>(
    ideal: &Ideal<F>,
    rows: &Matrix<i64>,
    budget: &Budget,
) -> Result<Vec<Poly<F>>, Stop> {
    let (ring, n) = (ideal.ring(), ideal.ring().variable_count());
    let larger = PolynomialRing::numbered(ring.field().clone(), 'y', n + 1);
    let homogenize = |f: &Poly<F>| {
        let gap = |exponents: &[u32]| f.degree() as u32 - exponents.iter().sum::<u32>();
        larger.sum_of_terms(f.terms().map(|(e, c)| ([e, &[gap(e)]].concat(), c.clone())))
    };
    let order = after_degree(vec![1; n + 1], &rows.beside(&Matrix::from_fn(rows.height(), 1, |_, _| 0)));
    let basis = whole_basis(
        &Ideal::new(&larger, ideal.generators().iter().map(homogenize).collect()),
        &order,
        budget,
    )?;
    let affine = |f: &Poly<F>| ring.sum_of_terms(f.terms().map(|(e, c)| (&e[..n], c.clone())));
    Ok(basis.elements().iter().map(affine).collect())
}
