//! Internal to [lanefill](https://docs.rs/lanefill), with no stable interface of its own.
//!
//! This crate reads lists and matrices from table files. `docs/table-files.md` gives the rules.
//!
//! Bytes become text (`decoding`), which a separator (`separator`) splits into cells (`grid`). The header is
//! told from the body (`layout`), the parameter's cells are picked (`select`), and those are read under one
//! decimal mark (`decimal`). The labels beside them (`labels`) put the items of all the files of one law in one
//! order (`matching`). `reading` takes one file through these steps, and `array` decides whether it is a list or a
//! matrix where its parameter may be either.

#![forbid(unsafe_code)]

mod array;
mod decimal;
mod decoding;
mod grid;
mod labels;
mod layout;
mod matching;
mod numeral;
mod reading;
mod select;
mod separator;
mod words;

use std::fmt::Display;
use std::fs::File;

use lanefill_core_scalar::{Error, ErrorKind};

use crate::reading::Reading;

/// The largest table file: 1 GiB, which holds ten million weights and values at full precision, with labels.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// The most cells in a table file. Labels, empty cells and blank lines count.
pub const MAX_FILE_CELLS: usize = 50_000_000;

/// What a parameter takes from a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// A real number for each item.
    Reals,
    /// A number for each item: integers if all are whole.
    Values,
    /// A row for each item.
    Rows,
    /// A row and a column for each item.
    Square,
}

/// A parameter, and the file that has it.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The parameter's name, which picks its column or row.
    pub name: &'a str,
    /// What it takes.
    pub form: Form,
    /// The file.
    pub path: &'a str,
}

/// What a file gives for a parameter. There is at least one number, and all are finite.
pub enum Numbers {
    /// A list.
    Reals(Vec<f64>),
    /// A list of [`Form::Values`] that are all whole.
    Integers(Vec<i64>),
    /// Rows of one length.
    Matrix(Vec<Vec<f64>>),
}

/// Reads one parameter from a file's bytes.
///
/// # Errors
/// If they are no table, or could be read in two ways.
pub fn read_bytes(mut bytes: &[u8], name: &str, form: Form) -> Result<Numbers, Error> {
    Ok(Reading::new(&mut bytes, name, form, false)?.numbers)
}

/// Reads the files of one law, with their items in the order of the first that has labels.
///
/// # Errors
/// If a file is unreadable or could be read in two ways, or if its labels cannot be matched.
pub fn read_files(files: &[Request<'_>]) -> Result<Vec<Numbers>, Error> {
    // Columns of one file share its rows already.
    let has_peers = files.iter().any(|file| file.path != files[0].path);
    let (mut values, mut model, mut whose) = (Vec::new(), Vec::new(), Vec::new());
    for &Request { name, form, path } in files {
        let read = || {
            let mut reading = Reading::new(&mut open(path)?, name, form, has_peers)?;
            reading.follow(&model, &whose.join(" and "))?;
            Ok(reading)
        };
        let Reading { numbers, labels, .. } = read().map_err(|error| in_file(error, name, path))?;
        values.push(numbers);
        if !labels.is_empty() {
            model.extend(labels);
            whose.push(name);
        }
    }
    Ok(values)
}

/// Reads a parameter that may be a list or a matrix of real numbers. Labels play no part in their order.
///
/// # Errors
/// If the file is unreadable, or could be read in two ways.
pub fn read_array(name: &str, path: &str) -> Result<Numbers, Error> {
    open(path).and_then(|mut file| array::read(&mut file, name)).map_err(|error| in_file(error, name, path))
}

/// Says which parameter and file an error is about.
fn in_file(error: Error, name: &str, path: &str) -> Error {
    let shown: String = path.chars().take(300).map(|c| if c.is_control() { ' ' } else { c }).collect();
    error.within(&format!("{name}=@{shown}"))
}

fn open(path: &str) -> Result<File, Error> {
    let file = File::open(path).map_err(|cause| refusal(format_args!("cannot open the file: {cause}")))?;
    if file.metadata().is_ok_and(|about| about.len() > MAX_FILE_BYTES) {
        return Err(decoding::too_large());
    }
    Ok(file)
}

fn refusal(problem: impl Display) -> Error {
    Error::new(ErrorKind::File, problem.to_string())
}

fn refusal_at(line: impl Display, problem: impl Display) -> Error {
    refusal(format_args!("line {line}: {problem}"))
}
