//! A list of targets, in memory proportional to the text that named them.

use std::iter;
use std::ops::RangeInclusive;

use minchain_core::{BigUint, MAX_STEPS};
use num_traits::ToPrimitive;

use super::literal::is_grouped;
use super::warning::Warnings;
use super::{Problem, TargetError, parse_range, plain};
use crate::excerpt::excerpt;
use crate::lexer::{is_blank, mask_calls};

/// The targets of a sequence may fill this many bytes, and its chain is larger still.
const MAX_SEQUENCE_BYTES: u64 = 1 << 27;

/// Checked targets, in the order in which they were given. A range is never expanded.
///
/// ```
/// use minchain_formats::Targets;
///
/// let mut targets = Targets::new();
/// targets.push("127")?;
/// targets.push("1..2^40")?;
/// assert_eq!(targets.count(), (1 << 40) + 1);
/// assert_eq!(targets.iter().nth(2), Some(2u32.into()));
/// # Ok::<(), minchain_formats::TargetError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Targets {
    entries: Vec<Entry>,
    count: u64,
    largest: Option<BigUint>,
    pub(crate) warnings: Warnings,
}

#[derive(Clone, Debug)]
enum Entry {
    Small {
        first: u64,
        last: u64,
    },
    /// Kept as text, since `2^16000` is far shorter than its value.
    Large(Box<str>),
}

impl Targets {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a number, an expression, a preset's name or an inclusive range `A..B`.
    pub fn push(&mut self, text: &str) -> Result<(), TargetError> {
        if let (Ok(target), Some(b'1'..=b'9')) = (text.parse(), text.bytes().next()) {
            self.warnings.check_binary(text);
            self.push_small(target, target);
            return Ok(());
        }
        let (first, last) = parse_range(text)?.into_inner();
        self.warnings.check_spelling(text);
        if let (Some(first), Some(last)) = (first.to_u64(), last.to_u64()) {
            self.push_small(first, last);
        } else {
            self.entries.push(Entry::Large(text.into()));
            self.note((&last - first + 1u8).to_u64().unwrap_or(u64::MAX), last);
        }
        Ok(())
    }

    /// Like [`Self::push`], for a place where people expect to list targets with commas.
    ///
    /// `23,41,67` is three targets and `1,048,577` is one. `127,191,255` could be either, and is
    /// refused.
    pub fn push_for_sequence(&mut self, text: &str) -> Result<(), TargetError> {
        let text = &*plain(text);
        let trimmed = text.trim_matches(|c| c == ',' || is_blank(c));
        let masked = mask_calls(trimmed);
        if !masked.contains(',') || trimmed.contains(",0") && is_grouped(trimmed, &[',']) {
            return self.push(trimmed);
        }
        let in_numbers = |c: char| c.is_ascii_digit() || c == ',';
        if masked.split(|c| !in_numbers(c)).any(|number| is_grouped(number, &[','])) {
            let [one, several] = ["", " "].map(|comma| excerpt(&trimmed.replace(',', comma)));
            return Err(TargetError::new(text, Problem::AmbiguousCommas { one, several }));
        }
        let mut pieces = Self::new();
        let mut start = 0;
        for length in masked.split(',').map(str::len) {
            pieces.push(&trimmed[start..start + length])?;
            start += length + 1;
        }
        self.append(pieces);
        Ok(())
    }

    /// Adds the targets from `first` to `last`, where `1 <= first <= last`.
    pub(crate) fn push_small(&mut self, first: u64, last: u64) {
        match self.entries.last_mut() {
            Some(Entry::Small { last: end, .. }) if *end == first - 1 => *end = last,
            _ => self.entries.push(Entry::Small { first, last }),
        }
        self.note(last - first + 1, last.into());
    }

    /// Adds all of `other`.
    pub fn append(&mut self, mut other: Self) {
        self.entries.append(&mut other.entries);
        self.warnings.append(other.warnings);
        if let Some(largest) = other.largest {
            self.note(other.count, largest);
        }
    }

    fn note(&mut self, added: u64, largest: BigUint) {
        self.count = self.count.saturating_add(added);
        self.largest = self.largest.take().max(Some(largest));
    }

    /// The number of targets, repeats included, or `u64::MAX` if there are more.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Whether there is no target.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// What was read in one way, and may have been meant in another. Show these to the user.
    ///
    /// ```
    /// let mut targets = minchain_formats::Targets::new();
    /// targets.push("010001")?;
    /// assert!(targets.warnings().any(|warning| warning.contains("0x010001")));
    /// # Ok::<(), minchain_formats::TargetError>(())
    /// ```
    pub fn warnings(&self) -> impl Iterator<Item = String> + '_ {
        self.warnings.messages()
    }

    /// Checks that the targets are few and small enough to be held together, for one sequence.
    pub fn check_for_sequence(&self) -> Result<(), TargetError> {
        // Each target but 1 takes a step.
        if self.count > MAX_STEPS as u64 {
            return Err(TargetError::new("", Problem::TooManyTargets));
        }
        let bytes_of = |range: RangeInclusive<BigUint>| {
            let gaps = (range.end() - range.start()).to_u64().expect("the count was checked");
            (gaps + 1) * range.end().bits().div_ceil(8)
        };
        match self.ranges().map(bytes_of).sum() {
            ..=MAX_SEQUENCE_BYTES => Ok(()),
            bytes => {
                let (needed, limit) = (bytes >> 20, MAX_SEQUENCE_BYTES >> 20);
                Err(TargetError::new("", Problem::SequenceTooLarge { needed, limit }))
            }
        }
    }

    /// The largest target.
    pub fn largest(&self) -> Option<&BigUint> {
        self.largest.as_ref()
    }

    /// The targets as ranges. Consecutive targets below 2^64 that were pushed in turn share one.
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<BigUint>> + '_ {
        self.entries.iter().map(|entry| match entry {
            &Entry::Small { first, last } => first.into()..=last.into(),
            Entry::Large(text) => parse_range(text).expect("the text was checked when pushed"),
        })
    }

    /// The evaluated targets, with a number or a range on each line. It is the same however they
    /// were spelled, and each line can be [pushed](Self::push) again.
    pub fn listing(&self) -> String {
        let lines = self.ranges().map(|range| match range.into_inner() {
            (first, last) if first == last => format!("{first}\n"),
            (first, last) => format!("{first}..{last}\n"),
        });
        lines.collect()
    }

    /// Every target, made as it is needed.
    pub fn iter(&self) -> impl Iterator<Item = BigUint> + '_ {
        self.ranges().flat_map(|range| {
            let (first, last) = range.into_inner();
            iter::successors(Some(first), move |target| (*target < last).then(|| target + 1u8))
        })
    }
}
