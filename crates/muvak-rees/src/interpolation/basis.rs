//! What an interpolation finds: relations of low weight, and all leading monomials.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, PrimeField};
use muvak_poly::{Degree, Monomial, Polynomial, PolynomialRing};

use super::goal::{StandardMonomials, cached};
use super::layout::{Layout, Values};
use super::order::PieceOrder;
use super::staircase::Staircase;
use crate::checkpoint::Record;

pub(super) type Shared = Arc<[Monomial]>;
type StoredLink = (Vec<Monomial>, Vec<Relation>);

/// Only a walk needs the relations of the link before it, and only short ones are walked from.
const MOST_STORED_TERMS: usize = 200_000;

/// The relation `leading` = Σ coefficient · basis, among monomials in the Xⱼ.
#[derive(Clone, Debug)]
pub(crate) struct Relation {
    pub(super) leading: Monomial,
    /// The values of the piece, which give each monomial its power of s.
    pub(super) threshold: Values,
    /// Increasing. The standard monomials of the piece, shared with its other relations; after a walk, only those that occur.
    pub(super) basis: Shared,
    pub(super) coefficients: Vec<u32>,
}

impl Relation {
    /// The same relation under another ordering, when it is the only one: a principal ideal needs no points.
    pub(super) fn reordered(&self, field: &PrimeField, order: &PieceOrder) -> Self {
        let own = (&self.leading, field.integer(-1));
        let mut terms: Vec<_> =
            self.basis.iter().zip(self.coefficients.iter().copied()).chain([own]).collect();
        terms.sort_by_cached_key(|&(monomial, _)| order.key(monomial));
        let (leading, c) = terms.remove(terms.iter().rposition(|&(_, c)| c != 0).expect("it has a term"));
        let factor = field.inverse(&field.neg(&c)).expect("the coefficient is not 0");
        Self {
            leading: leading.clone(),
            threshold: self.threshold.clone(),
            basis: terms.iter().map(|&(monomial, _)| monomial.clone()).collect(),
            coefficients: terms.iter().map(|(_, c)| field.mul(c, &factor)).collect(),
        }
    }
}

impl Record for Relation {
    fn write(&self, bytes: &mut Vec<u8>) {
        let terms = self.basis.iter().cloned().zip(self.coefficients.iter().copied());
        ((self.leading.clone(), self.threshold.to_vec()), terms.collect::<Vec<_>>()).write(bytes);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let ((leading, threshold), terms): ((_, Vec<i64>), Vec<(Monomial, u32)>) = Record::read(bytes)?;
        let (basis, coefficients): (Vec<_>, _) = terms.into_iter().unzip();
        Some(Self { leading, threshold: threshold.into(), basis: basis.into(), coefficients })
    }
}

/// A reduced Gröbner basis found by interpolation.
#[derive(Debug)]
pub struct InterpolatedBasis {
    pub(super) layout: Layout,
    pub(super) order: PieceOrder,
    /// The elements up to a weight at which they generate the ideal.
    pub(super) relations: Vec<Relation>,
    pub(super) leading: Vec<Monomial>,
    /// Whether the relations were found by S-polynomials.
    pub(super) is_walked: bool,
    /// Listed when it is asked about, and only as far.
    staircase: OnceLock<Mutex<Staircase>>,
    /// What other orderings of this ideal are to reach, once one has asked.
    standard: OnceLock<StandardMonomials>,
}

impl InterpolatedBasis {
    pub(super) fn new(
        layout: Layout,
        order: &PieceOrder,
        relations: Vec<Relation>,
        leading: Vec<Monomial>,
    ) -> Self {
        Self {
            layout,
            order: order.clone(),
            relations,
            leading,
            is_walked: false,
            staircase: OnceLock::new(),
            standard: OnceLock::new(),
        }
    }

    /// Keeps a listing of the monomials outside the leading ideal, which has passed all its generators.
    pub(super) fn listed_as(self, staircase: Staircase) -> Self {
        Self { staircase: Mutex::new(staircase).into(), ..self }
    }

    pub(super) fn walked(self) -> Self {
        Self { is_walked: true, ..self }
    }

    /// The homogenization by the weights that the ordering looks at first, with one more s.
    ///
    /// This is Bayer's method: the new s divides no leading monomial, so the basis stays one.
    ///
    /// # Panics
    /// If the ordering has no weights, or they have been used in this way.
    #[must_use]
    pub fn homogenize(mut self) -> Self {
        let row = std::mem::take(&mut self.order).rows.into_iter().next().expect("the ordering has weights");
        let mut last: Option<(Shared, Shared)> = None;
        for relation in &mut self.relations {
            let value = relation.leading.weight(&row);
            let length = relation.basis.partition_point(|monomial| monomial.weight(&row) >= value);
            let shared = last
                .take()
                .filter(|(whole, part)| Arc::ptr_eq(whole, &relation.basis) && part.len() == length);
            let (whole, part) =
                shared.unwrap_or_else(|| (relation.basis.clone(), relation.basis[..length].into()));
            relation.threshold.push(value);
            relation.coefficients.truncate(length);
            relation.basis = part.clone();
            last = Some((whole, part));
        }
        self.layout.values.push(row);
        (self.staircase, self.standard) = Default::default();
        self
    }

