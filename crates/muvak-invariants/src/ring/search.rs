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

use muvak_budget::{Budget, Outcome};
use muvak_field::modular::{Reduction, Setback, first_lucky};
use muvak_field::{Cyclotomic, PrimeField};
use muvak_groebner::{MonomialOrder, TruncatedBasis};
use muvak_poly::{Degree, Points, Polynomial};

use super::action::{Action, Piece};
use super::dimensions::Dimensions;
use super::orbit_sums::OrbitSums;
use super::products::{Filling, Product, Products};
use super::reynolds::{Reynolds, Transversal};

pub(super) type Found = Vec<(Piece, Polynomial<Cyclotomic>)>;

/// Searches modulo one prime after another, until one is lucky.
pub(super) fn generators(action: &Action, dimensions: &Dimensions, budget: &Budget) -> Outcome<Found> {
    let transversal = Transversal::new(action);
    let attempt = |reduction: Reduction| {
        if action.matrices.iter().any(|s| reduction.apply_to_matrix(s).is_none()) {
            return Err(Setback::Unlucky);
        }
        let (field, n) = (*reduction.field(), action.group.dimension());
        let mut search = Search {
            action,
            dimensions,
            transversal: &transversal,
            orbit_sums: OrbitSums::new(action),
            products: Products::new(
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
            Ok(()) => Ok(Outcome::Complete(search.found)),
            Err(Setback::Stopped(stop)) => {
                Ok(Outcome::partial(search.found, stop, Some(search.whole_to_degree)))
            }
            Err(Setback::Unlucky) => Err(Setback::Unlucky),
        }
    };
    first_lucky(Reduction::all(action.field()), budget, attempt)
        .unwrap_or_else(|stop| Outcome::partial(Vec::new(), stop, Some(0)))
}

struct Search<'a> {
    action: &'a Action<'a>,
    dimensions: &'a Dimensions,
    transversal: &'a Transversal,
    orbit_sums: Option<OrbitSums<'a>>,
    reduction: Reduction,
    products: Products,
    ideal: TruncatedBasis<PrimeField>,
    found: Found,
    whole_to_degree: u32,
    budget: &'a Budget,
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Setback> {
        loop {
            let degree = self.whole_to_degree + 1;
            let mut standard: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for monomial in self.ideal.standard_monomials(degree.into(), self.budget)? {
                standard.entry(self.action.block_degrees(&monomial)).or_default().push(monomial);
            }
            if standard.is_empty() {
                return Ok(());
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
        let candidates = self.products.candidates(degrees);
        let known: Vec<Degree> = candidates.keys().cloned().collect();
        let piece = |character| Piece { degrees: degrees.to_vec(), character };
        for (character, products) in candidates {
            missing -= self.fill(piece(character), products, standard)?;
        }
        let others = if missing > 0 { self.action.characters.torsion_elements() } else { Vec::new() };
        for character in others.into_iter().filter(|character| known.binary_search(character).is_err()) {
            missing -= self.fill(piece(character), Vec::new(), standard)?;
            if missing == 0 {
                break;
            }
        }
        Ok(())
    }

    /// Finds a basis of a piece, with new generators where the products fall short. Returns its size.
    fn fill(
        &mut self,
        piece: Piece,
        products: Vec<Product>,
        standard: &[Vec<u32>],
    ) -> Result<usize, Setback> {
        self.budget.check()?;
        let dimension = self.dimensions.of(&piece.degrees, Some(&piece.character));
        if dimension == 0 {
            return Ok(0);
        }
        let mut filling = self.products.begin(piece, dimension, products, self.budget)?;
        if !filling.is_full() {
            for generator in self.new_generators(&mut filling, standard)? {
                tracing::trace!(degrees = ?filling.piece.degrees, terms = generator.term_count(), "found an invariant");
                self.found.push((filling.piece.clone(), self.action.ring.normalize(&generator)));
            }
        }
        self.products.finish(filling);
        Ok(dimension)
    }

    fn new_generators(
        &mut self,
        filling: &mut Filling,
        standard: &[Vec<u32>],
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Setback> {
        let Some(orbit_sums) = &mut self.orbit_sums else { return self.echelon_rows(filling) };
        // Modulo I, the averages of the standard monomials span the piece.
        let inverse_values = self.action.inverse_values(&filling.piece.character);
        let mut generators = Vec::new();
        for monomial in standard {
            let Some(sum) = orbit_sums.sum(monomial, &inverse_values, self.budget)? else { continue };
            let image = sum.reduce(&self.reduction).ok_or(Setback::Unlucky)?;
            if self.products.offer(filling, image.clone()) {
                self.ideal.insert(image);
                generators.push(sum);
            }
            if filling.is_full() {
                return Ok(generators);
            }
        }
        Err(Setback::Unlucky)
    }

    /// The shortest rows of the piece's echelon form that fill it.
    fn echelon_rows(&mut self, filling: &mut Filling) -> Result<Vec<Polynomial<Cyclotomic>>, Setback> {
        let reynolds = Reynolds::new(self.action, self.transversal, filling, self.budget)?;
        let form = reynolds.echelon_form(&self.reduction);
        self.budget.check()?;
        let (form, ring) = (form.ok_or(Setback::Unlucky)?, self.action.ring.over(*self.reduction.field()));
        let mut order: Vec<usize> = (0..filling.dimension).collect();
        order.sort_by_cached_key(|&k| form.rows.row(k).iter().filter(|&&c| c != 0).count());
        let (mut rows, mut images) = (Vec::new(), Vec::new());
        for k in order {
            self.budget.check()?;
            let image = reynolds.polynomial(&ring, form.rows.row(k));
            if !filling.is_full() && self.products.offer(filling, image.clone()) {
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
        if agree && filling.is_full() { Ok(generators) } else { Err(Setback::Unlucky) }
    }
}
