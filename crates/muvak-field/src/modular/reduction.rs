//! The maps from Z[ζ] onto prime fields, and which of them a subfield can tell apart.

use crate::integer::Integer;
use crate::{Cyclotomic, CyclotomicField, Field, Matrix, PrimeField};

/// A map from the p-integral elements of a cyclotomic field onto GF(p).
#[derive(Clone, Debug)]
pub struct Reduction {
    field: PrimeField,
    /// The images of 1, ζ, …, ζⁿ⁻¹.
    powers: Vec<u32>,
}

impl Reduction {
    /// One reduction of `source` onto `target`, if p is 1 modulo the conductor.
    pub fn new(source: &CyclotomicField, target: PrimeField) -> Option<Self> {
        let root = target.element_of_order(source.conductor())?;
        let powers = std::iter::successors(Some(1), |power| Some(target.mul(power, &root)));
        Some(Self { field: target, powers: powers.take(source.conductor() as usize).collect() })
    }

    /// One reduction for each word-size prime that has them, from the largest prime down.
    pub fn all(source: &CyclotomicField) -> impl Iterator<Item = Self> + Send + use<> {
        let source = source.clone();
        PrimeField::with_roots_of_unity(source.conductor())
            .filter_map(move |target| Self::new(&source, target))
    }

    /// Those of [`all`](Self::all) whose prime is below that of `first`.
    pub fn after(source: &CyclotomicField, first: &PrimeField) -> impl Iterator<Item = Self> + Send + use<> {
        let (source, step) = (source.clone(), num_integer::lcm(u64::from(source.conductor()), 2));
        let multiples = (1..=u64::from(first.prime() - 2) / step).rev();
        multiples.filter_map(move |k| Self::new(&source, PrimeField::new(k * step + 1).ok()?))
    }

    /// GF(p).
    pub fn field(&self) -> &PrimeField {
        &self.field
    }

    /// The reduction that first applies ζ ↦ ζᵏ, for k prime to the conductor.
    #[must_use]
    pub fn conjugate(&self, k: u32) -> Self {
        let n = self.powers.len();
        Self { field: self.field, powers: (0..n).map(|i| self.powers[i * k as usize % n]).collect() }
    }

    /// The same map for numbers that are written in `subfield`, whose conductor must divide that of the source.
    #[doc(hidden)]
    #[must_use]
    pub fn restricted_to(&self, subfield: &CyclotomicField) -> Self {
        let step = self.powers.len() / subfield.conductor() as usize;
        Self { field: self.field, powers: self.powers.iter().copied().step_by(step).collect() }
    }

    /// The image of `a`, unless p divides its denominator.
    pub fn apply(&self, a: &Cyclotomic) -> Option<u32> {
        let mut sum = 0;
        for (x, power) in a.numerator.iter().zip(&self.powers).filter(|(x, _)| !x.is_zero()) {
            self.field.add_product(&mut sum, &x.modulo(&self.field), power);
        }
        if a.denominator.is_one() {
            Some(sum)
        } else {
            self.field.div(&sum, &a.denominator.modulo(&self.field))
        }
    }

    /// The image of a matrix, unless p divides a denominator.
    pub fn apply_to_matrix(&self, matrix: &Matrix<Cyclotomic>) -> Option<Matrix<u32>> {
        matrix.try_map(|a| self.apply(a))
    }
}

/// A subfield of a cyclotomic field, as the cosets of the automorphisms that fix it.
///
/// A computation inside it needs one reduction for each coset, and not one for each automorphism.
#[derive(Clone, Debug)]
pub struct Subfield {
    field: CyclotomicField,
    /// The group of the k for which ζ ↦ ζᵏ fixes the subfield.
    stabilizer: Vec<u32>,
    representatives: Vec<u32>,
    /// Generators of the stabilizer, if they were only seen to fix the subfield modulo a prime.
    guessed: Vec<u32>,
}

