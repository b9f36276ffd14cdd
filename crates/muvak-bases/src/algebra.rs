//! Homogeneous generators with their initial forms: what every algorithm reads and extends.

use std::sync::Arc;

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_groebner::sort;
use muvak_poly::{AbelianGroup, Degree, Grading, PolynomialRing};

use crate::error::overflow;
use crate::pieces::PolynomialSpan;
use crate::valuation::{is_ordering_on_quotient, reduced_initial_form};
use crate::{BasisError, InitialForm, Poly, QuotientRing, Valuation};

/// By default, a piece is spanned only if its monomials have at most so many factors.
const MOST_FACTORS: i64 = 256;

/// The positive grading by Z that the first coordinate of a degree is, before those in Δ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    TotalDegree,
    /// A functional on Δ.
    Functional,
}

#[derive(Clone, Debug)]
pub(crate) struct Member<E> {
    pub(crate) polynomial: muvak_poly::Polynomial<E>,
    pub(crate) degree: Degree,
    /// One for each valuation, in normal form.
    pub(crate) initial: Vec<InitialForm<E>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Algebra<F: Field> {
    pub(crate) ambient: QuotientRing<F>,
    pub(crate) valuations: Vec<Arc<dyn Valuation<F>>>,
    pub(crate) group: AbelianGroup,
    pub(crate) weight: Option<Weight>,
    pub(crate) members: Vec<Member<F::Element>>,
}

/// A relation among initial forms, and the element that it shows to be missing.
pub(crate) struct Obstruction<F: Field> {
    pub(crate) relation: Poly<F>,
    pub(crate) element: Poly<F>,
}

impl<F: Field> Algebra<F> {
    pub(crate) fn field(&self) -> &F {
        self.ambient.ring().field()
    }

    /// The ring of the Xⱼ, with room for so many more variables.
    pub(crate) fn symbols(&self, more: usize) -> PolynomialRing<F> {
        PolynomialRing::numbered(self.field().clone(), 'X', self.members.len() + more)
    }

    pub(crate) fn polynomials(&self) -> Vec<Poly<F>> {
        self.members.iter().map(|member| member.polynomial.clone()).collect()
    }

    pub(crate) fn forms(&self, valuation: usize) -> Vec<Poly<F>> {
        self.members.iter().map(|member| member.initial[valuation].form.clone()).collect()
    }

    /// The values under a valuation of rank 1.
    pub(crate) fn values(&self, valuation: usize) -> Vec<i64> {
        self.members.iter().map(|member| member.initial[valuation].value[0]).collect()
    }

    pub(crate) fn grading(&self) -> Result<Grading, Stop> {
        Grading::new(self.group.clone(), self.members.iter().map(|member| &member.degree)).map_err(overflow)
    }

    /// The grading by degree and value, for which the relations of the initial forms are homogeneous.
    pub(crate) fn grading_with(&self, valuation: usize) -> Result<Grading, Stop> {
        let values = self.members.iter().map(|member| &member.initial[valuation].value);
        let by_value = Grading::new(AbelianGroup::free(self.valuations[valuation].rank()), values);
        Ok(self.grading()?.times(&by_value.map_err(overflow)?))
    }

    /// The same setting with other generators.
    pub(crate) fn with_members(&self, members: Vec<Member<F::Element>>) -> Self {
        let (ambient, valuations) = (self.ambient.clone(), self.valuations.clone());
        Self { ambient, valuations, group: self.group.clone(), weight: self.weight, members }
    }

    /// α(h).
    pub(crate) fn evaluate(&self, h: &Poly<F>, budget: &Budget) -> Result<Poly<F>, Stop> {
        self.ambient.evaluate(h, self.polynomials(), budget)
    }

    /// Whether the grading is positive, and the chain of pieces that leads up to this weight is short.
    /// Otherwise linear algebra would cost as much as a degree has units, and elimination takes its place.
    pub(crate) fn has_few_pieces_below(&self, weight: i64) -> bool {
        self.weight.is_some() && self.members.iter().all(|member| weight / member.degree[0] <= MOST_FACTORS)
    }

    pub(crate) fn require_integer_values(&self, task: &'static str) -> Result<(), BasisError> {
        match self
            .valuations
            .iter()
            .map(|valuation| valuation.rank())
            .enumerate()
            .find(|&(_, rank)| rank != 1)
        {
            Some((valuation, rank)) => Err(BasisError::NeedsIntegerValues { task, valuation, rank }),
            None => Ok(()),
        }
    }

