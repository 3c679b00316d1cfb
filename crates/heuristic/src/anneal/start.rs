//! Random starting dictionaries of about the right shape.
//!
//! The steps that lead to the top of the target are needed anyway. An addition among them grows
//! the chain almost as fast as a doubling and yields a digit too, so a good start has many.

use super::euclid::descend;
use super::judge::Goal;
use super::moves::random_sum;
use super::random::Random;
use super::runs;
use crate::bits::width_of;
use crate::build::layout::{FEW_BITS, Layout};
use crate::dictionary::pattern::{Pattern, WORD_BITS};
use crate::dictionary::{Dictionary, Entry};
use crate::score::{STEP, Weights};

/// A longer run of ones is made from shorter ones, and not by a chain of words.
const WIDEST_CLIMBED_RUN: usize = 32;
/// How many short runs compete to be the one that a long run is joined from.
const RUN_TRIES: usize = 6;

/// A dictionary that leads to the top of the head, holds repeats, and has enough other digits.
/// `tries` is the number of chains to choose its first steps from.
pub(super) fn dictionary(
    layout: &Layout,
    goal: Goal,
    tries: usize,
    random: &mut Random,
) -> Dictionary {
    let plain = layout.patterns.is_empty() || random.one_in(3);
    let pattern = if plain { Pattern::ONES } else { *random.pick(&layout.patterns) };
    let mut start =
        Start { layout, dictionary: Dictionary::new(pattern, goal.signed), goal, tries, random };
    if plain {
        start.irregular(goal.most_digits().unwrap_or(usize::MAX))
    } else {
        start.periodic()
    }
    start.dictionary
}

struct Start<'a> {
    layout: &'a Layout,
    dictionary: Dictionary,
    goal: Goal,
    tries: usize,
    random: &'a mut Random,
}

impl Start<'_> {
    /// For a target of runs and random bits.
    fn irregular(&mut self, most_digits: usize) {
        let Layout { head, tail, runs, .. } = self.layout;
        let (bits, signed) = (head.len() + tail.len(), self.dictionary.signed);
        // A digit costs up to a step, and doubling their number saves about one bit a term.
        let random_bits = 2 * (head.changes() + tail.changes());
        let size = 2 * random_bits / width_of(random_bits as u64).pow(2).max(64);
        let size = if signed { size * 2 / 3 } else { size };
        let size = size.min(most_digits.saturating_add(1));
        // A shortest chain for a small target has most of its additions in the dictionary.
        let narrowest = match bits {
            ..FEW_BITS => 1 + bits / 5,
            _ => (2 * width_of(size as u64)).clamp(1, 1 + bits / 12),
        };
        // A step on the way to the top is a digit for about a third of a step, so a longer sum
        // wants a longer way.
        let narrowest = narrowest.max((random_bits / 22).min(most_digits.saturating_mul(2)));
        let width = (narrowest + self.random.below((bits / 3).min(16))).min(WORD_BITS - 2);
        // Each addition on that way wastes depth, so under a limit most ways are shorter.
        let is_cut = self.goal.max_depth.is_some() && !self.random.one_in(4);
        let width = if is_cut { 1 + self.random.below(width) } else { width };

        let ones = head.periodic_prefix(1);
        let gap = (1..head.len().min(WORD_BITS)).take_while(|&at| head.lead(at + 1) == 1 << at);
        let gap = gap.count().min(runs[0]);
        if gap > width && !signed && self.random.one_in(2) {
            // A lone top bit is a run of ones plus 1, and that run's doublings are then no waste.
            let run = gap - self.random.below(gap / 2 + 1);
            self.add_repeats(run, runs);
            Entry::sum(Pattern::ONES.key(run), 0, 1, false).map(|top| self.dictionary.insert(top));
        } else if ones < width || signed {
            self.climb(head.lead(width.min(head.len())));
        } else if self.layout.irregular && !self.random.one_in(4) {
            self.climb_run(ones);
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

    /// Reaches a short run by additions, and joins copies of it into nearly all of `ones`.
    fn climb_run(&mut self, ones: usize) {
        // In eighths of a step: a spared one is left to the digits, which take about eight bits each.
        let cost = |&run: &usize| {
            let copies = ones / run;
            let joins = copies.ilog2() + copies.count_ones() - 1;
            (run as u64).pow(8).ilog2() as usize + 8 * joins as usize + ones % run
        };
        let widest = ones.min(WIDEST_CLIMBED_RUN);
        let runs = (0..RUN_TRIES).map(|_| widest - self.random.below(widest * 4 / 5));
        let run = runs.min_by_key(cost).unwrap_or(widest);
        self.climb(Pattern::ONES.key(run));
        for pair in runs::chain(ones / run, &[ones / run], self.tries, self.random).windows(2) {
            self.dictionary.insert(Entry::join(
                Pattern::ONES,
                pair[0] * run,
                (pair[1] - pair[0]) * run,
            ));
        }
    }

    /// Adds the best of some random chains for `target`: short, and rich in additions.
    fn climb(&mut self, target: u64) {
        let target = if self.random.one_in(4) { target >> target.trailing_zeros() } else { target };
        let few_terms = self.layout.head.len() + self.layout.tail.len() < FEW_BITS;
        // Additions make spare digits. They are no bargain where doublings are cheap, and they gain
        // fewer bits for their depth. A short sum needs starts of every shape.
        let weights = self.goal.weights.scaled();
        let adds = weights.square > STEP * 3 / 4
            && (self.goal.max_depth.is_none() || self.random.one_in(4))
            && (!few_terms || self.random.one_in(2));
        // A spare digit is worth more to a long sum, and less among many.
        let changes = (self.layout.head.changes() + self.layout.tail.changes()) as u64;
        let most = (changes * STEP / (25 * width_of(target)) as u64).min(STEP * 3 / 4);
        let worth = if few_terms || !adds { 0 } else { self.random.below(most as usize) as u64 };
        let weights = Weights { mul: STEP - worth, ..weights };
        let (mut best, mut sums) = ((u64::MAX, Vec::new()), Vec::new());
        for _ in 0..(self.tries as u64).min(target / 2 + 1) {
            let doublings = descend(target, adds, &mut sums, self.random);
            let cost = weights.of(sums.len(), doublings);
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
