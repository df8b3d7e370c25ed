//! The CDFs of the continuous laws.

use std::f64::consts::TAU;

use statrs::distribution::{Cauchy, ContinuousCDF, Exp, Gumbel, Laplace, Triangular};
use statrs::function::beta::ln_beta;
use statrs::function::gamma::{gamma_lr, ln_gamma};
use statrs::function::logistic::logistic;

use super::beta::beta;
use super::{LARGE, Oracle, counts, densities, phi, polya_gamma, stable};

/// The law of this name, if it is continuous and within reach.
pub fn of(name: &str, parameters: &[f64]) -> Option<Oracle> {
    Some(match (name, parameters) {
        ("uniform", &[low, high]) => Oracle::new(move |x| (x / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0)),
        ("normal", &[mean, sd, ..]) => normal(mean, sd),
        ("exponential", &[rate]) => standard(Exp::new(1.0))?.affine(0.0, 1.0 / rate),
        ("half-normal", &[sd]) => Oracle::new(|z| 2.0 * phi(z) - 1.0).affine(0.0, sd),
        ("truncated-normal", &[mean, sd, low, high]) => truncated_normal(mean, sd, low, high),
        ("lognormal", &[mu, sigma]) => by_logarithm(normal(mu, sigma), 1.0),
        ("gamma", &[shape, scale]) => gamma(shape, scale),
        ("chi-square", &[df]) => gamma(df / 2.0, 2.0),
        ("noncentral-chi-square", &[df, nc]) => noncentral_chi_square(df, nc)?,
        ("beta", &[a, b]) => beta(a, b)?,
        ("student-t", &[df]) if df > 1e7 => normal(0.0, 1.0),
        ("student-t", &[df]) => {
            let square = fisher_f(1.0, df)?;
            Oracle::new(move |t| 0.5 + (square.cdf(2.0 * t.abs().ln()) / 2.0).copysign(t))
        }
        ("f", &[df1, df2]) => by_logarithm(fisher_f(df1, df2)?, 1.0),
        ("cauchy", &[loc, scale]) => standard(Cauchy::new(0.0, 1.0))?.affine(loc, scale),
        ("laplace", &[loc, scale]) => standard(Laplace::new(0.0, 1.0))?.affine(loc, scale),
        ("logistic", &[loc, scale]) => Oracle::new(logistic).affine(loc, scale),
        ("gumbel", &[loc, scale]) => standard(Gumbel::new(0.0, 1.0))?.affine(loc, scale),
        ("weibull", &[shape, scale]) => {
            let gumbel = standard(Gumbel::new(0.0, 1.0))?;
            by_logarithm(Oracle::new(move |y| 1.0 - gumbel.cdf(-shape * y)), scale)
        }
        ("pareto", &[shape, scale]) => by_logarithm(of("exponential", &[shape])?, scale),
        ("rayleigh", &[scale]) => of("weibull", &[2.0, 2f64.sqrt()])?.affine(0.0, scale),
        ("triangular", &[low, mode, high]) => {
            standard(Triangular::new(0.0, 1.0, (mode - low) / (high - low)))?.affine(low, high - low)
        }
        ("inverse-gaussian", &[mean, shape]) => Oracle::new(move |x| {
            let root = (shape / x).sqrt();
            let (u, v) = (root * (x / mean - 1.0), root * (x / mean + 1.0));
            if x > 0.0 { phi(u) + (-u * u / 2.0).exp() / TAU.sqrt() * mills(v) } else { 0.0 }
        }),
        ("von-mises", &[mean, kappa]) => densities::von_mises(mean, kappa),
        ("power", &[a]) => by_logarithm(Oracle::new(move |y| (a * y.min(0.0)).exp()), 1.0),
        ("noncentral-f", &[df1, df2, nc]) => by_logarithm(noncentral_f(df1, df2, nc)?, 1.0),
        ("skew-normal", &[loc, scale, shape]) => densities::skew_normal(shape).affine(loc, scale),
        ("frechet", &[shape, scale]) => by_logarithm(of("gumbel", &[0.0, 1.0 / shape])?, scale),
        ("pert", &[low, mode, high]) => pert(low, mode, high)?,
        ("normal-inverse-gaussian", &[alpha, beta]) => densities::normal_inverse_gaussian(alpha, beta)?,
        ("stable", &[alpha, beta, loc, scale]) => stable::of(alpha, beta, loc, scale)?,
        ("generalized-pareto", &[shape, loc, scale]) => {
            by_shape(of("exponential", &[1.0])?, shape).affine(loc, scale)
        }
        ("gev", &[shape, loc, scale]) => by_shape(of("gumbel", &[0.0, 1.0])?, shape).affine(loc, scale),
        ("inverse-gamma", &[shape, scale]) => inverse_gamma(shape, scale),
        ("polya-gamma", &[b, z]) => polya_gamma::of(b, z)?,
        _ => return None,
    })
}

