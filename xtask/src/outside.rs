//! The slow checks: installing lanefill as its users do, from outside the checkout.
//!
//! All but the wheel come from the checkout's git URL, so they see the last commit and nothing newer.

use std::path::Path;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::known_answer::{self, DRAWS, SEED};
use crate::project::Project;

struct Outside<'a> {
    project: &'a Project,
    /// A shell in a temporary folder.
    sh: Shell,
    url: String,
    commit: String,
}

pub fn run(project: &Project) -> Result<()> {
    let (sh, folder) = (Shell::new()?, tempfile::tempdir()?);
    sh.change_dir(folder.path());
    // One target folder for all, so that they build their dependencies once.
    sh.set_var("CARGO_TARGET_DIR", folder.path().join("target"));
    let url = format!("file://{}", project.root.display()).replace('%', "%25").replace(' ', "%20");
    let outside = Outside { project, sh, url, commit: cmd!(project.sh, "git rev-parse HEAD").read()? };

    outside.rust_project().context("a Rust project that depends on the git URL")?;
    outside.command().context("cargo install from the git URL")?;
    outside.wheel().context("pip install of the wheel")?;
    let requirement = format!("git+{}@{}", outside.url, outside.commit);
    outside.python("from-git", requirement.as_ref()).context("pip install of the git URL")?;
    outside.package().context("cargo package")?;
    eprintln!("Every way to install lanefill gives the known answers");
    Ok(())
}

impl Outside<'_> {
    fn rust_project(&self) -> Result<()> {
        let Self { sh, url, commit, .. } = self;
        cmd!(sh, "cargo new --vcs none user").run()?;
        let _inside = sh.push_dir("user");
        cmd!(sh, "cargo add lanefill --git {url} --rev {commit}").run()?;
        let program = format!(
            r#"use lanefill::prelude::*;

fn main() {{
    let mut out = vec![0.0_f64; {DRAWS}];
    Generator::new({SEED}).fill(&Normal::default(), &mut out);
    out.iter().for_each(|x| println!("{{x:?}}"));
}}
"#
        );
        sh.write_file("src/main.rs", program)?;
        known_answer::check(self.project, "normal", &cmd!(sh, "cargo run --release").read()?)
    }

    fn command(&self) -> Result<()> {
        let Self { sh, url, commit, .. } = self;
        let (root, seed, draws) = (sh.current_dir().join("command"), SEED.to_string(), DRAWS.to_string());
        cmd!(sh, "cargo install lanefill-cli --git {url} --rev {commit} --root {root}").run()?;
        let printed = cmd!(sh, "{root}/bin/lanefill sample normal -n {draws} --seed {seed}").read()?;
        known_answer::check(self.project, "normal", &printed)
    }

    fn wheel(&self) -> Result<()> {
        let (tools, wheels) = (self.project.tools()?, self.sh.current_dir().join("wheels"));
        cmd!(self.project.sh, "{tools}/maturin build --release --interpreter {tools}/python --out {wheels}")
            .run()?;
        self.python("from-wheel", self.sh.read_dir(wheels)?.first().context("maturin built no wheel")?)
    }

    /// Installs into a new environment, and draws there.
    fn python(&self, name: &str, requirement: &Path) -> Result<()> {
        let (sh, tools, environment) = (&self.sh, self.project.tools()?, self.sh.current_dir().join(name));
        cmd!(sh, "{tools}/python -m venv {environment}").run()?;
        cmd!(sh, "{environment}/bin/python -m pip install --quiet {requirement}").run()?;
        known_answer::check_python(self.project, cmd!(sh, "{environment}/bin/python"))
    }

    fn package(&self) -> Result<()> {
        let Self { sh, url, commit, .. } = self;
        cmd!(sh, "git clone --quiet --no-checkout {url} clone").run()?;
        let _inside = sh.push_dir("clone");
        cmd!(sh, "git checkout --quiet --detach {commit}").run()?;
        Ok(cmd!(sh, "cargo package --workspace").run()?)
    }
}
