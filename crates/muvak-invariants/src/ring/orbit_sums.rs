//! Semi-invariants of a group of monomial matrices, exactly, as sums over orbits of monomials.

use hashbrown::{HashMap, HashSet};
use muvak_budget::{Budget, Stop};
use muvak_field::modular::Reduction;
use muvak_field::{Cyclotomic, Field, Matrix, PrimeField};
use muvak_poly::{Degree, Polynomial};

use super::action::Action;

/// The substitution xᵢ ↦ c·xⱼ, with the powers of c found so far.
struct Move {
    target: usize,
    /// c, c², c³, …
    powers: Vec<Cyclotomic>,
}

pub(super) struct OrbitSums<'a> {
    action: &'a Action<'a>,
    generators: Vec<usize>,
    /// By generator and variable.
    moves: Vec<Vec<Move>>,
}

impl<'a> OrbitSums<'a> {
    /// For the whole group. `None` unless all matrices are monomial.
    pub(super) fn new(action: &'a Action) -> Option<Self> {
        action.is_monomial().then(|| Self::with_matrices(action, action.generators(), &action.matrices))
    }

    /// For the subgroup with these generators, which are monomial.
    pub(super) fn of_subgroup(action: &'a Action, generators: Vec<usize>) -> Self {
        let matrices: Vec<_> = generators.iter().map(|&g| action.adapt(&action.group.element(g))).collect();
        Self::with_matrices(action, generators, &matrices)
    }

    fn with_matrices(action: &'a Action, generators: Vec<usize>, matrices: &[Matrix<Cyclotomic>]) -> Self {
        let read = |row: &[Cyclotomic]| {
            let target = row.iter().position(|a| !action.field().is_zero(a)).expect("a row is not 0");
            Move { target, powers: vec![row[target].clone()] }
        };
        Self { action, generators, moves: matrices.iter().map(|s| s.rows().map(read).collect()).collect() }
    }

    /// χ(s)⁻¹ for each generator.
    pub(super) fn inverse_values(&self, character: &Degree) -> Vec<Cyclotomic> {
        self.action.inverse_values(character, &self.generators)
    }

    /// A basis of the semi-invariants in the span of the `monomials`, which the group permutes, and the first
    /// monomial of each sum. Its coefficient is 1.
    pub(super) fn basis(
        &mut self,
        monomials: &Matrix<u32>,
        character: &Degree,
        budget: &Budget,
    ) -> Result<(Matrix<u32>, Vec<Polynomial<Cyclotomic>>), Stop> {
        let inverse_values = self.inverse_values(character);
        let sieve = self.sieve(&inverse_values, monomials)?;
        let (mut firsts, mut sums) = (Matrix::with_width(monomials.width()), Vec::new());
        let mut seen: HashSet<Vec<u32>> = HashSet::new();
        for monomial in monomials.rows().filter(|monomial| sieve.passes(monomial)) {
            if !seen.contains(monomial)
                && let Some(sum) = self.sum(monomial, &inverse_values, budget)?
            {
                seen.extend(sum.terms().map(|(exponents, _)| exponents.to_vec()));
                firsts.push_row(monomial);
                sums.push(sum);
            }
        }
        Ok((firsts, sums))
    }

    fn sieve(&self, inverse_values: &[Cyclotomic], monomials: &Matrix<u32>) -> Result<Sieve, Stop> {
        let reduction = Reduction::all(self.action.field()).next().ok_or(Stop::Overflow)?;
        let (field, top) = (*reduction.field(), monomials.entries().iter().copied().max().unwrap_or(0));
        let image = |root| reduction.apply(root).expect("a root of unity is integral");
        let powers = |root: u32| {
            std::iter::successors(Some(1), |power| Some(field.mul(power, &root)))
                .take(top as usize + 1)
                .collect()
        };
        let generators = self.moves.iter().zip(inverse_values);
        let diagonal =
            generators.filter(|(moves, _)| moves.iter().enumerate().all(|(i, step)| step.target == i));
        let tests = diagonal.map(|(moves, value)| {
            (image(value), moves.iter().map(|step| powers(image(&step.powers[0]))).collect())
        });
        Ok(Sieve { field, tests: tests.collect() })
    }

    /// The semi-invariant on the orbit of `monomial`, if there is one. Each edge of the orbit is checked.
    pub(super) fn sum(
        &mut self,
        monomial: &[u32],
        inverse_values: &[Cyclotomic],
        budget: &Budget,
    ) -> Result<Option<Polynomial<Cyclotomic>>, Stop> {
        let field = self.action.field();
        let mut open = vec![(monomial.to_vec(), field.one())];
        let mut terms: HashMap<_, _> = open.iter().cloned().collect();
        while let Some((exponents, coefficient)) = open.pop() {
            budget.check()?;
            for (s, inverse_value) in inverse_values.iter().enumerate() {
                let (image, factor) = self.apply(s, &exponents);
                let value = field.mul(&field.mul(&coefficient, inverse_value), &factor);
                match terms.get(&image) {
                    Some(known) if *known == value => {}
                    Some(_) => return Ok(None),
                    None => {
                        terms.insert(image.clone(), value.clone());
                        open.push((image, value));
                    }
                }
            }
        }
        Ok(Some(self.action.ring.sum_of_terms(terms)))
    }

    /// The image of a monomial under generator `s`, as exponents and coefficient.
    fn apply(&mut self, s: usize, exponents: &[u32]) -> (Vec<u32>, Cyclotomic) {
        let field = self.action.field();
        let (mut image, mut factor) = (vec![0; exponents.len()], field.one());
        for (Move { target, powers }, &exponent) in self.moves[s].iter_mut().zip(exponents) {
            image[*target] = exponent;
            if exponent > 0 && !field.is_one(&powers[0]) {
                while powers.len() < exponent as usize {
                    powers.push(field.mul(&powers[powers.len() - 1], &powers[0]));
                }
                factor = field.mul(&factor, &powers[exponent as usize - 1]);
            }
        }
        (image, factor)
    }
}

/// Turns away, modulo a prime, the monomials on which a diagonal generator has the wrong character.
struct Sieve {
    field: PrimeField,
    /// For each such generator s, χ(s)⁻¹ and the powers of each entry.
    tests: Vec<(u32, Vec<Vec<u32>>)>,
}

impl Sieve {
    fn passes(&self, monomial: &[u32]) -> bool {
        self.tests.iter().all(|(value, powers)| {
            let factors = powers.iter().zip(monomial).map(|(powers, &e)| powers[e as usize]);
            factors.fold(*value, |product, factor| self.field.mul(&product, &factor)) == 1
        })
    }
}
