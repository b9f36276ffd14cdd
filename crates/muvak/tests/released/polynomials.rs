//! `muvak-poly`.

use muvak::field::modular::Reduction;
use muvak::poly::{
    AbelianGroup, Degree, Expression, Grading, GradingError, LinearSubstitution, NameError, ParseError,
    Polynomial, PolynomialRing, RingMap,
};
use muvak::{Budget, CyclotomicField, Field, Matrix, PrimeField};

use crate::Checked;

#[test]
fn arithmetic() -> Checked {
    let (ring, budget) = (PolynomialRing::new(PrimeField::new(7)?, ["x", "y"])?, Budget::unlimited());
    let (x, y) = (ring.variable(0), ring.monomial(&[0, 1]));
    let sum = ring.add(&x, &y);
    let square = ring.pow(&sum, 2, &budget)?;
    assert_eq!(
        [ring.mul(&sum, &sum), ring.mul_within(&sum, &sum, &budget)?],
        [square.clone(), square.clone()]
    );
    assert_eq!(ring.format(&square), "x^2 + 2*x*y + y^2");
    assert_eq!((square.variable_count(), square.term_count(), square.degree()), (2, 3, 2u64));
    assert_eq!((square.exponents(1), square.coefficients()), (&[1, 1][..], &[1, 2, 1][..]));
    assert_eq!((square.coefficient(&[1, 1]), square.pad(1, 2).variable_count()), (Some(&2), 5));
    assert_eq!(ring.sum_of_terms(square.terms().rev().map(|(exponents, &c)| (exponents, c))), square);
    assert!(square.is_homogeneous() && square.filter_terms(|exponents| exponents[0] > 2).is_zero());
    assert_eq!(ring.derivative(&square, 0), ring.scale(&sum, &2));
    assert_eq!(ring.sub(&ring.add_multiple(&x, &1, &y), &ring.normalize(&sum)), Polynomial::zero(2));
    assert!(ring.constant(1) == ring.one() && ring.zero().is_constant());
    assert_eq!(ring.evaluate(&square, &[1, 1]), 4);

    let map = RingMap::new(&ring, vec![y.clone(), x.clone()]);
    let swap = LinearSubstitution::new(&ring, &Matrix::from_rows(2, [[0, 1], [1, 0]])).ok_or("singular")?;
    assert_eq!([map.apply(&x, &budget)?, swap.apply(&x, &budget)?], [y.clone(), y]);
    assert_eq!((map.target().names(), map.images().len()), (ring.names(), ring.variable_count()));
    Ok(())
}

#[test]
fn syntax_and_other_fields() -> Checked {
    let ring = PolynomialRing::numbered(CyclotomicField::new(4)?, 'x', 1);
    let expression = Expression::parse("(1 + I)**2*x1 + 0.5 + 1e1", ring.names())?;
    let f = expression.evaluate(&ring)?;
    assert_eq!((expression.conductor(), ring.parse_all(["2*E(4)*x1 + 21/2"])?), (4u64, vec![f.clone()]));
    assert_eq!(Expression::parse("2*cos(pi/3)", &[])?.evaluate_number(ring.field())?, ring.field().one());
    let reduction = Reduction::all(ring.field()).next().ok_or("no prime")?;
    assert_eq!(f.reduce(&reduction), ring.over(*reduction.field()).convert(&f, |a| reduction.apply(a)));
    let Err(ParseError { span, message, .. }) = ring.parse("x1 + z") else { unreachable!() };
    assert!(span == (5..6) && message.contains("`z`"));
    assert_eq!(PolynomialRing::rational(["a", "a"]).err(), Some(NameError::Repeated("a".into())));
    assert!(matches!(PolynomialRing::rational(["1"]), Err(NameError::NotAnIdentifier(_))));
    let _: (usize, u32, u64, u64) =
        (Expression::MAX_NESTING, Expression::MAX_DEGREE, Expression::MAX_BITS, Expression::MAX_PRODUCTS);
    Ok(())
}

#[test]
fn gradings() -> Checked {
    let group = AbelianGroup::free(1).times(&AbelianGroup::new([2])?);
    let a: Degree = group.element(&[1, 3])?;
    assert_eq!((group.moduli(), &a[..], group.sub(&a, &a)), (&[0u64, 2][..], &[1i64, 1][..], group.zero()));
    assert_eq!(group.add(&a, &a), group.add_multiple(&group.zero(), 2, &a));
    assert_eq!(group.element(&[1]), Err(GradingError::Length { expected: 2, found: 1 }));
    let grading = Grading::new(group.clone(), [[1, 1], [1, 0]])?;
    assert_eq!((grading.group(), grading.degree_of_monomial(&[1, 0])), (&group, a.clone()));
    assert_eq!(grading.times(&Grading::trivial(2)).select([0]).degrees(), [a]);
    let f = PolynomialRing::rational(["x", "y"])?.parse("x + y")?;
    assert_eq!((grading.degree_of(&f), grading.homogeneous_parts(&f).len()), (None, 2));
    assert_eq!(grading.relations()?.height(), 1);
    assert_eq!(grading.select([0]).by_generated_subgroup()?.group().to_string(), "Z");
    Ok(())
}
