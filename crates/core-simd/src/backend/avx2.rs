//! The AVX2 backend.

use std::arch::x86_64::*;
use std::ops::Not;

use lanefill_core_scalar::numeric::lanes::{Double, Lanes, Mask, Real, Single, Unsigned, Word};

use super::gathers;
use super::pair::Pair;
use super::x86::{index_mask, load_each};
use super::{Records, ShortRecords, Vectors, Zip};

token! {
    /// Proof that this processor has AVX2 and FMA.
    Avx2: "avx2", "fma", "bmi1", "bmi2", "popcnt"
}

impl Vectors for Avx2 {
    type F = Pair<F64>;
    type Wide = Pair<Pair<F64>>;
    type H = Pair<F32>;
    type Lanes = Pair<U64>;
    type Eight = Pair<F64>;
}

/// Reads a register as another type of the same size.
macro_rules! cast {
    ($register:expr) => {
        bytemuck::cast($register)
    };
}

/// Hides where some bits came from. The compiler would otherwise join two masks as vectors, by ten shuffles.
#[inline(always)]
fn opaque(mut bits: u32) -> u32 {
    // SAFETY: the assembly is empty.
    unsafe {
        std::arch::asm!("/* {0:e} */", inout(reg) bits, options(pure, nomem, nostack, preserves_flags))
    };
    bits
}

/// Assembly that is not pure keeps its order.
#[inline]
#[target_feature(enable = "avx")]
fn in_turn(mut register: __m256d) -> __m256d {
    // SAFETY: the assembly is empty.
    unsafe {
        std::arch::asm!("/* {0} */", inout(ymm_reg) register, options(nomem, nostack, preserves_flags))
    };
    register
}

/// A mask is a vector of which only each lane's top bit counts.
macro_rules! mask {
    ($mask:ident($register:ty): $lanes:literal, $and:ident, $or:ident, $xor:ident, $bitmask:ident, $blend:ident, $splat:ident, $greater:ident, $counting:expr) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $mask($register);

        operators!($mask: BitAnd::bitand = $and, BitOr::bitor = $or);

        impl Not for $mask {
            type Output = Self;
            intrinsics! { fn not(self) -> Self { Self($xor(self.0, cast!([u64::MAX; 4]))) } }
        }

        impl Mask for $mask {
            const LANES: usize = $lanes;
            intrinsics! { fn bitmask(self) -> u32 { opaque($bitmask(self.0) as u32) } }
        }

        impl $mask {
            intrinsics! {
                fn first(len: usize) -> __m256i { $greater($splat(len as _), cast!($counting)) }
                fn blend(self, yes: $register, no: $register) -> $register { $blend(no, yes, self.0) }
            }
        }
    };
}

mask!(Mask4(__m256d): 4, _mm256_and_pd, _mm256_or_pd, _mm256_xor_pd, _mm256_movemask_pd, _mm256_blendv_pd,
    _mm256_set1_epi64x, _mm256_cmpgt_epi64, [0u64, 1, 2, 3]);
mask!(Mask8(__m256): 8, _mm256_and_ps, _mm256_or_ps, _mm256_xor_ps, _mm256_movemask_ps, _mm256_blendv_ps,
    _mm256_set1_epi32, _mm256_cmpgt_epi32, [0u32, 1, 2, 3, 4, 5, 6, 7]);

macro_rules! vector {
    ($vector:ident($register:ty): $element:ty, $mask:ident, $splat:ident, $load:ident, $store:ident, $masked_load:ident, $masked_store:ident) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $vector($register);

        impl Lanes for $vector {
            type Elem = $element;
            type Mask = $mask;

            intrinsics! {
                fn splat(value: $element) -> Self { Self($splat(value as _)) }
                fn select(mask: $mask, yes: Self, no: Self) -> Self { Self(cast!(mask.blend(cast!(yes.0), cast!(no.0)))) }
            }
            memory!(
                $load,
                $store,
                |len, pointer, value| $masked_load(pointer, $mask::first(len)),
                $masked_store(pointer, $mask::first(len), value)
            );
        }
    };
}

vector!(U64(__m256i): u64, Mask4, _mm256_set1_epi64x, _mm256_loadu_si256, _mm256_storeu_si256, _mm256_maskload_epi64, _mm256_maskstore_epi64);
vector!(U32(__m256i): u32, Mask8, _mm256_set1_epi32, _mm256_loadu_si256, _mm256_storeu_si256, _mm256_maskload_epi32, _mm256_maskstore_epi32);
vector!(F64(__m256d): f64, Mask4, _mm256_set1_pd, _mm256_loadu_pd, _mm256_storeu_pd, _mm256_maskload_pd, _mm256_maskstore_pd);
vector!(F32(__m256): f32, Mask8, _mm256_set1_ps, _mm256_loadu_ps, _mm256_storeu_ps, _mm256_maskload_ps, _mm256_maskstore_ps);

