//! Sublattices of Zⁿ, given by the rows of an integer matrix.
//!
//! The arithmetic is exact. Only an entry of an answer that does not fit an `i64` is an error,
//! [`Stop::Overflow`].

use muvak_budget::Stop;

use crate::Matrix;
use crate::integer::Integer;

type Rows = Vec<Vec<Integer>>;

/// The Smith normal form of a lattice L ⊆ Zⁿ, which says that Zⁿ/L ≅ ⊕ Z/dᵢ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Smith {
    /// d₁ | d₂ | … | dₙ, where 0 stands for a copy of Z.
    pub diagonal: Vec<i64>,
    /// The isomorphism: row j is the image of the j-th unit vector, with entry i reduced modulo dᵢ.
    pub images: Matrix<i64>,
}

/// The basis in Hermite normal form: echelon, with positive pivots and reduced entries above them.
///
/// # Errors
/// [`Stop::Overflow`] if an entry of the answer does not fit an `i64`.
pub fn hermite(matrix: &Matrix<i64>) -> Result<Matrix<i64>, Stop> {
    let mut rows = exact(matrix);
    let rank = triangulate(&mut rows, matrix.width());
    narrow(&rows[..rank], 0..matrix.width())
}

/// A basis in Hermite normal form, as rows, of the integer relations among the rows of `matrix`.
///
/// # Errors
/// [`Stop::Overflow`] if an entry of the answer does not fit an `i64`.
pub fn relations(matrix: &Matrix<i64>) -> Result<Matrix<i64>, Stop> {
    let both = matrix.beside(&identity(matrix.height()));
    let mut rows = exact(&both);
    triangulate(&mut rows, both.width());
    rows.retain(|row| row[..matrix.width()].iter().all(Integer::is_zero));
    narrow(&rows, matrix.width()..both.width())
}

/// The Smith normal form.
///
/// # Errors
/// [`Stop::Overflow`] if an entry of the answer does not fit an `i64`.
pub fn smith(matrix: &Matrix<i64>) -> Result<Smith, Stop> {
    let n = matrix.width();
    let mut rows = exact(matrix);
    // Row i of `basis` is the i-th coordinate of the isomorphism.
    let mut basis = exact(&identity(n));
    loop {
        triangulate(&mut rows, n);
        rows.resize(n, vec![Integer::ZERO; n]);
        let mut columns: Rows =
            transposed(&rows, n).into_iter().zip(basis).map(|(a, b)| [a, b].concat()).collect();
        triangulate(&mut columns, n);
        basis = columns.iter().map(|column| column[n..].to_vec()).collect();
        rows = transposed(&columns, n);
        if (0..n).any(|i| (0..i).any(|j| !rows[i][j].is_zero())) {
            continue;
        }
        let divides = |i: usize, j: usize| rows[i][i].gcd(&rows[j][j]) == rows[i][i];
        let Some((i, j)) = (0..n).find_map(|i| Some((i, (i + 1..n).find(|&j| !divides(i, j))?))) else {
            break;
        };
        // Adding column j to column i makes the next round put their gcd in place i.
        rows[j][i] = rows[j][j].clone();
        let added = basis[j].clone();
        add_multiple(&mut basis[i], &Integer::ONE, &added);
    }
    for (i, coordinate) in basis.iter_mut().enumerate().filter(|(i, _)| !rows[*i][*i].is_zero()) {
        coordinate.iter_mut().for_each(|a| a.add_product(&a.div_floor(&rows[i][i]).neg(), &rows[i][i]));
    }
    let diagonal = (0..n).map(|i| word(&rows[i][i])).collect::<Result<_, _>>()?;
    Ok(Smith { diagonal, images: narrow(&basis, 0..n)?.transpose() })
}

/// Brings the first `width` columns to Hermite form by row operations, and returns their rank.
fn triangulate(rows: &mut Rows, width: usize) -> usize {
    let mut rank = 0;
    for column in 0..width {
        loop {
            let candidates = (rank..rows.len()).filter(|&i| !rows[i][column].is_zero());
            let Some(least) = candidates.min_by_key(|&i| rows[i][column].abs().big().into_owned()) else {
                break;
            };
            rows.swap(rank, least);
            let mut pivot = std::mem::take(&mut rows[rank]);
            if pivot[column].is_negative() {
                pivot.iter_mut().for_each(|a| *a = a.neg());
            }
            for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|a| !a.is_zero())) {
                let factor = row[column].div_floor(&pivot[column]).neg();
                add_multiple(&mut row[column..], &factor, &pivot[column..]);
            }
            rows[rank] = pivot;
            if rows[rank + 1..].iter().all(|row| row[column].is_zero()) {
                rank += 1;
                break;
            }
        }
    }
    rank
}

fn add_multiple(target: &mut [Integer], factor: &Integer, source: &[Integer]) {
    if !factor.is_zero() {
        target.iter_mut().zip(source).for_each(|(a, b)| a.add_product(factor, b));
    }
}

fn identity(size: usize) -> Matrix<i64> {
    Matrix::from_fn(size, size, |i, j| i64::from(i == j))
}

fn transposed(rows: &Rows, width: usize) -> Rows {
    (0..width).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect()
}

fn exact(matrix: &Matrix<i64>) -> Rows {
    matrix.rows().map(|row| row.iter().map(|&a| Integer::Small(a)).collect()).collect()
}

fn word(a: &Integer) -> Result<i64, Stop> {
    if let Integer::Small(a) = a { Ok(*a) } else { Err(Stop::Overflow) }
}

fn narrow(rows: &[Vec<Integer>], columns: std::ops::Range<usize>) -> Result<Matrix<i64>, Stop> {
    let words = rows.iter().map(|row| row[columns.clone()].iter().map(word).collect::<Result<Vec<_>, _>>());
    Ok(Matrix::from_rows(columns.len(), words.collect::<Result<Vec<_>, _>>()?))
}
