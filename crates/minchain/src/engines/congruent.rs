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
use std::rc::Rc;
use std::slice;

use minchain_bounds::{nonzero_digits, weight_to_reach};
use minchain_core::{BigUint, Chain, Ops};
use minchain_heuristic::least_depth;

use super::method::{COMMON, Job, Method, Targets, Work};
use super::sparse::Sparse;
use super::{graph, priced, subtraction};
use crate::request::options::{Key, Keys};
use crate::request::sizes::MOST_BITS;
use crate::search::best_known::{BestKnown, Ties};
use crate::search::budget::Run;
use crate::search::problem::Problem;
use crate::{Engine, Error};

/// A proof that was not asked for gives up after so many small exponents, or fewer wide ones. Only
/// cheap squarings need more.
const MOST_PROVED: usize = 1 << 16;
/// From this width on, the proof for an exponent at unequal costs doubles with every two bits.
const SMALL_BITS: u64 = 18;
/// Without a proof, so many exponents are bounded one by one, and ranked by their looks.
const MOST_BOUNDED: usize = 16;
const MOST_RANKED: usize = 64;
/// So many of the ranked exponents get a search of their own.
const MOST_SEARCHED: usize = 2;
/// In a sequence, so many targets get a search for their own best exponent.
const MOST_CHOSEN: usize = 16;

pub(super) const ONE: Method = Method {
    names: &[Engine::Auto, Engine::Heuristic],
    kinds: &[Ops::Add, Ops::AddSub],
    takes: COMMON.and(&[Key::MaxTemporaries]),
    needs: Keys::of(&[Key::Modulo]),
    is_alone: true,
    guess: Some(search_favourites),
    linger: Some(linger),
    ..Method::NONE
};

/// It proves what the engines for each exponent prove.
pub(super) const PROVING: Method = Method {
    names: &[Engine::Auto],
    takes: COMMON,
    has_rounds: true,
    proves: |request, has_depth| {
        let provers = [&graph::LENGTH, &subtraction::LENGTH, &priced::PRICED];
        let provers = provers.into_iter().filter(|it| it.kinds.contains(&request.kind()));
        provers.filter_map(|method| (method.proves)(request, has_depth)).max()
    },
    prove: Some(prove),
    guess: None,
    linger: None,
    ..ONE
};

pub(super) const SEVERAL: Method =
    Method { names: &[Engine::Auto], targets: Targets::Several, guess: Some(choose), ..ONE };

/// The problem of reaching `exponents` themselves.
fn direct(problem: &Problem, exponents: &[BigUint]) -> Result<Rc<Problem>, Error> {
    let mut exponents = exponents.to_vec();
    exponents.sort_unstable();
    exponents.dedup();
    Problem::side(&problem.request.clone().with(|settings| settings.modulo = None), &exponents)
}

/// The exponents for one target.
struct Exponents {
    problem: Rc<Problem>,
    least: BigUint,
    sparse: Option<Sparse>,
    /// Those that are searched where no proof is sought, from the least. They do not depend on the
    /// depth limit.
    favourites: Vec<BigUint>,
}

impl Exponents {
    fn new(problem: &Rc<Problem>) -> Self {
        let (least, ops, costs) =
            (problem.largest_exponent(), problem.request.kind(), problem.costs);
        let has_cheap_squarings = costs.square_weight() <= costs.mul_weight();
        let modulus = problem.request.settings.modulo.as_ref();
        let sparse = modulus.filter(|_| ops == Ops::Add && has_cheap_squarings);
        let sparse = sparse.map(|modulus| Sparse::new(&least, modulus, costs));
        Self { problem: Rc::clone(problem), least, sparse, favourites: Vec::new() }
            .with_favourites()
    }

    fn with_favourites(self) -> Self {
        let mut ranked: Vec<_> = self.all().skip(1).take(MOST_RANKED).collect();
        // With windows, a nonzero digit costs about a third of a step.
        let ops = self.problem.request.kind();
        ranked.sort_by_cached_key(|exponent| 3 * exponent.bits() + nonzero_digits(exponent, ops));
        let others = (self.sparse.iter().flat_map(|sparse| &sparse.exponents))
            .chain(ranked.iter().take(MOST_SEARCHED))
            .chain([self.problem.largest()])
            .chain(self.problem.start().map(Chain::target));
        let mut favourites = vec![self.least.clone()];
        for exponent in others.filter(|exponent| exponent.bits() <= MOST_BITS) {
            if !favourites.contains(exponent) {
                favourites.push(exponent.clone());
            }
        }
        Self { favourites, ..self }
    }

    fn of(job: &Job) -> Result<Rc<Self>, Error> {
        job.run.once(Rc::as_ptr(job.problem), || Ok(Self::new(job.problem)))
    }

    fn all(&self) -> impl Iterator<Item = BigUint> {
        let modulus = self.problem.request.settings.modulo.as_ref();
        std::iter::successors(Some(self.least.clone()), move |last| Some(last + modulus?))
    }

