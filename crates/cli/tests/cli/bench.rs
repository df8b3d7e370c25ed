//! What `bench` reports. Times vary, so only their arithmetic is tested.

use std::f64::consts::FRAC_PI_4;

use lanefill::{Backend, registry};
use serde_json::Value;

use crate::{lanefill, text};

fn bench(args: &[&str]) -> String {
    text(&[&["bench", "--time", "0.001"], args].concat())
}

fn rows(args: &[&str]) -> Vec<Value> {
    serde_json::from_str(&bench(&[args, &["--format", "json"]].concat())).unwrap()
}

fn number(row: &Value, name: &str) -> f64 {
    row[name].as_f64().unwrap_or_else(|| panic!("{name} in {row}"))
}

#[test]
fn by_default_it_times_every_normal_and_exponential_method() {
    let rows = rows(&[]);
    let methods = |law| registry::find(law).unwrap().methods().iter().map(move |method| (law, method));
    let expected: Vec<_> = methods("normal").chain(methods("exponential")).collect();
    assert_eq!(rows.len(), expected.len());
    for (row, (law, method)) in rows.iter().zip(expected) {
        assert!(row["law"] == law && row["method"] == method.name(), "{row}");
        assert!(row["exact"] == method.is_exact() && row["default"] == method.is_default(), "{row}");
        assert!((number(row, "ns_per_draw") * number(row, "draws_per_second") / 1e9 - 1.0).abs() < 1e-9);
        assert!(number(row, "vs_scalar") > 0.0 && number(row, "vs_rand_distr") > 0.0, "{row}");
    }
}

#[test]
fn words_and_rejections_are_counted() {
    let [polar] = &rows(&["normal(method=polar)"])[..] else { panic!("a named method is one row") };
    // Each bound is about ten standard errors.
    assert!((number(polar, "acceptance_rate") - FRAC_PI_4).abs() < 0.005, "{polar}");
    assert!((number(polar, "words_per_draw") - 1.0 / FRAC_PI_4).abs() < 0.008, "{polar}");
}

#[test]
fn sweeps_time_every_combination_once() {
    let rows = rows(&[
        "uniform",
        "bits",
        "--backend",
        "all,scalar",
        "--dtype",
        "f64,f32",
        "--threads",
        "1,2",
        "--batch",
        "2^16,1e5",
    ]);
    let backends = Backend::ALL.iter().filter(|backend| backend.is_available()).count();
    // Two methods and two element types of uniform, and one of bits.
    assert_eq!(rows.len(), 5 * backends * 2 * 2);
    for row in rows.iter().filter(|row| row["backend"] == "scalar" && row["threads"] == 1) {
        assert_eq!(number(row, "vs_scalar"), 1.0);
    }
}

#[test]
fn csv_has_the_fields_of_json_and_blanks_for_nulls() {
    let law = "laplace(0, 1)";
    let (json, csv) = (&rows(&[law])[0], bench(&[law, "--format", "csv"]));
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let (header, record) = (reader.headers().unwrap().clone(), reader.records().next().unwrap().unwrap());
    assert_eq!(header.len(), json.as_object().unwrap().len());
    assert!(&record[0] == law && json["method"].is_null());
    for (name, cell) in header.iter().zip(&record) {
        assert_eq!(json.get(name).unwrap().is_null(), cell.is_empty(), "{name}");
    }
}

#[test]
fn a_method_that_refuses_the_parameters_is_left_out() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = lanefill(&["bench", "beta(0.5, 0.5)", "--time", "0.001", "--svg", "chart.svg"]);
    let output = command.current_dir(&folder).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().starts_with("note: leaving out method rejection"));
    let chart = std::fs::read_to_string(folder.path().join("chart.svg")).unwrap();
    for report in [String::from_utf8(output.stdout).unwrap(), chart] {
        assert!(
            report.contains("gamma-ratio") && report.contains("rand_distr") && !report.contains("rejection")
        );
    }
}
