//! A complete answer in the annealer's terms: a dictionary, and the sums that use it.

use std::sync::Arc;

use super::circuit::{Circuit, Wire};
use super::layout::Layout;
use crate::dictionary::Dictionary;
use crate::recode::Term;

#[derive(Clone)]
pub(crate) struct Plan {
    pub(crate) layout: Arc<Layout>,
    pub(crate) dictionary: Dictionary,
    /// The terms of the layout's head, by descending position.
    pub(crate) head: Vec<Term>,
    /// The terms of its tail, likewise.
    pub(crate) tail: Vec<Term>,
}

impl Plan {
    /// A plan whose sums are yet to be found.
    pub(crate) fn new(layout: Arc<Layout>, dictionary: Dictionary) -> Self {
        Self { layout, dictionary, head: Vec::new(), tail: Vec::new() }
    }

    /// The plan's steps: by Horner's rule, or transposed if that is too deep and this is less so.
    pub(crate) fn circuit(&self, max_depth: Option<usize>) -> Circuit {
        let horner = self.horner();
        if max_depth.is_none_or(|depth| horner.depth() <= depth) {
            return horner;
        }
        let transposed = horner.transposed();
        if transposed.depth() < horner.depth() { transposed } else { horner }
    }

    fn horner(&self) -> Circuit {
        let mut circuit = Circuit::new();
        let mut wires = vec![Wire::ONE];
        for entry in &self.dictionary.entries()[1..] {
            let wire = |key| wires[self.dictionary.index(key).expect("operands are entries")];
            let shifted = circuit.shift(wire(entry.high), entry.shift);
            wires.push(circuit.add(shifted, wire(entry.low).negated_if(entry.subtracts)));
        }
        let digit = |term: &Term| wires[term.entry].negated_if(term.negative);
        let append = |circuit: &mut Circuit, mut total, mut position: usize, terms: &[Term]| {
            for term in terms {
                let shifted = circuit.shift(total, position - term.position);
                (total, position) = (circuit.add(shifted, digit(term)), term.position);
            }
            circuit.shift(total, position)
        };
        let top = &self.head[0];
        let head = append(&mut circuit, digit(top), top.position, &self.head[1..]);
        let bridged = self.layout.bridge(&mut circuit, head);
        circuit.output = append(&mut circuit, bridged, self.layout.tail_width, &self.tail);
        circuit
    }
}
