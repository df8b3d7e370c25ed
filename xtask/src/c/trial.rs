//! A temporary installation, and programs built against it as a user would build them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempDir;
use xshell::{Shell, cmd};

use super::install::{VERSION, install};
use crate::project::Project;

pub struct Trial {
    /// A shell in a folder outside the checkout, whose pkg-config finds this installation alone.
    pub sh: Shell,
    pub prefix: PathBuf,
    /// The path of the installed `lanefill.f90`.
    pub fortran_module: String,
    /// The `crates/capi` whose programs to build.
    pub sources: PathBuf,
    _folder: TempDir,
}

impl Trial {
    pub fn new(project: &Project) -> Result<Self> {
        let (sh, folder) = (Shell::new()?, tempfile::tempdir()?);
        // An installation still works after it has been moved.
        let (first, prefix) = (folder.path().join("first"), folder.path().join("prefix"));
        install(project, &first)?;
        std::fs::rename(first, &prefix)?;
        sh.change_dir(folder.path());
        sh.set_var("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig"));
        let fortran_module = prefix.join("include/lanefill.f90").display().to_string();
        Ok(Self { sh, prefix, fortran_module, sources: project.root.join("crates/capi"), _folder: folder })
    }

    /// Compiles one file with every warning as an error, and links it with a pkg-config package.
    pub fn build(&self, compiler: &[&str], source: &Path, package: &str, output: &str) -> Result<PathBuf> {
        let (sh, output) = (&self.sh, self.sh.current_dir().join(output));
        let (program, options) = compiler.split_first().context("no compiler")?;
        let flags =
            cmd!(sh, "pkg-config --cflags --libs {package}").read().context("this task needs pkg-config")?;
        let flags = flags.split_whitespace();
        // A static program gets no path to the shared library, so it cannot pass by using that.
        let rpath = (package == "lanefill").then(|| format!("-Wl,-rpath,{}/lib", self.prefix.display()));
        let version = format!("-DEXPECTED_VERSION=\"{VERSION}\"");
        cmd!(sh, "{program} -O2 -Wall -Wextra -pedantic -Werror {version} {options...} {source} {flags...} {rpath...} -lm -o {output}")
            .quiet()
            .run()?;
        Ok(output)
    }
}
