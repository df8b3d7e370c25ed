//! The named laws against `rand_distr`.

use std::hint::black_box;

use lanefill::prelude::*;
use lanefill::registry::{self, AnyParam, AnyPerElement, LawInfo, LawSpec};
use lanefill::{Element, ValueKind};
use lanefill_compare::{Dtype, rival, rival_per_element};

use crate::{Contest, Job, LEN, filler, generator};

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
    let name = format!("{text}{}", if dtype == Dtype::F32 { " f32" } else { "" });
    Contest { baseline: Box::new(move || rival(&spec, dtype, draws)), ..Contest::alone(name, len, ours) }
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
            "hypergeometric" => &["hypergeometric(60, 140, 50, method=direct)"],
            "beta" => &["beta(0.5, 0.5)"],
            "poisson" => &["poisson(1000)", "poisson(1e6)"],
            "binomial" => &["binomial(1e6, 0.3)"],
            "sphere" => &["sphere(2)"],
            "ball" => &["ball(2)"],
            _ => &[],
        };
        contests.extend([info.example()].iter().chain(more).map(|text| by_text(text, Dtype::F64)));
    }
    contests.extend(["lognormal", "gamma(2.5)", "beta(2, 2)"].map(|text| by_text(text, Dtype::F32)));
    contests
}

/// The range of each parameter. A law that is not here has its example's, give or take a fifth.
const RANGES: &[(&str, &[[f64; 2]])] = &[
    ("normal", &[[-1.0, 1.0], [0.5, 2.0]]),
    ("truncated-normal, above 0", &[[-1.0, 1.0], [0.5, 2.0], [0.0, 0.0], [1e9, 1e9]]),
    ("gamma, shape 1 to 10", &[[1.0, 10.0], [0.5, 2.0]]),
    ("gamma, shape 0.2 to 3", &[[0.2, 3.0], [0.5, 2.0]]),
    ("beta, shapes 1 to 10", &[[1.0, 10.0], [1.0, 8.0]]),
    ("bernoulli", &[[0.05, 0.95]]),
    ("binomial, n 10 to 200", &[[10.0, 200.0], [0.05, 0.95]]),
    ("poisson, mean 0.1 to 10", &[[0.1, 10.0]]),
    ("poisson, mean 10 to 1000", &[[10.0, 1000.0]]),
];

/// Each side checks its parameters and draws, for every fill.
fn with_columns(name: &str, info: &'static LawInfo, ranges: &[[f64; 2]]) -> Contest {
    let (mut columns, mut given) = (Vec::new(), Vec::new());
    for (k, (&[low, high], own)) in ranges.iter().zip(info.parameters()).enumerate() {
        let mut shares = vec![0.0; LEN];
        Generator::new(k as u64).fill(&Uniform::default(), &mut shares);
        let spread = shares.iter().map(|share| low + (high - low) * share);
        let column: &[f64] =
            Vec::leak(spread.map(|x| if own.is_integer() { x.round() } else { x }).collect());
        given.push(match own.is_integer() {
            true => AnyParam::Integers(Param::Each(Vec::leak(column.iter().map(|&n| n as i64).collect()))),
            false => AnyParam::Reals(Param::Each(column)),
        });
        columns.push(column);
    }
    fn job<T: Element + PartialEq + 'static>(
        law: impl Fn() -> AnyPerElement<'static> + Send + 'static,
        backend: Backend,
    ) -> Job
    where
        AnyPerElement<'static>: Sample<T>,
    {
        drop(filler::<T>(law(), LEN, backend));
        let (mut rng, mut out) = (generator(backend), vec![T::default(); LEN]);
        Box::new(move || rng.try_fill(&law(), black_box(&mut out)).unwrap())
    }
    let given = &*given.leak();
    let law = move || info.per_element(given).unwrap();
    let ours = move |b| if law().kind() == ValueKind::Real { job::<f64>(law, b) } else { job::<i64>(law, b) };
    Contest {
        baseline: Box::new(move || rival_per_element(info.name(), &columns)),
        ..Contest::alone(name, LEN, ours)
    }
}

pub fn per_element() -> Vec<Contest> {
    let mut contests = Vec::new();
    for info in registry::laws().iter().filter(|info| info.has_per_element() && !info.is_vector()) {
        let mut own =
            RANGES.iter().filter(|(name, _)| name.split(',').next() == Some(info.name())).peekable();
        if own.peek().is_none() {
            let example: LawSpec = info.example().parse().unwrap();
            let numbers = example.parameters().map(|(_, value)| value.to_string().parse::<f64>().unwrap());
            contests.push(with_columns(
                info.name(),
                info,
                &numbers.map(|x| [0.8 * x, 1.2 * x]).collect::<Vec<_>>(),
            ));
        }
        contests.extend(own.map(|(name, ranges)| with_columns(name, info, ranges)));
    }
    contests
}
