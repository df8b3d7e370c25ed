//! `rand_distr`'s sampler for each law that it has, on `Xoshiro256PlusPlus`: the baseline of the benchmarks.

use std::hint::black_box;

use lanefill::registry::LawSpec;
use rand::SeedableRng;
use rand_distr::multi::{Dirichlet, MultiDistribution};
use rand_distr::weighted::WeightedAliasIndex;
use rand_distr::*;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Dtype;
use crate::parameters::{integer, list, numbers};

/// Fills a buffer of its own each time that it is called.
pub type Rival = Box<dyn FnMut() + Send>;

/// The rival that calls `draw` for each of `draws` indices.
pub fn rival_of<T: Clone + Default + Send + 'static>(
    draws: usize,
    draw: impl Fn(&mut Xoshiro256PlusPlus, usize) -> T + Send + 'static,
) -> Rival {
    let (mut saved, mut out) = (Xoshiro256PlusPlus::seed_from_u64(1), vec![T::default(); draws]);
    Box::new(move || {
        // A local copy of the generator can live in registers.
        let mut rng = saved.clone();
        out.iter_mut().enumerate().for_each(|(i, slot)| *slot = draw(&mut rng, i));
        saved = rng;
        black_box(&mut out);
    })
}

fn of<T: Clone + Default + Send + 'static>(
    draws: usize,
    law: impl Distribution<T> + Send + 'static,
) -> Rival {
    rival_of(draws, move |rng, _| law.sample(rng))
}

macro_rules! real_laws {
    ($name:ident: $float:ty) => {
        fn $name(spec: &LawSpec, draws: usize) -> Option<Rival> {
            let parameters: Vec<$float> = numbers(spec).iter().map(|&x| x as $float).collect();
            // Its loops are not sure to end on a parameter that has overflowed.
            if parameters.iter().any(|x| x.is_infinite()) {
                return None;
            }
            Some(match (spec.info().name(), &parameters[..]) {
                ("uniform", [0.0, 1.0]) => of::<$float>(draws, StandardUniform),
                ("uniform", &[low, high]) => of(draws, Uniform::new(low, high).ok()?),
                ("normal", [0.0, 1.0, ..]) => of::<$float>(draws, StandardNormal),
                ("normal", &[mean, sd, ..]) => of(draws, Normal::new(mean, sd).ok()?),
                ("exponential", [1.0]) => of::<$float>(draws, Exp1),
                ("exponential", &[rate]) => of(draws, Exp::new(rate).ok()?),
                ("lognormal", &[mu, sigma]) => of(draws, LogNormal::new(mu, sigma).ok()?),
                ("gamma", &[shape, scale]) => of(draws, Gamma::new(shape, scale).ok()?),
                ("chi-square", &[df]) => of(draws, ChiSquared::new(df).ok()?),
                ("beta", &[a, b]) => of(draws, Beta::new(a, b).ok()?),
                ("student-t", &[df]) => of(draws, StudentT::new(df).ok()?),
                ("f", &[df1, df2]) => of(draws, FisherF::new(df1, df2).ok()?),
                ("cauchy", &[loc, scale]) => of(draws, Cauchy::new(loc, scale).ok()?),
                ("gumbel", &[loc, scale]) => of(draws, Gumbel::new(loc, scale).ok()?),
                ("weibull", &[shape, scale]) => of(draws, Weibull::new(scale, shape).ok()?),
                ("pareto", &[shape, scale]) => of(draws, Pareto::new(scale, shape).ok()?),
                ("triangular", &[low, mode, high]) => of(draws, Triangular::new(low, high, mode).ok()?),
                ("inverse-gaussian", &[mean, shape]) => of(draws, InverseGaussian::new(mean, shape).ok()?),
                ("sphere", [2.0]) => of::<[$float; 2]>(draws, UnitCircle),
                ("sphere", [3.0]) => of::<[$float; 3]>(draws, UnitSphere),
                ("dirichlet", _) => {
                    let alpha: Vec<$float> = list(spec, "alpha").iter().map(|&x| x as $float).collect();
                    let (law, mut rng) = (Dirichlet::new(&alpha).ok()?, Xoshiro256PlusPlus::seed_from_u64(1));
                    let mut out = vec![0.0; draws * alpha.len()];
                    Box::new(move || {
                        out.chunks_exact_mut(alpha.len()).for_each(|row| law.sample_to_slice(&mut rng, row));
                        black_box(&mut out);
                    })
                }
                _ => return None,
            })
        }
    };
}
real_laws!(doubles: f64);
real_laws!(singles: f32);

fn counts(spec: &LawSpec, draws: usize) -> Option<Rival> {
    let count = |name| integer(spec, name) as u64;
    Some(match (spec.info().name(), &numbers(spec)[..]) {
        ("bits", _) => of::<u64>(draws, StandardUniform),
        ("integers", _) => {
            of(draws, Uniform::new_inclusive(integer(spec, "min"), integer(spec, "max")).ok()?)
        }
        ("bernoulli", &[p]) => of(draws, Bernoulli::new(p).ok()?),
        ("binomial", &[_, p]) => of(draws, Binomial::new(count("n"), p).ok()?),
        ("poisson", &[mean]) => of(draws, Poisson::new(mean).ok()?),
        ("geometric", &[p]) => of(draws, Geometric::new(p).ok()?),
        // Its set-up can take time in proportion to the population.
        ("hypergeometric", &[good, bad, _]) if good + bad <= 1e8 => {
            of(draws, Hypergeometric::new(count("good") + count("bad"), count("good"), count("draws")).ok()?)
        }
        ("discrete", _) => of(draws, WeightedAliasIndex::new(list(spec, "weights")).ok()?),
        _ => return None,
    })
}

/// The rival that makes `draws` draws of a law, if `rand_distr` has it at these parameters.
pub fn rival(spec: &LawSpec, dtype: Dtype, draws: usize) -> Option<Rival> {
    counts(spec, draws)
        .or_else(|| if dtype == Dtype::F32 { singles(spec, draws) } else { doubles(spec, draws) })
}
