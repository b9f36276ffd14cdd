//! The new generators in one graded piece, in which each valuation is a flag of subspaces.
//!
//! The non-zero Fₐ are visited from high a to low, one valuation at a time. In each, the products of
//! earlier generators with values at least a are spanned, and what is missing is a new generator.
//! Two rules keep the visits few. A subspace that a higher a also gives is skipped. And a branch is
//! left once some basis of products is adapted to all remaining flags.

use std::cmp::Reverse;

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix, Span, first_independent};

/// A flag, as functionals by increasing value: an element's value is that of the first that does not kill it.
#[derive(Debug)]
pub struct Flag<E, V> {
    /// One functional in each column.
    functionals: Matrix<E>,
    values: Vec<V>,
}

impl<E: Clone, V: Ord + Clone> Flag<E, V> {
    /// From the coefficients of a basis (the rows) in an expansion whose columns have these
    /// increasing values. `None` if the rows are dependent.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn from_expansion<F: Field<Element = E>>(
        field: &F,
        expansion: &Matrix<E>,
        values: &[V],
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let columns = expansion.transpose();
        let pivots = first_independent(field, &Vec::from_iter(columns.rows()), expansion.height(), budget)?;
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

    /// The level of one element of the piece's basis.
    pub(crate) fn level_of_axis<F: Field<Element = E>>(&self, field: &F, axis: usize) -> usize {
        let first = self.functionals.row(axis).iter().position(|a| !field.is_zero(a));
        first.and_then(|column| self.level(&self.values[column])).expect("the functionals are independent")
    }

    /// The functionals that kill exactly the elements of at least this level, one in each column.
    pub(crate) fn functionals_below(&self, level: usize) -> Matrix<E> {
        self.functionals.select_columns(&Vec::from_iter(0..level))
    }
}

/// An element of the piece.
#[derive(Debug)]
pub struct Vector<E> {
    /// Its image under an injective linear map, which is the same for the whole piece.
    pub coordinates: Vec<E>,
    /// Its [level](Flag::level) in each flag.
    pub levels: Vec<usize>,
}

/// Where a new generator comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// The preferred element with this index.
    Preferred(usize),
    /// The echelon basis of its Fₐ.
    Echelon,
}

/// What the search of a piece found.
#[derive(Debug)]
pub struct Findings<E> {
    /// For each product, whether higher pieces have to multiply it.
    pub needed: Vec<bool>,
    /// The new generators.
    pub generators: Vec<(Vector<E>, Origin)>,
}

/// The descent through the Fₐ of one piece.
struct Descent<'a, F: Field> {
    field: &'a F,
    dimension: usize,
    /// The number of an element's coordinates.
    width: usize,
    /// For each flag, the level of each of its functionals.
    levels: Vec<Vec<usize>>,
    products: &'a [Vector<F::Element>],
    preferred: &'a Matrix<F::Element>,
    budget: &'a Budget,
    findings: Findings<F::Element>,
}

/// Independent elements, each with its index if it is a product.
type Basis<'a, E> = Vec<(&'a Vector<E>, Option<usize>)>;

/// A basis of a subspace. Each row has an element's coordinates, and then its values under each flag's functionals.
type Rows<E> = Vec<Vec<E>>;

/// Finds the new generators, which are taken from the rows of `preferred` where one will do.
/// The rows of `axes` are the coordinates of the basis that the flags refer to.
///
/// # Errors
/// If the budget runs out.
pub fn search_piece<F: Field, V: Ord + Clone>(
    field: &F,
    axes: &Matrix<F::Element>,
    flags: &[Flag<F::Element, V>],
    products: &[Vector<F::Element>],
    preferred: &Matrix<F::Element>,
    budget: &Budget,
) -> Result<Findings<F::Element>, Stop> {
    let (dimension, width) = (axes.height(), axes.width());
    let levels =
        flags.iter().map(|flag| flag.values.iter().filter_map(|value| flag.level(value)).collect()).collect();
    let findings = Findings { needed: vec![false; products.len()], generators: Vec::new() };
    let mut descent = Descent { field, dimension, width, levels, products, preferred, budget, findings };
    let row = |i: usize| {
        axes.row(i).iter().chain(flags.iter().flat_map(|flag| flag.functionals.row(i))).cloned().collect()
    };
    descent.visit(&mut Vec::new(), (0..dimension).map(row).collect(), (0..products.len()).collect())?;
    Ok(descent.findings)
}

