//! The experiment of section 4, in one order of the children.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use minchain_search::papers::Stopping;

use super::engine::Engine;
use super::trees::Trees;
use super::trial::{Findings, SEARCHES, Trial, TwoThreads};
use super::{ALPHAS, THREADS, bits};
use crate::measure::queue::Rule;
use crate::measure::trace::Trace;
use crate::measure::{Accuracy, Bench, Run, Series, Sweep, Value, spread};
use crate::report::hardware;
use crate::reproduce::Args;
use crate::reproduce::checks::{Claim, Claims};
use crate::reproduce::order::Order;
use crate::sample::{Comparison, Validation, Work, slow_targets};

/// The estimated seconds within which each search is run. Those of a split search are for all the
/// subtrees that threads start.
const CHEAP: [f64; SEARCHES] = [0.6, 0.3, 0.3];
/// From this width on, the slowest target within each of these times is run too.
const SLOW_BITS: u32 = 20;
const SLOW: [&[f64]; SEARCHES] = [&[3.0, 10.0, 25.0], &[5.0], &[5.0]];
/// How many targets of a width run on two real threads.
const ON_TWO_THREADS: usize = 20;

/// The results on the targets of all widths.
pub(in crate::reproduce) struct Results {
    pub(super) targets: Vec<u64>,
    pub(super) sequential: Sequential,
    pub(super) splits: Vec<Split>,
}

impl Results {
    /// Whether any thread count is more than the machine has.
    pub(super) fn is_simulated(&self) -> bool {
        self.splits.iter().flat_map(|split| &split.parallel).any(|cell| cell.simulated)
    }
}

pub(super) struct Sequential {
    pub(super) seconds: Series,
    /// Measured where the seconds are, and otherwise estimated.
    pub(super) pops: BTreeMap<u64, f64>,
    pub(super) validation: Validation,
}

/// The results at one α.
pub(super) struct Split {
    pub(super) alpha: usize,
    pub(super) stack: Series,
    pub(super) queue: Series,
    /// The seconds outside the subtrees.
    pub(super) serial: Series,
    /// The seconds in the first subtree of each round, and outside the subtrees.
    pub(super) indivisible: Series,
    pub(super) parallel: Vec<Parallel>,
    /// Some cheap targets on two threads, if the machine has them and the order is the paper's.
    pub(super) two_threads: Vec<(u64, TwoThreads)>,
    pub(super) validation: Validation,
}

/// The seconds at one α and one thread count.
pub(super) struct Parallel {
    pub(super) threads: usize,
    pub(super) simulated: bool,
    pub(super) seconds: Series,
    /// Simulated under [`Rule::Leftmost`] and [`Rule::CancelAll`].
    pub(super) other_rules: [Series; 2],
}

pub(super) struct Experiment<'a> {
    args: &'a Args,
    bench: &'a Bench,
    order: Order,
    findings: BTreeMap<u64, Findings>,
    /// The searches and targets that ran although they are not cheap.
    slow: BTreeSet<(usize, u64)>,
    claims: Claims<u64>,
}

impl<'a> Experiment<'a> {
    pub(super) fn run(
        args: &'a Args,
        bench: &'a Bench,
        trees: &Trees,
        order: Order,
    ) -> Result<Results> {
        let (findings, slow, claims) = (BTreeMap::new(), BTreeSet::new(), Claims::new());
        let mut this = Self { args, bench, order, findings, slow, claims };
        let targets = super::targets(args)?;
        let cheap = CHEAP.map(|seconds| order.allow(args, seconds));
        let trial = |n, allowed| Trial { n, allowed, chains: trees.chains(n, order) };
        this.try_all("all targets", &Vec::from_iter(targets.iter().map(|&n| trial(n, cheap))))?;
        for (search, limits) in SLOW.into_iter().enumerate() {
            let limits = Vec::from_iter(limits.iter().map(|&seconds| order.allow(args, seconds)));
            let costs = this.findings.iter().map(|(&n, each)| (n, each.cost(search)));
            let slow = slow_targets(costs, SLOW_BITS, cheap[search], &limits);
            this.slow.extend(slow.into_iter().map(|n| (search, n)));
        }
        let slow = BTreeSet::from_iter(this.slow.iter().map(|&(_, n)| n)).into_iter().map(|n| {
            let is_slow = |search| this.slow.contains(&(search, n));
            trial(n, std::array::from_fn(|at| if is_slow(at) { f64::INFINITY } else { cheap[at] }))
        });
        this.try_all("slow targets", &Vec::from_iter(slow))?;
        let splits = (0..ALPHAS.len()).map(|index| this.split(index)).collect::<Result<_>>()?;
        Ok(Results { targets, sequential: this.sequential(), splits })
    }

