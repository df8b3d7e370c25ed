//! The table of a numerical inversion, as bytes. `docs/your-own-laws.md` gives the format.

use super::function::Support;
use super::inversion::NumericalInversionPlan;
use crate::law::entry::{Entry, Shape, parameter};
use crate::{Error, ErrorKind};

/// The entry that gives a law from a density a text.
pub const ENTRY: &Entry = &Entry {
    example: "saved-inversion(4c4e4651...)",
    summary: "a numerical inversion, from its saved table",
    parameters: &[parameter("table", Shape::Bytes)],
    listed: false,
    ..Entry::BLANK
};

const MAGIC: &[u8; 4] = b"LNFQ";
const VERSION: u8 = 1;

fn refusal(reason: &str) -> Error {
    Error::new(ErrorKind::State, format!("the saved inversion {reason}"))
}

impl NumericalInversionPlan {
    /// The table as bytes.
    pub fn save(&self) -> Vec<u8> {
        let head = [self.records.len() as f64, self.u_error, self.domain.low, self.domain.high];
        let numbers = head.iter().chain(self.records.as_flattened());
        MAGIC.iter().copied().chain([VERSION]).chain(numbers.flat_map(|x| x.to_le_bytes())).collect()
    }

    /// The inverse of [`Self::save`].
    pub fn restore(bytes: &[u8]) -> Result<Self, Error> {
        let body = match bytes.strip_prefix(MAGIC) {
            Some([VERSION, body @ ..]) => body,
            Some([version, ..]) => return Err(refusal(&format!("has the unknown format version {version}"))),
            _ => return Err(refusal("does not start with LNFQ and a version")),
        };
        let (words, spare_bytes) = body.as_chunks::<8>();
        let numbers: Vec<f64> = words.iter().copied().map(f64::from_le_bytes).collect();
        let Some((&[count, u_error, low, high], rest)) = numbers.split_first_chunk() else {
            return Err(refusal("is cut short"));
        };
        let (records, spare_numbers) = rest.as_chunks::<8>();
        if !spare_bytes.is_empty() || !spare_numbers.is_empty() || records.len() as f64 != count {
            return Err(refusal("does not have the length that it states"));
        }
        let is_sound = numbers.iter().all(|x| x.is_finite())
            && low <= high
            && (1..=1 << 16).contains(&records.len())
            && records[0][0] == 0.0
            && records.is_sorted_by(|a, b| a[0] < b[0]);
        if !is_sound {
            return Err(refusal("is damaged"));
        }
        Ok(Self::of_records(records.to_vec(), Support { low, high }, u_error))
    }
}
