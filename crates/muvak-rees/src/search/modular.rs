//! The search modulo a prime, one total degree at a time.
//!
//! A piece has a basis of monomials in the algebra's generators. Products get their coordinates
//! from their values at points, and the flags come from series along curves.

use muvak_budget::{Budget, Stop};
use muvak_field::Matrix;
use muvak_field::modular::Reduction;
use muvak_poly::{Degree, Monomial, Samples};
use rayon::prelude::*;

use super::curves::Curves;
use super::flags::{Element, Flag, Origin, search_piece};
use super::lift::{Lifter, Recipe};
use super::products::Products;
use crate::proof::Failure;
use crate::proof::reduced::Reduced;
use crate::spans::SPARE_POINTS;
use crate::{Generator, KnownAlgebra, LinearValuation};

pub(crate) struct Search<'a> {
    algebra: &'a KnownAlgebra<'a>,
    valuations: &'a [LinearValuation],
    start: &'a [Generator],
    budget: &'a Budget,
    curves: Curves,
    /// The algebra's generators, and the monomials in them that are a basis of each piece.
    samples: Samples,
    bases: Products,
    products: Products,
    lifter: Lifter<'a>,
    generators: Vec<Generator>,
    reduced: Reduced<'a>,
    weight: i64,
}

/// A generator that is exact already, or one that is still to be lifted.
enum Found {
    Exact(Generator),
    Modular(Recipe),
}

struct Searched {
    basis: Vec<Monomial>,
    needed: Vec<Monomial>,
    found: Vec<Found>,
}

impl<'a> Search<'a> {
    /// `None` if the prime divides a denominator.
    pub(crate) fn new(
        algebra: &'a KnownAlgebra<'a>,
        valuations: &'a [LinearValuation],
        start: &'a [Generator],
        reduction: &Reduction,
        budget: &'a Budget,
    ) -> Option<Self> {
        let (curves, reduced) =
            (Curves::new(algebra, valuations, reduction)?, Reduced::new(valuations, reduction)?);
        let samples = Samples::new(reduced.samples.points().clone(), curves.generators().to_vec());
        let (bases, products) = (Products::over(&algebra.grading), Products::new(algebra.grading.group()));
        let lifter = Lifter::new(algebra, valuations, reduction, budget);
        Some(Self {
            algebra,
            valuations,
            start,
            budget,
            curves,
            samples,
            bases,
            products,
            lifter,
            generators: Vec::new(),
            reduced,
            weight: 0,
        })
    }

    /// The total degree up to which all generators have been found.
    pub(crate) fn weight(&self) -> i64 {
        self.weight
    }

    pub(crate) fn generators(&self) -> &[Generator] {
        &self.generators
    }

    pub(crate) fn into_generators(self) -> Vec<Generator> {
        self.generators
    }

