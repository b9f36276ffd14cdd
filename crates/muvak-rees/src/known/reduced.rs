//! Exact generators modulo the prime of the proof.

use crate::interpolation::{InterpolatedBasis, Parametrization};
use muvak_budget::{Budget, Proof, Stop};
use muvak_field::Cyclotomic;
use muvak_field::modular::Reduction;
use muvak_poly::spanning::{AtPoints, SampledBases};
use muvak_poly::{Degree, Grading, Points, Polynomial, PolynomialRing, Samples};

use super::algebra::{Generator, KnownAlgebra, Presentation};
use crate::checkpoint::Journal;
use crate::failure::{Failure, Flaw};
use crate::proof::{ModularClaim, PassedTests, Report};
use crate::valuation::{LinearValuation, ReducedValuation};

pub(super) struct Reduced {
    pub(super) reduction: Reduction,
    valuations: Vec<ReducedValuation>,
    pub(super) samples: Samples,
    degrees: Vec<Degree>,
    /// For each valuation, the generators' values.
    pub(super) values: Vec<Vec<i64>>,
    initial_forms: Vec<Samples>,
    passed: PassedTests,
    /// For the steps of a proof with the present generators.
    pub(super) journal: Journal,
}

impl Reduced {
    pub(super) fn new(valuations: &[LinearValuation], reduction: &Reduction) -> Option<Self> {
        let samples =
            || Samples::new(Points::new(*reduction.field(), reduction.field().prime().into()), Vec::new());
        Some(Self {
            reduction: reduction.clone(),
            valuations: valuations
                .iter()
                .map(|valuation| valuation.reduce(reduction))
                .collect::<Option<_>>()?,
            samples: samples(),
            degrees: Vec::new(),
            values: vec![Vec::new(); valuations.len()],
            initial_forms: valuations.iter().map(|_| samples()).collect(),
            passed: PassedTests::default(),
            journal: Journal::default(),
        })
    }

    pub(super) fn keeping_passed_tests(self, journal: Journal) -> Self {
        Self { passed: PassedTests::kept_in(journal), ..self }
    }

    /// Takes generators whose values are at least the stated ones, all or none of them. Values can
    /// only rise modulo a prime, so finding the stated ones here proves them.
    pub(super) fn extend(
        &mut self,
        algebra: &KnownAlgebra,
        generators: &[Generator],
        budget: &Budget,
    ) -> Result<(), Failure> {
        let mut checked = Vec::with_capacity(generators.len());
        for (index, generator) in generators.iter().enumerate() {
            let f = generator
                .polynomial
                .reduce(&self.reduction)
                .filter(|f| !f.is_zero())
                .ok_or(Failure::Unlucky)?;
            let mut forms = Vec::with_capacity(self.valuations.len());
            for (i, (valuation, &stated)) in self.valuations.iter().zip(&generator.values).enumerate() {
                let flaw = Flaw::Value { generator: self.degrees.len() + index, valuation: i };
                forms.push(valuation.initial_form_at(&f, stated, budget)?.ok_or(Failure::Flawed(flaw))?);
            }
            checked.push((f, algebra.weighted_degree(generator)?, forms));
        }
        for ((f, degree, forms), generator) in checked.into_iter().zip(generators) {
            self.samples.push(f);
            self.degrees.push(degree);
            self.initial_forms.iter_mut().zip(forms).for_each(|(samples, form)| samples.push(form));
            self.values.iter_mut().zip(&generator.values).for_each(|(row, &value)| row.push(value));
        }
        Ok(())
    }

    pub(super) fn grading(&self, algebra: &KnownAlgebra) -> Result<Grading, Stop> {
        Grading::new(algebra.grading.group().clone(), &self.degrees).map_err(|_| Stop::Overflow)
    }

    /// Proves that the generators are a MUVAK basis, and returns the relations of the Rees algebra.
    pub(super) fn prove(
        &self,
        algebra: &KnownAlgebra,
        report: Report,
        budget: &Budget,
    ) -> Result<InterpolatedBasis, Failure> {
        let grading = self.grading(algebra)?;
        let dimension = |degree: &Degree| algebra.dimension(degree);
        let mut test = AtPoints::new(&self.samples, |degree| Ok::<_, Stop>(dimension(degree)));
        let mut bases = SampledBases::over(&grading);
        for degree in algebra.grading.degrees() {
            if bases.piece(&mut test, degree, budget)?.is_some_and(|piece| !piece.is_full()) {
                return Err(Failure::Flawed(Flaw::NotGenerating { degree: degree[0] }));
            }
        }
        let samples = Samples::new(self.samples.points().clone(), self.samples.polynomials().to_vec());
        let generators = &Parametrization::new(samples, grading.clone()).keeping_steps(&self.journal);
        let (values, initial_forms) = (&self.values, &self.initial_forms);
        ModularClaim {
            generators,
            dimension: &dimension,
            series: &algebra.series,
            values,
            initial_forms,
            report,
            budget,
        }
        .prove(&self.passed)
    }

    /// Proves that generators which are minimal modulo the prime are a minimal MUVAK basis, and returns the exact
    /// relations. A generator could be left out exactly if it were a term of one, which the prime would have hidden.
    pub(super) fn present(
        &self,
        algebra: &KnownAlgebra,
        generators: &[Generator],
        budget: &Budget,
    ) -> Result<Presentation, Failure> {
        // Under a limit, the degree that a failure names decides whether another proof is tried.
        let report = if budget.max_degree().is_some() { Report::First } else { Report::Soonest };
        let relations =
            self.exact_relations(algebra, &self.prove(algebra, report, budget)?, generators, budget)?;
        let has_linear_term =
            |h: &Polynomial<_>| h.sparse_terms().any(|(monomial, _)| monomial.degree() == 1);
        if relations.iter().any(has_linear_term) {
            return Err(Failure::Unlucky);
        }
        Ok(Presentation { relations, proof: Proof::by("tests (a) and (b)") })
    }

    pub(super) fn exact_relations(
        &self,
        algebra: &KnownAlgebra,
        basis: &InterpolatedBasis,
        generators: &[Generator],
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Failure> {
        let images: Vec<_> = generators.iter().map(|generator| generator.polynomial.clone()).collect();
        let ring =
            PolynomialRing::numbered(algebra.ring.field().clone(), 'X', images.len() + self.values.len());
        Ok(basis.lift_in_batches(self.reduction.field(), &images, &ring, &self.journal, budget)?)
    }
}