    fn sweep(&self, name: &str, threads: usize) -> Sweep {
        Sweep { threads, ..self.args.sweep(format!("{:?}, {name}", self.order)) }
    }

    fn try_all(&mut self, name: &str, trials: &[Trial]) -> Result<()> {
        let sweep = self.sweep(name, 1);
        for (trial, run) in trials.iter().zip(self.bench.sweep(&sweep, trials, Trial::run)?) {
            let Findings { sequential, splits } = &run.facts;
            let listed = [Claim::exactly(trial.chains.length())];
            let split = splits.iter().flat_map(|split| &split.run).map(|run| run.facts.0);
            for claim in sequential.run.iter().map(|run| run.facts).chain(split).chain(listed) {
                self.claims.add(&sweep.name, &trial.n, claim)?;
            }
            self.findings.insert(trial.n, run.facts);
        }
        Ok(())
    }

    fn sequential(&self) -> Sequential {
        let tried = || self.findings.iter().map(|(&n, findings)| (n, &findings.sequential));
        let estimates = || tried().map(|(n, tried)| (n, tried.estimate));
        let runs = || tried().filter_map(|(n, tried)| Some((n, tried.run.as_ref()?)));
        let finished = || runs().filter(|(_, run)| run.finished);
        let comparisons = finished().map(|(target, run)| {
            let estimated = self.findings[&target].sequential.estimate;
            Comparison { target, estimated, measured: run.facts.work(run.seconds) }
        });
        let validation = Validation::new("Sequential".into(), comparisons);
        let measured: Series = runs().map(|(n, run)| (n, run.time())).collect();
        let seconds = estimates().map(|(n, work)| (n, work.seconds));
        let works = estimates().chain(finished().map(|(n, run)| (n, run.facts.work(run.seconds))));
        Sequential {
            seconds: measured.or_estimates(seconds, validation.accuracy()),
            pops: works.map(|(n, work)| (n, work.pops)).collect(),
            validation,
        }
    }

    fn split(&mut self, index: usize) -> Result<Split> {
        let (alpha, rule) = (ALPHAS[index], Rule::FirstToFinish);
        let tried = || self.findings.iter().map(|(&n, findings)| (n, &findings.splits[index]));
        let traces = Traces {
            estimates: tried().map(|(n, tried)| (n, tried.estimate.clone())).collect(),
            runs: tried().filter_map(|(n, tried)| Some((n, tried.run.clone()?))).collect(),
        };
        let is_slow = |n| self.slow.contains(&(1 + index, n));
        let validation = Validation::new(format!("Replay, α = {alpha}"), traces.compare(rule));
        let finished: Vec<u64> =
            traces.runs.iter().filter(|(_, run)| run.finished).map(|(&n, _)| n).collect();
        let cheap: Vec<u64> = finished.iter().copied().filter(|&n| !is_slow(n)).collect();
        let accuracy = validation.accuracy();
        let mut parallel = Vec::new();
        for threads in THREADS {
            let replay = |rule| traces.seconds(None, accuracy, |trace| trace.time(threads, rule));
            let simulated = threads > hardware::cores();
            let real = (!simulated).then(|| self.real(&finished, alpha, threads)).transpose()?;
            let seconds = traces.seconds(real, accuracy, |trace| trace.time(threads, rule));
            let other_rules = [Rule::Leftmost, Rule::CancelAll].map(replay);
            parallel.push(Parallel { threads, simulated, seconds, other_rules });
        }
        Ok(Split {
            alpha,
            // An estimate lists the real queue too, but its stack is a lower bound.
            stack: traces.sizes(false, |work, _| work.stack as f64),
            queue: traces.sizes(true, |_, trace| trace.queue as f64),
            serial: traces.sizes(true, |_, trace| trace.serial),
            indivisible: traces.seconds(None, accuracy, |trace| Value {
                amount: trace.serial + trace.first,
                exact: trace.is_complete(),
            }),
            parallel,
            two_threads: self.two_threads(&cheap, alpha)?,
            validation,
        })
    }

