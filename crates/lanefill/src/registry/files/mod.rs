//! Lists and matrices from table files, as in `weights=@file`. `docs/table-files.md` gives the rules.
//!
//! Bytes become text (`source`), which a separator (`separator`) splits into cells (`grid`). The header is
//! told from the body (`table`), the parameter's cells are picked (`select`), and those are read under one
//! decimal mark (`decimal`).

mod decimal;
mod grid;
mod numeral;
mod select;
mod separator;
mod source;
mod table;
mod words;

use std::fmt::Display;
use std::fs::File;
use std::io::Read;

use self::grid::Grid;
use self::source::Source;
use self::table::Table;
use super::info::Shape;
use super::{LawSpec, ParameterInfo, Value, bind, laws};
use crate::{Error, ErrorKind};

/// The largest table file: 1 GiB, which holds ten million weights and values at full precision, with labels.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// The most cells in a table file. Labels, empty cells and blank lines count.
pub const MAX_FILE_CELLS: usize = 50_000_000;

impl LawSpec {
    /// Parses a law's text in which a list or a matrix may come from a table file, as in
    /// `discrete(weights=@table.csv, values=@table.csv)`.
    ///
    /// The file may be as a spreadsheet or a person saves it: with commas, semicolons, tabs or spaces, with
    /// decimal commas, a title, a header and row labels. It has at most [`MAX_FILE_BYTES`] and
    /// [`MAX_FILE_CELLS`].
    ///
    /// This opens any path that the text names, and a message may quote the file. For text that you do not
    /// trust, use [`str::parse`].
    ///
    /// # Errors
    /// If the text is malformed, or if a file is unreadable or could be read in two ways. The message names
    /// the file, the line and the cause.
    pub fn parse_with_files(text: &str) -> Result<Self, Error> {
        bind::parse(text, |path, parameter| {
            let shown: String =
                path.chars().take(300).map(|c| if c.is_control() { ' ' } else { c }).collect();
            load(path, parameter).map_err(|error| error.within(&format!("{}=@{shown}", parameter.name)))
        })
    }
}

/// What a file of these bytes gives for the list or matrix parameter of this name.
#[doc(hidden)]
pub fn table_from_bytes(mut bytes: &[u8], name: &str) -> Result<Value, Error> {
    let parameter = (laws().iter().flat_map(|law| law.parameters))
        .find(|own| own.name == name && matches!(own.shape, Shape::Reals | Shape::Values | Shape::Matrix))
        .ok_or_else(|| refusal(format_args!("no law takes {name} from a file")))?;
    read(&mut bytes, parameter)
}

fn load(path: &str, parameter: &ParameterInfo) -> Result<Value, Error> {
    let mut file =
        File::open(path).map_err(|cause| refusal(format_args!("cannot open the file: {cause}")))?;
    if file.metadata().is_ok_and(|about| about.len() > MAX_FILE_BYTES) {
        return Err(source::too_large());
    }
    read(&mut file, parameter)
}

fn read(input: &mut dyn Read, parameter: &ParameterInfo) -> Result<Value, Error> {
    let (name, is_matrix) = (parameter.name, parameter.shape == Shape::Matrix);
    let source = Source::open(input)?;
    let separator = separator::detect(source.sample(), name, is_matrix)?;
    let grid = Grid::read(source, separator)?;
    let table = Table::find(&grid, name)?;
    let block = if is_matrix { select::matrix(&table, name)? } else { select::vector(&table, name)? };

    let mut reals = Vec::new();
    let mut integers = (parameter.shape == Shape::Values).then(Vec::new);
    decimal::read(&grid, &block, |number| {
        reals.push(number.real);
        match (&mut integers, number.whole) {
            (Some(integers), Some(whole)) => integers.push(whole),
            _ => integers = None,
        }
    })?;
    Ok(match integers {
        Some(integers) => Value::Integers(integers),
        None if is_matrix => Value::Matrix(reals.chunks(block.columns.len()).map(<[f64]>::to_vec).collect()),
        None => Value::Reals(reals),
    })
}

fn refusal(problem: impl Display) -> Error {
    Error::new(ErrorKind::File, problem.to_string())
}

fn refusal_at(line: impl Display, problem: impl Display) -> Error {
    refusal(format_args!("line {line}: {problem}"))
}
