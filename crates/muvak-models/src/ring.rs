//! The input: a graded ring, by variables and relations.

use std::ops::Range;
use std::sync::Arc;

use muvak_budget::Budget;
use muvak_cones::{independent, kernel};
use muvak_field::{Cyclotomic, CyclotomicField, Matrix, lattice};
use muvak_poly::{Grading, Polynomial, PolynomialRing};

use crate::error::{Result, require};

/// The Cox ring of a minimal model of V/G, with the variables X₁, …, Xₖ, S₁, …, Sₘ.
#[derive(Clone, Debug)]
pub struct GradedRing {
    pub(crate) field: CyclotomicField,
    names: Vec<String>,
    /// The dimension of V.
    pub(crate) dimension: usize,
    /// The number m of valuations.
    pub(crate) rank: usize,
    /// The class of each variable in value coordinates, and then its degree under each further
    /// grading that the relations allow.
    fine_degrees: Vec<Vec<i64>>,
    pub(crate) class_grading: Grading,
    /// They can fill gigabytes, so they are shared with whoever has them.
    relations: Arc<[Polynomial<Cyclotomic>]>,
    /// The terms of all relations, one relation after another.
    pub(crate) terms: Vec<Term>,
    factors: Vec<Factor>,
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) relation: usize,
    /// Its place in the relation.
    place: usize,
    factors: Range<usize>,
}

/// A power of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Factor {
    pub(crate) variable: u32,
    pub(crate) exponent: u32,
}

impl GradedRing {
    /// The quotient of `ambient` by `relations`, for a V of this `dimension`.
    ///
    /// `generators` has the degree and the values of the polynomial behind each Xⱼ, `orders` has the
    /// order rᵢ behind each Sᵢ, and `class_grading` has the class of every variable.
    ///
    /// This checks that the data fit together, but not that they are the Cox ring of any group. A lost
    /// relation or a changed coefficient can go unseen: [`muvak_cox::verify`] finds those.
    ///
    /// # Errors
    ///
    /// [`Damaged`](crate::ModelsError::Damaged) if they do not fit, or if the budget runs out.
    pub fn new(
        ambient: &PolynomialRing<CyclotomicField>,
        relations: Arc<[Polynomial<Cyclotomic>]>,
        generators: &[(u64, Vec<i64>)],
        orders: &[u32],
        class_grading: &Grading,
        dimension: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let _span = tracing::info_span!("read the ring").entered();
        let (variables, rank) = (ambient.variable_count(), orders.len());
        require(
            generators.len() + rank == variables,
            "there is not one variable for each generator and valuation",
        )?;
        require(class_grading.degrees().len() == variables, "there is not one class for each variable")?;
        require(generators.len() >= dimension, "it has fewer generators than V has dimensions")?;
        require(relations.len() + dimension >= generators.len(), "relations are missing")?;
        require(
            relations.is_empty() || generators.len() > dimension,
            "it has relations, and too few generators",
        )?;
        require(!orders.contains(&0), "a valuation has the order 0")?;
        for ((degree, values), name) in generators.iter().zip(ambient.names()) {
            require(*degree > 0, format_args!("{name} has degree 0"))?;
            require(values.len() == rank, format_args!("{name} has not one value for each valuation"))?;
            require(values.iter().all(|&value| value >= 0), format_args!("{name} has a negative value"))?;
        }
        let is_positive_somewhere = |i: usize| generators.iter().any(|(_, values)| values[i] > 0);
        require((0..rank).all(is_positive_somewhere), "a valuation is 0 on all generators")?;
        let exceptional =
            (0..rank).map(|i| (0..rank).map(|l| if i == l { -i64::from(orders[i]) } else { 0 }).collect());
        let mut ring = Self {
            field: ambient.field().clone(),
            names: ambient.names().to_vec(),
            dimension,
            rank,
            fine_degrees: generators.iter().map(|(_, values)| values.clone()).chain(exceptional).collect(),
            class_grading: class_grading.clone(),
            relations: relations.clone(),
            terms: Vec::new(),
            factors: Vec::new(),
        };
        ring.check_class_group(budget)?;
        for (index, relation) in relations.iter().enumerate() {
            budget.check()?;
            ring.add_relation(index, relation, generators)?;
        }
        ring.refine_grading(budget)?;
        Ok(ring)
    }

    /// The names of the variables.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The class of a variable, in value coordinates.
    ///
    /// # Panics
    ///
    /// If there is no such variable.
    pub fn class_of(&self, variable: usize) -> &[i64] {
        &self.fine_degrees[variable][..self.rank]
    }

    pub(crate) fn fine_degree(&self, variable: usize) -> &[i64] {
        &self.fine_degrees[variable]
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.names.len()
    }

    /// The variables Sᵢ.
    pub(crate) fn exceptional(&self) -> Range<usize> {
        self.variable_count() - self.rank..self.variable_count()
    }

    /// All variables, with the Sᵢ first.
    pub(crate) fn exceptional_first(&self) -> impl Iterator<Item = usize> + use<> {
        self.exceptional().chain(0..self.exceptional().start)
    }

