//! A model means what it means in CPython.

use lanefill_model::program::Results;
use lanefill_model::reference::{Path, Record};
use lanefill_model::source::{Kind, Outside, Source};

use crate::run::{assert_says, lower, path, program, results, source, with_body};

#[test]
fn expressions_have_the_values_of_cpython_whether_they_are_folded_or_not() {
    let mut problems = Vec::new();
    for line in include_str!("expressions.txt").lines() {
        let (expression, expected) = line.split_once(" => ").unwrap();
        let text = include_str!("operands.py").replace("EXPRESSION", expression);
        let [folded, varying] = [0.0, 1.0].map(|varies| {
            let program = lower(source(&text), &[("varies", Outside::Number(varies, Kind::Bool))]);
            path(&program.map_err(|error| error.to_string())?, 1).map_err(|_| "raises".to_owned())
        });
        let is_right = match &folded {
            Err(problem) => problem == expected,
            Ok(values) => {
                let expected: Vec<f64> = expected.split(' ').filter_map(|own| own.parse().ok()).collect();
                let is_near =
                    |(a, b): (&f64, &f64)| a == b || (a - b).abs() <= 1e-14 * b.abs().clamp(1.0, f64::MAX);
                values.len() == expected.len() && values.iter().zip(&expected).all(is_near)
            }
        };
        if !is_right || format!("{folded:?}") != format!("{varying:?}") {
            problems.push(format!("{line}\n  folded: {folded:?}\n  varying: {varying:?}"));
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

#[test]
fn statements_pass_their_own_assertions() {
    let text = include_str!("statements.py");
    let names = text.lines().filter_map(|line| Some(line.strip_prefix("def ")?.split_once("(rng")?.0));
    let names: Vec<&str> = names.collect();
    assert!(names.len() > 15);
    for name in names {
        let program = program(Source { function: Some(name.to_owned()), ..source(text) }, &[]);
        for word in 0..100 {
            assert_eq!(results(&program, word).len(), program.results.columns());
        }
    }
}

#[test]
fn a_failure_has_its_line_and_values_and_spares_other_paths() {
    for (body, problem, line) in [
        ("return math.log(k - 0.5)", "-0.5 has no logarithm", 5),
        ("return np.zeros(3)[3 - k]", "the index 3 is out of range for a length of 3", 5),
        ("return 5 / k", "division of 5 by zero", 5),
        ("return rng.binomial(3, 1.2 - k)", "1.2", 5),
        ("return rng.normal(0, k - 1)", "the scale -1 is negative", 5),
        ("return rng.uniform(1, 2 * k)", "the bounds 1 and 0", 5),
        ("return rng.integers(k)", "no integer to draw", 5),
        ("return rng.choice(2, p=[0.5, 0.5 * k])", "sum to 0.5", 5),
        ("if k:\n    x = 1\nreturn x", "has not been set", 7),
        ("for i in range(k):\n    pass\nreturn i", "has not been set", 7),
        ("if k:\n    return 1", "without a `return`", 5),
        ("if not k:\n    return\nreturn 1", "returns None", 6),
        ("if not k:\n    raise ValueError(f'{k}')\nreturn 1", "raises", 6),
        ("assert k, f'{k}'\nreturn 1", "assertion", 5),
        ("if not k:\n    return 1 // 0\nreturn 1", "division of 1 by zero", 6),
        ("return np.log(k - 0.5)", "NaN", 5),
        ("return (10**17 * (1 - k)) % 7", "2^53", 5),
        ("while not k:\n    pass\nreturn 1", "max_steps", 5),
    ] {
        let program = program(with_body(&format!("k = rng.integers(2)\n{body}")), &[]);
        let faults: Vec<_> = (0..40).filter_map(|word| path(&program, word).err()).collect();
        assert!((10..30).contains(&faults.len()), "{body}");
        assert_says(&faults[0].problem, problem);
        assert_eq!(faults[0].place.line, line, "{body}");
    }
}

#[test]
fn an_endless_loop_meets_the_limit_of_steps() {
    assert_says(&path(&program(with_body("while True: pass"), &[]), 0).unwrap_err().problem, "max_steps");
}

#[test]
fn a_model_that_names_nan_or_infinity_may_use_them() {
    assert!(results(&program(with_body("return math.nan if rng.normal() < 50 else 0"), &[]), 0)[0].is_nan());
    assert_eq!(
        results(&program(with_body("return math.exp(math.inf * rng.random())"), &[]), 0),
        [f64::INFINITY]
    );
}

#[test]
fn results_keep_their_structure_and_the_first_order_of_keys() {
    let body = "if rng.normal() > 50:\n    return {'a': (0, 0), 'b': np.zeros((1, 2))}\nreturn {'b': [[3, 4]], 'a': (1, 2)}";
    let program = program(with_body(body), &[]);
    let pair = Results::Tuple(vec![Results::Array(vec![]); 2]);
    assert_eq!(
        program.results,
        Results::Dictionary(vec![("a".into(), pair), ("b".into(), Results::Array(vec![1, 2]))])
    );
    assert_eq!(results(&program, 0), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn each_call_of_the_generator_is_recorded_once_with_what_it_returned() {
    let body = "return rng.normal(5, 2), rng.poisson(3, size=(2, 20)), rng.random(0), rng.choice([7.5, 8.5]), rng.permutation(3)";
    let program = program(with_body(body), &[]);
    let mut path = Path::new(&program);
    path.record = Some(Record::default());
    let values = path.run(3).unwrap().to_vec();
    let record = path.record.unwrap();
    let calls: Vec<_> = record.calls.iter().map(|call| (&*call.method, &call.shape[..], call.kind)).collect();
    let expected: [(&str, &[usize], Kind); 5] = [
        ("normal", &[], Kind::Float),
        ("poisson", &[2, 20], Kind::Integer),
        ("random", &[0], Kind::Float),
        ("choice", &[], Kind::Float),
        ("permutation", &[3], Kind::Integer),
    ];
    assert_eq!(calls, expected);
    assert_eq!(record.values, values);
}

/// Replaying a path cannot check these, because it takes their values as given.
#[test]
fn draws_that_are_built_here_have_their_laws() {
    const PATHS: u64 = 20_000;
    for (expression, mean, sd) in [
        ("rng.normal(3, 2) ** 2", 13.0, 13.3),
        ("rng.lognormal(0.5, 0.5)", 0.625_f64.exp(), 1.0),
        ("rng.exponential(3)", 3.0, 3.0),
        ("rng.uniform(-1, 5)", 2.0, 1.74),
        ("rng.integers(2, 5)", 3.0, 0.82),
        ("(rng.permutation(3) == [1, 0, 2]).all()", 1.0 / 6.0, 0.38),
        ("(rng.choice(4, 2, replace=False) == [3, 1]).all()", 1.0 / 12.0, 0.28),
        ("rng.choice(3, 2, replace=False, p=[0.5, 0.3, 0.2])[1] == 0", 0.15 / 0.7 + 0.1 / 0.8, 0.48),
        ("rng.multivariate_normal([1, 2], [[4, -3], [-3, 9]]).prod()", -1.0, 7.7),
    ] {
        let program = program(with_body(&format!("return {expression}")), &[]);
        let found = (0..PATHS).map(|word| results(&program, word)[0]).sum::<f64>() / PATHS as f64;
        assert!((found - mean).abs() < 4.0 * sd / (PATHS as f64).sqrt(), "{expression}: {found}");
    }
}
