//! The subalgebra that the invariants found so far generate, modulo a prime.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_poly::spanning::{AtPoints, SampledBases};
use muvak_poly::{AbelianGroup, Degree, Points, Polynomial, Samples};

use super::action::Piece;

pub(super) struct Subalgebra {
    samples: Samples,
    characters: AbelianGroup,
    /// The total degree, the degrees in the blocks, and the character.
    group: AbelianGroup,
    generators: Vec<Piece>,
    bases: SampledBases,
    /// By block degrees, the characters that have a piece, and its dimension.
    dimensions: HashMap<Vec<i64>, HashMap<Degree, usize>>,
}

impl Subalgebra {
    pub(super) fn new(points: Points, blocks: usize, characters: AbelianGroup) -> Self {
        let group = AbelianGroup::free(1 + blocks).times(&characters);
        Self {
            samples: Samples::new(points, Vec::new()),
            generators: Vec::new(),
            bases: SampledBases::new(&group),
            dimensions: [(vec![0; blocks], [(characters.zero(), 1)].into())].into(),
            characters,
            group,
        }
    }

    /// The characters of the products in these block degrees.
    pub(super) fn characters_in(&self, degrees: &[i64]) -> BTreeSet<Degree> {
        let mut characters = BTreeSet::new();
        for generator in &self.generators {
            let lower: Vec<i64> = degrees.iter().zip(&generator.degrees).map(|(a, b)| a - b).collect();
            let below = self.dimensions.get(&lower).into_iter().flat_map(HashMap::keys);
            characters.extend(below.map(|character| self.characters.add(character, &generator.character)));
        }
        characters
    }

    /// Notes the dimension of the next piece. All pieces below it are noted, and full.
    pub(super) fn begin(&mut self, piece: &Piece, dimension: usize) {
        self.dimensions.entry(piece.degrees.clone()).or_default().insert(piece.character.clone(), dimension);
    }

    /// Whether the generators so far fill the piece.
    pub(super) fn fills(&mut self, piece: &Piece, budget: &Budget) -> Result<bool, Stop> {
        self.contains(piece, None, budget)
    }

    /// Makes `polynomial` a generator if it enlarges the piece, and says whether it did.
    pub(super) fn offer(
        &mut self,
        piece: &Piece,
        polynomial: &Polynomial<u32>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let is_new = !self.contains(piece, Some(polynomial), budget)?;
        if is_new {
            self.bases.push_generator(self.generators.len(), self.degree(piece)?);
            self.samples.push(polynomial.clone());
            self.generators.push(piece.clone());
        }
        Ok(is_new)
    }

    /// Whether the subalgebra holds this element of the piece, or with `None` every one.
    fn contains(
        &mut self,
        piece: &Piece,
        element: Option<&Polynomial<u32>>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let dimension = |degree: &Degree| {
            let (degrees, character) = degree[1..].split_at(piece.degrees.len());
            let Some(known) = self.dimensions.get(degrees) else { return Ok(0) };
            let character = self.characters.element(character).map_err(|_| Stop::Overflow)?;
            Ok::<_, Stop>(known.get(&character).copied().unwrap_or(0))
        };
        let degree = self.degree(piece)?;
        let basis = self.bases.piece(&mut AtPoints::new(&self.samples, dimension), &degree, budget)?;
        Ok(basis.is_none_or(|basis| {
            let (span, points) = basis.span();
            let values = |f| self.samples.points().evaluate(f, 0..*points);
            basis.is_full() || element.is_some_and(|f| span.contains(self.samples.field(), &values(f)))
        }))
    }

    fn degree(&self, piece: &Piece) -> Result<Degree, Stop> {
        let coordinates = [&[piece.degrees.iter().sum()], &piece.degrees[..], &piece.character].concat();
        self.group.element(&coordinates).map_err(|_| Stop::Overflow)
    }
}
