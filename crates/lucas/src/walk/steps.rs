//! The steps that are open to a simple chain.

use std::ops::Range;

use crate::growth::MAX_LENGTH;

const BY_DOUBLING: u64 = 1;
const BY_ADDING: u64 = 2;

/// A value that one more step can make, and in its two low bits the ways to make it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step(u64);

impl Step {
    /// The step from 1 to 2.
    pub(super) const FIRST: Self = Self(2 << 2 | BY_DOUBLING);

    pub(super) fn value(self) -> u64 {
        self.0 >> 2
    }

    pub(crate) fn can_double(self) -> bool {
        self.0 & BY_DOUBLING != 0
    }

    pub(crate) fn can_add(self) -> bool {
        self.0 & BY_ADDING != 0
    }
}

/// A chain, and a stack that holds the open steps of each of its prefixes.
pub(super) struct Steps {
    pub(super) chain: [u64; MAX_LENGTH + 1],
    stack: Vec<Step>,
    continued_fraction: bool,
}

impl Steps {
    /// The state after `prefix`, and the steps of its parent that are still open.
    pub(super) fn after(prefix: &[u64], continued_fraction: bool) -> (Self, Range<usize>) {
        let mut steps = Self { chain: [0; _], stack: Vec::with_capacity(256), continued_fraction };
        steps.chain[..prefix.len()].copy_from_slice(prefix);
        let mut inherited = 0..0;
        for (index, &value) in prefix.iter().enumerate().skip(2) {
            let open = steps.push(index - 1, inherited);
            let greater = steps.stack[open.clone()].partition_point(|step| step.value() > value);
            inherited = open.start..open.start + greater;
        }
        (steps, inherited)
    }

    /// Whether `value` is among the elements up to the index `last`.
    #[inline(always)]
    pub(super) fn holds(&self, last: usize, value: u64) -> bool {
        self.chain[..=last].iter().rev().find(|&&element| element <= value) == Some(&value)
    }

    pub(super) fn get(&self, place: usize) -> Step {
        self.stack[place]
    }

    /// Stacks the steps after the element `newest`, descending. `inherited` are those of the element
    /// before that exceed it.
    ///
    /// The others use the newest element c as the larger operand, since as the smaller one or as the
    /// difference it would need a greater element. If c = p + q with both in the chain, that gives
    /// c + p and c + q. And the element before c may now be doubled.
    #[inline(always)]
    pub(super) fn push(&mut self, newest: usize, inherited: Range<usize>) -> Range<usize> {
        let start = self.stack.len();
        let (c, b) = (self.chain[newest], self.chain[newest - 1]);
        if self.continued_fraction {
            for value in [c + b, 2 * c - b] {
                let is_double = value % 2 == 0 && self.holds(newest, value / 2);
                self.insert(start, value, BY_ADDING | u64::from(is_double));
            }
            return start..self.stack.len();
        }
        if inherited.is_empty() && newest > 2 && c == b + self.chain[newest - 2] {
            // No other pair is large enough to make c. This is most of a walk, so it is written out.
            let (other, double) = ((2 * c - b) << 2 | BY_ADDING, (2 * b) << 2 | BY_DOUBLING);
            if other >> 2 != double >> 2 {
                let sum = (c + b) << 2 | BY_ADDING;
                self.stack.extend([sum, other.max(double), other.min(double)].map(Step));
                return start..start + 3;
            }
        }
        for place in inherited {
            self.stack.push(self.stack[place]);
        }
        for index in (0..newest).rev() {
            let p = self.chain[index];
            if 2 * p < c {
                break;
            }
            if self.holds(index, c - p) {
                self.insert(start, c + p, BY_ADDING);
                self.insert(start, 2 * c - p, BY_ADDING);
            }
        }
        if 2 * b > c {
            self.insert(start, 2 * b, BY_DOUBLING);
        }
        start..self.stack.len()
    }

    pub(super) fn pop(&mut self, open: Range<usize>) {
        self.stack.truncate(open.start);
    }

    #[inline(always)]
    fn insert(&mut self, start: usize, value: u64, ways: u64) {
        let mut place = self.stack.len();
        while place > start && self.stack[place - 1].value() < value {
            place -= 1;
        }
        if place > start && self.stack[place - 1].value() == value {
            self.stack[place - 1].0 |= ways;
            return;
        }
        // The lists are too short for a call to memmove to pay.
        let mut moving = Step(value << 2 | ways);
        for slot in &mut self.stack[place..] {
            moving = std::mem::replace(slot, moving);
        }
        self.stack.push(moving);
    }
}
