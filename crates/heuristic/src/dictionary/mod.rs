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
    /// Whether sums may use it below their top. A limit on temporaries allows only a few.
    pub(crate) is_digit: bool,
}

impl Entry {
    const ONE: Self =
        Self { key: 1, high: 0, low: 0, shift: 0, subtracts: false, doublings: 0, is_digit: true };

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
            ..Self::ONE
        })
    }

    /// The same as [`Self::sum`], but the entry may be a long one.
    pub(crate) fn any_sum(
        pattern: Pattern,
        high: Key,
        shift: usize,
        low: Key,
        subtracts: bool,
    ) -> Option<Self> {
        Self::sum(high, shift, low, subtracts).or_else(|| {
            let key = pattern.long_sum(high, shift, low, subtracts)?;
            (high.max(low) < key).then_some(Self { key, high, low, shift, subtracts, ..Self::ONE })
        })
    }

    /// The repeat of `high + low` blocks, made from the repeats of `high` and of `low` blocks.
    pub(crate) fn join(pattern: Pattern, high: usize, low: usize) -> Self {
        let (key, shift) = (pattern.key(high + low), low * pattern.period);
        Self { key, high: pattern.key(high), low: pattern.key(low), shift, ..Self::ONE }
    }
}

/// A Bloom filter of the keys' odd parts, which spares most searches for an absent key.
#[derive(Clone, Copy, Debug, Default)]
struct OddParts([u64; 16]);

impl OddParts {
    /// The word and the bit for `key`.
    fn place(key: Key) -> (usize, u64) {
        let hash = key.wrapping_shr(key.trailing_zeros()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((hash >> 60) as usize, 1 << (hash >> 54 & 63))
    }

    fn insert(&mut self, key: Key) {
        let (word, bit) = Self::place(key);
        self.0[word] |= bit;
    }

    fn may_hold(&self, key: Key) -> bool {
        let (word, bit) = Self::place(key);
        self.0[word] & bit != 0
    }
}

/// What a move did to a dictionary.
#[derive(Clone, Copy, Default)]
pub(crate) struct Change {
    /// The number of new entries.
    pub(crate) added: usize,
    /// Whether a sum can use an entry or a doubling that it could not before.
    pub(crate) offers_more: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Dictionary {
    /// Ascending, from 1.
    entries: Vec<Entry>,
    /// Those of every entry, and of some that were removed.
    odd_parts: OddParts,
    pub(crate) pattern: Pattern,
    /// Whether entries and digits may be subtracted.
    pub(crate) signed: bool,
}

impl Dictionary {
    /// The dictionary that holds 1 alone.
    pub(crate) fn new(pattern: Pattern, signed: bool) -> Self {
        let entries = vec![Entry::ONE];
        let mut dictionary = Self { entries, odd_parts: OddParts::default(), pattern, signed };
        dictionary.forget_removed();
        dictionary
    }

    /// Becomes a copy of `other`, without allocating.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.entries.clone_from(&other.entries);
        (self.odd_parts, self.pattern, self.signed) =
            (other.odd_parts, other.pattern, other.signed);
    }

    /// Clears the traces of removed entries, which slow down look-ups but never change them.
    pub(crate) fn forget_removed(&mut self) {
        self.odd_parts = OddParts::default();
        self.entries.iter().for_each(|entry| self.odd_parts.insert(entry.key));
    }

    /// Makes digits of 1 and of the entries with `keys`, and of no others.
    pub(crate) fn set_digits(&mut self, keys: &[Key]) {
        for entry in &mut self.entries[1..] {
            entry.is_digit = keys.contains(&entry.key);
        }
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub(crate) fn index(&self, key: Key) -> Option<usize> {
        self.entries.binary_search_by_key(&key, |entry| entry.key).ok()
    }

    /// How this differs from `old`. `gone` gets the keys that only `old` has.
    pub(crate) fn change_from(&self, old: &Self, gone: &mut Vec<Key>) -> Change {
        gone.clear();
        let (mut olds, mut change) = (old.entries.iter().peekable(), Change::default());
        for entry in &self.entries {
            while let Some(old) = olds.next_if(|old| old.key < entry.key) {
                gone.push(old.key);
            }
            let same = olds.next_if(|old| old.key == entry.key);
            change.added += usize::from(same.is_none());
            change.offers_more |= same.is_none_or(|old| {
                (entry.is_digit & !old.is_digit) | (entry.doublings > old.doublings)
            });
        }
        gone.extend(olds.map(|old| old.key));
        change
    }

    pub(crate) fn contains(&self, key: Key) -> bool {
        self.odd_parts.may_hold(key) && self.index(key).is_some()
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
        self.odd_parts.insert(entry.key);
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
            return self.for_each_long_way(key, low, visit);
        }
        for &subtracts in &[false, true][..1 + usize::from(self.signed)] {
            let shifted = if subtracts { key + low } else { key - low };
            if !self.odd_parts.may_hold(shifted) {
                continue;
            }
            for shift in 0..=shifted.trailing_zeros() as usize {
                if let Some(high) = self.index(shifted >> shift)
                    && let Some(entry) = Entry::sum(shifted >> shift, shift, low, subtracts)
                {
                    visit(entry, &self.entries[high]);
                }
            }
        }
    }

    /// The same for a long `key`, whose other operand is a plain repeat.
    fn for_each_long_way(&self, key: Key, low: Key, mut visit: impl FnMut(Entry, &Entry)) {
        let pattern = self.pattern;
        if let Some(((all, offset), (part, low_offset))) =
            pattern.split(key).zip(pattern.split(low))
            && offset == low_offset
            && let Some(high) = self.index(pattern.key(all - part))
            && let high = &self.entries[high]
            && let Some(entry) =
                Entry::any_sum(pattern, high.key, part * pattern.period, low, false)
        {
            visit(entry, high);
        }
    }
}
