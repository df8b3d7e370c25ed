//! One law's methods, timed side by side with the scalar reference and `rand_distr`.

use std::cell::RefCell;
use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use lanefill::registry::{LawSpec, MethodInfo};
use lanefill::{AnyLaw, Backend, Element, Generator, Sample};
use lanefill_compare::rival;

use super::report::{Group, Row};
use super::timing::{Job, clock, race};
use crate::element::{ElementType, with_type};
use crate::options::pool;
use crate::progress::Progress;

/// Every run uses one seed, so the counted columns repeat exactly.
const SEED: u64 = 1;
/// The values over which words and rejections are counted.
const COUNTED: usize = 1 << 20;
const REFERENCE: Runner = Runner { backend: Backend::Scalar, threads: 1 };

/// What computes a fill.
#[derive(Clone, Copy, PartialEq)]
pub struct Runner {
    pub backend: Backend,
    pub threads: usize,
}

/// A law with its method settled.
#[derive(Clone)]
pub struct Method {
    pub law: AnyLaw,
    /// A law with one method has no name for it.
    info: Option<&'static MethodInfo>,
    is_exact: bool,
}

impl Method {
    pub fn new(spec: &LawSpec) -> Result<Self> {
        Ok(Self { law: spec.build()?, info: spec.method(), is_exact: spec.is_exact() })
    }

    fn is_default(&self) -> bool {
        self.info.is_none_or(MethodInfo::is_default)
    }
}

/// A law at one element type and batch size.
pub struct Contest {
    /// The law as it was typed.
    pub text: String,
    pub spec: LawSpec,
    /// At least one.
    pub methods: Vec<Method>,
    pub element: ElementType,
    pub batch: usize,
}

impl Contest {
    pub fn run(&self, runners: &[Runner], each: Duration, progress: &Progress) -> Result<Group> {
        with_type!(self.element, T => self.run_as::<T>(runners, each, progress))
    }

    fn run_as<T: Element>(&self, runners: &[Runner], each: Duration, progress: &Progress) -> Result<Group>
    where
        AnyLaw: Sample<T>,
    {
        let (dim, batch) = (self.methods[0].law.dim(), self.batch as f64);
        let buffer = RefCell::new(vec![T::default(); self.batch * dim]);
        let reference = runners.iter().position(|&runner| runner == REFERENCE).unwrap_or(runners.len());
        let timed: Vec<Runner> =
            runners.iter().copied().chain((reference == runners.len()).then_some(REFERENCE)).collect();
        let mut jobs = Vec::new();
        for method in &self.methods {
            for &runner in &timed {
                jobs.push(fills(&method.law, runner, &buffer)?);
            }
        }
        let own_jobs = jobs.len();
        if let Some(mut fill) = rival(&self.spec, self.element.precision(), self.batch) {
            jobs.push(Box::new(move |repeats| {
                clock(repeats, || {
                    fill();
                    Ok(())
                })
            }));
        }
        let timings = race(&mut jobs, each, progress)?;
        let rival = timings.get(own_jobs).map(|timing| timing.median);

        // Every path of a model takes one word of the stream, and nothing else of it is counted.
        let counted = if self.spec.info().is_model() { 1 } else { COUNTED.div_ceil(dim) };
        let mut rows = Vec::new();
        for (method, timings) in self.methods.iter().zip(timings.chunks(timed.len())) {
            let cost = Generator::new(SEED).measure_as::<T>(&method.law, counted)?;
            rows.extend(runners.iter().zip(timings).map(|(runner, timing)| Row {
                law: self.text.clone(),
                method: method.info.map(MethodInfo::name),
                default: method.is_default(),
                exact: method.is_exact,
                dtype: self.element.name(),
                backend: runner.backend.name(),
                threads: runner.threads,
                batch: self.batch,
                ns_per_draw: timing.median / batch,
                ns_spread: timing.spread / batch,
                draws_per_second: 1e9 * batch / timing.median,
                vs_scalar: timings[reference].median / timing.median,
                vs_rand_distr: rival.map(|rival| rival / timing.median),
                words_per_draw: cost.words_per_draw,
                acceptance_rate: cost.acceptance_rate,
            }));
        }
        Ok(Group { rows })
    }
}

/// The job of filling a buffer.
fn fills<'a, T: Element>(law: &'a AnyLaw, runner: Runner, buffer: &'a RefCell<Vec<T>>) -> Result<Job<'a>>
where
    AnyLaw: Sample<T>,
{
    let mut generator = Generator::new(SEED);
    generator.set_backend(runner.backend)?;
    Ok(Box::new(move |repeats| {
        let out = &mut buffer.borrow_mut()[..];
        if runner.threads == 1 {
            return clock(repeats, || Ok(generator.try_fill(law, black_box(&mut *out))?));
        }
        // Only one job's threads are alive at a time, and they start before the clock does.
        let pool = pool(runner.threads)?;
        pool.broadcast(|_| ());
        pool.install(|| clock(repeats, || Ok(generator.try_par_fill(law, black_box(&mut *out))?)))
    }))
}
