//! Invariant rings, held against plain exact arithmetic.

mod common;

use common::{fixtures, generate, group, permutation_group, read_group, undoubled};
use muvak_field::{BigInt, Cyclotomic, CyclotomicField, Field, Matrix, PrimeField, Random};
use muvak_invariants::{Budget, Generators, InvariantRing, Limits, MatrixGroup, Outcome, Stop};
use muvak_poly::{Degree, Polynomial, PolynomialRing, RingMap};
use quickcheck::{Gen, QuickCheck};

type Ring = PolynomialRing<CyclotomicField>;

fn invariants(group: &MatrixGroup) -> InvariantRing {
    group.invariants(&Budget::unlimited()).unwrap().complete().unwrap()
}

fn semi_invariants(group: &MatrixGroup) -> InvariantRing {
    group.semi_invariants(&Budget::unlimited()).unwrap().complete().unwrap()
}

fn degrees(algebra: &InvariantRing) -> Vec<u64> {
    algebra.generators().iter().map(Polynomial::degree).collect()
}

fn printed(algebra: &InvariantRing) -> Vec<String> {
    algebra.generators().iter().map(|f| algebra.ring().format(f)).collect()
}

fn linear_forms(ring: &Ring, matrix: &Matrix<Cyclotomic>) -> Vec<Polynomial<Cyclotomic>> {
    let form = |row: &[Cyclotomic]| {
        row.iter().enumerate().fold(ring.zero(), |sum, (j, a)| ring.add_multiple(&sum, a, &ring.variable(j)))
    };
    matrix.rows().map(form).collect()
}

/// f(gx), by expanding.
fn act(ring: &Ring, matrix: &Matrix<Cyclotomic>, f: &Polynomial<Cyclotomic>) -> Polynomial<Cyclotomic> {
    RingMap::new(ring, linear_forms(ring, matrix)).apply(f, &Budget::unlimited()).unwrap()
}

/// The group in random coordinates.
fn skew(group: &MatrixGroup, seed: u64) -> MatrixGroup {
    let (field, n, mut random) = (group.field(), group.dimension(), Random::new(seed));
    loop {
        let matrix = Matrix::from_fn(n, n, |_, _| field.integer(random.below(5) as i64 - 2));
        if let Some(inverse) = matrix.inverse(field) {
            let conjugate = |s| matrix.mul(field, s).mul(field, &inverse);
            return MatrixGroup::new(field, group.generators().iter().map(conjugate).collect()).unwrap();
        }
    }
}

/// All degrees of the grading group with this total degree.
fn pieces(algebra: &InvariantRing, total: i64) -> Vec<Degree> {
    let (group, blocks) = (algebra.grading().group(), algebra.blocks().len());
    let mut all = group.torsion_elements();
    for block in 0..blocks {
        let unit: Vec<i64> = (0..group.moduli().len()).map(|i| i64::from(i == block)).collect();
        let unit = group.element(&unit).unwrap();
        all = (0..=total)
            .flat_map(|d| all.iter().map(|start| group.add_multiple(start, d, &unit)).collect::<Vec<_>>())
            .collect();
    }
    all.retain(|degree| degree[..blocks].iter().sum::<i64>() == total);
    all
}

/// The generators are semi-invariant with their stated degrees.
fn check_degrees(group: &MatrixGroup, algebra: &InvariantRing) {
    let budget = Budget::unlimited();
    let images = algebra.to_user_coordinates(algebra.generators(), &budget).unwrap();
    assert_eq!(algebra.from_user_coordinates(&images, &budget).unwrap(), algebra.generators());
    assert!(degrees(algebra).is_sorted());
    for ((f, image), degree) in algebra.generators().iter().zip(&images).zip(algebra.grading().degrees()) {
        let character = group.character_of(algebra.ring(), image, &budget).unwrap().unwrap();
        assert_eq!(degree[algebra.blocks().len()..], character[..]);
        for (block, &expected) in algebra.blocks().iter().zip(degree.iter()) {
            assert!(f.terms().all(|(e, _)| block.iter().map(|&i| i64::from(e[i])).sum::<i64>() == expected));
        }
    }
}

