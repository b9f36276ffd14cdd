//! What someone says the Cox ring is, and what can be wrong with that.

use std::collections::BTreeMap;

use muvak_budget::{Budget, Stop};
use muvak_field::modular::Reduction;
use muvak_field::{Cyclotomic, CyclotomicField, Matrix};
use muvak_invariants::MatrixGroup;
use muvak_poly::{Grading, Polynomial};
use muvak_rees::Flaw;

use crate::{CoxGenerator, CoxRing, Divisor};

/// What someone says the Cox ring is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// The field of all numbers below.
    pub field: CyclotomicField,
    /// The order of the group.
    pub order: usize,
    /// One junior element for each class, in any order.
    pub divisors: Vec<Divisor>,
    /// The generators Xⱼ.
    pub generators: Vec<CoxGenerator>,
    /// The relations, in the Xⱼ and then the Sᵢ.
    pub relations: Vec<Polynomial<Cyclotomic>>,
    /// The class group and the classes of the variables, in any basis, if they are claimed.
    pub grading: Option<Grading>,
}

impl Claim {
    /// A claim about a group of this order, with the other parts still empty.
    pub fn new(field: &CyclotomicField, order: usize) -> Self {
        Self {
            field: field.clone(),
            order,
            divisors: Vec::new(),
            generators: Vec::new(),
            relations: Vec::new(),
            grading: None,
        }
    }

    /// The claim that `ring` is the Cox ring for `group`.
    pub fn of(group: &MatrixGroup, ring: &CoxRing) -> Self {
        Self {
            divisors: ring.divisors().to_vec(),
            generators: ring.generators().to_vec(),
            relations: ring.relations().to_vec(),
            grading: Some(ring.grading().clone()),
            ..Self::new(ring.field(), group.order())
        }
    }

    /// In a claim that [`verify`](crate::verify) has proved, a generator or a relation that can be left out.
    ///
    /// Every such generator is found, as a linear term of a relation. A relation is found if it has a
    /// variable as a factor, since the ideal is prime, or if it is a linear combination of earlier ones.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn redundancy(&self, budget: &Budget) -> Result<Option<Defect>, Stop> {
        let monomials = self.relations.iter().flat_map(|h| h.sparse_terms().map(|(monomial, _)| monomial));
        if let Some(j) =
            monomials.filter(|m| m.degree() == 1).filter_map(|m| Some(m.factors().next()?.0)).max()
        {
            return Ok(Some(Defect::RedundantGenerator(j)));
        }
        let mut pieces: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, h) in self.relations.iter().enumerate() {
            let Some((first, _)) = h.sparse_terms().next() else { continue };
            if first.factors().any(|(j, _)| h.sparse_terms().all(|(monomial, _)| monomial.exponent(j) > 0)) {
                return Ok(Some(Defect::RedundantRelation(index)));
            }
            pieces.entry(self.weight(&first.to_exponents(h.variable_count()))).or_default().push(index);
        }
        for piece in pieces.values() {
            if let Some(index) = self.first_dependent(piece, budget)? {
                return Ok(Some(Defect::RedundantRelation(index)));
            }
        }
        Ok(None)
    }

    /// The total degree and the values of a monomial, which all terms of a relation share.
    fn weight(&self, exponents: &[u32]) -> Vec<i128> {
        let (own, exceptional) = exponents.split_at(self.generators.len().min(exponents.len()));
        let shifts =
            self.divisors.iter().zip(exceptional).map(|(d, &e)| -i128::from(d.order) * i128::from(e));
        let mut weight: Vec<i128> = [0].into_iter().chain(shifts).collect();
        for (generator, &e) in self.generators.iter().zip(own) {
            let values = generator.values.iter().map(|&value| i128::from(value));
            let parts = [i128::from(generator.degree)].into_iter().chain(values);
            weight.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part * i128::from(e));
        }
        weight
    }

    /// The first of these relations that is a linear combination of those before it.
    fn first_dependent(&self, indices: &[usize], budget: &Budget) -> Result<Option<usize>, Stop> {
        let terms = |j: usize| self.relations[indices[j]].sparse_terms();
        let mut rows = BTreeMap::new();
        for (monomial, _) in (0..indices.len()).flat_map(terms) {
            let next = rows.len();
            rows.entry(monomial).or_insert(next);
        }
        let mut columns = Matrix::zero(&self.field, rows.len(), indices.len());
        for j in 0..indices.len() {
            terms(j).for_each(|(monomial, c)| columns[(rows[&monomial], j)] = c.clone());
        }
        // Full rank modulo a prime settles nearly every case, and is far cheaper than the exact rank.
        if let Some(reduction) = Reduction::all(&self.field).next()
            && let Some(image) = reduction.apply_to_matrix(&columns)
            && image.echelon_within(reduction.field(), budget)?.rank() == indices.len()
        {
            return Ok(None);
        }
        Ok(columns.echelon_within(&self.field, budget)?.free_columns().first().map(|&j| indices[j]))
    }
}

/// The first thing that is wrong with a [`Claim`]. Fields count from 0, and messages from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Defect {
    /// The group has another order, given here.
    #[error("the group has order {0}, not the stated one")]
    Order(usize),
    /// The element of this valuation is not a junior element of the stated order.
    #[error("the element of valuation {} is not a junior element of the group with the stated order", .0 + 1)]
    NotJunior(usize),
    /// This valuation belongs to the same class as an earlier one.
    #[error("valuation {} repeats an earlier one: their elements are conjugate", .0 + 1)]
    RepeatedValuation(usize),
    /// The group has this many junior classes, which is more than there are valuations.
    #[error("a valuation is missing: the group has {0} junior classes")]
    MissingValuation(usize),
    /// This generator has another degree, or the wrong number of values.
    #[error("generator {} does not have the stated degree, with one value for each valuation", .0 + 1)]
    Degree(usize),
    /// This generator is not a semi-invariant form.
    #[error("generator {} is not a semi-invariant form", .0 + 1)]
    NotSemiInvariant(usize),
    /// A value, the completeness of the basis, or a relation is wrong.
    #[error(transparent)]
    Basis(#[from] Flaw),
    /// The classes of the variables are wrong.
    #[error("the class group or the class of a variable is not the stated one")]
    Grading,
    /// A relation gives this generator in terms of the others.
    #[error("generator {} can be left out: a relation gives it in terms of the others", .0 + 1)]
    RedundantGenerator(usize),
    /// This relation follows from the others.
    #[error("relation {} can be left out: it follows from the others", .0 + 1)]
    RedundantRelation(usize),
    /// This generator of a ring of invariants is not a form of the stated degree.
    #[error("generator {} is not a form of the stated degree", .0 + 1)]
    NotAForm(usize),
    /// This generator of a ring of invariants does not transform as stated, or as one of the ring's own does.
    #[error("generator {} is not an invariant, or not one with the stated character", .0 + 1)]
    Character(usize),
    /// This many generators suffice for a ring of invariants, which is fewer than are stated.
    #[error("a generator can be left out: {0} suffice")]
    TooManyGenerators(usize),
}
