//! `lanefill sample`.

mod encode;
mod pipeline;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use self::encode::Format;
use self::pipeline::Pipeline;
use crate::count;
use crate::element::with_type;
use crate::options::SamplerArgs;
use crate::output::Output;
use crate::points::PointArgs;
use crate::progress::Progress;

const EXAMPLES: &str = "\
Examples:
  lanefill sample 'integers(1, 6)' -n 5
  lanefill sample normal -n 1e8 --seed 42 -o z.npy
  lanefill sample 'dirichlet([2, 3, 4])' -n 1000 --format csv
  lanefill sample 'discrete(weights=@weights.csv)' -n 1e6 -o picks.txt
  lanefill sample normal --points sobol --dim 64 -n 2^16 -o z.npy
  lanefill sample 'model(@epidemic.py, beta=0.3)' -n 1e6 -o runs.csv

  The second billion of a run, on another machine:
  lanefill sample normal --seed 42 --start 1e9 -n 1e9 -o part2.raw";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    /// How many draws (rows, for a law of rows), such as 1000, 1_000 or 1e9 [default: 10, or 16 Sobol points]
    #[arg(short = 'n', long, value_parser = count::parse)]
    count: Option<u64>,
    /// How to write them [default: by FILE's extension (.csv, .tsv, .raw, .bin, .npy), or else text]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Write to a file, which changes only if the run succeeds [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Leave out the line that names a model's columns in csv and tsv, as when joining the parts of a run
    #[arg(long)]
    no_header: bool,
    #[command(flatten)]
    sampler: SamplerArgs,
    #[command(flatten)]
    points: PointArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let count = args.count.unwrap_or(args.points.default_count(10));
    let sampler = args.sampler.open(&args.points, count)?;
    let format = match (args.format, &args.output) {
        (Some(format), _) => format,
        (None, Some(path)) => Format::of_path(path, sampler.dim())?,
        (None, None) => Format::Text,
    };
    let output = Output::open(args.output.as_deref())?;
    let terminal = output.is_terminal();
    ensure!(
        !(terminal && format.separator().is_none()),
        "this format is binary, and the output is a terminal; use `-o FILE` or a pipe"
    );
    sampler.announce_seed()?;
    let progress = if terminal { Progress::hidden() } else { Progress::new(count, "draws") };
    output.write_with(|writer| {
        if format == Format::Npy {
            let row = sampler.is_vector().then(|| sampler.dim());
            writer.write_all(&encode::npy_header(sampler.element, count, row))?;
        }
        if let Some(names) = sampler.law.columns().filter(|_| !args.no_header) {
            writer.write_all(&format.header(&names)?)?;
        }
        let pipeline = Pipeline::new(&sampler, format, count);
        with_type!(sampler.element, T => pipeline.run::<T>(writer, &progress))
    })
}
