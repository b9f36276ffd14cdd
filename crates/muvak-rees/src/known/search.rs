//! The search modulo a prime, one total degree at a time.
//!
//! A piece has a basis of monomials in the algebra's generators. Products are known by their
//! values at points, and the flags come from series along curves.

use std::sync::Arc;

use muvak_budget::{Budget, Stop};
use muvak_field::Matrix;
use muvak_field::modular::Reduction;
use muvak_poly::spanning::{AtPoints, SPARE_POINTS, SampledBases};
use muvak_poly::{Degree, Monomial};
use rayon::prelude::*;

use super::algebra::{Generator, KnownAlgebra, Presentation};
use super::curves::Curves;
use super::layer::Layer;
use super::lift::Lifter;
use super::recipe::{Ingredients, Recipe};
use super::reduced::Reduced;
use crate::checkpoint::Journal;
use crate::failure::Failure;
use crate::search::{BasisSearch, Cofactors, Flag, Origin, Vector, Verdict, search_piece};
use crate::valuation::LinearValuation;

/// The flags of a smaller piece are not worth a second thread.
const PARALLEL_DIMENSION: usize = 16;

type ModularFlag = Flag<u32, i64>;

pub(super) struct ModularSearch<'a> {
    algebra: &'a KnownAlgebra<'a>,
    start: &'a [Generator],
    budget: &'a Budget,
    curves: Arc<Curves>,
    /// The monomials in the algebra's own generators that are a basis of each piece.
    bases: SampledBases,
    cofactors: Cofactors,
    lifter: Lifter<'a>,
    generators: Vec<Generator>,
    reduced: Reduced,
    journal: Journal,
}

/// A generator that is exact already, or one that is still to be lifted.
enum Found {
    Exact(Generator),
    Modular(Recipe),
}

impl BasisSearch for ModularSearch<'_> {
    type Proof = Presentation;
    type Error = Failure;

    fn search(&mut self, degrees: &[Degree]) -> Result<usize, Failure> {
        let place = self.journal.within(&degrees);
        let layer = match place.get() {
            Some(stored) => Layer::restore(stored, self.algebra, degrees)?,
            None => {
                let layer = self.search_layer(degrees)?;
                place.put_with(|| layer.store());
                self.journal.within(&"searched").put(&degrees[0][0]);
                layer
            }
        };
        let Layer { pieces, generators } = layer;
        for (degree, (needed, count)) in degrees.iter().zip(pieces) {
            self.cofactors.record(degree, needed, count);
        }
        self.reduced.extend(self.algebra, &generators, self.budget)?;
        for generator in generators {
            tracing::info!(degree = degrees[0][0], values = ?generator.values, "generator {}", self.generators.len() + 1);
            self.generators.push(generator);
        }
        Ok(self.generators.len())
    }

    fn prove(&mut self, searched: i64) -> Result<Verdict<Self::Proof>, Failure> {
        let stage = self.journal.begin_stage(self.generators.len());
        let missing = stage.within(&"missing");
        if let Some(weight) = missing.get().filter(|&weight| weight > searched) {
            return Ok(Verdict::Missing(weight));
        }
        self.reduced.journal = stage;
        match self.reduced.present(self.algebra, &self.generators, self.budget) {
            Ok(presentation) => Ok(Verdict::Proved(presentation)),
            Err(failure) => {
                let weight = failure.missing_weight().filter(|&weight| weight > searched).ok_or(failure)?;
                missing.put(&weight);
                Ok(Verdict::Missing(weight))
            }
        }
    }
}

impl<'a> ModularSearch<'a> {
    /// `None` if the prime divides a denominator.
    pub(super) fn new(
        algebra: &'a KnownAlgebra<'a>,
        valuations: &'a [LinearValuation],
        start: &'a [Generator],
        reduction: &Reduction,
        journal: Journal,
        budget: &'a Budget,
    ) -> Option<Self> {
        let lifter = Lifter::new(algebra, valuations, reduction, budget);
        Some(Self {
            algebra,
            start,
            budget,
            curves: lifter.curves(reduction)?,
            bases: SampledBases::over(&algebra.grading),
            cofactors: Cofactors::new(algebra.grading.group()),
            lifter,
            generators: Vec::new(),
            reduced: Reduced::new(valuations, reduction)?.keeping_passed_tests(journal.within(&"passed")),
            journal,
        })
    }

