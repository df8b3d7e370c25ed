//! A model's kernel equals its reference, bit for bit, by every route.

use lanefill::model::Model;
use lanefill::prelude::*;
use lanefill::rand_core::Rng;
use lanefill::{Error, fill_from};
use lanefill_tests::case::raw;
use lanefill_tests::{MODELS, backends, generator, model};
use rayon::prelude::*;

use crate::random_models::{has_hazards, source};
use crate::support::on_threads;

/// The bits of the next paths' results, by one fill.
fn fill(rng: &mut Generator, model: &Model, paths: usize) -> Result<Vec<u64>, Error> {
    let mut rows = vec![f64::NAN; paths * model.columns()?.len()];
    rng.fill(model, &mut rows).map(|()| raw(&rows))
}

/// The same by a parallel fill.
fn par_fill(rng: &mut Generator, model: &Model, paths: usize, threads: usize) -> Result<Vec<u64>, Error> {
    let mut rows = vec![f64::NAN; paths * model.columns()?.len()];
    on_threads(threads, || rng.par_fill(model, &mut rows)).map(|()| raw(&rows))
}

/// Names the first value that differs, since whole buffers are too long to print.
#[track_caller]
fn assert_same(model: &Model, got: &[u64], expected: &[u64], context: &str) {
    assert_eq!(got.len(), expected.len(), "{context}");
    let Some(i) = (0..got.len()).find(|&i| got[i] != expected[i]) else { return };
    let names = model.columns().unwrap();
    let [got, expected] = [got[i], expected[i]].map(f64::from_bits);
    panic!("path {} has {} = {got:?}, not {expected:?}: {context}", i / names.len(), names[i % names.len()]);
}

#[test]
fn every_backend_and_thread_count_gives_the_reference() {
    // More than one call of the kernel takes.
    const PATHS: usize = 17_001;
    for (name, _) in MODELS {
        let model = model(name);
        let mut after = generator(1, Backend::Scalar);
        let expected = fill(&mut after, &model, PATHS).unwrap();
        for backend in backends().into_iter().skip(1) {
            for threads in [1, 2, 7] {
                let mut rng = generator(1, backend);
                let got = par_fill(&mut rng, &model, PATHS, threads).unwrap();
                assert_same(&model, &got, &expected, &format!("{name} on {backend} and {threads} threads"));
                assert_eq!(rng, after);
            }
        }
    }
}

#[test]
fn a_run_may_be_split_or_skipped_anywhere() {
    const PIECES: [usize; 13] = [1, 0, 2, 7, 8, 9, 15, 17, 63, 129, 255, 513, 1031];
    for (name, _) in MODELS {
        let model = model(name);
        let dim = model.columns().unwrap().len();
        let expected = fill(&mut generator(2, Backend::Scalar), &model, PIECES.iter().sum()).unwrap();
        for backend in backends() {
            let mut rng = generator(2, backend);
            let mut done = 0;
            for paths in PIECES {
                let mut shard = generator(2, backend);
                shard.skip(&model, done as u64);
                assert_eq!(shard, rng);
                let got = fill(&mut rng, &model, paths).unwrap();
                let context = format!("{name} on {backend}, from path {done}");
                assert_same(&model, &got, &expected[done * dim..][..paths * dim], &context);
                done += paths;
            }
        }
    }
}

#[test]
fn a_path_takes_one_word_in_any_type() {
    for name in ["branching", "weather"] {
        let model = model(name);
        let doubles = fill(&mut Generator::new(3), &model, 1000).unwrap();
        let rounded: Vec<f32> = doubles.iter().map(|&bits| f64::from_bits(bits) as f32).collect();
        let mut after = Generator::new(3);
        after.jump(1000);
        for backend in backends() {
            let mut rng = generator(3, backend);
            let mut singles = vec![0.0_f32; doubles.len()];
            rng.fill(&AnyLaw::try_from(model.clone()).unwrap(), &mut singles).unwrap();
            assert!(singles == rounded && rng == after, "{name} on {backend}");
        }
        let mut skipped = Generator::new(3);
        skipped.skip_as::<f32>(&model, 1000);
        assert_eq!(skipped, after);
        assert_eq!(Generator::new(3).measure(&model, 10).unwrap().words_per_draw, 1.0);
    }
}

