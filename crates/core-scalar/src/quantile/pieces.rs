//! A function of a probability and a side, as polynomials on pieces that shrink towards 0.
//!
//! The exponent and the top bits of the probability, as a float, index a record of eight coefficients, and its other
//! bits are the argument. A record of NaNs sends a value to a sorted list of finer pieces, and what those do not cover
//! is left to the caller.

use std::collections::BinaryHeap;

use crate::aligned::Aligned;
use crate::lanes::{Double, Real, Unsigned};

/// Coefficients from the constant term up.
pub type Record = [f64; 8];

/// The pieces cover this many octaves below 1/2. Beyond them lies one draw in 16,000.
pub const OCTAVES: u32 = 14;
/// The least probability in the pieces.
pub const LEAST: f64 = 0.5 / (1 << OCTAVES) as f64;
/// An octave has at least 2 to this power pieces.
const FEWEST_BITS: u32 = 4;
/// No piece is split into ones that are less likely than 2 to minus this power.
const RAREST: u32 = 21;
/// The most pieces that are tried.
const MOST_TRIES: usize = 8192;

/// The stretch of probabilities that one polynomial is to cover, on one side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Piece {
    /// The logarithm of its width, to base 2.
    size: i32,
    /// The bits of its least probability, under one for the side.
    key: u64,
}

fn key(p: f64, upper: bool) -> u64 {
    p.to_bits() | u64::from(upper) << 63
}

impl Piece {
    /// Whether it is on the upper side.
    pub fn upper(self) -> bool {
        self.key >> 63 == 1
    }

    /// Its least probability.
    pub fn start(self) -> f64 {
        f64::from_bits(self.key).abs()
    }

    /// Its width.
    pub fn width(self) -> f64 {
        f64::from_bits(((1023 + self.size) as u64) << 52)
    }

    /// The number of bits that pick it within its octave.
    fn bits(self) -> u32 {
        ((self.key >> 52 & 0x7ff) as i32 - 1023 - self.size) as u32
    }

    /// The pieces of all octaves, on one side, by rising probability.
    pub fn all(bits: u32, upper: bool) -> impl Iterator<Item = Self> {
        let piece = move |i: u32| Self {
            size: (i >> bits) as i32 - (OCTAVES + 1 + bits) as i32,
            key: key(LEAST, upper) + (u64::from(i) << (52 - bits)),
        };
        (0..OCTAVES << bits).map(piece)
    }
}

/// What came of trying a piece.
pub enum Fit {
    /// A polynomial in the share of the piece's width.
    Good(Record),
    /// Its halves may do better.
    Split,
    /// They will not.
    Hopeless,
}

/// The polynomials of both sides.
pub struct Pieces {
    records: Aligned<f64>,
    bits: u32,
    /// The pieces that are narrower than the records', in the order of their keys.
    finer: Box<[(Piece, Record)]>,
}

/// The index of a probability's record among those of one side, where those of [`LEAST`] start at 1.
#[inline(always)]
pub fn index<V: Real>(p: V, bits: u32) -> V::Bits {
    let below = V::of(LEAST).bits().minus(V::Bits::of(1 << (V::MANTISSA - bits)));
    p.greater(V::with_bits(below)).bits().minus(below).shr(V::MANTISSA - bits)
}

/// How far a probability is into its piece, in units of its octave's start.
#[inline(always)]
pub fn argument<V: Real>(p: V, bits: u32) -> V {
    V::with_bits(p.bits() & V::Bits::of((1 << (V::MANTISSA - bits)) - 1) | V::of(1.0).bits()) - V::of(1.0)
}

/// A record's polynomial, by Horner's rule.
#[inline(always)]
pub fn polynomial<V: Real, const N: usize>(record: [V; N], t: V) -> V {
    let mut sum = record[N - 1];
    for k in 2..=N {
        sum = sum.fma(t, record[N - k]);
    }
    sum
}

