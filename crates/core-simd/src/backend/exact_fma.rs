//! Multiply-add with one rounding, on `wide`'s vectors.
//!
//! `wide` fuses only when the build's target does. Elsewhere these compute the exact product and sum in
//! vectors, and hand the rare input that could round twice, underflow or overflow to the scalar `mul_add`.

use std::array;

use bytemuck::cast;
use lanefill_core_scalar::numeric::lanes::Real;
use wide::{f32x8, f64x4, u64x4};

/// Whether the target has the instruction, and `wide` uses it.
const NATIVE: bool = cfg!(any(target_feature = "fma", all(target_arch = "aarch64", target_feature = "neon")));

#[inline(always)]
pub fn double(a: f64x4, b: f64x4, c: f64x4) -> f64x4 {
    if NATIVE { a.mul_add(b, c) } else { emulated_double(a, b, c) }
}

#[inline(always)]
pub fn single(a: f32x8, b: f32x8, c: f32x8) -> f32x8 {
    if NATIVE { a.mul_add(b, c) } else { emulated_single(a, b, c) }
}

#[inline]
fn double_by_lane(a: f64x4, b: f64x4, c: f64x4) -> f64x4 {
    f64x4::from_array(array::from_fn(|i| a.as_array()[i].fma(b.as_array()[i], c.as_array()[i])))
}

#[inline]
fn single_by_lane(a: f32x8, b: f32x8, c: f32x8) -> f32x8 {
    f32x8::from_array(array::from_fn(|i| a.as_array()[i].fma(b.as_array()[i], c.as_array()[i])))
}

/// Veltkamp's split into two halves whose products are exact.
#[inline(always)]
fn split(x: f64x4) -> (f64x4, f64x4) {
    let scaled = x * 134_217_729.0;
    let high = scaled - (scaled - x);
    (high, x - high)
}

/// The bits of `x` under a mask, on the exponent of 1.
#[inline(always)]
fn masked(x: f64x4, mask: u64) -> f64x4 {
    cast::<u64x4, f64x4>(cast::<f64x4, u64x4>(x) & u64x4::splat(mask)) | f64x4::ONE
}

/// Dekker's product and Knuth's sum leave two error terms. Adding those first is wrong only if their
/// sum lands the result on a tie, which needs that sum to have at most two significant bits.
#[inline(never)]
fn emulated_double(a: f64x4, b: f64x4, c: f64x4) -> f64x4 {
    let ((a_high, a_low), (b_high, b_low)) = (split(a), split(b));
    let product = a * b;
    let product_error = ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low;
    let sum = product + c;
    let part = sum - product;
    let sum_error = (product - (sum - part)) + (c - part);
    let error = product_error + sum_error;

    let zero = f64x4::ZERO;
    let inexact = product_error.simd_ne(zero) & sum_error.simd_ne(zero);
    let near_tie = inexact & masked(error, (1 << 51) - 1).simd_eq(f64x4::ONE);
    let underflows = product.abs().simd_lt(f64x4::splat(1e-270)) & a.simd_ne(zero) & b.simd_ne(zero);
    if (near_tie | underflows | !error.abs().simd_lt(f64x4::splat(f64::INFINITY))).any() {
        return double_by_lane(a, b, c);
    }
    // Subtracting keeps the sign of a zero sum.
    sum - (zero - error)
}

/// In doubles the product is exact, and rounding the sum twice is wrong only from a tie.
#[inline(never)]
fn emulated_single(a: f32x8, b: f32x8, c: f32x8) -> f32x8 {
    let mut result = [0.0; 8];
    for start in [0, 4] {
        let widen = |x: f32x8| f64x4::from_array(array::from_fn(|i| x.as_array()[start + i].into()));
        let sum = widen(a) * widen(b) + widen(c);
        let tie = masked(sum, (1 << 29) - 1).simd_eq(f64x4::splat(f64::from_bits(1f64.to_bits() | 1 << 28)));
        let subnormal = sum.abs().simd_lt(f64x4::splat(f32::MIN_POSITIVE.into())) & sum.simd_ne(f64x4::ZERO);
        if (tie | subnormal).any() {
            return single_by_lane(a, b, c);
        }
        result[start..start + 4].copy_from_slice(&sum.to_array().map(|x| x as f32));
    }
    f32x8::from_array(result)
}

#[cfg(test)]
mod tests {
    use lanefill_core_scalar::stream::split_mix;

    use super::*;

    /// Numbers with few or many significant bits, near 1 or anywhere: ties, cancellation and extremes.
    fn awkward(key: u64, index: u64) -> f64 {
        let (word, shape) = (split_mix(key, 2 * index), split_mix(key, 2 * index + 1));
        let mantissa = match shape % 4 {
            0 => word >> 12,
            1 => word >> 12 & u64::MAX << ((shape >> 8) % 53),
            2 => 1 << (word % 52) | 1 << ((word >> 8) % 52),
            _ => (1 << 52) - 1 - (1 << (word % 52)) + 1 - (word >> 63),
        };
        let exponent = if shape >> 16 & 15 == 0 { shape >> 32 & 2047 } else { 995 + (shape >> 32) % 56 };
        f64::from_bits(shape & 1 << 63 | exponent << 52 | mantissa)
    }

    #[test]
    fn emulation_equals_the_scalar_mul_add() {
        let zeros = [[0.0, -1.0, -0.0], [-0.0, -1.0, -0.0], [1.0, 1.0, -1.0], [f64::MAX, 2.0, f64::MIN]];
        let random = (0..1_000_000).map(|key| [0, 1, 2].map(|index| awkward(key, index)));
        for [a, b, c] in zeros.into_iter().chain(random) {
            let (got, want) = (emulated_double(a.into(), b.into(), c.into()).to_array()[3], a.mul_add(b, c));
            assert!(got.to_bits() == want.to_bits() || got.is_nan() && want.is_nan(), "{a:e} {b:e} {c:e}");
            let [a, b, c] = [a as f32, b as f32, c as f32];
            let (got, want) = (emulated_single(a.into(), b.into(), c.into()).to_array()[7], a.mul_add(b, c));
            assert!(got.to_bits() == want.to_bits() || got.is_nan() && want.is_nan(), "{a:e} {b:e} {c:e}");
        }
    }
}
