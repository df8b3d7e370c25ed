//! The saved state. `docs/stream.md` gives the format.

use lanefill_core_scalar::Error;
use lanefill_core_scalar::envelope::Envelope;
use lanefill_core_scalar::law::MethodId;
use lanefill_core_scalar::stream::LANES;

use super::words::WordStream;
use super::{Cursor, OpenGroup};
use crate::backend::Cpu;

const STATE: Envelope<51> = Envelope { name: "state", magic: *b"LNFL", version: 1 };

impl Cursor {
    /// The state as bytes. Equal bytes mean equal values from here on.
    pub fn save(&self) -> [u8; 51] {
        let (row, lane) = self.words.place(MethodId(self.open.id).group_words());
        let (seed, stream) = self.identity();
        let numbers = [seed, stream, self.spawned].map(u64::to_le_bytes);
        STATE.seal(&[&[self.open.id, lane as u8], &row.to_le_bytes(), numbers.as_flattened()])
    }

    /// The place that [`Self::save`] recorded. This release has no method after `last`.
    pub fn restore(bytes: &[u8], last: MethodId, cpu: Cpu) -> Result<Self, Error> {
        let field = STATE.open(bytes)?;
        let (id, lane) = (bytes[5], usize::from(bytes[6]));
        if lane >= LANES {
            return Err(STATE.refusal("a field is out of range"));
        }
        if id > last.0 {
            return Err(STATE
                .refusal(format!("it stopped inside method number {id}, which only a newer release has")));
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
