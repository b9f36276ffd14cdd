//! The ideals by Gröbner bases, over any field and for any grading.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};
use muvak_groebner::{Homogenization, Ideal, MonomialOrder, kernel, sort};
use muvak_poly::RingMap;

use super::interface::{Ideals, dehomogenize, lightest};
use crate::Poly;
use crate::algebra::Algebra;
use crate::group_ring::homogeneous_kernel;
use crate::pieces::PolynomialSpan;
use crate::quotient::whole_basis;

pub(crate) struct Elimination;

impl<F: Field> Ideals<F> for Elimination {
    fn initial_relations(
        &self,
        algebra: &Algebra<F>,
        i: usize,
        budget: &Budget,
    ) -> Result<Vec<Poly<F>>, Stop> {
        let graded = algebra.valuations[i].associated_graded();
        homogeneous_kernel(graded, &algebra.forms(i), &algebra.grading_with(i)?, budget)
    }

    fn homogenized(&self, algebra: &Algebra<F>, at: &[usize], budget: &Budget) -> Result<Vec<Poly<F>>, Stop> {
        let (ambient, grading) = (&algebra.ambient, algebra.grading()?);
        let relations =
            kernel(&RingMap::new(ambient.ring(), algebra.polynomials()), ambient.relations(), budget)?;
        let parts = relations.generators().iter().flat_map(|f| grading.homogeneous_parts(f));
        homogenize(algebra, parts.map(|(_, part)| part).collect(), at, budget)
    }

    fn unlifted(
        &self,
        algebra: &Algebra<F>,
        i: usize,
        others: &[usize],
        budget: &Budget,
    ) -> Result<Vec<Poly<F>>, Stop> {
        let relations = homogenize(algebra, self.initial_relations(algebra, i, budget)?, others, budget)?;
        if relations.is_empty() {
            return Ok(relations);
        }
        outside(algebra, relations, &modulo_t(algebra, i, others, budget)?, budget)
    }

    /// The generator t_earlier·a + tᵢ·b is in the product exactly when a is in I + (tᵢ), and a is its lowest part.
    fn torsion(
        &self,
        algebra: &Algebra<F>,
        earlier: usize,
        i: usize,
        budget: &Budget,
    ) -> Result<Vec<Poly<F>>, Stop> {
        let ideal = modulo_t(algebra, i, &(0..i).collect::<Vec<_>>(), budget)?;
        let (ring, t) = (ideal.ring(), algebra.members.len() + earlier);
        let multiples = ideal.intersect(&Ideal::new(ring, vec![ring.variable(t)]), budget)?;
        let lower = |e: &[u32]| [&e[..t], &[e[t] - 1], &e[t + 1..]].concat();
        let divide = |f: &Poly<F>| ring.sum_of_terms(f.terms().map(|(e, c)| (lower(e), c.clone())));
        outside(algebra, multiples.generators().iter().map(divide).collect(), &ideal, budget)
    }
}

fn homogenize<F: Field>(
    algebra: &Algebra<F>,
    generators: Vec<Poly<F>>,
    at: &[usize],
    budget: &Budget,
) -> Result<Vec<Poly<F>>, Stop> {
    if at.is_empty() || generators.is_empty() {
        return Ok(generators);
    }
    let values = Matrix::from_rows(algebra.members.len(), at.iter().map(|&i| algebra.values(i)));
    let ideal = Ideal::new(&algebra.symbols(0), generators);
    Ok(ideal.homogenize(&values, Homogenization::Bayer, budget)?.generators().to_vec())
}

/// I homogenized at `others` and i, with tᵢ = 0.
fn modulo_t<F: Field>(
    algebra: &Algebra<F>,
    i: usize,
    others: &[usize],
    budget: &Budget,
) -> Result<Ideal<F>, Stop> {
    let ring = algebra.symbols(others.len());
    let n = ring.variable_count();
    let at_zero = |f: &Poly<F>| {
        ring.sum_of_terms(f.terms().filter(|(e, _)| e[n] == 0).map(|(e, c)| (&e[..n], c.clone())))
    };
    Ok(Ideal::new(
        &ring,
        Elimination.homogenized(algebra, &[others, &[i]].concat(), budget)?.iter().map(at_zero).collect(),
    ))
}

/// The lightest `relations` that are linearly independent modulo `ideal`, dehomogenized.
fn outside<F: Field>(
    algebra: &Algebra<F>,
    relations: Vec<Poly<F>>,
    ideal: &Ideal<F>,
    budget: &Budget,
) -> Result<Vec<Poly<F>>, Stop> {
    let ring = ideal.ring();
    let basis = whole_basis(ideal, &MonomialOrder::degrevlex(ring.variable_count()), budget)?;
    let remainders = basis.normal_forms(&relations, budget)?;
    let mut open: Vec<_> =
        relations.into_iter().zip(remainders).filter(|(_, rest)| !rest.is_zero()).collect();
    if algebra.weight.is_some() {
        let (mut span, mut kept) = (PolynomialSpan::new(ring), Vec::new());
        for (relation, remainder) in &open {
            kept.extend(span.insert(remainder, budget)?.then(|| dehomogenize(algebra, relation)));
        }
        return Ok(lightest(algebra, kept));
    }
    // With no weight to go by, a relation is kept unless those of lower degree generate it.
    sort::by_key(&mut open, |(relation, _)| (relation.degree(), relation.term_count()));
    let (mut known, mut kept) = (basis, Vec::new());
    for (relation, _) in open {
        if !known.contains(&relation, budget)? {
            kept.push(dehomogenize(algebra, &relation));
            known = whole_basis(
                &Ideal::new(ring, [known.elements(), &[relation]].concat()),
                known.order(),
                budget,
            )?;
        }
    }
    Ok(kept)
}
