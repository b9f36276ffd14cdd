//! The equations of the twisted cubic, as the kernel of its parametrization.

use muvak_budget::Budget;
use muvak_groebner::kernel;
use muvak_poly::{PolynomialRing, RingMap};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ring = PolynomialRing::rational(["s", "t"])?;
    let cubic = RingMap::new(&ring, ring.parse_all(["s^3", "s^2*t", "s*t^2", "t^3"])?);
    let ideal = kernel(&cubic, &[], &Budget::unlimited())?;
    for equation in ideal.generators() {
        println!("{}", ideal.ring().format(equation));
    }
    Ok(())
}
