//! The best chain for one target: the best of its products, and of its simple chains.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use minchain_core::round::identify;
use minchain_core::round::tree::{self, Flow, Plan, Visit};
use minchain_core::{BigUint, Costs, Limits, Progress, Stop};
use num_traits::ToPrimitive;

use crate::assemble::{Prefer, assemble_small};
use crate::growth::{MAX_LENGTH, greatest};
use crate::walk::{Doublings, Report, Target, Walk};
use crate::{LucasError, Options, bound, short};

/// The width of the beam that gives a proof its first chain.
pub(crate) const FIRST_BEAM: usize = 16;

/// What is known of one number.
#[derive(Clone, Debug)]
pub(crate) struct Known {
    /// The best chain, ascending.
    pub(crate) values: Vec<u64>,
    pub(crate) weight: u64,
    pub(crate) doublings: usize,
    /// No chain weighs less.
    pub(crate) lower: u64,
}

impl Known {
    fn rank(&self) -> (u64, Reverse<usize>) {
        (self.weight, Reverse(self.doublings))
    }
}

/// Proves numbers, and keeps what it learns of their divisors.
pub(crate) struct Prover<'a> {
    costs: Costs,
    continued_fraction: bool,
    limits: &'a Limits,
    known: BTreeMap<u64, Known>,
    /// The work that is left for proofs, and for more doublings at the same cost. `None` is no limit.
    pub(crate) budget: Option<u64>,
    pub(crate) tie_budget: Option<u64>,
    /// Why a proof is missing, if one is.
    pub(crate) stop: Option<Stop>,
    pub(crate) nodes: u64,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(options: &Options, limits: &'a Limits) -> Self {
        let Options { costs, continued_fraction, .. } = *options;
        let (known, budget, tie_budget) = (BTreeMap::new(), None, None);
        Self { costs, continued_fraction, limits, known, budget, tie_budget, stop: None, nodes: 0 }
    }

    /// Solves `n`, starting from the chain `first` if there is one.
    pub(crate) fn solve(&mut self, n: u64, first: Option<&[u64]>) -> Result<Known, LucasError> {
        let divisors = if self.continued_fraction { vec![n] } else { divisors(n) };
        for (index, &divisor) in divisors.iter().enumerate() {
            if !self.known.contains_key(&divisor) {
                let first = first.filter(|_| divisor == n);
                let known = self.solve_after(divisor, &divisors[..index], first)?;
                self.known.insert(divisor, known);
            }
        }
        Ok(self.known[&n].clone())
    }

    /// Solves `n`, whose proper divisors are known and among `smaller`.
    fn solve_after(
        &mut self,
        n: u64,
        smaller: &[u64],
        first: Option<&[u64]>,
    ) -> Result<Known, LucasError> {
        if n <= 2 {
            let known = self.priced([1, 2][..n as usize].to_vec())?;
            return Ok(Known { lower: known.weight, ..known });
        }
        let factors =
            smaller.iter().skip(1).take_while(|&&a| a <= n / a).filter(|&&a| n.is_multiple_of(a));
        let pairs: Vec<_> = factors.map(|a| (&self.known[a], &self.known[&(n / a)])).collect();
        let product_lower = pairs.iter().map(|(a, b)| a.lower + b.lower).min().unwrap_or(u64::MAX);
        let product = (pairs.iter())
            .min_by_key(|(a, b)| (a.weight + b.weight, Reverse(a.doublings + b.doublings)))
            .map(|(a, b)| {
                let scaled = b.values[1..].iter().map(|value| value * a.values[a.values.len() - 1]);
                a.values.iter().copied().chain(scaled).collect()
            });
        let mut offers: Vec<Vec<u64>> = product.into_iter().chain(first.map(Vec::from)).collect();
        if offers.is_empty() {
            offers.push(self.first_chain(n)?);
        }
        let mut best = self.priced(offers.swap_remove(0))?;
        for values in offers {
            best = std::cmp::min_by_key(best, self.priced(values)?, Known::rank);
        }
        let simple_lower = self.improve(n, &mut best, false)?;
        if simple_lower == best.weight {
            self.improve(n, &mut best, true)?;
        }
        best.lower = simple_lower.min(product_lower);
        if best.lower < best.weight {
            let floor = bound::least_weight(&n.into(), self.costs, self.continued_fraction);
            best.lower = best.lower.max(floor);
        }
        Ok(best)
    }

    fn first_chain(&self, n: u64) -> Result<Vec<u64>, LucasError> {
        let options = Options::default().with_costs(self.costs);
        let options = options.with_continued_fraction(self.continued_fraction);
        let chain = short::chain(&n.into(), &options, FIRST_BEAM, self.limits)?;
        Ok(small_values(chain.values()))
    }

    fn priced(&self, values: Vec<u64>) -> Result<Known, LucasError> {
        let chain = assemble_small(&values, Prefer::Cheap(self.costs))?;
        let (weight, doublings) = (self.costs.weight(&chain), chain.squarings());
        Ok(Known { values, weight, doublings, lower: 0 })
    }

    fn weight(&self, length: usize, doublings: usize) -> u64 {
        (length - doublings) as u64 * self.costs.mul_weight()
            + doublings as u64 * self.costs.square_weight()
    }

    /// The widest question at `length` whose answer would beat `best`, and the least that the answer
    /// could weigh. With `ties`, more doublings at the same weight beat it.
    fn question(&self, n: u64, length: usize, best: &Known, ties: bool) -> Option<(Target, u64)> {
        let beats = |&count: &usize| match (self.weight(length, count), ties) {
            (weight, false) => weight < best.weight,
            (weight, true) => weight == best.weight && count > best.doublings,
        };
        let target = |doublings| Target::new(n, length, doublings, self.continued_fraction);
        if self.costs.square_weight() > self.costs.mul_weight() {
            let question = target(Doublings::AtMost((1..=length).rfind(beats)?));
            return question.is_open().then(|| (question, self.weight(length, 1)));
        }
        let least = (1..=length).find(beats)?;
        let is_open = |&count: &usize| target(Doublings::AtLeast(count)).is_open();
        let most = (least..=length).rfind(is_open)?;
        Some((target(Doublings::AtLeast(least)), self.weight(length, most)))
    }

    /// Replaces `best` by each simple chain that beats it. Unless `ties` is set, the result is a
    /// weight that no simple chain is below.
    fn improve(&mut self, n: u64, best: &mut Known, ties: bool) -> Result<u64, LucasError> {
        let mut lower = u64::MAX;
        for length in (2..=MAX_LENGTH).filter(|&length| greatest(length) >= n) {
            while let Some((question, least)) = self.question(n, length, best, ties) {
                match self.ask(&question, n, length, ties) {
                    Ok(Some(values)) => *best = self.priced(values)?,
                    Ok(None) => break,
                    Err(stop) => {
                        self.stop = self.stop.or((!ties).then_some(stop));
                        lower = lower.min(least);
                        break;
                    }
                }
            }
        }
        Ok(lower.min(best.weight).min(self.least_if_too_long(n)))
    }

    /// The least weight of a chain for `n` that is too long for a walk. Each element is 1 or a sum,
    /// doubled fewer times than `n` has bits, so a long chain has some additions.
    fn least_if_too_long(&self, n: u64) -> u64 {
        let length = MAX_LENGTH + 1;
        let additions = (length + 1).div_ceil(n.ilog2() as usize + 1) - 1;
        self.weight(length, length - additions).min(self.weight(length, 1))
    }

    /// Finds a chain that answers `question`, or proves that there is none.
    fn ask(
        &mut self,
        question: &Target,
        n: u64,
        length: usize,
        ties: bool,
    ) -> Result<Option<Vec<u64>>, Stop> {
        let budget = if ties { &mut self.tie_budget } else { &mut self.budget };
        if *budget == Some(0) {
            return Err(Stop::Effort);
        }
        self.limits.check()?;
        if !ties {
            self.limits.report(Progress::RulingOut(length));
        }
        // Small walks are too quick for threads or a checkpoint to pay.
        let side = self.limits.for_side_search();
        let (units, limits) = match n.ilog2() {
            ..18 => (1, &side),
            bits => (1 << (bits / 2 - 3).min(16), self.limits),
        };
        let plan = Plan::new(units).with_budget(*budget);
        let mut searched = tree::run(&Walk(question, &FirstChain(question)), plan, limits);
        self.nodes += searched.work;
        *budget = budget.map(|left| left - searched.work);
        // A chain to the right of a unit that was stopped is as good as any.
        searched.findings.pop().map_or(searched.ended.map(|()| None), |chain| Ok(Some(chain)))
    }
}

struct FirstChain<'a>(&'a Target);

impl Report for FirstChain<'_> {
    type Finding = Vec<u64>;

    fn name(&self) -> String {
        identify("lucas-target-1", self.0)
    }

    fn arrive(&self, chain: &[u64], visit: &mut Visit<Vec<u64>>) -> Flow {
        visit.decide(chain.to_vec())
    }
}

/// The values of a chain whose target fits 64 bits.
pub(crate) fn small_values(values: &[BigUint]) -> Vec<u64> {
    values.iter().filter_map(ToPrimitive::to_u64).collect()
}

/// The divisors of `n`, ascending.
fn divisors(n: u64) -> Vec<u64> {
    let small: Vec<u64> = (1..=n.isqrt()).filter(|&a| n.is_multiple_of(a)).collect();
    let large = small.iter().rev().map(|a| n / a).filter(|&b| b > n / b);
    small.iter().copied().chain(large).collect()
}
