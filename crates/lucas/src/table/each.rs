//! A list of independent jobs, as a tree.

use std::marker::PhantomData;
use std::ops::Range;

use minchain_core::Limits;
use minchain_core::round::tree::{self, Flow, Plan, Searched, Tree, Visit};
use serde::Serialize;
use serde::de::DeserializeOwned;

const MOST_UNITS: usize = 1 << 16;

/// Runs `job` for each index below `count`, as the round `name`.
pub(super) fn run<F: Serialize + DeserializeOwned>(
    name: String,
    count: usize,
    limits: &Limits,
    job: impl Fn(usize, &mut Visit<F>) -> Flow + Sync,
) -> Searched<F> {
    let each = Each { name, count, job, findings: PhantomData };
    tree::run(&each, Plan::new(count.min(MOST_UNITS)), limits)
}

struct Each<F, J> {
    name: String,
    count: usize,
    job: J,
    findings: PhantomData<fn() -> F>,
}

impl<F, J> Tree for Each<F, J>
where
    F: Serialize + DeserializeOwned,
    J: Fn(usize, &mut Visit<F>) -> Flow + Sync,
{
    type Node = Range<usize>;
    type Finding = F;

    fn name(&self) -> String {
        self.name.clone()
    }

    fn root(&self) -> Range<usize> {
        0..self.count
    }

    fn split(&self, jobs: &Range<usize>) -> Option<Vec<Range<usize>>> {
        let middle = jobs.start.midpoint(jobs.end);
        (middle > jobs.start).then(|| vec![jobs.start..middle, middle..jobs.end])
    }

    fn search(&self, jobs: &Range<usize>, visit: &mut Visit<F>) -> Flow {
        jobs.clone().try_for_each(|index| (self.job)(index, visit))
    }
}
