//! Goodness of fit, moments, tail counts and independence, against outside CDFs.

use lanefill::ValueKind;
use lanefill::prelude::*;
use lanefill_compare::{Dtype, Report, Subject, TestKind, Truth, check, check_against};
use lanefill_tests::{grid, law, spec};

fn failures(texts: &[&str], draws: u64) -> Vec<String> {
    let mut failures = Vec::new();
    for (stream, &text) in texts.iter().enumerate().filter(|(_, text)| spec(text).is_exact()) {
        let types = if law(text).kind() == ValueKind::Real { 2 } else { 1 };
        for dtype in [Dtype::F64, Dtype::F32].into_iter().take(types) {
            let mut rng = Generator::with_stream(1, stream as u64);
            match check(&mut rng, &spec(text), dtype, draws, &|_| {}) {
                Ok(report) => {
                    failures.extend(report.failures().take(2).map(|f| format!("{text} {dtype:?}: {f:?}")))
                }
                Err(error) => failures.push(format!("{text}: {error}")),
            }
        }
    }
    failures
}

#[test]
fn every_exact_method_fits_in_every_regime() {
    let failures = failures(&grid(), 4_000_000);
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn extreme_parameters_fit() {
    let texts = [
        "uniform(0.9999999999782, 1)",
        "normal(1e6, 1)",
        "normal(3, 0)",
        "normal(0, 1e300)",
        "exponential(1e-300)",
        "exponential(1e300)",
        "truncated-normal(0, 1, 100, 101)",
        "truncated-normal(0, 1, -101, -100)",
        "truncated-normal(0, 1, 5.5, 1e6)",
        "truncated-normal(-1e9, 1, 0, inf)",
        "truncated-normal(0, 0.001, -2, 2)",
        "truncated-normal(0, 1, 3, 3.000000001)",
        "lognormal(0, 100)",
        "lognormal(500, 1e-9)",
        "gamma(1e-3)",
        "gamma(1e-3, 1e200)",
        "gamma(1e15)",
        "noncentral-chi-square(0.5, 1e12)",
        "noncentral-chi-square(1e-3, 1e-3)",
        "beta(1e-3, 1e-3)",
        "beta(1e-49, 1e-40)",
        "beta(1e-2, 1e8)",
        "beta(1e12, 1e13)",
        "student-t(0.01)",
        "generalized-pareto(30)",
        "inverse-gamma(0.02)",
        "beta-binomial(50, 1e-3, 2e-3, method=direct)",
        "student-t(1e15)",
        "f(0.01, 0.02)",
        "f(1e7, 3)",
        "weibull(0.005)",
        "weibull(1e6)",
        "pareto(0.005)",
        "pareto(1e6)",
        "inverse-gaussian(1, 1e-12)",
        "inverse-gaussian(1, 1e12)",
        "binomial(2^61, 1e-18)",
        "binomial(16000000, 3e-10)",
        "binomial(1e15, 0.5)",
        "binomial(2^62, 1e-9)",
        "binomial(10, 1)",
        "poisson(0)",
        "poisson(1e15)",
        "poisson(4e15)",
        "geometric(1e-13)",
        "geometric(9e-14)",
        "geometric(4e-18)",
        "poisson(9e18)",
        "binomial(2^62, 0.7)",
        "student-t(inf)",
        "noncentral-chi-square(0.5, 1e17)",
        "dirichlet([2, 0, 3])",
        "gamma(0)",
        "negative-binomial(1e-3, 1e-6)",
        "negative-binomial(1e12, 0.01)",
        "negative-binomial(1e6, 0.9999)",
        "hypergeometric(1e15, 2e15, 1e14)",
        "hypergeometric(5, 1e8, 1e7)",
        "hypergeometric(0, 0, 0)",
        "dirichlet([1e-3, 1e-3, 1e-3])",
        "dirichlet([7])",
        "multinomial(1e15, [0.25, 0.75])",
        "multivariate-normal([0, 0.1], [[1, 0], [0, 0]])",
        "sphere(100)",
        "ball(100)",
        "von-mises(0, 1e-8)",
        "von-mises(0, 1e7)",
        "von-mises(0, 1e15)",
        "von-mises(1000, 2)",
        "zeta(1.0000000000001)",
        "zeta(10000)",
        "zeta(25)",
        "zipf(1, 2)",
        "zipf(2, 1)",
        "zipf(2^62, 0)",
        "zipf(2^62, 0.9999999)",
        "log-series(0)",
        "log-series(1e-5)",
        "log-series(0.9999999999999999)",
        "noncentral-f(0.01, 0.02, 1)",
        "noncentral-f(1e4, 3, 1e4)",
        "stable(1.000001, 0.5)",
        "stable(0.999999, -1)",
        "stable(1.000000000001, 0)",
        "stable(0.05, 0.9)",
        "stable(1.99, 1)",
        "power(1e-3)",
        "power(1e6)",
        "frechet(0.005)",
        "skew-normal(0, 1, 500)",
        "skew-normal(0, 1, -1e200)",
        "normal-inverse-gaussian(1e-6, 0)",
        "normal-inverse-gaussian(1e6, 999999)",
        "hypergeometric(1e12, 1e12, 10, method=direct)",
        "hypergeometric(1e15, 1e3, 1e14, method=direct)",
    ];
    let failures = failures(&texts, 1_000_000);
    assert!(failures.is_empty(), "{failures:#?}");
}

/// The report on a law's draws, spoiled batch by batch, against the truth of another text.
fn spoiled(drawn: &str, claimed: &str, spoil: impl Fn(&mut [f64]) + Sync) -> Report {
    let subject = Subject { law: &law(drawn), draws: 4_000_000, grain: 0.0, on_batch: &spoil };
    check_against(&mut Generator::new(1), subject, &Truth::of(&spec(claimed)).unwrap()).unwrap()
}

fn fails(report: &Report, kind: TestKind) -> bool {
    report.failures().any(|finding| finding.kind == kind)
}

#[test]
fn each_kind_of_test_fails_a_wrong_sampler() {
    let normal = |spoil: fn(&mut [f64])| spoiled("normal", "normal", spoil);
    assert!(normal(|_| {}).passed());
    assert!(fails(&normal(|z| z.iter_mut().for_each(|z| *z = (*z * 50.0).round() / 50.0)), TestKind::Fit));
    assert!(fails(&spoiled("normal(0, 1.004)", "normal", |_| {}), TestKind::Moments));
    assert!(fails(&normal(|z| z.iter_mut().for_each(|z| *z = z.clamp(-4.2, 4.2))), TestKind::Tails));
    assert!(fails(&normal(|z| z[0] = f64::NAN), TestKind::Extremes));
    assert!(fails(&spoiled("exponential", "exponential", |x| x[0] = -1e-9), TestKind::Extremes));
    // One lane repeats itself now and then; then a pair shares its size, as Box-Muller without the sine would.
    assert!(fails(&normal(|z| z.chunks_exact_mut(100).for_each(|z| z[8] = z[0])), TestKind::Serial));
    assert!(fails(
        &normal(|z| z.chunks_exact_mut(100).for_each(|z| z[1] = z[0].copysign(z[1]))),
        TestKind::Serial
    ));
    assert!(fails(&spoiled("poisson(1000)", "binomial(100000, 0.01)", |_| {}), TestKind::Moments));
    let transposed = "multivariate-normal([0, 0], [[1, 0.59], [0.59, 1]])";
    let report = spoiled(transposed, "multivariate-normal([0, 0], [[1, 0.6], [0.6, 1]])", |_| {});
    assert!(report.failures().all(|finding| finding.kind == TestKind::Covariance) && !report.passed());
    let joined = |r| format!("copula([[1, {r}], [{r}, 1]], [cauchy, gamma(2)], 4)");
    assert!(fails(&spoiled(&joined(0.59), &joined(0.6), |_| {}), TestKind::Covariance));
}

#[test]
fn the_sum_of_uniforms_is_not_normal() {
    let report = spoiled("normal(method=clt)", "normal", |_| {});
    assert!([TestKind::Fit, TestKind::Moments, TestKind::Tails].iter().all(|&kind| fails(&report, kind)));
}
