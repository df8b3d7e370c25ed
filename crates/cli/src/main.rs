//! The `lanefill` command: a front end over the library's registry of laws.

// Two files in `output` make system calls that have no safe form.
#![deny(unsafe_code)]

mod bench;
mod check;
mod completions;
mod count;
mod element;
mod figure;
mod info;
mod list;
mod options;
mod output;
mod plot;
mod points;
mod progress;
mod sample;
mod table;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use crate::output::{BAD, note, print};

const EXAMPLES: &str = "\
Examples:
  lanefill sample normal -n 1e8 --seed 42 -o z.npy
  lanefill sample 'gamma(2.5)' -n 5
  lanefill sample 'model(@epidemic.py, beta=0.3)' -n 1e6 -o runs.csv
  lanefill list normal
  lanefill plot 'student-t(3)' --log
  lanefill check 'normal(method=polar)'
  lanefill bench normal

Exit status: 0 on success, 1 if `check` fails the law, 2 on any error.";

/// Random variates, fast, with the same bits on every machine. Not for cryptography.
#[derive(Parser)]
#[command(name = "lanefill", version, after_help = EXAMPLES, max_term_width = 110)]
enum Command {
    /// Write draws from a law
    Sample(sample::Args),
    /// List the laws, or describe one
    List(list::Args),
    /// Show the backend, the number of threads and the stream's version
    Info,
    /// Time every method of some laws on this machine
    Bench(bench::Args),
    /// Test draws against the law's true distribution
    Check(check::Args),
    /// Draw a histogram, a trace or a scatter plot
    Plot(plot::Args),
    /// Print a shell's completion script
    Completions(completions::Args),
}

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Sample(args) => sample::run(&args)?,
        Command::List(args) => list::run(&args)?,
        Command::Info => info::run()?,
        Command::Bench(args) => bench::run(&args)?,
        Command::Check(args) => return check::run(&args),
        Command::Plot(args) => plot::run(&args)?,
        Command::Completions(args) => completions::run(&args, Command::command())?,
    }
    Ok(ExitCode::SUCCESS)
}

/// Prints the help or the version, which clap would do without minding a failed write. Exits on bad usage.
fn explain(message: clap::Error) -> Result<ExitCode> {
    if message.use_stderr() {
        message.exit();
    }
    print(&message.render().ansi().to_string()).map(|()| ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    output::report_size_limit();
    Command::try_parse().map_or_else(explain, run).unwrap_or_else(|error| {
        // If this fails too, there is nobody left to tell.
        let _ = note(format_args!("{BAD}error:{BAD:#} {error:#}"));
        ExitCode::from(2)
    })
}
