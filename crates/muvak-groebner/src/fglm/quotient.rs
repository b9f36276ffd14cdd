//! A quotient of finite dimension, and the search for dependencies in it.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::Polynomial;

use crate::ideal::Polynomials;
use crate::{MonomialIdeal, MonomialOrder, StandardBasis};

/// The matrices are dense, and this keeps them to some hundreds of megabytes.
const MAX_DIMENSION: usize = 1 << 12;

/// A quotient, in the basis of its standard monomials.
pub(super) struct FiniteQuotient<'a, F: Field> {
    basis: &'a StandardBasis<F>,
    pub(super) monomials: Vec<Vec<u32>>,
    pub(super) places: HashMap<Vec<u32>, usize>,
    /// For each variable that has been needed, its product with each standard monomial.
    products: Vec<Vec<ReducedMultiple<F::Element>>>,
}

enum ReducedMultiple<E> {
    Standard(usize),
    Reduced(Vec<E>),
}

fn times_variable(exponents: &[u32], variable: usize) -> Vec<u32> {
    let mut product = exponents.to_vec();
    product[variable] += 1;
    product
}

/// The whole reduced basis for `order`, unless the quotient is not small.
pub(super) fn by_elimination<F: Field>(
    basis: &StandardBasis<F>,
    order: &MonomialOrder,
    budget: &Budget,
) -> Result<Option<Polynomials<F>>, Stop> {
    let Some(mut quotient) = FiniteQuotient::new(basis, budget)? else { return Ok(None) };
    let (ring, field, dimension) = (basis.ring(), basis.ring().field(), quotient.monomials.len());
    let (mut elements, mut leading) = (Vec::new(), MonomialIdeal::new(ring.variable_count()));
    // The new standard monomials with their normal forms, and an echelon form of those. Each of its
    // rows has a pivot, and goes on with the combination of monomials that it stands for.
    let mut standard: Vec<(Vec<u32>, Vec<F::Element>)> = Vec::new();
    let mut echelon: Vec<(usize, Vec<F::Element>)> = Vec::new();
    // The monomials to visit, from the largest down, each as a standard monomial times a variable.
    let mut border = vec![(vec![0; ring.variable_count()], None::<(usize, usize)>)];
    while let Some((monomial, origin)) = border.pop() {
        if leading.contains(&monomial) {
            continue;
        }
        budget.check()?;
        let vector = match origin {
            Some((divisor, variable)) => quotient.multiply(&standard[divisor].1, variable, budget)?,
            None => quotient.vector(&ring.one()),
        };
        let mut row = vector.clone();
        row.resize(dimension + standard.len(), field.zero());
        row.push(field.one());
        for (pivot, known) in &echelon {
            let factor = field.neg(&row[*pivot]);
            if !field.is_zero(&factor) {
                field.add_multiple(&mut row[*pivot..known.len()], &factor, &known[*pivot..]);
            }
        }
        let Some((pivot, inverse)) =
            row[..dimension].iter().enumerate().find_map(|(k, a)| Some((k, field.inverse(a)?)))
        else {
            let monomials = standard.iter().map(|(exponents, _)| exponents).chain([&monomial]);
            elements.push(ring.sum_of_terms(monomials.zip(row.drain(dimension..))));
            leading.insert(&monomial);
            continue;
        };
        echelon.push((pivot, row.iter().map(|a| field.mul(a, &inverse)).collect()));
        for variable in 0..monomial.len() {
            let multiple = times_variable(&monomial, variable);
            if let Err(place) = border.binary_search_by(|(other, _)| order.compare(&multiple, other)) {
                border.insert(place, (multiple, Some((standard.len(), variable))));
            }
        }
        standard.push((monomial, vector));
    }
    debug_assert_eq!(standard.len(), dimension, "the standard monomials are a basis of the quotient");
    Ok(Some(elements))
}

impl<'a, F: Field> FiniteQuotient<'a, F> {
    pub(super) fn new(basis: &'a StandardBasis<F>, budget: &Budget) -> Result<Option<Self>, Stop> {
        let (n, leading) = (basis.ring().variable_count(), basis.leading_exponents());
        if leading.iter().filter(|exponents| exponents.iter().filter(|&&e| e > 0).count() == 1).count() < n {
            return Ok(None);
        }
        let is_standard =
            |monomial: &[u32]| leading.iter().all(|lead| lead.iter().zip(monomial).any(|(a, b)| a > b));
        let (mut monomials, mut stack) = (Vec::new(), vec![(vec![0; n], 0)]);
        while let Some((monomial, first)) = stack.pop() {
            budget.check()?;
            if monomials.len() > MAX_DIMENSION {
                return Ok(None);
            } else if is_standard(&monomial) {
                stack.extend((first..n).map(|variable| (times_variable(&monomial, variable), variable)));
                monomials.push(monomial);
            }
        }
        let (places, products) =
            (monomials.iter().cloned().zip(0..).collect(), (0..n).map(|_| Vec::new()).collect());
        Ok((!monomials.is_empty()).then_some(Self { basis, monomials, places, products }))
    }

    /// The coordinates of a normal form.
    fn vector(&self, f: &Polynomial<F::Element>) -> Vec<F::Element> {
        let mut vector = vec![self.basis.ring().field().zero(); self.monomials.len()];
        f.terms().for_each(|(exponents, c)| vector[self.places[exponents]] = c.clone());
        vector
    }

    fn multiply(
        &mut self,
        vector: &[F::Element],
        variable: usize,
        budget: &Budget,
    ) -> Result<Vec<F::Element>, Stop> {
        let (ring, field) = (self.basis.ring(), self.basis.ring().field());
        if self.products[variable].is_empty() {
            let multiples: Vec<_> = self
                .monomials
                .iter()
                .map(|monomial| ring.monomial(&times_variable(monomial, variable)))
                .collect();
            let product = |f: &Polynomial<F::Element>| match f.coefficients() {
                [c] if field.is_one(c) => ReducedMultiple::Standard(self.places[f.exponents(0)]),
                _ => ReducedMultiple::Reduced(self.vector(f)),
            };
            self.products[variable] =
                self.basis.normal_forms(&multiples, budget)?.iter().map(product).collect();
        }
        let mut image = vec![field.zero(); vector.len()];
        for (c, product) in vector.iter().zip(&self.products[variable]).filter(|(c, _)| !field.is_zero(c)) {
            match product {
                ReducedMultiple::Standard(place) => image[*place] = field.add(&image[*place], c),
                ReducedMultiple::Reduced(row) => field.add_multiple(&mut image, c, row),
            }
        }
        Ok(image)
    }
}
