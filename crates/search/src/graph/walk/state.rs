//! A partly built reduced graph.
//!
//! Fold each element of a chain that is used once into the step that uses it. What is left are the
//! *keys* 1 < k1 < … < n. Each key but n is used at least twice, and each is a sum of t ≥ 2 earlier
//! keys, at a cost of t − 1 steps. Only the *live* keys, those that later sums use, matter to what
//! can still be made.

/// A live key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Key {
    pub(crate) value: u64,
    /// One bit for each sum that holds it.
    pub(crate) met_in: u32,
    /// How many more uses it is promised; at least 1.
    pub(crate) owed: u8,
    /// Whether it was made as p + p.
    pub(crate) doubled: bool,
    /// Whether a sum has held it more than once.
    pub(crate) repeated: bool,
}

impl Key {
    /// A key that nothing has used yet.
    pub(crate) fn new(value: u64, doubled: bool) -> Self {
        Self { value, met_in: 0, owed: 2, doubled, repeated: false }
    }
}

/// All of a state but its keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub(crate) steps_left: u32,
    /// The bit that marks the next sum. Once it is shifted out, sums go unmarked, which only prunes
    /// less.
    pub(crate) next_mark: u32,
    /// The last key that was live alone. Everything since is a multiple of it.
    pub(crate) base: u64,
    /// No key may exceed this until a key is again live alone.
    pub(crate) ceiling: u64,
}

/// A state that owns its keys, so that a walk can start from it later.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct State {
    /// Descending, so the newest is first.
    pub(crate) keys: Vec<Key>,
    pub(crate) frame: Frame,
}

impl State {
    /// The start of every chain of `length` steps that ends at or below `ceiling`.
    pub(crate) fn root(length: u32, ceiling: u64) -> Self {
        let frame = Frame { steps_left: length, next_mark: 1, base: 1, ceiling };
        Self { keys: vec![Key::new(1, false)], frame }
    }

    /// The elements that make `value` from this state's keys in exactly `steps` steps.
    pub(crate) fn elements_up_to(&self, value: u64, steps: u32) -> Option<Vec<u64>> {
        let operands = operands(&self.keys, value, steps + 1)?;
        let partial_sums = operands.iter().scan(0, |sum, operand| {
            *sum += operand;
            Some(*sum)
        });
        Some(partial_sums.skip(1).collect())
    }
}

/// Writes `value` as a sum of `count` of `keys`, largest first.
fn operands(keys: &[Key], value: u64, count: u32) -> Option<Vec<u64>> {
    let Some((key, smaller)) = keys.split_first() else {
        return (value == 0 && count == 0).then(Vec::new);
    };
    (0..=u64::from(count).min(value / key.value)).rev().find_map(|times| {
        let rest = operands(smaller, value - times * key.value, count - times as u32)?;
        Some([vec![key.value; times as usize], rest].concat())
    })
}
