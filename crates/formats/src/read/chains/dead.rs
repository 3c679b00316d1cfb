//! Finds the steps that a chain could do without.

use std::collections::HashSet;

use minchain_core::{BigUint, Chain};

/// A step whose value no target needs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeadStep {
    /// The step's number, from 1. It makes the chain's element of that index.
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
    let mut wanted: HashSet<&BigUint> = sequence.into_iter().flatten().collect();
    let mut is_needed: Vec<bool> =
        chain.values().iter().map(|it| !wanted.is_empty() && wanted.remove(it)).collect();
    is_needed[chain.length()] |= sequence.is_none();
    for (index, step) in chain.steps().iter().enumerate().rev() {
        if is_needed[index + 1] {
            (is_needed[step.left], is_needed[step.right]) = (true, true);
        }
    }
    let dead = (1..is_needed.len()).filter(|&step| !is_needed[step]);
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
