//! An algebra with its grading and valuations.

use std::sync::Arc;

use muvak_field::Field;
use muvak_poly::{Grading, Polynomial, PolynomialRing};

use crate::error::expect_count;
use crate::valuation::is_ordering_on_quotient;
use crate::{BasisError, QuotientRing, Valuation};

/// A subalgebra A of a ring B, graded by a group Δ, and valuations on B.
///
/// Each question checks the input first. Polynomials in the generators have one variable for each,
/// as in [`symbols`](Self::symbols). Generators that are 0, constant or repeated change no answer.
#[derive(Clone, Debug)]
pub struct Problem<F: Field> {
    pub(super) ambient: QuotientRing<F>,
    pub(super) generators: Vec<Polynomial<F::Element>>,
    pub(super) grading: Grading,
    pub(super) valuations: Vec<Arc<dyn Valuation<F>>>,
}

impl<F: Field> Problem<F> {
    /// The algebra with these generators, with the trivial grading and no valuation yet.
    pub fn new(ambient: impl Into<QuotientRing<F>>, generators: Vec<Polynomial<F::Element>>) -> Self {
        Self {
            ambient: ambient.into(),
            grading: Grading::trivial(generators.len()),
            generators,
            valuations: Vec::new(),
        }
    }

    /// Gives each generator a degree. The grading need not come from one of B.
    #[must_use]
    pub fn with_grading(self, grading: Grading) -> Self {
        Self { grading, ..self }
    }

    /// Adds a valuation on B.
    #[must_use]
    pub fn with_valuation(mut self, valuation: impl Valuation<F> + 'static) -> Self {
        self.valuations.push(Arc::new(valuation));
        self
    }

    /// B.
    pub fn ambient(&self) -> &QuotientRing<F> {
        &self.ambient
    }

    /// The generators, as they were given.
    pub fn generators(&self) -> &[Polynomial<F::Element>] {
        &self.generators
    }

    /// The degrees of the generators.
    pub fn grading(&self) -> &Grading {
        &self.grading
    }

    /// The valuations.
    pub fn valuations(&self) -> impl ExactSizeIterator<Item = &dyn Valuation<F>> {
        self.valuations.iter().map(|valuation| &**valuation)
    }

    /// What every answer takes on trust, as sentences. There is none if each valuation is proved to be one.
    pub fn assumptions(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for (number, valuation) in (1..).zip(self.valuations()) {
            let mut clauses = valuation.assumptions();
            // Alone, an ordering on a quotient ring has a theory of its own, that of SAGBI bases.
            if self.valuations.len() > 1 && is_ordering_on_quotient(valuation) {
                clauses.push(
                    "leading monomials multiply in the algebra, as they do not in the quotient ring".into(),
                );
            }
            sentences.extend(clauses.iter().map(|clause| format!("For valuation {number}, {clause}.")));
        }
        sentences
    }

    /// The ring of X1, X2, …, which stand for the generators.
    pub fn symbols(&self) -> PolynomialRing<F> {
        PolynomialRing::numbered(self.ambient.ring().field().clone(), 'X', self.generators.len())
    }

    pub(super) fn check_shape(&self) -> Result<(), BasisError> {
        self.generators.iter().try_for_each(|f| self.ambient.expect_element(f))?;
        expect_count("degrees, one for each generator", self.generators.len(), self.grading.degrees().len())?;
        let stranger = self.valuations().position(|valuation| *valuation.ambient() != self.ambient);
        stranger.map_or(Ok(()), |index| Err(BasisError::OtherRing(index)))
    }
}
