//! The AVX-512 backend.

use std::arch::x86_64::*;
use std::ops::{BitAnd, BitOr, Not};

use lanefill_core_scalar::numeric::lanes::{Double, Lanes, Mask, OfHalves, Real, Single, Unsigned, Word};

use super::gathers;
use super::pair::Pair;
use super::x86::{index_mask, load_each};
use super::{Records, ShortRecords, Vectors, Zip};

token! {
    /// Proof that this processor has AVX-512.
    Avx512: "avx512f", "avx512dq", "avx512bw", "avx512vl", "avx2", "fma", "bmi1", "bmi2", "popcnt"
}

impl Vectors for Avx512 {
    type F = Pair<F64>;
    type Wide = Self::F;
    type H = Pair<F32>;
    type Lanes = U64;
    type Eight = F64;
}

macro_rules! mask {
    ($mask:ident($bits:ty)) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $mask($bits);

        operators!($mask: BitAnd::bitand = and, BitOr::bitor = or);

        impl Not for $mask {
            type Output = Self;
            intrinsics! { fn not(self) -> Self { Self(!self.0) } }
        }

        impl Mask for $mask {
            const LANES: usize = <$bits>::BITS as usize;
            intrinsics! { fn bitmask(self) -> u32 { self.0.into() } }
        }
    };
}

#[inline(always)]
fn and<T: BitAnd>(a: T, b: T) -> T::Output {
    a & b
}

#[inline(always)]
fn or<T: BitOr>(a: T, b: T) -> T::Output {
    a | b
}

mask!(Mask8(u8));
mask!(Mask16(u16));

macro_rules! vector {
    ($vector:ident($register:ty): $element:ty, $mask:ident, $splat:ident, $blend:ident, $load:ident, $store:ident, $masked_load:ident, $masked_store:ident) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $vector($register);

        impl Lanes for $vector {
            type Elem = $element;
            type Mask = $mask;

            intrinsics! {
                fn splat(value: $element) -> Self { Self($splat(value as _)) }
                fn select(mask: $mask, yes: Self, no: Self) -> Self { Self($blend(mask.0, no.0, yes.0)) }
            }
            memory!(
                $load,
                $store,
                |len, pointer, value| $masked_load(((1u32 << len) - 1) as _, pointer),
                $masked_store(pointer, ((1u32 << len) - 1) as _, value)
            );
        }
    };
}

vector!(U64(__m512i): u64, Mask8, _mm512_set1_epi64, _mm512_mask_blend_epi64,
    _mm512_loadu_si512, _mm512_storeu_si512, _mm512_maskz_loadu_epi64, _mm512_mask_storeu_epi64);
vector!(U32(__m512i): u32, Mask16, _mm512_set1_epi32, _mm512_mask_blend_epi32,
    _mm512_loadu_si512, _mm512_storeu_si512, _mm512_maskz_loadu_epi32, _mm512_mask_storeu_epi32);
vector!(F64(__m512d): f64, Mask8, _mm512_set1_pd, _mm512_mask_blend_pd,
    _mm512_loadu_pd, _mm512_storeu_pd, _mm512_maskz_loadu_pd, _mm512_mask_storeu_pd);
vector!(F32(__m512): f32, Mask16, _mm512_set1_ps, _mm512_mask_blend_ps,
    _mm512_loadu_ps, _mm512_storeu_ps, _mm512_maskz_loadu_ps, _mm512_mask_storeu_ps);

/// The indices of a two-register permutation that makes one half of a zip or of an unzip.
macro_rules! permutation {
    ($vector:ident, |$lane:ident| $source:expr) => {
        $vector::load(
            &const {
                let mut indices = [0; $vector::LANES];
                let mut $lane = 0;
                while $lane < $vector::LANES {
                    indices[$lane] = ($source) as _;
                    $lane += 1;
                }
                indices
            },
        )
        .0
    };
}

