//! The depth-first walk over canonical reduced graphs.
//!
//! The walk serves searches in which no shorter chain exists, so it may drop any graph that could
//! save a step. Of the shortest graphs it keeps at least this one: split n into as many factors as
//! possible whose lengths add up to l(n); for each take the shortest graph whose descending list of
//! keys is lexicographically greatest; and join them, largest factor first.

use std::ops::ControlFlow;

use super::lookahead;
use super::rules::{Counters, Rule, Rules};
use super::state::{Frame, Key, State};

/// What a walk is for.
pub(crate) trait Visitor {
    /// Why the walk ends early.
    type Break;

    /// Sees each new state, and says whether to walk on from it.
    fn enter(
        &mut self,
        keys: &[Key],
        frame: &Frame,
        counters: &mut Counters,
    ) -> ControlFlow<Self::Break, bool>;

    /// Sees the last key of each whole graph, and says whether to walk on to its multiples.
    fn finish(&mut self, value: u64, steps_left: u32) -> ControlFlow<Self::Break, bool>;

    /// Hears that all is walked below the last state that it let pass, unless the walk began there.
    fn leave(&mut self) {}

    /// Sees each state on the way back from a break, deepest first.
    fn unwind(_cause: &mut Self::Break, _keys: &[Key], _frame: &Frame) {}
}

/// A sum in the making: the keys before `next` have had their turn.
#[derive(Clone, Copy)]
struct Sum {
    next: usize,
    /// Where the next key that stays live goes.
    kept_end: usize,
    value: u64,
    operands: u32,
    /// The steps that can still double, once all owed uses are merged.
    doublings: u32,
    /// Σ owed · value over the keys that stay live, and over those still to have their turn.
    kept_worth: u64,
    waiting_worth: u64,
    /// The earlier sums that hold one of this sum's operands.
    met_in: u32,
    /// How often the repeated operand occurs; 0 if there is none.
    repeats: u32,
}

/// Picks some of a state's children.
type Choice<'a> = &'a dyn Fn(&[Key], &Frame) -> bool;

/// A state whose keys are `start..end` of the stack.
struct Node<'a> {
    start: usize,
    end: usize,
    frame: Frame,
    /// Which of its children are left to another walk.
    leaves_out: Option<Choice<'a>>,
}

/// Walks the graphs that end at or above a floor.
pub(crate) struct Walk<V> {
    pub(crate) visitor: V,
    pub(crate) counters: Counters,
    rules: Rules,
    /// `needed[d]` is the least value that `d` doublings take to the floor.
    needed: [u64; 65],
    /// No graph ends above this.
    limit: u64,
    /// No state has more live keys than this.
    most_keys: usize,
    /// The keys of every state on the path.
    stack: Vec<Key>,
}

impl<V: Visitor> Walk<V> {
    pub(crate) fn new(visitor: V, rules: Rules, floor: u64, limit: u64) -> Self {
        let floor = if rules.has(Rule::Reach) { u128::from(floor) } else { 0 };
        let needed = std::array::from_fn(|doublings| floor.div_ceil(1 << doublings) as u64);
        Self {
            visitor,
            counters: Counters::default(),
            rules,
            needed,
            limit,
            most_keys: usize::MAX,
            stack: Vec::new(),
        }
    }

    /// Leaves out the graphs that ever have more than `most_keys` live keys, shortest ones too.
    pub(crate) fn narrowed(self, most_keys: usize) -> Self {
        Self { most_keys, ..self }
    }

    /// Shows `state` to the visitor, and says whether to walk on from it.
    pub(crate) fn enter(&mut self, state: &State) -> ControlFlow<V::Break, bool> {
        self.visitor.enter(&state.keys, &state.frame, &mut self.counters)
    }

    /// Walks everything below `state`.
    pub(crate) fn descend(&mut self, state: &State) -> ControlFlow<V::Break> {
        self.descend_except(state, &|_, _| false)
    }

    /// The same, but for the children that `leaves_out` picks.
    pub(crate) fn descend_except(
        &mut self,
        state: &State,
        leaves_out: Choice<'_>,
    ) -> ControlFlow<V::Break> {
        self.stack.clear();
        self.stack.extend(&state.keys);
        let (end, frame) = (state.keys.len(), state.frame);
        self.expand(&Node { start: 0, end, frame, leaves_out: Some(leaves_out) })
    }

