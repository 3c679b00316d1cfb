//! Chains from known powers, and what they share with those whose squarings are free.

use minchain_core::{Chain, Op, Ops, Stop};
use minchain_powers::{self as powers, Answer, LeastDepth, given};

use super::method::{COMMON, Job, Method, Targets, Work};
use crate::request::options::{Key, Keys};
use crate::search::problem::Problem;
use crate::{Engine, Error, MaxDepth, Request, Setting};

/// One target of up to so many bits is proved without being asked to.
const PROVED_BITS: u64 = 12;
/// The exact search takes a modulus of at most so many bits.
const MODULUS_BITS: u64 = 40;

pub(super) const ONE: Method = Method {
    names: &[Engine::Auto],
    kinds: &[Ops::Add, Ops::AddSub],
    takes: COMMON.and(&[Key::Modulo, Key::MaxTemporaries]),
    needs: Keys::of(&[Key::Given]),
    has_rounds: true,
    is_alone: true,
    least_depth: Some(|problem| {
        least_depth(problem, given::least_depth(&described(problem, None)).ok())
    }),
    proves: |request, _| can_prove(request).then_some(PROVED_BITS),
    guess: Some(guess),
    prove: Some(prove),
    linger: Some(linger),
    ..Method::NONE
};

pub(super) const SEVERAL: Method = Method {
    targets: Targets::Several,
    proves: |request, _| can_prove(request).then_some(0),
    ..ONE
};

fn can_prove(request: &Request) -> bool {
    let modulus = request.settings.modulo.as_ref();
    only_adds_freely(request) && modulus.is_none_or(|modulus| modulus.bits() <= MODULUS_BITS)
}

/// Whether the request has neither subtraction nor a limit on temporaries, which no proof takes.
pub(super) fn only_adds_freely(request: &Request) -> bool {
    !request.kind().allows(Op::Sub) && request.settings.max_temporaries.is_none()
}

/// `problem` within `depth`, at the request's effort.
pub(super) fn described(problem: &Problem, depth: Option<usize>) -> powers::Problem {
    let settings = &problem.request.settings;
    powers::Problem::new(problem.targets.iter().cloned())
        .with_given(&settings.given)
        .with_modulus(settings.modulo.clone())
        .with_ops(problem.request.kind())
        .with_costs(problem.costs)
        .with_max_depth(depth)
        .with_work(powers::Work::Level(settings.effort.unwrap_or(5)))
}

/// Where the least depth is not known, a tighter limit than the searches are sure to meet is tried,
/// since nothing shows it to be impossible.
pub(super) fn least_depth(problem: &Problem, known: Option<LeastDepth>) -> usize {
    known.map_or(0, |known| match problem.request.settings.max_depth {
        Some(MaxDepth::Steps(limit)) if known.bound < known.attained => limit.min(known.attained),
        _ => known.attained,
    })
}

/// The work of a proof: all that it takes if it was asked for, and otherwise a counted amount.
pub(super) fn work_of_proof(job: &Job) -> powers::Work {
    let settings = &job.request().settings;
    if settings.exact {
        powers::Work::Proof
    } else {
        powers::Work::Level(settings.effort.unwrap_or(5).max(5))
    }
}

/// Takes the chain and the bound of a search within the job's depth limit.
pub(super) fn hear(job: &mut Job, answer: Answer) {
    if answer.stop == Stop::Interrupted {
        job.run.note_interruption();
    }
    job.best.bound(job.depth, answer.lower_weight);
    answer.chain.into_iter().for_each(|chain| job.best.offer(chain));
}

/// Refuses `exact` where only the targets put a proof out of reach.
pub(super) fn check_provable(job: &Job, can_prove: bool) -> Result<(), Error> {
    if can_prove || !job.request().settings.exact || !job.is_open() {
        return Ok(());
    }
    let reason = "the targets or the given powers are too large or too many for a proof".into();
    Err(Error::Unsupported { setting: Setting::Exact, reason })
}

/// The best chain so far, and that of the request without its powers.
fn helps(job: &Job, work: Work) -> Result<Vec<Chain>, Error> {
    let request = job.request().clone().with(|settings| {
        settings.given.clear();
        settings.start.take_if(|start| start.inputs() > 1);
    });
    let (plain, side) = (Problem::side(&request, &job.problem.targets)?, job.run.side());
    let is_deep_enough = minchain_heuristic::least_depth(&plain.largest_exponent());
    let depth = job.depth.filter(|&depth| depth >= is_deep_enough);
    let found = match work {
        Work::Quick => job.asker.sketch(&plain, depth, &side)?,
        Work::Standard => job.asker.ask(&plain, depth, &side)?,
    };
    Ok(job.chain().into_iter().chain(found.chain(depth)).cloned().collect())
}

fn search(job: &mut Job, helps: &[Chain], work: powers::Work) -> Result<(), Error> {
    let problem = described(job.problem, job.depth).with_work(work);
    hear(job, given::search(&problem, helps, job.limits()).map_err(Error::of_engine)?);
    Ok(())
}

fn guess(job: &mut Job, work: Work) -> Result<(), Error> {
    // The powers alone may settle it, and then the plain search is spared.
    search(job, &[], powers::Work::None)?;
    if job.best.is_settled(job.depth) {
        return Ok(());
    }
    // There are many depth limits, and they share the work of about one search.
    let level = job.request().settings.effort.unwrap_or(5);
    let level = if job.depth.is_some() { level.saturating_sub(2) } else { level };
    let counted = if work == Work::Quick { powers::Work::None } else { powers::Work::Level(level) };
    let (helps, side) = (helps(job, work)?, job.run.side());
    search(&mut job.on(&side), &helps, counted)
}

fn prove(job: &mut Job) -> Result<(), Error> {
    let is_small = job.problem.largest_exponent().bits() <= PROVED_BITS;
    let helps =
        if is_small { Vec::from_iter(job.chain().cloned()) } else { helps(job, Work::Quick)? };
    search(job, &helps, work_of_proof(job))?;
    check_provable(job, given::can_prove(&described(job.problem, job.depth)))
}

/// Time that is left goes to a proof where one is possible.
fn linger(job: &mut Job) -> Result<(), Error> {
    let (helps, side) = (Vec::from_iter(job.chain().cloned()), job.run.side());
    search(&mut job.on(&side), &helps, powers::Work::Proof)
}
