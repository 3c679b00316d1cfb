//! The dictionary: a small chain whose elements serve as digits.
//!
//! Only the steps that are not doublings are entries. An entry's doublings make no new digit, so
//! they are merely counted.

pub(crate) mod pattern;

use self::pattern::{Key, LONG, Pattern};

/// The entry `key = (high << shift) ± low`, whose operands are smaller entries.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) key: Key,
    pub(crate) high: Key,
    pub(crate) low: Key,
    pub(crate) shift: usize,
    pub(crate) subtracts: bool,
    /// The greatest shift that another entry applies to this one.
    pub(crate) doublings: usize,
}

impl Entry {
    const ONE: Self = Self { key: 1, high: 0, low: 0, shift: 0, subtracts: false, doublings: 0 };

    /// The entry `(high << shift) ± low`, if it fits a word and is above its operands.
    pub(crate) fn sum(high: Key, shift: usize, low: Key, subtracts: bool) -> Option<Self> {
        if shift >= 64 || high >= LONG >> shift {
            return None;
        }
        let key = if subtracts { (high << shift).checked_sub(low)? } else { (high << shift) + low };
        (high.max(low) < key && key < LONG && high << shift != low).then_some(Self {
            key,
            high,
            low,
            shift,
            subtracts,
            doublings: 0,
        })
    }

    /// The repeat of `high + low` blocks, made from the repeats of `high` and of `low` blocks.
    pub(crate) fn join(pattern: Pattern, high: usize, low: usize) -> Self {
        let (key, shift) = (pattern.key(high + low), low * pattern.period);
        Self { key, high: pattern.key(high), low: pattern.key(low), shift, ..Self::ONE }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Dictionary {
    /// Ascending, from 1.
    entries: Vec<Entry>,
    pub(crate) pattern: Pattern,
    /// Whether entries and digits may be subtracted.
    pub(crate) signed: bool,
}

impl Dictionary {
    /// The dictionary that holds 1 alone.
    pub(crate) fn new(pattern: Pattern, signed: bool) -> Self {
        Self { entries: vec![Entry::ONE], pattern, signed }
    }

    /// Becomes a copy of `other`, without allocating.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.entries.clone_from(&other.entries);
        (self.pattern, self.signed) = (other.pattern, other.signed);
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub(crate) fn index(&self, key: Key) -> Option<usize> {
        self.entries.binary_search_by_key(&key, |entry| entry.key).ok()
    }

    pub(crate) fn contains(&self, key: Key) -> bool {
        self.index(key).is_some()
    }

    /// The number of blocks in each entry that is a repeat, ascending.
    pub(crate) fn repeats(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.entries.iter().filter_map(|entry| self.pattern.count(entry.key))
    }

    /// The number of doublings that the entries need.
    pub(crate) fn doublings(&self) -> usize {
        self.entries.iter().map(|entry| entry.doublings).sum()
    }

    /// The number of bits in the largest value that is made, doublings included.
    pub(crate) fn reach(&self) -> usize {
        let reach = |entry: &Entry| self.pattern.width(entry.key) + entry.doublings;
        self.entries.iter().map(reach).max().unwrap_or(1)
    }

    /// Adds `entry` and returns its key, unless it is there already or lacks an operand.
    pub(crate) fn insert(&mut self, entry: Entry) -> Option<Key> {
        let place = self.entries.binary_search_by_key(&entry.key, |entry| entry.key).err()?;
        let (high, _) = (self.index(entry.high)?, self.index(entry.low)?);
        self.entries[high].doublings = self.entries[high].doublings.max(entry.shift);
        let doublings = self.greatest_shift(entry.key);
        self.entries.insert(place, Entry { doublings, ..entry });
        Some(entry.key)
    }

    /// Takes out the entry at `index`. The caller must see to the entries that were made from it.
    pub(crate) fn remove(&mut self, index: usize) -> Entry {
        let entry = self.entries.remove(index);
        if let Some(high) = self.index(entry.high) {
            self.entries[high].doublings = self.greatest_shift(entry.high);
        }
        entry
    }

    fn greatest_shift(&self, key: Key) -> usize {
        let shift = |user: &Entry| if user.high == key { user.shift } else { 0 };
        self.entries.iter().map(shift).max().unwrap_or(0)
    }

    /// The way to make `key` in one step that needs the fewest new doublings, and their number.
    /// Ties go to the first `low` operand from index `first` on, cyclically.
    pub(crate) fn derive(&self, key: Key, first: usize) -> Option<(Entry, usize)> {
        let smaller = &self.entries[..self.entries.partition_point(|entry| entry.key < key)];
        let (before, after) = smaller.split_at(first.checked_rem(smaller.len())?);
        let mut best: Option<(Entry, usize)> = None;
        for low in after.iter().chain(before).map(|entry| entry.key) {
            self.for_each_way(key, low, |entry, high| {
                let extra = entry.shift.saturating_sub(high.doublings);
                if best.is_none_or(|(_, least)| extra < least) {
                    best = Some((entry, extra));
                }
            });
            if matches!(best, Some((_, 0))) {
                break;
            }
        }
        best
    }

    /// Visits each way to make `key` from `low` and another entry, with that entry.
    fn for_each_way(&self, key: Key, low: Key, mut visit: impl FnMut(Entry, &Entry)) {
        if key >= LONG {
            if let Some((all, part)) = self.pattern.count(key).zip(self.pattern.count(low))
                && let Some(high) = self.index(self.pattern.key(all - part))
            {
                visit(Entry::join(self.pattern, all - part, part), &self.entries[high]);
            }
            return;
        }
        for &subtracts in &[false, true][..1 + usize::from(self.signed)] {
            let shifted = if subtracts { key + low } else { key - low };
            for shift in 0..=shifted.trailing_zeros() as usize {
                if let Some(high) = self.index(shifted >> shift)
                    && let Some(entry) = Entry::sum(shifted >> shift, shift, low, subtracts)
                {
                    visit(entry, &self.entries[high]);
                }
            }
        }
    }
}
