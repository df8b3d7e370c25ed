//! The MPI example gives the known answers on any number of ranks.

use anyhow::{Context, Result};
use xshell::cmd;

use super::trial::Trial;
use crate::known_answer;
use crate::project::Project;

/// Keeps both of MPICH's transports to shared memory and the loopback interface.
const LOOPBACK: [(&str, &str); 4] =
    [("UCX_TLS", "self,sm"), ("UCX_NET_DEVICES", "lo"), ("FI_PROVIDER", "tcp"), ("FI_TCP_IFACE", "lo")];

pub fn test(project: &Project, trial: &Trial) -> Result<()> {
    let (sh, tools) = (&trial.sh, project.tools()?);
    let compiler = tools.join("mpicc").display().to_string();
    let source = trial.sources.join("examples/mpi_shards.c");
    let program = trial.build(&[&compiler, "-std=c99"], &source, "lanefill", "mpi-shards")?;
    // Three ranks cut a polar pair in two, and a sphere's draws are rows.
    for law in ["normal(method=polar)", "sphere(3)"] {
        for ranks in ["1", "2", "3"] {
            // The default launcher listens on every interface. This one talks to its ranks over socket pairs.
            let run = cmd!(sh, "{tools}/mpiexec.gforker -n {ranks} {program} {law}");
            let printed = run.envs(LOOPBACK).env("MPIEXEC_TIMEOUT", "300").read()?;
            known_answer::check(project, law, &printed).with_context(|| format!("on {ranks} ranks"))?;
        }
    }
    eprintln!("The MPI example gives the known answers on 1, 2 and 3 ranks");
    Ok(())
}
