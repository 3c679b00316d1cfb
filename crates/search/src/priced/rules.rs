//! The names, switches and counters of the pruning rules. Each argument stands beside its code.

use minchain_core::Stats;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    Reach,
    Layers,
    Growth,
    SingleRepeat,
    RepeatOnce,
    EarlyAdd,
    Regroup,
    Density,
    CommonDivisor,
    OneBits,
    ShiftsOnly,
    OneFactor,
    Completion,
    Climb,
}

impl Rule {
    /// Every rule, with the name of its counter.
    pub(super) const ALL: [(Self, &str); 14] = [
        (Self::Reach, "reach"),
        (Self::Layers, "layers"),
        (Self::Growth, "growth"),
        (Self::SingleRepeat, "single_repeat"),
        (Self::RepeatOnce, "repeat_once"),
        (Self::EarlyAdd, "early_add"),
        (Self::Regroup, "regroup"),
        (Self::Density, "density"),
        (Self::CommonDivisor, "common_divisor"),
        (Self::OneBits, "one_bits"),
        (Self::ShiftsOnly, "shifts_only"),
        (Self::OneFactor, "one_factor"),
        (Self::Completion, "completion"),
        (Self::Climb, "climb"),
    ];
}

/// Which rules apply; all of them by default.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(super) struct Rules {
    switched_off: u32,
}

impl Rules {
    pub(super) fn without(self, rule: Rule) -> Self {
        Self { switched_off: self.switched_off | 1 << rule as u32 }
    }

    pub(super) fn has(self, rule: Rule) -> bool {
        self.switched_off & 1 << rule as u32 == 0
    }
}

/// What a search did.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counters {
    /// States that the walk made.
    pub(super) nodes: u64,
    /// Turns that keys had in a sum.
    pub(super) turns: u64,
    /// All that was done, in the time of a turn: what [`max_work`](super::Options::max_work) limits.
    pub(super) work: u64,
    cuts: [u64; Rule::ALL.len()],
}

impl Counters {
    pub(super) fn cut_by(&mut self, rule: Rule) {
        self.cuts[rule as usize] += 1;
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        self.nodes += other.nodes;
        self.turns += other.turns;
        self.work += other.work;
        self.cuts.iter_mut().zip(other.cuts).for_each(|(ours, theirs)| *ours += theirs);
    }

    pub(super) fn to_stats(self) -> Stats {
        let cuts = Rule::ALL.map(|(rule, name)| (name, self.cuts[rule as usize]));
        let states = [("nodes", self.nodes), ("turns", self.turns)];
        states.into_iter().chain(cuts).chain([("work", self.work)]).collect()
    }
}
