//! The formulas of the normal's methods, other than the ziggurat. All give standard normals.

use crate::law::Usage;
use crate::law::widen::widen_one;
use crate::numeric::lanes::{Double, Lanes, Real, Single, Unsigned, Word};
use crate::numeric::math::{ln_normal, quarter_turns, sin_cos_turn, upper_quantile};
use crate::stream::{Purpose, centred_unit, fine_unit, folded_unit};

/// A 32-bit uniform this close to an end of its range has too few digits left, so the value takes
/// more from an extra word. That is one draw in a million at each end.
pub const COARSE: u64 = 1 << 12;
/// 2^-31.
pub const STEP_31: f64 = 1.0 / 2_147_483_648.0;

/// Box–Muller: R cos 2πU₂ and R sin 2πU₂, with R = √(-2 ln U₁).
#[inline(always)]
pub fn box_muller<V: Double>(first: V::Bits, second: V::Bits) -> [V; 2] {
    box_muller_pair(box_muller_radius(fine_unit::<V>(first)), second)
}

/// Box–Muller's R.
#[inline(always)]
pub fn box_muller_radius<V: Real>(u: V) -> V {
    (ln_normal(u) * V::of(-2.0)).root()
}

/// [`box_muller`], given R.
#[inline(always)]
pub fn box_muller_pair<V: Double>(radius: V, second: V::Bits) -> [V; 2] {
    let (sin, cos) = sin_cos_turn(V::unit(second));
    [radius * cos, radius * sin]
}

/// Box–Muller's U₁ from the low half of a word, and where it is [`COARSE`].
#[inline(always)]
pub fn radius_uniform_32<V: Single>(low: V::Bits) -> (V, V::Mask) {
    let odd = V::from_signed(low.shr(1) | V::Bits::of(1));
    (odd * V::of(STEP_31), odd.less(V::of(COARSE as f64 / 2.0)))
}

/// Box–Muller in `f32`, given U₁ and the high half of the word. The angle splits into a quadrant and
/// a rest in integers, so it keeps all its bits near the axes.
#[inline(always)]
pub fn box_muller_32<V: Single>(u: V, high: V::Bits) -> [V; 2] {
    let radius = box_muller_radius(u);
    let rest = V::from_signed(high.shl(2) | V::Bits::of(2)) * V::of(STEP_31 / 2.0);
    let (sin, cos) = quarter_turns(high.plus(V::Bits::of(1 << 29)), rest);
    [radius * cos, radius * sin]
}

/// A coarse U₁, with more bits from an extra word.
pub fn refined_radius_uniform(usage: &mut Usage, word: u64) -> f32 {
    fine_unit::<f64>(word << 32 | usage.extra(word, Purpose::Refine, 0) >> 32) as f32
}

/// The `f32` Box–Muller pair of a word.
pub fn box_muller_pair_32(usage: &mut Usage, word: u64) -> [f32; 2] {
    let (mut u, coarse) = radius_uniform_32::<f32>(word as u32);
    if coarse {
        u = refined_radius_uniform(usage, word);
    }
    box_muller_32(u, (word >> 32) as u32)
}

/// The polar method's test, on a disc of radius 1/2.
#[inline(always)]
pub fn in_disc<V: Real>(x: V, y: V) -> V::Mask {
    x.fma(x, y * y).less(V::of(0.25))
}

/// The polar method's pair for a point in the disc of radius 1/2, other than its centre.
#[inline(always)]
pub fn polar_scaled<V: Real>(x: V, y: V) -> [V; 2] {
    let factor = polar_factor(polar_square(x, y));
    [x * factor, y * factor]
}

/// A point's squared distance from the centre.
#[inline(always)]
pub fn polar_square<V: Real>(x: V, y: V) -> V {
    // The `f32` point was tested in integers, so here it may round onto the rim.
    x.fma(x, y * y).lesser(V::of(0.25))
}

/// The factor from a point to its pair.
#[inline(always)]
pub fn polar_factor<V: Real>(squared: V) -> V {
    (ln_normal(squared * V::of(4.0)) * V::of(-2.0) / squared).root()
}

/// The polar method's test on a word's halves, read as odd signed numbers: exact, in integers.
#[inline(always)]
pub fn halves_in_disc<V: Double>(word: V::Bits) -> V::Mask {
    #[inline(always)]
    fn square<W: Word>(top_half: W) -> W {
        let odd = top_half.shr(32) | W::of(1);
        let size = W::select(top_half.top_bit(), W::of(0).minus(odd), odd);
        size.mul32(size)
    }
    square(word).plus(square(word.shl(32))).minus(<V::Bits as Lanes>::splat(1 << 62)).top_bit()
}

/// The polar method's `f32` pair for the halves of an accepted word.
#[inline(always)]
pub fn polar_32<V: Single>(low: V::Bits, high: V::Bits) -> [V; 2] {
    let (one, step) = (V::Bits::of(1), V::of(STEP_31 / 2.0));
    polar_scaled(V::from_signed(low | one) * step, V::from_signed(high | one) * step)
}

/// The quantile of a word's uniform.
#[inline(always)]
pub fn inverse_cdf<V: Double>(word: V::Bits) -> V {
    (-upper_quantile(folded_unit::<V>(word))).flip(word)
}

/// The quantile of a half word's uniform, and where that is [`COARSE`].
#[inline(always)]
pub fn inverse_cdf_32<V: Single>(half: V::Bits) -> (V, V::Mask) {
    let folded = V::Bits::select(half.top_bit(), half ^ V::Bits::of(u64::MAX), half);
    let odd = V::from_signed(folded | V::Bits::of(1));
    ((-upper_quantile(odd * V::of(STEP_31 / 2.0))).flip(half), odd.less(V::of(COARSE as f64)))
}

/// The `f32` value by inversion of the half word at an index.
pub fn inverse_cdf_value_32(usage: &mut Usage, half: u32, index: u64) -> f32 {
    match inverse_cdf_32::<f32>(half) {
        (z, false) => z,
        (_, true) => inverse_cdf::<f64>(widen_one(usage, half, index)) as f32,
    }
}

/// One attempt of the ratio of uniforms: V/U, kept if U² ≤ exp(-(V/U)²/2).
#[inline(always)]
pub fn ratio_of_uniforms<V: Double>(first: V::Bits, second: V::Bits) -> (V, V::Mask) {
    let box_height = 2.0 * (2.0 / std::f64::consts::E).sqrt();
    let u = fine_unit::<V>(first);
    let x = centred_unit::<V>(second) * box_height / u;
    (x, (x * x).at_most(ln_normal(u) * -4.0))
}

/// (ΣU - k/2) √(12/k) over k uniforms: the word's own, then those of `further(0)`, `further(1)`, ….
#[inline(always)]
pub fn clt<V: Double>(word: V::Bits, terms: u32, mut further: impl FnMut(u32) -> V::Bits) -> V {
    let mut sum = centred_unit::<V>(word);
    for n in 0..terms - 1 {
        sum = sum + centred_unit::<V>(further(n));
    }
    sum * (12.0 / f64::from(terms)).sqrt()
}
