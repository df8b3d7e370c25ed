//! `lanefill check`.

use std::process::ExitCode;

use anyhow::{Error, Result, ensure};
use lanefill_compare::{FALSE_ALARM, MIN_DRAWS, Report, TestKind, check};

use crate::count::{self, grouped};
use crate::options::{Sampler, SamplerArgs, pool};
use crate::output::{BAD, GOOD, STRONG, print};
use crate::points::PointArgs;
use crate::progress::Progress;
use crate::table::Align::{Left, Right};
use crate::table::TextTable;

const EXAMPLES: &str = "\
Examples:
  lanefill check 'gamma(2.5)'
  lanefill check 'normal(method=clt)' -n 1e8
  lanefill check 'dirichlet([2, 3, 4])' --dtype f32 --seed 1

Exit status: 0 if the law passes, 1 if it fails, 2 on an error.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    /// How many draws to test; more of them find smaller errors
    #[arg(short = 'n', long, default_value = "1e7")]
    #[arg(value_parser = count::between::<u64>(MIN_DRAWS, u64::MAX))]
    count: u64,
    #[command(flatten)]
    sampler: SamplerArgs,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let sampler = args.sampler.open(&PointArgs::default(), args.count)?;
    ensure!(
        !sampler.is_model(),
        "a model has no known distribution to check its draws against; try `lanefill plot`"
    );
    let (mut generator, precision) = (sampler.generator.clone(), sampler.element.precision());
    let report = pool(sampler.threads)?.install(|| {
        let progress = Progress::new(args.count, "draws");
        check(&mut generator, sampler.origin(0).0, precision, args.count, &|draws| progress.advance(draws))
    });
    let report = report.map_err(Error::msg)?;
    sampler.announce_seed()?;
    print(&format!(
        "{}\n\n{}\n{}\n",
        heading(&sampler, args.count, &report),
        table(&report),
        verdict(&sampler, &report)
    ))?;
    Ok(if report.passed() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn heading(sampler: &Sampler, count: u64, report: &Report) -> String {
    let (title, element, dim) = (&sampler.title, sampler.element.name(), sampler.dim());
    let coordinates = if report.coordinates < dim {
        format!(", {} of {dim} coordinates", report.coordinates)
    } else {
        String::new()
    };
    let (count, seed) = (grouped(count), sampler.generator.seed());
    format!("{STRONG}{title}{STRONG:#}: {count} draws, {element}, seed {seed}{coordinates}")
}

/// A row for each kind of test.
fn table(report: &Report) -> TextTable {
    let mut table = TextTable::new([
        ("kind", Left),
        ("tests", Right),
        ("result", Left),
        ("least p", Right),
        ("that test", Left),
    ]);
    for kind in TestKind::ALL {
        let failure = report.failures().find(|finding| finding.kind == kind);
        let Some(worst) = report.worst(kind) else { continue };
        let tests = report.findings.iter().filter(|finding| finding.kind == kind).count();
        let result =
            if failure.is_some() { format!("{BAD}FAIL{BAD:#}") } else { format!("{GOOD}pass{GOOD:#}") };
        let p_value = match worst.p_value {
            p @ 1e-3.. => format!("{p:.3}"),
            ..1e-99 => "<1e-99".to_owned(),
            p => format!("{p:.0e}"),
        };
        table.row([kind.to_string(), tests.to_string(), result, p_value, worst.detail.clone()]);
    }
    table
}

fn verdict(sampler: &Sampler, report: &Report) -> String {
    let (tests, threshold) = (report.findings.len(), report.threshold());
    let outcome = match report.failures().count() {
        0 => format!("{GOOD}PASS{GOOD:#}: none of {tests} tests has p below {threshold:.1e}."),
        failed => format!("{BAD}FAIL{BAD:#}: p is below {threshold:.1e} in {failed} of {tests} tests."),
    };
    let caveat = match (sampler.origin(0).0.is_exact(), report.passed()) {
        (true, _) => "",
        (false, true) => "\nThis method is an approximation, so enough draws will fail it.",
        (false, false) => "\nThis method is an approximation, so that is to be expected.",
    };
    format!("{outcome}\nA correct sampler fails this check with probability at most {FALSE_ALARM:e}.{caveat}")
}
