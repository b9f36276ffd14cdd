//! The lines through pairs of four points in the plane, found as a MUVAK basis for the multiplicities there.

use muvak_bases::{Budget, Matrix, Options, PolynomialRing, Problem, StandardValuation};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (ring, budget) = (PolynomialRing::rational(["x", "y", "z"])?, Budget::unlimited());
    let mut problem = Problem::new(&ring, ring.parse_all(["x", "y", "z"])?);
    for [first, second] in [["x", "y"], ["x - z", "y"], ["x", "y - z"], ["x - z", "y - z"]] {
        let (weights, coordinates) =
            (Matrix::from_rows(3, [[1, 1, 0]]), ring.parse_all([first, second, "z"])?);
        problem = problem.with_valuation(StandardValuation::weights_in(
            &ring,
            &weights,
            Some(&coordinates),
            &budget,
        )?);
    }
    if let Some(witness) = problem.check(&budget)? {
        println!("x, y and z are no basis: they miss {}", ring.format(&witness.element));
    }
    for element in problem.basis(&Options::default(), &budget)?.complete()?.elements {
        println!(
            "{:12} has the multiplicities {:?}",
            ring.format(&element.polynomial),
            element.values.concat()
        );
    }
    Ok(())
}
