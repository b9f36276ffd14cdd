//! Monomial orderings, each given by an integer matrix.

use std::cmp::Ordering;
use std::sync::Arc;

use muvak_field::{CyclotomicField, Field, Matrix, PrimeField};
use muvak_poly::Polynomial;

/// An ordering that could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OrderError {
    /// No ordering has this name.
    #[error("`{0}` is not an ordering: use lex, deglex, degrevlex, neglex, negdegrevlex or a matrix")]
    UnknownName(String),
    /// The matrix cannot tell some monomials apart.
    #[error("the matrix of an ordering of {variables} variables needs rank {variables}, but has rank {rank}")]
    Rank {
        /// The number of columns.
        variables: usize,
        /// The rank.
        rank: usize,
    },
}

/// The non-zero entries of a row, as variable and weight.
pub(crate) type SparseRow = Vec<(usize, i64)>;

/// A total ordering of the monomials that respects products. Clones are cheap.
///
/// It multiplies exponent vectors by a matrix, and compares the results lexicographically. In the
/// named orderings the first variable is the largest, except in `neglex`, which reverses `lex`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MonomialOrder {
    matrix: Arc<Matrix<i64>>,
    rows: Arc<[SparseRow]>,
}

impl MonomialOrder {
    /// The names that [`named`](Self::named) knows.
    pub const NAMES: &[&str] = &["lex", "deglex", "degrevlex", "neglex", "negdegrevlex"];

    /// The larger exponent of the first variable wins, then that of the second, and so on.
    pub fn lex(variables: usize) -> Self {
        Self::of(Matrix::from_fn(variables, variables, |i, j| i64::from(i == j)))
    }

    /// The larger total degree wins, and `lex` breaks ties.
    pub fn deglex(variables: usize) -> Self {
        Self::of(Matrix::from_fn(variables, variables, |i, j| i64::from(i == 0 || i == j + 1)))
    }

    /// The larger total degree wins, then the smaller exponent of the last variable, and so on.
    pub fn degrevlex(variables: usize) -> Self {
        Self::reverse_lexicographic(variables, 1)
    }

    /// The reverse of `lex`, a local ordering.
    pub fn neglex(variables: usize) -> Self {
        Self::of(Matrix::from_fn(variables, variables, |i, j| -i64::from(i == j)))
    }

    /// The smaller total degree wins, and `degrevlex` breaks ties. A local ordering.
    pub fn negdegrevlex(variables: usize) -> Self {
        Self::reverse_lexicographic(variables, -1)
    }

    fn reverse_lexicographic(variables: usize, sign: i64) -> Self {
        let entry = |i, j| if i == 0 { sign } else { -i64::from(i + j == variables) };
        Self::of(Matrix::from_fn(variables, variables, entry))
    }

    /// The ordering with one of the [`NAMES`](Self::NAMES).
    ///
    /// # Errors
    /// If it is none of them.
    pub fn named(name: &str, variables: usize) -> Result<Self, OrderError> {
        match name {
            "lex" => Ok(Self::lex(variables)),
            "deglex" => Ok(Self::deglex(variables)),
            "degrevlex" => Ok(Self::degrevlex(variables)),
            "neglex" => Ok(Self::neglex(variables)),
            "negdegrevlex" => Ok(Self::negdegrevlex(variables)),
            _ => Err(OrderError::UnknownName(name.into())),
        }
    }

    /// The ordering of a matrix with one column for each variable, and full column rank.
    ///
    /// # Errors
    /// If the rank is lower.
    pub fn from_matrix(matrix: Matrix<i64>) -> Result<Self, OrderError> {
        let variables = matrix.width();
        let rank_over = |field: &PrimeField| matrix.map(|&a| field.integer(a)).rank(field);
        // The rank can only drop modulo a prime, so that the exact one is needed only to refuse.
        if PrimeField::with_roots_of_unity(1).take(1).all(|field| rank_over(&field) < variables) {
            let rationals = CyclotomicField::rationals();
            let rank = matrix.map(|&a| rationals.integer(a)).rank(&rationals);
            if rank < variables {
                return Err(OrderError::Rank { variables, rank });
            }
        }
        Ok(Self::of(matrix))
    }

    /// Compares by these rows of weights, one after another, and breaks ties by `degrevlex`.
    pub fn weighted(rows: &Matrix<i64>) -> Self {
        Self::degrevlex(rows.width()).after(rows.rows())
    }

