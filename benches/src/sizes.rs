//! Very small and very large requests.

use std::hint::black_box;

use lanefill::Element;
use lanefill::prelude::*;
use lanefill_compare::{Dtype, rival};
use rayon::prelude::*;

use crate::laws::by_text;
use crate::{Contest, Job, LEN, filler, generator, on_threads};

fn draws<T: Element + 'static>(
    text: &str,
    dtype: Dtype,
    law: impl Sample<T> + Clone + Send + 'static,
) -> Contest {
    let ours = move |backend| {
        let (law, mut rng, mut out) = (black_box(law.clone()), generator(backend), vec![T::default(); LEN]);
        Box::new(move || black_box(&mut out).fill_with(|| rng.try_draw(&law).unwrap())) as Job
    };
    let fills = by_text(text, dtype);
    Contest { name: format!("a draw of {}", fills.name), ours: Box::new(ours), ..fills }
}

pub fn small() -> Vec<Contest> {
    let short = |len: usize| {
        let theirs = move || rival(&"normal".parse().unwrap(), Dtype::F64, len).unwrap();
        Contest::new(
            format!("a fill of {len} normals"),
            len,
            move |b| filler::<f64>(Normal::default(), len, b),
            theirs,
        )
    };
    let normals = || filler::<f64>(Normal::default(), 20_000, Backend::best());
    let spawning = |backend| {
        let mut rng = generator(backend);
        Box::new(move || _ = black_box(rng.spawn())) as Job
    };
    let skipping = |backend| {
        let mut rng = generator(backend);
        Box::new(move || rng.jump(black_box(u128::MAX / 3))) as Job
    };
    vec![
        short(4),
        short(16),
        short(100),
        draws::<f64>("uniform", Dtype::F64, Uniform::default()),
        draws::<f64>("normal", Dtype::F64, Normal::default()),
        draws::<f32>("normal", Dtype::F32, Normal::default()),
        draws::<f64>("exponential", Dtype::F64, Exponential::default()),
        draws::<f64>("lognormal", Dtype::F64, LogNormal::new(0.0, 1.0).unwrap()),
        draws::<f64>("gamma(2.5)", Dtype::F64, Gamma::new(2.5, 1.0).unwrap()),
        draws::<f64>("beta(2, 2)", Dtype::F64, Beta::new(2.0, 2.0).unwrap()),
        draws::<f64>("student-t(5)", Dtype::F64, StudentT::new(5.0).unwrap()),
        draws::<f64>("weibull(1.5)", Dtype::F64, Weibull::new(1.5, 1.0).unwrap()),
        draws::<u64>("poisson(1e6)", Dtype::F64, Poisson::new(1e6).unwrap()),
        draws::<u64>("bernoulli(0.3)", Dtype::F64, Bernoulli::new(0.3).unwrap()),
        draws::<u64>("poisson(10)", Dtype::F64, Poisson::new(10.0).unwrap()),
        Contest::new("a spawn", 1, spawning, normals).per("call").against("a fill of 20,000 normals"),
        Contest::new("a jump of 2^126 words", 1, skipping, normals)
            .per("call")
            .against("a fill of 20,000 normals"),
    ]
}

fn parallel_fill(
    threads: usize,
    law: impl Sample<f64> + Send + 'static,
    len: usize,
    backend: Backend,
) -> Job {
    let (mut rng, mut out) = (generator(backend), vec![1.0; len]);
    on_threads(threads, move || rng.try_par_fill(&law, black_box(&mut out)).unwrap())
}

pub fn large() -> Vec<Contest> {
    const MANY: usize = 1 << 22;
    const GIBIBYTE: usize = 1 << 27;
    let fill = |threads, backend| parallel_fill(threads, Beta::new(0.5, 0.5).unwrap(), MANY, backend);
    let reduction = |threads, backend| {
        let mut rng = generator(backend);
        on_threads(threads, move || {
            let summary =
                rng.reduce::<f64, _>(&Normal::default(), 8 * MANY as u64, |z| Moments::of(z), Moments::merge);
            assert!((summary.unwrap().variance() - 1.0).abs() < 0.01);
        })
    };
    let constant = || {
        let mut out = vec![1.0; GIBIBYTE];
        on_threads(2, move || black_box(&mut out).par_chunks_mut(MANY).for_each(|part| part.fill(0.1_f64)))
    };
    let normals = |backend| parallel_fill(2, Normal::default(), GIBIBYTE, backend);
    vec![
        Contest::new(
            "beta(0.5, 0.5) on two threads",
            MANY,
            move |b| fill(2, b),
            move || fill(1, Backend::best()),
        )
        .against("one thread"),
        Contest::new(
            "a reduction on two threads",
            8 * MANY,
            move |b| reduction(2, b),
            move || reduction(1, Backend::best()),
        )
        .against("one thread"),
        crate::jobs::on_two_threads(),
        Contest::new("1 GiB of normals on two threads", GIBIBYTE, normals, constant)
            .against("writing a constant"),
    ]
}
