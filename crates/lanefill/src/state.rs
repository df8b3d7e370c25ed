//! Saving and restoring a generator.

use lanefill_core_scalar::law::MethodId;
use lanefill_core_simd::backend::Cpu;
use lanefill_core_simd::generator::Cursor;

use crate::laws::CATALOGUE;
use crate::{Error, Generator};

/// The last method that a state can have stopped inside.
const LAST_ID: MethodId = {
    let (mut last, mut rest) = (0, CATALOGUE);
    while let [law, later @ ..] = rest {
        let mut ids = law.entry.ids;
        while let [id, more @ ..] = ids {
            (last, ids) = (if *id > last { *id } else { last }, more);
        }
        rest = later;
    }
    MethodId(last)
};

impl Generator {
    /// The state as a few versioned, checksummed bytes. Every later release can restore them, on any
    /// machine. The backend is not part of the state.
    pub fn save(&self) -> Vec<u8> {
        self.0.save().to_vec()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_method_has_an_id_of_its_own() {
        let mut ids = vec![MethodId::BOX_MULLER.0, MethodId::POLAR.0];
        ids.extend(CATALOGUE.iter().flat_map(|law| law.entry.ids));
        ids.sort_unstable();
        assert_eq!(ids, (1..=LAST_ID.0).collect::<Vec<_>>());
    }
}
