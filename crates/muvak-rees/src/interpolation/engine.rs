//! The loop that finds leading monomials where a piece is too large.

use std::sync::{Arc, Mutex, OnceLock};

use muvak_budget::{Budget, Stop};
use muvak_field::Echelon;
use muvak_poly::{Degree, Monomial, Samples};

use super::mass::Mass;
use super::slack::{Numerator, Values};
use super::staircase::{Layout, NodeId, Staircase};
use super::tail::{Tail, variables_to_cut};
use super::target::{Target, positive_weights};
use super::{InterpolatedBasis, InterpolationError, PieceOrder, Relation};
use muvak_groebner::HilbertSeries;

pub(super) struct Engine<'a> {
    samples: &'a Samples,
    layout: Layout,
    order: &'a PieceOrder,
    budget: &'a Budget,
    staircase: Staircase,
    /// For each component, its leading monomials in the Xⱼ and sᵢ.
    leading: Vec<Vec<Monomial>>,
    /// The relations in component 0 among the first `kept` variables.
    relations: Vec<Relation>,
    /// The least cost after which S-polynomials may take over, if they may.
    shortcut_after: Option<usize>,
    kept: usize,
    /// The cost of the eliminations so far, in units of listing one monomial.
    elimination_cost: usize,
}

impl<'a> Engine<'a> {
    pub(super) fn new(
        samples: &'a Samples,
        layout: Layout,
        order: &'a PieceOrder,
        budget: &'a Budget,
    ) -> Self {
        let (staircase, leading) = (Staircase::new(&layout, &[]), vec![Vec::new(); layout.components.len()]);
        Self {
            samples,
            kept: layout.generator_count(),
            layout,
            order,
            budget,
            staircase,
            leading,
            relations: Vec::new(),
            elimination_cost: 0,
            shortcut_after: None,
        }
    }

    /// Keeps only the relations among the first variables. The ordering must eliminate the others.
    pub(super) fn keeping(self, kept: usize) -> Self {
        Self { kept, ..self }
    }

    /// May finish by [`Tail::complete`], which keeps only the relations of low weight, once `cost` monomials are listed.
    pub(super) fn with_shortcut_after(self, cost: usize) -> Self {
        Self { shortcut_after: Some(cost), ..self }
    }

    pub(super) fn run(mut self, target: &impl Target) -> Result<InterpolatedBasis, InterpolationError> {
        let goal = target.mass(&self.layout, self.budget)?;
        let mut weights = self.layout.weights();
        weights.sort_unstable();
        // The minimal relations mostly end at the product of the two heaviest variables.
        let (heaviest, bulk) =
            (weights.last().copied().unwrap_or(0), weights.iter().rev().take(2).sum::<i64>());
        // The weight and the number of nodes at the last change, while the series has not been compared since.
        let mut unchecked = Some((-heaviest, 0));
        let (mut shortcuts, hashes) = (0, self.layout.value_hashes());
        loop {
            let count = self.leading.iter().map(Vec::len).sum::<usize>();
            // A comparison costs about as much as listing one monomial for each leading one.
            let is_due = |&mut (weight, nodes): &mut (i64, usize)| {
                self.staircase.weight() >= weight + heaviest || self.staircase.node_count() > nodes + count
            };
            if unchecked.take_if(is_due).is_some() && self.mass()? == goal {
                break;
            }
            if self.staircase.weight() >= bulk
                && self.is_shortcut_due(shortcuts)
                && let Some(series) = target.series(&self.layout, self.budget)?
            {
                if self.take_shortcut(shortcuts as usize, &series, &goal)? {
                    break;
                }
                shortcuts += 1;
            }
            self.budget.check()?;
            self.staircase.list_next_weight(&self.layout, self.budget)?;
            for degree in self.staircase.top_degrees() {
                self.budget.check()?;
                // A fingerprint only spares a look. If it ever hid a leading monomial, the series would not agree.
                let expected = target.fingerprint(&degree, &hashes, self.budget)?;
                if expected.is_some()
                    && expected == Some(self.staircase.fingerprint(&degree, &hashes, self.budget)?)
                {
                    continue;
                }
                if self.settle(&degree, target)? {
                    unchecked = Some((degree[0], self.staircase.node_count()));
                }
            }
        }
        let Self { layout, order, relations, staircase, mut leading, .. } = self;
        let leading = leading.swap_remove(0);
        tracing::debug!(leading = leading.len(), "found a leading ideal");
        Ok(InterpolatedBasis {
            layout,
            order: order.clone(),
            relations,
            leading,
            staircase: Mutex::new(staircase),
            mass: OnceLock::new(),
            series: OnceLock::new(),
        })
    }