#[test]
fn draws_reductions_foreign_words_and_replays_give_the_same_paths() {
    let single = model("branching");
    let mut rng = Generator::new(4);
    let drawn: Vec<f64> = (0..50).map(|_| rng.draw(&single).unwrap()).collect();
    assert_eq!(raw(&drawn), fill(&mut Generator::new(4), &single, 50).unwrap());

    let rows = model("claims");
    let expected = fill(&mut Generator::new(4), &rows, 10_001).unwrap();
    for threads in [1, 3] {
        let join = |a: Vec<u64>, b| [a, b].concat();
        let reduce = || Generator::new(4).reduce(&rows, 10_001, |batch: &mut [f64]| raw(batch), join);
        assert_same(&rows, &on_threads(threads, reduce).unwrap(), &expected, "a reduction");
    }
    let mut foreign = vec![0.0_f64; expected.len()];
    fill_from(&mut Generator::new(4), &rows, &mut foreign).unwrap();
    assert_same(&rows, &raw(&foreign), &expected, "another generator's words");

    let mut rng = Generator::new(4);
    rng.next_u64();
    assert_eq!(raw(&rows.replay(&rng, 776).unwrap().row.unwrap()), expected[2 * 777..][..2]);
}

#[test]
fn a_row_may_be_wider_than_a_block() {
    let model = model("drift").given("generations", 5000).unwrap().given("start", 9).unwrap();
    let expected = fill(&mut generator(5, Backend::Scalar), &model, 300).unwrap();
    let got = par_fill(&mut Generator::new(5), &model, 300, 2).unwrap();
    assert_same(&model, &got, &expected, "in f64");
    let mut singles = vec![0.0_f32; expected.len()];
    Generator::new(5).fill(&model, &mut singles).unwrap();
    assert!(singles.iter().zip(&expected).all(|(&single, &bits)| single == f64::from_bits(bits) as f32));
}

/// Compares a random model on every backend, and tells whether one of its paths failed.
fn compare_random_model(seed: u64, backends: &[Backend]) -> bool {
    let source = source(seed);
    let model =
        Model::new(&source, Some("model")).unwrap_or_else(|error| panic!("seed {seed}: {error}\n{source}"));
    // Some paths of some models reach this limit.
    let model = if seed % 8 == 7 { model.max_steps(40).unwrap() } else { model };
    let mut paths = [1100, 300, 67][seed as usize % 3];
    let failure = fill(&mut generator(seed, Backend::Scalar), &model, paths).err();
    if let Some(failure) = &failure {
        assert!(has_hazards(seed), "seed {seed}: {failure}\n{source}");
        for &backend in backends {
            let got = fill(&mut generator(seed, backend), &model, paths).err();
            assert_eq!(got.as_ref(), Some(failure), "seed {seed} on {backend}\n{source}");
        }
        paths = failure.index().unwrap();
    }
    let expected = fill(&mut generator(seed, Backend::Scalar), &model, paths).unwrap();
    for &backend in backends {
        let context = format!("seed {seed} on {backend}\n{source}");
        let got = fill(&mut generator(seed, backend), &model, paths);
        assert_same(&model, &got.unwrap_or_else(|error| panic!("{error}\n{context}")), &expected, &context);
    }
    failure.is_some()
}

#[test]
fn random_models_give_the_reference_or_its_error() {
    let backends = backends();
    let failed = (0..400).into_par_iter().filter(|&seed| compare_random_model(seed, &backends[1..])).count();
    assert!((15..100).contains(&failed), "{failed} models failed, so one of the outcomes is hardly tested");
}
