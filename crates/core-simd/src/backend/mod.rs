//! The instruction sets, and the choice among them. All `unsafe` in the library is in this module.
//!
//! The x86 backends are `core::arch` intrinsics behind a token that only detection can make. The
//! kernels lean on operations that portable SIMD layers lack or emulate (two-register permutes,
//! `scalef`, unsigned conversions, masked loads), and they need only about thirty in all.

#![allow(unsafe_code)]

#[macro_use]
mod operators;
#[cfg(target_arch = "x86_64")]
#[macro_use]
mod x86;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
mod choice;
mod closures;
mod exact_fma;
mod float_mode;
mod fused;
#[cfg(target_arch = "x86_64")]
mod gathers;
mod pair;
mod places;
pub(crate) mod portable;
mod scratch;

pub use choice::{Backend, Cpu};
pub use float_mode::UsualFloatMode;
pub use fused::fused;
#[cfg(target_arch = "x86_64")]
pub use gathers::set_gathers;
pub(crate) use lanefill_core_scalar::numeric::lanes::MAX_LANES;
use lanefill_core_scalar::numeric::lanes::{Double, Single, Unsigned, Word};
use lanefill_core_scalar::quantile::pieces::folded;
pub(crate) use places::{Places, STAGE};
pub(crate) use scratch::Scratch;

/// The vector types of one instruction set.
pub(crate) trait Vectors {
    /// `f64` lanes. On x86 they fill two registers, so that two chains of arithmetic are in flight.
    type F: Double<Bits: Zip> + Records;
    /// `f64` lanes for a pass that is one long chain of arithmetic: on AVX2, four registers.
    type Wide: Double<Bits: Zip>;
    /// `f32` lanes, twice as many.
    type H: Single<Bits: Zip> + ShortRecords;
    /// As many of the generator's lanes as it steps at once.
    type Lanes: Word;
    /// Exactly eight `f64` lanes.
    type Eight: Double;
}

/// Moves between two vectors and their lanes interleaved.
pub(crate) trait Zip: Unsigned {
    /// `[a0, b0, a1, b1, …]`, over two vectors.
    fn zip(a: Self, b: Self) -> [Self; 2];
    /// The inverse of [`Self::zip`].
    fn unzip(first: Self, second: Self) -> [Self; 2];
}

/// Loads a record for each lane. Whole records and a transposition cost less than a gather a field.
pub(crate) trait Records: Double {
    /// Field by field, the record of each lane.
    fn records<'a>(record: impl Fn(usize) -> &'a [f64; 8] + Copy) -> [Self; 8];

    /// The records, [`folded`] with a number for each.
    #[inline(always)]
    fn folded<'a>(record: impl Fn(usize) -> &'a [f64; 8] + Copy, fourths: &[f64]) -> [Self; 4] {
        folded(Self::records(record), Self::load(fourths))
    }
}

/// [`Records`] of four `f32`.
pub(crate) trait ShortRecords: Single {
    /// Field by field, the record of each lane.
    fn records<'a>(record: impl Fn(usize) -> &'a [f32; 4] + Copy) -> [Self; 4];
}

/// What a slice has from `first` on. Even if that is nothing it points into mapped memory, because a masked
/// load or store from elsewhere takes hundreds of cycles.
#[inline(always)]
pub(crate) fn rest<T>(slice: &[T], first: usize) -> &[T] {
    &slice[first.min(slice.len())..]
}

/// [`rest`], to write to.
#[inline(always)]
pub(crate) fn rest_mut<T>(slice: &mut [T], first: usize) -> &mut [T] {
    let first = first.min(slice.len());
    &mut slice[first..]
}

/// Asks for the memory that a fill will reach a little after this part. The processor's own prefetching lets a
/// fill that is larger than the caches wait for memory and compute by turns.
#[inline(always)]
pub(crate) fn prefetch_beyond<T>(part: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for line in 0..size_of_val(part).div_ceil(64) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: a prefetch reads nothing that the program can see, and never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(part.as_ptr().cast::<i8>().wrapping_add(2048 + 64 * line)) };
    }
    let _ = part;
}

/// Makes a closure `FnOnce` alone. Any other kind is called through a shim, which may not be inlined.
#[inline(always)]
pub(crate) fn once<R, J: FnOnce() -> R>(job: J) -> J {
    job
}

/// Compiles a block once for each instruction set, and runs the one for `$cpu`: for the scalar one, the portable.
///
/// A call lists the types that its block uses, as in `simd!(cpu, [F, W], body)`, and only those are defined:
///
/// | Name | Type |
/// |---|---|
/// | `S` | the instruction set's [`Vectors`] |
/// | `F`, `H` | its `f64` and `f32` vectors |
/// | `W`, `U` | the bits of those two |
/// | `Wide` | its longest `f64` vector |
///
/// This macro is the only place that may name a backend's types, since they assume its processor.
/// Whatever the block calls on vectors must be `#[inline(always)]`, closures too, or it is compiled
/// without the instruction set and runs many times slower.
macro_rules! simd {
    ($cpu:expr, $types:tt, $body:expr) => {
        match $cpu {
            $crate::backend::Cpu::Scalar | $crate::backend::Cpu::Portable => {
                $crate::backend::portable::run(simd!(@job $crate::backend::portable::Portable, $types, $body))
            }
            #[cfg(target_arch = "x86_64")]
            $crate::backend::Cpu::Avx2(token) => token.run(simd!(@job $crate::backend::avx2::Avx2, $types, $body)),
            #[cfg(target_arch = "x86_64")]
            $crate::backend::Cpu::Avx512(token) => {
                token.run(simd!(@job $crate::backend::avx512::Avx512, $types, $body))
            }
        }
    };
    (@job $set:ty, [$($name:ident),*], $body:expr) => {
        $crate::backend::once(
            #[inline(always)]
            || {
                $(type $name = $crate::backend::aliases::$name<$set>;)*
                $body
            },
        )
    };
}

/// The types that a call of `simd!` may list, for the instruction set `Set`.
pub(crate) mod aliases {
    use super::Vectors;
    use lanefill_core_scalar::numeric::lanes::Real;

    pub(crate) type S<Set> = Set;
    pub(crate) type F<Set> = <Set as Vectors>::F;
    pub(crate) type Wide<Set> = <Set as Vectors>::Wide;
    pub(crate) type H<Set> = <Set as Vectors>::H;
    pub(crate) type W<Set> = <F<Set> as Real>::Bits;
    pub(crate) type U<Set> = <H<Set> as Real>::Bits;
}
