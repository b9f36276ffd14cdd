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
mod quotient;
mod subduction;

use std::collections::BTreeMap;

use muvak_budget::{Budget, Outcome, Proof, Stop};
use muvak_field::{BigInt, Field};
use muvak_groebner::toric::{MonomialAlgebra, Relation};
use muvak_groebner::{HilbertSeries, MonomialOrder, sort};
use muvak_poly::{Polynomial, PolynomialRing};

use self::products::Meter;
use self::quotient::{Polynomials, WeightedQuotient};
use self::subduction::{Dividend, GrowingBasis};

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
    let outcome = match WeightedQuotient::new(ring, relations, generators, order, budget) {
        Ok((_, generators)) if generators.is_empty() => {
            Outcome::new(Vec::new(), Ok(Proof::by("the algebra is the field")), None)
        }
        Ok((ambient, generators)) => Rounds::new(&ambient, generators, budget).finish(),
        Err(stop) => Outcome::partial(Vec::new(), stop, None),
    };
    outcome.map(|basis| {
        let keyed = basis.iter().filter_map(|f| Some((f.degree(), order.leading_term(f)?.0, f)));
        let mut keyed: Vec<_> = keyed.collect();
        sort::by(&mut keyed, |a, b| a.0.cmp(&b.0).then_with(|| order.compare(a.1, b.1)));
        keyed.into_iter().map(|(.., f)| ring.normalize(f)).collect()
    })
}

struct Rounds<'a, F: Field> {
    ambient: &'a WeightedQuotient<F>,
    basis: GrowingBasis<'a, F>,
    leading: MonomialAlgebra,
    /// Elements of the algebra that await the round of their leading monomial. They stay until
    /// all of that round's are subduced, so that a stop loses none.
    waiting: BTreeMap<u64, Polynomials<F>>,
    /// The degree of the round in progress.
    degree: u64,
    /// The degrees of the minimal generators so far, while they are graded and not known to have a relation.
    free_degrees: Option<Vec<u32>>,
    meter: Meter<'a>,
}

impl<'a, F: Field> Rounds<'a, F> {
    fn new(ambient: &'a WeightedQuotient<F>, generators: Polynomials<F>, budget: &'a Budget) -> Self {
        let mut rounds = Self {
            ambient,
            basis: GrowingBasis::new(ambient),
            leading: ambient.constants(),
            waiting: BTreeMap::new(),
            degree: 0,
            free_degrees: ambient.is_graded.then(Vec::new),
            meter: Meter::new(budget),
        };
        generators.into_iter().for_each(|f| rounds.postpone(f));
        rounds
    }

    fn postpone(&mut self, f: Polynomial<F::Element>) {
        if let Some((_, degree)) = self.ambient.leading(&f) {
            self.waiting.entry(degree).or_default().push(f);
        }
    }

    /// Runs the rounds, and says how much of the basis they found.
    fn finish(mut self) -> Outcome<Polynomials<F>> {
        let end = self.run();
        // A weighted degree below this round's holds every monomial of so low a total degree.
        let whole =
            u32::try_from(self.degree.saturating_sub(1) / self.ambient.heaviest()).unwrap_or(u32::MAX);
        let outcome = Outcome::new(self.basis.into_elements(), end, self.ambient.is_graded.then_some(whole));
        outcome.within(self.meter.budget, Polynomial::degree)
    }

    /// A round that is cut short loses its relations, so nothing may follow it but the end or a new beginning.
    fn run(&mut self) -> Result<Proof, Stop> {
        let mut allowance = None;
        while let Some(degree) = self.next_degree()? {
            self.degree = degree;
            let work = self.meter.work;
            self.meter.allowance = self.is_beyond_limit().then(|| {
                *allowance.get_or_insert(SPARE_WORK[usize::from(self.ambient.is_graded)] + 4 * work)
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
        if !self.ambient.is_graded {
            // A term below the leading one may have had too high a degree to be factored.
            self.meter.allowance = None;
            self.basis.subduce_tails(0, &self.leading, u64::MAX, &mut self.meter)?;
        }
        debug_assert!(self.waiting.is_empty(), "every generator has been subduced");
        Ok(Proof::by("every generator and every relation of the leading monomials subduces to 0"))
    }

    /// Whether every monomial of this round's degree is above the limit on the total degree.
    fn is_beyond_limit(&self) -> bool {
        self.meter
            .budget
            .max_degree()
            .is_some_and(|limit| self.degree > u64::from(limit) * self.ambient.heaviest())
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
        for f in self.waiting.get(&self.degree).cloned().unwrap_or_default() {
            if self.consider(Dividend::Element(&f))? {
                self.free_degrees.iter_mut().for_each(|degrees| degrees.push(self.degree as u32));
            }
        }
        self.waiting.remove(&self.degree);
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
        let Some((exponents, degree)) = self.ambient.leading(&remainder) else { return Ok(false) };
        if degree != self.degree {
            self.postpone(remainder);
            return Ok(false);
        }
        if self.ambient.is_graded && self.is_beyond_limit() {
            return Err(Stop::Degree);
        }
        tracing::info!(degree = remainder.degree(), terms = remainder.term_count(), leading = ?exponents, "new element");
        self.leading.push(exponents, self.meter.budget)?;
        self.basis.push(remainder);
        Ok(true)
    }

    fn begin_again(&mut self) {
        tracing::debug!(degree = self.degree, "a remainder has a lower degree");
        let basis = std::mem::replace(&mut self.basis, GrowingBasis::new(self.ambient));
        basis.into_elements().into_iter().for_each(|f| self.postpone(f));
        self.leading = self.ambient.constants();
    }
}
