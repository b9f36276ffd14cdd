//! `muvak-groebner`.

use muvak::field::BigInt;
use muvak::groebner::{
    HilbertSeries, Homogenization, Ideal, MonomialIdeal, MonomialOrder, OrderError, StandardBasis,
    TruncatedBasis, kernel,
};
use muvak::poly::{AbelianGroup, Grading, RingMap};
use muvak::{Budget, Matrix, PolynomialRing, PrimeField};

use crate::Checked;

#[test]
fn orderings() -> Checked {
    use MonomialOrder as Order;

    let all = [Order::lex, Order::deglex, Order::degrevlex, Order::neglex, Order::negdegrevlex];
    for (name, order) in ["lex", "deglex", "degrevlex", "neglex", "negdegrevlex"].into_iter().zip(all) {
        let (named, order) = (Order::named(name, 2)?, order(2));
        assert!(Order::NAMES.contains(&name) && named.matrix() == order.matrix());
        assert!(order.variable_count() == 2 && order.is_global() != order.is_local());
    }
    let weights = Matrix::from_rows(2, [[1i64, 5]]);
    assert!(Order::weighted(&weights).compare(&[4, 0], &[0, 1]).is_lt());
    assert_eq!(Order::from_matrix(weights).err(), Some(OrderError::Rank { variables: 2, rank: 1 }));
    assert!(matches!(Order::named("?", 2), Err(OrderError::UnknownName(_))));
    Ok(())
}

#[test]
fn bases_and_operations() -> Checked {
    let (ring, budget) = (PolynomialRing::new(PrimeField::new(101)?, ["x", "y"])?, Budget::unlimited());
    let ideal = |texts: &[&str]| ring.parse_all(texts).map(|generators| Ideal::new(&ring, generators));
    let lex = MonomialOrder::lex(2);
    let points = ideal(&["x*y - 1", "x^2 - y"])?;
    let basis: StandardBasis<PrimeField> = points.standard_basis(&lex, &budget).complete()?;
    assert_eq!(basis.leading_exponents(), [vec![0, 3], vec![1, 0]]);
    assert_eq!(basis.order().leading_term(&basis.elements()[1]), Some((&[1, 0][..], &1)));
    assert!(basis.contains(&basis.ring().parse("y^3 - 1")?, &budget)?);
    assert_eq!(
        basis.normal_forms(&[ring.one()], &budget)?,
        [basis.normal_form(&ring.parse("y^3")?, &budget)?]
    );
    assert_eq!(basis.into_elements().len(), 2);

    let printed = |ideal: Ideal<PrimeField>| -> Vec<String> {
        let basis = ideal.standard_basis(&MonomialOrder::lex(ideal.ring().variable_count()), &budget);
        basis.found().elements().iter().map(|f| ideal.ring().format(f)).collect()
    };
    assert_eq!(points.eliminate(&[0], &budget)?.generators().len(), 1);
    assert_eq!(printed(ideal(&["x"])?.intersect(&ideal(&["y"])?, &budget)?), ["x*y"]);
    assert_eq!(printed(ideal(&["x^2*y"])?.saturate(&ideal(&["x"])?, &budget)?), ["y"]);
    assert_eq!(ideal(&["x", "x*y"])?.minimal_generators(&budget)?, Some(vec![ring.variable(0)]));
    let weights = Matrix::from_rows(2, [[1, 1]]);
    let [first, second] = [Homogenization::Bayer, Homogenization::Saturation]
        .map(|method| points.homogenize(&weights, method, &budget).map(printed));
    assert_eq!(first?, second?);
    let veronese = RingMap::new(&ring, ring.parse_all(["x^2", "x*y", "y^2"])?);
    assert_eq!(kernel(&veronese, &[], &budget)?.generators().len(), 1);
    Ok(())
}

#[test]
fn series_and_truncated_bases() -> Checked {
    let (ring, budget) = (PolynomialRing::new(PrimeField::new(101)?, ["x", "y"])?, Budget::unlimited());
    let (grading, order) = (Grading::new(AbelianGroup::free(1), [[1], [1]])?, MonomialOrder::degrevlex(2));
    let mut monomials = MonomialIdeal::new(2);
    assert!(monomials.insert(&[1, 1]) && monomials.contains(&[2, 1]) && monomials.generators().len() == 1);
    let series = monomials.hilbert_series(&grading, &budget)?;
    assert_eq!(series, HilbertSeries::univariate(vec![1.into(), 1.into()], vec![1]));
    assert_eq!(series.coefficients(3), [1, 2, 2].map(BigInt::from));
    assert!(series.numerator().all(|(degree, _)| degree.len() == 1) && series.denominator().len() == 2);
    let ideal =
        Ideal::new(&ring, ring.parse_all(["x*y"])?).with_hilbert_series(grading.clone(), series.clone());
    assert_eq!(ideal.standard_basis(&order, &budget).complete()?.hilbert_series(&grading, &budget)?, series);

    let mut truncated = TruncatedBasis::new(&ring, &order, &[1, 1]);
    truncated.insert(ring.parse("x*y")?);
    assert!(truncated.complete_to(5, &budget)?);
    assert_eq!(truncated.leading_exponents(), [[1, 1]]);
    assert_eq!(truncated.normal_forms(ideal.generators(), &budget)?, [ring.zero()]);
    assert_eq!(truncated.standard_monomials(3, &budget)?.len(), 2);
    Ok(())
}
