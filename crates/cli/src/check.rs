//! `--check`: compares a file with what would be written to it.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use minchain::Request;
use minchain_formats::{check_file_size, generated};

use crate::args::{self, Command, Invocation};
use crate::exit::{AnswerIsNo, Exit};

/// Runs `command`. Under `--check` its output goes to a scratch file, and is compared.
pub(crate) fn run(
    mut invocation: Invocation,
    command: fn(&Invocation) -> Result<Exit>,
) -> Result<Exit> {
    if !invocation.options.code.check {
        return command(&invocation);
    }
    let path = match own_file(&invocation) {
        Some(path) => adopt_flags(&mut invocation, path)?,
        None => invocation.options.output.clone().context(
            "--check needs --output FILE to compare with; or give `verify` one generated file, \
             and no flags for its code",
        )?,
    };
    ensure!(path != Path::new("-"), "--check needs a file to compare with, not standard output");
    let name = path.display();
    let Some(old) = read(&path)? else {
        bail!(AnswerIsNo(format!("{name} does not exist; run this without --check to write it")));
    };

    let folder = tempfile::tempdir().context("cannot make a scratch folder for --check")?;
    let scratch = folder.path().join("output");
    invocation.options.output = Some(scratch.clone());
    let exit = command(&invocation)?;
    if exit != Exit::Answered {
        return Ok(exit);
    }
    let new = read(&scratch)?.unwrap_or_default();
    let place = match (str::from_utf8(&old), str::from_utf8(&new)) {
        (Ok(old), Ok(new)) => {
            generated::first_difference(old, new).map(|at| format!(", line {at},"))
        }
        _ => (old != new).then(String::new),
    };
    match place {
        Some(place) => {
            bail!(AnswerIsNo(format!("{name}{place} differs from what would be written")))
        }
        None => Ok(exit),
    }
}

/// The file to check, if `verify` was not told how to write it, so that its header must say.
fn own_file(invocation: &Invocation) -> Option<PathBuf> {
    let Invocation { command, operands, options, .. } = invocation;
    let is_told = options.format.is_some()
        || options.template.is_some()
        || options.name.is_some()
        || options.code.first_given().is_some();
    match &operands[..] {
        [file] if *command == Command::Verify && !is_told && options.input.is_none() => {
            Some(options.output.clone().unwrap_or_else(|| file.into()))
        }
        _ => None,
    }
}

/// Takes the flags for code from the header of the file at `path`, and no other that it may name.
fn adopt_flags(invocation: &mut Invocation, path: PathBuf) -> Result<PathBuf> {
    let name = path.display();
    let text =
        read(&path)?.with_context(|| format!("cannot read {name}: there is no such file"))?;
    let flags = generated::flags(&String::from_utf8_lossy(&text));
    ensure!(
        flags.first().is_some_and(|flag| flag == "--format"),
        "{name} has no header that names its format; for --check, give --format or --template, \
         and --output"
    );
    let words = ["minchain".to_owned(), "verify".to_owned()].into_iter().chain(flags);
    let stored = args::parse(words.map(Into::into).collect()).map_err(|error| {
        // As an error of clap's it would be printed as a fault in the user's own command.
        let message = error.to_string();
        let cause = message.lines().next().unwrap_or_default().trim_start_matches("error: ");
        anyhow::anyhow!("{name}: the flags in its header are not understood: {cause}")
    })?;
    let (options, stored) = (&mut invocation.options, stored.options);
    let most = options.max_temporaries.or(stored.max_temporaries);
    options.request = most.into_iter().fold(options.request.clone(), Request::max_temporaries);
    (options.format, options.name, options.code) = (stored.format, stored.name, stored.code);
    Ok(path)
}

/// The content of the file at `path`, unless there is none.
fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    let name = path.display().to_string();
    let failed = || format!("cannot read {name}");
    let file = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        other => other.with_context(failed)?,
    };
    ensure!(file.is_file(), "--check needs a plain file to compare with, and {name} is none");
    check_file_size(&name, file.len())?;
    fs::read(path).map(Some).with_context(failed)
}
