//! Lists and counts chains from their last element down.
//!
//! A shortest chain uses every element, whichever way each is split. So its next element down is
//! always the largest pending value. One list of values may arise from several choices of splits;
//! the walk follows them together, as a *family* of sets with the same top, and so meets each list
//! once. What lies below depends on the family alone, so counts are remembered, not listed.

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::cache::Cache;
use super::fit::{Fit, Poll};
use super::pending::{Key, key, top, unite};
use super::splits::{Rank, Splits};
use super::wanted::Wanted;
use crate::papers::Visitor;

const CACHE_MIB: usize = 64;
/// The most units of a count.
const UNITS: usize = 63;

/// How many chains were seen, and whether that is all of them.
pub(super) type Tally = (u128, Result<(), Stop>);

/// The wanted chains, for a target above 2.
#[derive(Serialize)]
pub(super) struct Backward {
    pub(super) wanted: Wanted,
    /// It holds every step of the wanted chains, and no other step changes a count.
    #[serde(skip)]
    fit: Fit,
    #[serde(skip)]
    counts: Cache<Box<[Key]>, u128>,
}

impl Backward {
    pub(super) fn new(wanted: Wanted, splits: Splits, limits: &Limits) -> Result<Self, Stop> {
        let fit = Fit::new(splits, wanted.star, wanted.length, limits)?;
        Ok(Self { wanted, fit, counts: Cache::new(CACHE_MIB) })
    }

    /// The operands of the last step. Each pair has another larger operand, and so other chains.
    fn last_steps(&self) -> &[[Rank; 2]] {
        let splits = &self.fit.splits;
        if splits.value(splits.last()) == self.wanted.target {
            splits.of(splits.last())
        } else {
            &[]
        }
    }

    /// The family before a last step: one set, or none if that does not fit.
    fn before(
        &self,
        last_step: [Rank; 2],
        poll: &mut Poll<'_>,
    ) -> Result<Option<[Vec<Rank>; 1]>, Stop> {
        let mut set = Vec::new();
        unite(&mut set, &[], last_step);
        Ok(self.fit.fits(&set, self.wanted.length - 1, poll)?.then_some([set]))
    }

    pub(super) fn count(&self, limits: &Limits) -> Tally {
        let report = round::run(self, limits);
        let number =
            |outcome: &Outcome| outcome.words().fold(0, |high, low| high << 64 | u128::from(low));
        (report.finished().map(|(_, outcome)| number(outcome)).sum(), report.check_complete())
    }

    /// Visits the chains in descending order, compared from their ends.
    pub(super) fn list(&self, limits: &Limits, visit: &mut Visitor<'_>) -> Result<(), Stop> {
        let poll = &mut Poll::new(limits);
        let mut chain = vec![self.wanted.target; self.wanted.length as usize + 1];
        chain[..2].copy_from_slice(&[1, 2]);
        for &last_step in self.last_steps() {
            if let Some(family) = self.before(last_step, poll)? {
                self.list_below(&family, self.wanted.length - 1, &mut chain, poll, visit)?;
            }
        }
        Ok(())
    }

    /// The sets that follow `family` and fit, in descending order, so that families lie together.
    fn successors(
        &self,
        family: &[Vec<Rank>],
        steps: u32,
        poll: &mut Poll<'_>,
    ) -> Result<Vec<Vec<Rank>>, Stop> {
        let mut sets = Vec::new();
        for set in family {
            self.fit.any_successor(set, steps, poll, |successor| {
                sets.push(successor.to_vec());
                false
            })?;
        }
        sets.sort_unstable_by(|a, b| b.cmp(a));
        sets.dedup();
        Ok(sets)
    }

    fn count_below(
        &self,
        family: &[Vec<Rank>],
        steps: u32,
        poll: &mut Poll<'_>,
    ) -> Result<u128, Stop> {
        // The first two steps, 2 and then the top, leave no choice.
        if steps <= 2 {
            return Ok(1);
        }
        let keys: Option<Box<[Key]>> = family.iter().map(|set| key(set, steps)).collect();
        if let Some(known) = keys.as_ref().and_then(|keys| self.counts.get(keys)) {
            return Ok(known);
        }
        let sets = self.successors(family, steps, poll)?;
        let counts = families(&sets).map(|next| self.count_below(next, steps - 1, poll));
        let chains = counts.sum::<Result<_, _>>()?;
        if let Some(keys) = keys {
            let bytes = size_of_val(&*keys);
            self.counts.insert(keys, chains, bytes);
        }
        Ok(chains)
    }

    fn list_below(
        &self,
        family: &[Vec<Rank>],
        steps: u32,
        chain: &mut [u64],
        poll: &mut Poll<'_>,
        visit: &mut Visitor<'_>,
    ) -> Result<(), Stop> {
        chain[steps as usize] = self.fit.splits.value(top(&family[0]));
        if steps <= 2 {
            return visit(chain);
        }
        let sets = self.successors(family, steps, poll)?;
        families(&sets).try_for_each(|next| self.list_below(next, steps - 1, chain, poll, visit))
    }
}

fn families(sets: &[Vec<Rank>]) -> impl Iterator<Item = &[Vec<Rank>]> {
    sets.chunk_by(|a, b| top(a) == top(b))
}

/// A unit takes the last steps whose larger operand leaves its remainder. That spreads the large
/// parts, which lie close together, and does not depend on the splits that no chain takes.
impl Round for Backward {
    fn name(&self) -> String {
        round::identify("count-1", self)
    }

    fn former_names(&self) -> Vec<String> {
        vec![format!("count-v1-{}", self.wanted.former_name())]
    }

    fn question(&self) -> String {
        format!("how many chains of {} steps {} has", self.wanted.length, self.wanted.target)
    }

    fn units(&self) -> usize {
        (self.wanted.units() - 1).clamp(1, UNITS)
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let (mut chains, poll) = (0, &mut Poll::new(limits));
        let is_ours =
            |[a, _]: &&[Rank; 2]| self.fit.splits.value(*a) % self.units() as u64 == unit as u64;
        for &last_step in self.last_steps().iter().filter(is_ours) {
            if let Some(family) = self.before(last_step, poll)? {
                chains += self.count_below(&family, self.wanted.length - 1, poll)?;
            }
        }
        Ok(Outcome::from_words(false, &[(chains >> 64) as u64, chains as u64]))
    }
}
