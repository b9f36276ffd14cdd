//! Maps Xⱼ ↦ fⱼ ⊗ δⱼ into C ⊗ KΔ, with their kernels and preimages by elimination.

use muvak_budget::{Budget, Stop};
use muvak_field::{Field, Matrix};
use muvak_groebner::{Ideal, MonomialOrder, StandardBasis, kernel};
use muvak_poly::{AbelianGroup, Degree, Grading, Polynomial, PolynomialRing, RingMap};

use crate::error::overflow;
use crate::quotient::whole_basis;
use crate::{Poly, QuotientRing};

/// C ⊗ KΔ, or as much of it as some degrees need.
struct Tensor<F: Field> {
    ring: PolynomialRing<F>,
    relations: Vec<Poly<F>>,
    /// Each variable after those of C is a generator of Δ or its inverse: a coordinate and a sign.
    generators: Vec<(usize, i64)>,
}

impl<F: Field> Tensor<F> {
    fn new(base: &QuotientRing<F>, grading: &Grading) -> Self {
        let (n, moduli) = (base.ring().variable_count(), grading.group().moduli());
        let occurs = |&(i, sign): &(usize, i64)| grading.degrees().iter().any(|degree| degree[i] * sign > 0);
        let generators: Vec<_> = (0..moduli.len()).flat_map(|i| [(i, 1), (i, -1)]).filter(occurs).collect();
        let ring = PolynomialRing::numbered(base.ring().field().clone(), 'y', n + generators.len());
        let mut relations: Vec<_> = base.relations().iter().map(|f| f.pad(0, generators.len())).collect();
        for (k, &(i, _)) in generators.iter().enumerate() {
            let mut unit = vec![0; ring.variable_count()];
            unit[n + k] = moduli[i] as u32;
            if k > 0 && generators[k - 1].0 == i {
                unit[n + k - 1..=n + k].fill(1);
            }
            relations.push(ring.sub(&ring.monomial(&unit), &ring.one()));
        }
        Self { ring, relations, generators }
    }

    /// f ⊗ δ. A part of δ that has no variable is left out.
    fn element(&self, f: &Poly<F>, degree: &[i64], budget: &Budget) -> Result<Poly<F>, Stop> {
        let powers = self.generators.iter().map(|&(i, sign)| u32::try_from((degree[i] * sign).max(0)));
        let exponents: Result<Vec<_>, _> =
            std::iter::repeat_n(Ok(0), f.variable_count()).chain(powers).collect();
        let monomial = self.ring.monomial(&exponents.map_err(|_| Stop::Overflow)?);
        self.ring.mul_within(&f.pad(0, self.generators.len()), &monomial, budget)
    }

    fn elements(&self, images: &[Poly<F>], grading: &Grading, budget: &Budget) -> Result<Vec<Poly<F>>, Stop> {
        images.iter().zip(grading.degrees()).map(|(f, degree)| self.element(f, degree, budget)).collect()
    }
}

/// The coordinates of a grading in which some of the relations are not homogeneous, and the grading by those alone.
fn hidden_part<E: Clone>(
    relations: &[Polynomial<E>],
    grading: &Grading,
) -> Result<(Vec<usize>, Grading), Stop> {
    let moduli = grading.group().moduli();
    let is_mixed = |f: &Polynomial<E>, i: usize| {
        let first = grading.degree_of_monomial(f.exponents(0))[i];
        f.terms().any(|(exponents, _)| grading.degree_of_monomial(exponents)[i] != first)
    };
    let hidden: Vec<usize> =
        (0..moduli.len()).filter(|&i| relations.iter().any(|f| is_mixed(f, i))).collect();
    let group = AbelianGroup::new(hidden.iter().map(|&i| moduli[i])).map_err(overflow)?;
    let degrees =
        grading.degrees().iter().map(|degree| hidden.iter().map(|&i| degree[i]).collect::<Vec<_>>());
    let coarse = Grading::new(group, degrees).map_err(overflow)?;
    Ok((hidden, coarse))
}

