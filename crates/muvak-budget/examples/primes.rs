//! Lists the primes below a billion, or as many as a tenth of a second allows.

use std::time::Duration;

use muvak_budget::{Budget, Outcome, Proof, Stop};

fn extend(primes: &mut Vec<u64>, bound: u64, budget: &Budget) -> Result<Proof, Stop> {
    for n in 2..bound {
        budget.check()?;
        if primes.iter().take_while(|&p| p * p <= n).all(|p| n % p != 0) {
            primes.push(n);
        }
    }
    Ok(Proof::by("every number was tried"))
}

fn main() {
    let (mut primes, budget) = (Vec::new(), Budget::unlimited().with_time_limit(Duration::from_millis(100)));
    let end = extend(&mut primes, 1_000_000_000, &budget);
    match Outcome::new(primes, end, None) {
        Outcome::Complete(primes) => println!("There are {} primes.", primes.len()),
        Outcome::Partial(part) => println!("There were {} primes when {}.", part.found.len(), part.stop),
    }
}
