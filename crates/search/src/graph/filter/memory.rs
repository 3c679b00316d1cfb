//! Remembers the filter's answers. It may forget any, and never takes one question for another.

use std::hash::BuildHasher;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxBuildHasher;

use super::question::Question;

/// The most keys of a question that is remembered, so that a slot fills one cache line.
pub(super) const MOST_KEYS: usize = 5;

/// A question, whole. The zeros of an empty slot are none, since no target is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Label {
    keys: [u64; MOST_KEYS],
    target: u64,
}

impl Label {
    #[inline(always)]
    fn of(question: &Question) -> (Self, [u8; 2]) {
        let label = Self {
            keys: std::array::from_fn(|index| question.keys[index]),
            target: question.target,
        };
        (label, [question.steps, question.with_own_step])
    }
}

type Entry = (Label, [u8; 2], bool);

#[derive(Debug, Default)]
#[repr(align(64))]
struct Slot(Mutex<Entry>);

/// Threads share it. With no slots it remembers nothing.
#[derive(Debug, Default)]
pub(crate) struct Memory {
    slots: Vec<Slot>,
}

impl Memory {
    pub(super) fn new(slots: usize) -> Self {
        Self { slots: (0..slots).map(|_| Slot::default()).collect() }
    }

    #[inline(always)]
    pub(super) fn recall(&self, question: &Question) -> Option<bool> {
        let asked = Label::of(question);
        let (label, steps, answer) = *self.slot(&asked)?;
        ((label, steps) == asked).then_some(answer)
    }

    #[inline(always)]
    pub(super) fn note(&self, question: &Question, answer: bool) {
        let asked = Label::of(question);
        if let Some(mut entry) = self.slot(&asked) {
            *entry = (asked.0, asked.1, answer);
        }
    }

    #[inline(always)]
    fn slot(&self, asked: &(Label, [u8; 2])) -> Option<MutexGuard<'_, Entry>> {
        let place = (u128::from(FxBuildHasher.hash_one(asked)) * self.slots.len() as u128) >> 64;
        Some(self.slots.get(place as usize)?.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
