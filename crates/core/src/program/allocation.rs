//! Gives each value a temporary, and takes it back after the value's last use.

use std::collections::BTreeSet;

use super::graph::{Graph, Node};

/// An order of the steps, and the temporary that holds each value. They are numbered as first used.
pub(super) struct Allocation {
    pub(super) order: Vec<usize>,
    pub(super) temporary_of: Vec<usize>,
    pub(super) temporaries: usize,
    /// The number of divisions whose result takes the place of their divisor.
    pub(super) overwritten_divisors: usize,
}

impl Allocation {
    /// The fewest temporaries for `order`. A division spares its divisor wherever that keeps the
    /// count within `room`: how many values are alive does not depend on where they are kept, so
    /// this never makes a later step need more.
    pub(super) fn new(graph: &Graph, order: Vec<usize>, room: usize) -> Self {
        let mut uses = graph.uses();
        let received = graph.inputs..graph.first_step;
        let mut temporary_of = vec![0; graph.nodes.len()];
        received.clone().for_each(|node| temporary_of[node] = node - graph.inputs);
        let mut temporaries = received.len();
        let unused = received.filter(|&node| uses[node] == 0);
        let mut free: BTreeSet<usize> = unused.map(|node| temporary_of[node]).collect();
        let mut overwritten_divisors = 0;
        // A run of squarings that only one step reads stays in place, and so can be one call with it.
        let is_lone_run: Vec<bool> = graph
            .nodes
            .iter()
            .zip(&uses)
            .map(|(it, &uses)| it.squarings > 0 && uses == 1)
            .collect();

        for &index in &order {
            let node @ Node { left, right, .. } = graph.nodes[index];
            let yields = |operand: usize| uses[operand] == 1 && graph.may_replace(index, operand);
            let has_room = !free.is_empty() || temporaries < room;
            let replaced = match (yields(left), yields(right)) {
                (true, true)
                    if node.op.is_commutative() && is_lone_run[right] && !is_lone_run[left] =>
                {
                    Some(right)
                }
                (true, _) => Some(left),
                (false, true) if node.op.is_commutative() => Some(right),
                (false, true) if !has_room => {
                    overwritten_divisors += 1;
                    Some(right)
                }
                (false, _) => None,
            };
            let in_place = replaced.map(|operand| temporary_of[operand]);
            let temporary = in_place.or_else(|| free.pop_first()).unwrap_or(temporaries);
            temporaries = temporaries.max(temporary + 1);
            temporary_of[index] = temporary;
            for operand in node.operands().filter(|&operand| operand >= graph.inputs) {
                uses[operand] -= 1;
                if uses[operand] == 0 && Some(operand) != replaced {
                    free.insert(temporary_of[operand]);
                }
            }
        }
        Self { order, temporary_of, temporaries, overwritten_divisors }
    }

    /// The best for any of `orders`, of which there is at least one.
    pub(super) fn best(graph: &Graph, orders: impl IntoIterator<Item = Vec<usize>>) -> Self {
        let tight: Vec<Self> = orders.into_iter().map(|order| Self::new(graph, order, 0)).collect();
        let fewest = tight.iter().map(|it| it.temporaries).min().unwrap_or(0);
        let loosen = |tight: Self| match tight.overwritten_divisors {
            0 => tight,
            _ => Self::new(graph, tight.order, fewest),
        };
        let best = tight.into_iter().filter(|it| it.temporaries == fewest).map(loosen);
        best.min_by_key(|it| it.overwritten_divisors).expect("there is an order")
    }
}
