//! Ways to cut a target into a head and a tail, which the dictionary writes, and a bridge between
//! them, which has a cheaper construction of its own.

use minchain_core::BigUint;
use num_traits::One;

use super::circuit::{Circuit, Wire};
use super::power_tree::PowerTree;
use crate::bits::{Bits, width_of};
use crate::dictionary::pattern::{Pattern, stretches};

/// Below this many bits, a target has too few terms for spare digits to be worth anything.
pub(crate) const FEW_BITS: usize = 48;
/// A shorter run of ones is cheaper as digits than as a bridge.
const LEAST_BRIDGED_ONES: usize = 28;
/// Fewer repeated bits than this are not worth a layout.
const LEAST_BRIDGED_COPIES: usize = 24;
/// How many runs of ones have a say in the choice of a start.
const MAX_RUNS: usize = 8;
/// A number whose bits change this often needs a dictionary of many digits.
const LEAST_IRREGULAR_CHANGES: usize = 32;
const LEAST_LUCKY_CHANGES: usize = 24;

/// The target is `(bridge(head) << tail_width) + tail`.
pub(crate) struct Layout {
    pub(crate) head: Bits,
    pub(crate) tail: Bits,
    pub(crate) tail_width: usize,
    bridge: Bridge,
    /// The multiplications and the squarings of the bridge and of the shift past the tail.
    pub(crate) fixed_steps: (usize, usize),
    /// The blocks whose repeats may be worth a place in the dictionary.
    pub(crate) patterns: Vec<Pattern>,
    /// The lengths of the longest runs of ones in the head and the tail, descending.
    pub(crate) runs: Vec<usize>,
    /// Whether the head and the tail are more than a few runs.
    pub(crate) irregular: bool,
    /// Whether a good sum for them owes so much to chance that a large move cannot match it.
    pub(crate) is_lucky: bool,
    /// Whether the head's top term is the entry that matches it best.
    pub(crate) peels_top: bool,
}

/// What becomes of the head, h. A list of counts is a star chain, which builds a repeat.
enum Bridge {
    /// The bits follow h, one by one.
    Bits(Vec<bool>),
    /// k ones follow h. That is (h + 1)(2^k − 1) + h, so the doublings that build the run also
    /// shift h.
    Ones(Vec<usize>),
    /// h recurs every `period` bits.
    Copies { period: usize, counts: Vec<usize> },
}

impl Layout {
    /// The layouts that suit `target`, the plain one first.
    pub(crate) fn all(target: &BigUint, signed: bool) -> Vec<Self> {
        let plain = || Self::new(target, 0, Bridge::Bits(Vec::new()), 0);
        let whole = plain();
        // The top of a short sum is often two terms of about one size, neither of which matches it.
        let unpeeled = (whole.head.len() < FEW_BITS).then(|| Self { peels_top: false, ..plain() });
        let ones = if signed { None } else { Self::around_ones(target, &whole.head) };
        let copies = Self::of_copies(target, &whole.head);
        let products = Self::of_products(target);
        [Some(whole), unpeeled, ones, copies].into_iter().flatten().chain(products).collect()
    }

    /// Bridges each factor 2^s + 1 of a small target. In a large one, a digit gains more bits.
    fn of_products(target: &BigUint) -> impl Iterator<Item = Self> {
        let zeros = target.trailing_zeros().unwrap_or(0) as usize;
        let odd = u64::try_from(target >> zeros).ok().filter(|&odd| width_of(odd) < FEW_BITS);
        (1..FEW_BITS / 2).filter_map(move |period| {
            let factor = (1 << period) + 1;
            let head = odd.filter(|&odd| odd > factor && odd.is_multiple_of(factor))? / factor;
            let bridge = Bridge::Copies { period, counts: vec![1, 2] };
            Some(Self::with_head(target, &head.into(), zeros + period, bridge, zeros))
        })
    }

    /// Leaves the top `width` bits to the binary method, which wastes no depth where there is
    /// least to spare.
    pub(crate) fn with_binary_top(target: &BigUint, width: usize) -> Self {
        let head_position = target.bits() as usize - 1;
        let tail_width = (head_position + 1).saturating_sub(width.max(2)).min(head_position);
        let bits = (tail_width..head_position).rev().map(|at| target.bit(at as u64));
        Self::new(target, head_position, Bridge::Bits(bits.collect()), tail_width)
    }

