//! The walk over the reduced graphs of one length, when no shorter chain exists.
//!
//! When a key enters a sum, the walk decides at once whether it is used again. A state is the list
//! of *live* keys, each with the uses still *owed* to it. Merging U owed uses takes U − 1 steps, and
//! the other steps that remain are the *slack*.
//!
//! | Rule | Why some shortest chain obeys it |
//! | --- | --- |
//! | Size: n ≤ 2^slack · Σ owed·key | Turning every sign to plus lowers nothing. Then each owed use reaches n along at most 2^slack paths, since the reversed graph is an addition sequence of that many steps. |
//! | No key is 0 or equals an earlier one | It could be left out. |
//! | A sum repeats at most one key, at most three times, with one sign | 2x ± 2y = 2(x ± y), 4x = 2(2x) and x − x save steps. |
//! | Order: a key exceeds all keys made since its last operand | Always make the least key whose operands exist. |
//! | Halving: with d = p + p, no sum holds 3d, nor 2x ± d for μ(x) > μ(p) | Here μ is a key's value with every sign turned to plus. 2(x ± p) costs the same, and adds a key of greater μ than the keys that it may dissolve, x and d. Take the graph whose descending list of μ is greatest. |

use std::ops::Range;

use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::graph::Term;
use super::sum::{CHOICES, Live, Sum};

/// More steps than any chain below 2^64 needs, and few enough that no value overflows.
const MAX_STEPS: usize = 112;
/// How many states pass between two looks at the limits.
const POLL: u64 = 1 << 12;

/// What a walk looks for.
pub(super) trait Goal {
    /// No wanted number is smaller.
    fn least(&self) -> u64;

    /// Whether to go on when all live keys are multiples of 2^`twos`.
    fn allows_twos(&self, twos: u32) -> bool;

    /// Whether to go on when `key` alone is live, so that it divides all that follows.
    fn allows_factor(&self, key: u128) -> bool;

    /// Hears of the last key of a graph, and says whether that ends the walk.
    fn reach(&mut self, value: u128) -> bool;
}

/// The cut of a walk into units. Each walks the first `depth` keys, and takes every `units`-th state.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Cut {
    pub(super) length: usize,
    pub(super) units: usize,
    depth: usize,
}

impl Cut {
    /// The cut for graphs of `length` steps that reach `least` or more.
    pub(super) fn new(least: u64, length: usize) -> Self {
        let width = least.ilog2() as usize;
        let is_small = width < 10 || length < width + 3;
        Self { length, units: if is_small { 1 } else { 128 }, depth: width / 3 + 1 }
    }

    /// Walks one unit. Returns how many states it met, and the graph that ended it, if one did.
    pub(super) fn walk(
        self,
        unit: usize,
        goal: &mut impl Goal,
        limits: &Limits,
    ) -> Result<(u64, Option<Vec<Term>>), Stop> {
        let least = i128::from(goal.least());
        let root = Live { value: 1, paths: 1, half_paths: u128::MAX, index: 0, owed: 2 };
        let mut walk = Walk {
            goal,
            limits,
            cut: self,
            turn: unit,
            needed: std::array::from_fn(|slack| ((least - 1) >> slack) + 1),
            keys: vec![1],
            live: vec![root],
            terms: Vec::new(),
            states: 0,
        };
        match walk.state(0, self.length - 1) {
            Ok(()) => Ok((walk.states, None)),
            Err(End::Reached) => Ok((walk.states, Some(walk.terms))),
            Err(End::Stopped(stop)) => Err(stop),
        }
    }
}

enum End {
    Reached,
    Stopped(Stop),
}

struct Walk<'a, G> {
    goal: &'a mut G,
    limits: &'a Limits,
    cut: Cut,
    /// How many states at the depth of the cut come before this unit's next.
    turn: usize,
    /// For each slack, the least Σ owed·key that passes the size rule.
    needed: [i128; MAX_STEPS],
    keys: Vec<i128>,
    /// The live keys of each state on the path, one list after another, oldest key first.
    live: Vec<Live>,
    terms: Vec<Term>,
    states: u64,
}

