//! Holds a chain to a limit on its depth.

use minchain_core::{BigUint, Costs, Op};

use super::StoredChain;
use crate::ReadError;

impl StoredChain {
    /// Checks that the chain's depth is at most `limit`. The error calls the file `name`.
    pub fn check_depth(&self, name: &str, limit: usize) -> Result<(), ReadError> {
        self.check_depth_under(name, Some(limit), Costs::default())
    }

    /// Checks that no chain for the same [targets](Self::targets) has a lesser depth.
    pub fn check_least_depth(&self, name: &str) -> Result<(), ReadError> {
        self.check_depth_under(name, None, Costs::default())
    }

    /// Checks the depth as `costs` count it: free squarings add none. Without a `limit`, it must be
    /// the least possible.
    pub fn check_depth_under(
        &self,
        name: &str,
        limit: Option<usize>,
        costs: Costs,
    ) -> Result<(), ReadError> {
        let depth = costs.depth(&self.chain);
        let limit = limit.map_or_else(|| self.least_depth(costs), Ok);
        let limit = limit.map_err(|error| error.in_file(name))?;
        let unit = if costs.has_free_squarings() { " in multiplications" } else { "" };
        let message = format!("the chain has depth {depth}{unit}, more than {limit}");
        if depth > limit { Err(ReadError::invalid(message).in_file(name)) } else { Ok(()) }
    }

    fn least_depth(&self, costs: Costs) -> Result<usize, ReadError> {
        let is_free = costs.has_free_squarings();
        // For these, only a search can tell.
        let unknown = match self.congruences() {
            _ if !self.ops.acts_on_powers() => Some(format!("to {} chains", self.ops)),
            _ if !self.chain.given().is_empty() => Some("with given powers".into()),
            Some(_) if is_free => Some("with free squarings and a modulus".into()),
            _ if is_free && self.ops.takes_difference() => Some("with free doublings".into()),
            _ => None,
        };
        if let Some(case) = unknown {
            let message = format!("--max-depth min does not apply {case}; give a number");
            return Err(ReadError::unreadable(message));
        }
        // A step at most doubles the largest value, or the most nonzero digits of any. A balanced
        // tree of sums keeps up with that, and so does Montgomery's ladder.
        let least = |target: &BigUint| match (is_free, self.ops.allows(Op::Sub)) {
            (false, _) => (target - 1u8).bits() as usize,
            (true, false) => ceil_log2(target.count_ones()),
            (true, true) => ceil_log2(((target * 3u8) ^ target).count_ones()),
        };
        let depths: Vec<usize> = match self.congruences() {
            // The least positive exponent of a residue is the shallowest.
            Some((targets, modulus)) => {
                targets.iter().map(|target| least(&((target - 1u8) % modulus + 1u8))).collect()
            }
            None => self.targets().iter().map(least).collect(),
        };
        Ok(depths.into_iter().max().unwrap_or(0))
    }
}

fn ceil_log2(count: u64) -> usize {
    count.next_power_of_two().ilog2() as usize
}