    pub(super) fn into_generators(self) -> Vec<Generator> {
        self.generators
    }

    /// How far an earlier run searched.
    pub(super) fn remembered_weight(&self) -> i64 {
        self.journal.within(&"searched").get().unwrap_or(0)
    }

    fn search_layer(&mut self, degrees: &[Degree]) -> Result<Layer, Failure> {
        let bases = degrees.iter().map(|degree| self.basis(degree)).collect::<Result<Vec<_>, _>>()?;
        let searched: Vec<_> =
            degrees.par_iter().zip(&bases).map(|(degree, basis)| self.search_piece(degree, basis)).collect();
        let (mut pieces, mut found) = (Vec::new(), Vec::new());
        for piece in searched {
            let (needed, new) = piece?;
            pieces.push((needed, new.len()));
            found.extend(new);
        }
        Ok(Layer { pieces, generators: self.lift(found)? })
    }

    /// Monomials in the algebra's generators that are a basis, with the generators themselves last.
    fn basis(&mut self, degree: &Degree) -> Result<Vec<Monomial>, Failure> {
        let mut test =
            AtPoints::new(self.curves.samples(), |degree| Ok::<_, Stop>(self.algebra.dimension(degree)));
        let piece = self.bases.piece(&mut test, degree, self.budget)?.filter(|piece| piece.is_full());
        Ok(piece.ok_or(Failure::Unlucky)?.monomials().to_vec())
    }

    /// The products that higher pieces will multiply, and the new generators.
    fn search_piece(
        &self,
        degree: &Degree,
        basis: &[Monomial],
    ) -> Result<(Vec<Monomial>, Vec<Found>), Failure> {
        let mut candidates = self.cofactors.candidates(degree);
        if basis.len() == 1 && !candidates.is_empty() {
            candidates.truncate(1);
            return Ok((candidates, Vec::new()));
        }
        let (field, flags) = (self.curves.field(), self.flags(basis)?);
        let axes = self.curves.samples().evaluate(basis, basis.len() + SPARE_POINTS);
        let mut products = self.products(&candidates, axes.width(), &flags)?;
        let start: Vec<&Generator> =
            self.start.iter().filter(|g| self.algebra.weighted_degree(g).as_ref() == Ok(degree)).collect();
        let preferred = self.values_of(&start, axes.width())?;
        let findings = search_piece(field, &axes, &flags, &products, &preferred, self.budget)?;
        let needed = candidates.iter().zip(findings.needed).filter(|(_, is_needed)| *is_needed);
        let needed = needed.map(|(monomial, _)| monomial.clone()).collect();
        if findings.generators.is_empty() {
            return Ok((needed, Vec::new()));
        }
        let values = Matrix::from_rows(axes.width(), products.iter().map(|product| &product.coordinates));
        for (product, row) in products.iter_mut().zip(self.coordinates(&values, &axes)?.rows()) {
            product.coordinates = row.to_vec();
        }
        let preferred = self.coordinates(&preferred, &axes)?;
        let mut ingredients = self.ingredients(degree, basis, &flags, candidates.iter().zip(products));
        let found = findings.generators.into_iter().map(|(vector, origin)| {
            let Origin::Preferred(index) = origin else {
                return ingredients
                    .cook(vector.levels, self.budget)?
                    .map(Found::Modular)
                    .ok_or(Failure::Unlucky);
            };
            let values =
                flags.iter().zip(&vector.levels).map(|(flag, &level)| flag.values()[level]).collect();
            let generator = Generator { values, ..start[index].clone() };
            ingredients.generators.push(Vector { coordinates: preferred.row(index).to_vec(), ..vector });
            self.lifter.has_values(&generator)?.then_some(Found::Exact(generator)).ok_or(Failure::Unlucky)
        });
        Ok((needed, found.collect::<Result<_, Failure>>()?))
    }

