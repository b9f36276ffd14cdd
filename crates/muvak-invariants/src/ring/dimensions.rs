//! The dimensions of the graded pieces, by Molien's formula.
//!
//! The piece of degrees d₁, …, d_b and character χ has the dimension
//! (1/|G|) Σ χ(g)⁻¹ ∏ h_dⱼ(eigenvalues of g on block j), where h is the complete symmetric
//! polynomial. It is computed modulo primes whose product exceeds twice the number of monomials.

use std::sync::{PoisonError, RwLock};

use muvak_field::modular::ChineseRemainder;
use muvak_field::{Field, Matrix, PrimeField};

use super::splitting::Splitting;
use crate::MatrixGroup;
use crate::roots::primes_with_roots;
use crate::symmetric::SymmetricSums;

/// The classes with one image in G/\[G,G\], on which each character is constant.
#[derive(Debug)]
struct Coset {
    classes: std::ops::Range<usize>,
    /// The character (cᵢ) has the value E(exponent)^Σ cᵢ·aᵢ here.
    logarithms: Vec<u64>,
}

#[derive(Debug)]
pub(super) struct Dimensions {
    exponent: u32,
    blocks: Vec<Vec<usize>>,
    /// For each class, its size and its eigenvalues as powers of E(exponent).
    classes: Vec<(usize, Vec<u32>)>,
    cosets: Vec<Coset>,
    tables: RwLock<Vec<Table>>,
}

/// What is tabulated modulo one prime. The innermost vectors run over the classes.
#[derive(Debug)]
struct Table {
    field: PrimeField,
    roots: Vec<u32>,
    /// h, by block and degree. Those of block 0 are weighted by the `shares`.
    sums: Vec<Vec<Vec<u32>>>,
    /// Each class's size, divided by the group's order.
    shares: Vec<u32>,
    /// For each block, the first h that is not tabulated.
    next: Vec<SymmetricSums>,
}

impl Table {
    fn extend(&mut self, block: usize, degree: usize) {
        while self.sums[block].len() <= degree {
            let mut sums = self.next[block].values().to_vec();
            if block == 0 {
                self.field.multiply_entries(&mut sums, &self.shares);
            }
            self.sums[block].push(sums);
            self.next[block].advance(&self.field);
        }
    }
}

impl Dimensions {
    /// For the semi-invariants if `with_characters`, and for the invariants otherwise.
    pub(super) fn new(group: &MatrixGroup, splitting: &Splitting, with_characters: bool) -> Self {
        let (exponent, moduli) = (group.exponent(), group.character_group().moduli());
        let mut rows = Vec::new();
        for (class, weights) in group.classes().iter().zip(&splitting.spectra) {
            let image = if with_characters { group.abelianization().image(class.first()) } else { &[] };
            rows.push((image, class.size(), weights.iter().map(|a| exponent / class.order() * a).collect()));
        }
        rows.sort_by_key(|&(image, ..)| image);
        let mut cosets: Vec<Coset> = Vec::new();
        for run in rows.chunk_by(|a, b| a.0 == b.0) {
            let start = cosets.last().map_or(0, |coset| coset.classes.end);
            let logarithms = run[0].0.iter().zip(moduli).map(|(&a, d)| u64::from(exponent) / d * a as u64);
            cosets.push(Coset { classes: start..start + run.len(), logarithms: logarithms.collect() });
        }
        let classes = rows.into_iter().map(|(_, size, eigenvalues)| (size, eigenvalues)).collect();
        Self { exponent, blocks: splitting.blocks.clone(), classes, cosets, tables: RwLock::default() }
    }

