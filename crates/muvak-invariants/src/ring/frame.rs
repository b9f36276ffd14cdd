//! Coordinates in which the invariants are sparse, and lie over a small field.
//!
//! If an abelian subgroup A is diagonal, only one monomial in about |A| occurs. If ζ ↦ ζᵏ maps the set of the
//! group's matrices to itself, it fixes their invariants, and every lift needs fewer reductions. Klein's coordinates
//! for the icosahedral group and for his quartic have both virtues, and this finds such coordinates.
//!
//! The coordinates are eigenvectors of A, which leaves their scales open. So one is chosen in each block, and the
//! others are its images under the normalizer of A or, where those do not suffice, components of its other images.
//! A few seeded choices of the images compete. None depends on the user's coordinates, and any would be correct.

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Reduction, Subfield};
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix, Random, Span};

use super::abelian::AbelianSubgroups;
use super::action::Action;
use super::symmetries::Symmetries;
use crate::group::subgroups::{Subgroup, orbit};
use crate::matrices::{convert, length};

/// So many abelian subgroups compete, each with so many choices of the images.
const SUBGROUPS: usize = 3;
const CHOICES: usize = 32;
/// So many choices of the same price are compared by their lengths.
const FINALISTS: usize = 6;
/// For each coordinate, so many elements of the normalizer are tried, and so many others.
const IMAGES: usize = 4;
/// Components are longer to write than images, and coordinates that are at hand need no way back.
const PRICE_OF_COMPONENTS: f64 = 2.5;
const PRICE_OF_CHANGE: f64 = 2.0;
/// Entries with more bits than this mark coordinates as awkward.
const SHORT_ENTRY: f64 = 3.0;

/// The matrix L of coordinates y = L·x that have the blocks of `action`, if some are much better than its own.
pub(super) fn better_coordinates(
    action: &Action,
    budget: &Budget,
) -> Result<Option<Matrix<Cyclotomic>>, Stop> {
    if action.is_monomial() {
        return Ok(None);
    }
    let (galois, subgroups) = (Galois::new(action, budget)?, AbelianSubgroups::new(action));
    let (mut best, mut least) = (None, own_price(action, &galois, budget)? / PRICE_OF_CHANGE);
    let mut rivals = 0;
    for subgroup in subgroups.large(budget)? {
        if rivals == SUBGROUPS || price(1, &subgroup) >= least {
            break;
        }
        let Some(frames) = Frames::new(action, &subgroups, &subgroup, budget)? else { continue };
        rivals += 1;
        if let Some((price, change)) = frames.cheapest(&galois, &subgroup, least, budget)? {
            (best, least) = (Some(change), price);
        }
    }
    Ok(best)
}

/// A larger field needs more reductions, and has longer numbers.
fn price(degree: usize, diagonal: &Subgroup) -> f64 {
    (degree as f64).powi(2) / diagonal.order() as f64
}

fn own_price(action: &Action, galois: &Galois, budget: &Budget) -> Result<f64, Stop> {
    let all: Vec<usize> = (0..action.group.dimension()).collect();
    let bits = action.matrices.iter().flat_map(Matrix::entries).map(|a| a.size().0).max().unwrap_or(0);
    let price = price(galois.degree(&action.linear_forms(&all)), &Symmetries::new(action, budget)?.diagonal);
    Ok(price * (bits as f64 / SHORT_ENTRY).max(1.0).powi(2))
}

/// Tells, modulo a prime, which automorphisms of the field map the group to itself.
struct Galois<'a> {
    field: &'a CyclotomicField,
    reduction: Reduction,
    generators: Vec<Matrix<Cyclotomic>>,
    /// A random row, and its orbit in the user's coordinates. A matrix that keeps it there lies in the group.
    start: Vec<u32>,
    orbit: Matrix<u32>,
}

impl<'a> Galois<'a> {
    fn new(action: &'a Action, budget: &Budget) -> Result<Self, Stop> {
        let (group, field, reduction) = (action.group, action.field(), action.reduced()?.reduction);
        let generators: Vec<_> =
            group.essential_generators().map(|s| convert(s, group.field(), field)).collect();
        let reduce = |s| reduction.apply_to_matrix(s).expect("the prime divides no denominator");
        let (matrices, mut random) = (generators.iter().map(reduce).collect::<Vec<_>>(), Random::new(0));
        let start: Vec<u32> = (0..group.dimension()).map(|_| random.unit(reduction.field())).collect();
        let orbit = orbit(group.cayley(), reduction.field(), &matrices, &start, budget)?;
        Ok(Self { field, reduction, generators, start, orbit })
    }

