//! The saved state. `docs/stream.md` gives the format.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::base::envelope::Envelope;
use lanefill_core_scalar::law::MethodId;
use lanefill_core_scalar::stream::LANES;

use super::words::WordStream;
use super::{Cursor, OpenGroup};
use crate::backend::Cpu;

const STATE: Envelope<51> = Envelope { name: "state", magic: *b"LNFL", version: 1 };
/// The same with one more field. It is written only if that field is not 0.
const LONG_STATE: Envelope<59> = Envelope { name: "state", magic: *b"LNFL", version: 2 };

impl Cursor {
    /// The state as bytes. Equal bytes mean equal values from here on.
    pub fn save(&self) -> Vec<u8> {
        let (row, lane) = self.words.place(MethodId(self.open.id).group_words());
        let (seed, stream) = self.identity();
        let numbers = [seed, stream, self.spawned].map(u64::to_le_bytes);
        let fields: [&[u8]; 4] = [
            &[self.open.id, lane as u8],
            &row.to_le_bytes(),
            numbers.as_flattened(),
            &self.sequence_children.to_le_bytes(),
        ];
        if self.sequence_children == 0 {
            STATE.seal(&fields[..3]).into()
        } else {
            LONG_STATE.seal(&fields).into()
        }
    }

    /// The place that [`Self::save`] recorded. This release has no method after `last`.
    pub fn restore(bytes: &[u8], last: MethodId, cpu: Cpu) -> Result<Self, Error> {
        let is_long = bytes.get(4).is_some_and(|&version| version > STATE.version);
        let field: &dyn Fn(usize, usize) -> u128 =
            if is_long { &LONG_STATE.open(bytes)? } else { &STATE.open(bytes)? };
        let (id, lane) = (bytes[5], usize::from(bytes[6]));
        if lane >= LANES {
            return Err(STATE.refusal("a field is out of range"));
        }
        if id > last.0 {
            return Err(STATE
                .refusal(format!("it stopped inside method number {id}, which only a newer release has")));
        }
        let words = WordStream::new(field(23, 8) as u64, field(31, 8) as u64, field(7, 16), cpu);
        let spawned = field(39, 8) as u64;
        let sequence_children = if is_long { field(47, 8) as u64 } else { 0 };
        let mut cursor = Self { words, open: OpenGroup::default(), spawned, sequence_children };
        cursor.jump(lane as u128);
        if id != 0 {
            cursor.open_group(id, MethodId(id).group_words());
        }
        Ok(cursor)
    }
}
