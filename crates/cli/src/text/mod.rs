//! The text format: results laid out for people.
//!
//! `minchain-formats` reads saved results back by their headlines and labels.

mod rows;
mod steps;
mod verdict;

use std::fmt::Display;
use std::io::{self, Write};

use clap::builder::styling::{AnsiColor, Style};
use minchain::{BigUint, Costs, Op, Ops, Solution, Stats};

use crate::args::MaxDepth;
use crate::words::{self, counted};

const HEADLINE: Style = Style::new().bold();
const PROVED: Style = AnsiColor::Green.on_default();
const NOT_PROVED: Style = AnsiColor::Yellow.on_default();

/// Targets that take more room than this get a line of their own.
const HEADLINE_TARGETS: usize = 40;

pub(crate) struct Text<W> {
    out: W,
    coloured: bool,
    /// Whether a block or a header has been written.
    started: bool,
    /// Whether only star chains competed, which weakens what a proof says.
    star: bool,
    /// The depth limit that the chains were held to, likewise.
    max_depth: Option<MaxDepth>,
}

impl<W: Write> Text<W> {
    pub(crate) fn new(out: W, coloured: bool) -> Self {
        Self { out, coloured, started: false, star: false, max_depth: None }
    }

    /// Says which chains competed for the results that follow.
    pub(crate) fn among(&mut self, star: bool, max_depth: Option<MaxDepth>) {
        (self.star, self.max_depth) = (star, max_depth);
    }

    pub(crate) fn out(&mut self) -> &mut W {
        &mut self.out
    }

    pub(crate) fn into_inner(self) -> W {
        self.out
    }

    /// Starts a block, set off from the one before it.
    pub(crate) fn headline(&mut self, line: impl Display) -> io::Result<()> {
        if std::mem::replace(&mut self.started, true) {
            writeln!(self.out)?;
        }
        self.styled(HEADLINE, line)
    }

    pub(crate) fn line(&mut self, line: impl Display) -> io::Result<()> {
        writeln!(self.out, "{line}")
    }

    fn styled(&mut self, style: Style, line: impl Display) -> io::Result<()> {
        let style = if self.coloured { style } else { Style::new() };
        writeln!(self.out, "{style}{line}{style:#}")
    }

    /// The chain's size, whether it is proved, and its steps.
    pub(crate) fn solution(&mut self, solution: &Solution) -> io::Result<()> {
        self.overview("", solution.targets(), solution)?;
        let max_depth = solution.max_depth().or(self.max_depth.map(|limit| match limit {
            MaxDepth::Steps(depth) => depth,
            MaxDepth::Least => solution.chain().depth(),
        }));
        let style = if solution.is_optimal() { PROVED } else { NOT_PROVED };
        self.styled(style, verdict::of(solution, self.star, max_depth))?;
        steps::write(&mut self.out, solution.chain(), solution.exponents())
    }

    /// What `verify` says of a chain that it read from `source`.
    pub(crate) fn valid(&mut self, source: &str, solution: &Solution) -> io::Result<()> {
        self.overview(&format!("{source}: a valid chain for "), solution.exponents(), solution)?;
        self.line(verdict::of_given(solution))
    }

    fn overview(
        &mut self,
        opening: &str,
        targets: &[BigUint],
        solution: &Solution,
    ) -> io::Result<()> {
        self.subject(opening, targets, solution)?;
        if let (Some(modulus), [target]) = (solution.modulus(), solution.targets()) {
            let exponent = solution.chain().target();
            self.line(format_args!("Exponent: {exponent}, which is {target} modulo {modulus}"))?;
        }
        solution.max_temporaries().map_or(Ok(()), |limit| {
            self.line(format_args!("Temporaries: {}, of at most {limit}", solution.temporaries()))
        })
    }

    fn subject(
        &mut self,
        opening: &str,
        targets: &[BigUint],
        solution: &Solution,
    ) -> io::Result<()> {
        let in_full = targets.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        if in_full.len() <= HEADLINE_TARGETS {
            return self.headline(format_args!("{opening}{in_full}: {}", size(solution)));
        }
        let (subject, label) = match targets {
            [target] => (format!("{}-bit target", target.bits()), "Target"),
            _ => (counted(targets.len(), "target"), "Targets"),
        };
        let article = if opening.is_empty() { "" } else { "the " };
        self.headline(format_args!("{opening}{article}{subject}: {}", size(solution)))?;
        self.line(format_args!("{label}: {in_full}"))
    }
}

/// "5 steps (3 squarings and 2 multiplications), depth 5".
fn size(solution: &Solution) -> String {
    let chain = solution.chain();
    let with = |op: Op| chain.steps().iter().filter(|step| step.op == op).count();
    let (doublings, additions) = (chain.squarings(), with(Op::Add) - chain.squarings());
    let kinds = match solution.ops() {
        Ops::Add => vec![(doublings, "squaring"), (additions, "multiplication")],
        Ops::AddSub => {
            vec![(doublings, "doubling"), (additions, "addition"), (with(Op::Sub), "subtraction")]
        }
        _ => vec![(with(Op::Add), "addition"), (with(Op::Mul), "product")],
    };
    let kinds = words::list(kinds.into_iter().map(|(count, kind)| counted(count, kind)), "and");
    let cost = match solution.costs() == Costs::default() {
        true => String::new(),
        false => format!("cost {}, ", solution.cost()),
    };
    format!("{cost}{} ({kinds}), depth {}", counted(chain.length(), "step"), chain.depth())
}

/// One comment line of `name=value` pairs.
pub(crate) fn stats(out: &mut impl Write, seconds: f64, stats: &Stats) -> io::Result<()> {
    write!(out, "# stats: seconds={seconds:.6}")?;
    stats.iter().try_for_each(|(name, count)| write!(out, " {name}={count}"))?;
    writeln!(out)
}
