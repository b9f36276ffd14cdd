//! A finite matrix group, listed once.

use muvak_budget::{Budget, Stop};
use muvak_field::{Cyclotomic, CyclotomicField, Field, Matrix};
use muvak_groebner::HilbertSeries;
use muvak_poly::AbelianGroup;

use super::abelianization::Abelianization;
use super::cayley::Cayley;
use super::classes::{self, ConjugacyClass};
use super::{finiteness, molien};
use crate::roots::{Roots, exact_root};
use crate::{Generators, GroupError, Limits};

/// A finite subgroup G of GL(V). A matrix g acts on column vectors, and on polynomials by f(x) ↦ f(gx).
#[derive(Clone, Debug)]
pub struct MatrixGroup {
    generators: Generators,
    enumeration: finiteness::Enumeration,
    abelianization: Abelianization,
    classes: Vec<ConjugacyClass>,
}

impl MatrixGroup {
    /// The group that these matrices over `field` generate, within the default [`Limits`].
    ///
    /// # Errors
    /// Unless they are invertible matrices of one size that generate a finite group within those limits.
    pub fn new(field: &CyclotomicField, generators: Vec<Matrix<Cyclotomic>>) -> Result<Self, GroupError> {
        Self::with_limits(field, generators, &Limits::default(), &Budget::unlimited())
    }

    /// The group that these matrices over `field` generate.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if the budget runs out.
    pub fn with_limits(
        field: &CyclotomicField,
        generators: Vec<Matrix<Cyclotomic>>,
        limits: &Limits,
        budget: &Budget,
    ) -> Result<Self, GroupError> {
        let _span = tracing::info_span!("group").entered();
        let generators = Generators::new(field, generators, limits)?;
        let enumeration = finiteness::enumerate(&generators, limits.order, budget)?;
        let abelianization = Abelianization::new(&enumeration.cayley, budget)?;
        let classes = classes::conjugacy_classes(&generators, &enumeration, &abelianization, budget)?;
        tracing::debug!(order = enumeration.cayley.order(), classes = classes.len(), "listed the group");
        Ok(Self { generators, enumeration, abelianization, classes })
    }

    /// The group with a name of [`Generators::named`]. A reflection group acts on W ⊕ W*.
    ///
    /// # Errors
    /// If no group has the name, or the group is beyond the default [`Limits`].
    pub fn named(name: &str) -> Result<Self, GroupError> {
        let named = Generators::named(name, &Limits::default())?;
        let generators = if named.is_named_reflection_group() { named.double() } else { named };
        Self::new(generators.field(), generators.matrices().to_vec())
    }

    /// The smallest cyclotomic field that holds the entries. All matrices of the group are over it.
    pub fn field(&self) -> &CyclotomicField {
        self.generators.field()
    }

    /// The generators, as they were given.
    pub fn generators(&self) -> &[Matrix<Cyclotomic>] {
        self.generators.matrices()
    }

    /// The dimension of V.
    pub fn dimension(&self) -> usize {
        self.generators()[0].height()
    }

    /// The number of elements.
    pub fn order(&self) -> usize {
        self.cayley().order()
    }

    /// The order of \[G,G\].
    pub fn derived_order(&self) -> usize {
        self.order() / self.abelianization.order()
    }

    /// The least common multiple of the elements' orders.
    pub fn exponent(&self) -> u32 {
        classes::exponent(&self.classes)
    }

    /// The conjugacy classes, by increasing order of their elements.
    pub fn classes(&self) -> &[ConjugacyClass] {
        &self.classes
    }

    /// The classes of age 1, in the order of [`classes`](Self::classes).
    pub fn junior_classes(&self) -> impl Iterator<Item = &ConjugacyClass> + Clone {
        self.classes.iter().filter(|class| class.is_junior())
    }

    /// An element of `class`, which must be a class of this group.
    pub fn representative(&self, class: &ConjugacyClass) -> Matrix<Cyclotomic> {
        self.element(class.first())
    }

