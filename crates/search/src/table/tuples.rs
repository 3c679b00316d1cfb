//! Every one, two and three numbers that stand together in a chain of low defect.

use std::ops::Range;

use minchain_core::{Limits, Stop};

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
    /// The second elements of the pairs.
    pub(super) partners: Vec<u32>,
    /// The second elements of the triples, each with its place in `thirds`.
    pub(super) seconds: Vec<(u32, Range<u32>)>,
    pub(super) thirds: Vec<u32>,
}

/// What stands with one end.
pub(super) struct Branch {
    /// Whether the end has a shorter chain too.
    pub(super) has_spare_step: bool,
    pub(super) partners: Range<usize>,
    pub(super) seconds: Range<usize>,
}

pub(super) struct Tuples {
    levels: Vec<Level>,
}

impl Tuples {
    /// From about `count` chains of each length up to `steps`, those of the lowest defect.
    /// With `skips_products`, a tuple is left out if its chain makes it as a multiple of another.
    pub(super) fn build(
        steps: u32,
        count: u64,
        skips_products: bool,
        limits: &Limits,
    ) -> Result<Self, Stop> {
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
            let (partners, seconds) = (level.partners.len(), level.seconds.len());
            let end = group[0][group[0].len() - 1];
            let has_spare_step = shorter.ends.values().binary_search(&end).is_ok();
            level.push_seconds(group, skips_products, has_spare_step);
            let (partners, seconds) =
                (partners..level.partners.len(), seconds..level.seconds.len());
            level.branches.push(Branch { has_spare_step, partners, seconds });
            ends.push(end);
        }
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
            self.thirds.extend((0..others.len()).rev().filter(stands_with).map(|other| row[other]));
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
    let bits_of = |places: &[usize]| {
        let mut bits = vec![0u64; words];
        places.iter().for_each(|place| bits[place / 64] |= 1 << (place % 64));
        bits
    };
    for chain in chains {
        let places: Vec<usize> = chain.iter().map(|e| row.partition_point(|r| r < e)).collect();
        let needed = if skips_products { first_factor(chain) } else { chain.len() };
        let (early, late) = places.split_at(needed);
        for (holders, bits) in [(early, bits_of(&places)), (late, bits_of(early))] {
            for &place in holders {
                lines[place * words..].iter_mut().zip(&bits).for_each(|(word, bits)| *word |= bits);
            }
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
    let is_sum_in = |tail: &[u32], sum: u32| {
        tail.iter().take_while(|&&a| a <= sum / 2).any(|a| tail.binary_search(&(sum - a)).is_ok())
    };
    let stands_alone = |tail: &[u32]| tail[1..].iter().all(|&sum| is_sum_in(tail, sum));
    (1..chain.len()).find(|&place| stands_alone(&chain[place..])).unwrap_or(chain.len())
}
