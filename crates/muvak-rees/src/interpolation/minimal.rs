//! Minimal generators among the elements of a Gröbner basis.
//!
//! Let m be the ideal of all variables. An element of the basis is redundant if it is, modulo m·I, a
//! combination of the others of its degree, and all such combinations come from reducing the
//! S-polynomials of that same degree. Two things make this cheap. If no relation has a linear term,
//! an element with a quadratic leading monomial is never redundant. And the variables outside all
//! leading monomials are a regular sequence, so they can be set to 0.

use hashbrown::{HashMap, HashSet};
use muvak_budget::{Budget, Stop};
use muvak_field::{Field, PrimeField, Span};
use muvak_poly::{Degree, Monomial, Polynomial};
use rayon::prelude::*;

use super::basis::InterpolatedBasis;
use super::layout::{Values, hash_in};
use super::trie::Trie;

type Piece = (Degree, Values);
type Terms = Vec<(Monomial, u32)>;

/// The basis modulo its free variables, with monomials in the Xⱼ and sᵢ.
struct Reducers {
    field: PrimeField,
    free: Vec<bool>,
    leading: Vec<Monomial>,
    rests: Vec<Terms>,
    divisors: Trie,
}

impl InterpolatedBasis {
    /// The indices of elements that generate the ideal minimally.
    pub(super) fn minimal_relations(&self, field: &PrimeField, budget: &Budget) -> Result<Vec<usize>, Stop> {
        self.needed_beside(&self.reducers(field), &HashMap::new(), budget)
    }

    /// The lowest weight in which `relations`, homogeneous elements of the ideal, fail to generate it.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn weight_not_generated_by(
        &self,
        field: &PrimeField,
        relations: &[Polynomial<u32>],
        budget: &Budget,
    ) -> Result<Option<i64>, Stop> {
        let reducers = self.reducers(field);
        let mut given: HashMap<Piece, Vec<Terms>> = HashMap::new();
        for relation in relations {
            let terms = relation.sparse_terms().map(|(monomial, &c)| (monomial, c));
            let terms: Terms = terms.filter(|(m, _)| m.factors().all(|(j, _)| !reducers.free[j])).collect();
            if let Some((monomial, _)) = terms.first() {
                given.entry(self.piece_of(monomial)).or_default().push(terms);
            }
        }
        let needed = self.needed_beside(&reducers, &given, budget)?;
        Ok(needed.into_iter().map(|index| self.piece_of(&reducers.leading[index]).0[0]).min())
    }

    /// The indices of the fewest elements that generate the ideal together with those `given`.
    fn needed_beside(
        &self,
        reducers: &Reducers,
        given: &HashMap<Piece, Vec<Terms>>,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stop> {
        let mut monomials = reducers.leading.iter().chain(reducers.rests.iter().flatten().map(|(m, _)| m));
        let has_linear_term = monomials.any(|m| m.degree() == 1);
        let is_suspect = |m: &Monomial| has_linear_term || m.degree() > 2;
        let (mut suspects, mut needing_pairs) = (HashMap::<Piece, Vec<usize>>::new(), HashSet::new());
        for (index, leading) in
            reducers.leading.iter().enumerate().filter(|(_, m)| is_suspect(m) || !given.is_empty())
        {
            needing_pairs.extend(is_suspect(leading).then(|| self.piece_of(leading)));
            suspects.entry(self.piece_of(leading)).or_default().push(index);
        }
        let pairs = self.pairs_in(&needing_pairs, &reducers.leading, budget)?;
        let work: Vec<_> = suspects.iter().collect();
        let redundant = work.par_iter().map(|&(piece, suspects)| {
            let polynomials = pairs.get(piece).into_iter().flatten().map(|&pair| reducers.s_polynomial(pair));
            reducers.redundant(
                suspects,
                given.get(piece).into_iter().flatten().cloned().chain(polynomials),
                budget,
            )
        });
        let redundant: HashSet<usize> =
            redundant.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        Ok((0..self.relations.len()).filter(|index| !redundant.contains(index)).collect())
    }

    fn reducers(&self, field: &PrimeField) -> Reducers {
        let leading: Vec<_> =
            self.relations.iter().map(|r| self.layout.homogenized(&r.leading, &r.threshold)).collect();
        let free = self.layout.variables_outside(leading.iter().chain(&self.leading));
        let rests = self.relations.iter().map(|relation| {
            let terms = relation.basis.iter().zip(&relation.coefficients).filter(|(_, c)| **c != 0);
            let terms = terms.map(|(m, &c)| (self.layout.homogenized(m, &relation.threshold), c));
            terms.filter(|(m, _)| m.factors().all(|(j, _)| !free[j])).collect()
        });
        let (rests, mut divisors): (Vec<Terms>, _) =
            (rests.collect(), Trie::new(self.layout.generator_count()));
        leading.iter().zip(&rests).for_each(|(monomial, rest)| divisors.push(monomial, rest.len() as u32));
        Reducers { field: *field, free, leading, rests, divisors }
    }

    fn piece_of(&self, monomial: &Monomial) -> Piece {
        (
            self.layout.grading.degree_of_product(&self.layout.split(monomial).0),
            self.layout.threshold(monomial),
        )
    }

    /// The pairs whose S-polynomial lies in one of the pieces.
    fn pairs_in(
        &self,
        pieces: &HashSet<Piece>,
        leading: &[Monomial],
        budget: &Budget,
    ) -> Result<HashMap<Piece, Vec<(usize, usize)>>, Stop> {
        // The hash of a piece rules out nearly all pairs without building their lcm.
        let variables = self.layout.piece_hashes();
        let is_wanted = |m: &&Monomial| pieces.contains(&self.piece_of(m));
        let wanted: HashSet<u64> = leading.iter().filter(is_wanted).map(|m| hash_in(&variables, m)).collect();
        let summary = |m: &Monomial| {
            (m.factors().fold(0u128, |mask, (j, _)| mask | 1 << (j % 128)), hash_in(&variables, m))
        };
        let summaries: Vec<(u128, u64)> = leading.iter().map(summary).collect();
        let mut pairs: HashMap<Piece, Vec<_>> = HashMap::new();
        for (a, &(mask, own)) in summaries.iter().enumerate().filter(|_| !pieces.is_empty()) {
            budget.check()?;
            let exponents = leading[a].to_exponents(variables.len());
            for b in (0..a).filter(|&b| summaries[b].0 & mask != 0) {
                let extra = leading[b]
                    .factors()
                    .map(|(j, e)| variables[j].wrapping_mul(e.saturating_sub(exponents[j]).into()));
                if wanted.contains(&extra.fold(own, u64::wrapping_add)) {
                    let piece = self.piece_of(&leading[a].lcm(&leading[b]));
                    if pieces.contains(&piece) {
                        pairs.entry(piece).or_default().push((a, b));
                    }
                }
            }
        }
        Ok(pairs)
    }
}

