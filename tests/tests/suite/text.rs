//! Law text and the registry.

use lanefill::ValueKind;
use lanefill::prelude::*;
use lanefill::registry::{self, LawSpec, MAX_NESTING, MAX_TEXT_BYTES};
use lanefill_tests::{grid, law, spec};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::support::{choices, refusal, values};

#[test]
fn spellings_of_one_law_are_equal() {
    for (plain, other) in [
        ("normal", " NORMAL ( ) "),
        ("normal(0, 2, method=box-muller)", "Normal(Method=Box_Muller, SD=2.0,)"),
        ("student-t(1000)", "student_t(df=1_000)"),
        ("binomial(1024, 0.5)", "binomial(2^10, 2^-1)"),
        ("binomial(1000, 0.5)", "binomial(p=.5, n=1e3)"),
        ("truncated-normal(0, 1, -inf, inf)", "truncated-normal(0,\n1,\t-Infinity, +INF)"),
    ] {
        assert_eq!(spec(plain), spec(other));
    }
    grid().into_iter().for_each(|text| assert_eq!(spec(&spec(text).to_string()), spec(text)));
    assert_eq!(law("discrete([1, 1], [2, 3])").kind(), ValueKind::Integer);
    assert_eq!(law("discrete([1, 1], [2, 3.0])").kind(), ValueKind::Real);
}

#[test]
fn a_text_gives_the_values_of_its_type() {
    let same =
        |text, typed: AnyLaw| assert_eq!(values::<f64>(&law(text), 99), values::<f64>(&typed, 99), "{text}");
    let normal = Normal::new(1.0, 2.0).unwrap();
    same("normal(1, 2, method=polar)", normal.method(NormalMethod::Polar).into());
    same("normal(1, 2, method=inverse-cdf)", normal.method(NormalMethod::InverseCdf).into());
    same("normal(1, 2, terms=30, method=clt)", normal.clt(30).unwrap().into());
    same("weibull(scale=2, shape=3)", Weibull::new(3.0, 2.0).unwrap().into());
}

#[test]
fn the_registry_the_tests_and_the_docs_cover_the_same_laws() {
    let (page, tested) =
        (include_str!("../../../docs/laws.md"), grid().into_iter().map(spec).collect::<Vec<_>>());
    assert!(page == lanefill_tests::manual::refreshed(page), "run `cargo xtask answers`");
    for info in registry::laws() {
        let own = || tested.iter().filter(|spec| spec.info().name() == info.name());
        assert!(own().count() > 0, "{} is not in laws.txt", info.name());
        for method in info.methods() {
            let mut named = spec(info.example());
            named.set_method(method.name()).unwrap();
            let (named, default) = (named.build().unwrap(), law(info.example()));
            // Parameters that get no table have the same values by `direct`.
            // A default that inverts may have those of `table`.
            if method.name() != "direct" && (method.name() != "table" || default.kind() == ValueKind::Real) {
                let is_same = values::<f64>(&named, 99) == values::<f64>(&default, 99);
                assert_eq!(is_same, method.is_default(), "{} by {}", info.name(), method.name());
            }
            assert!(
                own().any(|spec| spec.method().map_or(method.is_default(), |m| m.name() == method.name())),
                "{} by {} is not in laws.txt",
                info.name(),
                method.name()
            );
        }
    }
}

