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
    let sh = &trial.sh;
    let source = trial.sources.join("examples/mpi_shards.c");
    let program = trial.build(&["mpicc.mpich", "-std=c99"], &source, "lanefill", "mpi-shards")?;
    // Three ranks cut a polar pair in two, and a sphere's draws are rows.
    for law in ["normal(method=polar)", "sphere(3)"] {
        for ranks in ["1", "2", "3"] {
            let run = cmd!(
                sh,
                "mpiexec.mpich -launcher fork -hosts 127.0.0.1 -iface lo -n {ranks} {program} {law}"
            );
            let printed = run.envs(LOOPBACK).env("MPIEXEC_TIMEOUT", "300").read()?;
            known_answer::check(project, law, &printed).with_context(|| format!("on {ranks} ranks"))?;
        }
    }
    eprintln!("The MPI example gives the known answers on 1, 2 and 3 ranks");
    Ok(())
}
