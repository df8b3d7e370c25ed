//! The arctangent, of a number and of a point.

use super::exact::{ordered_sum, over};
use super::powers::two_to;
use crate::numeric::lanes::{Double, Unsigned};
use crate::numeric::math::coefficients::{ATAN, HALF_PI_PARTS};
use crate::numeric::math::horner;

/// The angle in [0, π] of the point (±`run`, `rise`), where `run` has the sign in the top bit of `sign`.
///
/// Neither length is negative, and the longer is far from overflow and underflow. The angle is a multiple of π/4, plus
/// the arctangent of a t of size at most 1/2.
#[inline(always)]
fn angle<V: Double>(rise: V, run: V, sign: V::Bits) -> V {
    let zero = V::of(0.0);
    let is_steep = run.less(rise);
    let short = V::select(is_steep, run, rise);
    let long = V::select(is_steep, rise, run);
    // From the diagonal, the tangent is (short − long)/(short + long), and that difference is exact.
    let is_diagonal = long.less(short + short);
    let above = V::select(is_diagonal, short - long, short);
    let (t, t_rest) = over((above, zero), ordered_sum(long, V::select(is_diagonal, short, zero)));
    let z = t * t;
    let t_rest = (t * z).fma(horner(z, ATAN), (-z).fma(t_rest, t_rest));

    // Reflections in the diagonal and in the vertical axis give the other octants.
    let quarters = V::select(is_diagonal, V::of(0.5), V::select(is_steep, V::of(1.0), zero));
    let quarters = V::select(sign.top_bit(), V::of(2.0) - quarters, quarters);
    let direction = V::select(is_steep, V::of(-1.0), V::of(1.0)).flip(sign);
    let (near, rest) = ordered_sum(quarters * HALF_PI_PARTS[0], t * direction);
    near + t_rest.fma(direction, quarters.fma(V::of(HALF_PI_PARTS[1]), rest))
}

/// The arctangent, within 1 ulp.
#[inline(always)]
pub fn atan<V: Double>(x: V) -> V {
    // Long before the limit, the result rounds to π/2.
    let size = V::of(two_to(100)).lesser(x.magnitude());
    angle(size, V::of(1.0), V::Bits::of(0)).flip(x.bits())
}

/// The angle in [−π, π] of the point (x, y), within 1.5 ulp.
#[inline(always)]
pub fn atan2<V: Double>(y: V, x: V) -> V {
    let zero = V::of(0.0);
    let one = V::of(1.0);
    let infinity = V::of(f64::INFINITY);
    let (rise, run) = (y.magnitude(), x.magnitude());
    let long = rise.greater(run);
    // An infinite length counts as 1, and a finite one beside it as 0. The origin counts as (±1, 0).
    let factor = V::select(long.less(V::of(two_to(500))), V::of(two_to(200)), V::of(two_to(-8)));
    let factor = V::select(long.equals(infinity), zero, factor);
    let is_origin = rise.equals(zero) & run.equals(zero);
    let rise = V::select(rise.equals(infinity), one, rise * factor);
    let run = V::select(run.equals(infinity) | is_origin, one, run * factor);
    angle(rise, run, x.bits()).flip(y.bits())
}
