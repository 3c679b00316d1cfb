//! Writes a table's rows in pieces, so that the time limit and Ctrl-C hold while it is written.

use std::ops::RangeInclusive;

use anyhow::Result;
use minchain::{LengthTable, Limits, Stop};

use crate::printer::Printer;

/// The targets in a piece. It is written in a few milliseconds.
const PIECE: usize = 1 << 16;
static UNKNOWN_PIECE: [u8; PIECE] = [LengthTable::UNKNOWN; PIECE];
/// A table that is written as one record loses a longer end than this, if none of it is proved.
const MAX_UNKNOWN_END: usize = 1 << 24;

/// Writes what `limits` leave time for, and tells why any rows are missing. `count` targets were
/// asked for, and a table that was stopped may end before the last.
pub(super) fn print(
    printer: &mut Printer,
    table: &LengthTable,
    count: u64,
    limits: &Limits,
) -> Result<Stop> {
    if !printer.has_rows() {
        printer.table(without_long_unknown_end(table).as_ref().unwrap_or(table))?;
        return Ok(table.stop());
    }
    let mut rows = Rows { printer, table, stop: table.stop(), written: 0, has_gap: false };
    let mut is_cut = false;
    for (index, lengths) in table.lengths().chunks(PIECE).enumerate() {
        if let (Err(stop), 1..) = (limits.check(), index) {
            (rows.stop, is_cut) = (stop, true);
            rows.mark_gap(index * PIECE)?;
            break;
        }
        rows.piece(index * PIECE, lengths)?;
    }
    if table.lengths().is_empty() {
        // A range without a prime still has its header.
        rows.printer.table(table)?;
    }
    let missing = count - rows.written;
    if let Some(text) = rows.printer.text() {
        text.incomplete(rows.stop, missing, !is_cut)?;
    }
    Ok(rows.stop)
}

struct Rows<'a> {
    printer: &'a mut Printer,
    table: &'a LengthTable,
    stop: Stop,
    written: u64,
    /// Whether a missing row has been marked. The later ones are just left out.
    has_gap: bool,
}

impl Rows<'_> {
    /// Writes `lengths`, which stand in the table from the index `start` on.
    fn piece(&mut self, start: usize, lengths: &[u8]) -> Result<()> {
        if is_unknown(lengths) {
            return self.mark_gap(start);
        }
        let mut index = start;
        for run in lengths.split(|&length| length == LengthTable::UNKNOWN) {
            if !run.is_empty() {
                self.printer.table(&part(self.table, index..=index + run.len() - 1))?;
                self.written += run.len() as u64;
            }
            index += run.len();
            if index < start + lengths.len() {
                self.mark_gap(index)?;
            }
            index += 1;
        }
        Ok(())
    }

    fn mark_gap(&mut self, index: usize) -> Result<()> {
        if std::mem::replace(&mut self.has_gap, true) {
            return Ok(());
        }
        self.printer.table(&unknown(target_at(self.table, index), self.stop))
    }
}

fn target_at(table: &LengthTable, index: usize) -> u64 {
    table.target_at(index).expect("the index is that of a length")
}

fn part(table: &LengthTable, indices: RangeInclusive<usize>) -> LengthTable {
    table.slice(target_at(table, *indices.start())..=target_at(table, *indices.end()))
}

/// A table that lacks its one length.
pub(super) fn unknown(target: u64, stop: Stop) -> LengthTable {
    LengthTable::new(target, vec![LengthTable::UNKNOWN], stop)
}

fn is_unknown(piece: &[u8]) -> bool {
    piece == &UNKNOWN_PIECE[..piece.len()]
}

/// `table`, fit to be drawn in time.
pub(super) fn trimmed(table: LengthTable) -> LengthTable {
    without_long_unknown_end(&table).unwrap_or(table)
}

fn without_long_unknown_end(table: &LengthTable) -> Option<LengthTable> {
    let lengths = table.lengths();
    let end: usize = lengths.rchunks(PIECE).take_while(|it| is_unknown(it)).map(<[u8]>::len).sum();
    // One unknown length stays, to show that the table is incomplete.
    (end > MAX_UNKNOWN_END).then(|| table.slice(0..=target_at(table, lengths.len() - end)))
}
