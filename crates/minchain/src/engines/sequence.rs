//! Local search and branch and bound in turns, for addition chains through several targets.

use minchain_core::Ops;
use minchain_sequence::{Effort, Options};

use super::method::{COMMON, Job, Method, Targets, Work};
use crate::request::options::{Key, Keys};
use crate::{Engine, Error};

pub(super) const SETS: Method =
    Method { names: &[Engine::Auto], takes: COMMON, targets: Targets::Several, ..NAMED };

pub(super) const NAMED: Method = Method {
    names: &[Engine::Search],
    takes: Keys::of(&[Key::MulCost, Key::SquareCost, Key::MaxDepth, Key::Seed, Key::Effort]),
    targets: Targets::Any,
    has_rounds: true,
    proves: |_, _| Some(0),
    guess: Some(|job, work| match work {
        Work::Quick => search(job, Effort::Quick),
        // A chain that grew from a trunk is beyond this search.
        Work::Standard if is_outgrown(job) => search(job, Effort::Quick),
        Work::Standard => search(job, Effort::Standard),
    }),
    prove: Some(prove),
    linger: Some(|job| search(job, Effort::Anytime)),
    flatten: Some(flatten),
    ..Method::NONE
};

fn is_outgrown(job: &Job) -> bool {
    job.request().engine_name() == Engine::Auto
        && job.depth.is_none()
        && job.chain().is_some()
        && super::trunk::leads(job.problem)
}

pub(super) fn prove(job: &mut Job) -> Result<(), Error> {
    search(job, Effort::Exact)
}

/// Goes on from the best chain so far.
fn search(job: &mut Job, effort: Effort) -> Result<(), Error> {
    let settings = &job.request().settings;
    let options = Options::new()
        .costs(job.problem.costs)
        .max_depth(job.depth)
        .seed(settings.seed.unwrap_or(0))
        .effort(effort)
        .min_length(job.best.min_length());
    let options = settings.effort.into_iter().fold(options, Options::level);
    let options = job.chain().cloned().into_iter().fold(options, Options::known);
    job.hear(&minchain_sequence::solve(&job.problem.targets, &options, job.limits())?);
    Ok(())
}

pub(super) fn flatten(job: &mut Job) -> Result<(), Error> {
    let (targets, costs) = (&job.problem.targets, job.problem.costs);
    let may_gain = job.request().kind() == Ops::Add && !job.run.is_over();
    let least = minchain_sequence::least_depth(targets);
    if let Some(best) = job.chain().filter(|best| may_gain && best.depth() > least) {
        job.best.offer(minchain_sequence::flatten(best, targets, costs, &job.run.side().limits)?);
    }
    Ok(())
}