    /// The `products` of the generators found, and the algebra's own generators in the `basis`.
    fn ingredients<'b>(
        &'b self,
        degree: &'b Degree,
        basis: &[Monomial],
        flags: &'b [ModularFlag],
        products: impl Iterator<Item = (&'b Monomial, Vector<u32>)>,
    ) -> Ingredients<'b> {
        let (field, offset) = (self.curves.field(), self.algebra.generators.len());
        let renumbered = |m: &Monomial| Monomial::from_factors(m.factors().map(|(j, e)| (j + offset, e)));
        let mut elements: Vec<_> =
            products.map(|(monomial, vector)| (renumbered(monomial), vector)).collect();
        let products = elements.len();
        for (k, monomial) in basis.iter().enumerate().filter(|(_, monomial)| monomial.degree() == 1) {
            let coordinates = (0..basis.len()).map(|i| u32::from(i == k)).collect();
            let levels = flags.iter().map(|flag| flag.level_of_axis(field, k)).collect();
            elements.push((monomial.clone(), Vector { coordinates, levels }));
        }
        Ingredients { field, degree, flags, elements, products, generators: Vec::new() }
    }

    /// Monomials in the generators found, with their values at so many `points` as coordinates.
    fn products(
        &self,
        monomials: &[Monomial],
        points: usize,
        flags: &[ModularFlag],
    ) -> Result<Vec<Vector<u32>>, Failure> {
        let coordinates = self.reduced.samples.evaluate(monomials, points);
        let product = |(monomial, coordinates): (&Monomial, &[u32])| {
            let levels =
                flags.iter().zip(&self.reduced.values).map(|(flag, row)| flag.level(&monomial.weight(row)));
            Some(Vector { coordinates: coordinates.to_vec(), levels: levels.collect::<Option<_>>()? })
        };
        monomials.iter().zip(coordinates.rows()).map(product).collect::<Option<_>>().ok_or(Failure::Unlucky)
    }

    fn values_of(&self, elements: &[&Generator], count: usize) -> Result<Matrix<u32>, Failure> {
        let points = self.curves.samples().points();
        let values =
            |g: &&Generator| Some(points.evaluate(&g.polynomial.reduce(&self.reduced.reduction)?, 0..count));
        let values: Vec<_> = elements.iter().map(values).collect::<Option<_>>().ok_or(Failure::Unlucky)?;
        Ok(Matrix::from_rows(count, values))
    }

    /// From the values of elements, an element to a row, to their coordinates in the basis with the values `axes`.
    fn coordinates(&self, values: &Matrix<u32>, axes: &Matrix<u32>) -> Result<Matrix<u32>, Failure> {
        if values.height() == 0 {
            return Ok(Matrix::with_width(axes.height()));
        }
        let solution = axes.transpose().solve(self.curves.field(), &values.transpose());
        solution.map(|x| x.transpose()).ok_or(Failure::Unlucky)
    }

    /// The exact generators, in the same order.
    fn lift(&self, found: Vec<Found>) -> Result<Vec<Generator>, Failure> {
        let recipes: Vec<&Recipe> = found
            .iter()
            .filter_map(|f| if let Found::Modular(recipe) = f { Some(recipe) } else { None })
            .collect();
        let mut lifted = self.lifter.lift(&recipes, &self.generators)?.into_iter();
        Ok(found
            .into_iter()
            .filter_map(|f| if let Found::Exact(g) = f { Some(g) } else { lifted.next() })
            .collect())
    }

    fn flags(&self, basis: &[Monomial]) -> Result<Vec<ModularFlag>, Failure> {
        let least = if basis.len() < PARALLEL_DIMENSION { usize::MAX } else { 1 };
        let valuations = (0..self.reduced.values.len()).into_par_iter().with_min_len(least);
        valuations.map(|i| self.flag(i, basis)).collect::<Vec<_>>().into_iter().collect()
    }

    /// One valuation's flag, from more curves than any value has elements.
    fn flag(&self, valuation: usize, basis: &[Monomial]) -> Result<ModularFlag, Failure> {
        let enough = basis.len().next_power_of_two();
        let mut curves = 2;
        while curves <= 2 * enough {
            let (expansion, weights) =
                self.curves.expand(valuation, basis, &[], (curves, i64::MAX), self.budget)?;
            // With no more columns than rows, some value has as many elements as there are curves.
            if weights.len() <= basis.len() {
                curves *= (basis.len() / weights.len().max(1) + 1)
                    .next_power_of_two()
                    .min(2 * enough / curves)
                    .max(2);
                continue;
            }
            let flag: Result<_, Stop> =
                Flag::from_expansion(self.curves.field(), &expansion, &weights, self.budget);
            let is_sharp =
                |flag: &Flag<_, _>| flag.values().chunk_by(|a, b| a == b).all(|run| run.len() < curves);
            if let Some(flag) = flag?.filter(is_sharp) {
                return Ok(flag);
            }
            curves *= 2;
        }
        Err(Failure::Unlucky)
    }
}
