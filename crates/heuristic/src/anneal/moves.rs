//! The annealer's moves: small random changes that keep a dictionary a chain.

use super::random::Random;
use crate::build::plan::Plan;
use crate::dictionary::pattern::{Key, LONG, WORD_BITS};
use crate::dictionary::{Dictionary, Entry};
use crate::recode::Term;

/// A move that disturbs more entries than this is given up.
const MAX_REPAIRS: usize = 24;
/// How often a move looks for an entry that suits it.
const TRIES: usize = 8;

/// Changes `dictionary`, a copy of that of `plan`. After `None` it may be no chain.
pub(crate) fn change(dictionary: &mut Dictionary, plan: &Plan, random: &mut Random) -> Option<()> {
    let mut editor = Editor { dictionary, plan, random };
    match editor.random.below(20) {
        0..3 => editor.add().map(drop),
        3..5 => editor.drop_entry(),
        5..8 => editor.reroute(),
        8..10 => editor.mutate(),
        10..14 => editor.remake(),
        _ => editor.replace(),
    }
}

/// A random sum or difference of two entries, which rarely needs a new doubling.
pub(crate) fn random_sum(dictionary: &Dictionary, random: &mut Random) -> Option<Entry> {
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
        let [high_key, low_key] =
            [high, low].map(|term| self.plan.dictionary.entries()[term.entry].key);
        let (shift, pattern) = (high.position - low.position, self.dictionary.pattern);
        Entry::sum(high_key, shift, low_key, high.negative != low.negative).or_else(|| {
            let (high, low) = (pattern.count(high_key)?, pattern.count(low_key)?);
            (shift == low * pattern.period).then(|| Entry::join(pattern, high, low))
        })
    }

    /// The join of two repeats, of which the first is likely the longest.
    fn repeat(&mut self) -> Option<Entry> {
        let skipped = self.random.geometric();
        let high = self.dictionary.repeats().nth_back(skipped)?;
        let any = self.random.below(self.dictionary.repeats().count());
        let low = if self.random.one_in(3) { high } else { self.dictionary.repeats().nth(any)? };
        let entry = Entry::join(self.dictionary.pattern, high, low);
        let layout = &self.plan.layout;
        (self.dictionary.pattern.width(entry.key) <= layout.head.len().max(layout.tail.len()))
            .then_some(entry)
    }

    /// A number at or just below the head's top bits, which can end its sum.
    fn prefix(&mut self) -> Option<Entry> {
        let head = &self.plan.layout.head;
        let widest = (self.dictionary.reach() + 4).min(head.len()).min(WORD_BITS);
        let prefix = head.prefix(1 + self.random.below(widest));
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
        self.derive(merged.key).filter(|&(_, doublings)| doublings <= 1).map(|(entry, _)| entry)
    }

    /// Takes out an entry other than 1, more likely one that few terms use.
    fn take(&mut self) -> Option<Entry> {
        let others = Some(self.dictionary.entries().len() - 1).filter(|&others| others > 0)?;
        let terms = || self.plan.head.iter().chain(&self.plan.tail);
        let contenders = (0..2).map(|_| 1 + self.random.below(others));
        let index =
            contenders.min_by_key(|&index| terms().filter(|term| term.entry == index).count())?;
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
                pattern.key(pattern.count(goal)? - pattern.count(other.key)?)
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
            _ => Entry::sum(high, entry.shift, low, entry.subtracts),
        }
    }

    /// Sees to the users of the entry `lost`. With a `substitute` they are made from that, and so
    /// change in turn. Without one they keep their values, or go if they cannot.
    fn repair(&mut self, lost: Key, substitute: Option<Key>) -> Option<()> {
        let mut gone = [(lost, substitute); MAX_REPAIRS + 1];
        let mut count = 1;
        for _ in 0..MAX_REPAIRS {
            let fate = |key: Key| {
                let fate = gone[..count].iter().rfind(|&&(lost, _)| lost == key);
                fate.filter(|_| !self.dictionary.contains(key)).map(|&(_, substitute)| substitute)
            };
            let is_orphan = |entry: &Entry| fate(entry.high).is_some() || fate(entry.low).is_some();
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
                count += 1;
            }
        }
        None
    }
}
