//! The best chains and bounds that any engine has offered for a problem.
//!
//! There is a slot for each depth limit, and `None` names the slot without one. Every chain is offered
//! to every slot, and a bound for one limit holds for all tighter ones.

use std::collections::HashSet;
use std::rc::Rc;

use minchain_bounds::Floor;
use minchain_core::program::Program;
use minchain_core::{Chain, Costs, Solution};

use super::merge::trimmed;
use super::problem::Problem;

/// Which of two chains of one cost is the better. After that, the shallower is.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ties {
    #[default]
    Shallower,
    FewerSquarings,
    MoreSquarings,
}

/// A chain, and what it is judged by.
#[derive(Clone)]
struct Entry {
    chain: Rc<Chain>,
    squarings: u64,
    multiplications: u64,
    /// As a limit counts it.
    depth: usize,
}

impl Entry {
    fn new(chain: Chain, costs: Costs) -> Self {
        let (squarings, depth) = (chain.squarings() as u64, costs.depth(&chain));
        let multiplications = chain.length() as u64 - squarings;
        Self { chain: Rc::new(chain), squarings, multiplications, depth }
    }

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

/// The chains and bounds that have been offered for one problem.
#[derive(Clone)]
pub(crate) struct BestKnown {
    problem: Rc<Problem>,
    ties: Ties,
    floor: Floor,
    /// No entry covers another. Those that lose at these costs stay, since a request with other costs
    /// may take them over.
    entries: Vec<Entry>,
    /// Each is a depth limit, and a weight that no chain within that limit is below.
    bounds: Vec<(usize, u64)>,
    /// No chain of any depth has fewer steps.
    min_length: u64,
    /// Whether a chain of `min_length` steps is known to exist.
    knows_length: bool,
    /// Only chains below this weight are wanted, since another search has reached it.
    ceiling: Option<u64>,
}

impl BestKnown {
    /// It has heard only the theorems, and the request's own chain.
    pub(crate) fn new(problem: &Rc<Problem>, ties: Ties) -> Self {
        let (request, targets) = (&problem.request, &problem.targets);
        // The theorems are about chains that reach the target itself, from 1 alone.
        let (is_from_one, is_direct) =
            (request.settings.given.is_empty(), request.settings.modulo.is_none());
        let bounded = if is_from_one && is_direct { &targets[targets.len() - 1..] } else { &[] };
        let floor = Floor::for_all(bounded, request.kind(), problem.costs);
        let mut min_length = floor.length();
        if is_from_one && targets.len() > 1 {
            let distinct: HashSet<_> =
                targets.iter().map(|it| request.least_exponent(it)).collect();
            min_length = min_length.max(distinct.iter().filter(|it| it.bits() > 1).count() as u64);
        }
        let (entries, bounds, problem) = (Vec::new(), Vec::new(), Rc::clone(problem));
        let mut best = Self {
            problem,
            ties,
            floor,
            entries,
            bounds,
            min_length,
            knows_length: false,
            ceiling: None,
        };
        if let Some(start) = best.problem.start() {
            best.offer(start.clone());
        }
        best
    }

    pub(crate) fn problem(&self) -> &Rc<Problem> {
        &self.problem
    }

    /// The same, content to know that nothing is lighter than `ceiling`.
    pub(crate) fn below(self, ceiling: Option<u64>) -> Self {
        Self { ceiling, ..self }
    }

    /// Takes a chain that serves the problem's targets, if it keeps to the limit on temporaries.
    pub(crate) fn offer(&mut self, chain: Chain) {
        self.enter(&Entry::new(chain, self.problem.costs));
    }

    /// Keeps `entry` unless an earlier one is as good, so that ties do not depend on later engines.
    fn enter(&mut self, entry: &Entry) {
        let Problem { request, targets, costs } = &*self.problem;
        let (settings, mut entry) = (&request.settings, entry.clone());
        let exponents =
            |chain: &Chain| self.problem.exponents(chain).expect("a chain serves its targets");
        if entry.chain.inputs() <= settings.given.len() {
            let Ok(lifted) = entry.chain.with_given(&settings.given) else { return };
            entry = Entry::new(lifted, *costs);
        }
        // A chain for some exponents may pass an earlier one that serves as well.
        if settings.modulo.is_some() && targets.len() > 1 {
            entry = Entry::new(trimmed(&entry.chain, &exponents(&entry.chain)), *costs);
        }
        let fits = |most| {
            Program::new(&entry.chain, &exponents(&entry.chain))
                .is_some_and(|it| it.temporaries() <= most)
        };
        if !self.entries.iter().any(|known| known.covers(&entry))
            && settings.max_temporaries.is_none_or(fits)
        {
            self.entries.retain(|known| !entry.covers(known));
            self.entries.push(entry);
        }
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
    /// No engine's bound counts temporaries, so the two may differ in their limit on those.
    pub(crate) fn absorb(&mut self, other: &Self) {
        debug_assert!(
            other.problem.costs == self.problem.costs || other.problem.costs.is_uniform()
        );
        self.take_chains(other);
        self.bound_length(other.min_length);
        self.knows_length |= other.knows_length;
        for &(depth, bound) in &other.bounds {
            let is_length = other.problem.costs.is_uniform();
            self.bound(Some(depth), if is_length { self.floor.weight(bound) } else { bound });
        }
    }

    fn winner(&self, depth: Option<usize>) -> Option<&Entry> {
        let within = self.entries.iter().filter(|entry| depth.is_none_or(|d| entry.depth <= d));
        within.min_by_key(|entry| {
            let tie = match self.ties {
                Ties::Shallower => 0,
                Ties::FewerSquarings => entry.squarings,
                Ties::MoreSquarings => u64::MAX - entry.squarings,
            };
            (entry.weight(self.problem.costs), tie, entry.depth)
        })
    }

    /// The best chain within `depth`.
    pub(crate) fn chain(&self, depth: Option<usize>) -> Option<&Chain> {
        self.winner(depth).map(|entry| &*entry.chain)
    }

    /// The weight of [`Self::chain`].
    pub(crate) fn weight(&self, depth: Option<usize>) -> Option<u64> {
        self.winner(depth).map(|entry| entry.weight(self.problem.costs))
    }

    /// The chain with the fewest steps.
    pub(crate) fn shortest(&self) -> Option<&Chain> {
        self.entries.iter().map(|entry| &*entry.chain).min_by_key(|chain| chain.length())
    }

    /// The depth from which all slots have the same cost.
    pub(crate) fn last_depth(&self) -> usize {
        let ranks =
            self.entries.iter().map(|entry| (entry.weight(self.problem.costs), entry.depth));
        ranks.min().map_or(0, |(_, depth)| depth)
    }

    /// No chain within `depth` weighs less.
    pub(crate) fn lower(&self, depth: Option<usize>) -> u64 {
        self.lower_by_search(depth).max(self.floor.weight(self.min_length))
    }

    /// The same, but for what follows from [`Self::min_length`].
    pub(crate) fn lower_by_search(&self, depth: Option<usize>) -> u64 {
        let looser = self.bounds.iter().filter(|bound| bound.0 >= depth.unwrap_or(usize::MAX));
        looser.map(|bound| bound.1).fold(self.floor.weight(0), u64::max)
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

    /// Whether no engine could improve the slot for `depth`.
    pub(crate) fn is_settled(&self, depth: Option<usize>) -> bool {
        self.weight(depth).into_iter().chain(self.ceiling).any(|goal| self.lower(depth) >= goal)
    }
}
