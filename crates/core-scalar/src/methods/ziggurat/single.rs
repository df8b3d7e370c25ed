//! The ziggurat in `f32`, from half a word: the low 11 bits are the slot, and the top 21 place the point.
//!
//! The layers' grids interleave, so values are much finer than 21 bits. Slivers and tails come from the
//! `f64` method on an extra word, and reach as far as it does.

use super::{Quadratics, SLOTS, VOID, Ziggurat};
use crate::law::Usage;
use crate::numeric::lanes::{OfHalves, Single, Unsigned};
use crate::stream::{Purpose, fine_unit, half_key};

/// An exponential below this takes more digits from an extra word, so its lower tail has no floor either.
const COARSE: f64 = 1.0 / 8192.0;

impl<const SYMMETRIC: bool> Ziggurat<SYMMETRIC> {
    /// [`Self::QUADRATICS`], per unit of the integer that places a point.
    pub(super) const QUADRATICS_32: Quadratics = Self::QUADRATICS.halved(if SYMMETRIC { 32 } else { 22 });

    /// The value for each half word, and where that is void.
    #[inline(always)]
    pub fn layer_32<V: Single>(&self, half: V::Bits) -> (V, V::Mask) {
        let place = V::from_signed(match SYMMETRIC {
            true => (half & V::Bits::of(!0x7ff)) | V::Bits::of(0x400),
            false => half.shr(10) | V::Bits::of(1),
        });
        if !V::PERMUTES {
            let width = V::lookup(&self.widths_32, half);
            let x = place * width;
            return (x, if SYMMETRIC { width.bits().top_bit() } else { x.at_most(V::of(COARSE)) });
        }
        let (width, is_layer) = const { &Self::QUADRATICS_32 }.apply::<V>(half);
        let x = place * width;
        (x, !if SYMMETRIC { is_layer } else { is_layer & V::of(COARSE).less(x) })
    }

    /// The value for the half word at an index, where [`Self::layer_32`] gives none.
    #[inline(always)]
    pub fn outside_32(&self, usage: &mut Usage, half: u32, index: u64) -> f32 {
        let word = usage.extra(u64::from(half) ^ half_key(index), Purpose::Refine, 0);
        let width = self.widths[half as usize % SLOTS];
        if SYMMETRIC || width == VOID.into() {
            return self.outside(usage, word) as f32;
        }
        (fine_unit::<f64>(u64::from(half >> 11) << 43 | word >> 21) * width) as f32
    }

    /// The value for the half word at an index. A point in a layer counts as accepted.
    #[inline(always)]
    pub fn sample_32(&self, usage: &mut Usage, half: u32, index: u64) -> f32 {
        let (x, miss) = self.layer_32::<f32>(half);
        if usage.verdict(!miss) { x } else { usage.rarely(|usage| self.outside_32(usage, half, index)) }
    }
}
