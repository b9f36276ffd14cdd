//! A graded piece in reduced echelon form, modulo primes and then exactly.
//!
//! The products f = ∏ ℓⱼ^dⱼ of one linear form from each block span all forms of degrees dⱼ, and
//! f(gx) = ∏ (ℓⱼ·g)^dⱼ has the same shape. So the Reynolds sum Σ χ(g)⁻¹·f(gx) is a sum of powers over
//! the orbit of one row vector.
//!
//! The monomial elements of the group shorten this twice. The sum is a combination of their orbit sums, so only the
//! coefficient of one monomial in each orbit is needed. And a diagonal element a multiplies such a monomial by χ(a),
//! so g and g·a contribute the same.

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Setback, Subfield, lift};
use muvak_field::{BigUint, Cyclotomic, Field, Matrix, PrimeField, Random};
use muvak_poly::{Polynomial, PolynomialRing};

use super::action::{Action, Piece};
use super::monomials::{Monomials, monomials_of_degrees};
use super::orbit_sums::OrbitSums;
use super::symmetries::Symmetries;

/// So many points of an orbit are tabulated at once.
const BATCH: usize = 256;

/// What the sums over the group share in all pieces.
pub(super) struct Averaging<'a> {
    /// Those of the monomial subgroup.
    orbit_sums: OrbitSums<'a>,
    /// One element g from each coset g·A of the diagonal subgroup.
    transversal: Vec<usize>,
}

impl<'a> Averaging<'a> {
    pub(super) fn new(action: &'a Action<'a>, budget: &Budget) -> Result<Self, Stop> {
        let Symmetries { diagonal, monomial } = Symmetries::new(action, budget)?;
        let transversal = diagonal.left_transversal(action.group.cayley());
        Ok(Self { orbit_sums: OrbitSums::of_subgroup(action, monomial.generators), transversal })
    }
}

/// The rows of a piece's reduced echelon form, with a column for each orbit sum, and their leading columns.
pub(super) struct EchelonForm {
    pub(super) rows: Matrix<u32>,
    pivots: Vec<usize>,
    field: PrimeField,
}

pub(super) struct Reynolds<'a> {
    action: &'a Action<'a>,
    transversal: &'a [usize],
    /// χ(g)⁻¹ for each element of the transversal.
    weights: Vec<Cyclotomic>,
    /// χ(s)⁻¹ for each generator.
    values: Vec<Cyclotomic>,
    /// The orbit sums, each with 1 as the coefficient of its largest monomial, by decreasing largest monomials.
    sums: Vec<Polynomial<Cyclotomic>>,
    largest: Monomials,
    dimension: usize,
    budget: &'a Budget,
}

impl<'a> Reynolds<'a> {
    pub(super) fn new(
        action: &'a Action,
        averaging: &'a mut Averaging,
        piece: &Piece,
        dimension: usize,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let monomials = monomials_of_degrees(action.blocks(), &piece.degrees, budget)?;
        let (largest, sums) = averaging.orbit_sums.basis(&monomials, &piece.character, budget)?;
        let (largest, transversal) = (Monomials::new(largest, action.blocks()), &averaging.transversal);
        let weights = action.inverse_values(&piece.character, transversal);
        let values = action.inverse_values(&piece.character, &action.generators());
        Ok(Self { action, transversal, weights, values, sums, largest, dimension, budget })
    }

    /// The orbit sums that belong to the columns.
    pub(super) fn sums(&self) -> &[Polynomial<Cyclotomic>] {
        &self.sums
    }

    /// `None` if the prime is bad, the forms are unlucky, or the budget runs out.
    pub(super) fn echelon_form(&self, reduction: &Reduction) -> Option<EchelonForm> {
        let (field, n) = (reduction.field(), self.action.group.dimension());
        let reduced = self.action.reduce(reduction)?;
        let weights: Vec<u32> = self.weights.iter().map(|a| reduction.apply(a)).collect::<Option<_>>()?;
        let mut random = Random::new(field.prime().into());
        let forms = Matrix::from_fn(self.dimension, n, |_, _| random.unit(field));
        let mut sums = Matrix::zero(field, self.dimension, self.sums.len());
        for (elements, weights) in self.transversal.chunks(BATCH).zip(weights.chunks(BATCH)) {
            let elements: Vec<_> = elements.iter().map(|&g| reduced.element(g)).collect();
            let beside = Matrix::from_fn(n, n * elements.len(), |i, j| elements[j / n][(i, j % n)]);
            for (k, images) in forms.mul(field, &beside).rows().enumerate() {
                self.budget.check().ok()?;
                self.largest.add_sums(field, sums.row_mut(k), &images.chunks(n).collect::<Vec<_>>(), weights);
            }
        }
        let multinomials = self.largest.multinomials(field);
        (0..self.dimension).for_each(|k| field.multiply_entries(sums.row_mut(k), &multinomials));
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
        let numbers = matrices.iter().flat_map(Matrix::entries).chain(&self.values);
        let solve = |reduction: &Reduction, indices: &[usize]| {
            let image = self.echelon_form(reduction).filter(|image| image.pivots == form.pivots)?;
            Some(indices.iter().map(|&k| image.rows.row(rows[k]).to_vec()).collect())
        };
        let is_proved = |_, candidate: &[Cyclotomic], modulus: &BigUint| {
            let f = combine(ring, &self.sums, candidate);
            matrices.iter().all(|s| f.height_after(s).add(&f.height()).is_below(modulus))
        };
        let subfield = Subfield::generated_by(ring.field(), numbers);
        let lifted = lift(&subfield, &form.field, rows.len(), self.budget, solve, is_proved)?;
        Ok(lifted.iter().map(|row| combine(ring, &self.sums, row)).collect())
    }
}

/// The combination of the orbit sums with a row's coefficients.
pub(super) fn combine<F: Field>(
    ring: &PolynomialRing<F>,
    sums: &[Polynomial<F::Element>],
    row: &[F::Element],
) -> Polynomial<F::Element> {
    let field = ring.field();
    let multiples = sums.iter().zip(row).filter(|(_, c)| !field.is_zero(c));
    ring.sum_of_terms(multiples.flat_map(|(sum, c)| sum.terms().map(move |(e, a)| (e, field.mul(a, c)))))
}
