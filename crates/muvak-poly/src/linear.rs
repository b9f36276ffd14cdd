//! Linear changes of coordinates, as a sequence of shears.
//!
//! A shear xᵢ ↦ xᵢ + c·xⱼ is a Taylor shift on each binary form inside a polynomial, which costs far
//! less than expanding powers of linear forms.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::modular::Height;
use muvak_field::{Cyclotomic, Field, Matrix};

use crate::multiply::Packing;
use crate::{Polynomial, PolynomialRing, RingMap};

/// The map f(x) ↦ f(Mx) for an invertible matrix M.
#[derive(Clone, Debug)]
pub struct LinearSubstitution<F: Field> {
    general: RingMap<F>,
    /// Each (i, j, c) is xᵢ ↦ xᵢ + c·xⱼ.
    shears: Vec<(usize, usize, F::Element)>,
    /// What is left of M after the shears: entry i is (j, c) for xᵢ ↦ c·xⱼ.
    monomial: Vec<(usize, F::Element)>,
}

impl<F: Field> LinearSubstitution<F> {
    /// The substitution by `matrix`, unless that is not an invertible matrix of the ring's size.
    pub fn new(ring: &PolynomialRing<F>, matrix: &Matrix<F::Element>) -> Option<Self> {
        let (field, n) = (ring.field(), ring.variable_count());
        if (matrix.height(), matrix.width()) != (n, n) {
            return None;
        }
        let mut rows: Vec<Vec<F::Element>> = matrix.rows().map(<[_]>::to_vec).collect();
        let (mut shears, mut columns) = (Vec::new(), Vec::new());
        for j in 0..n {
            let pivot = rows[j].clone();
            let column = pivot.iter().position(|a| !field.is_zero(a))?;
            for (i, row) in
                rows.iter_mut().enumerate().filter(|(i, row)| *i != j && !field.is_zero(&row[column]))
            {
                let factor = field.div(&row[column], &pivot[column])?;
                field.add_multiple(row, &field.neg(&factor), &pivot);
                shears.push((i, j, factor));
            }
            columns.push(column);
        }
        let monomial = columns.into_iter().zip(&rows).map(|(j, row)| (j, row[j].clone())).collect();
        let form = |row: &[F::Element]| {
            let unit = |j: usize| (0..n).map(|k| u32::from(j == k)).collect::<Vec<_>>();
            ring.sum_of_terms(row.iter().enumerate().map(|(j, c)| (unit(j), c.clone())))
        };
        Some(Self { general: RingMap::new(ring, matrix.rows().map(form).collect()), shears, monomial })
    }

    /// f(Mx).
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn apply(&self, f: &Polynomial<F::Element>, budget: &Budget) -> Result<Polynomial<F::Element>, Stop> {
        let Some(packing) = Packing::new(f.variable_count(), f.degree()) else {
            return self.general.apply(f, budget);
        };
        let field = self.general.target().field();
        let mut terms: Vec<_> =
            f.terms().map(|(exponents, c)| (packing.pack(exponents), c.clone())).collect();
        for (i, j, factor) in &self.shears {
            terms = shear(field, packing, terms, (*i, *j), factor, budget)?;
        }
        for (i, (_, factor)) in self.monomial.iter().enumerate().filter(|(_, (_, c))| !field.is_one(c)) {
            let mut powers = HashMap::new();
            for (key, c) in &mut terms {
                let exponent = packing.exponent(*key, i);
                *c = field
                    .mul(c, powers.entry(exponent).or_insert_with(|| field.pow(factor, exponent.into())));
            }
        }
        for (key, _) in &mut terms {
            let old = *key;
            for (i, &(j, _)) in self.monomial.iter().enumerate() {
                let change = i128::from(packing.exponent(old, i)) - i128::from(packing.exponent(old, j));
                *key = key.wrapping_add((change as u128).wrapping_mul(packing.unit(j)));
            }
        }
        Ok(packing.unpack(terms))
    }
}

fn shear<F: Field>(
    field: &F,
    packing: Packing,
    terms: Vec<(u128, F::Element)>,
    (i, j): (usize, usize),
    factor: &F::Element,
    budget: &Budget,
) -> Result<Vec<(u128, F::Element)>, Stop> {
    // Adding `step` to a key turns one xⱼ into xᵢ.
    let step = packing.unit(i).wrapping_sub(packing.unit(j));
    let mut form_of = HashMap::with_capacity(terms.len() / 2);
    let mut forms: Vec<(u128, usize)> = Vec::new();
    let mut places = Vec::with_capacity(terms.len());
    for &(key, _) in &terms {
        let exponent = packing.exponent(key, i);
        let base = key.wrapping_sub(step.wrapping_mul(exponent.into()));
        let form = *form_of.entry(base).or_insert_with(|| {
            forms.push((base, 0));
            forms.len() - 1
        });
        forms[form].1 = forms[form].1.max(exponent as usize + 1);
        places.push((form, exponent as usize));
    }
    let starts: Vec<usize> =
        forms.iter().scan(0, |end, (_, length)| Some(std::mem::replace(end, *end + length))).collect();
    let mut buffer = vec![field.zero(); forms.iter().map(|(_, length)| length).sum()];
    terms.into_iter().zip(places).for_each(|((_, c), (form, k))| buffer[starts[form] + k] = c);
    let mut sheared = Vec::with_capacity(buffer.len());
    let mut work = 0;
    for (&(base, length), start) in forms.iter().zip(starts) {
        let form = &mut buffer[start..][..length];
        for from in (0..length - 1).rev() {
            for k in from..length - 1 {
                let (lower, upper) = form.split_at_mut(k + 1);
                field.add_product(&mut lower[k], factor, &upper[0]);
            }
            work += length - from;
            if work > 1 << 12 {
                budget.check()?;
                work = 0;
            }
        }
        let nonzero = form.iter().enumerate().filter(|(_, c)| !field.is_zero(c));
        sheared.extend(nonzero.map(|(k, c)| (base.wrapping_add(step.wrapping_mul(k as u128)), c.clone())));
    }
    Ok(sheared)
}

impl Polynomial<Cyclotomic> {
    /// A bound on the size of the coefficients of f(Mx).
    pub fn height_after(&self, matrix: &Matrix<Cyclotomic>) -> Height {
        let row = matrix.rows().fold(Height::one(), |bound, row| bound.max(&Height::of(row)));
        self.height().mul(&row.pow(self.degree() as u32))
    }
}
