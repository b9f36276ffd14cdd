//! Bases of the graded pieces that consist of products of generators, found by their values at points.
//!
//! Products are tried in the lexicographic order that makes later generators larger. So the bases
//! are the standard monomials of a monomial ordering, and each is its last generator times an
//! element of an earlier basis.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::Span;
use muvak_poly::{AbelianGroup, Degree, Points, Polynomial};

use super::action::Piece;
use crate::matrices::multiply_entries;

/// Points beyond a piece's dimension, which make a loss of rank all but impossible.
const SPARE_POINTS: usize = 2;

/// The indices of a product's factors, in increasing order.
pub(super) type Product = Vec<u32>;

struct Generator {
    piece: Piece,
    polynomial: Polynomial<u32>,
    /// At the first points.
    values: Vec<u32>,
}

pub(super) struct Products {
    points: Points,
    characters: AbelianGroup,
    generators: Vec<Generator>,
    /// By block degrees and character.
    bases: HashMap<Vec<i64>, Vec<(Degree, Vec<Product>)>>,
}

/// A piece whose basis is being built.
///
/// Points can only lose rank. Once the rank is the dimension they have lost none, so that each
/// polynomial that was turned down is truly dependent modulo the prime.
pub(super) struct Filling {
    pub(super) piece: Piece,
    pub(super) dimension: usize,
    span: Span<u32>,
    basis: Vec<Product>,
}

impl Filling {
    pub(super) fn is_full(&self) -> bool {
        self.basis.len() == self.dimension
    }
}

impl Products {
    pub(super) fn new(points: Points, blocks: usize, characters: AbelianGroup) -> Self {
        let constants = (vec![0; blocks], vec![(characters.zero(), vec![Product::new()])]);
        Self { points, characters, generators: Vec::new(), bases: [constants].into_iter().collect() }
    }

    /// The products that may belong to a basis in these block degrees, by character.
    pub(super) fn candidates(&self, degrees: &[i64]) -> BTreeMap<Degree, Vec<Product>> {
        let mut candidates: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (last, generator) in (0..).zip(&self.generators) {
            let lower: Vec<i64> = degrees.iter().zip(&generator.piece.degrees).map(|(a, b)| a - b).collect();
            for (character, basis) in self.bases.get(&lower).into_iter().flatten() {
                let starts =
                    basis.iter().take_while(|start| start.last().is_none_or(|&factor| factor <= last));
                let character = self.characters.add(character, &generator.piece.character);
                candidates
                    .entry(character)
                    .or_default()
                    .extend(starts.map(|start| [start, &[last][..]].concat()));
            }
        }
        candidates
    }

    /// Begins a piece with those `candidates` that are independent.
    pub(super) fn begin(
        &mut self,
        piece: Piece,
        dimension: usize,
        candidates: Vec<Product>,
        budget: &Budget,
    ) -> Result<Filling, Stop> {
        let count = dimension + SPARE_POINTS;
        let mut filling = Filling { piece, dimension, span: Span::new(count), basis: Vec::new() };
        for product in candidates {
            budget.check()?;
            if filling.is_full() {
                break;
            }
            let values = self.values(&product, count);
            if filling.span.insert(self.points.field(), &values) {
                filling.basis.push(product);
            }
        }
        Ok(filling)
    }

    fn values(&mut self, product: &[u32], count: usize) -> Vec<u32> {
        let field = self.points.field();
        let mut values = vec![1; count];
        for &factor in product {
            let generator = &mut self.generators[factor as usize];
            let known = generator.values.len();
            if known < count {
                generator
                    .values
                    .extend(self.points.evaluate(&generator.polynomial, known..count.max(known * 3 / 2)));
            }
            multiply_entries(field, &mut values, &generator.values);
        }
        values
    }

    /// Makes `polynomial` a generator if it enlarges the piece, and says whether it did.
    pub(super) fn offer(&mut self, filling: &mut Filling, polynomial: Polynomial<u32>) -> bool {
        let values = self.points.evaluate(&polynomial, 0..filling.dimension + SPARE_POINTS);
        let is_new = filling.span.insert(self.points.field(), &values);
        if is_new {
            filling.basis.push(vec![self.generators.len() as u32]);
            self.generators.push(Generator { piece: filling.piece.clone(), polynomial, values });
        }
        is_new
    }

    /// Keeps the basis of a full piece.
    pub(super) fn finish(&mut self, filling: Filling) {
        self.bases.entry(filling.piece.degrees).or_default().push((filling.piece.character, filling.basis));
    }
}