macro_rules! bits {
    ($vector:ident, $mask:ident: $add:ident, $sub:ident, $shl:ident, $shr:ident, $below:ident, $top_bit:ident, $permute:ident, $gather:path) => {
        operators!($vector: BitAnd::bitand = _mm512_and_si512, BitOr::bitor = _mm512_or_si512, BitXor::bitxor = _mm512_xor_si512);

        impl Unsigned for $vector {
            intrinsics! {
                fn of(value: u64) -> Self { Self::splat(value as _) }
                fn plus(self, other: Self) -> Self { Self($add(self.0, other.0)) }
                fn minus(self, other: Self) -> Self { Self($sub(self.0, other.0)) }
                fn shl(self, count: u32) -> Self { Self($shl(self.0, Self::of(count.into()).0)) }
                fn shr(self, count: u32) -> Self { Self($shr(self.0, Self::of(count.into()).0)) }
                fn below(self, other: Self) -> Self::Mask { $mask($below(self.0, other.0)) }
                fn gather(self, table: &[Self::Elem]) -> Self {
                    // The mask keeps each index inside the table.
                    let inside = self & Self::of(index_mask(table));
                    if gathers::are_fast() {
                        return Self($gather(inside.0, table.as_ptr().cast()));
                    }
                    // Intel's cores cannot forward the top half of a 512-bit store to a scalar load.
                    let low = load_each(table, _mm512_castsi512_si256(self.0));
                    let high = load_each(table, _mm512_extracti64x4_epi64::<1>(self.0));
                    Self(_mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high))
                }
                fn top_bit(self) -> Self::Mask { $mask($top_bit(self.0)) }
            }
        }

        impl Zip for $vector {
            intrinsics! {
                fn zip(a: Self, b: Self) -> [Self; 2] {
                    const N: usize = $vector::LANES;
                    let (low, high) = (permutation!($vector, |i| i / 2 + i % 2 * N), permutation!($vector, |i| (i + N) / 2 + i % 2 * N));
                    [Self($permute(a.0, low, b.0)), Self($permute(a.0, high, b.0))]
                }
                fn unzip(first: Self, second: Self) -> [Self; 2] {
                    let (even, odd) = (permutation!($vector, |i| 2 * i), permutation!($vector, |i| 2 * i + 1));
                    [Self($permute(first.0, even, second.0)), Self($permute(first.0, odd, second.0))]
                }
            }
        }
    };
}

bits!(U64, Mask8: _mm512_add_epi64, _mm512_sub_epi64, _mm512_sllv_epi64, _mm512_srlv_epi64,
    _mm512_cmplt_epu64_mask, _mm512_movepi64_mask, _mm512_permutex2var_epi64, _mm512_i64gather_epi64::<8>);
bits!(U32, Mask16: _mm512_add_epi32, _mm512_sub_epi32, _mm512_sllv_epi32, _mm512_srlv_epi32,
    _mm512_cmplt_epu32_mask, _mm512_movepi32_mask, _mm512_permutex2var_epi32, _mm512_i32gather_epi32::<4>);

impl Word for U64 {
    reversal!(_mm512_shuffle_epi8);
    intrinsics! {
    fn mul32(self, other: Self) -> Self { Self(_mm512_mul_epu32(self.0, other.0)) }
    fn mul_low(self, other: Self) -> Self { Self(_mm512_mullo_epi64(self.0, other.0)) }
    }
}

macro_rules! real {
    ($vector:ident, $bits:ident, $mask:ident: $add:ident, $sub:ident, $mul:ident, $div:ident, $to_bits:ident, $from_bits:ident,
        $fma:ident, $sqrt:ident, $round:ident, $compare:ident, $min:ident, $max:ident, $scale:ident,
        |$table:ident, $index:ident| $lookup:expr) => {
        operators!($vector: Add::add = $add, Sub::sub = $sub, Mul::mul = $mul, Div::div = $div);
        negation!($vector);

        impl Real for $vector {
            type Bits = $bits;
            const PERMUTES: bool = true;

            intrinsics! {
                fn of(value: f64) -> Self { Self::splat(value as _) }
                fn bits(self) -> $bits { $bits($to_bits(self.0)) }
                fn with_bits(bits: $bits) -> Self { Self($from_bits(bits.0)) }
                fn fma(self, factor: Self, term: Self) -> Self { Self($fma(self.0, factor.0, term.0)) }
                fn root(self) -> Self { Self($sqrt(self.0)) }
                fn round_down(self) -> Self { Self($round::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(self.0)) }
                fn less(self, other: Self) -> $mask { $mask($compare::<_CMP_LT_OQ>(self.0, other.0)) }
                fn at_most(self, other: Self) -> $mask { $mask($compare::<_CMP_LE_OQ>(self.0, other.0)) }
                fn equals(self, other: Self) -> $mask { $mask($compare::<_CMP_EQ_OQ>(self.0, other.0)) }
                fn lesser(self, other: Self) -> Self { Self($min(self.0, other.0)) }
                fn greater(self, other: Self) -> Self { Self($max(self.0, other.0)) }
                fn lookup16(table: &[Self::Elem; 16], index: $bits) -> Self {
                    let ($table, $index) = (table, index.0);
                    Self($lookup)
                }
                fn scale(self, n: Self) -> Self { Self($scale(self.0, n.0)) }
            }
        }
    };
}

real!(F64, U64, Mask8: _mm512_add_pd, _mm512_sub_pd, _mm512_mul_pd, _mm512_div_pd, _mm512_castpd_si512, _mm512_castsi512_pd,
    _mm512_fmadd_pd, _mm512_sqrt_pd, _mm512_roundscale_pd, _mm512_cmp_pd_mask, _mm512_min_pd, _mm512_max_pd, _mm512_scalef_pd,
    |table, index| _mm512_permutex2var_pd(F64::load(table).0, index, F64::load(&table[8..]).0));