    /// The dimension of one piece, or of the sum over all characters. It saturates at `usize::MAX`.
    pub(super) fn of(&self, degrees: &[i64], character: Option<&[i64]>) -> usize {
        if degrees.iter().any(|&d| d < 0) {
            return 0;
        }
        // Rounding errors are far smaller than the margins: every prime in use is above 2^20.
        let bits = self.monomial_count(degrees).log2();
        let first = self.residue(0, degrees, character);
        if bits < 19.0 {
            return first.1 as usize;
        }
        let (mut remainder, mut residues) = (ChineseRemainder::default(), vec![first.1]);
        remainder.push(first.0);
        while (remainder.modulus().bits() as f64) < bits + 3.0 {
            let (field, residue) = self.residue(residues.len(), degrees, character);
            remainder.push(field);
            residues.push(residue);
        }
        usize::try_from(remainder.combine(residues)).unwrap_or(usize::MAX)
    }

    fn monomial_count(&self, degrees: &[i64]) -> f64 {
        let factors =
            |(block, &d): (&Vec<usize>, &i64)| (1..block.len()).map(move |k| 1.0 + d as f64 / k as f64);
        self.blocks.iter().zip(degrees).flat_map(factors).product()
    }

    fn residue(&self, prime: usize, degrees: &[i64], character: Option<&[i64]>) -> (PrimeField, u32) {
        let covers =
            |table: &&Table| table.sums.iter().zip(degrees).all(|(sums, &d)| sums.len() > d as usize);
        if let Some(table) =
            self.tables.read().unwrap_or_else(PoisonError::into_inner).get(prime).filter(covers)
        {
            return (table.field, self.average(table, degrees, character));
        }
        let mut tables = self.tables.write().unwrap_or_else(PoisonError::into_inner);
        if tables.len() == prime {
            tables.push(self.new_table(prime));
        }
        degrees.iter().enumerate().for_each(|(block, &d)| tables[prime].extend(block, d as usize));
        (tables[prime].field, self.average(&tables[prime], degrees, character))
    }

    fn new_table(&self, prime: usize) -> Table {
        let found = primes_with_roots(self.exponent).nth(prime).filter(|(field, _)| field.prime() > 1 << 20);
        let (field, roots) = found.expect("there are many primes for each exponent");
        let order = field.integer(self.classes.iter().map(|&(size, _)| size as i64).sum());
        let share = field.inverse(&order).expect("the prime is 1 modulo each prime factor of the order");
        let shares: Vec<u32> =
            self.classes.iter().map(|&(size, _)| field.mul(&share, &(size as u32))).collect();
        let start = |block: &Vec<usize>| {
            let eigenvalue = |i: usize, class: usize| roots[self.classes[class].1[block[i]] as usize];
            SymmetricSums::new(Matrix::from_fn(block.len(), self.classes.len(), eigenvalue))
        };
        let next = self.blocks.iter().map(start).collect();
        Table { field, roots, sums: vec![Vec::new(); self.blocks.len()], shares, next }
    }

    fn average(&self, table: &Table, degrees: &[i64], character: Option<&[i64]>) -> u32 {
        let field = &table.field;
        let trace_sum = |coset: &Coset| {
            let row = |block: usize| &table.sums[block][degrees[block] as usize][coset.classes.clone()];
            if degrees.len() == 2 {
                return field.dot(row(0), row(1));
            }
            let trace =
                |k: usize| (0..degrees.len()).fold(1, |product, block| field.mul(&product, &row(block)[k]));
            (0..coset.classes.len()).fold(0, |sum, k| field.add(&sum, &trace(k)))
        };
        let Some(character) = character else {
            return field.mul(&trace_sum(&self.cosets[0]), &(self.cosets.len() as u32));
        };
        let exponent = u64::from(self.exponent);
        self.cosets.iter().fold(0, |sum, coset| {
            // Σ cᵢ·aᵢ is below exponent · |G|, which is at most 2^60.
            let value =
                character.iter().zip(&coset.logarithms).map(|(&c, a)| c as u64 * a).sum::<u64>() % exponent;
            let inverse = table.roots[if value == 0 { 0 } else { (exponent - value) as usize }];
            field.add(&sum, &field.mul(&inverse, &trace_sum(coset)))
        })
    }
}
