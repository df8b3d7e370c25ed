//! A table in `f32`: cubics on twice as many pieces, fitted to the `f64` one.

use super::fit::{interpolate, least_slope, rise};
use super::pieces::{OCTAVES, Piece, argument, index, polynomial};
use crate::aligned::Aligned;
use crate::lanes::{Single, Unsigned};

/// The cubics of both sides. Where one is NaNs, the `f64` table gives the value.
pub struct Cubics {
    records: Aligned<f32>,
    bits: u32,
}

impl Cubics {
    pub(super) fn new(bits: u32, quantile: impl Fn(f64, bool) -> f64) -> Self {
        const NODES: [f64; 4] = [0.0, 0.25, 0.75, 1.0];
        let mut records = Aligned::new(8 * (2 + (OCTAVES << bits) as usize));
        records.fill(f32::NAN);
        for piece in Piece::all(bits, false).chain(Piece::all(bits, true)) {
            let at =
                |s: f64| quantile((piece.start() + s * piece.width()).min(0.5f64.next_down()), piece.upper());
            let y = NODES.map(at);
            let cubic = interpolate(&NODES, &y);
            let record: [f32; 4] =
                std::array::from_fn(|k| libm::scalbn(cubic[k], (k as u32 * bits) as i32) as f32);
            let blur = 3e-7 * piece.start() / piece.width() * least_slope(&NODES, &y);
            let allowed = blur.max(2e-8 * y[0].abs().min(y[3].abs())).max(1e-46);
            let holds = |s: f64| (rise(&cubic, s) - (at(s) - y[0])).abs() <= allowed;
            if record.iter().all(|c| c.abs() < 1e37) && [0.1, 0.5, 0.9].into_iter().all(holds) {
                records.as_chunks_mut().0
                    [2 * index(piece.start(), bits) as usize + usize::from(piece.upper())] = record;
            }
        }
        Self { records, bits }
    }

    /// The records, with the two sides in turn, and the number of bits that pick one within an octave.
    #[inline(always)]
    pub fn records(&self) -> (&[[f32; 4]], u32) {
        (self.records.as_chunks().0, self.bits)
    }

    /// The place of a half word's record, and the argument of that.
    #[inline(always)]
    pub fn locate<V: Single>(half: V::Bits, bits: u32) -> (V::Bits, V) {
        let folded = half ^ V::Bits::of(0).minus(half.shr(31));
        let p = (V::from_signed(folded) + V::of(0.5)) * V::of(1.0 / 4_294_967_296.0);
        (index(p, bits).shl(1) | half.shr(31), argument(p, bits))
    }

    /// The value of a half word, or NaN.
    #[inline(always)]
    pub(super) fn at(&self, half: u32) -> f32 {
        let (place, t) = Self::locate::<f32>(half, self.bits);
        polynomial(self.records().0[place as usize], t)
    }
}
