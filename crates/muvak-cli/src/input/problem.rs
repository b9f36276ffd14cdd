//! A PROBLEM: an algebra with its grading and valuations.

use muvak_bases::{BasisError, Problem, QuotientRing, StandardValuation};
use muvak_budget::Budget;
use muvak_field::{Field, Matrix};
use muvak_groebner::MonomialOrder;
use muvak_poly::{AbelianGroup, Grading, Polynomial, PolynomialRing};

use super::{Node, Table, algebra};
use crate::failure::{Failure, Result};

const KEYS: [&str; 6] = ["field", "variables", "relations", "generators", "grading", "valuations"];
const VALUATION_KEYS: [&str; 4] = ["weights", "coordinates", "order_of", "ordering"];

/// A problem as it was written, before the library has checked it.
#[derive(Clone)]
pub(crate) struct Statement<F: Field> {
    pub(crate) ring: PolynomialRing<F>,
    pub(crate) relations: Vec<Polynomial<F::Element>>,
    pub(crate) generators: Vec<Polynomial<F::Element>>,
    pub(crate) grading: Grading,
    pub(crate) valuations: Vec<Kind<F::Element>>,
}

#[derive(Clone)]
pub(crate) enum Kind<E> {
    /// The weights, and the coordinates that they belong to.
    Weights(Matrix<i64>, Option<Vec<Polynomial<E>>>),
    OrderOf(Polynomial<E>),
    Ordering(MonomialOrder),
}

pub(crate) fn open<'a>(root: &'a Node<'a>) -> Result<Table<'a>> {
    root.table("a PROBLEM, in TOML or JSON")?.with_keys(&KEYS)
}

/// The tables of the valuations. A single one need not be in a list.
fn valuation_nodes<'a>(table: Table<'a>) -> Result<&'a [Node<'a>]> {
    let list = table.require("valuations");
    let list = list.map_err(|failure| {
        failure.advise("add a table `[[valuations]]` with `weights`, `order_of` or `ordering`")
    })?;
    if list.as_table().is_some() { Ok(std::slice::from_ref(list)) } else { list.list("a list of tables") }
}

impl<F: Field> Statement<F> {
    pub(crate) fn read(ring: PolynomialRing<F>, table: Table, budget: &Budget) -> Result<Self> {
        let polynomials = |list| algebra::polynomials(&ring, list, budget);
        let relations = table.get("relations").map_or(Ok(Vec::new()), polynomials)?;
        let generators = polynomials(table.require("generators")?)?;
        let count = generators.len();
        let grading =
            table.get("grading").map_or(Ok(Grading::trivial(count)), |node| grading(node, count))?;
        let valuations = valuation_nodes(table)?
            .iter()
            .map(|node| Kind::read(&ring, node, budget))
            .collect::<Result<_>>()?;
        Ok(Self { ring, relations, generators, grading, valuations })
    }

    /// `table` is the one that the statement was read from.
    pub(crate) fn problem(&self, table: Table, budget: &Budget) -> Result<Problem<F>> {
        let ambient = QuotientRing::new(&self.ring, self.relations.clone(), budget);
        let ambient = ambient.map_err(|error| explain_at(error, table.get("relations")))?;
        let mut problem =
            Problem::new(ambient.clone(), self.generators.clone()).with_grading(self.grading.clone());
        for (kind, node) in self.valuations.iter().zip(valuation_nodes(table)?) {
            let valuation = match kind {
                Kind::Weights(weights, coordinates) => {
                    StandardValuation::weights_in(ambient.clone(), weights, coordinates.as_deref(), budget)
                }
                Kind::OrderOf(prime) => StandardValuation::order_of(ambient.clone(), prime, budget),
                Kind::Ordering(order) => StandardValuation::leading_term(ambient.clone(), order, budget),
            };
            problem =
                problem.with_valuation(valuation.map_err(|error| explain_at(error, defining_value(node)))?);
        }
        Ok(problem)
    }

