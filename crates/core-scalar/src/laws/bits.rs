//! The stream's own words.

use crate::convert::converted;
use crate::law;
use crate::law::{Tally, reference_by_value};

law! {
    /// The words of the stream, as they are. Fills `u64`, and `f64` with the same numbers rounded.
    #[derive(Copy, Default)]
    Bits(BitsPlan) -> u64, Infallible
}

impl Bits {
    /// The law of the words.
    pub fn new() -> Self {
        Self(BitsPlan)
    }
}

/// The plan of [`Bits`].
#[derive(Clone, Copy, Debug, Default)]
pub struct BitsPlan;

impl BitsPlan {
    #[inline(always)]
    fn value(&self, _: &mut Tally, word: u64) -> u64 {
        word
    }
}

reference_by_value!(BitsPlan, u64);
converted!(BitsPlan: u64 => f64);
