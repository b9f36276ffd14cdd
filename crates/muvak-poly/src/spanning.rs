//! Bases of the graded pieces of a subalgebra, made of products of its generators.
//!
//! A piece is spanned by each generator times a basis of the piece below it. Those products are
//! tried in increasing order, and each is kept if it is independent of the smaller ones. How that is
//! decided, at points or exactly, is left to an [`Independence`].

use hashbrown::HashMap;
use muvak_budget::{Budget, Stop};
use muvak_field::Span;

use crate::{AbelianGroup, Degree, Grading, Monomial, Samples};

/// Points beyond a piece's dimension, so that a loss of rank by bad luck is out of the question in practice.
pub const SPARE_POINTS: usize = 2;

/// A way to tell whether a product enlarges a subspace of a graded piece.
pub trait Independence {
    /// A subspace of one piece.
    type Span;
    /// Why it could not tell.
    type Error: From<Stop>;

    /// The zero subspace of a piece, and a bound for the piece's dimension.
    ///
    /// # Errors
    /// As the implementation sees fit.
    fn start(&mut self, degree: &Degree) -> Result<(Self::Span, usize), Self::Error>;

    /// Adds a product, and says whether that enlarged `span`. Unless the product is 1, it comes with its `factors`.
    ///
    /// # Errors
    /// As the implementation sees fit.
    fn insert(
        &mut self,
        span: &mut Self::Span,
        product: &Monomial,
        factors: Option<Factors<'_, Self::Span>>,
    ) -> Result<bool, Self::Error>;
}

/// A product, as a generator times an element of the basis of a lower piece.
#[derive(Debug)]
#[non_exhaustive]
pub struct Factors<'a, S> {
    /// The generator's variable.
    pub generator: usize,
    /// The span of the lower piece.
    pub lower: &'a S,
    /// The cofactor's place in its basis.
    pub cofactor: usize,
}

/// The part of one piece that the generators span.
#[derive(Debug)]
pub struct ProductBasis<S> {
    monomials: Vec<Monomial>,
    span: S,
    bound: usize,
    /// For each generator, how much of the basis below it has been multiplied.
    used: Vec<usize>,
}

impl<S> ProductBasis<S> {
    /// The basis.
    pub fn monomials(&self) -> &[Monomial] {
        &self.monomials
    }

    /// Its span.
    pub fn span(&self) -> &S {
        &self.span
    }

    /// The bound for the dimension that [`Independence::start`] gave.
    pub fn bound(&self) -> usize {
        self.bound
    }

    /// Whether the basis has reached that bound.
    pub fn is_full(&self) -> bool {
        self.monomials.len() == self.bound
    }
}

/// The pieces of a subalgebra. They are computed on demand, and brought up to date when generators have joined.
///
/// The first coordinate of a degree, its *weight*, is positive on each generator.
#[derive(Debug)]
pub struct ProductBases<S> {
    group: AbelianGroup,
    generators: Vec<(usize, Degree)>,
    pieces: HashMap<Degree, ProductBasis<S>>,
    top_weight: i64,
    /// Whether the bases are the standard monomials for the ordering of [`Monomial`], so that each
    /// divisor of a basis element is one too. It ends when a generator joins below a known piece.
    is_standard: bool,
}

impl<S> ProductBases<S> {
    /// The ground field.
    pub fn new(group: &AbelianGroup) -> Self {
        Self {
            group: group.clone(),
            generators: Vec::new(),
            pieces: HashMap::new(),
            top_weight: 0,
            is_standard: true,
        }
    }

    /// The algebra of all variables of the grading.
    pub fn over(grading: &Grading) -> Self {
        Self {
            generators: grading.degrees().iter().cloned().enumerate().collect(),
            ..Self::new(grading.group())
        }
    }

    /// Lets a variable join the generators.
    pub fn push_generator(&mut self, variable: usize, degree: Degree) {
        let is_last = self.generators.last().is_none_or(|&(last, _)| last < variable);
        self.is_standard &= is_last && degree[0] >= self.top_weight;
        self.generators.push((variable, degree));
    }

