//! Lists the minimal models for a group: `cargo run -p muvak-models --example models -- G6`.

use muvak_models::{Budget, MatrixGroup, MinimalModels};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let name = std::env::args().nth(1).unwrap_or_else(|| "G4".to_owned());
    let models = MinimalModels::of(&MatrixGroup::named(&name)?)?;
    for chamber in models.chambers(1000, &Budget::unlimited())?.chambers {
        let kind = if chamber.smooth { "smooth" } else { "singular" };
        println!("{kind}, with the rays {:?} and flops to {:?}", chamber.rays, chamber.neighbours);
    }
    Ok(())
}
