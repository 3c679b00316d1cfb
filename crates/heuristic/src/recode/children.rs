//! The states that a level's moves make, and the choice of those that go on.

use super::kernel::{Columns, Kernel, LANES};
use super::link::Link;

/// A row for each move. A rejected one has all ones for its link.
#[derive(Default)]
pub(super) struct Children {
    links: Vec<[Link; LANES]>,
    borrows: Vec<[i64; LANES]>,
    prints: Vec<[u32; LANES]>,
    /// How many vectors of rows are in use.
    blocks: usize,
}

impl Children {
    /// Room for so many `blocks` of rows, which the caller fills.
    #[inline(always)]
    pub(super) fn columns(&mut self, blocks: usize) -> Columns<'_> {
        if self.links.len() < blocks {
            self.links.resize(2 * blocks, [0; LANES]);
            self.borrows.resize(2 * blocks, [0; LANES]);
            self.prints.resize(2 * blocks, [0; LANES]);
        }
        self.blocks = blocks;
        Columns {
            links: &mut self.links[..blocks],
            borrows: &mut self.borrows[..blocks],
            prints: &mut self.prints[..blocks],
        }
    }

    pub(super) fn rows(&self) -> usize {
        self.blocks * LANES
    }

    pub(super) fn set(&mut self, row: usize, link: Link, borrow: i64, print: u32) {
        self.links.as_flattened_mut()[row] = link;
        self.borrows.as_flattened_mut()[row] = borrow;
        self.prints.as_flattened_mut()[row] = print;
    }

    /// Adds each fingerprint to `seen`, whose size is a power of two, and zeroes those that it had.
    #[inline(always)]
    pub(super) fn mark_seen(&mut self, seen: &mut [u32]) {
        let (shift, last) = (u32::BITS - seen.len().ilog2(), seen.len() - 1);
        for print in self.prints[..self.blocks].as_flattened_mut() {
            *print ^= std::mem::replace(&mut seen[(*print >> shift) as usize & last], *print);
        }
    }

    /// Copies the states that are new and have fewer than `too_many` bits left, and counts them.
    /// Each slice has room for [`Self::rows`].
    #[inline(always)]
    pub(super) fn copy_best(
        &self,
        kernel: impl Kernel,
        too_many: usize,
        links: &mut [Link],
        borrows: &mut [i64],
    ) -> usize {
        let (borrows, mut kept) = (&mut borrows[..links.len()], 0);
        let blocks = self.links[..self.blocks].iter().zip(&self.borrows).zip(&self.prints);
        for ((new_links, new_borrows), prints) in blocks {
            let rooms = links[kept..].first_chunk_mut().zip(borrows[kept..].first_chunk_mut());
            let rooms = rooms.expect("there is room for every row");
            kept += kernel.pack((new_links, new_borrows), prints, too_many, rooms);
        }
        kept
    }
}
