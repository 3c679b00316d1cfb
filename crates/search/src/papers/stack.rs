//! The loop `find_chains` of Thurber's section 4: depth first, with a stack segment for each level.
//!
//! It pops what the paper pops, but stacks less. The children of a node are its star sums and its
//! larger siblings, which are both in order, so one merge makes a segment. Of the children below the
//! vertical bound the paper pops the first and discards the rest: that pop is only counted. And on
//! the last level it pops one child, which is n exactly if n − a_i is in the chain.
//!
//! Bahig and Kotb walk the same tree, but push the children as they generate them, and so pop the
//! last one first. They push none that fails the vertical bound, so no pop is counted for those.

use minchain_core::{Limits, Stats, Stop};

use super::pruning::{LEVELS, Tree};
use super::segment;

/// How many pops pass between two looks at the limits.
const POLL: u64 = 1 << 16;

/// The paper's measures of work.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Work {
    /// The elements taken off the stack.
    pub(super) pops: u64,
    /// The most elements that waited on the stack at once.
    pub(super) stack: u64,
}

impl Work {
    /// Takes in the work of another search, which had a stack of its own.
    pub(super) fn merge(&mut self, other: Self) {
        self.pops = self.pops.saturating_add(other.pops);
        self.stack = self.stack.max(other.stack);
    }

    pub(super) fn stats(self) -> Stats {
        Stats::from_iter([("pops", self.pops), ("stack", self.stack)])
    }
}

/// Receives each chain, and ends the search by failing.
pub(crate) type Visitor<'a> = dyn FnMut(&[u64]) -> Result<(), Stop> + 'a;

/// Runs `search` until it visits a chain.
pub(crate) fn first_chain(
    search: impl FnOnce(&mut Visitor<'_>) -> Result<(), Stop>,
) -> Result<Option<Vec<u64>>, Stop> {
    let mut found = None;
    let ended = search(&mut |chain| {
        found = Some(chain.to_vec());
        Err(Stop::Interrupted)
    });
    if found.is_some() { Ok(found) } else { ended.map(|()| None) }
}

/// Visits the chains of `tree` that start with `prefix`, which is retained.
pub(super) fn search(
    tree: &Tree,
    prefix: &[u64],
    limits: &Limits,
    visit: &mut Visitor<'_>,
) -> (Work, Result<(), Stop>) {
    let level = prefix.len() - 1;
    if prefix[level] == tree.target {
        return (Work::default(), visit(prefix));
    }
    let mut walk =
        Walk { tree, limits, visit, chain: [0; LEVELS], work: Work::default(), poll_at: 0 };
    walk.chain[..=level].copy_from_slice(prefix);
    let ended = match tree.length.saturating_sub(level) {
        0 => Ok(()),
        1 if tree.sorted => walk.last_step::<true>(level),
        1 => walk.last_step::<false>(level),
        _ => {
            // Level i has at most (i + 1)(i + 2) / 2 children.
            let mut stack = vec![0; (tree.length + 1).pow(3) / 6];
            let expand = if tree.sorted { Walk::expand::<true> } else { Walk::expand::<false> };
            expand(&mut walk, level, &tree.sums(prefix), &mut stack, 0)
        }
    };
    (walk.work, ended)
}

/// One node at a time. Each `prefix` must be a retained node of the tree.
impl Tree {
    /// Appends the children that the search pops after `prefix`, in that order, each with whether
    /// the search goes below it. Returns how many more pops it counts there, without stacking them.
    pub fn children(&self, prefix: &[u64], children: &mut Vec<(u64, bool)>) -> u64 {
        let (level, parent) = (prefix.len() - 1, prefix[prefix.len() - 1]);
        match self.length.saturating_sub(level) {
            0 => 0,
            1 if completes(prefix, self.target) => {
                children.push((self.target, false));
                0
            }
            1 => u64::from(self.sorted),
            _ => {
                let (bounds, sums) = (self.levels[level + 1], self.sums(prefix));
                let (least, mut segment) = (bounds.least_child(parent), vec![0; sums.len()]);
                let fill = if self.sorted { segment::sorted } else { segment::generated };
                let size = fill(prefix, &sums, least, self.target, &mut segment);
                if !self.sorted {
                    segment[..size].reverse();
                }
                let fate = |&child: &u64| (child, bounds.passes_slant(child, parent));
                children.extend(segment[..size].iter().map(fate));
                u64::from(self.sorted && bounds.cuts_a_child(parent))
            }
        }
    }

    /// The counters of the search below `prefix`, until its first chain or until `limits` stop it.
    pub fn search(&self, prefix: &[u64], limits: &Limits) -> Stats {
        search(self, prefix, limits, &mut |_| Err(Stop::Proved)).0.stats()
    }
}

struct Walk<'a, 'b> {
    tree: &'a Tree,
    limits: &'a Limits,
    visit: &'a mut Visitor<'b>,
    chain: [u64; LEVELS],
    work: Work,
    poll_at: u64,
}

impl Walk<'_, '_> {
    /// Searches below the retained node on `level`, which is not one of the last two.
    ///
    /// `elders` hold its larger siblings, `free` is the unused stack, and `waiting` elements are on it.
    fn expand<const SORTED: bool>(
        &mut self,
        level: usize,
        elders: &[u64],
        free: &mut [u64],
        waiting: usize,
    ) -> Result<(), Stop> {
        if self.work.pops >= self.poll_at {
            self.poll_at = self.work.pops + POLL;
            self.limits.check()?;
        }
        let (parent, bounds) = (self.chain[level], self.tree.levels[level + 1]);
        let least = bounds.least_child(parent);
        let (chain, target) = (&self.chain[..=level], self.tree.target);
        let size = match SORTED {
            true => segment::sorted(chain, elders, least, target, free),
            false => segment::generated(chain, elders, least, target, free),
        };
        let (segment, free) = free.split_at_mut(size);
        self.work.stack = self.work.stack.max((waiting + size) as u64);
        for index in 0..size {
            let child = segment[if SORTED { index } else { size - 1 - index }];
            self.work.pops += 1;
            if !bounds.passes_slant(child, parent) {
                continue;
            }
            self.chain[level + 1] = child;
            if level + 2 == self.tree.length {
                self.last_step::<SORTED>(level + 1)?;
            } else {
                let siblings = if SORTED { &segment[..index] } else { &*segment };
                let elders = if self.tree.star { &[] } else { siblings };
                self.expand::<SORTED>(level + 1, elders, free, waiting + size - index - 1)?;
            }
        }
        self.work.pops += u64::from(SORTED && bounds.cuts_a_child(parent));
        Ok(())
    }

    /// Pops the one child of the node on `level` that can be the target.
    ///
    /// The last step is a star step, or else an earlier round would have found a shorter chain.
    #[inline(always)]
    fn last_step<const SORTED: bool>(&mut self, level: usize) -> Result<(), Stop> {
        let is_chain = completes(&self.chain[..=level], self.tree.target);
        self.work.pops += u64::from(SORTED || is_chain);
        if !is_chain {
            return Ok(());
        }
        self.chain[level + 1] = self.tree.target;
        (self.visit)(&self.chain[..level + 2])
    }
}

/// Whether a star step after `chain` makes `target`.
#[inline(always)]
fn completes(chain: &[u64], target: u64) -> bool {
    let missing = target - chain[chain.len() - 1];
    chain.iter().rfind(|&&value| value <= missing) == Some(&missing)
}