/// The same polynomial about another point.
fn shifted(mut record: Record, by: f64) -> Record {
    let first = std::mem::take(&mut record[0]);
    for done in 0..7 {
        (done..7).rev().for_each(|k| record[k] += by * record[k + 1]);
    }
    record[0] += first;
    record
}

impl Pieces {
    /// Splits the pieces that do not `fit`, the likeliest first, and then makes the records narrow enough for nearly
    /// all values.
    pub fn new(fit: impl Fn(Piece) -> Fit) -> Self {
        let (mut good, mut waiting) = (Vec::new(), BinaryHeap::new());
        let mut attempt = |piece: Piece, waiting: &mut BinaryHeap<Piece>| match fit(piece) {
            Fit::Good(record) => {
                let scaled: Record =
                    std::array::from_fn(|k| libm::scalbn(record[k], (k as u32 * piece.bits()) as i32));
                good.extend(scaled.iter().all(|c| c.is_finite()).then_some((piece, scaled)));
            }
            Fit::Split if -piece.size < RAREST as i32 => {
                let half = |key| Piece { size: piece.size - 1, key };
                waiting.extend([half(piece.key), half(piece.key + (1 << (51 - piece.bits())))]);
            }
            _ => {}
        };
        Piece::all(FEWEST_BITS, false)
            .chain(Piece::all(FEWEST_BITS, true))
            .for_each(|piece| attempt(piece, &mut waiting));
        for _ in 0..MOST_TRIES {
            let Some(piece) = waiting.pop() else { break };
            attempt(piece, &mut waiting);
        }
        let missed = |bits| {
            good.iter().filter(|(piece, _)| piece.bits() > bits).map(|(piece, _)| piece.width()).sum::<f64>()
        };
        let is_enough = |&bits: &u32| missed(bits) <= if bits < 6 { 0.015 } else { 0.15 };
        let bits = (FEWEST_BITS..8).find(is_enough).unwrap_or(8);

        let mut records = Aligned::new(16 * (2 + (OCTAVES << bits) as usize));
        records.fill(f64::NAN);
        let (wide, mut finer): (Vec<_>, Vec<_>) =
            good.into_iter().partition(|(piece, _)| piece.bits() <= bits);
        for (piece, record) in wide {
            let first = index(piece.start(), bits) as usize;
            for i in 0..1 << (bits - piece.bits()) {
                let own = shifted(record, i as f64 / f64::from(1 << bits));
                records.as_chunks_mut().0[2 * (first + i) + usize::from(piece.upper())] = own;
            }
        }
        finer.sort_unstable_by_key(|(piece, _)| piece.key);
        Self { records, bits, finer: finer.into() }
    }

    /// The records, with the two sides in turn, and the number of bits that pick one within an octave.
    #[inline(always)]
    pub fn records(&self) -> (&[Record], u32) {
        (self.records.as_chunks().0, self.bits)
    }

    /// The place in [`Self::records`] of a probability up to 1/2. The top bit of `side` is set for the upper side.
    #[inline(always)]
    pub fn place<V: Double>(p: V, side: V::Bits, bits: u32) -> V::Bits {
        index(p, bits).shl(1) | side.shr(63)
    }

    /// The value of the polynomial that covers a probability, or NaN.
    #[inline(always)]
    pub fn at(&self, p: f64, upper: bool) -> f64 {
        let place = Self::place(p, u64::from(upper) << 63, self.bits);
        let y = polynomial(self.records().0[place as usize], argument(p, self.bits));
        if y.is_nan() { self.fine(p, upper) } else { y }
    }

    /// The value by the finer pieces, or NaN.
    #[inline(always)]
    fn fine(&self, p: f64, upper: bool) -> f64 {
        let key = key(p, upper);
        let after = self.finer.partition_point(|(piece, _)| piece.key <= key);
        match self.finer[..after].last() {
            Some(&(piece, record)) if (key - piece.key) >> (52 - piece.bits()) == 0 => {
                polynomial(record, argument(p, piece.bits()))
            }
            _ => f64::NAN,
        }
    }
}
