//! Lists and matrices from table files, as in `weights=@file`. `docs/table-files.md` gives the rules.
//!
//! Bytes become text (`source`), which a separator (`separator`) splits into cells (`grid`). The header is
//! told from the body (`table`), the parameter's cells are picked (`select`), and those are read under one
//! decimal mark (`decimal`). The labels beside them (`labels`) put the items of all the files of one law in one
//! order (`matching`). `reading` takes one file through these steps.

mod decimal;
mod grid;
mod labels;
mod matching;
mod numeral;
mod reading;
mod select;
mod separator;
mod source;
mod table;
mod words;

use std::fmt::Display;
use std::fs::File;

use self::reading::Reading;
use super::info::Shape;
use super::{LawSpec, ParameterInfo, Value, bind, laws};
use crate::{Error, ErrorKind};

/// The largest table file: 1 GiB, which holds ten million weights and values at full precision, with labels.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// The most cells in a table file. Labels, empty cells and blank lines count.
pub const MAX_FILE_CELLS: usize = 50_000_000;

/// What a parameter takes from a file.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// A real number for each item.
    Reals,
    /// A number for each item: integers if all are whole.
    Values,
    /// A row for each item.
    Rows,
    /// A row and a column for each item.
    Square,
}

fn form(parameter: &ParameterInfo) -> Form {
    match parameter.shape {
        // A factor's columns are independent sources of noise.
        Shape::Matrix if parameter.name == "factor" => Form::Rows,
        Shape::Matrix => Form::Square,
        Shape::Values => Form::Values,
        _ => Form::Reals,
    }
}

impl LawSpec {
    /// Parses a law's text in which a list or a matrix may come from a table file, as in
    /// `discrete(weights=@table.csv, values=@table.csv)`.
    ///
    /// The file may be as a spreadsheet or a person saves it: with commas, semicolons, tabs or spaces, with
    /// decimal commas, a title, a header and row labels. It has at most [`MAX_FILE_BYTES`] and
    /// [`MAX_FILE_CELLS`].
    ///
    /// Where the files of one law have the same labels in another order, they are matched, and the first
    /// parameter decides the order. So are the columns of a covariance with its rows.
    ///
    /// This opens any path that the text names, and a message may quote the file. For text that you do not
    /// trust, use [`str::parse`].
    ///
    /// # Errors
    /// If the text is malformed, if a file is unreadable or could be read in two ways, or if a label is out of
    /// place and the rest cannot be matched. The message names the file, the line and the cause.
    pub fn parse_with_files(text: &str) -> Result<Self, Error> {
        bind::parse(text, load)
    }
}

/// What a file of these bytes gives for the list or matrix parameter of this name.
#[doc(hidden)]
pub fn table_from_bytes(mut bytes: &[u8], name: &str) -> Result<Value, Error> {
    let parameter = (laws().iter().flat_map(|law| law.parameters))
        .find(|own| own.name == name && matches!(own.shape, Shape::Reals | Shape::Values | Shape::Matrix))
        .ok_or_else(|| refusal(format_args!("no law takes {name} from a file")))?;
    Ok(Reading::new(&mut bytes, name, form(parameter), false)?.numbers)
}

/// Reads the files of one law, with their items in the order of the first that has labels.
fn load(files: &[(&ParameterInfo, &str)]) -> Result<Vec<Value>, Error> {
    // Columns of one file share its rows already.
    let has_peers = files.iter().any(|(_, path)| *path != files[0].1);
    let (mut values, mut model, mut whose) = (Vec::new(), Vec::new(), Vec::new());
    for &(parameter, path) in files {
        let read = || {
            let mut reading = Reading::new(&mut open(path)?, parameter.name, form(parameter), has_peers)?;
            reading.follow(&model, &whose.join(" and "))?;
            Ok(reading)
        };
        let Reading { numbers, labels, .. } = read().map_err(|error: Error| {
            let shown: String =
                path.chars().take(300).map(|c| if c.is_control() { ' ' } else { c }).collect();
            error.within(&format!("{}=@{shown}", parameter.name))
        })?;
        values.push(numbers);
        if !labels.is_empty() {
            model.extend(labels);
            whose.push(parameter.name);
        }
    }
    Ok(values)
}

fn open(path: &str) -> Result<File, Error> {
    let file = File::open(path).map_err(|cause| refusal(format_args!("cannot open the file: {cause}")))?;
    if file.metadata().is_ok_and(|about| about.len() > MAX_FILE_BYTES) {
        return Err(source::too_large());
    }
    Ok(file)
}

fn refusal(problem: impl Display) -> Error {
    Error::new(ErrorKind::File, problem.to_string())
}

fn refusal_at(line: impl Display, problem: impl Display) -> Error {
    refusal(format_args!("line {line}: {problem}"))
}
