//! A table in `f32`: cubics on at least 32 pieces an octave, fitted to the `f64` one.

use super::fit::{interpolate, least_slope, rise};
use super::pieces::{Piece, argument, count, cubic, index};
use crate::base::aligned::Aligned;
use crate::numeric::lanes::{Single, Unsigned};

/// 2^-32.
const STEP: f64 = 1.0 / 4_294_967_296.0;

/// The cubics of both sides. Where one is NaNs, the `f64` table gives the value.
pub struct Cubics {
    records: Aligned<f32>,
    bits: u32,
}

impl Cubics {
    pub(super) fn new(bits: u32, quantile: impl Fn(f64, bool) -> f64) -> Self {
        const NODES: [f64; 4] = [0.0, 0.25, 0.75, 1.0];
        let mut records = Aligned::new(4 * count(bits));
        records.fill(f32::NAN);
        for piece in Piece::all(bits, false).chain(Piece::all(bits, true)) {
            let at =
                |s: f64| quantile((piece.start() + s * piece.width()).min(0.5f64.next_down()), piece.upper());
            let y = NODES.map(at);
            let fitted = interpolate(&NODES, &y);
            let record: [f32; 4] =
                std::array::from_fn(|k| libm::scalbn(fitted[k], (k as u32 * bits) as i32) as f32 + 0.0);
            let blur = 3e-7 * piece.start() / piece.width() * least_slope(&NODES, &y);
            let allowed = blur.max(2e-8 * y[0].abs().min(y[3].abs())).max(1e-46);
            let holds = |s: f64| (rise(&fitted, s) - (at(s) - y[0])).abs() <= allowed;
            if record.iter().all(|c| c.abs() < 1e37) && [0.1, 0.5, 0.9].into_iter().all(holds) {
                records.as_chunks_mut().0[index::<f32, 4>(piece.start() as f32, piece.upper(), bits)] =
                    record;
            }
        }
        Self { records, bits }
    }

    /// The records, with the two sides in turn, and the number of bits that pick one within an octave.
    #[inline(always)]
    pub fn records(&self) -> (&[[f32; 4]], u32) {
        (self.records.as_chunks().0, self.bits)
    }

    /// A half word's tail probability. Its top bit is the side.
    #[inline(always)]
    pub fn probability<V: Single>(half: V::Bits) -> V {
        let folded = half ^ V::Bits::of(0).minus(half.shr(31));
        V::from_signed(folded).fma(V::of(STEP), V::of(STEP / 2.0))
    }

    /// The value of a half word, or NaN.
    #[inline(always)]
    pub(super) fn at(&self, half: u32) -> f32 {
        let p: f32 = Self::probability(half);
        cubic(self.records().0[index::<f32, 4>(p, half.top_bit(), self.bits)], argument(p, self.bits))
    }
}
