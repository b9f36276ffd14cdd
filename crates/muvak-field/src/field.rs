//! The trait that every algorithm is generic over, and how generic code finds out its field.

use std::convert::Infallible;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use num_bigint::BigInt;

use crate::{CyclotomicField, Matrix, PrimeField};

/// A field, as an object that does the arithmetic on its elements.
///
/// Elements are canonical: equal numbers compare and hash equal. `Display` gives the field's name.
pub trait Field: Clone + Debug + Display + PartialEq + Send + Sync + 'static {
    /// A number in this field.
    type Element: Clone + Debug + Eq + Hash + Send + Sync + 'static;

    /// Zero or a prime.
    fn characteristic(&self) -> u32;

    /// The image of a machine integer.
    fn integer(&self, n: i64) -> Self::Element;

    /// The image of any integer.
    fn big_integer(&self, n: &BigInt) -> Self::Element;

    /// exp(2πi/`order`), if that names an element of this field.
    fn root_of_unity(&self, order: u64) -> Option<Self::Element>;

    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Element) -> bool;

    /// a + b.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// −a.
    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// a · b.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// 1/a, or `None` for 0.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// `a` in the input syntax, such as `1/2 - 3*E(8)^3`. Terms are joined by spaced signs.
    fn format(&self, a: &Self::Element) -> String;

    /// This field as a [`PrimeField`], if it is one. Algorithms have faster paths for that.
    fn as_prime(&self) -> Option<impl View<Self, PrimeField>> {
        None::<Infallible>
    }

    /// This field as a [`CyclotomicField`], if it is one. Algorithms then work modulo primes.
    fn as_cyclotomic(&self) -> Option<impl View<Self, CyclotomicField>> {
        None::<Infallible>
    }

    /// 0.
    fn zero(&self) -> Self::Element {
        self.integer(0)
    }

    /// 1.
    fn one(&self) -> Self::Element {
        self.integer(1)
    }

    /// Whether `a` is 1.
    fn is_one(&self, a: &Self::Element) -> bool {
        *a == self.one()
    }

    /// a − b.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// a/b, or `None` if b is 0.
    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    /// a to the power `exponent`.
    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        let mut power = self.one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, a);
            }
        }
        power
    }

    /// A factor that makes a non-zero vector short to write down; by default, one that makes it monic.
    fn normalizer(&self, vector: &[Self::Element]) -> Self::Element {
        vector.iter().find_map(|a| self.inverse(a)).unwrap_or_else(|| self.one())
    }

    /// sum += a · b.
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        if !self.is_zero(a) && !self.is_zero(b) {
            *sum = self.add(sum, &self.mul(a, b));
        }
    }

    /// target += factor · source, entry by entry. Fields override this with a faster kernel.
    fn add_multiple(&self, target: &mut [Self::Element], factor: &Self::Element, source: &[Self::Element]) {
        for (sum, entry) in target.iter_mut().zip(source) {
            self.add_product(sum, factor, entry);
        }
    }

    /// target −= left · right. Fields override this with a faster kernel.
    ///
    /// # Panics
    /// If the shapes do not fit.
    fn sub_matrix_product(
        &self,
        target: &mut Matrix<Self::Element>,
        left: &Matrix<Self::Element>,
        right: &Matrix<Self::Element>,
    ) {
        sub_product_by_rows(self, target, left, right);
    }
}

/// target −= left · right, one row operation at a time: the plain twin of the SIMD kernel.
pub(crate) fn sub_product_by_rows<F: Field>(
    field: &F,
    target: &mut Matrix<F::Element>,
    left: &Matrix<F::Element>,
    right: &Matrix<F::Element>,
) {
    assert_eq!(
        (target.height(), target.width(), left.width()),
        (left.height(), right.width(), right.height())
    );
    for (i, factors) in left.rows().enumerate() {
        for (factor, row) in factors.iter().zip(right.rows()).filter(|(a, _)| !field.is_zero(a)) {
            field.add_multiple(target.row_mut(i), &field.neg(factor), row);
        }
    }
}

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
