//! A finite matrix group as tables of indices.
//!
//! The rows of the elements lie in the orbits of the basis rows, which the generators permute. So
//! an element is n indices, and a product with a generator is n look-ups.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};

/// The orbits of the basis rows under multiplication from the right.
#[derive(Clone, Debug)]
pub(super) struct Orbits<E> {
    points: Vec<Arc<[E]>>,
    index: HashMap<Arc<[E]>, u32>,
    /// The rows of the identity.
    basis: Vec<u32>,
    /// For each generator, the image of each point.
    images: Vec<Vec<u32>>,
}

impl<E: Clone + Eq + Hash> Orbits<E> {
    /// The orbits, unless one has more than `limit` points.
    pub(super) fn new<F: Field<Element = E>>(
        field: &F,
        dimension: usize,
        generators: &[&Matrix<E>],
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let images = vec![Vec::new(); generators.len()];
        let mut orbits = Self { points: Vec::new(), index: HashMap::new(), basis: Vec::new(), images };
        for row in Matrix::identity(field, dimension).rows() {
            let start = orbits.points.len();
            let point = orbits.insert(row)?;
            orbits.basis.push(point);
            let mut next = start;
            while next < orbits.points.len() {
                budget.check()?;
                for (s, generator) in generators.iter().enumerate() {
                    let image = orbits.insert(&generator.combine_rows(field, &orbits.points[next]))?;
                    orbits.images[s].push(image);
                }
                if orbits.points.len() - start > limit {
                    return Ok(None);
                }
                next += 1;
            }
        }
        Ok(Some(orbits))
    }

    fn insert(&mut self, point: &[E]) -> Result<u32, Stop> {
        if let Some(&known) = self.index.get(point) {
            return Ok(known);
        }
        let new = u32::try_from(self.points.len()).map_err(|_| Stop::Overflow)?;
        self.points.push(point.into());
        self.index.insert(self.points[new as usize].clone(), new);
        Ok(new)
    }
}

/// The matrix of each element.
#[derive(Clone, Debug)]
pub(super) struct Elements<E> {
    orbits: Orbits<E>,
    /// The points that are the rows, element after element.
    rows: Vec<u32>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl<E: Clone + Eq + Hash> Elements<E> {
    /// Lists the group breadth first, unless it has more than `limit` elements. Needs `limit` < 2^31.
    pub(super) fn enumerate(
        orbits: Orbits<E>,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<(Self, Cayley)>, Stop> {
        let mut product = orbits.basis.clone();
        let mut cayley = Cayley { right: vec![Vec::new(); orbits.images.len()], tree: vec![(0, 0)] };
        let mut elements =
            Self { orbits, rows: Vec::new(), table: HashTable::new(), hasher: Default::default() };
        elements.push(&product);
        let mut next = 0;
        while next < cayley.order() {
            if next % 256 == 0 {
                budget.check()?;
            }
            for (s, right) in cayley.right.iter_mut().enumerate() {
                let images = &elements.orbits.images[s];
                product
                    .iter_mut()
                    .zip(elements.rows_of(next))
                    .for_each(|(to, &row)| *to = images[row as usize]);
                right.push(elements.find(&product).unwrap_or_else(|| {
                    cayley.tree.push((next as u32, s as u32));
                    elements.push(&product)
                }));
            }
            if cayley.order() > limit {
                return Ok(None);
            }
            next += 1;
        }
        Ok(Some((elements, cayley)))
    }

    fn rows_of(&self, element: usize) -> &[u32] {
        let n = self.orbits.basis.len();
        &self.rows[element * n..][..n]
    }

    fn find(&self, rows: &[u32]) -> Option<u32> {
        self.table.find(self.hasher.hash_one(rows), |&x| self.rows_of(x as usize) == rows).copied()
    }

    fn push(&mut self, rows: &[u32]) -> u32 {
        let (n, new) = (rows.len(), self.table.len() as u32);
        self.rows.extend_from_slice(rows);
        let hash = |&x: &u32| self.hasher.hash_one(&self.rows[x as usize * n..][..n]);
        self.table.insert_unique(hash(&new), new, hash);
        new
    }

    pub(super) fn matrix(&self, element: usize) -> Matrix<E> {
        let rows = self.rows_of(element);
        Matrix::from_rows(rows.len(), rows.iter().map(|&row| &self.orbits.points[row as usize]))
    }

    /// The element with this matrix, if there is one.
    pub(super) fn position(&self, matrix: &Matrix<E>) -> Option<usize> {
        let rows: Vec<u32> =
            matrix.rows().map(|row| self.orbits.index.get(row).copied()).collect::<Option<_>>()?;
        self.find(&rows).map(|x| x as usize)
    }
}

/// The Cayley graph. Element 0 is the identity, and the numbering depends on no coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Cayley {
    /// For each generator s, the map x ↦ x·s.
    right: Vec<Vec<u32>>,
    /// Each element but the identity as x·s, for an earlier x.
    tree: Vec<(u32, u32)>,
}

impl Cayley {
    pub(crate) fn order(&self) -> usize {
        self.tree.len()
    }

