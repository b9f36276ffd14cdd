//! Dense linear algebra modulo a prime.

use criterion::{BenchmarkId, Criterion, Throughput};
use muvak_field::{Matrix, Random};

use crate::prime_field;

/// From the size of a graded piece in Table 1 to that of a piece in dimension 6.
pub(crate) fn elimination(criterion: &mut Criterion) {
    let (field, mut random) = (prime_field(), Random::new(1));
    let mut group = criterion.benchmark_group("dense");
    for size in [16, 128, 1024] {
        let square = Matrix::from_fn(size, size, |_, _| random.unit(&field));
        let wide = Matrix::from_fn(size, 2 * size, |_, _| random.unit(&field));
        // The multiplications of Gauss's method, to first order.
        let cube = size.pow(3) as u64;
        group.throughput(Throughput::Elements(cube / 3));
        group.bench_function(BenchmarkId::new("rank", size), |bencher| bencher.iter(|| square.rank(&field)));
        group.throughput(Throughput::Elements(4 * cube / 3));
        group.bench_function(BenchmarkId::new("echelon", size), |bencher| {
            bencher.iter(|| wide.echelon(&field))
        });
    }
}
