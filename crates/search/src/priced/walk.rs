//! The depth-first walk over the reduced graphs that fit a budget and a depth.
//!
//! Of the cheapest chains within the depth it keeps at least one. Take those with the fewest
//! multiplications, and of these one whose squarings lie on the fewest paths to the target, counted
//! for each squaring. So a rule may drop a graph if an exchange, at no more depth, makes it cheaper,
//! or puts a squaring on fewer paths. To regroup the multiplications of a sum changes neither.

use std::ops::ControlFlow::{self, Break, Continue};

use minchain_core::{Limits, Stop};

use super::prune::{Pruner, uses};
use super::question::Form;
use super::rules::{Counters, Rule};
use super::screen::Screen;
use super::state::{Key, Spent, State};
use crate::graph;

/// The turns between two looks at the limits.
const POLL_INTERVAL: u64 = 1 << 11;
/// How many turns, and how many rows of the completion filter, make one unit of work.
const TURNS_PER_WORK: u64 = 4;
const ROWS_PER_WORK: u64 = 8;
/// The completion filter has no tables for more steps than this.
const MOST_SCREENED_STEPS: u32 = 64;
/// With more keys, or with this many under a depth limit, it is slower than walking on.
const MOST_SCREENED_KEYS: usize = 4;

/// Why a walk ends early.
pub(super) enum End {
    /// A whole graph.
    Found(State),
    OutOfWork,
    Stopped(Stop),
}

/// A state whose keys are `start..end` of the stack.
#[derive(Clone, Copy)]
struct Node {
    start: usize,
    end: usize,
}

/// A sum in the making: the keys before `next` have had their turn.
#[derive(Clone, Copy, Default)]
struct Sum {
    next: usize,
    /// Where the next key that stays live goes.
    kept_end: usize,
    value: u64,
    /// Σ owed · value over the keys that stay live.
    kept_worth: u64,
    operands: u32,
    /// Whether it holds a key more than once, and whether it holds one that was made as p + p.
    has_repeat: bool,
    has_doubled: bool,
    spent: Spent,
}

pub(super) struct Walk<'a> {
    pruner: &'a Pruner,
    limits: &'a Limits,
    form: Form,
    screen: Option<Screen<'a>>,
    max_work: u64,
    /// If there is a list, new states go there and the walk does not enter them.
    children: Option<Vec<State>>,
    /// The keys of every state on the path.
    stack: Vec<Key>,
    pub(super) counters: Counters,
}

impl<'a> Walk<'a> {
    /// A walk that uses no tables, so that its work depends on the question alone.
    pub(super) fn new(pruner: &'a Pruner, limits: &'a Limits) -> Self {
        Self {
            pruner,
            limits,
            form: pruner.question.form(),
            screen: None,
            max_work: u64::MAX,
            children: None,
            stack: Vec::new(),
            counters: Counters::default(),
        }
    }

    /// Lets the tables of `graph` drop states. They change the work, but not the answer.
    pub(super) fn with_tables(self, graph: &'a graph::Solver) -> Self {
        let question = &self.pruner.question;
        let length = question.min_length.min(MOST_SCREENED_STEPS.into()) as u32;
        let screen = (self.pruner.rules.has(Rule::Completion))
            .then(|| Screen::new(graph, question.target, length, self.limits));
        Self { screen, ..self }
    }

    pub(super) fn with_max_work(self, max_work: u64) -> Self {
        Self { max_work, ..self }
    }

    pub(super) fn work(&self) -> u64 {
        let rows = self.screen.as_ref().map_or(0, Screen::work);
        self.counters.turns / TURNS_PER_WORK + rows / ROWS_PER_WORK
    }

    /// Tells the tables of the last of the work, by which they grow.
    pub(super) fn book(&mut self) -> Result<(), Stop> {
        self.screen.as_mut().map_or(Ok(()), Screen::book)
    }

    /// Walks `state` and everything below it.
    pub(super) fn descend(&mut self, state: &State) -> ControlFlow<End> {
        if state.keys().is_empty() {
            return Break(End::Found(state.clone()));
        }
        self.stack.clone_from(&state.stack);
        let Some(splits) = self.pruner.reach.splits(state.spent) else { return Continue(()) };
        self.enter(Node { start: state.start, end: state.stack.len() }, state.spent, splits)
    }

    /// The states that follow `state` in the order of the walk, up to the first whole graph.
    pub(super) fn children(&mut self, state: &State) -> Result<Vec<State>, Stop> {
        self.children = Some(Vec::new());
        let end = self.descend(state);
        let mut children = self.children.take().unwrap_or_default();
        match end {
            Break(End::Found(graph)) => children.push(graph),
            Break(End::Stopped(stop)) => return Err(stop),
            Break(End::OutOfWork) => return Err(Stop::Effort),
            Continue(()) => {}
        }
        Ok(children)
    }

