//! The annealer's moves: small random changes that keep a dictionary a chain.

use super::random::Random;
use crate::build::plan::Plan;
use crate::dictionary::pattern::{Key, LONG, WORD_BITS};
use crate::dictionary::{Dictionary, Entry};
use crate::recode::Term;

/// A move that disturbs more entries than this is given up.
const MAX_REPAIRS: usize = 24;
/// The same where the entries are digits of a long sum, which would be lost with them.
const MAX_LUCKY_REPAIRS: usize = 6;
/// How often a move looks for an entry that suits it.
const TRIES: usize = 8;

/// Changes `dictionary`, a copy of that of `plan`. After `None` it may be no chain.
pub(super) fn change(dictionary: &mut Dictionary, plan: &Plan, random: &mut Random) -> Option<()> {
    let mut editor = Editor { dictionary, plan, random };
    // A sum that owes much to chance gains most from a new digit, and a short one from a new way.
    let moves = if plan.layout.is_lucky { 24 } else { 20 };
    match editor.random.below(moves) {
        0..3 | 20 => editor.add().map(drop),
        3..5 => editor.drop_entry(),
        5..8 => editor.reroute(),
        8..10 => editor.mutate(),
        10..16 => editor.remake(),
        _ => editor.replace(),
    }
}

/// Makes digits of at most `most` entries besides 1: the new ones, and mostly those that `plan` uses.
pub(super) fn choose_digits(
    dictionary: &mut Dictionary,
    plan: &Plan,
    most: usize,
    random: &mut Random,
) {
    let entries = &dictionary.entries()[1..];
    let mut ranked: Vec<(usize, Key)> = entries.iter().map(|entry| (0, entry.key)).collect();
    if ranked.len() > most {
        let favourite = random.below(2 * ranked.len());
        for (index, (rank, key)) in ranked.iter_mut().enumerate() {
            let uses = plan.terms().skip(1).filter(|term| term.key == *key).count();
            *rank = match uses {
                _ if index == favourite || !plan.dictionary.contains(*key) => {
                    usize::MAX - random.below(8)
                }
                0 => random.below(8),
                _ => 8 + uses * (4 + random.below(8)),
            };
        }
        ranked.sort_unstable_by(|a, b| b.cmp(a));
    }
    let keys: Vec<Key> = ranked.iter().take(most).map(|&(_, key)| key).collect();
    dictionary.set_digits(&keys);
}

/// A random sum or difference of two entries, which rarely needs a new doubling.
pub(super) fn random_sum(dictionary: &Dictionary, random: &mut Random) -> Option<Entry> {
    let (high, low) = (random.pick(dictionary.entries()), random.pick(dictionary.entries()));
    let spare = if random.one_in(8) { 1 + random.geometric() } else { 0 };
    let shift = random.below(high.doublings + 1) + spare;
    Entry::sum(high.key, shift, low.key, dictionary.signed && random.one_in(2))
}

struct Editor<'a> {
    dictionary: &'a mut Dictionary,
    plan: &'a Plan,
    random: &'a mut Random,
}

