//! One target, or several: from a request to a [`Solution`].

mod dolls;
mod needs;
mod several;

use minchain_core::{BigUint, Chain, Limits, Ops, Progress, Scope, Solution, Stats, Stop};
use num_traits::{ToPrimitive, Zero};

use crate::assemble::{Prefer, assemble_small};
use crate::prover::{FIRST_BEAM, Prover, small_values};
use crate::{LucasError, MAX_BITS, Options, PROVABLE_BITS, PROVED_BITS, Proof, bound, short};

/// The nodes that the default effort spends on a proof that it does not promise.
const TRIAL_NODES: u64 = 1 << 23;
/// Where a doubling costs under four fifths of an addition, long chains compete, and a proof may take
/// hours even for a small target. The default gives up after this many nodes.
const SKEWED_NODES: u64 = 1 << 27;

/// The best chain so far, and what is proved.
struct Answer {
    chain: Chain,
    lower: u64,
    /// Why there is a gap, if there is one.
    stop: Stop,
    nodes: u64,
}

/// The cheapest Lucas chain for `target` that the search finds. Ties go to the most doublings.
///
/// The solution's bound holds for every Lucas chain that `options` allow.
pub fn find(target: &BigUint, options: &Options, limits: &Limits) -> Result<Solution, LucasError> {
    sequence(std::slice::from_ref(target), options, limits)
}

/// As [`find`], for one chain that holds all of `targets`. The solution lists them ascending.
///
/// ```
/// use minchain_core::Limits;
/// use minchain_lucas::Options;
///
/// let targets = [7u8, 15, 31].map(Into::into);
/// let shallow = Options::default().with_max_depth(Some(5));
/// let best = minchain_lucas::sequence(&targets, &shallow, &Limits::default())?;
/// assert_eq!((best.chain().length(), best.is_optimal()), (8, true));
/// # Ok::<(), minchain_lucas::LucasError>(())
/// ```
pub fn sequence(
    targets: &[BigUint],
    options: &Options,
    limits: &Limits,
) -> Result<Solution, LucasError> {
    let mut targets = targets.to_vec();
    targets.sort_unstable();
    targets.dedup();
    check(&targets, options)?;
    // Every chain holds 1.
    let made = &targets[usize::from(targets.len() > 1 && targets[0].bits() == 1)..];
    let answer = match made {
        [target] => {
            let answer = one(target, options, 1, limits)?;
            match options.max_depth.filter(|&limit| answer.chain.depth() > limit) {
                None => answer,
                Some(limit) if options.continued_fraction => {
                    let depth = answer.chain.depth();
                    return Err(LucasError::ContinuedFractionTooDeep { depth, limit });
                }
                Some(_) => several::solve(made, vec![answer], options, limits)?,
            }
        }
        _ if options.continued_fraction => return Err(LucasError::ContinuedFractionSequence),
        _ => {
            let each = made.iter().map(|target| one(target, options, made.len(), limits));
            several::solve(made, each.collect::<Result<_, _>>()?, options, limits)?
        }
    };
    let Answer { chain, lower, stop, nodes } = answer;
    let stop = limits.check().err().unwrap_or(stop);
    let scope = if options.continued_fraction { Scope::ContinuedFraction } else { Scope::All };
    let solution = Solution::new(targets, Ops::Lucas, chain, options.costs, lower, stop)?;
    Ok(solution.with_scope(scope).with_stats(Stats::from_iter([("nodes", nodes)])))
}

fn check(targets: &[BigUint], options: &Options) -> Result<(), LucasError> {
    let largest = targets.last().ok_or(LucasError::NoTargets)?;
    if targets[0].is_zero() {
        return Err(LucasError::Zero);
    }
    let least = least_depth(largest);
    match options.max_depth {
        _ if largest.bits() > MAX_BITS => Err(LucasError::TooLarge),
        _ if options.costs.square_weight() == 0 => Err(LucasError::FreeDoublings),
        Some(limit) if limit < least => Err(LucasError::TooShallow { limit, least }),
        _ => Ok(()),
    }
}

/// A step at most doubles, and the ladder is no deeper than that demands.
fn least_depth(target: &BigUint) -> usize {
    (target - 1u8).bits() as usize
}

/// The answer for `target` at any depth. It is one of `sharing` targets that share the effort.
fn one(
    target: &BigUint,
    options: &Options,
    sharing: usize,
    limits: &Limits,
) -> Result<Answer, LucasError> {
    let Options { costs, continued_fraction, proof, .. } = *options;
    let is_small = target.bits() <= PROVED_BITS;
    // A proof soon mends a chain that is not the best, so it needs no wide beam.
    let is_proved = is_small && proof != Proof::None;
    let width = if is_proved { FIRST_BEAM } else { short::width(target, options, sharing) };
    let chain = short::chain(target, options, width, limits)?;
    let provable = target.to_u64().filter(|_| target.bits() <= PROVABLE_BITS);
    let Some(n) = provable.filter(|_| proof != Proof::None) else {
        let lower = bound::least_weight(target, costs, continued_fraction);
        return Ok(Answer { chain, lower, stop: Stop::Effort, nodes: 0 });
    };
    // For one of several targets, this only gives a bound and a first chain.
    let limits = &if sharing > 1 { limits.for_side_search() } else { limits.clone() };
    limits.report(Progress::Best(chain.length()));
    let trial = Some(options.scaled(TRIAL_NODES) / sharing as u64);
    let is_skewed = 5 * costs.square_weight() < 4 * costs.mul_weight();
    let mut prover = Prover::new(options, limits);
    (prover.budget, prover.tie_budget) = match proof {
        _ if sharing > 1 => (trial, Some(0)),
        Proof::Always if is_small => (None, None),
        Proof::Always => (None, trial),
        Proof::IfSmall if is_small && is_skewed => (Some(SKEWED_NODES), trial),
        Proof::IfSmall if is_small => (None, None),
        Proof::IfSmall | Proof::None => (trial, trial),
    };
    let known = prover.solve(n, Some(&small_values(chain.values())))?;
    let chain = assemble_small(&known.values, Prefer::Cheap(costs))?;
    let stop = prover.stop.unwrap_or(Stop::Effort);
    Ok(Answer { chain, lower: known.lower, stop, nodes: prover.nodes })
}
