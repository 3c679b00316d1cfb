//! Lays a chain out by depth, like a railway: each value keeps a lane from where it is made until
//! its last use, so no line ever runs through another value.

use std::collections::{BTreeSet, HashSet};

use minchain_core::{BigUint, Solution, Step};

/// The runs of doublings in a longer chain are folded.
const LONGEST_UNFOLDED: usize = 16;

/// How a value is made from earlier nodes.
#[derive(Clone, Copy)]
pub(super) enum Making {
    One,
    Given,
    Doublings { of: usize, count: u64 },
    Step(Step),
}

impl Making {
    pub(super) fn operands(self) -> Vec<usize> {
        match self {
            Self::One | Self::Given => vec![],
            Self::Doublings { of, .. } => vec![of],
            Self::Step(step) => step.operands().collect(),
        }
    }
}

pub(super) struct Node<'a> {
    pub(super) value: &'a BigUint,
    /// Its index in the chain.
    pub(super) element: usize,
    pub(super) depth: usize,
    pub(super) making: Making,
    pub(super) is_target: bool,
}

/// The elements to draw, in order of depth.
pub(super) fn nodes(solution: &Solution) -> Vec<Node<'_>> {
    let chain = solution.chain();
    let (values, steps, depths) = (chain.values(), chain.steps(), chain.depths());
    let targets: HashSet<usize> =
        chain.positions(solution.exponents()).into_iter().flatten().collect();
    let step_of = |element: usize| Some(steps[element.checked_sub(chain.inputs())?]);
    let mut users = vec![Vec::new(); values.len()];
    for step in steps {
        let operands = step.operands().skip(step.is_squaring().into());
        operands.for_each(|operand| users[operand].push(step));
    }
    // The element that `element` doubles, if it is folded into a run.
    let half_inside_run = |element: usize| {
        let is_folded = steps.len() > LONGEST_UNFOLDED
            && matches!(users[element][..], [only] if only.is_squaring())
            && !targets.contains(&element);
        step_of(element).filter(|step| is_folded && step.is_squaring()).map(|step| step.left)
    };
    // There may be hundreds of given powers, of which a chain uses few.
    let is_idle = |element: usize| {
        (1..chain.inputs()).contains(&element)
            && users[element].is_empty()
            && !targets.contains(&element)
    };
    let is_shown = |&element: &usize| half_inside_run(element).is_none() && !is_idle(element);
    let mut shown: Vec<usize> = (0..values.len()).filter(is_shown).collect();
    shown.sort_by_key(|&element| depths[element]);
    let mut node_of = vec![0; values.len()];
    shown.iter().enumerate().for_each(|(node, &element)| node_of[element] = node);

    let making = |element: usize| match step_of(element) {
        None if element == 0 => Making::One,
        None => Making::Given,
        Some(step) if step.is_squaring() => {
            let (mut base, mut count) = (step.left, 1);
            while let Some(half) = half_inside_run(base) {
                (base, count) = (half, count + 1);
            }
            Making::Doublings { of: node_of[base], count }
        }
        Some(step) => Making::Step(step.renumbered(|operand| node_of[operand])),
    };
    let node = |&element: &usize| Node {
        value: &values[element],
        element,
        depth: depths[element],
        making: making(element),
        is_target: targets.contains(&element),
    };
    shown.iter().map(node).collect()
}

/// Where a node stands, and the level of its last user, or its own if it has none.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) level: usize,
    pub(super) lane: usize,
    pub(super) last_use: usize,
}

/// The places of `nodes` at these `levels`, which do not descend, and rise from operand to user.
pub(super) fn places(nodes: &[Node], levels: impl Iterator<Item = usize>) -> Vec<Place> {
    let mut places: Vec<Place> =
        levels.map(|level| Place { level, lane: 0, last_use: level }).collect();
    for (index, node) in nodes.iter().enumerate() {
        node.making
            .operands()
            .into_iter()
            .for_each(|operand| places[operand].last_use = places[index].level);
    }
    // The lanes that are in use, each after the level at which it is free again.
    let mut taken = BTreeSet::new();
    let mut free = BTreeSet::new();
    for (index, node) in nodes.iter().enumerate() {
        let Place { level, last_use, .. } = places[index];
        while let Some(&(_, lane)) = taken.first().filter(|&&(until, _)| until <= level) {
            taken.pop_first();
            free.insert(lane);
        }
        // A straight line from the latest operand is the easiest to follow.
        let inherited = node
            .making
            .operands()
            .into_iter()
            .filter(|&operand| free.contains(&places[operand].lane))
            .max();
        let lane = inherited
            .map(|operand| places[operand].lane)
            .or(free.first().copied())
            .unwrap_or(taken.len());
        free.remove(&lane);
        taken.insert((last_use.max(level + 1), lane));
        places[index].lane = lane;
    }
    places
}
