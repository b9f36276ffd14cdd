//! Expands a product over Q(i), and splits it by a grading with torsion.

use muvak_field::CyclotomicField;
use muvak_poly::{AbelianGroup, Grading, PolynomialRing};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ring = PolynomialRing::new(CyclotomicField::new(4)?, ["x", "y"])?;
    let f = ring.parse("(x + I*y)^4")?;
    let parity_of_y = Grading::new(AbelianGroup::new([2])?, [[0], [1]])?;
    for (degree, part) in parity_of_y.homogeneous_parts(&f) {
        println!("degree {degree}: {}", ring.format(&part));
    }
    Ok(())
}
