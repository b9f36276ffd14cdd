//! From a known algebra to its Rees algebra, modulo the first lucky prime.

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::Cyclotomic;
use muvak_field::modular::{Reduction, Setback, first_lucky};
use muvak_poly::Polynomial;

use super::algebra::{Generator, KnownAlgebra, ReesAlgebra};
use super::reduced::Reduced;
use super::search::ModularSearch;
use crate::failure::Failure;
use crate::proof::Report;
use crate::search::Driver;
use crate::valuation::LinearValuation;

impl KnownAlgebra<'_> {
    /// A minimal MUVAK basis and its relations, exact and proved.
    ///
    /// `start` holds homogeneous elements of the algebra, such as an earlier partial result; they are
    /// kept as generators where they can be. If no finite basis exists, only the budget ends this.
    pub fn rees_algebra(
        &self,
        valuations: &[LinearValuation],
        start: &[Generator],
        budget: &Budget,
    ) -> Outcome<ReesAlgebra> {
        let limit = budget.max_degree().into_iter().chain(self.whole_to).min().map(i64::from);
        self.modulo_a_lucky_prime(budget, &|reduction| {
            let problem =
                (self.ring.field().conductor(), &self.generators, self.grading.degrees(), valuations);
            let journal = self.journal.within(&(problem, reduction.field().prime()));
            let mut search = ModularSearch::new(self, valuations, start, reduction, journal, budget)
                .ok_or(Failure::Unlucky)?;
            let driver = Driver::new(&self.grading, limit).expecting_finite(self.has_finite_basis);
            let mut driver = driver.proving_from(search.remembered_weight());
            let end = match self.whole_to {
                None => driver.complete(&mut search, budget),
                Some(_) => driver.search_to_limit(&mut search, budget).and(Err(Stop::Degree.into())),
            };
            let whole = u32::try_from(driver.searched()).ok();
            Ok(ReesAlgebra::outcome(search.into_generators(), Failure::keep_stop(end)?, whole))
        })
    }

    /// Relations among the algebra's own generators that generate all, exact and proved.
    ///
    /// # Errors
    /// If the budget runs out, or generators may be missing.
    pub fn relations(&self, budget: &Budget) -> Result<Vec<Polynomial<Cyclotomic>>, Stop> {
        if self.whole_to.is_some() {
            return Err(Stop::Degree);
        }
        let generators = self.own_generators()?;
        first_lucky(Reduction::all(self.ring.field()), budget, |reduction| {
            let mut reduced = Reduced::new(&[], &reduction).ok_or(Setback::Unlucky)?;
            reduced.extend(self, &generators, budget)?;
            Ok(reduced.exact_relations(
                self,
                &reduced.prove(self, Report::First, budget)?,
                &generators,
                budget,
            )?)
        })
    }
}
