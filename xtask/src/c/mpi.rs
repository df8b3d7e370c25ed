//! The MPI example gives the known answers on any number of ranks.

use std::path::Path;

use anyhow::{Context, Result, bail};
use xshell::{Cmd, cmd};

use super::trial::Trial;
use crate::known_answer;
use crate::project::Project;

const MPICC: &[&str] = &["mpicc.mpich", "-std=c99"];

/// Keeps both of MPICH's transports to shared memory and the loopback interface.
const LOOPBACK: [(&str, &str); 4] =
    [("UCX_TLS", "self,sm"), ("UCX_NET_DEVICES", "lo"), ("FI_PROVIDER", "tcp"), ("FI_TCP_IFACE", "lo")];

const EVERY_RANK_IS_ZERO: &str = "\
MPICH starts every process as rank 0 of 1, so the MPI example cannot be tested. The fault is not in lanefill.
The MPI library and its launcher, mpiexec.mpich, do not speak the same protocol.
Ubuntu 24.04's mpich 4.2.0-5build3 is known for this: its library is built for PMIx, which its launcher lacks.
Install mpich and libmpich12 4.2.0-5.1 or later, or build MPICH from source without --with-pmix.
The test runs the mpicc.mpich and mpiexec.mpich that are first on the path.
See https://bugs.launchpad.net/ubuntu/+source/mpich/+bug/2072338";

pub fn test(project: &Project, trial: &Trial) -> Result<()> {
    let probe =
        trial.build(MPICC, &project.root.join("xtask/scripts/mpi_ranks.c"), "lanefill", "mpi-ranks")?;
    check_two_ranks(&launch(trial, "2", &probe).read()?)?;

    let program =
        trial.build(MPICC, &trial.sources.join("examples/mpi_shards.c"), "lanefill", "mpi-shards")?;
    // Three ranks cut a polar pair in two, and a sphere's draws are rows.
    for law in ["normal(method=polar)", "sphere(3)"] {
        for ranks in ["1", "2", "3"] {
            let printed = launch(trial, ranks, &program).arg(law).read()?;
            known_answer::check(project, law, &printed).with_context(|| format!("on {ranks} ranks"))?;
        }
    }
    eprintln!("The MPI example gives the known answers on 1, 2 and 3 ranks");
    Ok(())
}

/// The command that runs a program on local ranks.
fn launch<'a>(trial: &'a Trial, ranks: &str, program: &Path) -> Cmd<'a> {
    cmd!(trial.sh, "mpiexec.mpich -launcher fork -hosts 127.0.0.1 -iface lo -n {ranks} {program}")
        .envs(LOOPBACK)
        .env("MPIEXEC_TIMEOUT", "300")
}

/// Requires that two processes of `mpi_ranks.c` saw themselves as the two ranks of one job.
fn check_two_ranks(printed: &str) -> Result<()> {
    // A transport may print warnings among these lines.
    let mut ranks: Vec<&str> = printed.lines().filter(|line| line.starts_with("rank ")).collect();
    ranks.sort_unstable();
    match ranks[..] {
        ["rank 0 of 2", "rank 1 of 2"] => Ok(()),
        ["rank 0 of 1", "rank 0 of 1"] => bail!(EVERY_RANK_IS_ZERO),
        _ => bail!("MPICH did not start the two ranks that it was asked for. They printed:\n{printed}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_ranks_may_print_in_any_order() {
        check_two_ranks("rank 1 of 2\na warning\nrank 0 of 2").unwrap();
    }

    #[test]
    fn the_known_cause_is_named_for_its_own_symptom_alone() {
        let message = |printed| check_two_ranks(printed).unwrap_err().to_string();
        assert_eq!(message("rank 0 of 1\nrank 0 of 1"), EVERY_RANK_IS_ZERO);
        assert!(message("rank 0 of 1").contains("did not start the two ranks"));
    }
}
