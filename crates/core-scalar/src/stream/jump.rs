//! Jump polynomials: x^n modulo the characteristic polynomial of xoshiro256, over GF(2).
//!
//! Squaring is linear over GF(2), so a table reduces a square in 32 independent look-ups, and a
//! power costs one squaring for each bit of the exponent.

/// 256 bits, lowest word first: a polynomial's coefficients, or an exponent.
pub type Poly = [u64; 4];

/// The characteristic polynomial, less its leading term x^256.
const MODULUS: Poly =
    [0x9d11_6f2b_b0f0_f001, 0x0280_002b_cefd_1a5e, 0x04b4_edcf_2625_9f85, 0x0003_c03c_3f3e_cb19];

const fn xor(a: Poly, b: Poly) -> Poly {
    [a[0] ^ b[0], a[1] ^ b[1], a[2] ^ b[2], a[3] ^ b[3]]
}

const fn times_x(p: Poly) -> Poly {
    let shifted = [p[0] << 1, p[1] << 1 | p[0] >> 63, p[2] << 1 | p[1] >> 63, p[3] << 1 | p[2] >> 63];
    let carry = (p[3] >> 63).wrapping_neg();
    xor(shifted, [MODULUS[0] & carry, MODULUS[1] & carry, MODULUS[2] & carry, MODULUS[3] & carry])
}

/// The reduced square of each value of each nibble in a polynomial's upper half.
static NIBBLE_SQUARES: [[Poly; 16]; 32] = {
    let mut table = [[[0; 4]; 16]; 32];
    let mut power = MODULUS;
    let mut bit = 0;
    while bit < 128 {
        let (nibble, weight) = (bit / 4, 1 << (bit % 4));
        let mut lower = 0;
        while lower < weight {
            table[nibble][weight + lower] = xor(table[nibble][lower], power);
            lower += 1;
        }
        power = times_x(times_x(power));
        bit += 1;
    }
    table
};

/// Moves bit i of the low 32 to bit 2i.
const fn spread(word: u64) -> u64 {
    let x = word & 0xffff_ffff;
    let x = (x | x << 16) & 0x0000_ffff_0000_ffff;
    let x = (x | x << 8) & 0x00ff_00ff_00ff_00ff;
    let x = (x | x << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    let x = (x | x << 2) & 0x3333_3333_3333_3333;
    (x | x << 1) & 0x5555_5555_5555_5555
}

#[inline]
const fn square(p: Poly) -> Poly {
    let mut even = [spread(p[0]), spread(p[0] >> 32), spread(p[1]), spread(p[1] >> 32)];
    let mut odd = [0; 4];
    let mut nibble = 0;
    while nibble < 16 {
        even = xor(even, NIBBLE_SQUARES[nibble][(p[2] >> (4 * nibble)) as usize & 15]);
        odd = xor(odd, NIBBLE_SQUARES[16 + nibble][(p[3] >> (4 * nibble)) as usize & 15]);
        nibble += 1;
    }
    xor(even, odd)
}

/// The polynomial that advances a generator by `steps`.
pub const fn power(steps: Poly) -> Poly {
    let mut bit = 256;
    while bit > 0 && steps[bit / 64 - 1] == 0 {
        bit -= 64;
    }
    if bit > 0 {
        bit -= steps[bit / 64 - 1].leading_zeros() as usize;
    }
    let mut result = [1, 0, 0, 0];
    while bit > 0 {
        bit -= 1;
        result = square(result);
        if steps[bit / 64] >> (bit % 64) & 1 == 1 {
            result = times_x(result);
        }
    }
    result
}

/// All ones if the coefficient of x^degree is set.
#[inline(always)]
pub fn coefficient(p: &Poly, degree: usize) -> u64 {
    (p[degree / 64] >> (degree % 64) & 1).wrapping_neg()
}
