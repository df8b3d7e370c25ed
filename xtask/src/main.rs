//! The project's own commands. Run `cargo xtask --help`.

mod c;
mod fuzz;
mod known_answer;
mod outside;
mod project;
mod python;
mod readme;
mod tables;

use std::path::PathBuf;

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
    /// Regenerate the C header
    Header {
        /// Change nothing, and fail if it would change
        #[arg(long)]
        check: bool,
    },
    /// Build the C library, and install it with its pkg-config and CMake files
    Install {
        /// The folder that gets `include` and `lib`
        #[arg(long, value_name = "DIR")]
        prefix: PathBuf,
    },
    /// Test the C library through pkg-config, CMake and MPI
    CTest,
    /// Time fills from C against the same from Rust
    CBench,
    /// Install the last commit from outside the checkout, in Rust and Python and as a command (slow)
    Outside,
    /// Fuzz law text, table files and saved states
    Fuzz {
        /// How long to run each of the three targets
        #[arg(long, default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..=1 << 30))]
        seconds: u32,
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
        Task::Header { check } => c::header(&project, check),
        Task::Install { prefix } => c::install(&project, &prefix),
        Task::CTest => c::test(&project),
        Task::CBench => c::bench(&project),
        Task::Outside => outside::run(&project),
        Task::Fuzz { seconds } => fuzz::run(&project, seconds),
    }
}
