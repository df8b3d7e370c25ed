//! The generated coefficients and tables.

use anyhow::Result;
use xshell::cmd;

use crate::project::Project;

pub fn run(project: &Project, check: bool) -> Result<()> {
    let (sh, tools) = (&project.sh, project.tools()?);
    for (script, argument, file) in [
        ("coefficients", None, "math/coefficients"),
        ("ziggurat", Some("normal"), "ziggurat/normal"),
        ("ziggurat", Some("exponential"), "ziggurat/exponential"),
    ] {
        let source = cmd!(sh, "{tools}/python xtask/scripts/{script}.py {argument...}").read()? + "\n";
        project.generate(&format!("crates/core-scalar/src/{file}.rs"), &source, check, "tables")?;
    }
    Ok(())
}
