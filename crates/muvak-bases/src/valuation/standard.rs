//! Weights, orders of divisibility and monomial orderings, which are all weights on some K\[y\]/I.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};
use muvak_groebner::{Ideal, MonomialOrder};
use muvak_poly::{LinearSubstitution, Polynomial, PolynomialRing, RingMap};

use super::factor::proper_factor;
use super::filtration::Filtration;
use crate::error::expect_count;
use crate::{BasisError, InitialForm, Poly, QuotientRing, Valuation};

/// A valuation by weights, by divisibility or by a monomial ordering.
///
/// On a quotient ring, and for divisibility, this is a valuation only if gr(B) has no zero divisor.
/// The constructors refuse when they find one, and so do the algorithms, but neither proves that
/// there is none.
#[derive(Clone, Debug)]
pub struct StandardValuation<F: Field> {
    ambient: QuotientRing<F>,
    chart: Chart<F>,
    filtration: Filtration<F>,
    graded: QuotientRing<F>,
    respects_degree: bool,
    ordering: Option<MonomialOrder>,
    assumptions: Vec<String>,
}

/// From the variables x to the y.
#[derive(Clone, Debug)]
enum Chart<F: Field> {
    /// The x themselves, and so many more.
    Padded(usize),
    Linear(Matrix<F::Element>, LinearSubstitution<F>),
    Affine(RingMap<F>),
}

impl<F: Field> Chart<F> {
    fn apply(&self, f: &Poly<F>, budget: &Budget) -> Result<Poly<F>, Stop> {
        match self {
            Self::Padded(more) => Ok(f.pad(0, *more)),
            Self::Linear(_, substitution) => substitution.apply(f, budget),
            Self::Affine(map) => map.apply(f, budget),
        }
    }

    /// The inverse of y = `coordinates`(x).
    fn inverse_of(ring: &PolynomialRing<F>, coordinates: &[Poly<F>]) -> Result<Self, BasisError> {
        let (field, n) = (ring.field(), ring.variable_count());
        if let Some(f) = coordinates.iter().find(|f| f.degree() != 1) {
            return Err(BasisError::Coordinates(format!("{} does not have degree 1", ring.format(f))));
        }
        let entry = |i: usize, j| coordinates[i].coefficient(ring.variable(j).exponents(0)).cloned();
        let singular = || BasisError::Coordinates("their linear parts are linearly dependent".into());
        let matrix = Matrix::from_fn(n, n, |i, j| entry(i, j).unwrap_or_else(|| field.zero()));
        let inverse = matrix.inverse(field).ok_or_else(singular)?;
        if coordinates.iter().all(Polynomial::is_homogeneous) {
            let substitution = LinearSubstitution::new(ring, &inverse).ok_or_else(singular)?;
            return Ok(Self::Linear(inverse, substitution));
        }
        let constant = |f: &Poly<F>| f.filter_terms(|exponents| exponents.iter().all(|&e| e == 0));
        let shifted: Vec<_> =
            (0..n).map(|i| ring.sub(&ring.variable(i), &constant(&coordinates[i]))).collect();
        let image = |row: &[F::Element]| {
            row.iter().zip(&shifted).fold(ring.zero(), |sum, (c, y)| ring.add_multiple(&sum, c, y))
        };
        Ok(Self::Affine(RingMap::new(ring, inverse.rows().map(image).collect())))
    }
}

impl<F: Field> StandardValuation<F> {
    /// The lowest weight of a term, when the variables have these weights.
    pub fn weights(
        ambient: impl Into<QuotientRing<F>>,
        weights: &[i64],
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        Self::weights_in(ambient, &Matrix::from_rows(weights.len(), [weights]), None, budget)
    }

