//! The elements of a Gröbner basis, found by the monomials that they divide or meet.

use muvak_poly::Monomial;
use smallvec::SmallVec;

use super::setting::{CompletionSetting, Terms};
use super::shelves::{Row, Shelves};
use crate::checkpoint::Record;
use crate::interpolation::basis::Relation;
use crate::interpolation::layout::Layout;
use crate::interpolation::trie::{Quotients, Trie};

/// So many powers of a variable beyond the first have a bit in a [`support`].
const COUNTED_POWERS: u32 = 5;

/// The rule `leading` → `rest`.
#[derive(Clone, Debug, Hash)]
pub(super) struct Rule {
    pub(super) leading: Monomial,
    pub(super) rest: Terms,
}

impl Rule {
    /// A relation with its powers of the sᵢ, and with only the terms that are `kept`.
    pub(super) fn of(layout: &Layout, relation: &Relation, kept: impl Fn(&Monomial) -> bool) -> Self {
        let rest = relation.basis.iter().zip(&relation.coefficients).filter(|&(m, &c)| c != 0 && kept(m));
        Self {
            leading: layout.homogenized(&relation.leading, &relation.threshold),
            rest: rest.map(|(m, &c)| (layout.homogenized(m, &relation.threshold), c)).collect(),
        }
    }
}

impl Record for Rule {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.leading.write(bytes);
        self.rest.write(bytes);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Record::read(bytes).map(|(leading, rest)| Self { leading, rest })
    }
}

/// A rule with its rest on a shelf.
pub(super) struct ShelvedRule {
    pub(super) leading: Monomial,
    pub(super) rest: Row,
}

/// An element of the ideal whose leading monomial is not known.
pub(super) struct Form {
    /// One of its monomials.
    pub(super) monomial: Monomial,
    pub(super) row: Row,
}

impl ShelvedRule {
    pub(super) fn is_monomial(&self) -> bool {
        self.rest.columns.is_empty()
    }
}

pub(super) struct Rules {
    pub(super) elements: Vec<ShelvedRule>,
    shelves: Shelves,
    trie: Trie,
    /// For each variable, the elements whose leading monomial is its product with one other, and that one.
    quadrics: Vec<Vec<(u32, u32)>>,
}

/// The earlier leading ideal, divided by the leading monomial of one element. Each generator comes with the element
/// that gives it. Their S-polynomials with the one account for those of all earlier elements (Gebauer and Möller).
pub(super) struct Colon {
    pub(super) element: usize,
    /// The generators that are variables, as most are.
    pub(super) linear: Vec<(u32, u32)>,
    pub(super) others: Vec<(u32, Monomial)>,
}

impl Rules {
    pub(super) fn new(layout: &Layout) -> Self {
        Self {
            elements: Vec::new(),
            shelves: Shelves::default(),
            trie: Trie::new(layout.generator_count()),
            quadrics: vec![Vec::new(); layout.variable_count()],
        }
    }

    pub(super) fn shelves(&self) -> &Shelves {
        &self.shelves
    }

    /// A polynomial that is to be reduced, unless it is 0.
    pub(super) fn shelve_form(&mut self, setting: &CompletionSetting, terms: &Terms) -> Option<Form> {
        Some(Form { monomial: terms.first()?.0.clone(), row: self.shelves.row(setting, terms) })
    }

    pub(super) fn push(&mut self, setting: &CompletionSetting, Rule { leading, rest }: Rule) {
        if let [(a, 1), (b, 1)] = leading.factors().take(3).collect::<SmallVec<[_; 3]>>()[..] {
            let index = self.elements.len() as u32;
            [(a, b), (b, a)].into_iter().for_each(|(a, b)| self.quadrics[a].push((index, b as u32)));
        }
        self.trie.push(&leading, rest.len() as u32);
        self.elements.push(ShelvedRule { leading, rest: self.shelves.row(setting, &rest) });
    }

    pub(super) fn leading(&self) -> impl Iterator<Item = &Monomial> {
        self.elements.iter().map(|element| &element.leading)
    }

    /// The shortest element that applies to the monomial.
    #[inline]
    pub(super) fn divisor(&self, monomial: &Monomial) -> Option<&ShelvedRule> {
        self.trie.divisor(monomial).map(|index| &self.elements[index as usize])
    }

