//! The trade-off between depth and cost: every slot of one search.

use std::collections::BTreeMap;

use minchain_core::{BigUint, Limits};

use crate::search::driver::Driver;
use crate::{Error, FrontierPoint, Request, Task};

/// The depths up to this far above the least are served first, and get any time that is left.
const CLOSE_DEPTHS: usize = 4;
/// Further than this above the least depth, an unproved row is listed only if its cost falls.
const LISTED_DEPTHS: usize = 16;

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
        let targets = targets.into_iter().map(Into::into).collect();
        let mut driver = Driver::new(self, Task::Frontier, targets, limits)?;
        let least = driver.least_depth();
        let close = (least..=least + CLOSE_DEPTHS).map(Some);
        driver.sketch(&[None].into_iter().chain(close).collect::<Vec<_>>())?;
        driver.settle(None)?;
        let mut stats = BTreeMap::from([(usize::MAX, driver.run.take_stats())]);
        // From the loosest limit down, since a bound serves every tighter one.
        for depth in (least..driver.best.last_depth()).rev() {
            driver.settle(Some(depth))?;
            stats.insert(depth, driver.run.take_stats());
        }
        if driver.fills_time(Some(least)) {
            let close = least..driver.best.last_depth().min(least + CLOSE_DEPTHS + 1);
            let slots = close.map(Some).chain([None]);
            let open: Vec<_> = slots.filter(|&depth| !driver.best.is_settled(depth)).collect();
            for (done, &depth) in open.iter().enumerate() {
                driver.linger(depth, open.len() - done)?;
                let counts = stats.entry(depth.unwrap_or(usize::MAX)).or_default();
                driver.run.take_stats().iter().for_each(|(name, count)| counts.add(name, count));
            }
        }

        let mut points: Vec<FrontierPoint> = Vec::new();
        for max_depth in least.. {
            let (best, depth) = (&driver.best, Some(max_depth));
            let before = || best.weight(Some(max_depth - 1)).unwrap_or(u64::MAX);
            let falls = || best.weight(depth).is_some_and(|weight| weight < before());
            if max_depth <= least + LISTED_DEPTHS || best.is_settled(depth) || falls() {
                match driver.verdict(depth) {
                    // A limit on temporaries may leave the tightest depths without a chain.
                    Err(error) if error.is_infeasible() && driver.best.chain(None).is_some() => {}
                    solution => {
                        let solution = solution?.with_max_depth(max_depth)?;
                        points.push(FrontierPoint { max_depth, solution });
                    }
                }
            }
            if max_depth >= driver.best.last_depth() {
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
}
