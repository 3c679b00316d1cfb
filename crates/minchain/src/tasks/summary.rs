//! What a table of lengths shows: c(r), d(r) and the distribution of small steps.

use minchain_core::{LengthTable, Limits, Ops};

/// The targets of a table that have one length r.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LengthClass {
    /// The length r.
    pub length: u8,
    /// The least of them.
    pub least: u64,
    /// Whether `least` is c(r), the least of all numbers of this length. That is only claimed when
    /// the table knows every number below it.
    pub least_of_all: bool,
    /// How many there are.
    pub count: u64,
    /// Whether `count` is d(r): the table knows every number that r steps can reach.
    pub complete: bool,
}

/// The targets of a table that share ⌊log2 n⌋ and the number of small steps, l(n) − ⌊log2 n⌋.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SmallStepClass {
    /// ⌊log2 n⌋.
    pub floor_log2: u8,
    /// The number of small steps.
    pub small_steps: u8,
    /// How many there are.
    pub count: u64,
    /// Whether the table knows every number with this ⌊log2 n⌋.
    pub complete: bool,
}

/// The statistics of a table's known lengths. A table of primes knows too few numbers for any c(r)
/// or d(r).
///
/// ```
/// use minchain::{Limits, Ops, Request, Summary};
///
/// let table = Request::new().table(1..=200, &Limits::default())?;
/// let summary = Summary::new([&table], Ops::Add);
/// let seven = summary.lengths[7];
/// assert_eq!((seven.least, seven.count, seven.complete), (29, 26, true));
/// assert!(!summary.lengths[8].complete); // 256 has 8 steps too.
/// # Ok::<(), minchain::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// One entry for each length that occurs, ascending.
    pub lengths: Vec<LengthClass>,
    /// Ascending; empty for chains with products, which can be shorter than ⌊log2 n⌋.
    pub small_steps: Vec<SmallStepClass>,
}

impl Summary {
    /// Summarizes `tables` of chains of the kind `ops`. Their ranges ascend and do not overlap.
    pub fn new<'a>(tables: impl IntoIterator<Item = &'a LengthTable>, ops: Ops) -> Self {
        Self::within(tables, ops, &Limits::default()).0
    }

    /// As [`Self::new`], and also gives the number of known lengths that it has summarized. That is
    /// not all of them if `limits` stop it first; what the summary claims then holds all the same.
    pub fn within<'a>(
        tables: impl IntoIterator<Item = &'a LengthTable>,
        ops: Ops,
        limits: &Limits,
    ) -> (Self, u64) {
        const BLOCK: usize = 1 << 16;
        static UNKNOWN_BLOCK: [u8; BLOCK] = [LengthTable::UNKNOWN; BLOCK];
        // By length and ⌊log2 n⌋: the least target, and how many there are.
        let mut cells = vec![[(u64::MAX, 0u64); 64]; 256];
        let mut known_up_to = 0;
        let blocks = tables.into_iter().flat_map(|table| {
            let blocks = table.lengths().chunks(BLOCK).enumerate();
            blocks.map(move |(index, block)| (table, index * BLOCK, block))
        });
        for (table, start, block) in blocks.take_while(|_| limits.check().is_ok()) {
            if block == UNKNOWN_BLOCK {
                continue;
            }
            let targets = (start..).map_while(|index| table.target_at(index)).zip(block);
            for (target, &length) in targets.filter(|&(_, &l)| l != LengthTable::UNKNOWN) {
                let Some(log) = target.checked_ilog2() else { continue };
                let (least, count) = &mut cells[usize::from(length)][log as usize];
                (*least, *count) = (target.min(*least), *count + 1);
                known_up_to += u64::from(target - 1 == known_up_to);
            }
        }
        let lengths = (0..=u8::MAX).zip(&cells).filter_map(|(length, row)| {
            let count = row.iter().map(|&(_, count)| count).sum();
            let least = row.iter().find(|&&(_, count)| count > 0)?.0;
            let complete = farthest(length, ops).is_some_and(|last| last <= known_up_to);
            Some(LengthClass { length, least, least_of_all: least <= known_up_to, count, complete })
        });
        let small_steps = if ops.acts_on_powers() { small_steps(&cells) } else { Vec::new() };
        let known = cells.iter().flatten().map(|&(_, count)| count).sum();
        (Self { lengths: lengths.collect(), small_steps }, known)
    }
}

/// The greatest number that `length` steps can reach, if it fits.
fn farthest(length: u8, ops: Ops) -> Option<u64> {
    let exponent = match ops.acts_on_powers() || length == 0 {
        true => length.into(),
        false => 1u32.checked_shl(u32::from(length) - 1)?,
    };
    1u64.checked_shl(exponent)
}

fn small_steps(cells: &[[(u64, u64); 64]]) -> Vec<SmallStepClass> {
    let classes = (0..64u8).flat_map(|floor_log2| {
        let counts = cells.iter().map(move |row| row[usize::from(floor_log2)].1);
        let complete = counts.clone().sum::<u64>() == 1 << floor_log2;
        (0..=u8::MAX).zip(counts.skip(floor_log2.into())).filter(|&(_, count)| count > 0).map(
            move |(small_steps, count)| SmallStepClass { floor_log2, small_steps, count, complete },
        )
    });
    classes.collect()
}
