//! Sine, cosine and tangent of an angle in radians.

use std::f64::consts::FRAC_2_PI;

use super::exact::{ordered_sum, over, product, product_plus, rounded, sum};
use crate::numeric::lanes::{Double, Unsigned, mend};
use crate::numeric::math::coefficients::{COS_RADIANS, HALF_PI_PARTS, SIN_RADIANS};
use crate::numeric::math::horner;

/// Below this size of an angle, three doubles of π/2 reduce it with digits to spare.
const REACH: f64 = 4_294_967_296.0;

/// An angle, as a whole number of quarter turns and a remainder of at most π/4.
struct Reduced<V: Double> {
    /// The number of quarter turns, in the top two bits.
    quadrant: V::Bits,
    /// The remainder's sine, as a leading term and a correction.
    sin: (V, V),
    /// The remainder's cosine, likewise.
    cos: (V, V),
}

impl<V: Double> Reduced<V> {
    /// Reduces the absolute value of `x`.
    #[inline(always)]
    fn new(x: V) -> Self {
        let size = x.magnitude();
        let shifted = size.fma(V::of(FRAC_2_PI), V::of(V::ROUNDER));
        let n = shifted - V::ROUNDER;
        let (second, second_rest) = product(n, V::of(-HALF_PI_PARTS[1]));
        let (r, r_rest) = sum(n.fma(V::of(-HALF_PI_PARTS[0]), size), second);
        let r_rest = r_rest + n.fma(V::of(-HALF_PI_PARTS[2]), second_rest);

        let (z, z_rest) = product(r, r);
        let (cos, cos_rest) = product_plus(z, V::of(-0.5), 1.0);
        let cos_rest = (-r).fma(r_rest, z_rest.fma(V::of(-0.5), cos_rest));
        Self {
            quadrant: shifted.bits().shl(62),
            sin: (r, (r * z).fma(horner(z, SIN_RADIANS), r_rest * cos)),
            cos: (cos, (z * z).fma(horner(z, COS_RADIANS), cos_rest)),
        }
    }

    /// The sine of the angle that is so many quarter turns further on.
    #[inline(always)]
    fn sine(&self, quarter_turns: u64) -> V {
        let quadrant = self.quadrant.plus(V::Bits::of(quarter_turns << 62));
        V::select(quadrant.shl(1).top_bit(), rounded(self.cos), rounded(self.sin)).flip(quadrant)
    }
}

/// `y`, but `function` of `x` in the lanes that are beyond [`REACH`].
#[inline(always)]
fn mend_huge<V: Double>(y: V, x: V, function: fn(f64) -> f64) -> V {
    mend(y, V::of(REACH).at_most(x.magnitude()), x, move |_, x| function(x))
}

/// The sine, within 1 ulp.
#[inline(always)]
pub fn sin<V: Double>(x: V) -> V {
    mend_huge(Reduced::new(x).sine(0).flip(x.bits()), x, libm::sin)
}

/// The cosine, within 1 ulp.
#[inline(always)]
pub fn cos<V: Double>(x: V) -> V {
    mend_huge(Reduced::new(x).sine(1), x, libm::cos)
}

/// The tangent, within 1.5 ulp.
#[inline(always)]
pub fn tan<V: Double>(x: V) -> V {
    let Reduced { quadrant, sin, cos } = Reduced::new(x);
    let sin = ordered_sum(sin.0, sin.1);
    let cos = ordered_sum(cos.0, cos.1);
    // A quarter turn on, the tangent is −cos/sin.
    let odd = quadrant.shl(1);
    let is_odd = odd.top_bit();
    let above = (V::select(is_odd, cos.0, sin.0), V::select(is_odd, cos.1, sin.1));
    let below = (V::select(is_odd, sin.0, cos.0), V::select(is_odd, sin.1, cos.1));
    mend_huge(rounded(over(above, below)).flip(odd ^ x.bits()), x, libm::tan)
}
