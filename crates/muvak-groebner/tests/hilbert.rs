//! Hilbert series, held against counting monomials.

use muvak_budget::Budget;
use muvak_field::{BigInt, Random};
use muvak_groebner::{HilbertSeries, MonomialIdeal};
use muvak_poly::{AbelianGroup, Grading};
use quickcheck::{Gen, QuickCheck};

fn series_counts_standard_monomials(seed: u64) -> bool {
    let mut random = Random::new(seed);
    let weights = [1, 2, 1, 3];
    let mut ideal = MonomialIdeal::new(4);
    for _ in 0..random.below(12) {
        ideal.insert(&weights.map(|_| random.below(7).saturating_sub(2) as u32));
    }
    let grading = Grading::new(AbelianGroup::new([0, 3]).unwrap(), weights.map(|w| [w, w * w])).unwrap();
    let mut counts = vec![BigInt::ZERO; 12];
    for exponents in (0..12u32.pow(4)).map(|code| [0, 1, 2, 3].map(|i| code / 12u32.pow(i) % 12)) {
        if let Some(count) = counts.get_mut(grading.degree_of_monomial(&exponents)[0] as usize) {
            *count += u8::from(!ideal.contains(&exponents));
        }
    }
    ideal.hilbert_series(&grading, &Budget::unlimited()).unwrap().coefficients(12) == counts
}

#[test]
fn coefficients_are_counts() {
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(100, 1));
    check.quickcheck(series_counts_standard_monomials as fn(u64) -> bool);
}

#[test]
fn series_are_compared_as_rational_functions() {
    let line = HilbertSeries::univariate(vec![1.into()], vec![1]);
    assert_eq!(line, HilbertSeries::univariate(vec![1.into(), 1.into()], vec![2]));
    let mut late = vec![BigInt::ZERO; 1000];
    (late[0], late[999]) = (1.into(), 1.into());
    assert_ne!(line, HilbertSeries::univariate(late, vec![1]));
}

#[test]
fn coefficients_do_not_wrap() {
    let count = &HilbertSeries::univariate(vec![1.into()], vec![1; 101]).coefficients(101)[100];
    assert_eq!(count.to_string(), "90548514656103281165404177077484163874504589675413336841320");
}
