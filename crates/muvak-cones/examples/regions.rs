//! Counts the orders of five positive numbers, as the regions of the braid arrangement.

use muvak_cones::{Arrangement, Budget, Cone, Stop};

fn main() -> Result<(), Stop> {
    let budget = Budget::unlimited();
    let unit = |i: usize| -> Vec<i64> { (0..5).map(|k| i64::from(k == i)).collect() };
    let difference = |i, j| -> Vec<i64> { unit(i).iter().zip(unit(j)).map(|(a, b)| a - b).collect() };
    let orthant = Cone::from_generators(5, &(0..5).map(unit).collect::<Vec<_>>(), &budget)?;
    let normals: Vec<_> = (0..5).flat_map(|i| (0..i).map(move |j| difference(i, j))).collect();
    println!("{} regions", Arrangement::new(&orthant, &normals, &budget)?.regions(&[], &budget)?);
    Ok(())
}
