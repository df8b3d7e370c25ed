//! Inputs of the kinds that trip other samplers. `fit` and `parameters` hold the rest of each kind.

use approx::assert_abs_diff_eq;
use lanefill::prelude::*;
use lanefill::{ErrorKind, fill_from};
use lanefill_tests::case::Case;
use lanefill_tests::{backends, generator, law};

use crate::support::{Repeating, has_mean, of_words, refusal, values};

const EXTREME_WORDS: [u64; 8] =
    [0, u64::MAX, 1, 1 << 63, (1 << 63) - 1, 0xffff_ffff, 0xffff_ffff << 32, 1023];

/// A real law's values in each element type, as doubles.
fn both(text: &str, len: usize) -> [Vec<f64>; 2] {
    [values::<f64>(&law(text), len), values::<f32>(&law(text), len).into_iter().map(f64::from).collect()]
}

#[test]
fn the_exponential_is_above_zero_for_any_word() {
    for rate in [1.0, 1e20, 1e25, 1e300, 1e-300] {
        for method in [ExponentialMethod::Ziggurat, ExponentialMethod::InverseCdf] {
            let law = Exponential::new(rate).unwrap().method(method);
            assert!(
                of_words::<f64>(&law, &EXTREME_WORDS, 64).iter().all(|x| *x > 0.0 && x.is_finite()),
                "{law:?}"
            );
            assert!(
                of_words::<f32>(&law, &EXTREME_WORDS, 64).iter().all(|x| *x > 0.0 && x.is_finite()),
                "{law:?}"
            );
        }
    }
}

#[test]
fn a_uniform_never_reaches_its_upper_end() {
    for (low, high) in [
        (0.0, 1.0),
        (0.9999999999782, 1.0),
        (1.0, 1f64.next_up()),
        (-1.0, 0.0),
        (0.1, 0.3),
        (f64::MIN, f64::MAX),
    ] {
        let law = Uniform::new(low, high).unwrap();
        assert!(of_words::<f64>(&law, &EXTREME_WORDS, 64).iter().all(|x| (low..high).contains(x)));
        assert!(
            of_words::<f32>(&law, &EXTREME_WORDS, 64).iter().all(|&x| f64::from(x) < high && x.is_finite())
        );
    }
}

#[test]
fn impossible_outcomes_are_never_drawn() {
    for (text, only) in [
        ("bernoulli(0)", 0),
        ("bernoulli(1)", 1),
        ("discrete([0, 1, 0])", 1),
        ("discrete([0, 1, 0], method=inverse-cdf)", 1),
        ("geometric(1)", 1),
        ("binomial(10, 1)", 10),
        ("binomial(10, 0)", 0),
        ("poisson(0)", 0),
        ("zeta(10000)", 1),
        ("zipf(1, 2)", 1),
        ("zipf(1, 0.5)", 1),
        ("log-series(0)", 1),
        ("discrete([0, 1, 0], method=direct)", 1),
        ("negative-binomial(2, 1)", 0),
        ("hypergeometric(4, 0, 3)", 3),
        ("mixture([0, 1], [poisson(5), integers(2, 2)])", 2),
    ] {
        assert_eq!(of_words::<i64>(&law(text), &EXTREME_WORDS, 64), [only; 64], "{text}");
        assert_eq!(values::<i64>(&law(text), 10_000), [only; 10_000], "{text}");
    }
    assert_eq!(of_words::<bool>(&Bernoulli::per_element(&[0.0; 8]).unwrap(), &EXTREME_WORDS, 8), [false; 8]);
    assert_eq!(of_words::<bool>(&Bernoulli::per_element(&[1.0; 8]).unwrap(), &EXTREME_WORDS, 8), [true; 8]);
    assert_eq!(values::<i64>(&law("poisson(2e-19)"), 100_000), [0; 100_000]);
    assert_eq!(both("normal(3, 0)", 100), [[3.0; 100]; 2]);
}

