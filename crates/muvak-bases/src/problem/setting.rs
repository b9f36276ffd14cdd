//! A problem once it has been checked, and graded as finely as is harmless.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix, lattice};
use muvak_groebner::{kernel, positive_grading, sort};
use muvak_poly::{AbelianGroup, Degree, Grading, Polynomial, PolynomialRing, RingMap};

use super::statement::Problem;
use crate::algebra::{Algebra, Weight};
use crate::error::overflow;
use crate::group_ring::Graph;
use crate::pieces::Pieces;
use crate::subduction::Parts;
use crate::{BasisError, Poly};

pub(super) struct Setting<'a, F: Field> {
    problem: &'a Problem<F>,
    /// Without the generators that are constant or repeated.
    pub(super) algebra: Algebra<F>,
    /// For each of its generators, the index in the problem.
    origins: Vec<usize>,
    pieces: Option<Pieces<F>>,
    graph: Option<Graph<F>>,
}

/// A non-zero homogeneous part of an element, and a polynomial in the generators that gives it.
pub(super) struct Part<F: Field> {
    pub(super) degree: Degree,
    pub(super) polynomial: Poly<F>,
    pub(super) preimage: Poly<F>,
}

impl<'a, F: Field> Setting<'a, F> {
    pub(super) fn new(problem: &'a Problem<F>, budget: &Budget) -> Result<Self, BasisError> {
        problem.check_shape()?;
        let (ambient, ring) = (&problem.ambient, problem.ambient.ring());
        let reduced = problem.generators.iter().map(|f| ambient.reduce(f.clone(), budget));
        let reduced: Vec<_> = reduced.collect::<Result<_, _>>()?;
        check_grading(problem, &reduced, budget)?;
        let mut seen = hashbrown::HashSet::new();
        let is_needed = |&j: &usize| !reduced[j].is_constant() && seen.insert(ring.normalize(&reduced[j]));
        let origins: Vec<usize> = (0..reduced.len()).filter(is_needed).collect();
        let generators: Vec<_> = origins.iter().map(|&j| reduced[j].clone()).collect();
        let mut grading = problem.grading.select(origins.iter().copied());
        let weights = positive_weights(problem, &generators, &grading);
        if let Some((_, weights)) = &weights {
            grading = Grading::new(AbelianGroup::free(1), weights.iter().map(|&w| [w]))
                .map_err(overflow)?
                .times(&grading);
        }
        let mut algebra = Algebra {
            ambient: ambient.clone(),
            valuations: problem.valuations.clone(),
            group: grading.group().clone(),
            weight: weights.map(|(weight, _)| weight),
            members: Vec::new(),
        };
        for (f, degree) in generators.into_iter().zip(grading.degrees()) {
            algebra.push(algebra.member(f, degree.clone(), budget)?, budget)?;
        }
        Ok(Self { problem, algebra, origins, pieces: None, graph: None })
    }

    /// A polynomial in the generators that are in use, as one in all of them. Further variables follow them.
    pub(super) fn renumbered(&self, h: &Poly<F>) -> Poly<F> {
        let (count, used) = (self.problem.generators.len(), self.origins.len());
        let place = |exponents: &[u32]| {
            let mut placed = [&vec![0; count], &exponents[used..]].concat();
            self.origins.iter().zip(exponents).for_each(|(&j, &e)| placed[j] = e);
            placed
        };
        let ring =
            PolynomialRing::numbered(self.algebra.field().clone(), 'X', count + h.variable_count() - used);
        ring.sum_of_terms(h.terms().map(|(exponents, c)| (place(exponents), c.clone())))
    }

    /// Whether all of A has degree 0 in Δ.
    pub(super) fn is_ungraded(&self) -> bool {
        self.origins.iter().all(|&j| self.problem.grading.degrees()[j].iter().all(|&a| a == 0))
    }

