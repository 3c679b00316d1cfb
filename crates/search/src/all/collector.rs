//! Follows one unit's walk, and records the sums on every path to the target.

use std::ops::ControlFlow;

use minchain_core::Stop;
use rustc_hash::{FxHashMap, FxHashSet};

use super::wanted::Wanted;
use crate::graph::filter::Filter;
use crate::graph::walk::{Counters, Frame, Key, State, Visitor};

/// The most states that a unit remembers.
const MEMORY: usize = 1 << 18;
/// A state with fewer steps left is quicker to walk than to remember.
const FEWEST_STEPS: u32 = 4;

/// All that decides what can follow a state of up to four live keys: their values, the uses owed to
/// them, and the steps left.
type Signature = ([u64; 4], [u8; 4], u32);

/// Why a walk ends early.
pub(super) enum End {
    /// It wanted one chain. These are the states on the way to it.
    Found(Vec<State>),
    Stopped(Stop),
}

#[derive(Clone, Default)]
struct Visit {
    keys: Vec<u64>,
    signature: Option<Signature>,
}

pub(super) struct Collector<'a> {
    wanted: Wanted,
    pub(super) filter: Filter<'a>,
    /// For each number of steps left, the latest such state. The walk's present path is among them,
    /// since every state below another has fewer steps left.
    latest: Vec<Visit>,
    /// The states walked so far, and whether each led to the target. Graphs of equal length often
    /// meet in one state, below which a second walk would find the same sums.
    walked: FxHashMap<Signature, bool>,
    /// The terms of each sum on the way to the target.
    pub(super) sums: FxHashSet<Vec<u64>>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(wanted: Wanted, filter: Filter<'a>) -> Self {
        let latest = vec![Visit::default(); wanted.length as usize + 1];
        Self { wanted, filter, latest, walked: FxHashMap::default(), sums: FxHashSet::default() }
    }

    #[inline(always)]
    fn is_alive(
        &mut self,
        keys: &[Key],
        frame: &Frame,
        counters: &mut Counters,
    ) -> Result<bool, Stop> {
        if self.wanted.star && !may_be_star(keys) {
            return Ok(false);
        }
        // The filter looks for the weights in chains of an exact length. Above l(n) they may have a
        // shorter one, which can be padded unless the largest weight is too small to leave room.
        let has_room = || {
            let total: u64 = keys.iter().map(|key| key.value).sum();
            self.wanted.target / total > u64::from(frame.steps_left) + 1
        };
        if self.wanted.is_shortest || has_room() {
            self.filter.is_alive(keys, frame, counters)
        } else {
            Ok(true)
        }
    }

    /// Makes `states` the present path.
    pub(super) fn set_path<'s>(&mut self, states: impl Iterator<Item = &'s State>) {
        self.latest.fill(Visit::default());
        states.for_each(|state| self.note(&state.keys, &state.frame, None));
    }

    /// Puts a state on the present path.
    #[inline]
    fn note(&mut self, keys: &[Key], frame: &Frame, signature: Option<Signature>) {
        let visit = &mut self.latest[frame.steps_left as usize];
        visit.keys.clear();
        visit.keys.extend(keys.iter().map(|key| key.value));
        visit.signature = signature;
    }

    /// Records the sums that lead from the latest states to `value`, after which `steps_left` steps
    /// reach the target. One that is off the path is a true sum all the same, and does no harm.
    pub(super) fn record_path(&mut self, value: u64, steps_left: usize) {
        let mut made = vec![(value, steps_left)];
        for (steps_before, visit) in self.latest.iter().enumerate().skip(steps_left + 1) {
            let mut is_used = false;
            for &(value, steps_after) in &made {
                let count = steps_before - steps_after + 1;
                for_each_sum(&visit.keys, value, count, &mut Vec::new(), &mut |terms| {
                    is_used = true;
                    if !self.sums.contains(terms) {
                        self.sums.insert(terms.to_vec());
                    }
                });
            }
            if is_used {
                made.push((visit.keys[0], steps_before));
                self.walked.extend(visit.signature.map(|signature| (signature, true)));
            }
        }
    }
}

/// Each sum of a star chain holds the key before it, which then no longer owes both its uses.
pub(super) fn may_be_star(keys: &[Key]) -> bool {
    keys[1..].iter().all(|key| key.owed < 2)
}

#[inline]
fn signature(keys: &[Key], frame: &Frame) -> Option<Signature> {
    let key = |index: usize| keys.get(index).copied().unwrap_or_default();
    let [values, owed] = [[0, 1, 2, 3]; 2];
    (keys.len() <= 4 && frame.steps_left >= FEWEST_STEPS).then(|| {
        (values.map(|index| key(index).value), owed.map(|index| key(index).owed), frame.steps_left)
    })
}

/// Completes `terms` in every way with `count` more of the descending `keys` that add up to `rest`.
fn for_each_sum(
    keys: &[u64],
    rest: u64,
    count: usize,
    terms: &mut Vec<u64>,
    visit: &mut impl FnMut(&[u64]),
) {
    if count == 0 && rest == 0 {
        return visit(terms);
    }
    let reaches = |&(_, key): &(usize, &u64)| count > 0 && key.saturating_mul(count as u64) >= rest;
    for (index, &key) in
        keys.iter().enumerate().take_while(reaches).filter(|&(_, &key)| key <= rest)
    {
        terms.push(key);
        for_each_sum(&keys[index..], rest - key, count - 1, terms, visit);
        terms.pop();
    }
}

impl Visitor for Collector<'_> {
    type Break = End;

    #[inline(always)]
    fn enter(
        &mut self,
        keys: &[Key],
        frame: &Frame,
        counters: &mut Counters,
    ) -> ControlFlow<End, bool> {
        match self.is_alive(keys, frame, counters) {
            Ok(true) => {}
            Ok(false) => return ControlFlow::Continue(false),
            Err(stop) => return ControlFlow::Break(End::Stopped(stop)),
        }
        let signature = signature(keys, frame);
        if let Some(signature) = signature {
            if let Some(&is_useful) = self.walked.get(&signature) {
                if is_useful {
                    self.record_path(keys[0].value, frame.steps_left as usize);
                }
                return ControlFlow::Continue(false);
            }
            if self.walked.len() >= MEMORY {
                self.walked.clear();
            }
            self.walked.insert(signature, false);
        }
        self.note(keys, frame, signature);
        ControlFlow::Continue(true)
    }

    fn finish(&mut self, value: u64, steps_left: u32) -> ControlFlow<End, bool> {
        if value == self.wanted.target && steps_left == 0 {
            if self.wanted.first_only {
                return ControlFlow::Break(End::Found(Vec::new()));
            }
            self.record_path(value, 0);
        }
        ControlFlow::Continue(true)
    }

    fn unwind(cause: &mut End, keys: &[Key], frame: &Frame) {
        if let End::Found(path) = cause {
            path.push(State { keys: keys.to_vec(), frame: *frame });
        }
    }
}
