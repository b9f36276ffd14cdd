//! The axiom suite for fields, and identities for what is built on them.

use muvak_field::modular::{Height, Reduction, Setback, Subfield, first_lucky, lift, vanishes};
use muvak_field::*;
use quickcheck::{Gen, QuickCheck};

fn check(property: fn(u64) -> bool) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 5)).quickcheck(property);
}

fn cyclotomic_field(seed: u64) -> CyclotomicField {
    CyclotomicField::new([1, 3, 4, 8, 9, 10, 12, 15, 21, 60][seed as usize % 10]).unwrap()
}

fn sample<F: Field>(field: &F, order: u32, random: &mut Random) -> F::Element {
    let root = field.root_of_unity(order.into()).unwrap();
    (0..random.below(4)).fold(field.zero(), |sum, _| {
        let [top, bottom] = [(); 2].map(|()| field.integer(random.word() as i64 >> random.below(64)));
        let fraction = field.div(&top, &bottom).unwrap_or(top);
        field.add(&sum, &field.mul(&fraction, &field.pow(&root, random.below(order as usize) as u64)))
    })
}

fn axioms_hold<F: Field>(field: &F, order: u32, seed: u64) -> bool {
    let mut random = Random::new(seed);
    let [a, b, c] = [(); 3].map(|()| sample(field, order, &mut random));
    field.mul(&a, &field.add(&b, &c)) == field.add(&field.mul(&b, &a), &field.mul(&c, &a))
        && field.mul(&a, &field.mul(&b, &c)) == field.mul(&field.mul(&a, &b), &c)
        && field.sub(&field.add(&a, &b), &b) == a
        && field.inverse(&a).map_or(field.is_zero(&a), |inverse| field.is_one(&field.mul(&a, &inverse)))
        && field.is_one(&field.pow(&field.root_of_unity(order.into()).unwrap(), order.into()))
}

#[test]
fn field_axioms() {
    check(|seed| axioms_hold(&cyclotomic_field(seed), cyclotomic_field(seed).conductor(), seed));
    check(|seed| {
        axioms_hold(&PrimeField::new([2, 3, 32003, 2147483647][seed as usize % 4]).unwrap(), 2, seed)
    });
}

#[test]
fn primality_agrees_with_trial_division() {
    for n in (0..5000).chain([3_215_031_751, 2_147_483_647, u32::MAX]) {
        assert_eq!(number_theory::is_prime(n), number_theory::factor(n.into()) == [(n.into(), 1)], "{n}");
    }
}

#[test]
fn numbers_move_to_a_larger_field_and_back() {
    check(|seed| {
        let (small, large) = (cyclotomic_field(seed), CyclotomicField::new(2520).unwrap());
        let a = sample(&small, small.conductor(), &mut Random::new(seed));
        let moved = large.convert(&a, &small).unwrap();
        let root = large.root_of_unity(small.conductor().into()).unwrap();
        small.convert(&moved, &large) == Some(a)
            && large.smallest_holding([&moved, &root]) == small
            && small.convert(&large.root_of_unity(72).unwrap(), &large).is_none()
    });
}

#[test]
fn roots_of_unity_print_as_such() {
    let field = CyclotomicField::new(7).unwrap();
    assert_eq!(field.format(&field.power_of_root(7, 6).unwrap()), "E(7)^6");
    assert_eq!(field.format(&field.power_of_root(14, 1).unwrap()), "-E(7)^4");
}

#[test]
fn echelon_forms_agree_with_a_growing_span() {
    check(|seed| {
        let (field, mut random) =
            (PrimeField::new([2, 2147483647][seed as usize % 2]).unwrap(), Random::new(seed));
        let [height, inner, width] = [(); 3].map(|()| random.below(70));
        let mut matrix =
            |h, w| Matrix::from_fn(h, w, |_, _| if random.below(3) == 0 { random.unit(&field) } else { 0 });
        let product = matrix(height, inner).mul(&field, &matrix(inner, width));
        let (echelon, columns, mut span) = (product.echelon(&field), product.transpose(), Span::new(height));
        let independent: Vec<usize> = (0..width).filter(|&j| span.insert(&field, columns.row(j))).collect();
        let square = matrix(inner % 8, inner % 8);
        echelon.pivots() == independent
            && echelon.kernel(&field).mul(&field, &columns).entries().iter().all(|&a| a == 0)
            && square.inverse(&field).map_or(square.determinant(&field) == 0, |inverse| {
                field.mul(&inverse.determinant(&field), &square.determinant(&field)) == 1
                    && inverse.mul(&field, &square) == Matrix::identity(&field, inner % 8)
            })
    });
}

