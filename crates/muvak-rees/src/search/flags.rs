//! The new generators in one graded piece, in which each valuation is a flag of subspaces.
//!
//! The non-zero Fₐ are visited from high a to low, one valuation at a time. In each, the products of
//! earlier generators with values at least a are spanned, and what is missing is a new generator.
//! Two rules keep the visits few. A subspace that a higher a also gives is skipped. And a branch is
//! left once some basis of products is adapted to all remaining flags.

use std::cmp::Reverse;

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix, Span};

/// A flag, as functionals by increasing value: an element's value is that of the first that does not kill it.
pub struct Flag<E, V> {
    /// One functional in each column.
    functionals: Matrix<E>,
    values: Vec<V>,
}

impl<E: Clone, V: Ord + Clone> Flag<E, V> {
    /// From the coefficients of a basis (the rows) in an expansion whose columns have these
    /// increasing values. `None` if the rows are dependent.
    pub fn from_expansion<F: Field<Element = E>>(
        field: &F,
        expansion: &Matrix<E>,
        values: &[V],
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let (mut span, mut pivots) = (Span::new(expansion.height()), Vec::new());
        for (column, functional) in expansion.transpose().rows().enumerate() {
            budget.check()?;
            if span.dimension() < expansion.height() && span.insert(field, functional) {
                pivots.push(column);
            }
        }
        let values = pivots.iter().map(|&column| values[column].clone()).collect();
        Ok((pivots.len() == expansion.height())
            .then(|| Self { functionals: expansion.select_columns(&pivots), values }))
    }

    /// The values that elements take, each as often as it does in an adapted basis.
    pub fn values(&self) -> &[V] {
        &self.values
    }

    /// A value's rank, which is all that the search needs. `None` if no element has the value.
    pub fn level(&self, value: &V) -> Option<usize> {
        Some(self.values.partition_point(|other| other < value))
            .filter(|&level| self.values.get(level) == Some(value))
    }
}

/// An element of the piece: its coordinates, and its level in each flag.
pub struct Element<E> {
    pub vector: Vec<E>,
    pub levels: Vec<usize>,
}

/// Where a new generator comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// The favourite with this index.
    Favourite(usize),
    /// Row `row` of the echelon basis of its Fₐ, whose rows end at the coordinates `ends`.
    Echelon { ends: Vec<usize>, row: usize },
}

pub struct Findings<E> {
    /// For each product, whether higher pieces have to multiply it.
    pub needed: Vec<bool>,
    pub generators: Vec<(Element<E>, Origin)>,
}

struct Search<'a, F: Field> {
    field: &'a F,
    dimension: usize,
    /// For each flag, the level of each of its functionals.
    levels: Vec<Vec<usize>>,
    products: &'a [Element<F::Element>],
    favourites: &'a Matrix<F::Element>,
    budget: &'a Budget,
    findings: Findings<F::Element>,
}

/// A basis of a subspace. Each row has an element's coordinates, and then its values under each flag's functionals.
type Rows<E> = Vec<Vec<E>>;

/// Finds the new generators, which are taken from the rows of `favourites` where one will do.
pub fn search_piece<F: Field, V: Ord + Clone>(
    field: &F,
    flags: &[Flag<F::Element, V>],
    products: &[Element<F::Element>],
    favourites: &Matrix<F::Element>,
    budget: &Budget,
) -> Result<Findings<F::Element>, Stop> {
    let dimension = favourites.width();
    let levels =
        flags.iter().map(|flag| flag.values.iter().filter_map(|value| flag.level(value)).collect()).collect();
    let findings = Findings { needed: vec![false; products.len()], generators: Vec::new() };
    let mut search = Search { field, dimension, levels, products, favourites, budget, findings };
    let identity = Matrix::identity(field, dimension);
    let row = |i: usize| {
        identity.row(i).iter().chain(flags.iter().flat_map(|flag| flag.functionals.row(i))).cloned().collect()
    };
    search.visit(&mut Vec::new(), (0..dimension).map(row).collect(), (0..products.len()).collect())?;
    Ok(search.findings)
}

