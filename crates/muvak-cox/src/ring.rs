//! The answer.

use std::sync::Arc;

use muvak_budget::{Budget, Outcome, Stop};
use muvak_field::{Cyclotomic, CyclotomicField, Matrix};
use muvak_invariants::{InvariantRing, MatrixGroup};
use muvak_poly::{Degree, Grading, Polynomial, PolynomialRing};
use muvak_rees::{Generator, ReesAlgebra};
use rayon::prelude::*;

use crate::class_group::{ambient_grading, class_grading};
use crate::scaling;

/// An exceptional divisor of the minimal model, given by a junior element of the group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Divisor {
    /// The element's order r.
    pub order: u32,
    /// The element, in the user's coordinates.
    pub element: Matrix<Cyclotomic>,
}

impl Divisor {
    /// The divisor of a junior element of this order.
    pub fn new(order: u32, element: Matrix<Cyclotomic>) -> Self {
        Self { order, element }
    }
}

/// The semi-invariant f behind a generator X = f·t^v(f).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CoxGenerator {
    /// f, in the user's coordinates. In a computed ring, its coefficients lie in Z\[ζ\] and have no common integer factor.
    pub polynomial: Polynomial<Cyclotomic>,
    /// Its total degree.
    pub degree: u64,
    /// Its value under each divisor's valuation.
    pub values: Vec<i64>,
}

impl CoxGenerator {
    /// A claim that `polynomial` has this degree and these values.
    pub fn new(polynomial: Polynomial<Cyclotomic>, degree: u64, values: Vec<i64>) -> Self {
        Self { polynomial, degree, values }
    }
}

/// The Cox ring of a minimal model of V/G, by minimal generators and relations.
///
/// All numbers lie in one field: the smallest cyclotomic one that holds the group and the answer.
#[derive(Clone, Debug)]
pub struct CoxRing {
    coordinates: PolynomialRing<CyclotomicField>,
    ambient: PolynomialRing<CyclotomicField>,
    divisors: Vec<Divisor>,
    generators: Vec<CoxGenerator>,
    relations: Arc<[Polynomial<Cyclotomic>]>,
    grading: Grading,
    assumptions: Vec<String>,
}

impl CoxRing {
    /// Moves a Rees algebra to the user's coordinates and the smallest field, and puts Sᵢ = sᵢ^rᵢ.
    pub(crate) fn new(
        group: &MatrixGroup,
        invariants: &InvariantRing,
        rees: Outcome<ReesAlgebra>,
        assumptions: Vec<String>,
        budget: &Budget,
    ) -> Result<Outcome<Self>, Stop> {
        let _span = tracing::info_span!("change coordinates").entered();
        let (rees, end, whole_to_degree) = rees.into_parts();
        let adapted: Vec<_> = rees.generators.iter().map(|generator| generator.polynomial.clone()).collect();
        let large = invariants.ring().field();
        let (coordinates, mut polynomials) =
            over_smallest_field(group, large, &invariants.to_user_coordinates(&adapted, budget)?);
        let scales = scaling::make_primitive(&coordinates, &mut polynomials);
        let field = coordinates.field().clone();
        let narrow =
            |a: &Cyclotomic| field.convert(a, large).expect("the generators' field holds the answer");
        let divisors: Vec<_> = invariants
            .valuations()
            .iter()
            .map(|v| Divisor::new(v.order(), v.element().map(narrow)))
            .collect();
        let names =
            (1..=adapted.len()).map(|j| format!("X{j}")).chain((1..=divisors.len()).map(|i| format!("S{i}")));
        let ambient = PolynomialRing::new(field.clone(), names).expect("the names are distinct");
        let generator = |(f, generator): (Polynomial<Cyclotomic>, &Generator)| {
            let degree = f.degree();
            CoxGenerator::new(f, degree, generator.values.clone())
        };
        let term = |(exponents, c): (&[u32], &Cyclotomic)| {
            let orders = adapted.iter().map(|_| 1).chain(divisors.iter().map(|divisor| divisor.order));
            (exponents.iter().zip(orders).map(|(e, order)| e / order).collect::<Vec<_>>(), narrow(c))
        };
        // They can fill gigabytes, so each is dropped as it is moved.
        let relations = rees
            .relations
            .into_par_iter()
            .map(|h| {
                scaling::rescale(&ambient, &ambient.sum_of_terms(h.unpacked().terms().map(term)), &scales)
                    .packed()
            })
            .collect();
        let characters: Vec<_> = rees.generators.iter().map(|g| character(invariants, &g.degree)).collect();
        let generators: Vec<_> = polynomials.into_iter().zip(&rees.generators).map(generator).collect();
        let values: Vec<_> = generators.iter().map(|generator| &generator.values[..]).collect();
        let orders: Vec<_> = divisors.iter().map(|divisor| divisor.order).collect();
        let grading = ambient_grading(group, &characters, &values, &orders)?;
        let grading = if end.is_ok() { class_grading(&grading)? } else { grading };
        let ring = Self { coordinates, ambient, divisors, generators, relations, grading, assumptions };
        Ok(Outcome::new(ring, end, whole_to_degree))
    }

