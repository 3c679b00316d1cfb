//! Short chains without proof.

use minchain_core::{BigUint, Chain, Costs, Limits, MAX_STEPS, MAX_VALUE_BITS, Op};
use minchain_heuristic::Options;
use rustc_hash::FxHashMap;

use super::bound::{mersenne_bits, shifts};
use super::cover::{Cover, signed_digits};
use super::depth::shallowest;
use super::runs::{Runs, runs_of};
use super::terms::{Term, flatten, pair_up, sum};
use crate::parts::best::Best;
use crate::parts::doublings;
use crate::parts::draft::Draft;
use crate::parts::stock::Stock;
use crate::{Problem, Work};

/// The values of a chain may take so many bits in all, which is 400 MB.
const MOST_BITS: u64 = 3_200_000_000;
/// A draft whose values take at most so many bits is searched for values that it makes twice.
const MOST_TIDIED_BITS: u64 = 1 << 26;
/// So many of the longest runs get a chain through their lengths, in turn. Shorter runs than this
/// are left to pairing.
const RUN_COUNTS: [usize; 4] = [1, 2, 4, 16];
const SHORTEST_RUN: u64 = 7;
/// The heuristic takes targets of so many bits in all, and so many of them.
const HEURISTIC_BITS: u64 = 8_192;
const HEURISTIC_TARGETS: usize = 4;
/// For the heuristic, a multiplication costs so many squarings.
const HEURISTIC_RATIO: u64 = 64;

/// Keeps the best of the drafts that are small enough to become chains.
pub(super) struct Guesser<'a> {
    /// The problem as it was asked, and as it is searched: with the least targets.
    asked: &'a Problem,
    problem: &'a Problem,
    best: Best<'a>,
    limits: &'a Limits,
}

impl<'a> Guesser<'a> {
    pub(super) fn new(asked: &'a Problem, problem: &'a Problem, limits: &'a Limits) -> Self {
        Self { asked, problem, best: Best::new(problem), limits }
    }

