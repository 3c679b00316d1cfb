//! Finishes all targets at once by an exact search, where each is a small multiple of the trunk plus
//! a small number.
//!
//! The trunk t gives way to a power of 2 so large that a·t + r keeps a and r apart. Steps that make
//! the one make the other.

use minchain_core::{BigUint, Given, Limits};
use num_integer::Integer;

use crate::parts::stock::Stock;
use crate::{Problem, Work, given};

/// Both a and r have at most so many bits, and there are at most so many targets.
const MOST_BITS: u64 = 8;
const MOST_TARGETS: usize = 8;
/// The trunk stands for 2 to this power.
const STAND_IN: u64 = 3 * MOST_BITS;

/// The elements for the targets, made in `stock` from its element `trunk`.
pub(super) fn search(
    problem: &Problem,
    stock: &mut Stock,
    trunk: usize,
    limits: &Limits,
) -> Option<Vec<usize>> {
    let base = stock.value(trunk);
    if problem.targets.len() > MOST_TARGETS || base.bits() <= MOST_BITS {
        return None;
    }
    let small = |value: &BigUint| {
        let (factor, rest) = value.div_rem(base);
        (factor.bits().max(rest.bits()) <= MOST_BITS).then(|| (factor << STAND_IN) + rest)
    };
    let targets: Vec<_> = problem.targets.iter().map(small).collect::<Option<_>>()?;
    let widest = problem.targets.iter().map(|target| target % base).max()?;
    let is_useful = |&at: &usize| at == 0 || at == trunk || *stock.value(at) <= widest;
    let roots: Vec<_> = (0..stock.len()).filter(is_useful).collect();
    let given = |&at: &usize| Some(Given::new(small(stock.value(at))?, stock.draft.depth_of(at)));
    let given: Vec<_> = roots[1..].iter().map(given).collect::<Option<_>>()?;
    let model = Problem::new(targets).with_given(&given).with_work(Work::Level(1));
    let model = model.with_costs(problem.costs).with_max_depth(problem.max_depth);
    let draft = given::solve(&model, &[], &limits.for_side_search()).0?;
    let outputs = stock.graft(&draft, &roots);
    // A draft that builds the stand-in from small numbers does not carry over.
    let holds = outputs.iter().zip(&problem.targets).all(|(&at, it)| stock.value(at) == it);
    holds.then_some(outputs)
}
