//! The system's programs that tasks need.

use anyhow::{Result, ensure};
use xshell::cmd;

use crate::project::Project;

impl Project {
    /// Whether a line of shell succeeds.
    pub fn works(&self, command: &str) -> bool {
        cmd!(self.sh, "sh -c {command}").quiet().ignore_stdout().ignore_stderr().run().is_ok()
    }

    /// For each check that fails, installs its Debian packages where that is allowed, and otherwise names them.
    pub fn require(&self, tools: &[(&str, &str)]) -> Result<()> {
        let missing: Vec<&str> = tools
            .iter()
            .filter(|(check, _)| !self.works(check))
            .flat_map(|(_, packages)| packages.split(' '))
            .collect();
        if !missing.is_empty() {
            ensure!(self.works("apt-get --version && [ $(id -u) = 0 ]"), "this needs {}", missing.join(", "));
            cmd!(self.sh, "apt-get update -qq").run()?;
            cmd!(self.sh, "apt-get install -y -qq --no-install-recommends {missing...}")
                .env("DEBIAN_FRONTEND", "noninteractive")
                .run()?;
        }
        Ok(())
    }
}
