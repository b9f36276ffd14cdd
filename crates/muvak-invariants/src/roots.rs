//! Roots of unity modulo a prime, and eigenvalues as their exponents.

use hashbrown::HashMap;
use muvak_field::modular::Reduction;
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix, PrimeField};
use num_integer::Integer;

use crate::matrices::off_diagonal;

/// E(`order`)^`exponent`, which must lie in `field` although E(`order`) need not.
pub(crate) fn exact_root(field: &CyclotomicField, order: u64, exponent: u64) -> Cyclotomic {
    let common = order.gcd(&exponent);
    field.power_of_root(order / common, exponent / common).expect("the field holds this root of unity")
}

/// The powers 1, ω, ω², … of an element of this order.
fn powers(field: &PrimeField, root: u32, order: u32) -> Vec<u32> {
    std::iter::successors(Some(1), |power| Some(field.mul(power, &root))).take(order as usize).collect()
}

/// For one prime after another, the powers of some root of unity of this order.
pub(crate) fn primes_with_roots(order: u32) -> impl Iterator<Item = (PrimeField, Vec<u32>)> {
    PrimeField::with_roots_of_unity(order)
        .filter_map(move |field| Some((field, powers(&field, field.element_of_order(order)?, order))))
}

/// A reduction of a cyclotomic field, extended to the roots of unity of some order.
pub(crate) struct Roots {
    reduction: Reduction,
    /// The images of the powers of E(order).
    powers: Vec<u32>,
    logarithms: HashMap<u32, u32>,
}

impl Roots {
    /// One for each prime that has the roots.
    pub(crate) fn all(source: &CyclotomicField, order: u32) -> impl Iterator<Item = Self> {
        let common = u32::try_from(u64::from(order).lcm(&source.conductor().into())).ok();
        common.into_iter().flat_map(move |common| {
            PrimeField::with_roots_of_unity(common)
                .filter_map(move |field| Self::new(source, field, order, common))
        })
    }

    fn new(source: &CyclotomicField, field: PrimeField, order: u32, common: u32) -> Option<Self> {
        let reduction = Reduction::new(source, field)?;
        let zeta = reduction.apply(&source.root_of_unity(source.conductor().into())?)?;
        let any = field.element_of_order(common)?;
        let mut primitive = (1..=common).filter(|k| k.gcd(&common) == 1).map(|k| field.pow(&any, k.into()));
        let root = primitive.find(|root| field.pow(root, (common / source.conductor()).into()) == zeta)?;
        let powers = powers(&field, field.pow(&root, (common / order).into()), order);
        Some(Self { reduction, logarithms: powers.iter().copied().zip(0..).collect(), powers })
    }

    pub(crate) fn reduction(&self) -> &Reduction {
        &self.reduction
    }

    pub(crate) fn field(&self) -> &PrimeField {
        self.reduction.field()
    }

    /// The image of E(r)ᵃ, for an r that divides the order.
    pub(crate) fn power(&self, r: u32, a: u32) -> u32 {
        self.powers[self.powers.len() / r as usize * (a % r) as usize]
    }

    /// The k for which `root` is the image of E(order)ᵏ, if there is one.
    pub(crate) fn logarithm(&self, root: u32) -> Option<u32> {
        self.logarithms.get(&root).copied()
    }

    /// The a for which E(r)ᵃ is an eigenvalue, with repeats. Needs `matrix`ʳ = 1.
    pub(crate) fn eigenvalues(&self, matrix: &Matrix<u32>, r: u32) -> Vec<u32> {
        let (field, n) = (self.field(), matrix.height());
        if off_diagonal(field, matrix) == 0 {
            let step = self.powers.len() as u32 / r;
            return (0..n).map(|i| self.logarithms[&matrix[(i, i)]] / step).collect();
        }
        let powers = std::iter::successors(Some(matrix.clone()), |power| Some(power.mul(field, matrix)));
        let trace = |power: Matrix<u32>| (0..n).fold(0, |sum, i| field.add(&sum, &power[(i, i)]));
        self.with_power_sums(&powers.take(n).map(trace).collect::<Vec<_>>(), r)
    }

    /// The a for n roots of unity E(r)ᵃ, given the sums of their first to n-th powers.
    pub(crate) fn with_power_sums(&self, sums: &[u32], r: u32) -> Vec<u32> {
        let (field, n) = (self.field(), sums.len());
        let mut polynomial = polynomial_with_power_sums(field, sums);
        let mut exponents = Vec::with_capacity(n);
        for a in 0..r {
            while let Some(quotient) = divide_by_root(field, &polynomial, self.power(r, a)) {
                polynomial = quotient;
                exponents.push(a);
            }
        }
        assert_eq!(exponents.len(), n, "a matrix of order r has r-th roots of unity as eigenvalues");
        exponents
    }
}

/// The coefficients from the highest down, by Newton's identities.
fn polynomial_with_power_sums(field: &PrimeField, sums: &[u32]) -> Vec<u32> {
    let mut coefficients = vec![1];
    for k in 1..=sums.len() {
        let sum = field.dot(coefficients.iter().rev(), &sums[..k]);
        coefficients.push(field.div(&sum, &field.integer(-(k as i64))).expect("the prime is above n"));
    }
    coefficients
}

fn divide_by_root(field: &PrimeField, polynomial: &[u32], root: u32) -> Option<Vec<u32>> {
    let partial_sums = polynomial.iter().scan(0, |sum, a| {
        *sum = field.add(&field.mul(sum, &root), a);
        Some(*sum)
    });
    (partial_sums.clone().last() == Some(0)).then(|| partial_sums.take(polynomial.len() - 1).collect())
}
