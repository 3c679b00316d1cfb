//! Drops elements from a chain through several targets, where differences can do without them.
//!
//! The search for sequences only adds, and a union shares only equal values. So neither sees that
//! 63 = 32 + 31 once 31 = 32 − 1 is there.

use std::collections::HashSet;

use minchain_core::{BigUint, Chain, ChainBuilder, Element, Ops};

use super::method::{COMMON, Job, Method, Targets};
use crate::request::options::Key;
use crate::{Engine, Error};

/// Its work grows with the cube of the steps.
const MOST_STEPS: usize = 100;

pub(super) const THINNING: Method = Method {
    names: &[Engine::Auto],
    kinds: &[Ops::AddSub],
    takes: COMMON.and(&[Key::MaxTemporaries]),
    targets: Targets::Several,
    improve: Some(thin),
    ..Method::NONE
};

fn thin(job: &mut Job) -> Result<(), Error> {
    let (targets, costs) = (&job.problem.targets, job.problem.costs);
    while let Some(chain) = job.chain().filter(|chain| chain.length() <= MOST_STEPS).cloned() {
        for dropped in chain.values()[1..].iter().filter(|value| !targets.contains(value)) {
            let kept = chain.values().iter().filter(|&value| value != dropped).collect();
            if let Some(thinner) = remade(&kept, targets).filter(|_| !job.run.is_over()) {
                job.best.offer(thinner);
            }
        }
        if job.best.weight(job.depth) == Some(costs.weight(&chain)) {
            break;
        }
    }
    Ok(())
}

/// A chain for `targets` that holds only `values`, each at its least depth, if there is one.
fn remade(values: &HashSet<&BigUint>, targets: &[BigUint]) -> Option<Chain> {
    let (mut builder, mut made) = (ChainBuilder::new(), vec![Element::ONE]);
    // Each element meets those before it, and so they are made in order of depth.
    for newest in 0.. {
        let Some(&a) = made.get(newest) else { break };
        for index in (0..=newest).rev() {
            let (b, is_wanted) = (made[index], |value: &BigUint| values.contains(value));
            let (high, low) = if builder.value(a) < builder.value(b) { (b, a) } else { (a, b) };
            let sum = builder.value(high) + builder.value(low);
            let difference = builder.value(high) - builder.value(low);
            if is_wanted(&sum) && builder.find(&sum).is_none() {
                made.push(builder.add(high, low));
            }
            if is_wanted(&difference) && builder.find(&difference).is_none() {
                made.extend(builder.sub(high, low));
            }
        }
    }
    let ends: Option<Vec<_>> = targets.iter().map(|target| builder.find(target)).collect();
    builder.into_chain(&ends?).ok()
}
