//! The monomials outside a monomial ideal, as a decision diagram.
//!
//! A node asks for the exponent of one variable, and each range of exponents leads to a node for the
//! variables below it. A variable that no node asks for has the exponent 0. Equal nodes are shared.
//!
//! ```text
//!   outside (xy, y²):     y ── 0 ──▶ x ── 0, 1, 2, … ──▶ 1
//!                          └── 1 ─────────────────────▶ 1
//! ```
//!
//! The heaviest Xⱼ are on top and the sᵢ at the bottom. A heavy variable can be multiplied by few
//! others, so what lies below it is small. A Hilbert series is then a sum over the paths.

use std::collections::btree_map::{BTreeMap, Entry};

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_poly::Monomial;
use smallvec::{SmallVec, smallvec};

use super::layout::Layout;
use super::series::{SeriesImage, ValueAtHalf};

/// A sum keeps partial sums of about so many bytes at most.
const MOST_WAITING_BYTES: usize = 1 << 28;
/// The sets of so many ideals are remembered.
const MOST_IDEALS: usize = 1 << 19;

/// A set of monomials in a [`Diagram`]. A node is numbered after those below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Set(u32);

impl Set {
    pub(super) const EMPTY: Self = Self(0);
    const ONE: Self = Self(1);
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Decision {
    level: u32,
    /// Where each range of exponents starts, and its set. The last range has no end.
    edges: SmallVec<[(u32, Set); 3]>,
}

/// A monomial, as its index in [`Diagram::powers`]. 0 is the monomial 1.
type Word = u32;

/// A monomial, as a power of its top variable times the rest.
#[derive(Clone, Copy, Debug, Default)]
struct Power {
    /// A bit for each level that occurs, modulo 128.
    mask: u128,
    level: u32,
    exponent: u32,
    rest: Word,
}

#[derive(Debug)]
pub(super) struct Diagram {
    /// The numbers of the Xⱼ and of the sᵢ.
    counts: [u32; 2],
    nodes: Vec<Decision>,
    sets: HashMap<Decision, Set>,
    powers: Vec<Power>,
    words: HashMap<(u32, u32, Word), Word>,
    /// By the levels and the generators.
    built: HashMap<(Vec<u32>, Vec<Word>), Set>,
}

impl Diagram {
    pub(super) fn new(layout: &Layout) -> Self {
        Self {
            counts: [layout.generator_count() as u32, layout.values.len() as u32],
            nodes: vec![Decision::default(); 2],
            sets: HashMap::new(),
            powers: vec![Power::default()],
            words: HashMap::new(),
            built: HashMap::new(),
        }
    }

    /// The monomials in the variables that are `present` which none of the `generators` divides.
    pub(super) fn outside<'a>(
        &mut self,
        generators: impl IntoIterator<Item = &'a Monomial>,
        present: impl Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<Set, Stop> {
        if self.built.len() > MOST_IDEALS {
            self.built.clear();
        }
        let [k, m] = self.counts;
        let levels: Vec<u32> = (0..k + m).filter(|&level| present(self.variable(level))).collect();
        let mut word = |monomial: &Monomial| {
            let part = |is_s: bool| monomial.factors().filter(move |&(j, _)| (j >= k as usize) == is_s);
            part(true).chain(part(false)).fold(0, |rest, (j, e)| self.word((j as u32 + m) % (k + m), e, rest))
        };
        let generators: Vec<Word> = generators.into_iter().map(&mut word).collect();
        self.build_modulo(&levels, &generators, Vec::new(), budget)
    }

    /// The series of a set times `one`, when the variables have these degrees.
    pub(super) fn sum<S: SeriesImage>(
        &self,
        set: Set,
        one: S,
        degrees: &[S::Step],
        budget: &Budget,
    ) -> Result<S, Stop> {
        self.sum_of_all(&one.zero(), [(set, one)], degrees, budget)
    }

    /// The sum of the series of some sets, each times its own factor.
    pub(super) fn sum_of_all<S: SeriesImage>(
        &self,
        zero: &S,
        sets: impl IntoIterator<Item = (Set, S)>,
        degrees: &[S::Step],
        budget: &Budget,
    ) -> Result<S, Stop> {
        let mut reached = BTreeMap::new();
        for (set, factor) in sets {
            match reached.entry(set) {
                Entry::Vacant(entry) => drop(entry.insert(factor)),
                Entry::Occupied(entry) => entry.into_mut().add(&factor, false),
            }
        }
        self.descend(zero, reached, degrees, budget)
    }