#[test]
fn a_rare_outcome_has_its_own_probability() {
    let around = [0.999999e-10, 1.000001e-10].map(|p| (p * 2f64.powi(64)) as u64);
    assert_eq!(of_words::<bool>(&Bernoulli::new(1e-10).unwrap(), &around, 2), [true, false]);
    assert_eq!(of_words::<bool>(&Bernoulli::per_element(&[1e-10; 2]).unwrap(), &around, 2), [true, false]);
}

#[test]
fn invalid_parameters_are_refused_by_name() {
    for (text, cause) in [
        ("normal(nan)", "mean must be finite"),
        ("normal(0, inf)", "sd must be finite"),
        ("exponential(-0.0)", "rate"),
        ("discrete([inf])", "weights must be finite"),
        ("discrete([])", "weights"),
        ("discrete([0, 0])", "weights"),
        ("discrete([1, -1])", "index 1"),
        ("poisson(1e37)", "mean"),
        ("truncated-normal(0, 1, 2, 2)", "low must be below high"),
        ("truncated-normal(0, 1, nan, 2)", "low"),
        ("multivariate-normal([0, 0], [[1, 2], [2, 1]])", "semi-definite"),
        ("multivariate-normal([0, 0, 0], [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]])", "semi-definite"),
        ("multivariate-normal([0, 0], [[1, 0.5], [0.4, 1]])", "symmetric"),
        ("beta(0.5, 2, method=rejection)", "rejection"),
        ("multinomial(5, [0.5, 0.6])", "sum to 1"),
        ("log-series(1)", "p must be at least 0 and below 1"),
        ("zeta(1)", "s must be finite and above 1"),
        ("zipf(0, 2)", "n must be"),
        ("stable(2.1, 0)", "alpha"),
        ("normal-inverse-gaussian(1, -1)", "beta must be below alpha"),
        ("multivariate-hypergeometric([1, 2], 4)", "draws"),
    ] {
        assert_eq!(refusal(text.parse::<AnyLaw>(), cause).kind(), ErrorKind::Parameter);
    }
}

/// A coordinate that is known exactly has a row of rounding errors, as in a Gaussian process's posterior.
#[test]
fn a_covariance_may_have_rows_of_rounding_errors() {
    let cov = [[4.0, 3e-16, 1.0], [-1e-16, -2e-16, 2e-16], [1.0, 0.0, 1.0]];
    let draws = values::<f64>(&MultivariateNormal::new(&[0.0; 3], &cov).unwrap(), 300_000);
    let rows = || draws.chunks(3);
    assert!(rows().all(|row| row[1].abs() < 1e-14));
    assert!(
        has_mean(rows().map(|row| row[0] * row[0]), 4.0) && has_mean(rows().map(|row| row[0] * row[2]), 1.0)
    );
    refusal(MultivariateNormal::new(&[0.0; 2], &[[4.0, 0.0], [0.0, -1e-9]]), "variance at row 1");
}

#[test]
fn a_typed_covariance_needs_a_tolerance() {
    let text = |tol: &str| format!("multivariate-normal([0, 0], [[1e12, 1.01], [1.01, 1e-12]]{tol})");
    refusal(text("").parse::<AnyLaw>(), "row 1, column 0 implies a correlation of 1.01");
    refusal(text(", tol=0.009").parse::<AnyLaw>(), "tol=1.1e-2 would accept it");
    let draws = values::<f64>(&law(&text(", tol=1.1e-2")), 200_000);
    assert!(has_mean(draws.chunks(2).map(|row| row[1] * row[1]), 1e-12));
    refusal(MultivariateNormal::with_tolerance(&[0.0], &[[1.0]], f64::NAN), "tol");
}