    pub(crate) fn require_one_valuation(&self, task: &'static str) -> Result<(), BasisError> {
        let count = self.valuations.len();
        if count == 1 { Ok(()) } else { Err(BasisError::NeedsOneValuation { task, count }) }
    }

    /// Whether the one valuation is an ordering whose leading ideal has zero divisors.
    pub(crate) fn has_ordering_on_quotient(&self) -> bool {
        matches!(&self.valuations[..], [valuation] if is_ordering_on_quotient(&**valuation))
    }

    /// A non-zero element with its initial forms.
    pub(crate) fn member(
        &self,
        polynomial: Poly<F>,
        degree: Degree,
        budget: &Budget,
    ) -> Result<Member<F::Element>, BasisError> {
        let no_value =
            || BasisError::NotAValuation(format!("{} has no value", self.ambient.ring().format(&polynomial)));
        let initial = self
            .valuations
            .iter()
            .map(|v| reduced_initial_form(&**v, &polynomial, budget)?.ok_or_else(no_value));
        Ok(Member { initial: initial.collect::<Result<_, _>>()?, polynomial, degree })
    }

    /// Appends a generator, unless its initial form is a zero divisor on that of a generator.
    pub(crate) fn push(&mut self, member: Member<F::Element>, budget: &Budget) -> Result<(), BasisError> {
        for (i, valuation) in self.valuations.iter().enumerate().filter(|_| !self.has_ordering_on_quotient())
        {
            let graded = valuation.associated_graded();
            for other in self.members.iter().chain([&member]).filter(|_| !graded.relations().is_empty()) {
                if graded.mul(&member.initial[i].form, &other.initial[i].form, budget)?.is_zero() {
                    let [f, g] =
                        [other, &member].map(|member| self.ambient.ring().format(&member.polynomial));
                    return Err(BasisError::NotAValuation(format!(
                        "under valuation {}, the initial forms of {f} and {g} have the product 0",
                        i + 1
                    )));
                }
            }
        }
        self.members.push(member);
        Ok(())
    }

    /// Appends a generator that an algorithm has found.
    pub(crate) fn push_found(
        &mut self,
        member: Member<F::Element>,
        budget: &Budget,
    ) -> Result<(), BasisError> {
        let values: Vec<&[i64]> = member.initial.iter().map(|initial| &initial.value[..]).collect();
        let number = self.members.len() + 1;
        tracing::info!(degree = member.polynomial.degree(), ?values, "generator {number}");
        tracing::debug!("X{number} = {}", self.ambient.ring().format(&member.polynomial));
        self.push(member, budget)
    }

    /// Adds the missing elements that are within the degree limit, and says whether there were any.
    pub(crate) fn adjoin(
        &mut self,
        obstructions: Vec<Obstruction<F>>,
        budget: &Budget,
    ) -> Result<bool, BasisError> {
        let (grading, count) = (self.grading()?, self.members.len());
        let mut found = Vec::new();
        for Obstruction { relation, element } in obstructions {
            if budget.max_degree().is_none_or(|limit| element.degree() <= limit.into()) {
                let degree = grading.degree_of_monomial(relation.exponents(0));
                found.push(self.member(self.ambient.ring().normalize(&element), degree, budget)?);
            }
        }
        // Elements of high value go first, since they can make the others redundant.
        let values =
            |member: &Member<_>| member.initial.iter().map(|form| form.value.clone()).collect::<Vec<_>>();
        sort::by_key(&mut found, |member| (member.polynomial.degree(), std::cmp::Reverse(values(member))));
        for member in found {
            if self.members.len() == count || !self.is_combination(&member, budget)? {
                self.push_found(member, budget)?;
            }
        }
        Ok(self.members.len() > count)
    }

    /// Whether an element is a linear combination of generators that have at least its values.
    pub(crate) fn is_combination(&self, member: &Member<F::Element>, budget: &Budget) -> Result<bool, Stop> {
        let is_above = |other: &&Member<_>| {
            other.degree == member.degree
                && other.initial.iter().zip(&member.initial).all(|(a, b)| a.value >= b.value)
        };
        let mut span = PolynomialSpan::new(self.ambient.ring());
        for other in self.members.iter().filter(is_above) {
            span.insert(&other.polynomial, budget)?;
        }
        Ok(span.coordinates(&member.polynomial, budget)?.is_some())
    }
}
