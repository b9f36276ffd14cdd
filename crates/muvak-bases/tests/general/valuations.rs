//! The axiom suite, on the supplied valuations and on one from outside.

use muvak_bases::{
    Algorithm, Budget, CyclotomicField, Field, InitialForm, Matrix, MonomialOrder, PolynomialRing,
    PrimeField, QuotientRing, StandardValuation, Stop, Valuation, check_axioms,
};
use muvak_field::Cyclotomic;

use crate::support::*;

fn supplied_kinds_pass<F: Field>(field: F) {
    let (ring, budget) = (PolynomialRing::new(field, ["x", "y", "z"]).unwrap(), unlimited());
    let parse = |texts: &[&str]| ring.parse_all(texts).unwrap();
    let quotient = |relation| QuotientRing::new(&ring, parse(&[relation]), &budget).unwrap();
    let rows = Matrix::from_rows(3, [[1, 1, 0], [0, -2, 3]]);
    let mut valuations = vec![
        StandardValuation::weights(&ring, &[2, 0, -1], &budget),
        StandardValuation::weights_in(&ring, &rows, Some(&parse(&["x - z", "y + x", "z"])), &budget),
        StandardValuation::weights_in(&ring, &rows, Some(&parse(&["x - 1", "y + x", "z + y + 1"])), &budget),
        StandardValuation::weights(quotient("x*z - y^2"), &[2, 1, 0], &budget),
        StandardValuation::weights(quotient("y^2 - x^3 - x"), &[2, 1, 1], &budget),
        StandardValuation::order_of(quotient("x*z - y^2 - y*z - z^2 - 1"), &parse(&["x - z^2"])[0], &budget),
    ];
    let primes = parse(&["y", "x + y", "x + y + 1", "x*z - y^2", "y^2 - x^3 - x"]);
    valuations.extend(primes.iter().map(|h| StandardValuation::order_of(&ring, h, &budget)));
    let orders = MonomialOrder::NAMES.iter().map(|name| MonomialOrder::named(name, 3).unwrap());
    valuations.extend(orders.map(|order| StandardValuation::leading_term(&ring, &order, &budget)));
    for valuation in valuations {
        let samples = [&primes[..], &parse(&["x - y^2", "x - z", "x - z^2"])].concat();
        assert_eq!(check_axioms(&valuation.unwrap(), &samples, &budget), Ok(()));
    }
}

#[test]
fn the_supplied_kinds_are_valuations() {
    supplied_kinds_pass(CyclotomicField::rationals());
    supplied_kinds_pass(PrimeField::new(2).unwrap());
}

#[test]
fn the_order_of_a_product_is_the_exponent() {
    for h in ["x*z - y^2", "y^2 - x^3 - x", "x + y + 1"] {
        let problem = problem("xyz", &[], &[h]);
        let forms =
            problem.initial_forms(&parse(&problem, &format!("({h})^3*(x + z) + ({h})^5")), &unlimited());
        assert_eq!(forms.unwrap().unwrap()[0].value, [3]);
    }
}

/// The lowest power of the first variable or, wrongly, the highest.
#[derive(Debug)]
struct Power {
    ring: QuotientRing<CyclotomicField>,
    is_lowest: bool,
}

impl Valuation<CyclotomicField> for Power {
    fn ambient(&self) -> &QuotientRing<CyclotomicField> {
        &self.ring
    }

    fn associated_graded(&self) -> &QuotientRing<CyclotomicField> {
        &self.ring
    }

    fn initial_form(&self, f: &Exact, _: &Budget) -> Result<Option<InitialForm<Cyclotomic>>, Stop> {
        let powers = f.terms().map(|(exponents, _)| exponents[0]);
        let power = if self.is_lowest { powers.min() } else { powers.max() };
        Ok(power.map(|power| {
            InitialForm::new(vec![power.into()], f.filter_terms(|exponents| exponents[0] == power))
        }))
    }
}

#[test]
fn a_valuation_from_outside_needs_only_its_initial_forms() {
    let power = |is_lowest| Power { ring: (&ring("xy")).into(), is_lowest };
    assert_eq!(check_axioms(&power(true), &[], &unlimited()), Ok(()));
    assert!(check_axioms(&power(false), &[], &unlimited()).unwrap_err().to_string().contains("of a sum"));
    let degrees = grading(&[0], &[&[2], &[2], &[2]]);
    let problem = problem("xy", &["x^2 + y^2", "x^2 - y^2", "x*y + y^2"], &[])
        .with_grading(degrees)
        .with_valuation(power(true));
    for algorithm in [Algorithm::Graded, Algorithm::Muvak, Algorithm::Khovanskii, Algorithm::Yamagishi] {
        assert_eq!(shape(&solve(&problem, &by(algorithm))), [(2, vec![0]), (2, vec![1]), (2, vec![2])]);
    }
}