#[test]
fn counts_keep_their_moments_at_extreme_sizes() {
    let counts = |text| values::<i64>(&law(text), 1_000_000).into_iter();
    assert!(has_mean(counts("poisson(1e15)").map(|k| (k as f64 - 1e15).powi(2)), 1e15));
    assert!(has_mean(counts("poisson(1e15)").map(|k| (k % 2) as f64), 0.5));
    assert!(has_mean(counts("binomial(2^61, 1e-18)").map(|k| k as f64), 2.305843));
    assert!(has_mean(counts("binomial(16000000, 3e-10)").map(|k| k as f64), 0.0048));
    assert!(has_mean(counts("binomial(2^61, 0.9999999999999999)").map(|k| ((1 << 61) - k) as f64), 256.0));
}

#[test]
fn tiny_shapes_go_to_the_ends() {
    for x in both("beta(1e-3, 1e-3)", 100_000) {
        assert!(has_mean(x.iter().map(|&x| f64::from(x > 0.5)), 0.5));
        assert!(x.iter().filter(|x| (0.01..0.99).contains(*x)).count() < 600);
    }
    for x in both("beta(1e-49, 3e-49)", 100_000) {
        assert!(x.iter().all(|&x| x == 0.0 || x == 1.0) && has_mean(x, 0.25));
    }
    assert_eq!(both("beta(1e-49, 1e-40)", 1000), [[0.0; 1000]; 2]);
    for rows in both("dirichlet([1e-3, 1e-3, 1e-3])", 300_000) {
        rows.chunks(3).for_each(|row| assert_abs_diff_eq!(row.iter().sum::<f64>(), 1.0, epsilon = 2e-7));
    }
}

#[test]
fn far_and_idle_truncation() {
    for (bounds, mean) in
        [("9, inf", 9.10852), ("100, 101", 100.01), ("-101, -100", -100.01), ("5.5, 1e6", 5.67141)]
    {
        assert!(
            both(&format!("truncated-normal(0, 1, {bounds})"), 200_000)
                .into_iter()
                .all(|x| has_mean(x, mean))
        );
    }
    for x in both("truncated-normal(0, 0.001, -2, 2)", 200_000) {
        assert!(x.iter().all(|x| x.abs() < 0.006) && has_mean(x.iter().map(|x| x * x), 1e-6));
    }
}

#[test]
fn alias_tables_survive_rounding() {
    let equal = values::<usize>(&Discrete::new(&[1.0; 1533]).unwrap(), 100_000);
    assert_eq!(equal.iter().collect::<std::collections::HashSet<_>>().len(), 1533);
    let weights: Vec<f64> = (0..1 << 24).map(|i| if i < 1 << 23 { 2.0 } else { 1.0 }).collect();
    for method in [DiscreteMethod::Alias, DiscreteMethod::InverseCdf] {
        let indices = values::<u32>(&Discrete::with_method(&weights, method).unwrap(), 1_000_000);
        assert!(has_mean(indices.iter().map(|&i| f64::from(i >= 1 << 23)), 1.0 / 3.0));
    }
}

#[test]
fn two_fills_of_three_differ() {
    for case in Case::of("normal", &law("normal")) {
        let mut rng = Generator::new(0);
        assert_ne!(case.fill(&mut rng, 3), case.fill(&mut rng, 3));
    }
}

#[test]
fn awkward_covariances() {
    let cov: Vec<Vec<f64>> =
        (0..5).map(|i| (0..5).map(|j| if i == j { 1.0 } else { 0.7 }).collect()).collect();
    for case in Case::of("equal correlations", &MultivariateNormal::new(&[0.0; 5], &cov).unwrap().into()) {
        let want = case.fill(&mut generator(1, Backend::Scalar), 1000);
        assert!(backends().into_iter().all(|backend| case.fill(&mut generator(1, backend), 1000) == want));
    }
    for rows in both("multivariate-normal([0, 0], [[1, 1], [1, 1]])", 20_000) {
        assert!(
            rows.chunks(2).all(|row| row[0] == row[1])
                && has_mean(rows.chunks(2).map(|row| row[0] * row[1]), 1.0)
        );
    }
}

