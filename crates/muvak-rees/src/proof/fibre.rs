//! The degree of a variable over a subring P of Q, read off the fibre over one point of P.
//!
//! Each variable of P is free, or a root of its minimal equation in the earlier ones. Take a point of
//! the ambient space whose image c in Spec P is a simple root of all these. The local ring at c is
//! then normal. So if an element Y has an equation whose leading coefficient is not 0 at c, then the
//! minimal one is monic over that local ring, and holds on the whole fibre over c. Hence the degree of
//! Y is at least the number of its powers that are independent on the fibre, and at nearly all points
//! it is that number.
//!
//! Initial forms are tagged with their degrees. A Z/n in the grading group becomes a variable τ with
//! τⁿ = 1. A Z is ignored if the tags have no more independent elements with it than without, as
//! nearly always. Otherwise it is *essential*, and becomes a variable τ and its inverse.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix, PrimeField};
use muvak_groebner::{Ideal, MonomialOrder, StandardBasis};
use muvak_poly::{Grading, Monomial, Polynomial, PolynomialRing, Samples};

use super::initial_ring::Terms;
use crate::failure::Failure;

/// Σ aₖ·X^(k·step) = 0, for one variable X and elements aₖ of the subring below it.
pub(super) struct Equation {
    pub(super) step: u32,
    pub(super) coefficients: Vec<Terms>,
}

impl Equation {
    /// The degree in X^step.
    pub(super) fn degree(&self) -> u32 {
        self.coefficients.len() as u32 - 1
    }
}

/// A variable that stands for 1 or −1 in one coordinate of the grading group.
struct Tag {
    coordinate: usize,
    modulus: i64,
    sign: i64,
}

pub(super) struct Fibre<'a> {
    forms: &'a Samples,
    grading: &'a Grading,
    /// The variables of the forms, and then the τ.
    ring: PolynomialRing<PrimeField>,
    tags: Vec<Tag>,
    /// The index of the ambient point.
    point: usize,
    /// Generators of the ideal of the fibre, and its Gröbner basis if that is up to date.
    conditions: Vec<Polynomial<u32>>,
    basis: Option<StandardBasis<PrimeField>>,
    budget: Budget,
}

impl<'a> Fibre<'a> {
    /// The ground field, below variables with these images and degrees, and with these `essential` coordinates.
    pub(super) fn new(
        forms: &'a Samples,
        grading: &'a Grading,
        essential: &[usize],
        point: usize,
        budget: &Budget,
    ) -> Self {
        let moduli = grading.group().moduli().iter().enumerate().filter(|(_, n)| **n > 0);
        let finite = moduli.map(|(coordinate, &n)| Tag { coordinate, modulus: n as i64, sign: 1 });
        let infinite =
            essential.iter().flat_map(|&coordinate| [1, -1].map(|sign| Tag { coordinate, modulus: 0, sign }));
        let tags: Vec<Tag> = finite.chain(infinite).collect();
        let count = forms.polynomials().first().map_or(0, Polynomial::variable_count);
        let ring = PolynomialRing::numbered(*forms.field(), 'x', count + tags.len());
        let condition = |(k, tag): (usize, &Tag)| {
            let mut exponents = vec![0; ring.variable_count()];
            match tag.modulus {
                0 => exponents[k..=k + 1].fill(1),
                n => exponents[k] = n as u32,
            }
            ring.sub(&ring.monomial(&exponents), &ring.one())
        };
        let conditions = (count..).zip(&tags).filter(|(_, tag)| tag.sign > 0).map(condition).collect();
        Self {
            forms,
            grading,
            ring,
            tags,
            point,
            conditions,
            basis: None,
            budget: budget.without_max_degree(),
        }
    }

    /// Adds a variable that is free, or has this minimal equation.
    pub(super) fn push(&mut self, variable: usize, equation: Option<&Equation>) -> Result<(), Failure> {
        if equation.is_some_and(|equation| !self.has_simple_root(variable, equation)) {
            return Err(Failure::Unlucky);
        }
        let value = self.value(&Monomial::default().times_variable(variable));
        let tagged = self.ring.scale(&self.tag(variable, -1), &value);
        self.conditions.push(self.ring.sub(&self.form(variable), &tagged));
        self.basis = None;
        Ok(())
    }

    /// A lower bound for the degree of X^step over P, given an equation for it. It is nearly always sharp.
    pub(super) fn least_degree(&mut self, variable: usize, equation: &Equation) -> Result<u32, Failure> {
        if equation.degree() == 1 {
            return Ok(1);
        }
        if self.coefficients_at_point(equation).last() == Some(&0) {
            return Err(Failure::Unlucky);
        }
        let image = self.ring.mul(&self.form(variable), &self.tag(variable, 1));
        let (ring, budget) = (self.ring.clone(), self.budget.clone());
        let fibre = self.basis()?;
        let mut powers = vec![ring.one()];
        while powers.len() < equation.degree() as usize {
            let mut power = powers[powers.len() - 1].clone();
            for _ in 0..equation.step {
                power = fibre.normal_form(&ring.mul_within(&power, &image, &budget)?, &budget)?;
            }
            powers.push(power);
        }
        Ok(rank(ring.field(), &powers) as u32)
    }

