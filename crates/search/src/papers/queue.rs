//! Bahig and Kotb's queue Q: the breadth-first stage of one round.

use minchain_core::round::{self, Outcome, Round};
use minchain_core::{Limits, Stop};

use super::pruning::Tree;
use super::stack::{self, Work, first_chain};

/// The most prefixes that all levels of a queue hold together. It admits α = 9 for every target.
const CAPACITY: usize = 1 << 20;

/// Starts the name of a round whose children are sorted, which is the only kind in old checkpoints.
pub(super) const SORTED_CUT: &str = "bahig-kotb-1";
const GENERATED_CUT: &str = "bahig-kotb-2";

/// The prefixes of one round that survive to level α, in the order of their generation.
///
/// As a [`Round`], each unit is the depth-first search below one prefix, and is decisive if it
/// found a chain.
#[derive(Clone, Debug)]
pub struct Queue {
    tree: Tree,
    /// For each level, each prefix's last element and the place of its parent on the level before.
    levels: Vec<Vec<(u64, usize)>>,
}

impl Queue {
    /// Step 3 of the paper: the breadth tree down to `alpha`.
    pub(super) fn new(tree: Tree, alpha: usize, limits: &Limits) -> Result<Self, Stop> {
        let deepest = alpha.min(tree.length.saturating_sub(1));
        let mut queue = Self { tree, levels: vec![vec![(1, 0)]] };
        while queue.level() < deepest {
            let Some(next) = queue.next_level(limits)? else {
                tracing::warn!("the queue stops at level {}: the next is too large", queue.level());
                break;
            };
            queue.levels.push(next);
        }
        Ok(queue)
    }

    /// The paper's temporary queue TQ, unless it outgrows the capacity.
    fn next_level(&self, limits: &Limits) -> Result<Option<Vec<(u64, usize)>>, Stop> {
        let room = CAPACITY - self.levels.iter().map(Vec::len).sum::<usize>();
        let mut next = Vec::new();
        for parent in 0..self.units() {
            if parent % 1024 == 0 {
                limits.check()?;
            }
            let prefix = self.prefix(parent);
            let sums = self.tree.sums(&prefix).into_iter();
            next.extend(
                sums.filter(|&sum| self.tree.retains(&prefix, sum)).map(|sum| (sum, parent)),
            );
            if next.len() > room {
                return Ok(None);
            }
        }
        Ok(Some(next))
    }

    /// The level of the prefixes: α, unless the chains are shorter or that level is too large.
    pub(super) fn level(&self) -> usize {
        self.levels.len() - 1
    }

    /// The elements of one prefix, from 1 on.
    ///
    /// # Panics
    ///
    /// If there is no such unit.
    pub fn prefix(&self, unit: usize) -> Vec<u64> {
        let mut prefix = vec![0; self.levels.len()];
        let mut place = unit;
        for (value, level) in prefix.iter_mut().zip(&self.levels).rev() {
            (*value, place) = level[place];
        }
        prefix
    }
}

/// The work of a unit, and its chain if it found one.
pub(super) fn read(outcome: &Outcome) -> (Work, Option<Vec<u64>>) {
    let mut words = outcome.words();
    let work = Work { pops: words.next().unwrap_or(0), stack: words.next().unwrap_or(0) };
    (work, outcome.decisive.then(|| words.collect()))
}

impl Round for Queue {
    fn name(&self) -> String {
        // The prefixes follow from the tree and their number of levels.
        let Self { tree, levels } = self;
        round::identify(if tree.sorted { SORTED_CUT } else { GENERATED_CUT }, &(tree, levels.len()))
    }

    fn former_names(&self) -> Vec<String> {
        let Tree { target, length, star, levels, sorted: true } = &self.tree else {
            return Vec::new();
        };
        let kind = if *star { "star" } else { "any" };
        let bounds = levels.iter().fold(0, |digest, level| level.digest(digest));
        vec![format!("{SORTED_CUT}-{target}-{length}-{}-{kind}-{bounds:016x}", self.level())]
    }

    fn question(&self) -> String {
        format!("a chain of {} steps for {}", self.tree.length, self.tree.target)
    }

    fn units(&self) -> usize {
        self.levels[self.level()].len()
    }

    fn run(&self, unit: usize, limits: &Limits) -> Result<Outcome, Stop> {
        let mut work = Work::default();
        let found = first_chain(|visit| {
            let ended;
            (work, ended) = stack::search(&self.tree, &self.prefix(unit), limits, visit);
            ended
        })?;
        let words = [&[work.pops, work.stack], found.as_deref().unwrap_or_default()].concat();
        Ok(Outcome::from_words(found.is_some(), &words))
    }
}
