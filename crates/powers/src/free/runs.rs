//! Runs of ones, by Itoh and Tsujii's method.
//!
//! 2^(a+b) − 1 is (2^a − 1)·2^b + (2^b − 1). So a chain through the lengths of some runs makes them
//! with one multiplication a step. If each step uses the one before, a run of k takes k − 1 squarings.

use std::collections::BTreeMap;

use minchain_core::{BigUint, Given, Limits, Op, Step};
use minchain_heuristic::{Effort, Options};

use super::cover::Cover;
use crate::parts::doublings;
use crate::parts::draft::Draft;
use crate::{Problem, Work, given};

/// The search for a star chain visits at most so many chains.
const STAR_WORK: u64 = 30_000_000;

/// The lowest bit and the length of each run of ones in `value`.
pub(super) fn runs_of(value: &BigUint) -> Vec<(u64, u64)> {
    let mut runs: Vec<(u64, u64)> = Vec::new();
    for bit in (0..value.bits()).filter(|&bit| value.bit(bit)) {
        match runs.last_mut() {
            Some((at, length)) if *at + *length == bit => *length += 1,
            _ => runs.push((bit, 1)),
        }
    }
    runs
}

/// A draft of `problem`'s roots that holds runs, and the element for each length that it holds.
pub(super) struct Runs {
    pub(super) draft: Draft,
    elements: BTreeMap<u64, usize>,
}

impl Runs {
    /// Ways to make runs of these `lengths` within `max_depth`.
    pub(super) fn for_lengths(
        problem: &Problem,
        lengths: &[u64],
        max_depth: Option<usize>,
        limits: &Limits,
    ) -> Vec<Self> {
        let mut roots = problem.usable_roots();
        roots.retain(|(_, root)| root.value.bits() == root.value.count_ones());
        let given = roots[1..].iter().map(|(_, root)| Given::new(root.value.bits(), root.depth));
        let model = Problem::new(lengths.iter().copied()).with_given(&Vec::from_iter(given));
        let model = model.with_max_depth(max_depth).with_work(Work::Level(1));
        let limits = &limits.for_side_search();
        let help = match model.targets[..] {
            [ref only] => {
                let options =
                    Options::default().with_effort(Effort::Quick).with_max_depth(max_depth);
                minchain_heuristic::search(only, &options, limits).ok()
            }
            _ => {
                let options =
                    minchain_sequence::Options::new().effort(minchain_sequence::Effort::Quick);
                minchain_sequence::solve(&model.targets, &options.max_depth(max_depth), limits).ok()
            }
        };
        let helps = Vec::from_iter(help.map(|found| found.chain().clone()));
        let (Some(draft), lower, _) = given::solve(&model, &helps, limits) else {
            return Vec::new();
        };
        let starts: Vec<_> =
            roots.iter().map(|(index, root)| (root.value.bits(), *index)).collect();
        let mut ways = vec![Self::along(problem, &starts, draft.steps())];
        if let [length] = *lengths {
            let mut star = Star { length, values: vec![1], work: STAR_WORK, limits };
            for steps in (lower as usize..=draft.steps().len()).rev() {
                let Some(steps) = star.search(steps) else { break };
                ways.push(Self::along(problem, &starts[..1], &steps));
            }
        }
        ways
    }

    /// Follows `steps` from runs that are at hand, each a length and an element.
    fn along(problem: &Problem, starts: &[(u64, usize)], steps: &[Step]) -> Self {
        let (mut draft, mut runs) = (problem.draft(), starts.to_vec());
        for step in steps {
            let (left, right) = (runs[step.left], runs[step.right]);
            let (long, short) = (left.max(right), left.min(right));
            let shifted = draft.shift(long.1, short.0);
            runs.push((long.0 + short.0, draft.add(shifted, short.1)));
        }
        Self { draft, elements: runs.into_iter().collect() }
    }

    /// Covers each run in `cover` from the top, with the longest that fit.
    pub(super) fn cover(&self, cover: &mut Cover) {
        for (at, mut left) in runs_of(&cover.rest) {
            while let Some((&length, &element)) = self.elements.range(..=left).next_back() {
                left -= length;
                cover.take(element, at + left, 0..length);
            }
        }
    }
}

/// A counted search for a chain in which each step uses the one before.
struct Star<'a> {
    length: u64,
    values: Vec<u64>,
    work: u64,
    limits: &'a Limits,
}

impl Star<'_> {
    fn search(&mut self, steps: usize) -> Option<Vec<Step>> {
        self.values.truncate(1);
        let step = |values: &[u64], last: usize| {
            let other = values.partition_point(|&value| value < values[last + 1] - values[last]);
            Step::new(Op::Add, last, other)
        };
        self.go_on(steps as u64)
            .then(|| (0..self.values.len() - 1).map(|it| step(&self.values, it)).collect())
    }

    fn go_on(&mut self, left: u64) -> bool {
        let last = self.values[self.values.len() - 1];
        if last == self.length {
            return true;
        }
        if left == 0 || self.work == 0 {
            return false;
        }
        self.work -= 1;
        if self.work.is_multiple_of(1 << 16) && self.limits.check().is_err() {
            self.work = 0;
        }
        for other in (0..self.values.len()).rev() {
            let next = last + self.values[other];
            if doublings(next, self.length) >= left {
                break;
            }
            // Unless only doublings follow, some step makes at most 3/2 of the one before.
            let reach = (3 * next).max(2 * (next + last)) << (left - 1).min(32);
            let is_doubled = next << doublings(next, self.length) == self.length;
            if next <= self.length && (is_doubled || reach >= 4 * self.length) {
                self.values.push(next);
                if self.go_on(left - 1) {
                    return true;
                }
                self.values.pop();
            }
        }
        false
    }
}
