//! Monomials that lie in an ideal of the localization, as the supports of its elements show.
//!
//! Call a monomial ideal N *closed* if each of its generators is the leading monomial of a multiple
//! of an element whose other terms all lie in N. Then the generators satisfy a linear system modulo
//! the ideal, whose determinant has the leading monomial 1 and so is a unit. Hence N lies in the
//! ideal, each of its monomials has a standard representation, and terms in N can be dropped.
//!
//! This covers an element that is a monomial times a unit, and all monomials below the highest corner.
//! It needs neither a finite colength nor a local ordering.

use muvak_budget::{Budget, Stop};

/// Beyond every exponent, and yet 2^23 of them have a sum.
const INFINITE: u64 = 1 << 40;

/// A monomial ideal, by the exponents of its minimal generators side by side.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Staircase {
    variables: usize,
    exponents: Vec<u64>,
}

#[inline]
fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(true, |all, (x, y)| all & (x <= y))
}

impl Staircase {
    pub(super) fn new(variables: usize) -> Self {
        Self { variables, exponents: Vec::new() }
    }

    pub(super) fn generators(&self) -> std::slice::ChunksExact<'_, u64> {
        self.exponents.chunks_exact(self.variables)
    }

    pub(super) fn contains(&self, monomial: &[u64]) -> bool {
        self.generators().any(|generator| divides(generator, monomial))
    }

    pub(super) fn insert(&mut self, monomial: &[u64]) {
        if !self.contains(monomial) {
            self.retain(&mut |generator| !divides(monomial, generator));
            self.exponents.extend_from_slice(monomial);
        }
    }

    pub(super) fn insert_power(&mut self, variable: usize, exponent: u64) {
        self.insert(
            &(0..self.variables).map(|j| if j == variable { exponent } else { 0 }).collect::<Vec<_>>(),
        );
    }

    pub(super) fn retain(&mut self, keep: &mut dyn FnMut(&[u64]) -> bool) {
        let (n, mut end) = (self.variables, 0);
        for start in (0..self.exponents.len()).step_by(n) {
            if keep(&self.exponents[start..start + n]) {
                self.exponents.copy_within(start..start + n, end);
                end += n;
            }
        }
        self.exponents.truncate(end);
    }

    pub(super) fn has_power_of(&self, variable: usize) -> bool {
        self.generators().any(|generator| generator.iter().sum::<u64>() == generator[variable])
    }

    /// The product with the ideal of these variables.
    pub(super) fn times(&self, variables: &[usize]) -> Self {
        let mut product = Self::new(self.variables);
        for generator in self.generators() {
            for &variable in variables {
                let mut multiple = generator.to_vec();
                multiple[variable] += 1;
                product.insert(&multiple);
            }
        }
        product
    }

    /// Takes out all divisors of `top`, which may have [`INFINITE`] exponents. The new generators come last. Returns the number of the others.
    fn remove_divisors(&mut self, top: &[u64]) -> usize {
        let mut raised = Self::new(self.variables);
        self.retain(&mut |generator| {
            let is_removed = divides(generator, top);
            for variable in (0..top.len()).filter(|&j| is_removed && top[j] < INFINITE) {
                let mut multiple = generator.to_vec();
                multiple[variable] = top[variable] + 1;
                raised.insert(&multiple);
            }
            !is_removed
        });
        raised.retain(&mut |multiple| !self.contains(multiple));
        let kept = self.generators().len();
        self.exponents.append(&mut raised.exponents);
        kept
    }
}

/// An element's leading monomial, and the ideal of its other terms.
pub(super) struct Support {
    pub(super) leading: Vec<u64>,
    pub(super) tail: Staircase,
}

/// The search for a large closed ideal, which shrinks the leading ideal until it is closed.
pub(super) struct Closure<'a> {
    supports: &'a [Support],
    /// The monomials that count as closed already: this ideal, and all from this degree on.
    known: (&'a Staircase, u64),
    candidate: Staircase,
    /// The shrinking need not end by itself, so no generator is kept with a larger exponent.
    bounds: Vec<u64>,
    pub(super) work: u64,
}

