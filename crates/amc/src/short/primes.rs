//! Takes a target apart into all its primes, which needs no search and so serves at any size.

use minchain_core::{BigUint, Chain, ChainBuilder, ChainError, Element, Limits, Stop};
use num_prime::nt_funcs::{factorize64, primes};
use num_traits::{ToPrimitive, Zero};

/// Numbers wider than a word are searched only for prime factors below this.
const TRIAL_LIMIT: u64 = 1024;

/// Prime factors, with their exponents.
type Factors = Vec<(u64, usize)>;

/// The product of chains for the target's prime factors, unless `limits` stop the trial divisions.
///
/// A prime is one more than a number that factors, and a number above 2^64 with no small factor is
/// treated as a prime is.
pub(super) fn chain(target: &BigUint, limits: &Limits) -> Result<Result<Chain, ChainError>, Stop> {
    let small_primes = primes(TRIAL_LIMIT);
    // Each layer says that the number is its factors times the next number, or else one more.
    let mut layers = Vec::new();
    let mut rest = target.clone();
    let innermost = loop {
        if let Some(word) = rest.to_u64() {
            break word;
        }
        limits.check()?;
        let factors = divide_out(&mut rest, &small_primes);
        if factors.is_empty() {
            rest -= 1u8;
        }
        layers.push(factors);
    };
    let mut builder = ChainBuilder::new();
    let mut value = make_word(&mut builder, innermost);
    for factors in layers.into_iter().rev() {
        value = if factors.is_empty() {
            builder.add(value, Element::ONE)
        } else {
            multiply(&mut builder, value, factors)
        };
    }
    Ok(builder.finish(&[value]))
}

fn divide_out(number: &mut BigUint, primes: &[u64]) -> Factors {
    let mut factors = Vec::new();
    for &prime in primes {
        let mut exponent = 0;
        while (&*number % prime).is_zero() {
            *number /= prime;
            exponent += 1;
        }
        if exponent > 0 {
            factors.push((prime, exponent));
        }
    }
    factors
}

fn make_word(builder: &mut ChainBuilder, word: u64) -> Element {
    if let Some(element) = builder.find(&word.into()) {
        return element;
    }
    let factors: Factors = factorize64(word).into_iter().collect();
    if factors == [(word, 1)] {
        let below = make_word(builder, word - 1);
        builder.add(below, Element::ONE)
    } else {
        multiply(builder, Element::ONE, factors)
    }
}

/// `value` times the factors. All their powers share one run of squarings.
fn multiply(builder: &mut ChainBuilder, value: Element, factors: Factors) -> Element {
    let top = factors.iter().map(|&(_, exponent)| exponent.ilog2()).max().unwrap_or(0);
    let mut product = Element::ONE;
    for bit in (0..=top).rev() {
        product = builder.mul(product, product);
        for &(prime, _) in factors.iter().filter(|&(_, exponent)| exponent >> bit & 1 == 1) {
            let prime = make_word(builder, prime);
            product = builder.mul(product, prime);
        }
    }
    builder.mul(value, product)
}
