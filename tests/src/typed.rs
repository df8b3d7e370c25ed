//! The laws that have no text form: those of users' functions.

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
