//! A Gröbner basis of a homogeneous ideal that grows degree by degree.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_poly::{Polynomial, PolynomialRing};

use crate::MonomialOrder;
use crate::f4::F4;
use crate::weights::{is_form, top_degree};

/// A Gröbner basis of a homogeneous ideal, computed only as far as it is asked about.
///
/// Generators can be added at any time. Degrees are weighted, and are not the budget's to limit. A
/// call that is stopped loses only the degree in progress, and can be repeated.
///
/// ```
/// use muvak_budget::Budget;
/// use muvak_groebner::{MonomialOrder, TruncatedBasis};
/// use muvak_poly::PolynomialRing;
///
/// let (ring, budget) = (PolynomialRing::rational(["x", "y"])?, Budget::unlimited());
/// let mut basis = TruncatedBasis::new(&ring, &MonomialOrder::degrevlex(2), &[1, 1]);
/// basis.insert(ring.parse("x^2 + y^2")?);
/// basis.insert(ring.parse("x*y")?);
/// assert_eq!(basis.standard_monomials(2, &budget)?, [[0, 2]]);
/// assert!(basis.standard_monomials(3, &budget)?.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TruncatedBasis<F: Field> {
    f4: F4<F>,
}

impl<F: Field> TruncatedBasis<F> {
    /// The zero ideal, graded by these weights of the variables.
    ///
    /// # Panics
    /// Unless there is one positive weight for each variable.
    #[inline(never)]
    pub fn new(ring: &PolynomialRing<F>, order: &MonomialOrder, weights: &[u32]) -> Self {
        assert!(
            weights.len() == ring.variable_count() && !weights.contains(&0),
            "each variable has a positive weight"
        );
        Self { f4: F4::new(ring, order, weights.to_vec()) }
    }

    /// Adds a generator.
    ///
    /// # Panics
    /// If it is not of the ring, or not homogeneous for the weights.
    #[inline(never)]
    pub fn insert(&mut self, form: Polynomial<F::Element>) {
        assert_eq!(form.variable_count(), self.f4.weights().len(), "a generator is of the ring");
        assert!(is_form(&form, self.f4.weights()), "a generator is homogeneous");
        self.f4.insert(form);
    }

    /// Finds every element up to this degree, and says whether that proves the whole basis found.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    #[inline(never)]
    pub fn complete_to(&mut self, degree: u64, budget: &Budget) -> Result<bool, Stop> {
        self.f4.run(degree, &mut 0, budget)
    }

    /// The leading exponents of the elements found so far, in increasing order.
    #[inline(never)]
    pub fn leading_exponents(&self) -> Vec<Vec<u32>> {
        self.f4.basis().leading_exponents()
    }

    /// The normal forms modulo the ideal. The basis is first completed as far as they need.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    ///
    /// # Panics
    /// If one has another number of variables than the ring.
    #[inline(never)]
    pub fn normal_forms(
        &mut self,
        polynomials: &[Polynomial<F::Element>],
        budget: &Budget,
    ) -> Result<Vec<Polynomial<F::Element>>, Stop> {
        self.complete_to(
            polynomials.iter().map(|f| top_degree(f, self.f4.weights())).max().unwrap_or(0),
            budget,
        )?;
        self.f4.basis().remainders(polynomials, budget)
    }

    /// The monomials of this degree outside the leading ideal: a basis of that piece of the quotient.
    ///
    /// # Errors
    /// If the budget runs out, or an exponent or a degree overflows.
    #[inline(never)]
    pub fn standard_monomials(&mut self, degree: u64, budget: &Budget) -> Result<Vec<Vec<u32>>, Stop> {
        self.complete_to(degree, budget)?;
        // Depth first, multiplying by variables in increasing order.
        let (basis, weights) = (self.f4.basis(), self.f4.weights());
        let (mut found, mut stack) = (Vec::new(), vec![(vec![0u32; weights.len()], 0, degree)]);
        while let Some((exponents, first, room)) = stack.pop() {
            budget.check()?;
            if basis.reduces(&exponents) {
                continue;
            }
            for j in (first..weights.len()).rev().filter(|&j| u64::from(weights[j]) <= room) {
                let (mut multiple, weight) = (exponents.clone(), u64::from(weights[j]));
                // The last variable has to fill all the room.
                let times = if j + 1 == weights.len() { room / weight } else { 1 };
                multiple[j] =
                    u32::try_from(times.saturating_add(multiple[j].into())).map_err(|_| Stop::Overflow)?;
                stack.push((multiple, j, room - times * weight));
            }
            found.extend((room == 0).then_some(exponents));
        }
        Ok(found)
    }
}