impl<F: Field> Search<'_, F> {
    /// Visits the subspace `rows`, cut out by the `chosen` levels of the first flags, which holds the `products`.
    fn visit(
        &mut self,
        chosen: &mut Vec<usize>,
        mut rows: Rows<F::Element>,
        products: Vec<usize>,
    ) -> Result<(), Stop> {
        let depth = chosen.len();
        // A flag that does not jump on this subspace needs no call of its own, which bounds the stack by the dimension.
        let mut levels = Vec::new();
        while chosen.len() < self.levels.len() {
            self.budget.check()?;
            levels = self.adapt(&mut rows, chosen.len(), self.block(chosen.len()).start);
            if levels.first() != levels.last() {
                break;
            }
            chosen.push(levels[0]);
        }
        if !self.is_settled(chosen, &rows, &products) {
            let flag = chosen.len();
            for start in (0..rows.len()).rev().filter(|&i| i == 0 || levels[i - 1] != levels[i]) {
                if self.is_highest(chosen, &rows[start..]) {
                    let inside =
                        products.iter().copied().filter(|&p| self.products[p].levels[flag] >= levels[start]);
                    let inside = inside.collect();
                    chosen.push(levels[start]);
                    self.visit(chosen, rows[start..].to_vec(), inside)?;
                    chosen.pop();
                }
            }
        }
        chosen.truncate(depth);
        Ok(())
    }

    fn block(&self, flag: usize) -> std::ops::Range<usize> {
        (flag + 1) * self.dimension..(flag + 2) * self.dimension
    }

    /// Makes the rows a basis adapted to a flag, whose functionals start at `offset`, and returns their increasing levels.
    fn adapt(&self, rows: &mut [Vec<F::Element>], flag: usize, offset: usize) -> Vec<usize> {
        let field = self.field;
        let mut levels = Vec::with_capacity(rows.len());
        for (column, &level) in (offset..).zip(&self.levels[flag]) {
            let rest = &mut rows[levels.len()..];
            let Some(found) = rest.iter().position(|row| !field.is_zero(&row[column])) else { continue };
            rest.swap(0, found);
            let (pivot, others) = rest.split_first_mut().expect("a row was found");
            let mut inverse = None;
            for row in others.iter_mut().filter(|row| !field.is_zero(&row[column])) {
                let inverse = inverse.get_or_insert_with(|| {
                    field.inverse(&field.neg(&pivot[column])).expect("a pivot is not 0")
                });
                let factor = field.mul(&row[column], inverse);
                field.add_multiple(row, &factor, pivot);
            }
            levels.push(level);
        }
        levels
    }

    /// Whether some element of the subspace has exactly the chosen level, for each flag so far.
    fn is_highest(&self, chosen: &[usize], rows: &[Vec<F::Element>]) -> bool {
        chosen.iter().enumerate().all(|(flag, &level)| {
            let columns = self
                .block(flag)
                .zip(&self.levels[flag])
                .skip(level)
                .take_while(|(_, other)| **other == level);
            columns.into_iter().any(|(column, _)| rows.iter().any(|row| !self.field.is_zero(&row[column])))
        })
    }

    /// Whether nothing is left to do below this subspace. With no flag left, it sees to that.
    ///
    /// A basis is adapted to a flag exactly when its levels have the largest possible sum, and the
    /// greedy choice maximises that sum over all remaining flags at once.
    fn is_settled(&mut self, chosen: &[usize], rows: &Rows<F::Element>, products: &[usize]) -> bool {
        let is_leaf = chosen.len() == self.levels.len();
        let generators = self.findings.generators.iter().map(|(element, _)| (element, None));
        let generators = generators
            .filter(|(element, _)| element.levels.iter().zip(chosen).all(|(own, least)| own >= least));
        let mut candidates: Vec<_> =
            generators.chain(products.iter().map(|&p| (&self.products[p], Some(p)))).collect();
        let score = |element: &Element<_>| element.levels[chosen.len()..].iter().sum::<usize>();
        candidates.sort_by_cached_key(|(element, product)| {
            let is_new = product.is_some_and(|p| !self.findings.needed[p]);
            (Reverse(score(element)), is_new, Reverse(element.levels.iter().sum::<usize>()))
        });
        let mut span = Span::new(self.dimension);
        candidates
            .retain(|(element, _)| span.dimension() < rows.len() && span.insert(self.field, &element.vector));
        let best = |flag| {
            let mut block: Rows<_> = rows.iter().map(|row| row[self.block(flag)].to_vec()).collect();
            self.adapt(&mut block, flag, 0).into_iter().sum::<usize>()
        };
        let is_adapted =
            |flag| candidates.iter().map(|(element, _)| element.levels[flag]).sum::<usize>() == best(flag);
        if !is_leaf && (candidates.len() < rows.len() || !(chosen.len()..self.levels.len()).all(is_adapted)) {
            return false;
        }
        let used: Vec<usize> = candidates.into_iter().filter_map(|(_, product)| product).collect();
        used.into_iter().for_each(|p| self.findings.needed[p] = true);
        if span.dimension() < rows.len() {
            self.fill(chosen, rows, span);
        }
        true
    }

    /// Adds generators until `span` is the subspace. All higher Fₐ are spanned, so they have exactly the chosen levels.
    fn fill(&mut self, chosen: &[usize], rows: &Rows<F::Element>, mut span: Span<F::Element>) {
        let (field, n) = (self.field, self.dimension);
        let reversed = Matrix::from_fn(rows.len(), n, |i, j| rows[i][n - 1 - j].clone()).echelon(field);
        let ends: Vec<usize> = reversed.pivots().iter().rev().map(|pivot| n - 1 - pivot).collect();
        let basis: Rows<_> =
            reversed.to_matrix(field).rows().rev().map(|row| row.iter().rev().cloned().collect()).collect();
        let mut subspace = Span::new(n);
        for row in &basis {
            subspace.insert(field, row);
        }
        let favourites =
            self.favourites.rows().enumerate().filter(|(_, vector)| subspace.contains(field, vector));
        let favourites = favourites.map(|(index, vector)| (vector.to_vec(), Origin::Favourite(index)));
        let others = basis
            .into_iter()
            .enumerate()
            .map(|(row, vector)| (vector, Origin::Echelon { ends: ends.clone(), row }));
        for (vector, origin) in favourites.chain(others).filter(|(vector, _)| span.insert(field, vector)) {
            self.findings.generators.push((Element { vector, levels: chosen.to_vec() }, origin));
        }
    }
}

