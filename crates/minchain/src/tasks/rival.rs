//! Shows that a chain from elsewhere is not optimal, by a better one.

use minchain_core::{BigUint, Chain, Costs, Limits, Ops, Solution};
use minchain_heuristic::{Effort, Options};

use super::assess::CHEAP_PROOF_BITS;
use crate::request::word;
use crate::search::merge::trimmed;
use crate::{Error, MaxDepth, Request};

/// Up to this many bits, the quick heuristic is cheap enough to look for a better chain.
const CHEAP_GUESS_BITS: u64 = 1024;

impl Request {
    /// A chain that beats one that was [assessed](Self::assess), if a moment's work finds one within
    /// the request's limits on depth and temporaries. `None` proves nothing.
    ///
    /// ```
    /// use minchain::{Chain, Limits, Ops, Request};
    ///
    /// let (request, limits) = (Request::new(), Limits::default());
    /// let binary = Chain::from_values([1u8, 2, 3, 6, 7, 14, 15], Ops::Add)?;
    /// let assessed = request.assess(binary, vec![15u8.into()], &limits)?;
    /// let better = request.better_than(&assessed, &limits)?.expect("five steps are enough");
    /// assert!(better.is_optimal() && better.chain().length() == 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn better_than(
        &self,
        assessed: &Solution,
        limits: &Limits,
    ) -> Result<Option<Solution>, Error> {
        if assessed.is_optimal() {
            return Ok(None);
        }
        let (chain, costs) = (assessed.chain(), assessed.costs());
        let mut rivals = vec![trimmed(chain, assessed.exponents())];
        if let [target] = assessed.targets() {
            let found = self.quick_chain(&self.least_exponent(target), costs, limits)?;
            rivals.extend(found.and_then(|found| found.with_given(chain.given()).ok()));
        }
        let max_depth = self.settings.max_depth.map(|limit| match limit {
            MaxDepth::Steps(steps) => steps,
            MaxDepth::Least => costs.depth(chain),
        });
        rivals.retain(|rival| {
            costs.weight(rival) < costs.weight(chain)
                && max_depth.is_none_or(|limit| costs.depth(rival) <= limit)
        });
        rivals.sort_by_key(|rival| costs.weight(rival));
        for rival in rivals {
            let rival = self.assess(rival, assessed.targets().to_vec(), limits)?;
            if self.settings.max_temporaries.is_none_or(|most| rival.temporaries() <= most) {
                return Ok(Some(rival));
            }
        }
        Ok(None)
    }

    fn quick_chain(
        &self,
        target: &BigUint,
        costs: Costs,
        limits: &Limits,
    ) -> Result<Option<Chain>, Error> {
        let ops = self.kind();
        let found = if ops == Ops::Add && costs.is_uniform() && target.bits() <= CHEAP_PROOF_BITS {
            self.solvers.graph.solve(word(target)?, None, limits)?
        } else if [Ops::Add, Ops::AddSub].contains(&ops) && target.bits() <= CHEAP_GUESS_BITS {
            let options = Options::default().with_ops(ops).with_effort(Effort::Quick);
            // The heuristic takes no free squarings, but a short chain is a rival at any price.
            let costs = if costs.has_free_squarings() { Costs::default() } else { costs };
            minchain_heuristic::search(target, &options.with_costs(costs), limits)?
        } else {
            return Ok(None);
        };
        Ok(Some(found.chain().clone()))
    }
}
