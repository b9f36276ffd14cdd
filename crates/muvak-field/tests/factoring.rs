//! Polynomials in one variable factor as they were built.

use muvak_field::modular::Reduction;
use muvak_field::{BigInt, Budget, CyclotomicField, Field, PrimeField, Random, Univariate};
use quickcheck::{Gen, QuickCheck};

fn polynomial<F: Field>(field: &F, coefficients: &[i64]) -> Univariate<F> {
    Univariate::new(field, coefficients.iter().map(|&c| field.integer(c)).collect())
}

/// The degrees of the factors, which are checked to be proved and to give `f`.
fn degrees<F: Field>(f: &Univariate<F>) -> Vec<usize> {
    let found = f.factors(&Budget::unlimited()).unwrap();
    assert!(found.are_irreducible);
    assert_eq!(found.factors.iter().cloned().reduce(|g, h| g.mul(&h)), Some(f.monic()));
    let mut degrees: Vec<_> = found.factors.iter().map(Univariate::degree).collect();
    degrees.sort_unstable();
    degrees
}

#[test]
fn known_factorizations() {
    let over =
        |n, coefficients: &[i64]| degrees(&polynomial(&CyclotomicField::new(n).unwrap(), coefficients));
    // The minimal polynomial of √2 + √3 factors modulo every prime.
    let expected = [(1, vec![4]), (5, vec![4]), (8, vec![2, 2]), (12, vec![2, 2]), (24, vec![1; 4])];
    for (n, expected) in expected {
        assert_eq!(over(n, &[1, 0, -10, 0, 1]), expected);
    }
    assert_eq!(over(1, &[-1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]), [1, 1, 2, 2, 2, 4]);
    assert_eq!(over(7, &[0, 0, 7, 0, 1]), [1; 4]);
    // (x − 3)(x² + 1)(x³ − 2), in which −1 is no square and 2 is no cube.
    let f = polynomial(&PrimeField::new(7).unwrap(), &[6, -2, 6, -5, 1, -3, 1]);
    assert_eq!(degrees(&f), [1, 2, 3]);
}

#[test]
fn the_factors_of_a_product_are_those_of_its_parts() {
    fn holds<F: Field>(field: &F, random: &mut Random) -> bool {
        let root = field.root_of_unity(3).unwrap_or_else(|| field.integer(5));
        let mut sample = || {
            let length = 1 + random.below(3);
            let mut entry = || {
                field.mul(
                    &field.integer(random.below(9) as i64 - 4),
                    &field.pow(&root, random.below(3) as u64),
                )
            };
            Univariate::new(field, (0..length).map(|_| entry()).chain([field.integer(7)]).collect())
        };
        let (f, g, h) = (sample(), sample(), sample());
        [[&f, &g, &h], [&f, &g, &f]].iter().all(|parts| {
            let mut expected = parts.map(degrees).concat();
            expected.sort_unstable();
            degrees(&parts[0].mul(parts[1]).mul(parts[2])) == expected
        })
    }
    let property: fn(u64) -> bool = |seed| {
        let random = &mut Random::new(seed);
        [2, 3, 32003].iter().all(|&p| holds(&PrimeField::new(p).unwrap(), random))
            && [1, 3, 12].iter().all(|&n| holds(&CyclotomicField::new(n).unwrap(), random))
    };
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 3)).tests(15).quickcheck(property);
}

#[test]
fn coefficients_built_from_the_primes_that_are_taken() {
    for field in [1, 4].map(|n| CyclotomicField::new(n).unwrap()) {
        let primes = Reduction::all(&field).take(20).map(|reduction| BigInt::from(reduction.field().prime()));
        let n = field.big_integer(&primes.product());
        for c in [field.inverse(&n).unwrap(), n] {
            let square_root_of = |a| Univariate::new(&field, vec![field.neg(a), field.zero(), field.one()]);
            assert_eq!(degrees(&square_root_of(&c)), [2]);
            assert_eq!(degrees(&square_root_of(&field.mul(&c, &c))), [1, 1]);
        }
    }
}
