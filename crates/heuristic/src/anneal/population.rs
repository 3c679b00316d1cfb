//! Runs walkers side by side, in rounds after which the worst give way to copies of the best.
//!
//! A walker's random stream depends only on its round and its place, and ties go to the earlier
//! place, so the threads have no say in the result.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use minchain_core::Limits;
use rayon::prelude::*;

use super::judge::Goal;
use super::random::Random;
use super::recruit::Recruiter;
use super::schedule::Schedule;
use super::walker::{Leg, Walker};
use crate::build::plan::Plan;
use crate::{Effort, Options};

pub(super) struct Population<'a> {
    options: &'a Options,
    limits: &'a Limits,
    goal: Goal,
    pub(super) walkers: Vec<Walker>,
    /// The random streams that were handed out.
    streams: u64,
    /// The dictionaries that were scored.
    pub(super) scored: u64,
}

impl<'a> Population<'a> {
    pub(super) fn new(options: &'a Options, limits: &'a Limits, goal: Goal) -> Self {
        Self { options, limits, goal, walkers: Vec::new(), streams: 0, scored: 0 }
    }

    /// Leaves the random streams that a search with the same seed has used.
    pub(super) fn skip_used_streams(&mut self) {
        self.streams = 1 << 48;
    }

    /// Begins a cooling with fresh walkers, and if `uses_start` half as many more with the caller's
    /// start; with only the first if the search must stop.
    pub(super) fn recruit(&mut self, recruiter: &Recruiter, schedule: Schedule, uses_start: bool) {
        let fresh = schedule.walkers(0);
        let given = if uses_start && recruiter.has_start() { fresh.div_ceil(2) } else { 0 };
        let mut places = vec![None; fresh + given];
        self.for_each(&mut places, |place, slot, random| {
            if place == 0 || self.limits.check().is_ok() {
                *slot = Some(Walker::new(recruiter.plan(schedule, place, random)));
            }
        });
        self.streams += places.len() as u64;
        let old = std::mem::replace(&mut self.walkers, places.into_iter().flatten().collect());
        if schedule.favours_old_walkers() {
            self.replace_last(old);
        }
    }

    /// Gives up to half of the places to the lightest of `plans`, which another search found.
    pub(super) fn admit(&mut self, plans: &[Plan]) {
        let mut plans: Vec<&Plan> = plans.iter().rev().collect();
        plans.sort_by_cached_key(|plan| plan.weight(self.goal.weights));
        let goal = self.goal;
        self.replace_last(plans.into_iter().filter_map(|plan| Walker::adopting(plan, goal)));
    }

    /// Puts `newcomers` into the last half of the places, as far as they go.
    fn replace_last(&mut self, newcomers: impl IntoIterator<Item = Walker>) {
        let half = self.walkers.len().div_ceil(2);
        for (walker, newcomer) in self.walkers[half..].iter_mut().rev().zip(newcomers) {
            *walker = newcomer;
        }
    }

    /// Lets every walker walk `leg`. One that meets the goal dismisses those after it.
    pub(super) fn walk(&mut self, leg: Leg) {
        let mut walkers = std::mem::take(&mut self.walkers);
        let winner = AtomicUsize::new(walkers.len());
        self.for_each(&mut walkers, |place, walker, random| {
            let must_stop =
                || winner.load(Ordering::Relaxed) < place || self.limits.check().is_err();
            if place == 0 || !must_stop() {
                walker.walk(self.goal, leg, random, must_stop);
            }
            if walker.meets(self.goal) {
                winner.fetch_min(place, Ordering::Relaxed);
            }
        });
        self.streams += walkers.len() as u64;
        walkers.truncate(winner.into_inner() + 1);
        self.scored +=
            walkers.iter_mut().map(|walker| std::mem::take(&mut walker.scored)).sum::<u64>();
        self.walkers = walkers;
    }

    /// Sorts the walkers after `round`. One that stands where a better one does comes last, since
    /// its copies would only try the same moves again.
    pub(super) fn rank(&mut self, round: usize) {
        self.walkers.sort_by_cached_key(|walker| walker.rank(round));
        let mut seen = HashSet::new();
        let is_first = |walker: &Walker| seen.insert(walker.plan.fingerprint());
        let (firsts, repeats): (_, Vec<_>) = self.walkers.drain(..).partition(is_first);
        self.walkers = firsts;
        self.walkers.extend(repeats);
    }

    /// Leaves at most `count` of the ranked walkers: the better half of so many, and its copies.
    pub(super) fn breed(&mut self, count: usize) {
        self.walkers.truncate(count);
        let half = self.walkers.len().div_ceil(2);
        let (better, worse) = self.walkers.split_at_mut(half);
        for (walker, model) in worse.iter_mut().rev().zip(better) {
            walker.plan.copy_from(&model.plan);
        }
    }

    /// Runs `task` on each item, with its place and its own random stream.
    fn for_each<T: Send>(&self, items: &mut [T], task: impl Fn(usize, &mut T, &mut Random) + Sync) {
        let run = |(place, item): (usize, &mut T)| {
            task(place, item, &mut Random::new(self.options.seed, self.streams + place as u64));
        };
        match self.options.effort {
            Effort::Minimal | Effort::Quick => items.iter_mut().enumerate().for_each(run),
            Effort::Standard | Effort::UntilTimeLimit => {
                items.par_iter_mut().with_max_len(1).enumerate().for_each(run);
            }
        }
    }
}
