//! What a fill costs from C, against the same from Rust.

use anyhow::Result;
use xshell::cmd;

use super::trial::Trial;
use crate::project::Project;

pub fn bench(project: &Project) -> Result<()> {
    super::build(project)?;
    let trial = Trial::new(project)?;
    let source = trial.sources.join("bench/loops.c");
    let loops = trial.build(&["cc", "-std=c99", "-shared", "-fPIC"], &source, "lanefill", "loops.so")?;
    Ok(cmd!(project.sh, "cargo run --release --package lanefill-capi --example c-overhead -- {loops}")
        .run()?)
}