    /// The piece of this degree, or `None` if it is known to be 0.
    ///
    /// # Errors
    /// If the budget runs out, or `test` fails.
    pub fn piece<T: Independence<Span = S>>(
        &mut self,
        test: &mut T,
        degree: &Degree,
        budget: &Budget,
    ) -> Result<Option<&ProductBasis<S>>, T::Error> {
        // The chain of pieces below can be as long as the weight, so it has a stack of its own.
        let mut stack = Vec::from_iter(self.stale_from(test, degree)?.map(|next| (degree.clone(), next)));
        while let Some((degree, next)) = stack.last_mut() {
            if *next == self.generators.len() || self.pieces[&*degree].is_full() {
                let done = *next;
                self.pieces.entry(degree.clone()).and_modify(|piece| piece.finish(done));
                stack.pop();
                continue;
            }
            let lower = self.group.sub(degree, &self.generators[*next].1);
            if let Some(start) = self.stale_from(test, &lower)? {
                budget.check()?;
                stack.push((lower, start));
            } else {
                self.multiply(test, degree, &lower, *next, budget)?;
                *next += 1;
            }
        }
        Ok(self.pieces.get(degree))
    }

    /// Begins the piece if it is new, and gives the first generator that may have something to add to it.
    fn stale_from<T: Independence<Span = S>>(
        &mut self,
        test: &mut T,
        degree: &Degree,
    ) -> Result<Option<usize>, T::Error> {
        if let Some(piece) = self.pieces.get(degree) {
            let is_stale = !piece.is_full() && piece.used.len() < self.generators.len();
            return Ok(is_stale.then_some(if self.is_standard { piece.used.len() } else { 0 }));
        }
        let is_constant = degree.iter().all(|&a| a == 0);
        if degree[0] <= 0 && !is_constant {
            return Ok(None);
        }
        let (span, bound) = test.start(degree)?;
        if bound == 0 {
            return Ok(None);
        }
        let mut piece = ProductBasis { monomials: Vec::new(), span, bound, used: Vec::new() };
        if is_constant {
            let one = Monomial::default();
            piece.monomials.extend(test.insert(&mut piece.span, &one, None)?.then_some(one));
            piece.bound = piece.monomials.len();
        }
        self.top_weight = self.top_weight.max(degree[0]);
        self.pieces.insert(degree.clone(), piece);
        Ok((!is_constant).then_some(0))
    }

    /// Multiplies what is new in the piece `lower` by the generator at `position`.
    fn multiply<T: Independence<Span = S>>(
        &mut self,
        test: &mut T,
        degree: &Degree,
        lower: &Degree,
        position: usize,
        budget: &Budget,
    ) -> Result<(), T::Error> {
        let Some(below) = self.pieces.get(lower) else { return Ok(()) };
        let (generator, own) = (self.generators[position].0, &self.pieces[degree]);
        let fresh = below.monomials.iter().enumerate().skip(own.used.get(position).copied().unwrap_or(0));
        let products = fresh.filter(|(_, m)| !self.is_standard || m.factors().all(|(j, _)| j >= generator));
        let products = products.map(|(k, m)| (k, m.times_variable(generator)));
        let products: Vec<_> = products.filter(|(_, m)| !self.has_dependent_divisor(m, degree)).collect();
        let is_standard = self.is_standard;
        let [Some(piece), Some(below)] = self.pieces.get_disjoint_mut([degree, lower]) else { return Ok(()) };
        for (cofactor, product) in products {
            if !piece.is_full() && (is_standard || !piece.monomials.contains(&product)) {
                budget.check()?;
                let factors = Factors { generator, lower: &below.span, cofactor };
                piece
                    .monomials
                    .extend(test.insert(&mut piece.span, &product, Some(factors))?.then_some(product));
            }
        }
        piece.used.resize(piece.used.len().max(position + 1), 0);
        piece.used[position] = below.monomials.len();
        Ok(())
    }

    /// Whether the pieces at hand show that a monomial of this degree is not standard, which spares trying it.
    fn has_dependent_divisor(&self, monomial: &Monomial, degree: &Degree) -> bool {
        let is_dependent = |(j, e): (usize, u32)| {
            let (_, step) = &self.generators[self.generators.partition_point(|&(other, _)| other < j)];
            let piece = self.pieces.get(&self.group.sub(degree, step));
            let piece = piece.filter(|piece| piece.is_full() || piece.used.len() == self.generators.len());
            piece.is_some_and(|piece| {
                piece.monomials.binary_search(&monomial.with_exponent(j, e - 1)).is_err()
            })
        };
        self.is_standard && monomial.factors().skip(1).any(is_dependent)
    }
}

