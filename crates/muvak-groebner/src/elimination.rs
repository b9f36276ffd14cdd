//! Elimination, and what it gives: intersections, saturations and kernels.
//!
//! The degrees met on the way are not those of the answer, so the budget's degree limit is ignored.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::{Polynomial, PolynomialRing, RingMap};

use crate::hilbert::integer_grading;
use crate::ideal::Polynomials;
use crate::weights::{dehomogenize, positive_grading, top_degree};
use crate::{Ideal, MonomialOrder};

impl<F: Field> Ideal<F> {
    /// The ideal that the elements free of these variables generate. Ignores the degree limit.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    ///
    /// # Panics
    /// If a variable is not one of the ring's.
    #[inline(never)]
    pub fn eliminate(&self, variables: &[usize], budget: &Budget) -> Result<Self, Stop> {
        let count = self.ring().variable_count();
        let weights =
            self.grading_weights(&MonomialOrder::degrevlex(count)).unwrap_or_else(|| vec![1; count]);
        let mut block = vec![0; count];
        variables.iter().for_each(|&j| block[j] = weights[j]);
        let order = MonomialOrder::revlex_after(&[&block, &weights]);
        let mut basis = self.basis_elements(&order, &budget.without_max_degree()).complete()?;
        basis.retain(|f| top_degree(f, &block) == 0);
        Ok(Self::new(self.ring(), basis))
    }

    /// The intersection with another ideal of the same ring. Ignores the degree limit.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    ///
    /// # Panics
    /// If the other ideal has another number of variables.
    #[inline(never)]
    pub fn intersect(&self, other: &Self, budget: &Budget) -> Result<Self, Stop> {
        // t·I + (h − t)·J, which unlike t·I + (1 − t)·J is homogeneous if I and J are.
        let (n, larger) = (self.ring().variable_count(), self.with_more_variables(2));
        let (t, h) = (larger.variable(n), larger.variable(n + 1));
        let rest = larger.sub(&h, &t);
        let factors =
            self.generators().iter().map(|f| (f, &t)).chain(other.generators().iter().map(|f| (f, &rest)));
        let products = factors.map(|(f, factor)| larger.mul_within(&f.pad(0, 2), factor, budget));
        Ok(Self::new(&larger, products.collect::<Result<_, _>>()?)
            .eliminate(&[n], budget)?
            .dehomogenized_in(self.ring()))
    }

    /// I : J^∞, the polynomials that some power of `by` multiplies into this ideal. Ignores the degree limit.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    ///
    /// # Panics
    /// If the other ideal has another number of variables.
    #[inline(never)]
    pub fn saturate(&self, by: &Self, budget: &Budget) -> Result<Self, Stop> {
        let mut parts = by.generators().iter().map(|f| self.saturate_by_element(f, budget));
        let first = parts.next().unwrap_or_else(|| Ok(Self::new(self.ring(), vec![self.ring().one()])))?;
        parts.try_fold(first, |all, part| all.intersect(&part?, budget))
    }

    /// Inverts `f` by a new variable, and eliminates that.
    pub(crate) fn saturate_by_element(
        &self,
        f: &Polynomial<F::Element>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (n, larger) = (self.ring().variable_count(), self.with_more_variables(1));
        let inverse =
            larger.sub(&larger.mul_within(&f.pad(0, 1), &larger.variable(n), budget)?, &larger.one());
        let generators = self.generators().iter().map(|g| g.pad(0, 1)).chain([inverse]).collect();
        Ok(Self::new(&larger, generators).eliminate(&[n], budget)?.dehomogenized_in(self.ring()))
    }

    pub(crate) fn with_more_variables(&self, count: usize) -> PolynomialRing<F> {
        PolynomialRing::numbered(self.ring().field().clone(), 'x', self.ring().variable_count() + count)
    }

    /// The image in a ring with fewer variables, when the last ones are set to 1.
    fn dehomogenized_in(&self, ring: &PolynomialRing<F>) -> Self {
        Self::new(ring, self.generators().iter().map(|f| dehomogenize(ring, f)).collect())
    }
}

