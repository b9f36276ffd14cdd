//! Benchmarks of the kernels: `cargo bench -p muvak-benches --bench kernels -- [FILTER]`.
//!
//! The inputs are seeded. `RAYON_NUM_THREADS=1` keeps the kernels to one thread.

mod dense;
mod ideals;
mod polynomials;

use criterion::Criterion;
use muvak_field::PrimeField;

/// The largest prime that the kernels take, where sums must be reduced most often.
fn prime_field() -> PrimeField {
    PrimeField::new((1 << 31) - 1).expect("this is a Mersenne prime")
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    dense::elimination(&mut criterion);
    polynomials::products(&mut criterion);
    polynomials::linear_substitution(&mut criterion);
    ideals::hilbert_series(&mut criterion);
    ideals::f4(&mut criterion);
    ideals::interpolation(&mut criterion);
    criterion.final_summary();
}
