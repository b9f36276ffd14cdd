//! `muvak-field`.

use muvak::field::modular::{ChineseRemainder, Reduction, rational_reconstruction};
use muvak::field::{
    BigInt, BigRational, BigUint, Budget, Cyclotomic, CyclotomicField, Echelon, Field, FieldError, Matrix,
    PrimeField, Random, Span, Stop, lattice,
};

use crate::Checked;

#[test]
fn cyclotomic_numbers() -> Checked {
    let (field, small) = (CyclotomicField::new(12)?, CyclotomicField::new(4)?);
    assert_eq!((field.conductor(), field.degree(), field.to_string()), (12u32, 4usize, "QQ(E(12))".into()));
    let i = field.power_of_root(4, 1).ok_or("no root")?;
    assert_eq!(field.conjugate(&i, 11), field.neg(&i));
    assert_eq!(field.smallest_holding([&i]), small);
    assert_eq!(small.convert(&i, &field), small.root_of_unity(4));
    let half = Cyclotomic::from(BigRational::new(1.into(), 2.into()));
    assert_eq!((half.denominator(), half.numerator()), (BigUint::from(2u8), vec![BigInt::from(1)]));
    assert!(half.is_rational() && i.to_rational().is_none());
    assert_eq!(CyclotomicField::rationals().format(&half), "1/2");
    let too_large = u64::from(CyclotomicField::MAX_CONDUCTOR) * 4;
    assert!(matches!(CyclotomicField::new(too_large), Err(FieldError::Conductor(_))));
    Ok(())
}

#[test]
fn prime_fields_and_reduction() -> Checked {
    let field = PrimeField::new(13)?;
    assert_eq!((field.prime(), field.reduce(27u64), field.characteristic()), (13u32, 1u32, 13u32));
    assert_eq!(field.element_of_order(4).map(|a| field.pow(&a, 2)), Some(12));
    assert_eq!(PrimeField::new(4), Err(FieldError::NotPrime(4)));
    assert!(matches!(PrimeField::new(1 << 61), Err(FieldError::PrimeTooLarge(_))));
    assert!(PrimeField::with_roots_of_unity(5).clone().take(3).all(|field| field.prime() % 5 == 1));

    let source = CyclotomicField::new(4)?;
    let i = source.root_of_unity(4).ok_or("no root")?;
    let reduction = Reduction::new(&source, field).ok_or("no reduction")?;
    assert_eq!(reduction.conjugate(3).apply(&i), reduction.apply(&source.neg(&i)));
    assert_eq!(reduction.apply_to_matrix(&Matrix::identity(&source, 2)), Some(Matrix::identity(&field, 2)));
    let mut remainder = ChineseRemainder::default();
    Reduction::all(&source).take(2).for_each(|reduction| remainder.push(*reduction.field()));
    let third: BigInt = remainder.combine(remainder.primes().iter().filter_map(|field| field.inverse(&3)));
    assert_eq!(rational_reconstruction(&third, remainder.modulus(), 8), Some((1.into(), 3.into())));

    let mut random = Random::new(1);
    assert!(random.word() != random.word() && random.below(5) < 5 && random.unit(&field) != 0);
    Ok(())
}

#[test]
fn matrices_and_lattices() -> Checked {
    let field = PrimeField::new(7)?;
    let mut matrix = Matrix::with_width(2);
    matrix.push_row(&[1u32, 2]);
    matrix.push_row(&[3, 0]);
    matrix[(1, 1)] = 4;
    matrix.row_mut(0)[0] = 1;
    assert_eq!((matrix.height(), matrix.width(), matrix.entries()), (2, 2, &[1, 2, 3, 4][..]));
    assert_eq!((matrix.rows().next_back(), matrix.transpose().row(0)), (Some(&[3, 4][..]), &[1, 3][..]));
    assert_eq!(matrix.map(|&a| a + 1).try_map(|&a| a.checked_sub(1)).as_ref(), Some(&matrix));
    assert_eq!((matrix.determinant(&field), matrix.rank(&field)), (5, 2));
    let (inverse, one) = (matrix.inverse(&field), Matrix::from_fn(2, 2, |i, j| u32::from(i == j)));
    assert_eq!(matrix.solve(&field, &one), inverse);
    assert_eq!(inverse.map(|inverse| inverse.mul(&field, &matrix)).as_ref(), Some(&one));
    assert_eq!(matrix.combine_rows(&field, &[1, 1]), [4, 6]);

    let wide = matrix.beside(&matrix.select_columns(&[1]));
    let echelon: Echelon<u32> = wide.echelon_within(&field, &Budget::unlimited())?;
    assert_eq!((echelon.pivots(), echelon.free_columns(), echelon.rank()), (&[0, 1][..], &[2][..], 2));
    assert_eq!(
        (echelon.to_matrix(&field).row(1), echelon.dependencies().entries()),
        (&[0, 1, 1][..], &[0, 1][..])
    );
    assert_eq!(
        wide.echelon(&field).kernel(&field).mul(&field, &wide.transpose()),
        Matrix::zero(&field, 1, 2)
    );
    let mut span = Span::new(2);
    assert!(span.insert(&field, &[1, 2]) && span.contains(&field, &[2, 4]) && span.dimension() == 1);

    let integers = Matrix::from_rows(1, [[4i64], [6]]);
    let hermite: Result<Matrix<i64>, Stop> = lattice::hermite(&integers);
    assert_eq!((hermite?.entries(), lattice::relations(&integers)?.height()), (&[2][..], 1));
    let lattice::Smith { diagonal, images, .. } = lattice::smith(&integers)?;
    assert_eq!((diagonal, images.height()), (vec![2i64], 1));
    Ok(())
}
