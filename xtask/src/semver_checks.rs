//! Installing and running cargo-semver-checks.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::cmd;

use crate::project::Project;

const TOOL: &str = "cargo-semver-checks";
/// It reads rustdoc's JSON, whose format changes, so a new toolchain may need a newer one.
const VERSION: &str = "0.51.0";
/// The tool's own profiles optimise heavily, which costs far more time than one small check gets back.
const QUICK_BUILD: [&str; 4] = [
    "--debug",
    "--config=profile.dev.debug=false",
    "--config=profile.dev.package.\"*\".opt-level=0",
    "--config=profile.dev.package.\"*\".debug-assertions=false",
];

/// Fails if `lanefill` has a breaking change since the checkout at `baseline`, whatever the version numbers say.
pub fn run(project: &Project, baseline: &Path) -> Result<()> {
    let tool = find_or_install(project)?;
    let options = ["--package=lanefill", "--all-features", "--release-type=minor"];
    Ok(cmd!(project.sh, "{tool} semver-checks {options...} --baseline-root {baseline}").run()?)
}

/// The tool on the path, or else a copy under the target directory.
fn find_or_install(project: &Project) -> Result<PathBuf> {
    let (sh, root) = (&project.sh, project.target.join(format!("semver-checks-{VERSION}")));
    let works = |program: &Path| cmd!(sh, "{program} --version").quiet().ignore_stdout().run().is_ok();
    let own = root.join("bin").join(TOOL);
    if let Some(found) = [Path::new(TOOL), &own].into_iter().find(|program| works(program)) {
        return Ok(found.to_owned());
    }
    if works("micromamba".as_ref()) {
        let channel = ["--override-channels", "--channel=conda-forge"];
        let create =
            cmd!(sh, "micromamba create --yes --quiet --prefix {root} {channel...} {TOOL}={VERSION}");
        if create.run().is_ok() && works(&own) {
            return Ok(own);
        }
        eprintln!("micromamba could not install {TOOL} {VERSION}, so it will be built from source");
    }
    let quick = QUICK_BUILD;
    cmd!(sh, "cargo install {TOOL} --version {VERSION} --locked --force {quick...} --root {root}")
        .run()
        .with_context(|| {
            format!("cannot build {TOOL} {VERSION}, which needs Rust 1.93; put one on the path")
        })?;
    Ok(own)
}
