//! A depth-first search over ascending chains, for whatever a [`Goal`] asks.
//!
//! Sorting a chain's steps by their values changes neither its weight nor its depth, so every chain
//! has an ascending twin. A value is made at most once: where it is made twice, the shallower serves
//! for both. It may equal a root only if it is shallower.

use std::cmp::Reverse;

use minchain_core::round::tree::{Halt, Visit};
use serde::Serialize;

use super::rules::{Need, Reach, Rules};

/// No value goes beyond this, so that no sum overflows.
pub(super) const MOST: u64 = 1 << 62;

/// A value at hand.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Element {
    pub(super) value: u64,
    pub(super) depth: u32,
    /// Its index in the chain.
    pub(super) index: u32,
}

/// What a goal says of the next step.
pub(super) struct Outlook {
    /// Some step to come makes at least this, and at least `later` steps follow that one.
    pub(super) aim: u64,
    pub(super) later: u64,
    /// The next value is at most this. [`MOST`] stands for no bound.
    pub(super) cap: u64,
}

/// What a chain must reach.
pub(super) trait Goal {
    /// What the goal remembers of the chain so far.
    type State: Copy;

    fn start(&self, roots: &[Element]) -> Self::State;

    fn outlook(&self, state: &Self::State) -> Outlook;

    /// The state and the need once `made` has joined `stock`, which ascends. There are none if no
    /// chain has a use for it.
    fn advance(
        &self,
        state: &Self::State,
        stock: &[Element],
        made: Element,
    ) -> Option<(Self::State, Need)>;

    /// Whether a chain that meets the goal counts.
    fn accepts(&self, _stock: &[Element]) -> bool {
        true
    }
}

/// A step that a chain may take next.
#[derive(Clone, Copy)]
pub(super) struct Move<S> {
    made: Element,
    operands: [u32; 2],
    /// The weight that may be spent after it.
    left: u64,
    state: S,
    pub(super) is_last: bool,
}

/// The operands of each step of a chain, by their indices.
pub(super) type Operands = Vec<[u32; 2]>;

pub(super) struct Walker<'a, G: Goal> {
    goal: &'a G,
    rules: Rules,
    stock: Vec<Element>,
    /// The moves so far, after one that stands for the start.
    path: Vec<Move<G::State>>,
    /// The moves that wait, for every place on the path.
    moves: Vec<Move<G::State>>,
    /// Whether a step was passed over because its value is too large.
    pub(super) has_gap: bool,
}

impl<'a, G: Goal> Walker<'a, G> {
    /// A search for chains of at most `weight`. The `roots` ascend, and the steps get the indices
    /// from `first` on. The goal is not met yet.
    pub(super) fn new(
        goal: &'a G,
        rules: Rules,
        roots: &[Element],
        first: u32,
        weight: u64,
    ) -> Self {
        let made = Element { value: 0, depth: 0, index: first - 1 };
        let start =
            Move { made, operands: [0; 2], left: weight, state: goal.start(roots), is_last: false };
        let (stock, path) = (roots.to_vec(), vec![start]);
        Self { goal, rules, stock, path, moves: Vec::new(), has_gap: false }
    }

    /// Takes a step, and returns its place in the stock.
    pub(super) fn take(&mut self, step: Move<G::State>) -> usize {
        let place = self.stock.partition_point(|old| old.value < step.made.value);
        self.stock.insert(place, step.made);
        self.path.push(step);
        place
    }

    /// The steps that may come next.
    pub(super) fn next_moves(&mut self) -> Vec<Move<G::State>> {
        self.list_moves();
        std::mem::take(&mut self.moves)
    }

    /// The first chain that goes on from the steps taken, and meets the goal.
    pub(super) fn search<F>(&mut self, visit: &mut Visit<F>) -> Result<Option<Operands>, Halt> {
        if self.path[self.path.len() - 1].is_last {
            let operands = || self.path[1..].iter().map(|step| step.operands).collect();
            return Ok(self.goal.accepts(&self.stock).then(operands));
        }
        let first = self.moves.len();
        let pairs = self.list_moves();
        visit.spend(2 + pairs / 4)?;
        for at in first..self.moves.len() {
            let place = self.take(self.moves[at]);
            if let Some(chain) = self.search(visit)? {
                return Ok(Some(chain));
            }
            self.stock.remove(place);
            self.path.pop();
        }
        self.moves.truncate(first);
        Ok(None)
    }

