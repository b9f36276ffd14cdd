//! A program written against the public API of version 0.1.0. Every later version must compile and pass it.
//!
//! These files are promises: they are added to, and never adapted to a change in the library.

mod algebras;
mod fields;
mod groups;
mod ideals;
mod own_field;
mod polynomials;

type Checked = Result<(), Box<dyn std::error::Error + Send + Sync>>;

/// The traits that programs lean on without naming them.
#[test]
fn types_can_be_copied_shown_and_shared_between_threads() {
    use muvak::field::Cyclotomic;
    use muvak::*;

    fn data<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}
    fn error<T: Clone + Eq + std::error::Error + Send + Sync + 'static>() {}
    data::<(Budget, Outcome<CoxRing>, MatrixGroup, cox::Options, cox::Claim, invariants::InvariantRing)>();
    data::<(Problem<PrimeField>, StandardValuation<PrimeField>, bases::Basis<CyclotomicField>)>();
    data::<(Ideal<PrimeField>, groebner::StandardBasis<PrimeField>, groebner::HilbertSeries)>();
    data::<(Polynomial<Cyclotomic>, PolynomialRing<CyclotomicField>, Matrix<u32>, poly::Grading)>();
    error::<Stop>();
    error::<field::FieldError>();
    error::<poly::ParseError>();
    error::<poly::NameError>();
    error::<poly::GradingError>();
    error::<groebner::OrderError>();
    error::<bases::BasisError>();
    error::<invariants::GroupError>();
    error::<cox::CoxError>();
    error::<cox::Defect>();
    error::<cox::Flaw>();
}

#[test]
fn budgets_and_outcomes() {
    use muvak::budget::{Budget, Outcome, Partial, Stop};

    let budget = Budget::unlimited().with_max_degree(3).with_time_limit(std::time::Duration::from_secs(900));
    assert_eq!((budget.max_degree(), budget.without_max_degree().max_degree()), (Some(3u32), None));
    assert_eq!((budget.check(), budget.check_degree(4u64)), (Ok(()), Err(Stop::Degree)));
    budget.clone().interrupt(Stop::Interrupted);
    assert!(matches!(budget.check(), Err(Stop::Interrupted | Stop::Time | Stop::Memory | Stop::Overflow)));
    let outcome = Outcome::partial(1, Stop::Time, Some(2u32)).map(|n| n + 1);
    assert_eq!((outcome.is_complete(), *outcome.found()), (false, 2));
    match outcome {
        Outcome::Complete(_) => unreachable!(),
        Outcome::Partial(Partial { found, stop, whole_to_degree, .. }) => {
            assert_eq!((found, stop, whole_to_degree), (2, Stop::Time, Some(2)));
        }
    }
    assert_eq!(Outcome::Complete(5).complete(), Ok(5));
}
