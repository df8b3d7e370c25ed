//! The general methods, and the cost of setting a law up.

use std::hint::black_box;

use lanefill::math;
use lanefill::prelude::*;
use lanefill_compare::{Dtype, rival_of};
use rand::RngExt;
use rand_distr::weighted::WeightedAliasIndex;

use crate::laws::by_text;
use crate::{Contest, Job, LEN, filler};

fn bell(x: f64) -> f64 {
    math::exp(-x * x / 2.0)
}

fn weights(len: usize) -> Vec<f64> {
    (0..len).map(|i| (1 + i * 7919 % 101) as f64).collect()
}

fn their_normal() -> Job {
    (by_text("normal", Dtype::F64).baseline)().unwrap()
}

fn their_table() -> Job {
    rival_of(LEN, WeightedAliasIndex::new(weights(1000)).unwrap())
}

fn scalar_beta() -> Job {
    struct PlainLoop;
    impl rand_distr::Distribution<f64> for PlainLoop {
        #[inline(always)]
        fn sample<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> f64 {
            loop {
                let (x, u): (f64, f64) = (rng.random(), rng.random());
                if 1.5 * u <= 6.0 * x * (1.0 - x) {
                    return x;
                }
            }
        }
    }
    rival_of(LEN, PlainLoop)
}

pub fn sampling() -> Vec<Contest> {
    let table = |method| Discrete::with_method(&weights(1000), method).unwrap();
    let beta = Beta::new(2.0, 2.0).unwrap().method(BetaMethod::Rejection).unwrap();
    let own_beta =
        Rejection::new(|x: f64| 6.0 * x * (1.0 - x), 0.0..=1.0, &Uniform::default(), |_: f64| 1.0).unwrap();
    let cov: Vec<Vec<f64>> =
        (0..8).map(|i| (0..8).map(|j| if i == j { 1.0 } else { 0.5 }).collect()).collect();
    let (correlated, inverted) =
        (MultivariateNormal::new(&[0.0; 8], &cov).unwrap(), NumericalInversion::new(bell, ..).unwrap());
    let quantile = InverseTransform::new(|u: f64| -math::ln(u)).unwrap();
    let their_exponential = || (by_text("exponential", Dtype::F64).baseline)().unwrap();
    let our_normal = || filler::<f64>(Normal::default(), LEN, Backend::best());
    vec![
        Contest::fill::<usize>("alias table of 1,000", table(DiscreteMethod::Alias), their_table),
        Contest::fill::<usize>("guide table of 1,000", table(DiscreteMethod::InverseCdf), their_table),
        Contest::fill::<f64>("beta(2, 2, method=rejection)", beta, scalar_beta).against("plain loop"),
        Contest::fill::<f64>("Rejection for beta(2, 2)", own_beta, scalar_beta).against("plain loop"),
        Contest::fill::<f64>("NumericalInversion of a normal", inverted, their_normal),
        Contest::fill::<f64>(
            "RatioOfUniforms of a normal",
            RatioOfUniforms::new(bell, ..).unwrap(),
            their_normal,
        ),
        Contest::fill::<f64>("InverseTransform of an exponential", quantile, their_exponential),
        Contest::fill::<f64>("normal of 8 dimensions", correlated, our_normal).against("the default normal"),
    ]
}

/// The time of one call of `make`.
pub fn making<T>(name: &str, make: impl Fn() -> T + Clone + Send + 'static) -> Contest {
    let ours = move |_| {
        let make = make.clone();
        Box::new(move || drop(black_box(make()))) as Job
    };
    Contest::alone(name, 1, ours).per("call")
}

pub fn set_up() -> Vec<Contest> {
    let table = |name, len| {
        let weights = std::sync::Arc::new(std::sync::LazyLock::new(move || weights(len)));
        Contest { units: len, ..making(name, move || Discrete::new(&weights).unwrap()) }.per("weight")
    };
    vec![
        making("Normal::new", || Normal::new(black_box(1.0), 2.0)),
        making("Gamma::new(2.5, 1)", || Gamma::new(black_box(2.5), 1.0)),
        making("TruncatedNormal::new", || TruncatedNormal::new(black_box(0.0), 1.0, 1.0, 2.0)),
        making("Poisson::new(10)", || Poisson::new(black_box(10.0))),
        making("Poisson::new(1000)", || Poisson::new(black_box(1000.0))),
        making("Poisson::new(1e6)", || Poisson::new(black_box(1e6))),
        making("Binomial::new(100, 0.3)", || Binomial::new(100, black_box(0.3))),
        making("parsing gamma(2.5)", || black_box("gamma(2.5)").parse::<AnyLaw>()),
        making("NumericalInversion::new of a normal", || NumericalInversion::new(bell, ..)),
        making("MultivariateNormal::new of 1,000 dimensions", || {
            let row = |i: u32| {
                (0..1000).map(|j| f64::from(u8::from(i == j)) + 1.0 / f64::from(1 + i + j)).collect()
            };
            MultivariateNormal::new(&[0.0; 1000], &(0..1000).map(row).collect::<Vec<Vec<f64>>>())
        }),
        table("Discrete::new of 1e6 weights", 1_000_000),
        table("Discrete::new of 1e7 weights", 10_000_000),
    ]
}
