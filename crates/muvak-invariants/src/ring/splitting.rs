//! Splitting the linear forms on V into subrepresentations.
//!
//! Linear forms are rows, on which g acts from the right. An eigenvector with a simple eigenvalue
//! lies in one irreducible summand, and its orbit spans that summand. A splitting that is not the
//! finest only makes the graded pieces larger.

use std::cmp::Reverse;

use muvak_budget::{Budget, Stop};
use muvak_field::modular::{Setback, first_lucky};
use muvak_field::number_theory::totient;
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix};
use num_integer::Integer;

use super::subspaces::{invariant_complement, refine, restrict, spin};
use crate::MatrixGroup;
use crate::matrices::{block, blocks_of_zero_pattern, convert, eigenspace, is_monomial, length, normalized};
use crate::roots::{Roots, exact_root};

/// How many equally promising eigenvectors compete to give the shortest matrices.
const RIVALS: usize = 6;

/// For each class, its weights on a subspace.
type Spectra = Vec<Vec<u32>>;

/// Coordinates y = L·x in which the group is block diagonal.
pub(super) struct Splitting {
    /// It holds L and the group's entries.
    pub(super) field: CyclotomicField,
    /// L, unless that is the identity.
    pub(super) change: Option<Matrix<Cyclotomic>>,
    /// The coordinates in each block.
    pub(super) blocks: Vec<Vec<usize>>,
    /// For each class, the weights on each block, in the places of that block.
    pub(super) spectra: Spectra,
}

impl Splitting {
    /// The splitting that keeps the user's coordinates.
    pub(super) fn by_zero_pattern(group: &MatrixGroup) -> Self {
        Self {
            field: group.field().clone(),
            change: None,
            blocks: blocks_of_zero_pattern(group.field(), group.generators()),
            spectra: group.classes().iter().map(|class| class.spectrum.clone()).collect(),
        }
    }

    /// Also splits the blocks that are reducible, and shortens those in awkward coordinates.
    pub(super) fn fine(group: &MatrixGroup, budget: &Budget) -> Result<Self, Stop> {
        let mut splitting = Self::by_zero_pattern(group);
        let conductor = u64::from(group.exponent()).lcm(&group.field().conductor().into());
        let Ok(field) = CyclotomicField::new(conductor) else { return Ok(splitting) };
        let splitter = Splitter { group, field, roots: group.roots()?, budget };
        let identity = Matrix::identity(&splitter.field, group.dimension());
        let mut change = identity.clone();
        for places in std::mem::take(&mut splitting.blocks) {
            let on_block = |weights: &Vec<u32>| places.iter().map(|&i| weights[i]).collect();
            let basis = Matrix::from_rows(identity.width(), places.iter().map(|&i| identity.row(i)));
            let whole = Part { basis, spectra: splitting.spectra.iter().map(on_block).collect() };
            let mut free = places.iter().copied();
            for part in splitter.improve(whole, &places)? {
                splitting.adopt(&part, free.by_ref().take(part.basis.height()).collect(), &mut change);
            }
        }
        if change != identity {
            let needed = splitter.field.smallest_holding(change.entries()).conductor();
            let conductor = needed.lcm(&group.field().conductor());
            splitting.field = CyclotomicField::new(conductor.into()).expect("this is a subfield");
            splitting.change = Some(convert(&change, &splitter.field, &splitting.field));
        }
        Ok(splitting)
    }

    fn adopt(&mut self, part: &Part, places: Vec<usize>, change: &mut Matrix<Cyclotomic>) {
        for (k, &place) in places.iter().enumerate() {
            change.row_mut(place).clone_from_slice(part.basis.row(k));
            self.spectra.iter_mut().zip(&part.spectra).for_each(|(all, weights)| all[place] = weights[k]);
        }
        self.blocks.push(places);
    }
}

/// A subrepresentation, spanned by rows.
struct Part {
    basis: Matrix<Cyclotomic>,
    spectra: Spectra,
}

/// An eigenvalue of a class whose eigenvectors may be spun.
struct Trial {
    /// The degree of the field that it needs, and its multiplicity.
    price: (u64, usize),
    class: usize,
    weight: u32,
    /// Whether that field holds all eigenvalues of the class, and they are distinct.
    diagonalizes: bool,
}

struct Splitter<'a> {
    group: &'a MatrixGroup,
    /// It holds the entries and all eigenvalues.
    field: CyclotomicField,
    roots: Roots,
    budget: &'a Budget,
}

