//! Reads chains that are written as their values.

use std::collections::HashSet;

use minchain_core::{BigUint, Chain, ChainError, Given, MAX_STEPS, Ops};

use super::verifier::{Refusal, Verifier, parse_values, refusal_after};
use super::{StoredChain, labels};
use crate::ReadError;
use crate::lexer::{GROUP_MARKS, is_blank};
use crate::read::saved_text::GIVEN_LABEL;
use crate::read::significant_lines;
use crate::target::literal::is_grouped;

/// Reads one chain, or several that each start a line or a bracket.
pub(super) fn read(text: &str, verifier: &Verifier) -> Result<Vec<StoredChain>, ReadError> {
    let mut chains = Vec::new();
    let mut push = |label: Option<&str>, values: &[&str]| {
        let stored = verified(values, verifier)
            .map_err(|(error, index)| error.at(text, values[index.unwrap_or(0)]))?;
        if let Some(label) = label {
            labels::check(label, stored.chain(), chains.len()).map_err(|it| it.at(text, label))?;
        }
        chains.push(stored);
        Ok::<_, ReadError>(())
    };
    let (mut label, mut values) = (None, Vec::new());
    let mut splitter = Splitter::default();
    let lines = significant_lines(text)
        .filter(|line| !line.starts_with(GIVEN_LABEL) || verifier.given.is_empty());
    let lines = lines.map(labels::split);
    'lines: for (new_label, line) in
        lines.skip_while(|(label, line)| label.is_none() && labels::is_title(line))
    {
        if new_label.is_some() {
            if !values.is_empty() {
                push(label, &std::mem::take(&mut values))?;
            }
            label = new_label;
        }
        for run in line.split(['[', '{', '(']) {
            let start = values.len();
            splitter.split(run, &mut values);
            if start > 0 && matches!(values[start..], ["1", _, ..]) {
                push(label.take(), &values[..start])?;
                values.drain(..start);
            }
            if values.len() > MAX_STEPS + 1 {
                break 'lines;
            }
        }
    }
    if !values.is_empty() {
        push(label, &values)?;
    }
    Ok(chains)
}

/// The chain with the values `texts`. An error blames one of them.
fn verified(texts: &[&str], verifier: &Verifier) -> Result<StoredChain, Refusal> {
    let ops = verifier.ops.unwrap_or_default();
    Ok(StoredChain::new(infer_around(&verifier.given, parse_values(texts)?, ops)?, None, ops))
}

/// As [`infer_given`], for a list that may have the `given` powers anywhere, or leave them out.
pub(super) fn infer_around(
    given: &[Given],
    listed: Vec<BigUint>,
    ops: Ops,
) -> Result<Chain, Refusal> {
    if given.is_empty() || listed.is_empty() {
        return infer_given(&[], listed, ops);
    }
    let end = Vec::from_iter(listed.last().cloned());
    let (values, origins) = with_inputs(given, listed, |_| false);
    let chain = infer_given(given, values, ops)
        .map_err(|(error, element)| (error, element.map(|element| origins[element])))?;
    Ok(if chain.length() == 0 { chain.with_outputs(&end) } else { chain })
}

/// A chain's values in their order, which is 1, the `given` powers and then what the steps make,
/// each with the index in `listed` that is to blame for it.
///
/// A list may leave 1 and the given powers out, or have them anywhere. Such a value takes a step
/// only if `is_made` says so of its index, if it is listed again, or if it ends a list with steps.
pub(super) fn with_inputs(
    given: &[Given],
    listed: Vec<BigUint>,
    is_made: impl Fn(usize) -> bool,
) -> (Vec<BigUint>, Vec<usize>) {
    let mut values = vec![BigUint::from(1u8)];
    values.extend(given.iter().map(|power| power.value.clone()));
    let (inputs, count) = (values.len(), listed.len());
    if listed.starts_with(&values) && !(0..inputs).any(&is_made) {
        return (listed, (0..count).collect());
    }
    let mut unlisted: HashSet<BigUint> = values.iter().cloned().collect();
    let mut origins = vec![0; inputs];
    for (index, value) in listed.into_iter().enumerate() {
        let is_result = index + 1 == count && values.len() > inputs;
        if is_made(index) || is_result || !unlisted.remove(&value) {
            values.push(value);
            origins.push(index);
        }
    }
    (values, origins)
}

/// Finds the steps for `values`, which start with 1 and the `given` powers. Where addition alone
/// fails, it says which other operation would serve.
pub(super) fn infer_given(
    given: &[Given],
    values: Vec<BigUint>,
    ops: Ops,
) -> Result<Chain, Refusal> {
    let chain = |values: &[BigUint], ops| {
        Chain::from_values_given(given.to_vec(), values.iter().cloned(), ops)
    };
    chain(&values, ops).map_err(|error| {
        let &ChainError::NoOperands { step, ops: Ops::Add, .. } = &error else {
            return refusal_after(given, error);
        };
        let serves = |&other: &Ops| chain(&values[..=step + given.len()], other).is_ok();
        let (error, element) = refusal_after(given, error);
        match [Ops::AddSub, Ops::AddMul].into_iter().find(serves) {
            Some(ops) => (error.with_hint(&format!("--ops {ops} allows this step")), element),
            None => (error, element),
        }
    })
}

pub(super) fn is_separator(c: char) -> bool {
    is_blank(c) && !GROUP_MARKS.contains(&c) || ";|→[]{}()<>\"“”‘".contains(c)
}

/// Cuts text into values. A comma marks thousands only in a list that does not use it bare between
/// values, and the opening `1,2` of a chain always shows whether it does.
#[derive(Default)]
pub(super) struct Splitter {
    marks_part_values: bool,
}

impl Splitter {
    pub(super) fn split<'a>(&mut self, text: &'a str, values: &mut Vec<&'a str>) {
        for word in text.split(is_separator) {
            // A dash may part values, or be what is left of an arrow.
            let word = word.trim_end_matches('-').trim_matches(GROUP_MARKS);
            if !self.marks_part_values && is_grouped(word, &GROUP_MARKS) {
                values.push(word);
            } else {
                self.marks_part_values |= word.contains(GROUP_MARKS);
                let pieces = word.split(GROUP_MARKS).filter(|piece| !piece.is_empty());
                values.extend(pieces.take(MAX_STEPS + 2));
            }
        }
    }
}
