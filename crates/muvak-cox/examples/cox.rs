//! The Cox ring for a group given by name: `cargo run --example cox -- G4`.

use muvak_cox::{CoxRing, MatrixGroup};

fn main() -> Result<(), muvak_cox::CoxError> {
    let name = std::env::args().nth(1).unwrap_or_else(|| "E6".into());
    let cox = CoxRing::of(&MatrixGroup::named(&name)?)?;
    for generator in cox.generators() {
        println!(
            "{} has the values {:?}",
            cox.coordinate_ring().format(&generator.polynomial),
            generator.values
        );
    }
    for relation in cox.relations() {
        println!("{} = 0", cox.ambient_ring().format(relation));
    }
    Ok(())
}
