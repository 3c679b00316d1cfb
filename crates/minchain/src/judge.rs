//! The one judge: it hears chains and bounds from every source, and says which chain is best.
//!
//! It has a slot for each depth limit, and `None` names the slot without one. Every chain is offered
//! to every slot, and a bound for one limit holds for all tighter ones.

use std::rc::Rc;

use minchain_core::{BigUint, Chain, Costs, Solution};

use crate::Request;
use crate::floor::Floor;

/// A chain, and what it is judged by.
#[derive(Clone)]
struct Entry {
    chain: Rc<Chain>,
    squarings: u64,
    multiplications: u64,
    depth: usize,
}

impl Entry {
    fn weight(&self, costs: Costs) -> u64 {
        self.squarings * costs.square_weight() + self.multiplications * costs.mul_weight()
    }

    /// Whether it is as good as `other` at any prices and under any depth limit.
    fn covers(&self, other: &Self) -> bool {
        self.squarings <= other.squarings
            && self.multiplications <= other.multiplications
            && self.depth <= other.depth
    }
}

/// The chains and bounds that have been offered for one set of targets.
#[derive(Clone)]
pub(crate) struct Judge {
    costs: Costs,
    max_temporaries: Option<usize>,
    floor: Floor,
    /// No entry covers another. Those that lose at these costs stay, since a judge with other costs
    /// may take them over.
    entries: Vec<Entry>,
    /// Each is a depth limit, and a weight that no chain within that limit is below.
    bounds: Vec<(usize, u64)>,
    /// No chain of any depth has fewer steps.
    min_length: u64,
    /// Whether a chain of `min_length` steps is known to exist.
    knows_length: bool,
    /// Only chains below this weight are wanted, since another exponent has reached it.
    ceiling: Option<u64>,
}

impl Judge {
    /// A judge of chains that hold `target`, which has heard only the theorems.
    pub(crate) fn new(request: &Request, target: &BigUint) -> Self {
        let costs = request.costs.unwrap_or_default();
        let floor = Floor::new(target, request.ops, costs);
        Self {
            costs,
            max_temporaries: request.max_temporaries,
            floor,
            entries: Vec::new(),
            bounds: Vec::new(),
            min_length: floor.length,
            knows_length: false,
            ceiling: None,
        }
    }

    /// The same judge, content to know that nothing is lighter than `ceiling`.
    pub(crate) fn below(self, ceiling: Option<u64>) -> Self {
        Self { ceiling, ..self }
    }

    pub(crate) fn offer(&mut self, chain: Chain) {
        let (squarings, depth) = (chain.squarings() as u64, chain.depth());
        let multiplications = chain.length() as u64 - squarings;
        self.enter(&Entry { chain: Rc::new(chain), squarings, multiplications, depth });
    }

    /// Keeps `entry` unless an earlier one is as good, so that ties do not depend on later sources.
    fn enter(&mut self, entry: &Entry) {
        if self.entries.iter().any(|known| known.covers(entry))
            || self.max_temporaries.is_some_and(|most| entry.chain.temporaries() > most)
        {
            return;
        }
        self.entries.retain(|known| !entry.covers(known));
        self.entries.push(entry.clone());
    }

    /// Notes that no chain within `depth` weighs less than `weight`.
    pub(crate) fn bound(&mut self, depth: Option<usize>, weight: u64) {
        if weight > self.lower(depth) {
            self.bounds.push((depth.unwrap_or(usize::MAX), weight));
        }
    }

    /// Notes that no chain has fewer than `length` steps.
    pub(crate) fn bound_length(&mut self, length: u64) {
        self.min_length = self.min_length.max(length);
    }

    /// Takes the chain and the bound of a search at this judge's costs, within `depth`.
    pub(crate) fn hear(&mut self, solution: &Solution, depth: Option<usize>) {
        self.offer(solution.chain().clone());
        self.bound(depth, solution.lower_weight());
    }

    /// Takes the chain and the bound of a search for the shortest chain of any depth.
    pub(crate) fn hear_shortest(&mut self, solution: &Solution) {
        self.offer(solution.chain().clone());
        self.bound_length(solution.lower_weight());
        self.knows_length |= solution.is_optimal();
    }

    /// Takes the chains of `other`, and none of its bounds.
    pub(crate) fn take_chains(&mut self, other: &Self) {
        other.entries.iter().for_each(|entry| self.enter(entry));
    }

    /// Takes all that `other` has heard of the same targets, at these costs or at equal ones.
    ///
    /// No source's bound counts temporaries, so the two may differ in their limit on those.
    pub(crate) fn absorb(&mut self, other: &Self) {
        debug_assert!(other.costs == self.costs || other.costs.is_uniform());
        self.take_chains(other);
        self.bound_length(other.min_length);
        self.knows_length |= other.knows_length;
        for &(depth, bound) in &other.bounds {
            let is_length = other.costs.is_uniform();
            self.bound(Some(depth), if is_length { self.floor.weight(bound) } else { bound });
        }
    }

    fn winner(&self, depth: Option<usize>) -> Option<&Entry> {
        let within = self.entries.iter().filter(|entry| depth.is_none_or(|d| entry.depth <= d));
        within.min_by_key(|entry| (entry.weight(self.costs), entry.depth))
    }

    /// The cheapest chain within `depth`, and of those the shallowest.
    pub(crate) fn best(&self, depth: Option<usize>) -> Option<&Chain> {
        self.winner(depth).map(|entry| &*entry.chain)
    }

    /// The weight of [`Self::best`].
    pub(crate) fn weight(&self, depth: Option<usize>) -> Option<u64> {
        self.winner(depth).map(|entry| entry.weight(self.costs))
    }

    /// The chain with the fewest steps.
    pub(crate) fn shortest(&self) -> Option<&Chain> {
        self.entries.iter().map(|entry| &*entry.chain).min_by_key(|chain| chain.length())
    }

    /// The depth from which all slots hold the same chain.
    pub(crate) fn last_depth(&self) -> usize {
        self.winner(None).map_or(0, |entry| entry.depth)
    }

    /// No chain within `depth` weighs less.
    pub(crate) fn lower(&self, depth: Option<usize>) -> u64 {
        let looser = self.bounds.iter().filter(|bound| bound.0 >= depth.unwrap_or(usize::MAX));
        looser.map(|bound| bound.1).fold(self.floor.weight(self.min_length), u64::max)
    }

    /// No chain has fewer steps.
    pub(crate) fn min_length(&self) -> u64 {
        self.min_length
    }

    /// Whether [`Self::min_length`] is the shortest length itself.
    pub(crate) fn knows_length(&self) -> bool {
        self.knows_length
    }

    /// The weight from which chains are not wanted.
    pub(crate) fn ceiling(&self) -> Option<u64> {
        self.ceiling
    }

    /// Whether no source could improve the slot for `depth`.
    pub(crate) fn is_settled(&self, depth: Option<usize>) -> bool {
        self.weight(depth).into_iter().chain(self.ceiling).any(|goal| self.lower(depth) >= goal)
    }
}
