//! The oracles against values from mpmath, and at the ends of their ranges.

use std::f64::consts::PI;

use super::{Oracle, Truth, continuous, counts};

fn by_name(name: &str, parameters: &[f64]) -> Option<Oracle> {
    continuous::of(name, parameters).or_else(|| counts::of(name, parameters))
}

/// The oracle of a name and its parameters, between spaces.
fn oracle(law: &str) -> Oracle {
    let mut words = law.split(' ');
    let name = words.next().unwrap();
    let parameters: Vec<f64> = words.map(|word| word.parse().unwrap()).collect();
    by_name(name, &parameters).unwrap_or_else(|| panic!("{law} is out of reach"))
}

/// Each law of the table, with its points.
fn reference() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = include_str!("reference.txt").lines();
    lines.filter(|line| !line.starts_with('#')).map(|line| line.split_once(": ").unwrap())
}

#[test]
fn cdfs_match_mpmath() {
    let mut misses = Vec::new();
    for (law, points) in reference() {
        let oracle = oracle(law);
        for (x, expected) in points.split(", ").map(|point| point.split_once(' ').unwrap()) {
            let (found, expected) = (oracle.cdf(x.parse().unwrap()), expected.parse::<f64>().unwrap());
            if !((found - expected).abs() <= (1e-3 * expected.min(1.0 - expected)).clamp(1e-13, 1e-7)) {
                misses.push(format!("{law} at {x}: {found:e}, expected {expected:e}"));
            }
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn cdfs_are_finite_and_rise_over_all_doubles() {
    let extreme = [
        "von-mises 3.141592653589793 1e300",
        "von-mises 0 1.7e308",
        "zeta 1e308",
        "power 1e-300",
        "frechet 1e-3 1e-300",
        "pert -1e308 0 1e308",
        "skew-normal 0 1 -1e300",
        "noncentral-f 1e-3 1e-3 1e-3",
        "noncentral-f 2 1e7 10",
        "normal-inverse-gaussian 1e-99 5e-100",
        "normal-inverse-gaussian 1e299 0",
        "normal-inverse-gaussian 1 0.9999999999999999",
        "stable 2 1 0 1",
        "stable 1 2e-10 0 1",
        "stable 0.3 -0.9999999999999999 0 1",
    ];
    let mut points: Vec<f64> = (-323..=308).step_by(3).map(|power| 10f64.powf(power.into())).collect();
    points.extend((0..100).map(|k| f64::from(k) / 10.0).chain([5e-324, f64::MAX]));
    points.extend(points.clone().iter().map(|x| -x));
    points.sort_by(f64::total_cmp);
    for law in reference().map(|(law, _)| law).chain(extreme) {
        let (oracle, mut before) = (oracle(law), 0.0);
        for &x in &points {
            let cdf = oracle.cdf(x);
            assert!(cdf >= before - 1e-9, "{law} at {x:e}: {cdf:e} after {before:e}");
            before = cdf;
        }
    }
}

#[test]
fn degenerate_laws_are_constants() {
    for (law, value) in [
        ("log-series 0", 1.0),
        ("zipf 1 0", 1.0),
        ("zeta 10000", 1.0),
        ("skew-normal 3 0 5", 3.0),
        ("pert 2 2 2", 2.0),
        ("stable 1 1 4 0", 4.0),
        ("von-mises 1 inf", 1.0),
    ] {
        assert_eq!(oracle(law).mass(value), 1.0, "{law}");
    }
}

#[test]
fn von_mises_stays_within_a_turn() {
    let law = oracle("von-mises 3 2");
    assert_eq!([-4.0, -PI, PI, 4.0].map(|x| law.cdf(x)), [0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn parameters_out_of_reach_are_refused() {
    assert!(by_name("noncentral-f", &[3.0, 4.0, 1e9]).is_none());
    assert!(by_name("normal-inverse-gaussian", &[1e30, 5e29]).is_none());
    assert!(by_name("stable", &[1e-3, 0.0, 0.0, 1.0]).is_none());
    assert!(by_name("hypergeometric", &[1e18, 1e18, 10.0]).is_none());
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-9, "{found}, expected {expected}");
}

#[test]
fn a_ball_has_the_marginals_of_its_slices() {
    assert_near(Truth::ball(1.0).unwrap().marginal(0).unwrap().cdf(0.5), 0.75);
    let ball = Truth::ball(3.0).unwrap();
    assert_near(ball.marginal(2).unwrap().cdf(0.5), 27.0 / 32.0);
    assert_near((ball.covariance)(1, 1), 0.2);
    assert_near((ball.covariance)(0, 1), 0.0);
}

#[test]
fn an_urn_has_hypergeometric_marginals() {
    let urn = Truth::urn("urn", vec![2.0, 3.0, 0.0, 5.0], 4.0);
    assert_near(urn.marginal(0).unwrap().cdf(0.0), 1.0 / 3.0);
    assert_near(urn.marginal(2).unwrap().mass(0.0), 1.0);
    assert_near(urn.means[1], 1.2);
    assert_near((urn.covariance)(0, 1), -0.16);
    let empty = Truth::urn("urn", vec![0.0, 0.0], 0.0);
    assert_near(empty.marginal(0).unwrap().mass(0.0), 1.0);
    assert_near((empty.covariance)(0, 1), 0.0);
}

#[test]
fn a_mixture_of_rows_adds_the_covariance_of_the_means() {
    let point = || Truth::urn("urn", vec![4.0, 8.0], 12.0);
    let mixture = Truth::mixture(vec![3.0, 1.0], vec![Truth::ball(2.0).unwrap(), point()]).unwrap();
    assert_eq!(mixture.means, [1.0, 2.0]);
    assert_near((mixture.covariance)(0, 1), 6.0);
    assert_near((mixture.covariance)(0, 0), 3.0 + 0.75 / 4.0);
    assert_near(mixture.marginal(1).unwrap().cdf(0.0), 0.375);
    assert!(Truth::mixture(vec![1.0, 1.0], vec![Truth::ball(3.0).unwrap(), point()]).is_err());
}

#[test]
fn a_mixture_of_numbers_is_not_a_row() {
    let truth = Truth::of(&"mixture([1, 3], [normal(0, 1), uniform(0, 1)])".parse().unwrap()).unwrap();
    assert!(truth.means.is_empty());
    assert_near(truth.marginal(0).unwrap().cdf(0.0), 0.125);
}
