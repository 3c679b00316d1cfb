//! What makes a wrong length or count fail the run.

use std::collections::HashMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use anyhow::{Result, ensure};
use minchain_core::{Chain, LengthTable, Solution, Stats};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::measure::Run;
use crate::report::{Table, row};
use crate::sample::Work;

/// Fails unless `ours` is what others found.
pub(super) fn same<T: PartialEq + Debug>(what: &str, ours: T, expected: T) -> Result<T> {
    ensure!(ours == expected, "wrong {what}: {ours:?}, and not {expected:?}");
    Ok(ours)
}

/// Fails unless the lines `n length` of `table` have the SHA-256 digest `expected`.
pub(super) fn same_digest(table: &LengthTable, last: u64, expected: &str) -> Result<()> {
    let mut hasher = Sha256::new();
    for (n, length) in table.iter().take_while(|&(n, _)| n <= last) {
        hasher.update(format!("{n} {}\n", length.unwrap_or(LengthTable::UNKNOWN)));
    }
    same("digest of the lengths", &*format!("{:x}", hasher.finalize()), expected).map(drop)
}

/// A paper's statements, beside what we compute.
pub(super) struct Findings(pub(super) Table);

impl Findings {
    pub(super) fn new() -> Self {
        Self(Table::new(&["Finding", "Paper", "Ours"]))
    }

    /// Adds a statement that is known to be right, and fails unless ours is the same.
    pub(super) fn confirm(&mut self, what: &str, theirs: &str, ours: impl Display) -> Result<()> {
        self.note(what, theirs, same(what, &*ours.to_string(), theirs)?);
        Ok(())
    }

    /// Adds a question that the paper leaves open, or a statement that need not be right.
    pub(super) fn note(&mut self, what: &str, theirs: &str, ours: impl Display) {
        self.0.push(row![what, theirs, ours]);
    }
}

pub(super) fn yes_or_no(holds: bool) -> &'static str {
    if holds { "yes" } else { "no" }
}

/// The elements of `chain`, which fit a word.
pub(super) fn words(chain: &Chain) -> Vec<u64> {
    chain.values().iter().map(|value| value.try_into().unwrap_or(u64::MAX)).collect()
}

/// The least target of each length in `table`, from length 0 on.
pub(super) fn least_by_length(table: &LengthTable) -> Vec<u64> {
    let first = |length| table.iter().find(|&(_, found)| found == Some(length));
    (0..).map_while(first).map(|(n, _)| n).collect()
}

/// What a search claims, even if it was cut off.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Claim {
    /// The least cost is at least this.
    pub(super) lower: u64,
    /// And at most this.
    pub(super) upper: u64,
    /// The most elements on its stack, if it counts them.
    pub(super) stack: Option<u64>,
    /// The elements that it took off its stack.
    pub(super) pops: Option<u64>,
}

impl Claim {
    pub(super) fn new(lower: u64, upper: u64, stats: &Stats) -> Self {
        Self { lower, upper, stack: stats.get("stack"), pops: stats.get("pops") }
    }

    /// That the least length is `length`.
    pub(super) fn exactly(length: usize) -> Self {
        Self::new(length as u64, length as u64, &Stats::default())
    }

    /// The work of the search, which took `seconds`.
    pub(super) fn work(&self, seconds: f64) -> Work {
        let (pops, stack) = (self.pops.unwrap_or_default() as f64, self.stack.unwrap_or_default());
        Work { pops, seconds, stack }
    }

    /// Whether `solution` is proved, and its claim.
    pub(super) fn of(solution: &Solution) -> (bool, Self) {
        let weight = solution.costs().weight(solution.chain());
        (solution.is_optimal(), Self::new(solution.lower_weight(), weight, solution.stats()))
    }
}

/// The tightest bounds that any run has claimed for each target.
pub(super) struct Claims<I>(HashMap<I, (u64, u64)>);

impl<I: Clone + Debug + Eq + Hash> Claims<I> {
    pub(super) fn new() -> Self {
        Self(HashMap::new())
    }

    /// Fails if `claim` contradicts an earlier one.
    pub(super) fn add(&mut self, source: &str, target: &I, claim: Claim) -> Result<()> {
        let (lower, upper) = self.0.entry(target.clone()).or_insert((0, u64::MAX));
        ensure!(
            claim.lower <= *upper && *lower <= claim.upper,
            "wrong length for {target:?}: \"{source}\" gives {} to {}, and other runs {lower} to {upper}",
            claim.lower,
            claim.upper,
        );
        (*lower, *upper) = (claim.lower.max(*lower), claim.upper.min(*upper));
        Ok(())
    }

    /// Adds the claim of each of `runs`, which were on `targets`.
    pub(super) fn add_runs(
        &mut self,
        source: &str,
        targets: &[I],
        runs: &[Run<Claim>],
    ) -> Result<()> {
        targets.iter().zip(runs).try_for_each(|(target, run)| self.add(source, target, run.facts))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_claim_must_fit_all_before_it() {
        let claim = |lower, upper| Claim { lower, upper, stack: None, pops: None };
        let mut claims = Claims::new();
        assert!(claims.add("cut off", &191, claim(10, 13)).is_ok());
        assert!(claims.add("proved", &191, claim(11, 11)).is_ok());
        assert!(claims.add("too long", &191, claim(12, 12)).is_err());
        assert!(claims.add("too short", &191, claim(9, 10)).is_err());
        assert!(claims.add("another target", &23, claim(6, 6)).is_ok());
        assert!(same("count", 131, 132).is_err());
    }
}
