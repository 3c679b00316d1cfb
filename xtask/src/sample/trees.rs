//! The engines' own search trees, as the sampler sees them.

use anyhow::Result;
use minchain_amc::{Gsamc, GsamcTree};
use minchain_core::{Limits, Stats};
use minchain_search::papers::{self, Thurber};

/// An element that is stacked and popped, and whether the search goes below it.
pub(crate) type Child = (u64, bool);

/// The tree of one round of a depth-first search.
pub(crate) trait Tree {
    /// The entries that the stack holds below any child.
    const STACK_BASE: u64;
    /// So many pops take long enough to time.
    const WINDOW: u64;

    /// Appends the children of `path` in the order of their pops. Returns how many more pops the
    /// search counts after them.
    fn children(&self, path: &[u64], children: &mut Vec<Child>) -> u64;

    /// The counters `pops` and `stack` of the real search below `path`, up to its first chain.
    fn search(&self, path: &[u64], limits: &Limits) -> Stats;

    /// A guess at the work below `value`, against that below others on its level. A bad guess
    /// makes an estimate scatter more, but gives it no bias.
    fn promise(&self, _value: u64, _level: usize) -> f64 {
        1.0
    }

    /// Whether the stack peaks where little of the work is, so that a sample tends to miss it.
    fn hides_largest_stack(&self) -> bool {
        false
    }
}

/// A round of Thurber's search.
pub(crate) struct ChainTree {
    tree: papers::Tree,
    length: usize,
    sorted: bool,
}

impl ChainTree {
    pub(crate) fn new(search: &Thurber, n: u64, length: usize) -> Result<Self> {
        Ok(Self { tree: search.tree(n, length)?, length, sorted: true })
    }

    /// The same tree in Bahig and Kotb's order of children, unless it stays `sorted`.
    pub(crate) fn with_sorted(self, sorted: bool) -> Self {
        Self { tree: self.tree.with_sorted(sorted), sorted, ..self }
    }
}

impl Tree for ChainTree {
    const STACK_BASE: u64 = 0;
    const WINDOW: u64 = 20_000;

    fn children(&self, path: &[u64], children: &mut Vec<Child>) -> u64 {
        self.tree.children(path, children)
    }

    fn search(&self, path: &[u64], limits: &Limits) -> Stats {
        self.tree.search(path, limits)
    }

    /// A larger element has more room above the bounds, and each step that is left can use it.
    fn promise(&self, value: u64, level: usize) -> f64 {
        (value as f64).powf((0.45 * (self.length - level) as f64).min(5.0))
    }

    fn hides_largest_stack(&self) -> bool {
        !self.sorted
    }
}

/// A round of GSAMC.
pub(crate) struct AmcTree {
    tree: GsamcTree,
    length: usize,
}

impl AmcTree {
    pub(crate) fn new(search: Gsamc, x: u64, length: usize) -> Self {
        Self { tree: search.tree(x, length), length }
    }
}

impl Tree for AmcTree {
    /// The paper stacks 1 and 2.
    const STACK_BASE: u64 = 2;
    const WINDOW: u64 = 2_000;

    fn children(&self, path: &[u64], children: &mut Vec<Child>) -> u64 {
        let mut values = Vec::with_capacity(path.len() * (path.len() + 1));
        self.tree.children(path, &mut values);
        children.extend(values.into_iter().rev().map(|value| (value, path.len() < self.length)));
        0
    }

    fn search(&self, path: &[u64], limits: &Limits) -> Stats {
        self.tree.search(path, limits)
    }
}
