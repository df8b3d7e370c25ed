//! The options that `sample`, `check` and `plot` share: which law, which stream, and what computes it.

use std::num::NonZero;

use anyhow::{Context, Result};
use lanefill::points::Outline;
use lanefill::registry::LawSpec;
use lanefill::{AnyLaw, Backend, Generator};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::count;
use crate::element::{Dtype, ElementType, with_type};
use crate::output::note;
use crate::points::{PointArgs, PointSource};

/// The most that `--threads` takes.
pub const MAX_THREADS: u64 = 1024;

/// Where draws come from.
#[derive(clap::Args)]
pub struct SamplerArgs {
    /// A law, such as normal, 'gamma(2.5)', 'normal(sd=2, method=polar)' or 'model(@file.py)'; see `lanefill list`
    law: String,
    /// The seed [default: one from the operating system, printed on standard error]
    #[arg(long, value_name = "N", value_parser = count::parse, help_heading = "Draws")]
    seed: Option<u64>,
    /// Which of the seed's 2^64 streams to read
    #[arg(long, value_name = "N", default_value = "0", value_parser = count::parse, help_heading = "Draws")]
    stream: u64,
    /// Skip this many draws first, which takes no time
    #[arg(long, value_name = "INDEX", default_value = "0")]
    #[arg(value_parser = count::parse, help_heading = "Draws")]
    start: u64,
    /// The type of real values [default: f64]
    #[arg(long, ignore_case = true, help_heading = "Draws")]
    dtype: Option<Dtype>,
    /// How many threads to use; it changes no value [default: one for each core]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = count::between::<usize>(1, MAX_THREADS), help_heading = "Speed")]
    threads: Option<usize>,
    /// scalar, portable, avx2 or avx512; it changes no value [default: LANEFILL_BACKEND, or the fastest]
    #[arg(long, value_name = "NAME", help_heading = "Speed")]
    backend: Option<Backend>,
}

/// A checked law, and the place in a stream where its draws start.
pub struct Sampler {
    /// The law as it was typed, fit for a heading.
    pub title: String,
    /// The law, or one for each coordinate of a point.
    pub specs: Vec<LawSpec>,
    /// The number of values in a draw of each.
    dims: Vec<usize>,
    /// The first of those.
    pub law: AnyLaw,
    /// What is drawn in place of the generator's stream.
    pub points: Option<PointSource>,
    pub element: ElementType,
    pub generator: Generator,
    pub threads: usize,
    seed_is_fresh: bool,
}

impl SamplerArgs {
    /// The sampler of `count` draws.
    pub fn open(&self, points: &PointArgs, count: u64) -> Result<Sampler> {
        // A bad variable is an error even where `--backend` overrides it.
        let backend = self.backend.unwrap_or(Backend::from_env()?);
        let is_list = points.are_given() && self.law.trim_start().starts_with('[');
        let specs =
            if is_list { LawSpec::parse_list_with_files(&self.law)? } else { vec![parse_law(&self.law)?] };
        if is_list && !specs.iter().any(|spec| spec.info().is_vector()) {
            points.check_list_length(specs.len())?;
        }
        let laws = if is_list { LawSpec::build_list(&specs)? } else { vec![specs[0].build()?] };
        let law = laws.first().context("the list has no law")?.clone();
        let seed = self.seed.map_or_else(|| Generator::from_entropy().map(|fresh| fresh.seed()), Ok)?;
        let mut generator = Generator::with_stream(seed, self.stream);
        generator.set_backend(backend)?;
        let seed_is_fresh = self.seed.is_none() && points.are_random();
        let outline = points.are_given().then(|| Outline::of(&Vec::from_iter(&laws), is_list)).transpose()?;
        let kind = outline.map_or(law.kind(), |outline| outline.kind);
        let element = ElementType::strictly(specs[0].info().name(), kind, self.dtype)?;
        let points = points.open(&laws, is_list, &generator, [self.start, count])?;
        with_type!(element, T => generator.skip_as::<T>(&law, self.start));
        let threads = self.threads.unwrap_or_else(default_threads);
        Ok(Sampler {
            title: title(&self.law, 72),
            specs,
            dims: laws.iter().map(AnyLaw::dim).collect(),
            law,
            points,
            element,
            generator,
            threads,
            seed_is_fresh,
        })
    }
}

impl Sampler {
    /// Whether a draw is a row, even if it has one value, as that of `sphere(1)` does.
    pub fn is_vector(&self) -> bool {
        self.specs[0].info().is_vector() || self.law.dim() > 1 || self.points.is_some()
    }

    /// The number of values in a draw.
    pub fn dim(&self) -> usize {
        self.points.as_ref().map_or(self.law.dim(), |points| points.dim)
    }

    /// Whether the law is a model.
    pub fn is_model(&self) -> bool {
        self.specs[0].info().is_model()
    }

    /// The law that a value of a row comes from, and its place among that law's own values.
    pub fn origin(&self, column: usize) -> (&LawSpec, usize) {
        let mut place = column % self.dims.iter().sum::<usize>();
        let mut index = 0;
        while place >= self.dims[index] {
            place -= self.dims[index];
            index += 1;
        }
        (&self.specs[index], place)
    }

    /// Whether the values are integers.
    pub fn is_whole(&self) -> bool {
        matches!(self.element, ElementType::I64 | ElementType::U64)
    }

    /// Tells the user a seed that they did not choose. Call it once nothing is left to refuse.
    pub fn announce_seed(&self) -> Result<()> {
        if self.seed_is_fresh {
            note(format_args!("seed: {}", self.generator.seed()))?;
        }
        Ok(())
    }
}

/// Reads a law's text.
pub fn parse_law(text: &str) -> Result<LawSpec> {
    Ok(LawSpec::parse_with_files(text)?)
}

/// A law's text on one line, cut short if it is long.
pub fn title(text: &str, most: usize) -> String {
    let words: Vec<&str> =
        text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()).collect();
    let line = words.join(" ");
    if line.chars().count() <= most {
        line
    } else {
        line.chars().take(most - 3).chain("...".chars()).collect()
    }
}

/// One thread for each core that the process may use.
pub fn default_threads() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

/// A pool for the library's parallel fills and reductions.
pub fn pool(threads: usize) -> Result<ThreadPool> {
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .with_context(|| format!("cannot start {threads} threads"))
}
