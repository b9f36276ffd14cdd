//! The Rees algebra of K[x, y] for the orders of vanishing along three lines through the origin.

use muvak_budget::Budget;
use muvak_field::{Field, Matrix};
use muvak_groebner::HilbertSeries;
use muvak_poly::{AbelianGroup, Degree, Grading, PolynomialRing};
use muvak_rees::{KnownAlgebra, LinearValuation};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ring = PolynomialRing::rational(["x", "y"])?;
    let grading = Grading::new(AbelianGroup::free(1), [[1], [1]])?;
    let series = HilbertSeries::univariate(vec![1.into()], vec![1, 1]);
    let dimension = |degree: &Degree| usize::try_from(degree[0] + 1).unwrap_or(0);
    let algebra = KnownAlgebra::new(&ring, &ring.parse_all(["x", "y"])?, &grading, &dimension, &series);

    // In each basis, the second axis is the line.
    let along = |axes: [[i64; 2]; 2]| {
        LinearValuation::new(Matrix::from_rows(2, axes).map(|&a| ring.field().integer(a)), [1, 0])
    };
    let lines = [[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[1, 1], [0, 1]]].map(along);

    let rees = algebra.rees_algebra(&lines, &[], &Budget::unlimited()).complete()?;
    for generator in &rees.generators {
        println!("{} has the values {:?}", ring.format(&generator.polynomial), generator.values);
    }
    Ok(())
}
