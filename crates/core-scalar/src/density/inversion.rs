//! Inversion by a piecewise polynomial, built from a density alone: sampling it.
//! [`super::build`] builds it.

use std::fmt;
use std::sync::Arc;

pub use super::build::DEFAULT_U_ERROR;
use super::build::{Piece, from_logarithm, invert, locate};
use super::function::{SliceFunction, Support};
use crate::Error;
use crate::base::limits::Limits;
use crate::law::convert::Reals;
use crate::law::{Call, MethodId, Reference, each};
use crate::numeric::lanes::Double;
use crate::numeric::sum::Sum;
use crate::stream::open_unit;

/// The guide table has a cell for each value of this many top bits of a word.
const GUIDE_BITS: u32 = 13;

/// A piecewise polynomial quantile function.
#[derive(Clone)]
pub struct NumericalInversionPlan {
    /// For each piece: the u at which it starts, 1 over its width in u, and its six coefficients.
    pub records: Arc<[[f64; 8]]>,
    /// The piece in which each cell starts.
    guide: Arc<[u16; 1 << GUIDE_BITS]>,
    /// From the first piece's start to the last one's end.
    pub domain: Support,
    /// The bound on |F(x) - u|.
    pub u_error: f64,
}

impl NumericalInversionPlan {
    /// The plan for a density, or for its logarithm. `hints` are points at or near its peaks.
    pub fn new(
        function: &SliceFunction,
        is_logarithm: bool,
        support: Support,
        u_error: f64,
        hints: &[f64],
    ) -> Result<Self, Error> {
        Limits(1e-14, 1e-4).check("u_error", u_error)?;
        Limits(support.low.max(f64::MIN), support.high.min(f64::MAX)).check_all("peaks", hints)?;
        let (density, hints) = match is_logarithm {
            true => from_logarithm(function, support, hints)?,
            false => (function.clone(), hints.to_vec()),
        };
        let (pieces, u_error) = invert(&density, support, u_error, &hints)?;
        let total = Sum::of(pieces.iter().map(|piece| piece.mass));
        let mut records = Vec::new();
        let mut sum = Sum::default();
        let mut start = 0.0;
        let mut domain = Support { low: f64::INFINITY, high: f64::NEG_INFINITY };
        for &Piece { mass, coefficients: [c0, c1, c2, c3, c4, c5], end } in &pieces {
            sum.add(mass);
            let next = sum.value() / total;
            // No uniform falls in a piece that has no width.
            if next - start >= f64::MIN_POSITIVE {
                records.push([start, 1.0 / (next - start), c0, c1, c2, c3, c4, c5]);
                (start, domain) = (next, Support { low: domain.low.min(c0), high: end });
            }
        }
        if records.len() > 1 << 16 {
            return Err(Error::function(
                domain.high,
                "the density needs too many pieces: pass a larger u-error",
            ));
        }
        Ok(Self::of_records(records, domain, u_error))
    }

    /// The plan for at most 2^16 pieces, whose starts rise from 0.
    pub(super) fn of_records(records: Vec<[f64; 8]>, domain: Support, u_error: f64) -> Self {
        let mut piece = 0;
        let guide = Arc::new(std::array::from_fn(|cell| {
            piece = piece_from(&records, piece, cell as f64 / f64::from(1 << GUIDE_BITS));
            piece as u16
        }));
        Self { records: records.into(), guide, domain, u_error }
    }

    /// The piece that a word is most likely in. It may be in a later one.
    #[inline(always)]
    pub fn guess(&self, word: u64) -> usize {
        self.guide[(word >> (64 - GUIDE_BITS)) as usize].into()
    }

    /// A piece's value at `u`, and a mask of the lanes in which `u` may be past the piece's end.
    #[inline(always)]
    pub fn evaluate<V: Double>(domain: Support, record: [V; 8], u: V) -> (V, V::Mask) {
        let [start, per_width, c0, c1, c2, c3, c4, c5] = record;
        let t = (u - start) * per_width;
        let x = c5.fma(t, c4).fma(t, c3).fma(t, c2).fma(t, c1).fma(t, c0);
        (x.greater(V::of(domain.low)).lesser(V::of(domain.high)), V::of(1.0 - 1e-9).less(t))
    }

    /// The value for a word.
    #[inline(always)]
    pub fn value(&self, word: u64) -> f64 {
        let u = open_unit(word);
        Self::evaluate(self.domain, self.records[piece_from(&self.records, self.guess(word), u)], u).0
    }

    /// The value at a probability in [0, 1].
    pub fn quantile(&self, u: f64) -> f64 {
        let piece = self.records.partition_point(|record| record[0] <= u).saturating_sub(1);
        Self::evaluate(self.domain, self.records[piece], u).0
    }

    /// The probability of a value at or below `x`, which must not be NaN.
    pub fn cdf(&self, x: f64) -> f64 {
        let Some(i) = self.records.partition_point(|record| record[2] <= x).checked_sub(1) else {
            return 0.0;
        };
        let [start, _, coefficients @ ..] = self.records[i];
        let next = self.records.get(i + 1).map_or(1.0, |next| next[0]);
        let end = coefficients.iter().rev().sum();
        if x >= self.domain.high.min(end) {
            return next;
        }
        start + (next - start) * locate(&Piece { mass: 1.0, coefficients, end }, x).0
    }
}

/// The last piece, from `piece` on, that starts at or below `u`.
#[inline(always)]
fn piece_from(records: &[[f64; 8]], mut piece: usize, u: f64) -> usize {
    while records.get(piece + 1).is_some_and(|next| next[0] <= u) {
        piece += 1;
    }
    piece
}

impl Reference<f64> for NumericalInversionPlan {
    fn reference(&self, call: &mut Call, words: &[u64], out: &mut [f64]) -> Result<(), Error> {
        each(call, words, out, |_, word| self.value(word))
    }

    fn f32_range(&self) -> [f32; 2] {
        self.domain.f32_range()
    }
}

impl Reals for NumericalInversionPlan {
    fn id(&self) -> Option<MethodId> {
        Some(MethodId(39))
    }
}

impl fmt::Debug for NumericalInversionPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} pieces on {:?}, u-error {:e}", self.records.len(), self.domain, self.u_error)
    }
}
