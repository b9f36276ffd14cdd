//! Gradings by finitely generated abelian groups.

use std::fmt;

use muvak_budget::Stop;
use muvak_field::{Matrix, lattice};
use smallvec::SmallVec;

use crate::{Monomial, Polynomial};

/// Coordinates and moduli stay below this, so that sums of 2^32 degrees fit a word.
const LIMIT: u64 = 1 << 31;

/// A grading that could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GradingError {
    /// A degree has the wrong number of coordinates.
    #[error("a degree has {found} entries, but the grading group has {expected} factors")]
    Length {
        /// The number of cyclic factors.
        expected: usize,
        /// The number of coordinates given.
        found: usize,
    },
    /// A modulus or a coordinate is too large.
    #[error("a modulus or a degree is above the limit of 2^31")]
    TooLarge,
}

impl From<Stop> for GradingError {
    fn from(_: Stop) -> Self {
        Self::TooLarge
    }
}

/// An element of an [`AbelianGroup`], with each torsion coordinate between 0 and its modulus.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Degree(SmallVec<[i64; 6]>);

impl std::ops::Deref for Degree {
    type Target = [i64];

    fn deref(&self) -> &[i64] {
        &self.0
    }
}

impl fmt::Display for Degree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "({})", self.iter().map(i64::to_string).collect::<Vec<_>>().join(", "))
    }
}

/// The group ⊕ Z/mᵢ, where the modulus 0 stands for Z. The default is the trivial group.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AbelianGroup {
    moduli: Vec<u64>,
}

impl AbelianGroup {
    /// The group with these moduli.
    ///
    /// # Errors
    /// If a modulus is too large.
    pub fn new(moduli: impl IntoIterator<Item = u64>) -> Result<Self, GradingError> {
        let moduli: Vec<u64> = moduli.into_iter().collect();
        if moduli.iter().all(|&m| m < LIMIT) { Ok(Self { moduli }) } else { Err(GradingError::TooLarge) }
    }

    /// Zⁿ.
    pub fn free(rank: usize) -> Self {
        Self { moduli: vec![0; rank] }
    }

    /// The moduli.
    pub fn moduli(&self) -> &[u64] {
        &self.moduli
    }

    /// The direct product, with this group's coordinates first.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        Self { moduli: [self.moduli(), other.moduli()].concat() }
    }

    /// The neutral element.
    pub fn zero(&self) -> Degree {
        Degree(self.moduli.iter().map(|_| 0).collect())
    }

    /// The element with these coordinates.
    ///
    /// # Errors
    /// If there is not one coordinate for each modulus, or one is too large.
    pub fn element(&self, coordinates: &[i64]) -> Result<Degree, GradingError> {
        if coordinates.len() != self.moduli.len() {
            return Err(GradingError::Length { expected: self.moduli.len(), found: coordinates.len() });
        }
        let degree = self.reduced(coordinates.iter().copied());
        if degree.iter().all(|a| a.unsigned_abs() < LIMIT) { Ok(degree) } else { Err(GradingError::TooLarge) }
    }

    #[inline]
    fn reduced(&self, coordinates: impl Iterator<Item = i64>) -> Degree {
        let reduce = |(a, &m): (i64, &u64)| if m == 0 || (a as u64) < m { a } else { a.rem_euclid(m as i64) };
        Degree(coordinates.zip(&self.moduli).map(reduce).collect())
    }

    /// a + b.
    #[inline]
    pub fn add(&self, a: &Degree, b: &Degree) -> Degree {
        self.add_multiple(a, 1, b)
    }

    /// a − b.
    #[inline]
    pub fn sub(&self, a: &Degree, b: &Degree) -> Degree {
        self.add_multiple(a, -1, b)
    }

    /// a + factor · b.
    ///
    /// # Panics
    /// If a degree is of another group; or on overflow, which takes a monomial of degree 2^32 or more.
    #[inline]
    pub fn add_multiple(&self, a: &Degree, factor: i64, b: &Degree) -> Degree {
        assert!(a.len() == self.moduli.len() && b.len() == a.len(), "the degrees are of this group");
        self.reduced(a.iter().zip(b.iter()).map(|(x, y)| x.strict_add(y.strict_mul(factor))))
    }

    /// The finite groups' elements, in lexicographic order. Copies of Z contribute only their 0.
    pub fn torsion_elements(&self) -> Vec<Degree> {
        self.moduli.iter().fold(vec![Degree::default()], |starts, &m| {
            let extend = |start: Degree| {
                (0..m.max(1) as i64).map(move |a| Degree(start.iter().copied().chain([a]).collect()))
            };
            starts.into_iter().flat_map(extend).collect()
        })
    }
}

impl fmt::Display for AbelianGroup {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let runs = self.moduli.chunk_by(|a, b| a == b).filter(|run| run[0] != 1);
        let factors: Vec<String> = runs
            .map(|run| match (run[0], run.len()) {
                (0, 1) => "Z".into(),
                (0, count) => format!("Z^{count}"),
                (m, 1) => format!("Z/{m}"),
                (m, count) => format!("(Z/{m})^{count}"),
            })
            .collect();
        write!(formatter, "{}", if factors.is_empty() { "0".into() } else { factors.join(" x ") })
    }
}

