//! Proving a given presentation again, with no search.

use std::hash::{DefaultHasher, Hash, Hasher};

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Setback, first_lucky};
use muvak_field::{Cyclotomic, PrimeField};
use muvak_poly::Polynomial;
use rayon::prelude::*;

use super::algebra::{Generator, KnownAlgebra};
use super::reduced::Reduced;
use super::vanishing::check_vanishing;
use crate::failure::{Failure, Flaw};
use crate::proof::Report;
use crate::valuation::LinearValuation;

/// A flaw that one prime shows may be that prime's alone. One that this many show is reported.
const WITNESSES: usize = 3;

impl KnownAlgebra<'_> {
    /// Proves that `generators` are a MUVAK basis with the stated values and, if `relations` are
    /// given, that these hold and generate all. Its primes depend on the generators,
    /// so they are not those of [`rees_algebra`](Self::rees_algebra), and no input is built to meet them.
    ///
    /// The generators must be non-constant elements of the algebra with the stated degrees, and the
    /// relations are in the Xⱼ and then the sᵢ. `None` is a proof. A [`Flaw`] in a value that is
    /// stated too high or in a false relation is proved too; any other was seen modulo three primes.
    ///
    /// # Errors
    /// If the budget runs out, or generators of the algebra may be missing.
    pub fn find_flaw(
        &self,
        valuations: &[LinearValuation],
        generators: &[Generator],
        relations: Option<&[Polynomial<Cyclotomic>]>,
        budget: &Budget,
    ) -> Result<Option<Flaw>, Stop> {
        if self.whole_to.is_some() {
            return Err(Stop::Degree);
        }
        let pairs: Vec<_> =
            (0..generators.len()).flat_map(|j| (0..valuations.len()).map(move |i| (j, i))).collect();
        let is_high_enough = |&(j, i): &(usize, usize)| match generators[j].values.get(i) {
            Some(&least) => {
                valuations[i].is_at_least(self.ring.field(), &generators[j].polynomial, least, budget)
            }
            None => Ok(false),
        };
        let answers = tracing::info_span!("check the values")
            .in_scope(|| pairs.par_iter().map(is_high_enough).collect::<Result<Vec<_>, _>>())?;
        if let Some((&(generator, valuation), _)) = pairs.iter().zip(answers).find(|(_, is_right)| !is_right)
        {
            return Ok(Some(Flaw::Value { generator, valuation }));
        }
        let mut witnesses = 0;
        first_lucky(Reduction::after(self.ring.field(), &prime_for(generators)), budget, |reduction| {
            match self.verify_modulo(&reduction, valuations, generators, relations, budget) {
                Ok(()) => Ok(None),
                Err(Failure::Flawed(flaw)) => {
                    witnesses += 1;
                    let is_proved =
                        matches!(flaw, Flaw::FalseRelation { .. } | Flaw::InhomogeneousRelation { .. });
                    if is_proved || witnesses == WITNESSES { Ok(Some(flaw)) } else { Err(Setback::Unlucky) }
                }
                Err(failure) => Err(failure.into()),
            }
        })
    }

    fn verify_modulo(
        &self,
        reduction: &Reduction,
        valuations: &[LinearValuation],
        generators: &[Generator],
        relations: Option<&[Polynomial<Cyclotomic>]>,
        budget: &Budget,
    ) -> Result<(), Failure> {
        let mut reduced = Reduced::new(valuations, reduction).ok_or(Failure::Unlucky)?;
        reduced.extend(self, generators, budget)?;
        let basis = reduced.prove(self, Report::First, budget)?;
        let Some(relations) = relations else { return Ok(()) };
        let _span = tracing::info_span!("check the relations").entered();
        check_vanishing(self, &reduced, &basis, generators, relations, budget)?;
        let reduce = |h: &Polynomial<_>| Some(h.unpacked().reduce(reduction)?.packed());
        let modular: Vec<_> =
            relations.par_iter().map(reduce).collect::<Option<_>>().ok_or(Failure::Unlucky)?;
        match basis.weight_not_generated_by(reduction.field(), &modular, budget)? {
            Some(degree) => Err(Failure::Flawed(Flaw::MissingRelation { degree })),
            None => Ok(()),
        }
    }
}

/// A prime between 2^29 and 2^30 that depends on all the coefficients.
fn prime_for(generators: &[Generator]) -> PrimeField {
    let mut hasher = DefaultHasher::new();
    generators.iter().for_each(|generator| generator.polynomial.coefficients().hash(&mut hasher));
    let start = (1 << 29) + (hasher.finish() >> 35);
    (start..).find_map(|n| PrimeField::new(n).ok()).expect("there is a prime below twice the start")
}