/// The extreme words stand for a probability of 2^-64 or so, and must give values that far out.
#[test]
fn no_tail_is_cut_off() {
    let reach = |text: &str, words: Vec<u64>| {
        let (mut doubles, mut singles) = (vec![0.0_f64; 1 << 16], vec![0.0_f32; 1 << 16]);
        fill_from(&mut Repeating(words.clone()), &law(text), &mut doubles).unwrap();
        fill_from(&mut Repeating(words), &law(text), &mut singles).unwrap();
        (
            doubles.into_iter().fold(0.0, |most, x| x.abs().max(most)),
            singles.into_iter().fold(0.0, |most, x| x.abs().max(most)),
        )
    };
    // A normal is beyond 8.3 with probability 1e-16, and beyond 7.14 with 1e-12.
    let (double, single) = reach("normal(method=inverse-cdf)", vec![0, u64::MAX]);
    assert!(double > 8.3 && single > 7.14);
    let (double, single) = reach("normal(method=box-muller)", (0..1 << 12).map(|k| k << 32).collect());
    assert!(double > 8.3 && single > 7.14);
    let (double, single) = reach("exponential(method=inverse-cdf)", vec![0]);
    assert!(double > 36.9 && single > 27.7);
}

/// The probabilities are from mpmath at 50 digits.
#[test]
fn extreme_laws_have_their_known_probabilities() {
    for (text, x, below) in [
        ("log-series(0.9999999999999999)", 1.0, 0.0272207),
        ("noncentral-f(10, 5, 0)", 1.0, 1.0 - 0.534881),
        ("stable(1, 1, loc=1, scale=3)", 4.825085, 0.5),
        ("stable(2, 0)", std::f64::consts::SQRT_2, 0.841345),
        ("von-mises(0, 1e15)", 5.947591610444183e-8, 0.97),
    ] {
        assert!(
            has_mean(values::<f64>(&law(text), 1_000_000).into_iter().map(|y| f64::from(y <= x)), below),
            "{text}"
        );
    }
}

#[test]
fn huge_counts_have_even_low_digits() {
    for text in ["zeta(1.0000000000001)", "zipf(2^62, 0)", "log-series(0.9999999999999999)"] {
        let huge: Vec<i64> =
            values::<i64>(&law(text), 400_000).into_iter().filter(|&k| k > 1 << 50).collect();
        assert!(
            huge.len() > 1000 && (0..30).all(|bit| has_mean(huge.iter().map(|k| (k >> bit & 1) as f64), 0.5)),
            "{text}"
        );
    }
}

/// Less its drift, a stable law is continuous in alpha, and so is each word's value.
#[test]
fn a_stable_law_keeps_its_digits_beside_alpha_one() {
    let at_one = values::<f64>(&Stable::new(1.0, 0.7, 0.0, 1.0).unwrap(), 10_000);
    for step in [2f64.powi(-27), -2f64.powi(-27)] {
        let drift = -0.7 / (std::f64::consts::FRAC_PI_2 * step).tan();
        let beside = values::<f64>(&Stable::new(1.0 + step, 0.7, -drift, 1.0).unwrap(), 10_000);
        assert!(beside.iter().zip(&at_one).all(|(x, y)| (x - y).abs() < 1e-6 * (1.0 + y.abs())));
    }
}

#[test]
fn a_mixture_keeps_its_rows_whole() {
    let rows = values::<f64>(&law("mixture([1, 3], [sphere(3), dirichlet([1, 2, 3])])"), 300_000);
    let is_one = |row: &[f64], power| (row.iter().map(|x| x.powi(power)).sum::<f64>() - 1.0).abs() < 1e-14;
    assert!(rows.chunks(3).all(|row| is_one(row, 1) || is_one(row, 2)));
    assert!(has_mean(rows.chunks(3).map(|row| f64::from(is_one(row, 2))), 0.25));
}
