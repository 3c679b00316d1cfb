//! Bahig and Mahran's depth-first search, GSAMC.

use std::ops::ControlFlow;

use minchain_core::{Chain, Count, Limits, Solution, Stats, Stop};

use crate::answer::{self, Stream};
use crate::bounds::Floors;
use crate::{AmcError, m_ary};

/// The search looks at the limits once in this many pops.
const POLL_INTERVAL: u64 = 4096;

/// The paper's search, on one thread. Its counters are `pops`, and `stack`: the most entries that
/// its stack held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gsamc {
    i1: bool,
    i2: bool,
    i3: bool,
    star_first: bool,
    star_only: bool,
    sorted: bool,
}

impl Default for Gsamc {
    fn default() -> Self {
        Self::new()
    }
}

impl Gsamc {
    /// The search with I1, I2, I3 and the star-then-nonstar strategy.
    pub fn new() -> Self {
        Self::plain().i1(true).i2(true).i3(true).star_first(true)
    }

    /// The search with no improvement.
    pub fn plain() -> Self {
        Self { i1: false, i2: false, i3: false, star_first: false, star_only: false, sorted: false }
    }

    /// I1: drops children below the bounding sequence (Theorem 7).
    #[must_use]
    pub fn i1(self, on: bool) -> Self {
        Self { i1: on, ..self }
    }

    /// I2: drops children whose product with their parent is below the next bound (Theorem 9).
    #[must_use]
    pub fn i2(self, on: bool) -> Self {
        Self { i2: on, ..self }
    }

    /// I3: the last step is a star step that makes the target (Lemma 2).
    #[must_use]
    pub fn i3(self, on: bool) -> Self {
        Self { i3: on, ..self }
    }

    /// Makes [`Self::find`] try the star chains of each length before the others.
    #[must_use]
    pub fn star_first(self, on: bool) -> Self {
        Self { star_first: on, ..self }
    }

    /// Lets only star chains compete.
    #[must_use]
    pub fn star_only(self, on: bool) -> Self {
        Self { star_only: on, ..self }
    }

    /// Sorts the children of each node, so that the largest is popped first.
    ///
    /// The paper's search does not sort. It pushes a_j + a_k and a_j·a_k as they are generated, here
    /// for rising j and rising k ≤ j, without repeats.
    #[must_use]
    pub fn sorted(self, on: bool) -> Self {
        Self { sorted: on, ..self }
    }

    /// A shortest chain. At a limit, it gives the m-ary chain and the bound proved so far.
    pub fn find(&self, target: u64, limits: &Limits) -> Result<Solution, AmcError> {
        let known = m_ary(&target.into())?.chain().clone();
        let mut work = Work::default();
        let solution = answer::deepen(known, limits, |length| {
            let mut found = None;
            let mut keep = |values: &[u64]| {
                found = Some(values.to_vec());
                Err(Stop::Proved)
            };
            let mut ended = Ok(());
            if self.star_first && !self.star_only {
                ended =
                    self.star_only(true).tree(target, length).walk(limits, &mut work, &mut keep);
            }
            let ended =
                ended.and_then(|()| self.tree(target, length).walk(limits, &mut work, &mut keep));
            (found, ended)
        })?;
        Ok(solution.with_scope(answer::scope(self.star_only)).with_stats(work.stats()))
    }

    /// Passes every shortest chain to `visit`, in descending order of their lists of values. For
    /// that order, the children are always [sorted](Self::sorted).
    ///
    /// If `visit` breaks, the count's `stop` is [`Stop::Interrupted`].
    pub fn all(
        &self,
        target: u64,
        limits: &Limits,
        visit: impl FnMut(Chain) -> ControlFlow<()>,
    ) -> Result<Count, AmcError> {
        let mut stream = Stream::new(visit);
        let mut work = Work::default();
        let count = answer::deepen_count(target, limits, |length| {
            let tree = self.sorted(true).tree(target, length);
            let ended = tree.walk(limits, &mut work, |values| stream.send(values));
            (stream.chains(), ended)
        })?;
        stream.finish(count.with_stats(work.stats()))
    }

