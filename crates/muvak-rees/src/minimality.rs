//! The proof, in characteristic 0, that none of some homogeneous relations can be left out.
//!
//! A relation h can be left out exactly when it is a combination of the other relations and of
//! multiples of all of them. So a linear form in the coefficients that kills those, and not h, proves
//! that h is needed. Mostly one coefficient is such a form: that of a quadratic term which no other
//! relation has. Otherwise the form is sought on the terms of h, then on those of all that meets h, and so on.

use hashbrown::{HashMap, HashSet};
use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Setback, first_lucky};
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix};
use muvak_poly::{Monomial, Polynomial};
use rayon::prelude::*;

/// The search for a linear form gives up on a matrix with more entries than this.
const MOST_ENTRIES: usize = 1 << 22;

/// It first ignores the terms with one of so many first variables, which are the light ones and so in most terms.
/// That loses nothing if they are a regular sequence, as any two variables of a Cox ring are.
const LIGHT_VARIABLES: usize = 2;

/// Whether it can be proved that none of these relations, which are homogeneous in a positive grading, can be left out.
///
/// # Errors
/// If the budget runs out.
pub fn are_minimal(
    field: &CyclotomicField,
    relations: &[Polynomial<Cyclotomic>],
    budget: &Budget,
) -> Result<bool, Stop> {
    let _span = tracing::info_span!("prove minimality").entered();
    let index = RelationTerms::new(relations);
    let open: Vec<usize> = (0..relations.len()).filter(|&h| !index.has_own_term(h)).collect();
    tracing::debug!(open = open.len(), "relations with no term of their own");
    first_lucky(Reduction::all(field), budget, |reduction| {
        let is_needed = |&h: &usize| {
            let attempt = |ignored| index.is_needed(h, ignored, field, &reduction, budget);
            Ok::<_, Setback>(attempt(LIGHT_VARIABLES)? || attempt(0)?)
        };
        let verdicts: Vec<_> = open.par_iter().map(is_needed).collect();
        verdicts.into_iter().try_fold(true, |all, is_needed| Ok(all & is_needed?))
    })
}

/// A relation times a monomial.
type Multiple = (usize, Monomial);

/// The terms of the relations, found by the monomials that they divide.
struct RelationTerms<'a> {
    relations: &'a [Polynomial<Cyclotomic>],
    monomials: Vec<Vec<Monomial>>,
    /// The relation and the place of each term, by its first and last variable.
    by_ends: HashMap<[usize; 2], Vec<(usize, usize)>>,
}

impl<'a> RelationTerms<'a> {
    fn new(relations: &'a [Polynomial<Cyclotomic>]) -> Self {
        let sparse = |h: &Polynomial<_>| h.sparse_terms().map(|(monomial, _)| monomial).collect();
        let monomials: Vec<Vec<Monomial>> = relations.iter().map(sparse).collect();
        let mut by_ends: HashMap<_, Vec<_>> = HashMap::new();
        for (h, terms) in monomials.iter().enumerate() {
            for (place, m) in terms.iter().enumerate() {
                let ends = [m.factors().next(), m.factors().next_back()].map(|end| end.map_or(0, |(j, _)| j));
                by_ends.entry(ends).or_default().push((h, place));
            }
        }
        Self { relations, monomials, by_ends }
    }

    /// The terms that divide a monomial.
    fn divisors<'b>(&'b self, monomial: &'b Monomial) -> impl Iterator<Item = (usize, usize)> + 'b {
        let variables = || monomial.factors().map(|(j, _)| j);
        let ends = variables().flat_map(move |a| variables().filter(move |&b| b >= a).map(move |b| [a, b]));
        let terms = ends.filter_map(|ends| self.by_ends.get(&ends)).flatten().copied();
        terms.filter(|&(h, place)| self.monomials[h][place].divides(monomial))
    }

    /// Whether a term of the relation is in no other, and in no multiple of any.
    fn has_own_term(&self, h: usize) -> bool {
        let least = self.monomials[h].iter().map(Monomial::degree).min();
        self.monomials[h].iter().any(|m| Some(m.degree()) == least && self.divisors(m).nth(1).is_none())
    }

