//! Replacing a file in one step, by writing another beside it and renaming that.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::interrupt;

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// The regular file, old or new, that a path means once its links are followed. There is none for a
/// device, a FIFO or a name for an open descriptor, such as `/dev/stdout`.
pub fn target(path: &Path) -> io::Result<Option<PathBuf>> {
    match fs::metadata(path) {
        Ok(found) if !found.is_file() => return Ok(None),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        _ => {}
    }
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let name = path.file_name().filter(|_| !path.to_string_lossy().ends_with(std::path::is_separator));
        let name = name.ok_or_else(|| io::Error::other("it is not the name of a file"))?;
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new(".")).canonicalize()?;
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(link) => path = folder.join(link),
            Err(_) => return Ok(Some(folder.join(name))),
        }
    }
    Err(io::Error::other("it has too many levels of symbolic links"))
}

/// A temporary file that will become the target. Dropping it, or a fatal signal, removes it.
pub struct Replacement {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl Replacement {
    /// `target` comes from [`target`].
    pub fn new(target: PathBuf) -> io::Result<Self> {
        // Renaming would get round a file's write protection, so try the file itself first.
        let old = match File::options().write(true).open(&target) {
            Ok(file) => Some(file.metadata()?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let temporary = interrupt::removing(|| {
            // Unlike `tempfile_in`, this gives the permissions of any other new file.
            let folder = target.parent().unwrap_or(Path::new("."));
            tempfile::Builder::new().prefix(".lanefill-").make_in(folder, |path| File::create_new(path))
        })?;
        if let Some(old) = old {
            inherit(temporary.as_file(), &old)?;
        }
        Ok(Self { temporary, target })
    }

    pub fn file(&mut self) -> &mut File {
        self.temporary.as_file_mut()
    }

    pub fn commit(self) -> io::Result<()> {
        interrupt::unless_signalled(|| {
            self.temporary.persist(&self.target).map(drop).map_err(|failure| failure.error)
        })
    }
}

/// Gives a file the permissions of the one that it replaces, and its group and owner where that is allowed.
fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, None, Some(old.gid()));
        let _ = fchown(file, Some(old.uid()), None);
    }
    // Some file systems have one fixed mode and refuse every change.
    if file.metadata()?.permissions() == old.permissions() {
        Ok(())
    } else {
        file.set_permissions(old.permissions())
    }
}
