//! A file's bytes as UTF-8 text with `\n` line ends, read once, a chunk at a time and within the limits.

use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use lanefill_core_scalar::Error;

use crate::{MAX_FILE_BYTES, MAX_FILE_CELLS, refusal, refusal_at};

const CHUNK: usize = 1 << 16;
const MAX_CELL_BYTES: usize = 1 << 16;

/// How files begin that people mistake for text tables.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a workbook or a zip archive"),
    (b"\xd0\xcf\x11\xe0", "a workbook"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"\x1f\x8b", "compressed"),
    (b"\xff\xfe\0\0", "UTF-32"),
    (b"\0\0\xfe\xff", "UTF-32"),
];

/// A file that is being decoded, a chunk at a time.
pub struct DecodedText<'a> {
    input: &'a mut dyn Read,
    decoder: Decoder,
    /// The current chunk.
    text: String,
    bytes: u64,
    ended: bool,
}

impl<'a> DecodedText<'a> {
    pub fn open(input: &'a mut dyn Read) -> Result<Self, Error> {
        let start = chunk(input)?;
        if start.is_empty() {
            return Err(refusal("the file is empty, or is a pipe that has been read already"));
        }
        if let Some((_, what)) = SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)) {
            return Err(refusal(format_args!("the file is {what}; save the table as CSV in UTF-8")));
        }
        let decoder = encoding(&start).new_decoder();
        let mut decoded = Self { input, decoder, text: String::new(), bytes: 0, ended: false };
        decoded.decode(&start)?;
        Ok(decoded)
    }

    /// The start of the text, without a last line that was cut short, unless that line is a long row.
    pub fn sample(&self) -> &str {
        match self.text.rfind(['\n', '\r']) {
            Some(end) if !self.ended && self.text.len() - end < CHUNK / 8 => &self.text[..end],
            _ => &self.text,
        }
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.bytes += bytes.len() as u64;
        if self.bytes > MAX_FILE_BYTES {
            return Err(too_large());
        }
        self.ended = bytes.len() < CHUNK;
        self.text.clear();
        // No byte decodes to more than three, and the decoder holds back only a few.
        self.text.reserve(3 * bytes.len() + 32);
        let _ = self.decoder.decode_to_string(bytes, &mut self.text, self.ended);
        if self.ended {
            // DOS programs end a file with Ctrl-Z.
            self.text.truncate(self.text.trim_end_matches('\x1a').len());
            self.text.push_str(ENDING);
        }
        Ok(())
    }

    /// The whole text, for a reader that will split it at `separator`.
    pub fn cells(self, separator: u8) -> Cells<'a> {
        let counter = CellCounter { separator, previous: b'\n', line: 1, cells: 0, cell_bytes: 0 };
        Cells { decoded: self, counter, ready: io::Cursor::default(), started: false }
    }
}

/// Added to every text, so that each record has a line end, and a cell whose quote never closes ends in this.
pub const ENDING: &str = "\n\n\n";

pub fn too_large() -> Error {
    refusal(format_args!("a table file may have at most {MAX_FILE_BYTES} bytes"))
}

fn chunk(input: &mut dyn Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::with_capacity(CHUNK);
    let outcome = input.take(CHUNK as u64).read_to_end(&mut bytes);
    outcome.map(|_| bytes).map_err(|cause| refusal(format_args!("cannot read the file: {cause}")))
}

/// The encoding, unless a byte-order mark overrules it. Legacy code pages agree on digits and separators, so
/// taking the wrong one can garble only labels.
fn encoding(start: &[u8]) -> &'static Encoding {
    let mostly_zero =
        |offset| 4 * start.iter().skip(offset).step_by(2).filter(|&&b| b == 0).count() > start.len();
    match std::str::from_utf8(start) {
        _ if mostly_zero(1) => UTF_16LE,
        _ if mostly_zero(0) => UTF_16BE,
        Err(error) if error.error_len().is_some() => WINDOWS_1252,
        _ => UTF_8,
    }
}

/// Counts cells before the CSV reader sees them, since it would buffer an endless line.
struct CellCounter {
    separator: u8,
    previous: u8,
    line: usize,
    cells: usize,
    cell_bytes: usize,
}

impl CellCounter {
    /// Copies text, with one `\n` for each line end, and one space for a run where spaces separate.
    fn pass(&mut self, text: &str, out: &mut Vec<u8>) -> Result<(), Error> {
        for byte in text.bytes() {
            let byte = if (byte, self.separator) == (b'\t', b' ') { b' ' } else { byte };
            match (std::mem::replace(&mut self.previous, byte), byte) {
                (b'\r', b'\n') => continue,
                (b' ' | b'\n' | b'\r', b' ') if self.separator == b' ' => continue,
                (_, b'\r' | b'\n') => {
                    (self.line, self.cells, self.cell_bytes) = (self.line + 1, self.cells + 1, 0);
                    out.push(b'\n');
                    continue;
                }
                _ if byte == self.separator => (self.cells, self.cell_bytes) = (self.cells + 1, 0),
                _ if byte < b' ' && !matches!(byte, b'\t' | b'\x0b' | b'\x0c') => {
                    let problem = format_args!("the file is not text: it has the control code {byte:#04x}");
                    return Err(refusal_at(self.line, problem));
                }
                _ if self.cell_bytes == MAX_CELL_BYTES => {
                    let problem = format_args!("a cell may have at most {MAX_CELL_BYTES} bytes");
                    return Err(refusal_at(self.line, problem));
                }
                _ => self.cell_bytes += 1,
            }
            out.push(byte);
        }
        if self.cells > MAX_FILE_CELLS + ENDING.len() {
            return Err(refusal(format_args!("a table file may have at most {MAX_FILE_CELLS} cells")));
        }
        Ok(())
    }
}

/// The text as a reader. Its errors wrap an [`Error`].
pub struct Cells<'a> {
    decoded: DecodedText<'a>,
    counter: CellCounter,
    ready: io::Cursor<Vec<u8>>,
    started: bool,
}

impl Cells<'_> {
    fn refill(&mut self) -> Result<(), Error> {
        if std::mem::replace(&mut self.started, true) {
            let bytes = chunk(self.decoded.input)?;
            self.decoded.decode(&bytes)?;
        }
        self.ready.set_position(0);
        self.ready.get_mut().clear();
        self.counter.pass(&self.decoded.text, self.ready.get_mut())
    }
}

impl Read for Cells<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.ready.position() == self.ready.get_ref().len() as u64
            && !(self.started && self.decoded.ended)
        {
            self.refill().map_err(io::Error::other)?;
        }
        self.ready.read(out)
    }
}
