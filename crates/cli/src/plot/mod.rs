//! `lanefill plot`.

mod draws;
mod histogram;
mod points;
mod window;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use self::histogram::Histogram;
use crate::count::{self, grouped};
use crate::figure::svg;
use crate::figure::terminal::{self, Size};
use crate::options::{Sampler, SamplerArgs, pool, title};
use crate::output::{Output, print};
use crate::points::PointArgs;

/// The most draws in a trace or a scatter plot, each of which is a mark in the picture.
const MAX_POINTS: u64 = 100_000;

const EXAMPLES: &str = "\
Examples:
  lanefill plot 'gamma(2.5)'
  lanefill plot 'normal(method=clt)' -n 1e8 --log -o tails.svg
  lanefill plot cauchy --kind trace
  lanefill plot 'dirichlet([2, 3, 4])' --kind scatter --coordinate 0,2
  lanefill plot 'model(@epidemic.py)' --column peak
  lanefill plot uniform --points sobol --dim 8 -n 256 --coordinate 0,7";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    /// The draws' frequencies, under the true density or pmf
    Histogram,
    /// The draws in order
    Trace,
    /// Two coordinates of a law of rows, or successive draws in pairs
    Scatter,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    /// What to draw [default: histogram, or scatter for a point set or two columns]
    #[arg(long, ignore_case = true)]
    kind: Option<Kind>,
    /// How many draws [default: 1e6 for a histogram, 100 for a trace, 2000 for a scatter plot]
    #[arg(short = 'n', long, value_parser = count::between::<u64>(2, u64::MAX))]
    count: Option<u64>,
    /// Give a histogram a logarithmic height and a wider range, to show the tails
    #[arg(long)]
    log: bool,
    /// The most bins in a histogram [default: to suit the count and the picture]
    #[arg(long, value_name = "N", value_parser = count::between::<usize>(1, 1000))]
    bins: Option<usize>,
    /// Which coordinate of a law of rows, from 0; a scatter plot takes two [default: the first]
    #[arg(long, value_name = "I[,J]", value_delimiter = ',', value_parser = count::parse)]
    coordinate: Vec<u64>,
    /// The same for a model, by the name of a column
    #[arg(long, value_name = "NAME[,NAME]", value_delimiter = ',', conflicts_with = "coordinate")]
    column: Vec<String>,
    /// Write SVG to a file, or to standard output for `-` [default: draw in the terminal]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    sampler: SamplerArgs,
    #[command(flatten)]
    points: PointArgs,
}

impl Args {
    fn kind(&self) -> Kind {
        let chosen = self.coordinate.len() + self.column.len();
        let suits_scatter = self.column.len() == 2 || self.points.are_given() && chosen != 1;
        let is_scatter = suits_scatter && !self.log && self.bins.is_none();
        self.kind.unwrap_or(if is_scatter { Kind::Scatter } else { Kind::Histogram })
    }

    fn count(&self) -> Result<u64> {
        if self.kind() == Kind::Histogram {
            return Ok(self.count.unwrap_or(self.points.default_count(1_000_000)));
        }
        ensure!(!self.log && self.bins.is_none(), "--log and --bins are for histograms only");
        let count = self.count.unwrap_or(self.points.default_count(if self.kind() == Kind::Trace {
            100
        } else {
            2000
        }));
        ensure!(
            count <= MAX_POINTS,
            "a trace or a scatter plot shows at most {MAX_POINTS} draws, not {count}"
        );
        Ok(count)
    }

    /// The coordinates to show: two for a law of rows' scatter plot, and otherwise one.
    fn coordinates(&self, sampler: &Sampler) -> Result<Vec<usize>> {
        let dim = sampler.dim();
        let wanted = if self.kind() == Kind::Scatter { dim.min(2) } else { 1 };
        if !self.column.is_empty() {
            let chosen =
                self.column.iter().map(|name| find_column(sampler, name)).collect::<Result<Vec<_>>>()?;
            let needs = if wanted == 1 { "one name" } else { "two names with a comma between them" };
            ensure!(chosen.len() == wanted, "--column takes {needs} for this plot");
            return Ok(chosen);
        }
        if self.coordinate.is_empty() {
            return Ok((0..wanted).collect());
        }
        let checked = |&index: &u64| {
            ensure!(
                index < dim as u64,
                "--coordinate must be from 0 to {} for this law, not {index}",
                dim - 1
            );
            Ok(index as usize)
        };
        let chosen = self.coordinate.iter().map(checked).collect::<Result<Vec<_>>>()?;
        let needs = if wanted == 1 { "one index" } else { "two indices, such as 0,1" };
        ensure!(chosen.len() == wanted, "--coordinate takes {needs} for this plot");
        Ok(chosen)
    }
}

pub fn run(args: &Args) -> Result<()> {
    let count = args.count()?;
    let sampler = args.sampler.open(&args.points, count)?;
    let coordinates = args.coordinates(&sampler)?;
    let output = args.output.as_deref().map(Output::open_svg).transpose()?;
    sampler.announce_seed()?;
    let size = Size::of_stdout();
    let figure = pool(sampler.threads)?.install(|| match args.kind() {
        Kind::Histogram => {
            let room = if output.is_some() { 100 } else { size.columns };
            let bins = args.bins.unwrap_or(room.min(count.isqrt().max(10) as usize));
            Histogram { sampler: &sampler, coordinate: coordinates[0], count, bins, log: args.log }.figure()
        }
        Kind::Trace => points::trace(&sampler, coordinates[0], count),
        Kind::Scatter => points::scatter(&sampler, &coordinates, count),
    })?;
    match output {
        Some(output) => output.write(&svg::render(&figure)?),
        None => print(&terminal::render(&figure, size)),
    }
}

/// The index of a model's column.
fn find_column(sampler: &Sampler, name: &str) -> Result<usize> {
    const MOST_LISTED: usize = 20;
    let names = sampler.law.columns().context("only a model's columns have names; use --coordinate")?;
    names.iter().position(|own| own == name.trim()).with_context(|| {
        let more = if names.len() > MOST_LISTED { ", ..." } else { "" };
        let listed = names[..names.len().min(MOST_LISTED)].join(", ");
        format!("the model has no column `{name}`; choose from {listed}{more}")
    })
}

/// The name of a coordinate's axis.
fn axis_name(sampler: &Sampler, coordinate: usize) -> String {
    match sampler.law.columns() {
        Some(names) => title(&names[coordinate], 40),
        None if sampler.dim() > 1 => format!("coordinate {coordinate}"),
        None => "value".to_owned(),
    }
}

/// How a picture was made, and how many of its draws or points it leaves out.
fn caption(sampler: &Sampler, count: u64, outside: u64) -> String {
    let made =
        format!("{} draws, {}, seed {}", grouped(count), sampler.element.name(), sampler.generator.seed());
    if outside == 0 { made } else { format!("{made}; {} out of range", grouped(outside)) }
}
