//! A problem in machine words, and the walk over its chains as a tree.

use std::cmp::Reverse;

use minchain_core::round::identify;
use minchain_core::round::tree::{Flow, Tree, Visit};
use minchain_core::{BigUint, Op, Step};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::depth::knapsack;
use super::goals::Room;
use super::rules::Rules;
use super::walk::{Element, Goal, MOST, Move, Operands, Walker};
use crate::Problem;
use crate::parts::draft::Draft;
use crate::parts::knapsack::Knapsack;

/// Under a modulus values grow without bound, so they start well below [`MOST`].
const MOST_MODULAR_BITS: u64 = 40;
/// A walk is cut no deeper than this, so no value overflows on the way.
const DEEPEST_CUT: usize = 12;
/// Loads are kept in a word, so they prune only up to this depth limit.
const DEEPEST_LOAD: u32 = 60;

/// What the exact searches read.
#[derive(Serialize)]
pub(super) struct Question {
    /// Those that no root serves for, in ascending order.
    pub(super) targets: Vec<u64>,
    /// Those that may be of use, in ascending order.
    pub(super) roots: Vec<Element>,
    /// The index of the element that the first step makes.
    pub(super) first: u32,
    pub(super) modulus: Option<u64>,
    pub(super) rules: Rules,
    #[serde(skip)]
    knapsack: Option<Knapsack>,
}

/// What a unit of an exact search reports.
#[derive(Serialize, Deserialize)]
pub(super) enum Finding {
    Chain(Operands),
    /// Some chains were passed over, so finding none proves nothing.
    Gap,
}

impl Question {
    /// Whether the numbers of `problem`, whose targets are the least, fit.
    pub(super) fn suits(problem: &Problem) -> bool {
        let fits = |value: &BigUint| value.bits() <= MOST_MODULAR_BITS;
        match &problem.modulus {
            None => problem.targets.iter().all(|target| target.bits() <= MOST.ilog2().into()),
            Some(modulus) => {
                let roots_fit = problem.roots().iter().all(|root| fits(&root.value));
                fits(modulus) && roots_fit && problem.targets.len() <= 64
            }
        }
    }

    pub(super) fn new(problem: &Problem) -> Option<Self> {
        if !Self::suits(problem) {
            return None;
        }
        let word = |value: &BigUint| u64::try_from(value).unwrap_or(u64::MAX);
        let max_depth = problem.max_depth.map(|limit| u32::try_from(limit).unwrap_or(u32::MAX));
        let usable = problem.usable_roots();
        let mut at_hand: Vec<_> =
            usable.iter().map(|it| word(&problem.least(&it.1.value))).collect();
        at_hand.sort_unstable();
        let mut targets: Vec<_> = problem.targets.iter().map(word).collect();
        targets.retain(|target| at_hand.binary_search(target).is_err());
        targets.sort_unstable();
        targets.dedup();
        let modulus = problem.modulus.as_ref().map(word);
        let cap =
            targets.last().map(|&largest| if modulus.is_some() { u64::MAX } else { largest })?;
        let roots = usable.iter().map(|&(index, root)| Element {
            value: word(&root.value),
            depth: max_depth.map_or(0, |_| root.depth as u32),
            index: index as u32,
        });
        let (mul, square) = (problem.costs.mul_weight(), problem.costs.square_weight());
        let has_loads = targets.len() == 1 && max_depth.is_some_and(|limit| limit <= DEEPEST_LOAD);
        Some(Self {
            targets,
            roots: roots.filter(|root| root.value < cap).collect(),
            first: problem.roots().len() as u32,
            modulus,
            rules: Rules { mul, square, max_depth },
            knapsack: has_loads.then(|| knapsack(problem)).flatten(),
        })
    }

    /// 2 to the depth limit, or the greatest number if that does not bind.
    pub(super) fn load(&self) -> u64 {
        self.rules.max_depth.filter(|&limit| limit <= DEEPEST_LOAD).map_or(u64::MAX, |it| 1 << it)
    }

    pub(super) fn room(&self) -> Option<Room<'_>> {
        self.knapsack.as_ref().map(|knapsack| Room { knapsack, load: self.load() })
    }
}

/// The draft of a chain that an exact search found for `problem`.
pub(super) fn draft_of(problem: &Problem, operands: &Operands) -> Option<Draft> {
    let mut draft = problem.draft();
    let mut values: Vec<_> = problem.roots().iter().map(|root| root.value.clone()).collect();
    for &[left, right] in operands {
        let (left, right) = (left as usize, right as usize);
        values.push(values.get(left)? + values.get(right)?);
        draft.push(Step::new(Op::Add, left, right));
    }
    let mut order = Vec::from_iter(0..values.len());
    order.sort_by_key(|&at| Reverse((draft.depth_of(at), at)));
    let shallowest: FxHashMap<_, _> =
        order.iter().map(|&at| (problem.least(&values[at]), at)).collect();
    let outputs = problem.targets.iter().map(|target| shallowest.get(target).copied());
    draft.outputs = outputs.collect::<Option<_>>()?;
    Some(draft)
}

/// The ascending chains of at most some weight.
pub(super) struct Chains<'a, G> {
    pub(super) question: &'a Question,
    pub(super) goal: G,
    pub(super) weight: u64,
}

impl<G: Goal> Chains<'_, G> {
    fn walker(&self, path: &[Move<G::State>]) -> Walker<'_, G> {
        let Question { rules, roots, first, .. } = self.question;
        let mut walker = Walker::new(&self.goal, *rules, roots, *first, self.weight);
        for &step in path {
            walker.take(step);
        }
        walker
    }
}

impl<G: Goal<State: Sync> + Sync> Tree for Chains<'_, G> {
    type Node = Vec<Move<G::State>>;
    type Finding = Finding;

    fn name(&self) -> String {
        identify("given-walk-1", &(self.question, self.weight))
    }

    fn root(&self) -> Self::Node {
        Vec::new()
    }

    fn split(&self, path: &Self::Node) -> Option<Vec<Self::Node>> {
        let is_open = path.len() < DEEPEST_CUT && path.last().is_none_or(|step| !step.is_last);
        let longer = |step| [path, &[step][..]].concat();
        is_open.then(|| self.walker(path).next_moves().into_iter().map(longer).collect())
    }

    fn search(&self, path: &Self::Node, visit: &mut Visit<Finding>) -> Flow {
        let mut walker = self.walker(path);
        if let Some(chain) = walker.search(visit)? {
            return visit.decide(Finding::Chain(chain));
        }
        if walker.has_gap {
            visit.report(Finding::Gap);
        }
        Ok(())
    }
}