/// Each eigen-coordinate is scaled by the root of unity of its weight.
fn check_valuations(group: &MatrixGroup, algebra: &InvariantRing) {
    let (ring, field) = (algebra.ring(), algebra.ring().field());
    assert_eq!(algebra.valuations().len(), group.junior_classes().count());
    for (place, valuation) in algebra.valuations().iter().enumerate() {
        assert_eq!(group.junior_class_of(field, valuation.element()), Some(place));
        assert_eq!(valuation.weights().iter().sum::<u32>(), valuation.order());
        let forms = linear_forms(ring, &valuation.eigenbasis().inverse(field).unwrap());
        for (z, &a) in
            algebra.to_user_coordinates(&forms, &Budget::unlimited()).unwrap().iter().zip(valuation.weights())
        {
            let root = field.power_of_root(valuation.order().into(), a.into()).unwrap();
            assert_eq!(act(ring, valuation.element(), z), ring.scale(z, &root));
        }
    }
}

/// Up to degree `top`, exact products span as much as the dimensions and the series say.
fn check_generation(algebra: &InvariantRing, top: usize) {
    let (ring, group) = (algebra.ring(), algebra.grading().group());
    let series = algebra.hilbert_series().coefficients(top + 1);
    let mut bases = std::collections::BTreeMap::from([(group.zero(), vec![ring.one()])]);
    for (total, expected) in series.iter().enumerate().skip(1) {
        let pieces = pieces(algebra, total as i64);
        assert_eq!(
            BigInt::from(pieces.iter().map(|piece| algebra.dimension(piece)).sum::<usize>()),
            *expected
        );
        for piece in pieces {
            let mut basis = Vec::new();
            for (f, degree) in algebra.generators().iter().zip(algebra.grading().degrees()) {
                for g in bases.get(&group.sub(&piece, degree)).into_iter().flatten() {
                    let is_new = insert(ring, &mut basis, ring.mul(f, g));
                    assert!(is_new || *degree != piece, "a generator is redundant");
                }
            }
            assert_eq!(basis.len(), algebra.dimension(&piece));
            bases.insert(piece, basis);
        }
    }
}

/// Adds `f` to polynomials with distinct leading monomials, unless they span it.
fn insert(ring: &Ring, basis: &mut Vec<Polynomial<Cyclotomic>>, mut f: Polynomial<Cyclotomic>) -> bool {
    while let Some(g) = basis.iter().find(|g| !f.is_zero() && g.exponents(0) == f.exponents(0)) {
        let factor = ring.field().div(&f.coefficients()[0], &g.coefficients()[0]).unwrap();
        f = ring.add_multiple(&f, &ring.field().neg(&factor), g);
    }
    basis.extend((!f.is_zero()).then(|| f.clone()));
    !f.is_zero()
}

#[test]
fn the_fixtures_have_sound_generators_and_valuations() {
    for path in ["table1", "groups"].into_iter().flat_map(fixtures) {
        let group = read_group(&path);
        let algebra = semi_invariants(&group);
        check_degrees(&group, &algebra);
        check_valuations(&group, &algebra);
        check_generation(&algebra, 7);
    }
}

#[test]
fn larger_groups_have_generators_among_the_degrees_of_their_cox_rings() {
    for path in fixtures("frontier") {
        let text = std::fs::read_to_string(path.with_extension("expected.json")).unwrap();
        let expected: serde_json::Value = serde_json::from_str(&text).unwrap();
        let mut basis: Vec<u64> =
            expected["generators"].as_array().unwrap().iter().map(|g| g[0].as_u64().unwrap()).collect();
        for degree in degrees(&semi_invariants(&read_group(&path))) {
            basis.swap_remove(basis.iter().position(|&d| d == degree).unwrap_or_else(|| panic!("{path:?}")));
        }
    }
}

