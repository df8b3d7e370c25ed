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
use rand_distr::num_traits::{Float, FloatConst};
use rand_distr::uniform::SampleUniform;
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

/// The rival that makes a law for each element of equally long columns of valid parameters, and draws from
/// it once. The columns are in the order of the law's text, and any further ones are ignored. There is no
/// rival if `rand_distr` lacks the law, or if the columns are too few.
pub fn rival_per_element(name: &str, columns: &[&'static [f64]]) -> Option<Rival> {
    macro_rules! by {
        (|$($parameter:ident),+| $law:expr) => {{
            struct Owner;
            let &[$($parameter),+, ..] = columns else { return None };
            each::<_, Owner>(columns[0].len(), move |rng, i| {
                $(let $parameter = $parameter[i];)+
                $law.expect("valid parameters").sample(rng)
            })
        }};
    }
    Some(match name {
        "uniform" => by!(|low, high| Uniform::new(low, high)),
        "normal" => by!(|mean, sd| Normal::new(mean, sd)),
        "exponential" => by!(|rate| Exp::new(rate)),
        "lognormal" => by!(|mu, sigma| LogNormal::new(mu, sigma)),
        "gamma" => by!(|shape, scale| Gamma::new(shape, scale)),
        "chi-square" => by!(|df| ChiSquared::new(df)),
        "beta" => by!(|a, b| Beta::new(a, b)),
        "student-t" => by!(|df| StudentT::new(df)),
        "f" => by!(|df1, df2| FisherF::new(df1, df2)),
        "cauchy" => by!(|loc, scale| Cauchy::new(loc, scale)),
        "gumbel" => by!(|loc, scale| Gumbel::new(loc, scale)),
        "weibull" => by!(|shape, scale| Weibull::new(scale, shape)),
        "pareto" => by!(|shape, scale| Pareto::new(scale, shape)),
        "triangular" => by!(|low, mode, high| Triangular::new(low, high, mode)),
        "inverse-gaussian" => by!(|mean, shape| InverseGaussian::new(mean, shape)),
        "skew-normal" => by!(|loc, scale, shape| SkewNormal::new(loc, scale, shape)),
        "frechet" => by!(|shape, scale| Frechet::new(0.0, scale, shape)),
        "pert" => by!(|low, mode, high| Pert::new(low, high).with_mode(mode)),
        "normal-inverse-gaussian" => by!(|alpha, beta| NormalInverseGaussian::new(alpha, beta)),
        "integers" => by!(|min, max| Uniform::new_inclusive(min as i64, max as i64)),
        "bernoulli" => by!(|p| Bernoulli::new(p)),
        "binomial" => by!(|n, p| Binomial::new(n as u64, p)),
        "poisson" => by!(|mean| Poisson::new(mean)),
        "geometric" => by!(|p| Geometric::new(p)),
        "hypergeometric" => {
            by!(|good, bad, draws| Hypergeometric::new((good + bad) as u64, good as u64, draws as u64))
        }
        "zeta" => by!(|s| Zeta::new(s)),
        "zipf" => by!(|n, s| Zipf::new(n, s)),
        _ => return None,
    })
}

fn reals<F>(spec: &LawSpec, draws: usize) -> Option<Rival>
where
    F: Float + FloatConst + SampleUniform<Sampler: Send> + Default + Send + 'static,
    StandardUniform: Distribution<F>,
    StandardNormal: Distribution<F>,
    Exp1: Distribution<F>,
    Open01: Distribution<F>,
    OpenClosed01: Distribution<F>,
{
    let rounded = |values: &[f64]| values.iter().map(|&x| F::from(x)).collect::<Option<Vec<F>>>();
    let given = numbers(spec);
    let parameters = rounded(&given)?;
    // Its loops are not sure to end on a parameter that has overflowed.
    if parameters.iter().any(|x| x.is_infinite()) {
        return None;
    }
    Some(match (spec.info().name(), &parameters[..]) {
        ("uniform", _) if given == [0.0, 1.0] => rival_of::<F, _>(draws, StandardUniform),
        ("uniform", &[low, high]) => rival_of(draws, Uniform::new(low, high).ok()?),
        ("normal", _) if given.starts_with(&[0.0, 1.0]) => rival_of::<F, _>(draws, StandardNormal),
        ("normal", &[mean, sd, ..]) => rival_of(draws, Normal::new(mean, sd).ok()?),
        ("exponential", _) if given == [1.0] => rival_of::<F, _>(draws, Exp1),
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
        ("inverse-gaussian", &[mean, shape]) => rival_of(draws, InverseGaussian::new(mean, shape).ok()?),
        ("skew-normal", &[loc, scale, shape]) => rival_of(draws, SkewNormal::new(loc, scale, shape).ok()?),
        ("frechet", &[shape, scale]) => rival_of(draws, Frechet::new(F::zero(), scale, shape).ok()?),
        ("pert", &[low, mode, high]) => rival_of(draws, Pert::new(low, high).with_mode(mode).ok()?),
        ("normal-inverse-gaussian", &[alpha, beta]) => {
            rival_of(draws, NormalInverseGaussian::new(alpha, beta).ok()?)
        }
        ("ball", _) if given == [2.0] => rival_of::<[F; 2], _>(draws, UnitDisc),
        ("ball", _) if given == [3.0] => rival_of::<[F; 3], _>(draws, UnitBall),
        ("sphere", _) if given == [2.0] => rival_of::<[F; 2], _>(draws, UnitCircle),
        ("sphere", _) if given == [3.0] => rival_of::<[F; 3], _>(draws, UnitSphere),
        ("dirichlet", _) => {
            let alpha: Vec<F> = rounded(&list(spec, "alpha"))?;
            let law = Dirichlet::new(&alpha).ok()?;
            let mut rng = Private::<[F; 0]>(Xoshiro256PlusPlus::seed_from_u64(1), PhantomData);
            let mut out = vec![F::zero(); draws * alpha.len()];
            Box::new(move || {
                out.chunks_exact_mut(alpha.len()).for_each(|row| law.sample_to_slice(&mut rng, row));
                black_box(&mut out);
            })
        }
        _ => return None,
    })
}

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
        ("zeta", &[s]) => rival_of(draws, Zeta::new(s).ok()?),
        ("zipf", &[n, s]) => rival_of(draws, Zipf::new(n, s).ok()?),
        ("discrete", _) => rival_of(draws, WeightedAliasIndex::new(list(spec, "weights")).ok()?),
        _ => return None,
    })
}

