//! Proves a chain for several targets, from the smallest up, as Russian dolls are nested.
//!
//! The [search](super::needs) prunes by what a chain through a value v and the targets below v must
//! cost. That is a smaller problem of the same kind, so the values are bounded in ascending order,
//! each with the bounds before it. Every pass spends more on each value, until the last is proved.

use minchain_core::round::tree::{self, Plan};
use minchain_core::{BigUint, Chain, Limits, Stop};

use super::Answer;
use super::needs::Question;
use crate::assemble::{Prefer, assemble_small};
use crate::prover::Prover;
use crate::{LucasError, Options, PROVABLE_SEQUENCE_BITS, Proof};

/// The nodes that the first pass spends on a value that is no target, and how a pass multiplies them.
const FIRST_NODES: u64 = 64;
const GROWTH: u64 = 6;
/// A target gets this many times the nodes of another value.
const TARGET_SHARE: u64 = 64;
/// A pass leaves the other values alone once this many were too hard, since larger ones are harder.
const MOST_FAILURES: usize = 12;
/// Many scattered targets may take days, so the default gives up after this many nodes.
const DEFAULT_NODES: u64 = 1 << 26;
/// The nodes for the bounds on single values. Only extreme costs use them up.
const ALONE_NODES: u64 = 1 << 25;
/// The nodes that the default effort spends on more doublings at the same cost.
const TIE_NODES: u64 = 1 << 18;
/// More than the doublings of any chain that the search takes.
const TIE_SCALE: u64 = 1 << (PROVABLE_SEQUENCE_BITS - 1);
/// A search of fewer nodes is too quick for threads or a checkpoint to pay.
const SHARED_NODES: u64 = 1 << 17;
const UNITS: usize = 1024;

/// Improves `answer` until no chain is cheaper, and then spends a little on more doublings.
pub(super) fn prove(
    targets: &[u64],
    answer: &mut Answer,
    options: &Options,
    limits: &Limits,
) -> Result<(), LucasError> {
    let (last, side) = (targets[targets.len() - 1] as usize, limits.for_side_search());
    let mut prover = Prover::new(options, &side);
    (prover.budget, prover.tie_budget) = (Some(ALONE_NODES), Some(0));
    let mut lower = vec![0];
    for value in 1..=last as u64 {
        lower.push(prover.solve(value, None)?.lower);
    }
    let mut upper = vec![u64::MAX; last + 1];
    (lower[last], upper[last]) = (answer.lower, options.costs.weight(&answer.chain));
    let targets = targets.iter().map(|&target| target as u16).collect();
    let left = match options.proof {
        Proof::Always => u64::MAX,
        Proof::IfSmall | Proof::None => DEFAULT_NODES.max(options.scaled(DEFAULT_NODES)),
    };
    let mut dolls = Dolls { targets, options, limits, lower, upper, best: None, left };
    let ended = dolls.close().and_then(|()| dolls.break_ties(answer.chain.squarings()));
    answer.nodes += prover.nodes + (left - dolls.left);
    answer.lower = dolls.lower[last];
    answer.stop = ended.err().unwrap_or(Stop::Effort);
    if let Some(chain) = dolls.best.as_deref().map(chain_of).transpose()? {
        // The search takes a limit that does not fit a byte for none.
        if options.max_depth.is_none_or(|limit| chain.depth() <= limit) {
            answer.chain = chain;
        }
    }
    Ok(())
}

/// Each is a value and the larger operand of its step. They descend.
type Steps = Vec<(u16, u16)>;

struct Dolls<'a> {
    targets: Vec<u16>,
    options: &'a Options,
    limits: &'a Limits,
    /// For each value, bounds on the weight of a chain through it and the targets below it.
    lower: Vec<u64>,
    upper: Vec<u64>,
    /// A chain for all the targets that beats the first one.
    best: Option<Steps>,
    /// The nodes that may still be spent.
    left: u64,
}

