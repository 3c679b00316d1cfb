//! Finds, from the numbers alone, which targets are nearly small multiples of one number.

use minchain_core::BigUint;
use num_integer::Integer;

use crate::parts::{long_doublings, odd_part};

/// A relation must save about so many steps. Two random numbers seem to save a few.
const LEAST_SAVING: i64 = 12;
/// Quotients that differ in at most so many bits differ by what a dictionary makes in a step or two.
const NEAR_BITS: u64 = 10;
/// The search for a ratio ends at factors of so many bits.
const MOST_FACTOR_BITS: u64 = 48;
/// A target is compared with so many of the trunks before it.
const MOST_COMPARED: usize = 16;

/// A number from which some targets follow in few steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trunk {
    /// The number to search a chain for.
    pub value: BigUint,
    /// How many different targets follow from it.
    pub targets: usize,
    /// About the depth that they add. Under a depth limit, its chain should leave that much.
    pub rise: usize,
}

/// Two numbers are about `factors` times `common`.
pub(super) struct Relation {
    pub(super) factors: [BigUint; 2],
    /// The lesser of the two quotients.
    common: BigUint,
    /// The bits of the difference between them.
    error: u64,
}

impl Relation {
    /// The relation that saves the most steps, if one saves enough.
    pub(super) fn between(numbers: [&BigUint; 2]) -> Option<Self> {
        let mut ratios = ratios(numbers);
        ratios.retain(|ratio| ratio.iter().all(|factor| factor.bits() > 0));
        let related = ratios.into_iter().map(|factors| {
            let [a, b] = [0, 1].map(|side| numbers[side] / &factors[side]);
            let (common, other) = if a <= b { (a, b) } else { (b, a) };
            Self { error: (other - &common).bits(), common, factors }
        });
        related.rev().max_by_key(Self::saving).filter(|best| best.saving() >= LEAST_SAVING)
    }

    fn saving(&self) -> i64 {
        let odd_bits: u64 = self.factors.iter().map(|factor| odd_part(factor).0.bits() - 1).sum();
        self.common.bits() as i64 - (self.error + odd_bits) as i64
    }
}

/// Fractions near the ratio of `numbers`: the nearest powers of 2, and its convergents. Those are
/// sought for the numbers as they are, and with the shorter shifted up to the length of the longer.
fn ratios(numbers: [&BigUint; 2]) -> Vec<[BigUint; 2]> {
    let (long, one) = (usize::from(numbers[0] < numbers[1]), BigUint::from(1u8));
    let gap = numbers[long].bits() - numbers[1 - long].bits();
    let shifts = gap.saturating_sub(1)..=gap + 1;
    let mut ratios: Vec<_> = shifts.map(|shift| [&one << shift, one.clone()]).collect();
    for shift in if gap == 0 { vec![0] } else { vec![0, gap] } {
        let (mut top, mut bottom) = (numbers[long].clone(), numbers[1 - long] << shift);
        let (mut last, mut before) = ([one.clone(), BigUint::ZERO], [BigUint::ZERO, one.clone()]);
        while bottom.bits() > 0 && last[0].bits() <= MOST_FACTOR_BITS {
            let (quotient, rest) = top.div_rem(&bottom);
            let next = [0, 1].map(|side| &last[side] * &quotient + &before[side]);
            let twos = next[1].trailing_zeros().unwrap_or(0).min(shift);
            ratios.push([&next[0] << (shift - twos), &next[1] >> twos]);
            (top, bottom, before, last) = (bottom, rest, last, next);
        }
    }
    ratios.iter_mut().for_each(|ratio| ratio.rotate_left(long));
    ratios
}

/// The trunks for `targets`, which descend.
pub(super) fn trunks(targets: &[BigUint]) -> Vec<Trunk> {
    // Each trunk so far, its largest target, and its number of targets.
    let mut groups: Vec<(BigUint, &BigUint, usize)> = Vec::new();
    for target in targets {
        let recent = groups.iter_mut().rev().take(MOST_COMPARED);
        let related = recent.filter_map(|it| Some((Relation::between([&it.0, target])?, it)));
        let Some((relation, group)) = related.max_by_key(|(relation, _)| relation.saving()) else {
            groups.push((target.clone(), target, 1));
            continue;
        };
        // A chain for the trunk passes its leading bits anyway, and a target may branch off there.
        if relation.error <= NEAR_BITS {
            group.0 = relation.common;
        } else if relation.factors[0].count_ones() > 1 {
            group.0 = relation.common >> relation.error;
        }
        group.2 += 1;
    }
    let trunk = |(value, largest, targets): (BigUint, &BigUint, usize)| {
        let rise = long_doublings(&value, largest).max(u64::from(targets > 1)) as usize;
        Trunk { value, targets, rise }
    };
    groups.into_iter().map(trunk).collect()
}
