//! The rows of the weight table for one length of chain.

use std::ops::Range;

use super::buckets::Buckets;
use crate::graph::filter::lanes::{PADDING, Weight};

/// Where a row is, and what a scan asks of it first.
#[derive(Clone, Debug)]
#[repr(C)]
struct Head {
    end: u64,
    start: u32,
    count: u32,
    most_ones: u32,
    buckets: Buckets,
}

/// The rows of the chains that have one number of steps, in the order of their ends.
#[derive(Debug)]
pub(crate) struct Level<W> {
    heads: Vec<Head>,
    /// Each row's elements, descending. Zeros follow the last row.
    elements: Vec<W>,
    /// A hashed set of each row's elements, of 16 bits for each. It turns most strangers away.
    marks: Vec<u16>,
}

impl<W: Weight> Level<W> {
    pub(super) fn new() -> Self {
        Self { heads: Vec::new(), elements: vec![W::zero(); PADDING], marks: Vec::new() }
    }

    /// `row` descends, from an end above that of the last row.
    pub(super) fn push_row(&mut self, row: &[W]) {
        let (start, end) = (self.marks.len(), row[0].into());
        self.elements.truncate(start);
        self.elements.extend(row);
        self.elements.extend([W::zero(); PADDING]);
        self.marks.resize(start + row.len(), 0);
        let mut most_ones = 0;
        for &element in row {
            let (word, bit) = mark_of(element.into(), row.len());
            self.marks[start + word] |= bit;
            most_ones = most_ones.max(element.count_ones());
        }
        let buckets = Buckets::new(end, row.iter().map(|&element| element.into()));
        self.heads.push(Head {
            end,
            start: start as u32,
            count: row.len() as u32,
            most_ones,
            buckets,
        });
    }

    /// The rows of `parts`, one after another.
    pub(super) fn joined(parts: Vec<Self>) -> Self {
        let size = parts.iter().map(|part| part.marks.len()).sum();
        let mut level = Self {
            heads: Vec::with_capacity(parts.iter().map(Self::len).sum()),
            elements: Vec::with_capacity(size + PADDING),
            marks: Vec::with_capacity(size),
        };
        for part in parts {
            let offset = level.marks.len() as u32;
            level.heads.extend(
                part.heads.into_iter().map(|head| Head { start: head.start + offset, ..head }),
            );
            level.elements.extend(&part.elements[..part.marks.len()]);
            level.marks.extend(part.marks);
        }
        level.elements.extend([W::zero(); PADDING]);
        level
    }

    pub(super) fn len(&self) -> usize {
        self.heads.len()
    }

    #[inline(always)]
    pub(crate) fn row(&self, number: u32) -> Row<'_, W> {
        Row { level: self, head: &self.heads[number as usize] }
    }
}

/// The word and the bit of `element`, in the marks of a row of `count` elements.
#[inline(always)]
fn mark_of(element: u64, count: usize) -> (usize, u16) {
    let hash = element.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
    let bit = (hash * count as u64) >> 28;
    ((bit / 16) as usize, 1 << (bit % 16))
}

/// The elements of the chains that have one length and one last element.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a, W> {
    level: &'a Level<W>,
    head: &'a Head,
}

impl<'a, W: Weight> Row<'a, W> {
    #[inline(always)]
    pub(crate) fn end(self) -> u64 {
        self.head.end
    }

    /// The most one bits that an element has.
    #[inline(always)]
    pub(crate) fn most_ones(self) -> u32 {
        self.head.most_ones
    }

    /// Descending.
    #[inline(always)]
    pub(crate) fn elements(self) -> &'a [W] {
        &self.padded()[..self.head.count as usize]
    }

    /// The elements, and enough after them that a kernel may read from any of them.
    #[inline(always)]
    pub(crate) fn padded(self) -> &'a [W] {
        &self.level.elements[self.head.start as usize..]
    }

    /// The places of the elements in `least..=most`, and of a few neighbours.
    #[inline(always)]
    pub(crate) fn places(self, least: u64, most: u64) -> Range<usize> {
        self.head.buckets.places(least, most)
    }

    #[inline(always)]
    pub(crate) fn contains(self, weight: u64) -> bool {
        let (word, bit) = mark_of(weight, self.head.count as usize);
        (self.level.marks[self.head.start as usize + word] & bit != 0) & (weight <= self.end())
            && self.elements().binary_search_by(|&other| weight.cmp(&other.into())).is_ok()
    }
}
