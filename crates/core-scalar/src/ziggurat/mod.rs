//! The ziggurat for the normal and the exponential.
//!
//! The plain method (Marsaglia and Tsang, 2000) covers the density with layers of equal area, and
//! tests each point against the next layer's width. This one departs from it twice:
//!
//! - The layers lie wholly under the curve (McFarland, "A modified ziggurat algorithm", 2016), so a
//!   point in one needs no test. Of 2,048 equally likely slots, 2,040 are layers. The other 8 stand
//!   for all that is left, the slivers and the tail, which an alias table chooses among.
//! - A layer need not touch the curve, so its width is free to be a quadratic in the slot number:
//!   one quadratic for each octave of the distance from either end of the stack. AVX-512 keeps all 16
//!   in registers where gathers are slow, and computes a width faster than it could load one. Elsewhere
//!   the same numbers come from a table. This doubles the share of the slivers, to 1 draw in 256.
//!
//! A word's low 11 bits are its slot, bit 11 is spare, and the top 52 place the point.

#[rustfmt::skip]
#[allow(clippy::excessive_precision, clippy::approx_constant)]
mod exponential;
#[rustfmt::skip]
#[allow(clippy::excessive_precision, clippy::approx_constant)]
mod normal;

mod single;

use self::single::Widths32;
use crate::lanes::{Bits, Double, Real};
use crate::law::Tally;
use crate::math::{exp, ln_normal};
use crate::stream::{Slot, fine_unit};

const SLOTS: usize = 2048;
const LAYERS: usize = 2040;
/// One beside each layer, then the cap, then the tail.
const SLIVERS: usize = LAYERS + 2;
/// A slot's number, counted from the middle, is half-way between two whole numbers. Positive ones
/// count up from the base and negative ones down from the cap; those below 4 in size are no layers.
const MIDDLE: f64 = 1023.5;

/// A trapezoid around the region between one layer's right edge and the curve.
#[derive(Debug)]
#[repr(align(32))]
struct Sliver {
    /// The bottom left corner. The next sliver's `y` is the top.
    x: f64,
    y: f64,
    bottom_width: f32,
    top_width: f32,
    /// The curve is at most this far left of the slanted side.
    margin: f32,
}

const fn sliver(x: f64, y: f64, bottom_width: f32, top_width: f32, margin: f32) -> Sliver {
    Sliver { x, y, bottom_width, top_width, margin }
}

/// The tables of one ziggurat: the normal's if it is `SYMMETRIC`, and otherwise the exponential's.
#[derive(Debug)]
pub struct Ziggurat<const SYMMETRIC: bool> {
    quadratics: [[f64; 16]; 3],
    /// The quadratics at each slot; NaN where it is no layer.
    widths: [f64; SLOTS],
    single: Widths32,
    slivers: &'static [Sliver; SLIVERS],
    alias: &'static [u64; SLOTS],
}

/// The standard normal.
pub static NORMAL: Ziggurat<true> =
    Ziggurat::new(normal::QUADRATICS, &normal::SLIVER_SHAPES, &normal::SLIVER_ALIAS);

/// The standard exponential.
pub static EXPONENTIAL: Ziggurat<false> =
    Ziggurat::new(exponential::QUADRATICS, &exponential::SLIVER_SHAPES, &exponential::SLIVER_ALIAS);

/// Which quadratic a slot uses: the sign of its number, and the low bits of that number's exponent.
const fn octave(slot: usize) -> usize {
    let bits = (slot as f64 - MIDDLE).to_bits();
    (bits >> 52 & 7 | bits >> 60 & 8) as usize
}

/// A slot's number, and its [`octave`] in the low four bits.
#[inline(always)]
fn slot_and_octave<V: Real>(bits: V::Bits) -> (V, V::Bits) {
    let slot = (bits & V::Bits::of(SLOTS as u64 - 1)) | V::of(V::ROUNDER).bits();
    let v = V::with_bits(slot) - V::of(V::ROUNDER) - V::of(MIDDLE);
    let (exponent, sign) = (v.bits().shr(V::MANTISSA), v.bits().shr(V::Bits::WIDTH - 4));
    (v, (exponent & V::Bits::of(7)) | (sign & V::Bits::of(!7)))
}

