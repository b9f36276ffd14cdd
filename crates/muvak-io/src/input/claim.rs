//! What a saved Cox ring claims, and whether that is true.

use muvak_budget::Budget;
use muvak_cox::{Claim, CoxError, CoxGenerator, Defect, Divisor, Flaw};
use muvak_field::CyclotomicField;
use muvak_invariants::{GroupError, Limits, MatrixGroup};
use muvak_poly::{AbelianGroup, Grading, Polynomial, PolynomialRing};
use rayon::prelude::*;

use super::tree::Node;
use super::{Saved, algebra, group};
use crate::error::Result;

/// Fewer are not worth a second thread.
const RELATIONS_PER_TASK: usize = 16;

pub(crate) struct SavedClaim {
    pub(crate) claim: Claim,
    /// K\[V\].
    pub(crate) coordinates: PolynomialRing<CyclotomicField>,
    /// The ring of the relations, unless a misfit prevents it.
    pub(crate) ambient: Option<PolynomialRing<CyclotomicField>>,
    /// The first place where its parts do not fit each other. What does not fit is left out of the claim.
    pub(crate) misfit: Option<String>,
}

impl SavedClaim {
    /// Proves the claim, and gives the first thing that is wrong with it.
    pub(crate) fn first_defect(
        &self,
        group: &MatrixGroup,
        budget: &Budget,
    ) -> Result<Option<String>, CoxError> {
        let misfit = self.misfit.clone();
        Ok(match muvak_cox::verify(group, &self.claim, budget)? {
            // A misfit may have cost the claim some relations, and is then the true cause.
            Some(defect @ Defect::Basis(Flaw::MissingRelation { .. })) => misfit.or(Some(defect.to_string())),
            None if misfit.is_none() => self.claim.redundancy(budget)?.map(|defect| defect.to_string()),
            defect => defect.map(|defect| defect.to_string()).or(misfit),
        })
    }
}

impl Saved {
    /// Proves a Cox ring again from its polynomials alone, and gives the first thing that is wrong with it.
    ///
    /// # Errors
    /// If a part cannot be read or is above a limit, or the budget runs out.
    pub fn first_defect(&self, limits: &Limits, budget: &Budget) -> Result<Option<String>> {
        if let Some(defect) = self.defect_of_header()? {
            return Ok(Some(defect));
        }
        let generators = self.group_generators(limits, budget)?;
        let claim = self.read_claim(generators.field(), generators.matrices()[0].height(), budget)?;
        let group =
            MatrixGroup::with_limits(generators.field(), generators.matrices().to_vec(), limits, budget);
        match group.map_err(CoxError::from).and_then(|group| claim.first_defect(&group, budget)) {
            Ok(defect) => Ok(defect),
            Err(CoxError::Group(
                error @ (GroupError::Infinite { .. } | GroupError::NotSpecialLinear { .. }),
            )) => Ok(Some(error.to_string())),
            Err(error) => Err(error.into()),
        }
    }

    /// What keeps the keys that all results share from being those of a complete one.
    pub(crate) fn defect_of_header(&self) -> Result<Option<String>> {
        if !self.is_complete()? {
            return Ok(Some("the result says that it is not complete".into()));
        }
        if let Some(key) = ["stopped", "whole_to_degree"].iter().find(|key| self.table().get(key).is_some()) {
            return Ok(Some(format!("the result says that it is complete, but has the key `{key}`")));
        }
        for sentence in
            self.table().get("assumes").map_or(Ok(&[][..]), |node| node.list("a list of sentences"))?
        {
            sentence.text("a sentence")?;
        }
        Ok(None)
    }

    /// The claim, for a group whose matrices have this field and size.
    pub(crate) fn read_claim(
        &self,
        entries: &CyclotomicField,
        dimension: usize,
        budget: &Budget,
    ) -> Result<SavedClaim> {
        let field = self.table().require("field")?;
        let ring = self.cyclotomic_ring()?;
        if !ring.field().conductor().is_multiple_of(entries.conductor()) {
            return Err(field.error(format!("the group's entries need the field {entries}")));
        }
        self.table().require("variables")?.one_for_each(dimension, "row of a matrix")?;
        let mut claim = Claim::new(ring.field(), self.group_order()?);
        for valuation in self.tables("valuations")? {
            let element = group::matrix_over(ring.field(), valuation.require("element")?, budget)?;
            claim.divisors.push(Divisor::new(valuation.require("order")?.integer()?, element));
        }
        let mut names = Vec::new();
        for (generator, f) in
            self.tables("generators")?.into_iter().zip(self.polynomials("generators", &ring, budget)?)
        {
            let (degree, values) =
                (generator.require("degree")?.integer()?, generator.require("values")?.integers()?);
            claim.generators.push(CoxGenerator::new(f, degree, values));
            names.push(generator.require("name")?);
        }
        let exceptional = self.table().require("exceptional")?;
        names.extend(exceptional.list("a list of names")?);
        let (misfit, ambient) = if names.len() == claim.generators.len() + claim.divisors.len() {
            let ambient = algebra::named_ring(ring.field().clone(), &names, exceptional)?;
            let misfit = self.read_relations(&ambient, &mut claim, budget)?;
            (misfit.or(self.read_grading(names.len(), &mut claim)?), Some(ambient))
        } else {
            (Some("there is not one exceptional variable for each valuation".into()), None)
        };
        Ok(SavedClaim { claim, coordinates: ring, ambient, misfit })
    }

    /// Reads them up to the first that has a variable which is not listed, and returns that misfit.
    fn read_relations(
        &self,
        ambient: &PolynomialRing<CyclotomicField>,
        claim: &mut Claim,
        budget: &Budget,
    ) -> Result<Option<String>> {
        let nodes = self.table().require("relations")?.list("a list of polynomials")?;
        let read = nodes
            .par_iter()
            .with_min_len(RELATIONS_PER_TASK)
            .map(|node| algebra::polynomial(ambient, node, budget).map(Polynomial::packed));
        for (relation, number) in read.collect::<Vec<_>>().into_iter().zip(1..) {
            match relation {
                Ok(relation) => claim.relations.push(relation),
                Err(failure) if failure.message().starts_with("unknown name") => {
                    return Ok(Some(format!(
                        "relation {number} has a variable that is not among the generators"
                    )));
                }
                Err(failure) => return Err(failure),
            }
        }
        Ok(None)
    }

    fn read_grading(&self, variables: usize, claim: &mut Claim) -> Result<Option<String>> {
        let Some(node) = self.table().get("class_group") else {
            return Ok(Some("the key `class_group` is missing".into()));
        };
        let table = node.table("a table")?;
        let group =
            AbelianGroup::new(table.require("moduli")?.integers()?).map_err(|error| node.error(error))?;
        let degrees =
            table.get("degrees").map_or(Ok(&[][..]), |degrees| degrees.list("a list of degrees"))?;
        let degrees = degrees.iter().map(Node::integers).collect::<Result<Vec<Vec<i64>>>>()?;
        claim.grading =
            Grading::new(group, degrees).ok().filter(|grading| grading.degrees().len() == variables);
        Ok(claim
            .grading
            .is_none()
            .then(|| "there is not one class in the class group for each variable".into()))
    }
}
