//! The project's own commands. Run `cargo xtask --help`.

mod project;
mod python;
mod readme;
mod tables;

use anyhow::Result;
use clap::Parser;

use crate::project::Project;

/// lanefill's development commands.
#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Retake the README's table of timings, and redraw docs/plot.svg
    Readme,
    /// Build the Python wheel, check its types and run its tests
    Python,
    /// Time the Python package against NumPy
    PythonBench,
    /// Regenerate the polynomial coefficients and the ziggurat tables
    Tables {
        /// Change nothing, and fail if a file would change
        #[arg(long)]
        check: bool,
    },
}

fn main() -> Result<()> {
    let task = Task::parse();
    let project = Project::open()?;
    match task {
        Task::Readme => readme::run(&project),
        Task::Python => python::test(&project),
        Task::PythonBench => python::bench(&project),
        Task::Tables { check } => tables::run(&project, check),
    }
}
