//! Saving and restoring a generator.

use lanefill_core_scalar::law::MethodId;
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::generator::Cursor;

use crate::registry::catalogue::ENTRIES;
use crate::{Error, Generator};

/// The last method that a state can have stopped inside.
const LAST_ID: MethodId = {
    let (mut taken, mut rest) =
        (1u128 << MethodId::BOX_MULLER.0 | 1 << MethodId::POLAR.0, ENTRIES.as_slice());
    while let [entry, later @ ..] = rest {
        let mut ids = entry.ids;
        while let [id, more @ ..] = ids {
            assert!(taken >> *id & 1 == 0, "two methods have the same id");
            (taken, ids) = (taken | 1 << *id, more);
        }
        rest = later;
    }
    assert!((taken + 2).is_power_of_two(), "the methods' ids must run from 1 with no gap");
    MethodId(taken.ilog2() as u8)
};

impl Generator {
    /// The state as a few versioned, checksummed bytes. Every later release can restore them, on any
    /// machine. The backend is not part of the state.
    pub fn save(&self) -> Vec<u8> {
        self.0.save()
    }

    /// The generator that [`save`](Self::save) recorded. It continues exactly, [`spawn`](Self::spawn) included.
    ///
    /// # Errors
    /// If the bytes are cut short, damaged, or of a newer format than this release reads.
    pub fn restore(bytes: &[u8]) -> Result<Self, Error> {
        Cursor::restore(bytes, LAST_ID, Cpu::chosen()).map(Self)
    }
}

/// The bytes of [`Generator::save`], as a sequence.
#[cfg(feature = "serde")]
impl serde::Serialize for Generator {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.save().serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Generator {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::restore(&Vec::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