    /// The seconds on real threads.
    fn real(&mut self, targets: &[u64], alpha: usize, threads: usize) -> Result<Series> {
        let sweep = self.sweep(&format!("α = {alpha}, {threads} threads"), threads);
        let items: Vec<_> = targets.iter().map(|&n| (Engine(self.order), n, alpha)).collect();
        let runs = self.bench.sweep(&sweep, &items, |&(engine, n, alpha), limits| {
            engine.threaded(n, alpha, Stopping::FirstToFinish, limits)
        })?;
        self.claims.add_runs(&sweep.name, targets, &runs)?;
        Ok(targets.iter().zip(runs).map(|(&n, run)| (n, run.time())).collect())
    }

    fn two_threads(&mut self, cheap: &[u64], alpha: usize) -> Result<Vec<(u64, TwoThreads)>> {
        let sweep = self.sweep(&format!("α = {alpha}, replay against 2 threads"), 2);
        let is_wanted = hardware::cores() >= 2 && !self.order.is_sorted();
        let widths = cheap.chunk_by(|&a, &b| bits(a) == bits(b)).filter(|_| is_wanted);
        let targets: Vec<u64> = widths.flat_map(|width| spread(width, ON_TWO_THREADS)).collect();
        let items: Vec<_> = targets.iter().map(|&n| (Engine(self.order), n, alpha)).collect();
        let runs = targets.into_iter().zip(self.bench.sweep(&sweep, &items, TwoThreads::run)?);
        let runs: Vec<_> =
            runs.filter(|(_, run)| run.finished).map(|(n, run)| (n, run.facts)).collect();
        runs.iter().try_for_each(|(n, two)| self.claims.add(&sweep.name, n, two.real.facts))?;
        Ok(runs)
    }
}

/// The replays at one α, by target.
struct Traces {
    estimates: BTreeMap<u64, (Work, Trace)>,
    runs: BTreeMap<u64, Run<(Claim, Trace)>>,
}

impl Traces {
    /// Estimates against runs, on the most threads.
    fn compare(&self, rule: Rule) -> impl Iterator<Item = Comparison> {
        let seconds = move |trace: &Trace| trace.time(THREADS[THREADS.len() - 1], rule).amount;
        self.runs.iter().filter(|(_, run)| run.finished).filter_map(move |(&target, run)| {
            let ((work, replay), (claim, trace)) = (self.estimates.get(&target)?, &run.facts);
            let (estimated, measured) =
                (Work { seconds: seconds(replay), ..*work }, claim.work(seconds(trace)));
            Some(Comparison { target, estimated, measured })
        })
    }

    /// Each target's `time`: from `real` threads or else from its run, and failing that estimated.
    fn seconds(
        &self,
        real: Option<Series>,
        accuracy: Accuracy,
        time: impl Fn(&Trace) -> Value,
    ) -> Series {
        let replayed = || self.runs.iter().map(|(&n, run)| (n, time(&run.facts.1))).collect();
        let estimates = self.estimates.iter().map(|(&n, (_, trace))| (n, time(trace).amount));
        real.unwrap_or_else(replayed).or_estimates(estimates, accuracy)
    }

    /// Each target's `size`, which an estimate gives exactly or as a lower bound.
    fn sizes(&self, is_exact: bool, size: fn(&Work, &Trace) -> f64) -> Series {
        let estimated = self
            .estimates
            .iter()
            .map(|(&n, (work, trace))| (n, Value { amount: size(work, trace), exact: is_exact }));
        let measured = self.runs.iter().map(|(&n, Run { facts: (claim, trace), .. })| {
            (n, Value { amount: size(&claim.work(0.0), trace), exact: claim.lower == claim.upper })
        });
        estimated.chain(measured).collect()
    }
}
