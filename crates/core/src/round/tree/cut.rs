//! Cuts a tree into the nodes that become units.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::Tree;
use crate::{Limits, Stop};

/// Where few nodes are alive the list may never fill, so the cut ends after this many splits a unit.
const SPLITS_PER_UNIT: usize = 8;
const SPLITS_PER_CHECK: usize = 64;

enum Place<N> {
    Whole(N),
    /// The places of its children.
    Split(Range<usize>),
}

/// Replaces the heftiest node by its children until there are `wanted`, and lists them in order.
pub(super) fn cut<T: Tree>(tree: &T, wanted: usize, limits: &Limits) -> Result<Vec<T::Node>, Stop> {
    let mut places = vec![Place::Whole(tree.root())];
    let mut waiting = BinaryHeap::from([(0, Reverse(0))]);
    let mut count = 1;
    for turn in 1..=wanted.saturating_mul(SPLITS_PER_UNIT) {
        if turn % SPLITS_PER_CHECK == 0 {
            limits.check()?;
        }
        let Some((_, Reverse(index))) = waiting.pop().filter(|_| count < wanted) else { break };
        let Place::Whole(node) = &places[index] else { continue };
        let Some(children) = tree.split(node) else { continue };
        count = count + children.len() - 1;
        places[index] = Place::Split(places.len()..places.len() + children.len());
        for child in children {
            waiting.push((tree.heft(&child), Reverse(places.len())));
            places.push(Place::Whole(child));
        }
    }
    let (mut nodes, mut stack) = (Vec::with_capacity(count), vec![0]);
    while let Some(index) = stack.pop() {
        match std::mem::replace(&mut places[index], Place::Split(0..0)) {
            Place::Whole(node) => nodes.push(node),
            Place::Split(children) => stack.extend(children.rev()),
        }
    }
    Ok(nodes)
}
