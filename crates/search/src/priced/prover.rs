//! One request: which budgets are tried, and in what order.

use minchain_bounds::Floor;
use minchain_core::{BigUint, Chain, Limits, Ops, Progress, Solution, Stop};

use super::ask::{Asker, Halt};
use super::question::{MOST_DEPTH, Prices, Question};
use super::rules::Rules;
use super::{Options, chain};
use crate::error::check_known;
use crate::{SearchError, graph};

/// The work that goes to finding a chain of the same cost and less depth.
const TIE_WORK: u64 = 200_000;
/// After this many budgets, every other one doubles the stride.
const EVEN_STRIDES: u32 = 12;

pub(super) struct Prover<'a> {
    graph: &'a graph::Solver,
    options: &'a Options,
    limits: &'a Limits,
    asker: Asker<'a>,
    /// The request, with what is proved of the length. Each walk gives it a budget.
    question: Question,
    best: Chain,
    /// What the theorems say, and what the budgets so far have shown.
    floor: Floor,
    lower: u64,
}

impl<'a> Prover<'a> {
    pub(super) fn new(
        graph: &'a graph::Solver,
        target: u64,
        options: &'a Options,
        limits: &'a Limits,
    ) -> Result<Self, SearchError> {
        let least = least_depth(target).ok_or(SearchError::Zero)?;
        if let Some(max_depth) = options.max_depth.filter(|&max_depth| max_depth < least) {
            return Err(SearchError::DepthTooSmall { max_depth, least });
        }
        if options.costs.has_free_squarings() {
            return Err(SearchError::FreeSquarings);
        }
        let floor = Floor::new(&target.into(), Ops::Add, options.costs);
        let question = Question {
            target,
            prices: Prices {
                mul: options.costs.mul_weight(),
                square: options.costs.square_weight(),
            },
            // A bound for any depth holds under a limit too, and no cheapest chain is that deep.
            max_depth: options.max_depth.filter(|&depth| depth <= MOST_DEPTH).map(|d| d as u32),
            budget: 0,
            min_length: floor.length().max(options.min_length),
            rules: Rules::default(),
        };
        let mut prover = Self {
            graph,
            options,
            limits,
            asker: Asker::new(graph, limits),
            question,
            best: chain::assemble(target, chain::binary(target)).ok_or(SearchError::Zero)?,
            floor,
            lower: 0,
        };
        options.max_work.into_iter().for_each(|work| prover.asker.limit_work(work));
        if let Some(known) = &options.known {
            check_known(known, target, Ops::Add)?;
            let known = chain::assemble(target, chain::pairs_of(known));
            prover.offer(known.ok_or(SearchError::WrongKnownChain { target })?);
        }
        prover.raise(options.lower_weight);
        Ok(prover)
    }

    /// Keeps to `rules`, and runs even the smallest walk as a round.
    #[cfg(test)]
    pub(super) fn for_test(mut self, rules: Rules) -> Self {
        self.question.rules = rules;
        self.asker.small_walk = None;
        self
    }

    pub(super) fn solve(mut self) -> Result<Solution, SearchError> {
        let stop = match self.prove() {
            Ok(()) => Stop::Effort,
            Err(Halt::Stopped(stop, found)) => {
                found.into_iter().for_each(|chain| self.offer(chain));
                stop
            }
            Err(Halt::Failed(error)) => return Err(error),
        };
        let (targets, costs) = (vec![BigUint::from(self.question.target)], self.options.costs);
        let bound = self.bound();
        let solution = Solution::new(targets, Ops::Add, self.best, costs, bound, stop)?;
        Ok(solution.with_stats(self.asker.counters.to_stats()))
    }

    fn prove(&mut self) -> Result<(), Halt> {
        self.limits.report(Progress::Best(self.best.length()));
        let Options { min_length, below, max_work, .. } = *self.options;
        if min_length == 0 && below.is_none() && max_work.is_none() && self.is_open() {
            let shortest = self.graph.solve(self.question.target, None, self.limits);
            let shortest = shortest.map_err(Halt::Failed)?;
            self.offer(shortest.chain().clone());
            self.question.min_length = shortest.lower_weight();
            self.raise(0);
            if !shortest.is_optimal() {
                return Err(shortest.stop().into());
            }
        }
        self.prove_length()?;
        self.prove_weight()?;
        if below.is_none() && !self.options.costs.is_uniform() {
            self.break_tie()?;
        }
        Ok(())
    }

