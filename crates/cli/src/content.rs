//! Which formats can hold what a command prints.

use anyhow::{Result, bail};
use minchain::Ops;
use minchain_formats::Format::{Bfile, Cbor, Csv, Dac, Dot, Ecm, Json, Svg};

use crate::args::{Command, Format};
use crate::words;

/// What a command is about to print, which decides the formats that can hold it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// Chains of one kind. They are `one_a_target` if a b-file can list their lengths.
    Chains { ops: Ops, several: bool, one_a_target: bool },
    /// The rows of one frontier, or of `several`.
    Frontier { ops: Ops, several: bool },
    /// A number for each target.
    Numbers,
    /// The lengths of ranges, which can also be drawn. A table of the primes' Lucas chains `has_codes`.
    Table { has_codes: bool },
    /// Anything else.
    Records,
}

impl Content {
    /// The kind of chain, if it has any.
    pub(crate) fn ops(self) -> Option<Ops> {
        match self {
            Self::Chains { ops, .. } | Self::Frontier { ops, .. } => Some(ops),
            _ => None,
        }
    }

    fn fits(self, format: Format) -> bool {
        match (format, self) {
            (Format::Text | Format::Written(Json | Csv | Cbor), _) => true,
            (Format::Written(Ecm), content) => content == Self::Table { has_codes: true },
            (Format::Written(Dac), Self::Chains { ops, one_a_target, .. }) => {
                one_a_target && ops.takes_difference()
            }
            (Format::Written(Bfile), Self::Chains { one_a_target, .. }) => one_a_target,
            (Format::Written(format), Self::Chains { several, .. }) => {
                !several || format.holds_several()
            }
            (Format::Written(format), Self::Frontier { several, .. }) => {
                format == Dot || format == Svg && !several
            }
            (Format::Written(format), Self::Numbers) => format == Bfile,
            (Format::Written(format), Self::Table { .. }) => matches!(format, Bfile | Svg),
            (_, Self::Records) => false,
        }
    }

    pub(crate) fn check(self, format: Format, command: Command) -> Result<()> {
        if let (Format::Written(format), Some(ops)) = (format, self.ops()) {
            format.check_ops(ops)?;
        }
        let reason = match self {
            _ if self.fits(format) => return Ok(()),
            _ if format == Format::Written(Ecm) => "it is for `table 1..B1 --ops lucas --primes`",
            _ if format == Format::Written(Dac) => {
                "it is for `find --ops lucas --continued-fraction`"
            }
            _ if format == Format::Written(Bfile) => "it holds one number for each target",
            _ if format == Format::Written(Svg) => "it draws one chain, one frontier or a table",
            Self::Chains { .. } | Self::Frontier { .. } => {
                "it holds one chain, and this would print several"
            }
            _ => "it holds a chain, and this prints none",
        };
        let others = Format::all().into_iter().filter(|&other| self.fits(other));
        let others = words::list(others, "or");
        bail!("--format {format} does not apply to this `{command}`: {reason}; use {others}")
    }
}
