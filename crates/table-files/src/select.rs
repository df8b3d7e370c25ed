//! Which cells of a table hold a parameter.

use std::ops::Range;

use lanefill_core_scalar::Error;

use crate::layout::Layout;
use crate::numeral::Kind;
use crate::words;

/// A rectangle of cells, none of its sides empty.
pub struct Block {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

/// The one row or column that a list can mean.
pub fn vector(layout: &Layout<'_>, name: &str) -> Result<Block, Error> {
    let grid = layout.grid;
    let twice = |row, what| grid.error(row, format_args!("two {what} are named `{name}`; rename one"));

    let mut named = (0..layout.header.len()).filter(|&column| words::names(layout.heading(column), name));
    if let Some(column) = named.next() {
        return match named.next() {
            Some(_) => Err(twice(layout.above().unwrap_or(0), "columns")),
            None => down(layout, column..column + 1),
        };
    }
    let is_named = |row: usize| {
        grid.filled(row).len() > 2 && grid.label(row).is_some_and(|label| words::names(label, name))
    };
    let mut named = layout.rows.clone().filter(|&row| is_named(row));
    if let Some(row) = named.next() {
        return named.next().map_or_else(|| across(layout, row), |second| Err(twice(second, "rows")));
    }
    if layout.rows.len() == 1 {
        return across(layout, layout.rows.start);
    }
    let column = only_column(layout, name)?;
    if name == "values" && words::names(layout.heading(column), "weights") {
        return Err(grid.error(layout.above().unwrap_or(0), "the header names weights, but no `values`"));
    }
    check_first_row(layout, column, name)?;
    check_set_off(layout, name)?;
    down(layout, column..column + 1)
}

/// All the numbers, less any index.
pub fn matrix(layout: &Layout<'_>, name: &str, is_square: bool) -> Result<Block, Error> {
    let Range { start, mut end } = layout.columns;
    let is_note = |column| {
        !layout.has_numbers(column)
            && !layout.rows.clone().any(|row| words::resembles_number(layout.grid.cell(row, column)))
    };
    // Under a header, notes may follow the numbers. Labels need no heading of their own.
    let is_headed = |column| {
        let labels_every_row = || layout.rows.clone().all(|row| layout.grid.kind(row, column) == Kind::Text);
        !layout.heading(column).is_empty() || !layout.header.is_empty() && labels_every_row()
    };
    while end > start + 1 && is_headed(end - 1) && is_note(end - 1) {
        end -= 1;
    }
    let mut first = (start..end).find(|&column| layout.has_numbers(column)).unwrap_or(start);
    // In a square matrix, one column too many can only be an index.
    let is_extra = is_square && end - first == layout.rows.len() + 1 && layout.counts_rows(first);
    if first + 1 < end && (is_extra || layout.is_headed_as_index(first)) {
        first += 1;
    }
    if first + 1 == end {
        check_first_row(layout, first, name)?;
    }
    down(layout, first..end)
}

/// The one column of numbers that is not an index.
fn only_column(layout: &Layout<'_>, name: &str) -> Result<usize, Error> {
    let grid = layout.grid;
    let first =
        layout.columns.clone().find(|&column| layout.has_numbers(column)).unwrap_or(layout.columns.start);
    // To the right of the first numbers, text such as `$5` may be what was meant. So may a unit after a space.
    let mut rivals = vec![None; layout.columns.end];
    for row in layout.rows.clone() {
        for (column, &kind) in grid.kinds(row).iter().enumerate().take(rivals.len()).skip(first) {
            let is_doubtful = || grid.separator == b' ' || words::resembles_number(grid.cell(row, column));
            if rivals[column].is_none() && (kind.is_number() || (kind == Kind::Text && is_doubtful())) {
                rivals[column] = Some(row);
            }
        }
    }
    // Values that count up are as likely as an index.
    let is_bare_index =
        name != "values" && layout.header.is_empty() && layout.rows.len() > 2 && layout.counts_rows(first);
    let is_index = |column| (column == first && is_bare_index) || layout.is_headed_as_index(column);
    let rivals = rivals.iter().enumerate().filter_map(|(column, row)| Some((column, (*row)?)));
    let mut rivals = rivals.filter(|&(column, _)| !is_index(column));
    match (rivals.next(), rivals.next()) {
        (Some((a, row_a)), Some((b, row_b))) => Err(grid.error(
            row_a.max(row_b),
            format_args!(
                "column {} ({}) and column {} ({}) could both be {name}; keep one, or write `{name}` above the \
                 column or before the row that you mean",
                a + 1,
                grid.quote(row_a, a),
                b + 1,
                grid.quote(row_b, b),
            ),
        )),
        (only, _) => Ok(only.map_or(first, |(column, _)| column)),
    }
}

/// Refuses a row above the body that may be a damaged part of it.
fn check_first_row(layout: &Layout<'_>, column: usize, name: &str) -> Result<(), Error> {
    let (grid, Some(row)) = (layout.grid, layout.above()) else { return Ok(()) };
    if !grid.kind(row, column).is_number() && words::resembles_number(grid.cell(row, column)) {
        let cell = grid.quote(row, column);
        let problem =
            format_args!("{cell} may be a heading or a mistyped number; correct it, or write `{name}`");
        return Err(grid.error(row, problem));
    }
    let lacks_number = grid.kinds(row).get(column) == Some(&Kind::Empty)
        && grid.line(row) + 1 == grid.line(row + 1)
        && grid.label(row + 1).is_some()
        && grid.label(row).is_some_and(|label| !label.to_lowercase().contains(name.trim_end_matches('s')));
    if lacks_number {
        let cell = grid.quote(row, grid.filled(row).start);
        let problem =
            format_args!("{cell} may be a title or a row without its number; put a blank line below a title");
        return Err(grid.error(row, problem));
    }
    Ok(())
}

/// Refuses a labelled first row that a blank line sets off from the others, as `Survey 2024` above a list.
fn check_set_off(layout: &Layout<'_>, name: &str) -> Result<(), Error> {
    let (grid, first) = (layout.grid, layout.rows.start);
    let has_gap_below = |row: usize| grid.line(row) + 1 < grid.line(row + 1);
    let stands_apart = layout.rows.len() > 2 && has_gap_below(first) && !has_gap_below(first + 1);
    if stands_apart && layout.header.is_empty() && grid.label(first).is_some() {
        let problem = format_args!(
            "this line may be a title or the first row; remove it or the blank line below it, or write `{name}` \
             above the numbers"
        );
        return Err(grid.error(first, problem));
    }
    Ok(())
}

/// Some columns of the whole body.
fn down(layout: &Layout<'_>, columns: Range<usize>) -> Result<Block, Error> {
    let (grid, rows) = (layout.grid, layout.rows.clone());
    if let Some(row) = rows.clone().skip(1).find(|&row| grid.label(row).is_some_and(words::is_total)) {
        return Err(
            grid.error(row, "this row looks like a total of the others; remove it, or change its label")
        );
    }
    let last = rows.end - 1;
    let is_labelled = |row: usize| grid.filled(row).start < columns.start;
    if rows.len() > 2
        && !is_labelled(last)
        && (rows.start..last).all(is_labelled)
        && grid.label(last).is_none()
    {
        return Err(
            grid.error(last, "only this row has no label, so it may be a total; remove it, or label it")
        );
    }
    Ok(Block { rows, columns })
}

/// A row, after any labels.
fn across(layout: &Layout<'_>, row: usize) -> Result<Block, Error> {
    let (grid, filled) = (layout.grid, layout.grid.filled(row));
    let mut first = filled.clone().find(|&column| grid.kind(row, column).is_number()).unwrap_or(filled.start);
    let has_label = grid.label(row).is_some();
    for column in 0..first {
        if words::resembles_number(grid.cell(row, column)) {
            let cell = grid.quote(row, column);
            return Err(
                grid.error(row, format_args!("{cell} may be a label or a mistyped number; correct it"))
            );
        }
        // Only the first cell is a label for certain, and a heading promises a number.
        let is_gap = !has_label && !layout.heading(column).is_empty() && !layout.is_headed_as_index(column);
        if is_gap || (column > filled.start && grid.separator != b' ') {
            first = column;
            break;
        }
    }
    // A table that starts further right has a title or empty rows above it.
    if first > 0 && !has_label && grid.line(row) == 1 {
        first = 0;
    }
    if !has_label && first + 1 < filled.end && layout.is_headed_as_index(first) {
        first += 1;
    }
    let columns = first..filled.end.max(layout.header.len());
    if columns.len() > 1 && columns.clone().any(|column| words::is_total(layout.heading(column))) {
        return Err(
            grid.error(row, "one column looks like a total of the others; remove it, or change its heading")
        );
    }
    Ok(Block { rows: row..row + 1, columns })
}