    /// How long the generators are to write, in the coordinates y = `change`·x.
    fn length(&self, change: &Matrix<Cyclotomic>) -> u64 {
        let inverse = change.inverse(self.field).expect("coordinates are independent");
        let adapt = |s| change.mul(self.field, s).mul(self.field, &inverse);
        length(&self.generators.iter().map(adapt).collect::<Vec<_>>())
    }

    /// The degree of the field of the invariants, in the coordinates y = `change`·x.
    fn degree(&self, change: &Matrix<Cyclotomic>) -> usize {
        let field = self.reduction.field();
        let inverse = self.reduction.apply_to_matrix(change).and_then(|matrix| matrix.inverse(field));
        let keeps_group = |k| {
            let conjugate = self.reduction.conjugate(k);
            let there = inverse.as_ref()?.mul(field, &conjugate.apply_to_matrix(change)?);
            let (start, back) = (there.combine_rows(field, &self.start), there.inverse(field)?);
            self.generators.iter().try_for_each(|s| {
                let image =
                    back.combine_rows(field, &conjugate.apply_to_matrix(s)?.combine_rows(field, &start));
                self.orbit.rows().any(|row| row[0] == image[0] && *row == image).then_some(())
            })
        };
        Subfield::guess(self.field, |k| keeps_group(k).is_some()).degree()
    }
}

/// The bases of eigenvectors of one abelian subgroup.
struct Frames<'a> {
    action: &'a Action<'a>,
    /// Elements of its normalizer. Those of low order bring the fewest roots of unity into the scales.
    normalizer: Vec<usize>,
    blocks: Vec<Eigenspaces>,
}

/// The common eigenspaces in one block. The first is a line.
struct Eigenspaces {
    spaces: Vec<Matrix<Cyclotomic>>,
    /// Some columns, and the matrix that takes a form's entries there to its coordinates in the bases of the spaces.
    columns: Vec<usize>,
    coordinates: Matrix<Cyclotomic>,
}

impl<'a> Frames<'a> {
    /// `None` unless each block has an eigenspace that is a line.
    fn new(
        action: &'a Action<'a>,
        subgroups: &AbelianSubgroups,
        subgroup: &Subgroup,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let mut blocks = Vec::new();
        for block in action.blocks() {
            match Eigenspaces::new(action.field(), subgroups.eigenspaces(subgroup, block, budget)?) {
                Some(spaces) => blocks.push(spaces),
                None => return Ok(None),
            }
        }
        Ok(Some(Self { action, normalizer: subgroups.plain_normalizers(subgroup), blocks }))
    }

    /// The cheapest of a few choices, with its price, if that is below `bound`. Among equals, the shortest is taken.
    fn cheapest(
        &self,
        galois: &Galois,
        subgroup: &Subgroup,
        bound: f64,
        budget: &Budget,
    ) -> Result<Option<(f64, Matrix<Cyclotomic>)>, Stop> {
        let (mut random, mut choices) = (Random::new(0), Vec::new());
        for _ in 0..CHOICES {
            budget.check()?;
            let Some((change, factor)) = self.choose(&galois.reduction, &mut random) else { continue };
            if factor * price(1, subgroup) >= bound {
                break;
            }
            let degree = galois.degree(&change);
            tracing::trace!(diagonal = subgroup.order(), degree, factor, "tried coordinates");
            if degree == 1 && factor == 1.0 {
                return Ok(Some((price(1, subgroup), change)));
            }
            choices.push((factor * price(degree, subgroup), change));
        }
        let least = choices.iter().map(|choice| choice.0).fold(bound, f64::min);
        let finalists =
            choices.into_iter().filter(|choice| choice.0 == least && least < bound).take(FINALISTS);
        Ok(finalists.min_by_key(|(_, change)| galois.length(change)))
    }

