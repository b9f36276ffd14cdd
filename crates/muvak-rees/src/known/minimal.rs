//! The proof, in characteristic 0, that an algebra's own generators are minimal.
//!
//! Modulo a prime, products of lower generators can lose rank, and so make a generator look needed.
//! But each product is an exact combination of a basis of its piece. If none of those combinations
//! involves a generator of that piece, then the products miss all of them.

use std::collections::BTreeSet;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_field::modular::{Reduction, Setback, first_lucky};
use muvak_poly::spanning::{AtPoints, SampledBases};
use muvak_poly::{Degree, Monomial, Samples};

use super::algebra::KnownAlgebra;
use crate::interpolation::{Dependency, DependencyLifter};

/// The proof is not tried where it would take more multiplications for each prime than about a second has.
const MOST_WORK: usize = 1 << 31;

impl KnownAlgebra<'_> {
    /// Whether it can be proved, at a modest cost, that none of the algebra's own generators can be left out.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn has_minimal_generators(&self, budget: &Budget) -> Result<bool, Stop> {
        let divides = |a: &[u32], b: &[u32]| a.iter().zip(b).all(|(x, y)| x <= y);
        if self.generators.iter().all(|f| f.term_count() == 1) {
            let exponents = || self.generators.iter().map(|f| f.exponents(0));
            for a in exponents() {
                budget.check()?;
                if exponents().filter(|b| divides(b, a)).count() > 1 {
                    return self.has_minimal_forms(budget);
                }
            }
            return Ok(true);
        }
        self.has_minimal_forms(budget)
    }

    fn has_minimal_forms(&self, budget: &Budget) -> Result<bool, Stop> {
        first_lucky(Reduction::all(self.ring.field()), budget, |reduction| {
            let samples = self.samples(&reduction).ok_or(Setback::Unlucky)?;
            let Some(pieces) = self.dependent_products(&samples, budget)? else { return Ok(false) };
            let dependencies: Vec<Dependency> = pieces
                .iter()
                .flat_map(|[basis, products]| {
                    products.iter().map(move |monomial| Dependency { monomial, basis, space: None })
                })
                .collect();
            let field = self.ring.field();
            let lifted = DependencyLifter::new(field, &self.generators).lift(
                &dependencies,
                reduction.field(),
                budget,
            )?;
            Ok(dependencies.iter().zip(lifted).all(|(dependency, coefficients)| {
                dependency.basis.iter().zip(coefficients).all(|(m, c)| m.degree() > 1 || field.is_zero(&c))
            }))
        })
    }

    /// For each piece with a generator, a basis that holds its generators, and the other products that span it.
    /// `None` if a generator is in no basis, or the pieces are too large.
    fn dependent_products(
        &self,
        samples: &Samples,
        budget: &Budget,
    ) -> Result<Option<Vec<[Vec<Monomial>; 2]>>, Setback> {
        let mut test = AtPoints::new(samples, |degree| Ok::<_, Setback>(self.dimension(degree)));
        let mut bases = SampledBases::over(&self.grading);
        let mut basis = |degree: &Degree| match bases.piece(&mut test, degree, budget)? {
            Some(piece) if !piece.is_full() => Err(Setback::Unlucky),
            piece => Ok(piece.map(|piece| piece.monomials().to_vec()).unwrap_or_default()),
        };
        let (degrees, mut pieces, mut work) = (self.grading.degrees(), Vec::new(), 0usize);
        for degree in degrees.iter().collect::<BTreeSet<_>>() {
            let mut products = BTreeSet::new();
            for (j, own) in degrees.iter().enumerate().filter(|(_, own)| own[0] < degree[0]) {
                products.extend(
                    basis(&self.grading.group().sub(degree, own))?.iter().map(|m| m.times_variable(j)),
                );
            }
            let dimension = self.dimension(degree);
            work =
                work.saturating_add(dimension.saturating_pow(2).saturating_mul(dimension + products.len()));
            if work > MOST_WORK {
                return Ok(None);
            }
            let basis = basis(degree)?;
            if basis.iter().filter(|m| m.degree() == 1).count()
                < degrees.iter().filter(|own| *own == degree).count()
            {
                return Ok(None);
            }
            basis.iter().for_each(|m| _ = products.remove(m));
            pieces.push([basis, products.into_iter().collect()]);
        }
        Ok(Some(pieces))
    }
}
