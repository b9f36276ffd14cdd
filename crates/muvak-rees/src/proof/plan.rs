//! The sequence in which test (b) takes the valuations. A poor choice costs only time.
//!
//! Two things keep a basis small. One is that most generators are not needed for its valuations. A generator seems
//! *spared* if an earlier one, or a product of two, has its degree and at least its values. The other is that the last
//! two valuations are *akin*, as those of commuting elements are: their values rise and fall together.

use hashbrown::HashMap;
use muvak_poly::Grading;

/// Two valuations are akin from this correlation on.
const KINSHIP: f64 = 0.5;
/// With fewer generators than this, any sequence will do.
const MANY_GENERATORS: usize = 64;

/// A bit for each valuation.
type Valuations = u128;

pub(super) struct Plan {
    /// For each generator, and each monomial that might spare it, the valuations under which that monomial is too low.
    rivals: Vec<Vec<Valuations>>,
    /// For each valuation, the part of its values that the weights do not explain, scaled to the length 1.
    residues: Vec<Vec<f64>>,
}

impl Plan {
    pub(super) fn new(grading: &Grading, values: &[Vec<i64>]) -> Self {
        let is_worth_it = grading.degrees().len() >= MANY_GENERATORS
            && (3..=Valuations::BITS as usize).contains(&values.len());
        if is_worth_it {
            Self::of(grading, values)
        } else {
            Self { rivals: Vec::new(), residues: Vec::new() }
        }
    }

    fn of(grading: &Grading, values: &[Vec<i64>]) -> Self {
        let weights: Vec<f64> = grading.degrees().iter().map(|degree| degree[0] as f64).collect();
        Self {
            rivals: rivals(grading, values),
            residues: values.iter().map(|row| residue(row, &weights)).collect(),
        }
    }

    /// These valuations in a good sequence. It is built from its end, by taking away the one that spares the most.
    pub(super) fn sequence(&self, mut open: Vec<usize>) -> Vec<usize> {
        let mut taken = Vec::new();
        while !open.is_empty() && !self.rivals.is_empty() {
            let without = |i: usize| set_of(open.iter().copied().filter(|&other| other != i));
            // The tests take the valuations that are left alone, and with each later one.
            let score = |&i: &usize| match taken.first() {
                None => self.spared(without(i)) * (1 + usize::from(self.kin(i, &open).is_some())),
                Some(&last) => self.spared(without(i)) + self.spared(without(i) | set_of([last])),
            };
            let kin = if let [last] = taken[..] { self.kin(last, &open) } else { None };
            let next = kin.or_else(|| open.iter().copied().max_by_key(score)).expect("one is open");
            open.retain(|&i| i != next);
            taken.push(next);
        }
        open.into_iter().chain(taken.into_iter().rev()).collect()
    }

    /// Another sequence for these valuations, if one large basis there replaces a far larger one for the last two here.
    pub(super) fn detour(&self, sequence: &[usize]) -> Option<Vec<usize>> {
        let needed =
            |valuations: &[usize]| self.rivals.len() - self.spared(set_of(valuations.iter().copied()));
        let ends_in_kin = |sequence: &[usize]| matches!(*sequence, [.., a, b] if self.kin(b, &[a]).is_some());
        if self.rivals.is_empty() || ends_in_kin(sequence) || needed(sequence) < MANY_GENERATORS {
            return None;
        }
        let other = self.sequence(sequence.to_vec());
        (ends_in_kin(&other) && 2 * needed(&other[..other.len() - 1]) <= needed(sequence)).then_some(other)
    }

    fn spared(&self, set: Valuations) -> usize {
        self.rivals.iter().filter(|own| own.iter().any(|low| low & set == 0)).count()
    }

    /// The closest of the `others` that are akin to one valuation.
    fn kin(&self, own: usize, others: &[usize]) -> Option<usize> {
        let correlations =
            others.iter().filter(|&&i| i != own).map(|&i| (i, dot(&self.residues[own], &self.residues[i])));
        correlations.filter(|&(_, c)| c >= KINSHIP).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(i, _)| i)
    }
}

