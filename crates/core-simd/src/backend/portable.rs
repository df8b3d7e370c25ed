//! The portable backend, on `wide`: SSE2, NEON or WebAssembly's vectors, as the build's target has them.
//!
//! Each lane width, 64 and 32 bits, has three types that wrap `wide`'s: a mask, a vector of bits and a vector of reals.
//! `wide`'s types share no traits, so a macro declares each of the three, and is called once for each width.

use std::array;

use bytemuck::cast;
use lanefill_core_scalar::numeric::lanes::{Double, Lanes, Mask, Real, Single, Unsigned, Word};
use wide::{f32x8, f64x4, i32x8, u32x8, u64x4};

use super::pair::Pair;
use super::{Records, ShortRecords, Vectors, Zip, exact_fma};

/// The portable backend's types.
pub(crate) struct Portable;

impl Vectors for Portable {
    type F = F64;
    type Wide = Self::F;
    type H = F32;
    // All eight lanes' state would fill every register that SSE2 has.
    type Lanes = U64;
    type Eight = Pair<F64>;
}

/// Runs a job in a function of its own, as the other backends do, so their callers stay small.
#[inline(always)]
pub(crate) fn run<R>(job: impl FnOnce() -> R) -> R {
    trait Job<R>: FnOnce() -> R + Sized {
        #[inline(never)]
        fn apart(self) -> R {
            self()
        }
    }
    impl<R, J: FnOnce() -> R> Job<R> for J {}
    job.apart()
}

/// Implements binary operators for a wrapper, by those of the `wide` type inside it.
macro_rules! wide_operators {
    ($vector:ident: $($operator:ident::$method:ident),*) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(std::ops::$operator::$method(self.0, other.0))
            }
        }
    )*};
}

/// Declares a mask. Each of its lanes is all ones or all zeros.
macro_rules! mask {
    ($mask:ident($wide:ident), lanes: $lanes:literal) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $mask($wide);

        wide_operators!($mask: BitAnd::bitand, BitOr::bitor);

        impl std::ops::Not for $mask {
            type Output = Self;

            #[inline(always)]
            fn not(self) -> Self {
                Self(!self.0)
            }
        }

        impl Mask for $mask {
            const LANES: usize = $lanes;

            #[inline(always)]
            fn bitmask(self) -> u32 {
                self.0.to_bitmask()
            }
        }
    };
}

/// Declares a vector, with what those of bits and of reals have in common.
macro_rules! vector {
    ($vector:ident($wide:ident), element: $element:ty, mask: $mask:ident) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $vector($wide);

        impl Lanes for $vector {
            type Elem = $element;
            type Mask = $mask;

            #[inline(always)]
            fn splat(value: $element) -> Self {
                Self($wide::splat(value))
            }

            #[inline(always)]
            fn select(mask: $mask, yes: Self, no: Self) -> Self {
                Self(cast(mask.0.bitselect(cast(yes.0), cast(no.0))))
            }

            #[inline(always)]
            fn load(from: &[$element]) -> Self {
                let lanes = from.first_chunk().copied().unwrap_or_else(|| padded(from));
                Self($wide::from_array(lanes))
            }

            #[inline(always)]
            fn store(self, to: &mut [$element]) {
                match to.first_chunk_mut() {
                    Some(whole) => *whole = self.0.to_array(),
                    None => truncated(self.0.to_array(), to),
                }
            }
        }
    };
}

/// The lanes for a slice that is shorter than a vector, with zeros after its end.
#[cold]
fn padded<T: Copy + Default, const N: usize>(from: &[T]) -> [T; N] {
    array::from_fn(|lane| from.get(lane).copied().unwrap_or_default())
}

/// Stores as many lanes as a short slice has room for.
#[cold]
fn truncated<T: Copy, const N: usize>(lanes: [T; N], to: &mut [T]) {
    to.iter_mut().zip(lanes).for_each(|(slot, lane)| *slot = lane);
}

/// Declares a vector of unsigned integers.
macro_rules! bits {
    ($bits:ident($wide:ident), element: $element:ty, mask: $mask:ident) => {
        vector!($bits($wide), element: $element, mask: $mask);
        wide_operators!($bits: BitAnd::bitand, BitOr::bitor, BitXor::bitxor);

        impl Unsigned for $bits {
            #[inline(always)]
            fn of(value: u64) -> Self {
                Self::splat(value as _)
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }

            #[inline(always)]
            fn shl(self, count: u32) -> Self {
                Self(self.0 << count)
            }

            #[inline(always)]
            fn shr(self, count: u32) -> Self {
                Self(self.0 >> count)
            }

            #[inline(always)]
            fn gather(self, table: &[$element]) -> Self {
                let mut lanes = self.0.to_array();
                for lane in &mut lanes {
                    *lane = lane.gather(table);
                }
                Self($wide::from_array(lanes))
            }

            #[inline(always)]
            fn below(self, other: Self) -> $mask {
                // SSE2 has no comparison of 64-bit integers, so this is the borrow of a subtraction.
                let borrows = (!self.0 & other.0) | (!(self.0 ^ other.0) & (self.0 - other.0));
                Self(borrows).top_bit()
            }

            #[inline(always)]
            fn top_bit(self) -> $mask {
                // 0 − 1 is all ones.
                let spread = Self::of(0).minus(self.shr(Self::WIDTH - 1));
                $mask(cast(spread.0))
            }
        }

        impl Zip for $bits {
            #[inline(always)]
            fn zip(a: Self, b: Self) -> [Self; 2] {
                [Self(a.0.interleave_low(b.0)), Self(a.0.interleave_high(b.0))]
            }

            #[inline(always)]
            fn unzip(first: Self, second: Self) -> [Self; 2] {
                // A zip rotates the bits of each lane's index by one place. Further zips complete the turn.
                let mut pair = [first, second];
                for _ in 0..Self::LANES.ilog2() {
                    pair = Self::zip(pair[0], pair[1]);
                }
                pair
            }
        }
    };
}