    /// The lowest weight of a term, in Zʳ for r rows of `weights`. They belong to the affine
    /// `coordinates` if there are any, and initial forms are then written in y1, y2, ….
    pub fn weights_in(
        ambient: impl Into<QuotientRing<F>>,
        weights: &Matrix<i64>,
        coordinates: Option<&[Polynomial<F::Element>]>,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        let ambient = ambient.into();
        let (ring, n) = (ambient.ring().clone(), ambient.ring().variable_count());
        expect_count("weights", n, weights.width())?;
        expect_count("or more rows of weights", weights.height().max(1), weights.height())?;
        let mut chart = (Chart::Padded(0), ring.clone());
        if let Some(coordinates) = coordinates {
            expect_count("coordinates", n, coordinates.len())?;
            coordinates.iter().try_for_each(|f| ambient.expect_element(f))?;
            if (0..n).any(|j| coordinates[j] != ring.variable(j)) {
                let renamed = PolynomialRing::numbered(ring.field().clone(), 'y', n);
                chart = (Chart::inverse_of(&ring, coordinates)?, renamed);
            }
        }
        Self::new(ambient, chart, None, weights.clone(), budget)?.unless_reducible(budget)
    }

    /// The order of divisibility by `h`, which is to be prime. If `h` has a degree above 1, initial
    /// forms have one more variable, which stands for it.
    pub fn order_of(
        ambient: impl Into<QuotientRing<F>>,
        h: &Polynomial<F::Element>,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        let ambient = ambient.into();
        ambient.expect_element(h)?;
        let (ring, n) = (ambient.ring().clone(), ambient.ring().variable_count());
        let refuse = |reason: String| Err(BasisError::NotAValuation(format!("{} {reason}", ring.format(h))));
        if ambient.reduce(h.clone(), budget)?.is_constant() {
            return refuse("is constant, so it has no order of divisibility".into());
        }
        if let Some(factor) =
            if ambient.relations().is_empty() { proper_factor(&ring, h, budget)? } else { None }
        {
            return refuse(format!("is reducible: it has the factor {}", ring.format(&factor)));
        }
        let unit_row = |width, j| Matrix::from_fn(1, width, |_, k| i64::from(k == j));
        if let Some(j) = h.exponents(0).iter().position(|&e| e > 0).filter(|_| h.degree() == 1) {
            let coordinates: Vec<_> =
                (0..n).map(|k| if k == j { h.clone() } else { ring.variable(k) }).collect();
            return Self::weights_in(ambient, &unit_row(n, j), Some(&coordinates), budget);
        }
        let mut names = std::iter::successors(Some("T".to_string()), |name| Some(format!("{name}_")));
        let names = ring.names().iter().cloned().chain(names.find(|name| !ring.names().contains(name)));
        let larger =
            PolynomialRing::new(ring.field().clone(), names).expect("the names are distinct identifiers");
        let graph = larger.sub(&larger.variable(n), &h.pad(0, 1));
        let mut valuation =
            Self::new(ambient, (Chart::Padded(1), larger), Some(graph), unit_row(n + 1, n), budget)?;
        valuation.respects_degree &= h.is_homogeneous();
        valuation.unless_reducible(budget)
    }

    /// Leading terms under a global, local or mixed ordering; a larger monomial has a lower value.
    ///
    /// On a quotient ring, a global ordering takes the leading term of the normal form. That is
    /// seldom a valuation, but it serves for SAGBI bases.
    pub fn leading_term(
        ambient: impl Into<QuotientRing<F>>,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        let ambient = ambient.into();
        let ring = ambient.ring().clone();
        expect_count("columns in the ordering", ring.variable_count(), order.variable_count())?;
        let valuation = Self::new(
            ambient,
            (Chart::Padded(0), ring),
            None,
            order.matrix().map(|w| w.saturating_neg()),
            budget,
        )?;
        let valuation = Self { ordering: Some(order.clone()), ..valuation };
        if order.is_global() {
            Ok(Self { assumptions: Vec::new(), ..valuation })
        } else {
            valuation.unless_reducible(budget)
        }
    }

