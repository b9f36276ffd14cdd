//! The loop that finds leading monomials where a piece is too large.

use std::sync::Arc;

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::Echelon;
use muvak_poly::{Degree, Monomial, Polynomial, Samples};

use super::annihilators::Summand;
use super::basis::{InterpolatedBasis, Relation};
use super::completion::{Cut, InitialIdeal, walk};
use super::error::InterpolationError;
use super::goal::StandardMonomials;
use super::layout::{Layout, Values};
use super::order::PieceOrder;
use super::schedule::{Listed, Schedule};
use super::staircase::{NodeId, Staircase};
use super::target::Target;
use crate::checkpoint::Journal;

/// A look at the standard monomials of each piece, which ends the work if it gives `false`.
#[derive(Clone, Copy)]
pub(crate) struct Inspection<'a> {
    /// The pieces from the first weight to the second are looked at.
    pub(crate) weights: [i64; 2],
    pub(crate) passes: &'a dyn Fn(&[&Monomial]) -> Result<bool, Stop>,
}

pub(super) struct Engine<'a> {
    samples: &'a Samples,
    layout: Layout,
    order: &'a PieceOrder,
    target: Target<'a>,
    budget: &'a Budget,
    schedule: Schedule,
    staircase: Staircase,
    /// For each component, its leading monomials in the Xⱼ and sᵢ.
    leading: Vec<Vec<Monomial>>,
    /// The relations in component 0 among the first `kept` variables.
    relations: Vec<Relation>,
    kept: usize,
    inspection: Option<Inspection<'a>>,
    journal: Journal,
}

impl<'a> Engine<'a> {
    /// Once `completion_after` monomials are listed, S-polynomials may take over. Only the relations
    /// of low weight are kept then.
    pub(super) fn new(
        samples: &'a Samples,
        layout: Layout,
        order: &'a PieceOrder,
        target: Target<'a>,
        completion_after: Option<usize>,
        budget: &'a Budget,
    ) -> Self {
        let ambient = samples.polynomials().first().map_or(0, Polynomial::variable_count);
        Self {
            samples,
            schedule: Schedule::new(&layout, ambient, completion_after),
            staircase: Staircase::new(&layout, &[]),
            leading: vec![Vec::new(); layout.components.len()],
            relations: Vec::new(),
            kept: layout.generator_count(),
            inspection: None,
            journal: Journal::default(),
            layout,
            order,
            target,
            budget,
        }
    }

    /// Keeps only the relations among the first variables. The ordering must eliminate the others.
    pub(super) fn keeping(self, kept: usize) -> Self {
        Self { kept, ..self }
    }

    /// Inspects the pieces before S-polynomials are begun, as those can take long.
    pub(super) fn inspecting(self, inspection: Option<Inspection<'a>>) -> Self {
        Self { inspection, ..self }
    }

    /// Tries S-polynomials in place of listing at the first chance.
    #[cfg(test)]
    pub(super) fn walking(mut self) -> Self {
        self.schedule.walk_at_once();
        self
    }

    pub(super) fn keeping_steps(self, journal: &Journal) -> Self {
        Self { journal: journal.clone(), ..self }
    }

    pub(super) fn run(mut self) -> Result<InterpolatedBasis, InterpolationError> {
        loop {
            let (weight, monomials) = (self.staircase.weight(), self.staircase.node_count());
            let listed = Listed { weight, monomials, leading: &self.leading };
            if let Target::Earlier(earlier) = self.target
                && !earlier.relations.is_empty()
                && let Some(top) = self.schedule.due_walk(listed, self.staircase.dimension())
            {
                if let Some(basis) = self.walk_from(earlier, top)? {
                    return Ok(basis);
                }
            } else if self.schedule.is_completion_due(listed) {
                self.inspect()?;
                let (weight, relations) = (self.staircase.weight(), self.relations.len());
                tracing::debug!(
                    weight,
                    listed = monomials,
                    dimension = self.staircase.dimension(),
                    relations,
                    "listed"
                );
                if let Some(leading) = self.complete_by_s_polynomials(&self.relations)? {
                    return Ok(InterpolatedBasis::new(self.layout, self.order, self.relations, leading));
                }
            } else if self.schedule.is_comparison_due(&self.layout, listed) && self.has_true_series()? {
                let leading = self.leading.swap_remove(0);
                let basis = InterpolatedBasis::new(self.layout, self.order, self.relations, leading);
                return Ok(basis.listed_as(self.staircase));
            }
            self.list_next_weight()?;
        }
    }

