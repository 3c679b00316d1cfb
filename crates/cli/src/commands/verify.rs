//! `minchain verify`.

use std::io::{Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use minchain::{Ops, Request};
use minchain_formats::{DeadStep, StoredChain, parse_target, read_chains_given};

use crate::args::{Invocation, MaxDepth, Options};
use crate::content::Content;
use crate::exit::{AnswerIsNo, Exit};
use crate::session::Session;
use crate::{input, words};

/// The most places of dead steps that are named.
const LISTED: usize = 20;

pub(super) fn run(invocation: &Invocation, request: &Request) -> Result<Exit> {
    let options = &invocation.options;
    let targets = options.verify.targets.iter().map(|text| parse_target(text));
    let targets: Vec<_> = targets.collect::<Result<_, _>>().context("--target")?;
    let mut files = Vec::new();
    for source in sources(invocation)? {
        let (name, reader) = source?;
        let chains = read_chains_given(&name, reader, options.ops, &options.given)?.into_iter();
        let chains =
            chains.map(|stored| stored.for_targets(&name, &targets, options.modulo.as_ref()));
        let chains: Vec<_> = chains.collect::<Result<_, _>>()?;
        for stored in &chains {
            stored.warnings().for_each(|warning| tracing::warn!("{name}: {warning}"));
            let costs = request.prices()?;
            match options.max_depth {
                Some(MaxDepth::Steps(limit)) => {
                    stored.check_depth_under(&name, Some(limit), costs)?
                }
                Some(MaxDepth::Least) => stored.check_depth_under(&name, None, costs)?,
                None => {}
            }
            ensure!(
                options.max_temporaries.is_none() || stored.ops().acts_on_powers(),
                "--max-temporaries does not apply here: an add-mul chain has no code"
            );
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
        print(&mut session, request, options, &name, stored)?;
        if session.gives_up() {
            break;
        }
    }
    session.finish()
}

fn print(
    session: &mut Session,
    request: &Request,
    options: &Options,
    name: &str,
    stored: StoredChain,
) -> Result<()> {
    let (is_sequence, dead) = (stored.is_sequence(), describe(stored.dead_steps()));
    let request = request.clone().ops(stored.ops());
    let exponents = stored.targets().to_vec();
    let (request, targets) = match stored.congruences() {
        Some((targets, modulus)) => (request.modulo(modulus.clone()), targets.to_vec()),
        None => (request, exponents.clone()),
    };
    let mut solution = request.assess(stored.into_chain(), targets.clone(), &session.limits)?;
    if let Some(modulus) = solution.modulus().cloned() {
        // The chain may hold other congruent exponents than those that its file names.
        solution = solution.with_exponents(targets.clone(), exponents, modulus)?;
    }
    let mut solution = options.code.in_split_order(solution, targets)?;
    if let Some(limit) = options.max_temporaries {
        let within = solution.with_max_temporaries(limit);
        solution = within.map_err(|error| AnswerIsNo(format!("{name}: {error}")))?;
    }
    let better =
        session.printer.text().is_some().then(|| request.better_than(&solution, &session.limits));
    let better = better.transpose()?.flatten();
    let Some(text) = session.printer.text() else {
        dead.inspect(|dead| tracing::warn!("{name}: {dead}"));
        return session.printer.solution(&solution, is_sequence, 0.0);
    };
    text.valid_beside(name, &solution, better.as_ref())?;
    Ok(dead.map_or(Ok(()), |dead| text.line(format_args!("It has {dead}.")))?)
}

/// "2 dead steps, which no target needs: `b` on line 3 and `c` on line 4".
fn describe(dead: &[DeadStep]) -> Option<String> {
    let place = |dead: &DeadStep| match (&dead.name, dead.line) {
        (Some(name), Some(line)) => format!("`{name}` on line {line}"),
        (None, Some(line)) => format!("on line {line}"),
        (_, None) => format!("step {}", dead.step),
    };
    let mut places = dead.chunk_by(|a, b| a.line.is_some() && a.line == b.line);
    let mut listed: Vec<String> = places.by_ref().take(LISTED).map(|it| place(&it[0])).collect();
    listed.extend(places.next().map(|_| "more".into()));
    let (count, listed) = (words::counted(dead.len(), "dead step"), words::list(listed, "and"));
    (!dead.is_empty()).then(|| format!("{count}, which no target needs: {listed}"))
}

type Source = Result<(String, Box<dyn Read>)>;

/// The files to check, each opened in its turn; or the chain that the operands spell out.
fn sources(invocation: &Invocation) -> Result<Box<dyn Iterator<Item = Source> + '_>> {
    let Invocation { operands, options, .. } = invocation;
    let paths = operands.iter().map(Path::new).chain(options.input.as_deref());
    ensure!(paths.clone().next().is_some(), "`verify` needs a file, or `-` for standard input");
    let words: Vec<_> = operands.iter().map(|operand| operand.to_string_lossy()).collect();
    let line = words.join(" ");
    let may_open = |c: char| c == '1' || c.is_ascii_digit() && !options.given.is_empty();
    let is_values =
        line.starts_with(may_open) && line.chars().all(|c| c.is_ascii_digit() || ", ".contains(c));
    if is_values && options.input.is_none() && !paths.clone().all(Path::exists) {
        let reader: Box<dyn Read> = Box::new(Cursor::new(line));
        return Ok(Box::new([Ok(("the command line".into(), reader))].into_iter()));
    }
    Ok(Box::new(paths.map(input::open)))
}