    /// Goes on from the nodes that are `reached`, each with the sum over the paths down to it.
    fn descend<S: SeriesImage>(
        &self,
        zero: &S,
        mut reached: BTreeMap<Set, S>,
        degrees: &[S::Step],
        budget: &Budget,
    ) -> Result<S, Stop> {
        let mut total = zero.clone();
        for step in 0usize.. {
            let Some((set, above)) = reached.pop_last().filter(|(set, _)| *set != Set::EMPTY) else { break };
            if set == Set::ONE {
                total.add(&above, false);
                break;
            }
            if step % 256 == 255 {
                budget.check()?;
            }
            // Low nodes wait longest, and have little below them. So those are finished early when too many wait.
            if step % 2048 == 2047 && reached.values().map(S::bytes).sum::<usize>() > MOST_WAITING_BYTES {
                let middle = *reached.keys().nth(reached.len() / 2).expect("some are waiting");
                let high = reached.split_off(&middle);
                total
                    .add(&self.descend(zero, std::mem::replace(&mut reached, high), degrees, budget)?, false);
            }
            let node = &self.nodes[set.0 as usize];
            let (degree, mut geometric) = (degrees[self.variable(node.level)], None);
            for (index, &(from, below)) in
                node.edges.iter().enumerate().filter(|(_, edge)| edge.1 != Set::EMPTY && !above.is_void())
            {
                let (sum, end) = (
                    reached.entry(below).or_insert_with(|| zero.clone()),
                    node.edges.get(index + 1).map(|edge| edge.0),
                );
                if end == Some(from + 1) {
                    sum.add_shifted(&above, degree, from, false);
                    continue;
                }
                let geometric = geometric.get_or_insert_with(|| above.geometric(degree));
                sum.add_shifted(geometric, degree, from, false);
                end.into_iter().for_each(|end| sum.add_shifted(geometric, degree, end, true));
            }
        }
        Ok(total)
    }

    pub(super) fn value_at_half(
        &self,
        set: Set,
        degrees: &[u64],
        budget: &Budget,
    ) -> Result<ValueAtHalf, Stop> {
        ValueAtHalf::compute(degrees.iter().copied(), |one| self.sum(set, one, degrees, budget))
    }

    fn variable(&self, level: u32) -> usize {
        ((level + self.counts[0]) % (self.counts[0] + self.counts[1])) as usize
    }

    fn word(&mut self, level: u32, exponent: u32, rest: Word) -> Word {
        *self.words.entry((level, exponent, rest)).or_insert_with(|| {
            let mask = self.powers[rest as usize].mask | 1 << (level % 128);
            self.powers.push(Power { mask, level, exponent, rest });
            self.powers.len() as Word - 1
        })
    }

    #[inline]
    fn power(&self, word: Word) -> &Power {
        &self.powers[word as usize]
    }

    /// The factors, from the top one down.
    #[inline]
    fn factors(&self, word: Word) -> impl Iterator<Item = &Power> {
        let words = std::iter::successors(Some(word), |&word| Some(self.power(word).rest));
        words.take_while(|&word| word != 0).map(|word| self.power(word))
    }

    #[inline]
    fn divides(&self, a: Word, b: Word) -> bool {
        let mut rest = self.factors(b);
        let mut has = |own: &Power| {
            rest.find(|other| other.level <= own.level)
                .is_some_and(|other| other.level == own.level && other.exponent >= own.exponent)
        };
        self.power(a).mask & !self.power(b).mask == 0 && self.factors(a).all(&mut has)
    }

