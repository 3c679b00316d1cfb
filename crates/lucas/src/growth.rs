//! How fast a Lucas chain can grow.
//!
//! **Products.** Let an ascending chain double its newest element x. Then every later element is a
//! multiple of x. By induction: a later step exceeds 2x, so its larger operand p exceeds x, and is a
//! multiple. If the other operand q is x or more, it is one too. If not, then p − q exceeds x and is
//! in the chain, so q would be a multiple of x below x. Hence no step uses anything below x again,
//! and the chain is one for x, followed by x times one for n/x. Steps and costs add up.
//!
//! A chain that never doubles its newest element after 1, 2 is *simple*. Every chain is a product of
//! simple ones, and a prime has no others.
//!
//! **Fibonacci.** In a simple chain with newest elements c > b, an addition makes at most c + b, and
//! a doubling at most 2b. So s more steps end at F(s + 1)·c + F(s)·b or below, and b ≥ c/2 always.

use std::cmp::Reverse;
use std::sync::OnceLock;

/// The most steps that a walk takes. Every bound on such a chain's end fits 64 bits.
pub(crate) const MAX_LENGTH: usize = 86;

/// F(0), F(1), …
pub(crate) const FIBONACCI: [u64; MAX_LENGTH + 4] = {
    let mut numbers = [1; MAX_LENGTH + 4];
    numbers[0] = 0;
    let mut index = 2;
    while index < numbers.len() {
        numbers[index] = numbers[index - 1] + numbers[index - 2];
        index += 1;
    }
    numbers
};

/// The most that `left` steps of a simple chain make of its newest elements `c` > `b`.
#[inline(always)]
pub(crate) fn fibonacci_end(left: usize, c: u64, b: u64) -> u64 {
    FIBONACCI[left + 1] * c + FIBONACCI[left] * b
}

/// The greatest end of a simple chain of `length` steps.
pub(crate) fn greatest(length: usize) -> u64 {
    FIBONACCI[length + 2]
}

/// The weights (u, v) of a bound u·c + v·b.
type Weights = (u64, u64);

/// Bounds on the end of a simple chain that must still take some doublings.
pub(crate) struct Growth(Vec<[Weights; MAX_LENGTH + 1]>);

impl Growth {
    pub(crate) fn get() -> &'static Self {
        static GROWTH: OnceLock<Growth> = OnceLock::new();
        GROWTH.get_or_init(Self::new)
    }

    /// A step leads from (c, b) to at most (c + b, c), and a doubling to at most (2b, c). So each
    /// order of steps has a linear bound, and the end is at most the greatest of them. That maximum
    /// is convex in b/c, so between 1/2 and 1 it lies below its chord.
    fn new() -> Self {
        let mut table = vec![[(0, 0); MAX_LENGTH + 1]; MAX_LENGTH + 1];
        // For each number of doublings, the bounds of the orders that are not outdone.
        let mut orders: Vec<Vec<Weights>> = vec![vec![(1, 0)]];
        for row in &mut table {
            for (chord, bounds) in row.iter_mut().zip(&orders) {
                let at = |c: u64| bounds.iter().map(|&(u, v)| u * c + v).max().unwrap_or(0);
                *chord = (at(2) - at(1), 2 * at(1) - at(2));
            }
            let longer = |doublings: usize| {
                let any = orders.get(doublings).into_iter().flatten().map(|&(u, v)| (u + v, u));
                let fewer = doublings.checked_sub(1).map_or(&[][..], |fewer| &orders[fewer]);
                unbeaten(any.chain(fewer.iter().map(|&(u, v)| (v, 2 * u))).collect())
            };
            orders = (0..=orders.len()).map(longer).collect();
        }
        Self(table)
    }

    /// The most that `left` steps, with `doublings` or more among them, make of `c` > `b`.
    #[inline(always)]
    pub(crate) fn end(&self, left: usize, doublings: usize, c: u64, b: u64) -> u64 {
        let (u, v) = self.0[left][doublings];
        u * c + v * b
    }
}

/// Drops each bound that another meets both at b = c and at b = c/2.
fn unbeaten(mut bounds: Vec<Weights>) -> Vec<Weights> {
    bounds.sort_unstable_by_key(|&(u, v)| Reverse((u + v, u)));
    let mut highest = 0;
    bounds.retain(|&(u, v)| {
        let is_higher = 2 * u + v > highest;
        highest = highest.max(2 * u + v);
        is_higher
    });
    bounds
}

/// 256·log2(`value`), to within 3, by integers alone.
pub(crate) fn log2(value: u64) -> i64 {
    let whole = value.max(1).ilog2();
    let fraction = (value << (63 - whole) << 1 >> 56) as i64;
    256 * i64::from(whole) + fraction + fraction * (256 - fraction) / 740
}
