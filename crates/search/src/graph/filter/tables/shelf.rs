//! Some of a level's rows, laid out so that a scan can take many at once.
//!
//! Neighbouring rows have nearly the same end, so a scan looks for nearly the same size of second
//! weight in each. A *block* therefore mixes the large elements of several rows, as pairs of an end
//! and an element, in the order of the elements.

use std::ops::Range;

use super::buckets::Buckets;
use super::level::Level;
use super::sorted::Sorted;
use crate::graph::filter::lanes::{PADDING, Weight};

/// The rows in a block.
pub(crate) const BLOCK: usize = 16;

/// The least element that is paired with `end`. Smaller ones are many, and seldom asked for.
#[inline(always)]
pub(crate) fn least_paired(end: u64) -> u64 {
    end >> 5
}

/// Pairs of a row's end and one of its elements. Zeros follow the last.
#[derive(Debug, Default)]
pub(crate) struct Pairs<W> {
    pub(crate) ends: Vec<W>,
    pub(crate) elements: Vec<W>,
    pub(crate) rows: Vec<Tag>,
}

/// A row's number in its level, and the most one bits of its elements, which spare most looks at it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tag(u32);

impl Tag {
    #[inline(always)]
    pub(crate) fn number(self) -> u32 {
        self.0 >> 8
    }

    #[inline(always)]
    pub(crate) fn most_ones(self) -> u32 {
        self.0 & 0xFF
    }
}

#[derive(Debug)]
pub(crate) struct Shelf<W> {
    pub(crate) ends: Sorted<W>,
    /// The number of each row in its level.
    pub(crate) rows: Vec<u32>,
    pub(crate) pairs: Pairs<W>,
    /// Where each block starts among the pairs.
    blocks: Vec<(usize, Buckets)>,
}

impl<W: Weight> Shelf<W> {
    /// `rows` ascend.
    pub(super) fn new(level: &Level<W>, rows: Vec<u32>) -> Self {
        let paired = |number: u32| {
            let row = level.row(number);
            let least = least_paired(row.end());
            &row.elements()[..row.elements().partition_point(|&element| element.into() >= least)]
        };
        let count = rows.iter().map(|&number| paired(number).len()).sum::<usize>() + PADDING;
        let zeros = vec![W::zero(); count];
        let mut pairs =
            Pairs { ends: zeros.clone(), elements: zeros, rows: vec![Tag::default(); count] };
        let (mut blocks, mut start) = (Vec::new(), 0);
        for block in rows.chunks(BLOCK) {
            let elements = block.iter().flat_map(|&number| paired(number));
            let largest = level.row(block[block.len() - 1]).end();
            let buckets = Buckets::new(largest, elements.map(|&element| element.into()));
            let mut place_of = buckets.dealer();
            for &number in block {
                let (elements, tag) =
                    (paired(number), Tag(number << 8 | level.row(number).most_ones()));
                for &element in elements {
                    let place = start + place_of(element.into());
                    pairs.ends[place] = elements[0];
                    pairs.elements[place] = element;
                    pairs.rows[place] = tag;
                }
            }
            let size = buckets.places(0, largest).len();
            blocks.push((start, buckets));
            start += size;
        }
        let ends =
            Sorted::new(rows.iter().map(|&number| W::low(level.row(number).end())).collect());
        Self { ends, rows, pairs, blocks }
    }

    /// The places of the pairs of `block` whose elements lie in `least..=most`, and of a few more.
    #[inline(always)]
    pub(crate) fn pairs_of(&self, block: usize, least: u64, most: u64) -> Range<usize> {
        let (start, buckets) = &self.blocks[block];
        let places = buckets.places(least, most);
        start + places.start..start + places.end
    }
}
