//! Gröbner bases of kernels of graded ring maps modulo a large prime, with no S-polynomial.
//!
//! Let K\[X\] → A send Xⱼ to fⱼ, and let the dimension of each graded piece of A be known. Degree
//! by degree, list the monomials outside the leading ideal found so far. Where a piece has too many,
//! evaluate them at points, in increasing order, and eliminate:
//!
//! ```text
//!              monomials of one piece, increasing →
//!   point 1  [ 1  ·  a  ·  b ]      a column that depends on those before it is a new
//!   point 2  [ ·  1  c  ·  d ]      leading monomial, and the dependency is its polynomial
//!   point 3  [ ·  ·  ·  1  e ]
//! ```
//!
//! Points can only lose rank, so a dependency is trusted only once the rank has reached the known
//! dimension. The leading ideal found is then inside the true one, and it is all of it as soon as
//! the two Hilbert series agree as rational functions. No answer depends on the points being lucky.
//!
//! The same loop homogenizes. Give each Xⱼ integer values vᵢ(Xⱼ), and let a new variable sᵢ have the
//! value −1. The piece of values a of the homogenized ring is spanned by the Xᵉ·s^(v(e) − a) with
//! v(e) ≥ a, which are evaluated with s = 1. Its dimension is read off the basis before.

mod engine;
mod graph;
mod lift;
mod minimal;
mod slack;
mod staircase;
mod tail;
mod target;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, PrimeField};
use muvak_poly::{Degree, Grading, Monomial, Polynomial, PolynomialRing, Samples};

use crate::HilbertSeries;
use crate::hilbert::Mass;
use engine::Engine;
use staircase::{Layout, Staircase};
use target::{Earlier, Known};

/// Listing this many monomials takes less time than setting up F4.
const SHORT_LIST: usize = 2000;

/// Why an interpolation ended without a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InterpolationError {
    /// The budget ran out. Its degree limit is not looked at.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The products do not fill a piece of this weight, or the field has too few points to show it.
    #[error("the products do not fill a piece of weight {0}")]
    Deficient(i64),
    /// The variable that was to be regular kills an element of this weight.
    #[error("a variable that should be regular kills an element of weight {0}")]
    ZeroDivisor(i64),
}

/// How the monomials of one piece are ordered: by weights, and then as [`Monomial`] orders them.
#[derive(Clone, Debug, Default)]
pub struct PieceOrder {
    rows: Vec<Vec<i64>>,
    regular: Option<usize>,
}

impl PieceOrder {
    /// Breaks the ties so far by these weights of the Xⱼ; the lowest weight leads.
    #[must_use]
    pub fn then_lowest(mut self, weights: Vec<i64>) -> Self {
        self.rows.push(weights);
        self
    }

    /// Fails at the first leading monomial that this variable divides. The sᵢ are numbered after the Xⱼ.
    ///
    /// To save time, late leading monomials may then be those of another ordering with the same first weights.
    #[must_use]
    pub fn expecting_regular(self, variable: usize) -> Self {
        Self { regular: Some(variable), ..self }
    }

    /// Increases with the monomial.
    fn key<'a>(&self, monomial: &'a Monomial) -> (slack::Values, &'a Monomial) {
        (self.rows.iter().map(|row| -monomial.weight(row)).collect(), monomial)
    }

    fn check_regular(&self, layout: &Layout, leading: &Monomial) -> Result<(), InterpolationError> {
        let Some(variable) = self.regular.filter(|&variable| leading.exponent(variable) > 0) else {
            return Ok(());
        };
        let killed = leading.with_exponent(variable, leading.exponent(variable) - 1);
        Err(InterpolationError::ZeroDivisor(layout.split(&killed).0.weight(&layout.weights())))
    }
}

/// A graded map Xⱼ ↦ fⱼ into a polynomial ring modulo a prime.
///
/// The first coordinate of a degree is its *weight*, a positive grading by Z.
#[derive(Debug)]
pub struct Parametrization {
    samples: Samples,
    grading: Grading,
}

impl Parametrization {
    /// The map onto the sampled polynomials, with these degrees for the Xⱼ.
    ///
    /// # Panics
    /// If the weights are not positive, or a polynomial has no degree.
    pub fn new(samples: Samples, grading: Grading) -> Self {
        assert_eq!(samples.polynomials().len(), grading.degrees().len(), "each polynomial has one degree");
        assert!(grading.group().moduli().first() == Some(&0) && grading.degrees().iter().all(|d| d[0] > 0));
        Self { samples, grading }
    }

    /// The fⱼ.
    pub fn samples(&self) -> &Samples {
        &self.samples
    }

    /// The degrees of the Xⱼ.
    pub fn grading(&self) -> &Grading {
        &self.grading
    }

    /// The kernel, when the fⱼ generate an algebra with these dimensions and this series by weight.
    pub fn kernel_onto(
        &self,
        dimension: &(dyn Fn(&Degree) -> usize + Sync),
        series: &HilbertSeries,
        order: &PieceOrder,
        budget: &Budget,
    ) -> Result<InterpolatedBasis, InterpolationError> {
        let layout = Layout::new(self.grading.clone(), Vec::new());
        Engine::new(&self.samples, layout, order, budget)
            .with_shortcut_after(SHORT_LIST)
            .run(&Known { dimension, series })
    }

