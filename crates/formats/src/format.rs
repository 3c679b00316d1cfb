//! The output formats, and what each can hold.

use std::fmt;

use minchain_core::Ops;

use crate::WriteError;

/// A form in which a [`Writer`](crate::Writer) writes results. It displays as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// JSON Lines: one object a line.
    Json,
    /// Comma-separated values, under a header.
    Csv,
    /// A sequence of CBOR maps, each with a format version.
    Cbor,
    /// The OEIS form: `n value` on each line.
    Bfile,
    /// A script for Michael McLoughlin's `addchain`.
    Acc,
    /// A Graphviz graph.
    Dot,
    /// A Rust function.
    Rust,
    /// A C function.
    C,
    /// A Go function.
    Go,
    /// A Python module.
    Python,
    /// A picture of a chain, a frontier or a table.
    Svg,
    /// GMP-ECM's file `Lchain_codes.dat`, from [`Writer::ecm_codes`](crate::Writer::ecm_codes).
    Ecm,
    /// The C arrays of the CTIDH library, for continued-fraction chains. They are written by
    /// [`Writer::finish`](crate::Writer::finish).
    Dac,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = {
        use Format::*;
        &[Json, Csv, Cbor, Bfile, Acc, Dot, Rust, C, Go, Python, Svg, Ecm, Dac]
    };

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Cbor => "cbor",
            Self::Bfile => "bfile",
            Self::Acc => "acc",
            Self::Dot => "dot",
            Self::Rust => "rust",
            Self::C => "c",
            Self::Go => "go",
            Self::Python => "python",
            Self::Svg => "svg",
            Self::Ecm => "ecm",
            Self::Dac => "dac",
        }
    }

    /// Whether it holds any record, statistics included.
    pub fn is_data(self) -> bool {
        matches!(self, Self::Json | Self::Csv | Self::Cbor)
    }

    /// Whether one file holds more than one result.
    pub fn holds_several(self) -> bool {
        self.is_data() || matches!(self, Self::Bfile | Self::Dot | Self::Dac)
    }

    /// Whether it is bytes, and not text.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Cbor | Self::Ecm)
    }

    /// Checks that it can hold any chain of this kind, so that no search is run in vain.
    pub fn check_ops(self, ops: Ops) -> Result<(), WriteError> {
        let reason = match self {
            Self::Ecm | Self::Dac if !ops.takes_difference() => "it is for --ops lucas",
            _ if ops.acts_on_powers() => return Ok(()),
            Self::Acc => "a script has no product",
            Self::Rust | Self::C | Self::Go | Self::Python => {
                "a product of two exponents is not one operation on powers of x"
            }
            _ => return Ok(()),
        };
        Err(WriteError::UnsupportedOps { format: self, ops, reason })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
