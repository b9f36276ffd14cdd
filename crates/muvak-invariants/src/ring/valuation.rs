//! The valuations of the McKay correspondence, as weights in eigen-coordinates.

use muvak_budget::{Budget, Stop};
use muvak_field::{Cyclotomic, CyclotomicField, Matrix};

use super::action::Action;
use crate::ConjugacyClass;
use crate::matrices::{block, convert, eigenspace, normalized, off_diagonal};
use crate::roots::exact_root;

/// How many elements of a class are compared modulo a prime, to find one with few entries, and how many exactly.
const RIVALS: usize = 256;
const FINALISTS: usize = 6;

/// The valuation v_g of a junior element g of order r.
///
/// In the coordinates z with y = M·z, the element acts by zᵢ ↦ E(r)^aᵢ · zᵢ. Then v_g(f) is the
/// lowest weight of a term of f(M·z), where zᵢ has the weight aᵢ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct McKayValuation {
    order: u32,
    element: Matrix<Cyclotomic>,
    eigenbasis: Matrix<Cyclotomic>,
    weights: Vec<u32>,
}

impl McKayValuation {
    /// r.
    pub fn order(&self) -> u32 {
        self.order
    }

    /// g in the user's coordinates, over the field of the [`InvariantRing`](crate::InvariantRing).
    pub fn element(&self) -> &Matrix<Cyclotomic> {
        &self.element
    }

    /// M, whose columns are eigenvectors in adapted coordinates. It is block diagonal for the
    /// splitting, and the identity on each block where g is diagonal.
    pub fn eigenbasis(&self) -> &Matrix<Cyclotomic> {
        &self.eigenbasis
    }

    /// The aᵢ. They sum to r.
    pub fn weights(&self) -> &[u32] {
        &self.weights
    }

    /// One for each junior class.
    pub(super) fn all(action: &Action, budget: &Budget) -> Result<Vec<Self>, Stop> {
        let classes = action.group.classes().iter().zip(&action.splitting.spectra);
        let juniors = classes.filter(|(class, _)| class.is_junior());
        juniors.map(|(class, spectrum)| Self::new(action, class, spectrum, budget)).collect()
    }

    fn new(action: &Action, class: &ConjugacyClass, spectrum: &[u32], budget: &Budget) -> Result<Self, Stop> {
        let (field, order) = (action.field(), class.order());
        let (element, adapted) = sparsest_member(action, class, budget)?;
        let mut eigenbasis = Matrix::identity(field, spectrum.len());
        let mut weights = spectrum.to_vec();
        for places in action.blocks() {
            let candidates = places.iter().map(|&i| spectrum[i]).collect();
            for (&j, (weight, vector)) in
                places.iter().zip(eigenvectors(field, &block(&adapted, places), order, candidates))
            {
                weights[j] = weight;
                places.iter().zip(vector).for_each(|(&i, entry)| eigenbasis[(i, j)] = entry);
            }
        }
        Ok(Self { order, element: convert(&element, action.group.field(), field), eigenbasis, weights })
    }
}

/// An element that is nearly diagonal in adapted coordinates, in the user's coordinates and in those.
fn sparsest_member(
    action: &Action,
    class: &ConjugacyClass,
    budget: &Budget,
) -> Result<(Matrix<Cyclotomic>, Matrix<Cyclotomic>), Stop> {
    let reduced = action.reduced()?;
    let mut members = Vec::new();
    for &member in class.members.iter().take(RIVALS) {
        budget.check()?;
        let count = off_diagonal(reduced.field(), &reduced.element(member as usize));
        members.push((count, member as usize));
        if count == 0 {
            break;
        }
    }
    members.sort_unstable();
    let finalists = members.iter().take_while(|(count, _)| *count == members[0].0).take(FINALISTS);
    let both = finalists.map(|&(_, member)| action.group.element(member)).map(|g| (action.adapt(&g), g));
    let terms = |adapted: &Matrix<Cyclotomic>| adapted.entries().iter().map(|a| a.size().1).sum::<usize>();
    let (adapted, element) = both.min_by_key(|(adapted, _)| terms(adapted)).expect("a class is not empty");
    Ok((element, adapted))
}

/// A basis of eigenvectors with their weights, given these weights in any order.
fn eigenvectors(
    field: &CyclotomicField,
    matrix: &Matrix<Cyclotomic>,
    order: u32,
    mut weights: Vec<u32>,
) -> Vec<(u32, Vec<Cyclotomic>)> {
    weights.sort_unstable();
    weights.dedup();
    let roots: Vec<_> = weights.iter().map(|&a| (a, exact_root(field, order.into(), a.into()))).collect();
    if off_diagonal(field, matrix) == 0 {
        let weight =
            |i| roots.iter().find(|(_, root)| *root == matrix[(i, i)]).expect("it is an eigenvalue").0;
        let identity = Matrix::identity(field, matrix.height());
        return identity.rows().enumerate().map(|(i, unit)| (weight(i), unit.to_vec())).collect();
    }
    let mut vectors = Vec::new();
    for (weight, root) in &roots {
        vectors.extend(eigenspace(field, matrix, root).rows().map(|row| (*weight, normalized(field, row))));
    }
    vectors
}
