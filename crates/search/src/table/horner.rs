//! Upper bounds for an octave of a range, by Horner's rule with each of many small dictionaries.

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};
use serde::Serialize;

use super::dictionary::{self, Dictionary, Known, Scratch};
use crate::graph::filter::lanes::{InstructionSet, Kernel, with_lanes};

/// Changes whenever the units of a pass, or the bounds that it starts from, do.
const CUT: &str = "horner-1";
/// How many numbers are done together, so that they stay in the cache.
const BLOCK: usize = 1 << 14;
/// The longest dictionaries. One step more gives six times as many, which find little more.
pub(super) const MOST_STEPS: u32 = 6;
/// In an outcome, a byte below this is the new length of the next number. Any other byte says that
/// 1 to 128 numbers keep their lengths.
const SKIP: u8 = 128;

/// Lowers `lengths`, which follow the `known` ones, where some are above `goal`. No length that is
/// at most `goal` can fall, since all shorter chains are known.
pub(super) fn lower(
    known: Known<'_>,
    lengths: &mut [u8],
    goal: u8,
    limits: &Limits,
) -> Result<(), Stop> {
    if lengths.chunks(BLOCK).all(|block| block.iter().fold(0, |a, &b| b.max(a)) <= goal) {
        return Ok(());
    }
    let first = known.first + known.lengths.len() as u64;
    let most_steps = (first.ilog2() * 2 / 5).min(MOST_STEPS);
    let dictionaries =
        (0..=most_steps).flat_map(|steps| dictionary::extending(&[1], steps)).collect();
    let (origin, count) = (known.first, lengths.len());
    let pass = Pass { origin, first, count, goal, known, lengths, dictionaries };
    // One block takes milliseconds, and is not worth storing.
    if count <= BLOCK {
        apply(&pass.run(0, limits)?, lengths);
        return Ok(());
    }
    let report = round::run(&pass, limits);
    for (block, outcome) in report.finished() {
        apply(outcome, &mut lengths[block * BLOCK..]);
    }
    report.check_complete()
}

/// A unit for each block, which reports the lengths that it has lowered.
#[derive(Serialize)]
struct Pass<'a> {
    /// Where the table starts.
    origin: u64,
    first: u64,
    count: usize,
    goal: u8,
    /// These follow from the fields above, by way of the earlier rounds.
    #[serde(skip)]
    known: Known<'a>,
    #[serde(skip)]
    lengths: &'a [u8],
    #[serde(skip)]
    dictionaries: Vec<Dictionary>,
}

impl Pass<'_> {
    /// Tries the dictionaries on `lengths`, which start at `first`, until none is above the goal.
    #[inline(always)]
    fn lower_block(&self, mut first: u64, mut lengths: &mut [u8]) {
        let mut scratch = Scratch::default();
        for dictionary in &self.dictionaries {
            let is_open = |&length: &u8| length > self.goal;
            let Some(start) = lengths.iter().position(is_open) else { return };
            let end = lengths.iter().rposition(is_open).unwrap_or(start);
            (first, lengths) = (first + start as u64, &mut lengths[start..=end]);
            let window = (first, first + (end - start) as u64);
            let found = dictionary.window(window, self.known, &mut scratch);
            lengths.iter_mut().zip(found).for_each(|(best, &found)| *best = found.min(*best));
        }
    }
}

impl Round for Pass<'_> {
    fn name(&self) -> String {
        round::identify(CUT, self)
    }

    fn question(&self) -> String {
        format!(
            "upper bounds of {} steps for {} numbers from {}",
            self.goal, self.count, self.first
        )
    }

    fn units(&self) -> usize {
        self.count.div_ceil(BLOCK)
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        limits.check()?;
        let old = &self.lengths[unit * BLOCK..self.count.min((unit + 1) * BLOCK)];
        let (first, mut new) = (self.first + (unit * BLOCK) as u64, old.to_vec());
        with_lanes!(Kernel::default(), |lanes| lanes.enable(
            #[inline(always)]
            || self.lower_block(first, &mut new)
        ));
        Ok(changes(old, &new))
    }
}

/// The binary method is the first dictionary, so every new length is below [`SKIP`].
fn changes(old: &[u8], new: &[u8]) -> Outcome {
    let mut data: Vec<u8> = Vec::new();
    for (old, &new) in old.iter().zip(new) {
        match data.last_mut() {
            _ if new < *old => data.push(new),
            Some(skip) if (SKIP..u8::MAX).contains(skip) => *skip += 1,
            _ => data.push(SKIP),
        }
    }
    data.truncate(data.iter().rposition(|&byte| byte < SKIP).map_or(0, |last| last + 1));
    data.shrink_to_fit();
    Outcome::new(false, data)
}

fn apply(changes: &Outcome, lengths: &mut [u8]) {
    let mut place = 0;
    for &byte in &changes.data {
        if let Some(length) = lengths.get_mut(place).filter(|_| byte < SKIP) {
            *length = byte;
        }
        place += 1 + usize::from(byte.saturating_sub(SKIP));
    }
}