impl<S> ProductBasis<S> {
    /// Notes that so many generators have had their turn.
    fn finish(&mut self, generators: usize) {
        if self.is_full() { self.used = Vec::new() } else { self.used.resize(generators, 0) }
    }
}

/// Independence at points modulo a prime, in an algebra whose pieces have a known `dimension`.
///
/// Points can only lose rank. Once a piece is full they have lost none, so each product that was
/// turned down is truly dependent modulo the prime.
#[derive(Debug)]
pub struct AtPoints<'a, D> {
    samples: &'a Samples,
    dimension: D,
}

impl<'a, D> AtPoints<'a, D> {
    /// For generators with these values. `dimension` is asked only about degrees of positive weight.
    pub fn new<E>(samples: &'a Samples, dimension: D) -> Self
    where
        D: FnMut(&Degree) -> Result<usize, E>,
    {
        Self { samples, dimension }
    }
}

impl<E: From<Stop>, D: FnMut(&Degree) -> Result<usize, E>> Independence for AtPoints<'_, D> {
    /// The span of the products' values at so many points.
    type Span = (Span<u32>, usize);
    type Error = E;

    fn start(&mut self, degree: &Degree) -> Result<(Self::Span, usize), E> {
        let dimension = if degree[0] == 0 { 1 } else { (self.dimension)(degree)? };
        let points = dimension.checked_add(SPARE_POINTS).ok_or(Stop::Overflow)?;
        Ok(((Span::new(points), points), dimension))
    }

    fn insert(
        &mut self,
        (span, points): &mut Self::Span,
        product: &Monomial,
        _: Option<Factors<'_, Self::Span>>,
    ) -> Result<bool, E> {
        Ok(span.insert(self.samples.field(), self.samples.evaluate([product], *points).row(0)))
    }
}

/// Pieces that are spanned [`AtPoints`].
pub type SampledBases = ProductBases<(Span<u32>, usize)>;

#[cfg(test)]
mod tests {
    use muvak_field::{PrimeField, Random};
    use quickcheck::{Gen, QuickCheck};

    use super::*;
    use crate::{Points, PolynomialRing};

    /// Generators join in any order, with pieces asked for in between. The plain way lists every monomial.
    fn dimensions_agree_with_all_monomials(seed: u64) -> bool {
        let (field, mut random, budget) =
            (PrimeField::new(1_000_003).unwrap(), Random::new(seed), Budget::unlimited());
        let (ring, group) = (PolynomialRing::numbered(field, 'x', 2), AbelianGroup::free(1));
        let mut form = |_| {
            let degree = 1 + random.below(3) as u32;
            let exponents = [0, 1].map(|_| random.below(degree as usize + 1) as u32);
            ring.sum_of_terms(exponents.map(|e| ([e, degree - e], 1)))
        };
        let samples = Samples::new(Points::new(field, seed), (0..4).map(&mut form).collect());
        let degree = |d: usize| group.element(&[d as i64]).unwrap();
        let weights: Vec<i64> = samples.polynomials().iter().map(|f| f.degree() as i64).collect();
        let mut test = AtPoints::new(&samples, |d: &Degree| Ok::<_, Stop>(d[0] as usize + 1));
        let (mut bases, mut products) = (ProductBases::new(&group), vec![Monomial::default()]);
        let order = if seed.is_multiple_of(2) { [0, 1, 2, 3] } else { [2, 0, 3, 1] };
        order.into_iter().all(|j| {
            bases.push_generator(j, degree(weights[j] as usize));
            products = products.iter().flat_map(|m| (0..7).map(|e| m.with_exponent(j, e))).collect();
            let d = 1 + random.below(6);
            let plain = samples.evaluate(products.iter().filter(|m| m.weight(&weights) == d as i64), d + 3);
            bases.piece(&mut test, &degree(d), &budget).unwrap().unwrap().monomials().len()
                == plain.rank(&field)
        })
    }

    #[test]
    fn bases_span_what_the_generators_so_far_do() {
        let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(1000, 5)).tests(200);
        check.quickcheck(dimensions_agree_with_all_monomials as fn(u64) -> bool);
    }
}
