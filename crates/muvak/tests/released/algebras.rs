//! `muvak-bases`, with a valuation of the program's own.

use muvak::bases::{
    AbelianGroup, Algorithm, Basis, BasisError, Budget, CyclotomicField, Element, Field, Grading,
    InitialForm, Matrix, MonomialOrder, Options, Outcome, Polynomial, PolynomialRing, PrimeField, Problem,
    QuotientRing, StandardValuation, Stop, Subduction, Valuation, Witness, check_axioms,
};

use crate::Checked;

/// The order of vanishing along the first variable, with only the methods that are required.
#[derive(Debug)]
struct FirstVariable<F: Field>(QuotientRing<F>);

impl<F: Field> Valuation<F> for FirstVariable<F> {
    fn ambient(&self) -> &QuotientRing<F> {
        &self.0
    }

    fn associated_graded(&self) -> &QuotientRing<F> {
        &self.0
    }

    fn initial_form(
        &self,
        f: &Polynomial<F::Element>,
        _: &Budget,
    ) -> Result<Option<InitialForm<F::Element>>, Stop> {
        let lowest = f.terms().map(|(exponents, _)| exponents[0]).min();
        Ok(lowest.map(|k| InitialForm::new(vec![k.into()], f.filter_terms(|exponents| exponents[0] == k))))
    }
}

/// Another valuation behind a box, with every method that may be given.
#[derive(Debug)]
struct Boxed(Box<dyn Valuation<PrimeField>>);

impl Valuation<PrimeField> for Boxed {
    fn ambient(&self) -> &QuotientRing<PrimeField> {
        self.0.ambient()
    }

    fn associated_graded(&self) -> &QuotientRing<PrimeField> {
        self.0.associated_graded()
    }

    fn initial_form(&self, f: &Polynomial<u32>, budget: &Budget) -> Result<Option<InitialForm<u32>>, Stop> {
        self.0.initial_form(f, budget)
    }

    fn rank(&self) -> usize {
        self.0.rank()
    }

    fn respects_degree(&self) -> bool {
        self.0.respects_degree()
    }

    fn expansion(&self, f: &Polynomial<u32>, budget: &Budget) -> Result<Option<Vec<InitialForm<u32>>>, Stop> {
        self.0.expansion(f, budget)
    }

    fn ordering(&self) -> Option<&MonomialOrder> {
        self.0.ordering()
    }
}

fn values<F: Field>(basis: &Basis<F>) -> Vec<Vec<Vec<i64>>> {
    let mut values: Vec<_> = basis.elements.iter().map(|Element { values, .. }| values.clone()).collect();
    values.sort();
    values
}

#[test]
fn own_and_standard_valuations_agree_under_every_algorithm() -> Checked {
    let (ring, budget) = (PolynomialRing::new(PrimeField::new(32003)?, ["x", "y"])?, Budget::unlimited());
    let generators = ring.parse_all(["x^2 + y^2", "x^2 - y^2", "x*y"])?;
    let own = FirstVariable(QuotientRing::from(&ring));
    check_axioms(&own, &generators, &budget)?;
    let (problem, weights) = (Problem::new(&ring, generators), Matrix::from_rows(2, [[1, 0]]));
    let coordinates = ring.parse_all(["x", "x + y"])?;
    let problems = [
        problem.clone().with_valuation(own),
        problem.clone().with_valuation(Boxed(Box::new(StandardValuation::weights(&ring, &[1, 0], &budget)?))),
        problem.clone().with_valuation(StandardValuation::order_of(&ring, &ring.variable(0), &budget)?),
        problem.with_valuation(StandardValuation::weights_in(&ring, &weights, Some(&coordinates), &budget)?),
    ];
    for problem in &problems {
        let basis = problem.basis(&Options::default().with_relations(), &budget)?.complete()?;
        assert_eq!(values(&basis), [[[0]], [[1]], [[2]]]);
        assert_eq!((basis.is_minimal, basis.relations.map(|all| all.len())), (true, Some(1)));
    }
    for algorithm in [Algorithm::Graded, Algorithm::Muvak, Algorithm::Khovanskii, Algorithm::Yamagishi] {
        let basis = problems[2].basis(&Options::default().with_algorithm(algorithm), &budget)?.complete()?;
        assert_eq!((values(&basis).len(), basis.algorithm), (3, algorithm));
    }
    Ok(())
}

#[test]
fn questions_about_a_problem() -> Checked {
    let (ring, budget): (PolynomialRing<CyclotomicField>, _) =
        (PolynomialRing::rational(["x", "y"])?, Budget::unlimited());
    let problem = Problem::new(&ring, ring.parse_all(["x + y", "x - y"])?)
        .with_grading(Grading::new(AbelianGroup::free(1), [[1], [1]])?)
        .with_valuation(StandardValuation::weights(&ring, &[1, 0], &budget)?);
    assert_eq!((problem.generators().len(), problem.grading().degrees().len()), (2, 2));
    assert!(problem.valuations().all(|valuation| valuation.ambient() == problem.ambient()));
    let Witness { valuation, relation, element, .. } = problem.check(&budget)?.ok_or("no witness")?;
    assert_eq!((valuation, problem.symbols().normalize(&relation).term_count()), (0, 2));
    assert!(problem.check_khovanskii(&budget)?.is_some());
    assert!(!problem.is_faithfully_representable(&element, &budget)?);
    assert_eq!(problem.initial_relations(&budget)?[0].len(), 1);
    assert!(problem.homogenized_relations(&budget)?.is_empty());
    assert_eq!(problem.degree(&element, &budget)?.as_deref(), Some(&[1][..]));
    let InitialForm { value, form, .. } = problem.initial_forms(&element, &budget)?.ok_or("zero")?.remove(0);
    assert_eq!((value, form.term_count()), (vec![1], 1));
    let Subduction { expression, remainder, .. } = problem.subduce(&element, &budget)?.complete()?;
    assert!(expression.is_zero() && remainder == element);
    let options = Options::default().keeping_generators().resuming_from(vec![element]);
    let basis = problem.basis(&options, &budget)?.complete()?;
    assert_eq!(
        (&basis.elements[0].polynomial, &basis.elements[0].grading_degree[..]),
        (&problem.generators()[0], &[1][..])
    );
    Ok(())
}

#[test]
fn quotient_rings_limits_and_refusals() -> Checked {
    let (ring, budget) = (PolynomialRing::rational(["x", "y"])?, Budget::unlimited());
    let quotient = QuotientRing::new(&ring, ring.parse_all(["x^2 - y^2"])?, &budget)?;
    assert!(quotient.reduce(quotient.relations()[0].clone(), &budget)?.is_zero());
    let copy = QuotientRing::from(&quotient);
    assert!(copy == quotient && quotient.ring().names() == ring.names());
    assert!(matches!(QuotientRing::new(&ring, vec![ring.one()], &budget), Err(BasisError::ZeroRing)));
    let short = StandardValuation::weights(&ring, &[1], &budget);
    assert!(matches!(short, Err(BasisError::Count { expected: 2, found: 1, what: _ })));

    let lex = StandardValuation::leading_term(&ring, &MonomialOrder::lex(2), &budget)?;
    let endless = Problem::new(&ring, ring.parse_all(["x + y", "x*y", "x*y^2"])?).with_valuation(lex);
    let Outcome::Partial(partial) = endless.basis(&Options::default(), &budget.with_max_degree(5))? else {
        return Err("there is no finite basis".into());
    };
    assert_eq!((partial.stop, partial.found.elements.len()), (Stop::Degree, 5));
    Ok(())
}
