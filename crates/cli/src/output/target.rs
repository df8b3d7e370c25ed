//! What an output's path means once its links are followed.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;
/// The folders whose entries are this process's descriptors.
const DESCRIPTOR_FOLDERS: [&str; 3] = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];

pub enum Target {
    /// One of this process's descriptors. Opening its name would give another offset, or fail for a socket.
    Descriptor(i32),
    /// A device, a FIFO or another process's descriptor, which renaming would destroy or miss.
    Special,
    /// A regular file, old or new, by a path with no links.
    File(PathBuf),
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Self> {
        match (follow(path), fs::metadata(path)) {
            (descriptor @ Ok(Self::Descriptor(_)), _) => descriptor,
            (_, Ok(found)) if !found.is_file() => Ok(Self::Special),
            (_, Err(error)) if error.kind() != ErrorKind::NotFound => Err(error),
            (target, _) => target,
        }
    }
}

/// Follows links one at a time, to stop at a descriptor's name and to get to the end of a dangling link.
fn follow(path: &Path) -> io::Result<Target> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        // `file_name` overlooks a final `/` or `/.`.
        let whole = path.as_os_str().as_encoded_bytes();
        let name = path.file_name().filter(|name| whole.ends_with(name.as_encoded_bytes()));
        let name = name.ok_or_else(|| io::Error::other("it is not the name of a file"))?;
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        if cfg!(unix) && holds_descriptors(folder) {
            let number = name.to_str().and_then(|name| name.parse().ok());
            return Ok(number.map_or(Target::Special, Target::Descriptor));
        }
        let folder = folder.canonicalize()?;
        if folder.starts_with("/proc") {
            return Ok(Target::Special);
        }
        match fs::read_link(&path) {
            Ok(link) => path = folder.join(link),
            Err(_) => return Ok(Target::File(folder.join(name))),
        }
    }
    Err(io::Error::other("it has too many levels of symbolic links"))
}

/// The usual names count even where `/proc` is not mounted.
fn holds_descriptors(folder: &Path) -> bool {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    DESCRIPTOR_FOLDERS.map(|known| real(known.as_ref())).contains(&real(folder))
}
