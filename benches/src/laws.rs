//! The named laws against `rand_distr`.

use std::hint::black_box;

use lanefill::ValueKind;
use lanefill::prelude::*;
use lanefill::registry::{self, LawSpec};
use lanefill_compare::{Dtype, rival, rival_per_element};

use crate::{Contest, LEN, filler, generator};

pub fn by_text(text: &str, dtype: Dtype) -> Contest {
    let spec: LawSpec = text.parse().unwrap();
    let law = spec.build().unwrap();
    let draws = LEN / law.dim();
    let len = draws * law.dim();
    let ours = move |backend| match (law.kind(), dtype) {
        (ValueKind::Real, Dtype::F64) => filler::<f64>(law.clone(), len, backend),
        (ValueKind::Real, Dtype::F32) => filler::<f32>(law.clone(), len, backend),
        (ValueKind::Integer, _) => filler::<i64>(law.clone(), len, backend),
        _ => filler::<u64>(law.clone(), len, backend),
    };
    let name = format!("`{text}`{}", if dtype == Dtype::F32 { " `f32`" } else { "" });
    Contest { name, units: len, ours: Box::new(ours), baseline: Box::new(move || rival(&spec, dtype, draws)) }
}

const BASIC: [&str; 3] = ["uniform", "normal", "exponential"];

pub fn methods() -> Vec<Contest> {
    let texts = BASIC.into_iter().flat_map(|name| {
        let others = registry::find(name).unwrap().methods().iter().filter(|method| !method.is_default());
        std::iter::once(name.to_owned())
            .chain(others.map(move |method| format!("{name}(method={})", method.name())))
    });
    texts.flat_map(|text| [Dtype::F64, Dtype::F32].map(|dtype| by_text(&text, dtype))).collect()
}

pub fn catalogue() -> Vec<Contest> {
    let mut contests = Vec::new();
    for info in registry::laws().iter().filter(|info| !BASIC.contains(&info.name())) {
        let more: &[&str] = match info.name() {
            "gamma" => &["gamma(0.5)"],
            "beta" => &["beta(0.5, 0.5)"],
            "poisson" => &["poisson(1000)", "poisson(1e6)"],
            "binomial" => &["binomial(1e6, 0.3)"],
            "sphere" => &["sphere(2)"],
            _ => &[],
        };
        contests.extend([info.example()].iter().chain(more).map(|text| by_text(text, Dtype::F64)));
    }
    contests.extend(["lognormal", "gamma(2.5)", "beta(2, 2)"].map(|text| by_text(text, Dtype::F32)));
    contests
}

/// Parameters spread evenly, and in no order, over a range.
fn column(low: f64, high: f64) -> &'static [f64] {
    let mut values = vec![0.0; LEN];
    Generator::new(low.to_bits() ^ high.to_bits()).fill(&Uniform::new(low, high).unwrap(), &mut values);
    values.leak()
}

/// Each side checks its parameters and draws, for every fill.
pub fn per_element() -> Vec<Contest> {
    macro_rules! contest {
        ($name:literal, $element:ty, $ours:expr, $columns:expr) => {
            Contest {
                name: $name.to_owned(),
                units: LEN,
                ours: Box::new(move |backend| {
                    drop(filler::<$element>($ours.unwrap(), LEN, backend));
                    let (mut rng, mut out) = (generator(backend), vec![<$element>::default(); LEN]);
                    Box::new(move || rng.fill(&$ours.unwrap(), black_box(&mut out)).unwrap())
                }),
                baseline: Box::new(move || rival_per_element($name.split(',').next()?, $columns)),
            }
        };
    }
    let (mean, scale, shape, p) =
        (column(-1.0, 1.0), column(0.5, 2.0), column(1.0, 10.0), column(0.05, 0.95));
    let (mixed, other, small, large) =
        (column(0.2, 3.0), column(1.0, 8.0), column(0.1, 10.0), column(10.0, 1000.0));
    let n: &[u64] = column(10.0, 200.0).iter().map(|&n| n as u64).collect::<Vec<_>>().leak();
    let whole: &[f64] = n.iter().map(|&n| n as f64).collect::<Vec<_>>().leak();
    vec![
        contest!("normal", f64, Normal::per_element(mean, scale), [mean, scale]),
        contest!("exponential", f64, Exponential::per_element(scale), [scale; 2]),
        contest!("gamma, shape 1 to 10", f64, Gamma::per_element(shape, scale), [shape, scale]),
        contest!("gamma, shape 0.2 to 3", f64, Gamma::per_element(mixed, scale), [mixed, scale]),
        contest!("beta, shapes 1 to 10", f64, Beta::per_element(shape, other), [shape, other]),
        contest!("bernoulli", bool, Bernoulli::per_element(p), [p; 2]),
        contest!("poisson, mean 0.1 to 10", u64, Poisson::per_element(small), [small; 2]),
        contest!("poisson, mean 10 to 1000", u64, Poisson::per_element(large), [large; 2]),
        contest!("binomial, n 10 to 200", u64, Binomial::per_element(n, p), [whole, p]),
        contest!(
            "truncated normal, above 0",
            f64,
            TruncatedNormal::per_element(mean, scale, 0.0, f64::INFINITY),
            [mean, scale]
        ),
    ]
}
