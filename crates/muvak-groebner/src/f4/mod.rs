//! Faugère's F4: Buchberger's algorithm, with all S-polynomials of one degree reduced as one matrix.
//!
//! It needs forms for the weights that give the degrees, or else an ordering that compares those
//! degrees first. A finer grading of the input splits a degree's matrix into independent ones.

mod basis;
mod deficit;
mod divisors;
mod kernel;
mod matrix;
mod pieces;
mod rational;
mod symbolic;
mod table;

use std::collections::BTreeMap;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::{Grading, Polynomial, PolynomialRing};
use rayon::prelude::*;

pub(crate) use self::basis::Basis;
use self::deficit::Deficit;
pub(crate) use self::matrix::echelon_of;
use self::pieces::{Found, Piece};
pub use self::table::Table;
use crate::pairs::LeadingMonomials;
use crate::weights::{Gradings, top_degree};
use crate::{HilbertSeries, MonomialOrder};

/// A Gröbner basis under construction. Unless a series is expected, a step that is stopped can be repeated.
#[derive(Clone, Debug)]
pub(crate) struct F4<F: Field> {
    basis: Basis<F>,
    weights: Vec<u32>,
    gradings: Gradings,
    /// What is left to reduce, by degree.
    agenda: BTreeMap<u64, Tasks<F::Element>>,
    /// The number of elements whose pairs have been entered in the agenda.
    paired: u32,
    deficit: Option<Deficit>,
}

#[derive(Clone, Debug)]
struct Tasks<E> {
    pairs: Vec<[u32; 2]>,
    generators: Vec<Polynomial<E>>,
}

impl<E> Default for Tasks<E> {
    fn default() -> Self {
        Self { pairs: Vec::new(), generators: Vec::new() }
    }
}

impl<F: Field> F4<F> {
    pub(crate) fn new(ring: &PolynomialRing<F>, order: &MonomialOrder, weights: Vec<u32>) -> Self {
        let gradings = Gradings::new(ring.variable_count());
        Self {
            basis: Basis::new(ring, order),
            weights,
            gradings,
            agenda: BTreeMap::new(),
            paired: 0,
            deficit: None,
        }
    }

    /// Before the first step, gives the quotient's series. The grading's first coordinate is the weights.
    pub(crate) fn expect(&mut self, grading: &Grading, series: &HilbertSeries) {
        self.deficit = Some(Deficit::new(grading, series, usize::MAX));
    }

    /// Starts from elements whose leading monomials do not divide each other, and from a guess at
    /// the series below the degree `horizon`. There, only the degrees that it asks for are worked on.
    /// What is found lies in the ideal even if the guess is wrong, but need not be a basis then.
    pub(crate) fn guided(
        ring: &PolynomialRing<F>,
        order: &MonomialOrder,
        grading: &Grading,
        elements: &[Polynomial<F::Element>],
        (series, horizon): (&HilbertSeries, usize),
    ) -> Result<Self, Stop> {
        let mut f4 =
            Self::new(ring, order, grading.degrees().iter().map(|degree| degree[0] as u32).collect());
        elements.iter().for_each(|f| f4.gradings.restrict_to(f));
        f4.basis = Basis::of(ring, order, elements)?;
        f4.deficit = Some(Deficit::new(grading, series, horizon));
        Ok(f4)
    }

    /// Goes on without the series, once it has been reached below its horizon.
    pub(crate) fn forget_series(&mut self) {
        self.deficit = None;
    }

    /// Whether, at the end, the expected series has not been reached. It was wrong then, and so is the basis.
    pub(crate) fn is_misled(&self) -> bool {
        self.deficit.as_ref().is_some_and(|deficit| deficit.next_degree().is_some())
    }

    pub(crate) fn insert(&mut self, f: Polynomial<F::Element>) {
        if !f.is_zero() {
            self.gradings.restrict_to(&f);
            self.agenda.entry(top_degree(&f, &self.weights)).or_default().generators.push(f);
        }
    }

    pub(crate) fn basis(&self) -> &Basis<F> {
        &self.basis
    }

    pub(crate) fn into_basis(self) -> Basis<F> {
        self.basis
    }

    pub(crate) fn weights(&self) -> &[u32] {
        &self.weights
    }

    /// Works up to degree `limit`, and says whether the basis is complete. `reached` follows the
    /// degree in progress: for forms, nothing is missing below it.
    pub(crate) fn run(&mut self, limit: u64, reached: &mut u64, budget: &Budget) -> Result<bool, Stop> {
        while let Some(degree) = self.next_degree(budget)? {
            *reached = degree;
            if degree > limit {
                return Ok(false);
            }
            self.step(degree, budget)?;
        }
        Ok(true)
    }