impl Editor<'_> {
    /// Adds an entry, and returns its key.
    fn add(&mut self) -> Option<Key> {
        (0..TRIES).find_map(|_| {
            let entry = match self.random.below(10) {
                0 => self.merged_terms(&self.plan.head, 0),
                1 | 2 => self.merged_anywhere(),
                3 => self.repeat(),
                4 => self.prefix(),
                _ => random_sum(self.dictionary, self.random),
            }?;
            self.dictionary.insert(entry)
        })
    }

    /// The sum of `terms[first]` and a term soon after it. At the top, it is an entry for free.
    fn merged_terms(&mut self, terms: &[Term], first: usize) -> Option<Entry> {
        let (high, low) = (terms[first], *terms.get(first + 1 + self.random.geometric() / 2)?);
        let (shift, pattern) = (high.position - low.position, self.dictionary.pattern);
        Entry::any_sum(pattern, high.key, shift, low.key, high.negative != low.negative)
    }

    /// A repeat, likely the longest, followed by another or by an entry that is nearly one.
    fn repeat(&mut self) -> Option<Entry> {
        let (pattern, entries) = (self.dictionary.pattern, self.dictionary.entries());
        let skipped = self.random.geometric();
        let high = self.dictionary.repeats().nth_back(skipped)?;
        let any = self.random.below(self.dictionary.repeats().count());
        let entry = match self.random.below(6) {
            0 | 1 => Entry::join(pattern, high, high),
            2 => {
                let low = entries.iter().nth_back(self.random.geometric())?.key;
                Entry::any_sum(
                    pattern,
                    pattern.key(high),
                    pattern.split(low)?.0 * pattern.period,
                    low,
                    false,
                )?
            }
            _ => Entry::join(pattern, high, self.dictionary.repeats().nth(any)?),
        };
        let layout = &self.plan.layout;
        (self.dictionary.pattern.width(entry.key) <= layout.head.len().max(layout.tail.len()))
            .then_some(entry)
    }

    /// A number at or just below the head's top bits, which can end its sum.
    fn prefix(&mut self) -> Option<Entry> {
        let head = &self.plan.layout.head;
        let widest = (self.dictionary.reach() + 4).min(head.len()).min(WORD_BITS);
        let prefix = head.lead(1 + self.random.below(widest));
        let key = prefix.checked_sub(self.random.geometric() as u64 / 2)?;
        Some(self.derive(key)?.0)
    }

    fn derive(&mut self, key: Key) -> Option<(Entry, usize)> {
        self.dictionary.derive(key, self.random.below(1 << 16))
    }

    /// The sum of two nearby terms, if it can be made with at most one new doubling.
    fn merged_anywhere(&mut self) -> Option<Entry> {
        let Plan { head, tail, .. } = self.plan;
        let first = self.random.below(head.len() + tail.len());
        let merged = match first.checked_sub(head.len()) {
            None => self.merged_terms(head, first),
            Some(first) => self.merged_terms(tail, first),
        }?;
        if merged.key >= LONG {
            // Its doublings are free if the top term is made from the same entry.
            return Some(merged);
        }
        self.derive(merged.key).filter(|&(_, doublings)| doublings <= 1).map(|(entry, _)| entry)
    }

    /// Takes out an entry other than 1, more likely one that few terms use.
    fn take(&mut self) -> Option<Entry> {
        let others = Some(self.dictionary.entries().len() - 1).filter(|&others| others > 0)?;
        let contenders = (0..2).map(|_| 1 + self.random.below(others));
        let index =
            contenders.min_by_key(|&index| self.plan.uses(self.dictionary.entries()[index].key))?;
        Some(self.dictionary.remove(index))
    }

    fn drop_entry(&mut self) -> Option<()> {
        let victim = self.take()?.key;
        self.repair(victim, None)
    }

    /// Swaps an entry for a new one.
    fn replace(&mut self) -> Option<()> {
        let victim = self.take()?.key;
        let added = self.add().filter(|&added| added != victim)?;
        self.repair(victim, None).filter(|()| self.dictionary.contains(added))
    }

    /// Swaps an entry for another from which one of its users can be made.
    fn reroute(&mut self) -> Option<()> {
        let victim = self.take()?.key;
        let mut users = self.dictionary.entries().iter();
        let user = users.find(|entry| entry.high == victim || entry.low == victim)?.key;
        self.add_stepping_stone(user, victim)?;
        self.repair(victim, None)
    }

    /// Makes an entry that needs doublings in another way, which may trade one for an addition.
    fn remake(&mut self) -> Option<()> {
        let entries = self.dictionary.entries();
        let index = (0..TRIES)
            .map(|_| self.random.below(entries.len()))
            .find(|&index| entries[index].shift > 0 && entries[index].key < LONG)?;
        let old = self.dictionary.remove(index);
        if !self.random.one_in(4) {
            self.add_stepping_stone(old.key, old.key)?;
        }
        let (entry, _) =
            self.derive(old.key).filter(|(new, _)| (new.high, new.low) != (old.high, old.low))?;
        self.dictionary.insert(entry)?;
        if self.random.one_in(2) { self.drop_entry() } else { Some(()) }
    }

    /// Adds an entry other than `banned` from which `goal` is one step away.
    fn add_stepping_stone(&mut self, goal: Key, banned: Key) -> Option<Key> {
        let pattern = self.dictionary.pattern;
        let smaller = self.dictionary.entries().partition_point(|entry| entry.key < goal);
        let entry = (0..TRIES).find_map(|_| {
            let other = *self.random.pick(&self.dictionary.entries()[..smaller]);
            let key = if goal >= LONG {
                pattern.key(
                    Some(pattern.split(goal)?.0 - pattern.count(other.key)?)
                        .filter(|&count| count > 0)?,
                )
            } else {
                let room = (goal / other.key).ilog2() as usize;
                let rest = goal - (other.key << self.random.below(other.doublings.min(room) + 1));
                rest >> self.random.below(rest.trailing_zeros() as usize % 64 + 1)
            };
            let is_new = key != banned && !self.dictionary.contains(key);
            is_new.then(|| self.derive(key))?
        })?;
        self.dictionary.insert(entry.0)
    }

    /// Changes an operand or the shift of an entry, and lets the change spread to its users.
    fn mutate(&mut self) -> Option<()> {
        let victim = self.take()?;
        let smaller = self.dictionary.entries().partition_point(|entry| entry.key < victim.key);
        let other = self.random.pick(&self.dictionary.entries()[..smaller]).key;
        let entry = match self.random.below(4) {
            0 => self.remade(&victim, other, victim.low),
            1 => {
                let shift = (victim.shift + self.random.below(3)).checked_sub(1)?;
                Entry::sum(victim.high, shift, victim.low, victim.subtracts)
            }
            _ => self.remade(&victim, victim.high, other),
        }?;
        // Skipping the entry altogether is a change too.
        let substitute = if entry.key == victim.key { victim.high } else { entry.key };
        if substitute == entry.key {
            self.dictionary.insert(entry);
        }
        self.repair(victim.key, Some(substitute))
    }

    /// `entry` with other operands. A repeat stays one if it can.
    fn remade(&self, entry: &Entry, high: Key, low: Key) -> Option<Entry> {
        let pattern = self.dictionary.pattern;
        match [entry.key, high, low].map(|key| pattern.count(key)) {
            [Some(_), Some(high), Some(low)] => Some(Entry::join(pattern, high, low)),
            _ if entry.key < LONG => Entry::sum(high, entry.shift, low, entry.subtracts),
            _ => {
                let shift = pattern.split(low)?.0 * pattern.period;
                Entry::any_sum(pattern, high, entry.shift, low, entry.subtracts)
                    .or_else(|| Entry::any_sum(pattern, high, shift, low, false))
            }
        }
    }

    /// Sees to the users of the entry `lost`. With a `substitute` they are made from that, and so
    /// change in turn. Without one they keep their values, or go if they cannot.
    fn repair(&mut self, lost: Key, substitute: Option<Key>) -> Option<()> {
        let mut gone = [(lost, substitute); MAX_REPAIRS + 1];
        // A filter of the keys that are gone, and the key up to which no entry misses an operand.
        let mark = |key: Key| 1u64 << (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58);
        let (mut count, mut marks, mut sound) = (1, mark(lost), lost);
        let most = if self.plan.layout.is_lucky { MAX_LUCKY_REPAIRS } else { MAX_REPAIRS };
        for _ in 0..most {
            let fate = |key: Key| {
                let fate = gone[..count].iter().rfind(|&&(lost, _)| lost == key);
                fate.filter(|_| !self.dictionary.contains(key)).map(|&(_, substitute)| substitute)
            };
            let is_orphan = |entry: &Entry| {
                entry.key > sound
                    && (mark(entry.high) | mark(entry.low)) & marks != 0
                    && (fate(entry.high).is_some() || fate(entry.low).is_some())
            };
            let Some(index) = self.dictionary.entries().iter().position(is_orphan) else {
                return Some(());
            };
            let orphan = self.dictionary.entries()[index];
            let [high, low] = [orphan.high, orphan.low].map(|key| fate(key).unwrap_or(Some(key)));
            self.dictionary.remove(index);
            let entry = match high.zip(low) {
                Some((high, low)) => self.remade(&orphan, high, low),
                None => self.derive(orphan.key).map(|(entry, _)| entry),
            };
            entry.and_then(|entry| self.dictionary.insert(entry));
            if entry.is_none_or(|entry| entry.key != orphan.key)
                || !self.dictionary.contains(orphan.key)
            {
                gone[count] = (orphan.key, entry.map(|entry| entry.key));
                (count, marks) = (count + 1, marks | mark(orphan.key));
            }
            sound = orphan.key;
        }
        None
    }
}
