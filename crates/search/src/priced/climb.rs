//! Climb: where squarings are dear, the largest element cannot grow both quickly and cheaply.
//!
//! Give the live keys level 0, and each later element one more than its higher operand. At some level,
//! let W be the worth before that level's elements are split, and M the largest element so far.
//!
//! - Each split adds at most M to the worth.
//! - A multiplication adds two different elements, both of which W holds. So the next level's largest
//!   element is at most W, and at most 2M.
//! - Only a squaring gets past W. It takes a split, and pays the premium.
//! - Each level takes a step, which merges two uses that were owed or split off.
//!
//! A state is dead if no choice of splits and squarings within the budget takes M to the target in the
//! levels that the depth leaves. Greater W and M never do worse, so both may be rounded up.

use rustc_hash::FxHashMap;

use super::prune::{Pruner, uses};
use super::question::Form;
use super::state::{Key, Spent};

/// The leading bits of W and M that are told apart.
const PRECISION: u32 = 7;
/// One test looks at so many new stages at most, and then lets its state pass.
const MOST_STAGES: u32 = 1 << 10;
/// The memory starts afresh at this size.
const MOST_REMEMBERED: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Stage {
    worth: u64,
    largest: u64,
    /// As in [`Spent`].
    steps: u32,
    dear: u32,
    /// The uses beyond one that are still to be merged.
    merges: u32,
    /// `None` if the depth has no limit.
    levels: Option<u8>,
}

/// Remembers the stages of one question.
#[derive(Default)]
pub(super) struct Climb {
    known: FxHashMap<Stage, bool>,
    stages_left: u32,
}

impl Climb {
    /// False only if `keys` cannot make the target. Adds the stages that it tried to `work`.
    pub(super) fn may_arrive(
        &mut self,
        pruner: &Pruner,
        keys: &[Key],
        spent: Spent,
        work: &mut u64,
    ) -> bool {
        let (question, largest) = (&pruner.question, keys[0].value);
        // Where nothing is folded, every later element exceeds the newest key, and so has an operand
        // of over half that.
        let depths = keys.iter().filter(|key| key.value > largest / 2).map(|key| key.depth);
        let max_depth = question.max_depth.filter(|_| question.form() == Form::Unfolded);
        let levels = max_depth.zip(depths.min()).map(|(most, least)| most as u8 - least);
        if self.known.len() >= MOST_REMEMBERED {
            self.known.clear();
        }
        self.stages_left = MOST_STAGES;
        let Spent { steps, dear, worth } = spent;
        let stage = Stage { worth, largest, steps, dear, merges: uses(keys) - 1, levels };
        let arrives = self.arrives(pruner, stage);
        *work += u64::from(MOST_STAGES - self.stages_left);
        arrives
    }

    fn arrives(&mut self, pruner: &Pruner, stage: Stage) -> bool {
        let (target, Stage { steps, dear, merges, .. }) = (pruner.question.target, stage);
        let (worth, largest) = (rounded_up(stage.worth), rounded_up(stage.largest));
        let Some(splits) = pruner.reach.splits(Spent { steps, dear, worth }) else { return false };
        let most_levels = (splits + merges).min(stage.levels.map_or(u32::MAX, u32::from));
        let can_double_to_it =
            |value: u64, times: u32| u128::from(value) << times.min(64) >= target.into();
        if !can_double_to_it(worth, splits) || !can_double_to_it(largest, most_levels) {
            return false;
        }
        if largest >= target {
            return true;
        }
        let stage = Stage { worth, largest, ..stage };
        if let Some(&arrives) = self.known.get(&stage) {
            return arrives;
        }
        let Some(stages_left) = self.stages_left.checked_sub(1) else { return true };
        self.stages_left = stages_left;
        let arrives = next_stages(stage).any(|next| self.arrives(pruner, next));
        self.known.insert(stage, arrives);
        arrives
    }
}

/// What the next level can be. The worth need not pass 4M, which is all that the level after it can
/// use: a further split may as well come later.
fn next_stages(stage: Stage) -> impl Iterator<Item = Stage> {
    let Stage { worth, largest, steps, dear, merges, levels } = stage;
    let doubled = largest.saturating_mul(2);
    let after = move |splits: u32| worth.saturating_add(largest.saturating_mul(splits.into()));
    let is_useful =
        move |&splits: &u32| splits < 2 || after(splits - 1) < doubled.saturating_mul(2);
    let splits =
        [1, 0, 2, 3].into_iter().filter(is_useful).filter(move |splits| merges + splits > 0);
    splits.flat_map(move |splits| {
        let multiplied = Stage {
            worth: after(splits),
            largest: doubled.min(worth),
            steps: steps + splits,
            dear,
            merges: merges + splits - 1,
            levels: levels.map(|levels| levels - 1),
        };
        let squared = Stage { largest: doubled, dear: dear + 1, ..multiplied };
        (splits > 0 && worth < doubled).then_some(squared).into_iter().chain([multiplied])
    })
}

fn rounded_up(value: u64) -> u64 {
    value.checked_next_multiple_of(1 << value.ilog2().saturating_sub(PRECISION)).unwrap_or(u64::MAX)
}