    /// Whether listing has cost what S-polynomials would. Each attempt that failed makes the next wait longer.
    fn is_shortcut_due(&self, failures: u32) -> bool {
        self.shortcut_after.is_some_and(|least| {
            let estimate = least + self.leading[0].len() * self.layout.variable_count() / 4;
            self.staircase.node_count() + self.elimination_cost
                > estimate.saturating_mul(3usize.saturating_pow(failures))
        })
    }

    /// Tries to finish with S-polynomials. After `failures`, it takes fewer variables to be regular.
    fn take_shortcut(
        &mut self,
        failures: usize,
        series: &HilbertSeries,
        goal: &Mass,
    ) -> Result<bool, InterpolationError> {
        let mut free = vec![true; self.layout.variable_count()];
        self.leading[0].iter().flat_map(Monomial::factors).for_each(|(j, _)| free[j] = false);
        let cut = variables_to_cut(&self.layout, self.order, &free, failures);
        let tail = Tail { field: self.samples.field(), layout: &self.layout, order: self.order, cut: &cut };
        let found = tail.complete(&self.relations, series, goal, self.budget)?;
        let is_whole = found.is_some();
        let (weight, listed) = (self.staircase.weight(), self.staircase.node_count());
        tracing::debug!(
            weight,
            listed,
            cut = cut.iter().filter(|&&c| c).count(),
            is_whole,
            "reduced S-polynomials"
        );
        if let Some(mut leading) = found {
            let count = leading.len();
            self.staircase = Staircase::new(&self.layout, &leading);
            leading.retain(|monomial| {
                self.layout.grading.degree_of_product(&self.layout.split(monomial).0)[0] > weight
            });
            self.leading[0].append(&mut leading);
            if self.leading[0].len() != count {
                // A fingerprint hid a leading monomial, whose relation is then missing.
                return Err(InterpolationError::Deficient(weight));
            }
        }
        Ok(is_whole)
    }

    fn mass(&self) -> Result<Mass, Stop> {
        let weights = positive_weights(&self.layout);
        let mut masses =
            self.leading.iter().map(|leading| Mass::of_quotient(leading.clone(), &weights, self.budget));
        let first = masses.next().expect("a module has a component")?;
        masses.try_fold(first, |sum, mass| Ok(sum.add(&mass?)))
    }

    /// Finds all leading monomials of one degree, and says whether there were any.
    fn settle(&mut self, degree: &Degree, target: &impl Target) -> Result<bool, InterpolationError> {
        let mut excess = Numerator::new();
        self.staircase.add_series(&mut excess, 1, degree, &self.layout.values, self.budget)?;
        target.subtract_series(&mut excess, degree, &self.layout, self.budget)?;
        let mut piece = Vec::new();
        loop {
            excess.retain(|_, count| *count != 0);
            // At the highest values, the numerators differ by what the dimensions differ.
            let Some((threshold, &count)) = excess.iter().max() else { return Ok(!piece.is_empty()) };
            if piece.is_empty() {
                piece = self.sorted_piece(degree);
            }
            let threshold = threshold.clone();
            let is_standard = |(id, values): &&(NodeId, Values)| {
                values.iter().zip(&threshold).all(|(value, least)| value >= least)
                    && !self.staircase.ideals.contains(self.staircase.node(*id).ideal, values, &threshold)
            };
            let standard: Vec<&(NodeId, Values)> = piece.iter().filter(is_standard).collect();
            let dimension = usize::try_from(count).ok().and_then(|count| standard.len().checked_sub(count));
            let echelon = self.eliminate(&standard, dimension, degree[0])?;
            self.elimination_cost += standard.len() * standard.len() * (standard.len() + 500) / 50_000;
            for &column in echelon.free_columns() {
                self.add_leading(standard[column], &threshold, &mut excess)?;
            }
            self.record(&standard, &echelon, &threshold);
        }
    }

