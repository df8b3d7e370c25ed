//! The generated coefficients and tables.

use anyhow::Result;
use xshell::cmd;

use crate::project::Project;

pub fn run(project: &Project, check: bool) -> Result<()> {
    let (sh, tools) = (&project.sh, project.tools()?);
    for (script, argument, file) in [
        ("coefficients", None, "numeric/math/coefficients"),
        ("ziggurat", Some("normal"), "methods/ziggurat/normal"),
        ("ziggurat", Some("exponential"), "methods/ziggurat/exponential"),
    ] {
        let source = cmd!(sh, "{tools}/python xtask/scripts/{script}.py {argument...}").read()? + "\n";
        project.generate(&format!("crates/core-scalar/src/{file}.rs"), &source, check, "tables")?;
    }
    let digits = cmd!(sh, "{tools}/python xtask/scripts/sobol.py").read()?;
    let bytes = (0..digits.len() / 2).map(|i| u8::from_str_radix(&digits[2 * i..][..2], 16));
    project.generate(
        "crates/core-scalar/src/points/directions.bin",
        bytes.collect::<Result<Vec<_>, _>>()?,
        check,
        "tables",
    )
}

/// Computes the quantiles that the tests compare with. It takes some minutes, so no check repeats it.
pub fn quantiles(project: &Project) -> Result<()> {
    let (sh, tools) = (&project.sh, project.tools()?);
    let values = cmd!(sh, "{tools}/python xtask/scripts/quantiles.py").read()? + "\n";
    project.generate("tests/quantiles.txt", &values, false, "quantiles")
}
