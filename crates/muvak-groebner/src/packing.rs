//! Monomials as short lists of words, on which products, comparisons and divisibility are word operations.
//!
//! The words follow the rows of the ordering's matrix. A row that weighs several variables takes a
//! word, which holds the weight. A run of rows that each look at one variable shares words, with a
//! field for each exponent. For `degrevlex` in four variables:
//!
//! ```text
//! [ degree ] [ e₄ e₃ e₂ e₁ . . . . ] [ hash ]
//! ```
//!
//! Every word is linear in the exponents, the hash too. The top bit of each field is a guard: it is
//! clear in a monomial, so a product that sets it has overflowed, and has harmed no other field.

use std::cmp::Ordering;

use muvak_budget::Stop;
use muvak_field::Random;
use smallvec::SmallVec;

use crate::MonomialOrder;

/// A packed monomial that is not in a table.
pub type Words = SmallVec<[u64; 8]>;

const SIGN: u64 = 1 << 63;

/// Where one variable is found.
#[derive(Clone, Debug, Default)]
struct Place {
    word: usize,
    shift: u32,
    /// What one factor of the variable adds to the words that are not fields.
    weights: SmallVec<[(usize, u64); 3]>,
}

/// The layout of monomials for one ordering and one width of exponents.
#[derive(Clone, Debug)]
pub struct Packing {
    order: MonomialOrder,
    bits: u32,
    places: Vec<Place>,
    /// For each word, the guard bits of its fields.
    guards: Vec<u64>,
    /// For each word, the bits to invert so that it compares as an unsigned number.
    flips: Vec<u64>,
    /// The variable of each field, at index 8·word + shift/8.
    owners: Vec<u32>,
    /// The bits of a divisibility mask that each variable has to itself, if there are enough.
    mask_share: u32,
}

impl Packing {
    /// The narrowest layout.
    pub fn new(order: &MonomialOrder) -> Self {
        Self::with_bits(order, 8)
    }

    /// The layout with fields twice as wide.
    ///
    /// # Errors
    /// [`Stop::Overflow`] if this is the widest.
    pub fn widened(&self) -> Result<Self, Stop> {
        if self.bits < 32 { Ok(Self::with_bits(&self.order, 2 * self.bits)) } else { Err(Stop::Overflow) }
    }

    /// Whether exponents are still below 2^7.
    pub(crate) fn is_narrowest(&self) -> bool {
        self.bits == 8
    }

    /// The widest layout whose weights fit.
    pub(crate) fn widest(order: &MonomialOrder) -> Result<Self, Stop> {
        let mut layouts = [32, 16, 8].into_iter().map(|bits| Self::with_bits(order, bits));
        layouts.find(|packing| packing.fits().is_ok()).ok_or(Stop::Overflow)
    }

    fn with_bits(order: &MonomialOrder, bits: u32) -> Self {
        let variables = order.variable_count();
        let mut packing = Self {
            order: order.clone(),
            bits,
            places: vec![Place::default(); variables],
            guards: Vec::new(),
            flips: Vec::new(),
            owners: Vec::new(),
            mask_share: (64 / variables.max(1)).clamp(1, 32) as u32,
        };
        // Monomials that reach a row agree in the variables that have a field before it.
        let mut open = vec![true; variables];
        for row in order.sparse_rows() {
            match *row.iter().copied().filter(|&(j, _)| open[j]).collect::<Vec<_>>() {
                [] => {}
                [(variable, weight)] => {
                    packing.push_field(variable, weight < 0);
                    open[variable] = false;
                }
                ref entries => packing.push_weights(entries),
            }
        }
        (0..variables).filter(|&j| open[j]).for_each(|j| packing.push_field(j, false));
        let mut random = Random::new(1);
        let hash = packing.push_word(0);
        packing.places.iter_mut().for_each(|place| place.weights.push((hash, random.word())));
        packing
    }

    fn push_word(&mut self, flip: u64) -> usize {
        self.guards.push(0);
        self.flips.push(flip);
        self.owners.extend([0; 8]);
        self.guards.len() - 1
    }