    pub(super) fn problem(&self) -> &'a Problem {
        self.problem
    }

    pub(super) fn best(&self) -> &Best<'a> {
        &self.best
    }

    pub(super) fn offer(&mut self, draft: &Draft) {
        let draft = draft.pruned();
        let mut bits: Vec<_> = self.asked.roots().iter().map(|root| root.value.bits()).collect();
        draft.steps().iter().for_each(|step| bits.push(bits[step.left].max(bits[step.right]) + 1));
        let total: u64 = bits[draft.roots()..].iter().map(|bits| bits + 512).sum();
        if total <= MOST_TIDIED_BITS {
            self.best.offer_tidied(&draft);
        } else if total <= MOST_BITS
            && draft.steps().len() <= MAX_STEPS
            && bits.iter().all(|&bits| bits <= MAX_VALUE_BITS)
        {
            self.best.offer(&draft);
        }
    }

    /// Offers `helps`, and each with its last sums made shallow enough.
    pub(super) fn offer_helps(&mut self, helps: &[Chain]) {
        let usable = helps.iter().filter(|chain| chain.check_ops(self.problem.ops).is_ok());
        for draft in
            usable.filter_map(|chain| self.asked.clone().with_max_depth(None).solution_in(chain))
        {
            self.offer_reshaped(draft.pruned());
        }
    }

    fn offer_reshaped(&mut self, draft: Draft) {
        self.offer(&draft);
        if draft.steps().iter().all(|step| step.op == Op::Add) {
            self.offer_sums(flatten(&draft), draft);
        }
    }

    /// Offers what the patterns of the targets' digits suggest. No chain has fewer than `lower`
    /// multiplications.
    pub(super) fn offer_patterns(&mut self, lower: u64) {
        let problem = self.problem;
        if problem.max_depth.is_some() || problem.modulus.is_some() && !problem.given().is_empty() {
            self.offer(&shallowest(problem).0);
        }
        if problem.subtracts() {
            let sums = problem.targets.iter().map(signed_digits).collect();
            return self.offer_sums(sums, problem.draft());
        }
        if lower == 0 {
            let mut draft = problem.draft();
            let sources: Option<Vec<_>> = shifts(problem).sources.into_iter().collect();
            if let Some(sources) = sources {
                draft.outputs = sources.iter().map(|it| draft.shift(it.0, it.1)).collect();
                self.offer(&draft);
            }
        }
        let unwrapped: Vec<_> = problem.targets.iter().map(|it| self.unwrapped(it)).collect();
        let alternative = Some(&unwrapped).filter(|&it| *it != problem.targets);
        for exponents in [&problem.targets].into_iter().chain(alternative) {
            let mut covers: Vec<_> = exponents.iter().map(Cover::new).collect();
            self.offer_covers(&covers);
            if !problem.given().is_empty() {
                covers.iter_mut().for_each(|cover| cover.take_roots(&problem.usable_roots()));
                self.offer_covers(&covers);
            }
        }
    }

    /// Modulo 2^n − 1, an exponent whose low run of ones has moved up to join its high one.
    fn unwrapped(&self, target: &BigUint) -> BigUint {
        let low = target.trailing_ones();
        match self.problem.modulus.as_ref().and_then(mersenne_bits) {
            Some(n) if target.bits() == n && low < n => {
                let run = (BigUint::from(1u8) << low) - 1u8;
                target + (&run << n) - run
            }
            _ => target.clone(),
        }
    }

    /// Completes `covers` with single bits, with runs, and with windows.
    fn offer_covers(&mut self, covers: &[Cover]) {
        let problem = self.problem;
        let completed = |complete: &mut dyn FnMut(&mut Cover)| -> Vec<Vec<Term>> {
            let each = |mut cover| {
                complete(&mut cover);
                cover.into_terms()
            };
            covers.iter().cloned().map(each).collect()
        };
        self.offer_sums(completed(&mut |_| {}), problem.draft());
        let runs: Vec<_> = covers.iter().map(|cover| runs_of(&cover.rest)).collect();
        let mut lengths: Vec<_> = runs.iter().flatten().map(|run| run.1).collect();
        lengths.retain(|&length| length >= SHORTEST_RUN);
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        let most_runs = runs.iter().map(Vec::len).max().unwrap_or(0) as u64;
        let max_depth =
            problem.max_depth.map(|it| it.saturating_sub(doublings(1, most_runs) as usize));
        let mut counts = RUN_COUNTS.map(|count| count.min(lengths.len())).to_vec();
        counts.dedup();
        for count in counts.into_iter().filter(|&count| count > 0) {
            for runs in Runs::for_lengths(problem, &lengths[..count], max_depth, self.limits) {
                self.offer_sums(completed(&mut |cover| runs.cover(cover)), runs.draft);
            }
        }
        // A window of w bits takes 2^(w−1) digits, and leaves a term for every w + 1 bits.
        let bits: u64 = covers.iter().map(|cover| 2 * cover.rest.count_ones()).sum();
        let best = (1..20).min_by_key(|width| (1 << (width - 1)) + bits / (width + 1)).unwrap_or(1);
        for width in (best.max(3)..=best + 1).filter(|_| most_runs > 1) {
            let (mut draft, mut digits) = (problem.draft(), FxHashMap::default());
            let sums = completed(&mut |cover| cover.take_windows(width, &mut digits, &mut draft));
            self.offer_sums(sums, draft);
        }
    }

    fn offer_sums(&mut self, mut sums: Vec<Vec<Term>>, mut draft: Draft) {
        // Even a search that is stopped at once owes an answer.
        if self.best.draft().is_some() && self.limits.check().is_err() {
            return;
        }
        let limit = self.problem.depth_limit();
        pair_up(&mut sums, &mut draft, limit, self.limits);
        if let Some(outputs) = sums.iter().map(|terms| sum(terms, &mut draft, limit)).collect() {
            draft.outputs = outputs;
            self.offer(&draft);
        }
    }

    /// Offers the chains that the heuristic for one target finds with very cheap squarings. A lone
    /// run is left out, since it has a chain for its length already.
    pub(super) fn offer_heuristic(&mut self, lower: u64) {
        let (problem, targets) = (self.problem, &self.problem.targets);
        let level = match problem.work {
            Work::None => return,
            Work::Level(level) => level,
            Work::Proof => 5,
        };
        if self.best.weight() <= lower
            || targets.len() > HEURISTIC_TARGETS
            || targets.iter().map(BigUint::bits).sum::<u64>() > HEURISTIC_BITS
            || targets.iter().all(|target| runs_of(target).len() == 1)
        {
            return;
        }
        let Ok(costs) = Costs::new(HEURISTIC_RATIO.into(), 1.into()) else { return };
        let options = Options::default().with_ops(problem.ops).with_costs(costs).with_level(level);
        let (mut stock, limits) = (Stock::new(problem), self.limits.for_side_search());
        let mut outputs = Vec::new();
        for target in targets {
            let Ok(found) = minchain_heuristic::search(target, &options, &limits) else { return };
            outputs.push(stock.scale(found.chain(), 0));
        }
        self.offer_reshaped(stock.finish(&outputs));
    }
}
