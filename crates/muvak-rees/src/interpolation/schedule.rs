//! When to try to finish. A poor choice costs only time.

use muvak_poly::Monomial;

use super::layout::Layout;

/// Listing this many monomials takes less time than setting up S-polynomials.
pub(super) const SHORT_LIST: usize = 1000;

/// A listing is given up for a walk once it has so many monomials, and so many times the dimension of its pieces.
const LONG_LIST: usize = 10_000;
const OVERGROWTH: usize = 20;

/// The state of the listing.
#[derive(Clone, Copy)]
pub(super) struct Listed<'a> {
    pub(super) weight: i64,
    pub(super) monomials: usize,
    /// For each component, its leading monomials.
    pub(super) leading: &'a [Vec<Monomial>],
}

pub(super) struct Schedule {
    /// For each Xⱼ.
    weights: Vec<i64>,
    /// No quotient has more independent variables.
    dimension: usize,
    /// The weight and the number of monomials at the last new leading one, if the series has not been compared since.
    changed: Option<(i64, usize)>,
    /// The cost of the eliminations so far, in units of listing one monomial.
    eliminations: usize,
    /// The cost after which S-polynomials are next tried, if they may be.
    completion_after: Option<usize>,
    /// The length and the overgrowth at which a walk is next tried, and the number of those that failed.
    walk_after: [usize; 2],
    walks: i64,
}

impl Schedule {
    /// For generators that are polynomials in `ambient` variables.
    pub(super) fn new(layout: &Layout, ambient: usize, completion_after: Option<usize>) -> Self {
        // The degrees may tell apart more than the polynomials do.
        let free = layout.grading.group().moduli().iter().filter(|&&n| n == 0).count();
        let dimension = ambient + layout.values.len() + free;
        Self {
            weights: layout.weights(),
            dimension,
            changed: Some((i64::MIN, 0)),
            eliminations: 0,
            completion_after,
            walk_after: [if completion_after.is_some() { LONG_LIST } else { usize::MAX }, OVERGROWTH],
            walks: 0,
        }
    }

    #[cfg(test)]
    pub(super) fn walk_at_once(&mut self) {
        self.walk_after = [0, 0];
    }

    pub(super) fn note_elimination(&mut self, columns: usize) {
        self.eliminations += columns * columns * (columns + 500) / 50_000;
    }

    pub(super) fn note_change(&mut self, weight: i64, monomials: usize) {
        self.changed = Some((weight, monomials));
    }

    /// Whether to compare the series: once nothing has changed for the weight of a variable, or for
    /// as long as a comparison takes, and never while the quotient is plainly too large.
    pub(super) fn is_comparison_due(&mut self, layout: &Layout, listed: Listed) -> bool {
        let count = listed.leading.iter().map(Vec::len).sum::<usize>();
        let heaviest = self.weights.iter().copied().max().unwrap_or(0);
        let is_quiet = |&mut (weight, monomials): &mut (i64, usize)| {
            listed.weight >= weight.saturating_add(heaviest) || listed.monomials > monomials + 4 * count
        };
        self.changed.take_if(is_quiet).is_some()
            && independent_variables(layout, &listed.leading[0]) <= self.dimension
    }

    /// Whether to go on with S-polynomials. The minimal relations mostly end at the product of the two
    /// heaviest variables that are needed, and each attempt that failed makes the next wait longer.
    pub(super) fn is_completion_due(&mut self, listed: Listed) -> bool {
        let cost = listed.monomials + self.eliminations;
        if self.completion_after.is_none_or(|least| cost <= least) {
            return false;
        }
        let is_due = listed.weight >= self.heaviest_needed(listed).iter().sum::<i64>();
        if is_due {
            self.completion_after = Some(cost.saturating_mul(2));
        }
        is_due
    }

    /// The weight up to which to walk, if it is time for that. The pieces listed have this `dimension`.
    /// After each attempt that failed, the next waits longer and goes further.
    pub(super) fn due_walk(&mut self, listed: Listed, dimension: usize) -> Option<i64> {
        let [length, overgrowth] = self.walk_after;
        // Until all variables are listed, it is not known which are needed.
        let is_due = listed.monomials > length.max(overgrowth * dimension)
            && self.weights.iter().all(|&weight| weight <= listed.weight);
        is_due.then(|| {
            let [first, second] = self.heaviest_needed(listed);
            (self.walk_after[0], self.walks) = (2 * listed.monomials, self.walks + 1);
            listed.weight.max(first + self.walks * second)
        })
    }

    /// The two highest weights of variables that are not leading monomials, or 0.
    fn heaviest_needed(&self, listed: Listed) -> [i64; 2] {
        let mut weights = self.weights.clone();
        for monomial in listed.leading[0].iter().filter(|m| m.degree() == 1) {
            monomial.factors().for_each(|(j, _)| weights[j] = 0);
        }
        weights.sort_unstable();
        [(); 2].map(|()| weights.pop().unwrap_or(0))
    }
}

/// The size of some set of variables of which no leading monomial is a product.
fn independent_variables(layout: &Layout, leading: &[Monomial]) -> usize {
    let mut by_first = vec![Vec::new(); layout.variable_count()];
    for monomial in leading {
        monomial.factors().take(1).for_each(|(j, _)| by_first[j].push(monomial));
    }
    let mut is_taken = vec![false; layout.variable_count()];
    for j in (0..is_taken.len()).rev() {
        is_taken[j] = by_first[j].iter().all(|m| m.factors().skip(1).any(|(other, _)| !is_taken[other]));
    }
    is_taken.iter().filter(|&&is_taken| is_taken).count()
}
