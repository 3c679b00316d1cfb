//! The trade-off between depth and cost: every slot of one judge.

use std::collections::BTreeMap;

use minchain_core::{BigUint, Limits, Solution};
use minchain_heuristic::Effort;

use crate::contest::Contest;
use crate::{Engine, Error, Request, Task};

/// The depths up to this far above the least are served first, and get any time that is left.
const CLOSE_DEPTHS: usize = 4;
/// Further than this above the least depth, an unproved row is listed only if its cost falls.
const LISTED_DEPTHS: usize = 16;

/// The best chain found within one depth limit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrontierPoint {
    /// The depth limit. Where more depth gains nothing, the chain itself may be shallower.
    pub max_depth: usize,
    /// The chain, with a lower bound that holds under this limit.
    pub solution: Solution,
}

impl Request {
    /// One result for each depth, from the least possible to the first that costs no more than the
    /// best chain of any depth. The time limit holds for the whole list.
    ///
    /// More than 16 above the least depth, a row that is neither proved nor cheaper than the one
    /// before is left out.
    pub fn frontier(
        &self,
        targets: impl IntoIterator<Item = impl Into<BigUint>>,
        limits: &Limits,
    ) -> Result<Vec<FrontierPoint>, Error> {
        let targets = &self.admit_set(Task::Frontier, targets)?;
        let least = self.least_depth_of(targets);
        // Its searches are those of a request with a depth limit, which are the same for any limit.
        let request = self.clone().least_depth();
        let mut contest = Contest::new(&request, targets, limits);
        if self.engine != Engine::Ilp {
            self.sketch(&mut contest, least)?;
        }
        contest.settle(None)?;
        let mut stats = BTreeMap::from([(usize::MAX, contest.run.take_stats())]);
        // From the loosest limit down, since a bound serves every tighter one.
        for depth in (least..contest.judge.last_depth()).rev() {
            contest.settle(Some(depth))?;
            stats.insert(depth, contest.run.take_stats());
        }
        if contest.fills_time(Some(least)) {
            let close = least..contest.judge.last_depth().min(least + CLOSE_DEPTHS + 1);
            let slots = close.map(Some).chain([None]);
            let open: Vec<_> = slots.filter(|&depth| !contest.judge.is_settled(depth)).collect();
            for (done, &depth) in open.iter().enumerate() {
                contest.linger(depth, open.len() - done)?;
                let counts = stats.entry(depth.unwrap_or(usize::MAX)).or_default();
                contest.run.take_stats().iter().for_each(|(name, count)| counts.add(name, count));
            }
        }

        let mut points: Vec<FrontierPoint> = Vec::new();
        for max_depth in least.. {
            let (judge, depth) = (&contest.judge, Some(max_depth));
            let falls = || judge.weight(depth) < judge.weight(Some(max_depth - 1));
            if max_depth <= least + LISTED_DEPTHS || judge.is_settled(depth) || falls() {
                let solution = contest.verdict(depth)?.with_max_depth(max_depth)?;
                points.push(FrontierPoint { max_depth, solution });
            }
            if max_depth >= contest.judge.last_depth() {
                break;
            }
        }
        // Each row counts the searches for its limit, and the last one those for any looser limit.
        for point in points.iter_mut().rev() {
            let counts = stats.split_off(&point.max_depth);
            let counts = counts.values().flat_map(|counts| counts.iter()).collect();
            point.solution = point.solution.clone().with_stats(counts);
        }
        Ok(points)
    }

    /// Gets each of the first depths a chain, before a search that may take all the time.
    fn sketch(&self, contest: &mut Contest, least: usize) -> Result<(), Error> {
        // A proof's rounds must not depend on the clock, so they follow a whole sketch in any case.
        let proves = contest.proves(Some(least));
        let efforts: &[Effort] = match (self.exact, proves || self.time_limit.is_some()) {
            (true, _) => &[Effort::Quick, Effort::Standard],
            (false, true) => &[Effort::Quick],
            (false, false) => &[],
        };
        let slots: Vec<_> =
            [None].into_iter().chain((least..=least + CLOSE_DEPTHS).map(Some)).collect();
        for &effort in efforts {
            for (done, &depth) in slots.iter().enumerate() {
                let is_needed = depth.is_none_or(|depth| depth < contest.judge.last_depth());
                if is_needed && !contest.judge.is_settled(depth) && !contest.run.is_over() {
                    let run = match (proves, contest.is_for_a_set()) {
                        (true, true) => contest.run.clone(),
                        (true, false) => contest.run.side(),
                        (false, _) => contest.run.share(slots.len() - done),
                    };
                    contest.guess(depth, effort, &run)?;
                }
            }
        }
        Ok(())
    }
}
