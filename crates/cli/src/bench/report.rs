//! The results as a table, JSON or CSV.

use anyhow::Result;
use serde::Serialize;

use crate::options::title;
use crate::table::Align::{self, Left, Right};
use crate::table::TextTable;

/// One timing. The names and the order of the fields are those of the JSON and the CSV.
#[derive(Serialize)]
pub struct Row {
    pub law: String,
    pub method: Option<&'static str>,
    pub default: bool,
    pub exact: bool,
    pub dtype: &'static str,
    pub backend: &'static str,
    pub threads: usize,
    pub batch: usize,
    pub ns_per_draw: f64,
    pub ns_spread: f64,
    pub draws_per_second: f64,
    pub vs_scalar: f64,
    pub vs_rand_distr: Option<f64>,
    pub words_per_draw: f64,
    pub acceptance_rate: f64,
}

/// The rows, at least one, of a law at one element type and batch size.
pub struct Group {
    pub rows: Vec<Row>,
}

impl Row {
    /// The law's text, cut short if it is long.
    pub fn law_label(&self) -> String {
        title(&self.law, 40)
    }

    /// The method's name, with a star for a default.
    pub fn method_label(&self) -> String {
        self.method.map_or("-".to_owned(), |name| format!("{name}{}", if self.default { "*" } else { "" }))
    }
}

pub fn rows(groups: &[Group]) -> impl Iterator<Item = &Row> {
    groups.iter().flat_map(|group| &group.rows)
}

/// Something that an option can sweep.
pub struct Setting {
    column: Column,
    /// Its value in a row, in words.
    pub phrase: fn(&Row) -> String,
}

type Column = (&'static str, Align, fn(&Row) -> String);

static SETTINGS: [Setting; 4] = [
    Setting { column: ("type", Left, |row| row.dtype.to_owned()), phrase: |row| row.dtype.to_owned() },
    Setting { column: ("backend", Left, |row| row.backend.to_owned()), phrase: |row| row.backend.to_owned() },
    Setting {
        column: ("threads", Right, |row| row.threads.to_string()),
        phrase: |row| format!("{} thread{}", row.threads, if row.threads == 1 { "" } else { "s" }),
    },
    Setting {
        column: ("batch", Right, |row| row.batch.to_string()),
        phrase: |row| format!("fills of {}", row.batch),
    },
];

const RESULTS: [Column; 8] = [
    ("ns/draw", Right, |row| rounded(row.ns_per_draw)),
    ("spread", Right, |row| format!("{:.1}%", 100.0 * row.ns_spread / row.ns_per_draw)),
    ("draws/s", Right, |row| rate(row.draws_per_second)),
    ("vs scalar", Right, |row| ratio(row.vs_scalar)),
    ("vs rand_distr", Right, |row| row.vs_rand_distr.map_or("-".to_owned(), ratio)),
    ("words", Right, |row| format!("{:.3}", row.words_per_draw)),
    ("accepted", Right, |row| format!("{:.1}%", 100.0 * row.acceptance_rate)),
    ("exact", Left, |row| if row.exact { "yes" } else { "no" }.to_owned()),
];

/// The settings that differ between some rows, and a phrase for each that does not.
pub fn settings<'a>(rows: impl Iterator<Item = &'a Row>) -> (Vec<&'static Setting>, Vec<String>) {
    let (rows, mut varied, mut shared) = (rows.collect::<Vec<_>>(), Vec::new(), Vec::new());
    for setting in &SETTINGS {
        let mut phrases: Vec<String> = rows.iter().map(|row| (setting.phrase)(row)).collect();
        phrases.dedup();
        if phrases.len() == 1 { shared.append(&mut phrases) } else { varied.push(setting) }
    }
    (varied, shared)
}

/// To three figures, or a whole number.
pub fn rounded(x: f64) -> String {
    let decimals = [100.0, 10.0, 1.0].iter().filter(|&&size| x < size).count();
    format!("{x:.decimals$}")
}

fn ratio(x: f64) -> String {
    format!("{x:.*}x", if x < 10.0 { 2 } else { 1 })
}

fn rate(x: f64) -> String {
    let units = [(1e9, " G"), (1e6, " M"), (1e3, " k")];
    let (size, prefix) = units.into_iter().find(|&(size, _)| x >= size).unwrap_or((1.0, ""));
    rounded(x / size) + prefix
}

pub fn table(groups: &[Group]) -> String {
    let (varied, shared) = settings(rows(groups));
    let names: [Column; 2] = [("law", Left, Row::law_label), ("method", Left, Row::method_label)];
    let columns: Vec<Column> =
        names.into_iter().chain(varied.iter().map(|setting| setting.column)).chain(RESULTS).collect();
    let mut table = TextTable::new(columns.iter().map(|&(name, align, _)| (name, align)));
    for (index, group) in groups.iter().enumerate() {
        if index > 0 && group.rows.len() + groups[index - 1].rows.len() > 2 {
            table.row([]);
        }
        for row in &group.rows {
            table.row(columns.iter().map(|(_, _, cell)| cell(row)));
        }
    }
    let heading = if shared.is_empty() { String::new() } else { shared.join(", ") + "\n\n" };
    format!(
        "{heading}{table}\n* default; vs: times as fast as that on one thread; words: 64-bit uniforms a draw\n"
    )
}

pub fn json(groups: &[Group]) -> Result<String> {
    Ok(serde_json::to_string_pretty(&rows(groups).collect::<Vec<_>>())? + "\n")
}

pub fn csv(groups: &[Group]) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows(groups).try_for_each(|row| writer.serialize(row))?;
    Ok(String::from_utf8(writer.into_inner()?)?)
}
