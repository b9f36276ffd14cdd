//! G/\[G,G\] and its characters.
//!
//! The search tree gives each element a word, and so a vector of exponent sums. Each other edge of
//! the Cayley graph is a relation, and by Schreier's lemma there are no further ones.

use hashbrown::HashSet;
use muvak_budget::{Budget, Stop};
use muvak_field::{Matrix, lattice};
use muvak_poly::{AbelianGroup, Degree};
use num_integer::Integer;

use super::cayley::Cayley;

/// G/\[G,G\] as ⊕ Z/dᵢ. The character (cᵢ) takes the value ∏ E(dᵢ)^(cᵢ·aᵢ) at (aᵢ).
#[derive(Clone, Debug)]
pub(crate) struct Abelianization {
    group: AbelianGroup,
    /// Row x is the image of element x.
    images: Matrix<i64>,
    /// Row i holds the exponent sums of an element that maps to the i-th unit vector.
    unit_words: Matrix<i64>,
}

impl Abelianization {
    pub(super) fn new(cayley: &Cayley, budget: &Budget) -> Result<Self, Stop> {
        Self::modulo(cayley, &[], budget)
    }

    /// G/H\[G,G\] in place of G/\[G,G\], for the subgroup H that these elements generate.
    pub(super) fn modulo(cayley: &Cayley, elements: &[usize], budget: &Budget) -> Result<Self, Stop> {
        let words = exponent_sums(cayley);
        let killed = elements.iter().map(|&x| words.row(x));
        let (group, of_generators) = quotient(&extend_lattice(relations(cayley, &words, budget)?, killed)?)?;
        let moduli = group.moduli();
        // A word is shorter than 2^30 and an image is below 2^30.
        let images = Matrix::from_fn(cayley.order(), moduli.len(), |x, i| {
            let sum: i64 = words.row(x).iter().zip(of_generators.rows()).map(|(e, image)| e * image[i]).sum();
            sum % moduli[i] as i64
        });
        let unit_word = |i: usize| {
            let is_unit = |image: &[i64]| image.iter().enumerate().all(|(j, &a)| a == i64::from(i == j));
            words.row(images.rows().position(is_unit).expect("the map is onto"))
        };
        let unit_words = Matrix::from_rows(words.width(), (0..moduli.len()).map(unit_word));
        Ok(Self { group, images, unit_words })
    }

    pub(crate) fn group(&self) -> &AbelianGroup {
        &self.group
    }

    pub(crate) fn order(&self) -> usize {
        self.group.moduli().iter().product::<u64>() as usize
    }

    pub(crate) fn exponent(&self) -> u64 {
        self.group.moduli().last().copied().unwrap_or(1)
    }

    pub(crate) fn image(&self, element: usize) -> &[i64] {
        self.images.row(element)
    }

    /// The order of an element's image.
    pub(crate) fn order_of(&self, element: usize) -> u64 {
        let coordinates = self.image(element).iter().zip(self.group.moduli());
        coordinates.fold(1, |order, (&a, d)| order.lcm(&(d / d.gcd(&(a as u64)))))
    }

    /// The k with χ(`element`) = E(e)ᵏ, for the exponent e. An empty `character` is the trivial one.
    pub(crate) fn value(&self, character: &[i64], element: usize) -> u64 {
        let e = self.exponent();
        let terms = character.iter().zip(self.image(element)).zip(self.group.moduli());
        terms.map(|((c, a), d)| (c * a) as u64 % d * (e / d)).sum::<u64>() % e
    }

    /// The character with the value E(e)ᵏ at each generator, given that there is one.
    pub(super) fn character_with(&self, values: &[u64]) -> Degree {
        let e = self.exponent();
        let coordinate = |(word, d): (&[i64], &u64)| {
            (word.iter().zip(values).map(|(&count, k)| count as u64 * k).sum::<u64>() % e / (e / d)) as i64
        };
        let coordinates: Vec<i64> = self.unit_words.rows().zip(self.group.moduli()).map(coordinate).collect();
        self.group.element(&coordinates).expect("there is one coordinate for each factor")
    }

    /// The group of the characters that are trivial on these elements, up to isomorphism.
    pub(super) fn annihilator(&self, elements: impl Iterator<Item = usize>) -> AbelianGroup {
        let moduli = self.group.moduli();
        let start =
            Matrix::from_fn(moduli.len(), moduli.len(), |i, j| if i == j { moduli[i] as i64 } else { 0 });
        let relations = extend_lattice(start, elements.map(|x| self.image(x)));
        relations.and_then(|relations| quotient(&relations)).expect("the entries are at most the order").0
    }
}

fn exponent_sums(cayley: &Cayley) -> Matrix<i64> {
    let mut words = Matrix::from_fn(cayley.order(), cayley.generator_count(), |_, _| 0);
    for element in 1..cayley.order() {
        let (x, s) = cayley.parent(element);
        (0..words.width()).for_each(|t| words[(element, t)] = words[(x, t)] + i64::from(s == t));
    }
    words
}

fn relations(cayley: &Cayley, words: &Matrix<i64>, budget: &Budget) -> Result<Matrix<i64>, Stop> {
    let mut distinct = HashSet::new();
    let mut relation = vec![0; words.width()];
    for s in 0..words.width() {
        budget.check()?;
        for x in 0..cayley.order() {
            let (word, other) = (words.row(x), words.row(cayley.times(x, s)));
            relation.iter_mut().enumerate().for_each(|(t, a)| *a = word[t] + i64::from(s == t) - other[t]);
            if !distinct.contains(&relation) {
                distinct.insert(relation.clone());
            }
        }
    }
    // The order kills every generator. Saying so first keeps the entries below it.
    let k = words.width();
    let start = Matrix::from_fn(k, k, |i, j| if i == j { cayley.order() as i64 } else { 0 });
    // The Hermite form does not depend on the order in which the table yields its rows.
    lattice::hermite(&extend_lattice(start, distinct.iter().map(Vec::as_slice))?)
}

/// Adds a few rows at a time, since the Hermite form of a very tall matrix is slow.
fn extend_lattice<'a>(
    mut basis: Matrix<i64>,
    rows: impl Iterator<Item = &'a [i64]>,
) -> Result<Matrix<i64>, Stop> {
    for row in rows {
        basis.push_row(row);
        if basis.height() >= basis.width() + 16 {
            basis = lattice::hermite(&basis)?;
        }
    }
    Ok(basis)
}

/// Zⁿ modulo a lattice of full rank, by its invariant factors, and the images of the unit vectors.
fn quotient(relations: &Matrix<i64>) -> Result<(AbelianGroup, Matrix<i64>), Stop> {
    let smith = lattice::smith(relations)?;
    let factors: Vec<usize> = (0..relations.width()).filter(|&i| smith.diagonal[i] > 1).collect();
    let group = AbelianGroup::new(factors.iter().map(|&i| smith.diagonal[i] as u64));
    Ok((group.map_err(|_| Stop::Overflow)?, smith.images.select_columns(&factors)))
}
