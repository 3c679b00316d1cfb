//! Gives each value a temporary, and takes it back after the value's last use.

use std::collections::BTreeSet;

use super::graph::Graph;

/// An order of the nodes, and the temporary that holds each. They are numbered as first used.
pub(super) struct Allocation {
    pub(super) order: Vec<usize>,
    temporary_of: Vec<usize>,
    pub(super) temporaries: usize,
}

impl Allocation {
    pub(super) fn new(graph: &Graph, order: Vec<usize>) -> Self {
        let mut uses = graph.uses();
        let mut temporary_of = vec![0; graph.nodes.len()];
        let mut free = BTreeSet::new();
        let mut temporaries = 0;
        for &node in &order {
            let mut in_place = None;
            for operand in graph.nodes[node].operands().filter(|&operand| operand != 0) {
                uses[operand] -= 1;
                if uses[operand] == 0 {
                    free.insert(temporary_of[operand]);
                    in_place.get_or_insert(temporary_of[operand]);
                }
            }
            let temporary = in_place.or(free.first().copied()).unwrap_or(temporaries);
            free.remove(&temporary);
            temporaries = temporaries.max(temporary + 1);
            temporary_of[node] = temporary;
        }
        Self { order, temporary_of, temporaries }
    }

    /// The temporary that holds `node`. None holds x.
    pub(super) fn temporary(&self, node: usize) -> Option<usize> {
        (node != 0).then(|| self.temporary_of[node])
    }
}
