//! The monomials that divisions meet, and which of them are dropped.

use std::cmp::Ordering;

use muvak_budget::Stop;

use super::closure::Staircase;
use crate::MonomialOrder;
use crate::f4::Table;
use crate::packing::Packing;

/// Interned monomials. Those in `dropped`, and those from the degree `corner` on, count as 0.
pub(super) struct Monomials {
    pub(super) packing: Packing,
    table: Table,
    /// The weights of the degree by which écarts are measured. They are 1 if there is a corner.
    pub(super) weights: Vec<u32>,
    degrees: Vec<u64>,
    is_dropped: Vec<Option<bool>>,
    dropped: Staircase,
    corner: u64,
    is_well_ordered: bool,
    is_local: bool,
}

impl Monomials {
    pub(super) fn new(order: &MonomialOrder, weights: Vec<u32>) -> Result<Self, Stop> {
        let packing = Packing::widest(order)?;
        Ok(Self {
            table: Table::new(&packing),
            packing,
            dropped: Staircase::new(weights.len()),
            weights,
            degrees: Vec::new(),
            is_dropped: Vec::new(),
            corner: u64::MAX,
            is_well_ordered: false,
            is_local: order.is_local(),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.degrees.len()
    }

    #[inline]
    pub(super) fn words(&self, monomial: u32) -> &[u64] {
        self.table.get(monomial)
    }

    pub(super) fn exponents(&self, monomial: u32) -> Vec<u64> {
        let mut exponents = vec![0; self.weights.len()];
        self.packing.for_each_factor(self.words(monomial), |j, e| exponents[j] = e.into());
        exponents
    }

    #[inline]
    pub(super) fn degree(&self, monomial: u32) -> u64 {
        self.degrees[monomial as usize]
    }

    #[inline]
    pub(super) fn compare(&self, a: u32, b: u32) -> Ordering {
        self.packing.compare(self.words(a), self.words(b))
    }

    pub(super) fn insert(&mut self, exponents: &[u32]) -> Result<u32, Stop> {
        let monomial = self.table.insert(&self.packing.pack(exponents)?)?;
        self.describe(monomial);
        Ok(monomial)
    }

    /// The product of `monomial` and a `factor` of degree `rise`, unless it is dropped.
    #[inline]
    pub(super) fn product(&mut self, monomial: u32, factor: &[u64], rise: u64) -> Result<Option<u32>, Stop> {
        if self.degree(monomial).saturating_add(rise) >= self.corner {
            return Ok(None);
        }
        let product = match self.table.find_product(self.words(monomial), factor) {
            Ok(product) => product,
            Err(_) => self.insert_product(monomial, factor)?,
        };
        Ok((!self.is_dropped(product)).then_some(product))
    }

    fn insert_product(&mut self, monomial: u32, factor: &[u64]) -> Result<u32, Stop> {
        let product = self.table.insert(&self.packing.product(self.words(monomial), factor)?)?;
        self.describe(product);
        Ok(product)
    }

    fn describe(&mut self, monomial: u32) {
        if monomial as usize == self.len() {
            self.degrees.push(self.packing.degree(self.words(monomial), &self.weights));
            self.is_dropped.push(None);
        }
    }

    #[inline]
    pub(super) fn is_dropped(&mut self, monomial: u32) -> bool {
        self.is_dropped[monomial as usize].unwrap_or_else(|| self.decide(monomial))
    }

    fn decide(&mut self, monomial: u32) -> bool {
        let is_dropped =
            self.degree(monomial) >= self.corner || self.dropped.contains(&self.exponents(monomial));
        *self.is_dropped[monomial as usize].insert(is_dropped)
    }

    pub(super) fn dropped(&self) -> &Staircase {
        &self.dropped
    }

    pub(super) fn corner(&self) -> u64 {
        self.corner
    }

    /// Drops these monomials, which include those dropped so far.
    pub(super) fn drop(&mut self, dropped: Staircase, corner: u64) {
        let order = self.packing.order();
        self.is_well_ordered = corner < u64::MAX
            || (0..self.weights.len()).all(|j| order.is_above_one(j) || dropped.has_power_of(j));
        (self.dropped, self.corner) = (dropped, corner);
        self.is_dropped.iter_mut().for_each(|known| *known = known.filter(|&is_dropped| is_dropped));
    }

    /// Whether only finitely many monomials are left.
    pub(super) fn are_finitely_many(&self) -> bool {
        self.is_well_ordered && self.is_local
    }

    /// Whether the monomials that are left have no infinite descending chain, so that plain division ends.
    pub(super) fn is_well_ordered(&self) -> bool {
        self.is_well_ordered
    }
}
