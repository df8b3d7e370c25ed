//! Installing the C library, with its pkg-config and CMake files and its licences.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::cmd;

use super::header::HEADER;
use crate::notices;
use crate::project::Project;

/// The workspace has one version, so this is the library's.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
const MAJOR: &str = env!("CARGO_PKG_VERSION_MAJOR");
const APPLE: bool = cfg!(target_vendor = "apple");

/// The shared library's file name, with a version or none.
fn shared_name(version: &str) -> String {
    let dot = if version.is_empty() { "" } else { "." };
    if APPLE { format!("liblanefill{dot}{version}.dylib") } else { format!("liblanefill.so{dot}{version}") }
}

/// Builds the library as a user's installation does.
pub fn build(project: &Project) -> Result<()> {
    Ok(cmd!(project.sh, "cargo build --release --package lanefill-capi").run()?)
}

/// Installs the library that was last built.
pub fn install(project: &Project, prefix: &Path) -> Result<()> {
    ensure!(cfg!(unix), "this installs on Linux, macOS and other Unix systems only");
    let (sh, prefix) = (&project.sh, std::path::absolute(prefix)?);
    let (built, lib) = (project.target.join("release"), prefix.join("lib"));
    let (shared, soname, system_libs) = (shared_name(VERSION), shared_name(MAJOR), system_libs(project)?);

    let copy = |from: &Path, to: &Path| place(to, |new| fs::copy(from, new).map(drop));
    copy(&project.root.join(HEADER), &prefix.join("include/lanefill.h"))?;
    copy(&project.root.join(HEADER).with_extension("f90"), &prefix.join("include/lanefill.f90"))?;
    copy(&built.join("liblanefill_capi.a"), &lib.join("liblanefill.a"))?;
    copy(&built.join(format!("liblanefill_capi{}", std::env::consts::DLL_SUFFIX)), &lib.join(&shared))?;
    for file in notices::OF_C_LIBRARY {
        copy(&project.root.join(file), &prefix.join("share/licenses/lanefill").join(file))?;
    }
    #[cfg(unix)]
    for (link, target) in
        [(&*soname, &*shared), (&shared_name(""), &soname), ("liblanefill-static.a", "liblanefill.a")]
    {
        place(&lib.join(link), |new| std::os::unix::fs::symlink(target, new))?;
    }

    for (folder, between, names) in [
        ("pkgconfig", " ", ["lanefill.pc", "lanefill-static.pc"]),
        ("cmake/lanefill", ";", ["lanefill-config.cmake", "lanefill-config-version.cmake"]),
    ] {
        for name in names {
            let text = (sh.read_file(format!("crates/capi/install/{name}.in"))?)
                .replace("@VERSION@", VERSION)
                .replace("@MAJOR@", MAJOR)
                .replace("@SHARED@", &shared)
                .replace("@SONAME@", &format!("{}{soname}", if APPLE { "@rpath/" } else { "" }))
                .replace("@SYSTEM_LIBS@", &system_libs.join(between));
            place(&lib.join(folder).join(name), |new| fs::write(new, text))?;
        }
    }
    eprintln!("Installed lanefill {VERSION} in {}", prefix.display());
    Ok(())
}

/// Makes a file beside its place and renames it, so that no program ever sees or runs half of one.
fn place(path: &Path, make: impl FnOnce(&Path) -> std::io::Result<()>) -> Result<()> {
    let attempt = || {
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder)?;
        let scratch = tempfile::tempdir_in(folder)?;
        let new = scratch.path().join("new");
        make(&new)?;
        fs::rename(new, path)
    };
    attempt().with_context(|| format!("cannot install {}", path.display()))
}

/// What the archive needs of the system: the same as Rust's standard library does.
fn system_libs(project: &Project) -> Result<Vec<String>> {
    let (sh, scratch) = (&project.sh, tempfile::tempdir()?);
    let (list, archive) = (scratch.path().join("list"), scratch.path().join("empty.a"));
    cmd!(sh, "rustc --crate-type staticlib --print native-static-libs={list} -o {archive} -")
        .stdin("")
        .quiet()
        .ignore_stderr()
        .run()?;
    // A C compiler adds these two itself, and in the right form for a fully static program.
    let is_needed = |flag: &&str| !["-lgcc_s", "-lc"].contains(flag);
    Ok(sh.read_file(list)?.split_whitespace().filter(is_needed).map(str::to_owned).collect())
}
