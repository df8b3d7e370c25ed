//! The stream's own words.

use super::prelude::*;

law! {
    /// The words of the stream, as they are: each of the 2^64 is equally likely. Fills `u64`, and `f64` with the
    /// same numbers rounded.
    ///
    /// The generator is from Blackman and Vigna, "Scrambled linear pseudorandom number generators" (2021).
    ///
    /// ```
    /// use lanefill::prelude::*;
    ///
    /// let word: u64 = Generator::new(1).draw(&Bits::new());
    /// # Ok::<(), lanefill::Error>(())
    /// ```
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

impl Reference<u64> for BitsPlan {
    #[inline(always)]
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [u64]) -> Result<(), Error> {
        each(call, words, out, |_, word| word)
    }
}

impl Wholes for BitsPlan {
    type Own = u64;
}

impl Named for Bits {
    const ENTRY: &Entry = &Entry {
        example: "bits",
        summary: "the stream's 64-bit words",
        algorithm: "xoshiro256++",
        quantile: false,
        ..Entry::BLANK
    };

    fn read(_: &dyn Arguments) -> Result<Self, Error> {
        Ok(Self::new())
    }
}

impl Describe for BitsPlan {}
