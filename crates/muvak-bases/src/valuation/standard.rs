//! Weights, orders of divisibility and monomial orderings, which are all weights on some K\[y\]/I.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};
use muvak_groebner::{Ideal, MonomialOrder};
use muvak_poly::{LinearSubstitution, Polynomial, PolynomialRing, RingMap};

use super::domain::is_proved_domain;
use super::filtration::Filtration;
use super::irreducible::{self, Verdict};
use crate::error::expect_count;
use crate::{BasisError, InitialForm, Poly, QuotientRing, Valuation};

/// A valuation by weights, by divisibility or by a monomial ordering.
///
/// On a quotient ring, and for divisibility, this is a valuation only if gr(B) has no zero divisor.
/// The constructors prove that or refuse where they can, and otherwise list it among the
/// [assumptions](Valuation::assumptions). The algorithms refuse a zero divisor that they meet.
#[derive(Clone, Debug)]
pub struct StandardValuation<F: Field> {
    ambient: QuotientRing<F>,
    change: ChangeOfVariables<F>,
    filtration: Filtration<F>,
    graded: QuotientRing<F>,
    respects_degree: bool,
    ordering: Option<MonomialOrder>,
    assumptions: Vec<String>,
}

/// From the variables x to the y.
#[derive(Clone, Debug)]
enum ChangeOfVariables<F: Field> {
    /// The x themselves, and so many more.
    Padded(usize),
    Linear(Matrix<F::Element>, LinearSubstitution<F>),
    Affine(RingMap<F>),
}

impl<F: Field> ChangeOfVariables<F> {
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
    ///
    /// # Errors
    /// If the weights are too many, too few or too large, a zero divisor is found, or the budget runs out.
    pub fn weights(
        ambient: impl Into<QuotientRing<F>>,
        weights: &[i64],
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        Self::weights_in(ambient, &Matrix::from_rows(weights.len(), [weights]), None, budget)
    }

    /// The lowest weight of a term, in Zʳ for r rows of `weights`. They belong to the affine
    /// `coordinates` if there are any, and initial forms are then written in y1, y2, ….
    ///
    /// # Errors
    /// As [`weights`](Self::weights), and if the coordinates are no affine change of variables.
    pub fn weights_in(
        ambient: impl Into<QuotientRing<F>>,
        weights: &Matrix<i64>,
        coordinates: Option<&[Polynomial<F::Element>]>,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        Self::by_weights(ambient.into(), weights, coordinates, budget)
    }

    #[inline(never)]
    pub(crate) fn by_weights(
        ambient: QuotientRing<F>,
        weights: &Matrix<i64>,
        coordinates: Option<&[Poly<F>]>,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        let (ring, n) = (ambient.ring().clone(), ambient.ring().variable_count());
        expect_count("weights", n, weights.width())?;
        expect_count("or more rows of weights", weights.height().max(1), weights.height())?;
        let mut change = (ChangeOfVariables::Padded(0), ring.clone());
        if let Some(coordinates) = coordinates {
            expect_count("coordinates", n, coordinates.len())?;
            coordinates.iter().try_for_each(|f| ambient.expect_element(f))?;
            if (0..n).any(|j| coordinates[j] != ring.variable(j)) {
                let renamed = PolynomialRing::numbered(ring.field().clone(), 'y', n);
                change = (ChangeOfVariables::inverse_of(&ring, coordinates)?, renamed);
            }
        }
        Self::new(ambient, change, None, weights.clone(), budget)?.checked(budget)
    }

    /// The order of divisibility by `h`, which is to be prime. If `h` has a degree above 1, initial
    /// forms have one more variable, which stands for it.
    ///
    /// # Errors
    /// If `h` is constant or not of the ring, a factor or a zero divisor is found, or the budget runs out.
    pub fn order_of(
        ambient: impl Into<QuotientRing<F>>,
        h: &Polynomial<F::Element>,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        Self::by_divisibility(ambient.into(), h, budget)
    }

    #[inline(never)]
    pub(crate) fn by_divisibility(
        ambient: QuotientRing<F>,
        h: &Poly<F>,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        ambient.expect_element(h)?;
        let (ring, n) = (ambient.ring().clone(), ambient.ring().variable_count());
        let refuse = |reason: String| Err(BasisError::NotAValuation(format!("{} {reason}", ring.format(h))));
        if ambient.reduce(h.clone(), budget)?.is_constant() {
            return refuse("is constant, so it has no order of divisibility".into());
        }
        let verdict = ambient.relations().is_empty().then(|| irreducible::decide(&ring, h, budget));
        let assumption = match verdict.transpose()? {
            Some(Verdict::Factor(factor)) => {
                return refuse(format!("is reducible: it has the factor {}", ring.format(&factor)));
            }
            Some(Verdict::Undecided) => {
                Some(format!("{} is irreducible over {}", ring.format(h), ring.field()))
            }
            Some(Verdict::Irreducible) | None => None,
        };
        let unit_row = |width, j| Matrix::from_fn(1, width, |_, k| i64::from(k == j));
        if let Some(j) = h.exponents(0).iter().position(|&e| e > 0).filter(|_| h.degree() == 1) {
            let coordinates: Vec<_> =
                (0..n).map(|k| if k == j { h.clone() } else { ring.variable(k) }).collect();
            return Self::by_weights(ambient, &unit_row(n, j), Some(&coordinates), budget);
        }
        let mut names = std::iter::successors(Some("T".to_string()), |name| Some(format!("{name}_")));
        let names = ring.names().iter().cloned().chain(names.find(|name| !ring.names().contains(name)));
        let larger =
            PolynomialRing::new(ring.field().clone(), names).expect("the names are distinct identifiers");
        let graph = larger.sub(&larger.variable(n), &h.pad(0, 1));
        let mut valuation = Self::new(
            ambient,
            (ChangeOfVariables::Padded(1), larger),
            Some(graph),
            unit_row(n + 1, n),
            budget,
        )?;
        valuation.respects_degree &= h.is_homogeneous();
        valuation.assumptions.extend(assumption);
        valuation.checked(budget)
    }