impl Subfield {
    /// The subfield that these numbers generate.
    pub fn generated_by<'a>(
        field: &CyclotomicField,
        numbers: impl IntoIterator<Item = &'a Cyclotomic>,
    ) -> Self {
        let numbers: Vec<_> = numbers.into_iter().filter(|a| !a.is_rational()).collect();
        let subfield = Self::guess(field, |k| numbers.iter().all(|&a| field.conjugate(a, k) == *a));
        Self { guessed: Vec::new(), ..subfield }
    }

    /// The subfield fixed by the ζ ↦ ζᵏ for which `fixes(k)` holds. They must form a group, so that
    /// most k need not be asked about. If `fixes` errs, as it can modulo a prime, a [`lift`](super::lift) notices.
    pub fn guess(field: &CyclotomicField, mut fixes: impl FnMut(u32) -> bool) -> Self {
        let n = field.conductor();
        let times = |a: u32, b: u32| (u64::from(a) * u64::from(b) % u64::from(n)) as u32;
        let (mut stabilizer, mut guessed) = (vec![1 % n], Vec::new());
        'grow: loop {
            let mut seen = vec![false; n as usize];
            let mut representatives = Vec::new();
            for k in field.units() {
                if seen[(k % n) as usize] {
                    continue;
                }
                if k > 1 && fixes(k) {
                    let powers = std::iter::successors(Some(k), |&power| Some(times(power, k)));
                    let outside: Vec<u32> = powers.take_while(|power| !stabilizer.contains(power)).collect();
                    let old = stabilizer.clone();
                    stabilizer.extend(outside.iter().flat_map(|&a| old.iter().map(move |&b| times(a, b))));
                    guessed.push(k);
                    continue 'grow;
                }
                stabilizer.iter().for_each(|&h| seen[times(k, h) as usize] = true);
                representatives.push(k);
            }
            return Self { field: field.clone(), stabilizer, representatives, guessed };
        }
    }

    /// The cyclotomic field around it.
    pub fn ambient(&self) -> &CyclotomicField {
        &self.field
    }

    /// Its dimension over Q.
    pub fn degree(&self) -> usize {
        self.representatives.len()
    }

    /// Whether `solve` tells apart conjugates of `base` that were guessed to agree on this subfield.
    pub(super) fn is_refuted<T: PartialEq>(
        &self,
        base: &Reduction,
        solve: impl Fn(&Reduction) -> Option<T>,
    ) -> bool {
        let own = if self.guessed.is_empty() { None } else { solve(base) };
        own.is_some_and(|own| {
            self.guessed.iter().filter_map(|&k| solve(&base.conjugate(k))).any(|other| other != own)
        })
    }

    /// The conjugates of `base` that differ on this subfield.
    #[doc(hidden)]
    pub fn reductions(&self, base: &Reduction) -> Vec<Reduction> {
        self.representatives.iter().map(|&k| base.conjugate(k)).collect()
    }

    /// The matrix that takes a number's images under [`Self::reductions`], as a row, to its
    /// coefficients modulo p. Lagrange's interpolation at the roots of the minimal polynomial.
    pub(super) fn interpolation(&self, base: &Reduction) -> Matrix<u32> {
        let (field, n) = (base.field(), base.powers.len());
        if self.representatives.len() == 1 {
            return Matrix::identity(field, 1);
        }
        let minimal: Vec<u32> =
            self.field.minimal_polynomial().iter().map(|a: &Integer| a.modulo(field)).collect();
        let mut matrix = Matrix::zero(field, self.representatives.len(), self.field.degree());
        let mut quotient = vec![0; self.field.degree()];
        for (row, &k) in self.representatives.iter().enumerate() {
            for &h in &self.stabilizer {
                let root = base.powers[k as usize * h as usize % n];
                let (mut carry, mut derivative) = (0, 0);
                for (entry, a) in quotient.iter_mut().zip(&minimal[1..]).rev() {
                    carry = field.add(&field.mul(&carry, &root), a);
                    derivative = field.add(&field.mul(&derivative, &root), &carry);
                    *entry = carry;
                }
                let factor = field.inverse(&derivative).expect("the roots are simple");
                field.add_multiple(matrix.row_mut(row), &factor, &quotient);
            }
        }
        matrix
    }
}