macro_rules! bits {
    ($vector:ident, $mask:ident: $add:ident, $sub:ident, $shl:ident, $shr:ident, $greater:ident, $gather:path) => {
        operators!($vector: BitAnd::bitand = _mm256_and_si256, BitOr::bitor = _mm256_or_si256, BitXor::bitxor = _mm256_xor_si256);

        impl Unsigned for $vector {
            intrinsics! {
                fn of(value: u64) -> Self { Self::splat(value as _) }
                fn plus(self, other: Self) -> Self { Self($add(self.0, other.0)) }
                fn minus(self, other: Self) -> Self { Self($sub(self.0, other.0)) }
                fn shl(self, count: u32) -> Self { Self($shl(self.0, Self::of(count.into()).0)) }
                fn shr(self, count: u32) -> Self { Self($shr(self.0, Self::of(count.into()).0)) }
                fn below(self, other: Self) -> $mask {
                    let top = Self::of(1 << (Self::WIDTH - 1));
                    $mask(cast!($greater((other ^ top).0, (self ^ top).0)))
                }
                fn gather(self, table: &[Self::Elem]) -> Self {
                    // The mask keeps each index inside the table.
                    let inside = self & Self::of(index_mask(table));
                    Self(if gathers::are_fast() { $gather(table.as_ptr().cast(), inside.0) } else { load_each(table, self.0) })
                }
                fn top_bit(self) -> $mask { $mask(cast!(self.0)) }
            }
        }
    };
}

bits!(U64, Mask4: _mm256_add_epi64, _mm256_sub_epi64, _mm256_sllv_epi64, _mm256_srlv_epi64, _mm256_cmpgt_epi64, _mm256_i64gather_epi64::<8>);
bits!(U32, Mask8: _mm256_add_epi32, _mm256_sub_epi32, _mm256_sllv_epi32, _mm256_srlv_epi32, _mm256_cmpgt_epi32, _mm256_i32gather_epi32::<4>);

impl Word for U64 {
    reversal!(_mm256_shuffle_epi8);
    intrinsics! {
    fn mul32(self, other: Self) -> Self { Self(_mm256_mul_epu32(self.0, other.0)) }
    }
}

/// Swaps the two middle quarters of a register, which turns shuffles within halves into true ones.
const CROSS: i32 = 0b11_01_10_00;

impl Zip for U64 {
    intrinsics! {
        fn zip(a: Self, b: Self) -> [Self; 2] {
            let (a, b) = (_mm256_permute4x64_epi64::<CROSS>(a.0), _mm256_permute4x64_epi64::<CROSS>(b.0));
            [Self(_mm256_unpacklo_epi64(a, b)), Self(_mm256_unpackhi_epi64(a, b))]
        }
        fn unzip(first: Self, second: Self) -> [Self; 2] {
            let (even, odd) = (_mm256_unpacklo_epi64(first.0, second.0), _mm256_unpackhi_epi64(first.0, second.0));
            [Self(_mm256_permute4x64_epi64::<CROSS>(even)), Self(_mm256_permute4x64_epi64::<CROSS>(odd))]
        }
    }
}

impl Zip for U32 {
    intrinsics! {
        fn zip(a: Self, b: Self) -> [Self; 2] {
            let (a, b) = (_mm256_permute4x64_epi64::<CROSS>(a.0), _mm256_permute4x64_epi64::<CROSS>(b.0));
            [Self(_mm256_unpacklo_epi32(a, b)), Self(_mm256_unpackhi_epi32(a, b))]
        }
        fn unzip(first: Self, second: Self) -> [Self; 2] {
            let (a, b) = (cast!(first.0), cast!(second.0));
            let (even, odd) = (_mm256_shuffle_ps::<0b10_00_10_00>(a, b), _mm256_shuffle_ps::<0b11_01_11_01>(a, b));
            [Self(_mm256_permute4x64_epi64::<CROSS>(cast!(even))), Self(_mm256_permute4x64_epi64::<CROSS>(cast!(odd)))]
        }
    }
}

