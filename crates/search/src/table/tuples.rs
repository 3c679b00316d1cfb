//! Every one, two and three numbers that stand together in a chain of low defect.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use minchain_core::{Limits, Stop};

use crate::graph::filter::lanes::Eight;
use crate::graph::filter::tables::sorted::Sorted;
use crate::graph::filter::tables::weights::{MOST_STEPS, floors};

/// The tuples of the chains that have one number of steps, as a tree: the chain's end, then any
/// second element, then any third. Each node's children descend.
#[derive(Default)]
pub(super) struct Level {
    /// Every chain that ends at or above this is listed.
    floor: u64,
    pub(super) ends: Sorted,
    /// One for each end.
    pub(super) branches: Vec<Branch>,
    /// The second elements of the pairs. Zeros follow them, as they do the thirds, for the kernel.
    pub(super) partners: Vec<u32>,
    /// The second elements of the triples, each with its place in `thirds`.
    pub(super) seconds: Vec<(u32, Range<u32>)>,
    pub(super) thirds: Vec<u32>,
}

/// What stands with one end.
pub(super) struct Branch {
    /// Whether the end has a shorter chain too.
    pub(super) has_spare_step: bool,
    pub(super) partners: Range<u32>,
    pub(super) seconds: Range<usize>,
}

/// Tuples that are made when a unit first needs them, so that a stored walk costs nothing.
pub(super) struct LazyTuples {
    steps: u32,
    count: u64,
    skips_products: bool,
    made: Mutex<Option<Arc<Tuples>>>,
}

impl LazyTuples {
    /// For what [`Tuples::build`] makes of the same arguments.
    pub(super) fn new(steps: u32, count: u64, skips_products: bool) -> Self {
        Self { steps, count, skips_products, made: Mutex::default() }
    }

    pub(super) fn get(&self, limits: &Limits) -> Result<Arc<Tuples>, Stop> {
        let mut made = self.made.lock().unwrap_or_else(PoisonError::into_inner);
        let tuples = match made.take() {
            Some(tuples) => tuples,
            None => Tuples::build(self.steps, self.count, self.skips_products, limits)?.into(),
        };
        Ok(Arc::clone(made.insert(tuples)))
    }
}

pub(super) struct Tuples {
    levels: Vec<Level>,
}

impl Tuples {
    /// From about `count` chains of each length up to `steps`, those of the lowest defect.
    /// With `skips_products`, a tuple is left out if its chain makes it as a multiple of another.
    fn build(steps: u32, count: u64, skips_products: bool, limits: &Limits) -> Result<Self, Stop> {
        let mut chains = vec![vec![1]];
        let mut levels = vec![Level::new(1, &chains, &Level::default(), false)];
        for floor in floors(steps.min(MOST_STEPS), count).into_iter().skip(1) {
            limits.check()?;
            let mut longer = Vec::new();
            for chain in &chains {
                let last = chain[chain.len() - 1];
                let mut sums = vec![2 * last];
                push_other_sums(chain, (floor as u32).max(last + 1), &mut sums);
                sums.retain(|&sum| u64::from(sum) >= floor);
                longer.extend(sums.iter().map(|&sum| [chain, &[sum][..]].concat()));
            }
            chains = longer;
            chains.sort_unstable_by_key(|chain| chain[chain.len() - 1]);
            levels.push(Level::new(floor, &chains, &levels[levels.len() - 1], skips_products));
        }
        Ok(Self { levels })
    }

    /// The tuples of the chains of `steps` steps, if all that end from `least` up were listed.
    #[inline(always)]
    pub(super) fn level(&self, steps: u32, least: u64) -> Option<&Level> {
        self.levels.get(steps as usize).filter(|level| level.floor <= least)
    }
}

