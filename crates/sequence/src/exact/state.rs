//! The start of an ascending chain, with what the pruning rules need to know about it.

use super::cover::Cover;
use super::goal::Goal;

/// A step: the indices of its operands, the larger first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Move(pub(super) u32, pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Usage {
    Unused,
    /// Used by one step, which does not justify it.
    Replaceable,
    /// A target, or used enough.
    Settled,
}

/// The elements that are not settled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Debt {
    pub(super) count: u32,
    pub(super) sum: u128,
}

/// What holds once an element has been added. Sets of targets are masks; see [`Goal::tracked`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) step: Move,
    pub(super) weight: u64,
    /// The index of the least target that is still missing.
    pub(super) next_target: usize,
    /// The missing targets that are not the sum of two elements or targets.
    pub(super) unserved: u64,
    /// One target for each odd part that no element has.
    pub(super) new_families: u64,
    pub(super) debt: Debt,
    /// What [`Cover::remove`] needs.
    pub(super) covered: u64,
}

#[derive(Clone, Debug)]
pub(super) struct State<'a> {
    pub(super) goal: &'a Goal,
    pub(super) values: Vec<u64>,
    /// All 0 if the depth has no limit.
    pub(super) depths: Vec<u32>,
    pub(super) usage: Vec<Usage>,
    /// The usage of each step's operands before it.
    pub(super) usage_before: Vec<[Usage; 2]>,
    pub(super) levels: Vec<Level>,
    pub(super) cover: Cover,
    /// For each residue, where the list of moves last got a move to such a value.
    pub(super) listed_at: Box<[u32; 1024]>,
}

impl<'a> State<'a> {
    pub(super) fn new(goal: &'a Goal) -> Self {
        let (cover, unserved) = Cover::new(goal);
        let root = Level {
            step: Move(0, 0),
            weight: 0,
            next_target: 0,
            unserved,
            new_families: goal.families(),
            debt: Debt { count: 1, sum: 1 },
            covered: 0,
        };
        let listed_at = Box::new([0; _]);
        Self {
            goal,
            values: vec![1],
            depths: vec![0],
            usage: vec![Usage::Unused],
            usage_before: Vec::new(),
            levels: vec![root],
            cover,
            listed_at,
        }
    }

    pub(super) fn level(&self) -> &Level {
        &self.levels[self.levels.len() - 1]
    }

    /// The last element.
    pub(super) fn top(&self) -> u64 {
        self.values[self.values.len() - 1]
    }

    /// The targets that the chain lacks, in ascending order.
    pub(super) fn missing(&self) -> &'a [u64] {
        &self.goal.targets[self.level().next_target..]
    }

    pub(super) fn value_of(&self, Move(a, b): Move) -> u64 {
        self.values[a as usize] + self.values[b as usize]
    }

    pub(super) fn deepest_operand(&self, Move(a, b): Move) -> u32 {
        self.depths[a as usize].max(self.depths[b as usize])
    }

    pub(super) fn depth_of(&self, step: Move) -> u32 {
        self.deepest_operand(step) + u32::from(self.goal.max_depth.is_some())
    }

    pub(super) fn weight_of(&self, Move(a, b): Move) -> u64 {
        if a == b { self.goal.square } else { self.goal.mul }
    }

    /// Each element but 1, with one of its operands.
    pub(super) fn steps(&self) -> Vec<(u64, u64)> {
        let operands = self.levels.iter().map(|level| self.values[level.step.0 as usize]);
        self.values.iter().copied().zip(operands).skip(1).collect()
    }
}
