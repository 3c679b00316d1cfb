//! The commands that describe the program: `presets`, `completions` and `man`.

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::ValueEnum;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::args::{self, Invocation};
use crate::content::Content;
use crate::exit::Exit;
use crate::output::Output;
use crate::session::Session;

pub(super) fn presets(invocation: &Invocation) -> Result<Exit> {
    let mut session = Session::start(invocation, Content::Records)?;
    let presets = minchain_formats::presets();
    let width = presets.iter().map(|preset| preset.name().len()).max().unwrap_or(0);
    if let Some(text) = session.printer.text() {
        text.headline(format_args!("{:width$}  bits  exponent", "name"))?;
    }
    for preset in presets {
        let (name, bits) = (preset.name(), preset.exponent().bits());
        let (formula, description) = (preset.formula(), preset.description());
        session.printer.record(preset, |text| {
            text.line(format_args!("{name:width$}  {bits:>4}  {formula}: {description}"))
        })?;
    }
    session.finish()
}

pub(super) fn completions(invocation: &Invocation) -> Result<Exit> {
    let name = invocation.operands.first().and_then(|name| name.to_str());
    let shell = name.and_then(|name| Shell::from_str(name, true).ok()).context("unknown shell")?;
    // clap_complete panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::documented(), "minchain", &mut script);
    write(invocation, &script)
}

pub(super) fn man(invocation: &Invocation) -> Result<Exit> {
    write(invocation, &manual_page()?)
}

/// One page for the whole program, with a section for each command.
fn manual_page() -> io::Result<Vec<u8>> {
    let program = args::documented();
    let mut page = Vec::new();
    let man = Man::new(program.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    verbatim(&mut page, &program)?;
    for command in program.get_subcommands() {
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        let title = format!("MINCHAIN {}", command.get_name().to_uppercase());
        Roff::new().control("SH", [&*title]).text([roman(about + ".")]).to_writer(&mut page)?;
        let mut flags = Vec::new();
        Man::new(command.clone()).render_options_section(&mut flags)?;
        page.write_all(String::from_utf8_lossy(&flags).replace("\n.SH ", "\n.SS ").as_bytes())?;
        verbatim(&mut page, command)?;
    }
    Ok(page)
}

/// The examples that end a command's help, with their lines kept as they are.
fn verbatim(page: &mut Vec<u8>, command: &clap::Command) -> io::Result<()> {
    let mut roff = Roff::new();
    roff.control("PP", []).control("nf", []);
    for line in command.get_after_help().map(ToString::to_string).unwrap_or_default().lines() {
        roff.text([roman(line)]);
    }
    roff.control("fi", []).to_writer(page)
}

fn write(invocation: &Invocation, bytes: &[u8]) -> Result<Exit> {
    let mut out = Output::open(invocation.options.output.as_deref())?;
    out.write_all(bytes)?;
    out.commit().map(|()| Exit::Answered)
}
