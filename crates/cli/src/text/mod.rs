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
}

impl<W: Write> Text<W> {
    pub(crate) fn new(out: W, coloured: bool) -> Self {
        Self { out, coloured, started: false, star: false }
    }

    /// Says which chains competed for the results that follow.
    pub(crate) fn among(&mut self, star: bool) {
        self.star = star;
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
        let style = if solution.is_optimal() { PROVED } else { NOT_PROVED };
        self.styled(style, verdict::of(solution))?;
        steps::write(&mut self.out, solution.chain(), solution.exponents())
    }

    /// What `verify` says of a chain that it read from `source`, and of a `better` one if a search
    /// found that.
    pub(crate) fn valid_beside(
        &mut self,
        source: &str,
        solution: &Solution,
        better: Option<&Solution>,
    ) -> io::Result<()> {
        self.overview(&format!("{source}: a valid chain for "), solution.exponents(), solution)?;
        self.line(verdict::of_given(solution, better))
    }

    fn overview(
        &mut self,
        opening: &str,
        targets: &[BigUint],
        solution: &Solution,
    ) -> io::Result<()> {
        self.subject(opening, targets, solution)?;
        if let Some(modulus) = solution.modulus() {
            let (label, are) = match solution.targets() {
                [_] => ("Exponent", "is"),
                _ => ("Exponents", "are"),
            };
            let (exponents, targets) = (joined(solution.exponents()), joined(solution.targets()));
            self.line(format_args!(
                "{label}: {exponents}, which {are} {targets} modulo {modulus}"
            ))?;
        }
        if let given @ [_, ..] = solution.chain().given() {
            let given = given.iter().map(|it| format!("{} at depth {}", it.value, it.depth));
            self.line(format_args!("Given: {}", joined(given)))?;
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
        let in_full = joined(targets);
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

fn joined(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// "5 steps (3 squarings and 2 multiplications), depth 5".
fn size(solution: &Solution) -> String {
    let chain = solution.chain();
    let with = |op: Op| chain.steps().iter().filter(|step| step.op == op).count();
    let (doublings, additions) = (chain.squarings(), with(Op::Add) - chain.squarings());
    let ops = solution.ops();
    let mut kinds: Vec<_> = ops.steps().iter().map(|&op| (with(op), op.noun())).collect();
    if ops == Ops::Add {
        kinds = vec![(doublings, "squaring"), (additions, "multiplication")];
    } else if ops.acts_on_powers() {
        kinds.splice(..1, [(doublings, "doubling"), (additions, Op::Add.noun())]);
    }
    let kinds = words::list(kinds.into_iter().map(|(count, kind)| counted(count, kind)), "and");
    let cost = match solution.costs() == Costs::default() {
        true => String::new(),
        false => format!("cost {}, ", solution.cost()),
    };
    let mul_depth = match solution.costs().has_free_squarings() {
        true => format!(", multiplicative depth {}", chain.mul_depth()),
        false => String::new(),
    };
    let steps = counted(chain.length(), "step");
    format!("{cost}{steps} ({kinds}), depth {}{mul_depth}", chain.depth())
}

/// One comment line of `name=value` pairs.
pub(crate) fn stats(out: &mut impl Write, seconds: f64, stats: &Stats) -> io::Result<()> {
    write!(out, "# stats: seconds={seconds:.6}")?;
    stats.iter().try_for_each(|(name, count)| write!(out, " {name}={count}"))?;
    writeln!(out)
}
