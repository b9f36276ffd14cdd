//! Ranks by elimination against the plain method: the rank is below r where all r-minors vanish.

use muvak_budget::Budget;
use muvak_field::{CyclotomicField, Field, Random};

use super::rows::{Entry, Row};
use super::{blocks, least_rank_of_blocks};
use crate::locus::{Arithmetic, Function, Locus, Monomial, Sum};
use crate::ring::Factor;

const ROWS: usize = 8;
const COLUMNS: usize = 3;

/// A sum of terms c·xⁱ·yʲ.
fn function(arithmetic: Arithmetic, terms: &[(i64, u32, u32)]) -> Function {
    let monomial =
        |i, j| Monomial::new((0..).zip([i, j]).map(|(variable, exponent)| Factor { variable, exponent }));
    arithmetic
        .sum(terms.iter().map(|&(c, i, j)| (monomial(i, j).unwrap(), arithmetic.field.integer(c))))
        .unwrap()
}

fn determinant(arithmetic: Arithmetic, rows: &[&Vec<Function>], columns: &[usize]) -> Function {
    let Some((first, rest)) = rows.split_first() else { return arithmetic.one() };
    let mut sum = Sum::default();
    for (place, &column) in columns.iter().enumerate() {
        let minor = determinant(arithmetic, rest, &[&columns[..place], &columns[place + 1..]].concat());
        let signed = arithmetic.scaled(&first[column], &arithmetic.field.integer(1 - 2 * (place as i64 % 2)));
        arithmetic.add_product(&mut sum, &signed, &minor).unwrap();
    }
    arithmetic.reduce(sum, &[]).unwrap()
}

fn plain_least_rank(locus: &Locus, matrix: &[Vec<Function>]) -> usize {
    let subsets = |of: usize, size: usize| {
        let sets = (0u32..1 << of).filter(move |set| set.count_ones() as usize == size);
        sets.map(move |set| (0..of).filter(|i| set >> i & 1 == 1).collect::<Vec<_>>())
    };
    let is_reached = |&size: &usize| {
        let (mut minors, mut evaluator) = (Vec::new(), locus.evaluator());
        for rows in subsets(matrix.len(), size) {
            let rows: Vec<_> = rows.iter().map(|&i| &matrix[i]).collect();
            let all = subsets(COLUMNS, size).map(|columns| determinant(locus.arithmetic, &rows, &columns));
            minors.extend(all.map(|minor| evaluator.normal_form(&minor).unwrap()));
        }
        locus.cut(minors).unwrap().is_none_or(|zeros| zeros.dimension().unwrap().is_none())
    };
    (1..=COLUMNS).take_while(is_reached).count()
}

#[test]
fn the_least_rank_agrees_with_all_minors() {
    let (field, budget) = (CyclotomicField::rationals(), Budget::unlimited());
    let arithmetic = Arithmetic { field: &field, budget: &budget };
    let pool: [&[(i64, u32, u32)]; 8] = [
        &[(1, 2, 0), (1, 0, 2), (-2, 0, 0)],
        &[(1, 2, 0), (-1, 0, 0)],
        &[(1, 1, 0), (-1, 0, 1)],
        &[(1, 1, 0), (-1, 0, 0)],
        &[(1, 1, 0), (1, 0, 0)],
        &[(1, 1, 1), (1, 1, 0)],
        &[(1, 1, 0)],
        &[(2, 0, 1)],
    ];
    let pool = pool.map(|terms| function(arithmetic, terms));
    let mut torus = Locus::space(arithmetic, vec![0, 1]);
    [0, 1].into_iter().for_each(|x| torus.invert(&torus.coordinate(x)));
    let (mut random, mut seen) = (Random::new(11), [0; COLUMNS + 1]);
    for round in 0..600 {
        // The torus, a conic, two lines, or four points.
        let equations = [0..0, 0..1, 1..2, 0..2][round % 4].clone();
        let locus = torus.cut(pool[equations].to_vec()).unwrap().unwrap();
        let (height, choices) = (1 + random.below(ROWS), 6 + random.below(3));
        let mut entry =
            |_| if random.below(5) < 2 { Function::default() } else { pool[random.below(choices)].clone() };
        let matrix: Vec<Vec<Function>> =
            (0..height).map(|_| (0..COLUMNS).map(&mut entry).collect()).collect();
        let sparse = |(column, value): (u32, &Function)| Entry {
            column,
            value: value.clone(),
            is_unit: value.term_count() == 1,
        };
        let rows: Vec<Row> = matrix.iter().map(|row| (0..).zip(row).map(sparse).collect()).collect();
        let found = least_rank_of_blocks(&torus, blocks(rows, COLUMNS), COLUMNS, || Ok(Some(locus.clone())));
        let expected = plain_least_rank(&locus, &matrix);
        assert_eq!(found, Ok(expected), "{matrix:?}");
        seen[expected] += 1;
    }
    assert!(seen.iter().all(|&times| times > 20), "{seen:?}");
}
