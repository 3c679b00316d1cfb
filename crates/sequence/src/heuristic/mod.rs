//! Good plans without proof: a few constructions, then local search.

mod bos_coster;
mod remake;
mod yao;

use minchain_core::{Limits, Progress, Stop};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::bos_coster::Descent;
use self::remake::Remake;
use crate::plan::Plan;
use crate::problem::Problem;
use crate::value::Value;

/// The moves that a walk may make without a gain, for each step of its plan, before a new one starts.
const PATIENCE: usize = 100;
/// The most users that are made anew to be rid of an element.
const MAX_USERS: usize = 4;

type Construction<'a, V> = &'a dyn Fn(&Limits) -> Option<Plan<V>>;

/// The cheapest of the constructions and `known`. There is none only if all are too large.
pub(crate) fn construct<V: Value>(
    problem: &Problem<V>,
    known: Option<Plan<V>>,
    limits: &Limits,
) -> Option<Plan<V>> {
    let bits = problem.largest().bit_length();
    let width = yao::best_width(bits);
    let dichotomic = || problem.largest().shifted_down(bits / 2);
    let window_plan = || match &problem.targets[..] {
        [only] => Plan::from_chain(&minchain_bounds::window_chain(&only.clone().into())?, problem),
        _ => None,
    };
    let constructions: [Construction<V>; 5] = [
        &|limits| yao::plan(problem, width, limits),
        &|limits| bos_coster::plan(problem, dichotomic(), Descent::Divide, limits),
        &|limits| bos_coster::plan(problem, V::one(), Descent::Halve, limits),
        &|limits| yao::plan(problem, (width - 1).max(1), limits),
        &|_| window_plan(),
    ];
    // Even a search that is stopped at once owes an answer, so the first plan heeds no limit.
    constructions.into_iter().fold(known, |best, construction| match best {
        None => construction(&Limits::default()),
        Some(_) if limits.check().is_err() => best,
        Some(_) => best.into_iter().chain(construction(limits)).min_by_key(|plan| plan.weight),
    })
}

/// A seeded series of random walks over plans, which can be resumed.
pub(crate) struct LocalSearch<'a, V> {
    problem: &'a Problem<V>,
    rng: ChaCha8Rng,
    current: Plan<V>,
    /// The least weight of this walk, and the moves since it was reached.
    record: u64,
    stale_moves: usize,
    /// Candidates weighed and nodes copied, which is roughly in proportion to time.
    work: u64,
    pub(crate) moves: u64,
}

impl<'a, V: Value> LocalSearch<'a, V> {
    pub(crate) fn new(problem: &'a Problem<V>, start: Plan<V>, seed: u64) -> Self {
        let (rng, record) = (ChaCha8Rng::seed_from_u64(seed), start.weight);
        Self { problem, rng, current: start, record, stale_moves: 0, work: 0, moves: 0 }
    }

    /// Improves `best` for a given amount of `work`, or until its weight is `goal`.
    pub(crate) fn improve(
        &mut self,
        best: &mut Plan<V>,
        goal: u64,
        work: u64,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let end = self.work + work / self.dearness();
        while self.work < end && best.weight > goal {
            limits.check()?;
            if self.stale_moves > PATIENCE * self.current.length() {
                self.restart(best, limits);
            }
            self.step();
            if self.current.weight < self.record {
                (self.record, self.stale_moves) = (self.current.weight, 0);
            }
            if self.current.weight < best.weight {
                best.clone_from(&self.current);
                limits.report(Progress::Best(best.length()));
            }
        }
        Ok(())
    }

    /// The first plan that is cheaper than the one that it starts from, or as cheap and shallower.
    /// It takes what it spends from `work_left`.
    pub(crate) fn outdo(&mut self, work_left: &mut u64, limits: &Limits) -> Option<Plan<V>> {
        let rank = |plan: &Plan<V>| (plan.weight, plan.depth());
        let start = rank(&self.current);
        while *work_left > 0 && limits.check().is_ok() {
            let before = self.work;
            self.step();
            *work_left = work_left.saturating_sub((self.work - before) * self.dearness());
            if rank(&self.current) < start {
                return Some(self.current.clone());
            }
        }
        None
    }

