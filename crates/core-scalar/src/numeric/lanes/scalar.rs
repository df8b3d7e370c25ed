//! Plain numbers as vectors of one lane.

use super::{Double, Lanes, Mask, Real, Single, Unsigned, Word};

impl Mask for bool {
    const LANES: usize = 1;

    #[inline(always)]
    fn bitmask(self) -> u32 {
        self.into()
    }
}

macro_rules! one_lane {
    ($($number:ty),*) => {$(
        impl Lanes for $number {
            type Elem = Self;
            type Mask = bool;

            #[inline(always)]
            fn splat(value: Self) -> Self {
                value
            }
            #[inline(always)]
            fn load(from: &[Self]) -> Self {
                from.first().copied().unwrap_or_default()
            }
            #[inline(always)]
            fn store(self, to: &mut [Self]) {
                if let Some(first) = to.first_mut() {
                    *first = self;
                }
            }
            #[inline(always)]
            fn select(mask: bool, yes: Self, no: Self) -> Self {
                std::hint::select_unpredictable(mask, yes, no)
            }
        }
    )*};
}

one_lane!(u32, u64, f32, f64);

macro_rules! one_width {
    ($real:ty, $bits:ty, $signed:ty) => {
        impl Unsigned for $bits {
            #[inline(always)]
            fn of(value: u64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
            #[inline(always)]
            fn shl(self, count: u32) -> Self {
                self << count
            }
            #[inline(always)]
            fn shr(self, count: u32) -> Self {
                self >> count
            }
            #[inline(always)]
            fn below(self, other: Self) -> bool {
                self < other
            }
            #[inline(always)]
            fn gather(self, table: &[Self]) -> Self {
                table[self as usize & (table.len() - 1)]
            }

            #[inline(always)]
            fn top_bit(self) -> bool {
                (self as $signed) < 0
            }
        }

        impl Real for $real {
            type Bits = $bits;

            #[inline(always)]
            fn of(value: f64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn bits(self) -> $bits {
                self.to_bits()
            }
            #[inline(always)]
            fn with_bits(bits: $bits) -> Self {
                Self::from_bits(bits)
            }
            #[inline(always)]
            fn fma(self, factor: Self, term: Self) -> Self {
                // MinGW's C library rounds some of these twice.
                if cfg!(all(windows, target_env = "gnu", not(target_feature = "fma"))) {
                    libm::Libm::<Self>::fma(self, factor, term)
                } else {
                    self.mul_add(factor, term)
                }
            }
            #[inline(always)]
            fn root(self) -> Self {
                self.sqrt()
            }
            #[inline(always)]
            fn round_down(self) -> Self {
                self.floor()
            }
            #[inline(always)]
            fn less(self, other: Self) -> bool {
                self < other
            }
            #[inline(always)]
            fn at_most(self, other: Self) -> bool {
                self <= other
            }
            #[inline(always)]
            fn equals(self, other: Self) -> bool {
                self == other
            }
        }
    };
}

one_width!(f32, u32, i32);
one_width!(f64, u64, i64);

impl Word for u64 {
    #[inline(always)]
    fn reversed(self) -> Self {
        self.reverse_bits()
    }

    #[inline(always)]
    fn mul32(self, other: Self) -> Self {
        (self & 0xffff_ffff) * (other & 0xffff_ffff)
    }
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        self.wrapping_mul(other)
    }
    #[inline(always)]
    fn mul_wide(self, other: Self) -> (Self, Self) {
        let product = u128::from(self) * u128::from(other);
        ((product >> 64) as u64, product as u64)
    }
}

impl Double for f64 {
    #[inline(always)]
    fn from_word(word: u64) -> Self {
        word as f64
    }
    #[inline(always)]
    fn unit(word: u64) -> Self {
        (word >> 11) as i64 as f64 * (f64::EPSILON / 2.0)
    }
}

impl Single for f32 {
    #[inline(always)]
    fn from_signed(bits: u32) -> Self {
        bits as i32 as f32
    }
}
