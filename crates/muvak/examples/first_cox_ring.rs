//! The Cox ring of the minimal resolution of the Kleinian singularity D4.

use muvak::{CoxRing, MatrixGroup};

fn main() -> Result<(), muvak::cox::CoxError> {
    let cox = CoxRing::of(&MatrixGroup::named("D4")?)?;
    let ring = cox.ambient_ring();
    println!("K[{}], graded by {}", ring.names().join(", "), cox.grading().group());
    println!("modulo {}", ring.format(&cox.relations()[0]));
    Ok(())
}
