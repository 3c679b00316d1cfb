//! Random starting dictionaries of about the right shape.
//!
//! The steps that lead to the top of the target are needed anyway. An addition among them grows
//! the chain almost as fast as a doubling and yields a digit too, so a good start has many.

use super::moves::random_sum;
use super::random::Random;
use super::runs;
use crate::bits::width_of;
use crate::build::layout::{FEW_BITS, Layout};
use crate::dictionary::pattern::{Pattern, WORD_BITS};
use crate::dictionary::{Dictionary, Entry};

/// A dictionary that leads to the top of the head, holds repeats, and has enough other digits.
/// `tries` is the number of chains to choose its first steps from.
pub(crate) fn dictionary(
    layout: &Layout,
    signed: bool,
    tries: usize,
    random: &mut Random,
) -> Dictionary {
    let plain = layout.patterns.is_empty() || random.one_in(3);
    let pattern = if plain { Pattern::ONES } else { *random.pick(&layout.patterns) };
    let mut start = Start { layout, dictionary: Dictionary::new(pattern, signed), tries, random };
    if plain {
        start.irregular()
    } else {
        start.periodic()
    }
    start.dictionary
}

struct Start<'a> {
    layout: &'a Layout,
    dictionary: Dictionary,
    tries: usize,
    random: &'a mut Random,
}

impl Start<'_> {
    /// For a target of runs and random bits.
    fn irregular(&mut self) {
        let Layout { head, tail, runs, .. } = self.layout;
        let (bits, signed) = (head.len() + tail.len(), self.dictionary.signed);
        // A digit costs up to a step, and doubling their number saves about one bit a term.
        let random_bits = 2 * (head.changes() + tail.changes());
        let size = 3 * random_bits / width_of(random_bits as u64).pow(2).max(64);
        let size = if signed { size * 2 / 3 } else { size };
        // A shortest chain for a small target has most of its additions in the dictionary.
        let narrowest = match bits {
            ..FEW_BITS => 1 + bits / 5,
            _ => (2 * width_of(size as u64)).clamp(1, 1 + bits / 12),
        };
        let width = narrowest + self.random.below((bits / 3).min(16));

        let ones = head.periodic_prefix(1);
        let gap = (1..head.len().min(WORD_BITS)).take_while(|&at| head.prefix(at + 1) == 1 << at);
        let gap = gap.count().min(runs[0]);
        if gap > width && !signed && self.random.one_in(2) {
            // A lone top bit is a run of ones plus 1, and that run's doublings are then no waste.
            let run = gap - self.random.below(gap / 2 + 1);
            self.add_repeats(run, runs);
            Entry::sum(Pattern::ONES.key(run), 0, 1, false).map(|top| self.dictionary.insert(top));
        } else if ones < width || signed {
            self.climb(head.prefix(width.min(head.len())));
        } else if size > 3 && !self.random.one_in(4) {
            // Reach a short run by additions, and double it into the long one.
            let mut run = ones >> width_of((ones / (width + 1)) as u64);
            self.climb(Pattern::ONES.key(run));
            while 2 * run <= ones {
                self.dictionary.insert(Entry::join(Pattern::ONES, run, run));
                run *= 2;
            }
        } else {
            // The run's last few ones may be better off in a digit with the bits below them.
            let spared = if self.random.one_in(3) { self.random.below(ones.min(8)) } else { 0 };
            self.add_repeats(ones - spared, runs);
        }
        for _ in 0..8 * size {
            if self.dictionary.entries().len() < size
                && let Some(entry) = random_sum(&self.dictionary, self.random)
                && width_of(entry.key) <= width + 4
            {
                self.dictionary.insert(entry);
            }
        }
    }

    /// For a target that repeats the dictionary's block.
    fn periodic(&mut self) {
        let (Layout { head, tail, .. }, pattern) = (self.layout, self.dictionary.pattern);
        self.climb(pattern.block);
        let longest = pattern.longest(head).max(pattern.longest(tail));
        let leading = head.periodic_prefix(pattern.period.min(head.len())) / pattern.period;
        // Only at the top are a repeat's doublings free. Elsewhere they must pay for themselves.
        let elsewhere = self.random.below(1 + 2 * (longest / pattern.period).isqrt());
        self.add_repeats(leading.min(longest).max(elsewhere), &[longest]);
    }

    /// Adds the best of some random chains for `target`: short, and rich in additions.
    fn climb(&mut self, target: u64) {
        let target = if self.random.one_in(4) { target >> target.trailing_zeros() } else { target };
        let few_terms = self.layout.head.len() + self.layout.tail.len() < FEW_BITS;
        let (mut best, mut sums) = ((usize::MAX, Vec::new()), Vec::new());
        for _ in 0..(self.tries as u64).min(target / 2 + 1) {
            let doublings = descend(target, &mut sums, self.random);
            let cost = 2 * doublings + (1 + usize::from(few_terms)) * sums.len();
            if cost < best.0 {
                best = (cost, sums.clone());
            }
        }
        for sum in best.1.into_iter().rev() {
            // Two shifted entries add up to no entry themselves, but to a shift of one.
            let mut halves = (0..=sum.trailing_zeros()).map(|shift| sum >> shift);
            if let Some((entry, _)) = halves.find_map(|half| self.dictionary.derive(half, 0)) {
                self.dictionary.insert(entry);
            }
        }
    }

    /// Adds a chain of repeats for `top` blocks, which suits stretches of as many blocks as `runs`.
    fn add_repeats(&mut self, top: usize, runs: &[usize]) {
        // Some walkers choose with little care, since the runs' lengths are not the whole story.
        let tries = self.tries >> self.random.below(8);
        for pair in runs::chain(top.max(1), runs, tries, self.random).windows(2) {
            let pattern = self.dictionary.pattern;
            self.dictionary.insert(Entry::join(pattern, pair[0], pair[1] - pair[0]));
        }
    }
}

/// Lists the sums of a chain for `target` from the top, by Euclid's algorithm with a random
/// partner. Returns about how many doublings it has.
fn descend(target: u64, sums: &mut Vec<u64>, random: &mut Random) -> usize {
    sums.clear();
    let (mut larger, mut smaller, mut doublings) = (target, target, 0);
    while larger > 1 {
        if smaller == larger {
            smaller = 1 + ((u128::from(larger / 2) * random.below(1 << 31) as u128) >> 31) as u64;
        }
        let shift = (larger / smaller).ilog2() as usize;
        let rest = larger - (smaller << shift);
        doublings += shift;
        if rest == 0 {
            larger = smaller;
        } else {
            sums.push(larger);
            (larger, smaller) = (smaller.max(rest), smaller.min(rest));
        }
    }
    doublings
}
