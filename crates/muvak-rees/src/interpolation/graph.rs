//! Kernels onto an algebra whose Hilbert series is unknown.
//!
//! The graph ideal (Xⱼ − fⱼ(x)) of K\[X, x\] has the Hilbert series of K\[x\], and its relations free
//! of x are the kernel J₀. The largest ideal in J₀ that is homogeneous for a given grading is the
//! kernel of Xⱼ ↦ fⱼ ⊗ degree, and mostly J₀ itself. If not, call a degree *hidden* if it is the quotient of two monomials that no
//! grading of K\[x\] tells apart. Hidden degrees of infinite order become extra variables. The others
//! form a finite group T, and a second interpolation finds the kernel into the sum of |T| copies of K\[X\]/J₀.

use hashbrown::HashSet;
use muvak_budget::{Budget, Stop};
use muvak_field::{Matrix, lattice};
use muvak_poly::{AbelianGroup, Degree, Grading, GradingError, Polynomial, PolynomialRing, Samples};

use super::basis::{InterpolatedBasis, Relation};
use super::engine::Engine;
use super::error::InterpolationError;
use super::layout::Layout;
use super::order::PieceOrder;
use super::target::Target;

pub(super) fn kernel(
    samples: &Samples,
    grading: &Grading,
    budget: &Budget,
) -> Result<InterpolatedBasis, InterpolationError> {
    let forms = samples.polynomials();
    assert!(
        forms.iter().all(|f| f.is_homogeneous() && !f.is_constant()),
        "the images are forms of positive degree"
    );
    let Some(first) = forms.first() else { return Ok(with_relations(grading, Vec::new())) };
    let ring = PolynomialRing::numbered(*samples.field(), 'x', first.variable_count());
    let ambient = finest_grading(forms, ring.variable_count()).map_err(overflow)?;
    let visible = forms.iter().map(|f| ambient.degree_of_monomial(f.exponents(0)));
    let visible = Grading::new(ambient.group().clone(), visible).map_err(overflow)?;
    let both = visible.times(grading);

    let plain = with_relations(&visible, eliminate(samples, &ring, &ambient, &visible, budget)?);
    if let Some(relations) = plain.relations.iter().map(|relation| within_piece(relation, grading)).collect()
    {
        return Ok(with_relations(grading, relations));
    }
    let hidden = hidden_degrees(&visible, &both)?;
    let is_infinite = |&i: &usize| {
        grading.group().moduli()[i] == 0 && hidden.iter().any(|d| d[visible.group().moduli().len() + i] != 0)
    };
    if let Some(coordinate) = (0..grading.group().moduli().len()).find(is_infinite) {
        return kernel(&with_extra_variable(samples, grading, coordinate)?, grading, budget);
    }
    let components = generated_subgroup(both.group(), &hidden, budget)?;
    let layout = Layout { components, ..Layout::new(both, Vec::new()) };
    let graded =
        Engine::new(samples, layout, &PieceOrder::default(), Target::Copies(&plain), None, budget).run()?;
    Ok(with_relations(grading, graded.relations))
}

/// The relation among the monomials of its own degree alone, if it is homogeneous.
fn within_piece(relation: &Relation, grading: &Grading) -> Option<Relation> {
    let degree = grading.degree_of_product(&relation.leading);
    let terms = relation.basis.iter().zip(&relation.coefficients);
    let (own, others): (Vec<_>, Vec<_>) = terms.partition(|(m, _)| grading.degree_of_product(m) == degree);
    if others.is_empty() {
        return Some(relation.clone());
    }
    let (basis, coefficients) = own.into_iter().map(|(m, &c)| (m.clone(), c)).unzip::<_, _, Vec<_>, _>();
    others.iter().all(|(_, c)| **c == 0).then(|| Relation {
        basis: basis.into(),
        coefficients,
        ..relation.clone()
    })
}

fn overflow(_: GradingError) -> Stop {
    Stop::Overflow
}

fn with_relations(grading: &Grading, mut relations: Vec<Relation>) -> InterpolatedBasis {
    relations.sort_by_cached_key(|relation| grading.degree_of_product(&relation.leading));
    let leading = relations.iter().map(|relation| relation.leading.clone()).collect();
    InterpolatedBasis::new(
        Layout::new(grading.clone(), Vec::new()),
        &PieceOrder::default(),
        relations,
        leading,
    )
}

