//! The verdicts of `check`.

use crate::{lanefill, text};

#[test]
fn exact_methods_pass() {
    for args in
        [&["normal"][..], &["exponential", "--dtype", "f32"], &["poisson(10)"], &["dirichlet([2, 3, 4])"]]
    {
        let report = text(&[&["check", "--seed", "1", "-n", "1e6"], args].concat());
        assert!(report.contains("\nPASS: ") && !report.contains("FAIL"), "{report}");
        assert_eq!(report.contains("\ncovariance "), args[0].starts_with("dirichlet"), "{report}");
    }
}

#[test]
fn the_sum_of_uniforms_fails_with_status_1() {
    let mut command = lanefill(&["check", "normal(method=clt)", "--seed", "1"]);
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stdout).unwrap().contains("\nFAIL: "));

    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(command.stdout(writer).status().unwrap().code(), Some(1), "a closed pipe hides no failure");
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    let report = |threads| text(&["check", "normal", "--seed", "1", "-n", "3_000_001", "--threads", threads]);
    assert_eq!(report("1"), report("3"));
}