    /// The codimension of the ring's spectrum, which is the Jacobian's rank at a smooth point.
    pub(crate) fn codimension(&self) -> usize {
        self.exceptional().start - self.dimension
    }

    /// The factors of a term, by increasing variable.
    pub(crate) fn factors(&self, term: usize) -> &[Factor] {
        &self.factors[self.terms[term].factors.clone()]
    }

    pub(crate) fn coefficient(&self, term: usize) -> &Cyclotomic {
        let Term { relation, place, .. } = self.terms[term];
        &self.relations[relation].coefficients()[place]
    }

    /// Increasing terms, in groups that belong to one relation.
    pub(crate) fn by_relation<'a>(&'a self, terms: &'a [usize]) -> impl Iterator<Item = &'a [usize]> {
        terms.chunk_by(|&a, &b| self.terms[a].relation == self.terms[b].relation)
    }

    /// The invariant factors above 1 of the class group modulo these variables, with 0 for a copy of Z.
    pub(crate) fn class_group_modulo(&self, variables: impl IntoIterator<Item = usize>) -> Result<Vec<u64>> {
        let moduli = self.class_grading.group().moduli();
        let mut relations =
            Matrix::from_fn(moduli.len(), moduli.len(), |i, j| if i == j { moduli[i] as i64 } else { 0 });
        variables.into_iter().for_each(|j| relations.push_row(&self.class_grading.degrees()[j]));
        let diagonal = lattice::smith(&relations)?.diagonal;
        Ok(diagonal.into_iter().map(i64::unsigned_abs).filter(|&d| d != 1).collect())
    }

    fn check_class_group(&self, budget: &Budget) -> Result<()> {
        let moduli = self.class_grading.group().moduli();
        let free: Vec<usize> = (0..moduli.len()).filter(|&i| moduli[i] == 0).collect();
        require(free.len() == self.rank, "the rank of the class group is not the number of valuations")?;
        let is_generated = self.class_group_modulo(0..self.variable_count())?.is_empty();
        require(is_generated, "the variables do not generate the class group")?;
        let both = |(j, class): (usize, &muvak_poly::Degree)| -> Vec<i64> {
            self.class_of(j).iter().copied().chain(free.iter().map(|&i| class[i])).collect()
        };
        let both: Vec<_> = self.class_grading.degrees().iter().enumerate().map(both).collect();
        let rank =
            independent(2 * self.rank, &both.iter().map(Vec::as_slice).collect::<Vec<_>>(), budget)?.len();
        require(rank == self.rank, "the classes of the variables disagree with their values")
    }

    fn add_relation(
        &mut self,
        index: usize,
        f: &Polynomial<Cyclotomic>,
        generators: &[(u64, Vec<i64>)],
    ) -> Result<()> {
        let number = index + 1;
        require(
            f.variable_count() == self.variable_count(),
            format_args!("relation {number} is of another ring"),
        )?;
        require(f.term_count() > 1, format_args!("relation {number} has fewer than two terms"))?;
        let first = self.terms.len();
        for (place, (monomial, _)) in f.sparse_terms().enumerate() {
            let start = self.factors.len();
            self.factors
                .extend(monomial.factors().map(|(j, exponent)| Factor { variable: j as u32, exponent }));
            self.terms.push(Term { relation: index, place, factors: start..self.factors.len() });
        }
        // Each summand is below 2^96, and there are fewer than 2^31.
        let is_homogeneous = |modulus: u64, weight: &dyn Fn(usize) -> i128| {
            let degree = |term: usize| {
                let sum: i128 = self
                    .factors(term)
                    .iter()
                    .map(|x| i128::from(x.exponent) * weight(x.variable as usize))
                    .sum();
                if modulus == 0 { sum } else { sum.rem_euclid(modulus.into()) }
            };
            let expected = degree(first);
            (first + 1..self.terms.len()).all(|term| degree(term) == expected)
        };
        let mut moduli = self.class_grading.group().moduli().iter().enumerate();
        let fits = is_homogeneous(0, &|j| generators.get(j).map_or(0, |(degree, _)| (*degree).into()))
            && moduli
                .all(|(i, &modulus)| is_homogeneous(modulus, &|j| self.class_grading.degrees()[j][i].into()));
        require(fits, format_args!("relation {number} is not homogeneous"))
    }

    /// Appends a basis of the gradings that are 0 on the Sᵢ. With the classes they span all gradings.
    fn refine_grading(&mut self, budget: &Budget) -> Result<()> {
        let generators = self.exceptional().start;
        let signed = |term: usize, sign: i64| {
            let factors = self.factors(term).iter().take_while(move |x| (x.variable as usize) < generators);
            factors.map(move |x| (x.variable as usize, sign * i64::from(x.exponent)))
        };
        let followers =
            (1..self.terms.len()).filter(|&t| self.terms[t].relation == self.terms[t - 1].relation);
        let gradings = kernel(generators, followers.map(|t| signed(t, 1).chain(signed(t - 1, -1))), budget)?;
        for (j, degree) in self.fine_degrees.iter_mut().enumerate() {
            degree.extend(gradings.iter().map(|grading| grading.get(j).copied().unwrap_or(0)));
        }
        Ok(())
    }
}
