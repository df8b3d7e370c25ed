//! A file's cells, by row and column.

use std::fmt::Display;
use std::ops::Range;

use csv::{ReaderBuilder, StringRecord};
use lanefill_core_scalar::Error;
use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::base::text::excerpt;

use crate::decoding::{DecodedText, ENDING};
use crate::numeral::Kind;
use crate::{refusal, refusal_at, separator};

/// The rows that are neither blank nor comments. The limits on a file keep every offset within `u32`.
pub struct Grid {
    pub separator: u8,
    /// The cells of the last comment above the first number, which may be a header.
    pub comment: Vec<String>,
    /// Every cell, trimmed, end to end.
    text: String,
    /// Where each cell starts in `text`, and where the last ends.
    bounds: Vec<u32>,
    kinds: Vec<Kind>,
    /// Each row's first cell, and the number of cells in all.
    starts: Vec<u32>,
    lines: Vec<u32>,
    /// Where spaces separate: the number of cells in the last row with no number.
    header_len: usize,
}

impl Grid {
    pub fn read(decoded: DecodedText<'_>, separator: u8) -> Result<Self, Error> {
        let mut reader = (ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator))
            .from_reader(decoded.cells(separator));
        // Given no header, the reader keeps two copies of the first record, which may be the whole file.
        reader.set_headers(StringRecord::from(vec![" "]));
        let mut grid = Self {
            separator,
            comment: Vec::new(),
            text: String::new(),
            bounds: vec![0],
            kinds: Vec::new(),
            starts: vec![0],
            lines: Vec::new(),
            header_len: 0,
        };
        let (mut record, mut has_numbers) = (StringRecord::new(), false);
        while reader.read_record(&mut record).map_err(refusal)? {
            let next_line = reader.position().line();
            if let Some(cell) = record.iter().next_back().filter(|cell| cell.ends_with(ENDING)) {
                let line = next_line - cell.matches('\n').count() as u64;
                return Err(refusal_at(line, "a quote opens here and is never closed"));
            }
            if record.len() == 1 && record.as_slice().is_empty() {
                // The reader skips blank lines, so this is `""`: how a single column marks a missing number.
                return Err(refusal_at(next_line - 1, "the cell is empty, where a number is needed"));
            }
            let first = record.get(0).map_or("", trim);
            if first.starts_with("# ") || (first == "#" && (separator == b' ' || record.len() == 1)) {
                if !has_numbers {
                    let cells = record.iter().skip(usize::from(first == "#"));
                    grid.comment = cells.map(|cell| trim(cell.trim_start_matches('#')).to_owned()).collect();
                }
            } else if grid.rows() > 0 || !(first == "sep=" || separator::declared(first).is_some()) {
                grid.push(&record, next_line as u32 - 1);
                has_numbers = has_numbers
                    || grid.kinds(grid.rows().saturating_sub(1)).iter().any(|kind| kind.is_number());
            }
        }
        if has_numbers { Ok(grid) } else { Err(grid.no_numbers()) }
    }

    fn push(&mut self, record: &StringRecord, line: u32) {
        if record.iter().all(|cell| trim(cell).is_empty()) {
            return;
        }
        for cell in record.iter().map(trim).filter(|cell| self.separator != b' ' || !cell.is_empty()) {
            interrupt::poll_at_step(self.kinds.len());
            self.text += cell;
            self.bounds.push(self.text.len() as u32);
            self.kinds.push(Kind::of(cell));
        }
        if self.separator == b' ' {
            self.join_label();
        }
        self.starts.push(self.kinds.len() as u32);
        self.lines.push(line);
    }

    /// Makes one label of the words before the new row's first number, unless the header has a cell for each.
    fn join_label(&mut self) {
        let start = self.starts[self.rows()] as usize;
        let len = self.kinds.len() - start;
        match self.kinds[start..].iter().position(|kind| kind.is_number()) {
            None => self.header_len = len,
            Some(words @ 2..) if len != self.header_len => {
                self.kinds.drain(start + 1..start + words);
                self.bounds.drain(start + 1..start + words);
            }
            Some(_) => {}
        }
    }

    fn no_numbers(&self) -> Error {
        let Some(row) = self.rows().checked_sub(1) else { return refusal("the file has no numbers") };
        let cell = self.quote(row, self.filled(row).start);
        self.error(row, format_args!("the file ends with {cell}, and no cell in it is a number"))
    }

    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    fn cells(&self, row: usize) -> Range<usize> {
        self.starts.get(row..row + 2).map_or(0..0, |ends| ends[0] as usize..ends[1] as usize)
    }

    pub fn kinds(&self, row: usize) -> &[Kind] {
        &self.kinds[self.cells(row)]
    }

    /// Past the end of a row, cells are empty.
    pub fn kind(&self, row: usize, column: usize) -> Kind {
        self.kinds(row).get(column).copied().unwrap_or(Kind::Empty)
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        let text = |i: usize| &self.text[self.bounds[i] as usize..self.bounds[i + 1] as usize];
        self.cells(row).nth(column).map_or("", text)
    }

    /// The columns from a row's first cell that is not empty to its last.
    pub fn filled(&self, row: usize) -> Range<usize> {
        let (kinds, is_filled) = (self.kinds(row), |&kind: &Kind| kind != Kind::Empty);
        kinds.iter().position(is_filled).unwrap_or(0)
            ..kinds.iter().rposition(is_filled).map_or(0, |last| last + 1)
    }

    /// A row's first cell that is not empty, if that is text.
    pub fn label(&self, row: usize) -> Option<&str> {
        let column = self.filled(row).start;
        (self.kind(row, column) == Kind::Text).then(|| self.cell(row, column))
    }

    pub fn line(&self, row: usize) -> u32 {
        self.lines[row]
    }

    /// A cell, for a message.
    pub fn quote(&self, row: usize, column: usize) -> String {
        format!("`{}`", excerpt(self.cell(row, column)))
    }

    pub fn error(&self, row: usize, problem: impl Display) -> Error {
        refusal_at(self.line(row), problem)
    }
}

/// Also drops the invisible marks that come with text that was pasted or joined.
fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
    })
}
