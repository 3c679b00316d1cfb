//! Random chains for a word, by Euclid's algorithm, from which a start takes its way to the top.

use super::random::Random;

/// The quotients of Euclid's algorithm that gain the most bits for their steps.
const THRIFTY_QUOTIENTS: [u128; 8] = [1, 1, 1, 1, 2, 2, 4, 8];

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
        let shift = match larger / smaller {
            2 | 3 if adds && larger != 2 * smaller => 0,
            quotient => quotient.ilog2() as usize,
        };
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
    let (mut larger, mut smaller) = (1u128, 1u128);
    while larger * larger < u128::from(target) {
        (larger, smaller) = (random.pick(&THRIFTY_QUOTIENTS) * larger + smaller, larger);
    }
    let partner = (u128::from(target) * smaller / larger) as u64 + random.below(2) as u64;
    partner.min(target - partner.min(target)).max(1)
}