/// The rival that makes `draws` draws of a law, if `rand_distr` has it at these parameters.
pub fn rival(spec: &LawSpec, dtype: Dtype, draws: usize) -> Option<Rival> {
    counts(spec, draws)
        .or_else(|| if dtype == Dtype::F32 { reals::<f32>(spec, draws) } else { reals::<f64>(spec, draws) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_read_in_the_order_of_the_text() {
        let columns: [&[f64]; 3] = [&[1.0, 2.0], &[2.0, 3.0], &[3.0, 4.0]];
        for name in ["uniform", "exponential", "triangular", "pert", "hypergeometric", "zipf"] {
            rival_per_element(name, &columns).unwrap()();
        }
        assert!(rival_per_element("pert", &columns[..2]).is_none());
        assert!(rival_per_element("stable", &columns).is_none());
    }

    #[test]
    fn real_laws_have_rivals_in_both_types() {
        for text in ["uniform", "normal(1, 2)", "gamma(2.5)", "sphere(3)", "dirichlet([1, 2])"] {
            for dtype in [Dtype::F64, Dtype::F32] {
                rival(&text.parse().unwrap(), dtype, 10).unwrap()();
            }
        }
        assert!(rival(&"gamma(1e300)".parse().unwrap(), Dtype::F32, 10).is_none());
    }
}
