//! Writes a number as a short sum of shifted dictionary entries: the search's inner loop.
//!
//! From the low end, what remains to be written is `(number >> position) - borrow`, which is odd.
//! A move subtracts a digit and drops the zeros that this leaves. The digit need not match the
//! number's bits: the borrow carries the difference. The search goes breadth first, one digit a
//! level, and keeps only the states within a few bits of the level's front.

mod digits;
mod level;
mod terms;

pub(crate) use self::digits::Digits;
use crate::bits::Bits;
use crate::dictionary::Dictionary;
use crate::score::Weights;

/// Slots in the table that merges equal states.
const SEEN_SLOTS: usize = 256;
/// The bits by which a dictionary may trail its rival, besides an allowance for luck to come.
const TOLERATED_LAG: usize = 8;

/// `± entry << position`, where `entry` is an index into the dictionary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) entry: usize,
    pub(crate) position: usize,
    pub(crate) negative: bool,
}

/// What to write, and how.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) number: &'a Bits,
    pub(crate) dictionary: &'a Dictionary,
    pub(crate) digits: &'a Digits,
    /// A squaring weighs nothing where the doublings are made anyway.
    pub(crate) weights: Weights,
    /// How many bits a state may lag behind the front.
    pub(crate) beam: usize,
    /// The [`Recoder::pace`] of the dictionary to beat, up to its last term.
    pub(crate) rival: &'a [usize],
}

impl Task<'_> {
    /// Whether the rival was much nearer the summit than `distance` with as many terms left.
    fn is_hopeless(&self, distance: usize, terms_left: usize) -> bool {
        let rival = self.rival.len().checked_sub(terms_left + 1).map(|level| self.rival[level]);
        terms_left > 4
            && rival.is_some_and(|rival| distance > rival + TOLERATED_LAG + terms_left.isqrt())
    }
}

/// The cheapest sum that was found.
#[derive(Clone, Copy, Default)]
pub(crate) struct Recoding {
    pub(crate) terms: usize,
    /// The doublings of Horner's rule, without those that the dictionary has made.
    pub(crate) doublings: usize,
    /// The state in which nothing remains.
    end: State,
}

#[derive(Clone, Copy, Default)]
struct State {
    borrow: i64,
    /// The index of the state before the last move, or [`Self::ROOT`].
    parent: u32,
    position: u16,
    /// The last move: twice the entry's index, plus one for a negative digit.
    digit: u16,
}

impl State {
    const ROOT: u32 = u32::MAX;
}

/// The search's memory, which is reused from one dictionary to the next.
#[derive(Default)]
pub(crate) struct Recoder {
    /// Every level so far.
    states: Vec<State>,
    /// Candidates for the next level: the first `born` of these.
    children: Vec<State>,
    born: usize,
    /// Moves of this level that leave nothing.
    ends: Vec<State>,
    /// Fingerprints of recent states, mixed with `work` so that they go stale with their level.
    seen: Vec<u64>,
    /// Room to reorder a sum's terms in.
    spare_terms: Vec<Term>,
    /// For each level, how far its front was from the summit.
    pub(crate) pace: Vec<usize>,
    /// Counts the moves tried, as a clock that is the same on every machine.
    pub(crate) work: u64,
}

impl Recoder {
    /// The cheapest sum found whose terms and doublings weigh at most `limit`.
    pub(crate) fn recode(&mut self, task: Task, mut limit: u64) -> Option<Recoding> {
        self.states.clear();
        self.pace.clear();
        let root = State { parent: State::ROOT, ..State::default() };
        let Some((position, _)) = task.number.skip_zeros(0, 0) else {
            return Some(Recoding { terms: 0, doublings: 0, end: root });
        };
        self.states.push(State { position: position as u16, ..root });
        self.seen.resize(SEEN_SLOTS, 0);
        // From the summit on, the dictionary's largest values can end the sum. A state that has
        // passed it gains nothing by its lead, so it must not crowd out those still on their way.
        let reach = if task.weights.square == 0 { 0 } else { task.dictionary.reach() };
        let summit = task.number.len().saturating_sub(reach);
        let split = usize::from(position < summit);
        let (mut below, mut above) = (0..split, split..1);
        let mut most_terms = task.weights.muls_within(limit, summit);
        let (mut best, mut terms) = (None, 0);
        while terms < most_terms && below.len() + above.len() > 0 {
            terms += 1;
            self.born = 0;
            let front = self.expand(task, below, summit);
            let climbing = self.born;
            let front_above = self.expand(task, above, usize::MAX);
            while let Some(end) = self.ends.pop() {
                let doublings = self.doublings(task.dictionary, end);
                let weight = task.weights.of(terms, doublings);
                if weight <= limit {
                    (best, limit) = (Some(Recoding { terms, doublings, end }), weight - 1);
                    most_terms = task.weights.muls_within(limit, summit);
                }
            }
            let distance = summit.saturating_sub(front.below);
            self.pace.push(distance);
            if !front.passed
                && task.is_hopeless(distance, most_terms.saturating_sub(terms))
                && climbing == self.born
            {
                break;
            }
            below = self.keep(0..climbing, front.below.saturating_sub(task.beam)..summit);
            above = below.end..below.end;
            if terms < most_terms && (front.passed || climbing < self.born) {
                self.keep(0..climbing, summit..usize::MAX);
                let least = front_above.below.saturating_sub(task.beam);
                above.end = self.keep(climbing..self.born, least..usize::MAX).end;
            }
        }
        best
    }
}
