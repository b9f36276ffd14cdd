//! Linear changes of coordinates, as a sequence of shears.
//!
//! A shear xᵢ ↦ xᵢ + c·xⱼ is a Taylor shift on each binary form inside a polynomial, which costs far
//! less than expanding powers of linear forms. Modulo a prime, long polynomials are sheared in [tables](crate::dense).

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::modular::Height;
use muvak_field::{Cyclotomic, Field, Matrix};

use crate::dense::{Block, Terms};
use crate::multiply::Packing;
use crate::{Polynomial, PolynomialRing, RingMap};

/// The map f(x) ↦ f(Mx) for an invertible matrix M.
#[derive(Clone, Debug)]
pub struct LinearSubstitution<F: Field> {
    ring: PolynomialRing<F>,
    matrix: Matrix<F::Element>,
    /// The shears, by the sets of variables that they link.
    blocks: Vec<Block<F::Element>>,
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
        Some(Self { ring: ring.clone(), matrix: matrix.clone(), blocks: blocks(n, shears), monomial })
    }

    /// f(Mx).
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn apply(&self, f: &Polynomial<F::Element>, budget: &Budget) -> Result<Polynomial<F::Element>, Stop> {
        let Some(packing) = Packing::new(f.variable_count(), f.degree()) else {
            return linear_map(&self.ring, &self.matrix).apply(f, budget);
        };
        let field = self.ring.field();
        let mut terms: Vec<_> =
            f.terms().map(|(exponents, c)| (packing.pack(exponents), c.clone())).collect();
        for block in &self.blocks {
            let is_worth_tables = field.characteristic() > 0 && terms.len() > 1;
            if let Some(sheared) =
                is_worth_tables.then(|| block.apply(field, packing, &terms, budget)).transpose()?.flatten()
            {
                terms = sheared;
                continue;
            }
            for (i, j, factor) in &block.shears {
                terms =
                    shear(field, packing, terms, (block.variables[*i], block.variables[*j]), factor, budget)?;
            }
        }
        for (i, (_, factor)) in self.monomial.iter().enumerate().filter(|(_, (_, c))| !field.is_one(c)) {
            // A table of all powers pays only if there are more terms than exponents.
            let powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, factor)));
            let powers: Vec<_> = powers.take(terms.len().min(f.degree() as usize + 1)).collect();
            for (key, c) in &mut terms {
                let exponent = packing.exponent(*key, i);
                *c = match powers.get(exponent as usize) {
                    Some(power) => field.mul(c, power),
                    None => field.mul(c, &field.pow(factor, exponent.into())),
                };
            }
        }
        if self.monomial.iter().enumerate().any(|(i, &(j, _))| i != j) {
            for (key, _) in &mut terms {
                let old = *key;
                for (i, &(j, _)) in self.monomial.iter().enumerate() {
                    let change = i128::from(packing.exponent(old, i)) - i128::from(packing.exponent(old, j));
                    *key = key.wrapping_add((change as u128).wrapping_mul(packing.unit(j)));
                }
            }
        }
        Ok(packing.unpack(terms))
    }
}

/// f(x) ↦ f(Mx), by multiplying out.
pub(crate) fn linear_map<F: Field>(ring: &PolynomialRing<F>, matrix: &Matrix<F::Element>) -> RingMap<F> {
    let unit = |j: usize| (0..matrix.width()).map(|k| u32::from(j == k)).collect::<Vec<_>>();
    let form =
        |row: &[F::Element]| ring.sum_of_terms(row.iter().enumerate().map(|(j, c)| (unit(j), c.clone())));
    RingMap::new(ring, matrix.rows().map(form).collect())
}

/// Groups the shears (i, j, c), each for xᵢ ↦ xᵢ + c·xⱼ. Those of different groups commute.
fn blocks<E: Clone>(n: usize, shears: Vec<(usize, usize, E)>) -> Vec<Block<E>> {
    let mut labels: Vec<usize> = (0..n).collect();
    for &(i, j, _) in &shears {
        let (kept, dropped) = (labels[i], labels[j]);
        labels.iter_mut().filter(|label| **label == dropped).for_each(|label| *label = kept);
    }
    let block = |label| {
        let variables: Vec<usize> = (0..n).filter(|&i| labels[i] == label).collect();
        let place = |i: &usize| variables.binary_search(i).ok();
        let shears = shears.iter().filter_map(|(i, j, c)| Some((place(i)?, place(j)?, c.clone()))).collect();
        (variables.len() > 1).then_some(Block { variables, shears })
    };
    (0..n).filter(|&i| labels[i] == i).filter_map(block).collect()
}

fn shear<F: Field>(
    field: &F,
    packing: Packing,
    terms: Terms<F::Element>,
    (i, j): (usize, usize),
    factor: &F::Element,
    budget: &Budget,
) -> Result<Terms<F::Element>, Stop> {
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