#[test]
fn classical_invariants_have_their_degrees() {
    assert_eq!(
        printed(&invariants(&permutation_group(&["(1,2)", "(1,2,3)"]))),
        ["x1 + x2 + x3", "x1^2 + x2^2 + x3^2", "x1^3 + x2^3 + x3^3"]
    );
    assert_eq!(degrees(&invariants(&permutation_group(&["(1,2,3)", "(1,2,3,4,5)"]))), [1, 2, 3, 4, 5, 10]);
    let cases: [(&str, &[u64]); 5] = [
        ("G4", &[4, 6]),
        ("G24", &[4, 6, 14]),
        ("E8", &[12, 20, 30]),
        ("A210", &[2, 211, 211]),
        ("1/5(2)", &[5]),
    ];
    for (name, expected) in cases {
        let group = undoubled(name);
        let algebra = invariants(&group);
        assert_eq!(degrees(&algebra), expected, "{name}");
        for (s, f) in group.generators().iter().flat_map(|s| algebra.generators().iter().map(move |f| (s, f)))
        {
            assert_eq!(act(algebra.ring(), s, f), *f);
        }
    }
}

#[test]
fn matrices_act_on_column_vectors() {
    let group = group(&["0, -1; 1, -1"]).unwrap();
    let generators = Generators::new(group.field(), group.generators().to_vec(), &Limits::default()).unwrap();
    assert_eq!(printed(&invariants(&group))[0], "x1^2 - x1*x2 + x2^2");
    assert_eq!(printed(&invariants(&generate(&generators.transpose())))[0], "x1^2 + x1*x2 + x2^2");
}

#[test]
fn the_trivial_group_has_the_polynomial_ring() {
    for (identity, variables) in [("1", &["x1"][..]), ("1, 0; 0, 1", &["x1", "x2"])] {
        let group = group(&[identity]).unwrap();
        assert_eq!(printed(&invariants(&group)), variables);
        assert_eq!(printed(&semi_invariants(&group)), variables);
    }
}

#[test]
fn reducible_groups_split_in_any_coordinates() {
    for path in fixtures("groups") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if ["G4_skew", "G12_skew", "Z4_21_04", "Z4_27_04", "Z4_30_01"].contains(&name) {
            assert_eq!(semi_invariants(&read_group(&path)).blocks(), [[0, 1], [2, 3]], "{name}");
        }
    }
}

#[test]
fn nothing_but_the_coordinates_depends_on_the_coordinates() {
    fn property(seed: u64) -> bool {
        let names = ["G4", "G(3,3,2)", "G(4,2,2)", "G(3,1,2)", "G(1,1,3)", "D5", "1/6(1,2,3)", "1/4(1,1,2)"];
        let plain = MatrixGroup::named(names[Random::new(seed).below(names.len())]).unwrap();
        let group = skew(&plain, seed);
        let (algebra, expected) = (semi_invariants(&group), semi_invariants(&plain));
        check_degrees(&group, &algebra);
        check_valuations(&group, &algebra);
        let weights =
            |group: &MatrixGroup| group.classes().iter().map(|class| class.weights()).collect::<Vec<_>>();
        weights(&group) == weights(&plain)
            && (degrees(&algebra), algebra.blocks().len()) == (degrees(&expected), expected.blocks().len())
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(40).quickcheck(property as fn(u64) -> bool);
}

#[test]
fn orbit_sums_and_reynolds_sums_agree() {
    fn property(seed: u64) -> bool {
        let mut random = Random::new(seed);
        let [a, b, c] = [(); 3].map(|()| random.below(4));
        let cycle = ["0,1,0; 0,0,1; 1,0,0", "0,1,0; -1,0,0; 0,0,1"][random.below(2)];
        let plain = group(&[&format!("I^{a},0,0; 0,I^{b},0; 0,0,I^{c}"), cycle]).unwrap();
        let (by_orbits, by_averages) = (invariants(&plain), invariants(&skew(&plain, seed)));
        check_generation(&by_orbits, 14);
        degrees(&by_orbits) == degrees(&by_averages)
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 2)).tests(12).quickcheck(property as fn(u64) -> bool);
}

