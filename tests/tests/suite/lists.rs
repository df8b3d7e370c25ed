//! Lists of laws: on point sets, in copulas, and built from values.

use lanefill::prelude::*;
use lanefill::registry::{LawSpec, Value};
use lanefill_tests::{law, spec, typed};

use crate::support::{refusal, values};

fn rows(texts: &[&str], dim: usize) -> Vec<Vec<f64>> {
    let laws: Vec<_> = texts.iter().map(|text| PointLaw::new(&law(text)).unwrap()).collect();
    let list = PointLaw::each(&laws).unwrap();
    let mut points = Points::sobol(dim, 5).unwrap();
    let width = points.row_len(&list).unwrap();
    let mut out = vec![0.0; 300 * width];
    points.par_fill(&list, &mut out).unwrap();
    out.chunks(width).map(<[f64]>::to_vec).collect()
}

#[test]
fn bridges_take_turns_at_the_first_coordinates_and_other_laws_follow() {
    let list = ["exponential", "brownian([1, 2])", "multivariate-normal([7], [[4]])", "brownian([1, 4, 4])"];
    let plain = ["normal", "normal", "normal", "normal", "normal", "exponential", "normal(7, 2)"];
    for (got, z) in rows(&list, 7).iter().zip(rows(&plain, 7)) {
        let first_end = 2f64.sqrt() * z[0];
        let second_end = 2.0 * z[1];
        let first_middle = first_end / 2.0 + 0.5f64.sqrt() * z[2];
        let second_middle = second_end / 4.0 + 0.75f64.sqrt() * z[3];
        let want = [z[5], first_middle, first_end, z[6], second_middle, second_end, second_end];
        assert!(got.iter().zip(want).all(|(a, b)| (a - b).abs() < 1e-14), "{got:?} {want:?}");
    }
}

#[test]
fn a_list_of_one_law_of_rows_is_that_law() {
    let text = "copula([[1, 0.5], [0.5, 1]], [poisson(3), geometric(0.1)], 4)";
    let mut alone = vec![0.0; 600];
    Points::sobol(3, 5).unwrap().fill(&PointLaw::new(&law(text)).unwrap(), &mut alone).unwrap();
    assert_eq!(rows(&[text], 3).concat(), alone);
}

#[test]
fn brownian_motion_has_one_value_at_one_time() {
    let x = values::<f64>(&law("brownian([0, 1, 1, 2, 3, 3, 3])"), 7000);
    assert!(x.chunks(7).all(|x| x[0] == 0.0 && x[1] == x[2] && x[4] == x[5] && x[5] == x[6]));
}

#[test]
fn small_latin_hypercubes_are_the_same_on_every_backend() {
    let uniform = PointLaw::new(&Uniform::default()).unwrap();
    for count in [1, 2, 3, 8, 50, 128, 129] {
        let fill = |backend| {
            let mut points = Points::latin_hypercube(37, count as u64, 9).unwrap();
            let mut out = vec![0.0_f64; 37 * count];
            points.set_backend(backend).and_then(|()| points.fill(&uniform, &mut out)).ok().map(|()| out)
        };
        let reference = fill(Backend::Scalar).unwrap();
        assert!(
            Backend::ALL.iter().filter_map(|&backend| fill(backend)).all(|out| out == reference),
            "{count}"
        );
    }
}

#[test]
fn an_error_in_a_list_names_its_item() {
    for (text, cause) in [
        ("mixture([1, 1, 1], [normal, normal, gamma(-1)])", "got -1.0, in laws[2]"),
        ("copula([[1, 0], [0, 1]], [normal, gama(2)])", "`gamma`?, in laws[1]"),
        ("mixture([1], [mixture([1, 1], [normal, beta(1)])])", ", in laws[1], in laws[0]"),
        // What needs no table is refused first.
        ("mixture([1, 1], [truncated(normal, 1, 1), gamma(-1)])", "laws[1]"),
        ("mixture([1, -1], [truncated(normal, 1, 1), normal])", "weights"),
        ("copula([[2]], [truncated(normal, 1, 1)])", "diagonal"),
    ] {
        refusal(text.parse::<AnyLaw>(), cause);
    }
}

#[test]
fn a_law_from_values_equals_that_of_its_text() {
    let inner = Value::Law(Box::new(spec("gamma(2)")));
    for (text, name, parameters) in [
        ("truncated(gamma(2), 1)", "truncated", vec![("low", Value::Integer(1)), ("law", inner)]),
        ("binomial(10, 0.5)", "binomial", vec![("n", Value::Real(10.0)), ("p", Value::Real(0.5))]),
        ("brownian([1, 2])", "brownian", vec![("times", Value::Integers(vec![1, 2]))]),
    ] {
        assert_eq!(LawSpec::new(name, parameters).unwrap(), spec(text));
    }
    refusal(LawSpec::new("gamma", []), "needs a value for shape");
    refusal(LawSpec::new("gamma", [("shap", Value::Real(1.0))]), "did you mean `shape`");
    refusal(LawSpec::new("gamma", [("shape", Value::Reals(vec![1.0]))]), "shape must be one number");
    refusal(LawSpec::new("binomial", [("n", Value::Real(1.5))]), "whole number");
}

#[test]
fn a_saved_inversion_has_a_text() {
    let inverted = NumericalInversion::new(typed::bell, ..).unwrap();
    let text =
        LawSpec::new("saved-inversion", [("table", Value::Bytes(inverted.save()))]).unwrap().to_string();
    assert_eq!(values::<f64>(&law(&text), 500), values::<f64>(&inverted, 500));
    refusal("saved-inversion(4c4e4651)".parse::<AnyLaw>(), "LNFQ and a version");
    refusal("saved-inversion(4c4)".parse::<AnyLaw>(), "hexadecimal");
}
