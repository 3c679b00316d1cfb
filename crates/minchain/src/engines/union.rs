//! A chain through several targets, merged from the chains that each would get alone.
//!
//! It wins where runs and windows matter more than the steps that the targets could share. It is also
//! how a sequence gets subtraction, a modulus and a limit on temporaries.

use std::collections::HashSet;
use std::slice;

use minchain_core::{BigUint, Chain, ChainBuilder, Element, Op, Ops};

use super::method::{COMMON, Job, Method, Targets, Work};
use crate::request::options::Key;
use crate::request::sizes;
use crate::search::merge::{Aim, merge};
use crate::search::problem::Problem;
use crate::{Engine, Error, Request};

/// After so many targets, a union is given up if it is on course to weigh so many times too much.
const TRIALS: [(usize, u128); 2] = [(3, 3), (16, 2)];

pub(super) const UNION: Method = Method {
    names: &[Engine::Auto],
    kinds: &[Ops::Add, Ops::AddSub],
    takes: COMMON.and(&[Key::Modulo, Key::MaxTemporaries]),
    targets: Targets::Several,
    guess: Some(binary),
    ..FOR_SEARCH
};

/// The engine `search` knows nothing of runs, so it gets this help with wide targets.
pub(super) const FOR_SEARCH: Method = Method {
    names: &[Engine::Search],
    takes: super::sequence::NAMED.takes,
    targets: Targets::Any,
    combine: Some(|job| combine(job).map(drop)),
    combine_at_each_depth: Some(combine_at_each_depth),
    ..Method::NONE
};

/// The request for one target's own chain.
fn own_request(job: &Job) -> Request {
    job.request().clone().with(|settings| (settings.engine, settings.start) = (None, None))
}

/// Offers the unions within the job's depth limit, and says for how many targets it asked.
fn combine(job: &mut Job) -> Result<usize, Error> {
    let (targets, settings) = (&job.problem.targets, &job.request().settings);
    if targets.len() == 1 && job.target().bits() <= sizes::PROVED_BITS {
        return Ok(0);
    }
    if job.request().kind().allows(Op::Sub) {
        // It is heard later in any case, and is the rival that tells whether a union can win.
        let added = job.ask(&job.problem.without_subtraction(), targets)?;
        job.best.take_chains(&added);
    }
    let mut rival = job.asker.sketch(job.problem, job.depth, &job.run.side())?;
    rival.take_chains(job.best);
    if rival.is_settled(job.depth) {
        job.best.absorb(&rival);
        return Ok(0);
    }
    // While one target is made, the results for the others take up temporaries too.
    let mut limits = [0, 1, targets.len() - 1]
        .map(|others| settings.max_temporaries.map(|most| most.saturating_sub(others).max(1)))
        .to_vec();
    limits.dedup();
    let mut asked = 0;
    for most in limits {
        let request = own_request(job).with(|settings| settings.max_temporaries = most);
        asked = asked.max(offer(job, &request, rival.weight(job.depth))?);
    }
    Ok(asked)
}

/// Offers the union of the chains that `request` gets, unless it would weigh `rival` or more.
fn offer(job: &mut Job, request: &Request, rival: Option<u64>) -> Result<usize, Error> {
    let (targets, costs) = (&job.problem.targets, job.problem.costs);
    let rival = u128::from(rival.unwrap_or(u64::MAX));
    let cheaper_step = u128::from(costs.mul_weight().min(costs.square_weight()));
    let all_bits: u128 = targets.iter().map(|target| u128::from(target.bits())).sum();
    let certain = targets.iter().filter(|_| request.settings.modulo.is_none()).cloned();
    let mut values: HashSet<BigUint> = certain.chain([1u8.into()]).collect();
    let (first_values, mut bits, mut chains) = (values.len(), 0, Vec::new());
    // Beside a trunk, only sparse targets have a union that may win, and quick searches serve those.
    let is_quick = job.depth.is_none() && job.chain().is_some() && super::trunk::leads(job.problem);
    for (index, target) in targets.iter().rev().enumerate() {
        // The union only grows, and each of its values but 1 takes a step.
        let has_lost = (values.len() as u128 - 1) * cheaper_step >= rival;
        let growth = (values.len() - first_values) as u128 * cheaper_step;
        let is_hopeless = (TRIALS.iter())
            .any(|&(tried, times)| index >= tried && growth * all_bits > times * rival * bits);
        if has_lost || is_hopeless || job.run.is_over() {
            return Ok(index);
        }
        let own = match is_quick {
            true => {
                let own = Problem::side(request, slice::from_ref(target))?;
                job.asker.sketch(&own, None, &job.run.side())?
            }
            false => job.ask(request, slice::from_ref(target))?,
        };
        // A chain through all the targets holds a chain for each, and no bound counts temporaries.
        job.best.bound(job.depth, own.lower(job.depth));
        job.best.bound_length(own.min_length());
        let Some(chain) = own.chain(job.depth) else { return Ok(index + 1) };
        values.extend(chain.values().iter().cloned());
        chains.push(chain.clone());
        bits += u128::from(target.bits());
    }
    let ends: Vec<_> = chains.iter().map(|chain| chain.target().clone()).collect();
    for aim in [Aim::Shallow, Aim::Cheap(costs)] {
        job.best.offer(merge(&chains, &ends, aim)?);
    }
    Ok(targets.len())
}

/// Goes on from the job's depth limit until no own chain that was asked for changes any more.
fn combine_at_each_depth(job: &mut Job) -> Result<(), Error> {
    let (request, mut most_asked) = (own_request(job), 0);
    for depth in job.depth.unwrap_or(0).. {
        job.depth = Some(depth);
        most_asked = most_asked.max(combine(job)?);
        let mut last_depth = 0;
        for target in job.problem.targets.iter().rev().take(most_asked) {
            let own = Problem::side(&request, slice::from_ref(target))?;
            last_depth = job.asker.last_depth(&own, job.run)?.max(last_depth);
        }
        if depth >= last_depth || job.run.is_over() {
            break;
        }
    }
    Ok(())
}

/// The binary method, where the search for sequences does not take part. From the top bit it needs
/// no temporary but the results, and from the low end it has the least depth and needs one more.
fn binary(job: &mut Job, _: Work) -> Result<(), Error> {
    let settings = &job.request().settings;
    let is_plain = job.request().kind() == Ops::Add && settings.max_temporaries.is_none();
    if is_plain || settings.modulo.is_some() {
        return Ok(());
    }
    let (mut from_top, mut from_low_end) = (ChainBuilder::new(), ChainBuilder::new());
    let mut powers = vec![Element::ONE];
    for index in 1..job.target().bits() as usize {
        powers.push(from_low_end.shift(powers[index - 1], 1));
    }
    let (mut top_ends, mut low_ends) = (Vec::new(), Vec::new());
    for target in job.problem.targets.iter() {
        top_ends.push((0..target.bits() - 1).rev().fold(Element::ONE, |head, bit| {
            let doubled = from_top.shift(head, 1);
            if target.bit(bit) { from_top.add(doubled, Element::ONE) } else { doubled }
        }));
        let ones = (0..target.bits()).filter(|&bit| target.bit(bit));
        let terms = ones.map(|bit| powers[bit as usize]);
        low_ends.extend(terms.reduce(|sum, power| from_low_end.add(sum, power)));
    }
    let chains: [Chain; 2] = [from_top.into_chain(&top_ends)?, from_low_end.into_chain(&low_ends)?];
    chains.into_iter().for_each(|chain| job.best.offer(chain));
    Ok(())
}
