//! What the [walk](super::walk) may be asked to reach, with the bounds that prune it.

use super::rules::Need;
use super::walk::{Element, Goal, MOST, Outlook};
use crate::parts::doublings;
use crate::parts::knapsack::Knapsack;

/// Drops elements that are too deep to be of use to a lone target.
#[derive(Clone, Copy)]
pub(super) struct Room<'a> {
    pub(super) knapsack: &'a Knapsack,
    /// 2 to the depth limit.
    pub(super) load: u64,
}

impl Room<'_> {
    /// An element that the target needs is a leaf of some tree for it, whose other leaves are roots.
    fn admits(self, target: u64, made: Element) -> bool {
        (1 << made.depth) + self.knapsack.load_of_rest(target, made.value) <= self.load
    }
}

/// The fewest steps to `target` from `stock` and `made`, whose two largest values are top and next.
///
/// Unless every step doubles the largest value, consider the first that does not. If it is the very
/// first, it makes at most top + next. Otherwise it makes at most 3/2 of the largest value by then.
#[inline]
pub(super) fn steps_to(target: u64, stock: &[Element], made: u64) -> u64 {
    let mut largest = stock.iter().rev().map(|element| element.value);
    let (first, second) = (largest.next().unwrap_or(0), largest.next().unwrap_or(0));
    let (top, next) = (first.max(made), first.min(made).max(second));
    let steps = doublings(top, target);
    let slower = u128::from(top) * 2 + u128::from(top.max(2 * next));
    let is_enough = top << steps == target || slower << steps >= u128::from(target) * 4;
    steps + u64::from(!is_enough)
}

/// Numbers that the chain must hold.
pub(super) struct Numbers<'a> {
    /// In ascending order. None is a root.
    targets: &'a [u64],
    /// For each target, the fewest steps that make values above it.
    later: Vec<u64>,
    room: Option<Room<'a>>,
}

impl<'a> Numbers<'a> {
    pub(super) fn new(targets: &'a [u64], roots: &[Element], room: Option<Room<'a>>) -> Self {
        let mut later = vec![0; targets.len()];
        for place in (1..targets.len()).rev() {
            let below = roots.partition_point(|root| root.value < targets[place]);
            let top = roots[below - 1].value.max(targets[place - 1]);
            later[place - 1] = later[place] + doublings(top, targets[place]);
        }
        Self { targets, later, room: room.filter(|_| targets.len() == 1) }
    }
}

impl Goal for Numbers<'_> {
    /// How many targets are made, and the most one bits of any element.
    type State = (u32, u32);

    fn start(&self, roots: &[Element]) -> Self::State {
        (0, roots.iter().map(|root| root.value.count_ones()).max().unwrap_or(1))
    }

    fn outlook(&self, &(done, _): &Self::State) -> Outlook {
        let aim = self.targets[done as usize];
        Outlook { aim, later: self.later[done as usize], cap: aim }
    }

    #[inline]
    fn advance(
        &self,
        &(done, ones): &Self::State,
        stock: &[Element],
        made: Element,
    ) -> Option<(Self::State, Need)> {
        let (target, later) = (self.targets[done as usize], self.later[done as usize]);
        let ones = ones.max(made.value.count_ones());
        if made.value == target {
            return Some(((done + 1, ones), Need { steps: later, multiplications: 0 }));
        }
        if self.room.is_some_and(|room| !room.admits(target, made)) {
            return None;
        }
        let steps = steps_to(target, stock, made.value);
        // A squaring keeps the number of one bits, and another step at most doubles it.
        let multiplications = doublings(ones.into(), target.count_ones().into()).max(target & 1);
        Some(((done, ones), Need { steps: steps + later, multiplications }))
    }
}

/// Residues that the chain must hit.
pub(super) struct Residues<'a> {
    /// At most 64, from 1 to the modulus, in ascending order. No root has one of them.
    pub(super) targets: &'a [u64],
    pub(super) modulus: u64,
    pub(super) room: Option<Room<'a>>,
}

impl Goal for Residues<'_> {
    /// A bit for each target that is still missing.
    type State = u64;

    fn start(&self, _: &[Element]) -> u64 {
        u64::MAX >> (64 - self.targets.len())
    }

    fn outlook(&self, missing: &u64) -> Outlook {
        Outlook { aim: self.targets[missing.ilog2() as usize], later: 0, cap: MOST }
    }

    fn advance(&self, missing: &u64, _: &[Element], made: Element) -> Option<(u64, Need)> {
        let is_alone = self.targets.len() == 1;
        if is_alone && self.room.is_some_and(|room| !room.admits(self.targets[0], made)) {
            return None;
        }
        let hit = self.targets.binary_search(&((made.value - 1) % self.modulus + 1));
        let missing = missing & !hit.map_or(0, |place| 1 << place);
        Some((missing, Need { steps: missing.count_ones().into(), multiplications: 0 }))
    }
}