    /// Makes every next key, unless one of the slower tests drops the state.
    fn enter(&mut self, node: Node, spent: Spent, splits: u32) -> ControlFlow<End> {
        // Completion. Whatever its price and depth, the rest of a chain is a chain of so many steps.
        let keys = &self.stack[node.start..node.end];
        let steps_left = splits + uses(keys) - 1;
        let most_keys = MOST_SCREENED_KEYS - usize::from(self.pruner.question.max_depth.is_some());
        let is_worth_it = steps_left <= MOST_SCREENED_STEPS && keys.len() <= most_keys;
        if let Some(screen) = self.screen.as_mut().filter(|_| is_worth_it) {
            match screen.may_finish(keys.iter().map(|key| (key.value, key.owed)), steps_left) {
                Ok(true) => {}
                Ok(false) => {
                    self.counters.cut_by(Rule::Completion);
                    return Continue(());
                }
                Err(stop) => return Break(End::Stopped(stop)),
            }
        }
        if let Some(rule) = self.pruner.slow_objection(keys, spent) {
            return self.cut_by(rule);
        }
        let room = node.end + keys.len() + 1;
        if self.stack.len() < room {
            self.stack.resize(2 * room, Key::default());
        }
        let sum = Sum { next: node.start, kept_end: node.end + 1, spent, ..Sum::default() };
        self.choose(node, &sum, splits)
    }

    #[cold]
    fn poll(&self) -> ControlFlow<End> {
        match self.limits.check() {
            Err(stop) => Break(End::Stopped(stop)),
            Ok(()) if self.work() > self.max_work => Break(End::OutOfWork),
            Ok(()) => Continue(()),
        }
    }

    /// Chooses how often the next key enters `sum`, and at once whether it is ever used again.
    fn choose(&mut self, node: Node, sum: &Sum, splits: u32) -> ControlFlow<End> {
        self.counters.turns += 1;
        if self.counters.turns.is_multiple_of(POLL_INTERVAL) {
            self.poll()?;
        }
        let (key, Pruner { question, reach, .. }) = (self.stack[sum.next], self.pruner);
        let owed = u32::from(key.owed);
        let is_last = sum.next + 1 == node.end;
        let counts_multiplications = question.prices.square < question.prices.mul;
        for times in (0..=self.most_times(&key, sum, splits)).rev() {
            if times == 0 && sum.value == 0 && (is_last || self.falls_behind(node, sum, splits)) {
                break;
            }
            self.stack[sum.next].times = times;
            let still_owed = owed.saturating_sub(times);
            for keep in still_owed..still_owed.max(times.min(1)) + 1 {
                let new_splits = times + keep - owed;
                let mut spent = sum.spent;
                let gain = key.value.saturating_mul(new_splits.into());
                if gain > question.target - spent.worth {
                    break;
                }
                spent.worth += gain;
                spent.steps += new_splits;
                if counts_multiplications {
                    // The key was one term to merge. Now it is a term for each pair and each odd
                    // use in this sum, and one more if it stays live.
                    spent.dear += times.div_ceil(2) + keep.min(1) - 1;
                }
                let Some(splits) = reach.splits(spent) else { break };
                let kept_worth = sum.kept_worth + u64::from(keep) * key.value;
                // Reach. Unless it is the target, a folded sum is split at once, which leaves out
                // what is kept. A split before that adds less than a doubling after it would.
                let left_out = if self.form == Form::Unfolded { 0 } else { kept_worth / 2 };
                if spent.worth - left_out < reach.by_doubling(splits)
                    || spent.worth < reach.needed(splits)
                {
                    self.counters.cut_by(Rule::Reach);
                    continue;
                }
                self.stack[sum.kept_end] =
                    Key { owed: keep as u8, repeated: key.repeated || times > 1, ..key };
                let grown = Sum {
                    next: sum.next + 1,
                    kept_end: sum.kept_end + usize::from(keep > 0),
                    value: sum.value + u64::from(times) * key.value,
                    kept_worth,
                    operands: sum.operands + times,
                    has_repeat: sum.has_repeat || times > 1,
                    has_doubled: sum.has_doubled || key.doubled && times > 0,
                    spent,
                };
                if is_last { self.close(node, &grown)? } else { self.choose(node, &grown, splits)? }
            }
        }
        Continue(())
    }

    /// Whether no sum of the keys after the next one can exceed the newest key.
    #[inline(always)]
    fn falls_behind(&self, node: Node, sum: &Sum, splits: u32) -> bool {
        let (key, after) = (&self.stack[sum.next], self.stack[sum.next + 1].value);
        let waiting = sum.spent.worth - sum.kept_worth - u64::from(key.owed) * key.value;
        let with_more = |uses: u32| waiting.saturating_add(after.saturating_mul(uses.into()));
        let most = match (self.pruner.rules.has(Rule::SingleRepeat), self.pruner.question.max_depth)
        {
            _ if self.form == Form::Unfolded => after.saturating_mul(2),
            (true, None) => with_more(2),
            (true, Some(_)) => with_more(splits).min(waiting.saturating_mul(3)),
            (false, _) => with_more(splits),
        };
        most <= self.stack[node.start].value
    }

