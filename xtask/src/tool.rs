//! Finding or installing a program that is published as a crate.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::cmd;

use crate::project::Project;

/// A tool's own profiles may optimise heavily, which costs far more time than one small job gets back.
const QUICK_BUILD: [&str; 4] = [
    "--debug",
    "--config=profile.dev.debug=false",
    "--config=profile.dev.package.\"*\".opt-level=0",
    "--config=profile.dev.package.\"*\".debug-assertions=false",
];

pub struct Tool {
    /// The name of the program, of its crate and of its conda-forge package.
    pub name: &'static str,
    pub version: &'static str,
    /// The features that the crate needs to build its program.
    pub features: &'static [&'static str],
    /// The oldest Rust that builds it.
    pub rust: &'static str,
}

impl Tool {
    /// The tool on the path, or else a copy under the target directory.
    pub fn find_or_install(&self, project: &Project) -> Result<PathBuf> {
        let Self { name, version, features, rust } = *self;
        let sh = &project.sh;
        let root = project.target.join(format!("{}-{version}", name.trim_start_matches("cargo-")));
        let works = |program: &Path| cmd!(sh, "{program} --version").quiet().ignore_stdout().run().is_ok();
        let own = root.join("bin").join(name);
        if let Some(found) = [Path::new(name), &own].into_iter().find(|program| works(program)) {
            return Ok(found.to_owned());
        }
        if works("micromamba".as_ref()) {
            let channel = ["--override-channels", "--channel=conda-forge"];
            let create =
                cmd!(sh, "micromamba create --yes --quiet --prefix {root} {channel...} {name}={version}");
            if create.run().is_ok() && works(&own) {
                return Ok(own);
            }
            eprintln!("micromamba could not install {name} {version}, so it will be built from source");
        }
        cmd!(sh, "cargo install {name} --version {version} --locked --force {QUICK_BUILD...} --root {root}")
            .args(features.iter().map(|feature| format!("--features={feature}")))
            .run()
            .with_context(|| {
                format!("cannot build {name} {version}, which needs Rust {rust}; put one on the path")
            })?;
        Ok(own)
    }
}
