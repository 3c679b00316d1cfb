//! From graphs to steps, and from steps to chains that hold each number once.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use minchain_core::{Chain, ChainBuilder, Element};

use super::question::Form;
use super::state::{Key, State};

/// A step, as the values of its operands.
pub(super) type Pair = [u64; 2];

/// The steps of a whole graph, at the price and the depth that `form` promises.
pub(super) fn unfold(graph: &State, form: Form) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for keys in graph.sums() {
        match form {
            Form::Paired => add_in_pairs(keys, &mut pairs),
            Form::Serial | Form::Unfolded => add_serially(keys, &mut pairs),
        }
    }
    pairs
}

fn add_in_pairs(keys: &[Key], pairs: &mut Vec<Pair>) {
    let mut terms = BinaryHeap::new();
    for &Key { value, times, depth, .. } in keys {
        for _ in 0..times / 2 {
            pairs.push([value; 2]);
            terms.push(Reverse((depth + 1, 2 * value)));
        }
        terms.extend((times % 2 == 1).then_some(Reverse((depth, value))));
    }
    while let (Some(Reverse((_, a))), Some(Reverse((depth, b)))) = (terms.pop(), terms.pop()) {
        pairs.push([a, b]);
        terms.push(Reverse((depth + 1, a + b)));
    }
}

fn add_serially(keys: &[Key], pairs: &mut Vec<Pair>) {
    let firsts = keys.iter().filter(|key| key.times > 0).map(|key| key.value);
    let repeats = keys.iter().flat_map(|key| (1..key.times).map(|_| key.value));
    firsts.chain(repeats).reduce(|total, value| {
        pairs.push([total, value]);
        total + value
    });
}

/// The steps of an addition chain, but for those that add numbers of over 64 bits.
pub(super) fn pairs_of(chain: &Chain) -> Vec<Pair> {
    let value = |index: usize| u64::try_from(&chain.values()[index]).ok();
    chain.steps().iter().filter_map(|step| Some([value(step.left)?, value(step.right)?])).collect()
}

/// The binary method from the low end, which has the least depth.
pub(super) fn binary(target: u64) -> Vec<Pair> {
    let doublings = (0..target.ilog2()).map(|bit| [1 << bit; 2]);
    let ones = (0..64).filter(|bit| target >> bit & 1 == 1).skip(1);
    doublings.chain(ones.map(|bit| [1 << bit, target % (1 << bit)])).collect()
}

/// The ascending chain of the steps that `target` needs, if they make it. A number that is made
/// twice keeps its shallower step.
pub(super) fn assemble(target: u64, mut pairs: Vec<Pair>) -> Option<Chain> {
    pairs.retain(|&[a, b]| a.checked_add(b).is_some_and(|sum| sum <= target));
    pairs.sort_unstable_by_key(|&[a, b]| (a + b, a.abs_diff(b)));
    let mut builder = ChainBuilder::new();
    let mut made = BTreeMap::from([(1, (0, Element::ONE))]);
    for rivals in pairs.chunk_by(|[a, b], [c, d]| a + b == c + d) {
        let steps = rivals.iter().filter_map(|[a, b]| {
            let (left, right) = (made.get(a)?, made.get(b)?);
            Some((1 + left.0.max(right.0), a + b, left.1, right.1))
        });
        let (depth, sum, left, right) = steps.min_by_key(|&(depth, ..)| depth)?;
        made.insert(sum, (depth, builder.add(left, right)));
    }
    builder.finish(&[made.get(&target)?.1]).ok()
}
