//! A partly built reduced graph, with what its keys have cost and how deep they are.
//!
//! As in the graph engine, each *key* is a sum of earlier keys, and the *live* ones are owed uses
//! by later sums. Call each use of an element beyond its first a *split*. A chain has as many steps
//! as splits, and it ends at 1 plus the values that were split. The *worth* of a state,
//! Σ owed · value, is that total for the splits that it has made or promised.

/// A live key.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Key {
    pub(super) value: u64,
    /// Where nothing is folded: its smaller operand, until it is first used. Otherwise 0.
    pub(super) smaller: u64,
    /// How often the next sum holds it, once the walk has chosen.
    pub(super) times: u32,
    /// 0 if the depth has no limit.
    pub(super) depth: u8,
    /// How many more uses it is promised: 1 or 2.
    pub(super) owed: u8,
    /// Whether it was made as p + p.
    pub(super) doubled: bool,
    /// Whether a sum has held it more than once.
    pub(super) repeated: bool,
}

impl Key {
    /// The share of a depth limit D that one use takes: terms can be summed within that depth if and
    /// only if their loads add up to at most 2^D (Kraft's inequality).
    pub(super) fn load(&self) -> u128 {
        1 << self.depth
    }
}

/// The steps that a state has taken, and those that it takes to merge the uses that it owes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spent {
    pub(super) steps: u32,
    /// How many of them are sure to be dear.
    pub(super) dear: u32,
    pub(super) worth: u64,
}

/// A state with its past, so that a walk can start from it.
#[derive(Clone, Debug)]
pub(super) struct State {
    /// The keys of each state from the root to this one. Those of one state descend, and the next
    /// state starts with a greater key.
    pub(super) stack: Vec<Key>,
    /// Where this state's keys start. It has none if the graph is whole.
    pub(super) start: usize,
    pub(super) spent: Spent,
}

impl State {
    /// The start of every chain. The first step uses 1 twice.
    pub(super) fn root() -> Self {
        let stack = vec![Key { value: 1, owed: 2, ..Key::default() }];
        Self { stack, start: 0, spent: Spent { steps: 1, dear: 0, worth: 2 } }
    }

    pub(super) fn keys(&self) -> &[Key] {
        &self.stack[self.start..]
    }

    /// The operands of each sum so far.
    pub(super) fn sums(&self) -> impl Iterator<Item = &[Key]> {
        self.stack[..self.start].chunk_by(|a, b| a.value > b.value)
    }
}
