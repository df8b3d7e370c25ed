//! The ziggurat for the normal and the exponential.
//!
//! The plain method (Marsaglia and Tsang, 2000) covers the density with layers of equal area, and
//! tests each point against the next layer's width. This one departs from it twice:
//!
//! - The layers lie wholly under the curve (McFarland, "A modified ziggurat algorithm", 2016), so a
//!   point in one needs no test. Of 2,048 equally likely slots, 2,040 are layers. The other 8 stand
//!   for all that is left, the slivers and the tail, which an alias table chooses among.
//! - A layer need not touch the curve, so its width is free to be whatever `f32` arithmetic makes of a
//!   quadratic in the slot's number: see [`widths`]. This doubles the share of the slivers, to 1 draw in 256.
//!
//! A word's low 11 bits are its slot, bit 11 is spare, and the top 52 place the point.

#[rustfmt::skip]
#[allow(clippy::excessive_precision, clippy::approx_constant)]
mod exponential;
#[rustfmt::skip]
#[allow(clippy::excessive_precision, clippy::approx_constant)]
mod normal;

mod single;
mod widths;

use self::widths::{Quadratics, VOID};
use crate::law::Usage;
use crate::numeric::lanes::{Double, Real, Unsigned, mend};
use crate::numeric::math::{exp, ln_normal};
use crate::stream::{Purpose, fine_unit};

const SLOTS: usize = 2048;
const LAYERS: usize = 2040;
/// One beside each layer, then the cap, then the tail.
const SLIVERS: usize = LAYERS + 2;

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
    /// The quadratics at each slot, or [`VOID`].
    widths: [f64; SLOTS],
    widths_32: [f32; SLOTS],
    slivers: &'static [Sliver; SLIVERS],
    alias: &'static [u64; SLOTS],
}

/// The standard normal.
pub static NORMAL: Ziggurat<true> = Ziggurat::new(&normal::SLIVER_SHAPES, &normal::SLIVER_ALIAS);

/// The standard exponential.
pub static EXPONENTIAL: Ziggurat<false> =
    Ziggurat::new(&exponential::SLIVER_SHAPES, &exponential::SLIVER_ALIAS);

impl<const SYMMETRIC: bool> Ziggurat<SYMMETRIC> {
    /// The widths of the layers, which for the normal reach to both sides.
    const QUADRATICS: Quadratics = match SYMMETRIC {
        true => Quadratics(normal::QUADRATICS).halved(-1),
        false => Quadratics(exponential::QUADRATICS),
    };

    const fn new(slivers: &'static [Sliver; SLIVERS], alias: &'static [u64; SLOTS]) -> Self {
        let (narrow, mut widths, mut slot) = (Self::QUADRATICS.table(), [0.0; SLOTS], 0);
        while slot < SLOTS {
            widths[slot] = narrow[slot] as f64;
            slot += 1;
        }
        Self { widths, widths_32: Self::QUADRATICS_32.table(), slivers, alias }
    }

    /// The value for each word, and where that is void because the slot is no layer.
    ///
    /// The point's place is an odd multiple of a power of two: never zero, and uniform on (-1/2, 1/2) or (0, 1).
    #[inline(always)]
    pub fn layer<V: Double>(&self, word: V::Bits) -> (V, V::Mask) {
        let of = V::Bits::of;
        if let Some((width, is_layer)) = V::of_halves(const { &Self::QUADRATICS.halved(64) }, word) {
            // The same place as below, times 2^64, in one instruction less.
            let place = match SYMMETRIC {
                true => V::from_signed((word & of(!0x1fff)) ^ of(1 << 63 | 0x1000)),
                false => V::from_word((word & of(!0xfff)) | of(0x800)),
            };
            return (place * width, !is_layer);
        }
        let width = V::lookup(&self.widths, word);
        let place = V::with_bits(word.shr(12) | of(1f64.to_bits() | u64::from(SYMMETRIC)));
        ((place - if SYMMETRIC { 1.5 } else { 1.0 - f64::EPSILON / 2.0 }) * width, width.bits().top_bit())
    }