#[test]
fn mistakes_name_their_cause() {
    for (text, cause) in [
        ("", "expected a law"),
        ("nromal", "did you mean `normal`?"),
        ("gaussian", "did you mean `normal`?"),
        ("normal(method=polr)", "did you mean `polar`?"),
        ("normal(maen=1)", "did you mean `mean`?"),
        ("normal(scale=1)", "did you mean `sd`?"),
        ("stable(2, 0, method=table)", "there are none"),
        ("gamma", "needs a value for shape"),
        ("gamma(1, 2, 3)", "too many parameters"),
        ("gamma(2, shape=3)", "shape is given twice"),
        ("gamma(scale=2, 3)", "named parameter came before"),
        ("gamma(2", "the text ends"),
        ("gamma(2) x", "character 10"),
        ("gamma([2])", "a number for shape"),
        ("normal(1e999)", "a number for mean"),
        ("normal(terms=3)", "method=clt"),
        ("binomial(2.5, 0.5)", "whole number"),
        ("binomial(-1, 0.5)", "n must be at least 0"),
        ("discrete(3)", "square brackets"),
        ("discrete(@weights.csv)", "parse_with_files"),
        ("multivariate-normal([0])", "either cov or factor"),
        ("mixture([1, 1], [sphere(2), normal])", "equal dimensions"),
        ("multivariate-hypergeometric([1, 2.5], 1)", "whole numbers"),
        ("multivariate-hypergeometric([1, -2], 1)", "index 1"),
        ("mixture([1], [gamma(-1)])", "mixture: gamma: shape"),
    ] {
        refusal(text.parse::<AnyLaw>(), cause);
    }
}

#[test]
fn limits_are_above_real_use() {
    let weights = "0.25,".repeat(10_000_000);
    assert!(values::<i64>(&law(&format!("discrete([{weights}])")), 100).iter().any(|&i| i > 9_000_000));
    let nested = |depth| format!("{}normal{}", "mixture([1], [".repeat(depth), "])".repeat(depth));
    assert_eq!(law(&nested(16)).dim(), 1);
    refusal(nested(MAX_NESTING).parse::<LawSpec>(), "nest");
    refusal(nested(1_000_000).parse::<LawSpec>(), "nest");
    refusal(" ".repeat(MAX_TEXT_BYTES + 1).parse::<LawSpec>(), "at most");
    refusal(format!("mixture([1], [{}])", "bits,".repeat(100_000)).parse::<LawSpec>(), "at most 100000 laws");
}

#[test]
fn no_text_panics_the_parser() {
    let (mut choose, texts, mut accepted) = (choices(), grid(), 0);
    let pieces = [
        "(",
        ")",
        "[",
        "]",
        ",",
        "=",
        "@",
        "\"",
        "'",
        " ",
        "-",
        "_",
        "^",
        ".",
        "e",
        "0",
        "9",
        "1e308",
        "nan",
        "é",
        "\u{0}",
        "\u{2003}",
        "😀",
        "method=",
        "[[",
        "99999999999999999999",
        "e-9223372036854775808",
        "^-2147483648",
        "mixture(",
    ];
    for _ in 0..200_000 {
        let mut text: Vec<char> = texts.choose(&mut choose).unwrap().chars().collect();
        for _ in 0..choose.random_range(1..4) {
            let start = choose.random_range(0..=text.len());
            let end = (start + choose.random_range(0..3)).min(text.len());
            text.splice(start..end, pieces.choose(&mut choose).unwrap().chars());
        }
        match String::from_iter(text).parse::<AnyLaw>() {
            Ok(_) => accepted += 1,
            Err(error) => assert!((10..700).contains(&error.to_string().len()), "{error}"),
        }
    }
    assert!(accepted > 1000);
}

#[test]
fn a_whole_number_may_be_as_large_as_a_word() {
    use lanefill::registry::Value;

    let spec: LawSpec = "integers(9223372036854775807, 18446744073709551615)".parse().unwrap();
    assert_eq!(spec.get("min"), Some(&Value::Integer(i64::MAX)));
    assert_eq!(spec.get("max"), Some(&Value::Unsigned(u64::MAX)));
    assert_eq!(spec.to_string().parse(), Ok(spec));
    for text in ["integers(0, 2^64)", "integers(-9223372036854775809, 0)"] {
        refusal(text.parse::<LawSpec>(), "a whole number from -2^63 to 2^64 - 1");
    }
    let spec: LawSpec = "discrete([1], [2^63])".parse().unwrap();
    assert_eq!(spec.get("values"), Some(&Value::Reals(vec![2f64.powi(63)])));
}
