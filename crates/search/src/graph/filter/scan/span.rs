//! The scan for many targets at once: every sum within a span that the weights of one row make.
//!
//! It tries the same weights as the scan of a row for one target. But where that divides to get the
//! last weight, this looks for all those of about the right size.

use super::row::{any_key, least_largest_term};
use super::{owned_by, term};
use crate::graph::filter::lanes::{Divisor, Weight, capped_product};
use crate::graph::filter::question::{MOST_KEYS, Question};
use crate::graph::filter::tables::level::Row;
use crate::graph::filter::tables::weights::WeightTable;
use crate::graph::filter::targets::Targets;

/// No sum ends a scan, and with many keys they are countless. Past this, walking on is cheaper.
const MOST_TRIES: u64 = 1 << 17;

/// Collects the sums from `last` − `span` to `last`.
pub(in crate::graph::filter) struct SpanScan {
    pub(in crate::graph::filter) last: u64,
    pub(in crate::graph::filter) span: u64,
    pub(in crate::graph::filter) sums: Targets,
    /// The rows and weights that it has tried.
    pub(in crate::graph::filter) tries: u64,
}

impl SpanScan {
    /// Scans `table`, if that covers `question` and it takes few enough tries.
    /// The question's target is the last of the span, and its
    /// least weight is that for the first.
    #[inline(always)]
    pub(in crate::graph::filter) fn run<W: Weight>(
        &mut self,
        table: &WeightTable<W>,
        question: &Question,
    ) -> Option<()> {
        let (rows, keys) = (table.rows(question.steps.into(), question.least)?, question.keys());
        let others = &mut [Divisor::default(); MOST_KEYS][..keys.len() - 1];
        for owner in 0..keys.len() {
            let (shelf, places) = owned_by(owner, question, rows);
            if places.is_empty() {
                continue;
            }
            for (place, other) in others.iter_mut().enumerate() {
                *other = Divisor::new(keys[place + usize::from(place >= owner)]);
            }
            self.tries += places.len() as u64;
            for place in places {
                let (row, end) = (rows.level.row(shelf.rows[place]), shelf.ends.values()[place]);
                let rest = self.last - term(end, keys[owner]);
                match *others {
                    [key] => self.one_key(row, key, rest),
                    [a, b] => self.two_keys(row, [a, b], rest),
                    _ => self.many_keys(row, others, rest),
                }
                if self.tries > MOST_TRIES {
                    return None;
                }
            }
        }
        Some(())
    }

    /// The weights that can give `key` the largest term, where the terms make `rest` or a span less.
    #[inline(always)]
    fn weights<'a, W: Weight>(
        &mut self,
        row: Row<'a, W>,
        key: Divisor,
        others: &[Divisor],
        rest: u64,
    ) -> &'a [W] {
        let least = least_largest_term(rest.saturating_sub(self.span), row.end(), others);
        let places = row.places(key.floor_or_less(least), key.floor_or_more(rest));
        self.tries += 1 + places.len() as u64;
        row.padded().get(places).unwrap_or_default()
    }

    /// `keys` descend, and are three or more.
    fn many_keys<W: Weight>(&mut self, row: Row<'_, W>, keys: &mut [Divisor], rest: u64) {
        if self.tries > MOST_TRIES {
            return;
        }
        any_key(keys, |key, others| {
            for &weight in self.weights(row, key, others, rest) {
                match (rest.checked_sub(term(weight, key.value)), &*others) {
                    (Some(left), &[a, b]) => self.two_keys(row, [a, b], left),
                    (Some(left), _) => self.many_keys(row, others, left),
                    (None, _) => {}
                }
            }
            self.tries > MOST_TRIES
        });
    }

    #[inline(always)]
    fn two_keys<W: Weight>(&mut self, row: Row<'_, W>, [a, b]: [Divisor; 2], rest: u64) {
        let can_be_larger =
            rest.saturating_sub(self.span) / 2 <= capped_product(row.end(), b.value);
        for &(key, other) in &[(a, b), (b, a)][..1 + usize::from(can_be_larger)] {
            for &weight in self.weights(row, key, &[other], rest) {
                if let Some(left) = rest.checked_sub(term(weight, key.value)) {
                    self.one_key(row, other, left);
                }
            }
        }
    }

    #[inline(always)]
    fn one_key<W: Weight>(&mut self, row: Row<'_, W>, key: Divisor, rest: u64) {
        let guess = key.floor_or_less(rest);
        let most = guess + u64::from(rest - guess * key.value >= key.value);
        // By how much the sum with the greatest weight falls short of the last target.
        let gap = rest - most * key.value;
        if gap > self.span {
            return;
        }
        if key.value > self.span {
            if row.contains(most) {
                self.sums.insert(self.last - gap);
            }
            return;
        }
        let least = key.floor_or_less(rest.saturating_sub(self.span));
        let near = row.padded().get(row.places(least, most)).unwrap_or_default();
        for &weight in &near[near.partition_point(|&weight| weight.into() > most)..] {
            let gap = rest - term(weight, key.value);
            if gap > self.span {
                break;
            }
            self.sums.insert(self.last - gap);
        }
    }
}