fn standard<E>(law: Result<impl ContinuousCDF<f64, f64> + Send + Sync + 'static, E>) -> Option<Oracle> {
    law.ok().map(|law| Oracle::new(move |x| law.cdf(x)))
}

/// The law of `scale · exp(Y)`.
fn by_logarithm(y: Oracle, scale: f64) -> Oracle {
    let ln_ratio = move |x: f64| if (x / scale).is_normal() { (x / scale).ln() } else { x.ln() - scale.ln() };
    Oracle::new(move |x| if x > 0.0 { y.cdf(ln_ratio(x)) } else { 0.0 })
}

/// The law of (exp(shape · Y) − 1)/shape.
fn by_shape(y: Oracle, shape: f64) -> Oracle {
    if shape.abs() < 1e-100 {
        return y;
    }
    Oracle::new(move |x| y.cdf((shape * x).max(-1.0).ln_1p() / shape))
}

fn inverse_gamma(shape: f64, scale: f64) -> Oracle {
    let divisor = gamma(shape, 1.0);
    // Where the divisor underflows, its CDF is still a power of it.
    let cdf = move |y: f64| 1.0 - divisor.cdf((-y.min(600.0)).exp()) * (shape * (600.0 - y).min(0.0)).exp();
    by_logarithm(Oracle::new(cdf), scale)
}

pub fn normal(mean: f64, sd: f64) -> Oracle {
    Oracle::new(phi).affine(mean, sd)
}

/// Mills's ratio, the upper tail over the density, for z ≥ 0. Past 30 both underflow, so it is their series.
fn mills(z: f64) -> f64 {
    if z < 30.0 {
        return phi(-z) * (z * z / 2.0).exp() * TAU.sqrt();
    }
    let r = 1.0 / (z * z);
    (1.0 - r * (1.0 - 3.0 * r * (1.0 - 5.0 * r * (1.0 - 7.0 * r)))) / z
}

fn truncated_normal(mean: f64, sd: f64, low: f64, high: f64) -> Oracle {
    let (a, b, width) = ((low - mean) / sd, (high - mean) / sd, (high - low) / sd);
    if width * a.abs().max(1.0) < 1e-5 {
        return Oracle::new(move |x| (x - low) / (high - low));
    }
    if b <= 0.0 {
        let mirrored = truncated_normal(-mean, sd, -high, -low);
        return Oracle::new(move |x| 1.0 - mirrored.cdf(-x));
    }
    if a < 0.0 {
        return Oracle::new(move |x| (phi((x - mean) / sd) - phi(a)) / (phi(b) - phi(a)));
    }
    let within = move |t: f64| 1.0 - (-t * (a + t / 2.0)).exp() * mills(a + t) / mills(a);
    Oracle::new(move |x| if x > low { within((x - low) / sd) / within(width) } else { 0.0 })
}

fn gamma(shape: f64, scale: f64) -> Oracle {
    if shape > 10.0 * LARGE || scale == 0.0 || shape == 0.0 {
        return Oracle::near_normal(shape, shape.sqrt(), 2.0 / shape.sqrt()).affine(0.0, scale);
    }
    // Where x/scale underflows, the CDF is still a power of it.
    let cdf =
        move |y: f64| gamma_lr(shape, y.clamp(-600.0, 600.0).exp()) * (shape * (y + 600.0).min(0.0)).exp();
    by_logarithm(Oracle::new(cdf), scale)
}

/// The weights and rising shapes of the gammas whose mixture is half a noncentral chi-square.
fn noncentral_shapes(df: f64, nc: f64) -> Option<impl Iterator<Item = (f64, f64)>> {
    let count = counts::of("poisson", &[nc / 2.0])?;
    let (first, last) = (count.quantile(1e-15), count.quantile(1.0 - 1e-15));
    Some((first as u64..=last as u64).map(move |k| (count.mass(k as f64), df / 2.0 + k as f64)))
}

