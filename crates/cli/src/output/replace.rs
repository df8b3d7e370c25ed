//! Replacing a file in one step, by writing another beside it and renaming that.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::inherit::inherit;
use super::interrupt;

/// A temporary file that will become the target. Dropping it, or a fatal signal, removes it.
pub struct Replacement {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl Replacement {
    /// `target` has no links in it.
    pub fn new(target: PathBuf) -> io::Result<Self> {
        // Renaming would get round a file's write protection, so try the file itself first.
        let old = match File::options().write(true).open(&target) {
            Ok(file) => Some(file),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        // Unlike `tempfile_in`, this gives a new file the permissions of any other.
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        if old.is_some() {
            // Whoever opened it before it had the old file's permissions could go on to read it.
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let temporary = interrupt::removing(|| {
            tempfile::Builder::new().prefix(".lanefill-").make_in(folder(&target), |path| options.open(path))
        })?;
        if let Some(old) = old {
            inherit(temporary.as_file(), &old)?;
        }
        Ok(Self { temporary, target })
    }

    pub fn file(&self) -> &File {
        self.temporary.as_file()
    }

    /// Syncs and then renames, so that a crash of the system leaves the old content or all of the new.
    pub fn commit(self) -> io::Result<()> {
        match self.file().sync_all() {
            // Some file systems have no way to sync.
            Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) => {}
            result => result?,
        }
        interrupt::unless_signalled(|| {
            self.temporary.persist(&self.target).map_err(|failure| failure.error)
        })?;
        // This makes the rename last. The file is in place by now, and not every folder can be opened.
        let _ = File::open(folder(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn folder(target: &Path) -> &Path {
    target.parent().unwrap_or(Path::new("."))
}
