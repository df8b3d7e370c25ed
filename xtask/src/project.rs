//! The checkout, and the Python environments that tasks install their tools into.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

/// The checkout, with a shell at its root.
pub struct Project {
    pub sh: Shell,
    pub root: PathBuf,
    /// Cargo's target directory.
    pub target: PathBuf,
}

impl Project {
    pub fn open() -> Result<Self> {
        let root =
            Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("xtask has no parent folder")?.to_owned();
        let target = root.join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()));
        let sh = Shell::new()?;
        sh.change_dir(&root);
        Ok(Self { sh, root, target })
    }

    /// The `bin` folder of the environment that has `xtask/requirements.txt`: ruff, mypy, and what the Python tests use.
    pub fn tools(&self) -> Result<PathBuf> {
        self.environment("venv", "xtask/requirements.txt")
    }

    /// The `bin` folder of a Python environment under the target directory, installed on first use.
    pub fn environment(&self, name: &str, requirements: &str) -> Result<PathBuf> {
        let (sh, folder) = (&self.sh, self.target.join(name));
        let (bin, stamp, wanted) =
            (folder.join("bin"), folder.join("installed.txt"), sh.read_file(requirements)?);
        if sh.read_file(&stamp).ok().as_ref() != Some(&wanted) {
            cmd!(sh, "python3 -m venv {folder}")
                .run()
                .context("this task needs Python 3 with its venv module")?;
            cmd!(sh, "{bin}/python -m pip install --quiet --requirement {requirements}").run()?;
            sh.write_file(stamp, wanted)?;
        }
        Ok(bin)
    }

    /// Replaces the part of a page between `<!-- name -->` and `<!-- /name -->`.
    pub fn splice(&self, path: &str, name: &str, content: &str) -> Result<()> {
        let (page, open, close) =
            (self.sh.read_file(path)?, format!("<!-- {name} -->"), format!("<!-- /{name} -->"));
        let parts =
            page.split_once(&open).and_then(|(before, rest)| Some((before, rest.split_once(&close)?.1)));
        let (before, after) = parts.with_context(|| format!("{path} needs `{open}` and then `{close}`"))?;
        Ok(self.sh.write_file(path, format!("{before}{open}\n{}\n{close}{after}", content.trim_end()))?)
    }

    /// Writes a generated file. With `check`, requires instead that it has this content already.
    pub fn generate(&self, path: &str, content: impl AsRef<[u8]>, check: bool, task: &str) -> Result<()> {
        if self.sh.read_binary_file(path).is_ok_and(|old| old == content.as_ref()) {
            return Ok(());
        }
        ensure!(!check, "{path} is out of date: run `cargo xtask {task}`");
        Ok(self.sh.write_file(path, content)?)
    }
}