    /// The set outside the ideal of `old` and `new`. Variables that are in it are dropped, and so are
    /// the multiples of `new`, so that the same ideal mostly has the same generators.
    fn build_modulo(
        &mut self,
        levels: &[u32],
        old: &[Word],
        mut new: Vec<Word>,
        budget: &Budget,
    ) -> Result<Set, Stop> {
        if new.contains(&0) || old.contains(&0) {
            return Ok(Set::EMPTY);
        }
        let mut is_dropped = vec![false; levels.last().map_or(0, |&top| top as usize + 1)];
        let linear =
            old.iter().chain(&new).map(|&word| self.power(word)).filter(|p| p.rest == 0 && p.exponent == 1);
        linear.for_each(|power| is_dropped[power.level as usize] = true);
        let survives = |word: &Word| self.factors(*word).all(|power| !is_dropped[power.level as usize]);
        new.retain(survives);
        new.sort_unstable();
        new.dedup();
        let is_minimal = |word: &Word| new.iter().all(|&other| other == *word || !self.divides(other, *word));
        let mut generators: Vec<Word> = new.iter().copied().filter(is_minimal).collect();
        let count = generators.len();
        for word in old.iter().copied().filter(survives) {
            if !generators[..count].iter().any(|&other| self.divides(other, word)) {
                generators.push(word);
            }
        }
        generators.sort_by_key(|&word| (self.power(word).level, self.power(word).exponent, word));
        let key = (levels.iter().copied().filter(|&level| !is_dropped[level as usize]).collect(), generators);
        if let Some(&set) = self.built.get(&key) {
            return Ok(set);
        }
        let set = self.build(&key.0, &key.1, budget)?;
        self.built.insert(key, set);
        Ok(set)
    }

    /// Adds one variable after the other, from the bottom up. The generators are sorted by their top power.
    fn build(&mut self, levels: &[u32], generators: &[Word], budget: &Budget) -> Result<Set, Stop> {
        if generators.len() > 16 {
            budget.check()?;
        }
        let (mut set, mut start) = (Set::ONE, 0);
        for (below, &level) in levels.iter().enumerate() {
            let (mut edges, mut end): (SmallVec<[_; 3]>, _) = (smallvec![(0, set)], start);
            while let Some(next) =
                generators.get(end).map(|&word| *self.power(word)).filter(|p| p.level == level)
            {
                let is_alike = |word: &&Word| {
                    (self.power(**word).level, self.power(**word).exponent) == (level, next.exponent)
                };
                end += generators[end..].iter().take_while(is_alike).count();
                let rests = generators[start..end].iter().map(|&word| self.power(word).rest).collect();
                let multiples = self.build_modulo(&levels[..below], &generators[..start], rests, budget)?;
                edges.extend(
                    edges.last().filter(|last| last.1 != multiples).map(|_| (next.exponent, multiples)),
                );
            }
            set = *self.sets.entry(Decision { level, edges }).or_insert_with_key(|node| {
                self.nodes.push(node.clone());
                Set(self.nodes.len() as u32 - 1)
            });
            start = end;
        }
        Ok(set)
    }
}

#[cfg(test)]
mod tests {
    use muvak_field::Random;
    use muvak_groebner::MonomialIdeal;
    use muvak_poly::{AbelianGroup, Grading};
    use quickcheck::{Gen, QuickCheck};

    use super::super::series::LowTerms;
    use super::*;

    fn series_agree_with_pivots(seed: u64) -> bool {
        let (mut random, budget) = (Random::new(seed), Budget::unlimited());
        let degrees: Vec<u64> = (0..6).map(|_| 1 + random.below(4) as u64).collect();
        let grading = |degrees: &[u64]| {
            Grading::new(AbelianGroup::free(1), degrees.iter().map(|&d| [d as i64])).unwrap()
        };
        let (mut plain, mut generators) = (MonomialIdeal::new(6), Vec::new());
        for _ in 0..random.below(9) {
            let exponents: Vec<u32> = (0..6).map(|_| random.below(6).saturating_sub(2) as u32).collect();
            plain.insert(&exponents);
            generators.push(Monomial::from_exponents(&exponents));
        }
        let plain = plain.hilbert_series(&grading(&degrees), &budget).unwrap();
        let mut diagram = Diagram::new(&Layout::new(grading(&degrees[..4]), vec![vec![0; 4]; 2]));
        let set = diagram.outside(&generators, |_| true, &budget).unwrap();
        let mut difference = diagram.sum(set, LowTerms::power(0, 40), &degrees, &budget).unwrap();
        difference.add_shifted(&LowTerms::of(&plain, 40), 0, 0, true);
        let value = diagram.value_at_half(set, &degrees, &budget).unwrap();
        difference.lowest().is_none()
            && value == ValueAtHalf::of(&plain)
            && (set == Set::EMPTY || value.modulo_regular(&[90]) != ValueAtHalf::of(&plain))
    }

    #[test]
    fn series_are_those_of_the_pivot_algorithm() {
        let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(1000, 11)).tests(300);
        check.quickcheck(series_agree_with_pivots as fn(u64) -> bool);
    }
}
