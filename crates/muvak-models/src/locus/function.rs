//! Short polynomials over Q(ζ), and their arithmetic modulo an ideal.

use std::collections::btree_map::{BTreeMap, Entry};

use muvak_budget::{Budget, Stop};
use muvak_field::{Cyclotomic, CyclotomicField, Field};

use super::monomial::Monomial;

/// A polynomial, by decreasing monomials.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Function {
    pub(super) terms: Vec<(Monomial, Cyclotomic)>,
}

impl Function {
    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The degree, which is 0 for the polynomial 0.
    pub(crate) fn degree(&self) -> u32 {
        self.terms.first().map_or(0, |(monomial, _)| monomial.degree())
    }

    /// Whether this is a constant other than 0.
    pub(crate) fn is_invertible(&self) -> bool {
        !self.is_zero() && self.degree() == 0
    }

    /// A measure by which simple polynomials come first.
    pub(crate) fn size(&self) -> (u32, usize) {
        (self.degree(), self.terms.len())
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    /// Divides by the largest monomial that divides them all.
    pub(crate) fn remove_common_monomial(functions: &mut [&mut Self]) {
        let mut monomials = functions.iter().flat_map(|f| &f.terms).map(|(monomial, _)| monomial);
        let Some(mut common) = monomials.next().cloned() else { return };
        for monomial in monomials {
            if common.degree() == 0 {
                return;
            }
            common = common.lowered(|x| monomial.exponent(x.variable));
        }
        functions
            .iter_mut()
            .flat_map(|f| &mut f.terms)
            .for_each(|(monomial, _)| *monomial = monomial.over(&common));
    }

    /// The polynomial is not 0.
    pub(super) fn leading(&self) -> &Monomial {
        &self.terms[0].0
    }

    /// A bound on the degree after each variable is replaced by a polynomial of the given degree.
    pub(super) fn degree_with(&self, degree: impl Fn(u32) -> u32) -> u64 {
        let raised = |m: &Monomial| {
            m.factors().iter().map(|x| u64::from(x.exponent) * u64::from(degree(x.variable))).sum()
        };
        self.terms.iter().map(|(monomial, _)| raised(monomial)).max().unwrap_or(0)
    }

    fn holds(&self, variable: u32) -> bool {
        self.terms.iter().any(|(monomial, _)| monomial.exponent(variable) > 0)
    }
}

/// A polynomial that is being added up. Some of its coefficients may be 0.
#[derive(Default)]
pub(crate) struct Sum(BTreeMap<Monomial, Cyclotomic>);

impl From<Function> for Sum {
    fn from(f: Function) -> Self {
        Self(f.terms.into_iter().collect())
    }
}

/// The field, and the budget that every long operation polls.
#[derive(Clone, Copy)]
pub(crate) struct Arithmetic<'a> {
    pub(crate) field: &'a CyclotomicField,
    pub(crate) budget: &'a Budget,
}