    /// Walks everything below `state`, if the visitor lets `state` itself pass.
    pub(crate) fn enter_and_descend(&mut self, state: &State) -> ControlFlow<V::Break> {
        if self.enter(state)? {
            self.descend(state)?;
        }
        ControlFlow::Continue(())
    }

    /// Makes every next key.
    fn expand(&mut self, node: &Node<'_>) -> ControlFlow<V::Break> {
        let room = node.end + (node.end - node.start) + 1;
        if self.stack.len() < room {
            self.stack.resize(2 * room, Key::default());
        }
        let keys = &self.stack[node.start..node.end];
        let owed: u32 = keys.iter().map(|key| u32::from(key.owed)).sum();
        let Some(doublings) = (node.frame.steps_left + 1).checked_sub(owed) else {
            return ControlFlow::Continue(());
        };
        let sum = Sum {
            next: node.start,
            kept_end: node.end + 1,
            value: 0,
            operands: 0,
            doublings,
            kept_worth: 0,
            // A state is made only if this fits below the limit.
            waiting_worth: keys.iter().map(|key| u64::from(key.owed) * key.value).sum(),
            met_in: 0,
            repeats: 0,
        };
        self.choose(node, &sum).map_break(|mut cause| {
            V::unwind(&mut cause, &self.stack[node.start..node.end], &node.frame);
            cause
        })
    }

    /// Chooses how often the next key enters `sum`, and at once whether it is ever used again.
    fn choose(&mut self, node: &Node<'_>, sum: &Sum) -> ControlFlow<V::Break> {
        let key = self.stack[sum.next];
        let owed = u32::from(key.owed);
        let waiting_worth = sum.waiting_worth - u64::from(owed) * key.value;
        let is_last = sum.next + 1 == node.end;
        let most_uses = owed + self.spare_uses(&key, sum);
        for times in (0..self.most_times(&key, sum, most_uses) + 1).rev() {
            let value = key.value.checked_mul(times.into()).and_then(|v| v.checked_add(sum.value));
            let Some(value) = value.filter(|&value| value <= node.frame.ceiling) else {
                let is_within_limit = value.is_some_and(|value| value <= self.limit);
                self.counters.cut_many_by(Rule::FactorOrder, is_within_limit.into());
                continue;
            };
            if times == 0 && value == 0 && self.falls_behind(node, sum.next + 1, waiting_worth) {
                break;
            }
            let still_owed = owed.saturating_sub(times);
            for keep in still_owed..still_owed.max(times.min(1)) + 1 {
                if times + keep > most_uses || keep > 0 && sum.kept_end - node.end >= self.most_keys
                {
                    break;
                }
                let doublings = sum.doublings + owed - times - keep;
                let kept_worth = sum.kept_worth.saturating_add(u64::from(keep) * key.value);
                // Reach. The new key y owes two uses, and the others u uses worth S. Merging those
                // takes u + 1 steps, and each other step at most doubles the total, so the end is
                // at most (y + S/2) · 2^doublings. A waiting key adds at most its owed worth to y;
                // a use beyond those costs a doubling, and adds less than the doubling would.
                let most = value.saturating_add(kept_worth.div_ceil(2));
                if most.saturating_add(waiting_worth) < self.needed[doublings.min(64) as usize] {
                    self.counters.cut_by(Rule::Reach);
                    break;
                }
                let mark = if times > 0 { node.frame.next_mark } else { 0 };
                self.stack[sum.kept_end] = Key {
                    met_in: key.met_in | mark,
                    owed: keep as u8,
                    repeated: key.repeated || times > 1,
                    ..key
                };
                let grown = Sum {
                    next: sum.next + 1,
                    kept_end: sum.kept_end + usize::from(keep > 0),
                    value,
                    operands: sum.operands + times,
                    doublings,
                    kept_worth,
                    waiting_worth,
                    met_in: if times > 0 { sum.met_in | key.met_in } else { sum.met_in },
                    repeats: if times > 1 { times } else { sum.repeats },
                };
                if is_last { self.close(node, &grown)? } else { self.choose(node, &grown)? }
            }
        }
        ControlFlow::Continue(())
    }

    /// Whether no sum of the keys from `next` on, which are owed `worth`, can exceed the newest key.
    #[inline(always)]
    fn falls_behind(&self, node: &Node<'_>, next: usize, worth: u64) -> bool {
        next == node.end
            || self.rules.has(Rule::SingleRepeat)
                && worth.saturating_add(self.stack[next].value.saturating_mul(2))
                    <= self.stack[node.start].value
    }

