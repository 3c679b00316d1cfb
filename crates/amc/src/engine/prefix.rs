//! The start of a chain, with all that one more step can make.

use serde::Serialize;

use super::stack_set::StackSet;
use crate::bounds::Floors;

/// The chains that a walk looks for.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Shape {
    /// The number of steps.
    pub(super) length: usize,
    /// No target is greater, so every element before the last is smaller.
    pub(super) ceiling: u64,
    /// How many of the first steps must be star steps.
    pub(super) star_steps: usize,
    pub(super) floors: Floors,
}

impl Shape {
    /// Every prefix of `steps` steps that the floors allow, in the order of the walk.
    pub(super) fn prefixes(&self, steps: usize) -> Vec<Vec<u64>> {
        let mut all = Vec::new();
        self.collect(&mut Prefix::new(self.ceiling, &[1, 2]), steps, &mut all);
        all
    }

    fn collect(&self, prefix: &mut Prefix, steps: usize, all: &mut Vec<Vec<u64>>) {
        if prefix.values.len() > steps {
            return all.push(prefix.values.clone());
        }
        let mut children = Vec::new();
        self.children(prefix, &mut children);
        children.sort_unstable();
        for child in children.into_iter().rev() {
            prefix.push(child);
            self.collect(prefix, steps, all);
            prefix.pop();
        }
    }

    /// Appends the distinct values that may follow `prefix` and are not the chain's last.
    pub(super) fn children(&self, prefix: &Prefix, children: &mut Vec<u64>) {
        let (place, last) = (prefix.values.len(), prefix.last());
        let least = self.floors.by_squaring(place).max(self.floors.by_product(place, last));
        let least = least.max(last + 1);
        if place <= self.star_steps {
            return prefix.star_children(least, children);
        }
        // Writing every value and keeping some avoids a branch that cannot be predicted.
        let mut end = children.len();
        children.resize(end + prefix.reach.len(), 0);
        for &value in prefix.reach.values() {
            children[end] = value;
            end += usize::from(value >= least);
        }
        children.truncate(end);
    }
}

/// An ascending chain that starts with 1, 2.
pub(super) struct Prefix {
    pub(super) values: Vec<u64>,
    /// The distinct sums and products of two elements that are below the ceiling.
    pub(super) reach: StackSet,
    /// For each element, the size of `reach` before it came.
    marks: Vec<usize>,
    ceiling: u64,
}

impl Prefix {
    pub(super) fn new(ceiling: u64, values: &[u64]) -> Self {
        let mut prefix =
            Self { values: Vec::new(), reach: StackSet::new(), marks: Vec::new(), ceiling };
        values.iter().for_each(|&value| prefix.push(value));
        prefix
    }

    pub(super) fn last(&self) -> u64 {
        self.values[self.values.len() - 1]
    }

    /// What the last element added to `reach`.
    pub(super) fn newly_reached(&self) -> &[u64] {
        &self.reach.values()[self.marks[self.marks.len() - 1]..]
    }

    pub(super) fn push(&mut self, value: u64) {
        self.marks.push(self.reach.len());
        self.values.push(value);
        for &other in &self.values {
            // A result that saturates is not below any ceiling.
            for made in [value.saturating_add(other), value.saturating_mul(other)] {
                if made < self.ceiling && !self.reach.contains(made) {
                    self.reach.push(made);
                }
            }
        }
    }

    pub(super) fn pop(&mut self) {
        self.values.pop();
        self.reach.truncate(self.marks.pop().unwrap_or(0));
    }

    /// Appends the distinct results, from `least` on, of the steps from the last element.
    fn star_children(&self, least: u64, children: &mut Vec<u64>) {
        let (last, allowed) = (self.last(), least..self.ceiling);
        let sums = self.values.iter().map(|&other| last.saturating_add(other));
        // Only the product with 2 is also a sum.
        let products = self.values[2..].iter().map(|&other| last.saturating_mul(other));
        children.extend(sums.chain(products).filter(|child| allowed.contains(child)));
    }

    /// Whether a step from the last element makes `value`.
    pub(super) fn is_star(&self, value: u64) -> bool {
        self.makes_with(self.last(), value)
    }

    /// Whether `value` is the sum or the product of `operand` and either itself or an element.
    pub(super) fn makes_with(&self, operand: u64, value: u64) -> bool {
        let is_partner = |partner: u64| partner == operand || self.values.contains(&partner);
        value.checked_sub(operand).is_some_and(is_partner)
            || value.is_multiple_of(operand) && is_partner(value / operand)
    }
}
