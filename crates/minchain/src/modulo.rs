//! Where x^M = 1: the best chain for any positive exponent that is congruent to the target.
//!
//! The exponents are r, r + M, r + 2M, …, where 1 ≤ r ≤ M. They are scanned in that order, and each
//! is either given a cheaper chain than the best so far, or shown to have none.
//!
//! # Where the scan may stop
//!
//! At the first exponent e for which either of these holds, since it then holds for all later ones:
//!
//! - No chain within the depth limit reaches e, as a step at most doubles the largest value.
//! - No chain that is lighter than the best reaches e or more: see [`weight_to_reach`].
//!
//! Cheap squarings reach far. So the exponents with one or two one bits are found apart, by
//! [`Sparse`]. A chain for any other has two multiplications, which the second test then charges.

use std::collections::HashMap;
use std::slice;

use minchain_core::{BigUint, Chain, Costs, Limits, MAX_TARGET_BITS, Ops};
use minchain_heuristic::{Effort, least_depth};

use crate::floor::{digits, weight_to_reach};
use crate::judge::Judge;
use crate::run::Run;
use crate::sources::Sources;
use crate::survey::Survey;
use crate::{Error, Request};

/// A proof that was not asked for gives up after so many exponents. Only a squaring that costs a
/// small part of a multiplication needs more.
const MOST_PROVED: usize = 1 << 16;
/// Without a proof, so many exponents are bounded one by one, and ranked by their looks.
const MOST_BOUNDED: usize = 16;
const MOST_RANKED: usize = 64;
/// So many of the ranked exponents get a search of their own.
const MOST_SEARCHED: usize = 2;

impl Request {
    /// The least exponent that serves for `target`. A multiple of the modulus is served by the
    /// modulus itself, since no chain reaches 0.
    pub(crate) fn least_exponent(&self, target: &BigUint) -> BigUint {
        match self.modulus.as_ref().filter(|modulus| modulus.bits() > 0) {
            Some(modulus) => (target + modulus - 1u8) % modulus + 1u8,
            None => target.clone(),
        }
    }
}

/// The searches over all exponents for one target.
pub(crate) struct Exponents {
    request: Request,
    modulus: BigUint,
    sparse: Option<Sparse>,
    /// The exponents that are searched where no proof is sought; the least comes first. They do not
    /// depend on the depth limit.
    favourites: Vec<Survey>,
    /// What the search without a depth limit found, once a limit has needed that.
    unlimited: Option<Judge>,
    /// The searches of the request with one setting fewer.
    relaxed: Option<Box<Exponents>>,
}

impl Exponents {
    pub(crate) fn new(request: &Request, target: &BigUint, modulus: &BigUint) -> Self {
        let (least, costs) = (request.least_exponent(target), request.costs.unwrap_or_default());
        let has_cheap_squarings = costs.square_weight() <= costs.mul_weight();
        let sparse = (request.ops == Ops::Add && has_cheap_squarings)
            .then(|| Sparse::new(&least, modulus, costs));
        let mut ranked: Vec<_> = progression(&least, modulus).skip(1).take(MOST_RANKED).collect();
        // With windows, a nonzero digit costs about a third of a step.
        ranked.sort_by_cached_key(|exponent| 3 * exponent.bits() + digits(exponent, request.ops));
        let others = (sparse.iter().flat_map(|sparse| &sparse.exponents))
            .chain(&ranked[..MOST_SEARCHED])
            .chain([target])
            .chain(request.start.as_deref().map(Chain::target));
        let mut exponents = vec![&least];
        for exponent in others.filter(|exponent| exponent.bits() <= MAX_TARGET_BITS) {
            if !exponents.contains(&exponent) {
                exponents.push(exponent);
            }
        }
        // Only the scan proves, so that it can stop short of an exponent's own best chain.
        let inexact = Request { exact: false, ..request.clone() };
        let survey = |exponent| Survey::new(&inexact, slice::from_ref(exponent));
        let favourites: Vec<_> = exponents.into_iter().map(survey).collect();
        let relaxed = favourites[0].sources().relaxed();
        let relaxed = relaxed.map(|request| Box::new(Self::new(&request, target, modulus)));
        let (request, modulus) = (request.clone(), modulus.clone());
        Self { request, modulus, sparse, favourites, unlimited: None, relaxed }
    }

