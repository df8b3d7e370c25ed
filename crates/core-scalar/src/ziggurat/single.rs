//! The ziggurat in `f32`, from half a word: the low 11 bits are the slot, and the top 21 place the point.
//!
//! The layers' grids interleave, so values are much finer than 21 bits. Slivers and tails come from the
//! `f64` method on an extra word, and reach as far as it does.

use super::{LAYERS, SLOTS, VOID, Ziggurat};
use crate::lanes::{Bits, Single};
use crate::law::Tally;
use crate::stream::{Slot, fine_unit, half_key};

/// An exponential below this takes more digits from an extra word, so its lower tail has no floor either.
const COARSE: f64 = 1.0 / 8192.0;

impl<const SYMMETRIC: bool> Ziggurat<SYMMETRIC> {
    /// [`Self::QUADRATICS`], per unit of the integer that places a point.
    const QUADRATICS_32: [[f32; 16]; 3] = {
        let unit = 1.0 / (1u64 << if SYMMETRIC { 32 } else { 22 }) as f64;
        let (mut quadratics, mut i) = ([[0.0; 16]; 3], 0);
        while i < 48 {
            quadratics[i / 16][i % 16] = (Self::QUADRATICS[i / 16][i % 16] * unit) as f32;
            i += 1;
        }
        quadratics
    };

    /// Those at each slot, as fused `f32` arithmetic gives them, or [`VOID`].
    pub(super) const fn widths_32() -> [f32; SLOTS] {
        let (quadratics, mut widths, mut slot) = (Self::QUADRATICS_32, [VOID as f32; SLOTS], 0);
        while slot < LAYERS {
            let (v, k) = (super::number(slot), super::piece(slot));
            // Each product and sum is exact in a double, so it is rounded once.
            let slope = (quadratics[2][k] as f64 * v + quadratics[1][k] as f64) as f32;
            widths[slot] = (slope as f64 * v + quadratics[0][k] as f64) as f32;
            slot += 1;
        }
        widths
    }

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
        let (width, no_layer) = super::computed_width::<V>(&Self::QUADRATICS_32, half);
        let x = place * width;
        (x, if SYMMETRIC { no_layer } else { no_layer | x.at_most(V::of(COARSE)) })
    }

    /// The value for the half word at an index, where [`Self::layer_32`] gives none.
    #[inline(always)]
    pub fn outside_32(&self, tally: &mut Tally, half: u32, index: u64) -> f32 {
        let word = tally.extra(u64::from(half) ^ half_key(index), Slot::Refine, 0);
        let width = self.widths[half as usize % SLOTS];
        if SYMMETRIC || width == VOID {
            return self.outside(tally, word) as f32;
        }
        (fine_unit::<f64>(u64::from(half >> 11) << 43 | word >> 21) * width) as f32
    }

    /// The value for the half word at an index. A point in a layer counts as accepted.
    #[inline(always)]
    pub fn sample_32(&self, tally: &mut Tally, half: u32, index: u64) -> f32 {
        let (x, miss) = self.layer_32::<f32>(half);
        if tally.verdict(!miss) { x } else { tally.rarely(|tally| self.outside_32(tally, half, index)) }
    }
}