fn set_of(valuations: impl IntoIterator<Item = usize>) -> Valuations {
    valuations.into_iter().fold(0, |set, i| set | 1 << i)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn residue(values: &[i64], weights: &[f64]) -> Vec<f64> {
    let values: Vec<f64> = values.iter().map(|&value| value as f64).collect();
    let slope = dot(&values, weights) / dot(weights, weights);
    let residue: Vec<f64> =
        values.iter().zip(weights).map(|(value, weight)| value - slope * weight).collect();
    // Values are integers, so anything much shorter is rounding.
    let length = dot(&residue, &residue).sqrt().max(0.01);
    residue.into_iter().map(|part| part / length).collect()
}

fn rivals(grading: &Grading, values: &[Vec<i64>]) -> Vec<Vec<Valuations>> {
    let (degrees, mut by_degree) = (grading.degrees(), HashMap::<_, Vec<usize>>::new());
    degrees.iter().enumerate().for_each(|(j, degree)| by_degree.entry(degree).or_default().push(j));
    let of_generator = |j: usize| {
        let low = |factors: &[usize]| {
            let value = |i: usize| factors.iter().fold(0i64, |sum, &a| sum.saturating_add(values[i][a]));
            set_of((0..values.len()).filter(|&i| value(i) < values[i][j]))
        };
        let mut rivals: Vec<_> =
            by_degree[&degrees[j]].iter().filter(|&&a| a < j).map(|&a| low(&[a])).collect();
        for (a, part) in degrees.iter().enumerate().filter(|(_, part)| 2 * part[0] <= degrees[j][0]) {
            let others = by_degree.get(&grading.group().sub(&degrees[j], part)).into_iter().flatten();
            rivals.extend(others.map(|&b| low(&[a, b])));
        }
        rivals.sort_unstable();
        rivals.dedup();
        rivals
    };
    (0..degrees.len()).map(of_generator).collect()
}

#[cfg(test)]
mod tests {
    use muvak_poly::AbelianGroup;

    use super::*;

    fn plan(weights: &[i64], values: &[&[i64]]) -> Plan {
        let grading = Grading::new(AbelianGroup::free(1), weights.iter().map(|&weight| [weight])).unwrap();
        Plan::of(&grading, &Vec::from_iter(values.iter().map(|row| row.to_vec())))
    }

    #[test]
    fn a_valuation_that_needs_another_generator_comes_last() {
        assert_eq!(
            plan(&[1, 1, 2], &[&[0, 0, 1], &[1, 1, 2], &[1, 0, 0]]).sequence(vec![0, 1, 2]),
            [1, 2, 0]
        );
    }

    #[test]
    fn its_kin_comes_just_before_it() {
        let plan = plan(&[1, 1, 1, 2], &[&[2, 0, 0, 4], &[3, 0, 0, 7], &[0, 1, 0, 0]]);
        assert_eq!(plan.sequence(vec![0, 1, 2]), [2, 0, 1]);
    }

    /// The values are the coordinates of a grid, each once exactly and once roughly.
    #[test]
    fn a_large_test_of_strangers_is_replaced_by_one_of_kin() {
        let row = |value: fn(i64) -> i64| (0..81).map(value).collect::<Vec<_>>();
        let rows = [row(|j| j / 27), row(|j| j / 9), row(|j| j % 9 / 3), row(|j| j % 9)];
        let plan = plan(&[1; 81], &rows.each_ref().map(Vec::as_slice));
        assert_eq!(plan.detour(&[0, 1, 3]), Some(vec![3, 0, 1]));
        assert_eq!(
            [&[3, 0, 1][..], &[1, 3], &[1, 0, 2]].map(|sequence| plan.detour(sequence)),
            [None, None, None]
        );
    }
}
