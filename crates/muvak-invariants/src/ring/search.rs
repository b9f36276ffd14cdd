//! Minimal generators, degree by degree, modulo one prime.
//!
//! Let I be the ideal of K\[V\] that the generators found so far span. An element of the algebra that
//! lies in I is a polynomial in them, by averaging. So only the pieces that hold a monomial outside
//! the leading ideal of I can bring something new, and once a degree has no such monomial, no higher
//! one has (King's criterion).
//!
//! The generators are exact, and ranks can only drop modulo a prime. So the pieces that they fill
//! and the degrees that I fills are also full in characteristic 0.

use std::collections::BTreeMap;

use muvak_budget::{Budget, Outcome, Proof};
use muvak_field::modular::{Reduction, Setback, first_lucky};
use muvak_field::{Cyclotomic, PrimeField};
use muvak_groebner::{MonomialOrder, TruncatedBasis};
use muvak_poly::{Points, Polynomial};

use super::action::{Action, Piece};
use super::dimensions::Dimensions;
use super::orbit_sums::OrbitSums;
use super::reynolds::{Averaging, Reynolds, combine};
use super::subalgebra::Subalgebra;

pub(super) type Found = Vec<(Piece, Polynomial<Cyclotomic>)>;

/// Searches modulo one prime after another, until one is lucky.
pub(super) fn generators(action: &Action, dimensions: &Dimensions, budget: &Budget) -> Outcome<Found> {
    let attempt = |reduction: Reduction| {
        if action.reduce(&reduction).is_none() {
            return Err(Setback::Unlucky);
        }
        let (field, n) = (*reduction.field(), action.group.dimension());
        let mut search = InvariantSearch {
            action,
            dimensions,
            averaging: None,
            orbit_sums: OrbitSums::new(action),
            subalgebra: Subalgebra::new(
                Points::new(field, field.prime().into()),
                action.blocks().len(),
                action.characters.clone(),
            ),
            ideal: TruncatedBasis::new(&action.ring.over(field), &MonomialOrder::degrevlex(n), &vec![1; n]),
            reduction,
            found: Vec::new(),
            whole_to_degree: 0,
            budget,
        };
        match search.run() {
            Ok(proof) => Ok(Outcome::new(search.found, Ok(proof), None)),
            Err(Setback::Stopped(stop)) => {
                Ok(Outcome::partial(search.found, stop, Some(search.whole_to_degree)))
            }
            Err(Setback::Unlucky) => Err(Setback::Unlucky),
        }
    };
    first_lucky(Reduction::all(action.field()), budget, attempt)
        .unwrap_or_else(|stop| Outcome::partial(Vec::new(), stop, Some(0)))
}

struct InvariantSearch<'a> {
    action: &'a Action<'a>,
    dimensions: &'a Dimensions,
    /// It is made when a piece first needs Reynolds sums.
    averaging: Option<Averaging<'a>>,
    orbit_sums: Option<OrbitSums<'a>>,
    reduction: Reduction,
    subalgebra: Subalgebra,
    ideal: TruncatedBasis<PrimeField>,
    found: Found,
    whole_to_degree: u32,
    budget: &'a Budget,
}

