//! Evaluating polynomials at many points modulo a prime.

use muvak_field::{Field, PrimeField, Random};

use crate::Polynomial;

/// An endless, reproducible sequence of pseudo-random points with non-zero coordinates.
#[derive(Clone, Debug)]
pub struct Points {
    field: PrimeField,
    seed: u64,
}

impl Points {
    /// The sequence that belongs to `seed`.
    pub fn new(field: PrimeField, seed: u64) -> Self {
        Self { field, seed: Random::new(seed).word() }
    }

    /// The field of the coordinates.
    pub fn field(&self) -> &PrimeField {
        &self.field
    }

    /// One coordinate of the point with this index.
    pub fn coordinate(&self, point: usize, variable: usize) -> u32 {
        Random::new(self.seed ^ ((point as u64) << 24) ^ variable as u64).unit(&self.field)
    }

    /// The values of `f` at the points with these indices.
    pub fn evaluate(&self, f: &Polynomial<u32>, points: std::ops::Range<usize>) -> Vec<u32> {
        let (field, count, n) = (&self.field, points.len(), f.variable_count());
        let mut values = vec![0; count];
        if count == 0 {
            return values;
        }
        let powers: Vec<Vec<u32>> = (0..n).map(|i| self.powers(f, i, points.clone())).collect();
        // Row i of `partial` is the product over the variables before i, which neighbouring terms share.
        let mut partial = vec![1; (n + 1) * count];
        let mut previous: &[u32] = &[];
        for (exponents, coefficient) in f.terms() {
            let shared = exponents.iter().zip(previous).take_while(|(a, b)| a == b).count();
            for i in shared..n {
                let (before, after) = partial[i * count..].split_at_mut(count);
                let power = &powers[i][exponents[i] as usize * count..][..count];
                after
                    .iter_mut()
                    .zip(before.iter().zip(power))
                    .for_each(|(out, (a, b))| *out = field.mul(a, b));
            }
            field.add_multiple(&mut values, coefficient, &partial[n * count..]);
            previous = exponents;
        }
        values
    }

    /// The powers of one coordinate that `f` may need, one exponent after the other.
    fn powers(&self, f: &Polynomial<u32>, variable: usize, points: std::ops::Range<usize>) -> Vec<u32> {
        let coordinates: Vec<u32> = points.map(|point| self.coordinate(point, variable)).collect();
        let top = f.terms().map(|(exponents, _)| exponents[variable]).max().unwrap_or(0) as usize;
        let mut powers = vec![1; coordinates.len()];
        for (k, x) in coordinates.iter().cycle().take(top * coordinates.len()).enumerate() {
            powers.push(self.field.mul(&powers[k], x));
        }
        powers
    }
}