    /// Leading terms under a global, local or mixed ordering; a larger monomial has a lower value.
    ///
    /// On a quotient ring, a global ordering takes the leading term of the normal form. That is
    /// seldom a valuation, but it serves for SAGBI bases.
    ///
    /// # Errors
    /// If the ordering is for another ring, has too large a weight, or is not global and a zero divisor is
    /// found; or if the budget runs out.
    pub fn leading_term(
        ambient: impl Into<QuotientRing<F>>,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        Self::by_ordering(ambient.into(), order, budget)
    }

    #[inline(never)]
    pub(crate) fn by_ordering(
        ambient: QuotientRing<F>,
        order: &MonomialOrder,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        let ring = ambient.ring().clone();
        expect_count("columns in the ordering", ring.variable_count(), order.variable_count())?;
        let valuation = Self::new(
            ambient,
            (ChangeOfVariables::Padded(0), ring),
            None,
            order.matrix().map(|w| w.saturating_neg()),
            budget,
        )?;
        let valuation = Self { ordering: Some(order.clone()), ..valuation };
        if order.is_global() { Ok(valuation) } else { valuation.checked(budget) }
    }

    fn new(
        ambient: QuotientRing<F>,
        (change, ring): (ChangeOfVariables<F>, PolynomialRing<F>),
        extra: Option<Poly<F>>,
        weights: Matrix<i64>,
        budget: &Budget,
    ) -> Result<Self, BasisError> {
        if let Some(&weight) = weights.entries().iter().find(|w| w.unsigned_abs() >= 1 << 31) {
            return Err(BasisError::WeightTooLarge(weight));
        }
        let relations = ambient.relations().iter().map(|f| change.apply(f, budget)).chain(extra.map(Ok));
        let filtration =
            Filtration::new(&Ideal::new(&ring, relations.collect::<Result<_, _>>()?), weights, budget)?;
        let graded =
            QuotientRing::new(&ring, filtration.initial_ideal(), budget).map_err(|error| match error {
                BasisError::ZeroRing => {
                    BasisError::NotAValuation("the relations give 1 arbitrarily high values".into())
                }
                other => other,
            })?;
        let respects_degree = ambient.is_graded() && !matches!(change, ChangeOfVariables::Affine(_));
        Ok(Self {
            ambient,
            change,
            filtration,
            graded,
            respects_degree,
            ordering: None,
            assumptions: Vec::new(),
        })
    }

    /// On a quotient ring: refuses a zero divisor that can be found, and lists what is not proved.
    fn checked(mut self, budget: &Budget) -> Result<Self, BasisError> {
        if self.ambient.relations().is_empty() {
            return Ok(self);
        }
        let is_domain = is_proved_domain(&self.ambient, "ambient", budget)?;
        let is_graded_domain = is_proved_domain(&self.graded, "associated graded", budget)?;
        // With normal forms, each non-zero element has an initial form, so B is a domain if gr(B) is.
        if !(is_domain || (is_graded_domain && self.filtration.has_normal_forms())) {
            self.assumptions.push("the quotient ring is a domain".into());
        }
        if !is_graded_domain {
            self.assumptions
                .push("the associated graded ring is a domain, so that values add under products".into());
        }
        Ok(self)
    }

    fn in_own_variables(&self, f: &Poly<F>, budget: &Budget) -> Result<Poly<F>, Stop> {
        self.change.apply(&self.ambient.reduce(f.clone(), budget)?, budget)
    }
}

impl<F: Field> Valuation<F> for StandardValuation<F> {
    fn ambient(&self) -> &QuotientRing<F> {
        &self.ambient
    }

    fn associated_graded(&self) -> &QuotientRing<F> {
        &self.graded
    }

    #[inline(never)]
    fn initial_form(&self, f: &Poly<F>, budget: &Budget) -> Result<Option<InitialForm<F::Element>>, Stop> {
        self.filtration.initial_form(self.in_own_variables(f, budget)?, budget)
    }

    fn rank(&self) -> usize {
        self.filtration.weights().height()
    }

    fn respects_degree(&self) -> bool {
        self.respects_degree
    }

    #[inline(never)]
    fn expansion(&self, f: &Poly<F>, budget: &Budget) -> Result<Option<Vec<InitialForm<F::Element>>>, Stop> {
        self.filtration.parts(self.in_own_variables(f, budget)?, budget)
    }

    fn assumptions(&self) -> Vec<String> {
        self.assumptions.clone()
    }

    fn linear_weights(&self) -> Option<(Matrix<F::Element>, Vec<i32>)> {
        let ring = self.ambient.ring();
        let matrix = match &self.change {
            _ if self.rank() != 1 || !self.ambient.relations().is_empty() => return None,
            ChangeOfVariables::Padded(0) => Matrix::identity(ring.field(), ring.variable_count()),
            ChangeOfVariables::Linear(matrix, _) => matrix.clone(),
            _ => return None,
        };
        Some((matrix, self.filtration.weights().row(0).iter().map(|&w| w as i32).collect()))
    }

    fn ordering(&self) -> Option<&MonomialOrder> {
        self.ordering.as_ref()
    }
}