#[cfg(test)]
mod tests {
    use muvak_field::{PrimeField, Random};
    use quickcheck::{Gen, QuickCheck};

    use super::*;

    /// Over GF(2) all vectors can be listed, and flags often meet specially.
    fn search_agrees_with_listing_every_subspace(seed: u64) -> bool {
        let (field, mut random, budget) =
            (PrimeField::new(2).unwrap(), Random::new(seed), Budget::unlimited());
        let (n, count) = (1 + random.below(4), random.below(5));
        let mut flag = || loop {
            let mut values: Vec<usize> = (0..2 * n).map(|_| random.below(4)).collect();
            values.sort_unstable();
            let expansion = Matrix::from_fn(n, 2 * n, |_, _| random.below(2) as u32);
            if let Some(flag) = Flag::from_expansion(&field, &expansion, &values, &budget).unwrap() {
                return flag;
            }
        };
        let flags: Vec<_> = (0..count).map(|_| flag()).collect();
        let element = |bits: usize| {
            let vector: Vec<u32> = (0..n).map(|i| (bits >> i & 1) as u32).collect();
            let level = |flag: &Flag<u32, usize>| {
                let first =
                    flag.functionals.combine_rows(&field, &vector).iter().position(|&a| a != 0).unwrap();
                flag.level(&flag.values[first]).unwrap()
            };
            Element { levels: flags.iter().map(level).collect(), vector }
        };
        let products: Vec<_> =
            (0..random.below(5)).map(|_| element(1 + random.below((1 << n) - 1))).collect();
        let findings = search_piece(&field, &flags, &products, &Matrix::with_width(n), &budget).unwrap();
        let needed = || {
            products
                .iter()
                .zip(&findings.needed)
                .filter(|(_, is_needed)| **is_needed)
                .map(|(product, _)| product)
        };
        let generators = |skipped| {
            findings
                .generators
                .iter()
                .enumerate()
                .filter(move |(j, _)| Some(*j) != skipped)
                .map(|(_, (g, _))| g)
        };
        let is_faithful = |target: &Element<u32>, parts: Vec<&Element<u32>>| {
            let mut span = Span::new(n);
            for part in
                parts.iter().filter(|part| part.levels.iter().zip(&target.levels).all(|(a, b)| a >= b))
            {
                span.insert(&field, &part.vector);
            }
            span.contains(&field, &target.vector)
        };
        (1..1 << n).all(|bits| is_faithful(&element(bits), needed().chain(generators(None)).collect()))
            && generators(None)
                .enumerate()
                .all(|(j, g)| !is_faithful(g, products.iter().chain(generators(Some(j))).collect()))
    }

    #[test]
    fn the_generators_found_suffice_and_none_is_redundant() {
        let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(100, 3)).tests(2000);
        check.quickcheck(search_agrees_with_listing_every_subspace as fn(u64) -> bool);
    }
}
