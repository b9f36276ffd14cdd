//! Subspaces of row vectors that some matrices map to themselves.

use muvak_budget::{Budget, Stop};
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix, Span};

use crate::matrices::eigenspace;
use crate::roots::exact_root;

/// The M with `basis` · `matrix` = M · `basis`, if there is exactly one.
pub(super) fn restrict<F: Field>(
    field: &F,
    basis: &Matrix<F::Element>,
    matrix: &Matrix<F::Element>,
) -> Option<Matrix<F::Element>> {
    Some(basis.transpose().solve(field, &basis.mul(field, matrix).transpose())?.transpose())
}

/// Splits each of the invariant `spaces` into eigenspaces of `element`, whose eigenvalues are among the E(`order`)^`weights`.
pub(super) fn refine(
    field: &CyclotomicField,
    spaces: Vec<Matrix<Cyclotomic>>,
    element: &Matrix<Cyclotomic>,
    order: u32,
    mut weights: Vec<u32>,
    budget: &Budget,
) -> Result<Vec<Matrix<Cyclotomic>>, Stop> {
    weights.sort_unstable();
    weights.dedup();
    let mut refined = Vec::new();
    for space in spaces {
        if space.height() == 1 {
            refined.push(space);
            continue;
        }
        let matrix = restrict(field, &space, element).expect("the space is invariant").transpose();
        for &weight in &weights {
            budget.check()?;
            let part = eigenspace(field, &matrix, &exact_root(field, order.into(), weight.into()));
            refined.extend((part.height() > 0).then(|| part.mul(field, &space)));
        }
    }
    Ok(refined)
}

/// A basis of the smallest invariant subspace that holds `start`, taken from its orbit.
pub(super) fn spin<F: Field>(
    field: &F,
    generators: &[Matrix<F::Element>],
    start: &[F::Element],
    budget: &Budget,
) -> Result<Matrix<F::Element>, Stop> {
    let mut span = Span::new(start.len());
    span.insert(field, start);
    let (mut basis, mut next) = (Matrix::from_rows(start.len(), [start]), 0);
    while next < basis.height() && basis.height() < basis.width() {
        budget.check()?;
        for generator in generators {
            let image = generator.combine_rows(field, basis.row(next));
            if span.insert(field, &image) {
                basis.push_row(&image);
            }
        }
        next += 1;
    }
    Ok(basis)
}

/// A basis of an invariant complement, which exists by Maschke's theorem.
///
/// In a basis that extends `subspace`, a generator has the block rows (A 0) and (C D). The rows of
/// (X 1) span an invariant subspace when X·A − D·X + C = 0.
pub(super) fn invariant_complement<F: Field>(
    field: &F,
    generators: &[Matrix<F::Element>],
    subspace: &Matrix<F::Element>,
    budget: &Budget,
) -> Result<Matrix<F::Element>, Stop> {
    let (k, rest) = (subspace.height(), subspace.width() - subspace.height());
    let (mut frame, identity) = (subspace.clone(), Matrix::identity(field, subspace.width()));
    subspace.echelon(field).free_columns().iter().for_each(|&j| frame.push_row(identity.row(j)));
    let mut equations = Matrix::with_width(rest * k + 1);
    for generator in generators {
        let matrix = restrict(field, &frame, generator).expect("the frame is a basis");
        for (i, j) in (0..rest).flat_map(|i| (0..k).map(move |j| (i, j))) {
            budget.check()?;
            let mut row = vec![field.zero(); rest * k];
            (0..k).for_each(|l| row[i * k + l] = matrix[(l, j)].clone());
            (0..rest).for_each(|l| row[l * k + j] = field.sub(&row[l * k + j], &matrix[(k + i, k + l)]));
            row.push(matrix[(k + i, j)].clone());
            equations.push_row(&row);
        }
    }
    let kernel = equations.echelon_within(field, budget)?.kernel(field);
    let solution = kernel.row(kernel.height() - 1);
    assert!(field.is_one(&solution[rest * k]), "a representation of a finite group is semisimple");
    let unknowns = Matrix::from_rows(k, solution.chunks_exact(k).take(rest));
    Ok(unknowns.beside(&Matrix::identity(field, rest)).mul(field, &frame))
}