    /// Appends the next moves, the largest first, and returns how many pairs it looked at.
    fn list_moves(&mut self) -> u64 {
        let Move { made: last, left, state, .. } = self.path[self.path.len() - 1];
        let Outlook { aim, later, cap } = self.goal.outlook(&state);
        let steps = (left / self.rules.lightest()).saturating_sub(later);
        let stock = &self.stock[..self.stock.partition_point(|old| old.value < cap)];
        let reach = Reach { aim, steps, limit: self.rules.max_depth.unwrap_or(u32::MAX) };
        if steps == 0 || !stock.iter().rev().any(|old| reach.is_met_by(old.value, old.depth, 0)) {
            return 0;
        }
        let (top, next) =
            (stock[stock.len() - 1].value, stock[stock.len().saturating_sub(2)].value);
        // After this step the largest value at most doubles with each. If the stock alone then falls
        // short, the new value must do better. The last step must reach the aim itself.
        let enough = aim.div_ceil(1 << (steps - 1).min(62));
        let falls_short = steps == 1 || top < enough;
        let least = (last.value + 1).max(if falls_short { enough } else { 0 });
        let (first, mut pairs) = (self.moves.len(), 0);
        let (mut shallowest, mut is_in_reach) = (u32::MAX, false);
        // The step before the last makes an operand of it.
        let is_last_but_one = steps == 2 && later == 0 && cap == aim;
        for (place, high) in stock.iter().enumerate().rev() {
            if 2 * high.value < least {
                break;
            }
            let mut lows = &stock[..=place];
            if 2 * high.value > cap {
                self.has_gap |= cap == MOST;
                lows = &lows[..lows.partition_point(|low| high.value + low.value <= cap)];
            }
            for low in lows.iter().rev().take_while(|low| high.value + low.value >= least) {
                pairs += 1;
                // Of a root and its shallower twin, the twin is doubled.
                let is_squaring = high.value == low.value;
                if is_squaring && high.index != low.index {
                    continue;
                }
                let price = if is_squaring { self.rules.square } else { self.rules.mul };
                let depth = self.rules.max_depth.map_or(0, |_| high.depth.max(low.depth) + 1);
                if price > left || self.rules.max_depth.is_some_and(|limit| depth > limit) {
                    continue;
                }
                let made = Element { value: high.value + low.value, depth, index: last.index + 1 };
                shallowest = shallowest.min(depth);
                is_in_reach = is_in_reach || reach.is_met_by(made.value, depth, 1);
                if is_last_but_one && !ends_with(stock, made.value, aim) {
                    continue;
                }
                let largest = (top.max(made.value), top.min(made.value).max(next));
                if !self.rules.affords(largest, aim, left - price) {
                    continue;
                }
                let Some((state, need)) = self.goal.advance(&state, stock, made) else { continue };
                if self.rules.weigh(need) <= left - price && !self.has(made) {
                    let (operands, is_last) = ([high.index, low.index], need.steps == 0);
                    self.moves.push(Move { made, operands, left: left - price, state, is_last });
                }
            }
            pairs += 1;
        }
        // Two leaves that are joined make one of the sums above. Any other leaf is joined to an
        // element to come, and so takes up at least as much room as the shallowest of those.
        let is_leaf_enough =
            |old: &Element| reach.is_met_by(old.value, old.depth.max(shallowest), 1);
        if !is_in_reach && (shallowest == u32::MAX || !stock.iter().rev().any(is_leaf_enough)) {
            self.moves.truncate(first);
        }
        self.keep_best_ways(first);
        pairs
    }

    /// Whether the value is at hand, and no deeper.
    fn has(&self, made: Element) -> bool {
        let larger = self.stock.iter().rev().take_while(|old| old.value >= made.value);
        match self.stock.len() {
            ..32 => larger.last(),
            _ => self.stock.get(self.stock.partition_point(|old| old.value < made.value)),
        }
        .is_some_and(|old| old.value == made.value && old.depth <= made.depth)
    }

    /// Of the ways to make one value, drops those that another beats or equals in weight and depth.
    fn keep_best_ways(&mut self, first: usize) {
        let rank = |step: &Move<_>| (Reverse((step.made.value, step.left)), step.made.depth);
        self.moves[first..].sort_by_key(rank);
        let mut kept = first;
        for at in first..self.moves.len() {
            let made = self.moves[at].made;
            let before = self.moves[first..kept].last().map(|step| step.made);
            if before.is_none_or(|old| old.value != made.value || made.depth < old.depth) {
                self.moves[kept] = self.moves[at];
                kept += 1;
            }
        }
        self.moves.truncate(kept);
    }
}

/// Whether `made` is `aim`, or one more step makes that from it.
fn ends_with(stock: &[Element], made: u64, aim: u64) -> bool {
    made == aim
        || 2 * made == aim
        || stock.binary_search_by_key(&(aim - made), |it| it.value).is_ok()
}