impl<G: Goal> Walk<'_, G> {
    /// Walks on from the state whose live keys are `self.live[from..]`.
    fn state(&mut self, from: usize, slack: usize) -> Result<(), End> {
        if self.keys.len() == self.cut.depth + 1 {
            let turn = self.turn;
            self.turn = turn.checked_sub(1).unwrap_or(self.cut.units - 1);
            if turn > 0 {
                return Ok(());
            }
        }
        self.states += 1;
        if self.states.is_multiple_of(POLL) {
            self.limits.check().map_err(End::Stopped)?;
        }
        let undecided = self.live[from..].iter().map(|key| i128::from(key.owed) * key.value).sum();
        let sum = Sum {
            value: 0,
            paths: 0,
            operands: 0,
            last_operand: 0,
            repeated: 0,
            half_paths: u128::MAX,
            kept: 0,
            undecided,
            slack,
        };
        let live = from..self.live.len();
        // The last sum spends its slack on repeats, and so has at most two steps of it.
        if slack <= 2 {
            self.last_sum(live.clone(), sum)?;
        }
        match slack.checked_sub(1) {
            Some(slack) => self.next_sum(live.clone(), live.end, Sum { slack, ..sum }),
            None => Ok(()),
        }
    }

    /// Decides how the `open` keys enter the last sum, which settles all that is owed.
    fn last_sum(&mut self, mut open: Range<usize>, sum: Sum) -> Result<(), End> {
        let Some(place) = open.next_back() else {
            return if self.goal.reach(sum.value.unsigned_abs()) {
                Err(End::Reached)
            } else {
                Ok(())
            };
        };
        let key = self.live[place];
        // All the slack goes to one key, since only one is repeated.
        for extra in [0, sum.slack].into_iter().skip(usize::from(open.is_empty() || sum.slack == 0))
        {
            let uses = key.owed + extra as u8;
            for times in sum.signs(uses).iter().map(|sign| sign * uses as i8).filter(|_| uses <= 3)
            {
                let Some(next) = sum.with(&key, times) else { break };
                self.terms.push(Term { sum: self.keys.len() as u8, key: key.index, times });
                self.last_sum(open.clone(), Sum { slack: sum.slack - extra, ..next })?;
                self.terms.pop();
            }
        }
        Ok(())
    }

    /// Decides how the `open` keys enter the next sum. Those that stay live go to `self.live[to..]`.
    fn next_sum(&mut self, mut open: Range<usize>, to: usize, sum: Sum) -> Result<(), End> {
        let Some(place) = open.next_back() else { return self.new_key(to, sum) };
        let key = self.live[place];
        let undecided = sum.undecided - i128::from(key.owed) * key.value;
        for &(uses, owed, extra) in CHOICES[usize::from(key.owed) - 1] {
            let Some(slack) = sum.slack.checked_sub(extra) else { break };
            let kept = sum.kept + i128::from(owed) * key.value;
            for times in sum.signs(uses).iter().map(|sign| sign * uses as i8) {
                let Some(next) = sum.with(&key, times) else { break };
                // The new key is owed two uses. An extra use at most doubles a key's share.
                if 2 * (next.value.abs() + undecided) + kept < self.needed[slack] {
                    continue;
                }
                let marks = (self.terms.len(), self.live.len());
                self.terms.push(Term { sum: self.keys.len() as u8, key: key.index, times });
                self.live.extend((owed > 0).then_some(Live { owed, ..key }));
                self.next_sum(open.clone(), to, Sum { kept, undecided, slack, ..next })?;
                self.terms.truncate(marks.0);
                self.live.truncate(marks.1);
            }
        }
        Ok(())
    }

    fn new_key(&mut self, from: usize, sum: Sum) -> Result<(), End> {
        let value = sum.value.abs();
        let (before, since) = self.keys.split_at(usize::from(sum.last_operand) + 1);
        if sum.operands < 2
            || value == 0
            || since.iter().any(|&key| key >= value)
            || before.contains(&value)
        {
            return Ok(());
        }
        let others = &mut self.live[from..];
        let twos = others.iter().fold(value, |bits, key| bits | key.value).trailing_zeros();
        if !self.goal.allows_twos(twos)
            || (others.is_empty() && !self.goal.allows_factor(value.unsigned_abs()))
        {
            return Ok(());
        }
        let half_paths =
            if sum.operands == 2 && sum.repeated > 0 { sum.repeated } else { u128::MAX };
        others.reverse();
        self.live.push(Live {
            value,
            paths: sum.paths,
            half_paths,
            index: self.keys.len() as u8,
            owed: 2,
        });
        self.keys.push(value);
        self.state(from, sum.slack)?;
        self.keys.pop();
        self.live.pop();
        self.live[from..].reverse();
        Ok(())
    }
}