    /// That of its heaviest relation.
    pub(crate) fn top_weight(&self) -> Option<i64> {
        self.relations.last().map(|relation| relation.leading.weight(&self.layout.weights()))
    }

    /// The leading monomials of its relations at s = 1. Up to their top weight, the standard monomials are a basis of the algebra.
    pub(crate) fn dehomogenized(&self) -> Self {
        let leading = self.relations.iter().map(|relation| relation.leading.clone()).collect();
        Self::new(Layout::new(self.layout.grading.clone(), Vec::new()), &self.order, Vec::new(), leading)
    }

    /// What a checkpoint keeps of a homogenization: its leading monomials and, if they are short, its relations.
    pub(crate) fn stored(&self) -> StoredLink {
        let is_short =
            self.relations.iter().map(|relation| relation.basis.len()).sum::<usize>() <= MOST_STORED_TERMS;
        (self.leading.clone(), if is_short { self.relations.clone() } else { Vec::new() })
    }

    /// What is known of the homogenization by more `values` from what was [`stored`](Self::stored). It serves other orderings.
    pub(crate) fn next_link(&self, values: Vec<i64>, (leading, relations): StoredLink) -> Self {
        let mut layout = self.layout.clone();
        layout.values.push(values);
        Self::new(layout, &PieceOrder::default(), relations, leading)
    }

    /// The same with the sᵢ renumbered: number i is the one that was number `sources[i]`. The ordering is used up.
    pub(crate) fn renumbered(mut self, sources: &[usize]) -> Self {
        let count = self.layout.generator_count();
        self.layout.values = sources.iter().map(|&i| self.layout.values[i].clone()).collect();
        for relation in &mut self.relations {
            relation.threshold = sources.iter().map(|&i| relation.threshold[i]).collect();
        }
        for leading in &mut self.leading {
            let in_s = (count..).zip(sources.iter().map(|&i| leading.exponent(count + i)));
            *leading = Monomial::from_factors(leading.factors().filter(|&(j, _)| j < count).chain(in_s));
        }
        (self.staircase, self.standard) = Default::default();
        self
    }

    /// The leading monomials, in the Xⱼ and then the sᵢ. Unless the ordering was for the series only,
    /// those of the [`polynomials`](Self::polynomials) come first, in order.
    pub fn leading_monomials(&self) -> impl ExactSizeIterator<Item = Monomial> {
        self.leading.iter().cloned()
    }

    /// For the Xⱼ and then the sᵢ, whether the variable occurs in no leading monomial. Those that do
    /// not are a regular sequence.
    pub fn free_variables(&self) -> Vec<bool> {
        self.layout.variables_outside(&self.leading)
    }

    /// The monomials in the Xⱼ alone that have this degree and lie outside the leading ideal.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn standard_monomials(&self, degree: &Degree, budget: &Budget) -> Result<Vec<Monomial>, Stop> {
        let staircase = self.listed_to(degree[0], budget)?;
        Ok(staircase.piece(degree).map(|node| staircase.node(node).monomial.clone()).collect())
    }

    /// Generators of the ideal, in a ring that has the Xⱼ and then the sᵢ as its variables.
    ///
    /// They are the reduced Gröbner basis up to their top weight. Only [`kernel`](super::Parametrization::kernel)
    /// promises all of it; elsewhere, later elements may be known by their leading monomial alone.
    pub fn polynomials(&self, ring: &PolynomialRing<PrimeField>) -> Vec<Polynomial<u32>> {
        self.relations
            .iter()
            .map(|relation| self.polynomial(ring, relation, &relation.coefficients))
            .collect()
    }

    pub(super) fn polynomial<F: Field>(
        &self,
        ring: &PolynomialRing<F>,
        relation: &Relation,
        coefficients: &[F::Element],
    ) -> Polynomial<F::Element> {
        let field = ring.field();
        let tail = relation.basis.iter().zip(coefficients).filter(|(_, c)| !field.is_zero(c));
        let terms =
            tail.map(|(monomial, c)| (monomial, field.neg(c))).chain([(&relation.leading, field.one())]);
        let exponents = |monomial| {
            self.layout.homogenized(monomial, &relation.threshold).to_exponents(ring.variable_count())
        };
        ring.sum_of_terms(terms.map(|(monomial, c)| (exponents(monomial), c)))
    }

    pub(super) fn standard(&self, budget: &Budget) -> Result<&StandardMonomials, Stop> {
        cached(&self.standard, || StandardMonomials::new(&self.layout, &self.leading, budget))
    }

    pub(super) fn listed_to(&self, weight: i64, budget: &Budget) -> Result<MutexGuard<'_, Staircase>, Stop> {
        let staircase =
            self.staircase.get_or_init(|| Mutex::new(Staircase::new(&self.layout, &self.leading)));
        let mut staircase = staircase.lock().unwrap_or_else(PoisonError::into_inner);
        while staircase.weight() < weight {
            staircase.list_next_weight(&self.layout, budget)?;
        }
        Ok(staircase)
    }
}