    /// The field of all numbers here.
    pub fn field(&self) -> &CyclotomicField {
        self.coordinates.field()
    }

    /// K\[V\], with the variables `x1`, `x2`, …
    pub fn coordinate_ring(&self) -> &PolynomialRing<CyclotomicField> {
        &self.coordinates
    }

    /// The polynomial ring in `X1`, `X2`, … and then `S1`, `S2`, …, of which the Cox ring is a quotient.
    pub fn ambient_ring(&self) -> &PolynomialRing<CyclotomicField> {
        &self.ambient
    }

    /// The exceptional divisors, one for each variable Sᵢ.
    pub fn divisors(&self) -> &[Divisor] {
        &self.divisors
    }

    /// The generators Xⱼ, by increasing degree.
    pub fn generators(&self) -> &[CoxGenerator] {
        &self.generators
    }

    /// Minimal relations, in the [`ambient_ring`](Self::ambient_ring). A partial result has none.
    pub fn relations(&self) -> &[Polynomial<Cyclotomic>] {
        &self.relations
    }

    /// The same, to be kept without a copy.
    #[doc(hidden)]
    pub fn shared_relations(&self) -> Arc<[Polynomial<Cyclotomic>]> {
        self.relations.clone()
    }

    /// The class group, and the class of each variable of the [`ambient_ring`](Self::ambient_ring).
    ///
    /// The values of the classes that are the basis of its free part are the rows of a matrix in Hermite form. So the
    /// basis depends only on the order of the divisors, which no change of coordinates alters.
    ///
    /// In a partial result, the group is Hom(G, C*) × Zᵐ, which contains the class group.
    pub fn grading(&self) -> &Grading {
        &self.grading
    }

    /// What is taken on trust, as sentences. That can only be that the relations are minimal, and mostly it is nothing.
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }
}

/// K\[V\] over the smallest field that holds the group and the `polynomials` over `large`, and these in it.
fn over_smallest_field(
    group: &MatrixGroup,
    large: &CyclotomicField,
    polynomials: &[Polynomial<Cyclotomic>],
) -> (PolynomialRing<CyclotomicField>, Vec<Polynomial<Cyclotomic>>) {
    let own = large.power_of_root(group.field().conductor().into(), 1).expect("it holds the group's field");
    // Telling whether a field holds a number costs as much as moving it there, so a few numbers propose the field.
    let proposed_by = |count: usize| {
        let numbers = polynomials.iter().flat_map(|f| f.coefficients().iter().take(count));
        let field = large.smallest_holding(std::iter::once(&own).chain(numbers));
        let ring = PolynomialRing::numbered(field, 'x', group.dimension());
        let narrow = |f: &Polynomial<Cyclotomic>| ring.convert(f, |a| ring.field().convert(a, large));
        let moved = polynomials.par_iter().map(narrow).collect::<Option<Vec<_>>>()?;
        Some((ring, moved))
    };
    proposed_by(16)
        .or_else(|| proposed_by(usize::MAX))
        .expect("the field holds the numbers that it is made for")
}

fn character(invariants: &InvariantRing, degree: &Degree) -> Vec<i64> {
    degree[invariants.blocks().len()..].to_vec()
}