impl<'a> Closure<'a> {
    pub(super) fn new(supports: &'a [Support], known: &'a Staircase, corner: u64) -> Self {
        let mut candidate = known.clone();
        supports.iter().for_each(|support| candidate.insert(&support.leading));
        let n = known.variables;
        let is_finite = corner < u64::MAX || (0..n).all(|j| candidate.has_power_of(j));
        let bound = |j: usize| {
            let monomials = supports.iter().flat_map(|g| g.tail.generators().chain([&g.leading[..]]));
            3 * monomials.chain(known.generators()).map(|monomial| monomial[j]).max().unwrap_or(0)
        };
        let bounds = (0..n).map(|j| if is_finite { 1 << 30 } else { bound(j).min(1 << 30) }).collect();
        Self { supports, known: (known, corner), candidate, bounds, work: 0 }
    }

    /// The closed ideal, unless it takes more work than `limit`.
    pub(super) fn find(&mut self, limit: u64, budget: &Budget) -> Result<Option<Staircase>, Stop> {
        // The generators are tested from the last down, until a whole pass removes nothing.
        let (mut untested, mut is_closed) = (self.candidate.generators().len(), true);
        while untested > 0 {
            untested -= 1;
            let mut monomial = self.candidate.generators().nth(untested).unwrap_or_default().to_vec();
            if !self.stays(&monomial) {
                budget.check()?;
                self.enlarge(&mut monomial);
                let kept = self.candidate.remove_divisors(&monomial);
                let raised = self.candidate.generators().len() - kept;
                // The new generators are tested next.
                untested = untested.min(kept);
                self.candidate.exponents[untested * monomial.len()..].rotate_right(raised * monomial.len());
                untested += raised;
                is_closed = false;
            }
            if self.work > limit {
                return Ok(None);
            }
            if untested == 0 && !is_closed {
                (untested, is_closed) = (self.candidate.generators().len(), true);
            }
        }
        let mut closed = self.known.0.clone();
        self.candidate.generators().for_each(|generator| closed.insert(generator));
        Ok(Some(closed))
    }

    /// Whether some multiple of an element starts at `monomial`, and has its tail in the candidate.
    fn stays(&mut self, monomial: &[u64]) -> bool {
        let ((known, corner), candidate) = (self.known, &self.candidate);
        let is_high = |monomial: &[u64]| monomial.iter().sum::<u64>() >= corner;
        let (mut product, mut searches) = (smallvec::SmallVec::<[u64; 8]>::from_slice(monomial), 1);
        let stays = is_high(monomial)
            || known.contains(monomial)
            || self.supports.iter().rev().filter(|g| divides(&g.leading, monomial)).any(|g| {
                g.tail.generators().all(|term| {
                    for (j, exponent) in product.iter_mut().enumerate() {
                        *exponent = monomial[j] - g.leading[j] + term[j];
                    }
                    searches += 1;
                    is_high(&product) || candidate.contains(&product)
                })
            });
        self.work += (searches * (4 + candidate.exponents.len() / 16) + self.supports.len() / 4) as u64;
        stays
    }

    /// Raises each exponent of a monomial that does not stay, as far as that remains so.
    fn enlarge(&mut self, monomial: &mut [u64]) {
        for j in 0..monomial.len() {
            let (mut low, bound) = (monomial[j], self.bounds[j]);
            let mut leaves = |exponent| {
                monomial[j] = exponent;
                !self.stays(monomial)
            };
            if low >= bound || leaves(bound) {
                monomial[j] = INFINITE;
                continue;
            }
            let mut step = 1;
            while leaves(low + step) {
                (low, step) = (low + step, 2 * step);
            }
            while step > 1 {
                step /= 2;
                low += if leaves(low + step) { step } else { 0 };
            }
            monomial[j] = low;
        }
    }
}
