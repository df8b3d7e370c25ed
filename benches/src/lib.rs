//! The benchmarks, each a contest between lanefill and a baseline. Criterion times them, and so does the
//! `ratios` program, which interleaves the two sides and prints the rows of the files in `docs/figures`.

mod general;
mod jobs;
mod laws;
mod points;
mod sizes;
mod tables;

use std::hint::black_box;

use lanefill::Element;
use lanefill::prelude::*;
pub use lanefill_compare::Rival as Job;

/// The number of values in a fill, unless a contest says otherwise.
const LEN: usize = 4096;

/// Two ways to do the same amount of work.
pub struct Contest {
    /// What the work is.
    pub name: String,
    /// What times are divided by: usually the number of values.
    pub units: usize,
    /// What one of the units is: a value, a path or a call, say.
    pub unit: &'static str,
    /// lanefill's way, on a backend.
    pub ours: Box<dyn Fn(Backend) -> Job>,
    /// The other way, if there is one.
    pub baseline: Box<dyn Fn() -> Option<Job>>,
    /// What the other way is.
    pub baseline_name: &'static str,
}

/// Contests on one subject.
pub struct Section {
    /// A short name, to filter by.
    pub name: &'static str,
    /// The backends worth timing, of those that this processor has.
    pub backends: Vec<Backend>,
    /// The contests.
    pub contests: Vec<Contest>,
}

/// Every benchmark.
pub fn sections() -> Vec<Section> {
    let vector = [Backend::Avx512, Backend::Avx2, Backend::Portable].into_iter().filter(|b| b.is_available());
    let section = |name, contests, backends| Section {
        name,
        backends: vector.clone().take(backends).collect(),
        contests,
    };
    vec![
        section("jobs", jobs::simulations(), 2),
        section("methods", laws::methods(), 3),
        section("laws", laws::catalogue(), 2),
        section("per-element", laws::per_element(), 2),
        section("general", general::sampling(), 2),
        section("tables", tables::sampling(), 2),
        section("table-set-up", tables::set_up(), 1),
        section("points", points::contests(), 2),
        section("small", sizes::small(), 2),
        section("set-up", general::set_up(), 1),
        section("threads", sizes::large(), 1),
    ]
}

fn generator(backend: Backend) -> Generator {
    let mut rng = Generator::new(1);
    rng.set_backend(backend).unwrap();
    rng
}

/// Fills an ordinary `Vec`, wherever the allocator puts it. The first fill must equal the scalar reference's.
fn filler<T: Element + PartialEq + 'static>(
    law: impl Sample<T> + Send + 'static,
    len: usize,
    backend: Backend,
) -> Job {
    let (mut rng, mut out, mut want) = (generator(backend), vec![T::default(); len], vec![T::default(); len]);
    generator(Backend::Scalar).try_fill(&law, &mut want).unwrap();
    rng.clone().try_fill(&law, &mut out).unwrap();
    assert!(out == want, "the benchmark's values are wrong");
    Box::new(move || rng.try_fill(&law, black_box(&mut out)).unwrap())
}

/// Runs some work in a pool of its own.
fn on_threads(threads: usize, mut work: impl FnMut() + Send + 'static) -> Job {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    Box::new(move || pool.install(&mut work))
}

impl Contest {
    /// Work on `units` values, with no baseline.
    fn alone(name: impl Into<String>, units: usize, ours: impl Fn(Backend) -> Job + 'static) -> Self {
        Self {
            name: name.into(),
            units,
            unit: "value",
            ours: Box::new(ours),
            baseline: Box::new(|| None),
            baseline_name: "rand_distr",
        }
    }

    /// Work on `units` values, against `rand_distr` unless [`Self::against`] names another baseline.
    fn new(
        name: impl Into<String>,
        units: usize,
        ours: impl Fn(Backend) -> Job + 'static,
        baseline: impl Fn() -> Job + 'static,
    ) -> Self {
        Self { baseline: Box::new(move || Some(baseline())), ..Self::alone(name, units, ours) }
    }

    /// Names the baseline.
    fn against(self, baseline_name: &'static str) -> Self {
        Self { baseline_name, ..self }
    }

    /// Names the unit, where it is not a value.
    fn per(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    /// Fills of [`LEN`] values.
    fn fill<T: Element + PartialEq + 'static>(
        name: impl Into<String>,
        law: impl Sample<T> + Clone + Send + 'static,
        baseline: impl Fn() -> Job + 'static,
    ) -> Self {
        Self::new(name, LEN, move |backend| filler(law.clone(), LEN, backend), baseline)
    }
}