    /// The same problem without the generators that are constant or repeated, which change no basis.
    pub(crate) fn without_idle_generators(&self) -> Self {
        let is_needed = |&j: &usize| {
            !self.generators[j].is_constant() && !self.generators[..j].contains(&self.generators[j])
        };
        let needed: Vec<usize> = (0..self.generators.len()).filter(is_needed).collect();
        let generators = needed.iter().map(|&j| self.generators[j].clone()).collect();
        Self { generators, grading: self.grading.select(needed), ..self.clone() }
    }

    /// The ordering, if that is the only valuation.
    pub(crate) fn ordering(&self) -> Option<&MonomialOrder> {
        if let [Kind::Ordering(order)] = &self.valuations[..] { Some(order) } else { None }
    }
}

fn grading(node: &Node, generators: usize) -> Result<Grading> {
    let table = node.table("a table with `moduli` and `degrees`")?.with_keys(&["moduli", "degrees"])?;
    let moduli = table.require("moduli")?;
    let group = AbelianGroup::new(moduli.integers()?).map_err(|error| moduli.error(error))?;
    let degree = |node: &Node| match (node.as_list(), group.moduli().len()) {
        (None, 1) => Ok(vec![node.integer()?]),
        (_, rank) => node.one_for_each(rank, "modulus")?.iter().map(Node::integer).collect(),
    };
    let degrees = table.require("degrees")?.one_for_each(generators, "generator")?;
    let degrees = degrees.iter().map(degree).collect::<Result<Vec<Vec<i64>>>>()?;
    Grading::new(group, degrees).map_err(|error| node.error(error))
}

impl<E> Kind<E> {
    fn read<F: Field<Element = E>>(ring: &PolynomialRing<F>, node: &Node, budget: &Budget) -> Result<Self> {
        let misplaced = |failure: Failure| {
            failure.advise("in TOML, the keys of the problem itself come before its first table")
        };
        let table = node.table("a table for a valuation")?;
        let is_misplaced = KEYS.iter().any(|key| table.get(key).is_some());
        let table = table
            .with_keys(&VALUATION_KEYS)
            .map_err(|failure| if is_misplaced { misplaced(failure) } else { failure })?;
        let count = ring.variable_count();
        match VALUATION_KEYS.map(|key| table.get(key)) {
            [Some(weights), coordinates, None, None] => {
                let read = |list: &Node| list.one_for_each(count, "variable").and_then(|_| algebra::polynomials(ring, list, budget));
                Ok(Self::Weights(algebra::weight_matrix(weights, count)?, coordinates.map(read).transpose()?))
            }
            [None, None, Some(prime), None] => algebra::polynomial(ring, prime, budget).map(Self::OrderOf),
            [None, None, None, Some(order)] => algebra::ordering(order, count).map(Self::Ordering),
            _ => Err(node.error("a valuation has exactly one of `weights`, `order_of` and `ordering`, and `coordinates` only with `weights`")),
        }
    }
}

/// The part of a valuation's table that is most likely at fault.
fn defining_value<'a>(node: &'a Node<'a>) -> Option<&'a Node<'a>> {
    ["coordinates", "weights", "order_of", "ordering"].iter().find_map(|key| node.as_table()?.get(key))
}

/// Puts an error at the part of the problem's `table` that it is about.
pub(crate) fn explain(error: BasisError, table: Table) -> Failure {
    let place = match &error {
        BasisError::NotAGrading { .. } => {
            table.get("grading").and_then(|node| node.as_table()?.get("degrees"))
        }
        BasisError::NeedsIntegerValues { valuation, .. } => {
            valuation_nodes(table).ok().and_then(|nodes| defining_value(nodes.get(*valuation)?))
        }
        _ => None,
    };
    explain_at(error, place)
}

fn explain_at(error: BasisError, place: Option<&Node>) -> Failure {
    let hint = match &error {
        BasisError::Stopped(stop) => return (*stop).into(),
        BasisError::NotAGrading { .. } => Some("X1, X2, ... stand for the generators, in their order"),
        BasisError::SubductionMayNotEnd => Some("for values in Z, `--algorithm muvak` has no such condition"),
        BasisError::NotPositivelyGraded => Some("without `--algorithm`, one that applies is chosen"),
        _ => None,
    };
    place.map_or_else(|| Failure::new(&error), |node| node.error(&error)).hint(hint.map(str::to_owned))
}