    pub(crate) fn generator_count(&self) -> usize {
        self.right.len()
    }

    /// x·s.
    pub(crate) fn times(&self, x: usize, s: usize) -> usize {
        self.right[s][x] as usize
    }

    /// The (x, s) with `element` = x·s in the search tree. Needs `element` ≠ 0.
    pub(super) fn parent(&self, element: usize) -> (usize, usize) {
        let (x, s) = self.tree[element];
        (x as usize, s as usize)
    }

    /// The generators whose product is g.
    fn word(&self, g: usize) -> Vec<usize> {
        let path = std::iter::successors(Some(g), |&x| (x != 0).then(|| self.parent(x).0));
        let mut word: Vec<usize> = path.filter(|&x| x != 0).map(|x| self.parent(x).1).collect();
        word.reverse();
        word
    }

    /// g, g², g³, …
    pub(super) fn powers(&self, g: usize) -> impl Iterator<Item = usize> {
        let word = self.word(g);
        std::iter::successors(Some(g), move |&x| Some(word.iter().fold(x, |x, &s| self.times(x, s))))
    }

    /// The map x ↦ x·g.
    pub(super) fn right_multiplication(&self, g: usize) -> Vec<u32> {
        let word = self.word(g);
        (0..self.order()).map(|x| word.iter().fold(x, |x, &s| self.times(x, s)) as u32).collect()
    }

    /// The map x ↦ g·x.
    pub(super) fn left_multiplication(&self, g: usize) -> Vec<u32> {
        let mut products = vec![g as u32];
        for &(x, s) in &self.tree[1..] {
            products.push(self.right[s as usize][products[x as usize] as usize]);
        }
        products
    }

    /// For each element x, the index of its orbit under `maps`. Orbits go by their least elements.
    pub(super) fn orbits_under(&self, maps: &[Vec<u32>]) -> Vec<u32> {
        let mut labels = vec![u32::MAX; self.order()];
        let (mut count, mut open) = (0, Vec::new());
        for start in 0..self.order() {
            if labels[start] == u32::MAX {
                open.push(start);
                while let Some(x) = open.pop() {
                    if std::mem::replace(&mut labels[x], count) == u32::MAX {
                        open.extend(maps.iter().map(|map| map[x] as usize));
                    }
                }
                count += 1;
            }
        }
        labels
    }

    /// The index of each element's conjugacy class.
    pub(super) fn conjugacy_labels(&self) -> Vec<u32> {
        self.orbits_under(&self.conjugations())
    }

    /// For each generator s, the map x ↦ s⁻¹·x·s.
    pub(super) fn conjugations(&self) -> Vec<Vec<u32>> {
        let conjugation = |right: &Vec<u32>| {
            let mut map = vec![0; self.order()];
            let left = self.left_multiplication(right[0] as usize);
            left.iter().zip(right).for_each(|(&sx, &xs)| map[sx as usize] = xs);
            map
        };
        self.right.iter().map(conjugation).collect()
    }
}
