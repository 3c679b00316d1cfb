//! A sum in the making, and the exchanges that say what it need not hold.
//!
//! Of the cheapest chains within the depth, the walk keeps at least one. Take those with the fewest
//! multiplications, and of these one whose squarings lie on the fewest paths to the target, counted
//! for each squaring. So a rule may drop a graph if an exchange, at no more depth, makes it cheaper,
//! or puts a squaring on fewer paths. To regroup the multiplications of a sum changes neither.
//! Where nothing is folded, the walk keeps instead a cheapest chain of the greatest sum of elements.

use super::question::Form;
use super::rules::{Rule, Rules};
use super::state::{Key, Spent};

/// The keys before `next` have had their turn, largest first.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    pub(super) next: usize,
    /// Where the next key that stays live goes.
    pub(super) kept_end: usize,
    pub(super) value: u64,
    pub(super) load: u128,
    /// The most that the keys from `next` on can add.
    pub(super) addable: u128,
    /// Σ owed · value over the keys that stay live.
    pub(super) kept_worth: u64,
    /// The same over the keys from `next` on.
    pub(super) waiting_worth: u64,
    pub(super) operands: u32,
    /// Whether it holds a key more than once, and whether it holds one that was made as p + p.
    pub(super) has_repeat: bool,
    pub(super) has_doubled: bool,
    pub(super) spent: Spent,
}

impl Sum {
    /// The least depth at which its terms can be added.
    pub(super) fn depth(&self) -> u32 {
        128 - self.load.saturating_sub(1).leading_zeros()
    }

    /// How often `key` may join this sum if the depth has no limit, and the rule that says so.
    #[inline(always)]
    pub(super) fn most_times(&self, key: &Key, rules: Rules) -> Option<(u32, Rule)> {
        // With d = p + p, 2x + d = 2(x + p) and 3d = 2(d + p) take a squaring and a multiplication
        // either way, and fewer paths lead through d.
        let adds_early = rules.has(Rule::EarlyAdd);
        if adds_early && key.doubled && self.has_repeat {
            Some((0, Rule::EarlyAdd))
        } else if rules.has(Rule::SingleRepeat) && self.has_repeat {
            // 2x + 2y = 2(x + y) saves a step, as 4x = 2(2x) does.
            Some((1, Rule::SingleRepeat))
        } else if adds_early && self.has_doubled {
            Some((1, Rule::EarlyAdd))
        } else {
            (adds_early && key.doubled).then_some((2, Rule::EarlyAdd))
        }
    }

    /// Under a depth limit, the exchanges of [`Self::most_times`] may add to the load: two terms that
    /// are added first count as twice the deeper one. But the load is rounded up to a power of two.
    /// This gives the rule of an exchange that fits in that slack, once all `keys` have had their turn.
    #[inline(always)]
    pub(super) fn free_exchange(&self, keys: &[Key], rules: Rules) -> Option<Rule> {
        let slack = (1 << self.depth()) - self.load;
        let is_free = |rule, added: u128| (added <= slack && rules.has(rule)).then_some(rule);
        keys.iter().filter(|x| x.times > 1).find_map(|x| {
            keys.iter().find_map(|other| {
                let regroups = (other.times > 1 && other.value != x.value)
                    .then(|| is_free(Rule::SingleRepeat, 2 * x.load().abs_diff(other.load())));
                // The d that moves must be no half of a squaring.
                let adds_early = (other.doubled && other.times % 2 == 1)
                    .then(|| is_free(Rule::EarlyAdd, other.load().abs_diff(2 * x.load())));
                regroups.flatten().or(adds_early.flatten())
            })
        })
    }
}

/// How often any sum may hold `key`, whatever the depth, and the rule that says so.
#[inline(always)]
pub(super) fn most_uses(key: &Key, splits: u32, form: Form, rules: Rules) -> (u32, Option<Rule>) {
    if form == Form::Unfolded {
        (2, None)
    } else if key.repeated && rules.has(Rule::RepeatOnce) {
        // If two sums both hold x + x, making that once saves a squaring and keeps their loads.
        (1, Some(Rule::RepeatOnce))
    } else if rules.has(Rule::SingleRepeat) {
        // 4x = 2(2x) saves a step and keeps the load. In pairs, that step is a squaring. In series, a
        // squaring may take the place of two multiplications, so it must cost less than they do.
        (3, Some(Rule::SingleRepeat))
    } else {
        (splits + u32::from(key.owed), None)
    }
}

/// Regroup, where nothing is folded. Let z = p + q with p ≥ q have the single use z + c, where c > q is
/// shallower than z and is not p. Then (p + c) + q is no deeper, squares nothing, and has the greater
/// element p + c in the place of z. `keys` have had their turn, and `kept` stay live.
pub(super) fn regroups(keys: &[Key], kept: &[Key]) -> bool {
    let mut operands = keys.iter().filter(|key| key.times == 1);
    let (Some(a), Some(b)) = (operands.next(), operands.next()) else { return false };
    [(a, b), (b, a)].into_iter().any(|(z, c)| {
        (1..c.value).contains(&z.smaller)
            && c.depth < z.depth
            && c.value != z.value - z.smaller
            && kept.iter().all(|key| key.value != z.value)
    })
}
