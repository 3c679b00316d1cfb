//! The filter for a window of targets: which of them a state may still make.
//!
//! Near the root, one scan answers for all of them. Each state that passes keeps only a few, and those
//! go on to the filter for single targets.

use minchain_core::Stop;

use super::Filter;
use super::completion::{Completion, rows_to_scan};
use super::lanes::{InstructionSet, common_divisor, with_lanes};
use super::question::{MOST_KEYS, Question};
use super::scan::span::SpanScan;
use super::targets::Targets;
use crate::graph::walk::{Counters, Key, Rule};

/// For more targets than this, one scan of their span is quicker than a scan for each.
const MOST_ONE_BY_ONE: usize = 5;
/// The multiples of a lesser divisor are too many to be worth listing.
const LEAST_DIVISOR: u64 = 16;
/// So many of a span scan's tries take the time of one row.
const TRIES_PER_ROW: u64 = 4;

impl Filter<'_> {
    /// Leaves in `targets` at least those that `steps_left` steps can make from `keys`.
    pub(crate) fn narrow(
        &mut self,
        targets: &mut Targets,
        keys: &[Key],
        steps_left: u32,
        counters: &mut Counters,
    ) -> Result<(), Stop> {
        self.poll_if_due(counters)?;
        let divisor = match self.rules.has(Rule::CommonDivisor) {
            true => common_divisor(keys.iter().map(|key| key.value)),
            false => 1,
        };
        if let Some((first, last)) = targets.ends().filter(|_| divisor >= LEAST_DIVISOR) {
            let mut multiples = targets.emptied();
            (first.div_ceil(divisor)..=last / divisor)
                .for_each(|it| multiples.insert(it * divisor));
            targets.intersect(&multiples);
        }
        let mut passing = targets.emptied();
        if targets.iter().nth(MOST_ONE_BY_ONE).is_none() {
            for target in targets.iter().filter(|target| target.is_multiple_of(divisor)) {
                let completion = Completion::new(target, self.rules, self.kernel);
                if completion.may_complete(&self.tables, keys, steps_left, counters) {
                    passing.insert(target);
                }
            }
        } else if let Some(sums) = self.sums(targets, keys, steps_left, counters) {
            passing = sums;
        } else {
            return Ok(());
        }
        targets.intersect(&passing);
        Ok(())
    }

    /// All that `keys` can make in the span of `targets`, if the tables reach and a scan pays.
    fn sums(
        &self,
        targets: &Targets,
        keys: &[Key],
        steps_left: u32,
        counters: &mut Counters,
    ) -> Option<Targets> {
        let (first, last) = targets.ends().filter(|_| (2..=MOST_KEYS).contains(&keys.len()))?;
        let of_first = Question::new(first, keys, steps_left, self.rules.has(Rule::OwnStep));
        let question = &of_first.up_to(last);
        rows_to_scan(&self.tables, question)?;
        let mut scan = SpanScan { last, span: last - first, sums: targets.emptied(), tries: 0 };
        let scanned = with_lanes!(self.kernel, |lanes| lanes.enable(
            #[inline(always)]
            || scan.run(&self.tables.weights, question)
        ))
        .or_else(|| scan.run(&self.tables.wide, question));
        counters.rows += scan.tries / TRIES_PER_ROW;
        scanned.map(|()| scan.sums)
    }
}
