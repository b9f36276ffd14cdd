//! Results that were saved as JSON. Keys that are not needed here are passed over, so that a format
//! can gain keys and keep its version.

use muvak_budget::Budget;
use muvak_cox::{Claim, CoxGenerator, Divisor};
use muvak_field::{Cyclotomic, CyclotomicField};
use muvak_invariants::{Generators, Limits, MatrixGroup};
use muvak_poly::{AbelianGroup, Grading, Polynomial, PolynomialRing};

use super::algebra::{self, AnyField};
use super::{Node, Table, group};
use crate::failure::Result;
use crate::output::Shortfall;

pub(crate) const COX_FORMAT: &str = "muvak-cox/1";

/// The top table of a result in one of the `accepted` formats.
pub(crate) fn open<'a>(root: &'a Node<'a>, accepted: &[&str]) -> Result<Table<'a>> {
    let format = root.as_table().and_then(|table| Some((table, table.get("format")?)));
    let Some((table, node)) = format else {
        return Err(root.error("this is not a saved result").advise("save one with `--format json`"));
    };
    match node.text("the name of a format")? {
        format if accepted.contains(&format) => Ok(table),
        format => {
            Err(node.error(format!("expected the format {}, but found {format}", accepted.join(" or "))))
        }
    }
}

/// How far a run got. One that got further compares as greater.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) struct Reach {
    is_complete: bool,
    elements: usize,
    whole_to_degree: Option<u32>,
}

impl Reach {
    pub(crate) fn new(elements: usize, shortfall: Option<Shortfall>) -> Self {
        let whole_to_degree = shortfall.and_then(|shortfall| shortfall.whole_to_degree);
        Self { is_complete: shortfall.is_none(), elements, whole_to_degree }
    }

    /// That of a saved result of any command, which has so many elements.
    pub(crate) fn of(result: Table, elements: usize) -> Result<Self> {
        let whole_to_degree = result.get("whole_to_degree").and_then(|degree| degree.integer().ok());
        Ok(Self { is_complete: result.require("complete")?.boolean()?, elements, whole_to_degree })
    }

    /// Whether this result is partial, and falls short of an earlier one.
    pub(crate) fn is_behind(self, earlier: Self) -> bool {
        !self.is_complete && self < earlier
    }
}

/// A saved Cox ring.
#[derive(Clone, Copy)]
pub(crate) struct SavedCox<'a>(Table<'a>);

/// What a saved Cox ring claims.
pub(crate) struct SavedClaim {
    pub(crate) claim: Claim,
    /// The first place where its parts do not fit each other. What does not fit is left out of the claim.
    pub(crate) misfit: Option<String>,
}

impl<'a> SavedCox<'a> {
    pub(crate) fn open(root: &'a Node<'a>) -> Result<Self> {
        open(root, &[COX_FORMAT]).map(Self)
    }

    pub(crate) fn is_complete(self) -> Result<bool> {
        self.0.require("complete")?.boolean()
    }

    pub(crate) fn reach(self) -> Result<Reach> {
        Reach::of(self.0, self.count("generators").unwrap_or(0))
    }

    /// Whether the run was stopped before it knew its group.
    pub(crate) fn is_empty(self) -> Result<bool> {
        Ok(!self.is_complete()? && self.0.get("group").is_none())
    }

    /// The length of one of the lists, for a summary.
    pub(crate) fn count(self, key: &str) -> Option<usize> {
        Some(self.0.get(key)?.as_list()?.len())
    }

    pub(crate) fn order(self) -> Result<usize> {
        self.0.require("group")?.table("a table")?.require("order")?.integer()
    }

    pub(crate) fn group_generators(self, limits: &Limits, budget: &Budget) -> Result<Generators> {
        group::saved_generators(self.0, limits, budget)
    }

    /// Whether the saved matrices generate `group`, in the same coordinates.
    pub(crate) fn belongs_to(self, group: &MatrixGroup, limits: &Limits, budget: &Budget) -> Result<bool> {
        let saved = self.group_generators(limits, budget)?;
        let (field, matrices) = (saved.field(), saved.matrices());
        if field == group.field() && matrices == group.generators() {
            return Ok(true);
        }
        let is_inside =
            matrices.iter().all(|g| g.height() == group.dimension() && group.class_of(field, g).is_some());
        Ok(is_inside
            && MatrixGroup::with_limits(field, matrices.to_vec(), limits, budget)?.order() == group.order())
    }

    /// K\[V\].
    pub(crate) fn ring(self) -> Result<PolynomialRing<CyclotomicField>> {
        match algebra::field(self.0)? {
            AnyField::Cyclotomic(field) => algebra::ring(field, self.0),
            AnyField::Prime(_) => {
                Err(self.0.require("field")?.error("a Cox ring lies over a cyclotomic field"))
            }
        }
    }

    pub(crate) fn polynomials(
        self,
        ring: &PolynomialRing<CyclotomicField>,
        budget: &Budget,
    ) -> Result<Vec<Polynomial<Cyclotomic>>> {
        let read = |generator: &Table| algebra::polynomial(ring, generator.require("polynomial")?, budget);
        self.tables("generators")?.iter().map(read).collect()
    }

    pub(crate) fn claim(self, budget: &Budget) -> Result<SavedClaim> {
        let ring = self.ring()?;
        let mut claim = Claim::new(ring.field(), self.order()?);
        for valuation in self.tables("valuations")? {
            let element = group::matrix_over(ring.field(), valuation.require("element")?, budget)?;
            claim.divisors.push(Divisor::new(valuation.require("order")?.integer()?, element));
        }
        let mut names = Vec::new();
        for (generator, f) in self.tables("generators")?.into_iter().zip(self.polynomials(&ring, budget)?) {
            let (degree, values) =
                (generator.require("degree")?.integer()?, generator.require("values")?.integers()?);
            claim.generators.push(CoxGenerator::new(f, degree, values));
            names.push(generator.require("name")?);
        }
        let exceptional = self.0.require("exceptional")?;
        names.extend(exceptional.list("a list of names")?);
        let misfit = if names.len() == claim.generators.len() + claim.divisors.len() {
            let ambient = algebra::named_ring(ring.field().clone(), &names, exceptional)?;
            let misfit = self.read_relations(&ambient, &mut claim, budget)?;
            misfit.or(self.read_grading(names.len(), &mut claim)?)
        } else {
            Some("there is not one exceptional variable for each valuation".into())
        };
        Ok(SavedClaim { claim, misfit })
    }

    /// Reads them up to the first that has a variable which is not listed, and returns that misfit.
    fn read_relations(
        self,
        ambient: &PolynomialRing<CyclotomicField>,
        claim: &mut Claim,
        budget: &Budget,
    ) -> Result<Option<String>> {
        for (node, number) in self.0.require("relations")?.list("a list of polynomials")?.iter().zip(1..) {
            match algebra::polynomial(ambient, node, budget) {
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

    fn read_grading(self, variables: usize, claim: &mut Claim) -> Result<Option<String>> {
        let Some(node) = self.0.get("class_group") else { return Ok(None) };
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

    fn tables(self, key: &str) -> Result<Vec<Table<'a>>> {
        self.0.require(key)?.list("a list")?.iter().map(|item| item.table("a table")).collect()
    }
}
