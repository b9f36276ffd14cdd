//! Ideals, given by generators.

use muvak_budget::Stop;
use muvak_field::Field;
use muvak_poly::{Grading, Polynomial, PolynomialRing};

use crate::weights::{is_form, positive_grading, top_degree, weighted_degree};
use crate::{HilbertSeries, MonomialOrder};

pub(crate) type Polynomials<F> = Vec<Polynomial<<F as Field>::Element>>;

/// An ideal of a polynomial ring, given by generators.
///
/// Operations panic when handed a polynomial, an ordering or weights for another number of variables.
#[derive(Clone, Debug)]
pub struct Ideal<F: Field> {
    pub(crate) ring: PolynomialRing<F>,
    pub(crate) generators: Polynomials<F>,
    pub(crate) series: Option<(Grading, HilbertSeries)>,
}

impl<F: Field> Ideal<F> {
    /// The ideal with these generators. Those that are 0 are dropped.
    ///
    /// # Panics
    /// If one has another number of variables than the ring.
    pub fn new(ring: &PolynomialRing<F>, mut generators: Vec<Polynomial<F::Element>>) -> Self {
        assert!(
            generators.iter().all(|f| f.variable_count() == ring.variable_count()),
            "a generator is of the ring"
        );
        generators.retain(|f| !f.is_zero());
        Self { ring: ring.clone(), generators, series: None }
    }

    /// Promises the Hilbert series of the quotient, so that no work is spent where nothing is missing.
    ///
    /// The caller vouches for it: with a wrong series, a basis may wrongly be called complete. It is
    /// ignored unless the generators are homogeneous and the grading's first coordinate is positive.
    #[must_use]
    pub fn with_hilbert_series(self, grading: Grading, series: HilbertSeries) -> Self {
        let rank = grading.group().moduli().len();
        let applies = grading.group().moduli().first() == Some(&0)
            && grading.degrees().len() == self.ring.variable_count()
            && grading.degrees().iter().chain(series.denominator()).all(|d| d.len() == rank && d[0] > 0)
            && self.generators.iter().all(|f| grading.degree_of(f).is_some());
        Self { series: applies.then_some((grading, series)), ..self }
    }

    /// The ring.
    pub fn ring(&self) -> &PolynomialRing<F> {
        &self.ring
    }

    /// The generators.
    pub fn generators(&self) -> &[Polynomial<F::Element>] {
        &self.generators
    }

    /// Positive weights for which the generators are forms.
    pub(crate) fn grading_weights(&self, order: &MonomialOrder) -> Option<Vec<u32>> {
        if let Some((grading, _)) = &self.series {
            return Some(grading.degrees().iter().map(|degree| degree[0] as u32).collect());
        }
        let mut obvious = std::iter::once(vec![1; self.ring.variable_count()]).chain(order.degree_weights());
        let found = obvious.find(|weights| self.generators.iter().all(|f| is_form(f, weights)));
        found.or_else(|| positive_grading(self.ring.variable_count(), &self.generators))
    }

    /// The ideal of the generators' homogenizations by one more variable, of weight 1.
    pub(crate) fn homogenized_generators(&self, weights: &[u32]) -> Result<Self, Stop> {
        let ring = PolynomialRing::numbered(self.ring.field().clone(), 'x', weights.len() + 1);
        let homogenize = |f: &Polynomial<F::Element>| {
            let top = top_degree(f, weights);
            let term = |(exponents, c): (&[u32], &F::Element)| {
                let gap =
                    u32::try_from(top - weighted_degree(exponents, weights)).map_err(|_| Stop::Overflow)?;
                Ok(([exponents, &[gap]].concat(), c.clone()))
            };
            Ok(ring.sum_of_terms(f.terms().map(term).collect::<Result<Vec<_>, Stop>>()?))
        };
        Ok(Self::new(&ring, self.generators.iter().map(homogenize).collect::<Result<_, Stop>>()?))
    }
}
