//! Any source is refused, or gives the scalar reference's bits, or its error, on the best backend.

#![no_main]

use lanefill::model::Model;
use lanefill::{Backend, Error, Generator};

/// Longer rows and paths only slow the fuzzer down.
const MAX_COLUMNS: usize = 1000;
const MAX_STEPS: u64 = 300;
const PATHS: usize = 37;

libfuzzer_sys::fuzz_target!(|source: &str| {
    // The last function is the model, so that a source with several needs no luck.
    let last = source.rsplit_once("def ").and_then(|(_, rest)| Some(rest.split_once('(')?.0));
    let Ok(model) = Model::new(source, last).and_then(|model| model.max_steps(MAX_STEPS)) else { return };
    let Ok(columns @ ..=MAX_COLUMNS) = model.results().map(|results| results.columns()) else { return };
    assert_eq!(fill(&model, columns, Backend::Scalar), fill(&model, columns, Backend::best()));
});

/// The bits of some paths' results. Every NaN counts as the same one.
fn fill(model: &Model, columns: usize, backend: Backend) -> Result<Vec<u64>, Error> {
    let mut rng = Generator::new(1);
    rng.set_backend(backend).expect("these backends are available");
    let mut rows = vec![0.0_f64; PATHS * columns];
    rng.fill(model, &mut rows)?;
    Ok(rows.into_iter().map(|x| if x.is_nan() { f64::NAN } else { x }.to_bits()).collect())
}
