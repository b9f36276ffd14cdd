//! The paper's criteria, and the ideals that they compare.

use muvak_budget::{Budget, Stop};
use muvak_field::Field;
use muvak_groebner::{Ideal, MonomialOrder};
use muvak_poly::{Monomial, Polynomial};

use super::setting::Part;
use super::solve::tidied;
use super::{Problem, Setting};
use crate::algebra::{Algebra, Obstruction};
use crate::classical::{khovanskii, muvak};
use crate::pieces::PolynomialSpan;
use crate::quotient::whole_basis;
use crate::{BasisError, InitialForm, Poly, ideals};

/// What shows that generators are no basis.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness<E> {
    /// The index of a valuation.
    pub valuation: usize,
    /// A relation among the initial forms under it, which does not come from one among the generators.
    pub relation: Polynomial<E>,
    /// The element that the relation leaves. It is homogeneous, and not faithfully representable.
    pub element: Polynomial<E>,
}

impl<F: Field> Problem<F> {
    /// `None` if the generators are a MUVAK basis, and otherwise a witness.
    ///
    /// For values in Z this is `thm:muvak`. For one valuation with other values, it is `thm:muvakkhov`.
    pub fn check(&self, budget: &Budget) -> Result<Option<Witness<F::Element>>, BasisError> {
        let setting = Setting::new(self, budget)?;
        if self.valuations.len() != 1 {
            setting.algebra.require_integer_values("the criterion for several valuations")?;
        }
        setting.witness(true, budget)
    }

    /// `None` if the generators are a Khovanskii basis for each valuation alone (`thm:surjeqeq`), and
    /// otherwise a witness. For several valuations that is weaker than being a MUVAK basis.
    pub fn check_khovanskii(&self, budget: &Budget) -> Result<Option<Witness<F::Element>>, BasisError> {
        Setting::new(self, budget)?.witness(false, budget)
    }

    /// Whether `f`, a homogeneous element of A, is a polynomial in the generators with no term of lower
    /// value than its own, under all valuations at once (`lem:faithrep`).
    pub fn is_faithfully_representable(
        &self,
        f: &Polynomial<F::Element>,
        budget: &Budget,
    ) -> Result<bool, BasisError> {
        let mut setting = Setting::new(self, budget)?;
        let (parts, algebra, count) = (setting.express(f, budget)?, &setting.algebra, self.valuations.len());
        let Some(initial) = self.initial_forms(f, budget)? else { return Ok(true) };
        if algebra.weight.is_some() && algebra.valuations.iter().any(|valuation| valuation.rank() > 1) {
            return parts
                .iter()
                .try_fold(true, |all, part| Ok(all && is_spanned(algebra, part, &initial, budget)?));
        }
        algebra.require_integer_values("the test of faithful representability")?;
        let (ring, all) = (algebra.symbols(count), (0..count).collect::<Vec<_>>());
        let values: Vec<_> = all.iter().map(|&i| algebra.values(i)).collect();
        let terms = || parts.iter().flat_map(|part| part.preimage.terms());
        let value = |exponents: &[u32], i: usize| Monomial::from_exponents(exponents).weight(&values[i]);
        let least: Vec<i64> =
            all.iter().map(|&i| terms().map(|(e, _)| value(e, i)).min().unwrap_or(0)).collect();
        let with_t = |exponents: &[u32], height: &dyn Fn(usize) -> i64| {
            let powers = all.iter().map(|&i| u32::try_from(height(i) - least[i]).map_err(|_| Stop::Overflow));
            exponents.iter().copied().map(Ok).chain(powers).collect::<Result<Vec<_>, _>>()
        };
        let homogenized = terms().map(|(e, c)| Ok((with_t(e, &|i| value(e, i))?, c.clone())));
        let homogenized = ring.sum_of_terms(homogenized.collect::<Result<Vec<_>, BasisError>>()?);
        let theta = ring.monomial(&with_t(&vec![0; algebra.members.len()], &|i| initial[i].value[0])?);
        let generators =
            [ideals::for_algebra(algebra, budget)?.homogenized(algebra, &all, budget)?, vec![theta]].concat();
        let basis = whole_basis(
            &Ideal::new(&ring, generators),
            &MonomialOrder::degrevlex(ring.variable_count()),
            budget,
        )?;
        Ok(basis.contains(&homogenized, budget)?)
    }

