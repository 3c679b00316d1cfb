//! The trade-off between depth and cost.

use minchain_core::{BigUint, Limits, Solution, Stop};

use crate::problem::Problem;
use crate::solve::solve_above;
use crate::{Effort, Options, SequenceError, least_depth};

/// The cheapest chain found within one depth limit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[deprecated(since = "0.1.1", note = "use `minchain::Request::frontier`")]
pub struct FrontierPoint {
    /// The depth limit. On a plateau the chain itself is shallower.
    pub max_depth: usize,
    /// The chain, with a lower bound that holds for this limit.
    pub solution: Solution,
}

/// The depths above the least that are all searched, even when proofs are out of reach.
const CLOSE_DEPTHS: usize = 4;

/// Once the search must stop, a chain whose values may have more bits in all is too slow to repeat.
const MOST_BITS_TO_REPEAT: u64 = 1 << 21;

/// One result for each depth, from the least possible to the first that costs no more than the best
/// chain of any depth. Costs never rise along the list, but they may repeat.
///
/// If that chain is not proved, it may be hundreds of levels deeper than the least. The list then
/// takes ever wider strides after its first few depths.
///
/// A depth limit in `options` ends the list early. The effort applies to each depth, and `limits` to
/// the whole list: once they stop the search, the list is completed without further search. Very
/// large chains then get no rows between the least depth and the last.
///
/// ```
/// # #![allow(deprecated)]
/// use minchain_core::{BigUint, Limits};
/// use minchain_sequence::{Options, frontier};
///
/// let targets = [7u32, 24, 26, 38, 44, 59].map(BigUint::from);
/// let points = frontier(&targets, &Options::new(), &Limits::default())?;
/// let lengths: Vec<_> = points.iter().map(|p| (p.max_depth, p.solution.chain().length())).collect();
/// assert_eq!(lengths, [(6, 15), (7, 12), (8, 11)]);
/// # Ok::<(), minchain_sequence::SequenceError>(())
/// ```
#[deprecated(since = "0.1.1", note = "use `minchain::Request::frontier`")]
pub fn frontier(
    targets: &[BigUint],
    options: &Options,
    limits: &Limits,
) -> Result<Vec<FrontierPoint>, SequenceError> {
    Problem::new(targets, options)?;
    let (mut points, mut floor) = (Vec::new(), 0);
    // An endless effort could spend all the time on one depth. So under a time limit, every depth
    // gets a quick answer first, and then a standard one.
    if matches!(options.effort, Effort::Anytime | Effort::Exact) && limits.time_left().is_some() {
        for effort in [Effort::Quick, Effort::Standard] {
            points = sweep(targets, &options.clone().effort(effort), &points, &mut floor, limits)?;
            // Once the search has stopped, another sweep could only say so in the rows that do not.
            let says_so = |point: &FrontierPoint| point.solution.stop() != Stop::Effort;
            if limits.check().is_err() && points.iter().all(says_so) {
                return Ok(points);
            }
        }
    }
    sweep(targets, options, &points, &mut floor, limits)
}

/// Searches any depth, and then each depth from the least. It builds on the `earlier` list, and
/// raises `floor`, the lower bound for any depth.
fn sweep(
    targets: &[BigUint],
    options: &Options,
    earlier: &[FrontierPoint],
    floor: &mut u64,
    limits: &Limits,
) -> Result<Vec<FrontierPoint>, SequenceError> {
    let search = |max_depth: Option<usize>, previous: Option<&FrontierPoint>, lower: u64| {
        let limit = max_depth.unwrap_or(usize::MAX);
        let shallow = earlier.iter().chain(previous).filter(|point| point.max_depth <= limit);
        let mut options = options.clone().max_depth(max_depth);
        let given = options.known.as_ref().filter(|chain| chain.depth() <= limit);
        let chains = given.into_iter().chain(shallow.map(|point| point.solution.chain()));
        options.known = chains.min_by_key(|chain| options.costs.weight(chain)).cloned();
        // A bound for a looser limit holds for this one too.
        let looser = earlier.iter().filter(|point| point.max_depth >= limit);
        let lower = looser.map(|point| point.solution.lower_weight()).fold(lower, u64::max);
        solve_above(targets, &options, lower, limits)
    };
    let deepest = search(options.max_depth, None, *floor)?;
    *floor = deepest.lower_weight();
    let least = least_depth(targets);
    let (mut points, mut max_depth) = (Vec::new(), least);
    while max_depth < deepest.chain().depth() {
        let solution = search(Some(max_depth), points.last(), *floor)?;
        let is_last = solution.cost() <= deepest.cost();
        let stopped = matches!(solution.stop(), Stop::TimeLimit | Stop::Interrupted);
        let bits = solution.chain().length() as u64 * solution.chain().target().bits();
        points.push(FrontierPoint { max_depth, solution });
        if is_last {
            return Ok(points);
        }
        if stopped && bits > MOST_BITS_TO_REPEAT {
            break;
        }
        let spare = max_depth - least;
        let in_strides = spare >= CLOSE_DEPTHS && (stopped || !deepest.is_optimal());
        max_depth += if in_strides { spare } else { 1 };
    }
    points.push(FrontierPoint { max_depth: deepest.chain().depth(), solution: deepest });
    Ok(points)
}
