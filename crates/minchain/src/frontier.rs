//! The trade-off between depth and cost.

use minchain_core::{BigUint, Limits, Solution};

use crate::{Engine, Error, Request, Task, sizes};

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
    pub fn frontier(
        &self,
        targets: impl IntoIterator<Item = impl Into<BigUint>>,
        limits: &Limits,
    ) -> Result<Vec<FrontierPoint>, Error> {
        let targets = &self.admit_set(Task::Frontier, targets)?;
        let limits = &self.limits_for(targets, limits);
        // No depth may use up the time of the others, so each gets the standard effort.
        let request = Self { time_limit: None, ..self.clone() };
        let lone = self.lone_target(targets);
        let is_small = lone.map(|target| target.bits() <= sizes::PROVED_WEIGHTED_BITS);
        if self.engine == Engine::Ilp || is_small == Some(false) {
            return request.depth_by_depth(targets, limits);
        }
        let options = request.sequence_options(self.exact || is_small == Some(true));
        let points = minchain_sequence::frontier(targets, &options, limits)?.into_iter();
        Ok(points
            .map(|point| FrontierPoint { max_depth: point.max_depth, solution: point.solution })
            .collect())
    }

    /// The frontier by an engine that answers for one depth at a time.
    fn depth_by_depth(
        &self,
        targets: &[BigUint],
        limits: &Limits,
    ) -> Result<Vec<FrontierPoint>, Error> {
        let deepest = self.sequence(targets.iter().cloned(), limits)?;
        let mut points: Vec<FrontierPoint> = Vec::new();
        for max_depth in minchain_sequence::least_depth(targets)..deepest.chain().depth() {
            let found =
                self.clone().max_depth(max_depth).sequence(targets.iter().cloned(), limits)?;
            // The chain for a lesser depth serves here too, and so does the bound for any depth.
            let previous = points.last().map(|point| &point.solution);
            let best = previous.filter(|previous| previous.cost() < found.cost()).unwrap_or(&found);
            let (chain, lower) =
                (best.chain().clone(), found.lower_weight().max(deepest.lower_weight()));
            let solution = Solution::new(
                targets.to_vec(),
                self.ops,
                chain,
                found.costs(),
                lower,
                found.stop(),
            )?;
            let solution = solution.with_stats(found.stats().clone());
            let is_last = solution.cost() <= deepest.cost();
            points.push(FrontierPoint { max_depth, solution });
            if is_last {
                return Ok(points);
            }
            if limits.check().is_err() {
                break;
            }
        }
        points.push(FrontierPoint { max_depth: deepest.chain().depth(), solution: deepest });
        Ok(points)
    }
}
