//! Values that share a word, a pair or a row of lanes are independent.

use lanefill::prelude::*;
use lanefill_tests::typed::oracle;
use lanefill_tests::{law, spec};

use crate::support::{assert_passed, report, values};

/// The statistical tests on which cell of a 16 × 16 grid of quantiles each pair falls in.
fn joint(pairs: impl Iterator<Item = [f64; 2]>, texts: [&str; 2]) -> lanefill_compare::Report {
    let edges =
        texts.map(|text| (1..16).map(|k| oracle(text).quantile(f64::from(k) / 16.0)).collect::<Vec<_>>());
    let cell = |side: usize, x: f64| edges[side].partition_point(|&edge| edge < x) as f64;
    let cells: Vec<f64> = pairs.map(|[x, y]| 16.0 * cell(0, x) + cell(1, y)).collect();
    report(&cells, oracle("integers(0, 255)"))
}

const METHODS: [&str; 8] = [
    "uniform",
    "normal",
    "normal(method=box-muller)",
    "normal(method=polar)",
    "normal(method=inverse-cdf)",
    "exponential",
    "lognormal",
    "gamma(0.5)",
];

#[test]
fn within_pairs_and_across_lanes() {
    for text in METHODS.into_iter().filter(|text| spec(text).is_exact()) {
        let singles = values::<f32>(&law(text), 1 << 21).into_iter().map(f64::from).collect();
        for x in [values::<f64>(&law(text), 1 << 21), singles] {
            for lag in [1, 2, 4, 8, 16] {
                let pairs = x.chunks_exact(2 * lag).flat_map(|run| (0..lag).map(|i| [run[i], run[i + lag]]));
                assert_passed(&format!("{text} at lag {lag}"), &joint(pairs, [text; 2]));
            }
        }
    }
}

#[test]
fn across_a_change_of_law_in_mid_pair() {
    for (first, second) in METHODS.into_iter().flat_map(|first| METHODS.map(|second| (first, second))) {
        let (a, b, mut rng) = (law(first), law(second), Generator::new(1));
        let pair = |i: u32| {
            let mut draw = |law: &AnyLaw, single| match single {
                true => rng.draw::<f32, _>(law).unwrap().into(),
                false => rng.draw::<f64, _>(law).unwrap(),
            };
            [draw(&a, i & 1 == 1), draw(&b, i & 2 == 2)]
        };
        assert_passed(&format!("{first}, then {second}"), &joint((0..260_000).map(pair), [first, second]));
    }
}

#[test]
fn the_test_fails_on_shared_bits() {
    // The second value of a pair, read again as the next law's first.
    let z = values::<f64>(&Normal::default().method(NormalMethod::BoxMuller), 520_000);
    let pairs =
        z.chunks_exact(2).map(|pair| [pair[0], (-(pair[0] * pair[0] + pair[1] * pair[1]) / 2.0).exp()]);
    assert!(!joint(pairs, ["normal", "uniform"]).passed());
}