impl InvariantSearch<'_> {
    fn run(&mut self) -> Result<Proof, Setback> {
        loop {
            let degree = self.whole_to_degree + 1;
            let mut standard: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for monomial in self.ideal.standard_monomials(degree.into(), self.budget)? {
                standard.entry(self.action.block_degrees(&monomial)).or_default().push(monomial);
            }
            if standard.is_empty() {
                return Ok(Proof::by("King's criterion"));
            }
            self.budget.check_degree(degree.into())?;
            for (degrees, mut monomials) in standard.into_iter().rev() {
                // The orbit of a monomial in few variables tends to be short.
                monomials.sort_by_key(|monomial| monomial.iter().filter(|&&e| e > 0).count());
                self.fill_all_characters(&degrees, &monomials)?;
            }
            tracing::debug!(degree, generators = self.found.len(), "searched a degree for invariants");
            self.whole_to_degree = degree;
        }
    }

    /// Most characters have no piece, so they are asked only until the dimensions add up.
    fn fill_all_characters(&mut self, degrees: &[i64], standard: &[Vec<u32>]) -> Result<(), Setback> {
        let mut missing = self.dimensions.of(degrees, None);
        let known = self.subalgebra.characters_in(degrees);
        let piece = |character| Piece { degrees: degrees.to_vec(), character };
        for character in &known {
            missing -= self.fill(&piece(character.clone()), standard)?;
        }
        let others = if missing > 0 { self.action.characters.torsion_elements() } else { Vec::new() };
        for character in others.into_iter().filter(|character| !known.contains(character)) {
            missing -= self.fill(&piece(character), standard)?;
            if missing == 0 {
                break;
            }
        }
        Ok(())
    }

    /// Adds generators where the products fall short of a piece. Returns its dimension.
    fn fill(&mut self, piece: &Piece, standard: &[Vec<u32>]) -> Result<usize, Setback> {
        self.budget.check()?;
        let dimension = self.dimensions.of(&piece.degrees, Some(&piece.character));
        if dimension == 0 {
            return Ok(0);
        }
        self.subalgebra.begin(piece, dimension);
        if !self.subalgebra.fills(piece, self.budget)? {
            for generator in self.new_generators(piece, dimension, standard)? {
                tracing::trace!(degrees = ?piece.degrees, terms = generator.term_count(), "found an invariant");
                self.found.push((piece.clone(), self.action.ring.normalize(&generator)));
            }
        }
        Ok(dimension)
    }

    fn new_generators(
        &mut self,
        piece: &Piece,
        dimension: usize,
        standard: &[Vec<u32>],
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Setback> {
        let Some(orbit_sums) = &mut self.orbit_sums else { return self.echelon_rows(piece, dimension) };
        // Modulo I, the averages of the standard monomials span the piece.
        let inverse_values = orbit_sums.inverse_values(&piece.character);
        let mut generators = Vec::new();
        for monomial in standard {
            let Some(sum) = orbit_sums.sum(monomial, &inverse_values, self.budget)? else { continue };
            let image = sum.reduce(&self.reduction).ok_or(Setback::Unlucky)?;
            if self.subalgebra.offer(piece, &image, self.budget)? {
                self.ideal.insert(image);
                generators.push(sum);
                if self.subalgebra.fills(piece, self.budget)? {
                    return Ok(generators);
                }
            }
        }
        Err(Setback::Unlucky)
    }

    /// The shortest rows of the piece's echelon form that fill it.
    fn echelon_rows(
        &mut self,
        piece: &Piece,
        dimension: usize,
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Setback> {
        let averaging = self.averaging.take().map_or_else(|| Averaging::new(self.action, self.budget), Ok)?;
        let reynolds =
            Reynolds::new(self.action, self.averaging.insert(averaging), piece, dimension, self.budget)?;
        let form = reynolds.echelon_form(&self.reduction);
        self.budget.check()?;
        let (form, ring) = (form.ok_or(Setback::Unlucky)?, self.action.ring.over(*self.reduction.field()));
        let mut order: Vec<usize> = (0..dimension).collect();
        let sums: Option<Vec<_>> = reynolds.sums().iter().map(|sum| sum.reduce(&self.reduction)).collect();
        let sums = sums.ok_or(Setback::Unlucky)?;
        order.sort_by_cached_key(|&k| {
            let used = sums.iter().zip(form.rows.row(k)).filter(|(_, c)| **c != 0);
            used.map(|(sum, _)| sum.term_count()).sum::<usize>()
        });
        let (mut rows, mut images) = (Vec::new(), Vec::new());
        for k in order {
            self.budget.check()?;
            if self.subalgebra.fills(piece, self.budget)? {
                break;
            }
            let image = combine(&ring, &sums, form.rows.row(k));
            if self.subalgebra.offer(piece, &image, self.budget)? {
                rows.push(k);
                images.push(image);
            }
        }
        let generators = reynolds.lift(&form, &rows)?;
        let agree = generators
            .iter()
            .zip(&images)
            .all(|(f, image)| f.reduce(&self.reduction).as_ref() == Some(image));
        images.into_iter().for_each(|image| self.ideal.insert(image));
        if agree && self.subalgebra.fills(piece, self.budget)? {
            Ok(generators)
        } else {
            Err(Setback::Unlucky)
        }
    }
}