    /// The nodes of a piece with their values, from the smallest monomial up.
    fn sorted_piece(&self, degree: &Degree) -> Vec<(NodeId, Values)> {
        let mut piece: Vec<NodeId> = self.staircase.piece(degree).collect();
        piece.sort_by_cached_key(|&id| {
            let node = self.staircase.node(id);
            (node.component, self.order.key(&node.monomial))
        });
        piece.into_iter().map(|id| (id, self.layout.values_of(&self.staircase.node(id).monomial))).collect()
    }

    /// The dependencies among the monomials, at points where they have the known rank.
    fn eliminate(
        &self,
        standard: &[&(NodeId, Values)],
        dimension: Option<usize>,
        weight: i64,
    ) -> Result<Echelon<u32>, InterpolationError> {
        for points in dimension.into_iter().flat_map(|dimension| [dimension, 2 * dimension + 16]) {
            let values = self
                .samples
                .evaluate(standard.iter().map(|(id, _)| &self.staircase.node(*id).monomial), points);
            let echelon = values.transpose().echelon_within(self.samples.field(), self.budget)?;
            if Some(echelon.rank()) == dimension {
                return Ok(echelon);
            }
        }
        Err(InterpolationError::Deficient(weight))
    }

    fn add_leading(
        &mut self,
        (id, values): &(NodeId, Values),
        threshold: &[i64],
        excess: &mut Numerator,
    ) -> Result<(), InterpolationError> {
        let slack = values.iter().zip(threshold).map(|(value, least)| u32::try_from(value - least));
        let slack =
            Monomial::from_exponents(&slack.collect::<Result<Vec<_>, _>>().map_err(|_| Stop::Overflow)?);
        let node = self.staircase.node(*id);
        let leading = self.layout.with_slack(&node.monomial, threshold);
        self.order.check_regular(&self.layout, &leading)?;
        self.leading[node.component as usize].push(leading);
        let before = node.ideal;
        self.staircase.add_leading(*id, slack);
        let after = self.staircase.node(*id).ideal;
        self.staircase.ideals.add_series(excess, -1, before, values, self.budget)?;
        Ok(self.staircase.ideals.add_series(excess, 1, after, values, self.budget)?)
    }

    fn record(&mut self, standard: &[&(NodeId, Values)], echelon: &Echelon<u32>, threshold: &Values) {
        let node = |column: usize| self.staircase.node(standard[column].0);
        let is_kept = |&column: &usize| {
            node(column).component == 0 && node(column).monomial.factors().all(|(j, _)| j < self.kept)
        };
        // What is kept comes first, since the ordering eliminates the rest.
        let basis: Arc<[Monomial]> = echelon
            .pivots()
            .iter()
            .take_while(|column| is_kept(column))
            .map(|&column| node(column).monomial.clone())
            .collect();
        for (k, &column) in
            echelon.free_columns().iter().enumerate().take_while(|(_, column)| is_kept(column))
        {
            let coefficients = (0..basis.len()).map(|i| echelon.dependencies()[(i, k)]).collect();
            let (leading, threshold) = (node(column).monomial.clone(), threshold.clone());
            self.relations.push(Relation { leading, threshold, basis: basis.clone(), coefficients });
        }
    }
}
