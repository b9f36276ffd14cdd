//! Identities over seeded random polynomials, and the syntax by example.

use muvak_budget::{Budget, Stop};
use muvak_field::{CyclotomicField, Field, Matrix, PrimeField, Random};
use muvak_poly::*;
use quickcheck::{Gen, QuickCheck};

fn check(property: fn(u64) -> bool) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 7)).quickcheck(property);
}

fn sample<F: Field>(ring: &PolynomialRing<F>, random: &mut Random) -> Polynomial<F::Element> {
    let field = ring.field();
    let root = field.root_of_unity(12).unwrap_or_else(|| field.integer(5));
    ring.sum_of_terms((0..random.below(7)).map(|_| {
        let mut exponents = vec![0; ring.variable_count()];
        (0..random.below(6)).for_each(|_| exponents[random.below(ring.variable_count())] += 1);
        let c =
            field.add(&field.pow(&root, random.below(12) as u64), &field.integer(random.below(5) as i64 - 2));
        (exponents, field.div(&c, &field.integer(1 + random.below(3) as i64)).unwrap())
    }))
}

/// With 60 variables, monomials no longer fit one packed word.
fn modular_ring(seed: u64) -> PolynomialRing<PrimeField> {
    PolynomialRing::numbered(PrimeField::new(32003).unwrap(), 'x', [1, 3, 4, 60][seed as usize % 4])
}

#[test]
fn evaluation_respects_sums_products_and_ring_maps() {
    check(|seed| {
        let (ring, mut random) = (modular_ring(seed), Random::new(seed));
        let (field, n) = (ring.field(), ring.variable_count());
        let (f, g) = (sample(&ring, &mut random), sample(&ring, &mut random));
        let images: Vec<_> = (0..n).map(|_| sample(&ring, &mut random)).collect();
        let points = Points::new(*field, seed);
        let point: Vec<u32> = (0..n).map(|i| points.coordinate(3, i)).collect();
        let at = |h: &Polynomial<u32>| ring.evaluate(h, &point);
        let moved: Vec<u32> = images.iter().map(at).collect();
        at(&ring.mul(&f, &g)) == field.mul(&at(&f), &at(&g))
            && at(&ring.sub(&f, &g)) == field.sub(&at(&f), &at(&g))
            && points.evaluate(&f, 1..20)[2] == at(&f)
            && at(&RingMap::new(&ring, images).apply(&f, &Budget::unlimited()).unwrap())
                == ring.evaluate(&f, &moved)
    });
}

#[test]
fn packing_changes_nothing_that_can_be_seen() {
    check(|seed| {
        let (ring, mut random) = (modular_ring(3), Random::new(seed));
        let (f, g) = (sample(&ring, &mut random), sample(&ring, &mut random));
        let (packed, hasher) = (f.clone().packed(), std::hash::RandomState::new());
        let hash = |f: &Polynomial<u32>| std::hash::BuildHasher::hash_one(&hasher, f);
        (packed == f && hash(&packed) == hash(&f) && (packed == g) == (f == g))
            && (packed.degree(), packed.is_homogeneous()) == (f.degree(), f.is_homogeneous())
            && packed.sparse_terms().eq(f.sparse_terms())
            && packed.unpacked().terms().eq(f.terms())
            && ring.parse(&ring.format(&packed)).as_ref() == Ok(&f)
            && ring.mul(&packed, &g) == ring.mul(&f, &g)
    });
}

#[test]
fn shears_agree_with_the_plain_substitution() {
    check(|seed| {
        let (ring, mut random) = (modular_ring(seed % 3), Random::new(seed));
        let (field, n) = (ring.field(), ring.variable_count());
        let f = sample(&ring, &mut random);
        let matrix = Matrix::from_fn(n, n, |_, _| random.below(3) as u32);
        let form = |row: &[u32]| {
            (0..n).fold(ring.zero(), |sum, j| ring.add_multiple(&sum, &row[j], &ring.variable(j)))
        };
        let plain = RingMap::new(&ring, matrix.rows().map(form).collect()).apply(&f, &Budget::unlimited());
        match LinearSubstitution::new(&ring, &matrix) {
            Some(fast) => fast.apply(&f, &Budget::unlimited()) == plain,
            None => matrix.determinant(field) == 0,
        }
    });
}

