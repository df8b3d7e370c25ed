//! A function of a probability and a side, as polynomials on pieces that shrink towards 0.
//!
//! The exponent and the top bits of the probability, as a float, index a record of eight coefficients, and its other
//! bits are the argument. A record of NaNs sends a value to a sorted list of finer pieces, and what those do not cover
//! is left to the caller.

use std::collections::BinaryHeap;

use crate::base::aligned::Aligned;
use crate::base::interrupt;
use crate::numeric::lanes::{Lanes, Real, Unsigned};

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

/// The ulps on each side of a probability that [`Pieces::leave_out_near`] covers: about 1e-11 of it.
const NEAR: u64 = 1 << 16;

/// The stretch of probabilities that one polynomial is to cover, on one side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Piece {
    /// The logarithm of its width, to base 2.
    size: i32,
    /// The bits of its least probability, with a higher bit for the side.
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
    /// Such a polynomial, but one that may round past an end of the support. Only the scalar path, which clamps, uses
    /// it.
    Grazing(Record),
    /// No polynomial fits the piece, but one may fit each of its halves.
    Split,
    /// No polynomial fits the piece, and splitting it will not help.
    Hopeless,
}

/// The polynomials of both sides.
pub struct Pieces {
    records: Aligned<f64>,
    bits: u32,
    /// The pieces that are narrower than the records', in the order of their keys.
    finer: Vec<(Piece, Record)>,
    /// The keys of the probabilities next to which no polynomial is used, in order.
    left_out: Vec<u64>,
}

/// The number of records for a number of bits. An index has four bits of the exponent, those bits, and the side.
pub const fn count(bits: u32) -> usize {
    32 << bits
}

/// Where a probability's record of `N` coefficients starts, in bytes, modulo the size of all. The top bit of `side`
/// is set for the upper side. The two octaves that are left over have NaNs, for 1/2 and for all below [`LEAST`].
#[inline(always)]
pub fn offset<V: Real, const N: usize>(p: V, side: V::Bits, bits: u32) -> V::Bits {
    let size = (N * size_of::<V::Elem>()) as u64;
    let index = p.greater(V::of(LEAST / 2.0)).bits().shr(V::MANTISSA - 1 - size.ilog2() - bits % 16);
    index & V::Bits::of(!(2 * size - 1)) | V::Bits::select(side.top_bit(), V::Bits::of(size), V::Bits::of(0))
}

/// The index of the record at an [`offset`], for one probability.
#[inline(always)]
pub fn index<T: Real<Bits: Into<u64>>, const N: usize>(p: T, upper: bool, bits: u32) -> usize {
    let offset: u64 = offset::<T, N>(p, T::Bits::of(if upper { u64::MAX } else { 0 }), bits).into();
    offset as usize / (N * size_of::<T>()) % count(bits)
}

/// How far a probability is into its piece, in units of its octave's start.
#[inline(always)]
pub fn argument<V: Real>(p: V, bits: u32) -> V {
    V::with_bits(p.bits() & V::Bits::of((1 << (V::MANTISSA - bits)) - 1) | V::of(1.0).bits()) - V::of(1.0)
}

/// The fourth power of an argument.
#[inline(always)]
pub fn fourth<V: Real>(t: V) -> V {
    (t * t) * (t * t)
}

/// A record as a cubic, whose coefficients depend on the argument's `fourth` power. A record is two such halves, so
/// kernels can take this step before they transpose, and then have half as much to move.
#[inline(always)]
pub fn folded<V: Real>([a, b, c, d, e, f, g, h]: [V; 8], fourth: V) -> [V; 4] {
    [e.fma(fourth, a), f.fma(fourth, b), g.fma(fourth, c), h.fma(fourth, d)]
}

/// A cubic, by Horner's rule.
#[inline(always)]
pub fn cubic<V: Real>([a, b, c, d]: [V; 4], t: V) -> V {
    d.fma(t, c).fma(t, b).fma(t, a)
}

