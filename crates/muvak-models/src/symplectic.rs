//! Whether a finite group preserves a symplectic form.
//!
//! The radical of an invariant alternating form has an invariant complement, which is symplectic. So
//! V is symplectic exactly if that radical is, since both say that V is self-dual and that each
//! irreducible summand of real type occurs an even number of times. Forms on the radical extend to V,
//! so the invariant forms of V alone shrink it, step by step, to 0 or to a space that has none.

use muvak_budget::{Budget, Stop};
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix};

/// Whether the finite group that these matrices generate preserves a symplectic form.
///
/// # Errors
///
/// If the budget runs out.
///
/// # Panics
///
/// Unless the matrices are square, and of one size.
pub fn preserves_symplectic_form(
    field: &CyclotomicField,
    generators: &[Matrix<Cyclotomic>],
    budget: &Budget,
) -> Result<bool, Stop> {
    let dimension = generators.first().map_or(0, Matrix::height);
    assert!(
        generators.iter().all(|g| [g.height(), g.width()] == [dimension; 2]),
        "the matrices are of one size"
    );
    if dimension % 2 == 1 {
        return Ok(false);
    }
    // A form that vanishes on the radical, or whose radical is taken, vanishes on all later ones.
    let mut radical = Matrix::identity(field, dimension);
    for form in invariant_alternating_forms(field, generators, dimension, budget)? {
        let restricted = radical.mul(field, &form).mul(field, &radical.transpose());
        let kernel = restricted.echelon_within(field, budget)?.kernel(field);
        if kernel.height() == 0 {
            return Ok(true);
        }
        radical = kernel.mul(field, &radical);
    }
    Ok(dimension == 0)
}

/// A basis of the ω with ωᵀ = −ω and gᵀ·ω·g = ω.
fn invariant_alternating_forms(
    field: &CyclotomicField,
    generators: &[Matrix<Cyclotomic>],
    dimension: usize,
    budget: &Budget,
) -> Result<Vec<Matrix<Cyclotomic>>, Stop> {
    let pairs: Vec<(usize, usize)> = (0..dimension).flat_map(|i| (0..i).map(move |j| (i, j))).collect();
    let mut equations = Matrix::with_width(pairs.len());
    for g in generators {
        for (place, &(k, l)) in pairs.iter().enumerate() {
            budget.check()?;
            let minor = |&(i, j): &(usize, usize)| {
                field.sub(&field.mul(&g[(i, k)], &g[(j, l)]), &field.mul(&g[(j, k)], &g[(i, l)]))
            };
            let mut row: Vec<_> = pairs.iter().map(minor).collect();
            row[place] = field.sub(&row[place], &field.one());
            equations.push_row(&row);
        }
    }
    let form = |entries: &[Cyclotomic]| {
        let mut form = Matrix::zero(field, dimension, dimension);
        for (&(i, j), a) in pairs.iter().zip(entries) {
            (form[(i, j)], form[(j, i)]) = (a.clone(), field.neg(a));
        }
        form
    };
    Ok(equations.echelon_within(field, budget)?.kernel(field).rows().map(form).collect())
}