    /// The class of a matrix over `field`, if the matrix lies in the group.
    pub fn class_of(&self, field: &CyclotomicField, matrix: &Matrix<Cyclotomic>) -> Option<&ConjugacyClass> {
        let element =
            self.enumeration.elements.position(&matrix.try_map(|a| self.field().convert(a, field))?)?;
        self.classes.iter().find(|class| class.members.binary_search(&(element as u32)).is_ok())
    }

    /// The place in [`junior_classes`](Self::junior_classes) of a matrix over `field`, if it has one.
    pub fn junior_class_of(&self, field: &CyclotomicField, matrix: &Matrix<Cyclotomic>) -> Option<usize> {
        let first = self.class_of(field, matrix)?.first();
        self.junior_classes().position(|class| class.first() == first)
    }

    /// Hom(G, C*), by its invariant factors. It grades the semi-invariants.
    pub fn character_group(&self) -> &AbelianGroup {
        self.abelianization.group()
    }

    /// The class group of V/G: the characters that are trivial on all reflections.
    ///
    /// A subgroup of SL(V) has no reflections, so that this is its [`character_group`](Self::character_group).
    pub fn quotient_class_group(&self) -> AbelianGroup {
        self.abelianization.annihilator(self.reflections().map(ConjugacyClass::first))
    }

    /// For G ≤ SL(V), the torsion in the class group of a minimal model of V/G: the characters that
    /// are trivial on all junior elements. The free rank is the number of junior classes.
    pub fn minimal_model_torsion(&self) -> AbelianGroup {
        self.abelianization.annihilator(self.junior_classes().map(ConjugacyClass::first))
    }

    /// Fails with the first generator whose determinant is not 1.
    ///
    /// # Errors
    /// [`GroupError::NotSpecialLinear`], unless the group lies in SL(V).
    #[expect(clippy::missing_panics_doc, reason = "a generator lies in the group")]
    pub fn check_special_linear(&self) -> Result<(), GroupError> {
        for (generator, matrix) in self.generators().iter().enumerate() {
            let class = self.class_of(self.field(), matrix).expect("a generator lies in the group");
            let (sum, order) = (class.weight_sum(), u64::from(class.order()));
            if sum % order != 0 {
                let determinant = self.field().format(&exact_root(self.field(), order, sum));
                return Err(GroupError::NotSpecialLinear { generator, determinant });
            }
        }
        Ok(())
    }

    /// The Hilbert series of K\[V\]^G, over dim V factors 1 − tᵈ.
    ///
    /// The d are small ones that leave no negative coefficient in the numerator, where a short
    /// search finds such. They need not be the degrees of a system of parameters.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn molien_series(&self, budget: &Budget) -> Result<HilbertSeries, Stop> {
        molien::series(self.classes.iter(), budget)
    }

    /// This group with only those characters that are trivial on all reflections. Where a method
    /// speaks of \[G,G\], it then means their common kernel.
    pub(crate) fn with_class_group_as_characters(&self, budget: &Budget) -> Result<Self, Stop> {
        let reflections: Vec<usize> = self.reflections().map(ConjugacyClass::first).collect();
        Ok(Self {
            abelianization: Abelianization::modulo(self.cayley(), &reflections, budget)?,
            ..self.clone()
        })
    }

    pub(super) fn reflections(&self) -> impl Iterator<Item = &ConjugacyClass> {
        self.classes.iter().filter(|class| class.is_reflection())
    }

    pub(crate) fn element(&self, element: usize) -> Matrix<Cyclotomic> {
        self.enumeration.elements.matrix(element)
    }

    pub(crate) fn cayley(&self) -> &Cayley {
        &self.enumeration.cayley
    }

    pub(crate) fn abelianization(&self) -> &Abelianization {
        &self.abelianization
    }

    /// The generators of the Cayley graph.
    pub(crate) fn essential_generators(&self) -> impl Iterator<Item = &Matrix<Cyclotomic>> {
        self.enumeration.essential.iter().map(|&s| &self.generators()[s])
    }

    /// All eigenvalues, modulo a prime.
    pub(crate) fn roots(&self) -> Result<Roots, Stop> {
        classes::roots_for(&self.generators, self.exponent())
    }
}
