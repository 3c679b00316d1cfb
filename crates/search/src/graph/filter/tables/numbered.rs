//! A set that numbers its elements as they turn up.
//!
//! In a join most turn up many times, and at random. So unlike a common hash set, this one does not
//! branch on whether an element is new, but only on the rare clash of hashes.

use crate::graph::filter::lanes::Weight;

/// Slots for each element, at the least.
const SPARSENESS: usize = 8;

pub(super) struct Numbered<W> {
    /// From place 1 on. Place 0 stands for a free slot, and holds a zero.
    elements: Vec<W>,
    count: usize,
    /// Places. Their number is a power of two.
    slots: Vec<u32>,
    sorted: Vec<W>,
}

impl<W: Weight> Numbered<W> {
    pub(super) fn new() -> Self {
        Self { elements: vec![W::zero()], count: 0, slots: Vec::new(), sorted: Vec::new() }
    }

    /// The slot that holds `element`, or else the free one that would.
    #[inline(always)]
    fn slot(&self, element: W) -> usize {
        let mut slot = (element.into().wrapping_mul(0x9E37_79B9_7F4A_7C15)
            >> self.slots.len().leading_zeros()
            >> 1) as usize;
        loop {
            slot &= self.slots.len() - 1;
            let held = self.elements[self.slots[slot] as usize];
            if held.min(held ^ element) == W::zero() {
                return slot;
            }
            slot += 1;
        }
    }

    pub(super) fn clear(&mut self) {
        // Last first, so that each is still found where it was put.
        for place in (1..=std::mem::take(&mut self.count)).rev() {
            let slot = self.slot(self.elements[place]);
            self.slots[slot] = 0;
        }
    }

    /// Adds `elements`, of which there are at most `most`.
    #[inline(always)]
    pub(super) fn extend(&mut self, most: usize, elements: impl Iterator<Item = W>) {
        if self.count + most >= self.elements.len() {
            self.grow(self.count + most);
        }
        for element in elements {
            let slot = self.slot(element);
            let is_new = self.slots[slot] == 0;
            self.elements[self.count + 1] = element;
            self.count += usize::from(is_new);
            self.slots[slot] |= self.count as u32 * u32::from(is_new);
        }
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        let room = (count + 1).next_power_of_two();
        self.elements.resize(room, W::zero());
        self.slots = vec![0; SPARSENESS * room];
        for place in 1..=self.count {
            let slot = self.slot(self.elements[place]);
            self.slots[slot] = place as u32;
        }
    }

    /// How many came before `element`, or 0 if it is a stranger.
    #[inline(always)]
    pub(super) fn place_or_first(&self, element: W) -> usize {
        (self.slots[self.slot(element)] as usize).saturating_sub(1)
    }

    pub(super) fn descending(&mut self) -> &[W] {
        self.sorted.clear();
        self.sorted.extend(&self.elements[1..=self.count]);
        self.sorted.sort_by(|x, y| y.cmp(x));
        &self.sorted
    }
}
