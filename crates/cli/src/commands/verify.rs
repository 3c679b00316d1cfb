//! `minchain verify`.

use std::io::{Cursor, Read};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use minchain::{Ops, Request};
use minchain_formats::{StoredChain, read_chains};

use crate::args::Invocation;
use crate::content::Content;
use crate::exit::{AnswerIsNo, Exit};
use crate::input;
use crate::session::Session;

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let options = &invocation.options;
    let mut files = Vec::new();
    for source in sources(invocation)? {
        let (name, reader) = source?;
        let chains = read_chains(&name, reader, options.ops)?;
        for depth in chains.iter().map(|stored| stored.chain().depth()) {
            if let Some(limit) = options.max_depth.filter(|&limit| depth > limit) {
                bail!(AnswerIsNo(format!(
                    "{name}: the chain has depth {depth}, more than {limit}"
                )));
            }
        }
        files.push((name, chains));
    }

    let chains = || files.iter().flat_map(|(_, chains)| chains);
    let ops = chains().map(StoredChain::ops).find(|&ops| ops != Ops::Add).unwrap_or_default();
    let one_a_target = !chains().any(StoredChain::is_sequence);
    let content = Content::Chains { ops, several: chains().count() > 1, one_a_target };
    let mut session = Session::start(invocation, content)?;
    for (name, stored) in
        files.into_iter().flat_map(|(name, chains)| std::iter::repeat(name).zip(chains))
    {
        let (targets, is_sequence) = (stored.targets().to_vec(), stored.is_sequence());
        let request = request.clone().ops(stored.ops());
        let solution = request.assess(stored.into_chain(), targets, &session.limits)?;
        match session.printer.text() {
            Some(text) => text.valid(&name, &solution)?,
            None => session.printer.solution(&solution, is_sequence, 0.0)?,
        }
        if session.gives_up() {
            break;
        }
    }
    session.finish()
}

type Source = Result<(String, Box<dyn Read>)>;

/// The files to check, each opened in its turn; or the chain that the operands spell out.
fn sources(invocation: &Invocation) -> Result<Box<dyn Iterator<Item = Source> + '_>> {
    let Invocation { operands, options, .. } = invocation;
    let paths = operands.iter().map(Path::new).chain(options.input.as_deref());
    ensure!(paths.clone().next().is_some(), "`verify` needs a file, or `-` for standard input");
    let words: Vec<_> = operands.iter().map(|operand| operand.to_string_lossy()).collect();
    let line = words.join(" ");
    let is_values =
        line.starts_with('1') && line.chars().all(|c| c.is_ascii_digit() || ", ".contains(c));
    if is_values && options.input.is_none() && !paths.clone().all(Path::exists) {
        let reader: Box<dyn Read> = Box::new(Cursor::new(line));
        return Ok(Box::new([Ok(("the command line".into(), reader))].into_iter()));
    }
    Ok(Box::new(paths.map(input::open)))
}
