//! Polynomials in the syntax that is read.

use muvak_field::Field;

use crate::{Polynomial, PolynomialRing};

impl<F: Field> PolynomialRing<F> {
    /// `f` as text that [`parse`](Self::parse) reads back, such as `x^2 - (1 + E(4))*x*y`.
    pub fn format(&self, f: &Polynomial<F::Element>) -> String {
        let mut text = String::new();
        for (monomial, coefficient) in f.sparse_terms() {
            let number = self.field().format(coefficient);
            let is_sum = number.contains(' ');
            let magnitude = number.strip_prefix('-').filter(|_| !is_sum);
            text += match (text.is_empty(), magnitude.is_some()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let factor = if is_sum { format!("({number})") } else { magnitude.unwrap_or(&number).to_owned() };
            let powers = monomial.factors().filter_map(|(j, e)| Some((self.names().get(j)?, e)));
            let mut factors: Vec<String> =
                powers.map(|(name, e)| if e == 1 { name.clone() } else { format!("{name}^{e}") }).collect();
            if factor != "1" || factors.is_empty() {
                factors.insert(0, factor);
            }
            text += &factors.join("*");
        }
        if text.is_empty() { "0".into() } else { text }
    }
}
