//! The long runs behind `cargo xtask prove`. Each prints a Markdown table, and fails if a row does.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::ExitCode;

use lanefill::prelude::*;
use lanefill::{ValueKind, registry};
use lanefill_compare::{Dtype, Report, TestKind, check};
use lanefill_tests::accuracy::{Function, Worst};
use lanefill_tests::{law, spec};

fn maths() -> bool {
    println!(
        "| Function | Bound | Every `f32`: worst ulps | at | 1e8 `f64`: worst ulps | at |\n|---|---|---|---|---|---|"
    );
    let row = |function: Function| {
        let (Worst(single, x), bound) = (function.worst_f32(1), function.bound());
        let Worst(double, y) =
            function.worst_f64(100_000_000).expect("this needs a long double wider than double");
        println!("| {function:?} | {bound} | {single:.2} | {:e} | {double:.2} | {y:e} |", x as f32);
        single <= bound && double <= bound
    };
    Function::ALL.map(row).iter().all(|&passed| passed)
}

/// The laws that get a long run, besides every exact method of the normal and the exponential.
const OTHER_LAWS: &[&str] = &[
    "uniform",
    "lognormal",
    "gamma(2.5)",
    "gamma(0.5)",
    "beta(2, 2)",
    "poisson(10)",
    "poisson(1000)",
    "binomial(100, 0.3)",
    "von-mises(0, 4)",
    "power(2.5)",
    "noncentral-f(5, 10, 2)",
    "skew-normal(0, 1, 4)",
    "frechet(3)",
    "pert(0, 1, 3)",
    "normal-inverse-gaussian(2, 1)",
    "stable(1.5, 0.5)",
    "zeta(2)",
    "zipf(1000, 1.1)",
    "log-series(0.6)",
    "poisson(10, method=direct)",
    "binomial(100, 0.3, method=direct)",
    "negative-binomial(3.5, 0.4, method=direct)",
    "hypergeometric(60, 140, 50, method=direct)",
    "gamma(0.5, method=table)",
    "beta(2, 2, method=table)",
    "student-t(5, method=table)",
    "poisson(10, method=table)",
    "truncated(gamma(2.5), low=1)",
];

fn laws() -> bool {
    let mut runs = Vec::new();
    for name in ["normal", "exponential"] {
        let methods = registry::find(name).unwrap().methods().iter().filter(|method| method.is_exact());
        runs.extend(methods.map(|method| (format!("{name}(method={})", method.name()), 10_000_000_000)));
    }
    runs.extend(OTHER_LAWS.iter().map(|&text| (text.to_owned(), 1_000_000_000)));

    let mut tallies: BTreeMap<(u64, &str), Tally> = BTreeMap::new();
    let mut streams = 0..;
    for (text, draws) in runs {
        let types = if law(&text).kind() == ValueKind::Real { &["f64", "f32"][..] } else { &["i64"] };
        for (name, dtype) in types.iter().zip([Dtype::F64, Dtype::F32]) {
            let mut rng = Generator::with_stream(1, streams.next().unwrap());
            let report = check(&mut rng, &spec(&text), dtype, draws, &|_| {}).unwrap();
            eprintln!("{text} in {name}: {}", outline(&report));
            report.failures().for_each(|finding| eprintln!("FAILED: {finding:?}"));
            let tally = tallies.entry((draws, name)).or_default();
            tally.runs += 1;
            tally.failed += usize::from(!report.passed());
            tally.p_values.extend(report.findings.iter().map(|finding| finding.p_value));
        }
    }

    println!("| Draws in a run | Type | Runs | Tests | Least p | Failed runs |\n|---|---|--:|--:|--:|--:|");
    for ((draws, name), Tally { runs, failed, p_values }) in &tallies {
        let least = p_values.iter().copied().fold(1.0, f64::min);
        println!("| {draws:e} | {name} | {runs} | {} | {least:.3} | {failed} |", p_values.len());
    }
    tallies.values().all(|tally| tally.failed == 0)
}

/// The results of the runs of one length and element type.
#[derive(Default)]
struct Tally {
    runs: usize,
    failed: usize,
    p_values: Vec<f64>,
}

/// A run's chi-square p-value, its least p-value, and its furthest upper tail that expects a few values.
fn outline(report: &Report) -> String {
    let fit = report.worst(TestKind::Fit).unwrap().p_value;
    let least = report.findings.iter().map(|finding| finding.p_value).fold(1.0, f64::min);
    let upper = report.findings.iter().rev().filter(|finding| finding.detail.contains(" above "));
    let expected = |detail: &str| detail.rsplit(' ').next().and_then(|mean| mean.parse().ok()).unwrap_or(0.0);
    let tail = upper.map(|finding| &*finding.detail).find(|detail| expected(detail) > 2.0).unwrap_or("");
    format!("chi-square p {fit:.3}; least p {least:.3}, of {}; {tail}", report.findings.len())
}

/// Writes the words of some streams of one seed, taking turns word by word, until the reader stops.
fn words(streams: usize) -> bool {
    const EACH: usize = 2048;
    let mut generators: Vec<Generator> =
        (0..streams as u64).map(|id| Generator::with_stream(1, id)).collect();
    let (mut words, mut bytes) = ([0_u64; EACH], vec![[0; 8]; EACH * streams]);
    loop {
        for (k, rng) in generators.iter_mut().enumerate() {
            rng.fill(&Bits::new(), &mut words);
            bytes[k..]
                .iter_mut()
                .step_by(streams)
                .zip(words)
                .for_each(|(slot, word)| *slot = word.to_le_bytes());
        }
        if std::io::stdout().write_all(bytes.as_flattened()).is_err() {
            return true;
        }
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let passed = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["maths"] => maths(),
        ["laws"] => laws(),
        ["words", streams] => words(streams.parse().expect("a number of streams")),
        _ => panic!("usage: prove maths | laws | words STREAMS"),
    };
    ExitCode::from(u8::from(!passed))
}
