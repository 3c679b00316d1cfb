//! Draws a chain for Graphviz.

use std::collections::HashSet;

use minchain_core::{BigUint, Op, Solution};

use crate::picture::abridged;

/// A node for each element, with edges from its operands. Targets have a double border.
pub(super) fn graph(solution: &Solution) -> String {
    let targets: HashSet<&BigUint> = solution.exponents().iter().collect();
    let mut graph =
        String::from("digraph chain {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    for (index, value) in solution.chain().values().iter().enumerate() {
        let border = if targets.contains(value) { ", peripheries=2" } else { "" };
        graph.push_str(&format!("  n{index} [label=\"{}\"{border}];\n", label(value)));
    }
    for (index, step) in (1..).zip(solution.chain().steps()) {
        let edges: &[_] = match step.op {
            _ if step.is_squaring() => &[(step.left, " [style=bold]")],
            Op::Sub => &[(step.left, ""), (step.right, " [style=dashed, label=\"-\"]")],
            Op::Mul => &[(step.left, " [label=\"*\"]"), (step.right, " [label=\"*\"]")],
            _ => &[(step.left, ""), (step.right, "")],
        };
        graph.extend(edges.iter().map(|(from, style)| format!("  n{from} -> n{index}{style};\n")));
    }
    graph + "}\n"
}

/// A large value shows its first and last hexadecimal digits, and its size.
fn label(value: &BigUint) -> String {
    match value.bits() {
        ..=64 => value.to_string(),
        bits => format!("{}\\n{bits} bits", abridged(value)),
    }
}
