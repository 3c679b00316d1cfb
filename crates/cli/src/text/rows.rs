//! Text in columns. Remarks start with `#`, so that a table can be read back as a list.

use std::io::{self, Write};

use minchain::{Count, LengthTable, Stop};

use super::{HEADLINE, NOT_PROVED, Text, verdict};
use crate::words::counted;

impl<W: Write> Text<W> {
    fn header(&mut self, line: &str) -> io::Result<()> {
        if std::mem::replace(&mut self.started, true) {
            Ok(())
        } else {
            self.styled(HEADLINE, line)
        }
    }

    pub(crate) fn count(&mut self, count: &Count) -> io::Result<()> {
        if self.star && !self.started {
            self.line("# Star chains only: the length is that of the shortest among them.")?;
        }
        self.header("    target  length       count")?;
        match count {
            Count { stop: Stop::Proved, target, length, chains, .. } => {
                self.line(format_args!("{target:>10}  {length:>6}  {chains:>10}"))
            }
            _ => self.styled(NOT_PROVED, format!("# {}", self.tally(count))),
        }
    }

    /// The line that ends the list of a target's chains.
    pub(crate) fn total(&mut self, count: &Count) -> io::Result<()> {
        let style = if count.stop == Stop::Proved { HEADLINE } else { NOT_PROVED };
        self.styled(style, format!("# {}", self.tally(count)))
    }

    fn tally(&self, &Count { target, length, chains, stop, .. }: &Count) -> String {
        let kind = if self.star { "shortest star chain" } else { "shortest chain" };
        let (steps, why) = (counted(length, "step"), verdict::why(stop));
        match stop {
            Stop::Proved => format!("{target} has {} of {steps}", counted(chains, kind)),
            Stop::Effort => {
                let chains = counted(chains, "chain");
                format!("{target}: found {chains} of {steps}; not proved shortest, nor to be all")
            }
            _ if chains == 0 => {
                format!("{target}: incomplete{why}; a {kind} has at least {steps}")
            }
            _ => format!(
                "{target}: incomplete{why}; at least {} of {steps}",
                counted(chains, "chain")
            ),
        }
    }

    /// The proved lengths. [`Self::incomplete`] speaks for the others.
    pub(crate) fn table(&mut self, table: &LengthTable) -> io::Result<()> {
        self.header("    target  length")?;
        let mut proved = table.iter().filter_map(|(target, length)| Some((target, length?)));
        proved.try_for_each(|(target, length)| self.line(format_args!("{target:>10}  {length:>6}")))
    }

    /// Says that a table lacks some lengths, if it does. Unless they all `are_unproved`, there was
    /// no time to write some.
    pub(crate) fn incomplete(
        &mut self,
        stop: Stop,
        missing: u64,
        are_unproved: bool,
    ) -> io::Result<()> {
        if missing == 0 {
            return Ok(());
        }
        let missing = counted(missing, if are_unproved { "unproved length" } else { "length" });
        self.styled(NOT_PROVED, format!("# incomplete{}; {missing} left out", verdict::why(stop)))
    }
}
