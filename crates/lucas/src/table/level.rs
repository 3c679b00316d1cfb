//! Decides which missing numbers have a simple chain of one length.
//!
//! A walk costs about the twelfth power of how far its floor lies below Fibonacci's limit. So the
//! join first finds chains for the low numbers, which have many. The few lowest that it leaves get a
//! walk each, and one walk with a high floor decides all the rest.

use std::ops::RangeInclusive;

use minchain_core::round::identify;
use minchain_core::round::tree::{self, Flow, Plan, Searched, Visit};
use minchain_core::{Limits, Stop};
use serde::{Deserialize, Serialize};

use super::halves::Halves;
use super::missing::Missing;
use super::rows::Rows;
use super::{each, join};
use crate::TableOptions;
use crate::ecm_code::encode_counting;
use crate::growth::fibonacci_end;
use crate::walk::{self, Doublings, End, Goal, Prefix, Report, Shape, Step, Target, Walk};

/// Up to this length the walk alone is quick, and a level is too small for threads or a checkpoint.
const SMALL_LENGTH: usize = 17;

/// A chain for a missing number.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Hit {
    pub(super) number: u64,
    /// Its code for GMP-ECM and that code's doublings. They are zero if codes are not wanted, or if
    /// the format has no room for the chain.
    pub(super) code: u64,
    pub(super) doublings: u8,
}

/// One length of one table. The missing numbers follow from these and from the rounds before.
#[derive(Serialize)]
pub(super) struct Level {
    range: RangeInclusive<u64>,
    pub(super) options: TableOptions,
    pub(super) with_codes: bool,
    pub(super) length: usize,
}

impl Level {
    pub(super) fn new(rows: &Rows, length: usize) -> Self {
        let (range, options, with_codes) = (rows.range.clone(), rows.options, rows.codes.is_some());
        Self { range, options, with_codes, length }
    }

    /// How many numbers may get a walk each. Its cost falls, beside that of the walk for all, as the
    /// numbers grow.
    pub(super) fn singles(&self) -> usize {
        if self.length > SMALL_LENGTH { 1 << (self.length / 4 - 4) } else { 0 }
    }

    pub(super) fn hit(&self, chain: &[u64]) -> Hit {
        let coded = self.with_codes.then(|| encode_counting(chain)).flatten();
        let (code, doublings) = coded.unwrap_or_default();
        Hit { number: chain[chain.len() - 1], code, doublings }
    }

    /// Enters the length of each missing number that has a simple chain of this many steps.
    pub(super) fn settle(&self, rows: &mut Rows, limits: &Limits) -> Result<(), Stop> {
        let side = limits.for_side_search();
        let limits = if self.length > SMALL_LENGTH { limits } else { &side };
        let (mut missing, top) = (rows.missing(), rows.top());
        let mut enter = |searched: Searched<Option<Hit>>, missing: &mut Missing| {
            for hit in searched.findings.into_iter().flatten() {
                rows.enter(hit, self.length);
                missing.remove(hit.number);
            }
            searched.ended
        };
        if self.length > SMALL_LENGTH && missing.from(0).nth(self.singles()).is_some() {
            let halves = Halves::new(self.length, self.options.continued_fraction, limits)?;
            enter(join::run(self, &halves, &missing, top, limits), &mut missing)?;
        }
        let lowest: Vec<u64> = missing.from(0).take(self.singles()).collect();
        let floor = missing.from(0).nth(self.singles());
        if !lowest.is_empty() {
            let name = identify("lucas-singles-1", &(self, &lowest));
            let single = |index: usize, visit: &mut Visit<_>| {
                let hit = self.single(lowest[index], visit)?;
                visit.report(hit);
                Ok(())
            };
            enter(each::run(name, lowest.len(), limits, single), &mut missing)?;
        }
        let Some(floor) = floor else { return Ok(()) };
        let continued_fraction = self.options.continued_fraction;
        let shape = Shape { length: self.length, continued_fraction, floor, ceiling: top };
        let sweep = Sweep { level: self, shape, missing: &missing };
        let units = if self.length > SMALL_LENGTH { 1 << (self.length / 2 - 6).min(18) } else { 1 };
        let searched = tree::run(&Walk(&sweep, &sweep), Plan::new(units), limits);
        enter(searched, &mut missing)
    }

    /// A chain for `number` if there is one. If codes are wanted, it is one with a code if there is
    /// any, and among those one with the most doublings.
    pub(super) fn single<F>(
        &self,
        number: u64,
        visit: &mut Visit<F>,
    ) -> Result<Option<Hit>, tree::Halt> {
        let mut best = None::<Hit>;
        loop {
            let beaten = best.map_or(0, |hit| hit.doublings);
            let doublings = Doublings::AtLeast(usize::from(beaten) + 1);
            let goal = Target::new(number, self.length, doublings, self.options.continued_fraction);
            let walked = walk::descend(&goal, &Prefix::root(), visit, |chain, _| {
                let hit = self.hit(chain);
                if best.is_none() || hit.doublings > beaten {
                    best = Some(hit);
                }
                if self.with_codes && hit.doublings <= beaten {
                    Ok(())
                } else {
                    Err(End::Satisfied)
                }
            });
            match walked {
                Err(End::Halted(halt)) => return Err(halt),
                Err(End::Satisfied) if self.with_codes => {}
                Ok(()) | Err(End::Satisfied) => return Ok(best),
            }
        }
    }
}

/// The walk for all the missing numbers from a floor up.
struct Sweep<'a> {
    level: &'a Level,
    shape: Shape,
    missing: &'a Missing,
}

impl Goal for Sweep<'_> {
    fn shape(&self) -> Shape {
        self.shape
    }

    #[inline(always)]
    fn can_reach(&self, left: usize, _doublings: usize, c: u64, b: u64) -> bool {
        fibonacci_end(left, c, b) >= self.shape.floor
    }

    #[inline(always)]
    fn count(&self, _doublings: usize, _step: Step) -> Option<usize> {
        Some(0)
    }
}

impl Report for Sweep<'_> {
    type Finding = Option<Hit>;

    fn name(&self) -> String {
        identify("lucas-sweep-1", &(self.level, self.shape))
    }

    #[inline(always)]
    fn arrive(&self, chain: &[u64], visit: &mut Visit<Option<Hit>>) -> Flow {
        if self.missing.contains(chain[chain.len() - 1]) {
            visit.report(Some(self.level.hit(chain)));
        }
        Ok(())
    }
}
