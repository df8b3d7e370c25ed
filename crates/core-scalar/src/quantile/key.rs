//! The three kinds of input to a quantile table: a random word, a signed tail probability, and a probability.

use super::breaks::{past_step, settled};
use super::cdf::{Cdf, Facts};
use super::pieces::LEAST;
use crate::numeric::lanes::{Double, Lanes, Unsigned};
use crate::stream::{folded_unit, open_unit};

/// The quantile of a tail probability, without the polynomials.
fn exact_quantile(cdf: &dyn Cdf, p: f64, upper: bool) -> f64 {
    let x = cdf.inverse(p, upper, None);
    if cdf.facts().is_whole { x } else { settled(cdf, p, upper, x) }
}

/// A way to read 64 bits as a tail probability and a side, lower or upper.
pub trait Key: Copy {
    /// The probability, up to 1/2, and a word whose top bit is set for the upper side.
    fn read<V: Double>(self, bits: V::Bits) -> (V, V::Bits);

    /// The same input as a lower-tail probability, from 0 to 1.
    #[inline(always)]
    fn uniform<V: Double>(self, bits: V::Bits) -> V {
        let (p, side) = self.read::<V>(bits);
        V::select(side.top_bit(), V::of(1.0) - p, p)
    }

    /// The quantile from the exact CDF, for an input that no polynomial piece covers.
    #[inline(always)]
    fn exact(self, cdf: &dyn Cdf, bits: u64) -> f64 {
        let (p, side) = self.read::<f64>(bits);
        exact_quantile(cdf, p, side.top_bit())
    }

    /// The least and the greatest value.
    #[inline(always)]
    fn range(self, facts: &Facts) -> [f64; 2] {
        [facts.support[0], facts.top]
    }
}

/// Reads a random word. Its probability is the middle of one of 2^53 equal cells, or of 2^64 in the far tails that
/// the pieces do not cover.
#[derive(Clone, Copy)]
pub struct OfWord {
    /// Whether the word comes from an unscrambled point set. Such words lie just above round fractions, where CDFs
    /// often have steps.
    pub is_on_grid: bool,
}

impl OfWord {
    /// A word whose low bits are random.
    pub const RANDOM: Self = Self { is_on_grid: false };
}

impl Key for OfWord {
    #[inline(always)]
    fn read<V: Double>(self, word: V::Bits) -> (V, V::Bits) {
        let folded = word ^ V::Bits::select(word.top_bit(), V::Bits::of(u64::MAX), V::Bits::of(0));
        (V::with_bits(folded.shr(11) | V::of(0.5).bits()) - 0.5f64.next_down(), word)
    }

    fn exact(self, cdf: &dyn Cdf, word: u64) -> f64 {
        let coarse = self.read::<f64>(word).0;
        let p = if coarse < LEAST { folded_unit(word) } else { coarse };
        let x = exact_quantile(cdf, p, word.top_bit());
        if self.is_on_grid { past_step(cdf, p, word.top_bit(), x) } else { x }
    }

    #[inline(always)]
    fn uniform<V: Double>(self, word: V::Bits) -> V {
        open_unit(word)
    }
}

/// A tail probability up to 1/2, with a minus sign for the upper side.
#[derive(Clone, Copy)]
pub struct Signed;

impl Key for Signed {
    #[inline(always)]
    fn read<V: Double>(self, bits: V::Bits) -> (V, V::Bits) {
        (V::with_bits(bits).magnitude(), bits)
    }
}

/// A probability in [0, 1] from below, or from above.
#[derive(Clone, Copy)]
pub struct Probability {
    /// Whether it is the probability of the upper tail.
    pub upper: bool,
}

impl Key for Probability {
    #[inline(always)]
    fn read<V: Double>(self, bits: V::Bits) -> (V, V::Bits) {
        let p = V::with_bits(bits);
        (p.lesser(V::of(1.0) - p), (V::of(0.5) - p).bits() ^ V::Bits::of(u64::from(self.upper) << 63))
    }

    #[inline(always)]
    fn uniform<V: Double>(self, bits: V::Bits) -> V {
        if self.upper { V::of(1.0) - V::with_bits(bits) } else { V::with_bits(bits) }
    }

    fn exact(self, cdf: &dyn Cdf, bits: u64) -> f64 {
        let (p, side) = self.read::<f64>(bits);
        let upper = side.top_bit();
        if p == 0.0 {
            return cdf.facts().support[usize::from(upper)];
        }
        // A probability near 1 has been rounded, and must still reach the atom that it came from.
        let rounding = if upper == self.upper { 0.0 } else { f64::EPSILON / 4.0 };
        let lenient = if upper { p + rounding } else { p - rounding };
        match cdf.facts().is_whole {
            true => cdf.inverse(lenient, upper, None),
            false => settled(cdf, lenient, upper, cdf.inverse(p, upper, None)),
        }
    }

    #[inline(always)]
    fn range(self, facts: &Facts) -> [f64; 2] {
        facts.support
    }
}