    pub(crate) fn reduced(&self) -> &Reduced<'a> {
        &self.reduced
    }

    /// Finds and lifts the generators of the next total degree.
    pub(crate) fn next_weight(&mut self) -> Result<(), Failure> {
        let degrees = self.bases.degrees(self.weight + 1);
        let searched: Vec<_> = degrees.par_iter().map(|degree| self.search(degree)).collect();
        let mut found = Vec::new();
        for (degree, piece) in degrees.iter().zip(searched) {
            let piece = piece?;
            self.bases.record(degree, piece.basis, 0);
            self.products.record(degree, piece.needed, piece.found.len());
            found.extend(piece.found);
        }
        let recipes: Vec<&Recipe> = found
            .iter()
            .filter_map(|f| if let Found::Modular(recipe) = f { Some(recipe) } else { None })
            .collect();
        let mut lifted = self.lifter.lift(&recipes)?.into_iter();
        let exact = found
            .into_iter()
            .filter_map(|f| if let Found::Exact(generator) = f { Some(generator) } else { lifted.next() });
        let generators: Vec<Generator> = exact.collect();
        self.reduced.extend(self.algebra, &generators, self.budget)?;
        self.weight += 1;
        tracing::debug!(degree = self.weight, pieces = degrees.len(), "searched");
        for generator in generators {
            tracing::info!(degree = self.weight, values = ?generator.values, "generator {}", self.generators.len() + 1);
            self.generators.push(generator);
        }
        Ok(())
    }

    fn search(&self, degree: &Degree) -> Result<Searched, Failure> {
        let (field, dimension) = (self.curves.field(), self.algebra.dimension(degree));
        let points = dimension + SPARE_POINTS;
        let basis = self.basis(degree, dimension)?;
        let mut candidates = self.products.candidates(degree);
        if dimension == 1 && !candidates.is_empty() {
            candidates.truncate(1);
            return Ok(Searched { basis, needed: candidates, found: Vec::new() });
        }
        let flags = (0..self.valuations.len()).into_par_iter().with_min_len(if dimension < 16 {
            usize::MAX
        } else {
            1
        });
        let flags = flags
            .map(|i| self.flag(i, &basis))
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<Vec<_>, _>>()?;
        let (flags, curves): (Vec<_>, Vec<_>) = flags.into_iter().unzip();
        let axes = self.samples.evaluate(&basis, points).transpose();
        let coordinates = |values: Matrix<u32>| {
            axes.solve(field, &values.transpose()).map(|x| x.transpose()).ok_or(Failure::Unlucky)
        };
        let vectors = coordinates(self.reduced.samples.evaluate(&candidates, points))?;
        let product = |(monomial, vector): (&Monomial, &[u32])| {
            let levels =
                flags.iter().zip(&self.reduced.values).map(|(flag, row)| flag.level(&monomial.weight(row)));
            Some(Element { vector: vector.to_vec(), levels: levels.collect::<Option<_>>()? })
        };
        let products: Vec<_> = candidates
            .iter()
            .zip(vectors.rows())
            .map(product)
            .collect::<Option<_>>()
            .ok_or(Failure::Unlucky)?;
        let start: Vec<&Generator> =
            self.start.iter().filter(|g| self.algebra.weighted_degree(g).as_ref() == Ok(degree)).collect();
        let values = |g: &&Generator| {
            Some(self.samples.points().evaluate(&g.polynomial.reduce(&self.reduced.reduction)?, 0..points))
        };
        let favourites = Matrix::from_rows(
            points,
            start.iter().map(values).collect::<Option<Vec<_>>>().ok_or(Failure::Unlucky)?,
        );
        let findings = search_piece(field, &flags, &products, &coordinates(favourites)?, self.budget)?;
        let found = findings.generators.into_iter().map(|(element, origin)| {
            let values = flags.iter().zip(element.levels).map(|(flag, level)| flag.values()[level]).collect();
            Ok(match origin {
                Origin::Favourite(index) => {
                    let generator = Generator { values, ..start[index].clone() };
                    Found::Exact(
                        self.lifter.has_values(&generator)?.then_some(generator).ok_or(Failure::Unlucky)?,
                    )
                }
                Origin::Echelon { ends, row } => {
                    let (degree, basis, curves) = (degree.clone(), basis.clone(), curves.clone());
                    Found::Modular(Recipe {
                        degree,
                        basis,
                        curves,
                        values,
                        ends,
                        row,
                        vector: element.vector,
                    })
                }
            })
        });
        let found = found.collect::<Result<_, Failure>>()?;
        let needed = candidates
            .into_iter()
            .zip(findings.needed)
            .filter_map(|(m, is_needed)| is_needed.then_some(m))
            .collect();
        Ok(Searched { basis, needed, found })
    }

    /// Monomials in the algebra's generators that are a basis, with the generators themselves last.
    fn basis(&self, degree: &Degree, dimension: usize) -> Result<Vec<Monomial>, Failure> {
        let mut span = muvak_field::Span::new(dimension + SPARE_POINTS);
        let mut basis = Vec::with_capacity(dimension);
        for monomial in self.bases.candidates(degree) {
            self.budget.check()?;
            let values = || self.samples.evaluate([&monomial], dimension + SPARE_POINTS);
            if basis.len() < dimension && span.insert(self.curves.field(), values().row(0)) {
                basis.push(monomial);
            }
        }
        if basis.len() == dimension { Ok(basis) } else { Err(Failure::Unlucky) }
    }

    /// One valuation's flag, and the number of curves that showed it: more than any value's multiplicity.
    fn flag(&self, valuation: usize, basis: &[Monomial]) -> Result<(Flag<u32, i64>, usize), Failure> {
        let enough = basis.len().next_power_of_two();
        for curves in (0..).map(|k| 2 << k).take_while(|&curves| curves <= 2 * enough) {
            let (expansion, weights) =
                self.curves.expand(valuation, basis, (curves, i64::MAX), self.budget)?;
            let flag: Result<_, Stop> =
                Flag::from_expansion(self.curves.field(), &expansion, &weights, self.budget);
            let is_sharp =
                |flag: &Flag<_, _>| flag.values().chunk_by(|a, b| a == b).all(|run| run.len() < curves);
            if let Some(flag) = flag?.filter(is_sharp) {
                return Ok((flag, curves));
            }
        }
        Err(Failure::Unlucky)
    }
}
