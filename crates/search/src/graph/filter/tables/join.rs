//! Makes a level of the weight table by joining rows of the levels below it.
//!
//! Listing the chains would take far longer. Let c be in the row (s, m). Take a shortest chain for
//! m and c, in ascending order, and let m = a + b with a ≥ b. One of these holds:
//!
//! - It has fewer than s steps, and c is in the row (s − 1, m).
//! - The element before m is a. Then b and c stand together in a chain of s − 1 steps for a.
//! - The element before m is c > a, which nothing uses. Without it the chain has s − 1 steps, and
//!   holds two elements whose sum is c.

use minchain_core::{Limits, Stop};

use super::level::{Level, LevelBuilder, Row};

/// The level after `levels`, with a row for every end from `floor` up.
pub(super) fn next_level(levels: &[Level], floor: u64, limits: &Limits) -> Result<Level, Stop> {
    let shorter = &levels[levels.len() - 1];
    // Each last step as m and the place of a's row; with a = m it stands for m's shorter chains.
    let mut last_steps: Vec<(u32, u32)> = Vec::new();
    let mut sources = Vec::new();
    for (row, place) in shorter.rows().zip(0..) {
        let start = last_steps.len();
        let sums = row.elements().map(|b| row.end() + b).chain([row.end()]);
        last_steps.extend(sums.take_while(|&m| u64::from(m) >= floor).map(|m| (m, place)));
        // A doubling takes the whole row, and needs to know no more.
        let elements = row.elements().take_while(|_| last_steps.len() > start + 1);
        let before = elements.filter_map(|c| {
            let place = level_before(levels, c, row.end())?.all.ends.place_of(c)?;
            Some((c, place as u32))
        });
        sources.push(Source { levels, row, before: before.collect() });
    }
    last_steps.sort_unstable();
    let mut level = LevelBuilder::default();
    let mut elements = Gathered::default();
    for (index, group) in last_steps.chunk_by(|x, y| x.0 == y.0).enumerate() {
        if index % 64 == 0 {
            limits.check()?;
        }
        let m = group[0].0;
        elements.start(m);
        // The doubling comes first: it needs no test, and spares the others many of theirs.
        let mut group = group.to_vec();
        group.sort_unstable_by_key(|&(_, place)| 2 * sources[place as usize].row.end() != m);
        for source in group.iter().map(|&(_, place)| &sources[place as usize]) {
            match m - source.row.end() {
                0 => source.add_with_dead_element(&mut elements),
                b if b == source.row.end() => source.row.elements().for_each(|c| elements.add(c)),
                b => source.add_beside(b, &mut elements),
            }
        }
        level.push_row(elements.descending());
    }
    Ok(level.finish(floor, shorter))
}

/// The level by which `element` is made in a chain for `end` of the last of `levels`. The steps
/// after it can at most double it.
fn level_before(levels: &[Level], element: u32, end: u32) -> Option<&Level> {
    let shift = element.leading_zeros() - end.leading_zeros();
    let doublings = shift + u32::from(element << shift < end);
    levels.iter().nth_back(doublings as usize)
}

/// A row that longer chains start from.
struct Source<'a> {
    levels: &'a [Level],
    row: Row<'a>,
    /// Its elements, largest first, each with the place of the row of what can come before it.
    /// Whole rows here would take more memory than the table.
    before: Box<[(u32, u32)]>,
}

impl Source<'_> {
    fn row_before(&self, (element, place): (u32, u32)) -> Option<Row<'_>> {
        let level = level_before(self.levels, element, self.row.end())?;
        Some(level.row(&level.all, place as usize))
    }

    /// Adds the elements that can stand in one chain with `b`: the smaller of the two must come
    /// before the larger.
    fn add_beside(&self, b: u32, elements: &mut Gathered) {
        let (larger, rest) = self.before.split_at(self.before.partition_point(|&(c, _)| c > b));
        let entry = rest.first().filter(|&&(c, _)| c == b);
        let Some(before_b) = entry.and_then(|&entry| self.row_before(entry)) else { return };
        for &(c, place) in larger {
            if elements.lacks(c) && self.row_before((c, place)).is_some_and(|row| row.contains(b)) {
                elements.add(c);
            }
        }
        for c in before_b.elements() {
            if elements.lacks(c) && self.row.contains(c) {
                elements.add(c);
            }
        }
    }

    /// Adds the row, and the sums u + v of its elements between half its end and its end.
    fn add_with_dead_element(&self, elements: &mut Gathered) {
        let m = self.row.end();
        self.row.elements().for_each(|c| elements.add(c));
        for &(u, place) in self.before.iter().skip(1).take_while(|&&(u, _)| u > m / 4) {
            let before_u = self.row_before((u, place)).into_iter().flat_map(Row::elements);
            for v in before_u.take_while(|v| u + v > m / 2) {
                if u + v < m && self.row.contains(v) {
                    elements.add(u + v);
                }
            }
        }
    }
}

/// The elements of one row, as they turn up: each about fifteen times.
#[derive(Default)]
struct Gathered {
    elements: Vec<u32>,
    /// The latest element with each hash. One that is pushed out may be gathered twice.
    latest: Vec<u32>,
}

impl Gathered {
    const HASH_BITS: u32 = 12;

    fn slot(element: u32) -> usize {
        (element.wrapping_mul(0x9E37_79B1) >> (32 - Self::HASH_BITS)) as usize
    }

    fn start(&mut self, end: u32) {
        self.latest.resize(1 << Self::HASH_BITS, 0);
        self.elements.drain(..).for_each(|element| self.latest[Self::slot(element)] = 0);
        self.add(end);
    }

    fn lacks(&self, element: u32) -> bool {
        self.latest[Self::slot(element)] != element
    }

    fn add(&mut self, element: u32) {
        if self.lacks(element) {
            self.latest[Self::slot(element)] = element;
            self.elements.push(element);
        }
    }

    fn descending(&mut self) -> &[u32] {
        self.elements.sort_by(|x, y| y.cmp(x));
        self.elements.dedup();
        &self.elements
    }
}
