//! One chain from several, or from one that holds more than it needs.

use std::collections::{BTreeMap, HashSet};
use std::slice;

use minchain_core::{BigUint, Chain, ChainBuilder, ChainError, Costs, Element, Op};

/// Which step a value gets, where the chains make it in several ways.
#[derive(Clone, Copy)]
pub(crate) enum Aim {
    /// The shallowest, so that the result is no deeper than the deepest chain.
    Shallow,
    /// The cheapest, or a squaring that none of them had if that is cheaper still. Where a chain
    /// subtracts, such steps might need each other, so it is the shallowest again.
    Cheap(Costs),
}

/// One chain through `ends`, each of which one of `chains` holds. Those all have the same given powers.
pub(crate) fn merge(chains: &[Chain], ends: &[BigUint], aim: Aim) -> Result<Chain, ChainError> {
    let ascends = chains.iter().flat_map(Chain::steps).all(|step| !step.op.divides_powers());
    let costs = match aim {
        Aim::Cheap(costs) if ascends => Some(costs),
        Aim::Cheap(_) | Aim::Shallow => None,
    };
    let mut ways = BTreeMap::new();
    for chain in chains {
        let (values, depths) = (chain.values(), chain.depths());
        for (index, step) in chain.indexed_steps() {
            let weight = costs.map(|costs| match step.is_squaring() {
                true => costs.square_weight(),
                false => costs.mul_weight(),
            });
            let way = ((weight, depths[index]), step, values);
            let best = ways.entry(&values[index]).or_insert(way);
            *best = if way.0 < best.0 { way } else { *best };
        }
    }
    // An operand is less than its sum, and its least depth is less than that of any step with it.
    let mut ways: Vec<_> = ways.into_iter().collect();
    if !ascends {
        ways.sort_by_key(|(_, (rank, ..))| *rank);
    }
    let seeks_squarings = costs.is_some_and(|costs| costs.square_weight() < costs.mul_weight());
    let mut builder = ChainBuilder::with_given(chains.first().map_or(&[], Chain::given));
    let made = |builder: &ChainBuilder, value| -> Element {
        builder.find(value).expect("the order puts each operand before its step")
    };
    for (value, (_, step, values)) in ways {
        let half = (seeks_squarings && !value.bit(0)).then(|| builder.find(&(value >> 1u8)));
        let [left, right] = [step.left, step.right].map(|index| made(&builder, &values[index]));
        // The chain made this power though it is given, so it may be the shallower for that.
        builder.forget_given(value);
        match (half.flatten(), step.op, step.difference) {
            (Some(half), ..) => Some(builder.add(half, half)),
            (None, _, Some(_)) => builder.add_lucas(left, right),
            (None, op, None) if op.divides_powers() => builder.sub(left, right),
            (None, Op::Add, None) => Some(builder.add(left, right)),
            (None, _, None) => Some(builder.mul(left, right)),
        };
    }
    let ends: Vec<_> = ends.iter().map(|end| made(&builder, end)).collect();
    builder.into_chain(&ends)
}

/// The steps of `chain` that `ends` need, with only the shallowest copy of each number.
pub(crate) fn trimmed(chain: &Chain, ends: &[BigUint]) -> Chain {
    merge(slice::from_ref(chain), ends, Aim::Shallow).expect("part of a chain is within its limits")
}

/// `chain` with each number once, as the searches that go on from it expect. It costs no more.
pub(crate) fn without_repeats(chain: Chain) -> Chain {
    let distinct: HashSet<_> = chain.values().iter().collect();
    match distinct.len() == chain.values().len() {
        true => chain,
        false => trimmed(&chain, slice::from_ref(chain.target())),
    }
}