    fn inspect(&mut self) -> Result<(), InterpolationError> {
        let Some(Inspection { weights: [first, last], passes }) = self.inspection.take() else {
            return Ok(());
        };
        for weight in first..=last.min(self.staircase.weight()) {
            for degree in self.staircase.degrees(weight) {
                let monomials: Vec<_> =
                    self.staircase.piece(&degree).map(|id| &self.staircase.node(id).monomial).collect();
                if !passes(&monomials)? {
                    return Err(InterpolationError::Rejected(weight));
                }
            }
        }
        Ok(())
    }

    fn has_true_series(&self) -> Result<bool, Stop> {
        let (layout, budget) = (&self.layout, self.budget);
        let mut values = self
            .leading
            .iter()
            .map(|leading| StandardMonomials::new(layout, leading, budget)?.value_at_half(layout, budget));
        let first = values.next().expect("a module has a component")?;
        Ok(values.try_fold(first, |sum, value| Ok::<_, Stop>(sum.plus(&value?)))?
            == self.target.value_at_half(layout, budget)?)
    }

    /// Finds the relations up to the weight `top` without listing, and completes them.
    fn walk_from(
        &self,
        earlier: &InterpolatedBasis,
        top: i64,
    ) -> Result<Option<InterpolatedBasis>, InterpolationError> {
        let (layout, order) = (&self.layout, self.order);
        let Some(relations) =
            walk(self.samples.field(), layout, order, &earlier.relations, top, self.budget)?
        else {
            return Ok(None);
        };
        tracing::debug!(weight = top, relations = relations.len(), "walked");
        for relation in &relations {
            order.check_regular(layout, &layout.homogenized(&relation.leading, &relation.threshold))?;
        }
        let leading = self.complete_by_s_polynomials(&relations)?;
        Ok(leading.map(|leading| InterpolatedBasis::new(layout.clone(), order, relations, leading).walked()))
    }

    fn complete_by_s_polynomials(&self, relations: &[Relation]) -> Result<Option<Vec<Monomial>>, Stop> {
        let goal = self.target.goal(self.budget)?;
        let ideal = InitialIdeal::new(self.samples.field(), &self.layout, self.order, relations, goal);
        ideal.leading_monomials(
            Cut { variables: Vec::from_iter(self.order.regular), form: None },
            &self.journal,
            self.budget,
        )
    }

    fn list_next_weight(&mut self) -> Result<(), InterpolationError> {
        self.budget.check()?;
        self.staircase.list_next_weight(&self.layout, self.budget)?;
        for degree in self.staircase.degrees(self.staircase.weight()) {
            self.budget.check()?;
            if self.staircase.fingerprint(&degree, self.budget)?
                != self.target.fingerprint(&degree, self.budget)?
            {
                self.settle(&degree)?;
                self.schedule.note_change(degree[0], self.staircase.node_count());
            }
        }
        Ok(())
    }

    /// Finds all leading monomials of one degree. At the highest values at which the numerators differ,
    /// the dimensions do, so there is a relation with those values.
    fn settle(&mut self, degree: &Degree) -> Result<(), InterpolationError> {
        let truth = self.target.piece(degree, &mut self.staircase.ideals, self.budget)?;
        let mut piece = self.sorted_piece(degree);
        let mut excess = difference(piece.iter().map(|(_, summand)| summand), &truth);
        while let Some(threshold) = self.staircase.ideals.highest_term(&excess, self.budget)? {
            let reaches = |summand: &Summand| self.staircase.ideals.reaches(summand, &threshold);
            let standard: Vec<usize> = (0..piece.len()).filter(|&k| reaches(&piece[k].1)).collect();
            let dimension =
                truth.iter().filter(|summand| reaches(summand)).map(|summand| summand.count as usize).sum();
            let nodes: Vec<NodeId> = standard.iter().map(|&k| piece[k].0).collect();
            let echelon = self.eliminate(&nodes, dimension, degree[0])?;
            self.schedule.note_elimination(nodes.len());
            for &column in echelon.free_columns() {
                let (id, summand) = &mut piece[standard[column]];
                excess.push(Summand { count: -1, ..summand.clone() });
                self.add_leading(*id, summand, &threshold)?;
                excess.push(summand.clone());
            }
            self.record(&nodes, &echelon, &threshold);
        }
        Ok(())
    }

