//! Reductions and their summaries.

use approx::assert_relative_eq;
use lanefill::prelude::*;
use lanefill_tests::{backends, generator, law};

use crate::support::{on_threads, refusal, values};

#[test]
fn the_result_has_the_same_bits_on_any_threads_and_backend() {
    let summary = |threads, backend| {
        let mut rng = generator(1, backend);
        let run = || rng.reduce::<f32, _>(&law("gamma(2.5)"), 1_000_001, |x| Moments::of(x), Moments::merge);
        (on_threads(threads, run).unwrap(), rng)
    };
    let want = summary(1, Backend::Scalar);
    assert!(
        (1..=8)
            .zip(backends().into_iter().cycle())
            .all(|(threads, backend)| summary(threads, backend) == want)
    );
}

#[test]
fn batches_are_whole_paths_of_the_same_draws_as_a_fill() {
    for (text, paths, path_len) in
        [("normal(method=polar)", 60_001, 7), ("sphere(3)", 900, 101), ("uniform", 70, 5000)]
    {
        let (law, mut rng, mut skipped) = (law(text), Generator::new(1), Generator::new(1));
        let path = path_len * law.dim();
        let keep = |batch: &mut [f64]| {
            assert!(batch.len().is_multiple_of(path));
            batch.to_vec()
        };
        let all = rng.reduce_paths(&law, paths as u64, path_len, keep, |a, b| [a, b].concat()).unwrap();
        skipped.skip(&law, (paths * path_len) as u64);
        assert!(all == values::<f64>(&law, paths * path) && rng == skipped, "{text}");
    }
}

#[test]
fn moments_keep_their_digits_about_a_huge_mean() {
    let x: Vec<f64> = (0..30_000).map(|i| 1e12 + f64::from(i % 3)).collect();
    let summary = x.chunks(999).map(Moments::of).fold(Moments::default(), Moments::merge);
    assert_eq!((summary.count(), summary.mean()), (30_000, 1e12 + 1.0));
    assert_relative_eq!(summary.variance(), 20_000.0 / 29_999.0, max_relative = 1e-9);
    assert_relative_eq!(summary.standard_error(), (summary.variance() / 30_000.0).sqrt());
}

#[test]
fn an_empty_reduction_is_refused() {
    let mut rng = Generator::new(1);
    refusal(rng.reduce::<f64, _>(&Normal::default(), 0, |_| (), |(), ()| ()), "at least 1 path");
    refusal(rng.reduce_paths::<f64, _>(&Normal::default(), 1, 0, |_| (), |(), ()| ()), "at least 1 path");
    refusal(rng.reduce::<i64, _>(&law("normal"), 5, |_| (), |(), ()| ()), "cannot fill i64");
    assert_eq!(rng, Generator::new(1));
}
