//! Sends each result to the text layouts or to a [`Writer`], as `--format` asks.

use std::borrow::Cow;
use std::io::{self, Read, Write};

use anyhow::{Context, Result, bail};
use minchain::{Count, LengthTable, Scope, Solution, Stats};
use minchain_formats::Format::{Bfile, Csv, Json, Svg};
use minchain_formats::{Template, Writer};
use serde::Serialize;

use crate::args::{Command, Format, MaxDepth, Options};
use crate::content::Content;
use crate::output::Output;
use crate::text::{self, Text};
use crate::{code, input, interrupt};

/// More than any template needs, so that a wrong file is refused rather than read to its end.
const MAX_TEMPLATE_BYTES: u64 = 1 << 24;

pub(crate) struct Printer {
    sink: Sink,
    /// Whether `--stats` was given.
    stats: bool,
    terminal: bool,
    /// The limit that the chains were held to, which a verdict in words must name.
    max_depth: Option<MaxDepth>,
    star: bool,
}

enum Sink {
    Text(Text<Output>),
    /// The format is missing for a template.
    Written(Box<Writer<Output>>, Option<minchain_formats::Format>),
}

impl Printer {
    /// Refuses a format that cannot hold `content`, and opens the output.
    pub(crate) fn new(command: Command, options: &Options, content: Content) -> Result<Self> {
        let format = options.format.unwrap_or(Format::Text);
        content.check(format, command)?;
        code::check_flags(options, format, content)?;
        let out = Output::open(options.output.as_deref())?;
        let terminal = out.is_terminal();
        let named = |mut writer: Writer<Output>| -> Result<_> {
            if let Some(name) = &options.name {
                writer = writer.function_name(name).context("--name")?;
            }
            if options.code.first_given().is_some() {
                writer = writer.code_names(options.code.names())?;
            }
            Ok(Box::new(writer))
        };
        let sink = match (format, &options.template) {
            (_, Some(path)) => {
                let (name, file) = input::open(path)?;
                let source = io::read_to_string(file.take(MAX_TEMPLATE_BYTES + 1))
                    .with_context(|| format!("cannot read {name}"))?;
                if source.len() as u64 > MAX_TEMPLATE_BYTES {
                    bail!("{name} passes the limit of {MAX_TEMPLATE_BYTES} bytes for a template");
                }
                Sink::Written(
                    named(Writer::with_template(out, Template::new(&name, &source)?))?,
                    None,
                )
            }
            (Format::Text, _) => {
                let coloured = out.is_coloured();
                Sink::Text(Text::new(out, coloured))
            }
            (Format::Written(format), _) if terminal && format.is_binary() => {
                let name = format.to_string().to_uppercase();
                bail!("{name} is binary, and would garble the terminal; pass --output FILE")
            }
            (Format::Written(format), _) => {
                Sink::Written(named(Writer::new(out, format))?, Some(format))
            }
        };
        Ok(Self {
            sink,
            stats: options.stats,
            terminal,
            max_depth: options.max_depth,
            star: options.star,
        })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.terminal
    }

    /// The text layouts, if the format is text.
    pub(crate) fn text(&mut self) -> Option<&mut Text<Output>> {
        match &mut self.sink {
            Sink::Text(text) => Some(text),
            Sink::Written(..) => None,
        }
    }

    /// Prints a chain, with `targets` in place of `target` if it is a `sequence`.
    pub(crate) fn solution(
        &mut self,
        solution: &Solution,
        sequence: bool,
        seconds: f64,
    ) -> Result<()> {
        let _writing = interrupt::Writing::begin();
        let inline = self.stats.then_some(seconds);
        let scoped = self.scoped(solution)?;
        let solution = &*scoped;
        match &mut self.sink {
            Sink::Text(text) => text.solution(solution)?,
            Sink::Written(writer, format) if sequence => {
                code::warn_of_lost_targets(*format, solution);
                writer.sequence(solution, inline)?;
            }
            Sink::Written(writer, _) => writer.solution(solution, inline)?,
        }
        self.stats_unless_inline(seconds, solution.stats())
    }

