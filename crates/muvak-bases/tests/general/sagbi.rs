//! The SAGBI engine, against linear algebra from the definition and against the reference cases.

use std::collections::BTreeSet;
use std::time::Duration;

use muvak_bases::{Budget, Options, Outcome, Problem, QuotientRing, StandardValuation, Stop};
use muvak_field::{CyclotomicField, Field, PrimeField, Random};
use muvak_groebner::{Ideal, MonomialOrder};
use muvak_poly::{Polynomial, PolynomialRing};
use quickcheck::{Gen, QuickCheck};

type Polynomials<F> = Vec<Polynomial<<F as Field>::Element>>;

fn sagbi_basis<F: Field>(
    ring: &PolynomialRing<F>,
    relations: &[Polynomial<F::Element>],
    generators: &[Polynomial<F::Element>],
    order: &MonomialOrder,
    budget: &Budget,
) -> Outcome<Polynomials<F>> {
    let ambient = QuotientRing::new(ring, relations.to_vec(), &Budget::unlimited()).unwrap();
    let valuation = StandardValuation::leading_term(&ambient, order, &Budget::unlimited()).unwrap();
    let problem = Problem::new(&ambient, generators.to_vec()).with_valuation(valuation);
    let outcome = problem.basis(&Options::default(), budget).unwrap();
    outcome.map(|basis| basis.elements.into_iter().map(|element| element.polynomial).collect())
}

fn check(property: fn(u64) -> bool) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 7)).quickcheck(property);
}

/// Three terms, of this degree or at most of this degree.
fn sample<F: Field>(
    ring: &PolynomialRing<F>,
    degree: usize,
    is_form: bool,
    random: &mut Random,
) -> Polynomial<F::Element> {
    ring.sum_of_terms((0..3).map(|k| {
        let mut exponents = vec![0; ring.variable_count()];
        let degree = if is_form || k == 0 { degree } else { random.below(degree + 1) };
        (0..degree).for_each(|_| exponents[random.below(ring.variable_count())] += 1);
        (exponents, ring.field().integer(random.below(7) as i64 - 3))
    }))
}

/// All products of the factors whose degrees sum to at most `limit`.
fn products<F: Field>(
    ring: &PolynomialRing<F>,
    factors: &[Polynomial<F::Element>],
    limit: u64,
) -> Polynomials<F> {
    let mut all = vec![ring.one()];
    for factor in factors.iter().filter(|f| !f.is_constant()) {
        let mut k = 0;
        while let Some(product) = all.get(k) {
            all.extend((product.degree() + factor.degree() <= limit).then(|| ring.mul(product, factor)));
            k += 1;
        }
    }
    all
}

fn leading_exponents_of_span<F: Field>(
    ring: &PolynomialRing<F>,
    order: &MonomialOrder,
    vectors: Polynomials<F>,
) -> BTreeSet<Vec<u32>> {
    let mut echelon = std::collections::BTreeMap::<Vec<u32>, Polynomial<F::Element>>::new();
    for mut f in vectors {
        while let Some((exponents, c)) = order.leading_term(&f) {
            let Some(pivot) = echelon.get(exponents) else {
                echelon.insert(exponents.to_vec(), ring.scale(&f, &ring.field().inverse(c).unwrap()));
                break;
            };
            f = ring.add_multiple(&f, &ring.field().neg(c), pivot);
        }
    }
    echelon.into_keys().collect()
}

/// The products of the leading monomials, up to a degree.
fn semigroup<F: Field>(
    ring: &PolynomialRing<F>,
    order: &MonomialOrder,
    basis: &[Polynomial<F::Element>],
    limit: u64,
) -> BTreeSet<Vec<u32>> {
    let leading: Vec<_> = basis.iter().map(|f| ring.monomial(order.leading_term(f).unwrap().0)).collect();
    products(ring, &leading, limit).iter().map(|monomial| monomial.exponents(0).to_vec()).collect()
}

