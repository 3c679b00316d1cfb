//! The walk over [simple](crate::growth) chains of one length. It alone refutes.

mod steps;
mod target;
#[cfg(test)]
mod tests;
mod tree;

use std::ops::Range;

use minchain_core::round::tree::{Halt, Visit};
use serde::Serialize;

pub(crate) use self::steps::Step;
use self::steps::Steps;
pub(crate) use self::target::{Doublings, Target};
pub(crate) use self::tree::{Report, Walk};

/// The chains that a walk goes over.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Shape {
    /// From 1 to [`MAX_LENGTH`](crate::growth::MAX_LENGTH).
    pub(crate) length: usize,
    pub(crate) continued_fraction: bool,
    /// The least and the greatest end that matter.
    pub(crate) floor: u64,
    pub(crate) ceiling: u64,
}

/// The rules that prune a walk.
pub(crate) trait Goal: Sync {
    fn shape(&self) -> Shape;

    /// Whether `left` steps could lead from the newest elements `c` > `b` to the floor. It must not
    /// turn false as `c` or `doublings` grow.
    fn can_reach(&self, left: usize, doublings: usize, c: u64, b: u64) -> bool;

    /// The doublings after `step`, or `None` if they are too many.
    fn count(&self, doublings: usize, step: Step) -> Option<usize>;

    /// A dearer test than [`Self::can_reach`], which the walk makes before it branches.
    fn admits(&self, _chain: &[u64], _left: usize) -> bool {
        true
    }
}

/// Why a walk ended early.
pub(crate) enum End {
    /// The caller has the chain that it wanted.
    Satisfied,
    Halted(Halt),
}

impl From<Halt> for End {
    fn from(halt: Halt) -> Self {
        Self::Halted(halt)
    }
}

/// A chain's first elements, and the doublings among its steps.
#[derive(Clone, Debug)]
pub(crate) struct Prefix {
    values: Vec<u64>,
    doublings: usize,
}

impl Prefix {
    pub(crate) fn root() -> Self {
        Self { values: vec![1, 2], doublings: 1 }
    }
}

/// Passes each chain that goes on from `prefix`, and that `goal` allows, to `arrive`.
pub(crate) fn descend<G: Goal, F>(
    goal: &G,
    prefix: &Prefix,
    visit: &mut Visit<F>,
    arrive: impl FnMut(&[u64], &mut Visit<F>) -> Result<(), End>,
) -> Result<(), End> {
    let shape = goal.shape();
    let (steps, inherited) = Steps::after(&prefix.values, shape.continued_fraction);
    let mut walker = Walker { goal, shape, steps, visit, arrive };
    walker.descend(prefix.values.len() - 1, prefix.doublings, inherited)
}

struct Walker<'a, 'v, G, F, A> {
    goal: &'a G,
    shape: Shape,
    steps: Steps,
    visit: &'a mut Visit<'v, F>,
    arrive: A,
}

impl<G: Goal, F, A: FnMut(&[u64], &mut Visit<F>) -> Result<(), End>> Walker<'_, '_, G, F, A> {
    /// Most chains have so little to spare that they can only add their two newest elements, again
    /// and again. This loop takes those steps without listing any other.
    fn descend(
        &mut self,
        mut newest: usize,
        doublings: usize,
        mut inherited: Range<usize>,
    ) -> Result<(), End> {
        self.visit.spend(1)?;
        let chain = &self.steps.chain;
        let (mut c, mut b) = (chain[newest], chain[newest - 1]);
        let mut a = newest.checked_sub(2).map_or(0, |index| chain[index]);
        let has_sum = self.shape.continued_fraction || self.steps.holds(newest - 1, c - b);
        loop {
            let Some(left) = (self.shape.length - newest).checked_sub(1) else {
                return (self.arrive)(&self.steps.chain[..=newest], self.visit);
            };
            // Every step but c + b makes at most c + a or 2b.
            if self.goal.can_reach(left, doublings + 1, (c + a).max(2 * b), c) {
                if !self.goal.admits(&self.steps.chain[..=newest], left + 1) {
                    return Ok(());
                }
                self.branch(newest, left, doublings, inherited)?;
            }
            if !has_sum || c + b > self.shape.ceiling {
                return Ok(());
            }
            (a, b, c) = (b, c, c + b);
            if !self.goal.can_reach(left, doublings, c, b) {
                return Ok(());
            }
            // That was the greatest step, so none of the others remains open.
            (newest, inherited) = (newest + 1, 0..0);
            self.steps.chain[newest] = c;
        }
    }

    /// Takes every step but the sum of the two newest elements.
    #[inline(always)]
    fn branch(
        &mut self,
        newest: usize,
        left: usize,
        doublings: usize,
        inherited: Range<usize>,
    ) -> Result<(), End> {
        let c = self.steps.chain[newest];
        let open = self.steps.push(newest, inherited);
        for place in open.clone() {
            let step = self.steps.get(place);
            let value = step.value();
            if !self.goal.can_reach(left, doublings + 1, value, c) {
                break;
            }
            if value > self.shape.ceiling || value == c + self.steps.chain[newest - 1] {
                continue;
            }
            let Some(doublings) = self.goal.count(doublings, step) else { continue };
            if self.goal.can_reach(left, doublings, value, c) {
                self.steps.chain[newest + 1] = value;
                self.descend(newest + 1, doublings, open.start..place)?;
            }
        }
        self.steps.pop(open);
        Ok(())
    }
}
