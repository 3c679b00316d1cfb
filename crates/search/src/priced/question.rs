//! What one walk decides: is there a chain within this budget and this depth?
//!
//! A chain holds each number once. Where an exchange makes one twice, the deeper step goes, which
//! saves its price and leaves the operands of all other steps the same numbers.

use std::cmp::Ordering;

use serde::Serialize;

use super::rules::{Rule, Rules};

/// The greatest depth limit that a walk can keep to. Its loads must fit in 128 bits.
pub(super) const MOST_DEPTH: usize = 100;

/// The weights of the two kinds of step. The kind that weighs more, if one does, is *dear*.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Prices {
    pub(super) mul: u64,
    pub(super) square: u64,
}

impl Prices {
    pub(super) const UNIFORM: Self = Self { mul: 1, square: 1 };

    /// What every step pays.
    pub(super) fn base(self) -> u64 {
        self.mul.min(self.square)
    }

    /// What a dear step pays besides.
    pub(super) fn premium(self) -> u64 {
        self.mul.abs_diff(self.square)
    }
}

/// How a chain is folded into keys, and how the sum that makes a key is priced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// Squarings cost no more than multiplications. So a sum squares each operand that it holds
    /// twice, which costs no depth, and then adds the two shallowest terms until one is left.
    Paired,
    /// Squarings are dear, and any depth will do. A sum starts with its two largest different
    /// operands and adds the others one by one, so it squares only if it holds a single key.
    Serial,
    /// Squarings are dear, and the depth has a limit. To reorder a sum could cost depth or a
    /// squaring, so nothing is folded: every element is a key, and may be used just once.
    Unfolded,
}

/// All that the answer of a walk depends on.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Question {
    /// At least 2 in a walk.
    pub(super) target: u64,
    pub(super) prices: Prices,
    /// From the least depth of the target up to [`MOST_DEPTH`].
    pub(super) max_depth: Option<u32>,
    pub(super) budget: u64,
    /// No chain within the depth limit is shorter.
    pub(super) min_length: u64,
    pub(super) rules: Rules,
}

impl Question {
    pub(super) fn form(&self) -> Form {
        match (self.prices.square > self.prices.mul, self.max_depth) {
            (false, _) => Form::Paired,
            (true, None) => Form::Serial,
            (true, Some(_)) => Form::Unfolded,
        }
    }

    /// The rules that hold at these prices, and that have something to do.
    pub(super) fn rules_in_force(&self) -> Rules {
        let (Prices { mul, square }, form) = (self.prices, self.form());
        let conditions = [
            (Rule::Layers, self.max_depth.is_some()),
            (Rule::Growth, square > mul),
            (Rule::Climb, square > mul),
            (Rule::SingleRepeat, form != Form::Unfolded && square < 2 * mul),
            (Rule::RepeatOnce, form == Form::Paired),
            (Rule::EarlyAdd, form == Form::Paired),
            (Rule::Regroup, form == Form::Unfolded),
            (Rule::Density, self.max_depth.is_some_and(|depth| depth <= 64)),
            (Rule::OneBits, square < mul),
            (Rule::ShiftsOnly, square < mul),
            (Rule::OneFactor, square < mul),
            (Rule::Completion, form != Form::Unfolded),
        ];
        let broken = conditions.into_iter().filter(|&(_, holds)| !holds);
        broken.map(|(rule, _)| rule).fold(self.rules, Rules::without)
    }

    /// The fewest dear steps of a chain. The first step is a squaring. Only a multiplication raises
    /// the most one bits of any element, at most twofold.
    ///
    /// Besides, an element that is no power of two falls short of 2^depth by some share. A squaring
    /// keeps that share. A multiplication makes it 1/4 or more if its operands differ in depth, and
    /// else takes the mean of theirs. So after m multiplications it is at least 2^−(m + 1).
    pub(super) fn least_dear(&self) -> u64 {
        let by_ones = self.target.count_ones().next_power_of_two().ilog2();
        let by_depth = self.max_depth.and_then(|depth| {
            let waste = (1 << depth) - u128::from(self.target);
            depth.checked_sub(waste.checked_ilog2()? + 1)
        });
        match self.prices.square.cmp(&self.prices.mul) {
            Ordering::Less => by_ones.max(by_depth.unwrap_or(0)).into(),
            Ordering::Equal => 0,
            Ordering::Greater => (self.target > 1).into(),
        }
    }

    /// For each count of dear steps that the budget allows, the most steps that it allows in all.
    pub(super) fn longest(&self) -> Vec<u32> {
        let (prices, least_dear) = (self.prices, self.least_dear());
        let most_dear = if prices.premium() == 0 { 0 } else { u64::MAX };
        let lengths = (0..=most_dear).map_while(|dear| {
            let left = self.budget.checked_sub(dear.max(least_dear) * prices.premium())?;
            let length = left / prices.base();
            // A chain of 2^31 steps would not fit in memory, let alone be reached by a walk.
            (length >= self.min_length.max(dear)).then_some(length.min(1 << 31) as u32)
        });
        lengths.collect()
    }
}