/// A degree in an abelian group for each variable of a polynomial ring.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grading {
    group: AbelianGroup,
    degrees: Vec<Degree>,
}

impl Grading {
    /// The grading that gives the variables these degrees.
    ///
    /// # Errors
    /// If a degree is no element of the group.
    pub fn new(
        group: AbelianGroup,
        degrees: impl IntoIterator<Item = impl AsRef<[i64]>>,
    ) -> Result<Self, GradingError> {
        let degrees =
            degrees.into_iter().map(|degree| group.element(degree.as_ref())).collect::<Result<_, _>>()?;
        Ok(Self { group, degrees })
    }

    /// The grading by the trivial group.
    pub fn trivial(variables: usize) -> Self {
        Self { group: AbelianGroup::default(), degrees: vec![Degree::default(); variables] }
    }

    /// The group.
    pub fn group(&self) -> &AbelianGroup {
        &self.group
    }

    /// The degrees of the variables.
    pub fn degrees(&self) -> &[Degree] {
        &self.degrees
    }

    /// The degree of a monomial.
    ///
    /// # Panics
    /// If a variable has no degree here.
    pub fn degree_of_monomial(&self, exponents: &[u32]) -> Degree {
        self.degree_of_product(&Monomial::from_exponents(exponents))
    }

    /// The degree of a monomial that is given by its factors.
    ///
    /// # Panics
    /// If one of its variables has no degree, or the sum overflows.
    pub fn degree_of_product(&self, monomial: &Monomial) -> Degree {
        let add = |sum, (variable, e): (usize, u32)| {
            self.group.add_multiple(&sum, e.into(), &self.degrees[variable])
        };
        monomial.factors().fold(self.group.zero(), add)
    }

    /// The grading by the product of the two groups.
    ///
    /// # Panics
    /// If the two grade different numbers of variables.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        assert_eq!(self.degrees.len(), other.degrees.len(), "both grade the same variables");
        let pairs = self.degrees.iter().zip(&other.degrees);
        let degrees = pairs.map(|(a, b)| Degree(a.iter().chain(b.iter()).copied().collect())).collect();
        Self { group: self.group.times(&other.group), degrees }
    }

    /// The grading of the variables with these indices.
    ///
    /// # Panics
    /// If a variable has no degree here.
    #[must_use]
    pub fn select(&self, variables: impl IntoIterator<Item = usize>) -> Self {
        Self {
            group: self.group.clone(),
            degrees: variables.into_iter().map(|j| self.degrees[j].clone()).collect(),
        }
    }

    /// The degree of `f`, if it is homogeneous and not 0.
    ///
    /// # Panics
    /// If a variable has no degree here.
    pub fn degree_of<E: Clone>(&self, f: &Polynomial<E>) -> Option<Degree> {
        let mut degrees = f.terms().map(|(exponents, _)| self.degree_of_monomial(exponents));
        let first = degrees.next()?;
        degrees.all(|degree| degree == first).then_some(first)
    }

    /// The homogeneous parts of `f`, by increasing degree.
    pub fn homogeneous_parts<E: Clone>(&self, f: &Polynomial<E>) -> Vec<(Degree, Polynomial<E>)> {
        let mut parts = std::collections::BTreeMap::new();
        for (exponents, c) in f.terms() {
            let part = parts
                .entry(self.degree_of_monomial(exponents))
                .or_insert_with(|| Polynomial::zero(exponents.len()));
            part.push(exponents.iter().copied(), c.clone());
        }
        parts.into_iter().collect()
    }

    /// A basis, as rows, of the integer combinations of the variables' degrees that are 0.
    ///
    /// # Errors
    /// If an entry would overflow.
    pub fn relations(&self) -> Result<Matrix<i64>, GradingError> {
        let moduli = self.group.moduli();
        let mut rows = Matrix::from_rows(moduli.len(), &self.degrees);
        for (i, &m) in moduli.iter().enumerate().filter(|(_, m)| **m > 0) {
            rows.push_row(&(0..moduli.len()).map(|j| if i == j { m as i64 } else { 0 }).collect::<Vec<_>>());
        }
        Ok(lattice::relations(&rows)?.select_columns(&(0..self.degrees.len()).collect::<Vec<_>>()))
    }

    /// The same grading, by the subgroup that the degrees generate.
    ///
    /// The subgroup has its copies of Z first and its invariant factors after them. The free
    /// coordinates of the variables, read as rows, are in Hermite form.
    ///
    /// # Errors
    /// If an entry would overflow.
    pub fn by_generated_subgroup(&self) -> Result<Self, GradingError> {
        let (count, relations) = (self.degrees.len(), self.relations()?);
        let free = lattice::relations(&relations.transpose())?;
        let smith = lattice::smith(&relations)?;
        let torsion: Vec<usize> = (0..count).filter(|&i| smith.diagonal[i] > 1).collect();
        let finite = AbelianGroup::new(torsion.iter().map(|&i| smith.diagonal[i] as u64))?;
        let degrees = free.transpose().beside(&smith.images.select_columns(&torsion));
        Self::new(AbelianGroup::free(free.height()).times(&finite), degrees.rows())
    }
}

impl AsRef<[i64]> for Degree {
    fn as_ref(&self) -> &[i64] {
        self
    }
}
