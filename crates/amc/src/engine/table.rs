//! Lengths for a range: one walk for each length serves every target that is still open.

use std::ops::RangeInclusive;
use std::time::Duration;

use minchain_core::round::{self, Outcome, Report, Round};
use minchain_core::{LengthTable, Limits, Progress, Stats, Stop};
use rustc_hash::FxHashSet;
use serde::{Serialize, Serializer};
use web_time::Instant;

use super::prefix::{Prefix, Shape};
use super::search;
use crate::AmcError;
use crate::bounds::Floors;

/// A walk costs about as much as this many searches for one target each.
const SEARCHES_IN_A_WALK: usize = 128;
/// A byte for the length, and a word each time that a unit reports the target.
const BYTES_A_TARGET: u64 = 24;
/// The units of a length's first round. Each later round has twice as many as the one before.
const FIRST_BATCH: usize = 64;
/// A unit walks this many steps, unless its prefix would then pass the next limit.
const STEPS_IN_A_UNIT: usize = 5;
const MOST_STEPS_IN_A_PREFIX: usize = 7;
/// The bytes of the table that are set up between two looks at the limits.
const CHUNK: usize = 1 << 26;
/// How long a stopped walk may go on entering what its finished units found.
const GRACE: Duration = Duration::from_millis(300);

pub(super) fn lengths(
    range: RangeInclusive<u64>,
    star_only: bool,
    limits: &Limits,
) -> Result<LengthTable, AmcError> {
    let first = *range.start();
    if first == 0 {
        return Err(AmcError::Zero);
    }
    let count = if range.is_empty() { 0 } else { range.end() - first + 1 };
    let mut lengths = reserve(count)?;
    while (lengths.len() as u64) < count {
        if let (Err(stop), false) = (limits.check(), lengths.is_empty()) {
            return Ok(LengthTable::new(first, lengths, stop));
        }
        lengths.resize((lengths.len() + CHUNK).min(count as usize), LengthTable::UNKNOWN);
    }
    let mut table = Table { first, open: lengths.len(), lengths, star_only };
    let stop = table.fill(limits).err().unwrap_or(Stop::Proved);
    Ok(LengthTable::new(first, table.lengths, stop))
}

/// Room for `count` lengths.
fn reserve(count: u64) -> Result<Vec<u8>, AmcError> {
    let needed = u128::from(count) * u128::from(BYTES_A_TARGET);
    let too_large = AmcError::TableTooLarge { needed_mib: needed.div_ceil(1 << 20) as u64 };
    let mut lengths = Vec::new();
    // Reserving it all asks the system whether it could ever be had; untouched pages cost nothing.
    let fits = usize::try_from(needed).is_ok_and(|bytes| lengths.try_reserve_exact(bytes).is_ok());
    if !fits {
        return Err(too_large);
    }
    lengths.shrink_to(count as usize);
    Ok(lengths)
}

#[derive(Serialize)]
struct Table {
    first: u64,
    /// They follow from the range and from the rounds before, and are too many to hash each time.
    #[serde(serialize_with = "by_count")]
    lengths: Vec<u8>,
    /// How many lengths are unknown.
    open: usize,
    star_only: bool,
}

fn by_count<S: Serializer>(lengths: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    lengths.len().serialize(serializer)
}

impl Table {
    fn fill(&mut self, limits: &Limits) -> Result<(), Stop> {
        [(1, 0), (2, 1), (3, 2), (4, 2)].into_iter().for_each(|(n, length)| self.set(n, length));
        let mut length = 3;
        while self.open > 0 {
            limits.report(Progress::RulingOut(length));
            if !self.walk(length, limits)? {
                self.search_each(length, limits)?;
            }
            length += 1;
        }
        Ok(())
    }

    #[inline]
    fn is_open(&self, target: u64) -> bool {
        let index = usize::try_from(target.wrapping_sub(self.first)).unwrap_or(usize::MAX);
        self.lengths.get(index) == Some(&LengthTable::UNKNOWN)
    }

    fn set(&mut self, target: u64, length: usize) {
        if self.is_open(target) {
            self.lengths[(target - self.first) as usize] = length as u8;
            self.open -= 1;
        }
    }

