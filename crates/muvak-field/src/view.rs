//! Generic code that finds out which field it works over.

use std::convert::Infallible;

use crate::Field;

/// A type that depends on a field, so that a [`View`] can convert its values.
///
/// ```
/// use muvak_field::{Family, Field, Matrix, PrimeField, View};
///
/// struct Matrices;
///
/// impl Family for Matrices {
///     type Over<F: Field> = Matrix<F::Element>;
/// }
///
/// fn residues<'a, F: Field>(field: &F, matrix: &'a Matrix<F::Element>) -> Option<&'a Matrix<u32>> {
///     Some(field.as_prime()?.cast_ref::<Matrices>(matrix))
/// }
///
/// let field = PrimeField::new(7)?;
/// assert_eq!(residues(&field, &Matrix::identity(&field, 1)).unwrap().entries(), [1]);
/// # Ok::<(), muvak_field::FieldError>(())
/// ```
pub trait Family {
    /// The type over the field `F`.
    type Over<F: Field>;
}

/// The evidence that the field `F` is a `G`, from [`Field::as_prime`] or [`Field::as_cyclotomic`].
///
/// Every conversion is the identity, and costs nothing.
pub trait View<F: Field, G: Field>: Copy + Send + Sync {
    /// The field, as a `G`.
    fn field(&self) -> &G;

    /// A value over `F` as one over `G`.
    fn cast<T: Family>(&self, value: T::Over<F>) -> T::Over<G>;

    /// A borrowed value over `F` as one over `G`.
    fn cast_ref<'a, T: Family>(&self, value: &'a T::Over<F>) -> &'a T::Over<G>;

    /// A value over `G` as one over `F`.
    fn cast_back<T: Family>(&self, value: T::Over<G>) -> T::Over<F>;

    /// An element of `F` as one of `G`.
    fn element<'a>(&self, a: &'a F::Element) -> &'a G::Element {
        self.cast_ref::<Element>(a)
    }

    /// An element of `G` as one of `F`.
    fn element_back(&self, a: G::Element) -> F::Element {
        self.cast_back::<Element>(a)
    }

    /// Borrowed elements of `F` as elements of `G`.
    fn slice<'a>(&self, elements: &'a [F::Element]) -> &'a [G::Element] {
        self.cast::<Slice<'a>>(elements)
    }

    /// Borrowed elements of `G` as elements of `F`.
    fn slice_back<'a>(&self, elements: &'a [G::Element]) -> &'a [F::Element] {
        self.cast_back::<Slice<'a>>(elements)
    }

    /// Elements of `F` as elements of `G`.
    fn vector(&self, elements: Vec<F::Element>) -> Vec<G::Element> {
        self.cast::<Vector>(elements)
    }

    /// Elements of `G` as elements of `F`.
    fn vector_back(&self, elements: Vec<G::Element>) -> Vec<F::Element> {
        self.cast_back::<Vector>(elements)
    }
}

/// A field is a view of itself.
impl<F: Field> View<F, F> for &F {
    fn field(&self) -> &F {
        self
    }

    fn cast<T: Family>(&self, value: T::Over<F>) -> T::Over<F> {
        value
    }

    fn cast_ref<'a, T: Family>(&self, value: &'a T::Over<F>) -> &'a T::Over<F> {
        value
    }

    fn cast_back<T: Family>(&self, value: T::Over<F>) -> T::Over<F> {
        value
    }
}

/// The type of the view that a field does not have.
impl<F: Field, G: Field> View<F, G> for Infallible {
    fn field(&self) -> &G {
        match *self {}
    }

    fn cast<T: Family>(&self, _: T::Over<F>) -> T::Over<G> {
        match *self {}
    }

    fn cast_ref<'a, T: Family>(&self, _: &'a T::Over<F>) -> &'a T::Over<G> {
        match *self {}
    }

    fn cast_back<T: Family>(&self, _: T::Over<G>) -> T::Over<F> {
        match *self {}
    }
}

struct Element;

impl Family for Element {
    type Over<F: Field> = F::Element;
}

struct Slice<'a>(std::marker::PhantomData<&'a ()>);

impl<'a> Family for Slice<'a> {
    type Over<F: Field> = &'a [F::Element];
}

struct Vector;

impl Family for Vector {
    type Over<F: Field> = Vec<F::Element>;
}
