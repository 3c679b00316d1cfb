//! Why allowing more never gives a worse chain.
//!
//! Where no proof is sought, a search may be luckier with fewer choices. So a request also hears the
//! chains of each request that differs from it by one option, and picks the best that it allows. Their
//! searches are shared: each runs once, and the heuristic's plain search serves them all.

use std::rc::Rc;

use minchain_core::Op;

use super::problem::Problem;
use crate::{Error, Request, Settings};

/// Up to this many bits, one target is promised no worse a chain with subtraction than without, and
/// with more temporaries than with fewer. Beyond, that would cost more time than it is worth.
pub(crate) const NARROWER_BITS: u64 = 64;
/// No chain of that width has so many temporaries besides its results.
const SPARE_TEMPORARIES: usize = 24;

/// A request whose chains another one hears.
pub(super) struct Relative {
    pub(super) problem: Rc<Problem>,
    /// Whether it allows every chain that the other does, so that its bounds hold for both.
    pub(super) is_wider: bool,
}

/// The request without its limit on temporaries, if it has one.
pub(super) fn with_any_temporaries(problem: &Problem) -> Option<Request> {
    let limited = problem.request.settings.max_temporaries.map(|_| problem.request.clone());
    limited.map(|request| request.with(|settings| settings.max_temporaries = None))
}

/// The relatives of `problem`. One that `is_proved` needs only the bound on its length.
pub(super) fn relatives(problem: &Problem, is_proved: bool) -> Result<Vec<Relative>, Error> {
    let (request, targets) = (&problem.request, &problem.targets);
    let settings = &request.settings;
    let changed = |applies: bool, change: &dyn Fn(&mut Settings)| {
        applies.then(|| request.clone().with(change))
    };
    // Free squarings change what a depth is, so there the length says nothing.
    let is_priced = request.has_unequal_costs() && !problem.costs.has_free_squarings();
    let wider = [
        changed(is_priced, &|it| (it.mul_cost, it.square_cost) = (None, None)),
        with_any_temporaries(problem),
        changed(settings.start.is_some() && !is_proved, &|it| it.start = None),
    ];
    let mut narrower = Vec::new();
    if !is_proved {
        let is_narrow = problem.largest_exponent().bits() <= NARROWER_BITS;
        let most = settings.max_temporaries.unwrap_or(0).min(targets.len() + SPARE_TEMPORARIES);
        let subtracts = request.kind().allows(Op::Sub) && (is_narrow || targets.len() > 1);
        narrower.extend([
            subtracts.then(|| problem.without_subtraction()),
            changed(settings.modulo.is_some(), &|it| it.modulo = None),
            changed(!settings.given.is_empty(), &|it| {
                it.given.clear();
                it.start.take_if(|start| start.inputs() > 1);
            }),
            changed(is_narrow && most > (targets.len() - 1).max(1), &|it| {
                it.max_temporaries = Some(most - 1);
            }),
        ]);
    }
    let wider = wider.into_iter().flatten().map(|request| (request, true));
    (wider.chain(narrower.into_iter().flatten().map(|request| (request, false))))
        .map(|(request, is_wider)| {
            Ok(Relative { problem: Problem::side(&request, targets)?, is_wider })
        })
        .collect()
}