impl<const SYMMETRIC: bool> Ziggurat<SYMMETRIC> {
    const fn new(
        mut quadratics: [[f64; 16]; 3],
        slivers: &'static [Sliver; SLIVERS],
        alias: &'static [u64; SLOTS],
    ) -> Self {
        let mut i = 0;
        while SYMMETRIC && i < 48 {
            quadratics[i / 16][i % 16] *= 2.0;
            i += 1;
        }
        let mut widths = [f64::NAN; SLOTS];
        let mut slot = 0;
        while slot < SLOTS {
            let (v, k) = (slot as f64 - MIDDLE, octave(slot));
            if v.abs() > 4.0 {
                widths[slot] = (quadratics[2][k] * v + quadratics[1][k]) * v + quadratics[0][k];
            }
            slot += 1;
        }
        Self { quadratics, widths, single: Widths32::new(&quadratics, Self::UNIT_32), slivers, alias }
    }

    /// The value for each word, and where that is void because the slot is no layer.
    #[inline(always)]
    pub fn layer<V: Double>(&self, word: V::Bits) -> (V, V::Mask) {
        let (width, miss) = if V::permutes() {
            let (v, octave) = slot_and_octave::<V>(word);
            let [c0, c1, c2] = &self.quadratics;
            let width =
                V::lookup16(c2, octave).fma(v, V::lookup16(c1, octave)).fma(v, V::lookup16(c0, octave));
            (width, v.magnitude().less(V::of(4.0)))
        } else {
            let width = V::lookup(&self.widths, word);
            (width, !width.equals(width))
        };
        // An odd multiple of a power of two: never zero, and uniform on (-1/2, 1/2) or (0, 1).
        let place = V::with_bits(word.shr(12) | V::Bits::of(1f64.to_bits() | u64::from(SYMMETRIC)));
        ((place - if SYMMETRIC { 1.5 } else { 1.0 - f64::EPSILON / 2.0 }) * width, miss)
    }

    /// The value for one word.
    #[inline(always)]
    pub fn sample(&self, tally: &mut Tally, word: u64) -> f64 {
        match self.layer::<f64>(word) {
            (x, false) => x,
            (_, true) => tally.rarely(|tally| self.outside(tally, word)),
        }
    }

    /// [`Self::sample`] as a method in its own right, which counts a point in a layer as accepted.
    #[inline(always)]
    pub fn sample_and_count(&self, tally: &mut Tally, word: u64) -> f64 {
        tally.verdict(!self.layer::<f64>(word).1);
        self.sample(tally, word)
    }

    /// The value for a word whose slot is no layer.
    #[inline(always)]
    pub fn outside(&self, tally: &mut Tally, word: u64) -> f64 {
        let column = (word >> 12) as usize % SLOTS;
        let entry = self.alias[column];
        let own = word >> 23 < entry >> 23;
        let index = std::hint::select_unpredictable(own, column, entry as usize % SLOTS);
        let x =
            if index < SLIVERS - 1 { self.in_sliver(tally, word, index) } else { self.in_tail(tally, word) };
        if SYMMETRIC { x.flip(word << 52) } else { x }
    }

    #[inline(always)]
    fn in_sliver(&self, tally: &mut Tally, key: u64, index: usize) -> f64 {
        let shape = &self.slivers[index];
        let (bottom, top) = (f64::from(shape.bottom_width), f64::from(shape.top_width));
        let mut n = 0;
        loop {
            // The trapezoid and a copy turned half round make a rectangle, so no point is wasted.
            let a = f64::unit(tally.extra(key, Slot::Ziggurat, n) | 1 << 11) * (bottom + top);
            let b = f64::unit(tally.extra(key, Slot::Ziggurat, n + 1));
            let past_side = a - (bottom + (top - bottom) * b);
            let turned = u64::from(past_side > 0.0).wrapping_neg();
            let x = shape.x + (f64::from_bits((bottom + top).to_bits() & turned) - a).abs();
            if past_side.abs() > f64::from(shape.margin) || {
                let up = if past_side > 0.0 { 1.0 - b } else { b };
                self.is_under_curve(x, shape.y + (self.slivers[index + 1].y - shape.y) * up)
            } {
                return x;
            }
            n += 2;
        }
    }

    #[cold]
    fn is_under_curve(&self, x: f64, y: f64) -> bool {
        y < exp(if SYMMETRIC { -0.5 * x * x } else { -x })
    }

    /// The exponential has no memory; the normal uses Marsaglia's rejection from it (1964).
    #[cold]
    fn in_tail(&self, tally: &mut Tally, key: u64) -> f64 {
        let start = self.slivers[SLIVERS - 1].x;
        let mut n = 0;
        loop {
            let mut exponential = |n| -ln_normal(fine_unit::<f64>(tally.extra(key, Slot::Ziggurat, n)));
            if !SYMMETRIC {
                return start + exponential(0);
            }
            let x = exponential(n) / start;
            if 2.0 * exponential(n + 1) > x * x {
                return start + x;
            }
            n += 2;
        }
    }
}
