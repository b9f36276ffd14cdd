//! Ideals, and the choice of an algorithm for their bases.

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::Field;
use muvak_poly::{AbelianGroup, Grading, Polynomial, PolynomialRing};

use crate::f4::{Basis, F4};
use crate::weights::{dehomogenize, is_form, positive_grading, top_degree, weighted_degree};
use crate::{HilbertSeries, MonomialOrder, StandardBasis, fglm};

pub(crate) type Polynomials<F> = Vec<Polynomial<<F as Field>::Element>>;

/// An ideal of a polynomial ring, given by generators.
///
/// Operations panic when handed a polynomial, an ordering or weights for another number of variables.
#[derive(Clone, Debug)]
pub struct Ideal<F: Field> {
    ring: PolynomialRing<F>,
    generators: Polynomials<F>,
    pub(crate) series: Option<(Grading, HilbertSeries)>,
}

impl<F: Field> Ideal<F> {
    /// The ideal with these generators. Those that are 0 are dropped.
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

    /// The reduced Gröbner basis or, if the ordering is not global, a minimal standard basis.
    ///
    /// A partial result is whole to some degree only if the generators are homogeneous for some
    /// positive weights: otherwise any later step might give an element of low degree.
    pub fn standard_basis(&self, order: &MonomialOrder, budget: &Budget) -> Outcome<StandardBasis<F>> {
        assert_eq!(order.variable_count(), self.ring.variable_count(), "the ordering belongs to the ring");
        let _span = tracing::debug_span!("standard basis", generators = self.generators.len()).entered();
        self.basis_elements(order, budget).map(|elements| StandardBasis::new(&self.ring, order, elements))
    }

    pub(crate) fn basis_elements(&self, order: &MonomialOrder, budget: &Budget) -> Outcome<Polynomials<F>> {
        if let Some(weights) = self.grading_weights(order) {
            self.graded_basis(order, &weights, budget)
        } else if !order.is_global() {
            self.local_basis(order, budget).unwrap_or_else(nothing)
        } else if let Some(weights) = order.degree_weights() {
            self.affine_basis(order, weights, budget)
        } else {
            self.converted_basis(order, budget).unwrap_or_else(nothing)
        }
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

    fn f4(&self, order: &MonomialOrder, weights: Vec<u32>) -> F4<F> {
        let mut f4 = F4::new(&self.ring, order, weights);
        self.generators.iter().for_each(|f| f4.insert(f.clone()));
        f4
    }

    /// For forms, F4 serves every ordering, and each degree comes out reduced.
    pub(crate) fn graded_basis(
        &self,
        order: &MonomialOrder,
        weights: &[u32],
        budget: &Budget,
    ) -> Outcome<Polynomials<F>> {
        let mut f4 = self.f4(order, weights.to_vec());
        self.series.iter().for_each(|(grading, series)| f4.expect(grading, series));
        let mut reached = 0;
        let stop = match f4.run(weighted_limit(weights, budget), &mut reached, budget) {
            Ok(true) if f4.is_misled() => {
                return Self { series: None, ..self.clone() }.graded_basis(order, weights, budget);
            }
            Ok(true) => return Outcome::Complete(f4.basis().polynomials()),
            Ok(false) => Stop::Degree,
            Err(stop) => stop,
        };
        let whole = reached
            .checked_sub(1)
            .map(|degree| u32::try_from(degree / heaviest(weights)).unwrap_or(u32::MAX));
        Outcome::partial(f4.basis().polynomials(), stop, whole)
    }

    /// For an ordering that compares the degrees for `weights` first.
    fn affine_basis(
        &self,
        order: &MonomialOrder,
        weights: Vec<u32>,
        budget: &Budget,
    ) -> Outcome<Polynomials<F>> {
        let limit = weighted_limit(&weights, budget);
        let mut f4 = self.f4(order, weights);
        let ended =
            f4.run(limit, &mut 0, budget).and_then(|complete| complete.then_some(()).ok_or(Stop::Degree));
        interreduced(f4.into_basis(), ended, budget)
    }

    /// Without degrees to go by, F4 strays. So it starts from the basis for `degrevlex`, whose
    /// homogenization generates the homogenized ideal and tells its Hilbert series.
    fn converted_basis(
        &self,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<Outcome<Polynomials<F>>, Stop> {
        if self.has_coprime_leading_monomials(order) {
            return Ok(interreduced(Basis::of(&self.ring, order, &self.generators)?, Ok(()), budget));
        }
        let ones = vec![1; self.ring.variable_count()];
        let degrevlex = MonomialOrder::degrevlex(ones.len());
        let first = match self.basis_elements(&degrevlex, budget) {
            Outcome::Complete(first) => first,
            Outcome::Partial(part) => {
                return Ok(interreduced(Basis::of(&self.ring, order, &part.found)?, Err(part.stop), budget));
            }
        };
        let first = StandardBasis::new(&self.ring, &degrevlex, first);
        if let Some(elements) = fglm::convert(&first, order, budget)? {
            return Ok(Outcome::Complete(elements));
        }
        let forms = Self::new(&self.ring, first.into_elements()).homogenized_generators(&ones)?;
        let grading = integer_grading(&[&ones[..], &[1]].concat())?;
        let leading =
            StandardBasis::new(&forms.ring, &degrevlex.homogenized(&ones), forms.generators.clone());
        let series = leading.hilbert_series(&grading, budget)?;
        self.dehomogenized(
            forms.with_hilbert_series(grading, series).basis_elements(&order.homogenized(&ones), budget),
            order,
            budget,
        )
    }

    fn has_coprime_leading_monomials(&self, order: &MonomialOrder) -> bool {
        let mut is_free = vec![true; self.ring.variable_count()];
        self.generators.iter().filter_map(|f| order.leading_term(f)).all(|(exponents, _)| {
            exponents.iter().zip(&mut is_free).all(|(&e, is_free)| e == 0 || std::mem::take(is_free))
        })
    }

    /// The reduced basis for a global ordering, from the basis of forms for its homogenization.
    fn dehomogenized(
        &self,
        forms: Outcome<Polynomials<F>>,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<Outcome<Polynomials<F>>, Stop> {
        let elements: Vec<_> = forms.found().iter().map(|f| dehomogenize(&self.ring, f)).collect();
        Ok(interreduced(Basis::of(&self.ring, order, &elements)?, forms.complete().map(drop), budget))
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

pub(crate) fn integer_grading(weights: &[u32]) -> Result<Grading, Stop> {
    Grading::new(AbelianGroup::free(1), weights.iter().map(|&w| [i64::from(w)])).map_err(|_| Stop::Overflow)
}

fn nothing<T>(stop: Stop) -> Outcome<Vec<T>> {
    Outcome::partial(Vec::new(), stop, None)
}

fn heaviest(weights: &[u32]) -> u64 {
    weights.iter().copied().max().unwrap_or(1).into()
}

/// The weighted degree that no monomial within the budget's total degree exceeds.
fn weighted_limit(weights: &[u32], budget: &Budget) -> u64 {
    budget.max_degree().map_or(u64::MAX, |degree| u64::from(degree) * heaviest(weights))
}

fn interreduced<F: Field>(
    mut basis: Basis<F>,
    ended: Result<(), Stop>,
    budget: &Budget,
) -> Outcome<Polynomials<F>> {
    match ended.and_then(|()| basis.reduced_polynomials(budget)) {
        Ok(elements) => Outcome::Complete(elements),
        Err(stop) => Outcome::partial(basis.polynomials(), stop, None),
    }
}
