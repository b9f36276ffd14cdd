//! Cyclotomic numbers as text.

use std::fmt::Write;

use super::minimal::CyclotomicField;
use super::number::Cyclotomic;
use crate::integer::Integer;
use crate::number_theory::factor;

impl CyclotomicField {
    /// `a` as a short sum of rational multiples of powers of `E(n)`.
    pub(super) fn shortest_sum(&self, a: &Cyclotomic) -> String {
        let mut text = String::new();
        for (k, x) in self.sparse_numerator(a).iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            text += match (text.is_empty(), x.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            self.write_term(&mut text, &x.abs(), &a.denominator, k).expect("a string takes any text");
        }
        if text.is_empty() { "0".into() } else { text }
    }

    fn write_term(
        &self,
        text: &mut String,
        x: &Integer,
        denominator: &Integer,
        k: usize,
    ) -> std::fmt::Result {
        let common = x.gcd(denominator);
        let (x, denominator) = (x.div_floor(&common), denominator.div_floor(&common));
        let times = if k == 0 { "" } else { "*" };
        if !denominator.is_one() {
            write!(text, "{x}/{denominator}{times}")?;
        } else if k == 0 || !x.is_one() {
            write!(text, "{x}{times}")?;
        }
        match k {
            0 => Ok(()),
            1 => write!(text, "E({})", self.conductor),
            _ => write!(text, "E({})^{k}", self.conductor),
        }
    }

    /// Coefficients for all n powers of ζ, thinned out greedily: the vertices of a regular p-gon sum to 0.
    fn sparse_numerator(&self, a: &Cyclotomic) -> Vec<Integer> {
        let mut numerator = a.numerator.to_vec();
        if numerator.iter().filter(|x| !x.is_zero()).count() < 2 {
            return numerator;
        }
        let n = self.conductor as usize;
        numerator.resize(n, Integer::ZERO);
        for (p, _) in factor(n as u64).into_iter().rev() {
            let step = n / p as usize;
            for start in 0..step {
                let polygon = || numerator[start..].iter().step_by(step);
                let count = |x: &Integer| polygon().filter(|y| *y == x).count();
                let zeros = count(&Integer::ZERO);
                // A few candidates are enough to find a coefficient that fills most of the polygon.
                let commonest = polygon().filter(|x| !x.is_zero()).take(8).max_by_key(|x| count(x));
                if let Some(x) = commonest.filter(|x| count(x) > zeros).cloned() {
                    numerator[start..]
                        .iter_mut()
                        .step_by(step)
                        .for_each(|y| y.add_product(&x, &Integer::Small(-1)));
                }
            }
        }
        numerator
    }
}