    fn push_field(&mut self, variable: usize, reversed: bool) {
        if self.guards.last().is_none_or(|&guards| guards == 0 || guards.trailing_zeros() < self.bits) {
            self.push_word(0);
        }
        let word = self.guards.len() - 1;
        let shift = 64 - self.bits * (self.guards[word].count_ones() + 1);
        self.guards[word] |= 1 << (shift + self.bits - 1);
        self.flips[word] |= if reversed { self.field_mask() << shift } else { 0 };
        self.owners[8 * word + shift as usize / 8] = variable as u32;
        (self.places[variable].word, self.places[variable].shift) = (word, shift);
    }

    /// A weight that might not fit a word is computed modulo 2^64, and [`Self::fits`] says so.
    fn push_weights(&mut self, entries: &[(usize, i64)]) {
        let word = self.push_word(SIGN);
        entries.iter().for_each(|&(j, w)| self.places[j].weights.push((word, w.cast_unsigned())));
    }

    /// Fails unless every weight of every monomial of this layout fits a signed word.
    ///
    /// # Errors
    /// [`Stop::Overflow`] if the weight of a monomial might not fit its word.
    pub fn fits(&self) -> Result<(), Stop> {
        let rows = self.order.sparse_rows().iter().filter(|row| row.len() > 1);
        let sums = rows.map(|row| row.iter().map(|&(_, w)| u128::from(w.unsigned_abs())).sum::<u128>());
        if sums.max().unwrap_or(0) << (self.bits - 1) < 1 << 63 { Ok(()) } else { Err(Stop::Overflow) }
    }

    fn field_mask(&self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    pub(crate) fn order(&self) -> &MonomialOrder {
        &self.order
    }

    /// The number of words of a monomial.
    pub(crate) fn stride(&self) -> usize {
        self.guards.len()
    }

    pub(crate) fn guards(&self) -> &[u64] {
        &self.guards
    }

    /// The monomial 1.
    pub(crate) fn one(&self) -> Words {
        smallvec::smallvec![0; self.stride()]
    }

    fn max_exponent(&self) -> u32 {
        (1 << (self.bits - 1)) - 1
    }

    /// The words of a monomial, unless an exponent is too large for this layout.
    ///
    /// # Errors
    /// [`Stop::Overflow`] if an exponent does not fit its field.
    pub fn pack(&self, exponents: &[u32]) -> Result<Words, Stop> {
        let fits = exponents.iter().all(|&e| e <= self.max_exponent());
        if fits { Ok(self.pack_capped(exponents)) } else { Err(Stop::Overflow) }
    }

    /// The largest divisor of a monomial that fits. It has the same divisors among those that fit.
    pub(crate) fn pack_capped(&self, exponents: &[u32]) -> Words {
        let mut words = self.one();
        for (variable, &exponent) in exponents.iter().enumerate().filter(|(_, e)| **e > 0) {
            self.raise(&mut words, variable, exponent.min(self.max_exponent()));
        }
        words
    }

    /// The exponents of a monomial.
    pub fn unpack(&self, words: &[u64]) -> Vec<u32> {
        self.places
            .iter()
            .map(|place| (words[place.word] >> place.shift & self.field_mask()) as u32)
            .collect()
    }

    /// Multiplies by a power of a variable. The new exponent must fit.
    #[inline]
    fn raise(&self, words: &mut [u64], variable: usize, exponent: u32) {
        let place = &self.places[variable];
        words[place.word] += u64::from(exponent) << place.shift;
        for &(word, weight) in &place.weights {
            words[word] = words[word].wrapping_add(weight.wrapping_mul(exponent.into()));
        }
    }

    /// Visits each variable that occurs, with its exponent. Reads only the fields.
    #[inline]
    pub(crate) fn for_each_factor(&self, words: &[u64], mut visit: impl FnMut(usize, u32)) {
        for (index, (&word, &guards)) in words.iter().zip(&self.guards).enumerate() {
            let mut rest = if guards == 0 { 0 } else { word };
            while rest != 0 {
                let shift = rest.trailing_zeros() & !(self.bits - 1);
                visit(
                    self.owners[8 * index + shift as usize / 8] as usize,
                    (rest >> shift & self.field_mask()) as u32,
                );
                rest &= !(self.field_mask() << shift);
            }
        }
    }

    /// The degree for these weights, or the largest number if it is beyond that. Reads only the fields.
    #[inline]
    pub fn degree(&self, words: &[u64], weights: &[u32]) -> u64 {
        let mut degree = 0u64;
        self.for_each_factor(words, |j, e| {
            degree = degree.saturating_add(u64::from(weights[j]) * u64::from(e))
        });
        degree
    }

    /// Bits that a monomial shares with all its multiples. Reads only the fields.
    #[inline]
    pub(crate) fn mask(&self, words: &[u64]) -> u64 {
        let mut mask = 0;
        self.for_each_factor(words, |j, e| {
            // One bit each for 1, …, 7, and from there on four for each doubling.
            let level = if e < 8 { e } else { 4 * (e.ilog2() - 2) + (e >> (e.ilog2() - 2)) };
            mask |= ((1u64 << level.min(self.mask_share)) - 1) << (j as u32 * self.mask_share % 64);
        });
        mask
    }

    /// Compares in the ordering.
    #[inline]
    pub fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        let mut words = a.iter().zip(b).zip(&self.flips);
        words.find(|((x, y), _)| x != y).map_or(Ordering::Equal, |((x, y), flip)| (x ^ flip).cmp(&(y ^ flip)))
    }

