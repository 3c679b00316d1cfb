//! The rows of the weight table for one length of chain, laid out for the vector kernel.

use std::ops::Range;

use aligned_vec::{AVec, ConstAlign};

use super::sorted::Sorted;
use crate::graph::filter::lanes::{Chunk, WIDTH};

/// The elements of the chains that have one length and one last element.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    /// Descending, and filled up with zeros.
    pub(crate) chunks: &'a [Chunk],
    /// A hashed set of the elements, which turns most strangers away in one look.
    marks: &'a [Marks],
    /// The most one bits that an element has.
    pub(crate) most_ones: u32,
}

/// The hashed set's share of one chunk.
type Marks = [u32; 8];

/// The word and the bit of `element`, in the set of a row of `chunks` chunks.
#[inline(always)]
fn mark_of(element: u32, chunks: usize) -> (usize, u32) {
    let hash = element.wrapping_mul(0x9E37_79B1);
    let bit = (u64::from(hash) * (chunks * size_of::<Marks>() * 8) as u64) >> 32;
    ((bit / 32) as usize, 1 << (bit % 32))
}

impl<'a> Row<'a> {
    pub(super) fn end(self) -> u32 {
        self.chunks[0][0]
    }

    /// Descending.
    pub(super) fn elements(self) -> impl Iterator<Item = u32> + 'a {
        self.chunks.as_flattened().iter().copied().take_while(|&element| element > 0)
    }

    #[inline(always)]
    pub(crate) fn contains(&self, weight: u32) -> bool {
        let (word, bit) = mark_of(weight, self.marks.len());
        self.marks.as_flattened()[word] & bit != 0
            && weight > 0
            && self.chunks.as_flattened().binary_search_by(|other| weight.cmp(other)).is_ok()
    }
}

/// Chunks that each fill one cache line, so that no load of the kernel straddles two.
#[derive(Debug)]
struct Lines(AVec<Chunk, ConstAlign<64>>);

impl Default for Lines {
    fn default() -> Self {
        Self(AVec::new(0))
    }
}

/// Where a row is.
#[derive(Clone, Debug)]
struct Place {
    chunks: Range<u32>,
    most_ones: u32,
}

/// Some of a level's rows, in the order of their last elements.
#[derive(Debug, Default)]
pub(crate) struct Rows {
    pub(crate) ends: Sorted,
    heads: Lines,
    places: Vec<Place>,
}

impl Rows {
    /// The first chunk of each row, side by side, since most scans need no other.
    #[inline(always)]
    pub(crate) fn heads(&self) -> &[Chunk] {
        &self.heads.0
    }
}

/// The rows of the chains that have one number of steps.
#[derive(Debug, Default)]
pub(crate) struct Level {
    /// Every chain that ends at or above this has its row.
    pub(crate) floor: u64,
    pub(crate) all: Rows,
    /// The rows whose last element has a shorter chain too.
    pub(crate) with_spare_step: Rows,
    chunks: Lines,
    marks: Vec<Marks>,
}

/// Takes a level's rows in the order of their ends.
#[derive(Default)]
pub(super) struct LevelBuilder {
    level: Level,
    places: Vec<Place>,
}

impl LevelBuilder {
    /// `row` descends. It gets two chunks or more, which a scan may read without asking.
    pub(super) fn push_row(&mut self, row: &[u32]) {
        let Level { chunks: Lines(chunks), marks, .. } = &mut self.level;
        let (start, count) = (chunks.len(), row.len().div_ceil(WIDTH).max(2));
        chunks.resize(start + count, Chunk::default());
        chunks[start..].as_flattened_mut()[..row.len()].copy_from_slice(row);
        marks.resize(start + count, Marks::default());
        for &element in row {
            let (word, bit) = mark_of(element, count);
            marks[start..].as_flattened_mut()[word] |= bit;
        }
        let most_ones = row.iter().map(|element| element.count_ones()).max().unwrap_or(0);
        self.places.push(Place { chunks: start as u32..(start + count) as u32, most_ones });
    }

    pub(super) fn finish(self, floor: u64, shorter: &Level) -> Level {
        let Self { mut level, mut places } = self;
        level.chunks.0.shrink_to_fit();
        level.marks.shrink_to_fit();
        level.all = level.rows_at(places.clone());
        places
            .retain(|place| shorter.find(level.chunks.0[place.chunks.start as usize][0]).is_some());
        Level { floor, with_spare_step: level.rows_at(places), ..level }
    }
}

impl Level {
    pub(super) fn find(&self, end: u32) -> Option<Row<'_>> {
        Some(self.row(&self.all, self.all.ends.place_of(end)?))
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.all.places.len()).map(|index| self.row(&self.all, index))
    }

    fn rows_at(&self, places: Vec<Place>) -> Rows {
        let heads = places.iter().map(|place| self.chunks.0[place.chunks.start as usize]);
        let heads = Lines(AVec::from_iter(0, heads));
        Rows { ends: Sorted::new(heads.0.iter().map(|head| head[0]).collect()), heads, places }
    }

    /// The row at `index` of `rows`, which belong to this level.
    #[inline(always)]
    pub(crate) fn row(&self, rows: &Rows, index: usize) -> Row<'_> {
        let Place { chunks, most_ones } = rows.places[index].clone();
        let span = chunks.start as usize..chunks.end as usize;
        Row { chunks: &self.chunks.0[span.clone()], marks: &self.marks[span], most_ones }
    }
}
