//! SAGBI bases for global monomial orderings.
//!
//! Elements are a SAGBI basis when each minimal relation among their leading monomials, evaluated
//! at the elements, subduces to 0. Round d takes the relations and the generators whose leading
//! monomials have degree d, and adds what is left of them. The relations come from a
//! [`MonomialAlgebra`] that grows with the basis; when it has no further degree, the basis is proved.
//!
//! If some positive weights make the input homogeneous, a round finds all elements of its degree.
//! Otherwise a remainder can have a lower degree, and the rounds begin again with it as a generator.
//! Either way no leading monomial is a product of others.

mod products;
mod subduction;

use std::collections::BTreeMap;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::{BigInt, Field};
use muvak_groebner::toric::{MonomialAlgebra, Relation};
use muvak_groebner::{HilbertSeries, Ideal, MonomialOrder, StandardBasis, positive_grading};
use muvak_poly::{Polynomial, PolynomialRing};

use self::products::Meter;
use self::subduction::{Dividend, Subduction};

/// Beyond the degree limit, a proof of completeness may take this many steps, and a multiple of those
/// before. Ungraded input gets fewer, since there a new element does not end the attempt.
const SPARE_WORK: [u64; 2] = [1 << 18, 1 << 22];
/// Hilbert functions are expanded no further.
const MAX_COUNTED_DEGREE: u64 = 1 << 12;

/// The minimal, subduced and normalized SAGBI basis of the subalgebra of ring/(relations) that
/// `generators` generate, by degree and then leading monomial. The ordering is global.
///
/// In a quotient, the leading monomial of an element is that of its normal form.
pub(crate) fn sagbi_basis<F: Field>(
    ring: &PolynomialRing<F>,
    relations: &[Polynomial<F::Element>],
    generators: &[Polynomial<F::Element>],
    order: &MonomialOrder,
    budget: &Budget,
) -> Outcome<Vec<Polynomial<F::Element>>> {
    let _span = tracing::info_span!("SAGBI basis", generators = generators.len()).entered();
    let outcome = match Setting::new(ring, relations, generators, order, budget) {
        Ok((_, generators)) if generators.is_empty() => Outcome::Complete(Vec::new()),
        Ok((setting, generators)) => Rounds::new(&setting, generators, budget).finish(),
        Err(stop) => Outcome::partial(Vec::new(), stop, None),
    };
    outcome.map(|basis| {
        let keyed = basis.iter().filter_map(|f| Some((f.degree(), order.leading_term(f)?.0, f)));
        let mut keyed: Vec<_> = keyed.collect();
        keyed.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| order.compare(a.1, b.1)));
        keyed.into_iter().map(|(.., f)| ring.normalize(f)).collect()
    })
}

type Polynomials<F> = Vec<Polynomial<<F as Field>::Element>>;

/// The ambient ring, and the weights that give the rounds their degrees.
struct Setting<F: Field> {
    quotient: StandardBasis<F>,
    weights: Vec<u32>,
    is_graded: bool,
}

impl<F: Field> Setting<F> {
    /// Also gives the generators in normal form, without constant terms, and without those that are then 0.
    fn new(
        ring: &PolynomialRing<F>,
        relations: &[Polynomial<F::Element>],
        generators: &[Polynomial<F::Element>],
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<(Self, Polynomials<F>), Stop> {
        let quotient = Ideal::new(ring, relations.to_vec())
            .standard_basis(order, &budget.without_max_degree())
            .complete()?;
        let reduced = if relations.is_empty() {
            generators.to_vec()
        } else {
            quotient.normal_forms(generators, budget)?
        };
        let varying = reduced.iter().map(|f| f.filter_terms(|exponents| exponents.iter().any(|&e| e > 0)));
        let generators: Vec<_> = varying.filter(|f| !f.is_zero()).collect();
        let grading = positive_grading(ring.variable_count(), &[&generators, quotient.elements()].concat());
        tracing::debug!(weights = ?grading, "positive grading");
        let (is_graded, weights) =
            (grading.is_some(), grading.unwrap_or_else(|| vec![1; ring.variable_count()]));
        Ok((Self { quotient, weights, is_graded }, generators))
    }

    /// The exponents of the leading monomial and its degree, unless `f` is 0.
    fn leading<'a>(&self, f: &'a Polynomial<F::Element>) -> Option<(&'a [u32], u64)> {
        let (exponents, _) = self.quotient.order().leading_term(f)?;
        Some((
            exponents,
            exponents.iter().zip(&self.weights).map(|(&e, &w)| u64::from(e) * u64::from(w)).sum(),
        ))
    }

