//! The options that draw a point set, in place of a stream.

use anyhow::{Result, bail, ensure};
use clap::ValueEnum;
use lanefill::points::{Outline, PointElement};
use lanefill::{AnyLaw, Error, Generator, PointLaw, Points};

use crate::count;
use crate::output::note;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Design {
    /// Sobol points, with Owen's scrambling
    Sobol,
    /// A Latin hypercube
    Latin,
    /// Pairs of points, from u and 1 - u
    Antithetic,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Points")]
pub struct PointArgs {
    /// Draw a point set, a row a point. LAW may then be a list with laws that share the coordinates: '[normal, gamma(2)]'
    #[arg(long, value_name = "KIND", ignore_case = true)]
    points: Option<Design>,
    /// The points' dimension [default: what the law takes or a model can use, or 1]
    #[arg(long, value_name = "D", requires = "points", value_parser = count::between::<usize>(1, 1 << 24))]
    dim: Option<usize>,
    /// Leave Sobol points unscrambled
    #[arg(long, requires = "points")]
    no_scramble: bool,
    /// The size of the Latin hypercube that this is a shard of [default: INDEX + COUNT]
    #[arg(long, value_name = "N", requires = "points", value_parser = count::parse)]
    total: Option<u64>,
}

/// A point set at the first point wanted, and its law.
pub struct PointSource {
    points: Points,
    pub law: PointLaw,
    /// The values in a row.
    pub dim: usize,
}

impl PointArgs {
    pub fn are_given(&self) -> bool {
        self.points.is_some()
    }

    /// Whether the draws depend on a seed.
    pub fn are_random(&self) -> bool {
        !self.no_scramble
    }

    /// A command's usual count, or for Sobol points the power of two above it.
    pub fn default_count(&self, usual: u64) -> u64 {
        if self.points == Some(Design::Sobol) { usual.next_power_of_two() } else { usual }
    }

    /// Requires that a list of laws of single values has one for each coordinate.
    pub fn check_list_length(&self, len: usize) -> Result<()> {
        Ok(Outline::of_singles(len).row_len(self.dim.unwrap_or(len)).map(drop)?)
    }

    /// The `count` points from `start` on, with a generator's seed, stream and backend.
    pub fn open(
        &self,
        laws: &[AnyLaw],
        is_list: bool,
        generator: &Generator,
        [start, count]: [u64; 2],
    ) -> Result<Option<PointSource>> {
        let Some(design) = self.points else { return Ok(None) };
        ensure!(!self.no_scramble || design == Design::Sobol, "--no-scramble is for --points sobol");
        ensure!(self.total.is_none() || design == Design::Latin, "--total is for --points latin");
        let outline = Outline::of(&Vec::from_iter(laws), is_list)?;
        let dim = match self.dim.or(outline.coordinates()) {
            Some(dim) => dim,
            None => laws[0].model_coordinates()?.unwrap_or(1).max(1),
        };
        let seed = generator.seed();
        let points = match design {
            Design::Sobol if self.no_scramble => Points::unscrambled_sobol(dim),
            Design::Sobol => Points::sobol(dim, seed),
            Design::Latin => {
                Points::latin_hypercube(dim, self.total.unwrap_or(start.saturating_add(count).max(1)), seed)
            }
            Design::Antithetic => Points::antithetic(dim, seed),
        };
        let mut points = points?.with_stream(generator.stream());
        points.set_backend(generator.backend())?;
        let Some(end) = start.checked_add(count) else { bail!("--start and --count pass the last point") };
        points.clone().skip(end).and_then(|()| points.skip(start))?;
        let dim = outline.row_len(dim)?;
        let law = if is_list { PointLaw::of_list(laws)? } else { PointLaw::new(&laws[0])? };
        if design == Design::Sobol && count > 0 && !count.is_power_of_two() {
            note(format_args!(
                "warning: Sobol points are balanced only in runs of a power of two, and {count} is not one"
            ))?;
        }
        Ok(Some(PointSource { points, law, dim }))
    }
}

impl PointSource {
    /// Fills a buffer with the rows from number `first` on.
    pub fn fill<T: PointElement>(&self, first: u64, out: &mut [T]) -> Result<(), Error> {
        let mut points = self.points.clone();
        points.skip(first).and_then(|()| points.fill(&self.law, out))
    }
}