macro_rules! real {
    ($vector:ident, $bits:ident, $mask:ident: $add:ident, $sub:ident, $mul:ident, $div:ident,
        $fma:ident, $sqrt:ident, $floor:ident, $compare:ident, $min:ident, $max:ident) => {
        operators!($vector: Add::add = $add, Sub::sub = $sub, Mul::mul = $mul, Div::div = $div);
        negation!($vector);

        impl Real for $vector {
            type Bits = $bits;

            intrinsics! {
                fn of(value: f64) -> Self { Self::splat(value as _) }
                fn bits(self) -> $bits { $bits(cast!(self.0)) }
                fn with_bits(bits: $bits) -> Self { Self(cast!(bits.0)) }
                fn fma(self, factor: Self, term: Self) -> Self { Self($fma(self.0, factor.0, term.0)) }
                fn root(self) -> Self { Self($sqrt(self.0)) }
                fn in_turn(self) -> Self { Self(cast!(in_turn(cast!(self.0)))) }
                fn round_down(self) -> Self { Self($floor(self.0)) }
                fn less(self, other: Self) -> $mask { $mask($compare::<_CMP_LT_OQ>(self.0, other.0)) }
                fn at_most(self, other: Self) -> $mask { $mask($compare::<_CMP_LE_OQ>(self.0, other.0)) }
                fn equals(self, other: Self) -> $mask { $mask($compare::<_CMP_EQ_OQ>(self.0, other.0)) }
                fn lesser(self, other: Self) -> Self { Self($min(self.0, other.0)) }
                fn greater(self, other: Self) -> Self { Self($max(self.0, other.0)) }
            }
        }
    };
}

real!(F64, U64, Mask4: _mm256_add_pd, _mm256_sub_pd, _mm256_mul_pd, _mm256_div_pd,
    _mm256_fmadd_pd, _mm256_sqrt_pd, _mm256_floor_pd, _mm256_cmp_pd, _mm256_min_pd, _mm256_max_pd);
real!(F32, U32, Mask8: _mm256_add_ps, _mm256_sub_ps, _mm256_mul_ps, _mm256_div_ps,
    _mm256_fmadd_ps, _mm256_sqrt_ps, _mm256_floor_ps, _mm256_cmp_ps, _mm256_min_ps, _mm256_max_ps);
constant_operators!(F64);

impl Double for F64 {
    #[inline(always)]
    fn unit(word: U64) -> Self {
        // The provided method, with its exact product and sum fused.
        let low_bits = Self::with_bits(word.shr(11) | Self::of(1.0).bits());
        low_bits.fma(Self::of(0.5), Self::select(word.top_bit(), Self::of(0.0), Self::of(-0.5)))
    }
}

impl Single for F32 {
    intrinsics! { fn from_signed(bits: U32) -> Self { Self(_mm256_cvtepi32_ps(bits.0)) } }
}

impl Records for F64 {
    intrinsics! {
        fn records<'a>(record: impl Fn(usize) -> &'a [f64; 8] + Copy) -> [Self; 8] {
            let (a, b, c, d) = (record(0), record(1), record(2), record(3));
            let mut fields = [Self::of(0.0); 8];
            for i in [0, 2, 4, 6] {
                // Each load takes two fields, and a record has them at every even index.
                let even = _mm256_loadu2_m128d(c[i..].as_ptr(), a[i..].as_ptr());
                let odd = _mm256_loadu2_m128d(d[i..].as_ptr(), b[i..].as_ptr());
                (fields[i], fields[i + 1]) = (Self(_mm256_unpacklo_pd(even, odd)), Self(_mm256_unpackhi_pd(even, odd)));
            }
            fields
        }
        fn folded<'a>(record: impl Fn(usize) -> &'a [f64; 8] + Copy, fourths: &[f64]) -> [Self; 4] {
            let mut rows = [_mm256_setzero_pd(); 4];
            for (lane, row) in rows.iter_mut().enumerate() {
                let [low, high]: [__m256d; 2] = cast!(*record(lane));
                *row = _mm256_fmadd_pd(high, _mm256_set1_pd(fourths[lane]), low);
            }
            let [a, b, c, d] = rows;
            let even = [_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d)];
            let odd = [_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d)];
            [
                Self(_mm256_permute2f128_pd::<0x20>(even[0], even[1])),
                Self(_mm256_permute2f128_pd::<0x20>(odd[0], odd[1])),
                Self(_mm256_permute2f128_pd::<0x31>(even[0], even[1])),
                Self(_mm256_permute2f128_pd::<0x31>(odd[0], odd[1])),
            ]
        }
    }
}

impl ShortRecords for F32 {
    intrinsics! {
        fn records<'a>(record: impl Fn(usize) -> &'a [f32; 4] + Copy) -> [Self; 4] {
            let mut rows = [_mm256_setzero_ps(); 4];
            for (lane, row) in rows.iter_mut().enumerate() {
                *row = cast!([*record(lane), *record(lane + 4)]);
            }
            transposed!(rows, _mm256_unpacklo_ps, _mm256_unpackhi_ps)
        }
    }
}