#[test]
fn an_unlucky_prime_costs_only_a_retry() {
    let p = PrimeField::with_roots_of_unity(1).next().unwrap().prime();
    // In the first two it divides a denominator. In the others, it moves an echelon form's pivots.
    let texts = [
        format!("0, -{p}; 1/{p}, -1"),
        format!("0, -{p}; 1/{p}, 0"),
        format!("1, 0; {p}, -1"),
        format!("-1, 0; {p}, 1"),
    ];
    for (text, expected) in texts.iter().zip([&[2, 3, 3][..], &[2, 4, 4], &[1, 2], &[1, 2]]) {
        let group = group(&[text]).unwrap();
        let algebra = invariants(&group);
        assert_eq!(degrees(&algebra), expected);
        assert!(algebra.generators().iter().all(|f| act(algebra.ring(), &group.generators()[0], f) == *f));
        check_degrees(&group, &semi_invariants(&group));
    }
}

#[test]
fn a_degree_limit_keeps_the_generators_up_to_it() {
    let group = MatrixGroup::named("E8").unwrap();
    let within = |degree| group.invariants(&Budget::unlimited().with_max_degree(degree)).unwrap();
    let Outcome::Partial(partial) = within(29) else { panic!("a generator of degree 30 is missing") };
    assert_eq!(
        (partial.stop, partial.whole_to_degree, degrees(&partial.found)),
        (Stop::Degree, Some(29), vec![12, 20])
    );
    assert!(within(30).is_complete());
}

#[test]
fn dimensions_are_exact_beyond_a_word_size_prime() {
    let algebra = invariants(&permutation_group(&["(1,2)", "(1,2,3,4,5,6)"]));
    let series = algebra.hilbert_series().coefficients(3001);
    let dimension = |d| algebra.dimension(&algebra.grading().group().element(&[d]).unwrap());
    assert!(dimension(3000) > 1 << 40);
    assert!([3000, 6, 0, 300].into_iter().all(|d| BigInt::from(dimension(d)) == series[d as usize]));
    assert_eq!((dimension(-1), dimension(6)), (0, 11));
}

#[test]
fn only_a_semi_invariant_has_a_character() {
    let group = MatrixGroup::named("D4").unwrap();
    let ring = PolynomialRing::numbered(CyclotomicField::new(3).unwrap(), 'x', 2);
    let character =
        |text: &str| group.character_of(&ring, &ring.parse(text).unwrap(), &Budget::unlimited()).unwrap();
    assert_eq!(character("E(3)*x1^2*x2^2 + 1"), Some(group.character_group().zero()));
    let signs = ["x1*x2", "x1^2 + x2^2", "x1^2 - x2^2"].map(|text| character(text).unwrap());
    assert_eq!(group.character_group().add(&signs[0], &signs[1]), signs[2]);
    // The last one is invariant modulo the first prime.
    let p = PrimeField::with_roots_of_unity(12).next().unwrap().prime();
    for text in ["0", "x1", "x1*x2 + 1", "x1^2 + E(3)*x2^2", &format!("x1^4 + x2^4 + {p}*x1^4")] {
        assert_eq!(character(text), None, "{text}");
    }
}

#[test]
fn derived_invariants_keep_the_coordinates() {
    let group = permutation_group(&["(1,2)", "(1,2,3,4)"]);
    let algebra = group.derived_invariants(&Budget::unlimited()).unwrap().complete().unwrap();
    check_degrees(&group, &algebra);
    let pieces: Vec<_> = algebra.grading().degrees().iter().map(Degree::to_string).collect();
    assert_eq!(pieces, ["(1, 0)", "(2, 0)", "(3, 0)", "(4, 0)", "(6, 1)"]);
    assert_eq!(printed(&algebra)[1], "x1^2 + x2^2 + x3^2 + x4^2");
    assert_eq!(degrees(&algebra), degrees(&semi_invariants(&group)));
}

