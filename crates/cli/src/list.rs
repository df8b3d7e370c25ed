//! `lanefill list`.

use anyhow::Result;
use lanefill::ValueKind;
use lanefill::registry::{self, LawInfo, MethodInfo};

use crate::options::parse_law;
use crate::output::{STRONG, print};
use crate::table::Align::Left;
use crate::table::TextTable;

const EXAMPLES: &str = "\
Examples:
  lanefill list
  lanefill list normal";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A law whose parameters and methods to show
    law: Option<String>,
}

pub fn run(args: &Args) -> Result<()> {
    match &args.law {
        // A whole law's text, pasted from another command, means its law.
        Some(text) => print(&describe(registry::find(text.split('(').next().unwrap_or(text))?)?),
        None => print(&overview()),
    }
}

fn overview() -> String {
    let mut table = TextTable::new([("law", Left), ("description", Left)]);
    for law in registry::laws().iter().chain(registry::find("model").ok()) {
        table.row([law.to_string(), law.summary().to_owned()]);
    }
    format!("{table}\n`?` marks an optional parameter. `lanefill list LAW` shows methods and an example.\n")
}

fn describe(law: &LawInfo) -> Result<String> {
    let example = parse_law(law.example())?.build()?;
    let values = match example.kind() {
        ValueKind::Integer => "integers (i64)",
        ValueKind::Bits => "words (u64)",
        _ => "real numbers (f64 or f32)",
    };
    let rows = if example.dim() > 1 { "rows of " } else { "" };
    let mut text = format!("{STRONG}{law}{STRONG:#}: {}\n", law.summary());
    if !law.parameters().is_empty() {
        let mut table = TextTable::new([("parameter", Left), ("default", Left)]);
        for parameter in law.parameters() {
            let absent = if parameter.is_required() { "none (required)" } else { "none (optional)" };
            let default = parameter.default().map_or(absent.to_owned(), |value| value.to_string());
            table.row([parameter.name().to_owned(), default]);
        }
        text += &format!("\n{table}\nLimits: {}.\n", law.limits());
    }
    if !law.methods().is_empty() {
        let mut table = TextTable::new([("method", Left), ("exact", Left), ("default", Left)]);
        for method in law.methods() {
            let exact = if method.is_exact() { "yes" } else { "no" };
            table.row([method.name(), exact, default_for(method)].map(str::to_owned));
        }
        text += &format!("\n{table}");
    }
    Ok(text + &format!("\nExample, which yields {rows}{values}:\n  lanefill sample '{}'\n", law.example()))
}

fn default_for(method: &MethodInfo) -> &'static str {
    if method.is_default() { "yes" } else { "" }
}
