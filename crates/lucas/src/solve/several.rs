//! Several targets, or one whose cheapest chain is too deep.

use minchain_bounds::Floor;
use minchain_core::{BigUint, Chain, Limits, Ops, Stop};

use super::{Answer, dolls, least_depth};
use crate::assemble::{Prefer, assemble, rank, trim};
use crate::prover::small_values;
use crate::short::{ladder, repair};
use crate::{LucasError, Options, PROVABLE_SEQUENCE_BITS, PROVED_SEQUENCE_BITS, Proof};

/// The local search takes targets of up to this many bits.
const REPAIR_BITS: u64 = 40;
/// Its work at each depth and the default effort, for each bit of each target and at most.
const REPAIR_WORK: (u64, u64) = (1 << 14, 1 << 22);
/// The depths, above the least, at which it runs. They do not depend on the request's limit, so
/// that a looser limit never gives a worse chain.
const SPARE_DEPTHS: [u32; 6] = [0, 1, 2, 4, 8, 64];

/// Solves `targets`, which ascend from 2 or more, given the answer for each `alone` at any depth.
pub(super) fn solve(
    targets: &[BigUint],
    alone: Vec<Answer>,
    options: &Options,
    limits: &Limits,
) -> Result<Answer, LucasError> {
    let costs = options.costs;
    // The elements up to a target hold a chain for it, and each larger target takes a step.
    let cheapest = costs.mul_weight().min(costs.square_weight());
    let bounds = alone.iter().rev().zip(0..).map(|(one, larger)| one.lower + larger * cheapest);
    let lower = bounds.fold(Floor::for_all(targets, Ops::Lucas, costs).weight(0), u64::max);
    let nodes = alone.iter().map(|one| one.nodes).sum();
    let chain = short(targets, alone, options, limits)?;
    let mut answer = Answer { chain, lower, stop: Stop::Effort, nodes };
    let most_bits = match options.proof {
        Proof::None => 0,
        Proof::IfSmall => PROVED_SEQUENCE_BITS,
        Proof::Always => PROVABLE_SEQUENCE_BITS,
    };
    if targets[targets.len() - 1].bits() <= most_bits {
        dolls::prove(&small_values(targets), &mut answer, options, limits)?;
    }
    Ok(answer)
}

/// The best of the ladders' union, the union of the targets' own chains, and the local search.
fn short(
    targets: &[BigUint],
    alone: Vec<Answer>,
    options: &Options,
    limits: &Limits,
) -> Result<Chain, LucasError> {
    let (costs, largest) = (options.costs, &targets[targets.len() - 1]);
    let ladders: Vec<BigUint> = targets.iter().flat_map(ladder).collect();
    let union: Vec<BigUint> = alone.iter().flat_map(|one| one.chain.values().to_vec()).collect();
    drop(alone);
    let mut best = trim(assemble(ladders.clone(), Prefer::Shallow(costs))?, targets)?;
    let shallow = small_values(best.values());
    let mut offer = |values: Vec<BigUint>| {
        let cheap = trim(assemble(values.clone(), Prefer::Cheap(costs))?, targets)?;
        let trimmed = small_values(cheap.values());
        for chain in [cheap, trim(assemble(values, Prefer::Shallow(costs))?, targets)?] {
            let fits = options.max_depth.is_none_or(|limit| chain.depth() <= limit);
            if fits && rank(&chain, costs) < rank(&best, costs) {
                best = chain;
            }
        }
        Ok::<_, LucasError>(trimmed)
    };
    offer(ladders)?;
    let deep = offer(union)?;
    if largest.bits() <= REPAIR_BITS {
        let work = REPAIR_WORK.0 * targets.iter().map(BigUint::bits).sum::<u64>();
        let (work, small) = (options.scaled(work.min(REPAIR_WORK.1)), small_values(targets));
        let mut first = shallow;
        for spare in SPARE_DEPTHS {
            if spare > 2 && deep.len() < first.len() {
                first.clone_from(&deep);
            }
            let limit = least_depth(largest) as u32 + spare;
            if let Some(values) = repair::search(&small, &first, limit, work, limits) {
                offer(values.iter().map(|&value| value.into()).collect())?;
                first = values;
            }
        }
    }
    Ok(best)
}
