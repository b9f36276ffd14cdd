//! Faugère's F4: Buchberger's algorithm, with all S-polynomials of one degree reduced as one matrix.
//!
//! It needs forms for the weights that give the degrees, or else an ordering that compares those
//! degrees first. A finer grading of the input splits a degree's matrix into independent ones.

mod basis;
mod deficit;
mod kernel;
mod matrix;
mod rational;
mod symbolic;
mod table;

use std::collections::BTreeMap;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::{Degree, Grading, Polynomial, PolynomialRing};
use rayon::prelude::*;

pub(crate) use self::basis::Basis;
use self::deficit::Deficit;
use self::matrix::Row;
use self::symbolic::Preprocessing;
pub use self::table::Table;
use crate::packing::Words;
use crate::pairs::LeadingMonomials;
use crate::weights::{Gradings, top_degree};
use crate::{HilbertSeries, MonomialIdeal, MonomialOrder};

/// A Gröbner basis under construction. A step that is stopped changes nothing.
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

/// The tasks of one matrix, and a bound on the number of elements that they give.
struct Piece<'a, E> {
    pairs: Vec<[u32; 2]>,
    generators: Vec<&'a Polynomial<E>>,
    rank: usize,
}

/// The rows that one matrix gave, whose columns index a list of packed monomials.
type Found<E> = (Vec<Row<E>>, Vec<Words>);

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
        self.deficit = Some(Deficit::new(grading, series));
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
            self.agenda.retain(|&degree, _| next.is_some_and(|next| degree >= next));
            if self.agenda.keys().next().copied() != next {
                self.agenda.clear();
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

    fn update_pairs(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (basis, packing) = (&self.basis, &self.basis.packing);
        while (self.paired as usize) < basis.elements.len() {
            budget.check()?;
            let batch = self.paired..(self.paired + 256).min(basis.elements.len() as u32);
            let partners =
                |new| basis.partners(new, (0..new).filter(|&old| basis.retired_by[old as usize] >= new));
            for partners in batch.into_par_iter().with_min_len(32).map(partners).collect::<Vec<_>>() {
                let (new, leading) = (self.paired, basis.leading(self.paired));
                let excess = |old: u32| packing.excess(basis.leading(old), leading).collect::<Words>();
                if let Some(deficit) = &mut self.deficit {
                    let mut colon = MonomialIdeal::new(self.weights.len());
                    partners.iter().for_each(|&old| _ = colon.insert(&packing.unpack(&excess(old))));
                    deficit.add(&packing.unpack(leading), &colon, budget)?;
                }
                let degree = packing.degree(leading, &self.weights);
                for old in partners.into_iter().filter(|&old| !basis.are_coprime([old, new])) {
                    let degree = degree.saturating_add(packing.degree(&excess(old), &self.weights));
                    self.agenda.entry(degree).or_default().pairs.push([old, new]);
                }
                self.paired += 1;
            }
        }
        Ok(())
    }

    fn step(&mut self, degree: u64, budget: &Budget) -> Result<(), Stop> {
        let tasks = &self.agenda[&degree];
        let pieces = self.pieces(tasks);
        let rows = self.basis.widening(|basis| {
            let reduce = |piece| reduce(basis, piece, budget);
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

    /// Sorts the tasks by the finest grading, and leaves out those where the series promises nothing.
    fn pieces<'a>(&self, tasks: &'a Tasks<F::Element>) -> Vec<Piece<'a, F::Element>> {
        let (packing, class) = (&self.basis.packing, self.gradings.generic());
        let mut pieces = BTreeMap::new();
        let mut enter = |exponents: &[u32], pair: Option<[u32; 2]>, generator| {
            let everything = (Degree::default(), usize::MAX);
            let (degree, rank) =
                self.deficit.as_ref().map_or(everything, |deficit| deficit.missing(exponents));
            if rank > 0 {
                let empty = Piece { pairs: Vec::new(), generators: Vec::new(), rank };
                let piece = pieces.entry((degree, class(exponents))).or_insert(empty);
                piece.pairs.extend(pair);
                piece.generators.extend(generator);
            }
        };
        for &[old, new] in &tasks.pairs {
            enter(
                &packing.unpack(&packing.lcm(self.basis.leading(old), self.basis.leading(new))),
                Some([old, new]),
                None,
            );
        }
        tasks.generators.iter().for_each(|f| enter(f.exponents(0), None, Some(f)));
        pieces.into_values().collect()
    }
}

fn reduce<F: Field>(
    basis: &Basis<F>,
    piece: &Piece<F::Element>,
    budget: &Budget,
) -> Result<Found<F::Element>, Stop> {
    let mut preprocessing = Preprocessing::new(basis);
    preprocessing.add_pairs(piece.pairs.iter().copied())?;
    piece.generators.iter().try_for_each(|f| preprocessing.add_polynomial(f, budget))?;
    let (mut matrix, columns) = preprocessing.finish(budget)?;
    tracing::trace!(rows = matrix.rows.len(), columns = matrix.pivots.len(), "F4 matrix");
    let mut rows = matrix.echelon(basis.ring.field(), piece.rank, budget)?;
    let (support, places) = matrix::support(&rows);
    rows.iter_mut().flat_map(|row| &mut row.columns).for_each(|column| *column = places[*column as usize]);
    Ok((rows, support.into_iter().map(|column| columns.monomial(column).into()).collect()))
}
