//! Exact generators modulo the prime of the proof.

use std::sync::{Mutex, PoisonError};

use crate::interpolation::{InterpolatedBasis, Parametrization};
use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Setback};
use muvak_field::{Cyclotomic, PrimeField};
use muvak_poly::{Degree, Grading, LinearSubstitution, Points, Polynomial, PolynomialRing, Samples};

use crate::proof::{Claim, Failure, Flaw, Progress};
use crate::spans::Spans;
use crate::{Generator, KnownAlgebra, LinearValuation};

pub(crate) struct Reduced<'a> {
    pub(crate) reduction: Reduction,
    valuations: &'a [LinearValuation],
    charts: Vec<LinearSubstitution<PrimeField>>,
    pub(crate) samples: Samples,
    degrees: Vec<Degree>,
    /// For each valuation, the generators' values.
    pub(crate) values: Vec<Vec<i64>>,
    initial_forms: Vec<Samples>,
    progress: Mutex<Progress>,
}

impl<'a> Reduced<'a> {
    pub(crate) fn new(valuations: &'a [LinearValuation], reduction: &Reduction) -> Option<Self> {
        let samples =
            || Samples::new(Points::new(*reduction.field(), reduction.field().prime().into()), Vec::new());
        Some(Self {
            reduction: reduction.clone(),
            valuations,
            charts: valuations.iter().map(|valuation| valuation.chart(reduction)).collect::<Option<_>>()?,
            samples: samples(),
            degrees: Vec::new(),
            values: vec![Vec::new(); valuations.len()],
            initial_forms: valuations.iter().map(|_| samples()).collect(),
            progress: Mutex::default(),
        })
    }

    /// Takes generators whose values are at least the stated ones, all or none of them. Values can
    /// only rise modulo a prime, so finding the stated ones here proves them.
    pub(crate) fn extend(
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
            let mut forms = Vec::with_capacity(self.charts.len());
            for (i, ((valuation, chart), &value)) in
                self.valuations.iter().zip(&self.charts).zip(&generator.values).enumerate()
            {
                let expansion = chart.apply(&f, budget)?;
                if valuation.lowest_weight(&expansion) != Some(value) {
                    return Err(Failure::Flawed(Flaw::Value {
                        generator: self.degrees.len() + index,
                        valuation: i,
                    }));
                }
                forms.push(expansion.filter_terms(|exponents| valuation.weight(exponents) == value));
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

    pub(crate) fn grading(&self, algebra: &KnownAlgebra) -> Result<Grading, Stop> {
        Grading::new(algebra.grading.group().clone(), &self.degrees).map_err(|_| Stop::Overflow)
    }

    /// Proves that the generators are a MUVAK basis, and returns the relations of the Rees algebra.
    pub(crate) fn prove(
        &self,
        algebra: &KnownAlgebra,
        budget: &Budget,
    ) -> Result<InterpolatedBasis, Failure> {
        let grading = self.grading(algebra)?;
        let dimension = |degree: &Degree| algebra.dimension(degree);
        let mut spans = Spans::new(&self.samples, &grading, |d| Ok::<_, Stop>(dimension(d)), budget)
            .with_all_generators();
        for degree in algebra.grading.degrees() {
            spans.full_basis(degree)?.ok_or(Failure::Flawed(Flaw::NotGenerating { degree: degree[0] }))?;
        }
        let samples = Samples::new(self.samples.points().clone(), self.samples.polynomials().to_vec());
        let generators = &Parametrization::new(samples, grading.clone());
        let (values, initial_forms) = (&self.values, &self.initial_forms);
        Claim { generators, dimension: &dimension, series: &algebra.series, values, initial_forms, budget }
            .prove(&mut self.progress.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(crate) fn exact_relations(
        &self,
        algebra: &KnownAlgebra,
        basis: &InterpolatedBasis,
        generators: &[Generator],
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Cyclotomic>>, Failure> {
        let images: Vec<_> = generators.iter().map(|generator| generator.polynomial.clone()).collect();
        let ring =
            PolynomialRing::numbered(algebra.ring.field().clone(), 'X', images.len() + self.values.len());
        Ok(basis.lift_minimal_relations(self.reduction.field(), &images, &ring, budget)?)
    }
}

impl From<Setback> for Failure {
    fn from(error: Setback) -> Self {
        match error {
            Setback::Stopped(stop) => Self::Stopped(stop),
            _ => Self::Unlucky,
        }
    }
}
