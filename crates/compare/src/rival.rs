//! `rand_distr`'s sampler for each law that it has, on `Xoshiro256PlusPlus`: the baseline of the benchmarks.
//!
//! A program that uses one law has its sampler compiled into the loop, and a normal then costs half as much
//! as through a call. To match that, each rival has a generator type of its own, so that its sampler has one
//! caller, and the workspace builds this crate as one codegen unit.

use std::convert::Infallible;
use std::hint::black_box;
use std::marker::PhantomData;

use lanefill::registry::LawSpec;
use rand::{SeedableRng, TryRng};
use rand_distr::multi::{Dirichlet, MultiDistribution};
use rand_distr::weighted::WeightedAliasIndex;
use rand_distr::*;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Dtype;
use crate::parameters::{integer, list, numbers};

/// Fills a buffer of its own each time that it is called.
pub type Rival = Box<dyn FnMut() + Send>;

/// The generator, as a different type for each `Owner`.
struct Private<Owner>(Xoshiro256PlusPlus, PhantomData<Owner>);

impl<Owner> TryRng for Private<Owner> {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    #[inline(always)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

/// The rival that calls `draw` for each of `draws` indices.
fn each<T: Clone + Default + Send + 'static, Owner>(
    draws: usize,
    draw: impl Fn(&mut Private<Owner>, usize) -> T + Send + 'static,
) -> Rival {
    let (mut saved, mut out) = (Xoshiro256PlusPlus::seed_from_u64(1), vec![T::default(); draws]);
    Box::new(move || {
        // A local copy of the generator can live in registers.
        let mut rng = Private(saved.clone(), PhantomData);
        out.iter_mut().enumerate().for_each(|(i, slot)| *slot = draw(&mut rng, i));
        saved = rng.0;
        black_box(&mut out);
    })
}

/// The rival that makes `draws` draws of any distribution.
pub fn rival_of<T: Clone + Default + Send + 'static, D: Distribution<T> + Send + 'static>(
    draws: usize,
    law: D,
) -> Rival {
    each::<T, (T, D)>(draws, move |rng, _| law.sample(rng))
}

/// The rival that makes a law for each element of two equally long columns of valid parameters, and draws
/// from it once. A law of one parameter reads the first column.
pub fn rival_per_element(name: &str, [a, b]: [&'static [f64]; 2]) -> Option<Rival> {
    macro_rules! by {
        (|$i:ident| $law:expr) => {{
            struct Owner;
            each::<_, Owner>(a.len(), move |rng, $i| $law.expect("valid parameters").sample(rng))
        }};
    }
    Some(match name {
        "normal" => by!(|i| Normal::new(a[i], b[i])),
        "exponential" => by!(|i| Exp::new(a[i])),
        "gamma" => by!(|i| Gamma::new(a[i], b[i])),
        "beta" => by!(|i| Beta::new(a[i], b[i])),
        "bernoulli" => by!(|i| Bernoulli::new(a[i])),
        "poisson" => by!(|i| Poisson::new(a[i])),
        "binomial" => by!(|i| Binomial::new(a[i] as u64, b[i])),
        _ => return None,
    })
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
                ("uniform", [0.0, 1.0]) => rival_of::<$float, _>(draws, StandardUniform),
                ("uniform", &[low, high]) => rival_of(draws, Uniform::new(low, high).ok()?),
                ("normal", [0.0, 1.0, ..]) => rival_of::<$float, _>(draws, StandardNormal),
                ("normal", &[mean, sd, ..]) => rival_of(draws, Normal::new(mean, sd).ok()?),
                ("exponential", [1.0]) => rival_of::<$float, _>(draws, Exp1),
                ("exponential", &[rate]) => rival_of(draws, Exp::new(rate).ok()?),
                ("lognormal", &[mu, sigma]) => rival_of(draws, LogNormal::new(mu, sigma).ok()?),
                ("gamma", &[shape, scale]) => rival_of(draws, Gamma::new(shape, scale).ok()?),
                ("chi-square", &[df]) => rival_of(draws, ChiSquared::new(df).ok()?),
                ("beta", &[a, b]) => rival_of(draws, Beta::new(a, b).ok()?),
                ("student-t", &[df]) => rival_of(draws, StudentT::new(df).ok()?),
                ("f", &[df1, df2]) => rival_of(draws, FisherF::new(df1, df2).ok()?),
                ("cauchy", &[loc, scale]) => rival_of(draws, Cauchy::new(loc, scale).ok()?),
                ("gumbel", &[loc, scale]) => rival_of(draws, Gumbel::new(loc, scale).ok()?),
                ("weibull", &[shape, scale]) => rival_of(draws, Weibull::new(scale, shape).ok()?),
                ("pareto", &[shape, scale]) => rival_of(draws, Pareto::new(scale, shape).ok()?),
                ("triangular", &[low, mode, high]) => rival_of(draws, Triangular::new(low, high, mode).ok()?),
                ("inverse-gaussian", &[mean, shape]) => {
                    rival_of(draws, InverseGaussian::new(mean, shape).ok()?)
                }
                ("sphere", [2.0]) => rival_of::<[$float; 2], _>(draws, UnitCircle),
                ("sphere", [3.0]) => rival_of::<[$float; 3], _>(draws, UnitSphere),
                ("dirichlet", _) => {
                    let alpha: Vec<$float> = list(spec, "alpha").iter().map(|&x| x as $float).collect();
                    let law = Dirichlet::new(&alpha).ok()?;
                    let mut rng = Private::<[$float; 0]>(Xoshiro256PlusPlus::seed_from_u64(1), PhantomData);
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
        ("bits", _) => rival_of::<u64, _>(draws, StandardUniform),
        ("integers", &[_, max]) if max < 2f64.powi(63) => {
            rival_of(draws, Uniform::new_inclusive(integer(spec, "min"), integer(spec, "max")).ok()?)
        }
        ("bernoulli", &[p]) => rival_of(draws, Bernoulli::new(p).ok()?),
        ("binomial", &[_, p]) => rival_of(draws, Binomial::new(count("n"), p).ok()?),
        ("poisson", &[mean]) => rival_of(draws, Poisson::new(mean).ok()?),
        ("geometric", &[p]) => rival_of(draws, Geometric::new(p).ok()?),
        // Its set-up can take time in proportion to the population.
        ("hypergeometric", &[good, bad, _]) if good + bad <= 1e8 => rival_of(
            draws,
            Hypergeometric::new(count("good") + count("bad"), count("good"), count("draws")).ok()?,
        ),
        ("discrete", _) => rival_of(draws, WeightedAliasIndex::new(list(spec, "weights")).ok()?),
        _ => return None,
    })
}

/// The rival that makes `draws` draws of a law, if `rand_distr` has it at these parameters.
pub fn rival(spec: &LawSpec, dtype: Dtype, draws: usize) -> Option<Rival> {
    counts(spec, draws)
        .or_else(|| if dtype == Dtype::F32 { singles(spec, draws) } else { doubles(spec, draws) })
}
