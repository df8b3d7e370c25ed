//! The data files in `docs/figures`, one for each processor. The README there gives their format.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};

use crate::project::Project;

const HEADING: &str = "section\tcase\tcontestant\tvalue\tunit";

/// One contestant's figure for one piece of work.
pub struct Row {
    pub section: String,
    pub case: String,
    pub contestant: String,
    pub value: f64,
    pub unit: String,
}

impl Row {
    fn parse(line: &str) -> Result<Self> {
        let cells: Vec<&str> = line.split('\t').collect();
        let [section, case, contestant, value, unit] = cells[..] else {
            bail!("a row needs five cells between tabs: {HEADING:?}")
        };
        ensure!(cells.iter().all(|cell| !cell.is_empty()), "a cell is empty");
        Ok(Self {
            section: section.into(),
            case: case.into(),
            contestant: contestant.into(),
            value: value.parse().context("the value is not a number")?,
            unit: unit.into(),
        })
    }
}

/// The rows of a data file, or of a benchmark's output.
pub struct Figures(Vec<Row>);

fn path(processor: &str) -> String {
    format!("docs/figures/{processor}.tsv")
}

impl Figures {
    /// Reads rows, with or without the heading.
    pub fn parse(text: &str) -> Result<Self> {
        let lines = text.lines().filter(|&line| line != HEADING);
        let rows = lines.map(|line| Row::parse(line).with_context(|| format!("cannot read {line:?}")));
        Ok(Self(rows.collect::<Result<_>>()?))
    }

    /// A processor's figures. A processor that has no file yet has none.
    pub fn load(project: &Project, processor: &str) -> Result<Self> {
        let path = path(processor);
        if !project.sh.path_exists(&path) {
            return Ok(Self(Vec::new()));
        }
        Self::parse(&project.sh.read_file(&path)?).context(path)
    }

    pub fn save(&self, project: &Project, processor: &str) -> Result<()> {
        Ok(project.sh.write_file(path(processor), self.to_string())?)
    }

    /// Replaces each section that `fresh` has, where it stands. New sections go last.
    pub fn replace_sections(&mut self, fresh: Self) {
        let order: Vec<String> = self.0.iter().chain(&fresh.0).map(|row| row.section.clone()).collect();
        self.0.retain(|old| fresh.0.iter().all(|new| new.section != old.section));
        self.0.extend(fresh.0);
        self.0.sort_by_cached_key(|row| order.iter().position(|section| *section == row.section));
    }

    /// The row of each contestant in a case.
    pub fn contest(&self, section: &str, case: &str) -> Vec<&Row> {
        self.0.iter().filter(|row| row.section == section && row.case == case).collect()
    }
}

impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADING}")?;
        for Row { section, case, contestant, value, unit } in &self.0 {
            writeln!(f, "{section}\t{case}\t{contestant}\t{value}\t{unit}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_replaces_only_its_own_sections() {
        let mut figures = Figures::parse("a\told\tx\t1\tns/call\nb\tkept\tx\t2\tns/call\n").unwrap();
        figures.replace_sections(Figures::parse("c\tadded\tx\t3\tMB\na\tnew\tx\t0.5\tns/call\n").unwrap());
        let rows = "a\tnew\tx\t0.5\tns/call\nb\tkept\tx\t2\tns/call\nc\tadded\tx\t3\tMB\n";
        assert_eq!(figures.to_string(), format!("{HEADING}\n{rows}"));
    }

    #[test]
    fn a_row_needs_every_cell_and_a_number() {
        for line in ["a\tb\tc\t1", "a\tb\tc\t1\t", "a\t\tc\t1\tns/call", "a\tb\tc\tfast\tns/call"] {
            assert!(Figures::parse(line).is_err(), "{line:?}");
        }
    }
}
