//! Picking independent vectors from a long list, of which most are dependent.

use muvak_budget::{Budget, Stop};

use crate::{Echelon, Field, Matrix, Span};

/// Above this rank, matrix products are faster modulo a prime than elimination by rows.
const LARGE_RANK: usize = 24;
/// So many vectors are reduced at once.
const BLOCK: usize = 128;

/// The indices of the `vectors` that are independent of those before them, but no more than the first `most`.
#[doc(hidden)]
pub fn first_independent<F: Field>(
    field: &F,
    vectors: &[&[F::Element]],
    most: usize,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let width = vectors.first().map_or(0, |vector| vector.len());
    if field.characteristic() > 0 && most > LARGE_RANK {
        by_blocks(field, width, vectors, most, budget)
    } else {
        one_by_one(field, width, vectors, most, budget)
    }
}

fn one_by_one<F: Field>(
    field: &F,
    width: usize,
    vectors: &[&[F::Element]],
    most: usize,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let (mut span, mut taken) = (Span::new(width), Vec::new());
    for (index, vector) in vectors.iter().enumerate() {
        if taken.len() == most {
            break;
        }
        budget.check()?;
        taken.extend(span.insert(field, vector).then_some(index));
    }
    Ok(taken)
}

fn by_blocks<F: Field>(
    field: &F,
    width: usize,
    vectors: &[&[F::Element]],
    most: usize,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let (mut echelon, mut taken, length) = (Echelon::empty(width), Vec::new(), most.min(BLOCK));
    for (block, start) in vectors.chunks(length).zip((0..).step_by(length)) {
        let remainders =
            echelon.remainders(field, &Matrix::from_rows(width, block), 0..block.len(), budget)?;
        let new = remainders.echelon_within(field, budget)?;
        // The pivot columns alone tell which rows are dependent.
        let rows = remainders.select_columns(new.pivots()).transpose().echelon_within(field, budget)?;
        taken.extend(rows.pivots().iter().map(|row| start + row));
        if taken.len() >= most {
            break;
        }
        if new.rank() > 0 {
            echelon = echelon.above(field, &new, budget)?;
        }
    }
    taken.truncate(most);
    Ok(taken)
}

#[cfg(test)]
mod tests {
    use quickcheck::{Gen, QuickCheck};

    use super::*;
    use crate::{PrimeField, Random};

    fn both_ways_agree(seed: u64) -> bool {
        let (mut random, budget) = (Random::new(seed), Budget::unlimited());
        let field = PrimeField::new([2, 3, 2147483647][random.below(3)]).unwrap();
        let [count, width, most, rarity] = [400, 80, 80, 100].map(|end| 1 + random.below(end));
        let matrix =
            Matrix::from_fn(
                count,
                width,
                |_, _| if random.below(rarity) == 0 { random.unit(&field) } else { 0 },
            );
        let vectors: Vec<_> = matrix.rows().collect();
        by_blocks(&field, width, &vectors, most, &budget)
            == one_by_one(&field, width, &vectors, most, &budget)
    }

    #[test]
    fn blocks_take_the_same_vectors_as_single_steps() {
        QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).quickcheck(both_ways_agree as fn(u64) -> bool);
    }
}