    /// For each valuation, generators of J: the relations among the Δ-homogeneous initial forms of the
    /// generators. Those that are 0, constant or repeated do not occur.
    pub fn initial_relations(&self, budget: &Budget) -> Result<Vec<Vec<Polynomial<F::Element>>>, BasisError> {
        let setting = Setting::new(self, budget)?;
        let ideals = ideals::for_algebra(&setting.algebra, budget)?;
        let relations =
            |i| setting.presented(ideals.initial_relations(&setting.algebra, i, budget)?, 0, budget);
        (0..self.valuations.len()).map(relations).collect()
    }

    /// Generators of I^hom, the relations among the generators homogenized by one more variable for each
    /// valuation. For a basis, they present the extended Rees algebra.
    pub fn homogenized_relations(&self, budget: &Budget) -> Result<Vec<Polynomial<F::Element>>, BasisError> {
        let (setting, all) = (Setting::new(self, budget)?, (0..self.valuations.len()).collect::<Vec<_>>());
        setting.algebra.require_integer_values("homogenization")?;
        let relations =
            ideals::for_algebra(&setting.algebra, budget)?.homogenized(&setting.algebra, &all, budget)?;
        setting.presented(relations, all.len(), budget)
    }
}

impl<F: Field> Setting<'_, F> {
    fn witness(&self, together: bool, budget: &Budget) -> Result<Option<Witness<F::Element>>, BasisError> {
        let (algebra, ideals) = (&self.algebra, ideals::for_algebra(&self.algebra, budget)?);
        for (i, valuation) in algebra.valuations.iter().enumerate() {
            let obstructions = if valuation.rank() > 1 || algebra.has_ordering_on_quotient() {
                khovanskii::obstructions(algebra, i, &*ideals, budget)?
            } else if together {
                muvak::obstructions(algebra, i, &*ideals, budget)?
            } else {
                muvak::evaluate(algebra, ideals.unlifted(algebra, i, &[], budget)?, budget)?
            };
            if let Some(Obstruction { relation, element }) = obstructions.into_iter().next() {
                return Ok(Some(Witness { valuation: i, relation: self.renumbered(&relation), element }));
            }
        }
        Ok(None)
    }

    fn presented(
        &self,
        relations: Vec<Poly<F>>,
        more: usize,
        budget: &Budget,
    ) -> Result<Vec<Poly<F>>, BasisError> {
        let relations = tidied(&Ideal::new(&self.algebra.symbols(more), relations), budget)?;
        Ok(relations.iter().map(|relation| self.renumbered(relation)).collect())
    }
}

/// The definition itself, in a piece of finite dimension: whether the monomials with at least these values span `part`.
fn is_spanned<F: Field>(
    algebra: &Algebra<F>,
    part: &Part<F>,
    least: &[InitialForm<F::Element>],
    budget: &Budget,
) -> Result<bool, Stop> {
    let (ring, generators) = (algebra.ambient.ring(), algebra.polynomials());
    let gradings = (0..least.len()).map(|i| algebra.grading_with(i)).collect::<Result<Vec<_>, _>>()?;
    let mut span = PolynomialSpan::new(ring);
    for monomial in crate::pieces::monomials_of_degree(&algebra.grading()?, &part.degree, budget)? {
        let value = |i: usize| gradings[i].degree_of_product(&monomial)[part.degree.len()..].to_vec();
        if (0..least.len()).all(|i| value(i) >= least[i].value) {
            span.insert(
                &algebra.ambient.reduce(ring.product(&monomial, &generators, budget)?, budget)?,
                budget,
            )?;
        }
    }
    Ok(span.coordinates(&part.polynomial, budget)?.is_some())
}
