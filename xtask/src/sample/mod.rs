//! Estimates the work of a depth-first search from a sample of its tree.
//!
//! This is stochastic enumeration (Knuth 1975; Rubinstein 2013). It goes down level by level with
//! weighted nodes: it expands them all, adds up their weighted pops, and thins their children out
//! again. A child that stays with a chance q has its weight divided by q, so the sum has no bias.
//!
//! A search that ends at its first chain has walked exactly the subtrees to the left of that
//! chain's path. So given that chain, its pops can be estimated too.

mod trees;
mod validation;
mod walk;

use std::cmp::Reverse;
use std::iter::Sum;
use std::time::{Duration, Instant};

use minchain_core::Limits;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

pub(crate) use trees::{AmcTree, ChainTree, Tree};
pub(crate) use validation::{Comparison, Validation, slow_targets};
pub(crate) use walk::pops_by_level;

/// The real search runs this long at most to time one spot, though it looks at the clock rarely.
const PROBE_TIME: Duration = Duration::from_micros(300);
/// One more spot is timed for each so many of a probe's pops that the whole search takes.
const WINDOWS_A_PROBE: f64 = 200.0;
const FEWEST_PROBES: f64 = 5.0;
const MOST_PROBES: f64 = 32.0;

/// The work of a search, or of a part of one.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Work {
    pub(crate) pops: f64,
    pub(crate) seconds: f64,
    /// The largest stack. An estimate has the largest that it met, which is a lower bound.
    pub(crate) stack: u64,
}

impl Sum for Work {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |all, part| Self {
            pops: all.pops + part.pops,
            seconds: all.seconds + part.seconds,
            stack: all.stack.max(part.stack),
        })
    }
}

/// The search below `prefix`, which ends at `chain` if there is one.
pub(crate) struct Subtree<'a> {
    pub(crate) prefix: Vec<u64>,
    pub(crate) chain: Option<&'a [u64]>,
}

impl<'a> Subtree<'a> {
    /// All of a round. The elements 1 and 2 are given.
    pub(crate) fn whole(chain: Option<&'a [u64]>) -> Self {
        Self { prefix: vec![1, 2], chain }
    }
}

/// Draws samples. Their pops depend only on the seed.
pub(crate) struct Sampler(ChaCha8Rng);

impl Sampler {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// The work in each of `subtrees`, whose roots are on one level, from about `size` nodes a
    /// level for all of them together. It is exact in pops if no level has more.
    pub(crate) fn estimate<T: Tree>(
        &mut self,
        tree: &T,
        subtrees: &[Subtree],
        size: usize,
    ) -> Vec<Work> {
        let (mut sample, mut waiting) = Sample::start(tree, subtrees);
        let mut level = subtrees.first().map_or(0, |subtree| subtree.prefix.len() - 1);
        while !waiting.is_empty() {
            self.thin(&mut waiting, size, |node| tree.promise(node.value, level));
            waiting = sample.expand(waiting);
            level += 1;
        }
        sample.time(self.0.random());
        if tree.hides_largest_stack() {
            for (work, other) in sample.work.iter_mut().zip(seek_largest_stacks(tree, subtrees)) {
                work.stack = work.stack.max(other.stack);
            }
        }
        sample.work
    }

    /// Systematic resampling: a node stays with a chance that follows its likely share of the work.
    fn thin(&mut self, nodes: &mut Vec<Node>, size: usize, promise: impl Fn(&Node) -> f64) {
        if nodes.len() <= size {
            return;
        }
        let shares: Vec<f64> = nodes.iter().map(|node| node.weight * promise(node)).collect();
        let scale = size as f64 / shares.iter().sum::<f64>();
        let (mut shares, mut passed) = (shares.into_iter(), self.0.random::<f64>());
        nodes.retain_mut(|node| {
            let share = shares.next().unwrap_or_default();
            let chance = if node.on_chain { 1.0 } else { (share * scale).min(1.0) };
            node.weight /= chance;
            passed += chance;
            let stays = passed >= 1.0;
            passed -= f64::from(u8::from(stays));
            stays
        });
    }
}

/// Follows, for each height of the stack, the two largest elements: they have the most children.
/// Only the stacks of the result mean anything.
fn seek_largest_stacks<T: Tree>(tree: &T, subtrees: &[Subtree]) -> Vec<Work> {
    let (mut sample, mut nodes) = Sample::start(tree, subtrees);
    while !nodes.is_empty() {
        nodes.sort_unstable_by_key(|node| (node.waiting, Reverse(node.value)));
        let heights = nodes.chunk_by(|a, b| a.waiting == b.waiting);
        nodes = sample.expand(heights.flat_map(|height| height.iter().take(2)).copied().collect());
    }
    sample.work
}

#[derive(Clone, Copy)]
struct Node {
    value: u64,
    /// How many nodes of its level it stands for.
    weight: f64,
    /// Its place among the expanded nodes; none for the root of a subtree.
    parent: Option<u32>,
    subtree: u32,
    /// The elements that wait on the stack when it has been popped.
    waiting: u32,
    /// Whether it is on the path of the chain that ends its subtree's search.
    on_chain: bool,
}

