//! Building, testing and timing the Python package.

use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::cmd;

use crate::known_answer;
use crate::project::Project;

const SOURCE: &str = "crates/python/python/lanefill";

/// Builds the wheel and installs it in a folder of its own, which it returns.
fn install(project: &Project) -> Result<PathBuf> {
    let (sh, bin, target) = (&project.sh, project.tools()?, &project.target);
    let (wheels, site) = (target.join("python/wheels"), target.join("python/site"));
    sh.remove_path(&wheels)?;
    sh.remove_path(&site)?;
    cmd!(sh, "{bin}/maturin build --release --interpreter {bin}/python --target-dir {target} --out {wheels}")
        .run()?;
    let wheel = sh.read_dir(&wheels)?.pop().context("maturin made no wheel")?;
    cmd!(sh, "{bin}/python -m pip install --quiet --no-index --no-deps --target {site} {wheel}").run()?;
    Ok(site)
}

/// Checks the package's types, its stubs against the native module, and runs its tests on the wheel.
pub fn test(project: &Project) -> Result<()> {
    let (sh, bin) = (&project.sh, project.tools()?);
    let _path = sh.push_env("PYTHONPATH", install(project)?);
    cmd!(sh, "{bin}/python -m mypy --strict {SOURCE}").run()?;
    cmd!(sh, "{bin}/python -m mypy.stubtest lanefill._native").run()?;
    Ok(cmd!(sh, "{bin}/python -m pytest --quiet").run()?)
}

/// Times the package against NumPy, and prints the ratios beside their targets.
pub fn bench(project: &Project) -> Result<()> {
    let (sh, bin) = (&project.sh, project.tools()?);
    let _path = sh.push_env("PYTHONPATH", install(project)?);
    let script = project.root.join("crates/python/bench.py");
    Ok(cmd!(sh, "{bin}/python {script}").env("OPENBLAS_NUM_THREADS", "1").run()?)
}

/// Runs NumPy's own tests of its generator on ours, and then ours, with the oldest NumPy that the package accepts too.
pub fn numpy(project: &Project) -> Result<()> {
    let (sh, oldest) = (&project.sh, project.environment("oldest-venv", "xtask/oldest-requirements.txt")?);
    let _path = sh.push_env("PYTHONPATH", install(project)?);
    for bin in [&project.tools()?, &oldest] {
        cmd!(sh, "{bin}/python xtask/scripts/numpy_suite.py").run()?;
    }
    Ok(cmd!(sh, "{oldest}/python -m pytest --quiet").run()?)
}

/// Builds an sdist, and from it a wheel for glibc 2.17 and later. Then draws from that in a new environment.
pub fn dist(project: &Project) -> Result<()> {
    let (sh, bin) = (&project.sh, project.environment("dist-venv", "xtask/dist-requirements.txt")?);
    let (dist, scratch, target) =
        (project.target.join("dist"), tempfile::tempdir()?, project.target.join("dist-build"));
    sh.remove_path(&dist)?;
    let _zig = sh.push_env("CARGO_ZIGBUILD_PYTHON_PATH", bin.join("python"));
    cmd!(sh, "{bin}/maturin build --release --locked --sdist --zig --compatibility manylinux2014 --interpreter {bin}/python --target-dir {target} --out {dist}").run()?;
    let wheel = sh
        .read_dir(&dist)?
        .into_iter()
        .find(|path| path.extension().is_some_and(|end| end == "whl"))
        .context("maturin made no wheel")?;
    let clean = scratch.path();
    cmd!(sh, "python3 -m venv {clean}").run()?;
    cmd!(sh, "{clean}/bin/python -m pip install --quiet --only-binary :all: {wheel}")
        .env("PATH", "")
        .run()?;
    known_answer::check_python(project, cmd!(sh, "{clean}/bin/python").env("PATH", ""))
}
