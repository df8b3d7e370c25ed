//! The project's own commands. Run `cargo xtask --help`.

mod c;
mod compat;
mod dieharder;
mod figures;
mod fuzz;
mod inlining;
mod known_answer;
mod notices;
mod outside;
mod platforms;
mod project;
mod python;
mod readme;
mod semver_checks;
mod system;
mod tables;
mod test;
mod tool;
mod vectorised;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

use crate::project::Project;

/// lanefill's development commands.
#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Run the lints and every test, installing the tools that they need
    Test,
    /// Add the known answers of new laws, and their rows in docs/laws.md
    Answers,
    /// Time lanefill against rand_distr
    Bench {
        /// Keep only these sections, or the rows whose names have one of these
        #[arg(conflicts_with = "write")]
        filters: Vec<String>,
        /// Put the figures in docs/figures/PROCESSOR.tsv
        #[arg(long, value_name = "PROCESSOR")]
        write: Option<String>,
    },
    /// Install NumPy, MKL, randompack and stochastic-rs, and time lanefill against them all
    Peers {
        /// Put the figures in docs/figures/PROCESSOR.tsv
        #[arg(long, value_name = "PROCESSOR")]
        write: Option<String>,
    },
    /// Rewrite the tables of the README and docs/performance.md from docs/figures, and measure nothing
    Figures,
    /// Make one of the long runs
    Prove {
        proof: figures::Proof,
        /// Put the table in docs/correctness.md
        #[arg(long)]
        write: bool,
    },
    /// Retake the README's table of timings, and redraw the plots in docs
    Readme,
    /// Build the Python wheel, check its types and run its tests
    Python,
    /// Run NumPy's own tests on lanefill's generator, and test with the oldest NumPy
    Numpy,
    /// Time the Python package against NumPy
    PythonBench,
    /// Regenerate the polynomial coefficients, the ziggurat tables and Sobol's direction numbers
    Tables {
        /// Change nothing, and fail if a file would change
        #[arg(long)]
        check: bool,
    },
    /// Regenerate the quantiles from mpmath that the tests compare with
    Quantiles,
    /// Regenerate the C header
    Header {
        /// Change nothing, and fail if it would change
        #[arg(long)]
        check: bool,
    },
    /// Check in its machine code that a user's closures run in vectors
    Vectorised,
    /// Regenerate the licence notices of all that the wheel and the C library link
    Notices {
        /// Change nothing, and fail if a linked crate is missing from them
        #[arg(long)]
        check: bool,
    },
    /// Build the C library, and install it with its pkg-config and CMake files and its licences
    Install {
        /// The folder that gets `include`, `lib` and `share`
        #[arg(long, value_name = "DIR")]
        prefix: PathBuf,
    },
    /// Test the C library through pkg-config, CMake and MPI
    CTest,
    /// Time fills from C against the same from Rust
    CBench,
    /// Install the last commit from outside the checkout, in Rust and Python and as a command (slow)
    Outside,
    /// Check the known answers on ARM, Windows and WebAssembly, under emulators (slow)
    Platforms {
        /// Only these
        chosen: Vec<platforms::Platform>,
    },
    /// Build a manylinux wheel and an sdist in target/dist, and try the wheel with no Rust (slow)
    Dist,
    /// Check that Rust, C and Fortran programs written for every release still work (slow)
    Compat,
    /// Fuzz law text, table files, models and saved states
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
        Task::Test => test::run(&project),
        Task::Answers => {
            Ok(xshell::cmd!(project.sh, "cargo run --release -p lanefill-tests --bin answers").run()?)
        }
        Task::Bench { filters, write } => figures::bench(&project, &filters, write.as_deref()),
        Task::Peers { write } => figures::peers(&project, write.as_deref()),
        Task::Figures => figures::summarise(&project),
        Task::Prove { proof, write } => figures::prove(&project, proof, write),
        Task::Readme => readme::run(&project),
        Task::Python => python::test(&project),
        Task::Numpy => python::numpy(&project),
        Task::PythonBench => python::bench(&project),
        Task::Tables { check } => tables::run(&project, check),
        Task::Quantiles => tables::quantiles(&project),
        Task::Header { check } => c::header(&project, check),
        Task::Vectorised => vectorised::check(&project),
        Task::Notices { check: true } => notices::check(&project),
        Task::Notices { check: false } => notices::regenerate(&project),
        Task::Install { prefix } => c::build(&project).and_then(|()| c::install(&project, &prefix)),
        Task::CTest => c::build(&project).and_then(|()| c::test(&project)),
        Task::CBench => c::bench(&project),
        Task::Outside => outside::run(&project),
        Task::Platforms { chosen } => platforms::run(&project, &chosen),
        Task::Dist => python::dist(&project),
        Task::Compat => compat::run(&project),
        Task::Fuzz { seconds } => fuzz::run(&project, seconds),
    }
}