/// No term of an element is a product of the other elements' leading monomials.
fn is_reduced<F: Field>(
    ring: &PolynomialRing<F>,
    order: &MonomialOrder,
    basis: &[Polynomial<F::Element>],
) -> bool {
    basis.iter().enumerate().all(|(k, f)| {
        let others = semigroup(ring, order, &[&basis[..k], &basis[k + 1..]].concat(), f.degree());
        f.terms().all(|(exponents, _)| !others.contains(exponents)) && *f == ring.normalize(f)
    })
}

fn graded_case_agrees<F: Field>(field: F, seed: u64) -> bool {
    const LIMIT: u64 = 7;
    let (ring, mut random, budget) =
        (PolynomialRing::numbered(field, 'x', 3), Random::new(seed), Budget::unlimited());
    let order = MonomialOrder::named(MonomialOrder::NAMES[random.below(3)], 3).unwrap();
    let relations: Vec<_> =
        (0..random.below(4).saturating_sub(1)).map(|k| sample(&ring, 2 + k, true, &mut random)).collect();
    let generators: Vec<_> =
        [1, 2, 2, 3].iter().map(|&d| sample(&ring, d + random.below(2), true, &mut random)).collect();
    let outcome =
        sagbi_basis(&ring, &relations, &generators, &order, &budget.clone().with_max_degree(LIMIT as u32));
    let top = if outcome.is_complete() { LIMIT + 2 } else { LIMIT };
    let quotient = Ideal::new(&ring, relations).standard_basis(&order, &budget).complete().unwrap();
    let span = |vectors: Polynomials<F>| {
        leading_exponents_of_span(&ring, &order, quotient.normal_forms(&vectors, &budget).unwrap())
    };
    let mut found = semigroup(&ring, &order, outcome.found(), top);
    found.retain(|m| quotient.leading_exponents().iter().all(|lead| lead.iter().zip(m).any(|(a, b)| a > b)));
    found == span([products(&ring, &generators, top), outcome.found().clone()].concat())
        && found == span(products(&ring, &generators, top))
        && is_reduced(&ring, &order, outcome.found())
}

#[test]
fn graded_bases_agree_with_linear_algebra() {
    check(|seed| graded_case_agrees(PrimeField::new([2, 32003][seed as usize % 2]).unwrap(), seed));
    check(|seed| graded_case_agrees(CyclotomicField::rationals(), seed));
}

/// A subalgebra of K[t] has a finite basis, which does not depend on its generators.
#[test]
fn ungraded_bases_hold_every_leading_monomial_and_are_canonical() {
    check(|seed| {
        let (ring, mut random) =
            (PolynomialRing::numbered(PrimeField::new(101).unwrap(), 't', 1), Random::new(seed));
        let (order, budget) = (MonomialOrder::lex(1), Budget::unlimited());
        let generators: Vec<_> =
            (0..2 + seed % 2).map(|_| sample(&ring, 4 + random.below(9), false, &mut random)).collect();
        let basis_of =
            |generators: &[_]| sagbi_basis(&ring, &[], generators, &order, &budget).complete().unwrap();
        let (basis, mut mixed) = (basis_of(&generators), generators.clone());
        mixed[0] = ring.add(&mixed[0], &ring.mul(&mixed[1], &mixed[1]));
        let expected = leading_exponents_of_span(&ring, &order, products(&ring, &generators, 90));
        expected.is_subset(&semigroup(&ring, &order, &basis, 90))
            && semigroup(&ring, &order, &basis, 15).is_subset(&expected)
            && is_reduced(&ring, &order, &basis)
            && basis == basis_of(&mixed)
    });
}

fn rational(relations: &[&str], generators: &[&str], budget: &Budget) -> Outcome<Vec<String>> {
    let ring = PolynomialRing::rational(["x", "y"]).unwrap();
    let (relations, generators) = (ring.parse_all(relations).unwrap(), ring.parse_all(generators).unwrap());
    sagbi_basis(&ring, &relations, &generators, &MonomialOrder::lex(2), budget)
        .map(|basis| basis.iter().map(|f| ring.format(f)).collect())
}