    fn new(
        ambient: QuotientRing<F>,
        (chart, ring): (Chart<F>, PolynomialRing<F>),
        extra: Option<Poly<F>>,
        weights: Matrix<i64>,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        if let Some(&weight) = weights.entries().iter().find(|w| w.unsigned_abs() >= 1 << 31) {
            return Err(BasisError::WeightTooLarge(weight));
        }
        let relations = ambient.relations().iter().map(|f| chart.apply(f, budget)).chain(extra.map(Ok));
        let filtration =
            Filtration::new(&Ideal::new(&ring, relations.collect::<Result<_, _>>()?), weights, budget)?;
        let graded =
            QuotientRing::new(&ring, filtration.initial_ideal(), budget).map_err(|error| match error {
                BasisError::ZeroRing => {
                    BasisError::NotAValuation("the relations give 1 arbitrarily high values".into())
                }
                other => other,
            })?;
        let respects_degree = ambient.is_graded() && !matches!(chart, Chart::Affine(_));
        let is_free = graded.relations().iter().all(|f| f.degree() == 1);
        let assumptions =
            (!is_free).then(|| "its associated graded ring is a domain".into()).into_iter().collect();
        Ok(Self { ambient, chart, filtration, graded, respects_degree, ordering: None, assumptions })
    }

    /// A proper factor of an element of a reduced Gröbner basis is a zero divisor.
    fn unless_reducible(self, budget: &Budget) -> Result<Self, BasisError> {
        let rings = [(&self.ambient, "ambient"), (&self.graded, "associated graded")];
        for (quotient, name) in rings.into_iter().filter(|_| !self.ambient.relations().is_empty()) {
            for relation in quotient.relations() {
                if let Some(factor) = proper_factor(quotient.ring(), relation, budget)? {
                    let [factor, relation] = [&factor, relation].map(|f| quotient.ring().format(f));
                    return Err(BasisError::NotAValuation(format!(
                        "{factor} is a zero divisor in the {name} ring, where {relation} is 0"
                    )));
                }
            }
        }
        Ok(self)
    }

    fn in_chart(&self, f: &Poly<F>, budget: &Budget) -> Result<Poly<F>, Stop> {
        self.chart.apply(&self.ambient.reduce(f.clone(), budget)?, budget)
    }
}

impl<F: Field> Valuation<F> for StandardValuation<F> {
    fn ambient(&self) -> &QuotientRing<F> {
        &self.ambient
    }

    fn associated_graded(&self) -> &QuotientRing<F> {
        &self.graded
    }

    fn initial_form(&self, f: &Poly<F>, budget: &Budget) -> Result<Option<InitialForm<F::Element>>, Stop> {
        self.filtration.initial_form(self.in_chart(f, budget)?, budget)
    }

    fn rank(&self) -> usize {
        self.filtration.weights().height()
    }

    fn respects_degree(&self) -> bool {
        self.respects_degree
    }

    fn expansion(&self, f: &Poly<F>, budget: &Budget) -> Result<Option<Vec<InitialForm<F::Element>>>, Stop> {
        self.filtration.parts(self.in_chart(f, budget)?, budget)
    }

    fn assumptions(&self) -> Vec<String> {
        self.assumptions.clone()
    }

    fn linear_weights(&self) -> Option<(Matrix<F::Element>, Vec<i32>)> {
        let ring = self.ambient.ring();
        let matrix = match &self.chart {
            _ if self.rank() != 1 || !self.ambient.relations().is_empty() => return None,
            Chart::Padded(0) => Matrix::identity(ring.field(), ring.variable_count()),
            Chart::Linear(matrix, _) => matrix.clone(),
            _ => return None,
        };
        Some((matrix, self.filtration.weights().row(0).iter().map(|&w| w as i32).collect()))
    }

    fn ordering(&self) -> Option<&MonomialOrder> {
        self.ordering.as_ref()
    }
}
