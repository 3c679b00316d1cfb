//! The exact search for the length of a chain that may subtract.

use minchain_core::{BigUint, Limits, Ops};
use minchain_heuristic::{Effort, least_depth};
use minchain_search::subtraction;

use super::graph::opening;
use super::heuristic::plain_options;
use super::method::{COMMON, Job, Method};
use crate::request::{sizes, word};
use crate::{Bounds, Engine, Error, Request};

pub(super) const LENGTH: Method = Method {
    names: &[Engine::Auto],
    kinds: &[Ops::AddSub],
    takes: COMMON,
    has_rounds: true,
    proves: |request, has_depth| {
        (!has_depth && !request.has_unequal_costs()).then_some(sizes::PROVED_ADD_SUB_BITS)
    },
    prove: Some(prove),
    table: Some(|_, range, limits| Ok(subtraction::lengths(range, limits)?)),
    bounds: Some(bounds),
    ..Method::NONE
};

fn prove(job: &mut Job) -> Result<(), Error> {
    if let Some((known, steps)) = opening(job)? {
        let target = word(job.target())?;
        job.hear_shortest(&subtraction::solve_below(target, known, steps, job.limits())?);
    }
    Ok(())
}

fn bounds(request: &Request, target: &BigUint) -> Result<Bounds, Error> {
    let options = plain_options(request, Effort::Quick);
    let signed = minchain_heuristic::search(target, &options, &Limits::default())?;
    Ok(Bounds {
        lower_bounds: vec![
            ("log", least_depth(target) as u64),
            ("signed_digits", minchain_bounds::add_sub_lower_bound(target)),
        ],
        upper_bounds: vec![
            ("binary", minchain_bounds::binary_bound(target)),
            ("signed_window", signed.chain().length() as u64),
        ],
    })
}
