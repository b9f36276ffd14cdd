//! Arithmetic of sparse polynomials, over each kind of field.

use criterion::{BenchmarkId, Criterion};
use muvak_field::{Budget, CyclotomicField, Field, Matrix};
use muvak_poly::{LinearSubstitution, PolynomialRing};

use crate::prime_field;

fn ring<F: Field>(field: F) -> PolynomialRing<F> {
    PolynomialRing::numbered(field, 'x', 4)
}

fn twelfth_roots() -> CyclotomicField {
    CyclotomicField::new(12).expect("the conductor is small")
}

pub(crate) fn products(criterion: &mut Criterion) {
    // Many products of terms fall on one monomial in the first, and few in the second.
    let dense = ["(1 + x1 + x2 + x3 + x4)^10", "(1 + x1 + x2 + x3 + x4)^10 + 1"];
    let sparse = ["(1 + x1 + x2^3 + x3^5 + x4^7)^7", "(1 + x4 + x3^3 + x2^5 + x1^7)^7"];
    for (name, factors) in [("dense", dense), ("sparse", sparse)] {
        product(criterion, name, prime_field(), factors);
        product(criterion, name, CyclotomicField::rationals(), factors);
    }
    let forms = ["(x1 + E(12)*x2 + E(3)*x3 - x4/2)^8", "(x1 - E(4)*x2 + x3 + E(12)^5*x4)^8"];
    product(criterion, "forms", twelfth_roots(), forms);
}

fn product<F: Field>(criterion: &mut Criterion, name: &str, field: F, factors: [&str; 2]) {
    let ring = ring(field);
    let [f, g] = factors.map(|text| ring.parse(text).expect("the factor is a polynomial"));
    let id = BenchmarkId::new(name, ring.field());
    criterion.benchmark_group("product").bench_function(id, |bencher| bencher.iter(|| ring.mul(&f, &g)));
}

pub(crate) fn linear_substitution(criterion: &mut Criterion) {
    substitution(criterion, prime_field(), "3", 24);
    substitution(criterion, CyclotomicField::rationals(), "3", 12);
    substitution(criterion, twelfth_roots(), "E(12)", 12);
}

/// Puts the Vandermonde matrix of the powers of `node` into a form that has every monomial.
fn substitution<F: Field>(criterion: &mut Criterion, field: F, node: &str, degree: u32) {
    let (ring, budget) = (ring(field), Budget::unlimited());
    let [node, form] = [node, &format!("(x1 + 2*x2 + 3*x3 + 5*x4)^{degree}")]
        .map(|text| ring.parse(text).expect("the text is a polynomial"));
    let matrix = Matrix::from_fn(4, 4, |i, j| ring.field().pow(&node.coefficients()[0], (i * j) as u64));
    let substitution = LinearSubstitution::new(&ring, &matrix).expect("the nodes are distinct");
    let id = BenchmarkId::new(format!("degree {degree}"), ring.field());
    criterion.benchmark_group("substitution").bench_function(id, |bencher| {
        bencher.iter(|| substitution.apply(&form, &budget).expect("there is no limit"))
    });
}