/// Homogeneous generators of the largest homogeneous ideal in the kernel of Xⱼ ↦ `images`.
///
/// The group ring is costly, so it gets only the coordinates for which the plain kernel is not homogeneous.
pub(crate) fn homogeneous_kernel<F: Field>(
    base: &QuotientRing<F>,
    images: &[Poly<F>],
    grading: &Grading,
    budget: &Budget,
) -> Result<Vec<Poly<F>>, Stop> {
    let mut ideal = kernel(&RingMap::new(base.ring(), images.to_vec()), base.relations(), budget)?;
    let (hidden, coarse) = hidden_part(ideal.generators(), grading)?;
    if !hidden.is_empty() {
        let tensor = Tensor::new(base, &coarse);
        let map = RingMap::new(&tensor.ring, tensor.elements(images, &coarse, budget)?);
        ideal = kernel(&map, &tensor.relations, budget)?;
    }
    Ok(ideal.generators().iter().flat_map(|f| grading.homogeneous_parts(f)).map(|(_, part)| part).collect())
}

/// The ideal of the graph of Xⱼ ↦ fⱼ ⊗ δⱼ, modulo which an element of the image is a polynomial in the Xⱼ.
pub(crate) struct Graph<F: Field> {
    tensor: Tensor<F>,
    /// The coordinates of Δ that the tensor product has. In the others, the plain kernel is homogeneous.
    hidden: Vec<usize>,
    grading: Grading,
    basis: StandardBasis<F>,
}

impl<F: Field> Graph<F> {
    pub(crate) fn new(
        base: &QuotientRing<F>,
        images: &[Poly<F>],
        grading: Grading,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (tensor, basis) = Self::eliminated(base, images, &Grading::trivial(images.len()), budget)?;
        let plain = Self { tensor, hidden: Vec::new(), grading, basis };
        let relations: Vec<_> = plain.basis.elements().iter().filter_map(|f| plain.in_symbols(f)).collect();
        let (hidden, coarse) = hidden_part(&relations, &plain.grading)?;
        if hidden.is_empty() {
            return Ok(plain);
        }
        let (tensor, basis) = Self::eliminated(base, images, &coarse, budget)?;
        Ok(Self { tensor, hidden, basis, ..plain })
    }

    fn eliminated(
        base: &QuotientRing<F>,
        images: &[Poly<F>],
        grading: &Grading,
        budget: &Budget,
    ) -> Result<(Tensor<F>, StandardBasis<F>), Stop> {
        let tensor = Tensor::new(base, grading);
        let (n, k) = (tensor.ring.variable_count(), images.len());
        let ring = PolynomialRing::numbered(base.ring().field().clone(), 'y', n + k);
        let images = tensor.elements(images, grading, budget)?;
        let graph = images.iter().enumerate().map(|(j, f)| ring.sub(&f.pad(0, k), &ring.variable(n + j)));
        let ideal = Ideal::new(&ring, graph.chain(tensor.relations.iter().map(|f| f.pad(0, k))).collect());
        let order = MonomialOrder::weighted(&Matrix::from_fn(1, n + k, |_, j| i64::from(j < n)));
        Ok((tensor, whole_basis(&ideal, &order, budget)?))
    }

    /// `f` as a polynomial in the Xⱼ, if it has no other variable.
    fn in_symbols(&self, f: &Poly<F>) -> Option<Poly<F>> {
        let (n, k) = (self.tensor.ring.variable_count(), self.grading.degrees().len());
        let symbols = PolynomialRing::numbered(self.tensor.ring.field().clone(), 'X', k);
        let is_free = f.terms().all(|(exponents, _)| exponents[..n].iter().all(|&e| e == 0));
        is_free.then(|| symbols.sum_of_terms(f.terms().map(|(exponents, c)| (&exponents[n..], c.clone()))))
    }

    /// A polynomial of this degree in the Xⱼ that gives `f`, which is not 0.
    pub(crate) fn preimage(
        &self,
        f: &Poly<F>,
        degree: &Degree,
        budget: &Budget,
    ) -> Result<Option<Poly<F>>, Stop> {
        let coarse: Vec<i64> = self.hidden.iter().map(|&i| degree[i]).collect();
        let element = self.tensor.element(f, &coarse, budget)?.pad(0, self.grading.degrees().len());
        let h = self.in_symbols(&self.basis.normal_form(&element, budget)?);
        Ok(h.filter(|h| {
            !h.is_zero() && h.terms().all(|(e, _)| self.grading.degree_of_monomial(e) == *degree)
        }))
    }
}
