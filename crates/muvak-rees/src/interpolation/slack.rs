//! Monomial ideals in the homogenizing variables s, each stored once.
//!
//! Each monomial Xᵉ carries the ideal of the sᶜ for which Xᵉ·sᶜ is in the leading ideal. Few
//! distinct ones occur, so their sums and Hilbert numerators are remembered.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::Random;
use muvak_poly::Monomial;
use smallvec::SmallVec;

use muvak_groebner::numerators::{Numerators, numerator};

/// One value for each homogenizing variable.
pub(super) type Values = SmallVec<[i64; 6]>;

/// The Hilbert series of one piece as a module over K\[s\], times ∏(1 − sᵢ), by values.
pub(super) type Numerator = HashMap<Values, i64>;

/// A hash of a vector of values, given by index and entry, that adds as the vectors do.
pub(super) fn linear_hash(entries: impl Iterator<Item = (usize, i64)>) -> u64 {
    entries
        .map(|(i, entry)| Random::new(i as u64).word().wrapping_mul(entry as u64))
        .fold(0, u64::wrapping_add)
}

/// A handle on an ideal in [`SlackIdeals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SlackIdeal(u32);

impl SlackIdeal {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const WHOLE: Self = Self(1);
}

#[derive(Debug)]
pub(super) struct SlackIdeals {
    generators: Vec<Vec<Monomial>>,
    handles: HashMap<Vec<Monomial>, SlackIdeal>,
    sums: HashMap<(SlackIdeal, SlackIdeal), SlackIdeal>,
    /// Each term also has the [`linear_hash`] of its exponents.
    numerators: Vec<Option<Vec<(Monomial, i64, u64)>>>,
}

struct Monomials;

impl Numerators for Monomials {
    type Value = Vec<(Monomial, i64)>;

    fn one(&self) -> Self::Value {
        vec![(Monomial::default(), 1)]
    }

    fn add_shifted(
        &self,
        mut sum: Self::Value,
        negated: bool,
        monomial: &Monomial,
        term: &Self::Value,
    ) -> Self::Value {
        sum.extend(term.iter().map(|(m, c)| (m.times(monomial), if negated { -c } else { *c })));
        sum.sort_unstable();
        let merged = sum
            .chunk_by(|a, b| a.0 == b.0)
            .map(|run| (run[0].0.clone(), run.iter().fold(0i64, |c, t| c.strict_add(t.1))));
        merged.filter(|(_, c)| *c != 0).collect()
    }
}

impl SlackIdeals {
    pub(super) fn new() -> Self {
        let mut ideals = Self {
            generators: Vec::new(),
            handles: HashMap::new(),
            sums: HashMap::new(),
            numerators: Vec::new(),
        };
        ideals.intern(Vec::new());
        ideals.intern(vec![Monomial::default()]);
        ideals
    }

    fn intern(&mut self, mut generators: Vec<Monomial>) -> SlackIdeal {
        generators.sort_unstable();
        generators.dedup();
        let is_minimal = |m: &&Monomial| generators.iter().all(|other| other == *m || !other.divides(m));
        let minimal: Vec<Monomial> = generators.iter().filter(is_minimal).cloned().collect();
        *self.handles.entry(minimal).or_insert_with_key(|minimal| {
            self.generators.push(minimal.clone());
            self.numerators.push(None);
            SlackIdeal(self.generators.len() as u32 - 1)
        })
    }

    pub(super) fn with(&mut self, ideal: SlackIdeal, monomial: Monomial) -> SlackIdeal {
        if monomial == Monomial::default() {
            return SlackIdeal::WHOLE;
        }
        self.intern([&self.generators[ideal.0 as usize][..], &[monomial]].concat())
    }

    #[inline]
    pub(super) fn sum(&mut self, a: SlackIdeal, b: SlackIdeal) -> SlackIdeal {
        if a == b || a == SlackIdeal::ZERO || b == SlackIdeal::ZERO {
            return SlackIdeal(a.0.max(b.0));
        }
        if let Some(&sum) = self.sums.get(&(a, b)) {
            return sum;
        }
        let sum = self.intern([&self.generators[a.0 as usize][..], &self.generators[b.0 as usize]].concat());
        self.sums.insert((a, b), sum);
        sum
    }

    /// Whether s^(values − threshold) lies in the ideal.
    pub(super) fn contains(&self, ideal: SlackIdeal, values: &[i64], threshold: &[i64]) -> bool {
        let divides = |m: &Monomial| m.factors().all(|(i, e)| i64::from(e) <= values[i] - threshold[i]);
        self.generators[ideal.0 as usize].iter().any(divides)
    }

    #[inline]
    fn numerator(&mut self, ideal: SlackIdeal, budget: &Budget) -> Result<&[(Monomial, i64, u64)], Stop> {
        let place = &mut self.numerators[ideal.0 as usize];
        if place.is_none() {
            let terms = numerator(&Monomials, self.generators[ideal.0 as usize].clone(), budget)?;
            let hash = |m: &Monomial| linear_hash(m.factors().map(|(i, e)| (i, e.into())));
            *place = Some(terms.into_iter().map(|(m, c)| (m.clone(), c, hash(&m))).collect());
        }
        Ok(place.as_deref().unwrap_or_default())
    }

    /// A hash of the series of K\[s\]/`ideal`, shifted to start at values with this [`linear_hash`]. Hashes add as series do.
    #[inline]
    pub(super) fn fingerprint(
        &mut self,
        ideal: SlackIdeal,
        start: u64,
        budget: &Budget,
    ) -> Result<u64, Stop> {
        let term = |&(_, c, hash): &(Monomial, i64, u64)| {
            Random::new(start.wrapping_sub(hash)).word().wrapping_mul(c as u64)
        };
        Ok(self.numerator(ideal, budget)?.iter().map(term).fold(0, u64::wrapping_add))
    }

    /// Adds `sign` times the series of K\[s\]/`ideal`, shifted to start at `values`.
    pub(super) fn add_series(
        &mut self,
        total: &mut Numerator,
        sign: i64,
        ideal: SlackIdeal,
        values: &[i64],
        budget: &Budget,
    ) -> Result<(), Stop> {
        for (monomial, coefficient, _) in self.numerator(ideal, budget)? {
            let mut key = Values::from_slice(values);
            monomial.factors().for_each(|(i, e)| key[i] -= i64::from(e));
            let sum = total.entry(key).or_default();
            *sum = sum.checked_add(sign * coefficient).ok_or(Stop::Overflow)?;
        }
        Ok(())
    }
}
