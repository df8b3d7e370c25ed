//! What saved data of a fixed length shares: four letters and a version in front, and a checksum behind.

use std::fmt::Display;

use crate::{Error, ErrorKind};

/// A format of `LEN` bytes in all.
pub struct Envelope<const LEN: usize> {
    /// What it holds, for messages.
    pub name: &'static str,
    /// The first bytes.
    pub magic: [u8; 4],
    /// The version that this release writes.
    pub version: u8,
}

/// CRC-32, as in zlib and PNG.
fn checksum(bytes: &[u8]) -> u32 {
    let bit = |crc: u32, _| crc >> 1 ^ (0xedb8_8320 & (crc & 1).wrapping_neg());
    !bytes.iter().fold(u32::MAX, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), bit))
}

impl<const LEN: usize> Envelope<LEN> {
    /// The bytes for some fields, which must fill the room.
    pub fn seal(&self, fields: &[&[u8]]) -> [u8; LEN] {
        let (mut bytes, head) = ([0; LEN], self.magic.iter().chain([&self.version]));
        bytes
            .iter_mut()
            .zip(head.chain(fields.iter().copied().flatten()))
            .for_each(|(slot, &byte)| *slot = byte);
        let sum = checksum(&bytes[..LEN - 4]);
        bytes[LEN - 4..].copy_from_slice(&sum.to_le_bytes());
        bytes
    }

    /// Checks the bytes, and gives a reader of the little-endian field at a start and of a length.
    pub fn open<'a>(&self, bytes: &'a [u8]) -> Result<impl Fn(usize, usize) -> u128 + use<'a, LEN>, Error> {
        let Self { name, magic, version: own } = *self;
        if bytes.iter().zip(magic).any(|(&got, want)| got != want) {
            return Err(self.refusal(format_args!("it does not start as a lanefill {name} does")));
        }
        if let Some(version) = bytes.get(4).filter(|&&version| version > own) {
            return Err(self.refusal(format_args!(
                "its format version is {version}, newer than the {own} that this release reads"
            )));
        }
        if bytes.len() != LEN {
            return Err(self.refusal(format_args!("it has {} bytes, not {LEN}", bytes.len())));
        }
        let field = move |start: usize, len: usize| {
            bytes[start..][..len].iter().rev().fold(0, |sum, &byte| sum << 8 | u128::from(byte))
        };
        if field(LEN - 4, 4) != checksum(&bytes[..LEN - 4]).into() {
            return Err(self.refusal("its checksum is wrong, so it is damaged"));
        }
        if bytes[4] != own { Err(self.refusal("a field is out of range")) } else { Ok(field) }
    }

    /// The error for bytes that cannot be restored.
    pub fn refusal(&self, problem: impl Display) -> Error {
        Error::new(ErrorKind::State, format!("cannot restore the saved {}: {problem}", self.name))
    }
}
