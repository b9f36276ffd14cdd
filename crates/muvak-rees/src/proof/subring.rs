//! The subring of Q that some of its variables generate, seen through the values of their initial forms.

use hashbrown::HashMap;
use muvak_poly::spanning::{AtPoints, ProductBasis, SPARE_POINTS, SampledBases};
use muvak_poly::{Degree, Monomial};

use super::initial_ring::{InitialRing, Terms};
use crate::failure::Failure;

type Piece = ProductBasis<(muvak_field::Span<u32>, usize)>;

pub(super) struct Subring<'a> {
    ring: &'a InitialRing<'a>,
    bases: SampledBases,
    /// Those of the pieces of Q that were met. The points are injective on each.
    dimensions: HashMap<Degree, usize>,
}

impl<'a> Subring<'a> {
    /// The ground field.
    pub(super) fn new(ring: &'a InitialRing<'a>) -> Self {
        Self { ring, bases: SampledBases::new(ring.grading.group()), dimensions: HashMap::new() }
    }

    /// Goes back to the ground field.
    pub(super) fn clear(&mut self) {
        self.bases = SampledBases::new(self.ring.grading.group());
    }

    pub(super) fn adjoin(&mut self, variable: usize) {
        self.bases.push_generator(variable, self.ring.grading.degrees()[variable].clone());
    }

    fn piece(&mut self, degree: &Degree) -> Result<Option<&Piece>, Failure> {
        let dimension = |degree: &Degree| match self.dimensions.get(degree) {
            Some(&known) => Ok(known),
            None => self
                .ring
                .injective_dimension(degree)
                .inspect(|&d| _ = self.dimensions.insert(degree.clone(), d)),
        };
        self.bases.piece(&mut AtPoints::new(self.ring.forms(), dimension), degree, self.ring.claim.budget)
    }

    /// Whether a homogeneous element of Q lies in the subring.
    pub(super) fn contains(&mut self, terms: &Terms) -> Result<bool, Failure> {
        let (forms, degree) = (self.ring.forms(), self.ring.grading.degree_of_product(&terms[0].0));
        let Some(piece) = self.piece(&degree)?.filter(|piece| !piece.is_full()) else { return Ok(true) };
        let (span, points) = piece.span();
        let coefficients: Vec<u32> = terms.iter().map(|&(_, c)| c).collect();
        let values =
            forms.evaluate(terms.iter().map(|(m, _)| m), *points).combine_rows(forms.field(), &coefficients);
        Ok(span.contains(forms.field(), &values))
    }

    /// Elements a₀, …, aₑ of the subring with Σ aₖ·X^(k·step) = 0 in this degree, for a variable X.
    /// Here aₑ is not 0, and e is as small as can be, and at most `most`.
    pub(super) fn equation(
        &mut self,
        degree: &Degree,
        variable: usize,
        step: u32,
        most: u32,
    ) -> Result<Option<Vec<Terms>>, Failure> {
        let (ring, mut columns) = (self.ring, Vec::<(u32, Monomial)>::new());
        let points = self.piece(degree)?.map_or(0, Piece::bound) + SPARE_POINTS;
        for k in 0..=most {
            let lower = ring.grading.group().add_multiple(
                degree,
                -i64::from(k * step),
                &ring.grading.degrees()[variable],
            );
            if lower[0] < 0 {
                break;
            }
            columns
                .extend(self.piece(&lower)?.into_iter().flat_map(Piece::monomials).map(|m| (k, m.clone())));
        }
        let products: Vec<_> = columns.iter().map(|(k, m)| m.with_exponent(variable, k * step)).collect();
        let (values, field) = (ring.forms().evaluate(&products, points), ring.forms().field());
        let kernel = values.transpose().echelon_within(field, ring.claim.budget)?.kernel(field);
        Ok(kernel.rows().next().map(|row| {
            let mut coefficients: Vec<Terms> = Vec::new();
            for ((k, monomial), &c) in columns.into_iter().zip(row).filter(|(_, c)| **c != 0) {
                coefficients.resize(k as usize + 1, Vec::new());
                coefficients[k as usize].push((monomial, c));
            }
            coefficients
        }))
    }
}
