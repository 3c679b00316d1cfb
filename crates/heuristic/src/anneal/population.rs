//! Runs walkers side by side, in rounds after which the worst give way to copies of the best.
//!
//! A walker's random stream depends only on its round and its place, and ties go to the earlier
//! place, so the threads have no say in the result.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use minchain_core::{BigUint, Chain, ChainError, Limits, Ops, Progress, Stats, Stop};
use rayon::prelude::*;

use super::judge::Goal;
use super::random::Random;
use super::schedule::Schedule;
use super::start;
use super::walker::{Leg, Walker};
use crate::build::circuit::Circuit;
use crate::build::incumbent::Incumbent;
use crate::build::layout::Layout;
use crate::build::plan::Plan;
use crate::build::{recover, window};
use crate::score::Weights;
use crate::{Effort, Options, least_depth};

/// How many plans are built after a round, to find one that meets the limits.
const MAX_OFFERS: usize = 8;

pub(crate) struct Search<'a> {
    target: &'a BigUint,
    options: &'a Options,
    limits: &'a Limits,
    goal: Goal,
    layouts: Vec<Arc<Layout>>,
    /// What was recovered from the caller's chain.
    start: Option<Plan>,
    /// The random streams that were handed out.
    streams: u64,
    best: Incumbent<'a>,
    /// The dictionaries that were scored.
    scored: u64,
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        target: &'a BigUint,
        options: &'a Options,
        limits: &'a Limits,
        lower_weight: u64,
    ) -> Self {
        let goal = Goal {
            weights: Weights::exact(options.costs),
            max_depth: options.max_depth,
            max_temporaries: options.max_temporaries,
            enough: lower_weight.max(options.enough_weight),
        };
        let layouts =
            Layout::all(target, options.ops == Ops::AddSub).into_iter().map(Arc::new).collect();
        let best = Incumbent::new(target, options, limits);
        Self { target, options, limits, goal, layouts, start: None, streams: 0, best, scored: 0 }
    }

    /// Takes `chain`, which ends in the target, as the one to beat and as a start for walkers.
    pub(crate) fn start_from(&mut self, chain: &Chain) -> Result<(), ChainError> {
        let circuit = Circuit::of(chain);
        self.best.consider(circuit.chain()?);
        // Cleaning reorders the steps, which may break a limit that the chain itself meets.
        self.best.consider(chain.clone());
        // A chain that was made for little depth is likely the transpose of one by Horner's rule.
        let chains = [chain, &circuit.transposed().chain()?];
        let plans = chains
            .into_iter()
            .flat_map(|chain| recover::plans(chain, &self.layouts[0], self.is_signed()));
        let weight = |plan: &Plan| {
            if plan.head.is_empty() { u64::MAX } else { plan.weight(self.goal.weights) }
        };
        self.start = plans.min_by_key(weight);
        Ok(())
    }

    /// Searches for as long as the effort and the limits say.
    pub(crate) fn run(mut self) -> Result<(Option<Chain>, Stop, Stats), ChainError> {
        let Options { effort, .. } = *self.options;
        let persists = effort == Effort::UntilTimeLimit && self.limits.time_left().is_some();
        let layouts = self.layouts.len() << usize::from(self.options.max_depth.is_some());
        let mut schedule = Schedule::new(effort, &self.layouts[0].head, layouts as u64);
        let (mut walkers, mut stop, mut coolings) = (Vec::new(), Ok(()), 0);
        while !self.has_enough() {
            if walkers.is_empty() || !schedule.favours_old_walkers() {
                // Walkers from a good start crowd out all others, so every other cooling has none.
                walkers = self.recruit(schedule, coolings % 2 == 0);
            }
            self.cool(&mut walkers, schedule)?;
            stop = self.limits.check();
            if !persists || stop.is_err() {
                break;
            }
            (schedule, coolings) = (schedule.doubled(), coolings + 1);
        }
        if let Some(most) = self.options.max_temporaries {
            let plans = window::plans(&self.layouts[0], self.is_signed(), most);
            window::offer(plans, self.goal.weights, &mut self.best)?;
        }
        let stats = Stats::from_iter([("dictionaries", self.scored)]);
        Ok((self.best.finish()?, stop.err().unwrap_or(Stop::Effort), stats))
    }

    fn is_signed(&self) -> bool {
        self.options.ops == Ops::AddSub
    }

    fn has_enough(&self) -> bool {
        self.best.weight() <= self.goal.enough
    }

    fn cool(&mut self, walkers: &mut Vec<Walker>, schedule: Schedule) -> Result<(), ChainError> {
        let rounds = schedule.rounds();
        for round in 0..rounds {
            self.walk(walkers, schedule.leg(round));
            self.harvest(walkers)?;
            self.limits.report(Progress::Units { done: round as u64 + 1, total: rounds as u64 });
            if self.has_enough() || self.limits.check().is_err() {
                break;
            }
            walkers.sort_by_key(|walker| walker.rank(round));
            walkers.truncate(schedule.walkers(round + 1));
            let count = walkers.len();
            for place in 0..count / 2 {
                walkers[count - 1 - place] = walkers[place].clone();
            }
        }
        Ok(())
    }

    /// Offers the walkers' lightest plan. One whose chain breaks a limit after all loses its claim.
    fn harvest(&mut self, walkers: &mut [Walker]) -> Result<(), ChainError> {
        for _ in 0..MAX_OFFERS {
            let claims =
                walkers.iter_mut().map(|walker| &mut walker.best).filter(|best| best.is_some());
            let Some(claim) = claims.min_by_key(|best| best.as_ref().map(|(weight, _)| *weight))
            else {
                break;
            };
            if let Some((weight, plan)) = claim
                && (self.best.offer(*weight, plan)? || self.limits.check().is_err())
            {
                break;
            }
            *claim = None;
        }
        Ok(())
    }

    /// Walkers with fresh starts, and if `uses_start` half as many more with the caller's; only the
    /// first if the search must stop.
    fn recruit(&mut self, schedule: Schedule, uses_start: bool) -> Vec<Walker> {
        let (fresh, given) = (schedule.walkers(0), self.start.as_ref().filter(|_| uses_start));
        let mut places = vec![None; fresh + given.map_or(0, |_| fresh.div_ceil(2))];
        self.for_each(&mut places, |place, slot, random| {
            if place == 0 || self.limits.check().is_ok() {
                let layout = self.layout(place, random);
                *slot = Some(Walker::new(match given.filter(|_| place >= fresh) {
                    Some(start) if place == fresh || Arc::ptr_eq(&layout, &start.layout) => {
                        start.clone()
                    }
                    Some(start) => Plan::new(layout, start.dictionary.clone()),
                    None => {
                        let tries = schedule.start_tries();
                        let dictionary =
                            start::dictionary(&layout, self.is_signed(), self.goal, tries, random);
                        Plan::new(layout, dictionary)
                    }
                }));
            }
        });
        self.streams += places.len() as u64;
        places.into_iter().flatten().collect()
    }

    fn layout(&self, place: usize, random: &mut Random) -> Arc<Layout> {
        let Some(depth) = self.options.max_depth else {
            return Arc::clone(&self.layouts[place % self.layouts.len()]);
        };
        let slack = depth - least_depth(self.target);
        if place % 2 == usize::from(slack < 8) || slack > 64 {
            return Arc::clone(&self.layouts[place / 2 % self.layouts.len()]);
        }
        // At the least depth, leading ones leave no room for anything but the binary method.
        let ones = if slack == 0 { self.layouts[0].head.periodic_prefix(1) } else { 0 };
        Arc::new(Layout::with_binary_top(self.target, ones + random.below(32)))
    }

    /// Lets every walker walk `leg`. One that meets the goal dismisses those after it.
    fn walk(&mut self, walkers: &mut Vec<Walker>, leg: Leg) {
        let winner = AtomicUsize::new(walkers.len());
        self.for_each(walkers, |place, walker, random| {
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
    }

    /// Runs `task` on each item, with its place and its own random stream.
    fn for_each<T: Send>(&self, items: &mut [T], task: impl Fn(usize, &mut T, &mut Random) + Sync) {
        let run = |(place, item): (usize, &mut T)| {
            task(place, item, &mut Random::new(self.options.seed, self.streams + place as u64));
        };
        if matches!(self.options.effort, Effort::Minimal | Effort::Quick) {
            items.iter_mut().enumerate().for_each(run);
        } else {
            items.par_iter_mut().with_max_len(1).enumerate().for_each(run);
        }
    }
}