    /// Finds a linear form modulo a prime, and then exactly on the few coefficients that it uses.
    /// It uses no term with one of the first `ignored` variables.
    fn is_needed(
        &self,
        h: usize,
        ignored: usize,
        field: &CyclotomicField,
        reduction: &Reduction,
        budget: &Budget,
    ) -> Result<bool, Setback> {
        let is_used = |m: &Monomial| m.factors().all(|(j, _)| j >= ignored);
        let mut columns: Vec<Monomial> = self.monomials[h].iter().filter(|m| is_used(m)).cloned().collect();
        let mut seen: HashSet<Monomial> = columns.iter().cloned().collect();
        loop {
            let Some((rows, matrix)) = self.coefficients(h, &columns, &None, |c| Some(reduction.apply(c)))
            else {
                return Ok(false);
            };
            let matrix = matrix.try_map(|c| c.unwrap_or(Some(0))).ok_or(Setback::Unlucky)?;
            if let Some(form) = separating_form(reduction.field(), &matrix, budget)? {
                let support: Vec<Monomial> =
                    columns.into_iter().zip(form).filter(|(_, c)| *c != 0).map(|(m, _)| m).collect();
                let (_, exact) =
                    self.coefficients(h, &support, &field.zero(), Clone::clone).ok_or(Setback::Unlucky)?;
                return separating_form(field, &exact, budget)?.map(|_| true).ok_or(Setback::Unlucky);
            }
            let terms = rows
                .iter()
                .flat_map(|(other, cofactor)| self.monomials[*other].iter().map(|m| m.times(cofactor)));
            let count = columns.len();
            columns.extend(terms.filter(|m| is_used(m) && seen.insert(m.clone())));
            if columns.len() == count {
                return Ok(false);
            }
        }
    }

    /// The coefficients of these monomials in h, which is the first row, and in each multiple that has one of them.
    fn coefficients<E: Clone>(
        &self,
        h: usize,
        columns: &[Monomial],
        zero: &E,
        convert: impl Fn(&Cyclotomic) -> E,
    ) -> Option<(Vec<Multiple>, Matrix<E>)> {
        let mut rows = vec![(h, Monomial::default())];
        let (mut places, mut entries) =
            (HashMap::<Multiple, usize>::from([(rows[0].clone(), 0)]), Vec::new());
        for (column, monomial) in columns.iter().enumerate() {
            for (other, place) in self.divisors(monomial) {
                let multiple = (other, monomial.colon(&self.monomials[other][place]));
                let row = *places.entry(multiple).or_insert_with_key(|multiple| {
                    rows.push(multiple.clone());
                    rows.len() - 1
                });
                entries.push((row, column, &self.relations[other].coefficients()[place]));
            }
            if rows.len() * columns.len() > MOST_ENTRIES {
                return None;
            }
        }
        let mut matrix = Matrix::from_fn(rows.len(), columns.len(), |_, _| zero.clone());
        entries.into_iter().for_each(|(row, column, c)| matrix[(row, column)] = convert(c));
        Some((rows, matrix))
    }
}

/// A linear form with few terms that kills all rows but the first.
fn separating_form<F: Field>(
    field: &F,
    matrix: &Matrix<F::Element>,
    budget: &Budget,
) -> Result<Option<Vec<F::Element>>, Stop> {
    let others = Matrix::from_rows(matrix.width(), matrix.rows().skip(1));
    let kernel = others.echelon_within(field, budget)?.kernel(field);
    let value = |form: &[F::Element]| {
        let mut sum = field.zero();
        form.iter().zip(matrix.row(0)).for_each(|(a, b)| field.add_product(&mut sum, a, b));
        sum
    };
    let forms = kernel.rows().filter(|form| !field.is_zero(&value(form)));
    Ok(forms.min_by_key(|form| form.iter().filter(|c| !field.is_zero(c)).count()).map(<[_]>::to_vec))
}

#[cfg(test)]
mod tests {
    use muvak_field::Random;
    use muvak_groebner::Ideal;
    use muvak_poly::PolynomialRing;
    use quickcheck::{Gen, QuickCheck};

    use super::*;

    fn agrees_with_minimal_generators(seed: u64) -> bool {
        let (ring, mut random) = (PolynomialRing::rational(["x", "y", "z"]).unwrap(), Random::new(seed));
        let mut form = |_| {
            let degree = 2 + random.below(2) as u32;
            let mut term = |c: i64| {
                let a = random.below(degree as usize + 1) as u32;
                let b = random.below((degree - a) as usize + 1) as u32;
                ([a, b, degree - a - b], ring.field().integer(c))
            };
            ring.sum_of_terms([1, 1, 2].map(&mut term))
        };
        let (forms, budget): (Vec<_>, _) = ((0..5).map(&mut form).collect(), Budget::unlimited());
        let plain = Ideal::new(&ring, forms.clone()).minimal_generators(&budget).unwrap().unwrap();
        are_minimal(ring.field(), &forms, &budget) == Ok(plain.len() == forms.len())
    }

    #[test]
    fn minimality_is_proved_exactly_where_it_holds() {
        let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(1000, 7)).tests(200);
        check.quickcheck(agrees_with_minimal_generators as fn(u64) -> bool);
    }

    #[test]
    fn a_relation_that_is_needed_only_modulo_the_first_prime_is_not_called_needed() {
        let ring = PolynomialRing::rational(["x", "y", "z"]).unwrap();
        let prime = Reduction::all(ring.field()).next().unwrap().field().prime();
        let relations = ring.parse_all(["x*y".into(), format!("x*y + {prime}*z^2"), "z^3".into()]).unwrap();
        assert_eq!(are_minimal(ring.field(), &relations, &Budget::unlimited()), Ok(false));
    }
}