    fn heaviest(&self) -> u64 {
        self.weights.iter().copied().max().unwrap_or(1).into()
    }

    fn constants(&self) -> MonomialAlgebra {
        MonomialAlgebra::new(&self.weights, self.quotient.leading_exponents())
    }
}

struct Rounds<'a, F: Field> {
    setting: &'a Setting<F>,
    basis: Subduction<'a, F>,
    leading: MonomialAlgebra,
    /// Elements of the algebra that await the round of their leading monomial.
    waiting: BTreeMap<u64, Polynomials<F>>,
    /// The degree of the round in progress.
    degree: u64,
    /// The degrees of the minimal generators so far, while they are graded and not known to have a relation.
    free_degrees: Option<Vec<u32>>,
    meter: Meter<'a>,
}

impl<'a, F: Field> Rounds<'a, F> {
    fn new(setting: &'a Setting<F>, generators: Polynomials<F>, budget: &'a Budget) -> Self {
        let mut rounds = Self {
            setting,
            basis: Subduction::new(setting),
            leading: setting.constants(),
            waiting: BTreeMap::new(),
            degree: 0,
            free_degrees: setting.is_graded.then(Vec::new),
            meter: Meter::new(budget),
        };
        generators.into_iter().for_each(|f| rounds.postpone(f));
        rounds
    }

    fn postpone(&mut self, f: Polynomial<F::Element>) {
        if let Some((_, degree)) = self.setting.leading(&f) {
            self.waiting.entry(degree).or_default().push(f);
        }
    }

    /// Runs the rounds, and says how much of the basis they found.
    fn finish(mut self) -> Outcome<Polynomials<F>> {
        let (ended, limit) = (self.run(), self.meter.budget.max_degree());
        let mut basis = self.basis.into_elements();
        let count = basis.len();
        basis.retain(|f| limit.is_none_or(|limit| f.degree() <= limit.into()));
        match ended {
            Ok(()) if basis.len() == count => Outcome::Complete(basis),
            Ok(()) => Outcome::partial(basis, Stop::Degree, limit),
            Err(stop) => {
                let whole = u32::try_from(self.degree.saturating_sub(1) / self.setting.heaviest())
                    .unwrap_or(u32::MAX);
                Outcome::partial(
                    basis,
                    stop,
                    self.setting.is_graded.then(|| whole.min(limit.unwrap_or(whole))),
                )
            }
        }
    }

    fn run(&mut self) -> Result<(), Stop> {
        let mut allowance = None;
        while let Some(degree) = self.next_degree()? {
            self.degree = degree;
            let work = self.meter.work;
            self.meter.allowance = self.is_beyond_limit().then(|| {
                *allowance.get_or_insert(SPARE_WORK[usize::from(self.setting.is_graded)] + 4 * work)
            });
            let ended = self.round();
            if self.waiting.keys().next().is_some_and(|&lowest| lowest < degree)
                && matches!(ended, Ok(()) | Err(Stop::Degree))
            {
                self.begin_again();
            } else {
                ended?;
            }
        }
        if !self.setting.is_graded {
            // A term below the leading one may have had too high a degree to be factored.
            self.meter.allowance = None;
            self.basis.subduce_tails(0, &self.leading, u64::MAX, &mut self.meter)?;
        }
        Ok(())
    }

