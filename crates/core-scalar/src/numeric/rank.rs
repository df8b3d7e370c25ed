//! Bisection over the doubles in their order, which ends on an exact answer within 64 steps.

use super::lanes::{Double, Lanes, Unsigned};

/// A double's place in the order of all doubles.
pub fn rank(x: f64) -> u64 {
    if x.is_sign_negative() { !x.to_bits() } else { x.to_bits() | 1 << 63 }
}

/// The double at a rank, with no negative zero.
#[inline(always)]
pub fn at_rank<V: Double>(rank: V::Bits) -> V {
    V::with_bits(rank ^ V::Bits::select(rank.top_bit(), V::Bits::of(1 << 63), V::Bits::of(u64::MAX))) + 0.0
}

/// The ranks between which an answer lies: above `low`, and at most `high`.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Bracket<W> {
    pub low: W,
    pub high: W,
}

impl<W: Unsigned> Bracket<W> {
    /// The rank to try next. Once the bracket has closed it is `high`, and further steps change nothing.
    #[inline(always)]
    pub fn middle(self) -> W {
        self.high.minus(self.high.minus(self.low).shr(1))
    }

    /// Where more than one rank is left.
    #[inline(always)]
    pub fn is_open(self) -> W::Mask {
        W::of(1).below(self.high.minus(self.low))
    }

    /// The half that holds the answer, given where the CDF at the middle reaches the uniform.
    #[inline(always)]
    pub fn halved(self, reaches: W::Mask) -> Self {
        let middle = self.middle();
        Self { low: W::select(reaches, self.low, middle), high: W::select(reaches, middle, self.high) }
    }
}