    /// How many uses `key` can have beyond those that it is owed, by the bound of reach if all of
    /// them enter `sum`. Each costs a doubling and adds less, so once one is too many, more are too.
    #[inline(always)]
    fn spare_uses(&self, key: &Key, sum: &Sum) -> u32 {
        let mut most =
            sum.value.saturating_add(sum.kept_worth.div_ceil(2)).saturating_add(sum.waiting_worth);
        let is_in_reach = |doublings: &u32| {
            most = most.saturating_add(key.value);
            most >= self.needed[(*doublings).min(64) as usize]
        };
        (0..sum.doublings).rev().take_while(is_in_reach).count() as u32
    }

    /// How often `key` may enter `sum`, which holds larger keys only. A rule counts a cut only where
    /// it forbids one of the `most` uses that are within reach.
    #[inline(always)]
    fn most_times(&mut self, key: &Key, sum: &Sum, mut most: u32) -> u32 {
        let mut limit = |rule: Rule, applies: bool, times: u32| {
            if applies && times < most && self.rules.has(rule) {
                self.counters.cut_by(rule);
                most = times;
            }
        };
        // 2x + 2y = 2(x + y) and 4x = 2(2x) each save a step.
        limit(Rule::SingleRepeat, true, if sum.repeats > 0 { 1 } else { 3 });
        // If two sums both hold x + x, or both hold x + y, making that once saves a step.
        limit(Rule::RepeatOnce, key.repeated, 1);
        limit(Rule::PairOnce, key.met_in & sum.met_in != 0, 0);
        // With d = p + p and x > d, 2x + d = 2(x + p) and 3d = 2(d + p) cost the same. Each adds a
        // key above every key that it can dissolve, so the greatest list of keys has neither.
        limit(Rule::EarlyAdd, key.doubled, if sum.repeats > 0 { 0 } else { 2 });
        most
    }

    /// Makes the finished `sum` the newest key.
    #[inline(always)]
    fn close(&mut self, node: &Node<'_>, sum: &Sum) -> ControlFlow<V::Break> {
        if sum.operands < 2 || sum.value <= self.stack[node.start].value {
            return ControlFlow::Continue(());
        }
        let mut frame = node.frame;
        frame.steps_left -= sum.operands - 1;
        let is_alone = sum.kept_end == node.end + 1;
        if is_alone && !self.visitor.finish(sum.value, frame.steps_left)? {
            return ControlFlow::Continue(());
        }
        let owed_worth = sum.value.checked_mul(2).and_then(|v| v.checked_add(sum.kept_worth));
        let Some(worth) = owed_worth.filter(|&worth| sum.doublings > 0 && worth <= self.limit)
        else {
            return ControlFlow::Continue(());
        };
        frame.next_mark <<= 1;
        if is_alone {
            self.start_factor(sum.value, &mut frame);
        }
        // A key that is live alone is the 1 of the next factor's graph, and so is not a doubling.
        let doubled = sum.operands == 2 && sum.repeats == 2 && !is_alone;
        self.stack[node.end] = Key::new(sum.value, doubled);
        let keys = &self.stack[node.end..sum.kept_end];
        if self.rules.has(Rule::Lookahead) {
            // One of the doublings is that of the new key, so worth and loss are halved.
            let most = worth.div_ceil(2) - lookahead::loss(keys, worth, self.rules) / 4;
            if most < self.needed[sum.doublings.min(64) as usize] {
                self.counters.cut_by(Rule::Lookahead);
                return ControlFlow::Continue(());
            }
        }
        if node.leaves_out.is_some_and(|leaves_out| leaves_out(keys, &frame)) {
            return ControlFlow::Continue(());
        }
        self.counters.nodes += 1;
        if self.visitor.enter(keys, &frame, &mut self.counters)? {
            self.expand(&Node { start: node.end, end: sum.kept_end, frame, leaves_out: None })?;
            self.visitor.leave();
        }
        ControlFlow::Continue(())
    }

    /// Factor order. When one key is live alone, the rest of the chain multiplies it by a number
    /// with a chain of its own. Such factors commute, so the next need not exceed the last.
    fn start_factor(&self, key: u64, frame: &mut Frame) {
        let factor = key / frame.base;
        frame.base = key;
        frame.ceiling = self.limit;
        if self.rules.has(Rule::FactorOrder) && key.saturating_mul(factor) < self.limit {
            frame.ceiling = key * factor;
        }
    }
}
