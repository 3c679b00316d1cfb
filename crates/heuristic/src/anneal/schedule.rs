//! How much work each effort does, and how it is spread.
//!
//! Work is counted in units of about one digit tried or one state kept by the recoder.

use super::walker::Leg;
use crate::Effort;
use crate::bits::Bits;
use crate::options::Level;
use crate::score::STEP;

/// The standard work at 256 bits. It grows with the square root of the size above that.
const WORK_AT_256_BITS: u64 = 540_000_000;
const MAX_STANDARD_WORK: u64 = 1_400_000_000;
/// Up to about 200 bits it is more, as a short sum gains most from more starts: a fixed amount, and
/// one for each bit.
const SHORT_SUM_WORK: (u64, u64) = (105_000_000, 1_600_000);
/// The standard work for a small target, between two and fourteen times the quick work.
const SMALL_WORK_PER_BIT: u64 = 3_000_000;
/// The quick work for a small target, over its square root.
const QUICK_SCALE: u64 = 110;
const MAX_QUICK_WORK: u64 = 300_000_000;
/// No exact search of a wider target is likely to end, so there a quick search stays quick.
const WIDEST_EXACT: u64 = 48;
const LARGE_QUICK_WORK: u64 = 40_000_000;
const MINIMAL_WORK: u64 = 2_500_000;
/// No cooling is longer, so that no count overflows.
const MAX_WORK: u64 = 1 << 40;
const MAX_WALKERS: u64 = 2048;
/// The population halves until it is this small.
const FINALISTS: usize = 8;
const MAX_ROUNDS: u64 = 16;
const LEAST_ROUND_WORK: u64 = 20_000;
/// With less work than this, a walker would spend it all on beginning its rounds. A small target's
/// needs less.
const LEAST_START_WORK: u64 = 30_000;
/// With fewer random bits than this, a start matters less than the moves after it.
const LEAST_RANDOM_BITS: u64 = 64;
/// The work of a recoding is about its beam times its bits, over this.
const BITS_PER_WORK: u64 = 5;
const NARROW_BEAM: u64 = 16;
/// The most that a beam times the target's bits may be, which bounds a recoding's time and memory.
const MAX_BEAM_BITS: u64 = 1 << 24;

/// One cooling of a population of walkers.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    /// The size of a random target that has about as many terms.
    bits: u64,
    /// The bits of the target that are no long runs.
    random_bits: u64,
    /// The work of all walkers in all rounds.
    work: u64,
    /// The same, with that of the coolings before.
    total_work: u64,
    least_walkers: u64,
}

impl Schedule {
    /// The schedule for `target`, with a walker for each of its `layouts` at least.
    pub(super) fn new(effort: Effort, target: &Bits, layouts: u64) -> Self {
        let bits = target.len() as u64;
        // An exact search gains much from a shortest chain to start from, and this doubling with
        // every two bits stays a small part of its work.
        let quick = match bits {
            ..=WIDEST_EXACT => QUICK_SCALE * (1u64 << bits).isqrt(),
            _ => LARGE_QUICK_WORK,
        };
        let quick = quick.min(MAX_QUICK_WORK);
        // A few long runs need only a small dictionary, however many bits they have.
        let random_bits = 2 * target.changes() as u64;
        let standard = match bits {
            ..=WIDEST_EXACT => (SMALL_WORK_PER_BIT * bits).min(14 * quick).max(2 * quick),
            _ if bits < 256 => (WORK_AT_256_BITS * (bits + 8) / (256 + 8))
                .max(SHORT_SUM_WORK.0 + SHORT_SUM_WORK.1 * bits),
            _ => (WORK_AT_256_BITS * (bits * 256).isqrt() / 256).min(MAX_STANDARD_WORK),
        };
        let standard = match bits {
            ..=WIDEST_EXACT => standard,
            _ => standard.min(WORK_AT_256_BITS * (random_bits + 24) / 128),
        };
        let (work, least_walkers) = match effort {
            Effort::Minimal => (quick.min(MINIMAL_WORK), layouts),
            Effort::Quick => (quick, layouts),
            Effort::Standard | Effort::UntilTimeLimit => (standard, 4 * layouts),
        };
        Self {
            bits: bits.min(192 + random_bits),
            random_bits,
            work,
            total_work: work,
            least_walkers,
        }
    }

