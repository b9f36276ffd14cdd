//! A graded piece in reduced echelon form, modulo primes and then exactly.
//!
//! The products f = ∏ ℓⱼ^dⱼ of one linear form from each block span all forms of degrees dⱼ, and
//! f(gx) = ∏ (ℓⱼ·g)^dⱼ has the same shape. So the Reynolds sum Σ χ(g)⁻¹·f(gx) is a sum of powers over
//! the orbit of one row vector.

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Setback, Subfield, lift};
use muvak_field::{BigUint, Cyclotomic, Field, Matrix, PrimeField, Random};
use muvak_poly::{Polynomial, PolynomialRing};

use super::action::{Action, Piece};
use super::monomials::Monomials;
use crate::matrices::multiply_entries;

/// So many points of an orbit are tabulated at once.
const BATCH: usize = 256;

/// One element from each coset of the subgroup that is scalar on every block.
///
/// That subgroup acts on a piece other than 0 by the piece's character, so a sum may leave it out.
pub(super) struct Transversal {
    /// Each element after the identity, as an earlier one times a generator.
    steps: Vec<(usize, usize)>,
}

impl Transversal {
    pub(super) fn new(action: &Action) -> Self {
        let is_scalar =
            |weights: &[u32]| action.blocks().iter().all(|b| b.iter().all(|&i| weights[i] == weights[b[0]]));
        let classes = action.group.classes().iter().zip(&action.splitting.spectra);
        let cayley = action.group.cayley();
        let cosets =
            cayley.cosets(classes.filter(|(_, weights)| is_scalar(weights)).map(|(class, _)| class.first()));
        let mut seen: Vec<bool> = (0..cosets.len()).map(|coset| coset == 0).collect();
        let (mut elements, mut steps, mut next) = (vec![0], Vec::new(), 0);
        while let Some(&x) = elements.get(next) {
            for s in 0..cayley.generator_count() {
                if !std::mem::replace(&mut seen[cosets[cayley.times(x, s)] as usize], true) {
                    elements.push(cayley.times(x, s));
                    steps.push((next, s));
                }
            }
            next += 1;
        }
        Self { steps }
    }
}

/// The rows of a piece's reduced echelon form, and their leading columns.
pub(super) struct EchelonForm {
    pub(super) rows: Matrix<u32>,
    pivots: Vec<usize>,
    field: PrimeField,
}

pub(super) struct Reynolds<'a> {
    action: &'a Action<'a>,
    transversal: &'a Transversal,
    monomials: Monomials,
    dimension: usize,
    inverse_values: Vec<Cyclotomic>,
    budget: &'a Budget,
}

impl<'a> Reynolds<'a> {
    pub(super) fn new(
        action: &'a Action,
        transversal: &'a Transversal,
        piece: &Piece,
        dimension: usize,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let monomials = Monomials::new(action.blocks(), &piece.degrees, budget)?;
        let inverse_values = action.inverse_values(&piece.character);
        Ok(Self { action, transversal, monomials, dimension, inverse_values, budget })
    }

    /// The polynomial with a row's coefficients.
    pub(super) fn polynomial<F: Field>(
        &self,
        ring: &PolynomialRing<F>,
        row: &[F::Element],
    ) -> Polynomial<F::Element> {
        ring.sum_of_terms(self.monomials.exponents().rows().zip(row.iter().cloned()))
    }

    /// `None` if the prime is bad, the forms are unlucky, or the budget runs out.
    pub(super) fn echelon_form(&self, reduction: &Reduction) -> Option<EchelonForm> {
        let field = reduction.field();
        let matrices: Vec<_> =
            self.action.matrices.iter().map(|s| reduction.apply_to_matrix(s)).collect::<Option<_>>()?;
        let values: Vec<u32> =
            self.inverse_values.iter().map(|a| reduction.apply(a)).collect::<Option<_>>()?;
        let mut weights = vec![1];
        self.transversal.steps.iter().for_each(|&(x, s)| weights.push(field.mul(&weights[x], &values[s])));
        let multinomials = self.monomials.multinomials(field);
        let mut random = Random::new(field.prime().into());
        let mut sums = Matrix::zero(field, self.dimension, self.monomials.exponents().height());
        for k in 0..self.dimension {
            let mut orbit = Matrix::from_fn(1, self.action.group.dimension(), |_, _| random.unit(field));
            for &(x, s) in &self.transversal.steps {
                orbit.push_row(&matrices[s].combine_rows(field, orbit.row(x)));
            }
            for (points, weights) in orbit.rows().collect::<Vec<_>>().chunks(BATCH).zip(weights.chunks(BATCH))
            {
                self.budget.check().ok()?;
                self.monomials.add_sums(field, sums.row_mut(k), points, weights);
            }
            multiply_entries(field, sums.row_mut(k), &multinomials);
        }
        let echelon =
            sums.echelon_within(field, self.budget).ok().filter(|form| form.rank() == self.dimension)?;
        Some(EchelonForm { rows: echelon.to_matrix(field), pivots: echelon.pivots().to_vec(), field: *field })
    }

    /// These rows of `form` in characteristic 0, proved semi-invariant.
    ///
    /// A candidate f agrees with a Reynolds sum under every reduction taken, so f(gx) − χ(g)·f vanishes
    /// there. It is accepted once the primes' product is above the height of these differences.
    pub(super) fn lift(
        &self,
        form: &EchelonForm,
        rows: &[usize],
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Setback> {
        let (ring, matrices) = (&self.action.ring, &self.action.matrices);
        let numbers = matrices.iter().flat_map(Matrix::entries).chain(&self.inverse_values);
        let solve = |reduction: &Reduction, indices: &[usize]| {
            let image = self.echelon_form(reduction).filter(|image| image.pivots == form.pivots)?;
            Some(indices.iter().map(|&k| image.rows.row(rows[k]).to_vec()).collect())
        };
        let is_proved = |_, candidate: &[Cyclotomic], modulus: &BigUint| {
            let f = self.polynomial(ring, candidate);
            matrices.iter().all(|s| f.height_after(s).add(&f.height()).is_below(modulus))
        };
        let subfield = Subfield::generated_by(ring.field(), numbers);
        let lifted = lift(&subfield, &form.field, rows.len(), self.budget, solve, is_proved)?;
        Ok(lifted.iter().map(|row| self.polynomial(ring, row)).collect())
    }
}