#[test]
fn awkward_generators() {
    let basis =
        |relations, generators| rational(relations, generators, &Budget::unlimited()).complete().unwrap();
    assert_eq!(basis(&[], &["0", "x^2 + y^2", "5", "2*x + 2*y + 1", "x + y"]), ["x + y", "x*y"]);
    assert_eq!(basis(&[], &["x + y^3", "x + y^3 + y^2", "y^3"]), ["x", "y^2", "y^3"]);
    assert_eq!(basis(&[], &["x^300 + y", "x^90000", "y"]), ["y", "x^300"]);
    assert_eq!(basis(&["x^2", "x*y"], &["x + y"]), ["x + y", "y^2", "y^3"]);
    assert!(basis(&[], &[]).is_empty());
}

#[test]
fn limits_stop_an_infinite_basis_and_spare_a_finite_one() {
    let infinite = ["x + y", "x*y", "x*y^2"];
    let Outcome::Partial(part) = rational(&[], &infinite, &Budget::unlimited().with_max_degree(4)) else {
        panic!()
    };
    assert_eq!((part.found.len(), part.stop, part.whole_to_degree), (4, Stop::Degree, Some(4)));
    let Outcome::Partial(part) =
        rational(&[], &infinite, &Budget::unlimited().with_time_limit(Duration::from_millis(30)))
    else {
        panic!()
    };
    assert!(part.stop == Stop::Time && part.found.len() as u32 >= part.whole_to_degree.unwrap_or(0));
    assert!(rational(&[], &["x^2", "x^3", "y"], &Budget::unlimited().with_max_degree(3)).is_complete());
    // The degree falls from 36 to 33, so nothing can be promised before the end.
    let curve = rational(&[], &["x^8 + x^2", "x^12 + x^3 + x"], &Budget::unlimited().with_max_degree(20));
    assert!(
        matches!(curve, Outcome::Partial(part) if part.found.len() == 3 && part.whole_to_degree == Some(20))
    );
}

fn reference<F: Field>(field: F, case: &toml::Table, budget: &Budget) -> (Vec<Vec<u32>>, bool) {
    let strings = |key: &str| {
        case.get(key).into_iter().flat_map(|list| list.as_array().unwrap()).map(|text| text.as_str().unwrap())
    };
    let ring = PolynomialRing::new(field, strings("variables")).unwrap();
    let order =
        MonomialOrder::named(case["valuations"][0]["ordering"].as_str().unwrap(), ring.variable_count())
            .unwrap();
    let [relations, generators] =
        ["relations", "generators"].map(|key| ring.parse_all(strings(key)).unwrap());
    let outcome = sagbi_basis(&ring, &relations, &generators, &order, budget);
    let mut leading: Vec<_> =
        outcome.found().iter().map(|f| order.leading_term(f).unwrap().0.to_vec()).collect();
    leading.sort();
    (leading, outcome.is_complete())
}

#[test]
fn the_reference_cases() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/sagbi")).unwrap();
    let paths: Vec<_> = files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().is_some_and(|e| e == "toml"))
        .collect();
    assert!(!paths.is_empty());
    for path in paths {
        let case: toml::Table = std::fs::read_to_string(&path).unwrap().parse().unwrap();
        let expected: serde_json::Value =
            serde_json::from_str(&std::fs::read_to_string(path.with_extension("expected.json")).unwrap())
                .unwrap();
        let budget = expected["max_degree"]
            .as_u64()
            .map_or_else(Budget::unlimited, |d| Budget::unlimited().with_max_degree(d as u32));
        let (leading, complete) =
            match case["field"].as_str().unwrap().trim_matches(|c: char| !c.is_ascii_digit()).parse() {
                Ok(prime) => reference(PrimeField::new(prime).unwrap(), &case, &budget),
                Err(_) => reference(CyclotomicField::rationals(), &case, &budget),
            };
        assert_eq!(serde_json::json!(leading), expected["leading_exponents"], "{path:?}");
        assert!(expected["complete"].as_bool().is_none_or(|wanted| wanted == complete), "{path:?}");
    }
}
