//! What is proved about a valuation, what is refused, and what is left to trust.

use muvak_bases::{
    CyclotomicField, Field, PolynomialRing, PrimeField, Problem, QuotientRing, StandardValuation,
};
use muvak_field::Random;
use quickcheck::{Gen, QuickCheck};

use crate::support::*;

/// The assumptions of the order of divisibility by `h`, or the factor that its refusal names.
fn verdict<F: Field>(field: F, h: &str) -> Result<Vec<String>, String> {
    let ring = PolynomialRing::new(field, ["x", "y", "z"]).unwrap();
    match StandardValuation::order_of(&ring, &ring.parse(h).unwrap(), &unlimited()) {
        Ok(valuation) => Ok(Problem::new(&ring, Vec::new()).with_valuation(valuation).assumptions()),
        Err(error) => Err(error.to_string().split_once("it has the factor ").unwrap().1.into()),
    }
}

fn over(conductor: u64, h: &str) -> Result<Vec<String>, String> {
    verdict(CyclotomicField::new(conductor).unwrap(), h)
}

#[test]
fn irreducibility_depends_on_the_field() {
    for (h, whole, split) in
        [("x^2 - 2*y^2", 4, 8), ("(x*y + 1)^2 - 5*z^4", 3, 5), ("x^4 - 10*x^2*z^2 + z^4", 5, 12)]
    {
        assert_eq!([over(1, h), over(whole, h)], [Ok(vec![]), Ok(vec![])], "{h}");
        assert!(over(split, h).is_err(), "{h}");
    }
    assert_eq!(over(1, "(12345*x - 98765*y)*(x^2 + y*z + 7)"), Err("2469*x - 19753*y".into()));
}

#[test]
fn a_high_degree_is_settled_by_the_shape_or_assumed() {
    for h in ["x^100000 - y^99999", "x^1000 + y^1000 + z^1001", "x*y^99999 + z^2 + 1"] {
        assert_eq!(over(1, h), Ok(vec![]), "{h}");
    }
    assert_eq!(
        over(1, "x^600 - y^600"),
        Ok(vec!["For valuation 1, x^600 - y^600 is irreducible over QQ.".into()])
    );
    assert_eq!(verdict(PrimeField::new(5).unwrap(), "x^5000 + y^5"), Err("x^1000 + y".into()));
}

#[test]
fn a_product_is_refused_and_its_factor_divides_it() {
    fn holds<F: Field>(field: F, random: &mut Random) -> bool {
        let ring = PolynomialRing::new(field.clone(), ["x", "y", "z"]).unwrap();
        let root = field.root_of_unity(3).unwrap_or_else(|| field.one());
        let [f, g] = [(); 2].map(|()| {
            let mut term = || {
                let exponents = [3, 2, 2].map(|top| random.below(top) as u32);
                (
                    exponents,
                    field.add(
                        &field.pow(&root, random.below(2) as u64),
                        &field.integer(random.below(9) as i64),
                    ),
                )
            };
            ring.sum_of_terms([term(), term(), term()])
        });
        let is_refused = |h| {
            let factor = ring.parse(&verdict(field.clone(), &ring.format(&h)).unwrap_err()).unwrap();
            let is_proper = (1..h.degree()).contains(&factor.degree());
            is_proper
                && QuotientRing::new(&ring, vec![factor], &unlimited())
                    .unwrap()
                    .reduce(h, &unlimited())
                    .unwrap()
                    .is_zero()
        };
        f.is_constant() || g.is_constant() || {
            let is_decided = verdict(field.clone(), &ring.format(&f)).unwrap_or_default().is_empty();
            is_decided && is_refused(ring.mul(&f, &g)) && is_refused(ring.mul(&f, &f))
        }
    }
    let property: fn(u64) -> bool = |seed| {
        let random = &mut Random::new(seed);
        [2, 3, 32003].iter().all(|&p| holds(PrimeField::new(p).unwrap(), random))
            && [1, 3].iter().all(|&n| holds(CyclotomicField::new(n).unwrap(), random))
    };
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 2)).tests(25).quickcheck(property);
}

#[test]
fn a_quotient_is_proved_a_domain_where_that_is_easy() {
    let assumptions = |relations: &[&str], weights: [i64; 4]| {
        let ring = ring("wxyz");
        let quotient = QuotientRing::new(&ring, ring.parse_all(relations).unwrap(), &unlimited()).unwrap();
        let valuation = StandardValuation::weights(&quotient, &weights, &unlimited()).unwrap();
        Problem::new(&quotient, Vec::new()).with_valuation(valuation).assumptions().len()
    };
    assert_eq!(assumptions(&["y^2 - x^3 - x", "w - x*y"], [-5, -2, -3, 0]), 0);
    assert_eq!(assumptions(&["w*y - x^2", "x*z - y^2", "w*z - x*y"], [0, 1, 2, 3]), 0);
    // The twisted cubic with a line, and two quadrics that are no binomials.
    assert_eq!(assumptions(&["w*y - x^2", "x*z - y^2"], [0, 1, 2, 3]), 2);
    assert_eq!(assumptions(&["w^2 + x^2 + y*z", "w*x + y^2 + z^2"], [0, 0, 0, 0]), 2);
}
