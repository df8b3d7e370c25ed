//! Models against closed forms, against Python's arithmetic, and against the specification of their words.

use lanefill::model::{Model, Results};
use lanefill::prelude::*;
use lanefill::rand_core::Rng;
use lanefill_compare::Oracle;
use lanefill_core_scalar::stream::split_mix;
use lanefill_tests::{model, spec};

use crate::support::{assert_passed, has_mean, report, values};

const PATHS: usize = 100_000;

/// Each column of a model's first paths.
fn columns(model: &Model, paths: usize) -> Vec<Vec<f64>> {
    let dim = model.columns().unwrap().len();
    let rows: Vec<f64> = values(model, paths * dim);
    (0..dim).map(|j| rows.iter().skip(j).step_by(dim).copied().collect()).collect()
}

#[track_caller]
fn assert_means(model: &Model, truths: &[f64]) {
    for ((column, &truth), name) in
        columns(model, PATHS).into_iter().zip(truths).zip(model.columns().unwrap())
    {
        let mean = Moments::of(&column).mean();
        assert!(has_mean(column, truth), "{} has a mean {name} of {mean}, not {truth}", model.name());
    }
}

/// The model of some lines, which are indented here.
pub fn of_body(body: &str) -> Result<Model, lanefill::Error> {
    Model::new(
        &format!("import math\nimport numpy as np\ndef f(rng):\n    {}\n", body.replace('\n', "\n    ")),
        None,
    )
}

#[test]
fn means_are_those_of_the_closed_forms() {
    // Black and Scholes at the money, with no interest.
    assert_means(&model("barrier"), &[1.0, libm::erf(0.15 / 2.0_f64.sqrt())]);
    assert_means(&model("branching"), &[1.0 / (1.0 - 0.9)]);
    assert_means(&model("claims"), &[4.5, 4.5 * (0.1 * 30.0 + 0.9 * 4.0)]);
    assert_means(&model("drift"), &[0.25; 20]);
    assert_means(&model("queue_of_one"), &[2.5, 2.5]);
    assert_means(&model("ruin"), &[0.3, 21.0]);
    let odds: f64 = 0.55 / 0.45;
    assert_means(&model("ruin").given("p", 0.45).unwrap(), &[(1.0 - odds.powi(3)) / (1.0 - odds.powi(10))]);
    assert_means(&model("weather"), &[12.0 * 3.125, 1.5, 1.5, 0.0, 1.5, 3.0, 1.5, 0.0, 1.5, 1.5]);
}

#[test]
fn whole_distributions_are_those_of_the_closed_forms() {
    let cases = [
        ("x = 0.0\nfor _ in range(5):\n    x += rng.exponential(2.0)\nreturn x", "gamma(5, 2)"),
        (
            "t, n = rng.exponential(), 0\nwhile t < 7:\n    t += rng.exponential()\n    n += 1\nreturn n",
            "poisson(7)",
        ),
        ("return rng.binomial(rng.poisson(40.0), 0.25)", "poisson(10)"),
        ("return rng.normal() / math.sqrt(rng.chisquare(5) / 5)", "student-t(5)"),
        ("return rng.binomial(20, rng.beta(2.0, 3.0))", "beta-binomial(20, 2, 3)"),
        ("z = rng.standard_normal(4)\nreturn z @ z", "chi-square(4)"),
        ("while True:\n    x = rng.random()\n    if rng.random() < x:\n        return x", "beta(2, 1)"),
    ];
    for (body, law) in cases {
        let draws: Vec<f64> = values(&of_body(body).unwrap(), PATHS);
        assert_passed(body, &report(&draws, Oracle::of(&spec(law)).unwrap()));
    }
}

#[test]
fn arithmetic_is_pythons_whether_or_not_it_is_constant() {
    let body = "a, b = one - 8, 2.5 * one\na, b = b, a\nitems = np.array([4.0, 5.0, 6.0])\n\
        return b // 2, b % 3, round(a), int(-a - 0.2), (one - 1) or 5, (one > 0) + (one > 0), items[-one]";
    for one in ["1", "rng.integers(1, 2)"] {
        let row: Vec<f64> = values(&of_body(&format!("one = {one}\n{body}")).unwrap(), 7);
        assert_eq!(row, [-4.0, 2.0, 2.0, -2.0, 5.0, 2.0, 6.0], "{one}");
    }
}

#[test]
fn each_site_reads_a_sequence_of_its_own() {
    let body = "a = np.zeros(3)\nfor i in range(3):\n    a[i] = rng.random()\nreturn a, rng.random()";
    let rows: Vec<f64> = values(&of_body(body).unwrap(), 4 * 100);
    let mut rng = Generator::new(1);
    for row in rows.chunks(4) {
        let path = rng.next_u64();
        let uniform = |(site, n): (u64, u64)| {
            let word = split_mix(split_mix(path, (8 << 32) + site), n);
            (word >> 11) as f64 / (1_u64 << 53) as f64
        };
        assert_eq!(row, [(0, 0), (0, 1), (0, 2), (1, 0)].map(uniform));
    }
}

#[test]
fn a_draw_is_the_same_whether_its_parameters_are_constant_or_vary() {
    for call in ["normal(@, @)", "gamma(@)", "poisson(20 * @)", "binomial(100, @ / 5)", "beta(@, 2.0)"] {
        let draws = |parameter| {
            let body = format!("x = 1.5 + 0 * rng.random()\nreturn rng.{}, x", call.replace('@', parameter));
            values::<f64>(&of_body(&body).unwrap(), 2000)
        };
        assert!(draws("x") == draws("1.5"), "{call}");
    }
}

#[test]
fn runs_with_other_parameters_share_their_randomness() {
    let prices = |floor: f64| columns(&model("barrier").given("floor", floor).unwrap(), 1000);
    let (low, high) = (prices(0.8), prices(0.9));
    assert!(low[0] == high[0] && low[2] != high[2]);
    assert!(low[2].iter().zip(&high[2]).all(|(low, high)| low >= high));
}

#[test]
fn results_keep_their_names_and_shapes() {
    let weather = model("weather");
    assert_eq!(weather.name(), "weather");
    assert_eq!(Vec::from_iter(weather.parameters()), ["days"]);
    assert_eq!(weather.columns().unwrap()[..3], ["rain", "moves[0][0]", "moves[0][1]"]);
    let parts =
        vec![("rain".to_owned(), Results::Array(vec![])), ("moves".to_owned(), Results::Array(vec![3, 3]))];
    assert_eq!(weather.results().unwrap(), &Results::Dictionary(parts));
    assert_eq!(model("branching").columns().unwrap(), ["result"]);
    let any = AnyLaw::try_from(model("ruin")).unwrap();
    assert_eq!(
        (any.dim(), any.columns().unwrap()),
        (2, vec!["result[0]".to_owned(), "result[1]".to_owned()])
    );
    assert_eq!(lanefill_tests::law("sphere(2)").columns(), None);
}