    /// Compares by `rows`, and then reverse lexicographically. The lightest variables are the
    /// cheapest, and among equals the last: bases can be a hundred times larger the other way round.
    pub(crate) fn revlex_after(rows: &[&[u32]]) -> Self {
        let n = rows[0].len();
        let mut cheapest: Vec<usize> = (0..n).rev().collect();
        crate::sort::by_key(&mut cheapest, |&j| rows.iter().map(|row| row[j]).collect::<Vec<_>>());
        let revlex = Self::of(Matrix::from_fn(n, n, |i, j| -i64::from(cheapest[i] == j)));
        revlex.after(rows.iter().map(|row| row.iter().map(|&w| i64::from(w)).collect::<Vec<_>>()))
    }

    /// Compares by `rows` first, and breaks ties by this ordering.
    fn after(&self, rows: impl IntoIterator<Item = impl AsRef<[i64]>>) -> Self {
        let mut matrix = Matrix::from_rows(self.variable_count(), rows);
        self.matrix.rows().for_each(|row| matrix.push_row(row));
        Self::of(matrix)
    }

    /// The ordering of one more variable under which forms for the positive `weights` have the
    /// leading terms that this one gives them when the new variable is 1.
    pub(crate) fn homogenized(&self, weights: &[u32]) -> Self {
        let degree = weights.iter().map(|&w| i64::from(w)).chain([1]).collect();
        let rest = self.matrix.rows().map(|row| [row, &[0]].concat());
        Self::of(Matrix::from_rows(weights.len() + 1, std::iter::once(degree).chain(rest)))
    }

    fn of(matrix: Matrix<i64>) -> Self {
        let sparse = |row: &[i64]| row.iter().copied().enumerate().filter(|&(_, w)| w != 0).collect();
        Self { rows: matrix.rows().map(sparse).collect(), matrix: Arc::new(matrix) }
    }

    /// The matrix. It may have more rows than columns.
    pub fn matrix(&self) -> &Matrix<i64> {
        &self.matrix
    }

    pub(crate) fn sparse_rows(&self) -> &[SparseRow] {
        &self.rows
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.matrix.width()
    }

    /// Whether every variable is larger than 1, which makes this a well-ordering.
    pub fn is_global(&self) -> bool {
        (0..self.variable_count()).all(|j| self.is_above_one(j))
    }

    /// Whether every variable is smaller than 1.
    pub fn is_local(&self) -> bool {
        (0..self.variable_count()).all(|j| !self.is_above_one(j))
    }

    /// Whether the smaller total degree always wins.
    pub(crate) fn prefers_low_degree(&self) -> bool {
        self.matrix.rows().take(1).flatten().all(|&w| w == -1)
    }

    /// The variables that are smaller than 1.
    pub(crate) fn local_variables(&self) -> Vec<usize> {
        (0..self.variable_count()).filter(|&j| !self.is_above_one(j)).collect()
    }

    /// Whether the rows show that every multiple of a variable smaller than 1 is smaller than 1 too.
    pub(crate) fn puts_local_variables_first(&self) -> bool {
        let first_row = |j: usize| self.matrix.rows().position(|row| row[j] != 0);
        let last_local = self.local_variables().into_iter().map(first_row).max().flatten();
        (0..self.variable_count()).all(|j| !self.is_above_one(j) || first_row(j) > last_local)
    }

    pub(crate) fn is_above_one(&self, variable: usize) -> bool {
        self.matrix.rows().map(|row| row[variable]).find(|&w| w != 0) > Some(0)
    }

    /// The first row, if it is a positive grading.
    pub(crate) fn degree_weights(&self) -> Option<Vec<u32>> {
        let positive = |&w: &i64| i32::try_from(w).ok().filter(|&w| w > 0).map(i32::cast_unsigned);
        self.matrix.rows().next().unwrap_or_default().iter().map(positive).collect()
    }

    /// Compares two monomials, given by their exponents.
    ///
    /// # Panics
    /// If they have fewer exponents than there are variables.
    pub fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        // Each product is below 2^95, so that the sums cannot overflow.
        let difference = |&(j, w): &(usize, i64)| i128::from(w) * (i128::from(a[j]) - i128::from(b[j]));
        let mut signs = self.rows.iter().map(|row| row.iter().map(difference).sum::<i128>().cmp(&0));
        signs.find(|sign| sign.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// The exponents and the coefficient of the largest term, unless `f` is 0.
    pub fn leading_term<'a, E: Clone>(&self, f: &'a Polynomial<E>) -> Option<(&'a [u32], &'a E)> {
        f.terms().max_by(|(a, _), (b, _)| self.compare(a, b))
    }
}
