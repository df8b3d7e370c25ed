//! Every law has its rows in the tests' lists. `docs/adding-a-law.md` says what each row holds.

use lanefill::registry::{self, LawInfo};
use lanefill_compare::Truth;
use lanefill_tests::spec;

/// Whether a law has one dimension, and only numbers as parameters.
fn is_family(law: &LawInfo) -> bool {
    law.has_per_element() && !law.is_vector()
}

fn has_quantile(law: &LawInfo) -> bool {
    law.methods().iter().any(|method| method.name() == "table")
}

/// Fails with the name of each law that `lacks` something, and with what to do about it.
#[track_caller]
fn assert_none(lacks: impl Fn(&LawInfo) -> bool, remedy: &str) {
    let names: Vec<&str> = registry::laws().iter().filter(|law| lacks(law)).map(LawInfo::name).collect();
    assert!(names.is_empty(), "for {}: {remedy}", names.join(", "));
}

#[test]
fn every_law_with_a_quantile_has_tails_from_mpmath() {
    let lines = || include_str!("../../quantiles.txt").lines();
    let is_listed = |law: &LawInfo| lines().any(|line| line.split('(').next() == Some(law.name()));
    assert_none(
        |law| has_quantile(law) && !is_listed(law),
        "add a tail to xtask/scripts/true_tails.py, and run `cargo xtask quantiles`",
    );
}

#[test]
fn every_law_has_an_oracle() {
    assert_none(
        |law| Truth::of(&spec(law.example())).and_then(|truth| truth.marginal(0)).is_err(),
        "add a true CDF to continuous.rs, counts.rs or vectors.rs in crates/compare/src/oracle",
    );
}

#[test]
fn every_family_has_a_row_that_checks_its_oracle() {
    let lines = || include_str!("../../../crates/compare/src/oracle/reference.txt").lines();
    let is_listed = |law: &LawInfo| lines().any(|line| line.split(' ').next() == Some(law.name()));
    assert_none(
        |law| is_family(law) && !is_listed(law),
        "add a row of values from mpmath to crates/compare/src/oracle/reference.txt",
    );
}

#[test]
fn every_family_has_a_row_in_the_c_tests() {
    let source = include_str!("../../../crates/capi/tests/per_element.c");
    let is_listed = |law: &LawInfo| source.contains(&format!("{{\"{}\", \"", law.name()));
    assert_none(
        |law| is_family(law) && !is_listed(law),
        "add a row to EXAMPLES in crates/capi/tests/per_element.c",
    );
}
