//! What a file takes over from the one that it replaces.

use std::fs::File;
use std::io;

/// Copies the permissions and the extended attributes, and the group and the owner where that is allowed.
pub fn inherit(new: &File, old: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(new, None, Some(metadata.gid()));
        let _ = fchown(new, Some(metadata.uid()), None);
        attributes::copy(new, old)?;
    }
    // Some file systems have one fixed mode and refuse every change.
    if new.metadata()?.permissions() == metadata.permissions() {
        Ok(())
    } else {
        new.set_permissions(metadata.permissions())
    }
}

/// Extended attributes, among which Linux keeps a file's ACL.
#[cfg(unix)]
mod attributes {
    use std::ffi::{OsStr, OsString};
    use std::fs::File;
    use std::io::{self, ErrorKind};

    use xattr::FileExt;

    const ACL: &str = "system.posix_acl_access";
    /// These vouch for the old content, and the kernel drops or recomputes them on any write.
    const OF_THE_CONTENT: [&str; 3] = ["security.capability", "security.evm", "security.ima"];

    pub fn copy(new: &File, old: &File) -> io::Result<()> {
        let mut wanted = names(old)?;
        wanted.retain(|name| !OF_THE_CONTENT.iter().any(|other| name == other));
        // The folder's default ACL would let in users that the old file kept out.
        if names(new)?.iter().any(|name| name == ACL) {
            new.remove_xattr(ACL)?;
        }
        // An ACL may take away the right to set the others.
        wanted.sort_by_key(|name| name == ACL);
        for name in wanted {
            match copy_one(new, old, &name) {
                // As with the owner, the system decides who may give a file a security label.
                Err(error)
                    if error.kind() == ErrorKind::PermissionDenied
                        && name.as_encoded_bytes().starts_with(b"security.") => {}
                Err(error) => {
                    let name = name.display();
                    return Err(io::Error::other(format!("cannot keep its attribute {name}: {error}")));
                }
                Ok(()) => {}
            }
        }
        Ok(())
    }

    fn copy_one(new: &File, old: &File, name: &OsStr) -> io::Result<()> {
        match old.get_xattr(name)? {
            Some(value) if new.get_xattr(name).ok().flatten().as_ref() != Some(&value) => {
                new.set_xattr(name, &value)
            }
            _ => Ok(()),
        }
    }

    /// There are none on a file system that lacks them.
    fn names(file: &File) -> io::Result<Vec<OsString>> {
        match file.list_xattr() {
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(Vec::new()),
            Err(error) if error.raw_os_error() == Some(libc::ENOTSUP) => Ok(Vec::new()),
            listed => Ok(listed?.collect()),
        }
    }
}
