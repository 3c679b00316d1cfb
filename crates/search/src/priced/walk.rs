//! The depth-first walk over the reduced graphs that fit a budget and a depth.

use std::ops::ControlFlow::{self, Break, Continue};

use minchain_core::{Limits, Stop};

use super::climb::Climb;
use super::meter::{End, Meter, TRIES_PER_WORK};
use super::prune::{Pruner, uses};
use super::question::Form;
use super::rules::{Counters, Rule};
use super::screen::Screen;
use super::state::{Key, Spent, State};
use super::sum::{Sum, most_uses, regroups};
use crate::graph;

/// The completion filter has no tables for more steps than this.
const MOST_SCREENED_STEPS: u32 = 64;
/// With more keys, or with this many under a depth limit, it is slower than walking on.
const MOST_SCREENED_KEYS: usize = 4;

/// A state whose keys are `start..end` of the stack.
#[derive(Clone, Copy)]
struct Node {
    start: usize,
    end: usize,
    /// The most splits that the budget leaves it.
    splits: u32,
}

pub(super) struct Walk<'a> {
    pruner: &'a Pruner,
    form: Form,
    screen: Option<Screen<'a>>,
    climb: Climb,
    meter: Meter<'a>,
    /// If there is a list, new states go there and the walk does not enter them.
    children: Option<Vec<State>>,
    /// The keys of every state on the path.
    stack: Vec<Key>,
    counters: Counters,
}