    /// The parts of a homogeneous element. With the trivial grading it may lie outside A.
    pub(super) fn parts(&mut self, f: &Poly<F>, budget: &Budget) -> Result<Parts<F>, BasisError> {
        if !self.is_ungraded() {
            return Ok(self
                .express(f, budget)?
                .into_iter()
                .map(|part| (part.degree, part.polynomial))
                .collect());
        }
        self.algebra.ambient.expect_element(f)?;
        let (f, zero) = (self.algebra.ambient.reduce(f.clone(), budget)?, self.algebra.group.zero());
        if self.algebra.weight != Some(Weight::TotalDegree) {
            return Ok(vec![(zero, f)]);
        }
        let degree =
            |form: &Poly<F>| self.algebra.group.element(&[&[form.degree() as i64], &zero[1..]].concat());
        forms_of(&f).into_iter().map(|form| Ok((degree(&form).map_err(overflow)?, form))).collect()
    }

    /// The parts of a Δ-homogeneous element of A.
    pub(super) fn express(&mut self, f: &Poly<F>, budget: &Budget) -> Result<Vec<Part<F>>, BasisError> {
        let ambient = &self.problem.ambient;
        ambient.expect_element(f)?;
        let reduced = ambient.reduce(f.clone(), budget)?;
        let parts = match self.express_by_pieces(&reduced, budget)? {
            Some(parts) => parts,
            None => self
                .express_by_elimination(&reduced, budget)?
                .ok_or_else(|| BasisError::NotInAlgebra(ambient.ring().format(f)))?,
        };
        let own = |part: &Part<F>| self.algebra.own_degree(&part.degree);
        match parts.iter().all(|part| own(part) == own(&parts[0])) {
            true => Ok(parts),
            false => Err(BasisError::NotHomogeneous(ambient.ring().format(f))),
        }
    }

    /// Linear algebra, which succeeds if each form in `f` lies in one piece.
    fn express_by_pieces(
        &mut self,
        f: &Poly<F>,
        budget: &Budget,
    ) -> Result<Option<Vec<Part<F>>>, BasisError> {
        let algebra = &self.algebra;
        if algebra.weight != Some(Weight::TotalDegree) || !algebra.has_few_pieces_below(f.degree() as i64) {
            return Ok(f.is_zero().then(Vec::new));
        }
        let grading = algebra.grading()?;
        let pieces =
            self.pieces.get_or_insert_with(|| Pieces::new(&algebra.ambient, algebra.polynomials(), grading));
        let mut parts = Vec::new();
        'forms: for polynomial in forms_of(f) {
            let degrees = pieces.degrees_of_weight(polynomial.degree() as i64, budget)?;
            for degree in &degrees {
                if let Some(preimage) = pieces.preimage(&polynomial, degree, budget)? {
                    parts.push(Part { degree: degree.clone(), polynomial, preimage });
                    continue 'forms;
                }
            }
            let outside = BasisError::NotInAlgebra(algebra.ambient.ring().format(f));
            return if degrees.len() > 1 { Ok(None) } else { Err(outside) };
        }
        Ok(Some(parts))
    }

    fn express_by_elimination(&mut self, f: &Poly<F>, budget: &Budget) -> Result<Option<Vec<Part<F>>>, Stop> {
        let algebra = &self.algebra;
        let graph = match &mut self.graph {
            Some(graph) => graph,
            none => none.insert(Graph::new(
                &algebra.ambient,
                &algebra.polynomials(),
                Grading::trivial(algebra.members.len()),
                budget,
            )?),
        };
        let Some(h) = graph.preimage(f, &Degree::default(), budget)? else { return Ok(None) };
        let mut parts = Vec::new();
        for (degree, preimage) in algebra.grading()?.homogeneous_parts(&h) {
            let polynomial = algebra.evaluate(&preimage, budget)?;
            parts.extend((!polynomial.is_zero()).then_some(Part { degree, polynomial, preimage }));
        }
        Ok(Some(parts))
    }
}

fn forms_of<E: Clone>(f: &Polynomial<E>) -> Vec<Polynomial<E>> {
    let by_degree = Grading::new(AbelianGroup::free(1), vec![[1]; f.variable_count()]).expect("1 is small");
    by_degree.homogeneous_parts(f).into_iter().map(|(_, form)| form).collect()
}