    /// The open targets. It passes over the closed ones a block at a time, as there may be billions.
    fn open_targets(&self) -> impl DoubleEndedIterator<Item = u64> + '_ {
        const BLOCK: usize = 4096;
        let blocks = self.lengths.chunks(BLOCK).enumerate();
        let blocks = blocks.filter(|(_, block)| block.contains(&LengthTable::UNKNOWN));
        let places = blocks.flat_map(|(index, block)| index * BLOCK..index * BLOCK + block.len());
        places.map(|place| self.first + place as u64).filter(|&target| self.is_open(target))
    }

    /// Walks the chains of `length` steps. Gives up, and says so, once few targets are open.
    fn walk(&mut self, length: usize, limits: &Limits) -> Result<bool, Stop> {
        if self.open <= SEARCHES_IN_A_WALK {
            return Ok(false);
        }
        let floors = Floors::from_target_on(self.open_targets().next().unwrap_or(1), length);
        let ceiling = self.open_targets().next_back().unwrap_or(1);
        let star_steps = if self.star_only { length } else { 0 };
        let shape = Shape { length, ceiling, star_steps, floors };
        let steps = length.saturating_sub(STEPS_IN_A_UNIT).min(MOST_STEPS_IN_A_PREFIX);
        let mut prefixes = shape.prefixes(steps);
        // Unlike prefixes make unlike targets, so a scattered order closes targets sooner.
        let scatter = |hash: u64, value: &u64| (hash ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        prefixes.sort_by_cached_key(|prefix| prefix.iter().fold(0, scatter));
        let mut done = 0;
        while done < prefixes.len() && self.open > SEARCHES_IN_A_WALK {
            let batch = &prefixes[done..prefixes.len().min(2 * done + FIRST_BATCH)];
            let report = round::run(&Batch { table: self, shape: &shape, batch, done }, limits);
            self.enter(&report, length, limits)?;
            report.check_complete()?;
            done += batch.len();
        }
        Ok(done == prefixes.len())
    }

    /// Enters the targets that the units of `report` made. After a long round that takes long too.
    fn enter(&mut self, report: &Report, length: usize, limits: &Limits) -> Result<(), Stop> {
        let start = Instant::now();
        for (_, outcome) in report.finished() {
            if start.elapsed() > GRACE {
                limits.check()?;
            }
            outcome.words().for_each(|target| self.set(target, length));
        }
        Ok(())
    }

    fn search_each(&mut self, length: usize, limits: &Limits) -> Result<(), Stop> {
        for target in self.open_targets().collect::<Vec<_>>() {
            let report =
                search::first(target, length, self.star_only, limits, &mut Stats::default());
            if report.decisive().is_some() {
                self.set(target, length);
            }
            report.check_complete()?;
        }
        Ok(())
    }
}

/// Some of the prefixes of one length. A unit reports the open targets that its chains make.
#[derive(Serialize)]
struct Batch<'a> {
    table: &'a Table,
    shape: &'a Shape,
    batch: &'a [Vec<u64>],
    /// How many prefixes came before.
    done: usize,
}

impl Round for Batch<'_> {
    fn name(&self) -> String {
        round::identify("add-mul-table-1", self)
    }

    fn former_names(&self) -> Vec<String> {
        let (Table { first, lengths, star_only, .. }, done) = (self.table, self.done);
        let (count, length) = (lengths.len(), self.shape.length);
        vec![format!(
            "add-mul-1 table {first}+{count} length={length} star={star_only} from={done}"
        )]
    }

    fn question(&self) -> String {
        format!("the targets with an add-mul chain of {} steps", self.shape.length)
    }

    fn units(&self) -> usize {
        self.batch.len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let mut made = FxHashSet::default();
        self.extend(&mut Prefix::new(self.shape.ceiling, &self.batch[unit]), &mut made, limits)?;
        let mut made = Vec::from_iter(made);
        made.sort_unstable();
        Ok(Outcome::from_words(false, &made))
    }
}

impl Batch<'_> {
    fn extend(
        &self,
        prefix: &mut Prefix,
        made: &mut FxHashSet<u64>,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let height = self.shape.length + 1 - prefix.values.len();
        let mut children = Vec::new();
        self.shape.children(prefix, &mut children);
        if height == 2 {
            children.into_iter().for_each(|child| self.last_step(prefix, child, made));
            return Ok(());
        } else if height > 3 {
            limits.check()?;
        }
        for child in children {
            prefix.push(child);
            self.extend(prefix, made, limits)?;
            prefix.pop();
        }
        Ok(())
    }

    /// Notes the open targets that one step after `child` makes.
    ///
    /// A shortest chain uses every element. So that step uses `child`, and if `child` cannot have
    /// used the element before it, the step uses that one too.
    #[inline]
    fn last_step(&self, prefix: &Prefix, child: u64, made: &mut FxHashSet<u64>) {
        let mut with = |other: u64| {
            for target in [child.checked_add(other), child.checked_mul(other)].into_iter().flatten()
            {
                if self.table.is_open(target) {
                    made.insert(target);
                }
            }
        };
        if prefix.is_star(child) {
            prefix.values.iter().copied().chain([child]).for_each(with);
        } else {
            with(prefix.last());
        }
    }
}
