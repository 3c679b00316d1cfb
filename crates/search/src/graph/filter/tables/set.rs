//! One set of tables, and how far each of them reaches. Floating point only chooses that.

use minchain_core::Stop;

use super::crew::Crew;
use super::list::LowDefectList;
use super::weights::{MOST_STEPS, WeightTable, defect, floor, floors_for};
use crate::graph::filter::memory::Memory;
use crate::graph::walk::{Rule, Rules};

/// The few states this near the root are not worth a level.
const UNCOVERED_STEPS: u32 = 8;
/// The levels of 64-bit weights cost as much as all below them, so a few are not worth it.
const FEWEST_WIDE_STEPS: u32 = MOST_STEPS + 3;
/// The longest chains covered, so that the sum of two weights fits 64 bits.
const MOST_WIDE_STEPS: u32 = 62;
/// Those levels cover so many times fewer chains.
const WIDE_SHARE: u64 = 3;
/// Near a defect of 3, the rows with spare steps hold nearly every number.
const MOST_DEFECT: f64 = 2.8;
/// How much more defect the list covers than the weight table, in 32 bits and in 64.
const LIST_DEFECT: f64 = 0.5;
const WIDE_LIST_DEFECT: f64 = 0.4;
/// The slots of the memory, at 64 bytes each.
const MOST_SLOTS: u64 = 1 << 19;

/// What the completion filter looks up.
#[derive(Debug, Default)]
pub(crate) struct Tables {
    pub(crate) weights: WeightTable<u32>,
    /// The levels past those, whose weights need 64 bits.
    pub(crate) wide: WeightTable<u64>,
    pub(crate) list: LowDefectList<u32>,
    pub(crate) wide_list: LowDefectList<u64>,
    pub(crate) memory: Memory,
}

/// Whether tables for searches of `length` steps have levels of 64-bit weights.
pub(super) fn is_wide(length: u32) -> bool {
    length >= FEWEST_WIDE_STEPS + UNCOVERED_STEPS
}

impl Tables {
    /// Tables with about `chains` chains of each length, for searches of up to `length` steps.
    pub(crate) fn build(
        rules: Rules,
        length: u32,
        chains: u64,
        crew: Crew<'_>,
    ) -> Result<Self, Stop> {
        let longest = length.saturating_sub(UNCOVERED_STEPS).clamp(1, MOST_WIDE_STEPS);
        let steps = longest.min(MOST_STEPS);
        // No level has more defect than the level at `flat_to`, since few states need the short ones.
        let floors = |last: u32, flat_to: u32, chains: u64| {
            floors_for((0..=last).map(|s| defect(s.max(flat_to), chains).min(MOST_DEFECT)))
        };
        let weights = || {
            let mut tables = Self::default();
            if rules.has(Rule::Completion) {
                if is_wide(length) {
                    let wide =
                        WeightTable::build(&floors(longest, steps, chains / WIDE_SHARE), crew)?;
                    tables.wide = wide.starting_at(steps);
                }
                tables.weights = WeightTable::build(&floors(steps, longest / 2, chains), crew)?;
            }
            Ok(tables)
        };
        let others = || {
            let slots = if rules.has(Rule::Memory) { MOST_SLOTS.min(chains / 4) } else { 0 };
            let least = |steps, more| floor(steps, defect(steps, chains) + more);
            let (mut list, mut wide_list) = Default::default();
            if rules.has(Rule::TwoWeights) {
                list = LowDefectList::build(0..=steps, least(steps, LIST_DEFECT), crew.limits)?;
                if is_wide(length) {
                    let least = least(longest, WIDE_LIST_DEFECT);
                    wide_list = LowDefectList::build(steps..=longest, least, crew.limits)?;
                }
            }
            Ok((list, wide_list, Memory::new(slots as usize)))
        };
        let (tables, others) = crew.both(weights, others);
        let (list, wide_list, memory) = others?;
        Ok(Self { list, wide_list, memory, ..tables? })
    }
}
