//! Orders a program's steps so that few values are alive at once.
//!
//! The best order is NP-hard to find, so a few good ones are tried, each in linear time.

use super::graph::Graph;

/// Orders in which the steps can be computed.
pub(super) fn orders(graph: &Graph) -> [Vec<usize>; 3] {
    let as_given = (graph.first_step..graph.nodes.len()).collect();
    [as_given, on_demand(graph, true), on_demand(graph, false)].map(|order| hasten(graph, &order))
}

/// Computes each value only when a user needs it, which suits a dictionary whose entries are used
/// far apart.
fn on_demand(graph: &Graph, later_operand_first: bool) -> Vec<usize> {
    let mut done = vec![false; graph.nodes.len()];
    done[..graph.first_step].fill(true);
    let mut order = Vec::new();
    let mut stack = graph.outputs.clone();
    while let Some(&node) = stack.last() {
        let missing = graph.nodes[node].operands().filter(|&operand| !done[operand]);
        if let Some(operand) = if later_operand_first { missing.max() } else { missing.min() } {
            stack.push(operand);
        } else {
            stack.pop();
            if !std::mem::replace(&mut done[node], true) {
                order.push(node);
            }
        }
    }
    order
}

/// Follows `order`, but runs a step at once when it is the last user of an operand. Its result
/// takes that operand's place, so this never costs a temporary, and may release a second one.
fn hasten(graph: &Graph, order: &[usize]) -> Vec<usize> {
    let mut users = vec![Vec::new(); graph.nodes.len()];
    for &node in order {
        graph.nodes[node].operands().for_each(|operand| users[operand].push(node));
    }
    let mut uses = graph.uses();
    let mut done = vec![false; graph.nodes.len()];
    done[..graph.first_step].fill(true);
    let mut hastened = Vec::with_capacity(order.len());
    let mut candidates = Vec::new();
    for &next in order {
        candidates.push(next);
        while let Some(node) = candidates.pop() {
            let operands = graph.nodes[node].operands();
            let is_ready = !done[node] && operands.clone().all(|operand| done[operand]);
            let yields = |operand: usize| uses[operand] == 1 && graph.may_replace(node, operand);
            let releases = operands.clone().any(yields);
            if !(is_ready && (releases || node == next)) {
                continue;
            }
            done[node] = true;
            hastened.push(node);
            candidates.extend(&users[node]);
            for operand in operands {
                uses[operand] -= 1;
                if uses[operand] == 1 {
                    candidates.extend(&users[operand]);
                }
            }
        }
    }
    hastened
}
