//! The checkpoint folder: whose it is, who holds it, and what it has stored.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use minchain_core::round::{Report, Round};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::error::failed_to;
use crate::mixed::Mixed;
use crate::piece::{Piece, RoundId};
use crate::{Identity, JobsError, file};

const LOCK: &str = "lock";
const MANIFEST: &str = "request.cbor";
/// Starts the name of a file of outcomes.
pub(crate) const DONE: &str = "done-";
/// The folder within, for the files that a Slurm driver and its tasks exchange.
pub(crate) const SLURM: &str = "slurm";
/// An error message quotes this many characters of a request.
const QUOTED: usize = 200;

/// The body of a file of outcomes.
#[derive(Serialize, Deserialize)]
pub(crate) struct Segment {
    /// The request's digest, so that the file speaks for itself if the manifest is lost.
    pub(crate) request: ByteBuf,
    pub(crate) pieces: Vec<Piece>,
}

/// The outcomes that a folder held when it was opened.
pub(crate) struct Folder {
    pub(crate) path: PathBuf,
    pub(crate) request: ByteBuf,
    pieces: BTreeMap<String, Vec<Piece>>,
    pub(crate) mixed: Mixed,
    /// Whether the files hold outcomes that are ignored, since they cannot be told apart.
    has_mixed: bool,
    _lock: Option<File>,
}

impl Folder {
    /// Makes the folder or takes it over. Nothing in it changes before every check has passed.
    pub(crate) fn lock(path: &Path, request: &Identity) -> Result<Self, JobsError> {
        if let Some((_, path)) = file::list(path)?.into_iter().find(|entry| !is_ours(&entry.0)) {
            return Err(JobsError::ForeignFile { path });
        }
        check_manifest(path, request)?;
        fs::create_dir_all(path).map_err(failed_to("create the folder", path))?;
        let lock = take_lock(path)?;
        // Another run may have made the folder its own between the first check and the lock.
        let has_manifest = check_manifest(path, request)?;
        let (folder, damaged) = Self::load(path, request, Some(lock))?;
        damaged.iter().for_each(|path| file::discard_damaged(path));
        if folder.has_mixed {
            tracing::warn!(
                "{} holds outcomes of minchain 0.1.0 that do not say which target they are for; \
                 their work is done again, and this result replaces any that 0.1.0 printed",
                path.display()
            );
        }
        for (_, path) in file::list(path)?.iter().filter(|entry| is_unfinished(&entry.0)) {
            file::remove(path);
        }
        if !has_manifest {
            let manifest = path.join(MANIFEST);
            if manifest.exists() {
                tracing::warn!("{} is damaged; it will be written again", manifest.display());
            }
            file::write(&manifest, request)?;
        }
        Ok(folder)
    }

    /// Reads a folder that another process holds.
    pub(crate) fn read(path: &Path, request: &Identity) -> Result<Self, JobsError> {
        check_manifest(path, request)?;
        Ok(Self::load(path, request, None)?.0)
    }

    /// Gives the damaged files too.
    fn load(
        path: &Path,
        request: &Identity,
        lock: Option<File>,
    ) -> Result<(Self, Vec<PathBuf>), JobsError> {
        let mut folder = Self {
            path: path.into(),
            request: request.digest(),
            pieces: BTreeMap::new(),
            mixed: request.mixed.clone(),
            has_mixed: false,
            _lock: lock,
        };
        let mut damaged = Vec::new();
        for (_, path) in file::list(path)?.into_iter().filter(|entry| is_segment(&entry.0)) {
            let Some(pieces) = folder.read_pieces(&path)? else {
                damaged.push(path);
                continue;
            };
            for piece in pieces {
                if folder.mixed.covers(&piece.round.name) {
                    folder.has_mixed = true;
                } else {
                    folder.pieces.entry(piece.round.name.clone()).or_default().push(piece);
                }
            }
        }
        Ok((folder, damaged))
    }

