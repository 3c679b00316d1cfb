//! Gets one question answered: by a short walk, by a round, or within a limit on the work.

use std::ops::ControlFlow;

use minchain_core::round::{self, Round};
use minchain_core::{Chain, Limits, Stop};

use super::chain::{self, Pair};
use super::meter::End;
use super::prune::Pruner;
use super::question::{Prices, Question};
use super::round::Subtrees;
use super::rules::Counters;
use super::state::State;
use super::walk::Walk;
use crate::{SearchError, graph};

/// What it costs to set a question up.
const QUESTION_WORK: u64 = 100;
/// A walk of up to this many turns is not worth a round.
const SMALL_WALK: u64 = 20_000;

/// Why a question has no answer.
pub(super) enum Halt {
    /// A round may have found a chain by then. That need not be its leftmost, so no later round may
    /// depend on it.
    Stopped(Stop, Option<Chain>),
    Failed(SearchError),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop, None)
    }
}

/// A limit on the work. It comes with tables of its own, since shared ones depend on other searches
/// and on timing, and so would the work.
#[derive(Default)]
struct Allowance {
    work_left: u64,
    tables: graph::Solver,
}

pub(super) struct Asker<'a> {
    graph: &'a graph::Solver,
    limits: &'a Limits,
    allowance: Option<Allowance>,
    /// The turns of the walk that is tried before a round, if one is.
    pub(super) small_walk: Option<u64>,
    pub(super) counters: Counters,
}

impl<'a> Asker<'a> {
    pub(super) fn new(graph: &'a graph::Solver, limits: &'a Limits) -> Self {
        let small_walk = Some(SMALL_WALK);
        Self { graph, limits, allowance: None, small_walk, counters: Counters::default() }
    }

    /// From now on, all questions together get at most `work`, on this thread.
    pub(super) fn limit_work(&mut self, work: u64) {
        let allowance = self
            .allowance
            .get_or_insert_with(|| Allowance { work_left: work, ..Default::default() });
        allowance.work_left = allowance.work_left.min(work);
    }

    /// A chain that answers `question`, if there is one.
    pub(super) fn ask(&mut self, question: Question) -> Result<Option<Chain>, Halt> {
        self.limits.check()?;
        let pruner = &Pruner::new(question);
        let walk = Walk::new(pruner, self.limits);
        let mut walk = match (&self.allowance, self.small_walk) {
            (Some(Allowance { work_left, tables }), _) => {
                walk.with_tables(tables).with_max_work(*work_left)
            }
            (None, Some(turns)) => walk.with_max_turns(turns),
            (None, None) => return self.run_round(pruner),
        };
        let end = walk.descend(&State::root());
        let (booked, mut counters) = (walk.book(), walk.counters());
        counters.work += QUESTION_WORK;
        self.counters.absorb(&counters);
        drop(walk);
        if let Some(Allowance { work_left, .. }) = &mut self.allowance {
            *work_left = work_left.saturating_sub(counters.work);
        }
        let ControlFlow::Break(end) = end else { return Ok(booked.map(|()| None)?) };
        match end {
            End::Found(graph) => {
                checked(&question, chain::unfold(&graph, question.form())).map(Some)
            }
            End::Stopped(stop) => Err(stop.into()),
            End::OutOfWork if self.allowance.is_some() => Err(Stop::Effort.into()),
            End::OutOfWork => self.run_round(pruner),
        }
    }

    fn run_round(&mut self, pruner: &Pruner) -> Result<Option<Chain>, Halt> {
        let subtrees = Subtrees::new(self.graph, pruner, self.limits)?;
        let report = (subtrees.units() > 0).then(|| round::run(&subtrees, self.limits));
        self.counters.absorb(&subtrees.into_counters());
        let Some(report) = report else { return Ok(None) };
        let words = report.decisive().map(|found| found.words().collect::<Vec<_>>());
        let found = words.map(|words| checked(&pruner.question, words.as_chunks().0.to_vec()));
        let found = found.transpose()?;
        match report.check_complete() {
            Ok(()) => Ok(found),
            Err(stop) => Err(Halt::Stopped(stop, found)),
        }
    }
}

/// The chain of `pairs`. Only a damaged checkpoint could report some that do not answer `question`.
fn checked(question: &Question, pairs: Vec<Pair>) -> Result<Chain, Halt> {
    let Prices { mul, square } = question.prices;
    let answers = |chain: &Chain| {
        chain.multiplications() as u64 * mul + chain.squarings() as u64 * square <= question.budget
            && question.max_depth.is_none_or(|depth| chain.depth() <= depth as usize)
    };
    let chain = chain::assemble(question.target, pairs).filter(answers);
    chain.ok_or(Halt::Failed(SearchError::InvalidOutcome))
}
