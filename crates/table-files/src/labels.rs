//! The labels that a table gives to a parameter's numbers.

use std::ops::Range;

use crate::layout::{Layout, counts};
use crate::numeral::Kind;
use crate::select::Block;
use crate::words;

/// How many columns or rows of one table may serve as labels. Each is tried against each of another table.
const MAX_SETS: usize = 6;

/// How surely some cells name the items, from most to least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Text.
    Names,
    /// Numbers under a heading such as `id`.
    Ids,
    /// Whole numbers in a first column such as `year`, which may be data as well.
    Keys,
    /// Numbers that a program may have put beside the rows, only to count them.
    Index,
}

/// One label for each item, some perhaps empty.
#[derive(PartialEq)]
pub struct Labels {
    pub role: Role,
    pub heading: String,
    /// Every label, end to end.
    text: String,
    ends: Vec<usize>,
    lines: Vec<u32>,
}

impl Labels {
    /// From each label and its line.
    fn new(role: Role, heading: &str, cells: impl Iterator<Item = (impl AsRef<str>, u32)>) -> Self {
        let (mut text, mut ends, mut lines) = (String::new(), Vec::new(), Vec::new());
        for (cell, line) in cells {
            text += cell.as_ref();
            ends.push(text.len());
            lines.push(line);
        }
        Self { role, heading: heading.to_lowercase(), text, ends, lines }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Past the last item, labels are empty.
    pub fn get(&self, item: usize) -> &str {
        let start = || item.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.ends.get(item).map_or("", |&end| &self.text[start()..end])
    }

    pub fn line(&self, item: usize) -> u32 {
        self.lines[item]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|item| self.get(item))
    }

    /// Whether they count up from 0 or 1.
    pub fn count_up(&self) -> bool {
        counts(self.iter())
    }

    /// Whether they are whole numbers that rise.
    pub fn rise(&self) -> bool {
        let numbers = self.iter().map(|label| label.parse::<u64>().ok());
        numbers.is_sorted_by(|a, b| a.is_some() && a < b)
    }

    pub fn reordered(&self, order: &[usize]) -> Self {
        Self::new(self.role, &self.heading, order.iter().map(|&item| (self.get(item), self.line(item))))
    }
}

/// The labels beside a block's rows.
pub fn of_rows(layout: &Layout<'_>, block: &Block) -> Vec<Labels> {
    let grid = layout.grid;
    let (mut sets, mut leading) = (Vec::new(), Vec::new());
    for column in layout.columns.clone().filter(|column| !block.columns.contains(column)) {
        let (heading, is_first) = (layout.heading(column), column == layout.columns.start);
        let kinds = block.rows.clone().map(|row| grid.kind(row, column));
        let is_before = column < block.columns.start;
        let Some(role) = role(heading, kinds, is_first, is_before) else { continue };
        let cells = block.rows.clone().map(|row| (grid.cell(row, column), grid.line(row)));
        sets.push(Labels::new(role, heading, cells));
        if role == Role::Names && is_before {
            leading.push(column);
        }
        if sets.len() == MAX_SETS {
            break;
        }
    }
    // Columns such as `region` and `product` may name a row only together.
    if leading.len() > 1 {
        let joined = |row| leading.iter().map(|&column| grid.cell(row, column)).collect::<Vec<_>>().join(" ");
        sets.push(Labels::new(Role::Names, "", block.rows.clone().map(|row| (joined(row), grid.line(row)))));
    }
    sets
}

/// The labels above or below a block's columns.
pub fn of_columns(layout: &Layout<'_>, block: &Block) -> Vec<Labels> {
    let grid = layout.grid;
    let others = layout.rows.clone().filter(|row| !block.rows.contains(row)).filter_map(|row| {
        let heading = grid.label(row).filter(|_| grid.filled(row).start < block.columns.start).unwrap_or("");
        let kinds = block.columns.clone().map(|column| grid.kind(row, column));
        let role = role(heading, kinds, row == layout.rows.start, row < block.rows.start)?;
        let cells = block.columns.clone().map(|column| (grid.cell(row, column), grid.line(row)));
        Some(Labels::new(role, heading, cells))
    });
    headings(layout, &block.columns)
        .into_iter()
        .chain(upper_headings(layout, &block.columns))
        .chain(others)
        .take(MAX_SETS)
        .collect()
}

/// The upper lines of a header that has several, such as names above units.
fn upper_headings(layout: &Layout<'_>, columns: &Range<usize>) -> impl Iterator<Item = Labels> {
    let grid = layout.grid;
    (0..layout.above().unwrap_or(0)).rev().map_while(move |row| {
        // Such a line may have no cell above the row labels.
        let columns =
            if grid.filled(row).len() == columns.len() { grid.filled(row) } else { columns.clone() };
        let is_header = grid.line(row) + 1 == grid.line(row + 1)
            && columns.clone().all(|column| grid.kind(row, column) == Kind::Text);
        let cells = columns.map(|column| (grid.cell(row, column), grid.line(row)));
        is_header.then(|| Labels::new(Role::Names, "", cells))
    })
}

/// The header's cells for some columns. Failing a header, the line or comment above may have one for each.
fn headings(layout: &Layout<'_>, columns: &Range<usize>) -> Option<Labels> {
    let grid = layout.grid;
    let (cells, corner): (Vec<&str>, _) = if layout.header.is_empty() {
        let above = layout.above().map(|row| grid.filled(row).map(|column| grid.cell(row, column)).collect());
        let comment = Some(grid.comment.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect());
        ([above, comment].into_iter().flatten().find(|cells: &Vec<_>| cells.len() == columns.len())?, "")
    } else {
        let corner = columns.start.checked_sub(1).map_or("", |column| layout.heading(column));
        (columns.clone().map(|column| layout.heading(column)).collect(), corner)
    };
    let has_text = cells.iter().any(|cell| Kind::of(cell) == Kind::Text);
    let role = if has_text { Role::Names } else { role_of_index(corner) };
    let line = grid.line(layout.above().unwrap_or(layout.rows.start));
    Some(Labels::new(role, corner, cells.into_iter().map(|cell| (cell, line))))
}

/// What the cells of a column or row are to the numbers that they run along, unless they are data or notes.
fn role(
    heading: &str,
    kinds: impl Iterator<Item = Kind> + Clone,
    is_first: bool,
    is_before: bool,
) -> Option<Role> {
    let has_text = kinds.clone().any(|kind| kind == Kind::Text);
    let all = |test: fn(Kind) -> bool| kinds.clone().all(test);
    if words::heads_rows(heading) {
        Some(if has_text { Role::Names } else { role_of_index(heading) })
    } else if words::heads_notes(heading) {
        None
    } else if has_text {
        let are_names =
            is_first || all(|kind| kind == Kind::Text) || (is_before && all(|kind| !kind.is_number()));
        are_names.then_some(Role::Names)
    } else {
        let role = if heading.is_empty() { Role::Index } else { Role::Keys };
        (is_first && all(|kind| kind == Kind::Bare)).then_some(role)
    }
}

fn role_of_index(heading: &str) -> Role {
    if words::heads_names(heading) { Role::Ids } else { Role::Index }
}
