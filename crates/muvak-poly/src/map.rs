//! Maps between polynomial rings.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;

use crate::{Polynomial, PolynomialRing};

type Term<'a, E> = (&'a [u32], &'a E);

/// The map K[X₁, …, Xₖ] → K[x₁, …, xₙ] that sends each Xⱼ to a given polynomial.
#[derive(Clone, Debug)]
pub struct RingMap<F: Field> {
    target: PolynomialRing<F>,
    images: Vec<Polynomial<F::Element>>,
}

impl<F: Field> RingMap<F> {
    /// The map with these images, which lie in `target`.
    pub fn new(target: &PolynomialRing<F>, images: Vec<Polynomial<F::Element>>) -> Self {
        Self { target: target.clone(), images }
    }

    /// The ring mapped to.
    pub fn target(&self) -> &PolynomialRing<F> {
        &self.target
    }

    /// The images of the variables.
    pub fn images(&self) -> &[Polynomial<F::Element>] {
        &self.images
    }

    /// The image of `h`, which has one variable for each image.
    ///
    /// # Errors
    /// If the budget runs out, or a degree reaches 2^32.
    ///
    /// # Panics
    /// If it has another number of variables.
    pub fn apply(&self, h: &Polynomial<F::Element>, budget: &Budget) -> Result<Polynomial<F::Element>, Stop> {
        assert_eq!(h.variable_count(), self.images.len(), "each variable has one image");
        let mut terms: Vec<_> = h.terms().collect();
        terms.sort_unstable_by(|(a, _), (b, _)| b.cmp(a));
        self.horner(&terms, 0, budget)
    }

    /// Horner's rule in the variables from `first` on. The terms agree before it, and decrease
    /// lexicographically. The recursion is as deep as one term has distinct variables.
    fn horner(
        &self,
        mut terms: &[Term<F::Element>],
        first: usize,
        budget: &Budget,
    ) -> Result<Polynomial<F::Element>, Stop> {
        let ring = &self.target;
        let mut total = ring.zero();
        while let Some((exponents, coefficient)) = terms.first() {
            budget.check()?;
            let Some(variable) = (first..exponents.len()).find(|&j| exponents[j] > 0) else {
                return Ok(ring.add(&total, &ring.constant((*coefficient).clone())));
            };
            let (with, without) = terms.split_at(terms.partition_point(|(e, _)| e[variable] > 0));
            let mut sum = ring.zero();
            let mut groups = with.chunk_by(|(a, _), (b, _)| a[variable] == b[variable]).peekable();
            while let Some(group) = groups.next() {
                let gap = group[0].0[variable] - groups.peek().map_or(0, |next| next[0].0[variable]);
                sum = ring.add(&sum, &self.horner(group, variable + 1, budget)?);
                // A long sum times a short factor, a few times over, is cheaper than the sum times a power.
                let (exponent, times) = if gap <= 16 { (1, gap) } else { (gap, 1) };
                let factor = ring.pow(&self.images[variable], exponent, budget)?;
                for _ in 0..times {
                    sum = ring.mul_within(&sum, &factor, budget)?;
                }
            }
            total = ring.add(&total, &sum);
            terms = without;
        }
        Ok(total)
    }
}
