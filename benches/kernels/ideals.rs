//! Hilbert series, Gröbner bases, and kernels of ring maps.

use criterion::Criterion;
use muvak_cox::{Budget, CoxRing, MatrixGroup};
use muvak_field::Random;
use muvak_groebner::{Ideal, MonomialIdeal, MonomialOrder};
use muvak_poly::{AbelianGroup, Grading, PolynomialRing};

use crate::prime_field;

/// Many variables and monomials of low degree, as in the leading ideal of a Cox ring.
pub(crate) fn hilbert_series(criterion: &mut Criterion) {
    const VARIABLES: usize = 24;
    let (mut ideal, mut random) = (MonomialIdeal::new(VARIABLES), Random::new(1));
    for _ in 0..300 {
        let mut exponents = [0; VARIABLES];
        (0..3).for_each(|_| exponents[random.below(VARIABLES)] += 1);
        ideal.insert(&exponents);
    }
    let (mut group, budget) = (criterion.benchmark_group("hilbert"), Budget::unlimited());
    for rank in [1, 3] {
        let degrees = (0..VARIABLES as i64).map(|j| [1, j % 2, j % 3][..rank].to_vec());
        let grading = Grading::new(AbelianGroup::free(rank), degrees).expect("the degrees have this rank");
        group.bench_function(format!("graded by Z^{rank}"), |bencher| {
            bencher.iter(|| ideal.hilbert_series(&grading, &budget).expect("there is no limit"))
        });
    }
}

pub(crate) fn f4(criterion: &mut Criterion) {
    let (mut group, budget) = (criterion.benchmark_group("f4"), Budget::unlimited());
    for (name, system) in [("cyclic-6", cyclic(6)), ("cyclic-7", cyclic(7)), ("katsura-8", katsura(8))] {
        let (ring, order) = (
            PolynomialRing::numbered(prime_field(), 'x', system.len()),
            MonomialOrder::degrevlex(system.len()),
        );
        let ideal = Ideal::new(&ring, ring.parse_all(&system).expect("the system is polynomial"));
        group.bench_function(name, |bencher| {
            bencher.iter(|| ideal.standard_basis(&order, &budget).complete().expect("there is no limit"))
        });
    }
}

/// The sums of the products of k cyclically adjacent variables, and the product of all n, less 1.
fn cyclic(n: usize) -> Vec<String> {
    let product = |start: usize, k: usize| joined((start..start + k).map(|i| format!("x{}", i % n + 1)), "*");
    let sums = (1..n).map(|k| joined((0..n).map(|start| product(start, k)), " + "));
    sums.chain([product(0, n) + " - 1"]).collect()
}

/// Σ uₗ·uₘ₋ₗ = uₘ for 0 ≤ m < n and Σ uₗ = 1, where u₋ₗ = uₗ, and uₗ = 0 for l > n.
fn katsura(n: i32) -> Vec<String> {
    let u = |l: i32| format!("x{}", l.abs() + 1);
    let convolution = |m: i32| joined((m - n..=n).map(|l| format!("{}*{}", u(l), u(m - l))), " + ");
    let equations = (0..n).map(|m| format!("{} - {}", convolution(m), u(m)));
    equations.chain([joined((-n..=n).map(u), " + ") + " - 1"]).collect()
}

fn joined(parts: impl Iterator<Item = String>, sign: &str) -> String {
    parts.collect::<Vec<_>>().join(sign)
}

/// Interpolation needs the Hilbert function of a real algebra, so it is timed through the Cox rings
/// whose proofs consist of it: one with a single valuation, and others with two and five.
pub(crate) fn interpolation(criterion: &mut Criterion) {
    let mut benchmarks = criterion.benchmark_group("interpolation");
    for name in ["G12", "G4", "G(5,1,2)"] {
        let group = MatrixGroup::named(name).expect("the name is known");
        benchmarks.bench_function(format!("Cox ring of {name}"), |bencher| {
            bencher.iter(|| CoxRing::of(&group).expect("the group lies in SL(V)"))
        });
    }
}
