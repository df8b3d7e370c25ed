//! Telling titles and the header from the body.

use std::collections::HashSet;
use std::ops::Range;

use lanefill_core_scalar::Error;

use crate::grid::Grid;
use crate::numeral::Kind;
use crate::{refusal, words};

/// How many lines of notes, numbers among them, may stand above a header that names the parameter.
const MAX_NOTES: usize = 50;

/// Where a grid has its header and its body.
pub struct Layout<'a> {
    pub grid: &'a Grid,
    /// The body, which is never empty.
    pub rows: Range<usize>,
    /// From the body's first column that is not empty to its last.
    pub columns: Range<usize>,
    /// For each column up to the last of those, whether the body has a number in it.
    numeric: Vec<bool>,
    /// A heading for each column. It is empty if there is no header.
    pub header: Vec<&'a str>,
}

impl<'a> Layout<'a> {
    pub fn find(grid: &'a Grid, name: &str) -> Result<Self, Error> {
        let rows = body_start(grid, name)..grid.rows();
        let spans = rows.clone().map(|row| grid.filled(row));
        let columns = (spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)))
            .ok_or_else(|| refusal("the file has no numbers below its header"))?;
        let mut numeric = vec![false; columns.end];
        for row in rows.clone() {
            numeric.iter_mut().zip(grid.kinds(row)).for_each(|(any, kind)| *any |= kind.is_number());
        }
        let mut layout = Self { grid, rows, columns, numeric, header: Vec::new() };
        let above = layout
            .above()
            .map(|row| (0..grid.filled(row).end).map(|column| grid.cell(row, column)).collect());
        let comment = Some(grid.comment.iter().map(String::as_str).collect::<Vec<_>>())
            .filter(|cells| cells.iter().any(|cell| words::names(cell, name)));
        layout.header =
            [above, comment].into_iter().flatten().find_map(|cells| layout.fit(cells)).unwrap_or_default();
        Ok(layout)
    }

    /// The row just above the body.
    pub fn above(&self) -> Option<usize> {
        self.rows.start.checked_sub(1)
    }

    /// The cells as a header, if they head every column of numbers but the first. A title does not.
    fn fit(&self, mut cells: Vec<&'a str>) -> Option<Vec<&'a str>> {
        let first = self.columns.start;
        // R, and any table that is aligned with spaces, has no cell above the row names.
        let has_row_names = !self.has_numbers(first) || self.counts_rows(first);
        if matches!(self.grid.separator, b' ' | b'\t') && cells.len() + 1 == self.columns.end && has_row_names
        {
            cells.insert(0, "");
        }
        let is_headed = |column: usize| cells.get(column).is_some_and(|cell| !cell.is_empty());
        // Between spaces, a heading of two words would move the others along.
        let is_aligned = self.grid.separator != b' ' || cells.len() == self.columns.end;
        let covers =
            (first + 1..self.columns.end).all(|column| !self.has_numbers(column) || is_headed(column));
        (is_aligned && covers).then_some(cells)
    }

    pub fn heading(&self, column: usize) -> &'a str {
        self.header.get(column).copied().unwrap_or("")
    }

    pub fn has_numbers(&self, column: usize) -> bool {
        self.numeric.get(column).is_some_and(|&any| any)
    }

    /// Whether a column counts up from 0 or 1 over two rows or more.
    pub fn counts_rows(&self, column: usize) -> bool {
        self.rows.len() > 1 && counts(self.rows.clone().map(|row| self.grid.cell(row, column)))
    }

    /// Whether the header shows that a column only numbers or names the rows.
    pub fn is_headed_as_index(&self, column: usize) -> bool {
        let is_corner =
            column == self.columns.start && !self.header.is_empty() && self.heading(column).is_empty();
        words::heads_rows(self.heading(column))
            || (is_corner
                && self
                    .rows
                    .clone()
                    .all(|row| matches!(self.grid.kind(row, column), Kind::Bare | Kind::Text)))
    }
}

/// Whether cells count up from 0 or 1.
pub fn counts<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    [0, 1]
        .into_iter()
        .any(|from| cells.clone().zip(from..).all(|(cell, i)| cell.parse() == Ok::<usize, _>(i)))
}

fn body_start(grid: &Grid, name: &str) -> usize {
    let has_numbers = |row: usize| grid.kinds(row).iter().any(|kind| kind.is_number());
    let first_with_numbers =
        |from: usize| (from..grid.rows()).find(|&row| has_numbers(row)).unwrap_or(grid.rows());
    let mut start = first_with_numbers(0);

    // Between spaces, a title such as `Table 1` has a number of its own.
    let is_title =
        |row| grid.label(row).is_some_and(|word| word.chars().filter(|c| c.is_alphabetic()).count() > 3);
    if grid.separator == b' ' && grid.label(grid.rows() - 1).is_none() {
        while is_title(start) && !grid.label(start).is_some_and(|label| words::names(label, name)) {
            start = first_with_numbers(start + 1);
        }
    }

    // Notes such as `Year,2024` may stand above a header that names the parameter.
    let is_named = |row: usize| {
        let cells = grid.filled(row);
        // A first cell with numbers after it is a row's label.
        let skip = usize::from(has_numbers(row));
        cells
            .skip(skip)
            .any(|column| grid.kind(row, column) == Kind::Text && words::names(grid.cell(row, column), name))
    };
    let is_note = |row: usize| grid.label(row).is_some() || !has_numbers(row);
    // A header keeps the rows just below it, even those with no number.
    let is_joined = |row: usize| {
        grid.filled(row).len() > 1
            && grid.line(row) + 1 == grid.line(row + 1)
            && grid.kinds(row).len() == grid.kinds(row + 1).len()
    };
    let mut joined = (0..start.min(grid.rows() - 1)).rev().take_while(|&row| is_joined(row));
    if let Some(header) = joined.find(|&row| is_named(row)) {
        return header + 1;
    }
    let mut notes = (start.saturating_sub(1)..grid.rows()).take(MAX_NOTES).take_while(|&row| is_note(row));
    match notes.find(|&row| is_named(row)) {
        Some(header) => header + 1,
        None => start + usize::from(is_header_of_numbers(grid, start)),
    }
}

/// Whether the first row with numbers is a header all the same: `,0,1` as pandas writes it, or `name,2024`.
fn is_header_of_numbers(grid: &Grid, row: usize) -> bool {
    let (own, below) = (grid.filled(row), row + 1..grid.rows());
    let has_header = row > 0 && grid.filled(row - 1).len() > 1 && grid.filled(row - 1).end == own.end;
    if below.is_empty() || has_header {
        return false;
    }
    let has_corner = own.start > 0 && below.clone().all(|row| grid.filled(row).start == own.start - 1);
    let headings = own.clone().map(|column| grid.cell(row, column));
    let repeats_row_labels = || {
        let labels = below.clone().map(|row| grid.cell(row, own.start - 1));
        own.len() > 1
            && own.len() == below.len()
            && headings.clone().collect::<HashSet<_>>() == labels.collect()
    };
    let is_numbered = has_corner && (counts(headings.clone()) || repeats_row_labels());
    // A lone `i` is as likely to be the first label.
    is_numbered
        || grid.label(row).is_some_and(|label| {
            label != "i" && !label.eq_ignore_ascii_case("no") && words::heads_rows(label)
        })
}
