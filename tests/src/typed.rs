//! The laws that have no text form: users' functions, further element types, and per-element parameters.

use std::f64::consts::{E, PI, TAU};

use lanefill::prelude::*;
use lanefill::wide::f64x8;
use lanefill::{Error, math};
use lanefill_compare::Oracle;

use crate::{law, spec};

/// The true law of a text.
pub fn oracle(text: &str) -> Oracle {
    Oracle::of(&spec(text)).unwrap()
}

/// The normal density, less its constant.
pub fn bell(x: f64) -> f64 {
    math::exp(-x * x / 2.0)
}

/// The half-normal by rejection from the exponential, with a given bound.
pub fn half_normal(bound: f64) -> Result<Rejection, Error> {
    let density = |x: f64| (2.0 / PI).sqrt() * bell(x);
    Rejection::with_bound(density, 0.0.., &Exponential::default(), |x: f64| math::exp(-x), bound)
}

/// The density x + y on the unit square, by its conditional quantile function or its conditional CDF.
pub fn x_plus_y(by_cdf: bool) -> Result<Conditionals, Error> {
    let first = Conditionals::new(&InverseTransform::new(|u: f64| (2.0 * u + 0.25).sqrt() - 0.5)?)?;
    if by_cdf {
        return first.then_cdf(|earlier, y| (earlier[0] + y / 2.0) * y / (earlier[0] + 0.5), 0.0..=1.0);
    }
    first.then_quantile(|earlier, u| {
        (earlier[0] * earlier[0] + u * (2.0 * earlier[0] + 1.0)).sqrt() - earlier[0]
    })
}

/// A law by each general method of one dimension, with the text of the same law.
pub fn general() -> Result<Vec<(&'static str, AnyLaw, &'static str)>, Error> {
    // An atom at 0, a slope, a flat stretch and an atom at 3.
    let jumps = |x: f64| if x >= 3.0 { 1.0 } else { 0.25 + x.min(1.0) / 2.0 };
    let logit = Function::per_vector(|u| math::ln(u / (f64x8::ONE - u)));
    let squares = Function::per_slice(|u, out| out.iter_mut().zip(u).for_each(|(x, u)| *x = u.sqrt()));
    let lorentz = |x: f64| 1.0 / (1.0 + x * x);
    let polar = Normal::new(0.0, 2.0)?.method(NormalMethod::Polar);
    let inverted = NumericalInversion::new(bell, ..)?;
    let many: Vec<AnyLaw> = (0..40).map(|k| law(&format!("uniform({k}, {})", k + 1))).collect();
    Ok(vec![
        ("inverse-transform", InverseTransform::new(|u: f64| -math::ln(u) / 2.0)?.into(), "exponential(2)"),
        ("inverse-transform-vector", InverseTransform::new(logit)?.into(), "logistic"),
        ("inverse-transform-slice", InverseTransform::new(squares)?.into(), "beta(2, 1)"),
        ("cdf-inversion", CdfInversion::new(|x: f64| 1.0 / (1.0 + math::exp(-x)), ..)?.into(), "logistic"),
        (
            "cdf-jumps",
            CdfInversion::new(jumps, 0.0..=3.0)?.into(),
            "mixture([1, 1], [discrete([1, 1], [0, 3]), uniform])",
        ),
        ("rejection", half_normal((2.0 * E / PI).sqrt())?.into(), "half-normal"),
        ("rejection-found", Rejection::new(bell, .., &Cauchy::new(0.0, 1.0)?, lorentz)?.into(), "normal"),
        (
            "rejection-from-pairs",
            Rejection::new(|x: f64| bell(x) / TAU.sqrt(), -1.0..=2.0, &polar, |x: f64| bell(x / 2.0))?.into(),
            "truncated-normal(0, 1, -1, 2)",
        ),
        ("ratio-of-uniforms", RatioOfUniforms::new(lorentz, ..)?.into(), "cauchy"),
        (
            "ratio-of-uniforms-shifted",
            RatioOfUniforms::shifted_to_mode(|x: f64| bell(x - 50.0), 49.0..)?.into(),
            "truncated-normal(50, 1, 49, inf)",
        ),
        ("numerical-inversion", inverted.clone().into(), "normal"),
        (
            "mixture-of-own",
            Mixture::new(&[1.0, 2.0], [inverted.into(), half_normal(1.4)?.into()])?.into(),
            "mixture([1, 2], [normal, half-normal])",
        ),
        ("mixture-of-many", Mixture::new(&[1.0; 40], many)?.into(), "uniform(0, 40)"),
    ])
}

