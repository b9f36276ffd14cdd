//! Each new generator as a short sum of products of earlier ones.
//!
//! A new generator is determined only modulo the products in its Fₐ. A row of an echelon form would do, but its
//! coefficients are minors as large as the piece, and every later step pays for their length. So products outside
//! Fₐ are taken, those with the highest values first, until their low terms cancel in a new way.

use std::cmp::Reverse;

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix, PrimeField, Span, first_independent};
use muvak_poly::{Degree, Monomial};

use crate::search::{Flag, Vector};

/// How to find one generator again modulo another prime: as the one combination of its terms that has its values.
pub(super) struct Recipe {
    pub(super) degree: Degree,
    pub(super) values: Vec<i64>,
    /// Monomials in the algebra's own generators and, numbered after them, those found before.
    pub(super) terms: Vec<Monomial>,
    /// Their coefficients modulo the prime of the search. None is 0, and the last is 1.
    pub(super) coefficients: Vec<u32>,
}

impl Recipe {
    /// From a row of a kernel in echelon form, whose entries belong to the `monomials`.
    pub(super) fn new<'a>(
        degree: &Degree,
        values: Vec<i64>,
        monomials: impl IntoIterator<Item = &'a Monomial>,
        row: &[u32],
    ) -> Self {
        let terms = monomials.into_iter().zip(row).filter(|(_, c)| **c != 0);
        let (terms, coefficients) = terms.map(|(monomial, &c)| (monomial.clone(), c)).unzip();
        Self { degree: degree.clone(), values, terms, coefficients }
    }
}

/// The elements of one piece that its new generators are made of.
pub(super) struct Ingredients<'a> {
    pub(super) field: &'a PrimeField,
    pub(super) degree: &'a Degree,
    pub(super) flags: &'a [Flag<u32, i64>],
    /// In coordinates for the basis that the flags refer to. They span the piece, and those in an Fₐ span its products.
    pub(super) elements: Vec<(Monomial, Vector<u32>)>,
    /// So many elements are products. The rest are the algebra's own generators.
    pub(super) products: usize,
    /// The new generators so far.
    pub(super) generators: Vec<Vector<u32>>,
}

impl Ingredients<'_> {
    /// One more generator with these levels. `None` if none is missing there.
    pub(super) fn cook(&mut self, levels: Vec<usize>, budget: &Budget) -> Result<Option<Recipe>, Stop> {
        let (field, values) = (self.field, self.values(&levels));
        let is_inside = |vector: &&Vector<u32>| vector.levels.iter().zip(&levels).all(|(own, a)| own >= a);
        let dimension = self.elements.first().map_or(0, |(_, vector)| vector.coordinates.len());
        let (mut span, products) = (Span::new(dimension), &self.elements[..self.products]);
        let inside = products.iter().map(|(_, vector)| vector).chain(&self.generators).filter(is_inside);
        let inside: Vec<_> = inside.map(|vector| &vector.coordinates[..]).collect();
        for index in first_independent(field, &inside, dimension, budget)? {
            span.insert(field, inside[index]);
        }
        let conditions = self.flags.iter().zip(&levels).map(|(flag, &level)| flag.functionals_below(level));
        let conditions = conditions.fold(Matrix::zero(field, dimension, 0), |all, more| all.beside(&more));
        let (mut low_terms, mut taken) = (Span::new(conditions.width()), Vec::new());
        let mut low_rows = Matrix::with_width(conditions.width());
        for (monomial, vector) in self.highest_first(&values) {
            budget.check()?;
            if !span.insert(field, &vector.coordinates) {
                continue;
            }
            let low = conditions.combine_rows(field, &vector.coordinates);
            low_rows.push_row(&low);
            taken.push((monomial, &vector.coordinates));
            if !low_terms.insert(field, &low) {
                let kernel = low_rows.transpose().echelon_within(field, budget)?.kernel(field);
                let recipe = Recipe::new(self.degree, values, taken.iter().map(|t| t.0), kernel.row(0));
                let mut coordinates = vec![0; dimension];
                taken
                    .iter()
                    .zip(kernel.row(0))
                    .for_each(|(t, c)| field.add_multiple(&mut coordinates, c, t.1));
                self.generators.push(Vector { coordinates, levels });
                return Ok(Some(recipe));
            }
        }
        Ok(None)
    }

    fn values(&self, levels: &[usize]) -> Vec<i64> {
        self.flags.iter().zip(levels).map(|(flag, &level)| flag.values()[level]).collect()
    }

    /// The elements by decreasing sum of their values, then by how far they fall short of these `values`, and then by
    /// decreasing number of factors. Any order would be right. In the opposite one, numbers get up to 20 times as long.
    fn highest_first(&self, values: &[i64]) -> Vec<&(Monomial, Vector<u32>)> {
        let mut elements: Vec<_> = self.elements.iter().collect();
        elements.sort_by_cached_key(|(monomial, vector)| {
            let own = self.values(&vector.levels);
            let shortfall: i64 = own.iter().zip(values).map(|(own, wanted)| (wanted - own).max(0)).sum();
            (Reverse(own.iter().sum::<i64>()), shortfall, Reverse(monomial.degree()))
        });
        elements
    }
}
