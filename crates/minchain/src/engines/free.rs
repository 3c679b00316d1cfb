//! Chains whose squarings cost nothing.

use minchain_core::{BigUint, Chain, Cost, Given, MAX_TARGET_BITS, Op, Step};
use minchain_powers::{self as powers, free};

use super::given::{self, check_provable, described, hear, only_adds_freely, work_of_proof};
use super::method::{COMMON, Job, Method, Targets, Work};
use crate::request::options::{Key, Keys};
use crate::request::sizes::MOST_BITS;
use crate::search::best_known::Ties;
use crate::search::problem::Problem;
use crate::{Error, Request};

/// One target of up to so many bits is proved without being asked to.
const PROVED_BITS: u64 = 16;
/// The other engines are asked for chains as if a multiplication cost so many squarings.
const STAND_IN_COST: u64 = 64;

pub(super) const ONE: Method = Method {
    takes: COMMON.and(&[Key::Modulo, Key::MaxTemporaries, Key::Given]),
    needs: Keys::of(&[Key::FreeSquarings]),
    most_bits: MAX_TARGET_BITS,
    ties: Ties::FewerSquarings,
    least_depth: Some(least_depth),
    proves: |request, _| can_prove(request).then_some(PROVED_BITS),
    guess: Some(guess),
    prove: Some(prove),
    linger: Some(|job| search(&mut job.on(&job.run.side()), powers::Work::Proof)),
    flatten: Some(flatten),
    ..given::ONE
};

pub(super) const SEVERAL: Method = Method {
    targets: Targets::Several,
    proves: |request, _| can_prove(request).then_some(0),
    ..ONE
};

fn can_prove(request: &Request) -> bool {
    let suits = |modulus: &BigUint| match modulus.bits() {
        bits if bits == modulus.count_ones() => bits <= 62,
        _ => *modulus <= BigUint::from(1u32 << 16),
    };
    only_adds_freely(request) && request.settings.modulo.as_ref().is_none_or(suits)
}

fn least_depth(problem: &Problem) -> usize {
    given::least_depth(problem, free::least_depth(&described(problem, None)).ok())
}

/// Goes on from the best chains so far, with and without the depth limit.
fn search(job: &mut Job, work: powers::Work) -> Result<(), Error> {
    let mut helps: Vec<_> = job.best.chain(None).into_iter().chain(job.chain()).cloned().collect();
    helps.dedup();
    let problem = described(job.problem, job.depth).with_work(work);
    hear(job, free::search(&problem, &helps, job.limits()).map_err(Error::of_engine)?);
    Ok(())
}

fn guess(job: &mut Job, work: Work) -> Result<(), Error> {
    let (settings, bits) = (&job.request().settings, job.problem.largest_exponent().bits());
    // A quick guess that meets the bound is the answer, so a small one has its squarings lowered too.
    let is_quick = work == Work::Quick && bits > PROVED_BITS;
    let level = settings.effort.unwrap_or(5);
    let level =
        if job.depth.is_some() && bits > PROVED_BITS { level.saturating_sub(2) } else { level };
    let counted = if is_quick { powers::Work::None } else { powers::Work::Level(level) };
    let side = job.run.side();
    search(&mut job.on(&side), counted)?;
    if settings.max_temporaries.is_some() && job.chain().is_none() {
        offer_binary(job)?;
    }
    // The other engines know of temporaries, and of the trunks that large targets share.
    let has_help = settings.max_temporaries.is_some() || job.problem.targets.len() > 1 && bits > 64;
    if has_help
        && work == Work::Standard
        && job.depth.is_none()
        && bits <= MOST_BITS
        && job.is_open()
    {
        let request = job.request().clone().with(|it| {
            (it.mul_cost, it.square_cost) = (Some(Cost::from(STAND_IN_COST)), Some(Cost::from(1)));
            (it.modulo, it.start, it.given) = (None, None, Vec::new());
        });
        let mut targets: Vec<_> =
            job.problem.targets.iter().map(|it| job.request().least_exponent(it)).collect();
        targets.sort_unstable();
        targets.dedup();
        let found = job.ask(&request, &targets)?;
        found.chain(None).into_iter().for_each(|chain| job.best.offer(chain.clone()));
    }
    Ok(())
}

/// The binary method for a lone target, which needs one temporary.
fn offer_binary(job: &mut Job) -> Result<(), Error> {
    let [target] = &job.problem.targets[..] else { return Ok(()) };
    let (target, given): (_, &[Given]) =
        (job.request().least_exponent(target), &job.request().settings.given);
    let (mut steps, mut last) = (Vec::new(), 0);
    for bit in (0..target.bits() - 1).rev() {
        for is_squaring in [true, false].into_iter().take(1 + usize::from(target.bit(bit))) {
            steps.push(Step::new(Op::Add, last, if is_squaring { last } else { 0 }));
            last = given.len() + steps.len();
        }
    }
    job.best.offer(Chain::from_steps_given(given.to_vec(), steps)?);
    Ok(())
}

fn prove(job: &mut Job) -> Result<(), Error> {
    search(job, work_of_proof(job))?;
    check_provable(job, free::can_prove(&described(job.problem, job.depth)))
}

/// Horner's rule is deep, and a tree takes no more multiplications. So where depth matters, this
/// offers the shallowest rearrangement of the best chain that costs no more.
fn flatten(job: &mut Job) -> Result<(), Error> {
    let is_wanted = job.depth.is_none() && job.request().settings.max_depth.is_some();
    let Some(best) = job.chain().filter(|_| is_wanted).cloned() else { return Ok(()) };
    let (limits, helps) = (job.run.side().limits, [best]);
    for depth in (least_depth(job.problem)..helps[0].mul_depth()).take_while(|_| !job.run.is_over())
    {
        let problem = described(job.problem, Some(depth)).with_work(powers::Work::None);
        let found = free::search(&problem, &helps, &limits).map_err(Error::of_engine)?.chain;
        if let Some(chain) = found.filter(|it| it.multiplications() <= helps[0].multiplications()) {
            job.best.offer(chain);
            break;
        }
    }
    Ok(())
}
