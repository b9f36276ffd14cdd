//! Primes and divisors of machine integers. This API is not yet promised.

/// Whether `n` is a prime.
pub fn is_prime(n: u32) -> bool {
    let n = u64::from(n);
    if n < 2 {
        return false;
    }
    // Jaeschke (1993): no composite below 2^32 is a strong pseudoprime to all three bases.
    let bases = [2, 7, 61];
    if let Some(&p) = [2, 3, 5, 7, 61].iter().find(|&&p| n % p == 0) {
        return n == p;
    }
    let twos = (n - 1).trailing_zeros();
    bases.into_iter().all(|base| {
        let start = power_modulo(base, (n - 1) >> twos, n);
        start == 1
            || std::iter::successors(Some(start), |x| Some(x * x % n)).take(twos as usize).any(|x| x == n - 1)
    })
}

/// Needs `modulus` ≤ 2^32.
fn power_modulo(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = power * base % modulus;
        }
        base = base * base % modulus;
        exponent >>= 1;
    }
    power
}

/// The primes that divide `n`, in increasing order, with their exponents. By trial division.
pub fn factor(mut n: u64) -> Vec<(u64, u32)> {
    let mut factors = Vec::new();
    let mut p = 2;
    while p <= n / p {
        let mut exponent = 0;
        while n.is_multiple_of(p) {
            n /= p;
            exponent += 1;
        }
        if exponent > 0 {
            factors.push((p, exponent));
        }
        p += 1;
    }
    if n > 1 {
        factors.push((n, 1));
    }
    factors
}

/// Euler's φ.
pub fn totient(n: u64) -> u64 {
    factor(n).into_iter().fold(n, |count, (p, _)| count / p * (p - 1))
}
