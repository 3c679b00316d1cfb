//! A draft that knows its values, and so makes none twice without need.

use minchain_core::{BigUint, Chain, Op, Step};
use rustc_hash::FxHashMap;

use super::draft::{Draft, renamed};
use crate::Problem;

/// Elements to build on. Steps add or subtract.
#[derive(Clone)]
pub(crate) struct Stock {
    pub(crate) draft: Draft,
    values: Vec<BigUint>,
    /// The shallowest element of each value.
    shallowest: FxHashMap<BigUint, usize>,
    /// For each element, the one that it took the place of in `shallowest`.
    displaced: Vec<Option<usize>>,
    /// The depth that an output may have.
    pub(crate) limit: usize,
}

impl Stock {
    /// The roots of `problem`, and nothing else.
    pub(crate) fn new(problem: &Problem) -> Self {
        let (draft, limit) = (problem.draft(), problem.depth_limit());
        let (values, shallowest, displaced) = Default::default();
        let mut stock = Self { draft, values, shallowest, displaced, limit };
        problem.roots().iter().for_each(|root| stock.enter(root.value.clone()));
        stock
    }

    fn enter(&mut self, value: BigUint) {
        let (element, old) = (self.values.len(), self.find(&value));
        if old.is_none_or(|old| self.draft.depth_of(element) < self.draft.depth_of(old)) {
            self.shallowest.insert(value.clone(), element);
        }
        self.values.push(value);
        self.displaced.push(old);
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn value(&self, element: usize) -> &BigUint {
        &self.values[element]
    }

    pub(crate) fn find(&self, value: &BigUint) -> Option<usize> {
        self.shallowest.get(value).copied()
    }

    /// Forgets the elements from `len` on, which are no roots.
    pub(crate) fn truncate(&mut self, len: usize) {
        for (value, old) in self.values.drain(len..).zip(self.displaced.drain(len..)).rev() {
            match old {
                Some(old) => self.shallowest.insert(value, old),
                None => self.shallowest.remove(&value),
            };
        }
        self.draft.truncate(len);
    }

    /// The result of `step`, which is positive. An element of that value serves if it is no deeper
    /// than `due`, or than the step would be.
    pub(crate) fn push(&mut self, step: Step, due: usize) -> usize {
        let (left, right) = (&self.values[step.left], &self.values[step.right]);
        let value = if step.op == Op::Sub { left - right } else { left + right };
        let due = due.max(self.draft.depth_after(step));
        if let Some(old) = self.find(&value).filter(|&old| self.draft.depth_of(old) <= due) {
            return old;
        }
        self.enter_step(step, value)
    }

    fn enter_step(&mut self, step: Step, value: BigUint) -> usize {
        let element = self.draft.push(step);
        self.enter(value);
        element
    }

    pub(crate) fn add(&mut self, a: usize, b: usize) -> usize {
        self.push(Step::new(Op::Add, a, b), self.eager())
    }

    /// What to pass as `due` where the later steps are not known yet.
    fn eager(&self) -> usize {
        if self.limit == usize::MAX { usize::MAX } else { 0 }
    }

    /// Takes in the steps that the outputs of `other` need, with the elements `roots` as its roots.
    /// It returns those outputs.
    pub(crate) fn graft(&mut self, other: &Draft, roots: &[usize]) -> Vec<usize> {
        let deadlines = other.deadlines(&other.outputs, self.limit);
        let mut places = roots.to_vec();
        for (element, step) in other.made() {
            let made = deadlines[element].map(|due| self.push(renamed(step, &places), due));
            places.push(made.unwrap_or(0));
        }
        other.outputs.iter().map(|&output| places[output]).collect()
    }

    /// [`Self::graft`] for a draft with the same roots.
    pub(crate) fn absorb(&mut self, other: &Draft) -> Vec<usize> {
        self.graft(other, &Vec::from_iter(0..other.roots()))
    }

    /// Takes in every step of `chain`, which starts from 1 alone, with `unit` in the place of 1. It
    /// returns the multiple of `unit` that the chain ends at.
    pub(crate) fn scale(&mut self, chain: &Chain, unit: usize) -> usize {
        let mut places = vec![unit];
        for &step in chain.steps() {
            places.push(self.push(renamed(step, &places), self.eager()));
        }
        places[chain.length()]
    }

    /// The steps that `outputs` need. Unless they subtract, they ascend, and make no value twice.
    pub(crate) fn finish(&self, outputs: &[usize]) -> Draft {
        let mut needed = self.draft.needed(outputs);
        let ascends = needed.iter().all(|&made| self.draft.step_of(made).op == Op::Add);
        if ascends {
            needed.sort_by_key(|&made| (&self.values[made], self.draft.depth_of(made)));
        }
        let mut draft = self.draft.emptied();
        let mut places: Vec<usize> = (0..self.len()).collect();
        let mut previous = None;
        for made in needed {
            places[made] = match previous {
                Some(twin) if ascends && self.values[twin] == self.values[made] => places[twin],
                _ => draft.push(renamed(self.draft.step_of(made), &places)),
            };
            previous = Some(made);
        }
        draft.outputs = outputs.iter().map(|&output| places[output]).collect();
        draft.pruned()
    }
}
