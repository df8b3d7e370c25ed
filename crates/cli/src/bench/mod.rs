//! `lanefill bench`.

mod chart;
mod contest;
mod plan;
mod report;
mod timing;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::ValueEnum;
use lanefill::Backend;

use self::plan::Plan;
use crate::count;
use crate::element::Dtype;
use crate::options::MAX_THREADS;
use crate::output::{Output, print};
use crate::progress::Progress;

/// The most values in a batch: 1 GiB of doubles.
const MAX_BATCH: u64 = 1 << 27;

const EXAMPLES: &str = "\
Examples:
  lanefill bench
  lanefill bench 'gamma(2.5)' 'poisson(10)' --svg speed.svg
  lanefill bench 'normal(method=polar)' --backend all --dtype f64,f32
  lanefill bench uniform --threads 1,2,4 --batch 1e5,1e7 --format csv";

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    /// Laws to time, each by all its methods unless it names one
    #[arg(default_values = ["normal", "exponential"])]
    law: Vec<String>,
    /// Seconds to spend on each timing
    #[arg(long, value_name = "SECONDS", default_value = "0.4", value_parser = seconds)]
    time: Duration,
    /// How to print the results
    #[arg(long, default_value = "table", ignore_case = true)]
    format: Format,
    /// Also write a chart
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    sweep: Sweep,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Sweeps (lists with commas; every combination is timed)")]
struct Sweep {
    /// scalar, portable, avx2, avx512, or all that run here [default: LANEFILL_BACKEND, or the fastest]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = backends)]
    backend: Vec<Backends>,
    /// The type of real values
    #[arg(long, default_value = "f64", value_delimiter = ',', ignore_case = true)]
    dtype: Vec<Dtype>,
    /// Threads that share a fill
    #[arg(long, value_name = "N", default_value = "1", value_delimiter = ',')]
    #[arg(value_parser = count::between::<usize>(1, MAX_THREADS))]
    threads: Vec<usize>,
    /// Draws in a fill [default: 4096, or with more than one thread 2^20, and 2^14 of a model]
    #[arg(long, value_name = "COUNT", value_delimiter = ',')]
    #[arg(value_parser = count::between::<usize>(1, MAX_BATCH))]
    batch: Vec<usize>,
}

/// What one item of `--backend` stands for.
#[derive(Clone)]
struct Backends(Vec<Backend>);

fn backends(text: &str) -> Result<Backends, String> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(Backends(Backend::ALL.iter().copied().filter(|backend| backend.is_available()).collect()));
    }
    text.parse().map(|backend| Backends(vec![backend])).map_err(|error| format!("{error}, all"))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=3600.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number of seconds from 0.001 to 3600")
}

pub fn run(args: &Args) -> Result<()> {
    let plan = Plan::new(&args.law, &args.sweep)?;
    let svg = args.svg.as_deref().map(Output::open_svg).transpose()?;
    let progress = Progress::new(plan.contests.len() as u64 * timing::ROUNDS as u64, "rounds");
    let groups = plan.contests.iter().map(|contest| contest.run(&plan.runners, args.time, &progress));
    let groups = groups.collect::<Result<Vec<_>>>()?;
    drop(progress);
    print(&match args.format {
        Format::Table => report::table(&groups),
        Format::Json => report::json(&groups)?,
        Format::Csv => report::csv(&groups)?,
    })?;
    svg.map_or(Ok(()), |svg| svg.write(&chart::render(&groups)?))
}