    /// The searches for the least exponent.
    pub(crate) fn least(&mut self) -> &mut Survey {
        &mut self.favourites[0]
    }

    /// A judge of chains for any exponent.
    pub(crate) fn judge(&self) -> Judge {
        let mut judge = Judge::new(&self.request, &1u8.into());
        self.request.start.iter().for_each(|start| judge.offer(Chain::clone(start)));
        judge
    }

    /// Fills the judge's slot for `depth`, and proves it if the request seeks a proof.
    pub(crate) fn settle(
        &mut self,
        judge: &mut Judge,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        if self.request.exact || self.least().sources().proves(depth) {
            for sources in self.favourites.iter().map(Survey::sources) {
                let mut found = sources.judge();
                if may_win(sources.largest(), &found, judge, depth) {
                    sources.guess(&mut found, depth, Effort::Quick, &run.side())?;
                    judge.take_chains(&found);
                }
            }
            let most = if self.request.exact { usize::MAX } else { MOST_PROVED };
            self.scan(judge, depth, most, run, |exponent, found| {
                let sources = Sources::new(&self.request, slice::from_ref(exponent));
                sources.prove(found, depth, &run.for_exponent(exponent))
            })?;
        } else if depth.is_some() {
            if self.unlimited.is_none() {
                let mut unlimited = self.judge();
                self.settle(&mut unlimited, None, run)?;
                self.unlimited = Some(unlimited);
            }
            self.unlimited.iter().for_each(|unlimited| judge.absorb(unlimited));
        }
        if judge.is_settled(depth) || run.is_over() {
            return Ok(());
        }
        self.search_favourites(judge, depth, &run.side())?;
        if let Some(relaxed) = self.relaxed.as_mut().filter(|_| !judge.is_settled(depth)) {
            let mut theirs = relaxed.judge();
            relaxed.settle(&mut theirs, depth, &run.side())?;
            judge.absorb(&theirs);
        }
        Ok(())
    }

    fn search_favourites(
        &mut self,
        judge: &mut Judge,
        depth: Option<usize>,
        run: &Run,
    ) -> Result<(), Error> {
        let mut bounds = HashMap::new();
        for survey in &mut self.favourites {
            let (exponent, mut found) =
                (survey.sources().largest().clone(), survey.sources().judge());
            if may_win(&exponent, &found, judge, depth) && !run.is_over() {
                survey.settle(&mut found, depth, run)?;
                judge.take_chains(&found);
                bounds.insert(exponent, found.lower(depth));
            }
        }
        self.scan(judge, depth, MOST_BOUNDED, run, |exponent, found| {
            found.bound(depth, bounds.get(exponent).copied().unwrap_or(0));
            Ok(())
        })
    }

    /// The theorems' bound on the weight for all exponents, as far as it is below that of `chain`.
    pub(crate) fn bound_by_theorems(&self, chain: &Chain) -> Result<u64, Error> {
        let mut judge = self.judge();
        judge.offer(chain.clone());
        self.scan(&mut judge, None, MOST_BOUNDED, &Run::new(Limits::default()), |_, _| Ok(()))?;
        Ok(judge.lower(None))
    }