/// Refuses degrees for which the ideal of relations is not homogeneous.
fn check_grading<F: Field>(
    problem: &Problem<F>,
    generators: &[Poly<F>],
    budget: &Budget,
) -> Result<(), BasisError> {
    let (ambient, grading) = (&problem.ambient, &problem.grading);
    if comes_from_ambient(problem, generators) {
        return Ok(());
    }
    let map = RingMap::new(ambient.ring(), generators.to_vec());
    let _span = tracing::info_span!("check the grading").entered();
    let mut relations = kernel(&map, ambient.relations(), budget)?.generators().to_vec();
    sort::by_key(&mut relations, |relation| (relation.degree(), relation.term_count()));
    for relation in &relations {
        for (_, part) in grading.homogeneous_parts(relation).iter().skip(1) {
            if !ambient.evaluate(part, generators.to_vec(), budget)?.is_zero() {
                let symbols = problem.symbols();
                return Err(BasisError::NotAGrading {
                    relation: symbols.format(&symbols.normalize(relation)),
                });
            }
        }
    }
    Ok(())
}

/// Whether the degree is a homomorphism on the exponents that occur, which makes it a grading at no cost.
fn comes_from_ambient<F: Field>(problem: &Problem<F>, generators: &[Poly<F>]) -> bool {
    let (n, group) = (problem.ambient.ring().variable_count(), problem.grading.group());
    let (zero, mut rows) = (group.zero(), Matrix::with_width(n + group.moduli().len()));
    if problem.grading.degrees().iter().all(|degree| *degree == zero) {
        return true;
    }
    let difference = |a: &[u32], b: &[u32]| {
        a.iter().zip(b).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect::<Vec<_>>()
    };
    for (f, degree) in generators.iter().zip(problem.grading.degrees()) {
        f.terms().for_each(|(e, _)| rows.push_row(&[&difference(e, &vec![0; n])[..], degree].concat()));
    }
    for f in problem.ambient.relations() {
        f.terms().for_each(|(e, _)| rows.push_row(&[&difference(e, f.exponents(0))[..], &zero].concat()));
    }
    let is_consistent =
        |row: &[i64]| row[..n].iter().any(|&e| e != 0) || group.element(&row[n..]).as_ref() == Ok(&zero);
    lattice::hermite(&rows).is_ok_and(|basis| basis.rows().all(is_consistent))
}

/// Positive weights of the generators that can be added to their degrees without changing what a basis is.
fn positive_weights<F: Field>(
    problem: &Problem<F>,
    generators: &[Poly<F>],
    grading: &Grading,
) -> Option<(Weight, Vec<i64>)> {
    let degrees: Vec<i64> = generators.iter().map(|f| f.degree() as i64).collect();
    let are_forms = problem.ambient.is_graded() && generators.iter().all(Polynomial::is_homogeneous);
    if are_forms && problem.valuations().all(|valuation| valuation.respects_degree()) {
        return Some((Weight::TotalDegree, degrees));
    }
    // Weights are a functional on Δ when they make each relation among the degrees, read as a binomial, homogeneous.
    let (relations, symbols) = (
        grading.relations().ok()?,
        PolynomialRing::numbered(problem.ambient.ring().field().clone(), 'X', degrees.len()),
    );
    let side = |row: &[i64], sign: i64| {
        row.iter().map(|a| u32::try_from((a * sign).max(0)).ok()).collect::<Option<Vec<_>>>()
    };
    let binomial = |row: &[i64]| {
        Some(symbols.sub(&symbols.monomial(&side(row, 1)?), &symbols.monomial(&side(row, -1)?)))
    };
    let binomials: Vec<_> = relations.rows().map(binomial).collect::<Option<_>>()?;
    let is_balanced = |row: &[i64]| {
        row.iter().zip(&degrees).map(|(&a, &d)| i128::from(a) * i128::from(d)).sum::<i128>() == 0
    };
    if are_forms && relations.rows().all(is_balanced) {
        return Some((Weight::TotalDegree, degrees));
    }
    Some((
        Weight::Functional,
        positive_grading(degrees.len(), &binomials)?.into_iter().map(i64::from).collect(),
    ))
}