#[test]
fn the_cox_ring_of_the_quotient_leaves_out_the_characters_of_reflections() {
    let cases = [
        // Sign changes and the cyclic shift: K[x², y², z²], graded by Z/3.
        (group(&["1,0,0; 0,1,0; 0,0,-1", "0,1,0; 0,0,1; 1,0,0"]).unwrap(), vec![2, 2, 2], "Z/3"),
        (group(&["E(4),0; 0,-1"]).unwrap(), vec![1, 2], "Z/2"),
        (undoubled("G4"), vec![4, 6], "0"),
        (permutation_group(&["(1,2,3)", "(1,2)"]), vec![1, 2, 3], "0"),
        (undoubled("D4"), vec![2, 2, 2], "(Z/2)^2"),
    ];
    for (group, expected, classes) in cases {
        let cox = group.quotient_cox_ring(&Budget::unlimited()).unwrap().complete().unwrap();
        assert_eq!((degrees(&cox), group.quotient_class_group().to_string()), (expected, classes.into()));
        assert_eq!(
            &cox.grading().group().moduli()[cox.blocks().len()..],
            group.quotient_class_group().moduli()
        );
        let reflections = group.classes().iter().filter(|class| class.is_reflection());
        for reflection in reflections.map(|class| group.representative(class)) {
            let matrix = reflection.map(|a| cox.ring().field().convert(a, group.field()).unwrap());
            let substitution = muvak_poly::LinearSubstitution::new(cox.ring(), &matrix).unwrap();
            assert!(
                cox.generators()
                    .iter()
                    .all(|f| substitution.apply(f, &Budget::unlimited()).as_ref() == Ok(f))
            );
        }
    }
}

#[test]
fn primitive_groups_get_rational_and_sparse_invariants_in_any_coordinates() {
    let klein =
        read_group(&fixtures("frontier").into_iter().find(|path| path.ends_with("klein_168.toml")).unwrap());
    for plain in [klein, MatrixGroup::named("E8").unwrap(), MatrixGroup::named("E7").unwrap()] {
        let terms =
            |algebra: &InvariantRing| algebra.generators().iter().map(Polynomial::term_count).sum::<usize>();
        let expected = semi_invariants(&plain);
        for group in (0..3).map(|seed| skew(&plain, seed)) {
            let algebra = semi_invariants(&group);
            check_degrees(&group, &algebra);
            check_valuations(&group, &algebra);
            assert_eq!((degrees(&algebra), terms(&algebra)), (degrees(&expected), terms(&expected)));
            assert!(
                algebra.generators().iter().flat_map(Polynomial::coefficients).all(Cyclotomic::is_rational)
            );
        }
    }
}

#[test]
fn a_monomial_subgroup_changes_no_degree() {
    // On the vectors with sum 0, the permutations of the first three of four letters are monomial, up to signs.
    fn property(seed: u64) -> bool {
        let sign = ["1", "-1", "E(3)", "I"][seed as usize % 4];
        let swap = format!("0,{sign},0; {sign},0,0; 0,0,{sign}");
        let plain = group(&[&swap, "-1,-1,-1; 1,0,0; 0,1,0"]).unwrap();
        let skewed = skew(&plain, seed);
        let derived =
            |group: &MatrixGroup| group.derived_invariants(&Budget::unlimited()).unwrap().complete().unwrap();
        check_degrees(&plain, &derived(&plain));
        let algebra = invariants(&plain);
        let is_invariant = |f| plain.generators().iter().all(|s| act(algebra.ring(), s, f) == *f);
        algebra.generators().iter().all(is_invariant)
            && degrees(&algebra) == degrees(&invariants(&skewed))
            && derived(&plain).grading() == derived(&skewed).grading()
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 3)).tests(8).quickcheck(property as fn(u64) -> bool);
}

#[test]
fn a_long_cycle_splits_into_lines() {
    let group = permutation_group(&["(1,2,3,4,5,6,7,8,9,10,11)"]);
    let (algebra, budget) = (semi_invariants(&group), Budget::unlimited());
    assert_eq!((algebra.blocks().len(), degrees(&algebra)), (11, vec![1; 11]));
    check_degrees(&group, &algebra);
    let forms = algebra.to_user_coordinates(algebra.generators(), &budget).unwrap();
    assert_eq!(algebra.from_user_coordinates(&forms, &budget).unwrap(), algebra.generators());
}
