//! The saved state. `docs/stream.md` gives the format.

use lanefill_core_scalar::law::MethodId;
use lanefill_core_scalar::stream::LANES;
use lanefill_core_scalar::{Error, ErrorKind};

use super::words::WordStream;
use super::{Cursor, OpenGroup};
use crate::backend::Cpu;

const MAGIC: &[u8; 4] = b"LNFL";
/// The format version that this release writes.
pub const STATE_VERSION: u8 = 1;
/// The number of bytes in a state of that version.
pub const STATE_LEN: usize = 51;

/// CRC-32, as in zlib and PNG.
fn checksum(bytes: &[u8]) -> u32 {
    let bit = |crc: u32, _| crc >> 1 ^ (0xedb8_8320 & (crc & 1).wrapping_neg());
    !bytes.iter().fold(u32::MAX, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), bit))
}

fn refusal(problem: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::State, format!("cannot restore the saved state: {problem}"))
}

impl Cursor {
    /// The state as bytes. Equal bytes mean equal values from here on.
    pub fn save(&self) -> [u8; STATE_LEN] {
        let (row, lane) = self.words.place(MethodId(self.open.id).group_words());
        let (seed, stream) = self.identity();
        let mut bytes = [0; STATE_LEN];
        bytes[..4].copy_from_slice(MAGIC);
        bytes[4..7].copy_from_slice(&[STATE_VERSION, self.open.id, lane as u8]);
        bytes[7..23].copy_from_slice(&row.to_le_bytes());
        for (field, value) in bytes[23..47].chunks_mut(8).zip([seed, stream, self.spawned]) {
            field.copy_from_slice(&value.to_le_bytes());
        }
        let sum = checksum(&bytes[..47]);
        bytes[47..].copy_from_slice(&sum.to_le_bytes());
        bytes
    }

    /// The place that [`Self::save`] recorded. This release has no method after `last`.
    pub fn restore(bytes: &[u8], last: MethodId, cpu: Cpu) -> Result<Self, Error> {
        if bytes.iter().zip(MAGIC).any(|(got, want)| got != want) {
            return Err(refusal("it does not start as a lanefill state does"));
        }
        if let Some(version) = bytes.get(4).filter(|&&version| version > STATE_VERSION) {
            return Err(refusal(format!(
                "its format version is {version}, newer than the {STATE_VERSION} that this release reads"
            )));
        }
        if bytes.len() != STATE_LEN {
            return Err(refusal(format!("it has {} bytes, not {STATE_LEN}", bytes.len())));
        }
        let field = |start: usize, len: usize| {
            bytes[start..][..len].iter().rev().fold(0, |sum, &byte| sum << 8 | u128::from(byte))
        };
        if field(47, 4) != checksum(&bytes[..47]).into() {
            return Err(refusal("its checksum is wrong, so it is damaged"));
        }
        let (version, id, lane) = (bytes[4], bytes[5], usize::from(bytes[6]));

        if version != STATE_VERSION || lane >= LANES {
            return Err(refusal("a field is out of range"));
        }
        if id > last.0 {
            return Err(refusal(format!(
                "it stopped inside method number {id}, which only a newer release has"
            )));
        }
        let words = WordStream::new(field(23, 8) as u64, field(31, 8) as u64, field(7, 16), cpu);
        let mut cursor = Self { words, open: OpenGroup::default(), spawned: field(39, 8) as u64 };
        cursor.jump(lane as u128);
        if id != 0 {
            cursor.open_group(id, MethodId(id).group_words());
        }
        Ok(cursor)
    }
}
