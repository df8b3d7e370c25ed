//! Point sets, and how much sooner they reach an error.

use std::hint::black_box;

use lanefill::prelude::*;
use lanefill::{Error, math};

use crate::jobs::{DT, STEPS, asian, call, simulations};
use crate::{Contest, Job, LEN, generator, on_threads};

fn fills(name: &str, text: &str, points: Result<Points, Error>) -> Contest {
    let (points, law) = (points.unwrap(), PointLaw::new(&text.parse::<AnyLaw>().unwrap()).unwrap());
    let ours = move |backend| {
        let (mut points, law, mut out) = (points.clone(), law.clone(), vec![0.0_f64; 4 * LEN]);
        points.set_backend(backend).unwrap();
        Box::new(move || points.fill(&law, black_box(&mut out)).unwrap()) as Job
    };
    Contest::alone(name, 4 * LEN, ours)
}

fn asian_on_sobol(count: u64, backend: Backend) -> Moments {
    let mut points = Points::sobol(STEPS, 1).unwrap();
    points.set_backend(backend).unwrap();
    let paths = points.paths(count, STEPS).draws(Normal::default());
    paths.run([0.0; 2], |state, z, _| asian(state, z, math::exp)).moments(|[_, sum]| call(sum * DT)).unwrap()
}

/// The time to a standard error of 1e-4 of the price. The plain loop runs a thousandth of the paths that its variance
/// asks for, so the true ratio is a thousand times this one.
fn time_to_error() -> Contest {
    let is_enough = |price: Moments| price.standard_error() <= 1e-4 * price.mean();
    let ours = move |backend| {
        let count =
            (8..).map(|bits| 1 << bits).find(|&count| is_enough(asian_on_sobol(count, backend))).unwrap();
        on_threads(1, move || assert!(is_enough(asian_on_sobol(count, backend))))
    };
    let theirs = || {
        let mut rng = generator(Backend::best());
        let paths = rng.paths(1 << 20, STEPS).draws(Normal::default());
        let price = paths
            .run([0.0; 2], |state, z, _| asian(state, z, math::exp))
            .moments(|[_, sum]| call(sum * DT))
            .unwrap();
        let plain = simulations().swap_remove(0);
        let runs =
            (price.variance() / (1e-4 * price.mean()).powi(2) / 1000.0 / plain.units as f64).round() as usize;
        let mut job = (plain.baseline)().unwrap();
        Box::new(move || (0..runs).for_each(|_| job())) as Job
    };
    Contest::new("Asian option to a relative error of 1e-4", 1, ours, theirs)
        .per("call")
        .against("a thousandth of a plain loop")
}

pub fn contests() -> Vec<Contest> {
    let brownian = format!("brownian({:?})", (1..=64).collect::<Vec<_>>());
    vec![
        fills("unscrambled Sobol uniforms", "uniform", Points::unscrambled_sobol(64)),
        fills("Sobol uniforms", "uniform", Points::sobol(64, 1)),
        fills("Sobol normals", "normal", Points::sobol(64, 1)),
        fills("Sobol brownian", &brownian, Points::sobol(64, 1)),
        fills("Latin hypercube uniforms", "uniform", Points::latin_hypercube(64, 1 << 40, 1)),
        fills("antithetic normals", "normal", Points::antithetic(64, 1)),
        time_to_error(),
    ]
}
