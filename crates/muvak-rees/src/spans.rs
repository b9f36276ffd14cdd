//! The graded pieces of the subalgebra that some of the sampled polynomials generate.

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::Span;
use muvak_poly::{Degree, Grading, Monomial, Samples};

/// Points beyond a piece's dimension, so that a loss of rank by bad luck is out of the question in practice.
pub(crate) const SPARE_POINTS: usize = 2;

/// A sum of monomials in the generators.
pub(crate) type Terms = Vec<(Monomial, u32)>;

struct Piece {
    /// The dimension of the piece of the whole algebra.
    dimension: usize,
    basis: Vec<Monomial>,
    span: Span<u32>,
    /// For each active generator, how many basis elements of the piece below it have been multiplied.
    used: Vec<usize>,
}

/// Pieces are computed on demand, and brought up to date when generators have joined.
pub(crate) struct Spans<'a, D> {
    samples: &'a Samples,
    grading: &'a Grading,
    dimension: D,
    active: Vec<usize>,
    pieces: HashMap<Degree, Piece>,
    budget: &'a Budget,
}

impl<'a, E: From<Stop>, D: FnMut(&Degree) -> Result<usize, E>> Spans<'a, D> {
    /// `dimension` is asked once about each degree of positive weight that is reached.
    pub(crate) fn new(samples: &'a Samples, grading: &'a Grading, dimension: D, budget: &'a Budget) -> Self {
        let one =
            Piece { dimension: 1, basis: vec![Monomial::default()], span: Span::new(0), used: Vec::new() };
        Self {
            samples,
            grading,
            dimension,
            active: Vec::new(),
            pieces: [(grading.group().zero(), one)].into(),
            budget,
        }
    }

    pub(crate) fn with_all_generators(self) -> Self {
        Self { active: (0..self.grading.degrees().len()).collect(), ..self }
    }

    pub(crate) fn activate(&mut self, generator: usize) {
        self.active.push(generator);
    }

    /// Monomials that are a basis of the whole algebra's piece, if the subalgebra fills it.
    pub(crate) fn full_basis(&mut self, degree: &Degree) -> Result<Option<&[Monomial]>, E> {
        self.update(degree)?;
        Ok(self
            .pieces
            .get(degree)
            .filter(|piece| piece.basis.len() == piece.dimension)
            .map(|piece| &piece.basis[..]))
    }

    /// Whether a homogeneous sum of terms lies in the subalgebra, as far as the points can tell.
    pub(crate) fn contains(&mut self, terms: &[(Monomial, u32)]) -> Result<bool, E> {
        let degree = self.grading.degree_of_product(&terms[0].0);
        self.update(&degree)?;
        let (piece, field) = (&self.pieces[&degree], self.samples.field());
        let values = || {
            let values = self.samples.evaluate(terms.iter().map(|(m, _)| m), piece.dimension + SPARE_POINTS);
            values.combine_rows(field, &terms.iter().map(|&(_, c)| c).collect::<Vec<_>>())
        };
        Ok(piece.basis.len() == piece.dimension || piece.span.contains(field, &values()))
    }

    /// Elements a₀, …, aₑ of the subalgebra with Σ aₖ·X^(k·step) = 0 in this degree, for a generator X, as far
    /// as the points can tell. Here aₑ is not 0, and e is as small as can be, and at most `most`.
    pub(crate) fn equation(
        &mut self,
        degree: &Degree,
        generator: usize,
        step: u32,
        most: u32,
    ) -> Result<Option<Vec<Terms>>, E> {
        let mut columns: Vec<(u32, Monomial)> = Vec::new();
        for k in 0..=most {
            let lower = self.grading.group().add_multiple(
                degree,
                -i64::from(k * step),
                &self.grading.degrees()[generator],
            );
            if lower[0] < 0 {
                break;
            }
            self.update(&lower)?;
            columns.extend(
                self.pieces.get(&lower).into_iter().flat_map(|piece| &piece.basis).map(|m| (k, m.clone())),
            );
        }
        let products: Vec<_> = columns.iter().map(|(k, m)| m.with_exponent(generator, k * step)).collect();
        let (values, field) = (
            self.samples.evaluate(&products, self.pieces[degree].dimension + SPARE_POINTS),
            self.samples.field(),
        );
        let kernel = values.transpose().echelon_within(field, self.budget)?.kernel(field);
        Ok(kernel.rows().next().map(|row| {
            let mut coefficients: Vec<Terms> = Vec::new();
            for ((k, monomial), &c) in columns.into_iter().zip(row).filter(|(_, c)| **c != 0) {
                coefficients.resize(k as usize + 1, Vec::new());
                coefficients[k as usize].push((monomial, c));
            }
            coefficients
        }))
    }

    /// Works with a stack of its own, since the chain of pieces below can be as long as the weight.
    fn update(&mut self, degree: &Degree) -> Result<(), E> {
        let mut stack = vec![(degree.clone(), 0)];
        while let Some((degree, next)) = stack.last_mut() {
            self.budget.check()?;
            if self.is_current(degree)? {
                stack.pop();
                continue;
            }
            if *next == self.active.len() {
                self.pieces.get_mut(degree).expect("the piece exists").used.resize(*next, 0);
                stack.pop();
                continue;
            }
            let lower = self.grading.group().sub(degree, &self.grading.degrees()[self.active[*next]]);
            if self.is_current(&lower)? {
                self.absorb(degree, &lower, *next);
                *next += 1;
            } else {
                stack.push((lower, 0));
            }
        }
        Ok(())
    }

    fn is_current(&mut self, degree: &Degree) -> Result<bool, E> {
        if degree[0] <= 0 {
            return Ok(true);
        }
        let piece = match self.pieces.entry_ref(degree) {
            hashbrown::hash_map::EntryRef::Occupied(known) => known.into_mut(),
            hashbrown::hash_map::EntryRef::Vacant(place) => {
                let dimension = (self.dimension)(degree)?;
                let span = Span::new(dimension + SPARE_POINTS);
                place.insert_with_key(
                    degree.clone(),
                    Piece { dimension, basis: Vec::new(), span, used: Vec::new() },
                )
            }
        };
        Ok(piece.basis.len() == piece.dimension || piece.used.len() == self.active.len())
    }

    /// Multiplies what is new in the piece `lower` by the active generator at `position`.
    fn absorb(&mut self, degree: &Degree, lower: &Degree, position: usize) {
        let [Some(piece), Some(lower)] = self.pieces.get_disjoint_mut([degree, lower]) else { return };
        for cofactor in &lower.basis[piece.used.get(position).copied().unwrap_or(0)..] {
            let product = cofactor.times_variable(self.active[position]);
            if piece.basis.len() < piece.dimension && !piece.basis.contains(&product) {
                let values = self.samples.evaluate([&product], piece.dimension + SPARE_POINTS);
                piece.basis.extend(piece.span.insert(self.samples.field(), values.row(0)).then_some(product));
            }
        }
        if piece.used.len() <= position {
            piece.used.resize(position + 1, 0);
        }
        piece.used[position] = lower.basis.len();
    }
}
