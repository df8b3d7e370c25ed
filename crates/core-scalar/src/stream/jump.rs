//! Jump polynomials: x^n modulo the characteristic polynomial of xoshiro256, over GF(2).
//!
//! Raising to a power of two is linear over GF(2), so a table does it in 64 independent look-ups. A power costs one
//! such step for each hexadecimal digit of the exponent.

use crate::base::kept::Kept;

/// 256 bits, lowest word first: a polynomial's coefficients.
pub type Poly = [u64; 4];

/// The jump that stays in place.
pub const ONE: Poly = [1, 0, 0, 0];

/// The characteristic polynomial, less its leading term x^256.
const MODULUS: Poly =
    [0x9d11_6f2b_b0f0_f001, 0x0280_002b_cefd_1a5e, 0x04b4_edcf_2625_9f85, 0x0003_c03c_3f3e_cb19];

/// The sum.
#[inline(always)]
pub const fn xor(a: Poly, b: Poly) -> Poly {
    [a[0] ^ b[0], a[1] ^ b[1], a[2] ^ b[2], a[3] ^ b[3]]
}

const fn times_x(p: Poly) -> Poly {
    let shifted = [p[0] << 1, p[1] << 1 | p[0] >> 63, p[2] << 1 | p[1] >> 63, p[3] << 1 | p[2] >> 63];
    let carry = (p[3] >> 63).wrapping_neg();
    xor(shifted, [MODULUS[0] & carry, MODULUS[1] & carry, MODULUS[2] & carry, MODULUS[3] & carry])
}

/// x^(2^128) and x^(2^192): the steps from one lane to the next, and from one stream to the next.
pub const LANE: Poly =
    [0x180e_c6d3_3cfd_0aba, 0xd5a6_1266_f0c9_392c, 0xa958_2618_e03f_c9aa, 0x39ab_dc45_29b1_661c];
const STREAM: Poly =
    [0x76e1_5d3e_fefd_cbbf, 0xc500_4e44_1c52_2fb3, 0x7771_0069_854e_e241, 0x3910_9bb0_2acb_e635];

/// The product, a bit at a time.
pub const fn product(mut a: Poly, b: Poly) -> Poly {
    let (mut sum, mut bit) = ([0; 4], 0);
    while bit < 256 {
        if b[bit / 64] >> (bit % 64) & 1 == 1 {
            sum = xor(sum, a);
        }
        (a, bit) = (times_x(a), bit + 1);
    }
    sum
}

/// A linear map of polynomials, as the image of each value of each of `N` nibbles.
#[repr(align(32))]
struct Map<const N: usize>([[Poly; 16]; N]);

impl<const N: usize> Map<N> {
    /// The map that takes 1 to `image`, and each further power of x to the `next` after the last.
    #[cold]
    #[inline(never)]
    fn new(mut image: Poly, next: impl Fn(Poly) -> Poly) -> Self {
        let mut table = [[[0; 4]; 16]; N];
        for bit in 0..4 * N {
            let (row, weight) = (&mut table[bit / 4], 1 << (bit % 4));
            (0..weight).for_each(|lower| row[weight + lower] = xor(row[lower], image));
            image = next(image);
        }
        Self(table)
    }

    #[inline(always)]
    fn of(&self, p: &Poly) -> Poly {
        // The bytes would otherwise be shifted out of registers, which takes longer than loading them.
        let (bytes, mut sum): (&[u8], _) = (bytemuck::cast_slice(std::hint::black_box(p)), [0; 4]);
        for ([even, odd], &byte) in self.0.as_chunks().0.iter().zip(bytes) {
            sum = xor(sum, xor(even[usize::from(byte & 15)], odd[usize::from(byte >> 4)]));
        }
        sum
    }
}

/// The polynomial that advances a generator by `steps`.
#[inline(always)]
pub fn power(steps: u128) -> Poly {
    static SIXTEENTH_POWER: Kept<Map<64>> = Kept::new();
    static TIMES_X_256: Kept<Map<4>> = Kept::new();
    let sixteenth = SIXTEENTH_POWER.get_or_make(|| Map::new(ONE, |p| (0..16).fold(p, |p, _| times_x(p))));
    let carry = TIMES_X_256.get_or_make(|| Map::new(MODULUS, times_x));
    let mut p = ONE;
    for place in (0..32 - steps.leading_zeros() / 4).rev() {
        let [a, b, c, d] = sixteenth.of(&p);
        let digit = (steps >> (4 * place)) as u32 & 15;
        let lost = |word: u64| word >> 1 >> (63 - digit);
        p = xor(
            [a << digit, b << digit | lost(a), c << digit | lost(b), d << digit | lost(c)],
            carry.of(&[lost(d), 0, 0, 0]),
        );
    }
    p
}

/// The polynomial that advances a generator by so many streams.
#[inline(always)]
pub fn of_streams(streams: u64) -> Poly {
    static POWER_2_192: Kept<Map<64>> = Kept::new();
    POWER_2_192.get_or_make(|| Map::new(ONE, |p| product(p, STREAM))).of(&power(streams.into()))
}

/// All ones if the coefficient of x^degree is set.
#[inline(always)]
pub fn coefficient(p: &Poly, degree: usize) -> u64 {
    (p[degree / 64] >> (degree % 64) & 1).wrapping_neg()
}