    /// Whether every monomial of this round's degree is above the limit on the total degree.
    fn is_beyond_limit(&self) -> bool {
        self.meter
            .budget
            .max_degree()
            .is_some_and(|limit| self.degree > u64::from(limit) * self.setting.heaviest())
    }

    fn next_degree(&mut self) -> Result<Option<u64>, Stop> {
        let before = self.leading.work();
        let next = self.leading.next_degree(self.meter.budget)?;
        self.meter.work += self.leading.work() - before;
        Ok(next.into_iter().chain(self.waiting.keys().next().copied()).min())
    }

    fn round(&mut self) -> Result<(), Stop> {
        if self.degree >= 1 << 31 {
            return Err(Stop::Overflow);
        }
        self.meter.check()?;
        let (known, before) = (self.basis.len(), self.leading.work());
        let relations = self.leading.advance(self.degree, self.meter.budget)?;
        self.meter.work += self.leading.work() - before;
        let subduced = self.lift(&relations)?;
        for f in self.waiting.remove(&self.degree).unwrap_or_default() {
            if self.consider(Dividend::Element(&f))? {
                self.free_degrees.iter_mut().for_each(|degrees| degrees.push(self.degree as u32));
            }
        }
        if self.basis.len() > known + 1 {
            self.basis.subduce_tails(known, &self.leading, self.degree, &mut self.meter)?;
        }
        tracing::debug!(
            degree = self.degree,
            relations = relations.len(),
            subduced,
            new = self.basis.len() - known,
            "round"
        );
        Ok(())
    }

    /// Subduces relations until the Hilbert function shows that the rest give 0, and counts them.
    fn lift(&mut self, relations: &[Relation]) -> Result<usize, Stop> {
        // The Hilbert function is computed only once the subductions have cost about as much.
        let (mut missing, worthwhile) = (None, self.meter.work + self.leading.work() / 16 + (1 << 14));
        for (count, relation) in relations.iter().enumerate() {
            if missing.is_none() && self.meter.work > worthwhile {
                missing = self.missing_at_most()?;
            }
            if missing == Some(BigInt::ZERO) {
                return Ok(count);
            }
            if self.consider(Dividend::Relation(relation))? {
                missing = missing.map(|missing| missing - 1);
            }
        }
        if missing.is_some_and(|missing| missing != BigInt::ZERO) {
            self.free_degrees = None;
        }
        Ok(relations.len())
    }

    /// What the generators of lower degree span in this one is at most a piece of a polynomial ring.
    fn missing_at_most(&self) -> Result<Option<BigInt>, Stop> {
        let Some(degrees) = self.free_degrees.clone().filter(|_| self.degree < MAX_COUNTED_DEGREE) else {
            return Ok(None);
        };
        let dimension = |series: HilbertSeries| {
            series.coefficients(self.degree as usize + 1).swap_remove(self.degree as usize)
        };
        let free = dimension(HilbertSeries::univariate(vec![1.into()], degrees));
        Ok(Some(free - dimension(self.leading.hilbert_series(self.meter.budget)?)))
    }

    /// Subduces, and says whether the remainder joined the basis.
    fn consider(&mut self, dividend: Dividend<F::Element>) -> Result<bool, Stop> {
        let remainder = self.basis.remainder(dividend, &self.leading, self.degree, &mut self.meter)?;
        let Some((exponents, degree)) = self.setting.leading(&remainder) else { return Ok(false) };
        if degree != self.degree {
            self.postpone(remainder);
            return Ok(false);
        }
        if self.setting.is_graded && self.is_beyond_limit() {
            return Err(Stop::Degree);
        }
        tracing::info!(degree = remainder.degree(), terms = remainder.term_count(), leading = ?exponents, "new element");
        self.leading.push(exponents);
        self.basis.push(remainder);
        Ok(true)
    }

    fn begin_again(&mut self) {
        tracing::debug!(degree = self.degree, "a remainder has a lower degree");
        let basis = std::mem::replace(&mut self.basis, Subduction::new(self.setting));
        basis.into_elements().into_iter().for_each(|f| self.postpone(f));
        self.leading = self.setting.constants();
    }
}
