//! Reads chains that are written as their values.

use minchain_core::{BigUint, Chain, ChainError, MAX_STEPS, Ops};

use super::StoredChain;
use super::verifier::{Refusal, Verifier, parse_values, refusal};
use crate::ReadError;
use crate::lexer::{GROUP_MARKS, is_blank};
use crate::read::significant_lines;
use crate::target::literal::is_grouped;

/// Reads one chain, or several that each start a line or a bracket.
pub(super) fn read(text: &str, verifier: &Verifier) -> Result<Vec<StoredChain>, ReadError> {
    let ops = verifier.ops.unwrap_or_default();
    let verified = |values: &[&str]| {
        let chain = parse_values(values).and_then(|values| infer(values, ops));
        chain
            .map(|chain| StoredChain::new(chain, None, ops))
            .map_err(|(error, element)| error.at(text, values[element.unwrap_or(0)]))
    };
    let mut chains = Vec::new();
    let mut values = Vec::new();
    let mut splitter = Splitter::default();
    let lines = significant_lines(text).map(without_label).skip_while(|line| is_title(line));
    for run in lines.flat_map(|line| line.split(['[', '{', '('])) {
        let start = values.len();
        splitter.split(run, &mut values);
        if start > 0 && matches!(values[start..], ["1", _, ..]) {
            chains.push(verified(&values[..start])?);
            values.drain(..start);
        }
        if values.len() > MAX_STEPS + 1 {
            break;
        }
    }
    if !values.is_empty() {
        chains.push(verified(&values)?);
    }
    Ok(chains)
}

/// Finds the steps. Where addition alone fails, it says which other operation would serve.
pub(super) fn infer(values: Vec<BigUint>, ops: Ops) -> Result<Chain, Refusal> {
    Chain::from_values(values.iter().cloned(), ops).map_err(|error| {
        let &ChainError::NoOperands { step, ops: Ops::Add, .. } = &error else {
            return refusal(error);
        };
        let serves =
            |&other: &Ops| Chain::from_values(values[..=step].iter().cloned(), other).is_ok();
        let hint = [Ops::AddSub, Ops::AddMul].into_iter().find(serves);
        let (error, element) = refusal(error);
        (
            hint.into_iter().fold(error, |error, ops| {
                error.with_hint(&format!("--ops {ops} allows this step"))
            }),
            element,
        )
    })
}

/// Drops the label of `chain: 1 2 3` or `c = [1, 2, 3]`.
fn without_label(line: &str) -> &str {
    let after = line.rsplit_once([':', '=']).filter(|_| is_title(line)).map(|(_, after)| after);
    let starts_a_chain = |after: &&str| {
        let mut values = Vec::new();
        Splitter::default().split(after, &mut values);
        matches!(values[..], [] | ["1", _, ..])
    };
    after.filter(starts_a_chain).unwrap_or(line)
}

fn is_title(line: &str) -> bool {
    let line = line.trim_matches(|c| is_separator(c) || GROUP_MARKS.contains(&c));
    line.chars().next().is_none_or(char::is_alphabetic)
}

fn is_separator(c: char) -> bool {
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
            // The dash is what is left of an arrow, `->`.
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