impl Splitter<'_> {
    /// The summands of a block of the zero pattern. The user's coordinates stay unless others are much better.
    fn improve(&self, whole: Part, places: &[usize]) -> Result<Vec<Part>, Stop> {
        if !self.is_irreducible(&whole) {
            return self.split(whole);
        }
        let is_plain = |s| is_monomial(self.group.field(), &block(s, places));
        if places.len() <= 2 || self.group.essential_generators().all(is_plain) {
            return Ok(vec![whole]);
        }
        let basis = self.shortest_basis(&whole)?;
        let is_better =
            3 * length(&self.generators_on(&basis)) < 2 * length(&self.generators_on(&whole.basis));
        Ok(vec![if is_better { Part { basis, ..whole } } else { whole }])
    }

    fn split(&self, part: Part) -> Result<Vec<Part>, Stop> {
        if self.is_irreducible(&part) {
            return Ok(vec![Part { basis: self.shortest_basis(&part)?, ..part }]);
        }
        if self.is_abelian(&part) {
            return self.parts(self.common_eigenvectors(part)?);
        }
        let (field, generators) = (&self.field, self.generators_on(&part.basis));
        for trial in self.trials(&part, &generators) {
            for vector in self.eigenvectors(&part.basis, trial.class, trial.weight).rows() {
                let summand = spin(field, &generators, vector, self.budget)?;
                if summand.height() < part.basis.height() {
                    let rest = invariant_complement(field, &generators, &summand, self.budget)?;
                    let halves =
                        self.parts([summand, rest].map(|half| half.mul(field, &part.basis)).into())?;
                    let parts: Result<Vec<_>, _> = halves.into_iter().map(|half| self.split(half)).collect();
                    return Ok(parts?.into_iter().flatten().collect());
                }
            }
        }
        Ok(vec![part])
    }

    /// Whether all commutators act trivially.
    fn is_abelian(&self, part: &Part) -> bool {
        self.group.classes().iter().zip(&part.spectra).all(|(class, weights)| {
            self.group.abelianization().order_of(class.first()) > 1 || weights.iter().all(|&a| a == 0)
        })
    }

    /// The lines that an abelian part is the sum of.
    fn common_eigenvectors(&self, part: Part) -> Result<Vec<Matrix<Cyclotomic>>, Stop> {
        let mut spaces = vec![part.basis];
        for generator in self.group.essential_generators() {
            let class = self.group.class_of(self.group.field(), generator).expect("it lies in the group");
            let index =
                self.group.classes().iter().take_while(|other| other.first() != class.first()).count();
            let element = convert(generator, self.group.field(), &self.field);
            spaces = refine(
                &self.field,
                spaces,
                &element,
                class.order(),
                part.spectra[index].clone(),
                self.budget,
            )?;
        }
        let line = |row: &[Cyclotomic]| Matrix::from_rows(row.len(), [normalized(&self.field, row)]);
        Ok(spaces.iter().flat_map(Matrix::rows).map(line).collect())
    }

    /// Whether the character has norm 1. The norm is at most n², so one prime tells.
    fn is_irreducible(&self, part: &Part) -> bool {
        let field = self.roots.field();
        let mut norm = 0;
        for (class, weights) in self.group.classes().iter().zip(&part.spectra) {
            let r = class.order();
            let trace = |sign: u32| {
                let exponents =
                    weights.iter().map(|&a| (u64::from(a) * u64::from(sign) % u64::from(r)) as u32);
                exponents.fold(0, |sum, a| field.add(&sum, &self.roots.power(r, a)))
            };
            field.add_product(&mut norm, &field.mul(&trace(1), &trace(r - 1)), &(class.size() as u32));
        }
        norm == field.integer(self.group.order() as i64)
    }

    /// A basis of an irreducible part in which the matrices are short. It is the orbit of an
    /// eigenvector, so that they do not depend on the user's coordinates if the eigenvalue is simple.
    fn shortest_basis(&self, part: &Part) -> Result<Matrix<Cyclotomic>, Stop> {
        let (field, generators) = (&self.field, self.generators_on(&part.basis));
        let trials = self.trials(part, &generators);
        let mut rivals = Vec::new();
        for trial in trials.iter().take_while(|trial| trial.price == trials[0].price).take(RIVALS) {
            let vector = self.eigenvectors(&part.basis, trial.class, trial.weight);
            let factor = field.normalizer(&part.basis.combine_rows(field, vector.row(0)));
            let start: Vec<_> = vector.row(0).iter().map(|a| field.mul(a, &factor)).collect();
            let mut basis = spin(field, &generators, &start, self.budget)?.mul(field, &part.basis);
            if trial.diagonalizes {
                let eigenvector =
                    |&a: &u32| normalized(field, self.eigenvectors(&basis, trial.class, a).row(0));
                let rows = part.spectra[trial.class].iter().map(eigenvector);
                basis = Matrix::from_rows(basis.height(), rows).mul(field, &basis);
            }
            rivals.push(basis);
        }
        Ok(rivals
            .into_iter()
            .min_by_key(|basis| length(&self.generators_on(basis)))
            .expect("1 is an eigenvalue"))
    }

    /// Small fields come first, since rational numbers are far cheaper than others.
    fn trials(&self, part: &Part, generators: &[Matrix<Cyclotomic>]) -> Vec<Trial> {
        let entries = self.field.smallest_holding(generators.iter().flat_map(Matrix::entries));
        let degree_with = |order: u32| totient(u64::from(order).lcm(&entries.conductor().into()));
        let mut trials = Vec::new();
        for (class, weights) in part.spectra.iter().enumerate() {
            let (r, mut weights) = (self.group.classes()[class].order(), weights.clone());
            weights.sort_unstable();
            let is_simple = weights.windows(2).all(|pair| pair[0] != pair[1]);
            let full_degree = degree_with(r / weights.iter().fold(r, |common, a| common.gcd(a)));
            for equal in weights.chunk_by(|a, b| a == b) {
                let degree = degree_with(r / r.gcd(&equal[0]));
                let diagonalizes = is_simple && degree == full_degree;
                trials.push(Trial { price: (degree, equal.len()), class, weight: equal[0], diagonalizes });
            }
        }
        // A scalar matrix singles out no vector.
        let is_scalar = |trial: &Trial| trial.price.1 == part.basis.height();
        trials
            .sort_by_key(|trial| (is_scalar(trial), trial.price, !trial.diagonalizes, Reverse(trial.class)));
        trials
    }

    /// The eigenvectors of a class's representative, as combinations of `basis`.
    fn eigenvectors(&self, basis: &Matrix<Cyclotomic>, class: usize, weight: u32) -> Matrix<Cyclotomic> {
        let class = &self.group.classes()[class];
        let matrix = self.restrict(basis, &self.group.representative(class));
        eigenspace(
            &self.field,
            &matrix.transpose(),
            &exact_root(&self.field, class.order().into(), weight.into()),
        )
    }

    fn generators_on(&self, basis: &Matrix<Cyclotomic>) -> Vec<Matrix<Cyclotomic>> {
        self.group.essential_generators().map(|s| self.restrict(basis, s)).collect()
    }

    fn restrict(&self, basis: &Matrix<Cyclotomic>, element: &Matrix<Cyclotomic>) -> Matrix<Cyclotomic> {
        let element = convert(element, self.group.field(), &self.field);
        restrict(&self.field, basis, &element).expect("the rows are a basis of a subrepresentation")
    }

    fn parts(&self, bases: Vec<Matrix<Cyclotomic>>) -> Result<Vec<Part>, Stop> {
        let attempt = |roots| self.spectra(&bases, &roots).ok_or(Setback::Unlucky);
        let spectra = first_lucky(Roots::all(&self.field, self.group.exponent()), self.budget, attempt)?;
        Ok(bases.into_iter().zip(spectra).map(|(basis, spectra)| Part { basis, spectra }).collect())
    }

    fn spectra(&self, bases: &[Matrix<Cyclotomic>], roots: &Roots) -> Option<Vec<Spectra>> {
        let bases: Vec<_> =
            bases.iter().map(|basis| roots.reduction().apply_to_matrix(basis)).collect::<Option<_>>()?;
        let of_entries = roots.reduction().restricted_to(self.group.field());
        let mut spectra = vec![Spectra::new(); bases.len()];
        for class in self.group.classes() {
            self.budget.check().ok()?;
            let element = of_entries.apply_to_matrix(&self.group.representative(class))?;
            for (basis, spectra) in bases.iter().zip(&mut spectra) {
                spectra.push(roots.eigenvalues(&restrict(roots.field(), basis, &element)?, class.order()));
            }
        }
        Some(spectra)
    }
}
