//! Reading a model's source from a file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::{Error, ErrorKind};

/// The most bytes that are read. The parser has a lower limit of its own, which it names.
const MAX_BYTES: u64 = 1 << 24;

/// What messages call a source that came from no file.
pub const NO_FILE: &str = "<model>";

/// A path as messages show it.
pub fn shown(path: &Path) -> String {
    path.to_string_lossy().chars().take(300).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// The text of a file, which must be UTF-8 as Python requires.
pub fn read(path: &Path) -> Result<String, Error> {
    let text = bytes_of(path).and_then(decode);
    text.map_err(|problem| Error::new(ErrorKind::File, problem).within(&shown(path)))
}

fn bytes_of(path: &Path) -> Result<Vec<u8>, String> {
    if path.is_dir() {
        return Err("this is a directory; name the Python file that has the model".to_owned());
    }
    let file = File::open(path).map_err(|cause| format!("cannot open the file: {cause}"))?;
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| format!("cannot read the file: {cause}"))?;
    if bytes.len() as u64 > MAX_BYTES {
        let advice = "give a model its data as parameters, which may be table files";
        return Err(format!("the file has more than {MAX_BYTES} bytes, which is beyond the limit; {advice}"));
    }
    Ok(bytes)
}

fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if matches!(
        bytes[..],
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] | [1..=255, 0, 1..=255, 0, ..]
    ) {
        return Err("the file is in UTF-16, which Python does not read; save it as UTF-8".to_owned());
    }
    if bytes.contains(&0) {
        return Err("the file is not text; name the Python file that has the model".to_owned());
    }
    let text = String::from_utf8(bytes).map_err(|error| {
        let (before, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        format!("line {line} has the byte {:#04x}, which is not UTF-8; save the file as UTF-8", rest[0])
    })?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
    if text.trim().is_empty() {
        return Err("the file is empty; a model is a function such as `def walk(rng): ...`".to_owned());
    }
    Ok(text.to_owned())
}
