//! Where results go: standard output, a device, or a file that is replaced only once it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use anyhow::{Context, Result, bail};
use tempfile::NamedTempFile;

use crate::interrupt::{leave_no_draft, unless_stuck};

/// A buffered destination. Dropping it without [`Self::commit`] leaves an old file as it was.
pub(crate) struct Output {
    writer: BufWriter<Sink>,
    /// The destination, for messages.
    name: String,
    is_stdout: bool,
}

enum Sink {
    Stream(Box<dyn Write + Send>),
    /// The draft is made at the first write, so that a long search that is killed leaves none.
    File {
        path: PathBuf,
        draft: Option<NamedTempFile>,
    },
}

impl Output {
    /// Opens `path`, or standard output. A file that could not be written is refused now, before
    /// any search is spent on it.
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        let is_stdout = |path: &&Path| ["-", "/dev/stdout"].map(Path::new).contains(path);
        let (sink, name, is_stdout) = match path.filter(|path| !is_stdout(path)) {
            None => (Sink::Stream(Box::new(io::stdout())), "standard output".into(), true),
            Some(path) => {
                let name = path.display().to_string();
                (Sink::open(path).with_context(|| format!("cannot write {name}"))?, name, false)
            }
        };
        Ok(Self { writer: BufWriter::with_capacity(1 << 16, sink), name, is_stdout })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_stdout && io::stdout().is_terminal()
    }

    /// Whether colour is wanted, going by the terminal, `NO_COLOR` and `CLICOLOR_FORCE`.
    pub(crate) fn is_coloured(&self) -> bool {
        self.is_stdout && AutoStream::choice(&io::stdout()) != ColorChoice::Never
    }

    /// Puts the whole output in place.
    pub(crate) fn commit(self) -> Result<()> {
        self.put_in_place(true)
    }

    /// Keeps output that is incomplete, for whatever reason: beside an old file, and never over it.
    pub(crate) fn commit_partial(self) -> Result<()> {
        self.put_in_place(false)
    }

    fn put_in_place(mut self, is_whole: bool) -> Result<()> {
        self.flush()?;
        let Sink::File { path, draft } = self.writer.get_mut() else { return Ok(()) };
        if !is_whole && draft.is_none() {
            return Ok(());
        }
        if !is_whole && path.exists() {
            path.as_mut_os_string().push(".partial");
            tracing::warn!("{} is unchanged; what is known is in {}", self.name, path.display());
        }
        let mut replace = || {
            let draft = draft.take().map_or_else(|| draft_for(path), Ok)?;
            // Waiting for the disk keeps a crash from costing the old file. A stopped run spares
            // that file anyway, and must end soon.
            if is_whole {
                draft.as_file().sync_all()?;
            }
            draft.persist(&path).map_err(io::Error::from)
        };
        replace().map(drop).with_context(|| format!("cannot write {}", self.name))
    }

    /// Names the destination, and keeps the kind by which a closed pipe is known.
    fn explain(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", self.name))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| self.explain(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| self.explain(error))
    }
}

impl Sink {
    fn open(path: &Path) -> Result<Self> {
        let names_descriptor = ["/dev/stderr", "/dev/fd", "/proc/self/fd"]
            .iter()
            .any(|prefix| path.starts_with(prefix));
        let append = || File::options().append(true).open(path);
        let path = match fs::metadata(path) {
            Ok(old) if old.is_dir() => bail!("it is a directory"),
            Ok(old) if !old.is_file() || names_descriptor => {
                return Ok(Self::Stream(Box::new(append()?)));
            }
            // A read-only file is refused, and a symbolic link keeps pointing at the new file.
            Ok(_) => append().and_then(|_| fs::canonicalize(path))?,
            Err(error) if error.kind() != io::ErrorKind::NotFound => bail!(error),
            Err(_) if path.to_string_lossy().ends_with('/') => bail!("it names a directory"),
            Err(_) => match fs::read_link(path) {
                Ok(target) => return Self::open(&folder_of(path).join(target)),
                Err(_) => path.to_owned(),
            },
        };
        fs::metadata(folder_of(&path))?;
        draft_for(&path)?;
        Ok(Self::File { path, draft: None })
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => unless_stuck(|| stream.write(bytes)),
            Self::File { draft: Some(draft), .. } => draft.as_file_mut().write(bytes),
            Self::File { path, draft } => draft.insert(draft_for(path)?).as_file_mut().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stream(stream) => unless_stuck(|| stream.flush()),
            Self::File { .. } => Ok(()),
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A hidden file beside `path`, with the permissions that `path` has or would get.
fn draft_for(path: &Path) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::create_new(path);
    let draft = tempfile::Builder::new().prefix(".minchain-").make_in(folder_of(path), create)?;
    leave_no_draft(draft.path());
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft)
}
