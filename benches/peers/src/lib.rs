//! Fills by the Rust libraries, behind two C functions.

use std::ffi::{CStr, c_char};
use std::hint::black_box;

type Job = Box<dyn FnMut()>;

fn filling<T: Clone + Default + 'static>(len: usize, mut fill: impl FnMut(&mut [T]) + 'static) -> Job {
    let mut out = vec![T::default(); len];
    Box::new(move || fill(black_box(&mut out)))
}

#[cfg(feature = "plain")]
fn job(who: &str, law: &str, single: bool, len: usize) -> Option<Job> {
    use lanefill::{AnyLaw, Generator, PointLaw, Points, ValueKind};
    use lanefill_compare::{Dtype, rival};

    if let Some((kind, law)) = law.split_once(':') {
        let mut points =
            if kind == "scrambled" { Points::sobol(64, 1) } else { Points::unscrambled_sobol(64) }.ok()?;
        let law = PointLaw::new(&law.parse::<AnyLaw>().ok()?).ok()?;
        points.set_backend(who.parse().ok()?).ok()?;
        return Some(filling::<f64>(len, move |out| points.fill(&law, out).unwrap()));
    }
    let spec = law.parse().ok()?;
    if who == "rand_distr" {
        let draws = len / lanefill::registry::LawSpec::build(&spec).ok()?.dim();
        return Some(rival(&spec, if single { Dtype::F32 } else { Dtype::F64 }, draws)?);
    }
    let (law, mut rng) = (spec.build().ok()?, Generator::new(1));
    rng.set_backend(who.parse().ok()?).ok()?;
    Some(match law.kind() {
        ValueKind::Integer => filling::<i64>(len, move |out| rng.fill(&law, out).unwrap()),
        ValueKind::Bits => filling::<u64>(len, move |out| rng.fill(&law, out).unwrap()),
        _ if single => filling::<f32>(len, move |out| rng.fill(&law, out).unwrap()),
        _ => filling::<f64>(len, move |out| rng.fill(&law, out).unwrap()),
    })
}

#[cfg(feature = "native")]
fn job(_: &str, law: &str, single: bool, len: usize) -> Option<Job> {
    use stochastic_rs_distributions::*;

    macro_rules! by {
        ($law:ty: $($parameter:expr),*) => {{
            let law = <$law>::new($($parameter,)* &simd_rng::Deterministic::new(1));
            filling(len, move |out| law.fill_slice(out))
        }};
    }
    Some(match law {
        "uniform" => by!(uniform::SimdUniform<f64>: 0.0, 1.0),
        "normal" if single => by!(normal::SimdNormal<f32>: 0.0, 1.0),
        "normal" => by!(normal::SimdNormal<f64>: 0.0, 1.0),
        "exponential" => by!(exp::SimdExp<f64>: 1.0),
        "lognormal" => by!(lognormal::SimdLogNormal<f64>: 0.0, 1.0),
        "gamma(2.5)" => by!(gamma::SimdGamma<f64>: 2.5, 1.0),
        "beta(2, 2)" => by!(beta::SimdBeta<f64>: 2.0, 2.0),
        "poisson(10)" => by!(poisson::SimdPoisson<u32>: 10.0),
        "poisson(1000)" => by!(poisson::SimdPoisson<u32>: 1000.0),
        "binomial(100, 0.3)" => by!(binomial::SimdBinomial<u32>: 100, 0.3),
        _ => return None,
    })
}

/// The fill of `len` values of a law by a backend or a library, or null if there is none.
///
/// # Safety
/// `who` and `law` must be C strings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn make(
    who: *const c_char,
    law: *const c_char,
    single: bool,
    len: usize,
) -> Option<Box<Job>> {
    // SAFETY: as the caller vouches.
    let [who, law] = [who, law].map(|text| unsafe { CStr::from_ptr(text) }.to_string_lossy());
    job(&who, &law, single, len).map(Box::new)
}

/// Runs a fill.
#[unsafe(no_mangle)]
pub extern "C" fn run(job: &mut Job) {
    job();
}