impl Arithmetic<'_> {
    pub(crate) fn term(self, monomial: Monomial, coefficient: Cyclotomic) -> Function {
        debug_assert!(!self.field.is_zero(&coefficient));
        Function { terms: vec![(monomial, coefficient)] }
    }

    /// The sum of terms in any order.
    pub(crate) fn sum(
        self,
        terms: impl IntoIterator<Item = (Monomial, Cyclotomic)>,
    ) -> Result<Function, Stop> {
        let mut sum = Sum::default();
        terms.into_iter().for_each(|(monomial, coefficient)| self.add_term(&mut sum, monomial, &coefficient));
        self.reduce(sum, &[])
    }

    pub(crate) fn one(self) -> Function {
        self.term(Monomial::default(), self.field.one())
    }

    pub(crate) fn add_term(self, sum: &mut Sum, monomial: Monomial, coefficient: &Cyclotomic) {
        let add = |old: &mut Cyclotomic| *old = self.field.add(old, coefficient);
        sum.0.entry(monomial).and_modify(add).or_insert_with(|| coefficient.clone());
    }

    /// sum += c·m·terms.
    pub(super) fn add_multiple(
        self,
        sum: &mut Sum,
        (m, c): (&Monomial, &Cyclotomic),
        terms: &[(Monomial, Cyclotomic)],
    ) -> Result<(), Stop> {
        if terms.len() > 4 {
            self.budget.check()?;
        }
        for (monomial, coefficient) in terms {
            let add = |old: &mut Cyclotomic| self.field.add_product(old, c, coefficient);
            sum.0.entry(m.times(monomial)?).and_modify(add).or_insert_with(|| self.field.mul(c, coefficient));
        }
        Ok(())
    }

    /// sum += f·g.
    pub(crate) fn add_product(self, sum: &mut Sum, f: &Function, g: &Function) -> Result<(), Stop> {
        f.terms.iter().try_for_each(|(m, c)| self.add_multiple(sum, (m, c), &g.terms))
    }

    /// f·g, reduced by `basis`.
    pub(super) fn product(self, f: &Function, g: &Function, basis: &[Function]) -> Result<Function, Stop> {
        let mut sum = Sum::default();
        self.add_product(&mut sum, f, g)?;
        self.reduce(sum, basis)
    }

    /// f to a positive power.
    fn power(self, f: &Function, exponent: u32) -> Result<Function, Stop> {
        let mut power = f.clone();
        for bit in (0..exponent.ilog2()).rev() {
            self.budget.check()?;
            power = self.product(&power, &power, &[])?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, f, &[])?;
            }
        }
        Ok(power)
    }

    pub(crate) fn scaled(self, f: &Function, factor: &Cyclotomic) -> Function {
        Function { terms: f.terms.iter().map(|(m, c)| (m.clone(), self.field.mul(c, factor))).collect() }
    }

    /// The inverse of the leading coefficient of a polynomial that is not 0.
    pub(crate) fn leading_inverse(self, f: &Function) -> Cyclotomic {
        self.field.inverse(&f.terms[0].1).expect("a leading coefficient is not 0")
    }

    /// The remainder on division by the monic polynomials of `basis`.
    pub(crate) fn reduce(self, mut sum: Sum, basis: &[Function]) -> Result<Function, Stop> {
        let (mut terms, mut steps) = (Vec::new(), 0u64);
        while let Some((monomial, coefficient)) = sum.0.pop_last() {
            if self.field.is_zero(&coefficient) {
                continue;
            }
            let Some(divisor) = basis.iter().find(|g| g.leading().divides(&monomial)) else {
                terms.push((monomial, coefficient));
                continue;
            };
            steps += 1;
            if steps.is_multiple_of(64) {
                self.budget.check()?;
            }
            let multiple = (&monomial.over(divisor.leading()), &self.field.neg(&coefficient));
            self.add_multiple(&mut sum, multiple, &divisor.terms[1..])?;
        }
        Ok(Function { terms })
    }

    /// Puts `value` in the place of a variable.
    pub(super) fn substitute(self, f: &mut Function, variable: u32, value: &Function) -> Result<(), Stop> {
        if !f.holds(variable) {
            return Ok(());
        }
        let (mut sum, mut powers) = (Sum::default(), BTreeMap::from([(1, value.clone())]));
        for (monomial, coefficient) in &f.terms {
            let exponent = monomial.exponent(variable);
            if exponent == 0 {
                self.add_term(&mut sum, monomial.clone(), coefficient);
                continue;
            }
            let power = match powers.entry(exponent) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(self.power(value, exponent)?),
            };
            let rest = monomial.lowered(|x| if x.variable == variable { 0 } else { x.exponent });
            self.add_multiple(&mut sum, (&rest, coefficient), &power.terms)?;
        }
        *f = self.reduce(sum, &[])?;
        Ok(())
    }
}