impl Dolls<'_> {
    /// Makes passes until the bounds on the last target meet.
    fn close(&mut self) -> Result<(), Stop> {
        let (last, costs) = (self.lower.len() - 1, self.options.costs);
        let cheapest = costs.mul_weight().min(costs.square_weight());
        let mut nodes = FIRST_NODES;
        while self.lower[last] < self.upper[last] {
            if self.left == 0 {
                return Err(Stop::Effort);
            }
            let (mut below, mut failures, mut is_stuck) = (0, 0, false);
            for value in 2..=last {
                self.lower[value] = self.lower[value].max(below + cheapest);
                if self.targets.binary_search(&(value as u16)).is_ok() {
                    // After a target that was too hard, the next are not worth a full share.
                    let share = if is_stuck { 1 } else { TARGET_SHARE };
                    is_stuck |= !self.narrow(value, nodes.saturating_mul(share))?;
                    below = self.lower[value];
                } else if failures < MOST_FAILURES {
                    failures += usize::from(!self.narrow(value, nodes)?);
                }
            }
            nodes = nodes.saturating_mul(GROWTH);
        }
        Ok(())
    }

    /// Brings the bounds on `value` together, and says whether `nodes` were enough for that.
    fn narrow(&mut self, value: usize, mut nodes: u64) -> Result<bool, Stop> {
        let costs = self.options.costs;
        let prices = (costs.mul_weight(), costs.square_weight());
        while self.lower[value] < self.upper[value] {
            let budget = self.upper[value].min(self.lower[value] + prices.0) - 1;
            let floors = self.lower[..value].to_vec();
            match self.ask(&floors, prices, budget, &mut nodes) {
                Ok(Some(steps)) => {
                    let doublings = doublings(&steps) as u64;
                    let additions = steps.len() as u64 - doublings;
                    self.upper[value] = additions * prices.0 + doublings * prices.1;
                    if value == self.lower.len() - 1 {
                        self.best = Some(steps);
                    }
                }
                Ok(None) => self.lower[value] = budget + 1,
                Err(Stop::Effort) => return Ok(false),
                Err(stop) => return Err(stop),
            }
        }
        Ok(true)
    }

    /// Looks for more doublings at the same weight. A step's price is its weight, scaled, less 1 for
    /// a doubling.
    fn break_ties(&mut self, first_doublings: usize) -> Result<(), Stop> {
        let (last, costs) = (self.lower.len() - 1, self.options.costs);
        let prices = (TIE_SCALE * costs.mul_weight(), TIE_SCALE * costs.square_weight() - 1);
        let floor = |&weight: &u64| (TIE_SCALE * weight).saturating_sub(TIE_SCALE - 1);
        let floors: Vec<u64> = self.lower[..last].iter().map(floor).collect();
        let mut nodes = self.options.scaled(TIE_NODES);
        loop {
            let most = self.best.as_deref().map_or(first_doublings, doublings) as u64;
            match self.ask(&floors, prices, TIE_SCALE * self.upper[last] - most - 1, &mut nodes)? {
                Some(steps) => self.best = Some(steps),
                None => return Ok(()),
            }
        }
    }

    /// Finds a chain within `budget` through the value after `floors` and the targets below it.
    fn ask(
        &mut self,
        floors: &[u64],
        (addition, doubling): (u64, u64),
        budget: u64,
        nodes: &mut u64,
    ) -> Result<Option<Steps>, Stop> {
        let value = floors.len() as u16;
        let below = self.targets.iter().copied().take_while(|&target| target < value);
        let targets = below.chain([value]).collect();
        let max_depth = self.options.max_depth.filter(|&limit| limit < 254).map(|it| it as u8);
        let question = Question { targets, max_depth, addition, doubling, budget, floors };
        *nodes = self.left.min(*nodes);
        let side = self.limits.for_side_search();
        let (units, limits) = if *nodes < SHARED_NODES { (1, &side) } else { (UNITS, self.limits) };
        let mut searched = tree::run(&question, Plan::new(units).with_budget(Some(*nodes)), limits);
        (*nodes, self.left) = (*nodes - searched.work, self.left - searched.work);
        searched.findings.pop().map_or(searched.ended.map(|()| None), |steps| Ok(Some(steps)))
    }
}

fn doublings(steps: &[(u16, u16)]) -> usize {
    steps.iter().filter(|&&(value, larger)| value == 2 * larger).count()
}

fn chain_of(steps: &[(u16, u16)]) -> Result<Chain, LucasError> {
    let values: Vec<u64> = steps.iter().map(|step| step.0.into()).chain([1]).collect();
    let doubled = steps.iter().rev().filter(|&&(value, larger)| value == 2 * larger);
    let doubled: Vec<BigUint> = doubled.map(|step| step.0.into()).collect();
    Ok(assemble_small(&values, Prefer::Doubling(&doubled))?)
}
