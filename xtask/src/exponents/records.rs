//! The chains that beat the published lengths: one `.acc` script for each exponent.

use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use minchain_core::{Ops, Solution};
use minchain_formats::{Format, Writer, read_chains};

use super::Exponent;

pub(super) struct Records {
    directory: PathBuf,
}

impl Records {
    pub(super) fn new(directory: PathBuf) -> Self {
        Self { directory }
    }

    /// Verifies the record for `exponent`, if there is one, and returns its length.
    pub(super) fn length(&self, exponent: &Exponent) -> Result<Option<usize>> {
        let path = self.path(exponent);
        let name = path.display().to_string();
        let script = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            other => other.with_context(|| format!("cannot read {name}"))?,
        };
        let chains = read_chains(&name, &script[..], Some(Ops::Add))?;
        let chain = chains[0].chain();
        ensure!(chain.target() == &exponent.value, "{name} does not end in {:#x}", exponent.value);
        Ok(Some(chain.length()))
    }

    /// Keeps `solution` if it beats the published length and the record; returns whether it does.
    pub(super) fn offer(&self, exponent: &Exponent, solution: &Solution) -> Result<bool> {
        let to_beat = self.length(exponent)?.unwrap_or(usize::MAX).min(exponent.published);
        if solution.chain().length() >= to_beat {
            return Ok(false);
        }
        let (mut script, path) = (Writer::new(Vec::new(), Format::Acc), self.path(exponent));
        script.solution(solution, None)?;
        fs::write(&path, script.into_inner())
            .with_context(|| format!("cannot write {}", path.display()))?;
        Ok(true)
    }

    fn path(&self, exponent: &Exponent) -> PathBuf {
        self.directory.join(format!("{}.acc", exponent.name))
    }
}
