//! A parameter that may be a list or a matrix, as a model's may. Its file decides.

use std::io::Read;

use lanefill_core_scalar::Error;

use crate::reading::Reading;
use crate::{Form, MAX_FILE_BYTES, Numbers, refusal};

/// A name that no heading or label has.
const NO_NAME: &str = "\0";

/// The list that the file has for this name, or else all of its numbers as a matrix of at least two rows and columns.
pub fn read(input: &mut dyn Read, name: &str) -> Result<Numbers, Error> {
    let mut bytes = Vec::new();
    let outcome = input.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
    outcome.map_err(|cause| refusal(format_args!("cannot read the file: {cause}")))?;
    let read_as = |name: &str, form| Ok(Reading::new(&mut &bytes[..], name, form, false)?.numbers);
    let is_wide =
        |numbers: &Numbers| matches!(numbers, Numbers::Matrix(rows) if rows.len() > 1 && rows[0].len() > 1);
    let name = &name.to_lowercase();
    match (read_as(name, Form::Reals), read_as(name, Form::Rows)) {
        (Ok(_), Ok(matrix)) if is_wide(&matrix) && read_as(NO_NAME, Form::Reals).is_ok() => {
            Err(refusal(format_args!(
                "this may be a list or a matrix; write `{name}` above the list, or a heading above each of the matrix's columns"
            )))
        }
        (Ok(list), _) => Ok(list),
        (Err(_), Ok(matrix)) if is_wide(&matrix) => Ok(matrix),
        (Err(as_list), Err(as_matrix)) if as_list != as_matrix => {
            Err(refusal(format_args!("as a list, {as_list}; as a matrix, {as_matrix}")))
        }
        (Err(as_list), _) => Err(as_list),
    }
}