    /// The least degree with a task that no criterion discards.
    fn next_degree(&mut self, budget: &Budget) -> Result<Option<u64>, Stop> {
        self.update_pairs(budget)?;
        if let Some(deficit) = &self.deficit {
            let next = deficit.next_degree();
            self.agenda = self.agenda.split_off(&next.unwrap_or(deficit.horizon as u64));
            if next.is_none() || self.agenda.keys().next().copied() != next {
                return Ok(None);
            }
        }
        while let Some(mut entry) = self.agenda.first_entry() {
            let mut needed = Vec::new();
            for pairs in entry.get().pairs.chunks(1 << 12) {
                budget.check()?;
                needed.par_extend(
                    pairs.par_iter().with_min_len(256).filter(|&&pair| !self.basis.is_chained(pair)),
                );
            }
            entry.get_mut().pairs = needed;
            if !entry.get().pairs.is_empty() || !entry.get().generators.is_empty() {
                return Ok(Some(*entry.key()));
            }
            entry.remove();
        }
        Ok(None)
    }

    /// Enters the pairs of the new elements, and counts those against the series: one by one, unless
    /// they are so large a share of the basis that it is cheaper to count all afresh.
    fn update_pairs(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (basis, packing, count) = (&self.basis, &self.basis.packing, self.basis.elements.len() as u32);
        let mut deficit = self.deficit.as_mut();
        if let Some(deficit) = deficit.take_if(|_| count - self.paired > count / 16) {
            deficit.recount(&basis.leading_exponents(), budget)?;
            if deficit.next_degree().is_none() && deficit.horizon == usize::MAX {
                self.paired = count;
            }
        }
        while self.paired < count {
            budget.check()?;
            let batch = (self.paired..count.min(self.paired + 256)).into_par_iter().with_min_len(32);
            for partners in batch.map(|new| basis.partners(new, basis.before(new))).collect::<Vec<_>>() {
                let (new, leading) = (self.paired, basis.leading(self.paired));
                if let Some(deficit) = &mut deficit {
                    deficit.add(&packing.unpack(leading), basis.colon(new, &partners), budget)?;
                }
                let degree = packing.degree(leading, &self.weights);
                for pair in partners.into_iter().map(|old| [old, new]) {
                    let degree = degree.saturating_add(packing.degree(&basis.excess(pair), &self.weights));
                    self.agenda.entry(degree).or_default().pairs.push(pair);
                }
                self.paired += 1;
            }
        }
        Ok(())
    }

    fn step(&mut self, degree: u64, budget: &Budget) -> Result<(), Stop> {
        let tasks = &self.agenda[&degree];
        let pieces = pieces::split(&self.basis, tasks, &self.gradings, self.deficit.as_ref(), budget)?;
        let missing = self.deficit.as_ref().map_or(usize::MAX, |deficit| deficit.missing_in(degree));
        let rows = self.basis.widening(|basis| {
            // Once the series has its due, the other matrices would give nothing.
            let count = AtomicUsize::new(0);
            let reduce = |piece: &Piece<_>| match count.load(Relaxed) < missing {
                true => {
                    piece.reduce(basis, budget).inspect(|(rows, _)| _ = count.fetch_add(rows.len(), Relaxed))
                }
                false => Ok(Found::default()),
            };
            let found: Vec<Found<F::Element>> = match &pieces[..] {
                [piece] => vec![reduce(piece)?],
                _ => pieces.par_iter().map(reduce).collect::<Result<_, _>>()?,
            };
            let mut all = Vec::new();
            for (mut rows, monomials) in found {
                let indices =
                    monomials.iter().map(|m| basis.monomials.insert(m)).collect::<Result<Vec<_>, _>>()?;
                rows.iter_mut()
                    .flat_map(|row| &mut row.columns)
                    .for_each(|column| *column = indices[*column as usize]);
                all.append(&mut rows);
            }
            Ok(all)
        })?;
        tracing::debug!(
            degree,
            pairs = tasks.pairs.len(),
            matrices = pieces.len(),
            new = rows.len(),
            "F4 step"
        );
        self.agenda.remove(&degree);
        self.basis.extend(rows);
        if self.basis.divisor(&self.basis.packing.one()).is_some() {
            self.agenda.clear();
            self.paired = self.basis.elements.len() as u32;
            self.deficit = None;
        }
        Ok(())
    }
}
