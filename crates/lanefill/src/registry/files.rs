//! Parameters from table files, as in `weights=@file`, which `lanefill-table-files` reads.

use lanefill_table_files::{Form, Numbers, Request};

use super::info::Shape;
use super::{LawSpec, ParameterInfo, Value, bind, laws};
use crate::{Error, ErrorKind};

/// The largest table file: 1 GiB, which holds ten million weights and values at full precision, with labels.
pub const MAX_FILE_BYTES: u64 = lanefill_table_files::MAX_FILE_BYTES;

/// The most cells in a table file. Labels, empty cells and blank lines count.
pub const MAX_FILE_CELLS: usize = lanefill_table_files::MAX_FILE_CELLS;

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
    /// With the `models` feature, so may a model's source and its arrays, as in `model(@epidemic.py, days=@days.csv)`.
    ///
    /// This opens any path that the text names, and a message may quote the file. For text that you do not
    /// trust, use [`str::parse`].
    ///
    /// # Errors
    /// If the text is malformed, if a file is unreadable or could be read in two ways, or if a label is out of
    /// place and the rest cannot be matched. The message names the file, the line and the cause.
    pub fn parse_with_files(text: &str) -> Result<Self, Error> {
        bind::parse(text, Some(load))
    }

    /// [`Self::parse_with_files`] for a list of laws in square brackets.
    ///
    /// # Errors
    /// As that.
    pub fn parse_list_with_files(text: &str) -> Result<Vec<Self>, Error> {
        bind::parse_list(text, load)
    }
}

/// What a file of these bytes gives for the list or matrix parameter of this name.
#[doc(hidden)]
pub fn table_from_bytes(bytes: &[u8], name: &str) -> Result<Value, Error> {
    let parameter = (laws().iter().flat_map(|law| law.parameters))
        .find(|own| own.name == name && matches!(own.shape, Shape::Reals | Shape::Values | Shape::Matrix))
        .ok_or_else(|| Error::new(ErrorKind::File, format!("no law takes {name} from a file")))?;
    lanefill_table_files::read_bytes(bytes, name, form(parameter)).map(value)
}

fn load(files: &[(&ParameterInfo, &str)]) -> Result<Vec<Value>, Error> {
    let requests: Vec<_> = files
        .iter()
        .map(|&(parameter, path)| Request { name: parameter.name, form: form(parameter), path })
        .collect();
    Ok(lanefill_table_files::read_files(&requests)?.into_iter().map(value).collect())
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

fn value(numbers: Numbers) -> Value {
    match numbers {
        Numbers::Reals(list) => Value::Reals(list),
        Numbers::Integers(list) => Value::Integers(list),
        Numbers::Matrix(rows) => Value::Matrix(rows),
    }
}
