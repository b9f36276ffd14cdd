//! A hash that tells the counts of different problems apart, and is the same on every machine.

use muvak_budget::{Budget, Stop};
use muvak_field::{BigInt, Random};

use crate::fan::Fan;

/// Must change whenever a path names another node than before, or a shard holds other nodes.
const NUMBERING: u64 = 1;

struct Fingerprint(u64);

impl Fingerprint {
    fn add(&mut self, words: impl IntoIterator<Item = u64>) {
        let mut length = 0;
        for word in words {
            self.0 = Random::new(self.0 ^ word).word();
            length += 1;
        }
        self.0 = Random::new(self.0 ^ length).word();
    }

    fn add_signed(&mut self, words: &[i64]) {
        self.add(words.iter().map(|word| word.cast_unsigned()));
    }
}

pub(crate) fn fingerprint(fan: &Fan, budget: &Budget) -> Result<u64, Stop> {
    let (ring, mut hash) = (&fan.atlas.ring, Fingerprint(NUMBERING));
    hash.add([ring.dimension as u64, fan.is_symplectic.into()]);
    hash.add(ring.class_grading.group().moduli().iter().copied());
    hash.add_signed(&fan.atlas.anchor);
    for (j, class) in ring.class_grading.degrees().iter().enumerate() {
        hash.add_signed(ring.class_of(j));
        hash.add_signed(class);
    }
    for (index, term) in ring.terms.iter().enumerate() {
        if index % 1024 == 1023 {
            budget.check()?;
        }
        let factors = ring.factors(index).iter().map(|x| u64::from(x.variable) << 32 | u64::from(x.exponent));
        hash.add(factors.chain([term.relation as u64]));
        let lowest_word =
            |n: &BigInt| n.iter_u64_digits().next().unwrap_or(0) << 1 | u64::from(*n < BigInt::ZERO);
        hash.add(ring.coefficient(index).numerator().iter().map(lowest_word));
    }
    Ok(hash.0)
}