    /// Bridges the longest run of ones below the top.
    fn around_ones(target: &BigUint, bits: &Bits) -> Option<Self> {
        let runs = stretches(bits, |at| bits.bit(at)).filter(|run| run.end < bits.len());
        let run = runs.max_by_key(|run| run.len()).filter(|run| run.len() >= LEAST_BRIDGED_ONES)?;
        // The head and the tail may take a few ones, if the rest is easier to build.
        let tree = PowerTree::new(run.len());
        let lengths = run.len() - 4..=run.len();
        let length = lengths.min_by_key(|&ones| 5 * tree.path(ones).len() + run.len() - ones)?;
        Some(Self::new(target, run.start + length, Bridge::Ones(tree.path(length)), run.start))
    }

    /// Bridges the copies of the leading block, however long that is.
    fn of_copies(target: &BigUint, bits: &Bits) -> Option<Self> {
        let (top, leading_ones) = (bits.len(), bits.periodic_prefix(1));
        let candidates = (2..top.saturating_sub(LEAST_BRIDGED_COPIES)).filter_map(|period| {
            let matched = bits.periodic_prefix(period);
            let (block_end, _) = bits.skip_zeros(top - period, 0)?;
            let copies = (matched + block_end - (top - period)) / period;
            let bridged = (copies - 1) * period;
            (bridged >= LEAST_BRIDGED_COPIES && period > leading_ones)
                .then_some((bridged, period, block_end))
        });
        let (bridged, period, head_position) =
            candidates.min_by_key(|&(bridged, period, _)| (top - bridged, period))?;
        let copies = bridged / period + 1;
        let bridge = Bridge::Copies { period, counts: PowerTree::new(copies).path(copies) };
        Some(Self::new(target, head_position, bridge, head_position - bridged))
    }

    fn new(target: &BigUint, head_position: usize, bridge: Bridge, tail_width: usize) -> Self {
        Self::with_head(target, &(target >> head_position), head_position, bridge, tail_width)
    }

    fn with_head(
        target: &BigUint,
        head: &BigUint,
        head_position: usize,
        bridge: Bridge,
        tail_width: usize,
    ) -> Self {
        let head = Bits::new(head);
        let tail = Bits::new(&(target & ((BigUint::one() << tail_width) - 1u8)));
        let fixed_steps = match &bridge {
            Bridge::Bits(bits) => (bits.iter().filter(|&&bit| bit).count(), head_position),
            Bridge::Ones(counts) => (counts.len() + 1, head_position - 1),
            Bridge::Copies { counts, .. } => (counts.len() - 1, head_position),
        };
        let patterns = [&head, &tail].into_iter().flat_map(Pattern::find).collect();
        let ones = |bits| stretches(bits, move |at| bits.bit(at)).map(|run| run.len());
        let mut runs: Vec<usize> = ones(&head).chain(ones(&tail)).collect();
        runs.sort_unstable_by(|a, b| b.cmp(a));
        runs.truncate(MAX_RUNS);
        let changes = head.changes() + tail.changes();
        let (irregular, is_lucky) =
            (changes >= LEAST_IRREGULAR_CHANGES, changes >= LEAST_LUCKY_CHANGES);
        Self {
            head,
            tail,
            tail_width,
            bridge,
            fixed_steps,
            patterns,
            runs,
            irregular,
            is_lucky,
            peels_top: true,
        }
    }

    /// Builds the bridge from `head`.
    pub(crate) fn bridge(&self, circuit: &mut Circuit, head: Wire) -> Wire {
        match &self.bridge {
            Bridge::Bits(bits) => bits.iter().fold(head, |total, &bit| {
                // Sharing the dictionary's doublings of 1 would deepen the transposed circuit.
                let doubled = circuit.add(total, total);
                if bit { circuit.add(doubled, Wire::ONE) } else { doubled }
            }),
            Bridge::Ones(counts) => {
                let successor = circuit.add(head, Wire::ONE);
                let product = repeat(circuit, successor, 1, counts);
                circuit.add(product, head)
            }
            Bridge::Copies { period, counts } => repeat(circuit, head, *period, counts),
        }
    }
}

/// Lifts the star chain `counts` to the sum of that many copies of `block`, `period` bits apart.
fn repeat(circuit: &mut Circuit, block: Wire, period: usize, counts: &[usize]) -> Wire {
    let mut wires = vec![block];
    for (last, pair) in counts.windows(2).enumerate() {
        let added = pair[1] - pair[0];
        let shifted = circuit.shift(wires[last], added * period);
        let low = wires[counts.partition_point(|&count| count < added)];
        wires.push(circuit.add(shifted, low));
    }
    wires[counts.len() - 1]
}
