//! Quantile tables: a value against the default normal, and the set-up.

use lanefill::prelude::*;
use lanefill::registry::{self, LawSpec};
use lanefill_compare::Dtype;

use crate::Contest;
use crate::general::making;
use crate::laws::by_text;

/// Each law's example that has a table, and some harder ones.
fn texts() -> impl Iterator<Item = &'static str> {
    let examples =
        registry::laws().iter().filter(|info| info.methods().iter().any(|method| method.name() == "table"));
    examples.map(|info| info.example()).chain(["gamma(0.5)", "gamma(0.02)", "beta(0.5, 0.5)", "poisson(1e8)"])
}

pub fn sampling() -> Vec<Contest> {
    let contest = |text: &str, dtype| {
        let mut spec: LawSpec = text.parse().unwrap();
        spec.set_method("table").unwrap();
        let normal = by_text("normal", dtype).ours;
        let baseline = Box::new(move || Some(normal(Backend::best())));
        Contest { name: by_text(text, dtype).name, baseline, ..by_text(&spec.to_string(), dtype) }
            .against("the default normal")
    };
    let singles = ["normal", "gamma(2.5)"].map(|text| contest(text, Dtype::F32));
    texts().map(|text| contest(text, Dtype::F64)).chain(singles).collect()
}

pub fn set_up() -> Vec<Contest> {
    let contest = |text: &'static str| making(text, move || text.parse::<AnyLaw>().unwrap().table().unwrap());
    texts().map(contest).collect()
}