/// A Poisson mixture of gammas. Each gamma's CDF is the one before less one term.
fn noncentral_chi_square(df: f64, nc: f64) -> Option<Oracle> {
    if df + nc > 4.0 * LARGE {
        let variance = 2.0 * (df + 2.0 * nc);
        return Some(Oracle::near_normal(
            df + nc,
            variance.sqrt(),
            8.0 * (df + 3.0 * nc) / variance.powf(1.5),
        ));
    }
    let term = |(weight, shape): (f64, f64)| (weight, shape, ln_gamma(shape + 1.0));
    let terms: Vec<_> = noncentral_shapes(df, nc)?.map(term).collect();
    let cdf = move |x: f64| {
        let (mut own, ln_x) = (gamma_lr(terms[0].1, x), x.ln());
        let weighted = |&(weight, shape, ln_factorial): &(f64, f64, f64)| {
            let part = weight * own;
            own -= (shape * ln_x - x - ln_factorial).exp();
            part
        };
        terms.iter().map(weighted).sum()
    };
    let top = 1e3 + 10.0 * (df + nc);
    Some(Oracle::new(move |x| if x > 0.0 && x < top { cdf(x) } else { f64::from(x > 0.0) }).affine(0.0, 2.0))
}

fn pert(low: f64, mode: f64, high: f64) -> Option<Oracle> {
    if low == high {
        return Some(normal(low, 0.0));
    }
    let share = move |x: f64| (x / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0);
    let law = beta(1.0 + 4.0 * share(mode), 5.0 - 4.0 * share(mode))?;
    Some(Oracle::new(move |x| law.cdf(share(x))))
}

/// The law of the logarithm of an F variate, which keeps both tails within range.
fn fisher_f(df1: f64, df2: f64) -> Option<Oracle> {
    let (lower, upper) = (beta(df1 / 2.0, df2 / 2.0)?, beta(df2 / 2.0, df1 / 2.0)?);
    // Where the share underflows, its CDF is still a power of it.
    let share = |law: &Oracle, shape: f64, logit: f64| {
        law.cdf(logistic(logit.max(-600.0))) * (shape * (logit + 600.0).min(0.0)).exp()
    };
    Some(Oracle::new(move |y| match y + (df1 / df2).ln() {
        logit @ ..0.0 => share(&lower, df1 / 2.0, logit),
        logit => 1.0 - share(&upper, df2 / 2.0, -logit),
    }))
}

/// The law of the logarithm of a noncentral F variate: a Poisson mixture of betas. Neighbouring betas' CDFs
/// differ by one term, so each tail is that of an outermost beta plus a sum of positive terms.
fn noncentral_f(df1: f64, df2: f64, nc: f64) -> Option<Oracle> {
    if nc == 0.0 {
        return fisher_f(df1, df2);
    }
    // Past these the terms are too many, the betas are inexact, or logarithms lose too many digits.
    if nc > LARGE || (df1 + nc).min(df2) > LARGE || df1.max(df2) > 1e7 {
        return None;
    }
    let (b, mut so_far) = (df2 / 2.0, 0.0);
    let term = |(weight, a): (f64, f64)| {
        so_far += weight;
        (so_far, a, a.ln() + ln_beta(a, b))
    };
    let terms: Vec<_> = noncentral_shapes(df1, nc)?.map(term).collect();
    let central = |a: f64| Some(fisher_f(2.0 * a, df2)?.affine((2.0 * a).ln() - df1.ln(), 1.0));
    let (first, past_last) = (central(terms.first()?.1)?, central(terms.last()?.1 + 1.0)?);
    Some(Oracle::new(move |y| {
        let logit = y + (df1 / df2).ln();
        let [ln_share, ln_rest] = [logit, -logit].map(|t| t.min(0.0) - (-t.abs()).exp().ln_1p());
        let (mut below, mut above) = (past_last.cdf(y), 1.0 - first.cdf(y));
        for &(weight, a, ln_divisor) in &terms {
            let term = (a * ln_share + b * ln_rest - ln_divisor).exp();
            below += weight * term;
            above += (1.0 - weight) * term;
        }
        if below < above { below } else { 1.0 - above }
    }))
}