    /// Unless it is to be `whole`, it lacks the leading monomials that are coprime to that of the element.
    ///
    /// Its generators are found from the simplest on, and each power of a variable narrows the search for the others.
    pub(super) fn colon(&self, element: usize, whole: bool) -> Colon {
        let (leading, before) = (&self.elements[element].leading, element as u32);
        let own = leading.to_exponents(self.quadrics.len());
        let (mut limits, mut linear) = (vec![u32::MAX; own.len()], Vec::with_capacity(own.len()));
        for (j, _) in leading.factors() {
            for &(old, i) in self.quadrics[j].iter().take_while(|&&(old, _)| old < before) {
                if own[i as usize] == 0 && std::mem::replace(&mut limits[i as usize], 1) > 1 {
                    linear.push((old, i));
                }
            }
        }
        let mut others = Vec::new();
        for most_variables in [1, usize::MAX] {
            let wanted = Quotients { own: &own, before, coprime: whole, most_variables };
            self.trie.quotients(&wanted, &mut limits, &mut |old, limits| {
                let quotient = self.elements[old as usize].leading.colon(leading);
                match quotient.factors().take(2).collect::<SmallVec<[_; 2]>>()[..] {
                    [(i, e)] if e >= limits[i] => {}
                    [(i, 1)] => {
                        limits[i] = 1;
                        linear.push((old, i as u32));
                    }
                    [(i, e)] => {
                        limits[i] = e;
                        others.push((old, quotient));
                    }
                    _ if most_variables == 1 => {}
                    _ => others.push((old, quotient)),
                }
            });
        }
        others.retain(|(_, quotient)| quotient.factors().all(|(i, _)| limits[i] > 1));
        Colon { element, linear, others: minimal(others) }
    }
}

/// Bits that each multiple has too: one for each variable that occurs, and more as its exponent grows.
#[inline]
fn support(monomial: &Monomial) -> u128 {
    let bits = |(j, e): (usize, u32)| {
        let powers = ((1u64 << (e - 1).min(COUNTED_POWERS)) - 1).rotate_left(j as u32 * COUNTED_POWERS);
        u128::from(powers) << 64 | 1 << (j % 64)
    };
    monomial.factors().fold(0, |mask, factor| mask | bits(factor))
}

/// Those whose monomial is a multiple of no other.
fn minimal(mut candidates: Vec<(u32, Monomial)>) -> Vec<(u32, Monomial)> {
    candidates.sort_by_cached_key(|(_, monomial)| monomial.degree());
    let (mut kept, mut supports) = (Vec::<(u32, Monomial)>::new(), Vec::<u128>::new());
    for (index, monomial) in candidates {
        let own = support(&monomial);
        if kept
            .iter()
            .zip(&supports)
            .all(|((_, smaller), support)| support & !own != 0 || !smaller.divides(&monomial))
        {
            kept.push((index, monomial));
            supports.push(own);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use muvak_field::{PrimeField, Random};
    use muvak_poly::{AbelianGroup, Grading};
    use quickcheck::{Gen, QuickCheck};

    use super::*;
    use crate::interpolation::PieceOrder;

    fn searches_agree_with_scans(seed: u64) -> bool {
        let mut random = Random::new(seed);
        let layout = Layout::new(Grading::new(AbelianGroup::free(1), [[1]; 4]).unwrap(), vec![vec![0; 4]; 2]);
        let order = PieceOrder::default();
        let setting = CompletionSetting::for_relations(PrimeField::new(7).unwrap(), &layout, &order);
        let mut rules = Rules::new(&layout);
        (0..40).all(|_| {
            let new = Monomial::from_exponents(&[(); 6].map(|()| random.below(6).saturating_sub(2) as u32));
            if let Some(divisor) = rules.divisor(&new) {
                return divisor.leading.divides(&new);
            }
            let quotients: Vec<_> = rules.leading().map(|old| old.colon(&new)).collect();
            let is_minimal = |m: &&Monomial| quotients.iter().all(|other| other == *m || !other.divides(m));
            let plain: std::collections::BTreeSet<_> = quotients.iter().filter(is_minimal).cloned().collect();
            rules.push(&setting, Rule { leading: new.clone(), rest: Vec::new() });
            let Colon { linear, others, .. } = rules.colon(quotients.len(), true);
            let linear = linear.into_iter().map(|(old, j)| (old, Monomial::from_factors([(j as usize, 1)])));
            let mut found: Vec<_> = linear.chain(others).collect();
            found.sort_by(|a, b| a.1.cmp(&b.1));
            found.iter().all(|(old, m)| quotients[*old as usize] == *m)
                && found.into_iter().map(|(_, m)| m).eq(plain)
        })
    }

    #[test]
    fn divisors_and_colon_ideals_are_those_of_a_scan() {
        let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(1 << 20, 4)).tests(300);
        check.quickcheck(searches_agree_with_scans as fn(u64) -> bool);
    }
}
