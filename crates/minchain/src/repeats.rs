//! The exact searches bound chains that hold each number once, so only those may meet their bounds.
//!
//! The sum of two copies of a number is priced as a multiplication. Where squarings are dear and the
//! depth is limited, a user's chain could undercut a proved bound that way.

use std::collections::HashSet;

use minchain_core::{Chain, ChainBuilder, Element, Op};

/// `chain` with only the shallowest copy of each number; or `chain` itself, if it repeats none.
pub(crate) fn merged(chain: Chain) -> Chain {
    let distinct: HashSet<_> = chain.values().iter().collect();
    if distinct.len() == chain.values().len() {
        return chain;
    }
    let depths = chain.depths();
    let mut order: Vec<usize> = (1..depths.len()).collect();
    order.sort_by_key(|&index| depths[index]);
    let (mut builder, mut elements) = (ChainBuilder::new(), vec![Element::ONE; depths.len()]);
    for index in order {
        let step = chain.steps()[index - 1];
        let (left, right) = (elements[step.left], elements[step.right]);
        elements[index] = match step.op {
            Op::Sub => builder.sub(left, right).expect("a chain's differences are positive"),
            Op::Mul => builder.mul(left, right),
            _ => builder.add(left, right),
        };
    }
    builder.finish(&[elements[chain.length()]]).expect("part of a chain is within its limits")
}