/// The kernel of `map` followed by the quotient by `relations`, in the ring of X1, X2, ….
///
/// The generators need not be minimal. Ignores the degree limit.
///
/// # Errors
/// If the budget runs out, or an exponent or a degree overflows.
///
/// # Panics
/// If an image or a relation is not of the map's target.
#[inline(never)]
pub fn kernel<F: Field>(
    map: &RingMap<F>,
    relations: &[Polynomial<F::Element>],
    budget: &Budget,
) -> Result<Ideal<F>, Stop> {
    let _span = tracing::debug_span!("kernel", images = map.images().len()).entered();
    let (target, budget) = (map.target(), &budget.without_max_degree());
    let source = PolynomialRing::numbered(target.field().clone(), 'X', map.images().len());
    // A constant has no positive degree, and takes part in no relation but its own.
    let (constant, varying): (Vec<usize>, Vec<usize>) =
        (0..map.images().len()).partition(|&j| map.images()[j].is_constant());
    let images: Vec<_> = varying.iter().map(|&j| map.images()[j].clone()).collect();
    let relations = Ideal::new(target, relations.to_vec());
    let found = match positive_grading(target.variable_count(), &[&images, relations.generators()].concat()) {
        Some(weights) => kernel_of_forms(&images, &relations, &weights, budget)?,
        None => kernel_by_homogenizing(images, &relations, budget)?,
    };
    let place = |(exponents, c): (&[u32], &F::Element)| {
        let mut placed = vec![0; source.variable_count()];
        varying.iter().zip(exponents).for_each(|(&j, &e)| placed[j] = e);
        (placed, c.clone())
    };
    let own = constant.into_iter().map(|j| {
        let value = map.images()[j]
            .coefficients()
            .first()
            .map_or_else(|| source.zero(), |c| source.constant(c.clone()));
        source.sub(&source.variable(j), &value)
    });
    Ok(Ideal::new(
        &source,
        own.chain(found.iter().map(|f| source.sum_of_terms(f.terms().map(place)))).collect(),
    ))
}

/// Eliminates from the graph's ideal, whose quotient is the target and so has its Hilbert series.
fn kernel_of_forms<F: Field>(
    images: &[Polynomial<F::Element>],
    relations: &Ideal<F>,
    weights: &[u32],
    budget: &Budget,
) -> Result<Polynomials<F>, Stop> {
    let (n, k, ring) = (weights.len(), images.len(), relations.with_more_variables(images.len()));
    let target = relations.standard_basis(&MonomialOrder::revlex_after(&[weights]), budget).complete()?;
    let series = target.hilbert_series(&integer_grading(weights)?, budget)?;
    let degrees = images.iter().map(|f| u32::try_from(top_degree(f, weights)).map_err(|_| Stop::Overflow));
    let grading =
        integer_grading(&weights.iter().copied().map(Ok).chain(degrees).collect::<Result<Vec<_>, _>>()?)?;
    let graph = images.iter().enumerate().map(|(j, f)| ring.sub(&f.pad(0, k), &ring.variable(n + j)));
    let graph = Ideal::new(&ring, graph.chain(relations.generators().iter().map(|f| f.pad(0, k))).collect());
    let kernel = graph.with_hilbert_series(grading, series).eliminate(&(0..n).collect::<Vec<_>>(), budget)?;
    let source = PolynomialRing::numbered(ring.field().clone(), 'X', k);
    Ok(kernel
        .generators()
        .iter()
        .map(|f| source.sum_of_terms(f.terms().map(|(e, c)| (&e[n..], c.clone()))))
        .collect())
}

/// The relations among the homogenized images and the homogenizing variable. They have one
/// variable more than there are images, and give the kernel when it is 1.
fn kernel_by_homogenizing<F: Field>(
    images: Polynomials<F>,
    relations: &Ideal<F>,
    budget: &Budget,
) -> Result<Polynomials<F>, Stop> {
    let (ring, ones) = (relations.ring(), vec![1; relations.ring().variable_count() + 1]);
    let basis =
        relations.basis_elements(&MonomialOrder::degrevlex(ring.variable_count()), budget).complete()?;
    let relations = Ideal::new(ring, basis).homogenized_generators(&ones[1..])?;
    let mut forms = Ideal::new(ring, images).homogenized_generators(&ones[1..])?.generators().to_vec();
    forms.push(relations.ring().variable(ring.variable_count()));
    kernel_of_forms(&forms, &relations, &ones, budget)
}