#[inline(always)]
fn polynomial(record: Record, t: f64) -> f64 {
    cubic(folded(record, fourth(t)), t)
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
    pub fn new(mut fit: impl FnMut(Piece) -> Fit) -> Self {
        let mut fit = |piece| {
            interrupt::poll();
            fit(piece)
        };
        let mut good = Vec::new();
        let mut finer = Vec::new();
        let mut waiting = BinaryHeap::new();
        let mut attempt = |piece: Piece, waiting: &mut BinaryHeap<Piece>| match fit(piece) {
            fit @ (Fit::Good(record) | Fit::Grazing(record)) => {
                let scaled: Record =
                    std::array::from_fn(|k| libm::scalbn(record[k], (k as u32 * piece.bits()) as i32));
                let list = if matches!(fit, Fit::Good(_)) { &mut good } else { &mut finer };
                list.extend(scaled.iter().all(|c| c.is_finite()).then_some((piece, scaled)));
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
        let is_enough =
            |&bits: &u32| missed(bits) <= [0.003, 0.005, 0.02, 0.15][(bits - FEWEST_BITS) as usize];
        let bits = (FEWEST_BITS..8).find(is_enough).unwrap_or(8);

        let mut records = Aligned::new(8 * count(bits));
        records.fill(f64::NAN);
        finer.extend(good.extract_if(.., |(piece, _)| piece.bits() > bits));

        for (piece, record) in good {
            let first = index::<f64, 8>(piece.start(), piece.upper(), bits);
            for i in 0..1 << (bits - piece.bits()) {
                let own = shifted(record, i as f64 / f64::from(1 << bits));
                records.as_chunks_mut().0[first + 2 * i] = own;
            }
        }
        finer.sort_unstable_by_key(|(piece, _)| piece.key);
        finer.shrink_to_fit();
        Self { records, bits, finer, left_out: Vec::new() }
    }

    /// Leaves the probabilities next to the end of a piece to the caller. Every other one keeps its value.
    pub fn leave_out_near(&mut self, end: f64, upper: bool) {
        let end_key = key(end, upper);
        self.left_out.insert(self.left_out.partition_point(|&other| other < end_key), end_key);
        // Kernels use a record as it is, so those on both sides move to the finer pieces.
        for p in [end.next_down(), end].into_iter().filter(|p| (LEAST..0.5).contains(p)) {
            let slot = &mut self.records.as_chunks_mut().0[index::<f64, 8>(p, upper, self.bits)];
            let record = std::mem::replace(slot, [f64::NAN; 8]);
            if !record[0].is_nan() {
                let size = libm::ilogb(p) - self.bits as i32;
                let piece = Piece { size, key: key(p, upper) >> (52 - self.bits) << (52 - self.bits) };
                let place = self.finer.partition_point(|(other, _)| other.key < piece.key);
                self.finer.insert(place, (piece, record));
            }
        }
    }

    /// The records, with the two sides in turn, and the number of bits that pick one within an octave.
    #[inline(always)]
    pub fn records(&self) -> (&[Record], u32) {
        (self.records.as_chunks().0, self.bits)
    }

    /// The value of the polynomial that covers a probability, or NaN.
    #[inline(always)]
    pub fn at(&self, p: f64, upper: bool) -> f64 {
        let y = polynomial(self.records().0[index::<f64, 8>(p, upper, self.bits)], argument(p, self.bits));
        if y.is_nan() { self.fine(p, upper) } else { y }
    }

    /// The value by the finer pieces, or NaN.
    #[inline(always)]
    fn fine(&self, p: f64, upper: bool) -> f64 {
        let key = key(p, upper);
        let nearest = self.left_out.partition_point(|&end| end + NEAR < key);
        if self.left_out.get(nearest).is_some_and(|&end| end <= key + NEAR) {
            return f64::NAN;
        }
        let after = self.finer.partition_point(|(piece, _)| piece.key <= key);
        match self.finer[..after].last() {
            Some(&(piece, record)) if (key - piece.key) >> (52 - piece.bits()) == 0 => {
                polynomial(record, argument(p, piece.bits()))
            }
            _ => f64::NAN,
        }
    }
}