    /// What the theorems say of `exponent`, unless it is too deep.
    fn fresh(&self, exponent: &BigUint, depth: Option<usize>) -> Result<Option<BestKnown>, Error> {
        let fits = depth.is_none_or(|depth| least_depth(exponent) <= depth);
        let problem = fits.then(|| direct(&self.problem, slice::from_ref(exponent))).transpose()?;
        Ok(problem.map(|problem| BestKnown::new(&problem, Ties::default())))
    }

    /// Has `examine` look at each of the first `most` exponents that may beat the best chain, and
    /// gives `best` a bound for all exponents.
    fn scan(
        &self,
        best: &mut BestKnown,
        (depth, most): (Option<usize>, usize),
        run: &Run,
        mut examine: impl FnMut(&BigUint, &mut BestKnown) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let costs = self.problem.costs;
        let mut lower = self.sparse.as_ref().map_or(u64::MAX, |sparse| sparse.weight(depth, costs));
        let multiplications = if self.sparse.is_some() { 2 } else { 0 };
        let mut spent = 0;
        for exponent in self.all() {
            let Some(found) = self.fresh(&exponent, depth)? else { break };
            let (goal, rest) =
                (best.weight(depth), weight_to_reach(&exponent, multiplications, costs));
            let is_last = spent >= most || exponent.bits() > 64 && most > MOST_BOUNDED;
            if goal.is_some_and(|goal| rest >= goal) || is_last || run.is_over() {
                lower = lower.min(rest);
                break;
            }
            let mut found = found.below(goal.into_iter().chain(best.ceiling()).min());
            spent += 1;
            if !found.is_settled(depth) {
                if most == MOST_PROVED && !costs.is_uniform() {
                    spent += (1 << (exponent.bits().saturating_sub(SMALL_BITS) / 2)) - 1;
                }
                examine(&exponent, &mut found)?;
                best.take_chains(&found);
            }
            lower = lower.min(found.lower(depth));
        }
        best.bound(depth, lower);
        Ok(())
    }
}

fn search_favourites(job: &mut Job, work: Work) -> Result<(), Error> {
    let (exponents, depth, side) = (Exponents::of(job)?, job.depth, &job.run.side());
    let mut bounds = HashMap::new();
    for exponent in &exponents.favourites {
        let Some(own) = exponents.fresh(exponent, depth)? else { continue };
        if job.best.weight(depth).is_none_or(|best| own.lower(depth) < best && !side.is_over()) {
            let found = match work {
                Work::Quick => job.asker.sketch(own.problem(), depth, side)?,
                Work::Standard => job.asker.ask(own.problem(), depth, side)?,
            };
            job.best.take_chains(&found);
            bounds.insert(exponent, found.lower(depth));
        }
    }
    exponents.scan(job.best, (depth, MOST_BOUNDED), side, |exponent, found| {
        found.bound(depth, bounds.get(exponent).copied().unwrap_or(0));
        Ok(())
    })
}

fn prove(job: &mut Job) -> Result<(), Error> {
    search_favourites(job, Work::Quick)?;
    let most = if job.request().settings.exact { usize::MAX } else { MOST_PROVED };
    Exponents::of(job)?.scan(job.best, (job.depth, most), job.run, |exponent, found| {
        job.asker.prove(found, job.depth, &job.run.for_exponent(exponent))
    })
}

/// Gives `best`, which holds a chain for one target, the theorems' bound for all exponents.
pub(crate) fn bound_by_theorems(best: &mut BestKnown, run: &Run) -> Result<(), Error> {
    Exponents::new(best.problem()).scan(best, (None, MOST_BOUNDED), run, |_, _| Ok(()))
}

/// Searches for the least exponents together, and for those that the targets would choose alone.
fn choose(job: &mut Job, work: Work) -> Result<(), Error> {
    let (Problem { request, targets, .. }, side) = (&**job.problem, &job.run.side());
    let least: Vec<_> = targets.iter().map(|target| request.least_exponent(target)).collect();
    if work == Work::Quick {
        job.best.take_chains(&job.asker.sketch(&direct(job.problem, &least)?, job.depth, side)?);
        return Ok(());
    }
    let (mut chosen, alone) = (least.clone(), request.clone().with(|it| it.start = None));
    for (target, exponent) in targets.iter().zip(&mut chosen).rev().take(MOST_CHOSEN) {
        let own = job.asker.ask(&Problem::side(&alone, slice::from_ref(target))?, None, side)?;
        // A chain through all the targets holds a chain for each.
        job.best.bound(None, own.lower(None));
        exponent.clone_from(own.chain(None).map_or(target, Chain::target));
    }
    let started = job.problem.start().and_then(|start| job.problem.exponents(start));
    for exponents in [least, chosen].iter().chain(&started) {
        let found = job.asker.ask(&direct(job.problem, exponents)?, job.depth, side)?;
        job.best.take_chains(&found);
    }
    Ok(())
}

/// The time goes to the exponents of the best chain.
fn linger(job: &mut Job) -> Result<(), Error> {
    let Some(chain) = job.chain() else { return Ok(()) };
    let Some(exponents) = job.problem.exponents(chain) else { return Ok(()) };
    let mut found = BestKnown::new(&direct(job.problem, &exponents)?, Ties::default());
    found.offer(chain.clone());
    job.asker.linger(&mut found, job.depth, &job.run.side())?;
    job.best.take_chains(&found);
    Ok(())
}