    /// `solution` with all that limited its search, as far as the format has words for it.
    fn scoped<'a>(&self, solution: &'a Solution) -> Result<Cow<'a, Solution>> {
        let mut scoped = Cow::Borrowed(solution);
        if self.star && solution.scope() == Scope::All {
            scoped = Cow::Owned(scoped.into_owned().with_scope(Scope::Star));
        }
        let has_words = matches!(self.sink, Sink::Text(_) | Sink::Written(_, Some(Svg)));
        if let Some(limit) = self.max_depth.filter(|_| has_words && solution.max_depth().is_none())
        {
            let limit = match limit {
                MaxDepth::Steps(depth) => depth,
                MaxDepth::Least => solution.costs().depth(solution.chain()),
            };
            scoped = Cow::Owned(scoped.into_owned().with_max_depth(limit)?);
        }
        Ok(scoped)
    }

    /// Prints the rows of a frontier, as one picture or else each as a chain.
    pub(crate) fn frontier(
        &mut self,
        rows: &[Solution],
        sequence: bool,
        seconds: f64,
    ) -> Result<()> {
        let _writing = interrupt::Writing::begin();
        let Sink::Written(writer, Some(Svg)) = &mut self.sink else {
            return rows.iter().try_for_each(|row| self.solution(row, sequence, seconds));
        };
        writer.frontier(rows, None)?;
        self.stats_line(seconds, &Stats::default())
    }

    pub(crate) fn count(&mut self, count: &Count, seconds: f64) -> Result<()> {
        match &mut self.sink {
            Sink::Text(text) => text.count(count)?,
            Sink::Written(writer, _) => writer.count(count, self.stats.then_some(seconds))?,
        }
        self.stats_unless_inline(seconds, &count.stats)
    }

    /// Whether a remark on a result has no place but a [comment](Self::comment).
    pub(crate) fn is_bfile(&self) -> bool {
        matches!(self.sink, Sink::Written(_, Some(Bfile)))
    }

    /// Writes a `#` line in a b-file.
    pub(crate) fn comment(&mut self, remark: &str) -> Result<()> {
        match &mut self.sink {
            Sink::Written(writer, _) => Ok(writer.comment(remark)?),
            Sink::Text(text) => Ok(text.line(format_args!("# {remark}"))?),
        }
    }

    /// Whether all the tables go into one picture, and so must come together.
    pub(crate) fn draws(&self) -> bool {
        matches!(self.sink, Sink::Written(_, Some(Svg)))
    }

    pub(crate) fn tables(&mut self, tables: &[LengthTable]) -> Result<()> {
        match &mut self.sink {
            Sink::Text(text) => Ok(tables.iter().try_for_each(|table| text.table(table))?),
            Sink::Written(writer, _) => Ok(writer.tables(tables)?),
        }
    }

    /// Whether a table is written row by row, and so may come in pieces.
    pub(crate) fn has_rows(&self) -> bool {
        matches!(self.sink, Sink::Text(_) | Sink::Written(_, Some(Json | Csv | Bfile)))
    }

    pub(crate) fn table(&mut self, table: &LengthTable) -> Result<()> {
        self.tables(std::slice::from_ref(table))
    }

    /// Prints `record` in a data format, or else has `as_text` print it.
    pub(crate) fn record(
        &mut self,
        record: &impl Serialize,
        as_text: impl FnOnce(&mut Text<Output>) -> io::Result<()>,
    ) -> Result<()> {
        match &mut self.sink {
            Sink::Text(text) => Ok(as_text(text)?),
            Sink::Written(writer, _) => Ok(writer.record(record)?),
        }
    }

    /// For `--stats`, ends output whose records have no place for the time that it took.
    pub(crate) fn closing_stats(&mut self, seconds: f64) -> Result<()> {
        match &mut self.sink {
            Sink::Written(writer, Some(Json)) if self.stats => {
                Ok(writer.record(&serde_json::json!({ "stats": { "seconds": seconds } }))?)
            }
            _ => self.stats_line(seconds, &Stats::default()),
        }
    }

    /// For `--stats`, prints them unless the format's records have a place for them.
    pub(crate) fn stats_unless_inline(&mut self, seconds: f64, stats: &Stats) -> Result<()> {
        match self.sink {
            Sink::Written(_, Some(format)) if format.is_data() => Ok(()),
            _ => self.stats_line(seconds, stats),
        }
    }

    fn stats_line(&mut self, seconds: f64, stats: &Stats) -> Result<()> {
        Ok(match &mut self.sink {
            _ if !self.stats => Ok(()),
            Sink::Text(text) => text::stats(text.out(), seconds, stats),
            Sink::Written(..) => text::stats(&mut io::stderr().lock(), seconds, stats),
        }?)
    }

    /// Writes GMP-ECM's file, which only a [`Writer`] can hold.
    pub(crate) fn ecm_codes(&mut self, codes: &[u64]) -> Result<()> {
        match &mut self.sink {
            Sink::Text(_) => bail!("GMP-ECM's codes are binary"),
            Sink::Written(writer, _) => Ok(writer.ecm_codes(codes)?),
        }
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        match &mut self.sink {
            Sink::Text(text) => Ok(text.out().flush()?),
            Sink::Written(writer, _) => Ok(writer.flush()?),
        }
    }

    pub(crate) fn into_output(self) -> Result<Output> {
        match self.sink {
            Sink::Text(text) => Ok(text.into_inner()),
            Sink::Written(writer, _) => Ok(writer.finish()?),
        }
    }
}
