//! The algorithms, compiled here once for the two fields.
//!
//! Generic code is compiled again in each crate that uses it. The exception is a function marked
//! `#[inline(never)]`, whose instance is taken from a dependency that has it. So each entry to an algorithm
//! is marked, and named here. Over any other field it is compiled where it is used.

use muvak_field::{CyclotomicField, Field, PrimeField};

use crate::{Problem, QuotientRing, StandardValuation, Valuation, check_axioms};

#[expect(dead_code, reason = "a static is compiled even if it is not used")]
static INSTANCES: [fn() -> Vec<*const ()>; 2] = [entries::<PrimeField>, entries::<CyclotomicField>];

fn entries<F: Field>() -> Vec<*const ()> {
    vec![
        check_axioms::<F> as _,
        Problem::<F>::basis as _,
        Problem::<F>::subduce as _,
        Problem::<F>::initial_forms as _,
        Problem::<F>::degree as _,
        Problem::<F>::check as _,
        Problem::<F>::check_khovanskii as _,
        Problem::<F>::is_faithfully_representable as _,
        Problem::<F>::initial_relations as _,
        Problem::<F>::homogenized_relations as _,
        QuotientRing::<F>::new as _,
        StandardValuation::<F>::by_weights as _,
        StandardValuation::<F>::by_divisibility as _,
        StandardValuation::<F>::by_ordering as _,
        StandardValuation::<F>::initial_form as _,
        StandardValuation::<F>::expansion as _,
    ]
}