#[test]
fn smith_forms_present_the_quotient() {
    check(|seed| {
        let mut random = Random::new(seed);
        let (height, n) = (random.below(6), 1 + random.below(4));
        let matrix =
            Matrix::from_fn(height, n, |_, _| (random.below(7) as i64 - 3) * [1, 2, 6][random.below(3)]);
        let smith = lattice::smith(&matrix).unwrap();
        // The kernel of Zⁿ → ⊕ Z/dᵢ is the lattice.
        let mut map = smith.images.clone();
        (0..n).for_each(|i| {
            map.push_row(&(0..n).map(|j| smith.diagonal[i] * i64::from(i == j)).collect::<Vec<_>>())
        });
        let kernel = lattice::relations(&map).unwrap().select_columns(&(0..n).collect::<Vec<_>>());
        lattice::hermite(&kernel) == lattice::hermite(&matrix)
            && lattice::hermite(&map) == Ok(Matrix::from_fn(n, n, |i, j| i64::from(i == j)))
            && smith.diagonal.windows(2).all(|d| d[1] == 0 || (d[0] != 0 && d[1] % d[0] == 0))
    });
}

#[test]
fn lifting_recovers_what_was_reduced() {
    check(|seed| {
        let (field, mut random) = (cyclotomic_field(seed), Random::new(seed));
        let real = |a: Cyclotomic| field.add(&a, &field.conjugate(&a, field.conductor() - 1));
        let vector: Vec<_> =
            (0..4).map(|_| sample(&field, field.conductor(), &mut random)).map(real).collect();
        let solve = |reduction: &Reduction, _: &[usize]| {
            Some(vec![vector.iter().map(|a| reduction.apply(a)).collect::<Option<_>>()?])
        };
        let accept = |_, guess: &[Cyclotomic], modulus: &BigUint| {
            Height::of(guess).add(&Height::of(&vector)).is_below(modulus)
        };
        lift(
            &Subfield::generated_by(&field, &vector),
            first_prime(&field).field(),
            1,
            &Budget::unlimited(),
            solve,
            accept,
        ) == Ok(vec![vector.clone()])
    });
}

#[test]
fn a_product_of_the_first_primes_is_not_taken_for_zero() {
    let field = CyclotomicField::rationals();
    let (subfield, budget) = (Subfield::generated_by(&field, []), Budget::unlimited());
    let product =
        field.big_integer(&Reduction::all(&field).take(5).map(|r| BigInt::from(r.field().prime())).product());
    assert_eq!(
        vanishes(&subfield, &Height::of([&product]), &budget, |r| Some(r.apply(&product)? == 0)),
        Ok(false)
    );
}

fn first_prime(field: &CyclotomicField) -> Reduction {
    Reduction::all(field).next().unwrap()
}

/// Lifts one number, with its subfield guessed modulo the first prime.
fn lift_number(field: &CyclotomicField, number: &Cyclotomic) -> Cyclotomic {
    let budget = Budget::unlimited();
    let solve = |reduction: &Reduction, _: &[usize]| Some(vec![vec![reduction.apply(number)?]]);
    let attempt = |first: Reduction| {
        let image = first.apply(number).ok_or(Setback::Unlucky)?;
        let subfield = Subfield::guess(field, |k| first.conjugate(k).apply(number) == Some(image));
        lift(&subfield, first.field(), 1, &budget, solve, |_, guess, _| guess[0] == *number)
    };
    first_lucky(Reduction::all(field), &budget, attempt).unwrap().remove(0).remove(0)
}

#[test]
fn numbers_built_from_the_primes_that_are_taken_are_lifted() {
    let field = CyclotomicField::new(4).unwrap();
    let product = |skipped, count| {
        let primes = Reduction::all(&field).skip(skipped).take(count);
        field.big_integer(&primes.map(|r| BigInt::from(r.field().prime())).product())
    };
    // The first prime is good and a hundred after it are not; or the first primes make the number look rational.
    let i = field.root_of_unity(4).unwrap();
    for number in [field.inverse(&product(1, 100)).unwrap(), field.mul(&i, &product(0, 3))] {
        assert_eq!(lift_number(&field, &number), number);
    }
}

#[test]
fn the_loop_over_primes_polls_the_budget() {
    let (field, budget) = (CyclotomicField::rationals(), Budget::unlimited());
    budget.interrupt(muvak_field::Stop::Interrupted);
    let answer: Result<(), _> = first_lucky(Reduction::all(&field), &budget, |_| Err(Setback::Unlucky));
    assert_eq!(answer, Err(muvak_field::Stop::Interrupted));
}