/// Declares a vector of reals. `fma` is a multiply-add that rounds once, whatever the processor.
macro_rules! real {
    ($real:ident($wide:ident), element: $element:ty, mask: $mask:ident, bits: $bits:ident, fma: $fma:path) => {
        vector!($real($wide), element: $element, mask: $mask);
        wide_operators!($real: Add::add, Sub::sub, Mul::mul, Div::div);
        negation!($real);

        impl Real for $real {
            type Bits = $bits;

            #[inline(always)]
            fn of(value: f64) -> Self {
                Self::splat(value as _)
            }

            #[inline(always)]
            fn bits(self) -> $bits {
                $bits(cast(self.0))
            }

            #[inline(always)]
            fn with_bits(bits: $bits) -> Self {
                Self(cast(bits.0))
            }

            #[inline(always)]
            fn fma(self, factor: Self, term: Self) -> Self {
                Self($fma(self.0, factor.0, term.0))
            }

            #[inline(always)]
            fn root(self) -> Self {
                Self(self.0.sqrt())
            }

            #[inline(always)]
            fn round_down(self) -> Self {
                Self(self.0.floor())
            }

            #[inline(always)]
            fn less(self, other: Self) -> $mask {
                $mask(self.0.simd_lt(other.0))
            }

            #[inline(always)]
            fn at_most(self, other: Self) -> $mask {
                $mask(self.0.simd_le(other.0))
            }

            #[inline(always)]
            fn equals(self, other: Self) -> $mask {
                $mask(self.0.simd_eq(other.0))
            }
        }
    };
}

mask!(Mask4(f64x4), lanes: 4);
bits!(U64(u64x4), element: u64, mask: Mask4);
real!(F64(f64x4), element: f64, mask: Mask4, bits: U64, fma: exact_fma::double);
constant_operators!(F64);

mask!(Mask8(f32x8), lanes: 8);
bits!(U32(u32x8), element: u32, mask: Mask8);
real!(F32(f32x8), element: f32, mask: Mask8, bits: U32, fma: exact_fma::single);

impl Word for U64 {
    // `wide` has no widening product, and NEON has no plain one of 64 bits, so this uses NEON's widening one.
    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
    #[inline(always)]
    fn mul32(self, other: Self) -> Self {
        use std::arch::aarch64::{uint64x2_t, vmovn_u64, vmull_u32};
        let [a, b, c, d]: [uint64x2_t; 4] = cast([self.0, other.0]);
        // SAFETY: the build's target has the instructions.
        unsafe { Self(cast([vmull_u32(vmovn_u64(a), vmovn_u64(c)), vmull_u32(vmovn_u64(b), vmovn_u64(d))])) }
    }

    #[cfg(not(all(target_arch = "aarch64", target_feature = "neon")))]
    #[inline(always)]
    fn mul32(self, other: Self) -> Self {
        let low_half = Self::of(0xffff_ffff);
        Self((self & low_half).0 * (other & low_half).0)
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}

impl Double for F64 {}

impl Single for F32 {
    #[inline(always)]
    fn from_signed(bits: U32) -> Self {
        Self(f32x8::from_i32x8(cast::<u32x8, i32x8>(bits.0)))
    }
}

/// Field by field, the record of each lane. It uses loops, since an array's `map` might not be inlined.
#[inline(always)]
fn transposed<'a, V: Real, const N: usize>(record: impl Fn(usize) -> &'a [V::Elem; N]) -> [V; N] {
    let mut fields = [V::of(0.0); N];
    for (k, field) in fields.iter_mut().enumerate() {
        let mut lanes = [bytemuck::Zeroable::zeroed(); 8];
        for (lane, slot) in lanes[..V::LANES].iter_mut().enumerate() {
            *slot = record(lane)[k];
        }
        *field = V::load(&lanes);
    }
    fields
}

impl Records for F64 {
    #[inline(always)]
    fn records<'a>(record: impl Fn(usize) -> &'a [f64; 8] + Copy) -> [Self; 8] {
        transposed(record)
    }
}

impl ShortRecords for F32 {
    #[inline(always)]
    fn records<'a>(record: impl Fn(usize) -> &'a [f32; 4] + Copy) -> [Self; 4] {
        transposed(record)
    }
}