    /// The nodes of a piece, from the smallest monomial up.
    fn sorted_piece(&self, degree: &Degree) -> Vec<(NodeId, Summand)> {
        let mut piece: Vec<NodeId> = self.staircase.piece(degree).collect();
        piece.sort_by_cached_key(|&id| {
            let node = self.staircase.node(id);
            (node.component, self.order.key(&node.monomial))
        });
        piece.into_iter().map(|id| (id, self.staircase.summand(id, &self.layout))).collect()
    }

    /// The dependencies among more monomials than the known dimension, at points where they have that rank.
    fn eliminate(
        &self,
        nodes: &[NodeId],
        dimension: usize,
        weight: i64,
    ) -> Result<Echelon<u32>, InterpolationError> {
        for points in [dimension, 2 * dimension + 16].into_iter().filter(|_| nodes.len() > dimension) {
            let values =
                self.samples.evaluate(nodes.iter().map(|&id| &self.staircase.node(id).monomial), points);
            let echelon = values.transpose().echelon_within(self.samples.field(), self.budget)?;
            if echelon.rank() == dimension {
                return Ok(echelon);
            }
        }
        Err(InterpolationError::Deficient(weight))
    }

    /// Puts the node's multiple with the values `threshold` into the leading ideal.
    fn add_leading(
        &mut self,
        id: NodeId,
        summand: &mut Summand,
        threshold: &[i64],
    ) -> Result<(), InterpolationError> {
        let exponents =
            summand.values.iter().zip(threshold).map(|(value, least)| u32::try_from(value - least));
        let in_s =
            Monomial::from_exponents(&exponents.collect::<Result<Vec<_>, _>>().map_err(|_| Stop::Overflow)?);
        let node = self.staircase.node(id);
        let leading = self.layout.homogenized(&node.monomial, threshold);
        self.order.check_regular(&self.layout, &leading)?;
        self.leading[node.component as usize].push(leading);
        summand.annihilator = self.staircase.add_leading(id, in_s);
        Ok(())
    }

    fn record(&mut self, nodes: &[NodeId], echelon: &Echelon<u32>, threshold: &Values) {
        let node = |column: usize| self.staircase.node(nodes[column]);
        let is_kept = |&column: &usize| {
            node(column).component == 0 && node(column).monomial.factors().all(|(j, _)| j < self.kept)
        };
        // What is kept comes first, since the ordering eliminates the rest.
        let pivots = echelon.pivots().iter().take_while(|column| is_kept(column));
        let basis: Arc<[Monomial]> = pivots.map(|&column| node(column).monomial.clone()).collect();
        for (k, &column) in
            echelon.free_columns().iter().enumerate().take_while(|(_, column)| is_kept(column))
        {
            let coefficients = (0..basis.len()).map(|i| echelon.dependencies()[(i, k)]).collect();
            let (leading, threshold) = (node(column).monomial.clone(), threshold.clone());
            self.relations.push(Relation { leading, threshold, basis: basis.clone(), coefficients });
        }
    }
}

/// One sum of cyclic modules less another, without the summands that cancel.
fn difference<'a>(own: impl Iterator<Item = &'a Summand>, other: &'a [Summand]) -> Vec<Summand> {
    let (mut places, mut sum) = (HashMap::new(), Vec::<Summand>::new());
    for (summand, sign) in own.map(|s| (s, 1)).chain(other.iter().map(|s| (s, -1))) {
        let place = *places.entry((summand.fingerprint, summand.annihilator)).or_insert_with(|| {
            sum.push(Summand { count: 0, ..summand.clone() });
            sum.len() - 1
        });
        sum[place].count += sign * summand.count;
    }
    sum.retain(|summand| summand.count != 0);
    sum
}