impl Reducers {
    /// The terms that `monomial` is rewritten to by one element.
    fn rewrite(&self, monomial: &Monomial, element: usize) -> Terms {
        let cofactor = monomial.colon(&self.leading[element]);
        self.rests[element].iter().map(|(m, c)| (m.times(&cofactor), *c)).collect()
    }

    fn s_polynomial(&self, (a, b): (usize, usize)) -> Terms {
        let lcm = self.leading[a].lcm(&self.leading[b]);
        let mut terms = self.rewrite(&lcm, a);
        terms.extend(self.rewrite(&lcm, b).into_iter().map(|(m, c)| (m, self.field.neg(&c))));
        terms
    }

    /// Those of one piece's `suspects` that the others and `elements` generate; the largest ones go first.
    fn redundant(
        &self,
        suspects: &[usize],
        elements: impl Iterator<Item = Terms>,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stop> {
        let (field, width) = (&self.field, suspects.len());
        let unit = |k: usize| (0..width).map(|i| u32::from(i == k)).collect::<Vec<_>>();
        let mut classes: HashMap<Monomial, Vec<u32>> =
            suspects.iter().enumerate().map(|(k, &index)| (self.leading[index].clone(), unit(k))).collect();
        let mut span = Span::new(width);
        for terms in elements {
            span.insert(field, &self.class_of(terms, &mut classes, width, budget)?);
            if span.dimension() == width {
                break;
            }
        }
        Ok((0..width).filter(|&k| !span.insert(field, &unit(k))).map(|k| suspects[k]).collect())
    }

    /// The coefficients of the suspects in (terms − their normal form), modulo m·I.
    fn class_of(
        &self,
        terms: Terms,
        classes: &mut HashMap<Monomial, Vec<u32>>,
        width: usize,
        budget: &Budget,
    ) -> Result<Vec<u32>, Stop> {
        // Each frame is a monomial, the terms that it still has to add, and their sum so far.
        let mut stack = vec![(Monomial::default(), terms, vec![0; width])];
        loop {
            let (_, terms, sum) = stack.last_mut().expect("the first frame returns");
            let Some((monomial, coefficient)) = terms.last() else {
                let (monomial, _, sum) = stack.pop().expect("there is a frame");
                if stack.is_empty() {
                    return Ok(sum);
                }
                classes.insert(monomial, sum);
                continue;
            };
            if let Some(class) = classes.get(monomial) {
                self.field.add_multiple(sum, coefficient, class);
                terms.pop();
            } else {
                budget.check()?;
                let monomial = monomial.clone();
                let rewritten =
                    self.divisors.divisor(&monomial).map(|element| self.rewrite(&monomial, element as usize));
                stack.push((monomial, rewritten.unwrap_or_default(), vec![0; width]));
            }
        }
    }
}
