//! Prints the semi-invariants of a named group: `cargo run --example invariants G4`.

use muvak_invariants::{Budget, MatrixGroup};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let group = MatrixGroup::named(&std::env::args().nth(1).unwrap_or("G4".into()))?;
    println!("order {}, class group {}", group.order(), group.quotient_class_group());
    for class in group.junior_classes() {
        println!("junior class of size {}: weights {:?}", class.size(), class.weights());
    }
    let budget = Budget::unlimited();
    let algebra = group.semi_invariants(&budget)?.complete()?;
    for (f, degree) in algebra.generators().iter().zip(algebra.grading().degrees()) {
        println!("{degree}: {}", algebra.ring().format(f));
    }
    Ok(())
}
