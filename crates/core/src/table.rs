//! Lengths for a whole range of targets.

use crate::Stop;

/// The proved lengths of shortest chains for consecutive targets, at one byte each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LengthTable {
    first: u64,
    lengths: Vec<u8>,
    stop: Stop,
}

impl LengthTable {
    /// Marks a length that a stopped search did not prove.
    pub const UNKNOWN: u8 = u8::MAX;

    /// A table in which `lengths[i]` belongs to `first + i`. `stop` says why any are unknown.
    pub fn new(first: u64, lengths: Vec<u8>, stop: Stop) -> Self {
        let stop = match stop {
            _ if !lengths.contains(&Self::UNKNOWN) => Stop::Proved,
            Stop::Proved => Stop::Effort,
            other => other,
        };
        Self { first, lengths, stop }
    }

    /// The first target of the range.
    pub fn first(&self) -> u64 {
        self.first
    }

    /// One byte for each target from [`Self::first`] on: its length, or [`Self::UNKNOWN`].
    pub fn lengths(&self) -> &[u8] {
        &self.lengths
    }

    /// The length for `target`, if it is in the range and proved.
    pub fn get(&self, target: u64) -> Option<u8> {
        let index = usize::try_from(target.checked_sub(self.first)?).ok()?;
        self.lengths.get(index).copied().filter(|&length| length != Self::UNKNOWN)
    }

    /// Every target of the range, with its length if that is proved.
    pub fn iter(&self) -> impl Iterator<Item = (u64, Option<u8>)> + '_ {
        let known = self.lengths.iter().map(|&length| (length != Self::UNKNOWN).then_some(length));
        (self.first..=u64::MAX).zip(known)
    }

    /// [`Stop::Proved`] if every length is known, and otherwise why not.
    pub fn stop(&self) -> Stop {
        self.stop
    }
}
