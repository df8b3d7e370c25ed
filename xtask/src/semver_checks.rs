//! Running cargo-semver-checks.

use std::path::Path;

use anyhow::Result;
use xshell::cmd;

use crate::project::Project;
use crate::tool::Tool;

/// It reads rustdoc's JSON, whose format changes, so a new toolchain may need a newer one.
const TOOL: Tool = Tool { name: "cargo-semver-checks", version: "0.51.0", features: &[], rust: "1.93" };

/// Fails if `lanefill` has a breaking change since the checkout at `baseline`, whatever the version numbers say.
pub fn run(project: &Project, baseline: &Path) -> Result<()> {
    let tool = TOOL.find_or_install(project)?;
    let options = ["--package=lanefill", "--all-features", "--release-type=minor"];
    Ok(cmd!(project.sh, "{tool} semver-checks {options...} --baseline-root {baseline}").run()?)
}