    /// The cooling that `level` adds to those below it, if this is the standard schedule.
    pub(super) fn at(self, level: u8) -> Self {
        let total_work = self.work * 3u64.pow(level.into()) / 3u64.pow(Level::default().0.into());
        Self { work: if level == 1 { total_work } else { total_work * 2 / 3 }, total_work, ..self }
    }

    /// The schedule with so many hundredths of the work.
    pub(super) fn share(self, hundredths: u32) -> Self {
        let part = |work: u64| (work.saturating_mul(hundredths.into()) / 100).min(MAX_WORK);
        Self { work: part(self.work), total_work: part(self.total_work), ..self }
    }

    /// The cooling that does as much work as all those before it.
    pub(super) fn doubled(self) -> Self {
        let work = self.total_work.clamp(LEAST_ROUND_WORK, MAX_WORK);
        Self { work, total_work: 2 * work, ..self }
    }

    pub(super) fn rounds(self) -> usize {
        let recodings = 2 * FINALISTS as u64 * self.beam() * self.bits / BITS_PER_WORK;
        (self.work / recodings.max(LEAST_ROUND_WORK)).clamp(1, MAX_ROUNDS) as usize
    }

    /// The units of progress that the cooling counts for: its work, as a multiple of its rounds.
    pub(super) fn progress(self) -> u64 {
        self.work.max(1).next_multiple_of(self.rounds() as u64)
    }

    /// The round in which the plans of an earlier search join. Sooner, they would crowd out fresh
    /// starts that suit this one better.
    pub(super) fn joining_round(self) -> usize {
        self.rounds() / 2
    }

    /// The number of walkers in `round`. Many starts pay while a dictionary is small, and most of
    /// all where their steps are digits for random bits. A large one needs all the work to settle.
    pub(super) fn walkers(self, round: usize) -> usize {
        let (divisor, most) = match self.random_bits {
            ..LEAST_RANDOM_BITS => (8, MAX_WALKERS),
            _ => (2, 8 * MAX_WALKERS),
        };
        let starts = self.work
            / (divisor * self.bits * self.bits
                + LEAST_START_WORK.min(8 * self.bits * self.bits).max(3000));
        let starts = starts.clamp(self.least_walkers, most) as usize;
        (starts >> (round / 2)).max(starts.min(FINALISTS))
    }

    /// Whether a further cooling should go on with the last walkers, which are far from settled.
    pub(super) fn favours_old_walkers(self) -> bool {
        self.bits > 1500
    }

    /// How many random chains a walker chooses its start from.
    pub(super) fn start_tries(self) -> usize {
        (self.work / self.walkers(0) as u64 / 500).clamp(2, 2000) as usize
    }

    pub(super) fn leg(self, round: usize) -> Leg {
        // In hundredths of a step. A large dictionary has more ways to get worse.
        let (hot, cold) = match self.bits {
            ..320 => (36, 18),
            320..700 => (32, 14),
            _ => (16, 6),
        };
        let temperature = hot - (hot - cold) * round as u64 / self.rounds() as u64;
        let work = self.work / (self.walkers(round) * self.rounds()) as u64;
        let affordable = work * BITS_PER_WORK / self.bits;
        let beam = self.beam().min(affordable).max(NARROW_BEAM) as usize;
        let first_beam = (affordable / 64).min(MAX_BEAM_BITS / self.bits.max(1024)) as usize;
        Leg { work, temperature: temperature * STEP / 100, beam, first_beam }
    }

    /// More work is best spent on a wider beam as well as on more moves, and the more so the longer
    /// the sum. One of few terms gains nothing from that.
    fn beam(self) -> u64 {
        let wide = self.total_work.isqrt().isqrt() * self.bits.max(384) / 150;
        let affordable = (self.work / 8).min(MAX_BEAM_BITS) / self.bits;
        wide.min(affordable).min(self.random_bits.pow(2) / 48).max(NARROW_BEAM)
    }
}