impl Node {
    fn root((index, Subtree { prefix, chain }): (usize, &Subtree)) -> Self {
        let (value, on_chain) = (prefix[prefix.len() - 1], chain.is_some());
        Self { value, weight: 1.0, parent: None, subtree: index as u32, waiting: 0, on_chain }
    }
}

struct Sample<'a, T> {
    tree: &'a T,
    subtrees: &'a [Subtree<'a>],
    /// The expanded nodes, each with the pops that it stands for.
    nodes: Vec<(Node, f64)>,
    work: Vec<Work>,
}

impl<'a, T: Tree> Sample<'a, T> {
    /// An empty sample, and the roots of `subtrees`.
    fn start(tree: &'a T, subtrees: &'a [Subtree<'a>]) -> (Self, Vec<Node>) {
        let work = vec![Work::default(); subtrees.len()];
        let roots = subtrees.iter().enumerate().map(Node::root).collect();
        (Self { tree, subtrees, nodes: Vec::new(), work }, roots)
    }

    /// Books the pops below `nodes`, and gives their children.
    fn expand(&mut self, nodes: Vec<Node>) -> Vec<Node> {
        let (mut next, mut path, mut children) = (Vec::new(), Vec::new(), Vec::new());
        for node in nodes {
            self.path(&node, &mut path);
            children.clear();
            let unstacked = self.tree.children(&path, &mut children);
            let chain = self.subtrees[node.subtree as usize].chain.filter(|_| node.on_chain);
            let last = chain.map(|chain| {
                let place = children.iter().position(|child| child.0 == chain[path.len()]);
                place.expect("a shortest chain is in the tree")
            });
            let (stacked, parent) = (children.len(), Some(self.nodes.len() as u32));
            let popped = last.map_or(stacked, |last| last + 1);
            let retained = children[..popped].iter().enumerate().filter(|(_, child)| child.1);
            next.extend(retained.map(|(place, &(value, _))| {
                let waiting = node.waiting + (stacked - place - 1) as u32;
                Node { value, parent, waiting, on_chain: Some(place) == last, ..node }
            }));
            let pops =
                node.weight * (popped as u64 + if last.is_some() { 0 } else { unstacked }) as f64;
            let work = &mut self.work[node.subtree as usize];
            work.pops += pops;
            work.stack = work.stack.max(T::STACK_BASE + u64::from(node.waiting) + stacked as u64);
            self.nodes.push((node, pops));
        }
        next
    }

    /// Puts the elements from 1 to `node` in `path`.
    fn path(&self, node: &Node, path: &mut Vec<u64>) {
        let prefix = &self.subtrees[node.subtree as usize].prefix;
        path.clear();
        path.extend(&prefix[..prefix.len() - 1]);
        let up = |node: &&Node| node.parent.map(|parent| &self.nodes[parent as usize].0);
        path.extend(std::iter::successors(Some(node), up).map(|node| node.value));
        path[prefix.len() - 1..].reverse();
    }

    /// Turns pops into seconds, at the real search's mean rate around a few pops. Those are evenly
    /// spaced among all, from `offset` of one space on.
    fn time(&mut self, offset: f64) {
        let total: f64 = self.work.iter().map(|work| work.pops).sum();
        if total == 0.0 {
            return;
        }
        let probes = total / (T::WINDOW as f64 * WINDOWS_A_PROBE);
        let space = total / probes.clamp(FEWEST_PROBES, MOST_PROBES).floor();
        let (mut ahead, mut rates) = (offset * space, Vec::new());
        for (node, pops) in &self.nodes {
            ahead -= pops;
            while ahead < 0.0 {
                rates.extend(self.rate_around(node));
                ahead += space;
            }
        }
        // A probe that the system interrupts would count for far more than its share.
        rates.sort_by(f64::total_cmp);
        let most = 2.0 * rates.get(rates.len() / 2).unwrap_or(&0.0);
        let rate = rates.iter().map(|rate| rate.min(most)).sum::<f64>() / rates.len().max(1) as f64;
        self.work.iter_mut().for_each(|work| work.seconds = work.pops * rate);
        // The stack is often largest early on, where nearly all siblings still wait.
        let start = self.probe(&self.subtrees[0].prefix);
        self.work[0].stack = self.work[0].stack.max(start.stack);
    }

    /// The seconds a pop in the least subtree around `node` that is large enough to time. There
    /// is none if the time ran out before the first pop.
    fn rate_around(&self, node: &Node) -> Option<f64> {
        let mut path = Vec::new();
        self.path(node, &mut path);
        let shortest = self.subtrees[node.subtree as usize].prefix.len();
        loop {
            let work = self.probe(&path);
            if work.pops >= T::WINDOW as f64 || path.len() == shortest {
                return (work.pops > 0.0).then(|| work.seconds / work.pops);
            }
            path.pop();
        }
    }

    fn probe(&self, path: &[u64]) -> Work {
        let start = Instant::now();
        let stats = self.tree.search(path, &Limits::default().with_time_limit(PROBE_TIME));
        let seconds = start.elapsed().as_secs_f64();
        let [pops, stack] = ["pops", "stack"].map(|name| stats.get(name).unwrap_or_default());
        Work { pops: pops as f64, seconds, stack }
    }
}
