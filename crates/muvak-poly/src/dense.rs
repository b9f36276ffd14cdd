//! Shears among a few variables, on a table with a row for each monomial in them.
//!
//! A polynomial is split by its degree e in those variables. Each part is a table, with a row for each of their
//! monomials of degree e and a column for each monomial in the others that occurs. For the shear xᵢ ↦ xᵢ + c·xⱼ
//! the rows are regrouped, so that all binary forms in xᵢ and xⱼ of one degree lie side by side:
//!
//! ```text
//!              form 1   form 2   …
//!   xⱼᵐ        a a a    b b b
//!   xᵢ·xⱼᵐ⁻¹   a a a    b b b        Each step of Horner's rule then adds c times one
//!   …                                stretch of memory to another.
//! ```

use std::collections::BTreeMap;

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};

use crate::multiply::Packing;

/// Shears fill in most of a table, unless the polynomial has fewer than one term in so many cells.
const CELLS_PER_TERM: usize = 256;

/// Terms with packed monomials, in no order.
pub(crate) type Terms<E> = Vec<(u128, E)>;

/// Shears that link some variables.
#[derive(Clone, Debug)]
pub(crate) struct Block<E> {
    pub(crate) variables: Vec<usize>,
    /// Each (i, j, c) is xᵢ ↦ xᵢ + c·xⱼ, where i and j are places in `variables`.
    pub(crate) shears: Vec<(usize, usize, E)>,
}

/// The terms of one degree in a block's variables.
#[derive(Default)]
struct Part {
    /// The monomials in the other variables.
    columns: Vec<u128>,
    /// The index of each term, and its column.
    terms: Vec<(usize, usize)>,
}

impl<E: Clone> Block<E> {
    /// The terms after the shears, unless they are too sparse for tables.
    pub(crate) fn apply<F: Field<Element = E>>(
        &self,
        field: &F,
        packing: Packing,
        terms: &[(u128, E)],
        budget: &Budget,
    ) -> Result<Option<Terms<E>>, Stop> {
        let (parts, k) = (self.split(packing, terms.iter().map(|term| term.0)), self.variables.len());
        let cells = |(&degree, part): (&u32, &Part)| {
            (1..k).fold(part.columns.len() as f64, |count, i| count * (1.0 + f64::from(degree) / i as f64))
        };
        if parts.iter().map(cells).sum::<f64>() > (CELLS_PER_TERM * terms.len()) as f64 {
            return Ok(None);
        }
        let mut sheared = Vec::new();
        for (&degree, part) in &parts {
            let (rows, width) = (Rows::new(k, degree), part.columns.len());
            let mut table = vec![field.zero(); rows.exponents.height() * width];
            for &(index, column) in &part.terms {
                let (key, coefficient) = &terms[index];
                let row = rows.position(self.variables.iter().map(|&i| packing.exponent(*key, i)));
                table[row * width + column] = coefficient.clone();
            }
            for (i, j, factor) in &self.shears {
                shear(field, &mut table, width, &rows.regroup(*i, *j), factor, budget)?;
            }
            for (exponents, row) in rows.exponents.rows().zip(table.chunks(width)) {
                let inside: u128 = exponents
                    .iter()
                    .zip(&self.variables)
                    .map(|(&e, &i)| u128::from(e) * packing.unit(i))
                    .sum();
                let nonzero = part.columns.iter().zip(row).filter(|(_, c)| !field.is_zero(c));
                sheared.extend(nonzero.map(|(outside, c)| (inside + outside, c.clone())));
            }
        }
        Ok(Some(sheared))
    }
}

impl<E> Block<E> {
    fn split(&self, packing: Packing, keys: impl Iterator<Item = u128>) -> BTreeMap<u32, Part> {
        let (mut parts, mut columns) = (BTreeMap::<u32, Part>::new(), HashMap::new());
        for (index, key) in keys.enumerate() {
            let (mut degree, mut outside) = (0, key);
            for &i in &self.variables {
                degree += packing.exponent(key, i);
                outside -= u128::from(packing.exponent(key, i)) * packing.unit(i);
            }
            // A key holds the total degree, so `outside` occurs in one part only.
            let part = parts.entry(degree).or_default();
            let column = *columns.entry(outside).or_insert_with(|| {
                part.columns.push(outside);
                part.columns.len() - 1
            });
            part.terms.push((index, column));
        }
        parts
    }
}