    /// How many shortest chains there are.
    pub fn count(&self, target: u64, limits: &Limits) -> Result<Count, AmcError> {
        let mut work = Work::default();
        let count = answer::deepen_count(target, limits, |length| {
            let mut chains = 0;
            let ended = self.tree(target, length).walk(limits, &mut work, |_| {
                chains += 1;
                Ok(())
            });
            (chains, ended)
        })?;
        Ok(count.with_stats(work.stats()))
    }

    /// The tree of the round that asks for `length` steps, for a target of at least 1.
    #[doc(hidden)]
    pub fn tree(&self, target: u64, length: usize) -> GsamcTree {
        GsamcTree { search: *self, target, length, floors: Floors::new(target, length) }
    }
}

/// The search tree of one round of [`Gsamc`].
///
/// It is public only so that `cargo xtask` can sample it, and is no part of the stable interface.
/// Each `path` must be one of its nodes, from 1, 2 on.
#[derive(Clone, Debug)]
pub struct GsamcTree {
    search: Gsamc,
    target: u64,
    length: usize,
    floors: Floors,
}

impl GsamcTree {
    /// The counters of the search below `path`, until its first chain or until `limits` stop it.
    pub fn search(&self, path: &[u64], limits: &Limits) -> Stats {
        let mut work = Work::default();
        let _ = self.walk_below(path.to_vec(), limits, &mut work, |_| Err(Stop::Proved));
        work.stats()
    }

    /// Passes each chain of the tree to `found`, given that there is no shorter one.
    fn walk(
        &self,
        limits: &Limits,
        work: &mut Work,
        mut found: impl FnMut(&[u64]) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        if self.target <= 2 {
            return found(&[1, 2][..=self.length]);
        }
        self.walk_below(vec![1, 2], limits, work, found)
    }

    fn walk_below(
        &self,
        mut path: Vec<u64>,
        limits: &Limits,
        work: &mut Work,
        mut found: impl FnMut(&[u64]) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mut stack = vec![(0, 1), (1, 2)];
        let mut children = Vec::new();
        loop {
            if path.len() <= self.length {
                self.children(&path, &mut children);
                stack.extend(children.drain(..).map(|child| (path.len(), child)));
                work.stack = work.stack.max(stack.len());
            }
            let Some((level @ 2.., value)) = stack.pop() else { return Ok(()) };
            if work.pops.is_multiple_of(POLL_INTERVAL) {
                limits.check()?;
            }
            work.pops += 1;
            path.truncate(level);
            path.push(value);
            if value == self.target {
                found(&path)?;
            }
        }
    }

    /// Puts the distinct children of `path`, which has steps left, in the empty `children`, in the
    /// order in which they are pushed.
    pub fn children(&self, path: &[u64], children: &mut Vec<u64>) {
        let Self { search, target, length, ref floors } = *self;
        let (place, last) = (path.len(), path[path.len() - 1]);
        let results = |a: u64, b: u64| [a.checked_add(b), a.checked_mul(b)];
        if search.i3 && place == length {
            if path.iter().any(|&other| results(last, other).contains(&Some(target))) {
                children.push(target);
            }
            return;
        }
        let by_squaring = if search.i1 { floors.by_squaring(place) } else { 0 };
        let by_product = if search.i2 { floors.by_product(place, last) } else { 0 };
        let allowed = by_squaring.max(by_product).max(last.saturating_add(1))..=target;
        let mut push = |made: Option<u64>| {
            if let Some(child) = made.filter(|child| allowed.contains(child))
                && (search.sorted || !children.contains(&child))
            {
                children.push(child);
            }
        };
        for left in if search.star_only { place - 1 } else { 0 }..place {
            for &right in &path[..=left] {
                let [sum, product] = results(path[left], right);
                push(sum);
                push(product);
            }
        }
        if search.sorted {
            children.sort_unstable();
            children.dedup();
        }
    }
}

#[derive(Default)]
struct Work {
    pops: u64,
    stack: usize,
}

impl Work {
    fn stats(&self) -> Stats {
        [("pops", self.pops), ("stack", self.stack as u64)].into_iter().collect()
    }
}