impl<'a> Walk<'a> {
    /// A walk that uses no tables, so that its work depends on the question alone.
    pub(super) fn new(pruner: &'a Pruner, limits: &'a Limits) -> Self {
        Self {
            pruner,
            form: pruner.question.form(),
            screen: None,
            climb: Climb::default(),
            meter: Meter::new(limits),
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
            .then(|| Screen::new(graph, question.target, length, self.meter.limits));
        Self { screen, ..self }
    }

    pub(super) fn with_max_work(mut self, max_work: u64) -> Self {
        self.meter.max_work = max_work;
        self
    }

    pub(super) fn with_max_turns(mut self, max_turns: u64) -> Self {
        self.meter.max_turns = max_turns;
        self
    }

    /// What it has done so far.
    pub(super) fn counters(&self) -> Counters {
        let mut counters = self.counters;
        (counters.turns, counters.work) = (self.meter.turns, self.meter.work());
        counters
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
        self.enter(Node { start: state.start, end: state.stack.len(), splits }, state.spent)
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
    fn enter(&mut self, node: Node, spent: Spent) -> ControlFlow<End> {
        // Completion. Whatever its price and depth, the rest of a chain is a chain of so many steps.
        let keys = &self.stack[node.start..node.end];
        let steps_left = node.splits + uses(keys) - 1;
        let most_keys = MOST_SCREENED_KEYS - usize::from(self.pruner.question.max_depth.is_some());
        let is_worth_it = steps_left <= MOST_SCREENED_STEPS && keys.len() <= most_keys;
        // A round's units are listed without this rule, so that stored ones keep their numbers.
        if self.pruner.rules.has(Rule::Climb) && self.children.is_none() {
            let mut stages = 0;
            let arrives = self.climb.may_arrive(self.pruner, keys, spent, &mut stages);
            self.meter.tries += TRIES_PER_WORK * (1 + 3 * stages);
            if !arrives {
                return self.cut_by(Rule::Climb);
            }
        }
        if let Some(screen) = self.screen.as_mut().filter(|_| is_worth_it) {
            let before = screen.work();
            let passes =
                screen.may_finish(keys.iter().map(|key| (key.value, key.owed)), steps_left);
            self.meter.tries += screen.work() - before;
            match passes {
                Ok(true) => {}
                Ok(false) => {
                    self.counters.cut_by(Rule::Completion);
                    return Continue(());
                }
                Err(stop) => return Break(End::Stopped(stop)),
            }
        }
        if let Some(rule) = self.pruner.slow_objection(keys, spent, &mut self.meter.tries) {
            return self.cut_by(rule);
        }
        let sum = Sum {
            next: node.start,
            kept_end: node.end + 1,
            addable: keys.iter().map(|key| self.most_added(key, node)).sum(),
            waiting_worth: spent.worth,
            spent,
            ..Sum::default()
        };
        let room = node.end + keys.len() + 1;
        if self.stack.len() < room {
            self.stack.resize(2 * room, Key::default());
        }
        self.choose(node, &sum)
    }

    #[inline(always)]
    fn most_added(&self, key: &Key, node: Node) -> u128 {
        let (times, _) = most_uses(key, node.splits, self.form, self.pruner.rules);
        u128::from(key.value) * u128::from(times)
    }

    /// How often `key` may enter `sum`. A rule counts a cut only where it forbids a use that is within
    /// the budget and within reach.
    #[inline(always)]
    fn most_times(&mut self, key: &Key, node: Node, sum: &Sum) -> u32 {
        let Pruner { question, rules, ref reach } = *self.pruner;
        let (most, rule) = match most_uses(key, node.splits, self.form, rules) {
            (most, _) if self.form == Form::Unfolded => return most - sum.operands,
            (most, rule) if question.max_depth.is_some() => (most, rule),
            (most, rule) => match sum.most_times(key, rules) {
                Some((fewer, rule)) if fewer < most => (fewer, Some(rule)),
                _ => (most, rule),
            },
        };
        let owed = u32::from(key.owed);
        let wanted = (most + 1).saturating_sub(owed);
        let affordable = owed + reach.most_splits(key.value, sum.spent, wanted);
        rule.into_iter().filter(|_| most < affordable).for_each(|rule| self.counters.cut_by(rule));
        most.min(affordable)
    }

    /// Chooses how often the next key enters `sum`, and at once whether it is ever used again.
    fn choose(&mut self, node: Node, sum: &Sum) -> ControlFlow<End> {
        self.meter.turn()?;
        let (key, Pruner { question, reach, .. }) = (self.stack[sum.next], self.pruner);
        let owed = u32::from(key.owed);
        let addable = sum.addable - self.most_added(&key, node);
        let counts_multiplications = question.prices.square < question.prices.mul;
        for times in (0..self.most_times(&key, node, sum) + 1).rev() {
            if times > 3 {
                self.meter.spend(1)?;
            }
            // Keys ascend, so a sum also has two operands or more.
            let value = u128::from(sum.value) + u128::from(times) * u128::from(key.value);
            if value + addable <= self.stack[node.start].value.into() {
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
                let is_far = spent.worth - left_out < reach.by_doubling(splits);
                if is_far || spent.worth < reach.needed(splits) {
                    self.counters.cut_by(if is_far { Rule::Reach } else { Rule::Layers });
                    continue;
                }
                let grown = Sum {
                    next: sum.next + 1,
                    kept_end: sum.kept_end + usize::from(keep > 0),
                    // It is part of the worth, so it fits.
                    value: value as u64,
                    load: sum.load + (u128::from(times) << key.depth),
                    addable,
                    kept_worth,
                    waiting_worth: sum.waiting_worth - u64::from(owed) * key.value,
                    operands: sum.operands + times,
                    has_repeat: sum.has_repeat || times > 1,
                    has_doubled: sum.has_doubled || key.doubled && times > 0,
                    spent,
                };
                if self.pruner.is_too_sparse(&grown, splits) {
                    self.counters.cut_by(Rule::Density);
                    continue;
                }
                self.stack[sum.kept_end] = Key {
                    smaller: if times > 0 { 0 } else { key.smaller },
                    owed: keep as u8,
                    repeated: key.repeated || times > 1,
                    ..key
                };
                if grown.next == node.end {
                    self.close(node, &grown)?
                } else {
                    self.choose(node, &grown)?
                }
            }
        }
        Continue(())
    }

    /// Makes the finished `sum` the newest key.
    #[inline(always)]
    fn close(&mut self, node: Node, sum: &Sum) -> ControlFlow<End> {
        let (Pruner { question, reach, .. }, mut spent) = (self.pruner, sum.spent);
        let operands = &self.stack[node.start..node.end];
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
        let mut depth = 0;
        if let Some(max_depth) = question.max_depth {
            if sum.depth() + u32::from(!is_whole) > max_depth {
                return Continue(());
            }
            if let Some(rule) = sum.free_exchange(operands, self.pruner.rules) {
                return self.cut_by(rule);
            }
            depth = sum.depth() as u8;
        }
        let mut smaller = 0;
        if self.pruner.rules.has(Rule::Regroup) {
            if regroups(operands, &self.stack[node.end + 1..sum.kept_end]) {
                return self.cut_by(Rule::Regroup);
            }
            smaller = operands.iter().rfind(|key| key.times > 0).map_or(0, |key| key.value);
        }
        if is_whole {
            return Break(End::Found(
                self.state(Node { start: node.end, end: node.end, splits }, spent),
            ));
        }
        let doubled = is_multiple && sum.operands == 2;
        self.stack[node.end] =
            Key { value: sum.value, smaller, depth, owed, doubled, ..Key::default() };
        let child = Node { start: node.end, end: sum.kept_end, splits };
        self.counters.nodes += 1;
        if let Some(rule) = self.pruner.objection(
            &self.stack[child.start..child.end],
            spent,
            splits,
            &mut self.meter.tries,
        ) {
            return self.cut_by(rule);
        }
        if self.children.is_none() {
            return self.enter(child, spent);
        }
        let state = self.state(child, spent);
        self.children.get_or_insert_default().push(state);
        Continue(())
    }

    fn state(&self, Node { start, end, .. }: Node, spent: Spent) -> State {
        State { stack: self.stack[..end].to_vec(), start, spent }
    }

    fn cut_by(&mut self, rule: Rule) -> ControlFlow<End> {
        self.counters.cut_by(rule);
        Continue(())
    }
}
