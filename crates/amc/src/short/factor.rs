//! The factor method of section 4.2: shortest chains for two factors, and their product.

use minchain_core::{BigUint, Chain, ChainBuilder, Element, Limits, Op, Solution, Stop};
use num_prime::nt_funcs::factorize64;
use num_traits::ToPrimitive;

use super::{primes, unproved};
use crate::AmcError;

/// A shortest chain for a factor below this takes a fraction of a second. A wider one is split again.
const SEARCHED_BELOW: u64 = 1 << 20;

/// Finds a shortest chain. It is passed in, since the exact engine itself starts from short chains.
pub(crate) type Shortest = fn(u64, &Limits) -> Result<Solution, AmcError>;

/// The chain of [`crate::factor`] for a valid target, unless `limits` stop it before it has any.
pub(super) fn chain(
    target: &BigUint,
    shortest: Shortest,
    limits: &Limits,
) -> Result<Result<Chain, AmcError>, Stop> {
    let by_primes = primes::chain(target, limits)?;
    let shorter = || {
        let Some(word) = target.to_u64() else { return Ok(by_primes?) };
        let limits = &limits.for_side_search();
        let mut joiner = Joiner { builder: ChainBuilder::new(), shortest, limits };
        let product = joiner.product(word)?;
        Ok(std::cmp::min_by_key(joiner.builder.finish(&[product])?, by_primes?, Chain::length))
    };
    Ok(shorter())
}

/// [`crate::factor`], for a valid target.
pub(crate) fn solution(target: &BigUint, shortest: Shortest) -> Result<Solution, AmcError> {
    let chain = chain(target, shortest, &Limits::default());
    unproved(chain.expect("nothing stops a search that has no limits")?, Stop::Effort)
}

struct Joiner<'a> {
    builder: ChainBuilder,
    shortest: Shortest,
    limits: &'a Limits,
}

impl Joiner<'_> {
    /// Makes `word` from its largest prime factor and the rest, as both of the paper's examples do.
    fn product(&mut self, word: u64) -> Result<Element, AmcError> {
        Ok(match factorize64(word).into_keys().max() {
            None => Element::ONE,
            Some(prime) if prime == word => {
                let below = self.product(word - 1)?;
                self.builder.add(below, Element::ONE)
            }
            Some(prime) => {
                let (x, y) = (self.factor(word / prime)?, self.factor(prime)?);
                self.builder.mul(x, y)
            }
        })
    }

    fn factor(&mut self, word: u64) -> Result<Element, AmcError> {
        if word >= SEARCHED_BELOW {
            return self.product(word);
        }
        let mut elements = vec![Element::ONE];
        for step in (self.shortest)(word, self.limits)?.chain().steps() {
            let make = if step.op == Op::Mul { ChainBuilder::mul } else { ChainBuilder::add };
            elements.push(make(&mut self.builder, elements[step.left], elements[step.right]));
        }
        Ok(elements[elements.len() - 1])
    }
}
