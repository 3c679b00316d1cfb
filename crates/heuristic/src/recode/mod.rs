//! Writes a number as a short sum of shifted dictionary entries: the search's inner loop.
//!
//! First [`peel`] takes the terms that plainly belong at the top. The rest is written from the low
//! end, where what remains is `(rest >> position) - borrow`, which is odd. A move subtracts a digit
//! and drops the zeros that this leaves. The digit need not match the number's bits: the borrow
//! carries the difference. The search goes breadth first, one digit a [`level`], and keeps the
//! states that have the fewest bits left. A [`kernel`] makes several of them at a time.

mod children;
mod digits;
mod far;
mod kernel;
mod level;
mod link;
mod listing;
mod peel;
mod terms;

use self::digits::Digits;
use self::kernel::{Job, Kernel};
use self::level::{End, Level};
use self::peel::Peeled;
pub(crate) use self::terms::{Term, doublings};
use crate::bits::Bits;
use crate::dictionary::Dictionary;
use crate::score::Weights;

/// The bits by which a dictionary may trail its rival, besides an allowance for luck to come.
const TOLERATED_LAG: usize = 7;

/// The work of a recoding, apart from what grows with it.
const RECODING_WORK: u64 = 60;

/// What to write, and how.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) number: &'a Bits,
    /// Whether the sum starts the chain, and so pays for its doublings. Otherwise they are made anyway.
    pub(crate) leads: bool,
    /// Whether the top term of a sum that leads is taken off first.
    pub(crate) peels_top: bool,
    /// Whether the number has enough terms for long matches at its top to be taken on trust.
    pub(crate) irregular: bool,
    pub(crate) dictionary: &'a Dictionary,
    pub(crate) weights: Weights,
    /// About the most states on a level.
    pub(crate) beam: usize,
    /// The [`Recoder::pace`] of the dictionary to beat.
    pub(crate) rival: &'a [usize],
}

impl Task<'_> {
    /// Whether the rival had far fewer than `bits_left` to go, with as many terms left.
    #[inline(always)]
    fn is_hopeless(&self, bits_left: usize, terms_left: usize) -> bool {
        let rival = self.rival.len().checked_sub(terms_left + 1).map(|level| self.rival[level]);
        let tolerated = TOLERATED_LAG + usize::from((terms_left as u16).isqrt());
        rival.is_some_and(|rival| bits_left > rival + tolerated)
    }

    fn weight(&self, terms: &[Term]) -> u64 {
        self.weights.of(terms.len(), if self.leads { doublings(self.dictionary, terms) } else { 0 })
    }
}

/// The search's memory, which is reused from one dictionary to the next.
#[derive(Default)]
pub(crate) struct Recoder {
    digits: Digits,
    peeled: Peeled,
    level: Level,
    /// The sum that is being weighed.
    listed: Vec<Term>,
    /// The bits that were left at each level of the latest recoding, down to 0 after its last term.
    pub(crate) pace: Vec<usize>,
    /// Counts the moves tried, as a clock that is the same on every machine.
    pub(crate) work: u64,
}

/// The arguments of [`Recoder::recode`].
struct Recoding<'a>(&'a mut Recoder, &'a Task<'a>, u64, &'a mut Vec<Term>);

impl Job for Recoding<'_> {
    type Output = Option<u64>;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> Option<u64> {
        let Self(recoder, task, limit, terms) = self;
        recoder.search(kernel, task, limit, terms)
    }
}

impl Recoder {
    /// Sets the work to zero, and makes what follows independent of the recodings before.
    pub(crate) fn reset(&mut self) {
        self.level.forget();
        self.work = 0;
    }

    /// Puts in `terms` the lightest sum found that weighs at most `limit`, and returns its weight.
    /// The top term counts as a multiplication too.
    pub(crate) fn recode(&mut self, task: &Task, limit: u64, terms: &mut Vec<Term>) -> Option<u64> {
        kernel::with_best(Recoding(self, task, limit, terms))
    }

    #[inline(always)]
    fn search(
        &mut self,
        kernel: impl Kernel,
        task: &Task,
        limit: u64,
        terms: &mut Vec<Term>,
    ) -> Option<u64> {
        self.pace.clear();
        self.work += RECODING_WORK;
        self.work += self.peeled.peel(task)?;
        let Some(mut front) = self.level.start(task, &self.peeled.rest) else {
            return self.finish(task, None, limit, terms);
        };
        let (peeled, least_doublings) = (self.peeled.terms.len(), self.peeled.doublings);
        let most_levels =
            |limit| task.weights.muls_within(limit, least_doublings).saturating_sub(peeled);
        let (mut best, mut levels, mut most) = (None, 0, most_levels(limit));
        while levels < most && !task.is_hopeless(front.bits_left(), most - levels) {
            if levels == 0 {
                self.digits.fill(task.dictionary, task.beam);
                self.work += (2 * self.digits.len() + (task.beam + task.number.len()) / 8) as u64;
            }
            self.pace.push(front.bits_left());
            levels += 1;
            let inputs = (task, &self.digits, &self.peeled.rest);
            let next = self.level.advance(kernel, inputs, front, levels == most, &mut self.work);
            while let Some(end) = self.level.ends.pop().filter(|_| levels <= most) {
                let limit = best.map_or(limit, |(weight, _)| weight - 1);
                if let Some(weight) = self.finish(task, Some(end), limit, terms) {
                    (best, most) = (Some((weight, levels)), most_levels(weight - 1));
                }
            }
            let Some(next) = next else { break };
            front = next;
        }
        let (weight, levels) = best?;
        self.pace.truncate(levels);
        self.pace.push(0);
        Some(weight)
    }

    /// Swaps the sum that `end` completes into `terms`, if it weighs at most `limit`.
    fn finish(
        &mut self,
        task: &Task,
        end: Option<End>,
        limit: u64,
        terms: &mut Vec<Term>,
    ) -> Option<u64> {
        self.listed.clone_from(&self.peeled.terms);
        if let Some(end) = end {
            let found = self.level.terms(task.dictionary, &self.digits, end);
            self.listed.extend(found.map(|term| term.negated_if(self.peeled.negative)));
        }
        terms::arrange(task.dictionary, &mut self.listed);
        self.work += 4 + self.listed.len() as u64;
        let weight = Some(task.weight(&self.listed)).filter(|&weight| weight <= limit)?;
        std::mem::swap(terms, &mut self.listed);
        Some(weight)
    }
}
