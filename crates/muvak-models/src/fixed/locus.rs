//! Sets of fixed points, by exact equations in few unknowns.
//!
//! The torus of the class group moves every point to one at which m chosen variables, with independent
//! classes, are 1. So only the other non-zero variables are unknowns, and there are mostly none.

use muvak_budget::{Budget, Stop};
use muvak_cones::independent;
use muvak_field::{Cyclotomic, CyclotomicField, Field};
use muvak_groebner::{Ideal, MonomialOrder, StandardBasis};
use muvak_poly::{Polynomial, PolynomialRing};

use crate::ring::GradedRing;

pub(super) type Function = Polynomial<Cyclotomic>;

/// Coordinates on the points where given variables are not 0, some others are free, and the rest are 0.
///
/// The ring has one variable for each unknown, and two more that serve as inverses.
pub(super) struct Coordinates<'a> {
    graded: &'a GradedRing,
    pub(super) ring: PolynomialRing<CyclotomicField>,
    /// The variables of the graded ring that are unknowns: first the non-zero ones, then the free ones.
    pub(super) unknowns: Vec<u32>,
    non_zero: usize,
}

/// A closed subset of those points.
pub(super) struct Locus {
    basis: StandardBasis<CyclotomicField>,
}

impl<'a> Coordinates<'a> {
    /// The classes of `non_zero` span the space.
    pub(super) fn new(
        graded: &'a GradedRing,
        non_zero: &[u32],
        free: &[u32],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        // The Sᵢ and the early generators have the highest exponents, so it is best that they are 1.
        let mut unknowns = non_zero.to_vec();
        unknowns.sort_unstable_by_key(|&j| (!graded.exceptional().contains(&(j as usize)), j));
        let classes: Vec<&[i64]> = unknowns.iter().map(|&j| graded.class_of(j as usize)).collect();
        let basis = independent(graded.rank, &classes, budget)?;
        debug_assert_eq!(basis.len(), graded.rank);
        basis.iter().rev().for_each(|&place| _ = unknowns.remove(place));
        let non_zero = unknowns.len();
        unknowns.extend(free);
        let ring = PolynomialRing::numbered(graded.field.clone(), 'y', unknowns.len() + 2);
        Ok(Self { graded, ring, unknowns, non_zero })
    }

    /// The exponents of the unknowns in a term.
    pub(super) fn exponents(&self, term: usize) -> Vec<u32> {
        let factors = self.graded.factors(term);
        let exponent = |&j: &u32| factors.iter().find(|x| x.variable == j).map_or(0, |x| x.exponent);
        self.unknowns.iter().map(exponent).chain([0, 0]).collect()
    }

    /// The points that satisfy the relations, of which these increasing terms survive.
    pub(super) fn locus(&self, terms: &[usize], budget: &Budget) -> Result<Option<Locus>, Stop> {
        let all = &self.graded.terms;
        let equation = |terms: &[usize]| {
            let sum = self
                .ring
                .sum_of_terms(terms.iter().map(|&t| (self.exponents(t), all[t].coefficient.clone())));
            self.without_unit_factor(&sum)
        };
        let mut equations: Vec<_> =
            terms.chunk_by(|&a, &b| all[a].relation == all[b].relation).map(equation).collect();
        let product: Vec<u32> =
            (0..self.ring.variable_count()).map(|j| u32::from(j < self.non_zero)).collect();
        equations.push(self.inverting(&self.ring.monomial(&product), 0, budget)?);
        self.solve(equations, budget)
    }

    /// The part of a locus where `f` is 0.
    pub(super) fn cut(&self, locus: &Locus, f: &Function, budget: &Budget) -> Result<Option<Locus>, Stop> {
        self.solve([locus.basis.elements(), std::slice::from_ref(f)].concat(), budget)
    }

    /// Whether a locus has a point at which none of these functions is 0.
    pub(super) fn has_point_off(
        &self,
        locus: &Locus,
        functions: &[Function],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut product = self.ring.one();
        for f in functions {
            product = locus.basis.normal_form(&self.ring.mul_within(&product, f, budget)?, budget)?;
        }
        if product.is_constant() {
            return Ok(!product.is_zero());
        }
        Ok(self.cut(locus, &self.inverting(&product, 1, budget)?, budget)?.is_some())
    }

    /// `f`, divided by the largest monomial in the non-zero unknowns that divides it.
    pub(super) fn without_unit_factor(&self, f: &Function) -> Function {
        let least = |j: usize| f.terms().map(|(e, _)| e[j]).min().filter(|_| j < self.non_zero).unwrap_or(0);
        let common: Vec<u32> = (0..self.ring.variable_count()).map(least).collect();
        let lowered = |e: &[u32]| e.iter().zip(&common).map(|(e, common)| e - common).collect::<Vec<_>>();
        self.ring.sum_of_terms(f.terms().map(|(e, c)| (lowered(e), c.clone())))
    }

    /// The equation f·z = 1, for the first or the second of the spare variables.
    fn inverting(&self, f: &Function, spare: usize, budget: &Budget) -> Result<Function, Stop> {
        let product = self.ring.mul_within(f, &self.ring.variable(self.unknowns.len() + spare), budget)?;
        Ok(self.ring.add(&product, &self.ring.constant(self.ring.field().integer(-1))))
    }

    fn solve(&self, equations: Vec<Function>, budget: &Budget) -> Result<Option<Locus>, Stop> {
        let order = MonomialOrder::degrevlex(self.ring.variable_count());
        let basis = Ideal::new(&self.ring, equations)
            .standard_basis(&order, &budget.without_max_degree())
            .complete()?;
        Ok((!basis.elements().iter().any(Polynomial::is_constant)).then_some(Locus { basis }))
    }
}

impl Locus {
    pub(super) fn normal_forms(
        &self,
        functions: &[Function],
        budget: &Budget,
    ) -> Result<Vec<Function>, Stop> {
        self.basis.normal_forms(functions, &budget.without_max_degree())
    }

    /// The dimension, which is that of the leading ideal. The second spare variable does not count.
    pub(super) fn dimension(&self, budget: &Budget) -> Result<usize, Stop> {
        let variables = self.basis.ring().variable_count();
        let mut best = variables;
        least_cover(self.basis.leading_exponents(), &mut Vec::new(), &mut best, budget)?;
        Ok(variables - best - 1)
    }
}

/// Lowers `best` to the least size of a set of variables that extends `chosen` and meets all monomials.
fn least_cover(
    monomials: &[Vec<u32>],
    chosen: &mut Vec<usize>,
    best: &mut usize,
    budget: &Budget,
) -> Result<(), Stop> {
    budget.check()?;
    let missed = monomials.iter().filter(|e| chosen.iter().all(|&j| e[j] == 0));
    let Some(monomial) = missed.min_by_key(|e| e.iter().filter(|&&e| e > 0).count()) else {
        *best = chosen.len().min(*best);
        return Ok(());
    };
    for j in (0..monomial.len()).filter(|&j| monomial[j] > 0) {
        if chosen.len() + 1 < *best {
            chosen.push(j);
            least_cover(monomials, chosen, best, budget)?;
            chosen.pop();
        }
    }
    Ok(())
}