impl<F: Field> Descent<'_, F> {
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
        let basis = self.greedy_basis(chosen, &products, rows.len())?;
        if chosen.len() == self.levels.len() || self.is_adapted(&basis, chosen.len(), &rows) {
            let needed: Vec<usize> = basis.iter().filter_map(|&(_, product)| product).collect();
            if basis.len() < rows.len() {
                let mut span = Span::new(self.width);
                basis.iter().for_each(|(vector, _)| _ = span.insert(self.field, &vector.coordinates));
                self.fill(chosen, &rows, span);
            }
            needed.into_iter().for_each(|p| self.findings.needed[p] = true);
        } else {
            self.visit_each_level(chosen, &rows, &levels, &products)?;
        }
        chosen.truncate(depth);
        Ok(())
    }

    /// Cuts the subspace by each level of the next flag, from the highest down. The `rows` have these `levels`.
    fn visit_each_level(
        &mut self,
        chosen: &mut Vec<usize>,
        rows: &Rows<F::Element>,
        levels: &[usize],
        products: &[usize],
    ) -> Result<(), Stop> {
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
        Ok(())
    }

    fn block(&self, flag: usize) -> std::ops::Range<usize> {
        self.width + flag * self.dimension..self.width + (flag + 1) * self.dimension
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

    /// Independent elements of a subspace of this dimension, among the `products` and the new generators in it.
    ///
    /// They are taken by decreasing sum of their levels in the remaining flags, which makes that sum as large as can
    /// be. Among equals, a product that is needed anyway goes first.
    fn greedy_basis(
        &self,
        chosen: &[usize],
        products: &[usize],
        dimension: usize,
    ) -> Result<Basis<'_, F::Element>, Stop> {
        let generators = self.findings.generators.iter().map(|(vector, _)| (vector, None));
        let generators = generators
            .filter(|(vector, _)| vector.levels.iter().zip(chosen).all(|(own, least)| own >= least));
        let mut candidates: Vec<_> =
            generators.chain(products.iter().map(|&p| (&self.products[p], Some(p)))).collect();
        candidates.sort_by_cached_key(|(vector, product)| {
            let sum_from = |flag: usize| Reverse(vector.levels[flag..].iter().sum::<usize>());
            (sum_from(chosen.len()), product.is_some_and(|p| !self.findings.needed[p]), sum_from(0))
        });
        let vectors: Vec<_> = candidates.iter().map(|(vector, _)| &vector.coordinates[..]).collect();
        let taken = first_independent(self.field, &vectors, dimension, self.budget)?;
        Ok(taken.into_iter().map(|index| candidates[index]).collect())
    }

    /// Whether `basis` spans the subspace and is adapted to each flag from `first` on. A basis is
    /// adapted to a flag exactly when its levels have the largest possible sum.
    fn is_adapted(&self, basis: &Basis<F::Element>, first: usize, rows: &Rows<F::Element>) -> bool {
        let largest_sum = |flag| {
            let mut block: Rows<_> = rows.iter().map(|row| row[self.block(flag)].to_vec()).collect();
            self.adapt(&mut block, flag, 0).into_iter().sum::<usize>()
        };
        let own_sum = |flag: usize| basis.iter().map(|(vector, _)| vector.levels[flag]).sum::<usize>();
        basis.len() == rows.len() && (first..self.levels.len()).all(|flag| own_sum(flag) == largest_sum(flag))
    }

    /// Adds generators until `span` is the subspace. All higher Fₐ are spanned, so they have exactly the chosen levels.
    fn fill(&mut self, chosen: &[usize], rows: &Rows<F::Element>, mut span: Span<F::Element>) {
        let (field, n) = (self.field, self.width);
        let reversed = Matrix::from_fn(rows.len(), n, |i, j| rows[i][n - 1 - j].clone()).echelon(field);
        let basis: Rows<_> =
            reversed.to_matrix(field).rows().rev().map(|row| row.iter().rev().cloned().collect()).collect();
        let mut subspace = Span::new(n);
        for row in &basis {
            subspace.insert(field, row);
        }
        let preferred =
            self.preferred.rows().enumerate().filter(|(_, vector)| subspace.contains(field, vector));
        let preferred = preferred.map(|(index, vector)| (vector.to_vec(), Origin::Preferred(index)));
        let others = basis.into_iter().map(|vector| (vector, Origin::Echelon));
        for (vector, origin) in preferred.chain(others).filter(|(vector, _)| span.insert(field, vector)) {
            self.findings.generators.push((Vector { coordinates: vector, levels: chosen.to_vec() }, origin));
        }
    }
}

#[cfg(test)]
mod tests;