real!(F32, U32, Mask16: _mm512_add_ps, _mm512_sub_ps, _mm512_mul_ps, _mm512_div_ps, _mm512_castps_si512, _mm512_castsi512_ps,
    _mm512_fmadd_ps, _mm512_sqrt_ps, _mm512_roundscale_ps, _mm512_cmp_ps_mask, _mm512_min_ps, _mm512_max_ps, _mm512_scalef_ps,
    |table, index| _mm512_permutexvar_ps(index, F32::load(table).0));
constant_operators!(F64);

impl Double for F64 {
    intrinsics! {
    fn from_word(word: U64) -> Self { Self(_mm512_cvtepu64_pd(word.0)) }
    fn from_signed(word: U64) -> Self { Self(_mm512_cvtepi64_pd(word.0)) }
    fn of_halves_of_two(formula: impl OfHalves, words: [U64; 2]) -> Option<[(Self, Mask8); 2]> {
        let (x, mask) = formula.apply::<F32>(U32::unzip(U32(words[0].0), U32(words[1].0))[0]);
        Some([
            (Self(_mm512_cvtps_pd(_mm512_castps512_ps256(x.0))), Mask8(mask.0 as u8)),
            (Self(_mm512_cvtps_pd(_mm512_extractf32x8_ps::<1>(x.0))), Mask8((mask.0 >> 8) as u8)),
        ])
    }
    fn from_count(count: U64) -> Self { Self::from_word(count) }
    fn unit(word: U64) -> Self { Self::from_word(word & U64::of(!0x7ff)) * (f64::EPSILON / 4096.0) }
    }
}

impl Single for F32 {
    intrinsics! { fn from_signed(bits: U32) -> Self { Self(_mm512_cvtepi32_ps(bits.0)) } }
}

impl Records for F64 {
    #[inline(always)]
    fn records<'a>(record: impl Fn(usize) -> &'a [f64; 8] + Copy) -> [Self; 8] {
        let mut rows = [Self::of(0.0); 8];
        for (lane, row) in rows.iter_mut().enumerate() {
            *row = Self::load(record(lane));
        }
        // Three perfect shuffles transpose eight rows.
        for _ in 0..3 {
            let before = rows;
            for i in 0..4 {
                let [low, high] = U64::zip(before[i].bits(), before[i + 4].bits());
                (rows[2 * i], rows[2 * i + 1]) = (Self::with_bits(low), Self::with_bits(high));
            }
        }
        rows
    }

    intrinsics! {
        fn folded<'a>(record: impl Fn(usize) -> &'a [f64; 8] + Copy, fourths: &[f64]) -> [Self; 4] {
            // Row i has lane i's cubic, and then that of lane i + 4.
            let mut rows = [_mm512_setzero_pd(); 4];
            for (lane, row) in rows.iter_mut().enumerate() {
                let [a, b]: [[f64; 4]; 2] = bytemuck::cast(*record(lane));
                let [c, d]: [[f64; 4]; 2] = bytemuck::cast(*record(lane + 4));
                let fourths = bytemuck::cast([[fourths[lane]; 4], [fourths[lane + 4]; 4]]);
                *row = _mm512_fmadd_pd(bytemuck::cast([b, d]), fourths, bytemuck::cast([a, c]));
            }
            let [a, b, c, d] = rows;
            let even = [_mm512_unpacklo_pd(a, b), _mm512_unpacklo_pd(c, d)];
            let odd = [_mm512_unpackhi_pd(a, b), _mm512_unpackhi_pd(c, d)];
            let (low, high) = (U64::load(&[0, 1, 8, 9, 4, 5, 12, 13]).0, U64::load(&[2, 3, 10, 11, 6, 7, 14, 15]).0);
            [
                Self(_mm512_permutex2var_pd(even[0], low, even[1])),
                Self(_mm512_permutex2var_pd(odd[0], low, odd[1])),
                Self(_mm512_permutex2var_pd(even[0], high, even[1])),
                Self(_mm512_permutex2var_pd(odd[0], high, odd[1])),
            ]
        }
    }
}

impl ShortRecords for F32 {
    intrinsics! {
        fn records<'a>(record: impl Fn(usize) -> &'a [f32; 4] + Copy) -> [Self; 4] {
            let mut rows = [_mm512_setzero_ps(); 4];
            for (lane, row) in rows.iter_mut().enumerate() {
                *row = bytemuck::cast([*record(lane), *record(lane + 4), *record(lane + 8), *record(lane + 12)]);
            }
            transposed!(rows, _mm512_unpacklo_ps, _mm512_unpackhi_ps)
        }
    }
}
