//! Joins heads with tails, to offer chains for the low missing numbers.
//!
//! A low number has up to thousands of chains of the level's length, and needs one. So the range is
//! cut into bands, each band tries the pairs with the most doublings first, and it ends as soon as
//! none of its numbers is missing. Every chain is checked before it counts.

use std::ops::Range;

use minchain_core::Limits;
use minchain_core::round::identify;
use minchain_core::round::tree::{Flow, Searched, Visit};

use super::each;
use super::halves::{Half, Halves, dot};
use super::level::{Hit, Level};
use super::missing::Missing;
use crate::assemble::is_lucas;
use crate::moves::MOVE_STEPS;

/// Heads fall into this many classes by a/(a + b). Those of a class rank the tails nearly alike.
const CLASSES: u64 = 16;
/// A band is this part of its first number wide.
const BAND: u64 = 20;
/// How far, as a part of itself, an end may be from its estimate and still be looked at.
const MARGIN: u64 = 160;
/// The pairs that count as a work of 1.
const BATCH: usize = 8;

/// Halves with the same steps and doublings, ascending by size.
#[derive(Default)]
struct Group {
    /// For a head a + b, and for a tail 4·[`CLASSES`] times what it makes of a head of size 1.
    sizes: Vec<u64>,
    /// A head has its larger value first.
    pairs: Vec<[u32; 2]>,
    places: Vec<u32>,
}

/// The heads of one class and one number of steps, and the tails that complete them, by doublings.
struct Cell {
    heads: Vec<Group>,
    tails: Vec<Group>,
}

/// Finds chains for the missing numbers from the least one up. It ends with the first band that
/// leaves more of them than can have a walk each, since the walk for all covers the rest.
pub(super) fn run(
    level: &Level,
    halves: &Halves,
    missing: &Missing,
    top: u64,
    limits: &Limits,
) -> Searched<Option<Hit>> {
    let cells = cells(halves, level.length);
    let band_from = |least: u64| {
        missing.from(least).next().map(|first| first..(first + first / BAND + 1).min(top + 1))
    };
    let bands: Vec<_> = std::iter::successors(band_from(0), |band| band_from(band.end)).collect();
    each::run(identify("lucas-join-1", &(level, &bands)), bands.len(), limits, |index, visit| {
        let range = bands[index].clone();
        let numbers = || missing.from(range.start).take_while(|&number| number < range.end);
        let (wanted, left) = (Missing::new(range.clone(), numbers()), numbers().count());
        let mut band = Band { level, halves, range, wanted, left, values: Vec::new() };
        band.search(&cells, visit)?;
        if band.left > level.singles() { visit.decide(None) } else { Ok(()) }
    })
}

fn cells(halves: &Halves, length: usize) -> Vec<Cell> {
    let class = |[a, b]: [u32; 2]| {
        (u64::from(a.max(b)) * 2 * CLASSES / u64::from(a + b) - CLASSES).min(CLASSES - 1)
    };
    let mut cells = Vec::new();
    for steps in halves.middle..halves.middle + MOVE_STEPS {
        let mut classes = vec![Vec::new(); CLASSES as usize];
        for (place, half) in with_steps(&halves.heads, steps) {
            let [a, b] = half.pair;
            let entry = (half.doublings, u64::from(a + b), place, [a.max(b), a.min(b)]);
            classes[class(half.pair) as usize].push(entry);
        }
        for (class, heads) in (0..).zip(classes).filter(|(_, heads)| !heads.is_empty()) {
            let typical = [2 * CLASSES + 2 * class + 1, 2 * CLASSES - 2 * class - 1];
            let tails = with_steps(&halves.tails, length - steps).flat_map(|(place, half)| {
                let [u, v] = half.pair;
                [[u, v], [v, u]].map(|pair| (half.doublings, dot(pair, typical), place, pair))
            });
            cells.push(Cell { heads: groups(heads), tails: groups(tails.collect()) });
        }
    }
    cells
}