    /// The pieces in a file of outcomes, unless it is damaged.
    pub(crate) fn read_pieces(&self, path: &Path) -> Result<Option<Vec<Piece>>, JobsError> {
        match file::read::<Segment>(path)? {
            Some(segment) if segment.request != self.request => {
                let stored = format!("the one that wrote {}", path.display());
                Err(JobsError::OtherRequest { folder: self.path.clone(), stored })
            }
            segment => Ok(segment.map(|segment| segment.pieces)),
        }
    }

    /// Whether the name of any stored round has this start.
    pub(crate) fn has_stored(&self, start: &str) -> bool {
        self.pieces
            .range(start.to_owned()..)
            .next()
            .is_some_and(|(name, _)| name.starts_with(start))
    }

    /// The stored outcomes of `round`, which is called `id`, also under its former names.
    pub(crate) fn stored(&self, round: &dyn Round, id: &RoundId) -> Result<Report, JobsError> {
        let mut report = Report::new(id.units);
        let names = [id.name.clone()].into_iter().chain(round.former_names());
        for piece in names.filter_map(|name| self.pieces.get(&name)).flatten() {
            if piece.round.units != id.units {
                let stored = format!("{} in {} units", piece.round.name, piece.round.units);
                return Err(JobsError::OtherCut { folder: self.path.clone(), stored });
            }
            piece.outcomes().for_each(|(unit, outcome)| report.insert(unit, outcome));
        }
        Ok(report)
    }
}

fn is_segment(name: &str) -> bool {
    name.starts_with(DONE) && name.ends_with(".cbor")
}

fn is_unfinished(name: &str) -> bool {
    name.strip_suffix(file::UNFINISHED).is_some_and(|name| name == MANIFEST || is_segment(name))
}

/// File systems and file managers leave files of their own, which say nothing of the folder's use.
fn is_ours(name: &str) -> bool {
    [LOCK, MANIFEST, SLURM, ".DS_Store", "lost+found"].contains(&name)
        || name.starts_with(".nfs")
        || is_segment(name)
        || is_unfinished(name)
}

/// Refuses a folder whose manifest names another request, and says whether it has a whole one.
fn check_manifest(folder: &Path, request: &Identity) -> Result<bool, JobsError> {
    let Some(stored) = file::read::<Identity>(&folder.join(MANIFEST))? else { return Ok(false) };
    if stored.text != request.text {
        let stored = stored.text.chars().take(QUOTED).collect();
        Err(JobsError::OtherRequest { folder: folder.into(), stored })
    } else if stored.cut != request.cut {
        Err(JobsError::OtherCut { folder: folder.into(), stored: stored.cut })
    } else {
        Ok(true)
    }
}

/// The system drops the lock when its process ends, so a killed run leaves none behind.
fn take_lock(folder: &Path) -> Result<File, JobsError> {
    let path = folder.join(LOCK);
    let lock = File::options().create(true).append(true).open(&path);
    let lock = lock.map_err(failed_to("write", &path))?;
    match lock.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => return Err(JobsError::InUse { folder: folder.into() }),
        Err(TryLockError::Error(error)) if has_no_locks(&error) => {
            tracing::warn!("{} cannot be locked; start no other run on it", folder.display());
        }
        Err(TryLockError::Error(error)) => return Err(failed_to("lock", &path)(error)),
    }
    Ok(lock)
}

/// Some clusters mount their shared file system without locks, and NFS may lack its lock daemon.
fn has_no_locks(error: &io::Error) -> bool {
    #[cfg(unix)]
    if error.raw_os_error() == Some(libc::ENOLCK) {
        return true;
    }
    error.kind() == ErrorKind::Unsupported
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn only_a_lack_of_locks_is_tolerated() {
        let codes = [libc::ENOLCK, libc::ENOSYS, libc::EOPNOTSUPP, libc::EIO];
        let tolerated = codes.map(|code| has_no_locks(&io::Error::from_raw_os_error(code)));
        assert_eq!(tolerated, [true, true, true, false]);
    }
}
