//! The engines, compiled here once for the two fields.
//!
//! Generic code is compiled again in each crate that uses it. The exception is a function marked
//! `#[inline(never)]`, whose instance is taken from a dependency that has it. So each entry to an engine
//! is marked, and named here. Over any other field it is compiled where it is used.

use muvak_field::{CyclotomicField, Field, PrimeField};

use crate::{Ideal, StandardBasis, TruncatedBasis, kernel};

#[expect(dead_code, reason = "a static is compiled even if it is not used")]
static INSTANCES: [fn() -> Vec<*const ()>; 2] = [entries::<PrimeField>, entries::<CyclotomicField>];

fn entries<F: Field>() -> Vec<*const ()> {
    vec![
        kernel::<F> as _,
        Ideal::<F>::standard_basis as _,
        Ideal::<F>::eliminate as _,
        Ideal::<F>::intersect as _,
        Ideal::<F>::saturate as _,
        Ideal::<F>::homogenize as _,
        Ideal::<F>::minimal_generators as _,
        StandardBasis::<F>::normal_forms as _,
        StandardBasis::<F>::hilbert_series as _,
        TruncatedBasis::<F>::new as _,
        TruncatedBasis::<F>::insert as _,
        TruncatedBasis::<F>::complete_to as _,
        TruncatedBasis::<F>::normal_forms as _,
        TruncatedBasis::<F>::standard_monomials as _,
        TruncatedBasis::<F>::leading_exponents as _,
    ]
}
