//! The ziggurat in `f32`, from half a word: the low 11 bits are the slot, and the top 21 place the point.
//!
//! The layers' grids interleave, so values are much finer than 21 bits. Slivers and tails come from the
//! `f64` method on an extra word, and reach as far as it does.

use super::{MIDDLE, SLOTS, Ziggurat};
use crate::lanes::{Bits, Single};
use crate::law::Tally;
use crate::stream::{Slot, fine_unit, half_key};

/// An exponential below this takes more digits from an extra word, so its lower tail has no floor either.
const COARSE: f64 = 1.0 / 8192.0;

/// The layers' widths, per unit of the integer that places a point.
#[derive(Debug)]
#[repr(align(64))]
pub struct Widths32 {
    quadratics: [[f32; 16]; 3],
    /// The quadratics at each slot, as fused `f32` arithmetic gives them; NaN where it is no layer.
    widths: [f32; SLOTS],
}

impl Widths32 {
    pub const fn new(exact: &[[f64; 16]; 3], unit: f64) -> Self {
        let (mut quadratics, mut widths) = ([[0.0; 16]; 3], [f32::NAN; SLOTS]);
        let mut i = 0;
        while i < 48 {
            quadratics[i / 16][i % 16] = (exact[i / 16][i % 16] * unit) as f32;
            i += 1;
        }
        let mut slot = 0;
        while slot < SLOTS {
            let (v, k) = (slot as f64 - MIDDLE, super::octave(slot));
            // Each product and sum is exact in a double, so it is rounded once.
            let slope = (quadratics[2][k] as f64 * v + quadratics[1][k] as f64) as f32;
            if v.abs() > 4.0 {
                widths[slot] = (slope as f64 * v + quadratics[0][k] as f64) as f32;
            }
            slot += 1;
        }
        Self { quadratics, widths }
    }
}

impl<const SYMMETRIC: bool> Ziggurat<SYMMETRIC> {
    /// What one step of the integer in [`Self::layer_32`] is worth, as a share of an `f64` width.
    pub(super) const UNIT_32: f64 = 1.0 / (1u64 << if SYMMETRIC { 32 } else { 22 }) as f64;

    /// The value for each half word, and where that is void.
    #[inline(always)]
    pub fn layer_32<V: Single>(&self, half: V::Bits) -> (V, V::Mask) {
        let place = V::from_signed(match SYMMETRIC {
            true => (half & V::Bits::of(!0x7ff)) | V::Bits::of(0x400),
            false => half.shr(10) | V::Bits::of(1),
        });
        let coarse = V::of(COARSE);
        if !V::permutes() {
            let x = place * V::lookup(&self.single.widths, half);
            return (x, !if SYMMETRIC { x.equals(x) } else { coarse.less(x) });
        }
        let (v, octave) = super::slot_and_octave::<V>(half);
        let [c0, c1, c2] = &self.single.quadratics;
        let x =
            place * V::lookup16(c2, octave).fma(v, V::lookup16(c1, octave)).fma(v, V::lookup16(c0, octave));
        let no_layer = v.magnitude().less(V::of(4.0));
        (x, if SYMMETRIC { no_layer } else { no_layer | x.at_most(coarse) })
    }

    /// The value for the half word at an index, where [`Self::layer_32`] gives none.
    #[inline(always)]
    pub fn outside_32(&self, tally: &mut Tally, half: u32, index: u64) -> f32 {
        let word = tally.extra(u64::from(half) ^ half_key(index), Slot::Refine, 0);
        let width = self.widths[half as usize % SLOTS];
        if SYMMETRIC || width.is_nan() {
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