    /// The value for one word.
    #[inline(always)]
    pub fn sample(&self, usage: &mut Usage, word: u64) -> f64 {
        match self.layer::<f64>(word) {
            (x, false) => x,
            (_, true) => usage.rarely(|usage| self.outside(usage, word)),
        }
    }

    /// The values of a vector of words.
    #[inline(always)]
    pub fn sample_lanes<V: Double>(&self, word: V::Bits) -> V {
        self.mended(self.layer::<V>(word), word)
    }

    /// [`Self::sample_lanes`], given what the layers make of the words.
    #[inline(always)]
    pub fn mended<V: Double>(&self, (x, miss): (V, V::Mask), word: V::Bits) -> V {
        mend(x, miss, word, |_, word| self.outside(&mut Usage::default(), word))
    }

    /// [`Self::sample`] as a method in its own right, which counts a point in a layer as accepted.
    #[inline(always)]
    pub fn sample_and_count(&self, usage: &mut Usage, word: u64) -> f64 {
        usage.verdict(!self.layer::<f64>(word).1);
        self.sample(usage, word)
    }

    /// The value for a word whose slot is no layer.
    #[inline(always)]
    pub fn outside(&self, usage: &mut Usage, word: u64) -> f64 {
        let column = (word >> 12) as usize % SLOTS;
        let entry = self.alias[column];
        let own = word >> 23 < entry >> 23;
        let index = std::hint::select_unpredictable(own, column, entry as usize % SLOTS);
        let x =
            if index < SLIVERS - 1 { self.in_sliver(usage, word, index) } else { self.in_tail(usage, word) };
        if SYMMETRIC { x.flip(word << 52) } else { x }
    }

    #[inline(always)]
    fn in_sliver(&self, usage: &mut Usage, key: u64, index: usize) -> f64 {
        let shape = &self.slivers[index];
        let (bottom, top) = (f64::from(shape.bottom_width), f64::from(shape.top_width));
        let mut n = 0;
        loop {
            // The trapezoid and a copy turned half round make a rectangle, so no point is wasted.
            let a = f64::unit(usage.extra(key, Purpose::Ziggurat, n) | 1 << 11) * (bottom + top);
            let b = f64::unit(usage.extra(key, Purpose::Ziggurat, n + 1));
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

    #[inline(always)]
    fn is_under_curve(&self, x: f64, y: f64) -> bool {
        y < exp(if SYMMETRIC { -0.5 * x * x } else { -x })
    }

    /// The exponential has no memory; the normal uses Marsaglia's rejection from it (1964).
    #[cold]
    fn in_tail(&self, usage: &mut Usage, key: u64) -> f64 {
        let start = self.slivers[SLIVERS - 1].x;
        let mut n = 0;
        loop {
            let mut exponential = |n| -ln_normal(fine_unit::<f64>(usage.extra(key, Purpose::Ziggurat, n)));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::lanes::OfHalves;

    fn assert_slots_are_the_layers<const SYMMETRIC: bool>(ziggurat: &Ziggurat<SYMMETRIC>) {
        let sides = if SYMMETRIC { 2.0 } else { 1.0 };
        let mut widths = Vec::new();
        for (slot, &width) in ziggurat.widths.iter().enumerate() {
            let (computed, is_layer) = Ziggurat::<SYMMETRIC>::QUADRATICS.apply::<f32>(slot as u32);
            assert_eq!(f64::from(if is_layer { computed } else { VOID }), width, "slot {slot}");
            widths.extend(is_layer.then_some(width / sides));
        }
        let mut edges: Vec<f64> = ziggurat.slivers[..LAYERS].iter().map(|sliver| sliver.x).collect();
        widths.sort_by(f64::total_cmp);
        edges.sort_by(f64::total_cmp);
        assert_eq!(widths, edges);
    }

    #[test]
    fn each_layer_has_one_slot_and_ends_where_its_sliver_starts() {
        assert_slots_are_the_layers(&NORMAL);
        assert_slots_are_the_layers(&EXPONENTIAL);
    }
}
