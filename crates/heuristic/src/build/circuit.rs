//! A chain without its values, which is cheap to build, measure and turn around.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use minchain_core::{Chain, ChainBuilder, ChainError, Element, Op};

/// An element of a circuit, or its negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wire {
    index: usize,
    negative: bool,
}

impl Wire {
    pub(crate) const ONE: Self = Self { index: 0, negative: false };

    pub(crate) fn negated_if(self, negate: bool) -> Self {
        Self { negative: self.negative != negate, ..self }
    }
}

#[derive(Clone, Copy)]
struct Gate {
    inputs: [Wire; 2],
    depth: usize,
    /// The gate that doubles this one, if there is one yet.
    double: Option<usize>,
}

/// For each gate of a circuit, the wires of its transpose that arrive there, as linked lists.
struct Arrivals {
    latest: Vec<Option<u32>>,
    /// Each wire, and the one that came before it to the same gate.
    wires: Vec<(Wire, Option<u32>)>,
}

impl Arrivals {
    fn new(gates: usize) -> Self {
        Self { latest: vec![None; gates], wires: Vec::with_capacity(2 * gates) }
    }

    fn push(&mut self, gate: Wire, wire: Wire) {
        let before = self.latest[gate.index].replace(self.wires.len() as u32);
        self.wires.push((wire.negated_if(gate.negative), before));
    }

    fn at(&self, gate: usize) -> impl Iterator<Item = Wire> {
        let node = |index: Option<u32>| Some(self.wires[index? as usize]);
        std::iter::successors(node(self.latest[gate]), move |&(_, before)| node(before))
            .map(|(wire, _)| wire)
    }
}

/// Sums of two wires each. Gate 0 is the leading 1, and has no inputs.
pub(crate) struct Circuit {
    gates: Vec<Gate>,
    pub(crate) output: Wire,
}

impl Circuit {
    pub(crate) fn new() -> Self {
        Self::with_capacity(1)
    }

    pub(crate) fn with_capacity(gates: usize) -> Self {
        let mut gates = Vec::with_capacity(gates);
        gates.push(Gate { inputs: [Wire::ONE; 2], depth: 0, double: None });
        Self { gates, output: Wire::ONE }
    }

    /// The steps of `chain`, which starts from 1 alone and only adds and subtracts.
    pub(crate) fn of(chain: &Chain) -> Self {
        let mut circuit = Self::new();
        let wire = |index| Wire { index, negative: false };
        for step in chain.steps() {
            circuit.output =
                circuit.add(wire(step.left), wire(step.right).negated_if(step.op == Op::Sub));
        }
        circuit
    }

    pub(crate) fn len(&self) -> usize {
        self.gates.len()
    }

    pub(crate) fn depth(&self) -> usize {
        self.depth_of(self.output)
    }

    /// The most values besides 1 that are alive at once, if the gates run in their order.
    pub(crate) fn temporaries(&self) -> usize {
        let mut is_alive = vec![false; self.gates.len()];
        is_alive[self.output.index] = true;
        let (mut alive, mut most) = (usize::from(self.output.index > 0), 0);
        for (index, gate) in self.gates.iter().enumerate().skip(1).rev() {
            if is_alive[index] {
                most = most.max(alive);
                alive -= 1;
                for input in gate.inputs.iter().filter(|input| input.index > 0) {
                    alive += usize::from(!std::mem::replace(&mut is_alive[input.index], true));
                }
            }
        }
        most
    }

    /// This circuit, or its transpose if this is deeper than `max_depth` and that is less so.
    pub(crate) fn within(self, max_depth: Option<usize>) -> Self {
        if max_depth.is_none_or(|depth| self.depth() <= depth) {
            return self;
        }
        let transposed = self.transposed();
        if transposed.depth() < self.depth() { transposed } else { self }
    }

    fn depth_of(&self, wire: Wire) -> usize {
        self.gates[wire.index].depth
    }

    pub(crate) fn add(&mut self, a: Wire, b: Wire) -> Wire {
        let depth = 1 + self.depth_of(a).max(self.depth_of(b));
        self.gates.push(Gate { inputs: [a, b], depth, double: None });
        Wire { index: self.gates.len() - 1, negative: false }
    }

