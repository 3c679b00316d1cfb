//! Lucas chains, and their continued-fraction kind.

use std::ops::RangeInclusive;
use std::rc::Rc;

use minchain_core::{BigUint, LengthTable, Limits, Ops, Scope, Solution, Stop};
use minchain_lucas::{self as lucas, Options, Proof, TableOptions};

use super::method::{COMMON, Job, Method, Targets, Work};
use crate::request::options::{Key, Keys};
use crate::search::best_known::Ties;
use crate::{Bounds, Engine, Error, Request};

pub(super) const ONE: Method = Method {
    names: &[Engine::Auto],
    targets: Targets::One,
    has_rounds: true,
    proves: |_, has_depth| {
        Some(if has_depth { lucas::PROVED_SEQUENCE_BITS } else { lucas::PROVED_BITS })
    },
    prove: Some(prove),
    table: Some(table),
    bounds: Some(bounds),
    ..HEURISTIC
};

pub(super) const SEVERAL: Method = Method {
    targets: Targets::Several,
    proves: |_, _| Some(lucas::PROVED_SEQUENCE_BITS),
    table: None,
    bounds: None,
    ..ONE
};

pub(super) const CONTINUED_FRACTION: Method = Method {
    takes: Keys::of(&[Key::MulCost, Key::SquareCost, Key::Seed, Key::Effort]),
    needs: Keys::of(&[Key::ContinuedFraction]),
    scope: Scope::ContinuedFraction,
    bounds: None,
    ..ONE
};

pub(super) const HEURISTIC: Method = Method {
    names: &[Engine::Heuristic],
    kinds: &[Ops::Lucas],
    takes: COMMON,
    targets: Targets::Any,
    most_bits: lucas::MAX_BITS,
    ties: Ties::MoreSquarings,
    is_alone: true,
    guess: Some(guess),
    ..Method::NONE
};

/// The solution within `depth`. A schedule asks for many limits, so each search runs only once.
fn solve(job: &Job, depth: Option<usize>, proof: Proof) -> Result<Rc<Solution>, Error> {
    job.run.once((Rc::as_ptr(job.problem), depth, proof), || {
        let settings = &job.request().settings;
        let options = Options::default().with_costs(job.problem.costs).with_max_depth(depth);
        let options = options.with_continued_fraction(settings.continued_fraction);
        let options = settings.effort.into_iter().fold(options, Options::with_effort);
        let solution =
            lucas::sequence(&job.problem.targets, &options.with_proof(proof), job.limits());
        solution.inspect(|solution| job.run.note(solution)).map_err(Error::of_engine)
    })
}

fn hear(job: &mut Job, depth: Option<usize>, solution: &Solution) {
    job.best.offer(solution.chain().clone());
    job.best.bound(depth, solution.lower_weight());
}

/// The chains that the crate weighs do not depend on the limit. So one limit's chain serves all
/// down to its own depth, and only then is the next one sought.
fn guess(job: &mut Job, work: Work) -> Result<(), Error> {
    // A small sequence's proof is a stage of its own.
    let tries_proof = work == Work::Standard
        && job.request().engine_name() == Engine::Auto
        && job.target().bits() > lucas::PROVED_SEQUENCE_BITS;
    let proof = if tries_proof { Proof::IfSmall } else { Proof::None };
    let mut depth = None;
    loop {
        let solution = solve(job, depth, proof)?;
        hear(job, depth, &solution);
        match solution.chain().depth() {
            found if job.depth.is_some_and(|limit| found > limit) => depth = Some(found - 1),
            _ => return Ok(()),
        }
    }
}

fn prove(job: &mut Job) -> Result<(), Error> {
    let settings = &job.request().settings;
    let solution =
        solve(job, job.depth, if settings.exact { Proof::Always } else { Proof::IfSmall })?;
    hear(job, job.depth, &solution);
    let (most, what) = match job.depth.is_some() || job.problem.targets.len() > 1 {
        true => (lucas::PROVABLE_SEQUENCE_BITS, "several targets, or a limit on depth,"),
        false => (lucas::PROVABLE_BITS, "a target"),
    };
    if settings.exact && solution.stop() == Stop::Effort && job.target().bits() > most {
        let reason = format!("among Lucas chains, {what} can be proved only below 2^{most}");
        return Err(Error::Unsupported { setting: settings.setting(Key::Exact), reason });
    }
    Ok(())
}

fn table(
    request: &Request,
    range: RangeInclusive<u64>,
    limits: &Limits,
) -> Result<LengthTable, Error> {
    let options = TableOptions::default().with_primes(request.settings.primes);
    let options = options.with_continued_fraction(request.settings.continued_fraction);
    lucas::table(range, options, limits).map_err(Error::of_engine)
}

fn bounds(_: &Request, target: &BigUint) -> Result<Bounds, Error> {
    let options = Options::default().with_proof(Proof::None).with_effort(1);
    let quick = lucas::find(target, &options, &Limits::default()).map_err(Error::of_engine)?;
    Ok(Bounds {
        lower_bounds: vec![("fibonacci", quick.lower_weight())],
        upper_bounds: vec![("euclid", quick.chain().length() as u64)],
    })
}
