//! A field of the program's own, through the algorithms that are generic over it.

use std::fmt;

use muvak::bases::Options;
use muvak::field::BigInt;
use muvak::{Budget, Field, Ideal, Matrix, MonomialOrder, PolynomialRing, Problem, StandardValuation};

use crate::Checked;

/// GF(7)(i), with only the methods that are required. An element is a + b·i.
#[derive(Clone, Debug, PartialEq)]
struct Gaussian;

impl fmt::Display for Gaussian {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("GF(49)")
    }
}

impl Field for Gaussian {
    type Element = (u8, u8);

    fn characteristic(&self) -> u32 {
        7
    }

    fn integer(&self, n: i64) -> (u8, u8) {
        (n.rem_euclid(7) as u8, 0)
    }

    fn big_integer(&self, n: &BigInt) -> (u8, u8) {
        self.integer(i64::try_from(n % 7).unwrap())
    }

    fn root_of_unity(&self, order: u64) -> Option<(u8, u8)> {
        [(1, (1, 0)), (2, (6, 0)), (4, (0, 1))].into_iter().find(|root| root.0 == order).map(|root| root.1)
    }

    fn is_zero(&self, a: &(u8, u8)) -> bool {
        *a == (0, 0)
    }

    fn add(&self, a: &(u8, u8), b: &(u8, u8)) -> (u8, u8) {
        ((a.0 + b.0) % 7, (a.1 + b.1) % 7)
    }

    fn neg(&self, a: &(u8, u8)) -> (u8, u8) {
        self.mul(a, &(6, 0))
    }

    fn mul(&self, a: &(u8, u8), b: &(u8, u8)) -> (u8, u8) {
        ((a.0 * b.0 + 6 * a.1 * b.1) % 7, (a.0 * b.1 + a.1 * b.0) % 7)
    }

    fn inverse(&self, a: &(u8, u8)) -> Option<(u8, u8)> {
        (!self.is_zero(a)).then(|| self.pow(a, 47))
    }

    fn format(&self, a: &(u8, u8)) -> String {
        if a.1 == 0 { a.0.to_string() } else { format!("{} + {}*I", a.0, a.1) }
    }
}

/// Every method that a field may replace, with its signature.
fn provided<F: Field>(field: &F, a: &F::Element) -> bool {
    let (mut sum, mut vector) = (field.sub(a, a), [field.zero()]);
    field.add_product(&mut sum, a, &field.normalizer(std::slice::from_ref(a)));
    field.add_multiple(&mut vector, &field.one(), &[sum]);
    field.is_one(&vector[0]) && field.div(&field.pow(a, 2u64), a).as_ref() == Some(a)
}

#[test]
fn linear_algebra_ideals_and_bases_work_over_it() -> Checked {
    assert!(provided(&Gaussian, &(2, 3)));
    assert_eq!(Matrix::from_rows(2, [[(1, 0), (0, 1)], [(0, 1), (6, 0)]]).rank(&Gaussian), 1);

    let (ring, budget) = (PolynomialRing::new(Gaussian, ["x", "y"])?, Budget::unlimited());
    let ideal = Ideal::new(&ring, ring.parse_all(["x - I*y", "x*y - 1"])?);
    let basis = ideal.standard_basis(&MonomialOrder::lex(2), &budget).complete()?;
    assert!(basis.contains(&ring.parse("y^2 + I")?, &budget)?);

    let mut problem = Problem::new(&ring, ring.parse_all(["x", "y"])?);
    for line in ring.parse_all(["x", "x + I*y", "x - I*y"])? {
        problem = problem.with_valuation(StandardValuation::order_of(&ring, &line, &budget)?);
    }
    assert_eq!(problem.basis(&Options::default(), &budget)?.complete()?.elements.len(), 3);
    Ok(())
}
