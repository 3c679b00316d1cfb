//! Random chains for a word, by Euclid's algorithm, from which a start takes its way to the top.

use super::random::Random;
use crate::bits::log_ratio;

/// The quotients of Euclid's algorithm that gain the most bits for their steps.
const THRIFTY_QUOTIENTS: [u64; 8] = [1, 1, 1, 1, 2, 2, 4, 8];

/// Lists the sums of a chain for `target` from the top, by Euclid's algorithm with a random
/// partner. Returns about how many doublings it has. If it `adds`, it prefers additions to them.
pub(super) fn descend(target: u64, adds: bool, sums: &mut Vec<u64>, random: &mut Random) -> usize {
    sums.clear();
    let (mut larger, mut smaller, mut doublings, mut shared) = (target, target, 0, 0);
    while larger > 1 {
        if smaller == larger {
            (smaller, shared) = (partner(larger, adds, random), 0);
        }
        // Up to three times, adding takes no more steps than doubling, and each sum is a digit.
        let shift = log_ratio(larger, smaller);
        let shift = shift - usize::from(adds & (shift == 1) & (larger != 2 * smaller));
        let rest = larger - (smaller << shift);
        doublings += shift.saturating_sub(shared);
        if rest == 0 {
            larger = smaller;
        } else {
            sums.push(larger);
            shared = if rest < smaller { 0 } else { shared.max(shift) };
            (larger, smaller) = (smaller.max(rest), smaller.min(rest));
        }
    }
    doublings
}

/// A number up to half of `target`. For a chain that `adds`, their ratio mostly begins with the
/// quotients that waste least, which leaves only the lower half of the descent to chance.
fn partner(target: u64, adds: bool, random: &mut Random) -> u64 {
    if !adds || random.one_in(4) {
        return 1 + ((u128::from(target / 2) * random.below(1 << 31) as u128) >> 31) as u64;
    }
    let (mut larger, mut smaller, mut draws) = (1u64, 1u64, random.bits());
    while larger.saturating_mul(larger) < target {
        (larger, smaller) = (THRIFTY_QUOTIENTS[draws as usize % 8] * larger + smaller, larger);
        draws = draws.rotate_right(3);
    }
    let partner =
        (u128::from(target) * u128::from(smaller) / u128::from(larger)) as u64 + draws % 2;
    partner.min(target - partner.min(target)).max(1)
}