/// For each law with a per-element form, rows of parameters on both sides of each boundary between regimes.
pub const PER_ELEMENT: &[(&str, &[&[f64]])] = &[
    ("normal", &[&[0.0, 1.0], &[-5.0, 0.1], &[3.0, 0.0]]),
    ("exponential", &[&[1.0], &[1e-3], &[40.0]]),
    ("gamma", &[&[2.5, 1.0], &[0.999, 2.0], &[1.0, 0.5], &[0.1, 1.0], &[300.0, 3.0]]),
    ("beta", &[&[2.0, 2.0], &[0.5, 3.0], &[1.0, 0.999], &[0.01, 0.02], &[50.0, 7.0]]),
    (
        "truncated-normal",
        &[
            &[0.0, 1.0, -1.0, 2.0],
            &[0.0, 1.0, -1.0, 1.0],
            &[1.0, 2.0, 7.1, f64::INFINITY],
            &[0.0, 1.0, -101.0, -100.0],
            &[0.0, 1.0, 1.0, 1.3],
        ],
    ),
    ("bernoulli", &[&[0.3], &[0.0], &[1.0], &[1e-3], &[0.9]]),
    ("poisson", &[&[0.0], &[0.3], &[9.999], &[10.0], &[14.5], &[1000.0], &[1e15]]),
    (
        "binomial",
        &[
            &[100.0, 0.3],
            &[20.0, 0.5],
            &[19.0, 0.5],
            &[100.0, 0.901],
            &[100.0, 0.899],
            &[0.0, 0.5],
            &[2e18, 1e-18],
            &[1e12, 0.7],
            &[10.0, 1.0],
        ],
    ),
];

/// Evaluates `$body` with `$law` as the per-element law of `$name`, whose element `i` has row `$first + i` of
/// `$rows`, cyclically. `$Own` is its element type other than `f64`.
#[macro_export]
macro_rules! per_element {
    ($name:expr, $rows:expr, $elements:expr, |$law:ident, $Own:ident| $body:expr) => {{
        let column = |k: usize| -> Vec<f64> {
            let cell = |i: usize| $rows[i % $rows.len()].get(k).copied().unwrap_or(0.0);
            ($elements).map(cell).collect()
        };
        let [a, b, c, d] = [0, 1, 2, 3].map(column);
        let n: Vec<u64> = a.iter().map(|&n| n as u64).collect();
        $crate::per_element!(@match $name, $law, $Own, $body,
            "normal" => f32, lanefill::Normal::per_element(&a, &b);
            "exponential" => f32, lanefill::Exponential::per_element(&a);
            "gamma" => f32, lanefill::Gamma::per_element(&a, &b);
            "beta" => f32, lanefill::Beta::per_element(&a, &b);
            "truncated-normal" => f32, lanefill::TruncatedNormal::per_element(&a, &b, &c, &d);
            "bernoulli" => bool, lanefill::Bernoulli::per_element(&a);
            "poisson" => u64, lanefill::Poisson::per_element(&a);
            "binomial" => i64, lanefill::Binomial::per_element(&n, &b);
        )
    }};
    (@match $name:expr, $law:ident, $Own:ident, $body:expr, $($own:literal => $element:ty, $make:expr;)*) => {
        match $name {
            $($own => $make.map(|$law| {
                #[allow(dead_code)]
                type $Own = $element;
                $body
            }),)*
            other => panic!("{other} has no per-element form"),
        }
    };
}
