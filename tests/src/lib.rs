//! What the tests share.

pub mod accuracy;
pub mod answers;
pub mod case;
pub mod elements;
pub mod manual;
pub mod typed;

use std::io::Write;

use lanefill::model::Model;
use lanefill::registry::LawSpec;
use lanefill::{Backend, Generator};

/// The manual's Rust examples, as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/laws.md")]
#[doc = include_str!("../../docs/points.md")]
#[doc = include_str!("../../docs/quantiles.md")]
#[doc = include_str!("../../docs/rust.md")]
#[doc = include_str!("../../docs/your-own-laws.md")]
struct Manual;

/// The lines of a data file, less comments and blanks.
fn data_lines(file: &str) -> impl Iterator<Item = &str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The texts of `laws.txt`.
pub fn grid() -> Vec<&'static str> {
    data_lines(include_str!("../laws.txt")).collect()
}

/// The parameters of a text that must be sound.
pub fn spec(text: &str) -> LawSpec {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The law of a text that must be sound.
pub fn law(text: &str) -> lanefill::AnyLaw {
    spec(text).build().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The path of a file in `models`.
pub fn model_path(name: &str) -> String {
    format!("{}/models/{name}.py", env!("CARGO_MANIFEST_DIR"))
}

/// The source of each file in `models`, by its name. They are built in, for platforms that see no files.
pub const MODELS: [(&str, &str); 7] = [
    ("barrier", include_str!("../models/barrier.py")),
    ("branching", include_str!("../models/branching.py")),
    ("claims", include_str!("../models/claims.py")),
    ("drift", include_str!("../models/drift.py")),
    ("queue_of_one", include_str!("../models/queue_of_one.py")),
    ("ruin", include_str!("../models/ruin.py")),
    ("weather", include_str!("../models/weather.py")),
];

/// The model of one of those files.
pub fn model(name: &str) -> Model {
    let (_, source) =
        MODELS.iter().find(|own| own.0 == name).unwrap_or_else(|| panic!("no model is called {name}"));
    Model::new(source, Some(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// Says that part of a test cannot run here. It goes around the test harness, which hides a passing test's output.
pub fn skipped(what: &str) {
    std::io::stderr().write_all(format!("SKIPPED: {what}\n").as_bytes()).unwrap();
}

/// The backends that this processor has, the scalar reference first. It reports the others as skipped.
pub fn backends() -> Vec<Backend> {
    let (have, lack): (Vec<Backend>, _) = Backend::ALL.iter().partition(|backend| backend.is_available());
    lack.iter().for_each(|backend| skipped(&format!("this processor lacks the {backend} backend")));
    have
}

/// A generator on a backend.
pub fn generator(seed: u64, backend: Backend) -> Generator {
    let mut rng = Generator::new(seed);
    rng.set_backend(backend).unwrap();
    rng
}
