//! Lookahead: how much of its reach a state must lose in its next sums.
//!
//! Let the live keys be owed uses worth W, and let e steps be free to double beyond those that merge
//! them. The end is then at most W · 2^e, which takes a next sum of all the owed uses. A sum that leaves
//! out uses worth K makes a key that is owed two, so the worth becomes 2W − K for one doubling: the end
//! is at most (W − K/2) · 2^e. Call K the *loss*. The rules on sums often forbid the sum of everything,
//! so some loss is certain before any child is made.
//!
//! The rule drops only states that have no end under the walk's other rules.

use super::rules::{Rule, Rules};
use super::state::Key;

/// The least loss below a state whose `keys`, the newest first, are owed `worth`.
#[inline(always)]
pub(super) fn loss(keys: &[Key], worth: u64, rules: Rules) -> u64 {
    let newest = keys[0];
    // What the older keys are worth that are doublings, and that are owed two uses; and the smaller of
    // two that have met, which no sum may hold together.
    let (mut doubled, mut twice, mut apart, mut met_in) = (0, 0, 0, 0);
    for key in &keys[1..] {
        doubled += if key.doubled { key.value } else { 0 };
        twice += if key.owed > 1 { key.value } else { 0 };
        if key.met_in & met_in != 0 {
            apart = key.value;
        }
        met_in |= key.met_in;
    }
    let under = |rule, worth| if rules.has(rule) { worth } else { 0 };
    let doubled = under(Rule::EarlyAdd, doubled);
    let twice = under(Rule::SingleRepeat, twice);
    let apart = under(Rule::PairOnce, apart);

    // The next sum holds the newest key y once at most, and so leaves out y; or it repeats y, and then
    // repeats no other key and holds no older doubling.
    let once = newest.value + apart;
    if doubled == 0 {
        return once.min(twice.max(apart));
    }
    // While an older doubling waits, each sum either repeats its newest key and leaves the doubling
    // out again, or leaves out a use of that key. So one sum loses its newest key, which is half of
    // the worth less what was kept.
    let put_off = |kept: u64| worth / 2 + kept / 2;
    let repeated = put_off((doubled + twice).max(apart));
    // If y is a doubling itself, the use of it that is left out waits likewise.
    let once = if newest.doubled { put_off(once) } else { once };
    // A use beyond those that are owed adds at most y, and costs a doubling.
    repeated.min(once).min(worth - newest.value)
}
