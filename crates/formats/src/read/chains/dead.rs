//! Finds the steps that a chain could do without.

use minchain_core::{BigUint, Chain};

/// A step whose value no target needs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeadStep {
    /// The step's number, from 1. Without given powers, it makes the element of that index.
    pub step: usize,
    /// In a script, the line that holds it.
    pub line: Option<usize>,
    /// In a script, the name that its line defines.
    pub name: Option<String>,
}

/// A line of a script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Source {
    pub(super) line: usize,
    /// The name that it defines.
    pub(super) name: Option<String>,
    /// The number of steps at its end.
    pub(super) steps: usize,
}

impl Source {
    /// The one of `sources` that holds `step`.
    pub(super) fn of(step: usize, sources: &[Self]) -> Option<&Self> {
        sources.get(sources.partition_point(|source| source.steps < step))
    }
}

/// The steps that lead neither to the last element nor, in a `sequence`, to any of its targets.
pub(super) fn steps(
    chain: &Chain,
    sequence: Option<&[BigUint]>,
    sources: &[Source],
) -> Vec<DeadStep> {
    let mut is_needed = vec![false; chain.values().len()];
    let results =
        sequence.map_or_else(|| vec![Some(chain.target_index())], |it| chain.positions(it));
    results.into_iter().flatten().for_each(|element| is_needed[element] = true);
    for (element, step) in chain.indexed_steps().rev() {
        if is_needed[element] {
            step.operands().for_each(|operand| is_needed[operand] = true);
        }
    }
    let dead = (1..=chain.length()).filter(|step| !is_needed[step + chain.given().len()]);
    let placed = |step| {
        let source = Source::of(step, sources);
        DeadStep {
            step,
            line: source.map(|it| it.line),
            name: source.and_then(|it| it.name.clone()),
        }
    };
    dead.map(placed).collect()
}
