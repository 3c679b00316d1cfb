//! Chains that start from given powers.

use std::collections::HashMap;

use minchain_core::{BigUint, Chain, Given};
use num_traits::ToPrimitive;

use super::StoredChain;
use super::verifier::{parse_value, refusal};
use crate::ReadError;
use crate::excerpt::shorten_numbers;
use crate::read::saved_text::GIVEN_LABEL;
use crate::read::significant_lines;

/// The powers that a saved result names, as in `Given: 15 at depth 4, 255`, if it names any.
pub(super) fn in_saved_text(text: &str) -> Result<Option<Vec<Given>>, ReadError> {
    if !text.contains(GIVEN_LABEL) {
        return Ok(None);
    }
    let mut lists = significant_lines(text).filter_map(|line| line.strip_prefix(GIVEN_LABEL));
    let Some(first) = lists.next() else { return Ok(None) };
    if let Some(other) = lists.find(|list| *list != first) {
        let message = "these given powers are not those above; give each result a file of its own";
        return Err(ReadError::unreadable(message).at(text, other));
    }
    let power = |item: &str| {
        let (value, depth) = item.split_once(" at depth ").unwrap_or((item, "0"));
        Some(Given::new(parse_value(value).ok()?, parse_value(depth).ok()?.to_usize()?))
    };
    // Unless a chain that lists them follows it, such a line is a title.
    let mut below = significant_lines(text).skip_while(|line| !line.starts_with(GIVEN_LABEL));
    let chain = below.nth(1).unwrap_or_default().trim_start_matches("Chain: ");
    let given: Option<Vec<Given>> = first.split(", ").map(power).collect();
    Ok(given.filter(|given| chain.starts_with(&format!("1, {}", given[0].value))))
}

impl StoredChain {
    /// This chain where just the powers `at_hand` are given, at their depths.
    pub(super) fn rebased(self, at_hand: &[Given]) -> Result<Self, ReadError> {
        let chain = &self.chain;
        if at_hand.is_empty() || chain.given() == at_hand {
            return Ok(self);
        }
        // Of a value that is given twice, the shallower copy comes last, and so wins.
        let mut by_depth: Vec<(&Given, usize)> = at_hand.iter().zip(1..).collect();
        by_depth.sort_by_key(|(power, _)| std::cmp::Reverse(power.depth));
        let index_of: HashMap<&BigUint, usize> =
            by_depth.into_iter().map(|(power, index)| (&power.value, index)).collect();
        let mut inputs = vec![Some(0)];
        inputs.extend(chain.given().iter().map(|power| index_of.get(&power.value).copied()));

        let results = chain.positions(self.targets()).into_iter().flatten();
        let mut needed = chain.steps().iter().flat_map(|step| step.operands()).chain(results);
        if let Some(missing) = needed.find(|&index| inputs.get(index) == Some(&None)) {
            let message =
                format!("the chain needs x^{}, which is not given", chain.values()[missing]);
            return Err(ReadError::invalid(shorten_numbers(&message)));
        }
        let moved = |index: usize| match inputs.get(index) {
            Some(input) => input.unwrap_or(0),
            None => index - inputs.len() + 1 + at_hand.len(),
        };
        let steps = chain.steps().iter().map(|step| step.renumbered(moved)).collect();
        let rebased =
            Chain::from_steps_given(at_hand.to_vec(), steps).map_err(|it| refusal(it).0)?;
        let chain = rebased.with_outputs(self.targets());
        Ok(Self { chain, ..self }.with_dead_steps())
    }
}
