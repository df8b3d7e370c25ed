//! Reading a block of cells under one decimal mark.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::base::interrupt;
use lanefill_core_scalar::base::text::Number;

use crate::grid::Grid;
use crate::numeral::{self, Kind, Mark};
use crate::select::Block;

/// A row and a column.
type Place = (usize, usize);

/// Hands over the block's numbers, row by row.
pub fn read(grid: &Grid, block: &Block, mut take: impl FnMut(Number)) -> Result<(), Error> {
    let mark = mark(grid, block)?;
    for (row, column) in places(block) {
        take(numeral::parse(grid.cell(row, column), mark).ok_or_else(|| no_number(grid, (row, column)))?);
    }
    Ok(())
}

fn places(block: &Block) -> impl Iterator<Item = Place> {
    let all = block.rows.clone().flat_map(|row| block.columns.clone().map(move |column| (row, column)));
    all.enumerate().inspect(|&(step, _)| interrupt::poll_at_step(step)).map(|(_, place)| place)
}

fn no_number(grid: &Grid, (row, column): Place) -> Error {
    let problem = match grid.kind(row, column) {
        Kind::Empty => "is empty, where a number is needed".to_owned(),
        _ => format!("has {}, which is not a finite number", grid.quote(row, column)),
    };
    grid.error(row, format_args!("column {} {problem}", column + 1))
}

/// The mark that the block's numbers show, or failing that the file's other numbers.
fn mark(grid: &Grid, block: &Block) -> Result<Mark, Error> {
    let mut shown: Option<(Mark, Place)> = None;
    let (mut doubtful, mut has_whole) = (None, false);
    for place @ (row, column) in places(block) {
        match (grid.kind(row, column), shown) {
            (Kind::Empty | Kind::Text, _) => return Err(no_number(grid, place)),
            (Kind::Bare, _) => has_whole |= grid.cell(row, column) != "0",
            (Kind::Either, _) => doubtful = doubtful.or(Some(place)),
            (Kind::Only(mark), None) => shown = Some((mark, place)),
            (Kind::Only(mark), Some((other, (first_row, first_column)))) if mark != other => {
                let (cell, first) = (grid.quote(row, column), grid.quote(first_row, first_column));
                let line = grid.line(first_row);
                let problem =
                    format_args!("{cell} and {first} on line {line} have different decimal marks; use one");
                return Err(grid.error(row, problem));
            }
            (Kind::Only(_), Some(_)) => {}
        }
    }
    let (None, Some((row, column))) = (shown, doubtful) else {
        return Ok(shown.map_or(Mark::Point, |(mark, _)| mark));
    };
    let elsewhere =
        |mark| (block.rows.start..grid.rows()).any(|row| grid.kinds(row).contains(&Kind::Only(mark)));
    // A program that prints three decimals prints them for every number, and does not write semicolons.
    let is_plain = places(block).all(|(row, column)| !grid.cell(row, column).contains(','))
        && (grid.separator == b',' || (grid.separator != b';' && !has_whole));
    match (elsewhere(Mark::Point), elsewhere(Mark::Comma)) {
        (true, false) => Ok(Mark::Point),
        (false, true) => Ok(Mark::Comma),
        (false, false) if is_plain => Ok(Mark::Point),
        _ => {
            let [a, b] = [Mark::Point, Mark::Comma]
                .map(|mark| numeral::parse(grid.cell(row, column), mark).map_or(0.0, |number| number.real));
            let (cell, small, large) = (grid.quote(row, column), a.min(b), a.max(b));
            let advice = "add a 0 to a fraction, or write thousands without a separator";
            Err(grid.error(row, format_args!("{cell} may mean {small} or {large}; {advice}")))
        }
    }
}
