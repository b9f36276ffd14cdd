//! The rank of a random matrix modulo a prime: `cargo run --example rank -- SIZE`.

use muvak_field::{Matrix, PrimeField, Random};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let size = std::env::args().nth(1).map_or(Ok(100), |text| text.parse())?;
    let field = PrimeField::new(2_147_483_647)?;
    let mut random = Random::new(1);
    let matrix = Matrix::from_fn(size, size, |_, _| random.unit(&field));
    println!("a random {size} × {size} matrix over {field} has rank {}", matrix.rank(&field));
    Ok(())
}
