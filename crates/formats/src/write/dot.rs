//! Draws a chain for Graphviz.

use std::collections::HashSet;

use minchain_core::{BigUint, Op, Solution};

use crate::picture::abridged;

/// A node for each element, with edges from its operands. Targets have a double border, given
/// powers are shaded, and the edge from a difference is dotted.
pub(super) fn graph(solution: &Solution) -> String {
    let chain = solution.chain();
    let targets: HashSet<usize> =
        chain.positions(solution.exponents()).into_iter().flatten().collect();
    let mut graph =
        String::from("digraph chain {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    for (index, value) in chain.values().iter().enumerate() {
        let border = if targets.contains(&index) { ", peripheries=2" } else { "" };
        let is_given = (1..chain.inputs()).contains(&index);
        let shade = if is_given { ", style=\"rounded,filled\"" } else { "" };
        graph.push_str(&format!("  n{index} [label=\"{}\"{border}{shade}];\n", label(value)));
    }
    for (index, step) in chain.indexed_steps() {
        let mut edge =
            |from, style: &str| graph.push_str(&format!("  n{from} -> n{index}{style};\n"));
        let sign = format!("label=\"{}\"", step.op.symbol());
        if step.is_squaring() {
            edge(step.left, " [style=bold]");
        } else if !step.op.is_commutative() {
            edge(step.left, "");
            edge(step.right, &format!(" [style=dashed, {sign}]"));
        } else {
            let style = if step.op == Op::Add { String::new() } else { format!(" [{sign}]") };
            edge(step.left, &style);
            edge(step.right, &style);
        }
        step.difference.into_iter().for_each(|from| edge(from, " [style=dotted]"));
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