    /// Doubles `wire` `times` times, reusing the doublings that were made before.
    pub(crate) fn shift(&mut self, wire: Wire, times: usize) -> Wire {
        let mut index = wire.index;
        for _ in 0..times {
            let plain = Wire { index, negative: false };
            let double = self.gates[index].double.unwrap_or_else(|| self.add(plain, plain).index);
            self.gates[index].double = Some(double);
            index = double;
        }
        Wire { index, ..wire }
    }

    /// The circuit with every wire reversed, which makes the same number in as many steps.
    ///
    /// The number is the signed count of the paths from 1 to the output, whichever way they run.
    /// Reversal turns Horner's rule into Yao's, whose additions lie beside the doublings and not
    /// between them, so it is far shallower.
    pub(crate) fn transposed(&self) -> Self {
        let mut result = Self::with_capacity(self.gates.len());
        let (mut arrivals, mut heap) = (Arrivals::new(self.gates.len()), BinaryHeap::new());
        arrivals.push(self.output, Wire::ONE);
        for (index, gate) in self.gates.iter().enumerate().rev() {
            let Some(total) = result.sum_in(&mut heap, arrivals.at(index)) else { continue };
            match gate.inputs {
                _ if index == 0 => result.output = total,
                [a, b] if a == b => arrivals.push(a, result.shift(total, 1)),
                inputs => inputs.into_iter().for_each(|input| arrivals.push(input, total)),
            }
        }
        result
    }

    /// Adds up `wires` at the least depth, by always joining the two shallowest.
    pub(crate) fn sum(&mut self, wires: Vec<Wire>) -> Option<Wire> {
        self.sum_in(&mut BinaryHeap::new(), wires.into_iter())
    }

    /// The same, with an empty `heap` to work in.
    fn sum_in(
        &mut self,
        heap: &mut BinaryHeap<Reverse<(usize, Wire)>>,
        mut wires: impl Iterator<Item = Wire>,
    ) -> Option<Wire> {
        let first = wires.next()?;
        let Some(second) = wires.next() else { return Some(first) };
        let wires = [first, second].into_iter().chain(wires);
        heap.extend(wires.map(|wire| Reverse((self.depth_of(wire), wire))));
        loop {
            let Reverse((_, first)) = heap.pop()?;
            let Some(Reverse((_, second))) = heap.pop() else { return Some(first) };
            let total = self.add(first, second);
            heap.push(Reverse((self.depth_of(total), total)));
        }
    }

    /// The same circuit with each doubling but that of 1 made in two other steps: twice x = a + b
    /// is (x + a) + b.
    pub(crate) fn without_squarings(&self) -> Self {
        let mut result = Self::new();
        let mut wires = vec![Wire::ONE];
        let renamed = |wires: &[Wire], wire: Wire| wires[wire.index].negated_if(wire.negative);
        for gate in &self.gates[1..] {
            let [a, b] = gate.inputs.map(|input| renamed(&wires, input));
            wires.push(if a == b && a.index > 0 {
                let [first, second] = result.gates[a.index].inputs;
                let partial = result.add(a, second.negated_if(a.negative));
                result.add(partial, first.negated_if(a.negative))
            } else {
                result.add(a, b)
            });
        }
        result.output = renamed(&wires, self.output);
        result
    }

    /// The chain of the gates' magnitudes, without dead or repeated steps.
    pub(crate) fn chain(&self) -> Result<Chain, ChainError> {
        let mut builder = ChainBuilder::new();
        // Each gate's magnitude and whether it is negative; `None` for zero.
        let mut values = vec![Some((Element::ONE, false))];
        for gate in &self.gates[1..] {
            let [a, b] = gate.inputs.map(|input| {
                values[input.index].map(|(element, negative)| (element, negative != input.negative))
            });
            values.push(match (a, b) {
                (Some((a, sign)), Some((b, other))) if sign == other => {
                    Some((builder.add(a, b), sign))
                }
                (Some((a, sign)), Some((b, other))) => match builder.sub(a, b) {
                    Some(difference) => Some((difference, sign)),
                    None => builder.sub(b, a).map(|difference| (difference, other)),
                },
                (a, b) => a.or(b),
            });
        }
        builder.into_chain(values[self.output.index].map(|(element, _)| element).as_slice())
    }
}