    /// Finds the least length within the depth limit first. Otherwise many budgets would each rule
    /// out the same lengths again.
    fn prove_length(&mut self) -> Result<(), Halt> {
        if self.options.costs.is_uniform() {
            self.question.min_length = self.lower;
        }
        while self.is_open() && self.question.min_length < self.best.length() as u64 {
            let length = self.question.min_length;
            self.limits.report(Progress::RulingOut(length as usize));
            let question = Question { prices: Prices::UNIFORM, budget: length, ..self.question };
            if let Some(chain) = self.asker.ask(question)? {
                self.offer(chain);
                break;
            }
            self.question.min_length += 1;
            self.raise(0);
        }
        Ok(())
    }

    /// Raises the budget until a chain fits, and then lowers it until none does.
    fn prove_weight(&mut self) -> Result<(), Halt> {
        // Fine prices allow very many totals, so the budget rises by about a dear step at a time.
        let prices = self.question.prices;
        let stride = prices.premium().min(prices.mul.div_ceil(2).max(prices.base())).max(1);
        for tried in 0u32.. {
            if !self.is_open() {
                break;
            }
            let stride =
                stride.saturating_mul(1 << (tried.saturating_sub(EVEN_STRIDES) / 2).min(63));
            let budget = self.lower.saturating_add(stride).min(self.ceiling()) - 1;
            // The theorems spare a walk but move no budget, since stored rounds are named by theirs.
            let question =
                Some(Question { budget, ..self.question }).filter(|_| budget >= self.bound());
            match question.map_or(Ok(None), |question| self.asker.ask(question))? {
                Some(chain) if self.is_shallow(&chain) => self.offer(chain),
                Some(_) => break,
                None => self.raise(budget + 1),
            }
        }
        Ok(())
    }

    /// Spends a little on chains of the same cost and less depth.
    fn break_tie(&mut self) -> Result<(), Halt> {
        self.asker.limit_work(TIE_WORK);
        while Some(self.best.depth()) > least_depth(self.question.target) {
            let max_depth = Some((self.best.depth() - 1).min(MOST_DEPTH) as u32);
            let question = Question { max_depth, budget: self.weight(), ..self.question };
            let Some(chain) = self.asker.ask(question)? else { break };
            self.offer(chain);
        }
        Ok(())
    }

    /// Keeps `chain` if it is within the depth limit, and cheaper or else shallower than the best.
    fn offer(&mut self, chain: Chain) {
        let rank = |chain: &Chain| (self.options.costs.weight(chain), chain.depth());
        if self.is_shallow(&chain) && rank(&chain) < rank(&self.best) {
            self.limits.report(Progress::Best(chain.length()));
            self.best = chain;
        }
    }

    /// Takes `bound` as proved, and rounds it up to a weight that a chain could have.
    fn raise(&mut self, bound: u64) {
        let Question { prices, min_length, .. } = self.question;
        let (bound, least_dear) = (bound.max(self.lower), self.question.least_dear());
        let weights = (least_dear..=self.weight() / prices.mul.max(prices.square)).map(|dear| {
            let premiums = dear * prices.premium();
            let steps = bound.saturating_sub(premiums).div_ceil(prices.base());
            steps.max(min_length).max(dear).saturating_mul(prices.base()).saturating_add(premiums)
        });
        self.lower = weights.min().unwrap_or(bound);
    }

    fn is_shallow(&self, chain: &Chain) -> bool {
        self.options.max_depth.is_none_or(|depth| chain.depth() <= depth)
    }

    fn weight(&self) -> u64 {
        self.options.costs.weight(&self.best)
    }

    /// A chain is of interest only if it weighs less than this.
    fn ceiling(&self) -> u64 {
        self.weight().min(self.options.below.unwrap_or(u64::MAX))
    }

    /// No chain within the depth limit weighs less.
    fn bound(&self) -> u64 {
        self.lower.max(self.floor.weight(self.question.min_length))
    }

    fn is_open(&self) -> bool {
        self.bound() < self.ceiling()
    }
}

/// ⌈log2 `target`⌉, unless it is 0.
fn least_depth(target: u64) -> Option<usize> {
    Some(64 - target.checked_sub(1)?.leading_zeros() as usize)
}
