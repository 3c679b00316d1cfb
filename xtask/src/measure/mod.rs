//! Timed runs over many targets: capped, and resumable.

mod cache;
pub(crate) mod queue;
mod summary;
pub(crate) mod trace;

use std::fmt::Debug;
use std::path::Path;
use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use minchain_core::Limits;
use rayon::ThreadPoolBuilder;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::report::{figure, hardware};
pub(crate) use cache::Reuse;
use cache::{Cache, Origin};
pub(crate) use summary::{Accuracy, Basis, Quantity, Series, Value};

/// One series of runs.
#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    /// Names the series in progress messages, and tells its job from the others in the cache.
    pub(crate) name: String,
    /// The seconds after which a run is cut off.
    pub(crate) cap: Option<f64>,
    /// The threads of each run. As many runs go side by side as there are cores for.
    pub(crate) threads: usize,
}

/// Works on one item, and says whether it finished and what it found.
///
/// It is a function and no closure, so all that it depends on is in the item, and thus in the key
/// under which its result is stored.
pub(crate) type Job<I, T> = fn(&I, &Limits) -> Result<(bool, T)>;

/// What one timed run found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run<T> {
    pub(crate) seconds: f64,
    /// False if the cap cut it off.
    pub(crate) finished: bool,
    pub(crate) facts: T,
    cap: Option<f64>,
}

impl<T> Run<T> {
    /// Times `work`, which says whether it finished and what it found.
    pub(crate) fn of(work: impl FnOnce() -> Result<(bool, T)>) -> Result<Self> {
        let start = Instant::now();
        let (finished, facts) = work()?;
        Ok(Self { seconds: start.elapsed().as_secs_f64(), finished, facts, cap: None })
    }

    pub(crate) fn time(&self) -> Value {
        Value { amount: self.seconds, exact: self.finished }
    }

    /// Whether running again under `cap` could tell no more.
    fn serves(&self, cap: Option<f64>) -> bool {
        self.finished || self.cap.unwrap_or(f64::INFINITY) >= cap.unwrap_or(f64::INFINITY)
    }
}

/// Takes measurements, and keeps each on disk as soon as it is made.
pub(crate) struct Bench {
    cache: Cache,
    may_measure: bool,
}

impl Bench {
    /// A bench that keeps its measurements in `directory`.
    pub(crate) fn open(directory: &Path, name: &str, reuse: Reuse) -> Result<Self> {
        let cache = Cache::open(directory, name, &Origin::here()?, reuse)?;
        Ok(Self { cache, may_measure: reuse != Reuse::Only })
    }

    /// Times `job` on each of `items`. The runs start, and come back, in their order.
    pub(crate) fn sweep<I, T>(
        &self,
        sweep: &Sweep,
        items: &[I],
        job: Job<I, T>,
    ) -> Result<Vec<Run<T>>>
    where
        I: Debug + Sync,
        T: Serialize + DeserializeOwned + Send,
    {
        let key = |item: &I| {
            cache::digest(format!("{} on {}: {item:?}", sweep.name, sweep.threads).as_bytes())
        };
        let stored =
            |item| self.cache.get::<Run<T>>(&key(item)).filter(|run| run.serves(sweep.cap));
        let runs: Vec<_> = items.iter().map(stored).collect();
        let waiting: Vec<_> = (0..items.len()).rev().filter(|&at| runs[at].is_none()).collect();
        if waiting.is_empty() {
            return Ok(runs.into_iter().flatten().collect());
        }
        ensure!(
            self.may_measure,
            "{} lacks {} runs of \"{}\" at these options",
            self.cache.path.display(),
            waiting.len(),
            sweep.name
        );
        let state = Mutex::new(State { waiting, runs, reported: Instant::now() });
        let lock = || state.lock().expect("no worker panics while it holds the lock");
        let take = || lock().waiting.pop();
        let work = || -> Result<()> {
            let pool = ThreadPoolBuilder::new().num_threads(sweep.threads).build()?;
            while let Some(index) = take() {
                let item = &items[index];
                let run = pool.install(|| time(sweep.cap, |limits| job(item, limits)));
                let run =
                    run.with_context(|| format!("{}: {:.100}", sweep.name, format!("{item:?}")))?;
                self.cache.put(&key(item), &run)?;
                let mut state = lock();
                state.runs[index] = Some(run);
                if state.reported.elapsed() > Duration::from_secs(10) {
                    state.report(&sweep.name);
                }
            }
            Ok(())
        };
        thread::scope(|scope| {
            let worker = || work().inspect_err(|_| lock().waiting.clear());
            let count = (hardware::cores() / sweep.threads).max(1);
            let workers: Vec<_> = (0..count).map(|_| scope.spawn(worker)).collect();
            workers.into_iter().try_for_each(|worker| worker.join().expect("a worker panicked"))
        })?;
        let mut state = lock();
        state.report(&sweep.name);
        Ok(state.runs.drain(..).flatten().collect())
    }

    /// The results of `job`, which is not cut off, on each of `items`.
    pub(crate) fn compute<I, T>(
        &self,
        name: &str,
        threads: usize,
        items: &[I],
        job: fn(&I) -> Result<T>,
    ) -> Result<Vec<T>>
    where
        I: Debug + Sync,
        T: Serialize + DeserializeOwned + Send,
    {
        let tasks: Vec<_> = items.iter().map(|item| Task { item, job }).collect();
        let sweep = Sweep { name: name.into(), cap: None, threads };
        let runs = self.sweep(&sweep, &tasks, |task, _| Ok((true, (task.job)(task.item)?)))?;
        Ok(runs.into_iter().map(|run| run.facts).collect())
    }

    /// The result of `job` on one item, for which it has all the cores.
    pub(crate) fn once<I, T>(&self, name: &str, item: I, job: fn(&I) -> Result<T>) -> Result<T>
    where
        I: Debug + Sync,
        T: Serialize + DeserializeOwned + Send,
    {
        Ok(self.compute(name, hardware::cores(), &[item], job)?.remove(0))
    }
}

/// An item with the function for it. It prints as the item, since the function's address varies.
struct Task<'a, I, T> {
    item: &'a I,
    job: fn(&I) -> Result<T>,
}

impl<I: Debug, T> Debug for Task<'_, I, T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.item.fmt(f)
    }
}

/// How far a sweep has come, by indices into its items.
struct State<T> {
    waiting: Vec<usize>,
    runs: Vec<Option<Run<T>>>,
    reported: Instant,
}

impl<T> State<T> {
    fn report(&mut self, name: &str) {
        let done = || self.runs.iter().flatten();
        let (total, spent) = (self.runs.len(), figure(done().map(|run| run.seconds).sum()));
        let cut_off = match done().filter(|run| !run.finished).count() {
            0 => String::new(),
            count => format!(", {count} cut off"),
        };
        eprintln!("{name}: {} of {total}{cut_off}, {spent} s", done().count());
        self.reported = Instant::now();
    }
}

fn time<T>(cap: Option<f64>, job: impl FnOnce(&Limits) -> Result<(bool, T)>) -> Result<Run<T>> {
    let limit = cap.and_then(|cap| Duration::try_from_secs_f64(cap).ok()).unwrap_or(Duration::MAX);
    Ok(Run { cap, ..Run::of(|| job(&Limits::default().with_time_limit(limit)))? })
}

/// At most `count` of `items`, evenly spread over them.
pub(crate) fn spread<I: Clone>(items: &[I], count: usize) -> Vec<I> {
    let count = count.min(items.len());
    (0..count).map(|place| items[(2 * place + 1) * items.len() / (2 * count)].clone()).collect()
}

#[cfg(test)]
mod tests;
