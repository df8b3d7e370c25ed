//! Aligned columns of text.

use std::fmt;

use anstream::adapter::strip_str;

use crate::output::STRONG;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// Rows under a heading. Cells may be coloured, and their characters are one column wide.
pub struct TextTable {
    aligns: Vec<Align>,
    rows: Vec<Vec<String>>,
}

impl TextTable {
    pub fn new<'a>(columns: impl IntoIterator<Item = (&'a str, Align)>) -> Self {
        let heading = |(name, align)| (format!("{STRONG}{name}{STRONG:#}"), align);
        let (heading, aligns) = columns.into_iter().map(heading).unzip();
        Self { aligns, rows: vec![heading] }
    }

    /// Adds a row. One with no cells is a blank line.
    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().collect());
    }
}

fn width(cell: &str) -> usize {
    strip_str(cell).map(|part| part.chars().count()).sum()
}

impl fmt::Display for TextTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widest =
            |column| self.rows.iter().filter_map(|row| row.get(column)).map(|c: &String| width(c)).max();
        let widths: Vec<usize> = (0..self.aligns.len()).map(|column| widest(column).unwrap_or(0)).collect();
        for row in &self.rows {
            let mut line = String::new();
            for ((cell, align), full) in row.iter().zip(&self.aligns).zip(&widths) {
                let gap = " ".repeat(full - width(cell));
                line +=
                    &if *align == Align::Left { format!("{cell}{gap}  ") } else { format!("{gap}{cell}  ") };
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