/// The halves of `steps` steps, with their places.
fn with_steps(halves: &[Half], steps: usize) -> impl Iterator<Item = (u32, &Half)> {
    let start = halves.partition_point(|half| usize::from(half.steps) < steps);
    (start as u32..).zip(&halves[start..]).take_while(move |it| usize::from(it.1.steps) == steps)
}

/// Sorts halves, each with its doublings, size, place and pair, into groups.
fn groups(halves: Vec<(u8, u64, u32, [u32; 2])>) -> Vec<Group> {
    // Whole numbers sort several times as fast as records. No two are equal, so every release of
    // Rust gives the same order.
    const INDEX_BITS: u32 = 27;
    let keys = halves.iter().zip(0..1 << INDEX_BITS);
    let mut keys: Vec<u64> = keys.map(|(half, index)| half.1 << INDEX_BITS | index).collect();
    keys.sort_unstable();
    let mut groups: Vec<Group> = Vec::new();
    for key in keys {
        let (doublings, size, place, pair) = halves[(key % (1 << INDEX_BITS)) as usize];
        groups.resize_with(groups.len().max(usize::from(doublings) + 1), Group::default);
        let group = &mut groups[usize::from(doublings)];
        group.sizes.push(size);
        group.pairs.push(pair);
        group.places.push(place);
    }
    groups
}

struct Band<'a> {
    level: &'a Level,
    halves: &'a Halves,
    range: Range<u64>,
    wanted: Missing,
    left: usize,
    values: Vec<u64>,
}

impl Band<'_> {
    fn search(&mut self, cells: &[Cell], visit: &mut Visit<Option<Hit>>) -> Flow {
        let most = cells.iter().map(|cell| cell.heads.len() + cell.tails.len()).max().unwrap_or(0);
        for doublings in (0..most).rev() {
            for cell in cells {
                for (own, heads) in cell.heads.iter().enumerate().take(doublings + 1) {
                    if let Some(tails) = cell.tails.get(doublings - own) {
                        self.join(heads, tails, visit)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Looks at the pairs whose estimated ends lie in the band. As the heads grow, the stretch of
    /// tails that suits them slides down.
    fn join(&mut self, heads: &Group, tails: &Group, visit: &mut Visit<Option<Hit>>) -> Flow {
        let Range { start: first, end: last } = self.range;
        let (low, high) = (first - first / MARGIN, last + last / MARGIN);
        let (low, high) = (4 * CLASSES * low, 4 * CLASSES * high);
        let Some(&largest) = tails.sizes.last() else { return Ok(()) };
        let (mut from, mut to) = (tails.sizes.len(), tails.sizes.len());
        for head in heads.sizes.partition_point(|size| size * largest < low)..heads.sizes.len() {
            let (size, state) = (heads.sizes[head], heads.pairs[head].map(u64::from));
            while to > 0 && size * tails.sizes[to - 1] >= high {
                to -= 1;
            }
            while from > 0 && size * tails.sizes[from - 1] >= low {
                from -= 1;
            }
            if self.left == 0 || to == 0 {
                break;
            }
            visit.spend(1 + ((to - from) / BATCH) as u64)?;
            for (tail, &pair) in (from..).zip(&tails.pairs[from..to]) {
                let end = dot(pair, state);
                if self.wanted.contains(end) {
                    self.offer(heads.places[head], tails.places[tail], end, visit);
                }
            }
        }
        Ok(())
    }

    #[cold]
    fn offer(&mut self, head: u32, tail: u32, end: u64, visit: &mut Visit<Option<Hit>>) {
        self.halves.chain(head, tail, end, &mut self.values);
        let (values, level) = (&self.values, self.level);
        if values.len() == level.length + 1 && values[level.length] == end && is_lucas(values) {
            let hit = level.hit(values);
            // A chain without a code leaves the number to others.
            if hit.code != 0 || !level.with_codes {
                visit.report(Some(hit));
                self.wanted.remove(end);
                self.left -= 1;
            }
        }
    }
}
