//! Finished measurements on disk: a line that says what made them, then one JSON line for each.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::report::hardware;

const FORMAT: u32 = 2;

/// Which stored measurements are used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reuse {
    Nothing,
    /// Those that this very program made.
    SameBuild,
    AnyBuild,
    /// Those of any build, and none is made.
    Only,
}

/// What every measurement of a file depends on, besides its key.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Origin {
    pub(super) format: u32,
    pub(super) machine: String,
    /// The digest of the program, and so of every engine and constant in it.
    pub(super) build: String,
}

impl Origin {
    pub(super) fn here() -> Result<Self> {
        let program = std::env::current_exe().and_then(fs::read);
        let build = digest(&program.context("cannot read this program")?);
        Ok(Self { format: FORMAT, machine: hardware::describe(), build })
    }

    fn check(&self, header: &str, reuse: Reuse) -> Result<()> {
        let found = serde_json::from_str(header).ok();
        let found: Self = (found.filter(|found: &Self| found.format == self.format))
            .context("its first line is damaged or of another format")?;
        ensure!(found.machine == self.machine, "they were made on \"{}\"", found.machine);
        ensure!(
            found.build == self.build || reuse != Reuse::SameBuild,
            "another build made them; if its engines were the same, add --any-build"
        );
        Ok(())
    }
}

pub(super) fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

pub(super) struct Cache {
    pub(super) path: PathBuf,
    known: Mutex<HashMap<String, serde_json::Value>>,
}

impl Cache {
    pub(super) fn open(
        directory: &Path,
        name: &str,
        origin: &Origin,
        reuse: Reuse,
    ) -> Result<Self> {
        let path = directory.join(format!("{name}.jsonl"));
        if reuse == Reuse::Nothing || reuse != Reuse::Only && !path.exists() {
            (fs::create_dir_all(directory))
                .and_then(|()| fs::write(directory.join(".gitignore"), "*\n"))
                .and_then(|()| fs::write(&path, serde_json::to_string(origin)?))
                .with_context(|| format!("cannot keep measurements in {}", path.display()))?;
        }
        let bytes = fs::read(&path);
        let bytes = bytes.with_context(|| format!("no measurements in {}", path.display()))?;
        let text = String::from_utf8_lossy(&bytes);
        origin.check(text.lines().next().unwrap_or_default(), reuse).with_context(|| {
            format!(
                "cannot reuse the measurements in {} (delete it to start again)",
                path.display()
            )
        })?;
        // A line that a crash tore does not parse, and is measured again.
        let known = text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
        Ok(Self { path, known: Mutex::new(known) })
    }

    pub(super) fn get<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        T::deserialize(self.known.lock().ok()?.get(key)?).ok()
    }

    pub(super) fn put(&self, key: &str, value: &impl Serialize) -> Result<()> {
        let value = serde_json::to_value(value)?;
        // The newline comes first, so that a torn line never swallows the next one.
        let line = format!("\n{}", serde_json::to_string(&(key, &value))?);
        let mut known = self.known.lock().expect("no thread panics while it holds the lock");
        (File::options().append(true).open(&self.path))
            .and_then(|mut file| file.write_all(line.as_bytes()))
            .with_context(|| format!("cannot store a measurement in {}", self.path.display()))?;
        known.insert(key.into(), value);
        Ok(())
    }
}
