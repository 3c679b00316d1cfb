//! Which new elements would serve which targets.
//!
//! Call the elements and the targets *known*. A target that is not the sum of two known numbers is
//! *unserved*.
//!
//! The tables are indexed by residue, so they may claim a sum that does not exist. That can only
//! let a state pass.

use super::goal::{Goal, ones};

const RESIDUES: usize = 2048;

#[derive(Clone, Debug)]
pub(super) struct Cover {
    /// For each x, the unserved targets that are 2x, or x plus a known number.
    serves: Box<[u64; RESIDUES]>,
    /// For each residue, how many known numbers have it.
    known: Box<[u32; RESIDUES]>,
}

fn slot(value: u64) -> usize {
    value as usize % RESIDUES
}

impl Cover {
    /// The tables for the chain that is 1 alone, and the targets that it leaves unserved.
    pub(super) fn new(goal: &Goal) -> (Self, u64) {
        let mut cover = Self { serves: Box::new([0; _]), known: Box::new([0; _]) };
        let known = || goal.targets.iter().copied().chain([1]);
        known().for_each(|value| cover.known[slot(value)] += 1);
        let mut unserved = 0;
        for (bit, &target) in goal.tracked().iter().enumerate() {
            let rests = || known().filter(|&other| other < target).map(|other| target - other);
            unserved |= u64::from(!rests().any(|rest| cover.is_known(rest))) << bit;
            for x in rests().chain((target % 2 == 0).then_some(target / 2)) {
                cover.serves[slot(x)] |= 1 << bit;
            }
        }
        (cover, unserved)
    }

    pub(super) fn served_by(&self, x: u64) -> u64 {
        self.serves[slot(x)]
    }

    pub(super) fn is_known(&self, value: u64) -> bool {
        self.known[slot(value)] > 0
    }

    /// Makes `value` known, and returns the targets whose entries changed.
    pub(super) fn insert(&mut self, value: u64, unserved: u64, goal: &Goal) -> u64 {
        self.known[slot(value)] += 1;
        let mut changed = 0;
        for bit in ones(unserved) {
            let entry = &mut self.serves[slot(goal.tracked()[bit].wrapping_sub(value))];
            changed |= !*entry & 1 << bit;
            *entry |= 1 << bit;
        }
        changed
    }

    /// Takes back the last insertion.
    pub(super) fn remove(&mut self, value: u64, changed: u64, goal: &Goal) {
        self.known[slot(value)] -= 1;
        for bit in ones(changed) {
            self.serves[slot(goal.tracked()[bit].wrapping_sub(value))] &= !(1 << bit);
        }
    }
}
