//! The descent through the flags, against listing every vector.

use muvak_field::{PrimeField, Random};
use quickcheck::{Gen, QuickCheck};

use super::*;

/// Over GF(2) all vectors can be listed, and flags often meet specially.
fn search_agrees_with_listing_every_subspace(seed: u64) -> bool {
    let (field, mut random, budget) = (PrimeField::new(2).unwrap(), Random::new(seed), Budget::unlimited());
    let (n, count) = (1 + random.below(4), random.below(5));
    let mut flag = || loop {
        let mut values: Vec<usize> = (0..2 * n).map(|_| random.below(4)).collect();
        values.sort_unstable();
        let expansion = Matrix::from_fn(n, 2 * n, |_, _| random.below(2) as u32);
        if let Some(flag) = Flag::from_expansion(&field, &expansion, &values, &budget).unwrap() {
            return flag;
        }
    };
    let flags: Vec<_> = (0..count).map(|_| flag()).collect();
    // An element's coordinates are the sums of its first entries, and then 0.
    let axes = Matrix::from_fn(n, n + 1, |i, j| u32::from(i <= j && j < n));
    let element = |bits: usize| {
        let vector: Vec<u32> = (0..n).map(|i| (bits >> i & 1) as u32).collect();
        let level = |flag: &Flag<u32, usize>| {
            let first = flag.functionals.combine_rows(&field, &vector).iter().position(|&a| a != 0).unwrap();
            flag.level(&flag.values[first]).unwrap()
        };
        Vector { levels: flags.iter().map(level).collect(), coordinates: axes.combine_rows(&field, &vector) }
    };
    let products: Vec<_> = (0..random.below(5)).map(|_| element(1 + random.below((1 << n) - 1))).collect();
    let findings =
        search_piece(&field, &axes, &flags, &products, &Matrix::with_width(n + 1), &budget).unwrap();
    let needed = || {
        products.iter().zip(&findings.needed).filter(|(_, is_needed)| **is_needed).map(|(product, _)| product)
    };
    let generators = |skipped| {
        findings.generators.iter().enumerate().filter(move |(j, _)| Some(*j) != skipped).map(|(_, (g, _))| g)
    };
    let is_faithful = |target: &Vector<u32>, parts: Vec<&Vector<u32>>| {
        let mut span = Span::new(n + 1);
        for part in parts.iter().filter(|part| part.levels.iter().zip(&target.levels).all(|(a, b)| a >= b)) {
            span.insert(&field, &part.coordinates);
        }
        span.contains(&field, &target.coordinates)
    };
    (1..1 << n).all(|bits| is_faithful(&element(bits), needed().chain(generators(None)).collect()))
        && generators(None)
            .enumerate()
            .all(|(j, g)| !is_faithful(g, products.iter().chain(generators(Some(j))).collect()))
}

#[test]
fn the_generators_found_suffice_and_none_is_redundant() {
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(100, 3)).tests(2000);
    check.quickcheck(search_agrees_with_listing_every_subspace as fn(u64) -> bool);
}
