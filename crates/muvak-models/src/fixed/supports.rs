//! The strata on the far side of a face.
//!
//! The fine degrees of a stratum have rank m, and those of its face have rank m − 1. So the variables
//! that a stratum adds to a face are parallel modulo the face's span. Each class of parallel
//! variables is searched by itself, and nearly always a relation with one term left ends the search.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_cones::{dot, kernel, make_primitive, side};

use super::chart::TorusChart;
use super::terms::TermIndex;
use crate::locus::Locus;
use crate::ring::GradedRing;

/// A stratum, by its increasing variables, and its dimension.
pub(super) type Support = (Vec<u32>, usize);

/// All strata that have this face, and whose other variables are negative on `normal`. `known` gives
/// the dimension of a support that was found before.
pub(super) fn beyond(
    ring: &GradedRing,
    index: &TermIndex,
    (face, normal): (&[u32], &[i64]),
    known: &dyn Fn(&Vec<u32>) -> Option<usize>,
    budget: &Budget,
) -> Result<Vec<Support>, Stop> {
    let mut search = SupportSearch { ring, known, budget, found: Vec::new() };
    for class in parallel_classes(ring, face, normal, budget)? {
        let mut variables = [face, &class].concat();
        variables.sort_unstable();
        let candidate = Candidate { non_zero: face.to_vec(), open: class, terms: index.within(&variables) };
        search.leave_face(candidate)?;
    }
    Ok(search.found)
}

/// The variables that are negative on `normal`, grouped by their direction modulo the face.
fn parallel_classes(
    ring: &GradedRing,
    face: &[u32],
    normal: &[i64],
    budget: &Budget,
) -> Result<Vec<Vec<u32>>, Stop> {
    let equations = face.iter().map(|&j| ring.fine_degree(j as usize).iter().copied().enumerate());
    let forms = kernel(ring.fine_degree(0).len(), equations, budget)?;
    if ring.fine_degree(0).len() - forms.len() + 1 != ring.rank {
        // The wall is no facet of the stratum, which happens only with a damaged ring.
        return Ok(Vec::new());
    }
    let mut classes: HashMap<Vec<i64>, Vec<u32>> = HashMap::new();
    for j in (0..ring.variable_count()).filter(|&j| side(normal, ring.class_of(j)).is_lt()) {
        let mut direction =
            forms.iter().map(|form| dot(form, ring.fine_degree(j))).collect::<Result<Vec<_>, _>>()?;
        make_primitive(&mut direction);
        classes.entry(direction).or_default().push(j as u32);
    }
    Ok(classes.into_values().collect())
}

/// The points at which some variables are not 0, some are still open, and all others are 0.
#[derive(Clone)]
struct Candidate {
    non_zero: Vec<u32>,
    open: Vec<u32>,
    /// The increasing terms in those variables.
    terms: Vec<usize>,
}

impl Candidate {
    fn set_to_zero(&mut self, ring: &GradedRing, variable: u32) {
        self.open.retain(|&j| j != variable);
        self.terms.retain(|&term| ring.factors(term).iter().all(|x| x.variable != variable));
    }

    /// Draws the conclusions from relations with one term. Returns false if one of them cannot vanish.
    fn propagate(&mut self, ring: &GradedRing) -> bool {
        loop {
            let relations = ring.by_relation(&self.terms);
            let mut forced = None;
            for term in relations.filter(|terms| terms.len() == 1).map(|terms| terms[0]) {
                let mut open =
                    ring.factors(term).iter().map(|x| x.variable).filter(|j| self.open.contains(j));
                match (open.next(), open.next()) {
                    (None, _) => return false,
                    (Some(variable), None) => {
                        forced = Some(variable);
                        break;
                    }
                    _ => {}
                }
            }
            let Some(variable) = forced else { return true };
            self.set_to_zero(ring, variable);
        }
    }
}

struct SupportSearch<'a> {
    ring: &'a GradedRing,
    known: &'a dyn Fn(&Vec<u32>) -> Option<usize>,
    budget: &'a Budget,
    found: Vec<Support>,
}

impl SupportSearch<'_> {
    /// Takes each open variable in turn as the first one off the face that is not 0.
    fn leave_face(&mut self, mut candidate: Candidate) -> Result<(), Stop> {
        while candidate.propagate(self.ring)
            && let Some(&first) = candidate.open.first()
        {
            let mut with = candidate.clone();
            with.non_zero.push(with.open.remove(0));
            if with.propagate(self.ring) {
                self.solve(with)?;
            }
            candidate.set_to_zero(self.ring, first);
        }
        Ok(())
    }

    fn solve(&mut self, Candidate { mut non_zero, open, terms }: Candidate) -> Result<(), Stop> {
        non_zero.sort_unstable();
        if open.is_empty() {
            let without_equations = terms.is_empty().then(|| non_zero.len() - self.ring.rank);
            if let Some(dimension) = without_equations.or_else(|| (self.known)(&non_zero)) {
                self.found.push((non_zero, dimension));
                return Ok(());
            }
        }
        match TorusChart::new(self.ring, &non_zero, &open, self.budget)?.locus(&terms)? {
            Some(locus) => self.stratify(locus, non_zero, &open),
            None => Ok(()),
        }
    }

    /// Divides a locus by which of the `open` variables are 0.
    fn stratify(&mut self, mut locus: Locus, mut support: Vec<u32>, open: &[u32]) -> Result<(), Stop> {
        for (place, &variable) in open.iter().enumerate() {
            let value = locus.coordinate(variable);
            if value.is_zero() {
                continue;
            }
            if !value.is_invertible()
                && let Some(zeros) = locus.cut(vec![value.clone()])?
            {
                self.stratify(zeros, support.clone(), &open[place + 1..])?;
            }
            locus.invert(&value);
            support.push(variable);
        }
        support.sort_unstable();
        let dimension = match (self.known)(&support) {
            None => locus.dimension()?,
            known => known,
        };
        self.found.extend(dimension.map(|dimension| (support, dimension)));
        Ok(())
    }
}