impl Level {
    /// `chains` are in the order of their ends.
    fn new(floor: u64, chains: &[Vec<u32>], shorter: &Self, skips_products: bool) -> Self {
        let mut level = Self { floor, ..Self::default() };
        let mut ends = Vec::new();
        for group in chains.chunk_by(|a, b| a.last() == b.last()) {
            let (partners, seconds) = (level.partners.len() as u32, level.seconds.len());
            let end = group[0][group[0].len() - 1];
            let has_spare_step = shorter.ends.values().binary_search(&end).is_ok();
            level.push_seconds(group, skips_products, has_spare_step);
            let (partners, seconds) =
                (partners..level.partners.len() as u32, seconds..level.seconds.len());
            level.branches.push(Branch { has_spare_step, partners, seconds });
            ends.push(end);
        }
        level.partners.extend(Eight::default());
        level.thirds.extend(Eight::default());
        level.thirds.shrink_to_fit();
        Self { ends: Sorted::new(ends), ..level }
    }

    /// Without a spare step, the end can only be the newest key's weight, which has a step of its own.
    /// So no other weight equals it.
    fn push_seconds(&mut self, chains: &[Vec<u32>], skips_products: bool, has_spare_step: bool) {
        let mut row = chains.concat();
        row.sort_unstable();
        row.dedup();
        let words = row.len().div_ceil(64);
        let together = together(&row, chains, skips_products);
        let others = &row[..row.len() - usize::from(!has_spare_step)];
        for (place, line) in together.chunks(words).enumerate().take(others.len()).rev() {
            let start = self.thirds.len() as u32;
            let stands_with = |other: &usize| line[other / 64] >> (other % 64) & 1 != 0;
            for (index, mut word) in line.iter().copied().enumerate().rev() {
                while let Some(bit) = word.checked_ilog2() {
                    self.thirds.extend(others.get(64 * index + bit as usize));
                    word ^= 1 << bit;
                }
            }
            self.seconds.push((row[place], start..self.thirds.len() as u32));
            if stands_with(&place) {
                self.partners.push(row[place]);
            }
        }
    }
}

/// For each element of the ascending `row`, a line of bits: the places of those that stand with it in
/// one of `chains`. With `skips_products`, one of the two must come before that chain's first factor.
fn together(row: &[u32], chains: &[Vec<u32>], skips_products: bool) -> Vec<u64> {
    let words = row.len().div_ceil(64);
    let mut lines = vec![0; row.len() * words];
    let (mut places, mut all, mut early) = (Vec::new(), vec![0u64; words], vec![0u64; words]);
    for chain in chains {
        places.clear();
        places.extend(chain.iter().map(|e| row.partition_point(|r| r < e)));
        let needed = if skips_products { first_factor(chain) } else { chain.len() };
        for (bits, places) in [(&mut all, &places[..]), (&mut early, &places[..needed])] {
            bits.fill(0);
            places.iter().for_each(|place| bits[place / 64] |= 1 << (place % 64));
        }
        for (index, &place) in places.iter().enumerate() {
            let bits = if index < needed { &all } else { &early };
            lines[place * words..].iter_mut().zip(bits).for_each(|(word, bits)| *word |= bits);
        }
    }
    lines
}

/// Pushes the distinct sums in `chain` from `least` up, but for twice its last element.
fn push_other_sums(chain: &[u32], least: u32, sums: &mut Vec<u32>) {
    let (start, last) = (sums.len(), chain.len() - 1);
    for (i, &a) in chain.iter().enumerate().rev().take_while(|&(_, &a)| 2 * a >= least) {
        let partners = chain[..(i + 1).min(last)].iter().rev();
        for sum in partners.map(|&b| a + b).take_while(|&sum| sum >= least) {
            if i == last || !sums[start..].contains(&sum) {
                sums.push(sum);
            }
        }
    }
}

/// The place of the first element after 1 such that the later ones need none before it.
fn first_factor(chain: &[u32]) -> usize {
    // Going down, the earliest place that the elements so far need, if each takes its most even sum.
    let (mut needed, mut first) = (usize::MAX, chain.len());
    for (place, &sum) in chain.iter().enumerate().skip(1).rev() {
        if needed >= place {
            first = place;
        }
        let is_smaller =
            |&a: &u32| a <= sum / 2 && chain[..place].iter().rev().any(|&b| a + b == sum);
        needed = needed.min(chain[..place].iter().rposition(is_smaller).unwrap_or(0));
    }
    first
}
