//! The portable backend, on `wide`: SSE2, NEON or WebAssembly's vectors, as the build's target has them.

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

macro_rules! inline {
    ($(fn $name:ident($($argument:tt)*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name($($argument)*) -> $result $body
    )*};
}

macro_rules! wide_operators {
    ($vector:ident: $($operator:ident::$name:ident($($other:ident)?)),*) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;
            inline! { fn $name(self $(, $other: Self)?) -> Self { Self(std::ops::$operator::$name(self.0 $(, $other.0)?)) } }
        }
    )*};
}

macro_rules! vector {
    ($vector:ident($wide:ident): $element:ty, $mask:ident) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $vector($wide);

        impl Lanes for $vector {
            type Elem = $element;
            type Mask = $mask;

            inline! {
                fn splat(value: $element) -> Self { Self($wide::splat(value)) }
                fn select(mask: $mask, yes: Self, no: Self) -> Self { Self(cast(mask.0.bitselect(cast(yes.0), cast(no.0)))) }
                fn load(from: &[$element]) -> Self {
                    Self($wide::from_array(from.first_chunk().copied().unwrap_or_else(|| padded(from))))
                }
                fn store(self, to: &mut [$element]) -> () {
                    match to.first_chunk_mut() {
                        Some(whole) => *whole = self.0.to_array(),
                        None => truncated(self.0.to_array(), to),
                    }
                }
            }
        }
    };
}

#[cold]
fn padded<T: Copy + Default, const N: usize>(from: &[T]) -> [T; N] {
    array::from_fn(|lane| from.get(lane).copied().unwrap_or_default())
}

#[cold]
fn truncated<T: Copy, const N: usize>(lanes: [T; N], to: &mut [T]) {
    to.iter_mut().zip(lanes).for_each(|(slot, lane)| *slot = lane);
}

macro_rules! width {
    ($lanes:literal, $mask:ident, $bits:ident($wide_bits:ident: $unsigned:ty), $real:ident($wide_real:ident: $float:ty), $fma:path) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $mask($wide_real);

        wide_operators!($mask: BitAnd::bitand(b), BitOr::bitor(b), Not::not());

        impl Mask for $mask {
            const LANES: usize = $lanes;
            inline! { fn bitmask(self) -> u32 { self.0.to_bitmask() } }
        }

        vector!($bits($wide_bits): $unsigned, $mask);
        wide_operators!($bits: BitAnd::bitand(b), BitOr::bitor(b), BitXor::bitxor(b));

        impl Unsigned for $bits {
            inline! {
                fn of(value: u64) -> Self { Self::splat(value as _) }
                fn plus(self, other: Self) -> Self { Self(self.0 + other.0) }
                fn minus(self, other: Self) -> Self { Self(self.0 - other.0) }
                fn shl(self, count: u32) -> Self { Self(self.0 << count) }
                fn shr(self, count: u32) -> Self { Self(self.0 >> count) }
                fn gather(self, table: &[$unsigned]) -> Self { let mut lanes = self.0.to_array();
                    for lane in &mut lanes {
                        *lane = lane.gather(table);
                    }
                    Self($wide_bits::from_array(lanes)) }
                // SSE2 has no comparison of 64-bit integers, so this is the borrow of a subtraction.
                fn below(self, other: Self) -> $mask {
                    Self((!self.0 & other.0) | (!(self.0 ^ other.0) & (self.0 - other.0))).top_bit()
                }
                fn top_bit(self) -> $mask { $mask(cast(Self::of(0).minus(self.shr(Self::WIDTH - 1)).0)) }
            }
        }

        impl Zip for $bits {
            inline! {
                fn zip(a: Self, b: Self) -> [Self; 2] { [Self(a.0.interleave_low(b.0)), Self(a.0.interleave_high(b.0))] }
                fn unzip(first: Self, second: Self) -> [Self; 2] {
                    // Zipping permutes the lanes' index bits in a cycle, so more of it undoes it.
                    let mut pair = [first, second];
                    for _ in 0..Self::LANES.ilog2() {
                        pair = Self::zip(pair[0], pair[1]);
                    }
                    pair
                }
            }
        }

        vector!($real($wide_real): $float, $mask);
        wide_operators!($real: Add::add(b), Sub::sub(b), Mul::mul(b), Div::div(b));
        negation!($real);

        impl Real for $real {
            type Bits = $bits;

            inline! {
                fn of(value: f64) -> Self { Self::splat(value as _) }
                fn bits(self) -> $bits { $bits(cast(self.0)) }
                fn with_bits(bits: $bits) -> Self { Self(cast(bits.0)) }
                fn fma(self, factor: Self, term: Self) -> Self { Self($fma(self.0, factor.0, term.0)) }
                fn root(self) -> Self { Self(self.0.sqrt()) }
                fn round_down(self) -> Self { Self(self.0.floor()) }
                fn less(self, other: Self) -> $mask { $mask(self.0.simd_lt(other.0)) }
                fn at_most(self, other: Self) -> $mask { $mask(self.0.simd_le(other.0)) }
                fn equals(self, other: Self) -> $mask { $mask(self.0.simd_eq(other.0)) }
            }
        }
    };
}

width!(4, Mask4, U64(u64x4: u64), F64(f64x4: f64), exact_fma::double);
width!(8, Mask8, U32(u32x8: u32), F32(f32x8: f32), exact_fma::single);
constant_operators!(F64);

impl Word for U64 {
    inline! {
    fn mul32(self, other: Self) -> Self { // `wide` has no widening product, and NEON no plain one of 64 bits.
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            // SAFETY: the build's target has the instructions.
            return unsafe {
                use std::arch::aarch64::{uint64x2_t, vmovn_u64, vmull_u32};
                let [a, b, c, d]: [uint64x2_t; 4] = cast([self.0, other.0]);
                Self(cast([vmull_u32(vmovn_u64(a), vmovn_u64(c)), vmull_u32(vmovn_u64(b), vmovn_u64(d))]))
            };
            #[allow(unreachable_code)]
            Self((self & Self::of(0xffff_ffff)).0 * (other & Self::of(0xffff_ffff)).0) }
    fn mul_low(self, other: Self) -> Self { Self(self.0 * other.0) }
    }
}

impl Double for F64 {}

impl Single for F32 {
    inline! { fn from_signed(bits: U32) -> Self { Self(f32x8::from_i32x8(cast::<u32x8, i32x8>(bits.0))) } }
}

/// Field by field, the record of each lane. An array's `map` might be left as a call.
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