    /// The ideal of `earlier`, which is this map's kernel or a homogenization of it, under another ordering.
    pub fn reorder(
        &self,
        earlier: &InterpolatedBasis,
        order: &PieceOrder,
        budget: &Budget,
    ) -> Result<InterpolatedBasis, InterpolationError> {
        let layout = Layout::new(self.grading.clone(), earlier.layout.values.clone());
        if earlier.leading.is_empty() {
            return Ok(InterpolatedBasis::new(layout, order, Vec::new(), Vec::new()));
        }
        if let ([relation], 1) = (&earlier.relations[..], earlier.leading.len()) {
            let relation = relation.reordered(self.samples.field(), order);
            let leading = layout.with_slack(&relation.leading, &relation.threshold);
            order.check_regular(&layout, &leading)?;
            return Ok(InterpolatedBasis::new(layout, order, vec![relation], vec![leading]));
        }
        Engine::new(&self.samples, layout, order, budget)
            .with_shortcut_after(SHORT_LIST)
            .run(&Earlier(earlier))
    }

    /// The largest homogeneous ideal in the kernel, when nothing is known about the image.
    ///
    /// # Panics
    /// If an fⱼ is not a form of positive degree.
    pub fn kernel(&self, budget: &Budget) -> Result<InterpolatedBasis, InterpolationError> {
        graph::kernel(&self.samples, &self.grading, budget)
    }
}

type Shared = Arc<[Monomial]>;

/// The relation `leading` = Σ coefficient · basis, among monomials in the Xⱼ.
#[derive(Clone, Debug)]
struct Relation {
    leading: Monomial,
    /// The values of the piece, which give each monomial its power of s.
    threshold: slack::Values,
    /// The standard monomials of the piece, shared with its other relations.
    basis: Shared,
    coefficients: Vec<u32>,
}

impl Relation {
    /// The same relation under another ordering, when it is the only one: a principal ideal needs no points.
    fn reordered(&self, field: &PrimeField, order: &PieceOrder) -> Self {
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

/// A reduced Gröbner basis found by interpolation.
#[derive(Debug)]
pub struct InterpolatedBasis {
    layout: Layout,
    order: PieceOrder,
    /// The elements up to a weight at which they generate the ideal.
    relations: Vec<Relation>,
    leading: Vec<Monomial>,
    /// Grows when it is asked about higher weights.
    staircase: Mutex<Staircase>,
    /// What other orderings of this ideal are to reach, once one has asked.
    mass: OnceLock<Mass>,
    series: OnceLock<HilbertSeries>,
}

impl InterpolatedBasis {
    fn new(layout: Layout, order: &PieceOrder, relations: Vec<Relation>, leading: Vec<Monomial>) -> Self {
        let staircase = Mutex::new(Staircase::new(&layout, &leading));
        Self {
            layout,
            order: order.clone(),
            relations,
            leading,
            staircase,
            mass: OnceLock::new(),
            series: OnceLock::new(),
        }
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
        (self.mass, self.series) = Default::default();
        self
    }

    /// The leading monomials, in the Xⱼ and then the sᵢ. Those of the [`polynomials`](Self::polynomials) come first, in order.
    pub fn leading_monomials(&self) -> impl ExactSizeIterator<Item = Monomial> {
        self.leading.iter().cloned()
    }

    /// For the Xⱼ and then the sᵢ, whether the variable occurs in no leading monomial. Those that do
    /// not are a regular sequence.
    pub fn free_variables(&self) -> Vec<bool> {
        let mut free = vec![true; self.layout.variable_count()];
        self.leading_monomials().for_each(|monomial| monomial.factors().for_each(|(j, _)| free[j] = false));
        free
    }

    /// The monomials in the Xⱼ alone that have this degree and lie outside the leading ideal.
    pub fn standard_monomials(&self, degree: &Degree, budget: &Budget) -> Result<Vec<Monomial>, Stop> {
        let staircase = self.listed_to(degree[0], budget)?;
        Ok(staircase.piece(degree).map(|node| staircase.node(node).monomial.clone()).collect())
    }

    /// Generators of the ideal, in a ring that has the Xⱼ and then the sᵢ as its variables.
    ///
    /// They are the reduced Gröbner basis up to their top weight. Only [`Parametrization::kernel`]
    /// promises all of it; elsewhere, later elements may be known by their leading monomial alone.
    pub fn polynomials(&self, ring: &PolynomialRing<PrimeField>) -> Vec<Polynomial<u32>> {
        self.relations
            .iter()
            .map(|relation| self.polynomial(ring, relation, &relation.coefficients))
            .collect()
    }

    fn polynomial<F: Field>(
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
            self.layout.with_slack(monomial, &relation.threshold).to_exponents(ring.variable_count())
        };
        ring.sum_of_terms(terms.map(|(monomial, c)| (exponents(monomial), c)))
    }

    fn listed_to(&self, weight: i64, budget: &Budget) -> Result<MutexGuard<'_, Staircase>, Stop> {
        let mut staircase = self.staircase.lock().unwrap_or_else(PoisonError::into_inner);
        while staircase.weight() < weight {
            staircase.list_next_weight(&self.layout, budget)?;
        }
        Ok(staircase)
    }
}
