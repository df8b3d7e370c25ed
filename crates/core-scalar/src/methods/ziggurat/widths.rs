//! The widths of a ziggurat's layers.
//!
//! A slot's *number* is its distance from the last slot, and those below 8 are no layers: so the zeros that pad
//! a vector fall in a layer. Each half of an octave of numbers has a quadratic, and the bits of the number as an
//! `f32` say which. AVX-512 keeps all 16 in registers, and computes widths faster than it could load them.
//! Elsewhere the same numbers come from a table.

use super::{LAYERS, SLOTS};
use crate::numeric::lanes::{OfHalves, Single, Unsigned};

/// The width of a slot that is no layer. Only its sign matters.
pub const VOID: f32 = -1.0;

/// Each quadratic's coefficient of each power, from the constant term up.
pub struct Quadratics(pub [[f32; 16]; 3]);

impl Quadratics {
    /// The widths over a power of two, exactly.
    pub const fn halved(mut self, times: i32) -> Self {
        let (factor, mut i) = (f32::from_bits(((127 - times) as u32) << 23), 0);
        while i < 48 {
            self.0[i / 16][i % 16] *= factor;
            i += 1;
        }
        self
    }

    /// The width at each slot, or [`VOID`].
    pub const fn table(&self) -> [f32; SLOTS] {
        let ([c0, c1, c2], mut widths, mut slot) = (&self.0, [VOID; SLOTS], 0);
        while slot < LAYERS {
            let number = (SLOTS - 1 - slot) as f64;
            let piece = ((number as f32).to_bits() >> 22) as usize % 16;
            // Each product and sum is exact in a double, so it is rounded once.
            let slope = (c2[piece] as f64 * number + c1[piece] as f64) as f32;
            widths[slot] = (slope as f64 * number + c0[piece] as f64) as f32;
            slot += 1;
        }
        widths
    }
}

/// The width at each lane's slot, by arithmetic, and where the slot is a layer.
impl OfHalves for &Quadratics {
    #[inline(always)]
    fn apply<V: Single>(self, half: V::Bits) -> (V, V::Mask) {
        let ([c0, c1, c2], last) = (&self.0, V::Bits::of(SLOTS as u64 - 1));
        let number = V::from_signed((half & last) ^ last);
        let piece = number.bits().shr(22);
        let slope = V::lookup16(c2, piece).fma(number, V::lookup16(c1, piece));
        (slope.fma(number, V::lookup16(c0, piece)), V::of((SLOTS - LAYERS) as f64).at_most(number))
    }
}
