//! Rules out one weight after another, until a chain is proved or the budget is spent.

#[cfg(test)]
mod tests;

use minchain_core::round::tree::{self, Plan, Searched};
use minchain_core::{Limits, Progress, Stop};

use super::forms::Forms;
use super::goals::{Numbers, Residues};
use super::question::{Chains, Finding, Question, draft_of};
use super::walk::Operands;
use crate::Problem;
use crate::parts::best::Best;

/// The work of the default level.
const STANDARD_WORK: u64 = 100_000_000;
/// A gap of more steps than this is never closed, so it gets a small part of that work.
const WIDEST_GAP: u64 = 8;
const SMALL_PART: u64 = 100;
/// The least work of a turn, and how much more the next weight is expected to take.
const FIRST_TURN: u64 = 20_000;
const GROWTH: u64 = 16;
/// A search that is expected to take this much is cut into so many units.
const WORK_TO_CUT: u64 = 2_000_000;
const UNITS: usize = 512;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Forms,
    Walk,
}

/// Raises `lower` and improves `best` until they meet, if `problem` is small enough. It only adds,
/// and its targets are the least.
pub(super) fn close_gap(
    problem: &Problem,
    best: &mut Best,
    lower: &mut u64,
    limits: &Limits,
) -> Result<(), Stop> {
    let budget = problem.work.budget(STANDARD_WORK);
    // Without a chain the depth limit may be out of reach, and then no weight would end the search.
    if *lower >= best.weight() || budget == 0 || best.draft().is_none() {
        return limits.check();
    }
    let Some(question) = Question::new(problem) else { return limits.check() };
    let rules = question.rules;
    let is_far = best.weight() - *lower > WIDEST_GAP * rules.mul.max(rules.square)
        && question.targets.last().is_some_and(|largest| largest.ilog2() >= 16);
    let budget = if is_far && budget < u64::MAX { budget / SMALL_PART } else { budget };
    // Forms know the weight alone. Where depth or dear squarings matter too, either search may be
    // the quicker by far.
    let methods = match question.targets.len() {
        1 if rules.max_depth.is_none() && rules.square <= rules.mul => vec![Method::Forms],
        1 => vec![Method::Forms, Method::Walk],
        _ => vec![Method::Walk],
    };
    let mut prover = Prover { question: &question, methods, budget, expected: FIRST_TURN, limits };
    while *lower < best.weight() {
        let weight = (*lower + rules.mul.max(rules.square)).min(best.weight()) - 1;
        if problem.costs.is_uniform() {
            limits.report(Progress::RulingOut(weight as usize));
        }
        let Some(operands) = prover.ask(weight)? else {
            *lower = weight + 1;
            continue;
        };
        draft_of(problem, &operands).iter().for_each(|draft| best.offer_tidied(draft));
        if best.weight() > weight {
            // Only a damaged checkpoint holds such a chain.
            return Err(Stop::Interrupted);
        }
        limits.report(Progress::Best(operands.len()));
    }
    Ok(())
}

struct Prover<'a> {
    question: &'a Question,
    /// The one that answered last comes first.
    methods: Vec<Method>,
    /// The greatest number stands for no bound.
    budget: u64,
    expected: u64,
    limits: &'a Limits,
}

impl Prover<'_> {
    /// A chain of at most `weight`, if there is one. The methods take ever longer turns.
    fn ask(&mut self, weight: u64) -> Result<Option<Operands>, Stop> {
        let (mut turn, mut place) = (self.expected, 0);
        while let Some(&method) = self.methods.get(place) {
            let share = if self.methods.len() == 1 { u64::MAX } else { turn >> (2 * place) };
            let allowed = share.min(self.budget);
            let plan = Plan::new(if turn < WORK_TO_CUT { 1 } else { UNITS })
                .with_budget(Some(allowed).filter(|&work| work < u64::MAX));
            let Searched { mut findings, work, ended, .. } = self.run(method, weight, plan);
            if self.budget < u64::MAX {
                self.budget -= work.min(self.budget);
            }
            match (findings.pop(), ended) {
                (Some(Finding::Chain(chain)), Ok(())) => return Ok(Some(chain)),
                (None, Ok(())) => {
                    self.methods.swap(0, place);
                    self.expected = work.saturating_mul(GROWTH).max(FIRST_TURN);
                    return Ok(None);
                }
                (Some(Finding::Gap), Ok(())) => {
                    self.methods.remove(place);
                    place = 0;
                }
                (_, Err(Stop::Effort)) if self.budget > 0 => {
                    place = (place + 1) % self.methods.len();
                    turn = turn.saturating_mul(if place == 0 { 4 } else { 1 });
                }
                (_, Err(stop)) => return Err(stop),
            }
        }
        Err(Stop::Effort)
    }

    fn run(&self, method: Method, weight: u64, plan: Plan) -> Searched<Finding> {
        let (question, limits) = (self.question, self.limits);
        let (targets, room) = (&question.targets[..], question.room());
        match (method, question.modulus) {
            (Method::Forms, _) => tree::run(&Forms::new(question, weight), plan, limits),
            (Method::Walk, None) => {
                let goal = Numbers::new(targets, &question.roots, room);
                tree::run(&Chains { question, goal, weight }, plan, limits)
            }
            (Method::Walk, Some(modulus)) => {
                let goal = Residues { targets, modulus, room };
                tree::run(&Chains { question, goal, weight }, plan, limits)
            }
        }
    }
}
