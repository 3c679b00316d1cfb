//! The pruning rules: their names, their switches and their counters.
//!
//! Each rule's argument stands beside the code that applies it.

use minchain_core::Stats;
use serde::Serialize;

/// A pruning rule of the graph engine. Without it the engine is slower, and finds the same length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// The live keys must be large enough to reach the target.
    Reach,
    /// A sum repeats at most one operand, at most three times.
    SingleRepeat,
    /// No key is repeated in two sums.
    RepeatOnce,
    /// No two keys meet in two sums.
    PairOnce,
    /// A doubled key is not added where its half could have been.
    EarlyAdd,
    /// The factors of a product come largest first.
    FactorOrder,
    /// What divides every live key must divide the target.
    CommonDivisor,
    /// The live keys must make the target with weights that one short chain holds.
    Completion,
    /// Within the completion filter: the weights must have enough one bits.
    OneBits,
    /// Two live keys must make the target with two numbers of low defect.
    TwoWeights,
    /// Within the completion filter: every key that is owed two uses has a step of its own.
    OwnStep,
    /// Within the completion filter: what divides all keys but one or two confines their weights.
    SharedFactor,
    /// Within the completion filter: keys that were refuted once are refuted again.
    Memory,
    /// Within the completion filter: keys are refuted with those that they are doublings of.
    Shifts,
    /// The live keys must reach the target, even though the next sums cannot take them all.
    Lookahead,
}

impl Rule {
    /// Every rule.
    pub const ALL: &[Self] = &[
        Self::Reach,
        Self::SingleRepeat,
        Self::RepeatOnce,
        Self::PairOnce,
        Self::EarlyAdd,
        Self::FactorOrder,
        Self::CommonDivisor,
        Self::Completion,
        Self::OneBits,
        Self::TwoWeights,
        Self::OwnStep,
        Self::SharedFactor,
        Self::Memory,
        Self::Shifts,
        Self::Lookahead,
    ];

    /// The name of the rule's counter in a solution's statistics.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reach => "reach",
            Self::SingleRepeat => "single_repeat",
            Self::RepeatOnce => "repeat_once",
            Self::PairOnce => "pair_once",
            Self::EarlyAdd => "early_add",
            Self::FactorOrder => "factor_order",
            Self::CommonDivisor => "common_divisor",
            Self::Completion => "completion",
            Self::OneBits => "one_bits",
            Self::TwoWeights => "two_weights",
            Self::OwnStep => "own_step",
            Self::SharedFactor => "shared_factor",
            Self::Memory => "memory",
            Self::Shifts => "shifts",
            Self::Lookahead => "lookahead",
        }
    }
}

/// Which rules apply; all of them by default.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Rules {
    switched_off: u32,
}

impl Rules {
    pub(crate) fn without(self, rule: Rule) -> Self {
        Self { switched_off: self.switched_off | 1 << rule as u32 }
    }

    pub(crate) fn has(self, rule: Rule) -> bool {
        self.switched_off & 1 << rule as u32 == 0
    }

    /// This choice in the names of release 0.1.0. The later rules change no unit's outcome.
    pub(crate) fn former_id(self) -> u32 {
        self.switched_off & ((1 << Rule::OwnStep as u32) - 1)
    }
}

/// What a search did.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counters {
    /// States that the walk made.
    pub(crate) nodes: u64,
    /// The work of the completion filter, in tests of one row of the weight table.
    pub(crate) rows: u64,
    cuts: [u64; Rule::ALL.len()],
}

impl Counters {
    pub(crate) fn cut_by(&mut self, rule: Rule) {
        self.cut_many_by(rule, 1);
    }

    pub(crate) fn cut_many_by(&mut self, rule: Rule, count: u64) {
        self.cuts[rule as usize] += count;
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        self.nodes += other.nodes;
        self.rows += other.rows;
        self.cuts.iter_mut().zip(other.cuts).for_each(|(ours, theirs)| *ours += theirs);
    }

    pub(crate) fn to_stats(self) -> Stats {
        let cuts = Rule::ALL.iter().map(|&rule| (rule.name(), self.cuts[rule as usize]));
        [("nodes", self.nodes), ("rows", self.rows)].into_iter().chain(cuts).collect()
    }
}