    /// How often `key` may enter `sum`, which holds larger keys only. Under a depth limit, the
    /// exchanges that can cost depth wait for [`Self::depth_of`].
    #[inline(always)]
    fn most_times(&mut self, key: &Key, sum: &Sum, splits: u32) -> u32 {
        let mut most = splits + u32::from(key.owed);
        if self.form == Form::Unfolded {
            return most.min(2 - sum.operands);
        }
        let any_depth = self.pruner.question.max_depth.is_none();
        let mut limit = |rule: Rule, applies: bool, times: u32| {
            if applies && times < most && self.pruner.rules.has(rule) {
                self.counters.cut_by(rule);
                most = times;
            }
        };
        // 4x = 2(2x) keeps the load, and like 2x + 2y = 2(x + y) it saves a step. In pairs, that step
        // is a squaring. In series, a squaring may take the place of two multiplications.
        limit(Rule::SingleRepeat, true, if any_depth && sum.has_repeat { 1 } else { 3 });
        // If two sums both hold x + x, making that once saves a squaring and keeps their loads.
        limit(Rule::RepeatOnce, key.repeated, 1);
        // With d = p + p, 2x + d = 2(x + p) and 3d = 2(d + p) take a squaring and a multiplication
        // either way, and fewer paths lead through d.
        limit(Rule::EarlyAdd, any_depth && key.doubled, if sum.has_repeat { 0 } else { 2 });
        limit(Rule::EarlyAdd, any_depth && sum.has_doubled, 1);
        most
    }

    /// The depth of the sum that `keys` have chosen. Its load is rounded up to a power of two, so an
    /// exchange of [`Self::most_times`] costs no depth if the load that it adds fits in that slack.
    /// Then the sum fails by that rule.
    #[inline(always)]
    fn depth_of(&self, keys: &[Key]) -> Result<u32, Rule> {
        let load: u128 = keys.iter().map(|key| u128::from(key.times) << key.depth).sum();
        let depth = 128 - (load - 1).leading_zeros();
        let is_free =
            |rule, added: u128| added <= (1 << depth) - load && self.pruner.rules.has(rule);
        // Two terms that are added first count as twice the deeper one.
        for x in keys.iter().filter(|x| x.times > 1) {
            for other in keys.iter().filter(|other| other.times > 0) {
                if other.times > 1
                    && other.value != x.value
                    && is_free(Rule::SingleRepeat, 2 * x.load().abs_diff(other.load()))
                {
                    return Err(Rule::SingleRepeat);
                }
                // The d that moves must be no half of a squaring.
                if other.doubled
                    && other.times % 2 == 1
                    && is_free(Rule::EarlyAdd, other.load().abs_diff(2 * x.load()))
                {
                    return Err(Rule::EarlyAdd);
                }
            }
        }
        Ok(depth)
    }

    /// Makes the finished `sum` the newest key.
    #[inline(always)]
    fn close(&mut self, node: Node, sum: &Sum) -> ControlFlow<End> {
        let (Pruner { question, reach, .. }, mut spent) = (self.pruner, sum.spent);
        let operands = &self.stack[node.start..node.end];
        if sum.operands < 2 || sum.value <= operands[0].value {
            return Continue(());
        }
        let is_multiple = sum.has_repeat && operands.iter().any(|key| key.times == sum.operands);
        spent.dear += u32::from(is_multiple && self.form != Form::Paired);
        let is_whole = sum.value == question.target;
        let owed = if is_whole || self.form == Form::Unfolded { 1 } else { 2 };
        if owed == 2 {
            if sum.value > question.target - spent.worth {
                return Continue(());
            }
            spent.steps += 1;
            spent.worth += sum.value;
        }
        let Some(splits) = reach.splits(spent) else { return Continue(()) };
        if spent.worth < reach.needed(splits) {
            let is_near = spent.worth >= reach.by_doubling(splits);
            return self.cut_by(if is_near { Rule::Layers } else { Rule::Reach });
        }
        let depth = match question.max_depth.map(|limit| (self.depth_of(operands), limit)) {
            None => 0,
            Some((Err(rule), _)) => return self.cut_by(rule),
            Some((Ok(depth), limit)) if depth + u32::from(!is_whole) <= limit => depth as u8,
            Some(_) => return Continue(()),
        };
        if is_whole {
            return Break(End::Found(self.state(Node { start: node.end, end: node.end }, spent)));
        }
        let doubled = is_multiple && sum.operands == 2;
        self.stack[node.end] = Key { value: sum.value, depth, owed, doubled, ..Key::default() };
        let child = Node { start: node.end, end: sum.kept_end };
        self.counters.nodes += 1;
        if let Some(rule) =
            self.pruner.objection(&self.stack[child.start..child.end], spent, splits)
        {
            return self.cut_by(rule);
        }
        if self.children.is_none() {
            return self.enter(child, spent, splits);
        }
        let state = self.state(child, spent);
        self.children.get_or_insert_default().push(state);
        Continue(())
    }

    fn state(&self, Node { start, end }: Node, spent: Spent) -> State {
        State { stack: self.stack[..end].to_vec(), start, spent }
    }

    fn cut_by(&mut self, rule: Rule) -> ControlFlow<End> {
        self.counters.cut_by(rule);
        Continue(())
    }
}