    /// Big integers cost an allocation each, and time in proportion to their size.
    fn dearness(&self) -> u64 {
        let bits = self.problem.largest().bit_length();
        if bits <= 64 { 1 } else { 3 + bits / 512 }
    }

    /// Starts a new walk, from `best` or from a construction around a random helper.
    fn restart(&mut self, best: &Plan<V>, limits: &Limits) {
        let target = &self.problem.targets[self.below(self.problem.targets.len())];
        let helper = target.shifted_down(self.below(target.bit_length() as usize) as u64);
        let fresh = match self.below(3) {
            0 => bos_coster::plan(self.problem, helper, Descent::Divide, limits),
            1 => bos_coster::plan(self.problem, helper, Descent::Halve, limits),
            _ => None,
        };
        self.current = fresh.unwrap_or_else(|| best.clone());
        (self.record, self.stale_moves) = (self.current.weight, 0);
    }

    /// Makes one element anew, or all users of one. Now and then it accepts a small loss.
    fn step(&mut self) {
        self.moves += 1;
        self.stale_moves += 1;
        let length = self.current.length();
        let dearest = self.problem.step_weight(true).max(self.problem.step_weight(false));
        let may_lose = self.current.weight <= self.record + dearest && self.below(length) == 0;
        let tolerance = if may_lose { dearest } else { 0 };
        let node = 1 + self.below(length);
        let moved = match self.below(4) {
            0 => self.without(node, dearest),
            1 => {
                let target = self.below(self.current.targets.len());
                self.remake(None, self.current.targets[target].max(1), None, tolerance)
            }
            _ => {
                let operands = self.current.nodes[node].operands;
                let banned = (self.below(2) == 0).then_some(operands[self.below(2)]);
                self.remake(None, node, banned, tolerance)
            }
        };
        if let Some(plan) = moved.filter(|plan| plan.weight <= self.current.weight + tolerance) {
            self.current = plan;
        }
    }

    /// The current plan after each user of `node` was made without it.
    fn without(&mut self, node: usize, tolerance: u64) -> Option<Plan<V>> {
        let value = self.current.nodes[node].value.clone();
        let mut changed: Option<Plan<V>> = None;
        for _ in 0..MAX_USERS {
            let nodes = &changed.as_ref().unwrap_or(&self.current).nodes;
            let Ok(banned) = nodes.binary_search_by(|node| node.value.cmp(&value)) else { break };
            let Some(user) = nodes.iter().position(|node| node.operands.contains(&banned)) else {
                break;
            };
            changed = Some(self.remake(changed.as_ref(), user, Some(banned), tolerance)?);
        }
        self.work += 1;
        changed
    }

    /// Makes `victim` anew in `plan`, or else in the current plan.
    fn remake(
        &mut self,
        plan: Option<&Plan<V>>,
        victim: usize,
        banned: Option<usize>,
        tolerance: u64,
    ) -> Option<Plan<V>> {
        let plan = plan.unwrap_or(&self.current);
        // A beam over a long plan is cheap beside the copy, unless its elements are long too.
        let bits = plan.nodes[victim].value.bit_length() as usize;
        let width =
            (plan.length() / 4).min(8192 / bits).clamp(1, 128).max(if bits < 64 { 6 } else { 1 });
        self.work += plan.length() as u64;
        Remake::new(self.problem, plan, victim, banned).run(
            width,
            tolerance,
            &mut self.rng,
            &mut self.work,
        )
    }

    /// A random index. It is drawn as 32 bits so that every machine draws the same.
    fn below(&mut self, bound: usize) -> usize {
        self.rng.random_range(0..bound as u32) as usize
    }
}