#[test]
fn printed_polynomials_read_back() {
    check(|seed| {
        let ring = PolynomialRing::new(CyclotomicField::new(60).unwrap(), ["E", "I", "x_1"]).unwrap();
        let f = sample(&ring, &mut Random::new(seed));
        ring.parse(&ring.format(&f)) == Ok(f)
    });
}

#[test]
fn numbers_mean_what_they_say() {
    for zero in [
        "sqrt(2) - E(8) - E(8)^-1",
        "sqrt(-3) - E(3) + E(3)^2",
        "sqrt(3)/2 - cos(pi/6)",
        "sqrt(21)^2 - 21",
        "sqrt(3)*sqrt(7) - sqrt(21)",
        "sqrt(9/8) - 3/4*sqrt(2)",
        "sqrt(0) + sqrt(-1) - I",
        "4*cos(2*pi/5) + 1 - sqrt(5)",
        "cos(2*pi/7) + I*sin(2*pi/7) - E(7)",
        "sin(-pi/2) + cos(0)",
        "0.125 − 2**-3",
        "1.5e2 - 150 + .5 - 5e-1",
        "-2^2 + 4",
        "2^3^2 - 512",
        "E(6) + E(3)^2",
        "1//2 - 0.5 + zeta4 - ii + im - i",
        "zeta_3 + z_3 + zeta(3) + ζ3 + RootOfUnity(3) - 5*E(3)",
        "exp(2*pi*I/5) + Exp[2 Pi I/5] + E^((2*I)/5*Pi) + e^(-8*pi/(5*I^3)) - 4*E(5)",
        "exp(2*pi/(5*I)) - E(5)^4",
        "(-1)^(2/3) - E(3) + 2^(-1/2) - √2/2",
        "(-1 + I Sqrt[3])/2 - E(3) + Cos[Pi/3] - Sin[Pi/6]",
        "2√(3) - sqrt(12) + 2¹⁰ - 1024",
        "EB(5) - (sqrt(5) - 1)/2 + EB(7) - (EI(7) - 1)/2",
        "EC(13) - E(13) - E(13)^5 - E(13)^8 - E(13)^12",
        "EY(8) - sqrt(2) + EM(3) - sqrt(-3) + EL(5) - sqrt(5)",
        "EX(7) - E(7) - E(7)^2 - E(7)^4",
    ] {
        let expression = Expression::parse(zero, &[]).unwrap();
        let field = CyclotomicField::new(expression.conductor()).unwrap();
        let value = expression.evaluate_number(&field).unwrap();
        assert!(field.is_zero(&value), "{zero} is {}", field.format(&value));
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let ring = PolynomialRing::rational(["x", "y"]).unwrap();
    let deep = "(".repeat(10_000);
    for (text, place, cause) in [
        ("2x", "x", "needs `*`"),
        ("x + z", "z", "unknown name"),
        ("x*(y + 1", "(", "never closed"),
        ("x +", "", "the text ends"),
        ("1/(x + 1)", "(x + 1)", "only a number"),
        ("x/(1 - 1)", "(1 - 1)", "division by zero"),
        ("E(3)*x", "E(3)", "does not lie in QQ"),
        ("E(0)", "(0)", "positive integer"),
        ("x^(1/2)", "(1/2)", "must be an integer"),
        ("x^4294967296", "4294967296", "limit"),
        ("(x^1000)^1000", "(x^1000)^1000", "degree is above the limit"),
        ("(9^9999)^9999", "(9^9999)^9999", "bits"),
        ("(x + y + 1)^9999", "(x + y + 1)^9999", "products"),
        ("1e99999999999999999999", "1e99999999999999999999", "limit"),
        ("cos(1)", "(1)", "multiple of `pi`"),
        ("exp(pi)", "(pi)", "multiple of `pi*I`"),
        ("sqrt(10 + 2*sqrt(5))", "(10 + 2*sqrt(5))", "4*sin(2*pi/5)"),
        ("8^(1/3)", "(1/3)", "must be an integer"),
        ("EB(4)", "(4)", "1 modulo 2"),
        ("EX(5)", "(5)", "order 3"),
        ("x2y", "x2y", "`short = 0;`"),
        ("x*i", "i", "imaginary unit"),
        ("x + z_3", "z_3", "unknown name"),
        (&deep, "(", "nesting"),
    ] {
        let error = ring.parse(text).unwrap_err();
        assert_eq!(&text[error.span.clone()], place, "{error}");
        assert!(error.message.contains(cause), "{error}");
    }
}

#[test]
fn indices_may_stand_in_any_brackets() {
    let ring = PolynomialRing::rational(["x_1", "x_2", "p_1_2", "y", "y_2", "zeta1"]).unwrap();
    let plain = ring.parse("x_1^2*x_2 - p_1_2").unwrap();
    for text in ["x[1]^2*x[2] - p[1, 2]", "x(1)²*x(2) - p(1)(2)", "x_{1}^2*x_(2) - p_(1,2)"] {
        assert_eq!(ring.parse(text).unwrap(), plain, "{text}");
    }
    for (text, cause) in [("x[3]", "unknown name `x[3]`"), ("y(2)", "needs `*`"), ("zeta2", "unknown name")] {
        assert!(ring.parse(text).unwrap_err().message.contains(cause), "{text}");
    }
    assert!(Expression::parse("1/2 I", &[]).unwrap_err().message.contains("needs `*`"));
}

#[test]
fn random_text_is_read_or_refused_at_a_place_inside_it() {
    let ring = PolynomialRing::new(CyclotomicField::new(24).unwrap(), ["x", "y"]).unwrap();
    let words: Vec<_> =
        "x y I pi E( sqrt( cos( exp( EB( EM( Sqrt[ [ ] ( ) ) + - * / // ^ ** ² √ 0 1 2 3 12 . e é − 99999 zeta".split(' ').collect();
    let mut random = Random::new(3);
    for _ in 0..30_000 {
        let text: String = (0..random.below(9)).map(|_| words[random.below(words.len())]).collect();
        match ring.parse(&text) {
            Ok(f) => assert!(f.height().is_below(&(muvak_field::BigUint::from(1u8) << 200_000)), "{text}"),
            Err(error) => assert!(text.get(error.span).is_some(), "{text}"),
        }
    }
}

#[test]
fn exponents_never_wrap() {
    let ring = modular_ring(0);
    let high = ring.monomial(&[u32::MAX]);
    assert_eq!(ring.mul_within(&high, &ring.variable(0), &Budget::unlimited()), Err(Stop::Overflow));
}

#[test]
fn the_generated_subgroup_keeps_its_torsion() {
    let grading = Grading::new(AbelianGroup::new([4, 0]).unwrap(), [[0, 2], [2, 2], [0, 6]]).unwrap();
    let generated = grading.by_generated_subgroup().unwrap();
    assert_eq!(generated.group().to_string(), "Z x Z/2");
    assert_ne!(generated.degree_of_monomial(&[1, 0, 0]), generated.degree_of_monomial(&[0, 1, 0]));
    assert_eq!(generated.degree_of_monomial(&[1, 2, 0]), generated.degree_of_monomial(&[0, 0, 1]));
}

#[test]
fn a_power_of_ten_is_never_taken_for_a_variable() {
    let ring = PolynomialRing::rational(["x", "e", "E1"]).unwrap();
    for text in ["x*2e+1", "x^2e-1", "2e3", "1.5e+2*x", "2E1"] {
        assert!(ring.parse(text).unwrap_err().message.contains("ambiguous"), "{text}");
    }
    assert_eq!(ring.parse("2E+1 + 2*e+1"), ring.parse("21 + 2*e"));
}

/// Up to `terms` terms of degree up to `degree`, with coefficients from `number`.
fn long_sample<F: Field>(
    ring: &PolynomialRing<F>,
    (terms, degree): (usize, usize),
    random: &mut Random,
    number: impl Fn(&mut Random) -> F::Element,
) -> Polynomial<F::Element> {
    let term = |_| {
        let mut exponents = vec![0; ring.variable_count()];
        (0..degree - random.below(2)).for_each(|_| exponents[random.below(ring.variable_count())] += 1);
        (exponents, number(random))
    };
    ring.sum_of_terms((0..terms).map(term).collect::<Vec<_>>())
}

#[test]
fn long_polynomials_keep_their_values_under_shears_and_at_many_points() {
    check(|seed| {
        let (field, mut random) = (PrimeField::new(2147483647).unwrap(), Random::new(seed));
        let (n, size) = (1 + random.below(6), (random.below(200), 1 + random.below(9)));
        let ring = PolynomialRing::numbered(field, 'x', n);
        let f = long_sample(&ring, size, &mut random, |random| random.unit(&field));
        let blocks: Vec<usize> = (0..n).map(|_| random.below(1 + seed as usize % 3)).collect();
        let matrix =
            Matrix::from_fn(n, n, |i, j| if blocks[i] == blocks[j] { random.unit(&field) } else { 0 });
        let image = LinearSubstitution::new(&ring, &matrix).unwrap().apply(&f, &Budget::unlimited()).unwrap();
        let (points, range) = (Points::new(field, seed), 3..3 + random.below(150));
        let plain = range.clone().map(|k| {
            let point: Vec<u32> = (0..n).map(|i| points.coordinate(k, i)).collect();
            ring.evaluate(&f, &matrix.transpose().combine_rows(&field, &point))
        });
        plain.eq(points.evaluate(&image, range))
    });
}

#[test]
fn exact_substitution_by_primes_agrees_with_multiplying_out() {
    check(|seed| {
        let (mut random, budget) = (Random::new(seed), Budget::unlimited());
        let field = CyclotomicField::new([1, 3, 8, 15][random.below(4)]).unwrap();
        // The first prime hides some terms, or divides a denominator.
        let prime = i64::from(PrimeField::with_roots_of_unity(field.conductor()).next().unwrap().prime());
        let number = |random: &mut Random| {
            let root = field.power_of_root(field.conductor().into(), random.word() % 30).unwrap();
            let [top, bottom] = [[0, -2, 3, prime], [1, 2, 1, if seed % 4 == 0 { prime } else { 1 }]];
            let fraction =
                field.div(&field.integer(top[random.below(4)]), &field.integer(bottom[random.below(4)]));
            field.mul(&root, &fraction.unwrap())
        };
        let (n, size) = (1 + random.below(3), (random.below(6), 1 + random.below(5)));
        let ring = PolynomialRing::numbered(field.clone(), 'x', n);
        let (f, matrix) = (
            long_sample(&ring, size, &mut random, number),
            Matrix::from_fn(n, n, |_, _| number(&mut random)),
        );
        let form = |row: &[_]| {
            (0..n).fold(ring.zero(), |sum, j| ring.add_multiple(&sum, &row[j], &ring.variable(j)))
        };
        let plain = RingMap::new(&ring, matrix.rows().map(form).collect()).apply(&f, &budget).unwrap();
        matrix.rank(&field) < n || ring.substitute_linearly(&matrix, &[f], &budget) == Ok(vec![plain])
    });
}