    fn basis(&mut self) -> Result<&StandardBasis<PrimeField>, Stop> {
        let fibre = match self.basis.take() {
            Some(fibre) => fibre,
            None => Ideal::new(&self.ring, self.conditions.clone())
                .standard_basis(&MonomialOrder::degrevlex(self.ring.variable_count()), &self.budget)
                .complete()?,
        };
        self.conditions = fibre.elements().to_vec();
        Ok(self.basis.insert(fibre))
    }

    fn form(&self, variable: usize) -> Polynomial<u32> {
        self.forms.polynomials()[variable].pad(0, self.tags.len())
    }

    /// The monomial in the τ that stands for ± the variable's degree, whose entries are below 2^31.
    fn tag(&self, variable: usize, factor: i64) -> Polynomial<u32> {
        let degree = &self.grading.degrees()[variable];
        let exponent = |tag: &Tag| {
            let multiple = factor * tag.sign * degree[tag.coordinate];
            multiple.checked_rem_euclid(tag.modulus).unwrap_or(multiple.max(0)) as u32
        };
        let zeros = vec![0; self.ring.variable_count() - self.tags.len()];
        self.ring.monomial(&zeros.into_iter().chain(self.tags.iter().map(exponent)).collect::<Vec<_>>())
    }

    fn value(&self, monomial: &Monomial) -> u32 {
        self.forms.evaluate([monomial], self.point + 1)[(0, self.point)]
    }

    fn coefficients_at_point(&self, equation: &Equation) -> Vec<u32> {
        let field = self.ring.field();
        let sum = |terms: &Terms| {
            terms.iter().fold(0, |sum, (monomial, c)| field.add(&sum, &field.mul(c, &self.value(monomial))))
        };
        equation.coefficients.iter().map(sum).collect()
    }

    /// Whether, at the point, the equation keeps its degree, and X times its derivative is not 0.
    fn has_simple_root(&self, variable: usize, equation: &Equation) -> bool {
        let (field, coefficients) = (self.ring.field(), self.coefficients_at_point(equation));
        let term = |(k, c): (u32, &u32)| {
            let power = self.value(&Monomial::default().with_exponent(variable, k * equation.step));
            field.mul(&field.mul(c, &power), &field.integer((k * equation.step).into()))
        };
        let derivative = (0..).zip(&coefficients).skip(1).map(term).fold(0, |sum, t| field.add(&sum, &t));
        derivative != 0 && coefficients.last() != Some(&0)
    }
}

/// The dimension of the span of the polynomials.
fn rank(field: &PrimeField, polynomials: &[Polynomial<u32>]) -> usize {
    let mut columns = HashMap::new();
    for (exponents, _) in polynomials.iter().flat_map(Polynomial::terms) {
        let next = columns.len();
        columns.entry(exponents).or_insert(next);
    }
    let mut matrix = Matrix::zero(field, polynomials.len(), columns.len());
    for (i, f) in polynomials.iter().enumerate() {
        f.terms().for_each(|(exponents, &c)| matrix[(i, columns[exponents])] = c);
    }
    matrix.rank(field)
}

#[cfg(test)]
mod tests {
    use muvak_poly::{AbelianGroup, Points};

    use super::*;

    /// The degree of the last form over the others, given an equation of degree 6. Each has a degree in Z/2.
    fn degree(forms: &[(&str, i64)]) -> u32 {
        let ring = PolynomialRing::new(PrimeField::new(32003).unwrap(), ["x", "y"]).unwrap();
        let polynomials = forms.iter().map(|(text, _)| ring.parse(text).unwrap()).collect();
        let samples = Samples::new(Points::new(*ring.field(), 1), polynomials);
        let grading = Grading::new(AbelianGroup::new([2]).unwrap(), forms.iter().map(|f| [f.1])).unwrap();
        let mut fibre = Fibre::new(&samples, &grading, &[], 0, &Budget::unlimited());
        (0..forms.len() - 1).for_each(|j| fibre.push(j, None).unwrap());
        let equation = Equation { step: 1, coefficients: vec![vec![(Monomial::default(), 1)]; 7] };
        fibre.least_degree(forms.len() - 1, &equation).unwrap()
    }

    #[test]
    fn the_fibre_shows_degrees_that_no_factor_pattern_does() {
        assert_eq!(degree(&[("x^2", 0), ("y^2", 0), ("x + y", 0)]), 4);
        assert_eq!(degree(&[("x^2", 0), ("y^2", 0), ("x*y", 0)]), 2);
        assert_eq!(degree(&[("x^2", 0), ("y^2", 0), ("x^2 + y^2", 0)]), 1);
    }

    #[test]
    fn tags_count() {
        assert_eq!(degree(&[("x", 0), ("y", 1), ("x", 0)]), 1);
        assert_eq!(degree(&[("x", 0), ("y", 1), ("x", 1)]), 2);
    }
}
