//! Guesses how much work lies below a state. A bad guess only makes units uneven.
//!
//! Every machine must guess alike, so this uses integers only, and no table. The constants are fitted
//! to the times of subtrees of 26- to 40-bit targets, under the largest tables.

use crate::graph::walk::State;

/// One bit of defect, in the fixed point of [`log2`].
pub(crate) const BIT: i64 = 256;

/// About `BIT` · log2 `value`.
pub(crate) fn log2(value: u64) -> i64 {
    let whole = value.max(1).ilog2();
    i64::from(whole) * BIT + (value << (63 - whole) << 1 >> 56) as i64
}

/// The inverse of [`log2`], held within 1 to 2^50.
pub(crate) fn exp2(log: i64) -> u64 {
    let log = log.clamp(0, 50 * BIT);
    (((BIT + log % BIT) << (log / BIT)) / BIT) as u64
}

/// The [`log2`] of the microseconds that it takes to rule out a chain of `length` steps.
pub(crate) fn of_round(target: u64, length: u32) -> i64 {
    let defect = i64::from(length) * BIT - log2(target);
    15 * defect / 2 + 7 * log2(length.into()) - 55 * BIT
}

/// By how much a round's defect exceeds that of most shortest chains of its length. Where it does, the
/// round most likely has a chain.
pub(crate) fn excess_defect(target: u64, length: u32) -> i64 {
    let usual = 56 * BIT / 10 + i64::from(length.saturating_sub(40)) * BIT / 14;
    i64::from(length) * BIT - log2(target) - usual
}

/// [`of_round`], but a round that most likely has a chain ends early.
pub(crate) fn of_likely_round(target: u64, length: u32) -> i64 {
    let excess = excess_defect(target, length);
    of_round(target, length) - if excess > 0 { 15 * excess / 2 + 4 * BIT } else { 0 }
}

/// The [`log2`] of the work below `state`, but for a constant that all states of a round share.
pub(crate) fn of_state(State { keys, frame }: &State, target: u64) -> i64 {
    let uses: i64 = keys.iter().map(|key| i64::from(key.owed)).sum();
    let worth = keys.iter().map(|key| u64::from(key.owed) * key.value).sum();
    let doublings = (i64::from(frame.steps_left) + 1 - uses).max(0);
    let width = keys.len() as i64;
    let lead = keys.get(1).map_or(i64::MAX, |second| log2(keys[0].value) - log2(second.value));
    let doubled = keys[1..].iter().filter(|key| key.doubled).count() as i64;
    // Each term is a weight, in hundredths, and a trait of the state.
    let terms = [
        // The defect that is left to spend, and the steps among which to spend it.
        (710, log2(worth) + doublings * BIT - log2(target)),
        (390, log2(doublings as u64)),
        // The ways to spend the uses that the keys owe.
        (430, width * BIT),
        (490, (uses - width) * BIT),
        (33, lead.min(4 * BIT)),
        (-63, doubled * BIT),
        // Under a ceiling, only multiples of a small factor are left.
        (-1000, i64::from(frame.ceiling < target) * BIT),
    ];
    terms.iter().map(|(weight, value)| weight * value).sum::<i64>() / 100
}