    /// Words that compare, as a list, as the monomial does.
    #[inline]
    pub fn key(&self, a: &[u64]) -> Words {
        a.iter().zip(&self.flips).map(|(word, flip)| word ^ flip).collect()
    }

    /// A number that orders monomials as far as their first two words do.
    #[inline]
    pub(crate) fn prefix(&self, a: &[u64]) -> u128 {
        let word = |k: usize| a.get(k).map_or(0, |word| u128::from(word ^ self.flips[k]));
        word(0) << 64 | word(1)
    }

    /// Whether a divides b. Reads only the fields.
    #[inline]
    pub(crate) fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter()
            .zip(b)
            .zip(&self.guards)
            .all(|((x, y), &guards)| (y | guards).wrapping_sub(*x) & guards == guards)
    }

    /// The guard bits of the fields of one word that are not 0.
    #[inline]
    fn occupied(&self, index: usize, word: u64) -> u64 {
        let guards = self.guards[index];
        (word | guards).wrapping_sub(guards >> (self.bits - 1)) & guards
    }

    /// Whether these fields, with 0 in the other words, are those of a variable.
    #[inline]
    pub(crate) fn is_variable(&self, fields: &[u64]) -> bool {
        let mut words = fields.iter().filter(|&&word| word != 0);
        words
            .next()
            .is_some_and(|word| word.is_power_of_two() && word.trailing_zeros() & (self.bits - 1) == 0)
            && words.next().is_none()
    }

    /// Whether a and b share no variable.
    #[inline]
    pub(crate) fn are_coprime(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter().zip(b).enumerate().all(|(k, (&x, &y))| self.occupied(k, x) & self.occupied(k, y) == 0)
    }

    /// The fields of a/gcd(a, b), with 0 in the other words.
    #[inline]
    pub(crate) fn excess<'a>(&'a self, a: &'a [u64], b: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
        a.iter().zip(b).zip(&self.guards).map(|((x, y), &guards)| {
            let difference = (x | guards).wrapping_sub(*y);
            let larger = difference & guards;
            difference & (larger - (larger >> (self.bits - 1)))
        })
    }

    pub(crate) fn lcm(&self, a: &[u64], b: &[u64]) -> Words {
        let mut lcm = Words::from_slice(b);
        self.for_each_factor(&self.excess(a, b).collect::<Words>(), |j, e| self.raise(&mut lcm, j, e));
        lcm
    }

    #[inline]
    pub(crate) fn product(&self, a: &[u64], b: &[u64]) -> Result<Words, Stop> {
        let product: Words = a.iter().zip(b).map(|(x, y)| x.wrapping_add(*y)).collect();
        let fits = product.iter().zip(&self.guards).all(|(word, guards)| word & guards == 0);
        if fits { Ok(product) } else { Err(Stop::Overflow) }
    }

    /// a/b, where b divides a.
    #[inline]
    pub(crate) fn quotient(&self, a: &[u64], b: &[u64]) -> Words {
        a.iter().zip(b).map(|(x, y)| x.wrapping_sub(*y)).collect()
    }
}