    /// One matrix L, and the factor in its price. All blocks use the same elements.
    fn choose(&self, reduction: &Reduction, random: &mut Random) -> Option<(Matrix<Cyclotomic>, f64)> {
        let (action, field, n) = (self.action, self.action.field(), self.action.group.dimension());
        let (seed, mut factor) = (random.word(), 1.0);
        let mut change = Matrix::identity(field, n);
        for (places, eigenspaces) in action.blocks().iter().zip(&self.blocks) {
            let (mut random, first) = (Random::new(seed), eigenspaces.spaces[0].row(0));
            let mut frame = Frame { reduction, rows: Vec::new(), span: Span::new(n) };
            frame.offer(first.to_vec());
            let mut movers = Vec::new();
            for _ in 0..IMAGES * places.len() {
                if frame.rows.len() < places.len() && !self.normalizer.is_empty() {
                    movers.push(action.element(self.normalizer[random.below(self.normalizer.len())]));
                    frame.close(field, &movers[movers.len() - 1], places.len());
                }
            }
            for _ in 0..IMAGES * places.len() {
                if frame.rows.len() < places.len() {
                    factor = PRICE_OF_COMPONENTS;
                    let image = action.element(random.below(action.group.order())).combine_rows(field, first);
                    for component in eigenspaces.components(field, &image, random.below(2) == 0) {
                        if frame.offer(component) {
                            movers.iter().for_each(|g| frame.close(field, g, places.len()));
                        }
                    }
                }
            }
            if frame.rows.len() < places.len() {
                return None;
            }
            places.iter().zip(frame.rows).for_each(|(&i, row)| change.row_mut(i).clone_from_slice(&row));
        }
        Some((change, factor))
    }
}

impl Eigenspaces {
    fn new(field: &CyclotomicField, mut spaces: Vec<Matrix<Cyclotomic>>) -> Option<Self> {
        spaces.sort_by_key(Matrix::height);
        if spaces[0].height() > 1 {
            return None;
        }
        spaces[0] = shortest_multiple(field, &spaces[0]);
        let basis = Matrix::from_rows(spaces[0].width(), spaces.iter().flat_map(Matrix::rows));
        let columns = basis.echelon(field).pivots().to_vec();
        Some(Self { coordinates: basis.select_columns(&columns).inverse(field)?, spaces, columns })
    }

    /// The components of a form in the eigenspaces. If `is_relative`, it is scaled to have the first vector as one.
    fn components(
        &self,
        field: &CyclotomicField,
        form: &[Cyclotomic],
        is_relative: bool,
    ) -> Vec<Vec<Cyclotomic>> {
        let entries: Vec<_> = self.columns.iter().map(|&j| form[j].clone()).collect();
        let mut coordinates = self.coordinates.combine_rows(field, &entries);
        if let Some(scale) = is_relative.then(|| field.inverse(&coordinates[0])).flatten() {
            coordinates.iter_mut().for_each(|a| *a = field.mul(a, &scale));
        }
        let mut rest = coordinates.into_iter();
        let component = |space: &Matrix<Cyclotomic>| {
            space.combine_rows(field, &rest.by_ref().take(space.height()).collect::<Vec<_>>())
        };
        self.spaces.iter().map(component).collect()
    }
}

/// The shortest of the integral multiples of a row that have a rational entry.
fn shortest_multiple(field: &CyclotomicField, row: &Matrix<Cyclotomic>) -> Matrix<Cyclotomic> {
    let multiple = |j: usize| {
        let factor = field.normalizer(&[&row.entries()[j..], &row.entries()[..j]].concat());
        row.map(|a| field.mul(a, &factor))
    };
    let places = (0..row.width()).filter(|&j| !field.is_zero(&row[(0, j)]));
    places.map(multiple).min_by_key(|row| length(std::slice::from_ref(row))).expect("an eigenvector is not 0")
}

/// Linear forms that are independent, since they are modulo a prime.
struct Frame<'a> {
    reduction: &'a Reduction,
    rows: Vec<Vec<Cyclotomic>>,
    span: Span<u32>,
}

impl Frame<'_> {
    fn offer(&mut self, row: Vec<Cyclotomic>) -> bool {
        let image: Option<Vec<u32>> = row.iter().map(|a| self.reduction.apply(a)).collect();
        let is_new = image.is_some_and(|image| self.span.insert(self.reduction.field(), &image));
        self.rows.extend(is_new.then_some(row));
        is_new
    }

    /// Adds the images of the rows under the powers of `element`, until there are `size` rows.
    fn close(&mut self, field: &CyclotomicField, element: &Matrix<Cyclotomic>, size: usize) {
        let mut next = 0;
        while next < self.rows.len() && self.rows.len() < size {
            self.offer(element.combine_rows(field, &self.rows[next]));
            next += 1;
        }
    }
}
