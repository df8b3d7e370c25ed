//! Whole simulations, against a plain scalar loop on `rand_distr`. Both sides share each model's arithmetic.

use lanefill::prelude::*;
use lanefill::{Error, math};
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Xoshiro;

use crate::{Contest, generator, on_threads};

const PATHS: u64 = 1 << 15;
pub const STEPS: usize = 64;
pub const DT: f64 = 1.0 / STEPS as f64;
const JUMPS: f64 = 2.0 * DT;

type Ours = fn(&mut Generator, u64) -> Result<Moments, Error>;

pub fn call(price: f64) -> f64 {
    (price - 1.0).max(0.0)
}

#[inline(always)]
pub fn asian([log, sum]: [f64; 2], z: f64, exp: impl Fn(f64) -> f64) -> [f64; 2] {
    let log = log + (0.01 * DT + 0.2 * DT.sqrt() * z);
    [log, sum + exp(log)]
}

#[inline(always)]
fn heston([log, v]: [f64; 2], (a, b): (f64, f64)) -> [f64; 2] {
    let plus = v.max(0.0);
    let root = (plus * DT).sqrt();
    [
        log + (-0.5 * DT * plus + root * (-0.7 * a + 0.51_f64.sqrt() * b)),
        v + 1.5 * DT * (0.04 - plus) + 0.3 * a * root,
    ]
}

#[inline(always)]
fn merton(log: f64, (jumps, z): (f64, f64)) -> f64 {
    log + (0.18 * DT - 0.1 * jumps + (0.04 * DT + 0.02 * jumps).sqrt() * z)
}

#[inline(always)]
fn metropolis(x: f64, (z, u): (f64, f64)) -> f64 {
    let cost = |x: f64| 1.0 + (x * x) * (x * x);
    if u * cost(x + z) < cost(x) { x + z } else { x }
}

#[inline(always)]
fn normal(rng: &mut Xoshiro) -> f64 {
    StandardNormal.sample(rng)
}

/// A model on each library. Their answers must agree, in every run.
fn contest(name: &str, ours: Ours, path: impl Fn(&mut Xoshiro) -> f64 + Copy + Send + 'static) -> Contest {
    let theirs = move |rng: &mut Xoshiro| {
        let (mut own, mut sum, mut squares) = (rng.clone(), 0.0, 0.0);
        for _ in 0..PATHS {
            let x = path(&mut own);
            (sum, squares) = (sum + x, squares + x * x);
        }
        *rng = own;
        Moments::from_parts(PATHS, sum / PATHS as f64, squares - sum * sum / PATHS as f64).unwrap()
    };
    let agree = |a: Moments, b: Moments| {
        assert!((a.mean() - b.mean()).abs() < 7.0 * a.standard_error().hypot(b.standard_error()))
    };
    Contest::new(
        name,
        PATHS as usize,
        move |backend| {
            let (mut rng, other) = (generator(backend), theirs(&mut Xoshiro::seed_from_u64(1)));
            on_threads(1, move || agree(ours(&mut rng, PATHS).unwrap(), other))
        },
        move || {
            let (mut rng, other) = (Xoshiro::seed_from_u64(1), ours(&mut Generator::new(1), PATHS).unwrap());
            on_threads(1, move || agree(theirs(&mut rng), other))
        },
    )
    .per("path")
    .against("plain loop")
}

fn our_heston(rng: &mut Generator, paths: u64) -> Result<Moments, Error> {
    let draws = rng.paths(paths, STEPS).draws((Normal::default(), Normal::default()));
    draws.run([0.0, 0.04], |state, z, _| heston(state, z)).moments(|[log, _]| call(math::exp(log)))
}

pub fn simulations() -> Vec<Contest> {
    let (jumps, claims) = (rand_distr::Poisson::new(JUMPS).unwrap(), rand_distr::Poisson::new(5.0).unwrap());
    vec![
        contest(
            "Asian option, 64 steps",
            |rng, paths| {
                let draws = rng.paths(paths, STEPS).draws(Normal::default());
                draws
                    .run([0.0; 2], |state, z, _| asian(state, z, math::exp))
                    .moments(|[_, sum]| call(sum * DT))
            },
            |rng| call((0..STEPS).fold([0.0; 2], |state, _| asian(state, normal(rng), f64::exp))[1] * DT),
        ),
        contest("Heston's model, 64 steps", our_heston, |rng| {
            call((0..STEPS).fold([0.0, 0.04], |state, _| heston(state, (normal(rng), normal(rng))))[0].exp())
        }),
        contest(
            "Merton's jumps, 64 steps",
            |rng, paths| {
                let draws = rng
                    .paths(paths, STEPS)
                    .draws((draw_as::<f64, _>(Poisson::new(JUMPS)?), Normal::default()));
                draws.run(0.0, |log, drawn, _| merton(log, drawn)).moments(|log| call(math::exp(log)))
            },
            move |rng| {
                call((0..STEPS).fold(0.0, |log, _| merton(log, (jumps.sample(rng), normal(rng)))).exp())
            },
        ),
        contest(
            "a year's claims",
            |rng, paths| {
                let year = Compound::new(Poisson::new(5.0)?, LogNormal::new(0.0, 1.0)?)?;
                rng.paths(paths, 1).draws(year).run(0.0, |_, total, _| total).moments(|total| total)
            },
            move |rng| (0..claims.sample(rng) as u32).map(|_| normal(rng).exp()).sum(),
        ),
        contest(
            "Metropolis chains, 64 steps",
            |rng, paths| {
                let draws = rng.paths(paths, STEPS).draws((Normal::default(), Uniform::default()));
                draws.run(0.0, |x, drawn, _| metropolis(x, drawn)).moments(f64::abs)
            },
            |rng| (0..STEPS).fold(0.0, |x, _| metropolis(x, (normal(rng), rng.random()))).abs(),
        ),
    ]
}

pub fn on_two_threads() -> Contest {
    const MANY: u64 = 1 << 19;
    let job = |threads, backend| {
        let mut rng = generator(backend);
        on_threads(threads, move || assert_eq!(our_heston(&mut rng, MANY).unwrap().count(), MANY))
    };
    Contest::new(
        "Heston's model on two threads",
        MANY as usize,
        move |b| job(2, b),
        move || job(1, Backend::best()),
    )
    .per("path")
    .against("one thread")
}
