//! A complete answer in the annealer's terms: a dictionary, and the sums that use it.

use std::sync::Arc;

use super::circuit::{Circuit, Wire};
use super::layout::Layout;
use crate::dictionary::Dictionary;
use crate::dictionary::pattern::Key;
use crate::recode::{Term, doublings};
use crate::score::Weights;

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

    /// Becomes a copy of `other`, without allocating.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        if !Arc::ptr_eq(&self.layout, &other.layout) {
            self.layout = Arc::clone(&other.layout);
        }
        self.dictionary.copy_from(&other.dictionary);
        self.head.clone_from(&other.head);
        self.tail.clone_from(&other.tail);
    }

    /// The same plan for a search that may subtract or not, unless it may not and the plan does.
    pub(crate) fn with_sign(&self, signed: bool) -> Option<Self> {
        (signed || !self.dictionary.signed).then(|| {
            let mut plan = self.clone();
            plan.dictionary.signed = signed;
            plan
        })
    }

    /// A word that tells nearly all plans with different entries or layouts apart.
    pub(crate) fn fingerprint(&self) -> u64 {
        let entries = self.dictionary.entries().iter().filter(|entry| entry.is_digit);
        let words = entries.map(|entry| entry.key).chain([self.dictionary.doublings() as u64]);
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        words.fold(2 * self.layout.head.len() as u64 + u64::from(self.layout.peels_top), mix)
    }

    /// The terms of the head, and then of the tail.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.head.iter().chain(&self.tail)
    }

    /// How many terms use the entry `key`.
    pub(crate) fn uses(&self, key: Key) -> usize {
        self.terms().filter(|term| term.key == key).count()
    }

    /// The weight of the steps that the dictionary and the layout take, whatever the sums.
    pub(crate) fn fixed_weight(&self, weights: Weights) -> u64 {
        let (muls, squarings) = self.layout.fixed_steps;
        weights
            .of(muls + self.dictionary.entries().len() - 1, squarings + self.dictionary.doublings())
    }

    /// The weight of all steps. The plan has its sums.
    pub(crate) fn weight(&self, weights: Weights) -> u64 {
        let additions = self.head.len() + self.tail.len() - 1;
        self.fixed_weight(weights) + weights.of(additions, doublings(&self.dictionary, &self.head))
    }

    /// The plan's steps: by Horner's rule, or transposed if that is too deep and this is less so.
    pub(crate) fn circuit(&self, max_depth: Option<usize>) -> Circuit {
        self.horner().within(max_depth)
    }

    /// The plan's steps by Horner's rule, after those of the dictionary.
    pub(crate) fn horner(&self) -> Circuit {
        let (muls, squarings) = self.layout.fixed_steps;
        let bits = self.layout.head.len() + squarings;
        let mut circuit = Circuit::with_capacity(muls + bits + bits / 2);
        let mut wires = vec![Wire::ONE];
        let index = |key| self.dictionary.index(key).expect("operands and digits are entries");
        for entry in &self.dictionary.entries()[1..] {
            let wire = |key| wires[index(key)];
            let shifted = circuit.shift(wire(entry.high), entry.shift);
            wires.push(circuit.add(shifted, wire(entry.low).negated_if(entry.subtracts)));
        }
        let digit = |term: &Term| wires[index(term.key)].negated_if(term.negative);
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
