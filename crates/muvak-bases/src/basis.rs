//! How a basis is asked for, and how it is returned.

use muvak_field::Field;
use muvak_poly::{AbelianGroup, Degree, Polynomial};

use crate::Algorithm;
use crate::algebra::{Algebra, Member};

/// How to compute a basis. The default is a minimal one, by the fastest algorithm that applies.
#[derive(Clone, Debug)]
pub struct Options<F: Field> {
    pub(crate) algorithm: Option<Algorithm>,
    pub(crate) keep_generators: bool,
    pub(crate) relations: bool,
    pub(crate) start: Vec<Polynomial<F::Element>>,
}

impl<F: Field> Default for Options<F> {
    fn default() -> Self {
        Self { algorithm: None, keep_generators: false, relations: false, start: Vec::new() }
    }
}

impl<F: Field> Options<F> {
    /// Finds the basis by this algorithm.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), ..self }
    }

    /// Starts the basis with the given generators, as the paper does, and does not minimalise it.
    #[must_use]
    pub fn keeping_generators(self) -> Self {
        Self { keep_generators: true, ..self }
    }

    /// Also computes the relations among the elements of a complete basis.
    #[must_use]
    pub fn with_relations(self) -> Self {
        Self { relations: true, ..self }
    }

    /// Goes on from the elements of an earlier result. Each must be a homogeneous element of the algebra.
    #[must_use]
    pub fn resuming_from(self, elements: Vec<Polynomial<F::Element>>) -> Self {
        Self { start: elements, ..self }
    }
}

/// An element of a [`Basis`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Element<E> {
    /// The element. Its total degree is [`Polynomial::degree`].
    pub polynomial: Polynomial<E>,
    /// Its degree in Δ.
    pub grading_degree: Degree,
    /// Its value under each valuation or, for an [ordering](crate::Valuation::ordering), its leading exponents.
    pub values: Vec<Vec<i64>>,
}

/// A homogeneous MUVAK basis. For one valuation that is a Khovanskii basis, and for an ordering a SAGBI basis.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Basis<F: Field> {
    /// The elements, by increasing total degree, after the generators if those were kept.
    pub elements: Vec<Element<F::Element>>,
    /// The algorithm that ran. The path for SAGBI bases counts as [`Algorithm::Khovanskii`].
    pub algorithm: Algorithm,
    /// Whether it is proved that no element can be left out. It is not for a partial
    /// result, for kept generators, or when a subduction that may not end had to be given up.
    pub is_minimal: bool,
    /// If asked for, generators of the ideal of relations, with one variable for each element. They
    /// are minimal in a positive grading. A partial result has none.
    pub relations: Option<Vec<Polynomial<F::Element>>>,
}

impl<F: Field> Algebra<F> {
    /// A degree without the weight that was put in front of it.
    pub(crate) fn own_degree(&self, degree: &Degree) -> Degree {
        let skipped = usize::from(self.weight.is_some());
        let group = AbelianGroup::new(self.group.moduli()[skipped..].iter().copied());
        group.and_then(|group| group.element(&degree[skipped..])).expect("a part of a degree is a degree")
    }

    pub(crate) fn element(&self, member: &Member<F::Element>) -> Element<F::Element> {
        let values = self.valuations.iter().zip(&member.initial).map(|(valuation, initial)| {
            let leading = valuation.ordering().and_then(|order| order.leading_term(&initial.form));
            leading.map_or_else(
                || initial.value.clone(),
                |(exponents, _)| exponents.iter().map(|&e| e.into()).collect(),
            )
        });
        Element {
            polynomial: member.polynomial.clone(),
            grading_degree: self.own_degree(&member.degree),
            values: values.collect(),
        }
    }

    pub(crate) fn elements(&self) -> Vec<Element<F::Element>> {
        self.members.iter().map(|member| self.element(member)).collect()
    }
}
