//! Makes a level of the weight table by joining rows of the levels below it.
//!
//! Listing the chains would take far longer. Let c be in the row (s, m). Take a shortest chain for
//! m and c, in ascending order, and let m = a + b with a ≥ b. One of these holds:
//!
//! - It has fewer than s steps, and c is in the row (s − 1, m).
//! - The element before m is a. Then b and c stand together in a chain of s − 1 steps for a.
//! - The element before m is c > a, which nothing uses. Without it the chain has s − 1 steps, and
//!   holds two elements whose sum is c.
//!
//! Two elements stand together only if the smaller is in the row of what can come before the larger.

use minchain_core::Stop;

use super::crew::Crew;
use super::level::{Level, Row};
use super::numbered::Numbered;
use super::shelf::Shelf;
use crate::graph::filter::lanes::Weight;

/// A level with all of its rows on one shelf, by which they are found.
pub(super) type Shelved<'a, W> = (&'a Level<W>, &'a Shelf<W>);

/// One way to end a chain, after the row `source` of the level below.
struct LastStep<'a> {
    end: u64,
    source: u32,
    kept: Kept<'a>,
}

/// Which elements of the source can stand in a chain with that last step.
#[derive(Clone, Copy)]
enum Kept<'a> {
    /// All, since the step doubles.
    All,
    /// Those that can stand beside the step's other operand, as a bit for each place.
    Beside(&'a [u64]),
    /// All and some more, since there is no step: the end has a shorter chain.
    Spare,
}

/// The level after `levels`, with a row for every end from `floor` up.
pub(super) fn next_level<W: Weight>(
    levels: &[Shelved<'_, W>],
    floor: u64,
    crew: Crew<'_>,
) -> Result<Level<W>, Stop> {
    let shorter = levels[levels.len() - 1].0;
    let sources: Vec<u32> = (0..shorter.len() as u32).collect();
    let partners =
        |row: Row<'_, W>| row.elements().partition_point(|&b| row.end() + b.into() >= floor);
    let together = crew.map(&sources, Numbered::new, |set, sources| {
        let rows = sources.iter().map(|&source| shorter.row(source));
        rows.map(|row| together(levels, row, partners(row), set)).collect::<Vec<_>>()
    })?;
    let mut last_steps = Vec::new();
    for (source, bits) in sources.into_iter().zip(together.iter().flatten()) {
        let row = shorter.row(source);
        let beside = bits.chunks(row.elements().len().div_ceil(64)).map(Kept::Beside).skip(1);
        let sums = row.elements().iter().map(|&b| row.end() + b.into());
        let steps =
            sums.zip([Kept::All].into_iter().chain(beside)).chain([(row.end(), Kept::Spare)]);
        last_steps.extend(steps.filter(|&(end, _)| end >= floor).map(|(end, kept)| LastStep {
            end,
            source,
            kept,
        }));
    }
    // The doubling comes first: it brings most of the row, and in order.
    last_steps.sort_unstable_by_key(|step| (step.end, step.source));
    let groups: Vec<_> = last_steps.chunk_by(|x, y| x.end == y.end).collect();
    let parts = crew.map(&groups, Numbered::new, |set, groups| {
        let mut part = Level::new();
        for group in groups {
            set.clear();
            set.extend(1, [W::low(group[0].end)].into_iter());
            group
                .iter()
                .for_each(|step| add_kept(levels, shorter.row(step.source), step.kept, set));
            part.push_row(set.descending());
        }
        part
    })?;
    Ok(Level::joined(parts))
}

/// What can come before `element` in a chain for `end` of the last of `levels`. The steps after it
/// can at most double it.
fn before<'a, W: Weight>(levels: &[Shelved<'a, W>], element: W, end: u64) -> &'a [W] {
    let shift = element.into().leading_zeros() - end.leading_zeros();
    let doublings = shift + u32::from(element.into() << shift < end);
    let row = levels
        .iter()
        .nth_back(doublings as usize)
        .and_then(|(level, shelf)| Some(level.row(shelf.ends.place_of(element)? as u32)));
    row.map_or(&[], Row::elements)
}

/// For each of the first `lines` elements of `row` but its end, a line of bits: the places of the
/// elements that can stand in one chain with it.
fn together<W: Weight>(
    levels: &[Shelved<'_, W>],
    row: Row<'_, W>,
    lines: usize,
    set: &mut Numbered<W>,
) -> Vec<u64> {
    if lines < 2 {
        return Vec::new();
    }
    let (elements, words) = (row.elements(), row.elements().len().div_ceil(64));
    let mut bits = vec![0; lines * words];
    set.clear();
    set.extend(elements.len(), elements.iter().copied());
    for (line, &larger) in elements[..lines].iter().enumerate().skip(1) {
        // The end stands with all, and its own line is not read. So strangers count as the end.
        bits[line * words] |= 1;
        for &smaller in before(levels, larger, row.end()) {
            let place = set.place_or_first(smaller);
            bits[line * words + place / 64] |= 1 << (place % 64);
            bits[if place < lines { place * words } else { 0 } + line / 64] |= 1 << (line % 64);
        }
    }
    bits
}

/// Adds to `set` what a last step keeps of its source `row`.
fn add_kept<W: Weight>(
    levels: &[Shelved<'_, W>],
    row: Row<'_, W>,
    kept: Kept<'_>,
    set: &mut Numbered<W>,
) {
    let (elements, m) = (row.elements(), row.end());
    if let Kept::Beside(bits) = kept {
        for (elements, &word) in elements.chunks(64).zip(bits) {
            let ones = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
            set.extend(
                64,
                ones.take_while(|&word| word != 0)
                    .map(|word| elements[word.trailing_zeros() as usize]),
            );
        }
        return;
    }
    set.extend(elements.len(), elements.iter().copied());
    if let Kept::Spare = kept {
        // An element that nothing uses: u + v, between half the end and the end.
        for &u in elements[1..].iter().take_while(|&&u| u.into() > m / 4) {
            let smaller = before(levels, u, m);
            let large = smaller.iter().take_while(|&&v| (u + v).into() > m / 2);
            let fitting = large.filter(|&&v| (u + v).into() < m && row.contains(v.into()));
            set.extend(smaller.len(), fitting.map(|&v| u + v));
        }
    }
}
