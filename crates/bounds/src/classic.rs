//! The classic ways to make a short addition chain, as Knuth gives them in The Art of Computer
//! Programming, section 4.6.3. None of them always gives a shortest chain.
//!
//! ```
//! use minchain_bounds::classic::Method;
//!
//! let chain = Method::Factor.chain(&55u8.into())?;
//! assert_eq!(chain.to_string(), "1, 2, 4, 5, 10, 20, 40, 50, 55");
//! # Ok::<(), minchain_bounds::classic::ClassicError>(())
//! ```

use std::collections::VecDeque;
use std::fmt;

use minchain_core::{BigUint, Chain, ChainBuilder, Element, Ops};
use num_traits::ToPrimitive;

use crate::upper::{binary_chain, m_ary_chain};

/// A method. It displays as `binary`, `m-ary`, `factor` or `power-tree`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Doubles for each bit of n after the first, and adds 1 for each that is set.
    Binary,
    /// The same with digits of several bits, for the best m of 2, 4, 8 and so on.
    MAry,
    /// Makes the least prime factor p, and multiplies it by n/p. A prime is one more than n − 1.
    Factor,
    /// The path to n in the power tree. Level by level, each node gets as children its sums with the
    /// numbers on its path, unless they are in the tree already.
    PowerTree,
}

/// Why a method gives no chain.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum ClassicError {
    #[error("the target must be at least 1")]
    Zero,
    #[error(
        "the {method} method takes targets of up to {} bits, and this one has {bits}",
        method.most_bits()
    )]
    TooLarge { method: Method, bits: u64 },
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Binary, Self::MAry, Self::Factor, Self::PowerTree];

    /// The widest target that it takes, which keeps it within about a second. The factor method
    /// divides by trial, and the power tree holds every number below its target.
    pub const fn most_bits(self) -> u64 {
        match self {
            Self::Binary | Self::MAry => 16_384,
            Self::Factor => 48,
            Self::PowerTree => 22,
        }
    }

    /// The method's chain for `n`.
    pub fn chain(self, n: &BigUint) -> Result<Chain, ClassicError> {
        let too_large = ClassicError::TooLarge { method: self, bits: n.bits() };
        if n.bits() == 0 {
            return Err(ClassicError::Zero);
        } else if n.bits() > self.most_bits() {
            return Err(too_large);
        }
        let chain = match self {
            Self::Binary => binary_chain(n),
            Self::MAry => m_ary_chain(n),
            Self::Factor => n.to_u64().and_then(factor_chain),
            Self::PowerTree => n.to_u32().and_then(power_tree_chain),
        };
        chain.ok_or(too_large)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Binary => "binary",
            Self::MAry => "m-ary",
            Self::Factor => "factor",
            Self::PowerTree => "power-tree",
        })
    }
}

fn factor_chain(n: u64) -> Option<Chain> {
    let mut builder = ChainBuilder::new();
    let target = multiply(&mut builder, Element::ONE, n);
    builder.finish(&[target]).ok()
}

/// Makes `n` times `base` by the factor method.
fn multiply(builder: &mut ChainBuilder, base: Element, n: u64) -> Element {
    let mut divisors = [2].into_iter().chain((3..=n.isqrt()).step_by(2));
    match divisors.find(|&divisor| divisor < n && n.is_multiple_of(divisor)) {
        Some(prime) => {
            let first = multiply(builder, base, prime);
            multiply(builder, first, n / prime)
        }
        None if n == 1 => base,
        None => {
            let below = multiply(builder, base, n - 1);
            builder.add(below, base)
        }
    }
}

fn power_tree_chain(n: u32) -> Option<Chain> {
    // Each number's parent, or 0. A node above n is no ancestor of n, so the tree leaves those out.
    let mut parents = vec![0; n as usize + 1];
    let (mut queue, mut path) = (VecDeque::from([1]), Vec::new());
    loop {
        let node = if parents[n as usize] > 0 { n } else { queue.pop_front()? };
        path.clear();
        let parent = |&node: &u32| Some(parents[node as usize]).filter(|&parent| parent > 0);
        path.extend(std::iter::successors(Some(node), parent));
        path.reverse();
        if node == n {
            break;
        }
        for child in path.iter().map(|earlier| node + earlier).take_while(|&child| child <= n) {
            if parents[child as usize] == 0 {
                parents[child as usize] = node;
                queue.push_back(child);
            }
        }
    }
    Chain::from_values(path, Ops::Add).ok()
}