    /// Has `examine` look at each of the first `most` exponents that may beat the judge's best, and
    /// gives the judge a bound for all exponents.
    fn scan(
        &self,
        judge: &mut Judge,
        depth: Option<usize>,
        most: usize,
        run: &Run,
        mut examine: impl FnMut(&BigUint, &mut Judge) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let costs = self.request.costs.unwrap_or_default();
        let mut lower = self.sparse.as_ref().map_or(u64::MAX, |sparse| sparse.weight(depth, costs));
        let multiplications = if self.sparse.is_some() { 2 } else { 0 };
        let least = self.favourites[0].sources().largest();
        for (index, exponent) in progression(least, &self.modulus).enumerate() {
            if is_too_deep(&exponent, depth) {
                break;
            }
            let (best, rest) =
                (judge.weight(depth), weight_to_reach(&exponent, multiplications, costs));
            let is_last = index == most || exponent.bits() > 64 && most > MOST_BOUNDED;
            if best.is_some_and(|best| rest >= best) || is_last || run.is_over() {
                lower = lower.min(rest);
                break;
            }
            let mut found = Judge::new(&self.request, &exponent).below(best);
            if !found.is_settled(depth) {
                examine(&exponent, &mut found)?;
                judge.take_chains(&found);
            }
            lower = lower.min(found.lower(depth));
        }
        judge.bound(depth, lower);
        Ok(())
    }
}

fn progression<'a>(
    least: &BigUint,
    modulus: &'a BigUint,
) -> impl Iterator<Item = BigUint> + use<'a> {
    std::iter::successors(Some(least.clone()), move |exponent| Some(exponent + modulus))
}

fn is_too_deep(exponent: &BigUint, depth: Option<usize>) -> bool {
    depth.is_some_and(|depth| least_depth(exponent) > depth)
}

/// Whether `exponent`, which has the judge `own`, may have a chain that beats the best.
fn may_win(exponent: &BigUint, own: &Judge, judge: &Judge, depth: Option<usize>) -> bool {
    !is_too_deep(exponent, depth) && judge.weight(depth).is_none_or(|best| own.lower(depth) < best)
}

/// The exponents with at most two one bits, for addition chains whose squarings are no dearer than
/// their multiplications.
///
/// The binary method is then best for 2^a and for 2^a + 2^b, and its weight and depth grow with a.
/// So only the least a of each kind matters. Where a power of 2 has the residue of a lesser one, the
/// lesser serves in its place, and so the search ends when the residues repeat.
struct Sparse {
    /// The least of either kind, as far as they matter.
    exponents: Vec<BigUint>,
    /// The first power of 2 that was not tried, if the search was cut off.
    untried: Option<u64>,
}

impl Sparse {
    fn new(least: &BigUint, modulus: &BigUint, costs: Costs) -> Self {
        // More squarings than this weigh more than the binary method for the least exponent.
        let most =
            least.bits() * (costs.mul_weight() + costs.square_weight()) / costs.square_weight();
        let (one, end) = (BigUint::from(1u8), (most + 1).min(MAX_TARGET_BITS));
        let (residue, mut power) = (least % modulus, &one % modulus);
        let (mut exponents, mut earlier) = (Vec::new(), HashMap::new());
        for top in 0..end {
            if power == residue {
                exponents.push(&one << top);
            }
            if power == residue || earlier.contains_key(&power) {
                return Self { exponents, untried: None };
            }
            let low = earlier.get(&((&residue + modulus - &power) % modulus));
            if let Some(low) = low.filter(|_| exponents.is_empty()) {
                exponents.push((&one << top) + (&one << low));
            }
            let next = (&power << 1u8) % modulus;
            earlier.insert(std::mem::replace(&mut power, next), top);
        }
        Self { exponents, untried: Some(end) }
    }

    /// No chain within `depth` for any of these exponents weighs less.
    fn weight(&self, depth: Option<usize>, costs: Costs) -> u64 {
        let (mul, square) = (costs.mul_weight(), costs.square_weight());
        let within = self.exponents.iter().filter(|exponent| !is_too_deep(exponent, depth));
        let weights = within.map(|n| (n.bits() - 1) * square + (n.count_ones() - 1) * mul);
        let untried = self.untried.filter(|&top| depth.is_none_or(|depth| top <= depth as u64));
        weights.chain(untried.map(|top| top * square)).min().unwrap_or(u64::MAX)
    }
}