/// The monomials of one degree in at least two variables, from the lexicographically largest down.
struct Rows {
    degree: u32,
    exponents: Matrix<u32>,
    /// Entry (l, d) is the number of monomials of degree below d in l + 1 variables.
    fewer: Matrix<usize>,
}

/// The rows in the order of the picture above.
struct Regrouping {
    /// The new place of each row.
    places: Vec<usize>,
    /// For each degree m, where its forms start and how many they are.
    groups: Vec<(usize, usize)>,
}

impl Rows {
    fn new(k: usize, degree: u32) -> Self {
        let mut fewer = Matrix::from_fn(k - 1, degree as usize + 2, |_, d| d);
        for (l, d) in (1..k - 1).flat_map(|l| (1..=degree as usize + 1).map(move |d| (l, d))) {
            fewer[(l, d)] = fewer[(l, d - 1)] + fewer[(l - 1, d)];
        }
        let mut monomial = vec![0; k];
        monomial[0] = degree;
        let mut exponents = Matrix::from_rows(k, [&monomial]);
        while let Some(i) = monomial[..k - 1].iter().rposition(|&e| e > 0) {
            monomial[i] -= 1;
            monomial[i + 1] = std::mem::take(&mut monomial[k - 1]) + 1;
            exponents.push_row(&monomial);
        }
        Self { degree, exponents, fewer }
    }

    /// The monomials before this one leave a smaller degree to the variables after the first at which they differ.
    fn position(&self, exponents: impl Iterator<Item = u32>) -> usize {
        let mut rest = self.degree;
        let before = |(e, fewer): (u32, &[usize])| {
            rest -= e;
            fewer[rest as usize]
        };
        exponents.zip(self.fewer.rows().rev()).map(before).sum()
    }

    /// Rows with the same exponents of xᵢ and xⱼ come in the order of their other exponents, so counting them
    /// gives each its form.
    fn regroup(&self, i: usize, j: usize) -> Regrouping {
        let (k, degree) = (self.exponents.width(), self.degree as usize);
        let forms = |m: usize| match k {
            2 => usize::from(m == degree),
            3 => 1,
            _ => self.fewer[(k - 4, degree - m + 1)],
        };
        let (mut groups, mut next, mut firsts, mut start) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for m in 0..=degree {
            let count = forms(m);
            groups.push((start, count));
            firsts.push(next.len());
            if count > 0 {
                next.extend((0..=m).map(|power| start + power * count));
            }
            start += (m + 1) * count;
        }
        let place = |exponents: &[u32]| {
            let slot = &mut next[firsts[(exponents[i] + exponents[j]) as usize] + exponents[i] as usize];
            std::mem::replace(slot, *slot + 1)
        };
        Regrouping { places: self.exponents.rows().map(place).collect(), groups }
    }
}

fn shear<F: Field>(
    field: &F,
    table: &mut [F::Element],
    width: usize,
    regrouping: &Regrouping,
    factor: &F::Element,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut forms = table.to_vec();
    if width == 1 {
        table.iter().zip(&regrouping.places).for_each(|(c, &place)| forms[place] = c.clone());
    } else {
        for (row, &place) in table.chunks(width).zip(&regrouping.places) {
            forms[place * width..][..width].clone_from_slice(row);
        }
    }
    let mut work = 0;
    for (m, &(start, count)) in regrouping.groups.iter().enumerate().filter(|(_, group)| group.1 > 0) {
        let step = count * width;
        let group = &mut forms[start * width..][..(m + 1) * step];
        for from in (0..m).rev() {
            // The old table serves as room for a copy.
            let higher = &mut table[..(m - from) * step];
            higher.clone_from_slice(&group[(from + 1) * step..]);
            field.add_multiple(&mut group[from * step..m * step], factor, higher);
            work += higher.len();
            if work > 1 << 16 {
                budget.check()?;
                work = 0;
            }
        }
    }
    if width == 1 {
        table.iter_mut().zip(&regrouping.places).for_each(|(c, &place)| *c = forms[place].clone());
    } else {
        for (row, &place) in table.chunks_mut(width).zip(&regrouping.places) {
            row.clone_from_slice(&forms[place * width..][..width]);
        }
    }
    Ok(())
}
