//! The plans that the walkers of a cooling begin with.

use std::sync::{Arc, OnceLock};

use minchain_core::{BigUint, Chain};

use super::judge::Goal;
use super::random::Random;
use super::schedule::Schedule;
use super::start;
use crate::build::layout::Layout;
use crate::build::plan::Plan;
use crate::build::recover;
use crate::{Options, least_depth};

/// Under a depth limit, the binary method makes fewer top bits than this, besides leading ones.
const BINARY_TOPS: usize = 32;

pub(super) struct Recruiter<'a> {
    target: &'a BigUint,
    options: &'a Options,
    goal: Goal,
    layouts: Vec<Arc<Layout>>,
    /// The layouts with a binary top, by its width. Each is made when it is first drawn.
    binary_tops: [OnceLock<Arc<Layout>>; BINARY_TOPS],
    /// What was recovered from the caller's chain.
    start: Option<Plan>,
}

impl<'a> Recruiter<'a> {
    pub(super) fn new(target: &'a BigUint, options: &'a Options, goal: Goal) -> Self {
        let layouts = Layout::all(target, goal.signed).into_iter().map(Arc::new).collect();
        Self { target, options, goal, layouts, binary_tops: Default::default(), start: None }
    }

    pub(super) fn plain_layout(&self) -> &Arc<Layout> {
        &self.layouts[0]
    }

    /// The schedule of the request's effort, at the default level.
    pub(super) fn schedule(&self) -> Schedule {
        let layouts = self.layouts.len() << usize::from(self.goal.max_depth.is_some());
        Schedule::new(self.options.effort, &self.plain_layout().head, layouts as u64)
    }

    /// Keeps the lightest plan that can be recovered from `chains`, as the caller's start.
    pub(super) fn recover(&mut self, chains: [&Chain; 2]) {
        let plans = chains
            .into_iter()
            .flat_map(|chain| recover::plans(chain, self.plain_layout(), self.goal.signed));
        let weight = |plan: &Plan| {
            if plan.head.is_empty() { u64::MAX } else { plan.weight(self.goal.weights) }
        };
        self.start = plans.min_by_key(weight);
    }

    pub(super) fn has_start(&self) -> bool {
        self.start.is_some()
    }

    /// The plan for the walker at `place`. Those beyond the schedule's own get the caller's start.
    pub(super) fn plan(&self, schedule: Schedule, place: usize, random: &mut Random) -> Plan {
        let (layout, fresh) = (self.layout(place, random), schedule.walkers(0));
        match self.start.as_ref().filter(|_| place >= fresh) {
            Some(start) if place == fresh || Arc::ptr_eq(&layout, &start.layout) => start.clone(),
            Some(start) => Plan::new(layout, start.dictionary.clone()),
            None => {
                let dictionary =
                    start::dictionary(&layout, self.goal, schedule.start_tries(), random);
                Plan::new(layout, dictionary)
            }
        }
    }

    fn layout(&self, place: usize, random: &mut Random) -> Arc<Layout> {
        let Some(depth) = self.goal.max_depth else {
            return Arc::clone(&self.layouts[place % self.layouts.len()]);
        };
        let slack = depth - least_depth(self.target);
        if place % 2 == usize::from(slack < 8) || slack > 64 {
            return Arc::clone(&self.layouts[place / 2 % self.layouts.len()]);
        }
        // At the least depth, leading ones leave no room for anything but the binary method.
        let ones = if slack == 0 { self.plain_layout().head.periodic_prefix(1) } else { 0 };
        let width = random.below(BINARY_TOPS);
        let layout = || Arc::new(Layout::with_binary_top(self.target, ones + width));
        Arc::clone(self.binary_tops[width].get_or_init(layout))
    }
}