/// The relations free of x in the graph ideal.
fn eliminate(
    samples: &Samples,
    ring: &PolynomialRing<muvak_field::PrimeField>,
    ambient: &Grading,
    visible: &Grading,
    budget: &Budget,
) -> Result<Vec<Relation>, InterpolationError> {
    let (k, n) = (visible.degrees().len(), ring.variable_count());
    let images = samples.polynomials().iter().cloned().chain((0..n).map(|i| ring.variable(i)));
    let graph = Samples::new(samples.points().clone(), images.collect());
    let grading = Grading::new(ambient.group().clone(), visible.degrees().iter().chain(ambient.degrees()))
        .map_err(overflow)?;
    let order = PieceOrder::default().then_lowest((0..k + n).map(|j| -i64::from(j >= k)).collect());
    let free = with_relations(ambient, Vec::new());
    let engine =
        Engine::new(&graph, Layout::new(grading, Vec::new()), &order, Target::Copies(&free), None, budget);
    Ok(engine.keeping(k).run()?.relations)
}

/// The total degree, and the finest grading of the variables for which all the forms are homogeneous.
fn finest_grading(forms: &[Polynomial<u32>], variables: usize) -> Result<Grading, GradingError> {
    let mut differences = HashSet::new();
    for f in forms {
        for (before, (after, _)) in f.terms().map(|(exponents, _)| exponents).zip(f.terms().skip(1)) {
            differences.insert(
                before.iter().zip(after).map(|(&a, &b)| i64::from(a) - i64::from(b)).collect::<Vec<_>>(),
            );
        }
    }
    let smith = lattice::smith(&lattice::hermite(&Matrix::from_rows(variables, differences))?)?;
    let factors: Vec<usize> = (0..variables).filter(|&i| smith.diagonal[i] != 1).collect();
    let group = AbelianGroup::new(factors.iter().map(|&i| smith.diagonal[i] as u64))?;
    let finest = Grading::new(group, smith.images.select_columns(&factors).rows())?;
    Ok(Grading::new(AbelianGroup::free(1), vec![[1]; variables])?.times(&finest))
}

/// Generators, as degrees for `both`, of the hidden degrees.
fn hidden_degrees(visible: &Grading, both: &Grading) -> Result<Vec<Degree>, Stop> {
    let (group, relations) = (both.group(), visible.relations().map_err(overflow)?);
    if relations.entries().iter().any(|a| a.unsigned_abs() >= 1 << 24) {
        return Err(Stop::Overflow);
    }
    let degree = |row: &[i64]| {
        row.iter().zip(both.degrees()).fold(group.zero(), |sum, (&e, d)| group.add_multiple(&sum, e, d))
    };
    Ok(relations.rows().map(degree).collect())
}

/// The elements of a finite subgroup, with 0 first.
fn generated_subgroup(
    group: &AbelianGroup,
    generators: &[Degree],
    budget: &Budget,
) -> Result<Vec<Degree>, Stop> {
    let mut elements = vec![group.zero()];
    let mut seen: HashSet<Degree> = elements.iter().cloned().collect();
    let mut next = 0;
    while let Some(element) = elements.get(next).cloned() {
        budget.check()?;
        elements
            .extend(generators.iter().map(|g| group.add(&element, g)).filter(|sum| seen.insert(sum.clone())));
        next += 1;
    }
    Ok(elements)
}

/// Multiplies each form by a power of a new variable that shows one coordinate of its degree.
fn with_extra_variable(samples: &Samples, grading: &Grading, coordinate: usize) -> Result<Samples, Stop> {
    let pairs =
        || samples.polynomials().iter().zip(grading.degrees()).map(|(f, degree)| (f, degree[coordinate]));
    // Adding a multiple of the total degree, which is visible already, makes the exponents natural numbers.
    let shift = pairs().map(|(f, d)| -d.div_euclid(f.degree() as i64)).max().unwrap_or(0);
    let twisted = pairs().map(|(f, d)| {
        let ring = PolynomialRing::numbered(*samples.field(), 'x', f.variable_count() + 1);
        let mut exponents = vec![0; ring.variable_count()];
        exponents[f.variable_count()] =
            u32::try_from(d + shift * f.degree() as i64).map_err(|_| Stop::Overflow)?;
        ring.mul_within(&f.pad(0, 1), &ring.monomial(&exponents), &Budget::unlimited())
    });
    Ok(Samples::new(samples.points().clone(), twisted.collect::<Result<_, _>>()?))
}
